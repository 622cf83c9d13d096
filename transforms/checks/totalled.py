"""The cells of a table that may end in a total, as terms and as rules."""

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import Any

from ...model.charges import VOLUMETRIC_UNITS
from ...model.comparison import Check
from ...model.figure import Figure
from ...model.worksheet import A, Addend, Totalled
from ..engine.rules import Rule, define
from ..engine.terms import ZERO, Term, given, missing, shown, total
from ..normalise.rate_book import RateBook
from .figures import as_copied

TOTAL = define(
    "generator.total",
    "error",
    "A total in the IRM Rate Generator",
    "Each total is the sum of the accounts, classes or months above it, allowing for cents that are not shown.",
)
CARRIED = define(
    "generator.carried",
    "error",
    "A figure carried between the IRM Rate Generator's tabs",
    "A volume, balance or cost is the same wherever the model repeats it.",
)

_WORDS = {"kwh": "kWh", "kw": "kW", "wmp": "WMP", "rpp": "RPP", "non": "non-", "all": "gross"}
_TURN = re.compile(r" (\d)$")  # projected_interest 2
_NOT_SUMMED = re.compile(r"rate|rider|share|factor")


@lru_cache(maxsize=1024)
def in_words(column: str) -> str:
    """As "non-RPP kWh" for `non_rpp_kwh`, and "network amount" for `amount network`."""
    role, _, key = column.partition(" ")
    if key.isalpha() and not role.isdigit():
        column = f"{key} {role}"
    elif turn := _TURN.search(column):
        column = column[: turn.start()] + f" (column {turn[1]})" * (turn[1] != "1")
    return " ".join(_WORDS.get(word, word) for word in re.split("[_ ]", column)).replace("- ", "-")


def place(sheet: Totalled[Any], entry: Addend, column: str) -> str:
    """What a figure is, in the words of a finding."""
    if entry.is_total:
        return f"total {in_words(column)} in {sheet.title}"
    account = getattr(entry, "account", None)
    whose = f"account {account}" if isinstance(account, str) else entry.rate_class or entry.label
    return f"{in_words(column)} for {whose} in {sheet.title}"


def figure_of(entry: Addend | None, column: str) -> Figure | None:
    return next((figure for name, figure in entry.figures() if name == column), None) if entry else None


def has(sheet: Totalled[Any] | None, column: str) -> bool:
    return sheet is not None and any(figure_of(entry, column) for entry in sheet.entries)


def cell(sheet: Totalled[Any], entry: Addend | None, column: str) -> Term:
    """A blank cell is nothing. One that is unreadable, or in no row, is missing."""
    if entry is None:
        return missing(f"a row of {sheet.title}")
    return _cell(sheet, entry, column, figure_of(entry, column))


def _cell(sheet: Totalled[Any], entry: Addend, column: str, figure: Figure | None) -> Term:
    name = place(sheet, entry, column)
    if figure and figure.text != "-":
        return shown(figure, name)
    return given(ZERO) if figure or entry.whole else missing(f"{name}, which was not read")


def summed(sheet: Totalled[Any], column: str) -> Term:
    """The printed total of a column, or else its sum."""
    if figure_of(sheet.total, column):
        return cell(sheet, sheet.total, column)
    return total(cell(sheet, line, column) for line in sheet.lines).named(f"all {in_words(column)} in {sheet.title}")


def stated(check: Check, sheet: Totalled[Any], entry: Addend | None, column: str, term: Term) -> list[Rule]:
    """That a cell equals a term, if the cell holds a figure."""
    figure = figure_of(entry, column)
    if entry is None or figure is None:
        return []
    return [Rule(check, entry.rate_class, place(sheet, entry, column), figure, term)]


def repeats(sheet: Totalled[Any], entry: Addend, column: str, source: Totalled[Any] | None, its: str) -> list[Rule]:
    """That a cell repeats its class's cell in another table, where both have one."""
    row, copy = source and source.entry(entry.rate_class), figure_of(entry, column)
    original = figure_of(row, its)
    if not (source and row and copy and original) or entry.is_total:
        return []
    return stated(CARRIED, sheet, entry, column, as_copied(original, place(source, row, its), copy))


def column_totals(sheet: Totalled[A], row: A | None = None, lines: Iterable[A] | None = None) -> Iterator[Rule]:
    row, lines = row or sheet.total, sheet.lines if lines is None else list(lines)
    figures = {line: dict(reversed([*line.figures()])) for line in lines}
    for column, figure in row.figures() if row and lines else ():
        if "share" in column or not (figure.percent or _NOT_SUMMED.search(column)):
            cells = (_cell(sheet, line, column, figures[line].get(column)) for line in lines)
            for rule in stated(TOTAL, sheet, row, column, total(cells)):
                rule.adds_rows = True
                yield rule


def is_by_demand(entry: Addend, book: RateBook, kw: Figure | None) -> bool:
    """By its own unit, or its class's on the tariff, or else by whether it has any kW."""
    charges = (each for side in book.sides for each in book.charges(side, entry.rate_class))
    units = (entry.unit, *(each.unit for each in charges if each.key in ("distribution_volumetric", "network")))
    unit = next((unit for unit in units if unit in VOLUMETRIC_UNITS), None)
    return unit != "$/kWh" if unit else bool(kw and kw.value)
