"""PDFs with a text layer."""

import io
from typing import Any

import pdfplumber
from pdfminer.pdfdocument import PDFPasswordIncorrect
from pdfplumber.utils.exceptions import PdfminerException

from ...model.errors import UnreadableFile
from ...model.figure import Source
from ..rows import Cell, Reading, Row, clean

_CELL_GAP = 0.55
"""A gap wider than this share of the type's height parts two cells. A space is about 0.3."""


def read_pdf(content: bytes) -> Reading:
    reading = Reading()
    try:
        document = pdfplumber.open(io.BytesIO(content))
    except PdfminerException as error:
        if isinstance(error.args[0], PDFPasswordIncorrect):
            raise UnreadableFile("the PDF needs a password; save a copy without one") from error
        raise
    with document:
        for page in document.pages:
            words = page.extract_words(x_tolerance_ratio=0.15)
            if not words and page.images:
                reading.unread.append(f"page {page.page_number} is a picture with no text layer")
            for number, line in enumerate(pdfplumber.utils.cluster_objects(words, "bottom", 2), start=1):
                if (row := _row(line, page.page_number, number)).cells:
                    reading.rows.append(row)
            page.close()
    return reading


def _row(words: list[dict[str, Any]], page: int, line: int) -> Row:
    top, bottom = min(word["top"] for word in words), max(word["bottom"] for word in words)
    groups: list[list[dict[str, Any]]] = []
    for word in sorted(words, key=lambda word: word["x0"]):
        if groups and word["x0"] - groups[-1][-1]["x1"] <= _CELL_GAP * word["height"]:
            groups[-1].append(word)
        else:
            groups.append([word])
    cells = []
    for group in groups:
        left, right = group[0]["x0"], group[-1]["x1"]
        if text := clean(" ".join(word["text"] for word in group)):
            cells.append(Cell(text, left, right, Source(page, line, box=(left, top, right, bottom))))
    return Row(cells, Source(page, line, box=(groups[0][0]["x0"], top, groups[-1][-1]["x1"], bottom)))
