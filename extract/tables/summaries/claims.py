"""What a sentence claims of the model's factors, the smart meter adder, the capital structure and riders."""

import re
from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

from ....model.charges import rider_topic
from ....model.dates import DATE, find_date
from ....model.worksheet import Entry
from .sentences import Amount, Sentence
from .wording import is_claim, words_for


class _Subject(NamedTuple):
    spelling: str
    most: str
    """No figure for it is larger, so a larger one in the same sentence is about something else."""
    percent: bool = True
    needs: str = ""
    """Words that the sentence must also have."""


_INFLATION = r"inflation(?:ary)?|(?:price (?:cap )?)?escalator|gdp-? ?ipi"
_RETAIL = r"\brtsrs?\b|retail transmission|^(?!.*(?:\butrs?\b|uniform|provincial|wholesale|hydro one)).*transmission"
# Where two spellings start at one place, the earlier wins.
_SUBJECTS = {
    "k_factor": _Subject(r"k-? ?factor", "10"),
    "capital_tax": _Subject(r"(?:capital tax|oct)\b(?:[^.%\d]{0,25}?(?:adjustment|factor))?(?! rate)", "10"),
    "tax": _Subject(r"(?:pils?|tax(?:es)?)\b[^.%\d]{0,25}?(?:adjustment|factor)", "10"),
    "price_cap": _Subject(
        rf"price cap(?! escalator)|pci\b|(?:{_INFLATION})\)? ?(?:-|less|minus) ?(?:x\b|productivity)", "10"
    ),
    "inflation": _Subject(rf"(?:{_INFLATION})(?: rate)?", "10"),
    "productivity": _Subject(r"productivity(?: rate)?|x-? ?factor", "10"),
    "network": _Subject(r"network(?: service)?(?: rate\b)?", "100", needs=_RETAIL),
    "connection": _Subject(r"connection(?: service)?(?: rate\b)?", "100", needs=_RETAIL),
    "roe": _Subject(r"roe\b|return on equity", "15", needs=r"approved"),
    "debt_rate": _Subject(r"debt rate", "15", needs=r"approved"),
    "rate_base": _Subject(r"rate base", "1e11", percent=False, needs=r"approved"),
    "threshold": _Subject(r"(?:claim|balance|amount) per kwh|threshold test (?:result|amount|value)", "0.1", False),
}
_MENTION = re.compile("|".join(rf"\b(?P<{name}>{subject.spelling})" for name, subject in _SUBJECTS.items()), re.I)
# The words that lead from a subject to its figure: "is", "of", "by", "a decrease of", or nothing, as in a table.
_LEADS_TO = re.compile(
    r"(?:^|\b(?:is|are|of|was|by|at|be|equals|an?|factor|adjustment|index|\(?x\))|[:=(,)-]) ?$", re.I
)
_LEADS_AWAY = re.compile(
    r"\b(?:from|than|exceeds?|between|up to|above|below|bills?|rate (?:of|is)|preset|limit)\b", re.I
)
# 0.5% decrease on the distribution rates (K-factor) | a 1.3% price cap
_LEADS_BACK = re.compile(r" ?(?:(?:for|in|to|on) (?:the |its )?(?:rtsr )?)?|[a-z ]{0,45}\(", re.I)
_FARTHEST = 110

_REVENUE_CHANGE = re.compile(r"revenue requirement.{0,30} by $", re.I)
_ADDER = re.compile(r"smart meter\w*(?: \w+){0,2} (?:adder|rider)|adder for smart meter", re.I)
_ADDER_SIDE = re.compile(
    r"\b(?:(?P<current>existing|current\w*|embedded|present\w*|from(?= $))"
    r"|(?P<proposed>request\w*|propos\w+|seeks|is seeking|appl(?:y|ies|ying) for|new|to(?= $| the standard)))\b",
    re.I,
)
_NOT_THE_ADDER = re.compile(r"\b(?:by|(?:in|de)crease of|additional) $|\b(?:bills?|impacts?)\b", re.I)
_LARGEST_ADDER = 10

_SHARE_AFTER = re.compile(r" (?:deemed |common )?(debt|equity)\b(?! rate)", re.I)  # 60% debt
_SHARE_BEFORE = re.compile(r"(?<!on )(?<!of )\b(debt|equity)(?: ratio| share)?(?: of| at|:) $", re.I)  # debt of 60%

_YEARS = {"one": "1", "two": "2", "three": "3", "four": "4", "five": "5"}
_COUNT = rf"(\d|{'|'.join(_YEARS)})(?: \(\d\))?[- ]years?\b"
# a period of 2 years | from 1 year to 2 years | over a two-year period | a 2 year repayment period
_PERIOD = re.compile(
    rf"period\b(?:[^.\d]{{0,50}}? (?:of|is|be)|[^.]{{0,40}}? to)? {_COUNT}(?! to)|over (?:an? )?{_COUNT}"
    rf"|(?<!with a )\b{_COUNT}(?: [a-z]+){{0,2}} period",
    re.I,
)
SUPPOSED_PERIOD = re.compile(rf"\b(?:with|under|assuming|using) an? {_COUNT}", re.I)
_END_DATE = re.compile(
    rf"(?:until|through|effective to(?: date)?|(?:end|expir|sunset)\w*(?: date)?(?: on| of| is)?) ({DATE})", re.I
)
_OF_A_RIDER = re.compile(r"\brider|deferral|variance", re.I)
_OF_AN_OLD_RIDER = re.compile(r"\b(?:existing|current(?:ly)?|expired|ended|interest|balances? as|adder)\b", re.I)


def years_in(found: re.Match[str]) -> str:
    count = next(group for group in found.groups() if group).lower()
    return _YEARS.get(count, count)


def claims_in(sentence: Sentence) -> Iterator[Entry]:
    """An entry's figure is `stated`. `also` lists the sentence's other subjects, to which it might belong instead."""
    if is_claim(sentence):
        amounts = sentence.amounts()
        yield from _factors(sentence, amounts)
        yield from _adders(sentence, amounts)
        yield from _capital_structure(sentence, amounts)
        yield from _rider_terms(sentence)


def _claim(subject: str, sentence: Sentence, amount: Amount, **words: str) -> Entry:
    figure = amount.figure
    return Entry(subject, figure.source, figures={"stated": figure}, words=words_for(sentence, amount) | words)


def _factors(sentence: Sentence, amounts: list[Amount]) -> Iterator[Entry]:
    text = sentence.text
    mentions = list(_MENTION.finditer(text)) if amounts else []
    named = dict.fromkeys(mention.lastgroup or "" for mention in mentions)
    subjects = [name for name in named if re.search(_SUBJECTS[name].needs, text, re.I)]
    answered: set[str] = set()
    for amount in amounts:
        subject = _subject_of(amount, text, mentions, answered)
        if subject and subject in subjects:
            answered.add(subject)
            yield _claim(subject, sentence, amount, also=" ".join(other for other in subjects if other != subject))
        elif subjects in (["k_factor"], ["tax"]) and _REVENUE_CHANGE.search(text, 0, amount.start):
            # The worksheet's own minus is often lost, so only the size is compared.
            claim = _claim(f"{subjects[0]}_amount", sentence, amount, direction="unknown")
            yield from [] if amount.figure.percent else [claim]


def _subject_of(amount: Amount, text: str, mentions: list[re.Match[str]], answered: set[str]) -> str | None:
    """The subject that a figure stands right before, or else the last one named, if the words between lead to it."""
    fitting = [
        mention.lastgroup or ""
        for mention in mentions
        if mention.start() >= amount.end and _LEADS_BACK.fullmatch(text, amount.end, mention.start())
    ]
    for mention in [mention for mention in mentions if mention.end() <= amount.start][-1:]:
        between = text[mention.end() : amount.start]
        if len(between) < _FARTHEST and _LEADS_TO.search(between) and not _LEADS_AWAY.search(between):
            fitting.insert(0, mention.lastgroup or "")
    return next((name for name in fitting if name not in answered and _could_be(_SUBJECTS[name], amount)), None)


def _could_be(subject: _Subject, amount: Amount) -> bool:
    return amount.figure.percent == subject.percent and abs(amount.figure.value) < Decimal(subject.most)


def _adders(sentence: Sentence, amounts: list[Amount]) -> Iterator[Entry]:
    text = sentence.text
    for amount in amounts if amounts and _ADDER.search(text) else ():
        before = text[: amount.start]
        sides = list(_ADDER_SIDE.finditer(before))
        aside = _NOT_THE_ADDER.search(before) or text.startswith(" per residential", amount.end)
        if sides and not aside and not amount.figure.percent and amount.figure.value < _LARGEST_ADDER:
            yield _claim(f"{sides[-1].lastgroup}_adder", sentence, amount, direction="unknown")


def _capital_structure(sentence: Sentence, amounts: list[Amount]) -> Iterator[Entry]:
    """Two neighbouring percentages, one of debt and one of equity."""
    shares = [(name, amount) for amount in amounts if amount.figure.percent and (name := _share(sentence.text, amount))]
    for (one, first), (other, second) in zip(shares[::2], shares[1::2], strict=False):
        if one != other and len(shares) % 2 == 0:
            yield Entry("capital_structure", first.figure.source, figures={one: first.figure, other: second.figure})


def _share(text: str, amount: Amount) -> str | None:
    found = _SHARE_BEFORE.search(text, 0, amount.start) or _SHARE_AFTER.match(text, amount.end)
    return found[1].lower() if found else None


def _rider_terms(sentence: Sentence) -> Iterator[Entry]:
    text = sentence.text
    if not _OF_A_RIDER.search(text) or _OF_AN_OLD_RIDER.search(text):
        return
    words = {"topic": rider_topic(text) or ""}
    if supposed := SUPPOSED_PERIOD.search(text):
        words["supposing"] = years_in(supposed)
    periods = {years_in(found): found.end() - 1 for found in _PERIOD.finditer(text)}
    if len(periods) == 1 and not supposed:
        [(years, at)] = periods.items()
        yield Entry("rider_period", sentence.source_at(at), words=words | {"stated": years})
    for found in _END_DATE.finditer(text) if "rider" in text.lower() else ():
        if day := find_date(found[1]):
            yield Entry("rider_end", sentence.source_at(found.start(1)), words=words | {"stated": day.isoformat()})
