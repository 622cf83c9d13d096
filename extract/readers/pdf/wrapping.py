"""Put a label that wraps inside its cell back on the line of its figures."""

import re
from itertools import pairwise, takewhile

from ...rows import Cell
from .layout import Line

_AMOUNT = re.compile(r"\d[)%]*$")  # the end of 1,234.50 or (2.2)%
_NO_LABEL = re.compile(r"[-$(%]+$|\$/|[-$( ]*[\d,.]+[)%]*$|kwh?$|kva$", re.I)  # a cell that is a unit or a figure
_MOST_LEADING = 1.45
"""In ems. The lines of one cell are never further apart."""
_HALF_A_LINE = 0.8
_TIGHTER = 0.4
"""In points. Even a bare ruling sets two rows this much further apart than the lines of one cell."""
_MOST_LINES = 5
_PADDING = 3
_FLUSH = 0.3
_JOINING_WORDS = ("and", "or", "of", "for", "to", "the", "until")


def unwrapped(lines: list[Line]) -> list[Line]:
    """Only what the spacing proves is joined. Where lines and rows are spaced alike, recognisers go by the words."""
    figured = [len(line.cells) > 1 and bool(_AMOUNT.search(line.cells[-1].text)) for line in lines]
    gaps = [below.baseline - above.baseline for above, below in pairwise(lines)]
    pitch = min((gap for at, gap in enumerate(gaps) if figured[at] and figured[at + 1] and gap > 0), default=0)
    groups = [[line] for line in lines[:1]]
    for gap, (above, below) in zip(gaps, pairwise(lines), strict=True):
        tight = 0 < gap < max(min(pitch - _TIGHTER, _MOST_LEADING * above.size), _HALF_A_LINE * above.size)
        if tight and abs(above.size - below.size) < 0.1 * above.size:
            groups[-1].append(below)
        else:
            groups.append([below])
    rows = [line for line, has_figures in zip(lines, figured, strict=True) if has_figures]
    labels, whole = [line.cells[0] for line in rows], []
    for group in groups:
        joined = 1 < len(group) <= _MOST_LINES and (_joined(group, labels) or _joined_by_column(group, rows))
        whole += [joined] if joined else group
    return whole


def _joined(group: list[Line], labels: list[Cell]) -> Line | None:
    """Lines that stand close together as one, if they are one label beside one line of figures."""
    wide = [line for line in group if len(line.cells) > 1 or _NO_LABEL.match(line.cells[0].text)]
    if len(wide) != 1 or not _AMOUNT.search(wide[0].cells[-1].text):
        return None
    main = wide[0]
    labelled = main.cells[0].left < min(line.cells[0].right for line in group if line is not main)
    figures, parts = main.cells[labelled:], [line.cells[0] for line in group if line is not main or labelled]
    left, right = min(part.left for part in parts), max(part.right for part in parts)
    if not figures or right > figures[0].left or any(part.left > left + 3 * main.size for part in parts):
        return None
    next_column = figures[0].left - _PADDING * main.size
    if labelled and not all(_wraps(above, below, labels, next_column) for above, below in pairwise(parts)):
        return None
    return Line(main.baseline, main.size, [_as_one(parts, figures[0]), *figures])


def _joined_by_column(group: list[Line], rows: list[Line]) -> Line | None:
    """A row may have several cells of words, as a class and a charge are, and any of them may wrap."""
    figured = [line for line in group if any(line is row for row in rows)]
    if len(figured) != 1:
        return None
    [main], cells = figured, [cell for line in group for cell in line.cells]
    words = list(takewhile(lambda cell: not _NO_LABEL.match(cell.text), main.cells))
    figures = main.cells[len(words) :]
    columns = [[cell for cell in cells if abs(cell.left - word.left) < _FLUSH * main.size] for word in words]
    if len(words) < 2 or not figures or sum(map(len, columns)) + len(figures) != len(cells):
        return None
    for parts, beside in zip(columns, main.cells[1:], strict=False):
        alike = [cell for row in rows for cell in row.cells if abs(cell.left - parts[0].left) < _FLUSH * main.size]
        wraps = all(_wraps(*two, alike, beside.left - _PADDING * main.size) for two in pairwise(parts))
        if not wraps or any(part.right > beside.left for part in parts):
            return None
    return Line(main.baseline, main.size, [*(_as_one(parts, figures[0]) for parts in columns), *figures])


def _as_one(parts: list[Cell], figure: Cell) -> Cell:
    """On the line of its figures."""
    left, right = min(part.left for part in parts), max(part.right for part in parts)
    source = parts[0].source._replace(line=figure.source.line)
    return parts[0]._replace(text=" ".join(part.text for part in parts), left=left, right=right, source=source)


def _wraps(above: Cell, below: Cell, labels: list[Cell], next_column: float) -> bool:
    """The next word would not have fitted on the line above, and does not open a label as other rows do."""
    words = below.text.split()
    word = (below.right - below.left) * (len(words[0]) + 2) / len(below.text)
    # The column's edge lies between its widest label and the next column. A capital needs the stronger proof.
    edge = max((label.right for label in labels if label.left < above.right), default=0)
    if words[0][0].isupper() and not (above.text.endswith(("-", ",")) or above.text.split()[-1] in _JOINING_WORDS):
        edge = next_column
    opens_a_label = below not in labels and any(label.text.split()[:2] == words[:2] for label in labels)
    return above.right + word > edge and not opens_a_label
