"""The tables that set transmission rates so as to recover the distributor's wholesale transmission costs."""

import re

from ....model.filing import Filing
from ....model.rate_classes import known_class
from ....model.worksheet import Entry, Worksheet
from ...columns import Columns, Headings
from ...fields import Fields, Slot
from ...rows import Row
from ..class_rows import class_named
from .class_tables import body_rows, placed
from .stacked_headings import heading_rows, is_heading, stacked, words_of

_HEADINGS = Headings(
    {
        "rate": r"(?:current|adjusted|proposed) rtsr",
        "kwh": r"billed kwh",
        "kw": r"billed (?:kw|kva)\b",
        "share": r"billed amount ?%",
        "amount": r"billed amount",
        "cost": r"wholesale (?:billing|cost)",
    }
)
_WORDS = words_of(
    "rate class description unit current adjusted proposed forecast rtsr network connection loss billed kwh kw kva "
    "amount wholesale billing cost"
)
_DESCRIPTION = re.compile(r"(?:retail transmission|rtsr)\b.*", re.I)  # Retail Transmission Rate - Network Service Rate
_TOTAL = re.compile(r"(?:total.*)?", re.I)


def read_wholesale_costs(rows: list[Row], filing: Filing) -> None:
    """Worksheets of kind `wholesale_costs`. The generator has two for network rates and two for connection rates."""
    for at, row in enumerate(rows):
        if "RTSR" in row.text and is_heading(row, _WORDS):
            heading = heading_rows(rows, at, _WORDS)
            text = " ".join(rows[index].text for index in heading).lower()
            charges = [charge for charge in ("network", "connection") if charge in text]
            if "wholesale" in text and "billed" in text and len(charges) == 1:
                # The first table only re-aligns the rates to today's costs, though it may call its result proposed.
                final = "forecast" in text or ("proposed" in text and text.count("adjusted") > text.count("loss"))
                words = {"charge": charges[0], "costs": "forecast" if final else "current"}
                _read_table(rows, heading, Worksheet("wholesale_costs", row.source, words=words), filing)


def _read_table(rows: list[Row], heading: range, sheet: Worksheet, filing: Filing) -> None:
    columns, body = _columns(rows[heading.start : heading.stop]), list(body_rows(rows, heading, _WORDS))
    if columns:
        columns.learn(fields for _, fields in body)
    for at, fields in body:
        if _TOTAL.fullmatch(fields.label) and len(fields.slots) < 6:
            totals = placed(fields, columns, "share", _total_shape) or {}
            sheet.figures = {name: totals[name] for name in ("amount", "cost") if name in totals}
            rows[at].taken = True
            break
        if len(fields.slots) > 4:
            rows[at].taken = True
            _add_entry(sheet, fields, columns, filing)
    if sheet.entries:
        filing.worksheets.append(sheet)
        for at in heading:
            rows[at].taken = True


def _add_entry(sheet: Worksheet, fields: Fields, columns: Columns | None, filing: Filing) -> None:
    source, figures = fields.row.source, placed(fields, columns, "share", _shape)
    if figures is None:
        filing.unread.append(f"a table of transmission rates, {source}: the row's figures do not fit its columns")
        sheet.words["rows"] = "some unread"
        return
    name = _DESCRIPTION.sub("", fields.label).strip()
    rate_class = class_named(name) or (name if known_class(name) else None)
    if not name and sheet.entries:  # A class with several rates is named once.
        rate_class = sheet.entries[-1].rate_class
    sheet.entries.append(Entry(fields.label, source, rate_class, figures, {"unit": fields.unit} if fields.unit else {}))


def _columns(heading: list[Row]) -> Columns | None:
    """None where plain lines of text have shuffled the words of the headings."""
    columns = _HEADINGS.find(heading[0] if len(heading) == 1 else stacked(heading))
    names = [*columns.names[:-1], "result"]
    whole = columns.names[-1:] == ["rate"] and {"rate", "kwh", "kw", "amount", "cost"} <= set(names)
    return Columns(names, columns.spans) if whole and len(set(names)) == len(names) else None


def _shape(before: list[Slot], after: list[Slot]) -> list[str] | None:
    """The generator's order. A row with one volume has the one that it is billed by."""
    volumes = {3: ["volume"], 4: ["kwh", "kw"]}.get(len(before))
    return ["rate", *volumes, "amount", "share", "cost", "result"] if volumes and len(after) == 2 else None


def _total_shape(before: list[Slot], after: list[Slot]) -> list[str] | None:
    return ["amount", "share", "cost"] if len(before) == len(after) == 1 else None
