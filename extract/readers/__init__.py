"""One reader a format. Each turns bytes into rows of cells."""

import re

from ...model import limits
from ...model.errors import UnreadableFile
from ..rows import Reading
from .decoding import decode
from .delimited import delimiter_of, read_delimited
from .text import read_text
from .xml import FEED_ROOT, read_feed

_ZIP_MARKS = (b"PK\x03\x04", b"PK\x05\x06")
_OLE_MARK = b"\xd0\xcf\x11\xe0"
_PICTURE_MARKS = (b"\x89PNG", b"\xff\xd8\xff", b"II*\x00", b"MM\x00*", b"GIF8")
_WEB_PAGE = re.compile(r"\s*(?:<[?!][^>]*>\s*)*<(?:!doctype html|html|head|body|meta|script|title)\b", re.I)
_BINARY_SUFFIXES = (".pdf", ".xls", ".xlsx", ".xlsm", ".xlsb", ".zip")


def read(content: bytes, name: str) -> Reading:
    """Read a file by what it holds. Its name serves only to say what it should have been."""
    if not content or content.isspace():
        raise UnreadableFile("the file is empty")
    limits.within(len(content), limits.MOST_BYTES, "bytes")
    try:
        return _read(content, name.lower())
    except (UnreadableFile, MemoryError, ImportError):
        raise
    except Exception as error:  # The libraries raise anything at all on a damaged file.
        raise UnreadableFile(f"the file is damaged or cut short ({str(error) or type(error).__name__})") from error


def _read(content: bytes, name: str) -> Reading:
    if content.startswith((*_ZIP_MARKS, _OLE_MARK)):
        from .workbook import read_xls, read_zipped

        return read_xls(content) if content.startswith(_OLE_MARK) else read_zipped(content)
    if b"%PDF-" in content[:1024]:
        from .pdf import read_pdf

        return read_pdf(content)
    if content.startswith(_PICTURE_MARKS):
        raise UnreadableFile("it is a picture; save it as a PDF, which the ocr extra can read")
    return _read_text(decode(content), name)


def _read_text(text: str, name: str) -> Reading:
    if not text.strip():
        raise UnreadableFile("the file is empty")
    if _WEB_PAGE.match(text[:4096]):
        raise UnreadableFile("it is a web page, such as a site gives in place of a file; download the file again")
    if text.lstrip().startswith("<") and f"<{FEED_ROOT}" in text[:1000]:
        return read_feed(text.lstrip())
    if delimiter := delimiter_of(text, expected=name.endswith((".csv", ".tsv"))):
        return read_delimited(text, delimiter)
    if name.endswith(_BINARY_SUFFIXES) and "\t" not in text:
        raise UnreadableFile("it is neither a PDF nor a workbook, whatever its name says")
    return read_text(text)
