"""From runs of letters to lines of cells, whichever library or OCR found the runs. Rulings play no part."""

import re
from dataclasses import dataclass
from operator import attrgetter

from ....model.figure import Source
from ...marks import Mark
from ...rows import Cell, Row, clean
from .letters import CELL_GAP, WORD_GAP, Run

OVERPRINTED = "other text is printed over it"

_SAME_LINE = 0.35
_ASCENT, _DESCENT = 0.79, 0.21
_FOOTNOTE_MARK = re.compile(r"\(?\d{1,2}(?:, ?\d{1,2})*\)?|\(?[a-z]\)?|[*†‡]+")  # 7 | 1,2 | (3) | a | **
_AMOUNT = re.compile(r"[-($ ]*\d[\d,.]*[)% ]*")  # $ (1,234.50)
_MARKS, _LEFT = attrgetter("marks"), attrgetter("left")
_OPEN_BRACKET = ("(", "($", "$(", "$ (")


@dataclass(slots=True)
class Line:
    baseline: float
    size: float
    cells: list[Cell]

    @property
    def ocr(self) -> bool:
        return any(marks & Mark.PICTURE for marks in filter(None, map(_MARKS, self.cells)))

    def row(self) -> Row:
        first, ocr = self.cells[0], self.ocr
        if len(self.cells) == 1:
            return Row(self.cells, first.source, False, ocr)
        page, number = first.source[:2]
        right = next(cell.right for cell in reversed(self.cells) if cell.source.page == page)
        box = (first.left, self.baseline - _ASCENT * self.size, right, self.baseline + _DESCENT * self.size)
        return Row(self.cells, Source(page, number, None, None, box), False, ocr)


def lines_of(runs: list[Run], page: int, first_line: int = 1) -> list[Line]:
    lines: list[Line] = []
    for level in _levels(_without_footnote_marks(runs)):
        if cells := _cells(level, page, first_line + len(lines)):
            lines.append(Line(level[0].baseline, level[0].size, cells))
    return lines


def _without_footnote_marks(runs: list[Run]) -> list[Run]:
    """A small raised 7 after 0.0041 is no digit of it. The "th" of a date comes down to its line."""
    sizes = [run.size for run in runs]
    if not runs or min(sizes) > 0.85 * max(sizes):
        return runs
    kept = runs[:1]
    for run in runs[1:]:
        before = kept[-1]
        small = run.size < 0.85 * before.size and abs(run.left - before.right) < 0.4 * before.size
        if not (small and 0.15 * before.size < before.baseline - run.baseline < 0.7 * before.size):
            kept.append(run)
        elif _FOOTNOTE_MARK.fullmatch(run.text):
            kept[-1] = before._replace(right=run.right - WORD_GAP * before.size)
        else:
            kept.append(run._replace(baseline=before.baseline, size=before.size))
    return kept


def _levels(runs: list[Run]) -> list[list[Run]]:
    levels: list[list[Run]] = []
    baseline = size = float("-inf")
    for run in sorted(runs):
        if run.baseline != baseline and run.baseline - baseline > _SAME_LINE * min(size, run.size):
            baseline, size = run.baseline, run.size
            levels.append([run])
        else:
            levels[-1].append(run)
    for level in levels:
        level.sort(key=_LEFT)
    return levels


def _cells(runs: list[Run], page: int, line: int) -> list[Cell]:
    cells: list[Cell] = []
    for baseline, left, right, size, text, marks in runs:
        if not (text.isascii() and text.isprintable()) and not (text := clean(text)):
            continue
        doubt = None
        if cells:
            before = cells[-1]
            gap = (left - before.right) / size
            if gap < -0.09:
                if _is_drawn_again(before, text, left, right, size):
                    continue
                if doubt := _overprinting(before, text, left, size):
                    cells[-1] = before._replace(doubt=doubt)
            elif gap <= CELL_GAP or (text[-1] == ")" and before.text in _OPEN_BRACKET):
                cells.pop()
                text, left, doubt = before.text + " " * (gap > WORD_GAP) + text, before.left, before.doubt
                if before.marks:  # Red belongs to the last amount.
                    marks |= (
                        before.marks & ~Mark.RED if any(map(str.isdigit, text[len(before.text) :])) else before.marks
                    )
        box = (left, baseline - _ASCENT * size, right, baseline + _DESCENT * size)
        cells.append(Cell(text, left, right, Source(page, line, None, None, box), None, doubt, None, marks))
    return cells


def _is_drawn_again(before: Cell, text: str, left: float, right: float, size: float) -> bool:
    """Bold type or a shadow, made by drawing the same words twice."""
    return before.text.endswith(text) and abs(right - before.right) < 0.25 * size


def _overprinting(before: Cell, text: str, left: float, size: float) -> str | None:
    """A long label that overflows is clipped on paper, and harms nothing. Two texts in one place cannot be told."""
    both_amounts = _AMOUNT.fullmatch(before.text) and _AMOUNT.fullmatch(text)
    return OVERPRINTED if both_amounts or left - before.left < size else None
