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
from ...rows import Cell, Reading
from ..columns import side_by_side
from .annotations import Page, open_page
from .fast import TextLayer
from .layout import OVERPRINTED, Line, lines_of
from .letters import Run
from .looking import Look, Ocr
from .pictures import pictured_tables
from .scans import Scans, is_picture
from .seen import SeenPage, has_hidden_layers
from .sideways import stitched
from .wrapping import unwrapped

if TYPE_CHECKING:
    from .reference import Reference

_PAGES_AN_OPENING = 250
"""PDFium keeps all that it has parsed until the document is closed."""
_UNNAMED = re.compile(r"[\x00-\x08\x0e-\x1f\ue000-\uefff\ufffd]")  # what a font with no map to Unicode gives
_MOST_UNNAMED = 0.08


def read_pdf(content: bytes, reference_only: bool = False, ocr: Ocr | None = None) -> Reading:
    """`reference_only` takes every letter from pdfplumber, for testing the fast path against."""
    if _is_cut_short(content):
        raise UnreadableFile("the PDF is cut short; download it again")
    reader = _Reader(content, reference_only, Scans(content, ocr or Ocr()))
    pages, cells = [], 0
    for number, page in _pages(content):
        lines = reader.lines(page, number)
        pages.append(lines)
        cells += _cells_in(lines)
        limits.within(cells, limits.MOST_CELLS, "cells")
    for number, lines in reader.pictured_pages():
        cells += _cells_in(lines) - _cells_in(pages[number - 1])
        limits.within(cells, limits.MOST_CELLS, "cells")
        pages[number - 1] = lines
    reading = Reading(unread=reader.scans.unread())
    for lines in stitched(pages):
        by_ocr = 2 * sum(line.ocr for line in lines) > len(lines)  # It measures too roughly to show a wrapped label.
        for part in _in_reading_order(lines):
            reading.rows += [line.row() for line in (part if by_ocr else unwrapped(part))]
    return reading


def _cells_in(lines: list[Line]) -> int:
    return sum(len(line.cells) for line in lines)


def _in_reading_order(lines: list[Line]) -> list[list[Line]]:
    """Lists that stand side by side follow each other, and their lines are numbered so."""
    parts = side_by_side([line.cells for line in lines])
    if len(parts) == 1:
        return [lines]
    numbers = iter(range(1, 2 * len(lines) + 1))

    def renumbered(at: int, cells: list[Cell]) -> Line:
        number = next(numbers)
        own = [cell._replace(source=cell.source._replace(line=number)) for cell in cells]
        return Line(lines[at].baseline, lines[at].size, own)

    return [[renumbered(*each) for each in part] for part in parts]


def rotation_of(page: pdfium.PdfPage) -> int | None:
    """The degrees to render a page by, to see it as it was read and its boxes were measured. None if it has no text."""
    turns = TextLayer(page).turns
    return None if turns is None else (90 * turns - page.get_rotation()) % 360


def _pages(content: bytes) -> Iterator[tuple[int, Page | None]]:
    """Each page with its number. None for a page that is too damaged to open."""
    with _open(content) as document:
        count = len(document)
    limits.within(count, limits.MOST_PAGES, "pages")
    for start in range(0, count, _PAGES_AN_OPENING):
        with _open(content) as document:
            for index in range(start, min(start + _PAGES_AN_OPENING, count)):
                try:
                    page = open_page(document, index)
                except pdfium.PdfiumError:
                    yield index + 1, None
                else:
                    yield index + 1, page
                    page.page.close()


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
    scans: Scans
    _beside_pictures: dict[int, list[list[Run]]] = field(default_factory=dict)
    """The typed runs of each page that also has a picture of a table."""

    @cached_property
    def reference(self) -> "Reference":
        from .reference import Reference

        return Reference(self.content)

    @cached_property
    def layered(self) -> bool:
        return has_hidden_layers(self.content)

    def lines(self, opened: Page | None, number: int) -> list[Line]:
        """Those that are typed. Its pictures are noted, for `pictured_pages`."""
        if opened is None:
            self.scans.damaged.append(number)
            return []
        page, seen = opened.page, SeenPage.of(opened, self.layered)
        directions = self._from_text(seen, number) if seen else []
        if directions is None or is_picture(page, seen.letters if seen else 0):
            self.scans.wanted.append(Look(number, in_full=True))
        elif seen and directions:
            drawing = seen.drawing
            for box in pictured_tables(page, drawing.frame, drawing.pictures.boxes, drawing.texts.boxes):
                self.scans.wanted.append(Look(number, True, (drawing.frame, box)))
                self._beside_pictures[number] = directions
        lines = _lines(directions or [], number)
        overprinted = any(cell.doubt == OVERPRINTED for line in lines for cell in line.cells)
        if overprinted and seen and seen.is_plain and not len(seen.drawing.pictures.order):
            return _lines(self._from_reference(number) or [], number) or lines
        return lines

    def pictured_pages(self) -> Iterator[tuple[int, list[Line]]]:
        """The lines of each page to which OCR adds any."""
        for picture, runs in self.scans.read().items():
            if runs:
                directions = self._beside_pictures.get(picture.page, [[]])
                directions[0] += runs
                yield picture.page, _lines(directions, picture.page)

    def _from_text(self, seen: SeenPage, number: int) -> list[list[Run]] | None:
        """None if the text layer is of no use. pdfplumber knows nothing of marks, so it reads only a plain page."""
        garbled = _is_garbled(seen.layer.text)
        directions = None if garbled or (self.reference_only and seen.is_plain) else seen.runs()
        return self._from_reference(number) if directions is None and seen.is_plain else directions

    def _from_reference(self, number: int) -> list[list[Run]] | None:
        try:
            directions = self.reference.runs(number - 1)
        except Exception:  # pdfminer raises anything at all on damage that PDFium has passed over.
            return None
        text = "".join(run.text for runs in directions for run in runs)
        return directions if text and not _is_garbled(text) else None


def _lines(directions: list[list[Run]], number: int) -> list[Line]:
    lines: list[Line] = []
    for runs in directions:
        lines += lines_of(runs, number, len(lines) + 1)
    return lines


def _is_garbled(text: str) -> bool:
    return len(_UNNAMED.findall(text)) > max(10, _MOST_UNNAMED * len(text))
