"""A summary's claims about customers' bills."""

from collections.abc import Iterator

from ....model.bill import SIDES
from ....model.filing import Filing
from ....model.tables.summary import BillClaim, BillLevels, Impact
from ...engine.rules import Rule, define
from ...engine.terms import Term, missing, shown
from ..figures import as_copied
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
_PRINTED = {"current": "current", "proposed": "proposed", "change": "change in", "percent": "percent change in"}
_WHOLE_BILL = ("total", "before_tax")


def bill_claim(claim: BillClaim, filing: Filing) -> Iterator[Rule]:
    if filing.effective_on and any(year > filing.effective_on.year for year in claim.years):
        return  # It looks ahead to rates that are not applied for.
    readings = [term for label, impact in _impacts(claim, filing) for term in _readings(claim, label, impact)]
    kwh = " ".join(map(str, claim.kwh))
    level = f" at {kwh} kWh" if kwh else ""
    # A summary that was not brought up to date is wrong in dollars and in percent, for one reason.
    cause = f"{claim.rate_class}|{kwh}"
    yield stated_rule(BILL, claim, _NAMES[claim.role], readings or [missing(f"a bill for this class{level}")], cause)


def _impacts(claim: BillClaim, filing: Filing) -> Iterator[tuple[str, Impact]]:
    """The lines of bills and threshold tables that a claim could be about, the total bill first."""
    for bill in filing.bills:
        if bill.rate_class == claim.rate_class and (not claim.kwh or (bill.kwh and bill.kwh.value in claim.kwh)):
            lines = [line for line in reversed(bill.lines) if claim.of_a_part or line.key in _WHOLE_BILL]
            for line in lines if bill.sides == SIDES and bill.line("total") else ():
                current, proposed = (line.sides[side].charge for side in SIDES)
                impact = Impact(current=current, proposed=proposed, change=line.change, percent=line.percent)
                yield line.label or "total bill", impact
    for level in (entry for sheet in filing.sheets(BillLevels) for entry in sheet.entries):
        if level.rate_class == claim.rate_class and level.kwh.value in (claim.kwh or claim.kwh_elsewhere):
            for name in ("total", "delivery", "distribution", "transmission")[: None if claim.of_a_part else 1]:
                if impact := level.parts.get(name):
                    yield f"{name} at {level.label} of the threshold table", impact


def _readings(claim: BillClaim, label: str, impact: Impact) -> Iterator[Term]:
    role, before, after = claim.role, impact.current, impact.proposed
    printed = {"current": before, "proposed": after, "change": impact.change, "percent": impact.percent}
    for name in SIDES[::-1] if role == "either" else (role,):
        if figure := printed[name]:
            yield as_copied(figure, f"{_PRINTED[name]} {label}", claim.stated)
    if role in ("change", "percent") and before and after and not printed[role]:
        change = shown(after, f"proposed {label}") - shown(before, f"current {label}")
        yield change if role == "change" else change / shown(before, f"current {label}")
