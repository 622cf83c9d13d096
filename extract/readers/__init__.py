"""One reader a format. Each turns bytes into rows of cells."""

from collections.abc import Callable

from ...model.errors import UnreadableFile
from ..rows import Reading

_ZIP = b"PK\x03\x04"
_OLE = b"\xd0\xcf\x11\xe0"


def read(content: bytes, name: str) -> Reading:
    """Read a file by what it holds. Its name serves only to say what it should have been."""
    if not content.strip():
        raise UnreadableFile("the file is empty")
    try:
        return _reader(content, name)(content)
    except UnreadableFile:
        raise
    except Exception as error:  # The libraries raise anything at all on a damaged file.
        raise UnreadableFile(f"the file is damaged or cut short ({type(error).__name__}: {error})") from error


def _reader(content: bytes, name: str) -> Callable[[bytes], Reading]:
    if b"%PDF-" in content[:1024]:
        from .pdf import read_pdf

        return read_pdf
    if content.startswith((_ZIP, _OLE)):
        from .workbook import read_xls, read_xlsx

        return read_xlsx if content.startswith(_ZIP) else read_xls
    if name.lower().endswith((".pdf", ".xls", ".xlsx", ".xlsm")):
        raise UnreadableFile("it is neither a PDF nor a workbook, whatever its name says")
    from .text import read_text

    return read_text
