"""A neutral question to the applicant for each open finding, in the form of an interrogatory."""

import re
from typing import NamedTuple

from .filings import Filing, Finding
from .wording import class_title, file_name

_OTHER_PLACES = re.compile(r" Also at (.+)\.$")  # Also at line 739; line 765.
_EXPECTED = re.compile(r" is filed as (\S+); expected (\S+?)\.(?= |$)")  # is filed as 0.0072; expected 0.0065.
_TO_THE_REVIEWER = re.compile(r", so check the original page")


class Question(NamedTuple):
    number: int
    finding: Finding
    reference: str
    preamble: str
    requests: list[str]

    @property
    def text(self) -> str:
        requests = (f"({letter}) {request}" for letter, request in zip("abc", self.requests, strict=False))
        return "\n".join([f"{self.number}. Reference: {self.reference}", self.preamble, *requests])


def questions(filing: Filing) -> list[Question]:
    return [_question(number, finding) for number, finding in enumerate(filing.having("open"), start=1)]


def _question(number: int, finding: Finding) -> Question:
    row = finding.first
    elsewhere = _OTHER_PLACES.search(row["message"])
    reference = ", ".join(filter(None, (row["docket"], file_name(row["path"]), row["source"])))
    reference += f" (also {elsewhere[1]})" if elsewhere else ""
    facts = _TO_THE_REVIEWER.sub("", _OTHER_PLACES.sub("", row["message"]))
    facts = _EXPECTED.sub(r" is shown as \1, where \2 would be expected.", facts)
    preamble = f"{class_title(row['rate_class'])}: {facts}" if row["rate_class"] else facts
    requests = ["Please confirm whether this is as intended and, if it is, explain the basis for it."]
    if row["severity"] == "note":
        requests.append("If it is not, please provide the correction.")
    else:
        requests.append("If it is not, please file the correction, with any rates and bill impacts that it changes.")
    return Question(number, finding, reference, preamble, requests)
