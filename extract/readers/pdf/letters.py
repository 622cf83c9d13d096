"""Gather a page's letters into runs. Both PDF libraries feed this, so both give the same words."""

import math
from itertools import groupby
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ....model.figure import Box
from ...marks import GONE, Mark, Span, as_seen

Numbers = NDArray[np.floating]

# Distances are in ems. A space is about 0.25.
WORD_GAP = 0.15
CELL_GAP = 0.55
_KERNING = 0.25
_FIGURE_KERNING = 0.09
"""A letter that steps back further than this begins another text: a label has overflowed into the next column."""
_STARTS_FIGURE = np.array([chr(code) in "0123456789$(" for code in range(128)])


class Run(NamedTuple):
    """Letters drawn one after another, in one size, with no gap wider than a space. Points from the top left."""

    baseline: float
    left: float
    right: float
    size: float
    text: str
    marks: Mark = Mark.NONE


class Letters(NamedTuple):
    """The letters that are not blank, in the order that they are drawn."""

    codes: NDArray[np.uint32]
    after_space: NDArray[np.bool_]
    left: Numbers
    right: Numbers
    baseline: Numbers
    size: Numbers
    marks: NDArray[np.uint16]
    """The value of each one's Mark."""


class Frame(NamedTuple):
    """The page, turned so that some text on it reads from left to right."""

    page: Box
    """Left, bottom, right and top, as PDF counts them."""
    turns: int

    def point(self, x: Numbers, y: Numbers) -> tuple[Numbers, Numbers]:
        left, bottom, right, top = self.page
        if self.turns % 2:
            return (y - bottom, x - left) if self.turns == 1 else (top - y, right - x)
        return (x - left, top - y) if self.turns == 0 else (right - x, y - bottom)

    def edges(self, boxes: Numbers) -> tuple[Numbers, Numbers, Numbers, Numbers]:
        """The left, top, right and bottom of boxes that are given by two opposite corners."""
        (x, y), (far_x, far_y) = self.point(boxes[:, 0], boxes[:, 1]), self.point(boxes[:, 2], boxes[:, 3])
        return np.minimum(x, far_x), np.minimum(y, far_y), np.maximum(x, far_x), np.maximum(y, far_y)


def quarter_turns(across: float, up: float) -> int | None:
    """The direction of writing, anticlockwise from the usual one. None if it is aslant, as a watermark is."""
    turns = math.atan2(up, across) / (math.pi / 2)
    return round(turns) % 4 if abs(turns - round(turns)) < 0.04 else None


def runs_of(letters: Letters) -> list[Run]:
    if not len(letters.codes):
        return []
    letters = _undoubled(letters)
    codes, after_space, left, right, baseline, size, marks = letters
    gap = (left[1:] - right[:-1]) / size[1:]
    kerning = np.where(_STARTS_FIGURE[np.minimum(codes[1:], 127)], _FIGURE_KERNING, _KERNING)
    restyled = np.abs(baseline[1:] - baseline[:-1]) + np.abs(size[1:] - size[:-1]) > 0.1 * size[1:]
    parts = restyled | (gap > CELL_GAP) | (gap < -kerning)
    spaces = (gap > WORD_GAP) | (after_space[1:] & (gap > 0.03))
    woven = np.zeros(2 * len(codes) - 1, "<u4")
    woven[::2], woven[1::2] = codes, np.where(parts, ord("\n"), spaces * ord(" "))
    texts = woven[woven != 0].tobytes().decode("utf-32-le", "replace").split("\n")
    breaks = np.flatnonzero(parts)
    first, last = np.concatenate(([0], breaks + 1)), np.concatenate((breaks, [len(codes) - 1]))
    columns = (baseline[first], left[first], right[last], size[first])
    runs = list(map(Run, *(column.tolist() for column in columns), texts))
    if not marks.any():
        return runs
    seen = (_as_seen(run, letters, start, end + 1) for run, start, end in zip(runs, first, last, strict=True))
    return [run for run in seen if run]


def _as_seen(run: Run, letters: Letters, start: int, end: int) -> Run | None:
    """Struck letters keep their room, so that the digits on either side of them stay one figure."""
    if not letters.marks[start:end].any():
        return run
    own = [Mark(value) for value in letters.marks[start:end].tolist()]
    live = [start + at for at, marks in enumerate(own) if not marks & GONE]
    each = iter(own)
    marked = [(letter, Mark.NONE if letter == " " else next(each)) for letter in run.text]
    spans = [Span("".join(pair[0] for pair in group), marks) for marks, group in groupby(marked, lambda pair: pair[1])]
    text, marks = as_seen(spans)
    if not live:
        return None
    left, right = float(letters.left[live[0]]), float(letters.right[live[-1]])
    return run._replace(left=left, right=right, text=" ".join(text.split()), marks=marks)


def _undoubled(letters: Letters) -> Letters:
    """Some writers make bold type by drawing each letter again, a hair to one side."""
    codes, _, left, right, baseline, *_ = letters
    shift = np.abs(left[1:] - left[:-1]) + np.abs(baseline[1:] - baseline[:-1])
    again = (codes[1:] == codes[:-1]) & (shift < 0.4 * (right[1:] - left[1:]))
    if not again.any():
        return letters
    kept = np.concatenate(([True], ~again))
    return Letters._make(column[kept] for column in letters)
