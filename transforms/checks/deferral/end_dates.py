"""When a rider ends."""

from collections import Counter
from collections.abc import Iterator
from datetime import date, timedelta
from decimal import Decimal
from typing import NamedTuple

from ....model.comparison import Comparison
from ....model.figure import Figure, Source
from ....model.filing import Filing
from ...engine.rules import Rule, define, skipped, state
from ...engine.terms import given

END_DATE = define(
    "rider.end_date",
    "warning",
    "A rider's end date agrees wherever it is printed",
    "The workform, the rate model and each printing of the tariff end a rider on one day. "
    "A rider that is carried over from the current tariff keeps its date.",
)
PERIOD = define(
    "rider.recovery_period",
    "warning",
    "A rider's end date fits its recovery period",
    "From the implementation date, or else the effective date, the rider runs for the period that it was divided by.",
)


class Dated(NamedTuple):
    """One printing of a rider's end date."""

    on: date
    source: Source
    place: str
    rate_class: str | None = None


def months_covered(first: date, last: date) -> Decimal | None:
    """The months from one day through another: 24 from May 1, 2010 through April 30, 2012. None if not whole."""
    after = last + timedelta(days=1)
    if first.day not in (after.day, last.day):  # "until May 1" means through April 30
        return None
    after = after if first.day == after.day else last
    return Decimal((after.year - first.year) * 12 + after.month - first.month)


def same_date(name: str, printed: Dated, expected: Dated) -> Comparison:
    message = (
        f"{name} ends on {printed.on} in {printed.place}, but on {expected.on} in {expected.place} ({expected.source})."
    )
    item = f"end date of {name} in {printed.place}"
    # One disagreement can be seen from the workform and from the tariffs, either way round.
    cause = "|".join(sorted(map(str, (printed.on, expected.on))))
    return state(END_DATE, printed.rate_class, item, printed.source, str(printed.on), str(expected.on), message, cause)


def check_end_dates(
    name: str, dates: list[Dated], period: tuple[Figure, int] | None, filing: Filing
) -> Iterator[Rule | Comparison]:
    """`period` is a length, and the months in its unit. The date that fits it stands, or else the commonest."""
    starts = [start for start in (filing.implemented_on, filing.effective_on) if start][:1]
    months = period[0].value * period[1] if period else None
    counts = Counter(dated.on for dated in dates)

    def fits(dated: Dated) -> bool:
        return months is not None and any(months_covered(start, dated.on) == months for start in starts)

    standing = max(dates, key=lambda dated: (fits(dated), counts[dated.on]), default=None)
    if standing:
        yield from (same_date(name, dated, standing) for dated in dates if dated is not standing)
    if period and standing and starts:
        yield _fits_period(name, *period, starts[0], standing)
    elif period:
        lacking = "the effective date" if standing else "the rider's end date"
        yield skipped(PERIOD, None, f"recovery period of {name}", period[0].source, lacking)


def _fits_period(name: str, period: Figure, unit: int, start: date, end: Dated) -> Rule | Comparison:
    item, months = f"recovery period of {name}, in {'years' if unit == 12 else 'months'}", months_covered(start, end.on)
    runs = f"The rider runs from {start} to {end.on} ({end.source})"
    if months is None and start.day != 1:
        return skipped(PERIOD, None, item, period.source, "a start on the first of a month")
    if months is None or months <= 0:
        message = f"{runs}, which is not the {period.value * unit} months over which it is calculated."
        return state(PERIOD, None, item, end.source, str(end.on), f"{period.value * unit} months on", message)
    term = given(months, f"months from {start} to {end.on}", str(end.source))
    return Rule(
        PERIOD, None, item, period, term / unit if unit > 1 else term, exact=not period.places, remark=f"{runs}."
    )
