"""Text that another program extracted: tab-separated, Markdown, laid out with spaces, or plain lines."""

import codecs
import html
import re

from ...model.errors import UnreadableFile
from ...model.figure import Source
from ..rows import Cell, Reading, Row, clean
from .xml import FEED_ROOT, read_feed

_MARKS = ((codecs.BOM_UTF8, "utf-8-sig"), (codecs.BOM_UTF16_LE, "utf-16"), (codecs.BOM_UTF16_BE, "utf-16"))
_NEWLINE = re.compile(r"\r\n|\r|\n")
_MARKUP = re.compile(r"<sup>.*?</sup>|</?(?:b|i|u|em|strong|mark|span|pre|p|br|sub)\b[^<>]*>|\*\*|^#{1,6} ")
_ESCAPE = re.compile(r"\\([$*_#|<>&%()\[\].-])")  # \$
_RULE = re.compile(r"[\s|:-]*--[\s|:-]*")  # -----|-----
_STRETCH = re.compile(r"\S+(?: \S+)*")  # words up to a gap of two spaces


def read_text(content: bytes) -> Reading:
    text = _decode(content)
    if text.lstrip().startswith("<") and f"<{FEED_ROOT}" in text[:1000]:
        return read_feed(text.lstrip())
    page = 1 if "\f" in text else None
    reading = Reading()
    for number, line in enumerate(_NEWLINE.split(text), start=1):
        for index, part in enumerate(line.split("\f")):
            if index and page:
                page += 1
            if part.strip() and not _RULE.fullmatch(part) and (row := _row(part, Source(page, number))).cells:
                reading.rows.append(row)
    return reading


def _decode(content: bytes) -> str:
    encoding = next((name for mark, name in _MARKS if content.startswith(mark)), "utf-8")
    try:
        text = content.decode(encoding)
    except UnicodeDecodeError:
        text = content.decode("cp1252", errors="replace")
    if "\0" in text:
        raise UnreadableFile("it is not a PDF, a workbook or text")
    return text


def _row(line: str, source: Source) -> Row:
    line = html.unescape(_ESCAPE.sub(r"\1", _MARKUP.sub("", line)))
    if line.lstrip().startswith("|"):
        line = line.strip().strip("|").replace("|", "\t")
    if "\t" in line:
        cells = [Cell(clean(text), at, at + 1, source) for at, text in enumerate(line.split("\t"))]
    else:
        cells = [Cell(clean(found[0]), *found.span(), source) for found in _STRETCH.finditer(line)]
    return Row([cell for cell in cells if cell.text], source, grid="\t" in line)
