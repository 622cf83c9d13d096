"""The rules of a page, and whether they part its text otherwise than its spacing did."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...rows import Row
from .letters import Numbers

_REACH = 3
"""In points. pdfplumber joins rules that come this near."""


class Rules(NamedTuple):
    level: Numbers
    upright: Numbers
    """Each is a left, top, right and bottom."""

    def __bool__(self) -> bool:
        return len(self.level) > 1 and len(self.upright) > 2

    def part_otherwise(self, rows: Sequence[Row]) -> bool:
        """Whether a rule cuts some figure, or its cell holds another figure or another row too."""
        boxes = [row.source.box or (0, 0, 0, 0) for row in rows]
        middles = np.array([(box[1] + box[3]) / 2 for box in boxes])
        top, bottom = self.upright[:, 1].min(), self.upright[:, 3].max()
        for row, middle in zip(rows, middles.tolist(), strict=True):
            if not top - _REACH < middle < bottom + _REACH:
                continue
            cells = np.array([(each.left, each.right) for each in row.cells if any(map(str.isdigit, each.text))])
            walls = self.upright[(self.upright[:, 1] - _REACH < middle) & (middle < self.upright[:, 3] + _REACH), 0]
            if not len(cells) or not len(walls) or cells.min() < walls.min() - 1 or walls.max() + 1 < cells.max():
                continue
            starts, ends = np.searchsorted(np.sort(walls), cells + np.array((1, -1))).T
            if (starts < ends).any() or len(set(starts.tolist())) < len(starts):
                return True
            across = cells[-1].mean()
            floors = self.level[(self.level[:, 0] - _REACH < across) & (across < self.level[:, 2] + _REACH), 1]
            above, below = floors[floors <= middle], floors[floors > middle]
            if len(above) and len(below) and np.count_nonzero((above.max() <= middles) & (middles <= below.min())) > 1:
                return True
        return False


def rules_among(outlines: Numbers) -> Rules:
    """Every side of a stroke or a shape may serve as one."""
    left, top, right, bottom = outlines.T
    wide, tall = right - left > 1, bottom - top > 1
    level = [np.column_stack((left, edge, right, edge))[wide] for edge in (top, bottom)]
    upright = [np.column_stack((edge, top, edge, bottom))[tall] for edge in (left, right)]
    return Rules(np.vstack(level), np.vstack(upright))
