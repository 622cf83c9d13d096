"""Tell a bill's totals apart: before and after tax, and one price plan's from another's."""

from dataclasses import replace

from ....model.bill import Bill, BillLine, plan_of

_TOTALS = ("before_tax", "after_tax", "total")


def by_plan(table: Bill) -> tuple[list[Bill], list[BillLine]]:
    """A bill for each set of totals, with that plan's energy lines; and the totals whose plan cannot be told."""
    _name_by_place(table.lines)
    charges, closings = _closings(table.lines)
    plans = {plan_of(line.label) for line in charges if line.key == "energy" and any(map(line.is_charged, table.sides))}
    if "ulo" in plans and not any(plan_of(line.label) == "tou" for closing in closings for line in closing):
        plans.discard("tou")  # Its periods have the same names.
    bills, unknown = [], []
    for closing in closings:
        named = next((plan for line in closing if line.key in _TOTALS and (plan := plan_of(line.label))), None)
        if len(plans - {None}) < 2 and (len(closings) == 1 or named in plans):
            bills.append(replace(table, lines=charges + closing, plan=next(iter(plans - {None}), None)))
        elif named in plans - {None}:
            own = [line for line in charges if line.key != "energy" or plan_of(line.label) in (named, None)]
            periods = [line for line in charges if line.key == "energy" and plan_of(line.label) == "tou"]
            bills.append(replace(table, lines=own + closing, plan=named, periods=periods))
        elif len(closings) == 1:
            bills.append(replace(table, lines=charges + closing))
        else:
            unknown.append(closing[0])
    for bill in bills:
        _name_totals(bill.lines)
    return bills or [replace(table, lines=charges)], unknown


def _name_by_place(lines: list[BillLine]) -> None:
    """An amount of no known name, with neither volume nor rate, is a total beside tax or after a rebate."""
    for line in (line for line in lines[1:] if line.key == "other"):
        line.key = _percentage_key(line) or line.key
    keys = [line.key for line in lines]
    for before, line, after in zip([None, *keys], lines, [*keys[1:], None], strict=False):
        bare = not any(pricing.volume or pricing.rate for pricing in line.sides.values())
        if line.key == "other" and line.label and bare and (before in ("tax", "rebate") or after == "tax"):
            line.key = "total"


def _percentage_key(line: BillLine) -> str | None:
    """Whatever it is called, a line with a percentage for its rate is tax if it adds, and a rebate if it takes off."""
    amounts = [each.charge.value for each in line.sides.values() if each.charge and each.rate and each.rate.percent]
    return None if not any(amounts) else "tax" if max(amounts) > 0 else "rebate"


def _closings(lines: list[BillLine]) -> tuple[list[BillLine], list[list[BillLine]]]:
    """The lines that all plans share, and each plan's own: from its total before tax to the next plan's."""
    starts = [at - 1 for at, line in enumerate(lines) if line.key == "tax" and at and lines[at - 1].key in _TOTALS]
    if not starts:
        return lines, [[]]
    return lines[: starts[0]], [lines[start:end] for start, end in zip(starts, [*starts[1:], len(lines)], strict=True)]


def _name_totals(lines: list[BillLine]) -> None:
    """The 2009 model leaves its total without a label. A total that a rebate follows is not yet the total."""
    last = lines[-1]
    if not last.label and lines[-2].key in ("tax", "rebate"):
        last.label, last.key = "Total Bill", "total"
    keys = [line.key for line in lines]
    for at, line in enumerate(lines):
        if line.key in ("total", "after_tax") and "tax" in keys[at:] and "tax" not in keys[:at]:
            line.key = "before_tax"
        elif line.key == "total" and "total" in keys[at + 1 :]:
            line.key = "after_tax"
        elif line.key == "after_tax" and line is last and "tax" in keys:
            line.key = "total"
