"""An error value, or a link to another workbook, that feeds a tariff rate."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from ....model.formula import tokens_in, written
from ....model.workbook import ERRORS, Address
from ...engine.rules import define
from ...workbook.references import Cells
from .audit import Audit

ERROR = define(
    "workbook.error",
    "warning",
    "An error value feeds a tariff rate",
    "It is reported where it begins. A division by nil that a later formula catches, as for a class with no "
    "volume, is a note.",
)
LINK = define(
    "workbook.link",
    "warning",
    "A link to another workbook feeds a tariff rate",
    "The link is not followed, so the figure is the one that was stored, and nothing in the filing supports it.",
)
_MOST_LISTED = 4


def check_feeds(audit: Audit) -> None:
    if not audit.rates.are_traced:
        return
    book, references = audit.book, audit.references
    links = defaultdict(list)
    for address, _ in book.formulas():
        if link := references.linked_to(address):
            links[link].append(address)
    for link, cells in links.items():
        if feeding := list(_feeding(audit, cells)):
            remark = f"The cell takes its figure from another workbook, {link}, which was not opened.{_also(feeding)}"
            message = f"{audit.labels.of(feeding[0])}: {remark[0].lower()}{remark[1:]}"
            fault = audit.fault(LINK, feeding[0], message, audit.rates.depending_on(feeding))
            fault.expected_text = "a figure of this workbook"
            audit.tell(fault, remark)
    alike = defaultdict(list)
    for address in _feeding(audit, _first_errors(audit)):
        alike[address.sheet, book.formula(address), book.value(address)].append(address)
    for cells in alike.values():
        _tell_error(audit, cells)


def _first_errors(audit: Audit) -> list[Address]:
    """Those that do not come from another, and the formulas that catch a broken reference of their own."""
    book = audit.book
    errors = [
        Address(name, at) for name, tab in book.tabs.items() for at, value in tab.values.items() if value in ERRORS
    ]
    among = Cells(errors)
    first = [each for each in errors if not any(audit.references.inputs(each, among))]
    expanded = ((each, audit.references.expanded(each.sheet, formula)) for each, formula in book.formulas())
    return first + [
        each for each, formula in expanded if book.value(each) not in ERRORS and "#REF!" in tokens_in(formula, "error")
    ]


def _feeding(audit: Audit, cells: Sequence[Address]) -> Iterator[Address]:
    """By halves, since most of a model's error values stand in rows that nothing uses."""
    if cells and audit.rates.depending_on(cells):
        half = len(cells) // 2
        yield from (*_feeding(audit, cells[:half]), *_feeding(audit, cells[half:])) if half else cells


def _also(cells: Sequence[Address]) -> str:
    more = f" and {len(cells) - 1 - _MOST_LISTED} more" * (len(cells) > _MOST_LISTED + 1)
    return f" So it is with {', '.join(map(str, cells[1 : _MOST_LISTED + 1]))}{more}." * (len(cells) > 1)


def _tell_error(audit: Audit, cells: list[Address]) -> None:
    address, book, rates = cells[0], audit.book, audit.rates.depending_on(cells)
    formula, value = book.formula(address), book.value(address)
    what = f"The cell's formula {written(formula, address.place)} gives" if formula else "The cell holds"
    remark = f"{what} {value}." if value in ERRORS else f"{what} {book.shown(address)} in spite of a broken reference."
    is_caught = not any(each.filed in ERRORS for each in rates)
    remark += _also(cells) + " A later formula hides the error." * (is_caught and value in ERRORS)
    message = f"{audit.labels.of(address)}: {remark[0].lower()}{remark[1:]}"
    fault = audit.fault(ERROR, address, message, rates, severity="note" if is_caught and value == "#DIV/0!" else None)
    fault.expected_text = "a sound formula"
    audit.tell(fault, remark)
