"""What was added to a page afterwards. Most of it is drawn into the page, and then read as the rest is."""

from typing import NamedTuple

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from ....model.figure import Box
from ...marks import Mark

_ASIDE = (raw.FPDF_ANNOT_LINK, raw.FPDF_ANNOT_POPUP, raw.FPDF_ANNOT_TEXT, raw.FPDF_ANNOT_FILEATTACHMENT)
_MAY_CANCEL = (raw.FPDF_ANNOT_FREETEXT, raw.FPDF_ANNOT_LINE, raw.FPDF_ANNOT_STAMP, raw.FPDF_ANNOT_STRIKEOUT)
_NO_APPEARANCE = 2
"""The bytes of an empty string."""


class Page(NamedTuple):
    page: pdfium.PdfPage
    annotated: bool = False
    overlays: tuple[tuple[Box, Mark], ...] = ()
    """Annotations that cannot be drawn, and what they mean for the text under them. As PDF counts."""


def open_page(document: pdfium.PdfDocument, index: int) -> Page:
    """The document changes in memory only."""
    page = document[index]
    if all(kind in _ASIDE for kind, _, _ in _annotations(page)):
        return Page(page)
    page.render(scale=0.02)  # pyright: ignore[reportArgumentType]  # PDFium makes missing appearances as it draws.
    overlays = tuple(
        (box, Mark.BLACKED if kind == raw.FPDF_ANNOT_REDACT else Mark.CROSSED)
        for kind, box, is_drawn in _annotations(page)
        if kind == raw.FPDF_ANNOT_REDACT or (kind in _MAY_CANCEL and not is_drawn)
    )
    box = page.get_bbox()
    page.set_mediabox(*box)  # Flattening forgets a box that the page inherits.
    page.set_cropbox(*box)
    raw.FPDFPage_Flatten(page.raw, raw.FLAT_NORMALDISPLAY)
    page.close()
    return Page(document[index], True, overlays)


def _annotations(page: pdfium.PdfPage) -> list[tuple[int, Box, bool]]:
    found, rect = [], raw.FS_RECTF()
    for at in range(raw.FPDFPage_GetAnnotCount(page.raw)):
        annotation = raw.FPDFPage_GetAnnot(page.raw, at)
        if not raw.FPDFAnnot_GetFlags(annotation) & raw.FPDF_ANNOT_FLAG_HIDDEN:
            raw.FPDFAnnot_GetRect(annotation, rect)
            is_drawn = raw.FPDFAnnot_GetAP(annotation, raw.FPDF_ANNOT_APPEARANCEMODE_NORMAL, None, 0) > _NO_APPEARANCE
            box = rect.left, rect.bottom, rect.right, rect.top
            found.append((raw.FPDFAnnot_GetSubtype(annotation), box, is_drawn))
        raw.FPDFPage_CloseAnnot(annotation)
    return found
