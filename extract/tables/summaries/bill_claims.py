"""What a manager's summary claims of customers' bills, in sentences or in a table."""

import re
from collections.abc import Iterator

from ....model.rate_classes import known_class
from ....model.worksheet import Entry
from ...columns import Headings, whole_heading
from ...fields import split_row
from ...rows import Row
from ..class_rows import entry_of
from .claims import SUPPOSED_PERIOD, years_in
from .sentences import Amount, Sentence
from .wording import is_claim, words_for

_CLASS = re.compile(
    r"\b(?:residential|large use|street ?light(?:ing)?|sentinel|un-?metered"
    r"|(?:general service|gs) ?\(?(?:less than|under|greater than|over|[<>]) ?50 ?kw"
    r"|(?:general service|gs) [\d,]+ (?:to|-) [\d,]+ ?kw)",
    re.I,
)
_OF_A_BILL = re.compile(r"\bbills?\b|\b(?:see|pay|experience)\b.*\bmonth", re.I)
_OF_SOMETHING_ELSE = re.compile(
    r"annual(?:ly)? (?:bill|incr|decr)|(?:per|a) year|\b(?:less|more|greater) than [\d$.]+%|\b(?:under|below|above|over) \d+%"
    r"|mitigat|threshold|exclu(?:ding|sive of) (?!tax|[gh]st)|\b(?:range[sd]?|between|due to|attribut\w+|accounts? for|of which|alone|reversal|expir\w+)\b",
    re.I,
)
_PART = re.compile(
    r"\b(?:deliver|distribution (?:portion|component|charge|line|bill|cost)|transmission|rider|adder)", re.I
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
    r"impact|increas|decreas|reduc|chang|ris(?:e|ing)|fall|drop|declin|sav|more|less\b(?! than)", re.I
)

_COLUMNS = Headings(
    {
        "percent": r"(?:%|percent(?:age)?) ?(?:total )?(?:bill )?(?:impact|change|increase|difference)"
        r"|(?:impact|change|increase|difference) ?\(?%\)?|%",
        "current": r"(?:current|existing)(?: total| monthly)*(?: bill)?(?: \(\$\))?",
        "proposed": r"(?:proposed|applied for|new)(?: total| monthly)*(?: bill)?(?: \(\$\))?",
        "change": r"(?:\$ ?|dollar )?(?:impact|change|increase|difference)(?: ?\(\$\)| \$(?! ?[a-z]))?|\$",
        "kwh": r"\bkwh\b",
        "kw": r"\bkw\b",
    }
)
_CLASS_COLUMN = re.compile(r"(?:rate |customer )?class\b", re.I)
_LEVEL = re.compile(r" ?[-(,@]? ?(?:at )?(\d[\d,]*) ?kwh.*", re.I)  # Residential (800 kWh)
_CAPTION_ROWS = 3


def bill_claims(sentences: list[Sentence]) -> list[Entry]:
    """Entries labelled `bill current`, `bill proposed`, `bill either`, `bill change` or `bill percent`."""
    claims: list[Entry] = []
    kwh = ""
    for sentence in sentences:
        # The consumption is often given once, in the sentence before.
        levels = {level.replace(",", "") for level in _KWH.findall(sentence.text)}
        kwh = " ".join(levels) or (kwh if sentence.start else "")
        text = sentence.text
        if _OF_A_BILL.search(text) and is_claim(sentence) and not _OF_SOMETHING_ELSE.search(text):
            claims += _claims(sentence, kwh)
    return claims


def _claims(sentence: Sentence, kwh: str) -> Iterator[Entry]:
    text = sentence.text
    classes = list(_CLASS.finditer(text))
    words = {"kwh": kwh, "part": "yes" if _PART.search(text) else "no"}
    if supposed := SUPPOSED_PERIOD.search(text):
        words["supposing"] = years_in(supposed)
    amounts = sentence.amounts()
    # With several classes, each figure must follow its own: "... respectively" cannot be read safely.
    if not classes or (
        len(classes) > 1 and ("respectively" in text or not amounts or amounts[0].end < classes[0].end())
    ):
        return
    for amount in amounts:
        named = [found for found in classes if found.start() < amount.start][-1:] or classes
        if role := _role(text, amount):
            sign = words_for(sentence, amount) | ({} if role in ("change", "percent") else {"direction": "up"})
            yield Entry(f"bill {role}", amount.figure.source, named[0][0], {"stated": amount.figure}, words | sign)


def _role(text: str, amount: Amount) -> str | None:
    if _A_RATE.match(text, amount.end):
        return None
    if role := _ROLE.search(text, 0, amount.start):
        return None if amount.figure.percent else role.lastgroup
    return None if not _CHANGES.search(text) else "percent" if amount.figure.percent else "change"


def impact_tables(rows: list[Row]) -> list[Entry]:
    """The claims of any table with a row for each class, and columns for its bills and their change."""
    claims: list[Entry] = []
    for at, row in enumerate(rows):
        if row.taken or not _CLASS_COLUMN.match(row.text):
            continue
        heading = whole_heading(rows, at)
        caption = " ".join(each.text for each in [*rows[max(0, at - _CAPTION_ROWS) : at], heading])
        if "bill" in caption.lower():
            claims += _table(heading, rows[at + 1 :], "yes" if _PART.search(caption) else "no")
    return claims


def _table(heading: Row, below: list[Row], part: str) -> Iterator[Entry]:
    columns = _COLUMNS.find(heading)
    if len(set(columns.names)) < len(columns.names) or not {"change", "percent"} & set(columns.names):
        return
    for at, row in enumerate(below):
        if not known_class(row.text):
            if at >= _CAPTION_ROWS - 1:
                return
            continue
        fields = split_row(row)
        entry = entry_of(fields, columns) if len(fields.fitted(len(columns.names))) >= len(columns.names) - 1 else None
        if entry is None:
            continue
        row.taken = True
        in_label, in_column = _LEVEL.search(entry.label), entry.figures.pop("kwh", None)
        kwh = str(in_column.printed) if in_column else in_label[1].replace(",", "") if in_label else ""
        for name, figure in entry.figures.items():
            figure.percent = figure.percent or name == "percent"
            if name != "kw":
                words = {"kwh": kwh, "part": part}
                yield Entry(f"bill {name}", figure.source, _LEVEL.sub("", entry.label), {"stated": figure}, words)
