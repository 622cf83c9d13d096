"""What a manager's summary claims of customers' bills."""

import re
from collections import Counter
from collections.abc import Iterator
from decimal import Decimal
from typing import Literal

from ...model.tables.summary import BillClaim
from ..rows import Row
from .rider_claims import supposition
from .sentences import Amount, Sentence, sentences_of
from .wording import direction_of, is_about_another_thing, is_claim, is_of_a_part, years_in

CLASS = re.compile(
    r"\b(?:residential|household|small business|large use|street ?light(?:ing)?|sentinel|un-?metered"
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


def bill_claims(rows: list[Row]) -> list[BillClaim]:
    claims: list[BillClaim] = []
    kwh: tuple[Decimal, ...] = ()
    for sentence in sentences_of(rows):
        # The consumption is often given once, in the sentence before.
        text = sentence.text
        kwh = levels_in(text) or (kwh if sentence.start else ())
        if _OF_A_BILL.search(text) and is_claim(sentence) and not _OF_SOMETHING_ELSE.search(text):
            claims += _unambiguous(list(_claims(sentence, kwh)), kwh)
    return claims


def _unambiguous(claims: list[BillClaim], kwh: tuple[Decimal, ...]) -> list[BillClaim]:
    """Two percentages for one bill cannot both be its impact, and the wording does not say which is."""
    counts = Counter((claim.label, claim.rate_class) for claim in claims)
    return [claim for claim in claims if counts[claim.label, claim.rate_class] <= max(1, len(kwh))]


def levels_in(text: str) -> tuple[Decimal, ...]:
    return tuple(dict.fromkeys(Decimal(level.replace(",", "")) for level in _KWH.findall(text)))


def _claims(sentence: Sentence, kwh: tuple[Decimal, ...]) -> Iterator[BillClaim]:
    text = sentence.text
    classes = list(CLASS.finditer(text))
    amounts = sentence.amounts()
    # With several classes, each figure must follow its own: "... respectively" cannot be read safely.
    if not classes or (
        len(classes) > 1 and ("respectively" in text or not amounts or amounts[0].end < classes[0].end())
    ):
        return
    for amount in amounts:
        named = [found for found in classes if found.start() < amount.start][-1:] or classes
        if (role := _role(text, amount)) and not is_about_another_thing(sentence, amount):
            yield BillClaim(
                label=f"bill {role}",
                source=amount.figure.source,
                rate_class=named[0][0],
                stated=amount.figure,
                role=role,
                direction=direction_of(sentence, amount) if role in ("change", "percent") else "up",
                years=years_in(sentence),
                kwh=kwh,
                of_a_part=is_of_a_part(text),
                supposing=supposition(text),
            )


def _role(text: str, amount: Amount) -> Literal["current", "proposed", "either", "change", "percent"] | None:
    if _A_RATE.match(text, amount.end):
        return None
    role = _ROLE.search(text, 0, amount.start)
    if role and not (amount.figure.percent and role["either"]):
        named = "current" if role["current"] else "proposed" if role["proposed"] else "either"
        return None if amount.figure.percent else named
    return None if not _CHANGES.search(text) else "percent" if amount.figure.percent else "change"
