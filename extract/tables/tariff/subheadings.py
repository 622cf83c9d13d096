"""Words between two lines of a class: the end of the label above, or a heading over the lines below."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import Literal, NamedTuple

from ....model.charges import charge_key
from ....model.tariff import Charge

_SAYS_WHO = re.compile(
    r"\b(?:customers?|applicable|appl(?:y|ies)|only|former|area|metered|seasonal|year.round|kW|charging)\b", re.I
)
_ANNOUNCES = re.compile(r"(?::|\b(?:charges|rates|riders)(?: \([^)]*\))?)$|^(?:for|the following) ", re.I)
_LEAD_IN = re.compile(r"^the following .*?(?= (?:only )?appl| are )(?: are)? ", re.I)
_EVERYONE = re.compile(r"(?:for |applicable (?:to|for) )?all (?:\w+ )?customers:?", re.I)


class Between(NamedTuple):
    words: str
    below: int
    """The place of the next charge."""
    otherwise: Literal["ends label", "begins label"] | None = None
    """What they are, if they are no heading."""


def announces(words: str) -> bool:
    """As "Retail Transmission Service Rates" and "For seasonal customers:" do."""
    return bool(_ANNOUNCES.search(words) or _EVERYONE.fullmatch(words))


def settle(charges: Sequence[Charge], between: Sequence[Between]) -> set[Charge]:
    """A heading joins the labels that it governs, and gives those charges. Labels that come again show it to be one."""
    labels = [(charge.description, charge.unit) for charge in charges]
    # Alternatives that differ only in the last lines of their labels look alike until then.
    tailed = {each.below - 1 for each in between if each.otherwise == "ends label"}
    whole = {label for at, label in enumerate(labels) if at not in tailed}
    repeated = {label for label, count in Counter(labels).items() if count > 1} & whole
    kinds = {charge_key(label) for label, _ in repeated} - {"rider", None}
    headed: set[Charge] = set()
    for each, end in zip(between, [*(each.below for each in between[1:]), len(charges)], strict=False):
        under = range(each.below, end)
        kind = charge_key(labels[each.below][0]) if under else None
        tells_apart = bool(under) and labels[each.below] in repeated and (kind in kinds or not each.otherwise)
        if not tells_apart and each.otherwise == "ends label":
            charges[each.below - 1].description += f" {each.words}"
        elif tells_apart or (under and _SAYS_WHO.search(each.words) and not _EVERYONE.fullmatch(each.words)):
            for at in under:
                key = charge_key(labels[at][0])
                if key != kind and not (tells_apart and (key in kinds or labels[at] in repeated)):
                    break
                charges[at].description += f" - {_LEAD_IN.sub('', each.words).rstrip(':')}"
                headed.add(charges[at])
        elif under and each.otherwise == "begins label":
            charges[each.below].description = f"{each.words} {charges[each.below].description}"
    services = [
        charge for charge, (label, _) in zip(charges, labels, strict=True) if charge_key(label) == "service_charge"
    ]
    return headed if headed.issuperset(services[:1]) else set()
