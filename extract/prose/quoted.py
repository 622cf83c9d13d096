"""The amounts in the sentences of a summary or a decision, each with what its words say that it is about."""

import re
from collections.abc import Callable, Iterator
from itertools import groupby
from typing import Literal

from ...model.accounts import NUMBER, account_of
from ...model.tables.quoted import Quotations, Quoted, Voice
from ...model.tables.summary import BillClaim, Claims, FigureClaim
from ...model.words import Found, Vocabulary
from ..layout.document import Document
from ..rows import Row
from .bill_claims import CLASS
from .sentences import Amount, Sentence, sentences_of
from .wording import is_claim

_TOPICS = Vocabulary("quoted_topics")
_PERCENTS = ("placeholder", "inflation", "productivity", "stretch", "index", "tax_rate", "bill", "ev")
_FACTORS = ("inflation", "productivity", "stretch", "index")
_LARGEST_FACTOR, _LONGEST_QUOTE = 10, 300
_TOO_BROAD = ("volume", "rider", "class_a", "transmission", "distribution")
_LEADS_BACK = re.compile(r"\)?(?: (?:per|a) \w+)?(?: (?:as an?|for|in|of|on)(?: the| its)?)? \(?", re.I)
# The amount is a part, a limit, or an earlier one.
_ANOTHER = re.compile(
    r"\b(?:of which|remain\w+|exclud\w+|includ\w+|net of|than|above|below|exceeds?|threshold of|trigger|approximately|"
    r"about|rang\w+|between|(?:approved|disposed|cleared) (?:of )?in|last|prior|"
    r"adjustments? of \$|group 2|lram\w*)\b[^$%]{0,45}$",
    re.I,
)
_SIGN_OF_AMOUNT = re.compile(r"[$%]|cent")
_SIGN = re.compile(r"\b(?:(?P<negative>credit)|(?P<positive>debit))(?: \w+){0,2} of $", re.I)
_SIGNS: dict[object, Literal["positive", "negative", "unknown"]] = {"up": "positive", "down": "negative"}


def read_quoted_amounts(document: Document, voice_of: Callable[[Row], Voice]) -> None:
    """Claims of factors are left to this reading, and so are those of bills that are in another file."""
    filing, handed = document.filing, list(_handed_over(document))
    claimed = {
        _place(claim) for sheet in filing.sheets(Claims) for claim in sheet.entries if isinstance(claim, BillClaim)
    }
    claimed |= {(entry.source, entry.stated.value) for entry in handed}
    for voice, run in groupby(document.rows, voice_of):
        rows = [row for row in run if not document.accounting.owns(row)] if voice != "model" else []
        entries = [each for each in _quoted(rows) if (each.source, each.stated.value) not in claimed]
        if voice == "summary":
            entries, handed = entries + handed, []
        if entries:
            filing.worksheets.append(Quotations(source=rows[0].source, voice=voice, entries=entries))
    if handed:
        filing.worksheets.append(Quotations(source=handed[0].source, voice="summary", entries=handed))


def _place(claim: BillClaim) -> tuple[object, object]:
    return claim.source, claim.stated.value


def _handed_over(document: Document) -> Iterator[Quoted]:
    for sheet in document.filing.sheets(Claims):
        bills = [claim for claim in sheet.entries if isinstance(claim, BillClaim) and not document.filing.bills]
        sheet.entries = [each for each in sheet.entries if type(each) is not FigureClaim and each not in bills]
        for claim in bills:
            yield Quoted(
                label=claim.label,
                source=claim.source,
                rate_class=claim.rate_class,
                stated=claim.stated,
                topics=("bill",),
                side=None if claim.role == "either" else claim.role,
                levels=claim.kwh,
                sign=_SIGNS.get(claim.direction, "unknown") if claim.direction else "printed",
                definite=not claim.of_a_part,
            )


def _quoted(rows: list[Row]) -> Iterator[Quoted]:
    sentences = list(sentences_of(rows))
    for at, sentence in enumerate(sentences):
        amounts = sentence.amounts() if _SIGN_OF_AMOUNT.search(sentence.text) else []
        if not amounts or not is_claim(sentence):
            continue
        mentions, classes = _mentions(sentence), CLASS.findall(sentence.text)
        for amount in amounts:
            fitting = [found for found in mentions if _fits(found, amount)]
            topic = _nearest(fitting, amount, sentence.text) or (not amount.figure.percent and _before(sentences, at))
            topic = topic or next((found.key for found in fitting), None)
            if topic and topic != "bill" and not (amount.figure.percent and topic == "ev"):
                yield _entry(sentence, amount, topic, [found.key for found in mentions], classes)


def _mentions(sentence: Sentence) -> list[Found]:
    return [found for found in _TOPICS.sequence(sentence.text) if found.key not in _TOO_BROAD]


def _before(sentences: list[Sentence], at: int) -> str | None:
    """The last topic of amounts that was named, as far back as the start of the last sentence's paragraph."""
    for sentence in (sentences[earlier] for earlier in reversed(range(at))):
        keys = [found.key for found in _mentions(sentence) if found.key not in (*_PERCENTS, "threshold")]
        if keys or not sentence.start:
            return keys[-1] if keys else None
    return None


def _fits(mention: Found, amount: Amount) -> bool:
    if mention.key == "threshold":
        return amount.figure.places > 2
    return mention.key == "bill" or amount.figure.percent == (mention.key in _PERCENTS)


def _nearest(mentions: list[Found], amount: Amount, text: str) -> str | None:
    """The topic that an amount stands right before, or else the last one named, or else the next."""
    after = [each for each in mentions if each.start >= amount.end - 1 and each.key != "threshold"]
    at_once = [each for each in after if _LEADS_BACK.fullmatch(text, amount.end, each.start) or each.start < amount.end]
    return next((each.key for each in (*at_once, *[e for e in mentions if e.end <= amount.start][::-1], *after)), None)


def _entry(sentence: Sentence, amount: Amount, topic: str, others: list[str], classes: list[str]) -> Quoted:
    figure, lead = amount.figure, sentence.text[: amount.start]
    entry = Quoted(label=sentence.text[:_LONGEST_QUOTE].strip(), source=figure.source, stated=figure, sign="unknown")
    entry.topics = tuple(dict.fromkeys((topic, *others)))
    entry.definite = topic in _FACTORS and abs(figure.value) < _LARGEST_FACTOR
    if _ANOTHER.search(lead[-80:]):
        entry.topics = ("another", *entry.topics)
    if figure.value < 0 or figure.percent:
        entry.sign = "printed"
    elif said := _SIGN.search(lead[-40:]):
        entry.sign = "negative" if said["negative"] else "positive"
    if len(classes) == 1:
        entry.rate_class = classes[0]
    if topic == "deferral" and len(numbers := NUMBER.findall(lead)) == 1:
        entry.account = account_of(lead[lead.index(numbers[0]) :])
    return entry
