"""A number typed over a formula, a constant added to one, and a sum that stops short."""

from collections.abc import Iterator
from itertools import islice

from ....model.comparison import Comparison
from ....model.figure import Figure, Source
from ....model.filing import Filing
from ....model.formula import written
from ....model.workbook import Address
from ...engine.rules import define, skipped, state
from ...workbook.fills import Departure, departures
from ...workbook.recalculation import is_same
from ...workbook.short_sums import ShortSums
from .audit import Audit

TYPED_OVER = define(
    "workbook.overtyped",
    "note",
    "A number is typed over a formula",
    "A cell holds a typed number where the cells beside it share a formula, so it will not follow its inputs. "
    "It is a warning if the formula would give another tariff rate.",
)
CONSTANT = define(
    "workbook.constant",
    "warning",
    "A constant is added to a formula",
    "The cells beside it share the formula without the constant. It is a note if it changes nothing.",
)
SHORT = define(
    "workbook.short_sum",
    "warning",
    "A sum stops short of its table",
    "It leaves out a line that the sums beside it add, or one that is like its other lines and is added nowhere "
    "else. It is a note while that line is nil.",
)

_MOST_TOLD = 200
_TYPED = "The cell holds a typed number, where the cells beside it have a formula."


def check_departures(audit: Audit) -> None:
    book = audit.book
    found = {Address(name, each.place): each for name, tab in book.tabs.items() for each in departures(tab)}
    sums = ShortSums(audit.references, audit.labels)
    found = {Address(name, each.place): each for name, each in sums} | found
    figures = {
        figure.source: (rate_class, label, figure)
        for rate_class, label, figure in reversed([*_figures(audit.filing)])
        if figure
    }
    order = sorted(found, key=lambda each: each not in audit.rates.behind) if len(found) > _MOST_TOLD else list(found)
    for address in order[:_MOST_TOLD]:
        _tell(audit, address, found[address], figures)
    for address in islice(order, _MOST_TOLD, _MOST_TOLD + 1):
        item = f"{len(order) - _MOST_TOLD:,} more cells that depart from a formula"
        audit.comparisons.append(skipped(TYPED_OVER, None, item, address.source, f"room for more than {_MOST_TOLD}"))


def _tell(
    audit: Audit, address: Address, departure: Departure, figures: dict[Source, tuple[str | None, str, Figure]]
) -> None:
    book, fill, due, now = audit.book, departure.fill, None, None
    if audit.recalculation and address not in audit.recalculation.engine.unworked:
        engine, formula = audit.recalculation.engine, book.formula(address)
        now = engine.value_with(address, formula) if formula else book.value(address)
        due = value if type(value := engine.value_with(address, fill)) is float else None
    rates = audit.rates.depending_on([address], fill if due is not None else None)
    if book.tabs[address.sheet].hidden and not rates and address.source not in figures:
        return
    changes = due is not None and now is not None and not is_same(due, now)
    own, usual = (written(each, address.place) for each in (book.formula(address) or (), fill))
    stored, right = book.both_shown(address, book.value(address), book.value(address) if due is None else due)
    gives = f" That would give {right}, not {stored}." if changes else " That gives the same today." * (due is not None)
    if departure.kind == "typed":
        check, is_grave = TYPED_OVER, changes and any(each.otherwise for each in rates)
        remark = _TYPED + (f" Here it would be {usual}.{gives}" if audit.recalculation else "")
    elif departure.kind == "constant":
        check, is_grave = CONSTANT, changes
        remark = f"The cell's formula {own} has a constant, {departure.constant}."
        remark += f" Like those beside it, it would be {usual}.{gives}"
    else:
        check, is_grave = SHORT, changes
        remark = f"The cell's sum {own} stops short of its table. In full it would be {usual}.{gives}"
    message = f"{audit.labels.of(address)}: {remark[0].lower()}{remark[1:]}"
    fault = audit.fault(check, address, message, rates, due if changes else None, "warning" if is_grave else "note")
    if departure.kind == "typed" and address.source in figures:
        _name_by_its_table(fault, *figures[address.source])
    audit.tell(fault, remark)


def _name_by_its_table(fault: Comparison, rate_class: str | None, label: str, figure: Figure) -> None:
    """Reviews hang on this cause."""
    named = state(TYPED_OVER, rate_class, label, figure.source, f"{figure}, typed", "a formula", "")
    fault.rate_class, fault.item, fault.cause = rate_class, label, named.cause
    fault.filed_text, fault.expected_text = named.filed_text, named.expected_text


def _figures(filing: Filing) -> Iterator[tuple[str | None, str, Figure | None]]:
    for charge in (charge for tariff in filing.tariffs for charge in tariff.charges):
        yield charge.rate_class, charge.description, charge.rate
    for sheet in filing.worksheets:
        yield from ((None, name, figure) for name, figure in sheet.figures())
        for entry in sheet.entries:
            yield from ((entry.rate_class, f"{entry.label} {name}", figure) for name, figure in entry.figures())
    for bill in filing.bills:
        for line in (*bill.quoted, *bill.lines):
            priced = (figure for side in line.sides.values() for figure in (side.volume, side.rate, side.charge))
            yield from (
                (bill.rate_class, line.label, each) for each in (*priced, line.change, line.percent, line.share)
            )
