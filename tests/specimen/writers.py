"""Write sheets as a PDF, a workbook or text. Each writer gives the place of every number, as ratecheck names it."""

import textwrap
from collections.abc import Callable, Iterator
from datetime import datetime
from itertools import pairwise
from pathlib import Path

import xlsxwriter
import xlwt
from reportlab.pdfbase.pdfmetrics import stringWidth
from reportlab.pdfgen.canvas import Canvas
from xlsxwriter.utility import xl_rowcol_to_cell

from .pages import Cell, Heading, Number, Sentence, Sheet, numbers_of

Places = dict[str, str]
"""By the number's key."""

_WIDTH, _HEIGHT, _MARGIN, _LEADING, _GUTTER = 792, 612, 36, 11, 14
_SENTENCE_WIDTH, _HEADING_WIDTH = 120, 15  # in letters

Rows = list[list[Cell]]


def write(sheets: list[Sheet], path: Path) -> Places:
    return _WRITERS[path.suffix](sheets, path)


def _write_text(sheets: list[Sheet], path: Path) -> Places:
    rows = [row for sheet in sheets for row in (*sheet.rows, [])]
    path.write_text("".join("\t".join(str(cell or "") for cell in row) + "\n" for row in rows), encoding="utf-8")
    return {cell.key: f"line {at}" for at, row in enumerate(rows, 1) for cell in numbers_of(row)}


def _number_format(number: Number) -> str:
    return "#,##0" + ("." + "0" * number.places if number.places else "") + ("%" if number.percent else "")


def _fill(sheet: Sheet, put: Callable[..., object], style: Callable[[str], object]) -> Places:
    places = {}
    for row, cells in enumerate(sheet.rows):
        for column, cell in enumerate(cells):
            if isinstance(cell, Number):
                put(row, column, float(cell.value), style(_number_format(cell)))
            elif cell:
                put(row, column, str(cell))
            for number in numbers_of([cell]):
                places[number.key] = f"'{sheet.name}'!{xl_rowcol_to_cell(row, column)}"
    return places


def _write_xlsx(sheets: list[Sheet], path: Path) -> Places:
    places: Places = {}
    with xlsxwriter.Workbook(path, {"strings_to_formulas": False}) as book:
        book.set_properties({"created": datetime(2026, 1, 1)})
        for sheet in sheets:
            page = book.add_worksheet(sheet.name)
            page.set_column(0, 0, 70)
            page.set_column(1, 10, 20)
            places |= _fill(sheet, page.write, lambda pattern: book.add_format({"num_format": pattern}))
    return places


def _write_xls(sheets: list[Sheet], path: Path) -> Places:
    places: Places = {}
    book, styles = xlwt.Workbook(encoding="utf-8", style_compression=2), {}
    for sheet in sheets:
        places |= _fill(
            sheet,
            book.add_sheet(sheet.name).write,
            lambda pattern: styles.setdefault(pattern, xlwt.easyxf(num_format_str=pattern)),
        )
    book.save(str(path))
    return places


def _printed_parts(sheet: Sheet) -> Iterator[Rows]:
    """Each starts a page and has column widths of its own. Every panel has the titles, and the last the sentences."""
    for panel in sheet.panels:
        rows = [row for row in sheet.rows if panel is sheet.panels[-1] or not isinstance(row[0], Sentence)]
        yield [row if len(row) == 1 else [row[at] for at in panel] for row in rows]
    if not sheet.panels:
        yield from (sheet.rows[start:end] for start, end in pairwise([0, *sheet.breaks, len(sheet.rows)]))


def _printed_lines(row: list[Cell]) -> Rows:
    if row and isinstance(row[0], Sentence):
        return [[line] for line in row[0].lines(_SENTENCE_WIDTH)]
    parts = [
        textwrap.wrap(cell, _HEADING_WIDTH, break_long_words=False) if isinstance(cell, Heading) else [cell]
        for cell in row
    ]
    height = max(map(len, parts), default=1)
    return [[part[at] if -at <= len(part) else None for part in parts] for at in range(-height, 0)]


def _is_title(row: list[Cell]) -> bool:
    return len(row) == 1 and not isinstance(row[0], Sentence) and len(str(row[0])) < 70


def write_pdf(sheets: list[Sheet], path: Path, ruled: bool = False) -> Places:
    canvas, places = Canvas(str(path), (_WIDTH, _HEIGHT), invariant=True), {}
    for sheet in sheets:
        for part in _printed_parts(sheet):
            places |= _draw(canvas, [line for row in part for line in _printed_lines(row)], ruled)
    canvas.save()
    return places


def _draw(canvas: Canvas, rows: Rows, ruled: bool) -> Places:
    places, per_page = {}, (_HEIGHT - 2 * _MARGIN) // _LEADING
    tabled = [[str(cell or "") for cell in row] for row in rows if len(row) > 1]
    columns = range(max(map(len, tabled), default=0))
    widths = [max(stringWidth(row[at], "Helvetica", 8) for row in tabled if at < len(row)) + _GUTTER for at in columns]
    scale = min(1, (_WIDTH - 2 * _MARGIN) / (sum(widths) or 1))
    for start in range(0, len(rows), per_page):
        for line, row in enumerate(rows[start : start + per_page], 1):
            canvas.setFont("Helvetica-Bold" if _is_title(row) else "Helvetica", 8 * scale)
            y = _HEIGHT - _MARGIN - line * _LEADING
            canvas.drawString(_MARGIN, y, str(row[0] or ""))
            for at, cell in enumerate(row[1:], 1):
                canvas.drawRightString(_MARGIN + sum(widths[: at + 1]) * scale, y, str(cell or ""))
            for at, width in enumerate(widths) if ruled and len(row) > 1 else ():
                left = _MARGIN + sum(widths[:at]) * scale + (2 if at else -2)
                canvas.rect(left, y - 3, width * scale + (0 if at else 4), _LEADING)
            places |= {cell.key: f"page {canvas.getPageNumber()}, line {line}" for cell in numbers_of(row)}
        canvas.showPage()
    return places


_WRITERS = {".txt": _write_text, ".xlsx": _write_xlsx, ".xls": _write_xls, ".pdf": write_pdf}
FORMATS = tuple(_WRITERS)
