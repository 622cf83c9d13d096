"""A workbook's formula, with its references relative, so that it is the same in each cell that it was filled into."""

import re
from collections.abc import Iterator
from functools import cache, lru_cache
from typing import NamedTuple

Place = tuple[int, int]
"""Row and column, from 0."""

LAST_PLACE: Place = (2**20 - 1, 2**14 - 1)
_CORNER = re.compile(r"(?:(\$?)([A-Za-z]{1,3}))?(?:(\$?)(\d{1,7}))?")  # $B5 | B | 5
_PLAIN_SHEET = re.compile(r"(?![A-Za-z]{1,3}\d+$|[RC]$)[A-Za-z_]\w*")
_KINDS = {"Number": "number", "Text": "text", "Logical": "logical", "Error": "error", "Range": "name"}


@cache
def column_name(column: int) -> str:
    return (column_name(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


@cache
def column_number(name: str) -> int:
    return sum((ord(letter) - ord("A") + 1) * 26**power for power, letter in enumerate(reversed(name))) - 1


def place_named(cell: str) -> Place:
    letters = cell.rstrip("0123456789")
    return int(cell[len(letters) :]) - 1, column_number(letters)


class Edge(NamedTuple):
    """A row or a column of a reference."""

    at: int
    """Counted from the formula's own cell, unless it is fixed."""
    is_fixed: bool = True

    def seen_from(self, own: int) -> int:
        return self.at if self.is_fixed else self.at + own


Span = tuple[Edge, Edge] | None
"""The first and the last. None is all of them, as in `A:A`."""


class Reference(NamedTuple):
    sheet: str | None
    rows: Span
    columns: Span

    def corners(self, place: Place) -> tuple[Place, Place]:
        (top, bottom), (left, right) = (
            sorted(edge.seen_from(own) for edge in span) if span else (0, last)
            for span, own, last in zip((self.rows, self.columns), place, LAST_PLACE, strict=True)
        )
        return (top, left), (bottom, right)

    def written(self, place: Place) -> str:
        corners = ["", ""]
        for span, own, name in ((self.columns, place[1], column_name), (self.rows, place[0], lambda row: str(row + 1))):
            for end, edge in enumerate(span or ()):
                if (at := edge.seen_from(own)) < 0:
                    return "#REF!"
                corners[end] += "$" * edge.is_fixed + name(at)
        is_cell = self.rows and self.columns and corners[0] == corners[1]
        return (f"{_quoted(self.sheet)}!" if self.sheet else "") + (corners[0] if is_cell else ":".join(corners))


def _quoted(sheet: str) -> str:
    return sheet if _PLAIN_SHEET.fullmatch(sheet) else "'" + sheet.replace("'", "''") + "'"


class Token(NamedTuple):
    kind: str
    """`function` (with its bracket), `number`, `text`, `logical`, `error`, `name`, `sign` or `unread`."""
    text: str


Part = Token | Reference
Formula = tuple[Part, ...]
OPEN, CLOSE = Token("sign", "("), Token("sign", ")")


def unread(mark: str) -> Formula:
    """All that is known of it is that it is the same as others with this mark."""
    return (Token("unread", mark),)


def parsed(text: str, place: Place) -> Formula:
    from formualizer import TokenizerError, tokenize

    try:
        tokens = [(str(each.token_type), str(each.subtype), each.value) for each in tokenize(f"={text}").tokens()]
    except TokenizerError:
        return unread(text)
    parts: list[Part] = []
    for at, (kind, subtype, value) in enumerate(tokens):
        if kind == "Operand":
            parts.append((subtype == "Range" and _reference(value, place)) or Token(_KINDS.get(subtype, "name"), value))
        elif kind == "Func" and subtype == "Open":
            parts.append(Token("function", value.upper()))
        elif kind != "Whitespace" or [each[1] for each in tokens[max(0, at - 1) : at + 2 : 2]] == ["Range"] * 2:
            parts += [] if (kind, value) == ("OpPrefix", "+") else [Token("sign", value)]
    return tuple(parts) or unread(text)


def _reference(text: str, place: Place) -> Reference | None:
    if not (found := _as_written(text)):
        return None

    def relative(span: Span, own: int) -> Span:
        if not span:
            return None
        first, last = (edge if edge.is_fixed else Edge(edge.at - own, False) for edge in span)
        return first, last

    return Reference(found.sheet, relative(found.rows, place[0]), relative(found.columns, place[1]))


@lru_cache(maxsize=4096)
def _as_written(text: str) -> Reference | None:
    sheet, _, area = text.rpartition("!")
    corners = [found.groups() for each in area.split(":") if (found := _CORNER.fullmatch(each))]
    if len(corners) != area.count(":") + 1 or len(corners) > 2 or "!" in sheet.rpartition("'")[2]:
        return None
    ends = corners[0], corners[-1]
    rows = [Edge(int(row) - 1, bool(fixed)) for _, _, fixed, row in ends if row]
    columns = [Edge(column_number(column.upper()), bool(fixed)) for fixed, column, _, _ in ends if column]
    sizes = sorted((len(rows), len(columns)))
    if (sizes != [2, 2] and (sizes != [0, 2] or len(corners) == 1)) or any(each.at > LAST_PLACE[1] for each in columns):
        return None
    return Reference(
        unquoted(sheet) or None, (rows[0], rows[1]) if rows else None, (columns[0], columns[1]) if columns else None
    )


def unquoted(sheet: str) -> str:
    return sheet[1:-1].replace("''", "'") if sheet.startswith("'") else sheet


def written(formula: Formula, place: Place) -> str:
    return "=" + "".join(part.written(place) if isinstance(part, Reference) else part.text for part in formula)


def references_in(formula: Formula) -> Iterator[Reference]:
    return (part for part in formula if isinstance(part, Reference))


def tokens_in(formula: Formula, kind: str) -> list[str]:
    return [part.text for part in formula if isinstance(part, Token) and part.kind == kind]


def functions_in(formula: Formula) -> set[str]:
    return {text[:-1].removeprefix("_XLFN.").removeprefix("_XLWS.") for text in tokens_in(formula, "function")}
