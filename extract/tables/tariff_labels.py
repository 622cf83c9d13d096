"""How the labels of a tariff begin and go on, for parting those that have run together and joining those that wrap."""

import re

# Each beginning in full, and what is left of it when a converter clips the first letters.
_BEGINNINGS: dict[str, str] = {
    "Service Charge": "rvice Charge",
    "Distribution Volumetric": "stribution Volumetric",
    "Retail Transmission": "tail Transmission",
    "Wholesale Market Service": "[nh]olesale Market Service",
    "Rural Rate Protection": "I?ral Rate Protection",
    "Standard Supply": "andard Supply",
}
_OTHER_BEGINNINGS = (
    r"Rural or Remote|Monthly Service Charge|Rate Rider for|Smart Meter(?:ing| Funding)"
    r"|Low Voltage|Capacity Based Recovery \(CBR\) -"
    r"|Fore?gone Distribution|Late Payment|Stand-?by Charge|Transformer Allowance|Primary Metering Allowance"
    r"|(?:Total|Distribution|Supply Facilit\w+) Loss Factor"
    r"|Arrears|Statement of Account|Pulling post|Duplicate invoice|Request for other|Easement letter|Income tax letter"
    r"|Notification charge|Account history|Credit reference/|Returned cheque|Charge to certify|Legal letter|Account set"
    r"|Special meter read|Meter dispute|Collection of account|Disconnect/Reconnect|Reconnection|Install ?/ ?Remove"
    r"|Service call|Temporary service|Specific Charge for|Layout fee"
    r"|One-time charge|Monthly Fixed Charge|Monthly Variable Charge|Distributor-consolidated|Retailer-consolidated"
    r"|Request fee|Processing fee|Up to twice|More than twice|Notice of switch"
)
BEGINNING = re.compile(
    rf"(?<![\w/(-])(?:{'|'.join([*_BEGINNINGS, *_BEGINNINGS.values(), _OTHER_BEGINNINGS])})(?<!charge(?=s))", re.I
)
_CLIPPED = [(re.compile(clipped), full) for full, clipped in _BEGINNINGS.items()]

SECTIONS = re.compile(
    r"(?:current (?:and applied for )?)?(?:"
    r"(?P<monthly>monthly rates and charges(?: ?- ?(?:\w+ component|approved on an interim basis))?)"
    r"|(?P<allowance>allowances)"
    r"|(?P<specific_service>specific service charges|customer administration|non-payment of account)"
    r"|(?P<retail_service>retail service charges(?: \(if applicable\))?|service transaction requests \(str\))"
    r"|(?P<loss_factor>loss factors)|(?P<other>other))(?: metric current| metric| current)?(?: |$)",
    re.I,
)
_TRAILING_HEADING = re.compile(
    r" (?:LOSS FACTORS.*|Retail Service Charges \(if applicable\)"
    r"|Service Transaction Requests \(STR\)|Request for customer info.*?)$"
)
_STRAY_LETTERS = re.compile(
    r"^(?:[A-Z][a-z]{0,2} )+(?=[a-zI])"
)  # what was clipped, gathered in front: "Dis Re Wi rvice"
_CONTINUES = re.compile(
    r"[a-z\d(]|(?:Applicable|Approved on|Not applicable|Effective until|In effect|Customers|Only)\b|APPLICABLE"
)
_UNFINISHED = re.compile(
    r"(?:[-,]|\b(?:until|the|of|for|to|and|or|next|cost|only for|class [ab]|(?:until|,) [A-Z][a-z]+(?: \d\d?,?)?))$",
    re.I,
)
_MIXED_CASE = re.compile(r"\b\w*[a-z][A-Z]\w*")
_USUAL_MIXED_CASE = re.compile(r"k[WV]\w*|micro[A-Z]\w*|(?:[A-Z][a-z]+){2,}")


def begins(text: str) -> bool:
    return BEGINNING.match(text) is not None


def continues(text: str) -> bool:
    return _CONTINUES.match(text) is not None and not begins(text)


def unfinished(label: str) -> bool:
    return label.count("(") > label.count(")") or _UNFINISHED.search(label) is not None


def overprinted(label: str) -> bool:
    """Two lines printed over each other interleave their letters: "eA pRpidliecar"."""
    return sum(not _USUAL_MIXED_CASE.fullmatch(word) for word in _MIXED_CASE.findall(label)) >= 2


def mended(label: str) -> str:
    """A label with its clipped first letters put back, and without a heading that has run into its end."""
    label = _TRAILING_HEADING.sub("", label)
    label = _STRAY_LETTERS.sub("", label) if begins(_STRAY_LETTERS.sub("", label)) else label
    return next((full + label[found.end() :] for clipped, full in _CLIPPED if (found := clipped.match(label))), label)


def parted(text: str) -> list[str]:
    """The labels in a text that holds several. Whatever comes before the first is dropped."""
    starts = [
        found.start()
        for found in BEGINNING.finditer(text)
        if not text[: found.start()].rstrip().endswith(("-", " for", " the"))
    ]
    labels = [text[start:end].strip() for start, end in zip(starts, [*starts[1:], len(text)], strict=False)]
    return [mended(label) for label in labels]
