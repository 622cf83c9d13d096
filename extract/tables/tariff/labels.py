"""How the labels of a tariff begin and go on, for parting those that have run together and joining those that wrap."""

import re

from ....model.words import Vocabulary, respelled
from ...identity import ISSUED

TITLES = Vocabulary("tariff.titles")
_BEGINNINGS, _SECTIONS = Vocabulary("tariff.beginnings"), Vocabulary("tariff.sections")

_AFTER_SECTION = re.compile(r"[ )]*(?:metric current|metric|current)?(?: |$)", re.I)
_TRAILING_HEADING = re.compile(
    r" (?:LOSS FACTORS.*|Retail Service Charges \(if applicable\)"
    r"|Service Transaction Requests \(STR\)|Request for customer info.*?)$"
)
_STRAY_LETTERS = re.compile(r"(?:[A-Z][a-z]{0,2} )+")  # what was clipped, gathered in front of the labels
_CONTINUES = re.compile(
    r"[a-z\d(]|- |(?:Applicable|Approved on|Not applicable|Effective until|In effect|Customers|Only)\b|APPLICABLE"
)
_UNFINISHED = re.compile(
    r"(?:[-,]|\b(?:until|the|of|for|to|and|or|next|cost|only for|class [ab]|(?:until|,) [A-Z][a-z]+(?: \d\d?,?)?))$",
    re.I,
)
_MIXED_CASE = re.compile(r"\b\w*[a-z][A-Z]\w*")
_USUAL_MIXED_CASE = re.compile(r"k[WV]\w*|micro[A-Z]\w*|(?:[A-Z][a-z]+){2,}")


def section_of(text: str) -> tuple[str | None, str]:
    """The section that a text heads, and what follows the heading."""
    found = _SECTIONS.find(text)
    after = _AFTER_SECTION.match(text, found.end) if found and not any(map(str.isalnum, text[: found.start])) else None
    return (found.key, text[after.end() :]) if found and after else (None, text)


def beginnings(text: str) -> list[int]:
    """Where a label may begin. "Service Charges" heads a section, and "Disconnect/Reconnect" is one label."""
    found = (each for each in _BEGINNINGS.sequence(text) if not text[each.start : each.end].lower().endswith("charges"))
    return [each.start for each in found if not text[: each.start].endswith(("/", "(", "-"))]


def begins(text: str) -> bool:
    return beginnings(text[:80])[:1] == [0]


def continues(text: str) -> bool:
    return _CONTINUES.match(text) is not None and not begins(text)


def unfinished(label: str) -> bool:
    return label.count("(") > label.count(")") or _UNFINISHED.search(label) is not None


def overprinted(label: str) -> bool:
    """Two lines printed over each other interleave their letters: "eA pRpidliecar"."""
    return sum(not _USUAL_MIXED_CASE.fullmatch(word) for word in _MIXED_CASE.findall(label)) >= 2


def mended(label: str) -> str:
    """A label with its damaged words put right, and without a heading or a footer that has run into its end."""
    label = _TRAILING_HEADING.sub("", label)
    if (footer := ISSUED.search(label)) and footer.start() and not label[: footer.start()].endswith(", "):
        label = label[: footer.start()].rstrip()
    start = next((at for at in beginnings(label)[:1] if _STRAY_LETTERS.fullmatch(label, 0, at)), 0)
    return respelled(label[start:])


def parted(text: str) -> list[str]:
    """The labels in a text that holds several. Whatever comes before the first is dropped."""
    starts = [at for at in beginnings(text) if not text[:at].rstrip().endswith(("-", " for", " the"))]
    labels = [text[start:end].strip() for start, end in zip(starts, [*starts[1:], len(text)], strict=False)]
    return [mended(label) for label in labels]
