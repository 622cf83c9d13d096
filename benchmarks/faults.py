"""Plant one fault in a sound, made-up filing."""

import random
import re
from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal

from specimen.pages import Mistake, Number, Sheet, numbers_of

Builder = Callable[[dict[str, Mistake]], list[Sheet]]

KINDS = ("digit", "transposition", "sign", "stale rate", "dropped rider", "wrong factor", "wrong total")
_CELLS = {
    "stale rate": re.compile(r"^proposed/|^decision/tariff/|/proposed/.*/(?:quoted|rate)$"),
    "dropped rider": re.compile(r"^proposed/.*rider|/proposed/.*rider.*/(?:quoted|rate)$", re.I),
    "wrong factor": re.compile(r"^(?!bill).*(?:uniform|/percent$|index)|factor$", re.I),
    "wrong total": re.compile(r"total.*/charge$|total$|/result$", re.I),
}


@dataclass(frozen=True)
class Fault:
    kind: str
    carried: bool
    cell: Number
    wrong: Decimal
    """In the cell's own unit, so a fraction for a percentage."""
    table: str

    @property
    def mistakes(self) -> dict[str, Mistake]:
        return {self.cell.key: Mistake(lambda _: self.wrong, self.carried)}


class _Everywhere(dict[str, Mistake]):
    """Disturbs every figure, and notes the value that each was worked out to be."""

    def __init__(self) -> None:
        self.worked: dict[str, Decimal] = {}

    def __bool__(self) -> bool:
        return True

    def get(self, key: str, default: object = None) -> Mistake:
        def disturb(value: Decimal) -> Decimal:
            self.worked[key] = value
            return value * Decimal("1.0713")

        return Mistake(disturb, carried=True)


def numbers_in(sheets: list[Sheet]) -> dict[str, Number]:
    return {cell.key: cell for sheet in sheets for row in sheet.rows for cell in numbers_of(row)}


def has_room(cell: Number, kind: str) -> bool:
    return bool(cell.shown and (kind not in _CELLS or _CELLS[kind].search(cell.key)))


def plant(build: Builder, kind: str, carried: bool, rng: random.Random, keys: str = "") -> Fault | None:
    """A fault of this kind in a table chosen at random, or None if the filing has no room for one.

    Only what a filing can contradict is planted. An input that is carried through gives another sound filing, and so
    does a typo in an input that nothing uses. `keys` is a pattern that the start of the figure's key must match.
    """
    sheets, everywhere = build({}), _Everywhere()
    build(everywhere)
    numbers = numbers_in(sheets)
    rng.shuffle(sheets)
    for sheet in sheets:
        cells = [cell for cell in numbers_in([sheet]).values() if has_room(cell, kind) and re.match(keys, cell.key)]
        for cell in rng.sample(cells, min(len(cells), 8)):
            wrong = _wrong_value(cell, kind, numbers, rng)
            if wrong is None or Number(cell.key, wrong, cell.places, cell.percent).shown == cell.shown:
                continue
            derived = everywhere.worked.get(cell.key, cell.value) != cell.value
            if derived or (not carried and _is_used(build, cell, wrong, numbers)):
                return Fault(kind, carried, cell, wrong, sheet.name)
    return None


def _is_used(build: Builder, cell: Number, wrong: Decimal, numbers: dict[str, Number]) -> bool:
    changed = numbers_in(build({cell.key: Mistake(lambda _: wrong, carried=True)}))
    return any(
        key != cell.key and key in numbers and number.shown != numbers[key].shown for key, number in changed.items()
    )


def _wrong_value(cell: Number, kind: str, numbers: dict[str, Number], rng: random.Random) -> Decimal | None:
    scale = Decimal(1).scaleb(-cell.places - 2 * cell.percent)
    if kind in ("digit", "transposition"):
        digits = mistyped(f"{abs(cell.shown).scaleb(cell.places):.0f}", kind, rng)
        return None if digits is None else Decimal(digits).copy_sign(cell.value) * scale
    if kind == "stale rate":
        before = numbers.get(cell.key.replace("proposed", "current").replace("decision/tariff", "proposed"))
        return before.value if before and before.value else None
    if kind == "wrong factor":
        return cell.value + rng.choice((-1, 1)) * rng.randint(1, 5) * Decimal("0.001")
    if kind == "wrong total":
        return (cell.value * rng.choice((rng.randint(900, 995), rng.randint(1005, 1100))) / 1000).quantize(scale)
    return -cell.value if kind == "sign" else Decimal(0)


def mistyped(digits: str, kind: str, rng: random.Random) -> str | None:
    """One digit changed, or two neighbours swapped."""
    if kind == "digit":
        at = rng.randrange(len(digits))
        return digits[:at] + rng.choice([digit for digit in "0123456789" if digit != digits[at]]) + digits[at + 1 :]
    pairs = [at for at in range(len(digits) - 1) if digits[at] != digits[at + 1]]
    if not pairs:
        return None
    at = rng.choice(pairs)
    return digits[:at] + digits[at + 1] + digits[at] + digits[at + 2 :]
