"""A summary's claims about customers' bills."""

from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

from ....model.bill import SIDES
from ....model.figure import Figure
from ....model.filing import Filing
from ....model.worksheet import Entry
from ...rules import Rule, define
from ...terms import Term, missing, shown
from ..factors.lines import copied
from .stated import stated_rule

BILL = define(
    "summary.bill_impact",
    "warning",
    "A bill or bill impact quoted in the manager's summary",
    "The total, dollar change or percent change is that of the filing's bill for the class at the stated consumption, "
    "after or before tax; or of its delivery or distribution part, where the summary speaks of one.",
)

_NAMES = {
    "current": "current bill",
    "proposed": "proposed bill",
    "either": "bill",
    "change": "change in the bill",
    "percent": "percent change in the bill",
}
_WHOLE_BILL = ("total", "before_tax")


class _Impact(NamedTuple):
    """One line of a bill or of a threshold table, by the names of `_NAMES`."""

    label: str
    figures: dict[str, Figure | None]


def bill_claim(claim: Entry, filing: Filing) -> Iterator[Rule]:
    role = claim.label.removeprefix("bill ")
    if filing.effective_on and any(
        int(year) > filing.effective_on.year for year in claim.words.get("years", "").split()
    ):
        return  # It looks ahead to rates that are not applied for.
    readings = [term for impact in _impacts(claim, filing) for term in _readings(impact, role, claim.figures["stated"])]
    level = f" at {claim.words['kwh']} kWh" if claim.words["kwh"] else ""
    # A summary that was not brought up to date is wrong in dollars and in percent, for one reason.
    cause = f"{claim.rate_class}|{claim.words['kwh']}"
    yield stated_rule(BILL, claim, _NAMES[role], readings or [missing(f"a bill for this class{level}")], cause)


def _impacts(claim: Entry, filing: Filing) -> Iterator[_Impact]:
    """The lines that a claim could be about, the total bill first."""
    levels, part = [Decimal(level) for level in claim.words["kwh"].split()], claim.words["part"] == "yes"
    for bill in filing.bills:
        if bill.rate_class == claim.rate_class and (not levels or (bill.kwh and bill.kwh.value in levels)):
            lines = [line for line in reversed(bill.lines) if part or line.key in _WHOLE_BILL]
            for line in lines if bill.sides == SIDES and bill.line("total") else ():
                charges = {side: line.sides[side].charge for side in SIDES}
                yield _Impact(line.label or "total bill", {"change": line.change, "percent": line.percent, **charges})
    levels = levels or [Decimal(level) for level in claim.words["kwh_elsewhere"].split()]
    for level in (entry for sheet in filing.sheets("bill_levels") for entry in sheet.entries):
        if level.rate_class == claim.rate_class and level.figures["kwh"].value in levels:
            for name in ("total", "delivery", "distribution", "transmission")[: None if part else 1]:
                figures = {role: level.figures.get(f"{name} {role}") for role in _NAMES}
                yield _Impact(f"{name} at {level.label} of the threshold table", figures)


def _readings(impact: _Impact, role: str, stated: Figure) -> Iterator[Term]:
    for name in SIDES[::-1] if role == "either" else (role,):
        if figure := impact.figures.get(name):
            yield copied(figure, f"{name} of {impact.label}", stated)
    before, after = (impact.figures.get(side) for side in SIDES)
    if role in ("change", "percent") and before and after and not impact.figures.get(role):
        change = shown(after, f"proposed {impact.label}") - shown(before, f"current {impact.label}")
        yield change if role == "change" else change / shown(before, f"current {impact.label}")
