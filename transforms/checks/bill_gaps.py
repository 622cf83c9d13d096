"""Tell a sum that is wrong from a table that has lost a row on its way to us."""

from collections.abc import Iterator, Mapping
from decimal import Decimal

from ...model.bill import BillLine, Side
from ..bill_matching import Matching, added
from ..rule_graph import attempt
from ..rules import Rule

_CENT = Decimal("0.01")


def sums_with_a_row_lost(
    sums: Mapping[Side, Mapping[BillLine, Rule]], matchings: Mapping[Side, Matching]
) -> set[BillLine]:
    """The sums that are off on both sides, or off by just what a charge that the table lacks would come to.

    A workbook loses no rows. A sum that skips one of its own printed lines is the filer's mistake.
    """
    gaps: dict[BillLine, list[tuple[Side, Decimal]]] = {}
    for side, rules in sums.items():
        for line, rule in rules.items():
            if line.source.sheet is None and (outcome := attempt(rule, {})) and not outcome.holds:
                gaps.setdefault(line, []).append((side, rule.figure.value - outcome.expected))
    return {
        line
        for line, found in gaps.items()
        if (len(found) == 2 and not all(_skips_a_line(sums[side][line], gap) for side, gap in found))
        or any(_is_near(gap, _absent_amounts(matchings[side])) for side, gap in found)
    }


def _skips_a_line(rule: Rule, gap: Decimal) -> bool:
    return _is_near(-gap, (figure.value for figure in rule.inputs))


def _is_near(gap: Decimal, amounts: Iterator[Decimal]) -> bool:
    """Two cents allow for the rounding of the other lines."""
    return any(abs(amount) > 2 * _CENT and abs(gap - amount) <= 2 * _CENT for amount in amounts)


def _absent_amounts(matching: Matching) -> Iterator[Decimal]:
    """What each rate that the bill should use, and has no line for, would charge on any of the bill's volumes."""
    bill = matching.bill
    rates = [added([charge]) for charge in matching.unused if matching.must_pay(charge)]
    rates += [match.rate.value for match in matching.matches if match.line not in bill.lines]
    printed = (bill.kwh, bill.kw, *(line.sides[matching.side].volume for line in bill.lines if line.is_charge))
    volumes = {Decimal(1), *(figure.value for figure in printed if figure)}
    return (rate * volume for rate in rates for volume in volumes)
