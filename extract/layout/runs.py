"""Find a document's lines of figures, and where one run of them is parted from the next."""

import re

from ...model.charges import charge_key
from ...model.rate_classes import known_class
from ...model.words import plain
from ..rows import Row
from .lines import Line, split_row

_FIGURE_OR_NIL = re.compile(r"\d|(?:^| )-(?: -)*$")
_ENDS_LIKE_A_ROW = re.compile(r"[\d)%!#-]$|\b(?:kwh?|kva|yes|no|na|year)$", re.I)
_QUANTITY = re.compile(r"[\d,.]+ ?k(?:wh?|va)", re.I)  # 800 kWh, which says whose bill it is
_WORD = re.compile(r"[A-Za-z]{2}|[$%]")
_LONGEST_LABEL = 160
_LEAST_PROSE_WORDS = 12
_FOLDED = re.compile(r"(.*[A-Za-z]{3}.*?) (\(?-?[\d,]*\.\d+%?\)?|\$/kWh?|Yes|No)")  # Current Amount 0.004400
_UNFINISHED = re.compile(r"(?:\b(?:and|or|of|on|for|the|account|variance)|-|\([^)]*)$", re.I)  # ... (includes Sub-
_VINTAGE = re.compile(r"(?:\w+ ){0,2}\(20[0-3]\d\)")  # Balances (2021)
_BRACKETED_YEAR = re.compile(r"\(20[0-3]\d\)")
_LAST_WORDS = ("rider ", "rate rider ", "charge ", "price ", "classification ", "service classification ", "kw ")


def lines_of(rows: list[Row]) -> list[Line]:
    lines: list[Line] = []
    above: list[Row] = []
    for row in rows:
        line = None if row.furniture else _line(row)
        if line is None:
            above.append(row)
            continue
        line.above, above = above, []
        line.opens = not lines or _parts(lines[-1], line)
        lines.append(line)
    _continue_over_pages(lines)
    _join_wrapped_labels(lines)
    return lines


def unfolded(rows: list[Row]) -> list[Row]:
    """A converter may fold a row of headings into the row below it, cell by cell."""
    apart = []
    for row in rows:
        pairs = [_FOLDED.fullmatch(cell.text) for cell in row.cells[1:]] if row.grid and len(row.cells) > 2 else []
        if sum(map(bool, pairs)) >= max(2, len(pairs) - 1) and not row.text.endswith(("Yes", "No")):
            folded = list(zip(row.cells[1:], pairs, strict=True))
            headings = [cell._replace(text=pair[1]) if pair else cell for cell, pair in folded]
            apart.append(Row(headings, row.source, row.grid, row.ocr))
            row.rewrite([row.cells[0], *(cell._replace(text=pair[2]) for cell, pair in folded if pair)])
        apart.append(row)
    return apart


def is_prose(row: Row) -> bool:
    return len(row.text) > 60 and len(row.cells) == 1 and sum(map(str.islower, row.text.split())) >= _LEAST_PROSE_WORDS


def is_heading(row: Row) -> bool:
    """Words or numbers that stand over columns, and not only a label with its unit."""
    if row.furniture or len(row.cells) < 2:
        return False
    line = split_row(row)
    count = len(line.words) + len(line.slots)
    if (
        len(line.slots) == 1 < len(line.words)
        and not line.years
        and not any(_WORD.search(c.text) for c in line.words[1:])
    ):
        return False  # A row of figures, smudged into stray letters.
    return count > 2 or (count == 2 and charge_key(row.cells[0].text) is None)


def _line(row: Row) -> Line | None:
    lone = len(row.cells) == 1
    if lone and "=" not in row.text and not _ENDS_LIKE_A_ROW.search(row.text, len(row.text) - len("year")):
        return None
    if not (_FIGURE_OR_NIL.search(row.text) or (len(row.cells) > 3 and sum(c.text == "-" for c in row.cells) > 1)):
        return None
    line = split_row(row)
    return line if line.slots and len(line.label) <= 4 * _LONGEST_LABEL and _has_amounts(line) else None


def _has_amounts(line: Line) -> bool:
    """Years, account numbers and footnote marks stand in headings and titles too."""
    row, slots = line.row, line.slots
    if not any(slot.figure or slot.error for slot in slots):
        return bool(line.label) and len(row.cells) > 1 and len(line.words) < 2
    if all(slot.figure and _BRACKETED_YEAR.fullmatch(slot.figure.text) for slot in slots) and len(line.words) != 1:
        return False
    if not line.label and (all(slot.dash for slot in slots) or _QUANTITY.fullmatch(row.text)):
        return False
    if not all(slot.is_bare or slot.figure is None or (slot.is_code and slot.crowded) for slot in slots):
        return len(row.cells) > 1 or not all(slot.dash for slot in slots) or len(slots) > 1
    if len(row.cells) == 1 and line.label:
        return len(slots) > 2 and not all(slot.is_code for slot in slots)
    if not line.label and not line.unit:
        return not slots[0].is_code and len(line.words) < len(slots) and (row.grid or not row.source.converted)
    if all(slot.is_code or slot.figure is None for slot in slots):
        return len(slots) == 1 and len(line.words) == 1
    among = [cell for cell in line.words if cell.left > slots[0].left and not cell.text.startswith(("(", "="))]
    return (not among and len(line.words) <= len(slots) + 1) or bool(known_class(line.label))


def _parts(before: Line, line: Line) -> bool:
    return before.source.sheet != line.source.sheet or any(is_prose(row) or is_heading(row) for row in line.above)


def _continue_over_pages(lines: list[Line]) -> None:
    """A table goes on under its repeated headings, unless its rows begin again."""
    headings: list[str] = []
    labels: set[str] = set()
    for before, line in zip([None, *lines], lines, strict=False):
        between = [row.text for row in line.above if not row.furniture] if line.opens else []
        same_sheet = before is not None and before.source.sheet == line.source.sheet
        turns_page = before is not None and (len(between) < len(line.above) or before.source.page != line.source.page)
        if between and turns_page and same_sheet and between == headings[-len(between) :] and line.label not in labels:
            line.opens = False
            for row in line.above:
                row.furniture = True
        elif line.opens:
            headings, labels = between, set()
        labels.add(line.label)


def _join_wrapped_labels(lines: list[Line]) -> None:
    for line, after in zip(lines, [*lines[1:], None], strict=False):
        centred = _is_centred(line, after)
        start = next((row for row in reversed(line.above) if not row.furniture), None)
        if start and _is_part_of_label(start, line) and (centred or _goes_on(start.text, line.label)):
            line.above.remove(start)
            line.label = _joined(start.text, line.label)
        else:
            centred = False
        if after and _may_end_label(line, after):
            tail = after.above[0].text
            if _UNFINISHED.search(line.label) or _VINTAGE.fullmatch(tail) or (centred and _goes_on(line.label, tail)):
                line.label = _joined(line.label, after.above.pop(0).text)


def _is_centred(line: Line, after: Line | None) -> bool:
    """Figures that are centred on a label of two lines stand on a line of their own."""
    bare = not line.label and not line.metered and not all(each.percent for each in line.figures)
    return bare and (not line.opens or bool(after and after.is_labelled))


def _may_end_label(line: Line, after: Line) -> bool:
    """The row below a line, unless the next line needs it for its own label."""
    spare = len(after.above) > (not after.is_labelled)
    return spare and not after.above[0].furniture and _is_part_of_label(after.above[0], line)


def _is_part_of_label(row: Row, line: Line) -> bool:
    beside = len(line.row.cells) == 1 or row.cells[0].left < line.slots[0].left
    return len(row.cells) == 1 and beside and len(row.text) < _LONGEST_LABEL and any(map(str.isalpha, row.text))


def _goes_on(start: str, rest: str) -> bool:
    """Whether some words are the end of a label, and not the whole of one."""
    if not rest:
        return False
    if rest[0] == "(" or rest.count(")") > rest.count("(") or _UNFINISHED.search(start) or plain(rest) in _LAST_WORDS:
        return True
    return rest[0].islower() and rest.startswith(plain(rest).partition(" ")[0]) and not known_class(rest)


def _joined(start: str, rest: str) -> str:
    return (start + rest if start[-2:-1].isalpha() and start.endswith("-") else f"{start} {rest}").strip()
