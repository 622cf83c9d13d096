"""The Group 1 deferral and variance accounts."""

import re

from .words import Vocabulary

GLOBAL_ADJUSTMENT, CAPACITY, CLASS_A_CAPACITY = "1589", "1580 CBR Class B", "1580 CBR Class A"
CLASS_B_ACCOUNTS = {"global_adjustment": GLOBAL_ADJUSTMENT, "capacity": CAPACITY}
"""By the rider that clears each."""
NON_WMP = ("1580", "1588")
"""Wholesale market participants settle these with the IESO themselves."""
OUTSIDE_GROUP_1 = ("1509", "1568")

NUMBER = re.compile(r"(?<![\d,.$])15\d\d(?![\d,]|\.\d)")
_VINTAGE = re.compile(r"(?<!\d)20[0-3]\d(?!\d)")
_NAMES = Vocabulary("accounts")


def account_of(label: str, number: str | None = None) -> str | None:
    """As "1584", "1580 CBR Class B" or "1595 (2021)". `number` is the one that is printed beside the label."""
    named, found = _NAMES.key(label), NUMBER.search(label)
    number = number or (found and found[0]) or (named and named[:4])
    if number == "1580" and named and named.startswith(number):
        return named
    vintage = _VINTAGE.search(label) if number == "1595" else None
    return f"{number} ({vintage[0]})" if vintage else number


def is_same_account(one: str | None, other: str | None) -> bool:
    """1595 with no year may be any vintage."""
    return one == other or ("1595" in (one, other) and (one or "")[:4] == (other or "")[:4])
