"""One reader a format. Each turns bytes into rows of cells."""

import io
import re
from itertools import groupby
from typing import TYPE_CHECKING
from zipfile import ZipFile

from ...model import limits
from ...model.errors import UnreadableFile
from ..rows import Reading, Row
from .columns import side_by_side
from .decoding import decode
from .delimited import delimiter_of, read_delimited
from .notation import in_one_notation
from .package import part_of_kind, related
from .text import read_text
from .xml import FEED_ROOT, read_feed

if TYPE_CHECKING:
    from .pdf.looking import Ocr

_ZIP_MARKS = (b"PK\x03\x04", b"PK\x05\x06")
_OLE_MARK = b"\xd0\xcf\x11\xe0"
_PICTURE_MARKS = (b"\x89PNG", b"\xff\xd8\xff", b"II*\x00", b"MM\x00*", b"GIF8")
_WEB_PAGE = re.compile(r"\s*(?:<[?!][^>]*>\s*)*<(?:!doctype html|html|head|body|meta|script|title)\b", re.I)
_TABLE = re.compile(r"<t[dh]\b", re.I)
_SPREADSHEETML = re.compile(r"<(?:\w+:)?Workbook\b[^>]*urn:schemas-microsoft-com:office:spreadsheet")
_WORKBOOK_SUFFIXES = (".xls", ".xlsx", ".xlsm", ".xlsb")
_BINARY_SUFFIXES = (".pdf", ".docx", ".zip", *_WORKBOOK_SUFFIXES)


def read(content: bytes, name: str, ocr: "Ocr | None" = None) -> Reading:
    """Read a file by what it holds. Its name serves only to say what it should have been."""
    if not content or content.isspace():
        raise UnreadableFile("the file is empty")
    limits.within(len(content), limits.MOST_BYTES, "bytes")
    try:
        reading = _read(content, name.lower(), ocr)
        reading.rows = in_one_notation(_in_reading_order(reading.rows))
        return reading
    except (UnreadableFile, MemoryError, ImportError):
        raise
    except Exception as error:  # The libraries raise anything at all on a damaged file.
        raise UnreadableFile(f"the file is damaged or cut short ({str(error) or type(error).__name__})") from error


def _in_reading_order(rows: list[Row]) -> list[Row]:
    """A PDF's lines are in that order already, since their labels cannot be unwrapped before."""
    ordered: list[Row] = []
    for _, group in groupby(rows, lambda row: (row.source.page, row.source.sheet)):
        own = list(group)
        parts = [[]] if own[0].source.box else side_by_side([row.cells for row in own])
        split = (Row(cells, own[at].source, own[at].grid) for part in parts for at, cells in part)
        ordered += split if len(parts) > 1 else own
    return ordered


def _read(content: bytes, name: str, ocr: "Ocr | None") -> Reading:
    if content.startswith(_OLE_MARK):
        from .workbook import read_xls

        reading = read_xls(content)
        return _read(reading, name, ocr) if isinstance(reading, bytes) else reading
    if content.startswith(_ZIP_MARKS):
        return _read_zipped(content)
    if b"%PDF-" in content[:1024]:
        from .pdf import read_pdf

        return read_pdf(content, ocr=ocr)
    if content.startswith(_PICTURE_MARKS):
        raise UnreadableFile("it is a picture; save it as a PDF, which the ocr extra can read")
    return _read_text(decode(content), name)


def _read_zipped(content: bytes) -> Reading:
    with ZipFile(io.BytesIO(content)) as package:
        limits.within(sum(part.file_size for part in package.infolist()), limits.MOST_UNPACKED_BYTES, "bytes unpacked")
        main = part_of_kind(related(package), "officeDocument")
        if main is None and "mimetype" in package.namelist():
            raise UnreadableFile("it is an OpenDocument file; save it as .xlsx, .docx or a PDF")
        if main is None:
            return Reading()  # A zip's attachments are documents of their own, and this one has none.
        if main.startswith("ppt/"):
            raise UnreadableFile("it is a PowerPoint file; save it as a PDF")
        if main.startswith("word/"):
            from .word import read_word

            return read_word(package, main)
        from .workbook import read_package

        return read_package(package, main)


def _read_text(text: str, name: str) -> Reading:
    if not text.strip():
        raise UnreadableFile("the file is empty")
    if text.lstrip().startswith("<") and _SPREADSHEETML.search(text, 0, 4096):
        from .workbook import read_spreadsheetml

        return read_spreadsheetml(text.lstrip())
    if name.endswith(_WORKBOOK_SUFFIXES) and text.lstrip().startswith("MIME-Version"):
        raise UnreadableFile("it is a web archive under a workbook's name; open it in Excel and save it as .xlsx")
    if name.endswith(_WORKBOOK_SUFFIXES) and text.lstrip().startswith("<") and _TABLE.search(text):
        from .web import read_web_page

        if reading := read_web_page(text):
            return reading
    if _WEB_PAGE.match(text[:4096]):
        raise UnreadableFile("it is a web page, such as a site gives in place of a file; download the file again")
    if text.lstrip().startswith("<") and f"<{FEED_ROOT}" in text[:1000]:
        return read_feed(text.lstrip())
    if delimiter := delimiter_of(text, expected=name.endswith((".csv", ".tsv"))):
        return read_delimited(text, delimiter)
    if name.endswith(_BINARY_SUFFIXES) and "\t" not in text:
        raise UnreadableFile("it is neither a PDF nor a workbook, whatever its name says")
    return read_text(text)
