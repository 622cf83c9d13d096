"""How summaries say that a figure goes up or down, and that it is not what they apply for."""

import re

from ...model.tables.summary import Direction
from .sentences import Amount, Sentence

# What might have been, what once was, or what the Board says in general.
_NOT_A_CLAIM = re.compile(
    r"\b(?:if|unless|alternativ\w+|had|without|instead|otherwise|should have|would have|"
    r"rather than|original(?:ly)?|previous(?:ly)?|last year's?|prior year|incorrect\w*|in error|typograph\w+|not|"
    r"default|scenario|option|distributors (?:seeking|that|who|may)|no (?:more|less|greater) than)\b",
    re.I,
)
_DOWN = r"decreas\w+|reduc\w+|declin\w+|lower\w*|drop\w*|fall\w*|down\w*|sav(?:e|es|ings?)"
_UP = r"increas\w+|rais\w+|ris(?:e|es|ing)|higher|up(?:ward)?"
_DIRECTION = re.compile(rf"\b(?:(?P<down>{_DOWN})|(?P<up>{_UP}))\b", re.I)
# 0.5% decrease | 1.3% ($1.59) increase | $1.54 a month less
_DIRECTION_AFTER = re.compile(
    rf"(?: ?\(?(?:or )?[$\d.,%]+\)?)?(?: (?:per|a) month| monthly)? "
    rf"(?:(?P<down>{_DOWN}|less\b(?! \w))|(?P<up>{_UP}|more))\b",
    re.I,
)
_PART = re.compile(
    r"\b(?:deliver|distribution (?:portion|component|charge|line|bill|cost)|transmission|rider|adder)", re.I
)
# decrease [of $1.54 per month or] 1.6% | increase [its network rates by] 11%
_STILL_GOVERNS = re.compile(r"(?:(?!\b(?:and|but|while|which)\b|[,;] ).){0,30}|[^,;%$]{0,70} by ", re.I)
# 0.15% [of taxable capital] | a 1% [cut in the federal rate]
_ANOTHER_THING = re.compile(
    r" of (?!the (?:total |monthly )*bill)"
    r"|(?: \w+)? in (?:the |its )?(?:\w+ ){0,2}(?:tax|federal|corporate|provincial|uniform)\b",
    re.I,
)
_YEARLY = re.compile(r"annual|(?:per|a) year", re.I)
_YEAR = re.compile(r"\b20[0-3]\d\b")


def is_claim(sentence: Sentence) -> bool:
    return not _NOT_A_CLAIM.search(sentence.text)


def is_of_a_part(text: str) -> bool:
    """The text may speak of a part of the bill, not its total."""
    return bool(_PART.search(text))


def is_of_a_year(text: str) -> bool:
    return bool(_YEARLY.search(text))


def is_about_another_thing(sentence: Sentence, amount: Amount) -> bool:
    return bool(_ANOTHER_THING.match(sentence.text, amount.end))


def years_in(sentence: Sentence) -> tuple[int, ...]:
    return tuple(map(int, _YEAR.findall(sentence.text)))


def direction_of(sentence: Sentence, amount: Amount) -> Direction | None:
    """Where words or brackets carry an amount's sign."""
    text = sentence.text
    if amount.figure.value < 0:
        return None
    if after := _DIRECTION_AFTER.match(text, amount.end):
        return "down" if after["down"] else "up"
    for said in list(_DIRECTION.finditer(text, 0, amount.start))[-1:]:
        if _STILL_GOVERNS.fullmatch(text, said.end(), amount.start) and not (amount.bracketed and said["up"]):
            return "down" if said["down"] else "up"
    return "unknown" if amount.bracketed or _DIRECTION.search(text) else None
