"""The deferral workform's tables that have a row for each account."""

import re

from ....model.filing import Filing
from ....model.worksheet import Entry, Worksheet
from ...fields import Fields, split_row
from ...rows import Row
from .layout import ACCOUNT_ROW, Line, Table, has_amount, is_unlabelled, name_of, table_at
from .right_half import join_right_half

_TITLE = re.compile(
    r"(?:[A-Z]\d\.\d |sheet \d+\W+)?(?:(?P<regulatory_assets>\d{4} regulatory asset recovery)"
    r"|(?P<clearance>request for clearance(?: of deferral and variance accounts)?)"
    r"|(?:regulatory assets?|deferral (?:and|&) variance accounts?)?\W*continuity schedule\W*"
    r"(?:(?P<claim>final)|(?P<continuity>\d{4})))$",
    re.I,
)
_NEXT_SHEET = re.compile(r"rate class|threshold test|cost allocation", re.I)
_ACCOUNT = re.compile(r"\b(?:1[4-9]|2[34])\d\d$")  # 1580
_GLOBAL_ADJUSTMENT = re.compile(r"(?<!excluding )(?<!excl\. )global adj", re.I)
_OPENS = re.compile(r"jan\w*\W*1\W+(?:20)?(\d\d)", re.I)  # as of Jan-1- 08
_CLOSES = re.compile(r"dec\w*\W*31\W+(?:20)?(\d\d)", re.I)  # as of Dec- 31-08
_MOST_HEADING_ROWS = 18

_LABELS = {"account": r"account.*(?:number|no\b|#)|^usoa", "description": r"description"}
_COLUMNS = {
    "regulatory_assets": {
        "interest transferred": r"transfer.*interest",
        "principal transferred": r"transfer",
        "opening principal": r"principal.*as of",
        "principal": r"principal",
        "total claim": r"total claim",
        "opening interest": r"interest to",
        "later interest": r"interest",
        "principal movement": r".",
    },
    "continuity": {
        "opening principal": r"opening principal",
        "closing principal": r"closing principal",
        "opening interest": r"opening interest",
        "closing interest": r"closing interest",
    },
    "claim": {
        "total claim": r"total claim",
        "projected interest": r"projected",
        "opening principal": r"opening principal|closing principal",
        "opening interest": r"opening interest|closing interest",
        "interest movement": r"interest",
        "principal": r"^principal|\bA \+ B",
        "principal movement": r".",
    },
    "clearance": {"total claim": r"total", "principal": r"principal", "interest": r"interest"},
}
_REPEATED = ("principal movement", "interest movement", "projected interest")
_NEEDED = {
    "regulatory_assets": ("principal", "total claim"),
    "continuity": ("closing principal", "closing interest"),
    "claim": ("opening principal", "total claim"),
    "clearance": ("principal", "interest", "total claim"),
}
_WHAT = {
    "regulatory_assets": "the earlier regulatory asset claim",
    "continuity": "the {} continuity schedule",
    "claim": "the final continuity schedule",
    "clearance": "the request for clearance",
}


def read_account_tables(rows: list[Row], filing: Filing) -> None:
    """Worksheets of kind `regulatory_assets`, `continuity`, `claim` and `clearance`."""
    for at, row in enumerate(rows):
        if len(row.text) < 90 and not row.taken and (title := _TITLE.match(row.text)):
            kind = title.lastgroup or ""
            sheet, what = Worksheet(kind, row.source), _WHAT[kind].format(title["continuity"])
            if (table := _table(rows, at)) is None:
                if sum(bool(ACCOUNT_ROW.search(below.text)) for below in rows[at : at + _MOST_HEADING_ROWS]) > 2:
                    filing.unread.append(f"{what} at {row.source}: its column headings cannot be read")
                continue
            join_right_half(table, rows, lambda row: bool(_TITLE.match(row.text) or _NEXT_SHEET.match(row.text)))
            _name_columns(table, kind)
            if kind == "continuity":
                sheet.words |= _years(table, title["continuity"])
            sheet.entries = _entries(table, filing)
            table.add_to(filing, sheet, what)
            if lacking := [name for name in _NEEDED[kind] if name not in table.names]:
                filing.unread.append(f"{what} at {row.source}: it is cut off, and lacks the {' and '.join(lacking)}")


def _table(rows: list[Row], title: int) -> Table | None:
    head: list[Row] = []
    untaken = (at for at in range(title + 1, min(title + 60, len(rows))) if not rows[at].taken)
    for at, _ in zip(untaken, range(_MOST_HEADING_ROWS), strict=False):
        row, fields = rows[at], split_row(rows[at])
        if _TITLE.match(row.text) or _NEXT_SHEET.match(row.text):
            break
        if head and len(row.cells) > 1 and _begins_body(fields):
            if "principal" not in (heading := " ".join(row.text for row in head).lower()) and "claim" not in heading:
                break
            return table_at(rows, head, at, _is_total if fields.label else lambda line: False)
        if not has_amount(row) and (len(row.cells) > 1 or _is_indented(row, rows[title])):
            head.append(row)
    return None


def _is_indented(row: Row, title: Row) -> bool:
    return row.cells[0].left > title.cells[0].left and len(row.text) < 40


def _begins_body(fields: Fields) -> bool:
    if is_unlabelled(fields):
        return has_amount(fields.row) and not fields.damaged
    numbered = bool(fields.figures and _ACCOUNT.match(fields.figures[0].text))
    return bool(fields.label) and (numbered or (bool(fields.figures) and has_amount(fields.row)))


def _is_total(line: Line) -> bool:
    """A row without a label is no total if it has an account number, or is a mere smudge."""
    numbered = any(_ACCOUNT.match(figure.text) for figure in line.fields.figures[:1]) and not line.fields.label
    return line.role == "total" and not numbered and (bool(line.fields.label) or any(line.figures.values()))


def _name_columns(table: Table, kind: str) -> None:
    """Between a balance's opening and its closing, every column is a movement, whatever it is called."""
    balance, counts = "principal", dict.fromkeys(_REPEATED, 0)
    for column in table.columns:
        name = name_of(column.heading, _LABELS | _COLUMNS[kind])
        if kind == "continuity" and name not in _LABELS:
            balance = "interest" if name.endswith("interest") else balance
            name = name or (f"{balance} movement" if balance else "")
            balance = {"closing principal": "interest", "closing interest": ""}.get(name, balance)
        if name in counts:
            counts[name] += 1
            name = f"{name} {counts[name]}" + (" (disposition)" if "disposition" in column.heading.lower() else "")
        column.name = "" if name == "description" else name


def _years(table: Table, year: str) -> dict[str, str]:
    """The year that it opens and the year that it closes. A schedule that ends in May closes none."""
    years = {}
    for word, name, pattern in (("opens", "opening", _OPENS), ("closes", "closing", _CLOSES)):
        headings = " ".join(column.heading for column in table.columns if column.name.startswith(name))
        if dated := pattern.search(headings):
            years[word] = f"20{dated[1]}"
        elif headings and "as of" not in headings.lower():
            years[word] = year
    return years


def _entries(table: Table, filing: Filing) -> list[Entry]:
    if all(is_unlabelled(line.fields) for line in table.lines):
        entries = _in_the_usual_order(table, filing)
    else:
        entries = [
            table.entry(line, "line" if line.role == "total" and not _is_total(line) else None) for line in table.lines
        ]
    for entry in entries:
        number = entry.figures.pop("account", None)
        numbered = _ACCOUNT.search(number.text if number else entry.label)
        if _GLOBAL_ADJUSTMENT.search(entry.label):
            entry.words["account"] = "global adjustment"
        elif numbered:
            entry.words["account"] = numbered[0]
        elif entry.words.get("account") == "blank":
            del entry.words["account"]
    for column in table.columns:
        column.name = "" if column.name == "account" else column.name
    return entries


def _in_the_usual_order(table: Table, filing: Filing) -> list[Entry]:
    """With its left half cut off, a schedule's rows are those of the schedule before it, if it has as many."""
    entries = [table.entry(line, "line") for line in table.lines]
    earlier = [*filing.sheets("continuity")][-1:]
    if earlier and len(earlier[0].entries) == len(entries):
        for entry, same in zip(entries, earlier[0].entries, strict=True):
            entry.label = same.label
            entry.words |= {word: same.words[word] for word in ("role", "account") if word in same.words}
    return entries
