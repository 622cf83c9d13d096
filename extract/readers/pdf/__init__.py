"""PDFs. PDFium reads most pages, pdfplumber the awkward ones, and OCR those that have no text."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from ....model import limits
from ....model.errors import UnreadableFile
from ...rows import Reading
from .fast import TextLayer
from .layout import OVERPRINTED, Line, lines_of
from .letters import Run
from .scans import Scans, is_picture
from .sideways import stitched
from .wrapping import unwrapped

if TYPE_CHECKING:
    from .reference import Reference

_PAGES_AN_OPENING = 250
"""PDFium keeps all that it has parsed until the document is closed."""
_UNNAMED = re.compile(r"[\x00-\x08\x0e-\x1f\ue000-\uefff\ufffd]")  # what a font with no map to Unicode gives
_MOST_UNNAMED = 0.08


def read_pdf(content: bytes, reference_only: bool = False) -> Reading:
    """`reference_only` takes every letter from pdfplumber, for testing the fast path against."""
    if _is_cut_short(content):
        raise UnreadableFile("the PDF is cut short; download it again")
    reader = _Reader(content, reference_only)
    pages, cells = [], 0
    for number, page in _pages(content):
        pages.append(reader.lines(page, number))
        cells += sum(len(line.cells) for line in pages[-1])
        limits.within(cells, limits.MOST_CELLS, "cells")
    reading = Reading(unread=reader.scans.unread())
    for number, lines in enumerate(stitched(pages), start=1):
        ocr = number in reader.by_ocr  # OCR measures spacing too roughly to show a wrapped label.
        reading.rows += [line.row(ocr) for line in (lines if ocr else unwrapped(lines))]
    return reading


def rotation_of(page: pdfium.PdfPage) -> int | None:
    """The degrees to render a page by, to see it as it was read and its boxes were measured. None if it has no text."""
    turns = TextLayer(page).turns
    return None if turns is None else (90 * turns - page.get_rotation()) % 360


def _pages(content: bytes) -> Iterator[tuple[int, pdfium.PdfPage | None]]:
    """Each page with its number. None for a page that is too damaged to open."""
    with _open(content) as document:
        count = len(document)
    limits.within(count, limits.MOST_PAGES, "pages")
    for start in range(0, count, _PAGES_AN_OPENING):
        with _open(content) as document:
            for index in range(start, min(start + _PAGES_AN_OPENING, count)):
                try:
                    page = document[index]
                except pdfium.PdfiumError:
                    yield index + 1, None
                else:
                    yield index + 1, page
                    page.close()


def _is_cut_short(content: bytes) -> bool:
    """PDFium would read what there is, and say nothing of the pages that are missing."""
    end = content.rfind(b"%%EOF")
    return end < 0 or content.find(b" obj", end) > 0


def _open(content: bytes) -> pdfium.PdfDocument:
    try:
        return pdfium.PdfDocument(content)
    except pdfium.PdfiumError as error:
        if error.err_code in (raw.FPDF_ERR_PASSWORD, raw.FPDF_ERR_SECURITY):
            raise UnreadableFile("the PDF needs a password; save a copy without one") from error
        raise UnreadableFile("the PDF is damaged or cut short; download it again") from error


@dataclass
class _Reader:
    """Chooses how each page is read."""

    content: bytes
    reference_only: bool
    scans: Scans = field(default_factory=Scans)
    by_ocr: set[int] = field(default_factory=set)

    @cached_property
    def reference(self) -> "Reference":
        from .reference import Reference

        return Reference(self.content)

    def lines(self, page: pdfium.PdfPage | None, number: int) -> list[Line]:
        if page is None:
            self.scans.damaged.append(number)
            return []
        layer = TextLayer(page)
        lines = self._from_text(layer, number) if layer.text.strip() else []
        if lines is None or is_picture(page, len(layer.text.strip())):
            if runs := self.scans.read(page, number):
                self.by_ocr.add(number)
                return lines_of(runs, number)
        elif lines and layer.invisible:
            self.by_ocr.add(number)
        return lines or []

    def _from_text(self, layer: TextLayer, number: int) -> list[Line] | None:
        """None if the text layer is of no use."""
        runs = None if self.reference_only or _is_garbled(layer.text) else layer.runs()
        lines = lines_of(runs, number) if runs is not None else None
        if lines is not None and not any(cell.doubt == OVERPRINTED for line in lines for cell in line.cells):
            return lines
        try:
            directions: list[list[Run]] = self.reference.runs(number - 1)
        except Exception:  # pdfminer raises anything at all on damage that PDFium has passed over.
            return lines
        if _is_garbled("".join(run.text for runs in directions for run in runs)):
            return None
        lines = []
        for runs in directions:
            lines += lines_of(runs, number, len(lines) + 1)
        return lines or None


def _is_garbled(text: str) -> bool:
    return len(_UNNAMED.findall(text)) > max(10, _MOST_UNNAMED * len(text))
