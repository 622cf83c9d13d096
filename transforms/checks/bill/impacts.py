"""The columns that set a proposed bill against the current one."""

from collections.abc import Iterator

from ....model.bill import Bill, BillLine
from ...engine.hidden_digits import sharpened
from ...engine.rules import Rule, define
from ...engine.terms import Term, shown, total, value_of

IMPACT = define(
    "bill.impact",
    "error",
    "A bill impact",
    "The dollar change, the percent change, and the line's share of the total bill.",
)


def check_impacts(bill: Bill, current: dict[BillLine, Term], proposed: dict[BillLine, Term]) -> Iterator[Rule]:
    """`current` and `proposed` are each line's amount as filed."""
    last, rate_class = bill.line("total"), bill.rate_class
    for line in bill.lines:
        before, after = current.get(line), proposed.get(line)
        change = total(term for term in (after, -before if before else None) if term)
        if line.change and (before or after):
            yield Rule(IMPACT, rate_class, f"change in {line.label}", line.change, change, places=2)
            change = sharpened(shown(line.change, f"change in {line.label}"), change)
        if line.percent and before and value_of(before):
            yield Rule(IMPACT, rate_class, f"percent change in {line.label}", line.percent, change / before)
        if line.share and after and last in proposed and last and line is not last:
            yield Rule(IMPACT, rate_class, f"share of the bill of {line.label}", line.share, after / proposed[last])
