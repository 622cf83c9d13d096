"""Dates as filings spell them."""

import re
from datetime import date

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_MONTH = rf"(?:{'|'.join(_MONTHS)})[a-z]*\.?"
_DAY = r"\d{1,2}(?:st|nd|rd|th)?"

# Monday, April 30, 2012 | 30 April 2012 | 30-Apr-12 | 2012-Apr-30 | 2012-04-30 | 30/04/2012
DATE = (
    rf"(?:(?:mon|tues|wednes|thurs|fri|satur|sun)day,? )?(?:{_MONTH}[ /-]?{_DAY}(?: ?, ?|[ /-])\d{{4}}"
    rf"|{_DAY}(?: day of | of |\. |[ /-]){_MONTH},?[ /-]\d{{4}}|\d{{4}}[ /-]{_MONTH}[ /-]\d\d?\b"
    rf"|\d{{1,2}}-{_MONTH}-\d\d\b"
    r"|\d{4}[-/.]\d{1,2}[-/.]\d{1,2}|\d{1,2}[-/.]\d{1,2}[-/.]\d{4})"
)
_DATE = re.compile(DATE, re.I)
_MONTH_NAME = re.compile(rf"(?<![a-z])({'|'.join(_MONTHS)})", re.I)
_DIGITS = re.compile(r"\d+")


def find_date(text: str) -> date | None:
    """The first date in a text. None if there is none, or if day and month could be either way round."""
    found = _DATE.search(text)
    if not found:
        return None
    numbers = [int(digits) for digits in _DIGITS.findall(found[0])]
    if name := _MONTH_NAME.search(found[0]):
        month, (day, year) = _MONTHS.index(name[1].lower()) + 1, numbers[:: -1 if numbers[0] > 99 else 1]
    elif numbers[0] > 99:
        year, month, day = numbers
    elif numbers[0] != numbers[1] and max(numbers[:2]) <= 12:
        return None
    else:
        (month, day), year = sorted(numbers[:2]), numbers[2]
    try:
        return date(year + 2000 if year < 100 else year, month, day)
    except ValueError:
        return None


def unclear(spelling: str, what: str) -> str:
    """Why `find_date` gave nothing for something spelled like a date, and the remedy."""
    numbers = [int(digits) for digits in _DIGITS.findall(spelling)]
    if len(numbers) == 3 and min(numbers) > 0 and max(numbers[:2]) <= 12:
        return f"{what}, {spelling}, could be day first or month first; spell out the month"
    return f"{what}, {spelling}, is not in the calendar"
