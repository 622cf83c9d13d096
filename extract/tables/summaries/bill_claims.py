"""What a manager's summary claims of customers' bills, in sentences or in a table."""

import re
from collections import Counter
from collections.abc import Iterator

from ....model.worksheet import Entry
from ...rows import Row
from .impact_tables import impact_tables
from .rider_claims import supposition
from .sentences import Amount, Sentence, sentences_of
from .wording import is_about_another_thing, is_claim, part_of_bill, words_for

_CLASS = re.compile(
    r"\b(?:residential|large use|street ?light(?:ing)?|sentinel|un-?metered"
    r"|(?:general service|gs) ?\(?(?:less than|under|greater than|over|[<>]) ?50 ?kw"
    r"|(?:general service|gs) [\d,]+ (?:to|-) [\d,]+ ?kw)",
    re.I,
)
_OF_A_BILL = re.compile(r"\bbills?\b|\b(?:see|pay|experience)\b.*\bmonth", re.I)
# A yearly figure, a limit, or the effect of one charge alone.
_OF_SOMETHING_ELSE = re.compile(
    r"annual(?:ly)? (?:bill|incr|decr)|(?:per|a) year|\b(?:than|under|below|above|over|within|exceeds?) [\d.]+ ?%"
    r"|mitigat|threshold|exclu(?:ding|sive of) (?!tax|[gh]st)"
    r"|^(?!.*includ).*(?:rider|adder|service charge|transmission|volumetric)"
    r"|\b(?:range[sd]?|between|attribut\w+|accounts? for|of which|alone|reversal|expir\w+)\b",
    re.I,
)
_KWH = re.compile(r"(\d[\d,]*) ?kwh", re.I)
_ROLE = re.compile(
    r"(?:(?P<current>\bfrom|current(?: monthly| total)* bill (?:of|is))"
    r"|(?P<proposed>\bto|(?:proposed|new)(?: monthly| total)* bill (?:of|is|will be))"
    r"|(?P<either>\bbill (?:of|is|will be|would be))) $",
    re.I,
)
_A_RATE = re.compile(r" ?(?:/|per) ?(?:kw|metered|customer|connection)| (?:[gh]st|smart meter)", re.I)
_CHANGES = re.compile(
    r"impact|increas|decreas|reduc|chang|ris(?:e|ing)|fall|drop|declin|sav|lower|higher|more|less\b(?! than)", re.I
)


def bill_claims(rows: list[Row]) -> list[Entry]:
    """Entries labelled `bill current`, `bill proposed`, `bill either`, `bill change` or `bill percent`."""
    claims = impact_tables(rows)
    kwh = ""
    for sentence in sentences_of(rows):
        # The consumption is often given once, in the sentence before.
        text = sentence.text
        kwh = _levels(text) or (kwh if sentence.start else "")
        if _OF_A_BILL.search(text) and is_claim(sentence) and not _OF_SOMETHING_ELSE.search(text):
            claims += _unambiguous(list(_claims(sentence, kwh)), kwh)
    elsewhere = _levels(" ".join(row.text for row in rows)) if claims else ""
    for claim in claims:
        claim.words["kwh_elsewhere"] = elsewhere
    return claims


def _unambiguous(claims: list[Entry], kwh: str) -> list[Entry]:
    """Two percentages for one bill cannot both be its impact, and the wording does not say which is."""
    counts = Counter((claim.label, claim.rate_class) for claim in claims)
    return [claim for claim in claims if counts[claim.label, claim.rate_class] <= max(1, len(kwh.split()))]


def _levels(text: str) -> str:
    return " ".join(dict.fromkeys(level.replace(",", "") for level in _KWH.findall(text)))


def _claims(sentence: Sentence, kwh: str) -> Iterator[Entry]:
    text = sentence.text
    classes = list(_CLASS.finditer(text))
    words = {"kwh": kwh, "part": part_of_bill(text)} | supposition(text)
    amounts = sentence.amounts()
    # With several classes, each figure must follow its own: "... respectively" cannot be read safely.
    if not classes or (
        len(classes) > 1 and ("respectively" in text or not amounts or amounts[0].end < classes[0].end())
    ):
        return
    for amount in amounts:
        named = [found for found in classes if found.start() < amount.start][-1:] or classes
        if (role := _role(text, amount)) and not is_about_another_thing(sentence, amount):
            sign = words_for(sentence, amount) | ({} if role in ("change", "percent") else {"direction": "up"})
            yield Entry(f"bill {role}", amount.figure.source, named[0][0], {"stated": amount.figure}, words | sign)


def _role(text: str, amount: Amount) -> str | None:
    if _A_RATE.match(text, amount.end):
        return None
    role = _ROLE.search(text, 0, amount.start)
    if role and not (amount.figure.percent and role["either"]):
        return None if amount.figure.percent else role.lastgroup
    return None if not _CHANGES.search(text) else "percent" if amount.figure.percent else "change"
