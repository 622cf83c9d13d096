"""How summaries say that a figure goes up or down, and that it is not what they apply for."""

import re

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
    rf"(?: ?\(?(?:or )?[$\d.,%]+\)?)?(?: (?:per|a) month| monthly)? (?:(?P<down>{_DOWN}|less\b(?! \w))|(?P<up>{_UP}|more))\b",
    re.I,
)
_YEAR = re.compile(r"\b20[0-3]\d\b")


def is_claim(sentence: Sentence) -> bool:
    return not _NOT_A_CLAIM.search(sentence.text)


def words_for(sentence: Sentence, amount: Amount) -> dict[str, str]:
    """`direction` is down, up or unknown where words or brackets carry the sign. `years` are those mentioned."""
    before = list(_DIRECTION.finditer(sentence.text, 0, amount.start))[-1:]
    said = _DIRECTION_AFTER.match(sentence.text, amount.end) or next(iter(before), None)
    words = {"years": " ".join(_YEAR.findall(sentence.text))}
    if amount.figure.value >= 0 and (said or amount.bracketed):
        words["direction"] = said.lastgroup or "" if said else "unknown"
    return words
