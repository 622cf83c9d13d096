"""The heading of a rate class within a tariff, however it has been wrapped, clipped or run into its neighbours."""

import re
from typing import NamedTuple

from ....model.charges import charge_key
from ....model.rate_classes import known_class
from ....model.words import Vocabulary
from ...identity import TARIFF_TITLE
from ...rows import Row
from ..classes import bare_class, class_heading, class_named
from .labels import TITLES, section_of

_CHARGES, _PROSE = Vocabulary("charges"), Vocabulary("tariff.prose")
_RUNS_ON = re.compile(r" (?=Th(?:is|ese) )")
_LONGEST = 110
_HEADING_ENDS = re.compile(r"^.*(?:loss factors|EB-\d{4}-\d{4}) (?=.*service classification|(?-i:[A-Z]{4}))", re.I)
_CLASSIFICATION = re.compile(r"^(.*? SERVICE CLASSIFICATION)(?: (?=[A-Z][a-z ])|$)")
_NO_HEADING = re.compile(r"EB-\d|\d\.\d\d|loss factors|, 20\d\d", re.I)
_REST_OF_HEADING = re.compile(r"(?:(?:[\d,]+ )?(?:KW )?SERVICE )?CLASSIFICATION")


class ClassHeading(NamedTuple):
    name: str
    text: str
    introduces: bool = False
    """The class's description, or the heading of its monthly rates, comes next."""

    @property
    def is_strong(self) -> bool:
        """Other words that name a class may be part of a description, or a sub-heading."""
        return self.classified or self.introduces or _in_capitals(self.name)

    @property
    def classified(self) -> bool:
        """It is headed "... SERVICE CLASSIFICATION"."""
        return bool(_CLASSIFICATION.match(self.text)) or self.text.lower().rstrip("* ").endswith("classification")

    @property
    def reads_as_prose(self) -> bool:
        """A line of a class's description may begin like a class: "unmetered. Such connections include ..."."""
        words = self.text.split()
        return not self.classified and (
            words[0].islower() or sum(word.islower() for word in words if len(word) > 3) > 2
        )


def class_heading_at(rows: list[Row], at: int, issued: bool) -> ClassHeading | None:
    text = _unwrapped_heading(rows, at)
    if found := _HEADING_ENDS.search(text):
        text = text[found.end() :]
    if (title := TITLES.find(text)) and title.key == "list_heading" and 0 < title.start < title.end == len(text):
        text = text[: title.start].strip()
    run_on = next((at.start() for at in _RUNS_ON.finditer(text, 0, _LONGEST) if _describes(text[at.end() :])), None)
    below = next((row.text for row in rows[at + 1 : at + 3] if not row.furniture), "")
    text, described = (text[:run_on], True) if run_on and text[run_on - 1] != "." else (text, _describes(below))
    introduces = described or (_opens_rates(below) and not _is_listed(rows, at))
    classified = _CLASSIFICATION.match(text)
    name = class_named(classified[1] if classified else text)
    name = name or (class_heading(rows, at) if _heads_a_list(rows, at) else None)
    if not name and issued and (described or (introduces and _in_capitals(text))) and _may_be_class(text):
        name = bare_class(classified[1] if classified else text)
    return ClassHeading(name, text, introduces) if name else None


def _describes(text: str) -> bool:
    return text.startswith("Th") and _PROSE.key(text[:40]) == "describes_class"


def _opens_rates(text: str) -> bool:
    return text[:1] == "M" and section_of(text[:80])[0] == "monthly" and "regulatory" not in text[:50].lower()


def _is_listed(rows: list[Row], at: int) -> bool:
    """A description may end with a list of sub-classes, one to a line."""
    above = rows[at - 1].text if at else ""
    return not _in_capitals(rows[at].text) and (":" in above[-70:] or bool(class_named(above) and not above.isupper()))


def _in_capitals(text: str) -> bool:
    return sum(map(str.isupper, text)) > max(3, 2 * sum(map(str.islower, text)))


def _may_be_class(text: str) -> bool:
    """A class of any name is kept as printed."""
    is_title = len(text) < _LONGEST and not text.endswith((".", ",")) and sum(map(str.islower, text.split())) < 4
    is_other = _PROSE.key(text) or TITLES.key(text) or section_of(text)[0] or _NO_HEADING.search(text)
    return is_title and not is_other and sum(map(str.isalpha, text)) > 3


def class_before_charge(label: str) -> tuple[str, str] | None:
    """A heading may run into the first line of its class: "Sentinel Lighting Service Charge"."""
    for found in _CHARGES.sequence(label) if known_class(label) else ():
        if found.key == "service_charge" and (name := class_named(label[: found.start].strip())):
            return name, label[found.start :]
    return None


def _unwrapped_heading(rows: list[Row], at: int) -> str:
    """A long class heading takes two lines. Either of them gives the whole."""
    for first in (at, at - 1):
        if 0 <= first < len(rows) - 1 and _REST_OF_HEADING.fullmatch(rows[first + 1].text):
            start = rows[first].text
            if "CLASSIFICATION" not in start and start[-3:].isupper() and not TARIFF_TITLE.search(start):
                return f"{start} {rows[first + 1].text}"
    return rows[at].text


def _heads_a_list(rows: list[Row], at: int) -> bool:
    """The model's list of a class's rates follows, with or without its row of column headings."""
    below = rows[at + 1].text if at + 1 < len(rows) else ""
    return len(below) < 80 and (TITLES.key(below) == "list_heading" or charge_key(below) == "service_charge")
