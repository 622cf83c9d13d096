"""From bytes to text, in whichever encoding a filing was saved."""

import codecs
import contextlib
import re

from ...model.errors import UnreadableFile

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = ("cp1252", "mac_roman", "cp850")
_USUAL = re.compile("[–—‘’“”•…\u00a0¢°§×éèàç]")
"""What English and French filings hold beyond ASCII. The right code page gives the most of these."""
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1b-\x1f]")
_TWICE_ENCODED = re.compile("â€.|âˆ’|[ÂÃ][\u00a0-\u00bf]")  # "â€“" is a dash that was read in the wrong code page


def decode(content: bytes) -> str:
    text = _decoded(content).lstrip("\ufeff").rstrip("\0\x1a")
    sample = text[:100_000]
    if len(_CONTROL.findall(sample)) > 0.02 * len(sample):
        raise UnreadableFile("it is not a PDF, a workbook or text")
    return text if text.isascii() else _TWICE_ENCODED.sub(_mended, text)


def _decoded(content: bytes) -> str:
    if wide := next((name for mark, name in _MARKS if content.startswith(mark)), None) or _unmarked_utf16(content):
        return content.decode(wide, "replace")
    with contextlib.suppress(UnicodeDecodeError):
        return content.decode()
    readings = (content.decode(encoding, "replace") for encoding in (*_CODE_PAGES, "utf-8"))
    return max(readings, key=lambda text: len(_USUAL.findall(text)) - len(_TWICE_ENCODED.findall(text)) * 2)


def _unmarked_utf16(content: bytes) -> str | None:
    """In Latin text, every other byte of it is zero."""
    head = content[:2000]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > 0.4 * len(head) > 8 * min(even, odd):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _mended(found: re.Match[str]) -> str:
    try:
        return found[0].encode("cp1252").decode()
    except UnicodeError:
        return found[0]
