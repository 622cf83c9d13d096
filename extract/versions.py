"""A document may print its rate model twice: again as it was, or as an earlier or later version."""

from itertools import pairwise

from ..model.figure import Figure
from ..model.tables.irm2 import InputSheet, Step
from ..model.tables.price_cap import PriceCap
from .layout.document import Document
from .layout.fit import Fit
from .tables.tariff import begins_current_rates

_LEAST_DIFFERENCES = 3
"""One or two differing figures are typos. A changed input moves many more."""
_LEAST_TABLES = 3
"""Of the second-generation model. A table or two that come again are a misreading, or a page printed twice."""

Printed = dict[object, Figure]


def part_versions(document: Document) -> list[int]:
    """Gives the rows at which later versions begin, and gives each record its version."""
    printings = _printings(document)
    starts, known = [], _figures(printings[0]) if printings else {}
    for before, printing in pairwise(printings):
        figures = _figures(printing)
        differing = sum(key in known and known[key].printed != figure.printed for key, figure in figures.items())
        is_whole = len(printing) >= _LEAST_TABLES or isinstance(printing[0].sheets[0], PriceCap)
        if differing >= _LEAST_DIFFERENCES and is_whole:
            starts.append(_start(document, before[-1], printing[0]))
            known = figures
    document.filing.versions = len(starts) + 1
    for fit in document.fits:
        for record in (*fit.sheets, *fit.bills):
            record.version = 1 + sum(start <= fit.table.lines[0].row.at for start in starts)
    return starts


def _printings(document: Document) -> list[list[Fit]]:
    """The model's tables, parted wherever one comes round again."""
    printings: list[list[Fit]] = []
    seen: set[object] = set()
    for fit in document.fits:
        if keys := _figures([fit]).keys():
            if not printings or not seen.isdisjoint(keys):
                printings.append([])
                seen = set()
            printings[-1].append(fit)
            seen.update(keys)
    return printings


def _figures(fits: list[Fit]) -> Printed:
    return {
        (*sheet.about().values(), entry.rate_class, name): figure
        for fit in fits
        for sheet in fit.sheets
        if isinstance(sheet, (Step, PriceCap))
        for entry in sheet.entries
        for name, figure in entry.figures()
    }


def _start(document: Document, last: Fit, first: Fit) -> int:
    """A version begins with its current rates and adders, which come before its first step and after the last bill."""
    between = document.fits[document.fits.index(last) : document.fits.index(first) + 1]
    opening = next(at for at, fit in enumerate(between) if at and (fit is first or _is_opening(fit, between[at:])))
    after, before = between[opening - 1].table.lines[-1].row.at + 1, between[opening].table.lines[0].row.at
    return next(
        (row.at for row in document.rows[after:before] if begins_current_rates(row)), between[opening].table.rows[0].at
    )


def _is_opening(fit: Fit, rest: list[Fit]) -> bool:
    is_current = any(isinstance(sheet, InputSheet) and sheet.side == "current" for sheet in fit.sheets)
    return is_current or (fit.kind.name in ("group_1", "wholesale_costs") and not any(each.bills for each in rest))
