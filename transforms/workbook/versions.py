"""Two versions of a model: the formulas and inputs that changed, and the rates that moved as a result."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from ...model.comparison import Comparison
from ...model.filing import Filing
from ...model.formula import Token, tokens_in, written
from ...model.workbook import Address, Workbook
from .alignment import Alignment
from .labels import Labels
from .rates import Rates
from .recalculation import Recalculation, is_same
from .references import References

_MOST_TRACED = 150


class Change(NamedTuple):
    kind: str
    """`formula`, `input` or `rate`."""
    change: str
    """`changed`, `added`, `removed` or `typed over`."""
    label: str
    old_cell: str | None
    new_cell: str | None
    old: str | None
    new: str | None
    because: str | None = None
    """For a rate, the changed cells that it depends on."""


class Version:
    def __init__(self, book: Workbook, filing: Filing, judged: list[Comparison]) -> None:
        self.book, self.references, self.labels = book, References(book), Labels(book)
        recalculation = None if book.not_recalculable else Recalculation(self.references)
        self.rates = Rates(filing, judged, self.references, self.labels, recalculation)

    def cells(self) -> list[Address]:
        tabs = self.book.tabs.items()
        every = (Address(name, at) for name, tab in tabs for at in sorted({*tab.values, *tab.formulas}))
        return [each for each in every if self.book.formula(each) or self.book.value(each) != ""]

    def content(self, address: Address) -> str:
        formula = self.book.formula(address)
        if formula and tokens_in(formula, "unread"):
            return "a formula"
        return written(formula, address.place) if formula else self.book.shown(address)


def changes(old: Version, new: Version) -> list[Change]:
    """Formulas first, then inputs, then rates."""
    alignment = Alignment(old.book, new.book)
    pairs: dict[Address, Address | None] = dict.fromkeys(new.cells())
    gone = []
    for then in old.cells():
        place = alignment.place(then.sheet, then.place) if then.sheet in alignment.sheets else None
        now = Address(alignment.sheets[then.sheet], place) if place else None
        if now and now in pairs and not pairs[now]:
            pairs[now] = then
        else:
            gone.append(then)
    found = [(now, each) for now, then in pairs.items() if (each := _change(old, then, new, now, alignment))]
    found += [(None, each) for then in gone if (each := _change(old, then, new, None, alignment))]
    found.sort(key=lambda each: each[1].kind != "formula")
    return [*(each for _, each in found), *_rates(old, new, [(now, each) for now, each in found if now])]


def _change(
    old: Version, then: Address | None, new: Version, now: Address | None, alignment: Alignment
) -> Change | None:
    was, is_now = (bool(at and version.book.formula(at)) for version, at in ((old, then), (new, now)))
    before, after = then and old.content(then), now and new.content(now)
    how = "added" if not then else "removed" if not now else "typed over" if was and not is_now else "changed"
    if then and now and was and is_now:
        if _meaning(old, then, alignment) == _meaning(new, now, None) or "a formula" in (before, after):
            return None
        if before == after:  # A name stands for other cells now.
            before, after = (
                written(e.references.expanded(at.sheet, e.book.formula(at) or ()), at.place)
                for e, at in ((old, then), (new, now))
            )
    elif then and now and not (was or is_now):
        if old.book.value(then) == new.book.value(now):
            return None
        if before == after and not (old.book.is_blacked_out(then) or new.book.is_blacked_out(now)):
            before, after = old.book.display(old.book.value(then), ""), new.book.display(new.book.value(now), "")
            if before == after:
                return None
    label = new.labels.of(now) if now else old.labels.of(then) if then else ""
    return Change(
        "formula" if was or is_now else "input", how, label, then and str(then), now and str(now), before, after
    )


def _meaning(version: Version, address: Address, alignment: Alignment | None) -> list[object]:
    """The formula, with the cells that it reads as they are called in the later version."""
    parts: list[object] = []
    for part in version.references.expanded(address.sheet, version.book.formula(address) or ()):
        if isinstance(part, Token):
            parts.append(float(part.text) if part.kind == "number" else part)
            continue
        sheet, corners = part.sheet or address.sheet, part.corners(address.place)
        if alignment and sheet in alignment.sheets:
            sheet, corners = alignment.sheets[sheet], alignment.corners(sheet, *corners)
        parts.append((sheet, corners))
    return parts


def _rates(old: Version, new: Version, changed: list[tuple[Address, Change]]) -> Iterator[Change]:
    because: dict[str, dict[str, None]] = defaultdict(dict)
    traced = changed if len(changed) <= _MOST_TRACED else [each for each in changed if each[1].kind == "formula"]
    for address, change in traced[:_MOST_TRACED]:
        row = new.labels.row(address) if change.change == "added" else None
        cause = f"{row} ({address.source._replace(cell=None)})" if row else f"{change.label} ({address})"
        for rate in new.rates.depending_on([address]):
            because[rate.name][cause] = None
    before, after = ({rate.name: rate.cell for rate in reversed(each.rates.all)} for each in (old, new))
    for name in dict.fromkeys(rate.name for each in (new, old) for rate in each.rates.all):
        then, now = before.get(name), after.get(name)
        if not (then and now and is_same(old.book.value(then), new.book.value(now))):
            causes = [*because[name], *["inputs too many to trace"] * (len(traced) < len(changed))]
            yield Change(
                "rate", "added" if not then else "removed" if not now else "changed", name, then and str(then),
                now and str(now), then and old.book.shown(then), now and new.book.shown(now), "; ".join(causes) or None,
            )  # fmt: skip
