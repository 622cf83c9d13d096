"""What a sentence claims of the model's factors, the smart meter adder, the capital structure and riders."""

import re
from collections import Counter
from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

from ...model.tables.summary import Claim, Direction, FigureClaim, StructureClaim
from .rider_claims import rider_claims
from .sentences import Amount, Sentence
from .wording import direction_of, is_about_another_thing, is_claim, years_in


class _Subject(NamedTuple):
    spelling: str
    most: str
    """No figure for it is larger, so a larger one in the same sentence is about something else."""
    percent: bool = True
    needs: str = ""
    """Words that the sentence must also have."""


_INFLATION = r"inflation(?:ary)?|(?:price (?:cap )?)?escalator|gdp-? ?ipi"
_LESS_PRODUCTIVITY = r"(?:-|less|minus) ?(?:x\b|productivity(?!(?: factor)? of))"
# A sentence on transmission may be about the provincial rates, unless it names the retail ones or asks for something.
_RETAIL = (
    r"\brtsrs?\b|retail transmission"
    r"|^(?!.*(?:\butrs?\b|uniform|provincial|wholesale|hydro one))(?=.*(?:propos|appl|request|model)).*transmission"
)
# Where two spellings start at one place, the earlier wins.
_SUBJECTS = {
    "k_factor": _Subject(r"k-? ?factor", "10"),
    "capital_tax": _Subject(r"(?:capital tax|oct)\b(?:[^.%\d]{0,25}?(?:adjustment|factor)|(?=:? [-(\d]))", "10"),
    "tax": _Subject(r"(?:pils?|tax(?:es)?)\b[^.%\d]{0,25}?(?:adjustment|factor)", "10"),
    "price_cap": _Subject(rf"price cap(?! escalator)|pci\b|(?:{_INFLATION})\)? ?{_LESS_PRODUCTIVITY}", "10"),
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
    r"(?:^|\b(?:is|are|of|was|by|at|be|equals|an?|up|down|rates|factor|adjustment|index|\(?x\))|[:=(,)-]) ?$", re.I
)
_LEADS_AWAY = re.compile(
    r"\b(?:from|than|exceeds?|between|up to|above|below|bills?|rate (?:of|is)|preset|limit)\b", re.I
)
# 0.5% decrease on the distribution rates (K-factor) | a 1.3% price cap
_LEADS_BACK = re.compile(r" ?(?:(?:for|in|to|on) (?:the |its )?(?:rtsr )?)?|[a-z ]{0,45}\(", re.I)
_FARTHEST = 110
_PRESET_THRESHOLD = Decimal("0.001")

_REVENUE_CHANGE = re.compile(r"revenue requirement.{0,30} by $", re.I)
_ADDER = re.compile(r"smart meter\w*(?: \w+){0,2} (?:adder|rider)|adder for smart meter", re.I)
_ADDER_SIDE = re.compile(
    r"\b(?:(?P<current>existing|current\w*|embedded|present\w*|replac\w+|compared|from(?= $))"
    r"|(?P<proposed>request\w*|propos\w+|seeks|is seeking|appl(?:y|ies|ying) for|new|to(?= $| the standard)))\b",
    re.I,
)
_NOT_THE_ADDER = re.compile(r"\b(?:by|(?:in|de)crease of|additional) $|\b(?:bills?|impacts?)\b", re.I)
_LARGEST_ADDER = 10

_SHARE_AFTER = re.compile(r" (?:deemed |common )?(debt|equity)\b(?! rate)", re.I)  # 60% debt
_SHARE_BEFORE = re.compile(r"(?<!on )(?<!of )\b(debt|equity)(?: ratio| share)?(?: of| at|:) $", re.I)  # debt of 60%


def claims_in(sentence: Sentence) -> Iterator[Claim]:
    if is_claim(sentence):
        amounts = sentence.amounts()
        yield from _factors(sentence, amounts)
        yield from _adders(sentence, amounts)
        yield from _capital_structure(sentence, amounts)
        yield from rider_claims(sentence)


def _claim(subject: str, sentence: Sentence, amount: Amount, direction: Direction | None = None) -> FigureClaim:
    figure, direction = amount.figure, direction or direction_of(sentence, amount)
    return FigureClaim(
        label=subject, source=figure.source, stated=figure, direction=direction, years=years_in(sentence)
    )


def _factors(sentence: Sentence, amounts: list[Amount]) -> Iterator[Claim]:
    text = sentence.text
    mentions = list(_MENTION.finditer(text)) if amounts else []
    named = dict.fromkeys(mention.lastgroup or "" for mention in mentions)
    subjects = [name for name in named if re.search(_SUBJECTS[name].needs, text, re.I)]
    answered: set[str] = set()
    for amount in amounts:
        if is_about_another_thing(sentence, amount) or amount.figure.value == _PRESET_THRESHOLD:
            continue
        subject = _subject_of(amount, text, mentions, answered)
        if subject and subject in subjects:
            answered.add(subject)
            claim = _claim(subject, sentence, amount)
            claim.also = tuple(other for other in subjects if other != subject)
            yield claim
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


def _adders(sentence: Sentence, amounts: list[Amount]) -> Iterator[Claim]:
    text = sentence.text
    claims = []
    for amount in amounts if amounts and _ADDER.search(text) else ():
        before = text[: amount.start]
        cues = list(_ADDER_SIDE.finditer(before))
        aside = _NOT_THE_ADDER.search(before) or text.startswith(" per residential", amount.end)
        if cues and not aside and not amount.figure.percent and amount.figure.value < _LARGEST_ADDER:
            claims.append(_claim(f"{cues[-1].lastgroup}_adder", sentence, amount, direction="unknown"))
    # Of two amounts for one side, such as the Board's standard and the distributor's own, either may be meant.
    sides = Counter(label for label, _ in {(claim.label, claim.stated.value) for claim in claims})
    return (claim for claim in claims if sides[claim.label] == 1)


def _capital_structure(sentence: Sentence, amounts: list[Amount]) -> Iterator[Claim]:
    """Two neighbouring percentages, one of debt and one of equity."""
    shares = [(name, amount) for amount in amounts if amount.figure.percent and (name := _share(sentence.text, amount))]
    for (one, first), (other, second) in zip(shares[::2], shares[1::2], strict=False):
        if one != other and len(shares) % 2 == 0:
            debt, equity = (first, second) if one == "debt" else (second, first)
            yield StructureClaim(
                label="capital_structure",
                source=first.figure.source,
                debt=debt.figure,
                equity=equity.figure,
                equity_first=one == "equity",
            )


def _share(text: str, amount: Amount) -> str | None:
    found = _SHARE_BEFORE.search(text, 0, amount.start) or _SHARE_AFTER.match(text, amount.end)
    return found[1].lower() if found else None
