"""The conditions that a charge's label puts on who pays it. One that is not known is kept as printed."""

import re
from collections.abc import Iterator, Sequence

from ...model.charges import CHARGE_UNITS, connection_part, rider_topic
from ...model.conditions import OPPOSITE
from ...model.tariff import Charge
from ...model.words import Vocabulary, remembered

_CONDITIONS = Vocabulary("conditions")
_ANYWHERE = ("non_rpp", "class_b", "non_wmp", "interval_metered", "ev_charging")
"""The others may be what a rider recovers, so there they count only after its name."""
_PAYERS_BY_TOPIC = {"global_adjustment": "non_rpp", "capacity": "class_b"}  # The tariff's preamble says so.

_CRITERIA = re.compile(r"criteria (\(\w+\))", re.I)  # criteria (ii)
_CLAUSE_END = re.compile(
    r" - |[();]|, (?=excluding|except)|(?<!not) (?=(?:not )?(?:applicable|applies)\b)"
    r"| (?=(?:effective|in effect) until)",
    re.I,
)
_APPLIES = re.compile(
    r"(?:(?:only )?(?:applicable|applies) (?:only )?(?:to|for|in)|(?:only )?for(?=.* customers)"
    r"|(?P<denied>not applicable (?:to|for|in)|does not apply to"
    r"|(?:except|excluding)(?: for)?(?=.*(?:customers|former|area))))"
    r" (?P<who>.+)|(?P<named>.+ (?:customers|only|service area|service territory))",
    re.I,
)
_FORMER = re.compile(r"\bformer .+?(?= customers| service (?:area|territory)| only|$)", re.I)
_AREA = re.compile(r"\b(?:area|territory|zone|town|township|city|village|district)\b", re.I)
_FILLER = re.compile(
    r"\b(?:all|the|only|customers?|consumers?|accounts?|and|or|in|located|that|who|are|with|an?|demand|of|market"
    r"|participants?|plan|service (?:area|territory))\b|[.,:*]",
    re.I,
)
_SIZE = r"(\d[\d,]*)"
_BANDS = (
    (rf"{_SIZE}(?: ?kW)? ?(?:to|-) ?{_SIZE} ?kW\b", "{} to {} kW"),
    (rf"(?:>=|≥|equal to or greater than|greater than or equal to|at least) ?{_SIZE} ?kW\b", "from {} kW"),
    (rf"{_SIZE} ?kW (?:and|or) (?:over|above|greater|more)", "from {} kW"),
    (rf"(?:<=|≤|up to(?: and including)?|less than or equal to) ?{_SIZE} ?kW\b", "up to {} kW"),
    (rf"{_SIZE} ?kW (?:and|or) (?:under|below|less)", "up to {} kW"),
    (rf"(?:<|less than|under|below) ?{_SIZE} ?kW\b", "under {} kW"),
    (rf"(?:>|greater than|more than|over|above) ?{_SIZE} ?kW\b", "over {} kW"),
)
_BAND_PATTERNS = [(re.compile(pattern, re.I), name) for pattern, name in _BANDS]
_NO_CONDITION = re.compile(r"\((?:see|per|if) [^)]*\)|(?:effective|in effect) until.*|[*†]+", re.I)
_WORD = re.compile(r"[\w&'/.]+")


@remembered
def conditions_of(label: str, key: str) -> tuple[str, ...]:
    name, *clauses = (clause.strip(" *:-") for clause in _CLAUSE_END.split(label))
    found = [each for each in _known(name) if key != "rider" or each in _ANYWHERE]
    found += [condition for clause in clauses for condition in _of_clause(clause)]
    implied = _PAYERS_BY_TOPIC.get(rider_topic(label) or "") if key == "rider" else None
    listed = [each for each in _CONDITIONS.keys() if each in found]  # noqa: SIM118
    if implied and implied not in listed and OPPOSITE[implied] not in listed:
        listed.insert(0, implied)
    if criteria := _CRITERIA.search(label):
        listed.append(f"criteria {criteria[1].lower()}")
    return tuple(dict.fromkeys([*listed, *found, *(bands_of(label)[0] if key != "standby" else ())]))


def bands_of(text: str) -> tuple[list[str], str]:
    """With the rest of the text."""
    bands = []
    for pattern, name in _BAND_PATTERNS if "kw" in text.lower() else ():
        if found := pattern.search(text):
            bands.append(name.format(*(size.replace(",", "") for size in found.groups())))
            text = text[: found.start()] + text[found.end() :]
    return bands, text


def _known(text: str) -> list[str]:
    return [found.key for found in _CONDITIONS.sequence(text)]


def _of_clause(clause: str) -> Iterator[str]:
    said = _APPLIES.fullmatch(clause)
    who = (said["who"] or said["named"]) if said else clause
    denied = bool(said and said["denied"])
    known = _CONDITIONS.sequence(who)
    yield from (OPPOSITE.get(each.key, f"not {each.key}") if denied else each.key for each in known)
    rest = who
    for each in reversed(known):
        rest = rest[: each.start] + rest[each.end :]
    rest = " ".join(_FILLER.sub(" ", bands_of(rest)[1]).split())
    if said and (former := _FORMER.search(who)):
        yield f"{'outside' if denied else 'within'} {former[0].replace(',', '')}"
    elif said and _AREA.search(who) and rest:
        yield f"{'outside' if denied else 'within'} {rest}"
    elif said and not known and not _CRITERIA.search(f"{who} (i)") and sum(map(str.isalpha, rest)) > 2:
        yield f"{'not' if denied else 'only'} {rest}"


def tell_apart(charges: Sequence[Charge]) -> None:
    """Two lines for one charge of a class are alternatives. The words that only one has say who pays it."""
    alike: dict[object, list[Charge]] = {}
    for charge in charges:
        if charge.rate_class and charge.key in CHARGE_UNITS and charge.key not in ("low_voltage", "smart_meter"):
            group = charge.rate_class, charge.key, charge.conditions, connection_part(charge.description)
            alike.setdefault(group, []).append(charge)
    for lines in (lines for lines in alike.values() if len(lines) > 1):
        words = [_WORD.findall(_NO_CONDITION.sub("", line.description)) for line in lines]
        shared = set.intersection(*({word.lower() for word in own} for own in words))
        for line, own in zip(lines, words, strict=True):
            if telling := _FILLER.sub(" ", " ".join(word for word in own if word.lower() not in shared)).split():
                line.conditions += (f"only {' '.join(telling)}",)
