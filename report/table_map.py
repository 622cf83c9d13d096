"""A map of each file of a filing: what became of every table, in the order of the document."""

from collections import Counter
from typing import NamedTuple

from ..warehouse.query import Record
from ..warehouse.report_data import Details
from .wording import capitalised, counted


class Mark(NamedTuple):
    """How a state is shown. The sign and the words each tell it without the colour."""

    style: str
    sign: str
    words: str


MARKS = {
    "checked": Mark("checked", "✓", "Checked"),
    "read": Mark("read", "○", "Read"),
    "in doubt": Mark("unsure", "?", "In doubt"),
    "not read": Mark("lost", "×", "Not read"),
    "no rates": Mark("passed", "–", "Not read, no rates"),
}


class Mapped(NamedTuple):
    number: int
    mark: Mark
    caption: str
    place: str
    version: int
    remark: str
    """Why it was not read or is in doubt."""
    differences: str


class TableMap(NamedTuple):
    document: Record
    tables: list[Mapped]
    outside: list[Record]
    """The unread parts that are in no table, such as scanned pages."""

    @property
    def counts(self) -> list[tuple[Mark, int]]:
        counts = Counter(table.mark for table in self.tables)
        return [(mark, counts[mark]) for mark in MARKS.values() if counts[mark]]

    @property
    def needs_a_look(self) -> bool:
        return any(table.mark in (MARKS["in doubt"], MARKS["not read"]) for table in self.tables)


def table_maps(documents: list[Record], details: dict[str, Details]) -> list[TableMap]:
    maps = []
    for document in documents:
        own = details[document["document_id"]]
        outside = [part for part in own.unread if part["table_number"] is None]
        if own.tables or outside:
            maps.append(TableMap(document, [_mapped(table) for table in own.tables], outside))
    return maps


def _mapped(table: Record) -> Mapped:
    # A table of staff numbers is no loss, and a few dozen of those must not bury the one that is.
    is_passed = not (table["read"] or table["has_rates"])
    state = "no rates" if is_passed and not table["checked"] else table["state"]
    caption = _caption(table)
    remarks = (
        not is_passed and table["cause"] and ("partly read: " if table["read"] else "") + table["cause"],
        not table["read"] and table["checked"] and "its own arithmetic was checked",
        table["doubtful"] and f"{counted(table['doubtful'], 'figure')} in doubt",
    )
    remark = ". ".join(capitalised(each) for each in remarks if each)
    return Mapped(
        table["table_number"], MARKS[state], caption, table["source"], table["version"], remark, _differences(table)
    )


def _caption(table: Record) -> str:
    """Many are only a class's name, which does not tell its bill from its summary of changes."""
    caption, kind = table["caption"], (table["kind"] or "").replace("_", " ")
    named = [caption] if kind in caption.lower() else [kind, caption]
    return capitalised(": ".join(filter(None, named))) or "No caption"


def _differences(table: Record) -> str:
    """Checked does not mean right. A figure may differ here while its finding stands at another table."""
    if table["findings"]:
        return counted(table["findings"], "finding")
    return f"{table['differing']:,} {'differs' if table['differing'] == 1 else 'differ'}" if table["differing"] else ""
