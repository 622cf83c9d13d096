"""The heading of a rate class within a tariff, however it has been wrapped, clipped or run into its neighbours."""

import re
from typing import NamedTuple

from ....model.charges import charge_key
from ....model.rate_classes import known_class
from ....model.words import Vocabulary
from ...identity import TARIFF_TITLE
from ...rows import Row
from ..classes import class_heading, class_named
from .labels import TITLES

_CHARGES = Vocabulary("charges")
_HEADING_ENDS = re.compile(r"(?:loss factors|EB-\d{4}-\d{4}) (?=.*service classification)", re.I)
_CLASSIFICATION = re.compile(r"^(.*? SERVICE CLASSIFICATION)(?: (?=[A-Z][a-z])|$)")
_REST_OF_HEADING = re.compile(r"(?:(?:[\d,]+ )?(?:KW )?SERVICE )?CLASSIFICATION")


class ClassHeading(NamedTuple):
    name: str
    text: str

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


def class_heading_at(rows: list[Row], at: int) -> ClassHeading | None:
    text = _unwrapped_heading(rows, at)
    if found := _HEADING_ENDS.search(text):
        text = text[found.end() :]
    if (title := TITLES.find(text)) and title.key == "list_heading" and 0 < title.start < title.end == len(text):
        text = text[: title.start].strip()
    classified = _CLASSIFICATION.match(text)
    name = class_named(classified[1] if classified else text)
    name = name or (class_heading(rows, at) if _heads_a_list(rows, at) else None)
    return ClassHeading(name, text) if name else None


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
