"""What a sentence claims of a rider's recovery period and end date."""

import re
from collections.abc import Iterator

from ...model.charges import rider_topic
from ...model.dates import DATE, find_date
from ...model.tables.summary import RiderClaim
from .sentences import Sentence

_YEARS = {"one": "1", "two": "2", "three": "3", "four": "4", "five": "5"}
_COUNT = rf"(\d|{'|'.join(_YEARS)})(?: \(\d\))?[- ]years?\b"
# a period of 2 years | from 1 year to 2 years | over a two-year period | a 2 year repayment period
_PERIOD = re.compile(
    rf"period\b(?:[^.\d]{{0,50}}? (?:of|is|be)|[^.]{{0,40}}? to)? {_COUNT}(?! to)|over (?:an? )?{_COUNT}"
    rf"|(?<!with a )\b{_COUNT}(?: [a-z]+){{0,2}} period",
    re.I,
)
_SUPPOSED_PERIOD = re.compile(rf"\b(?:with|under|assuming|using) an? {_COUNT}", re.I)
_END_DATE = re.compile(
    rf"(?:until|through|effective to(?: date)?|(?:end|expir|sunset)\w*(?: date)?(?: on| of| is)?) ({DATE})", re.I
)
_RECOVERY = r"(?:recover|dispos|refund|repa|return|clear)"
_OF_A_RIDER = re.compile(rf"\brider|^(?=.*(?:deferral|variance)).*{_RECOVERY}", re.I)
_OF_AN_OLD_RIDER = re.compile(r"\b(?:existing|current(?:ly)?|expired|ended|interest|balances? as|adder)\b", re.I)


def supposition(text: str) -> str | None:
    """The one recovery period for which a claim holds: "with a 1 year recovery"."""
    found = _SUPPOSED_PERIOD.search(text)
    return _years_in(found) if found else None


def _years_in(found: re.Match[str]) -> str:
    count = next(group for group in found.groups() if group).lower()
    return _YEARS.get(count, count)


def rider_claims(sentence: Sentence) -> Iterator[RiderClaim]:
    text = sentence.text
    if not _OF_A_RIDER.search(text) or _OF_AN_OLD_RIDER.search(text):
        return
    topic, supposing = rider_topic(text) or "", supposition(text)
    periods = {_years_in(found): found.end() - 1 for found in _PERIOD.finditer(text)}
    if len(periods) == 1 and supposing is None:
        [(years, at)] = periods.items()
        yield RiderClaim(label="rider_period", source=sentence.source_at(at), topic=topic, period=years)
    for found in _END_DATE.finditer(text) if "rider" in text.lower() else ():
        if day := find_date(found[1]):
            source = sentence.source_at(found.start(1))
            yield RiderClaim(label="rider_end", source=source, topic=topic, ends_on=day, supposing=supposing)
