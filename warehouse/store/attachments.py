"""The files that a PDF carries, in its list of attachments or pinned to its pages."""

import re
from collections.abc import Callable, Iterator
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from ...model.errors import UnreadableFile

if TYPE_CHECKING:
    from pypdfium2 import PdfAttachment, PdfDocument

_CARRIES_FILES = re.compile(rb"/(?:EmbeddedFile|FileAttachment|Params)")


class Member(NamedTuple):
    name: str
    size: int
    read: Callable[[], bytes]


def attachments(content: bytes) -> list[Member]:
    """A PDF that cannot be opened has none. Its reader says why."""
    if b"%PDF-" not in content[:1024] or not _CARRIES_FILES.search(content):
        return []
    import pypdfium2 as pdfium

    try:
        with pdfium.PdfDocument(content) as document:
            return list(dict(map(_member, _attached(document))).values())
    except pdfium.PdfiumError:
        return []


def _attached(document: "PdfDocument") -> Iterator["PdfAttachment"]:
    import pypdfium2 as pdfium
    import pypdfium2.raw as raw

    yield from map(document.get_attachment, range(document.count_attachments()))
    for page in document:
        for at in range(raw.FPDFPage_GetAnnotCount(page.raw)):
            annotation = raw.FPDFPage_GetAnnot(page.raw, at)
            if pinned := raw.FPDFAnnot_GetFileAttachment(annotation):
                yield pdfium.PdfAttachment(pinned, document)
            raw.FPDFPage_CloseAnnot(annotation)
        page.close()


def _member(attachment: "PdfAttachment") -> tuple[object, Member]:
    """With what makes it the same file, since one may be both listed and pinned."""
    import pypdfium2 as pdfium

    name = attachment.get_name()
    try:
        content = bytes(attachment.get_data())
    except pdfium.PdfiumError:
        content = None
    return (name, content), Member(name, len(content or b""), partial(_held, content))


def _held(content: bytes | None) -> bytes:
    if content is None:
        raise UnreadableFile("the PDF's attachment is damaged; download the PDF again")
    return content
