"""What converters and OCR do to a table, done to a made-up sheet. None of it makes the filer wrong."""

import random
from collections.abc import Callable
from itertools import zip_longest

from specimen.pages import Cell, Number, Sheet

Rows = list[list[Cell]]
Damage = Callable[[Rows, int, random.Random], None]
"""Given the first of three labelled rows of figures."""

_RUN = 3


def _text(cell: Cell) -> str:
    return str(cell or "")


def _joined(rows: Rows) -> list[Cell]:
    return [" ".join(filter(None, map(_text, cells))) for cells in zip_longest(*rows)]


def _retyped(row: list[Cell], rng: random.Random, change: Callable[[str], str]) -> None:
    at = rng.choice([at for at, cell in enumerate(row) if isinstance(cell, Number)])
    row[at] = change(str(row[at]))


def heading_lost(rows: Rows, at: int, rng: random.Random) -> None:
    above = [place for place in range(at) if rows[place] and not _has_figures(rows[place])]
    for place in above[-1:]:
        del rows[place]


def letter_misread(rows: Rows, at: int, rng: random.Random) -> None:
    label = _text(rows[at][0])
    spot = rng.choice([spot for spot, letter in enumerate(label) if letter.isalpha()])
    rows[at][0] = label[:spot] + rng.choice("cilnor") + label[spot + 1 :]


def labels_clipped(rows: Rows, at: int, rng: random.Random) -> None:
    lost = rng.randint(1, 4)
    for row in rows[at : at + _RUN]:
        row[0] = _text(row[0])[lost:]


def labels_lost(rows: Rows, at: int, rng: random.Random) -> None:
    for row in rows[at : at + _RUN]:
        del row[0]


def rows_merged(rows: Rows, at: int, rng: random.Random) -> None:
    rows[at : at + _RUN] = [_joined(rows[at : at + _RUN])]


def rows_echoed(rows: Rows, at: int, rng: random.Random) -> None:
    rows[at : at + _RUN] = [_joined(rows[at : at + count + 1]) for count in range(_RUN)]


def row_printed_twice(rows: Rows, at: int, rng: random.Random) -> None:
    rows.insert(at + 1, list(map(_text, rows[at])))


def point_as_comma(rows: Rows, at: int, rng: random.Random) -> None:
    _retyped(rows[at], rng, lambda text: text.replace(".", ","))


def digit_as_letter(rows: Rows, at: int, rng: random.Random) -> None:
    _retyped(rows[at], rng, lambda text: text.replace("0", "O", 1) if "0" in text else text.replace("1", "l", 1))


def stamp_in_table(rows: Rows, at: int, rng: random.Random) -> None:
    rows[at + 1 : at + 1] = [[], [f"Exhibit {rng.randint(1, 9)}"], [f"Page {rng.randint(2, 30)} of 31"], []]


DAMAGES: tuple[Damage, ...] = (
    heading_lost,
    letter_misread,
    labels_clipped,
    labels_lost,
    rows_merged,
    rows_echoed,
    row_printed_twice,
    point_as_comma,
    digit_as_letter,
    stamp_in_table,
)


def damage(sheets: list[Sheet], count: int, rng: random.Random, spared: str | None = None) -> list[str]:
    """Damage so many sheets, but not the one that is spared. Gives what was done."""
    done, others = [], [sheet for sheet in sheets if sheet.name != spared and _starts(sheet.rows)]
    for sheet in rng.sample(others, min(count, len(others))):
        kind, at = rng.choice(DAMAGES), rng.choice(_starts(sheet.rows))
        sheet.rows = [list(row) for row in sheet.rows]
        kind(sheet.rows, at, rng)
        done.append(f"{kind.__name__} at row {at + 1} of {sheet.name}")
    return done


def _has_figures(row: list[Cell]) -> bool:
    return any(isinstance(cell, Number) for cell in row)


def _starts(rows: Rows) -> list[int]:
    fit = [_has_figures(row) and _text(row[0])[:1].isalpha() for row in rows]
    return [at for at in range(len(rows) - _RUN + 1) if all(fit[at : at + _RUN])]
