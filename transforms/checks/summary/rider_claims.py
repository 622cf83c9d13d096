"""A summary's claims about how long a rider lasts."""

from datetime import date, timedelta

from ....model.charges import rider_topic
from ....model.comparison import Comparison
from ....model.filing import Filing
from ....model.tables.summary import RiderClaim
from ...engine.rules import define, skipped, state
from ...normalise.rate_book import RateBook
from ..irm2.model_sheets import input_sheets

RIDER = define(
    "summary.rider_term",
    "warning",
    "A rider's end date or period quoted in the manager's summary",
    "The date is the one on the model's rider sheet or the proposed tariff, and the period is the time from the "
    "effective date to it. The latest summary stands.",
)

_DAY = timedelta(days=1)
_DAYS_A_MONTH = 365.25 / 12


def rider_claim(claim: RiderClaim, filing: Filing, book: RateBook) -> Comparison:
    stated, topic = str(claim.ends_on or claim.period), claim.topic
    if claim.ends_on:
        item, ends = "rider's end date in the manager's summary", _end_dates(filing, book, topic)
        # "Until May 1" and "to April 30" say the same.
        allowed, unit = [day.isoformat() for end in ends for day in (end, end + _DAY)], ""
    else:
        item, allowed, unit = "rider's period in the manager's summary", years_of(filing, book, topic), " year(s)"
    if not allowed:
        return skipped(RIDER, None, item, claim.source, "the proposed rider's start and end dates")
    due = stated if stated in allowed else allowed[0]
    message = f"The {item} is {stated}{unit}; the proposed rider's is {due}{unit}."
    return state(RIDER, None, item, claim.source, stated + unit, due + unit, message)


def years_of(filing: Filing, book: RateBook, topic: str) -> list[str]:
    """The periods of the proposed riders on a topic, in years."""
    starts = [day for day in (filing.implemented_on, filing.effective_on) if day]
    months = [round((end - start).days / _DAYS_A_MONTH) for end in _end_dates(filing, book, topic) for start in starts]
    return [f"{round(count / 12, 2):g}" for count in months]


def _end_dates(filing: Filing, book: RateBook, topic: str) -> list[date]:
    """Every printing counts: where they differ from one another, that is another check's finding."""
    riders = [(sheet.name or "", sheet.ends_on) for sheet in input_sheets(filing, "rider", "proposed") if sheet.ends_on]
    riders += [
        (charge.description, charge.ends_on)
        for rate_class in book.classes("proposed")
        for charge in book.charges("proposed", rate_class)
        if charge.ends_on
    ]
    return list(dict.fromkeys(end for name, end in riders if topic in ("", rider_topic(name))))
