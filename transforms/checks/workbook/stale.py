"""A stored value that its formula does not give."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import islice

from ....model.formula import CLOSE, Formula, Token, functions_in, written
from ....model.workbook import UNCALCULATED, Address
from ...engine.rules import define, skipped, state
from ...workbook.recalculation import Recalculation
from ...workbook.references import Cells
from .audit import Audit

STALE = define(
    "workbook.stale",
    "warning",
    "A stored value that its formula does not give",
    "The workbook is recalculated. A cell that differs only because of an earlier one is not reported.",
)

_PLAIN = {"SUM", "ROUND", "ROUNDUP", "ROUNDDOWN", "IF", "ABS", "MIN", "MAX", "AVERAGE", "SUMPRODUCT", "AND", "OR"}
"""These need no other cell to show that the engine works them as Excel does."""
_LOOKUPS = {"VLOOKUP(", "HLOOKUP(", "MATCH(", "LOOKUP("}
_MOST_TOLD, _MOST_INPUTS = 50, 200


def check_stored_values(audit: Audit) -> None:
    book, recalculation = audit.book, audit.recalculation
    unworked = (
        recalculation.engine.unworked if recalculation else {e: book.not_recalculable for e, _ in book.formulas()}
    )
    by_reason = defaultdict(list)
    for address, reason in unworked.items():
        by_reason[reason].append(address)
    for reason, cells in by_reason.items():
        comparison = skipped(STALE, None, _formulas(len(cells)), cells[0].source, "")
        comparison.message = f"not recalculated: {reason}"
        audit.comparisons.append(comparison)
    if recalculation:
        agreeing = [
            e for e in recalculation.worked() if e not in recalculation.differing and book.value(e) != UNCALCULATED
        ]
        firsts = {each.sheet: each for each in reversed(agreeing)}
        for sheet, count in Counter(each.sheet for each in agreeing).items():
            audit.comparisons.append(
                state(STALE, None, _formulas(count), firsts[sheet].source, "as stored", "as stored", "")
            )
        formulas = {id(formula): formula for each in agreeing if book.value(each) and (formula := book.formula(each))}
        proved = _PLAIN.union(*map(functions_in, formulas.values()))
        for cells, shared in islice(_by_cause(recalculation), _MOST_TOLD):
            _tell(audit, recalculation, cells, shared, proved)


def _formulas(count: int) -> str:
    return "one formula" if count == 1 else f"{count:,} formulas"


def _by_cause(recalculation: Recalculation) -> Iterator[tuple[list[Address], list[Address]]]:
    """One input that was changed leaves stale all that read it. Gives those cells, and the inputs they share."""
    references, left = recalculation.references, recalculation.first
    inputs = {each: set(islice(references.inputs(each), _MOST_INPUTS)) for each in left}
    while left:
        counts = Counter(cell for each in left for cell in inputs[each])
        common = max(inputs[left[0]], key=lambda cell: (counts[cell], cell), default=None)
        cells = [each for each in left if common in inputs[each]] or left[:1]
        shared = set.intersection(*(inputs[each] for each in cells))
        yield cells, sorted(each for each in shared if not references.book.formula(each))
        left = [each for each in left if common not in inputs[each] and each != cells[0]]


def _tell(
    audit: Audit, recalculation: Recalculation, cells: list[Address], shared: list[Address], proved: set[str]
) -> None:
    book, differing = audit.book, recalculation.differing
    address = max(cells, key=lambda each: book.shown(each) != book.shown(each, differing[each]))
    formula, rates = book.formula(address) or (), audit.rates.depending_on(cells)
    stored, due = book.both_shown(address, book.value(address), differing[address])
    remark = f"The cell holds {stored}, but its formula {written(formula, address.place)} gives {due}."
    message = f"{audit.labels.of(address)}: {remark[0].lower()}{remark[1:]}"
    if others := [str(each) for each in cells if each != address]:
        message += f" So it is with {', '.join(others[:4])}{f' and {len(others) - 4} more' * (len(others) > 4)}."
    fault = audit.fault(STALE, address, message, rates, differing[address])
    if others and len(shared) == 1:
        fault.likely_cause = f"a change to {audit.labels.of(shared[0])} ({shared[0]}) after the last calculation"
    if not _shows(recalculation, cells):
        fault.verdict, fault.filed_text, fault.expected_text, fault.message = "rounding", "as stored", "as stored", None
    elif unproved := sorted(functions_in(formula) - proved) or _by_nearest(formula):
        fault.verdict, fault.lacks = "doubtful", "borne out"
        fault.message = f"{remark} Nothing else shows that the engine works this {unproved[0]} as Excel does."
    audit.tell(fault, remark)


def _shows(recalculation: Recalculation, cells: list[Address]) -> bool:
    """In their own displayed digits, or in those of a cell that follows from them."""
    book, differing = recalculation.book, recalculation.differing
    if any(book.shown(each) != book.shown(each, differing[each]) for each in cells):
        return True
    visible = [each for each, value in differing.items() if book.shown(each) != book.shown(each, value)]
    among = Cells(differing)
    return not recalculation.references.behind(visible, among).isdisjoint(cells)


def _by_nearest(formula: Formula) -> list[str]:
    """A lookup of the nearest value. In a list that is out of order, each program finds another."""
    calls: list[str] = []
    for at, part in enumerate(formula):
        if isinstance(part, Token) and part.text.endswith("(") and part.kind != "text":
            calls.append(part.text)
        elif part == CLOSE and calls and (call := calls.pop()) in _LOOKUPS:
            last = "".join(each.text.upper() if isinstance(each, Token) else "A1" for each in formula[at - 3 : at])
            if not last.endswith((",0", ",FALSE", ",FALSE()", ",")):
                return [call[:-1]]
    return []
