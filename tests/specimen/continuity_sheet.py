"""The Group 1 continuity schedule of a made-up docket: two years, then the claim."""

from decimal import Decimal as D

from .docket_facts import PARTS
from .docket_tables import Author, Column, Table, across, less
from .pages import Cell

_HEADINGS = {
    "principal": (
        "Opening Principal at Jan 1, {0}|Principal Brought Forward, January 1, {0}|{0} Opening Principal Balance",
        "Transactions during {0}|Net Transactions in {0}|{0} Principal Transactions",
        "Principal Disposition Approved in {0}|Less: Approved Principal Disposition, {0}|{0} OEB-Approved Disposition",
        "Principal Adjustments in {0}|Adjustments to Principal, {0}|{0} Principal Adjustments",
        "Closing Principal at Dec 31, {0}|Principal Carried Forward, December 31, {0}|{0} Closing Principal Balance",
    ),
    "interest": (
        "Opening Interest at Jan 1, {0}|Interest Brought Forward, January 1, {0}|{0} Opening Interest Balance",
        "Interest during {0}|Carrying Charges in {0}|{0} Interest Accrued",
        "Interest Disposition Approved in {0}|Less: Approved Interest Disposition, {0}|{0} OEB-Approved Disposition",
        "Interest Adjustments in {0}|Adjustments to Interest, {0}|{0} Interest Adjustments",
        "Closing Interest at Dec 31, {0}|Interest Carried Forward, December 31, {0}|{0} Closing Interest Balance",
    ),
}
_STEPS = ("opening", "transactions", "approved", "adjustments", "closing")
_LABELS = [0, 1]
"""The columns of an account's name and number."""


def continuity_sheet(author: Author) -> tuple[Column, D]:
    """Gives each account's claim, and the whole."""
    facts = author.facts
    sheet = author.sheet(
        "Continuity Schedule|Group 1 Continuity|DVA Continuity",
        "Continuity of Group 1 Accounts|Group 1 Deferral and Variance Account Continuity|Group 1 Continuity Schedule",
    )
    table = Table(author, "continuity", "Account Description|Account|Group 1 Account", author.account_names("model"))
    table.text("number", "Account Number|USoA|Account No.", {each.key: each.number for each in facts.accounts})
    balances = {part: {each.key: each.opening[part] for each in facts.accounts} for part in PARTS}
    years = (facts.year - 3, facts.year - 2)
    for year in years:
        balances = {part: _year(table, year, part, balances[part]) for part in PARTS}
    rate_cell, rate = author.draft.figure("continuity/prescribed", facts.prescribed_rate, 2, percent=True)
    claims = _claims(table, balances, rate)
    steps = [_STEPS[at] for at in (0, 1, 3, 2, 4)]
    rolled = [f"{year}_{part}_{step}" for year in years for part in PARTS for step in steps]
    table.print(sheet, " ".join(["number", *rolled, "principal_disposed", "principal", "interest_disposed"]))
    if author.choice("global adjustment again", 2):
        sheet.rows[-1:-1] = _apart_from_global_adjustment(author, sheet.rows)
    sheet.rows[-1][0] = author.words("continuity", "Total Group 1 Balance|Total of Group 1 Accounts|Group 1 Total")
    if author.choice("prescribed rate shown", 2):
        sheet.say("Interest is projected at the prescribed rate of {} a year.", rate_cell)
    sheet.panels = [[*_LABELS, *range(*ends)] for ends in ((2, 12), (12, 22), (22, len(sheet.rows[1])))]
    return claims, table.totals["claim"]


def _year(table: Table, year: int, part: str, opening: Column) -> Column:
    def column(at: int, values: Column) -> Column:
        return table.column(f"{year}_{part}_{_STEPS[at]}", _HEADINGS[part][at].format(year), values)

    moved = {each.key: each.movements[year, part] for each in table.author.facts.accounts}
    opening = column(0, opening)
    added, approved, adjusted = (
        column(at + 1, {key: own[at] for key, own in moved.items() if own[at]}) for at in range(3)
    )
    return column(4, less(across(opening, added, adjusted), approved))


def _claims(table: Table, closing: dict[str, Column], rate: D) -> Column:
    facts = table.author.facts
    accounts, filed, last = facts.accounts, facts.year - 1, facts.year - 2
    disposed = {
        part: table.column(
            f"{part}_disposed",
            f"{part.title()} Disposition during {filed}|Less: {part.title()} Disposed of in {filed}",
            {each.key: each.disposed[part] for each in accounts if each.disposed[part]},
        )
        for part in PARTS
    }
    principal, interest = (
        table.column(
            name,
            f"Closing {part.title()} Adjusted for {filed} Dispositions|{part.title()} Net of {filed} Dispositions",
            less(closing[part], disposed[part]),
        )
        for part, name in zip(PARTS, ("principal", "carried_interest"), strict=True)
    )
    periods = [("projected", f"Jan 1 to Dec 31, {filed}", 12)]
    if facts.model.effective_on.month == 5:
        periods.append(("projected_to_april", f"Jan 1 to Apr 30, {facts.year}", 4))
    projected = [
        table.column(
            name,
            f"Projected Interest {period}|Forecast Interest, {period}",
            {key: amount * rate * months / 12 for key, amount in principal.items()},
        )
        for name, period, months in periods
    ]
    interest = table.column("interest", "Total Interest|Interest in All", across(interest, *projected))
    claims = table.column(
        "claim",
        "Total Claim|Amount Claimed|Total for Disposition",
        {each.key: principal[each.key] + interest[each.key] if each.claimed else D(0) for each in accounts},
    )
    answers = {each.key: "Yes" if each.claimed else "No" for each in accounts}
    table.text("claimed", "Dispose? Yes/No|Disposition Requested", answers)
    reported = table.column(
        "reported",
        f"RRR Balance at Dec 31, {last}|Reported under RRR 2.1.7 for {last}",
        {each.key: each.reported for each in accounts},
    )
    table.column("variance", f"Variance, RRR vs. {last} Balance|Difference from RRR", less(reported, *closing.values()))
    return claims


def _apart_from_global_adjustment(author: Author, rows: list[list[Cell]]) -> list[list[Cell]]:
    """Account 1589 once more, and the total without it."""
    draft, own = author.draft, next(row for row in rows if row[1:2] == ["1589"])
    again: list[Cell] = own[:2]
    rest: list[Cell] = ["Group 1 Total excluding Account 1589", None]
    for total in rows[-1][2:]:
        if total is None:
            again.append(None)
            rest.append(None)
            continue
        name = total.key.split("/")[1]
        source = draft.used.get(f"continuity/1589/{name}")
        amount = source.value if source else D(0)
        again.append(draft.cell(f"continuity/1589 again/{name}", amount, 0))
        rest.append(draft.cell(f"continuity/{name}/other total", draft.used[total.key].value - amount, 0))
    return [again, rest]
