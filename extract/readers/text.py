"""Text that another program extracted: tab-separated, Markdown, laid out with spaces, or plain lines."""

import html
import re

from ...model import limits
from ...model.figure import Source
from ..marks import Mark, Span, as_seen
from ..rows import Cell, Reading, Row, clean

_NEWLINE = re.compile(r"\r\n|\r|\n")
_MARKUP = re.compile(r"<sup>.*?</sup>|</?(?:b|i|u|em|strong|mark|span|pre|p|sub)\b[^<>]*>|^#{1,6} ", re.I)
_BOLD = re.compile(r"(?<![^\s|>_])\*\*[^\s*][^*\r\n]*\*\*")  # **Residential**
_STRUCK = re.compile(r"(~~.+?~~|<(?:del|s|strike)>.*?</(?:del|s|strike)>)", re.I)
_BREAK = re.compile(r"<br\b[^<>]*>", re.I)
_ESCAPE = re.compile(r"\\([$*_#|<>&%()\[\].-])")  # \$
_DOUBLED_WORD = re.compile(r"([A-Za-z])\1([A-Za-z])\2([A-Za-z])\3([A-Za-z])\4")  # RRaattee
_DOUBLED = re.compile(r"(\S)\1")
_SURELY_DOUBLED = re.compile(r"(?=.*(?:[A-Za-z$]|\.\.))(?:(\S)\1)+")
_WORD = re.compile(r"\S+")
_STRETCH = re.compile(r"\S+(?: \S+)*")  # words up to a gap of two spaces


def read_text(text: str) -> Reading:
    if _BOLD.search(text):  # Only in Markdown. Elsewhere two stars mark a footnote.
        text = text.replace("**", "")
    page = 1 if "\f" in text else None
    reading, cells = Reading(), 0
    for number, line in enumerate(_NEWLINE.split(text), start=1):
        for index, part in enumerate(line.split("\f")):
            if index and page:
                page += 1
            if not _is_rule(part) and (row := _row(part, Source(page, number))).cells:
                reading.rows.append(row)
                cells += len(row.cells)
        limits.within(cells, limits.MOST_CELLS, "cells")
    return reading


def _is_rule(line: str) -> bool:
    """As in "-----|-----"."""
    return "--" in line and not line.strip(" \t|:-")


def _undoubled(line: str) -> str:
    """Bold type that was made by printing twice is extracted twice: "SSeerrvviiccee CChhaarrggee $$ 4422..8811"."""
    if not _DOUBLED_WORD.search(line):
        return line
    words = line.split()
    if all(word[::2] == word[1::2] for word in words):
        return _DOUBLED.sub(r"\1", line)
    # Beside plain type, 1100 may be just that, so a word must have letters, or a doubled point, to be halved.
    return _WORD.sub(lambda word: word[0][::2] if _SURELY_DOUBLED.fullmatch(word[0]) else word[0], line)


def _row(line: str, source: Source) -> Row:
    if len(parts := _STRUCK.split(line)) > 1:
        line = as_seen([Span(part, Mark.STRUCK if at % 2 else Mark.NONE) for at, part in enumerate(parts)]).text
    line = html.unescape(_ESCAPE.sub(r"\1", _MARKUP.sub("", _BREAK.sub(" ", _undoubled(line)))))
    if line.lstrip().startswith("|"):
        line = line.strip().strip("|").replace("|", "\t")
    if "\t" in line:
        cells = [Cell(clean(text), at, at + 1, source) for at, text in enumerate(line.split("\t"))]
    else:
        cells = [Cell(clean(found[0]), *found.span(), source) for found in _STRETCH.finditer(line)]
    return Row([cell for cell in cells if cell.text], source, grid="\t" in line)
