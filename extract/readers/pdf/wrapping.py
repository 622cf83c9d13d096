"""Put a label that wraps inside its cell back on the line of its figures."""

import re
from itertools import pairwise

from .layout import Line

_AMOUNT = re.compile(r"\d[)%]*$")  # the end of 1,234.50 or (2.2)%
_NO_LABEL = re.compile(r"[-$(%]|[\d,.]+[)%]*$|kwh?$|kva$", re.I)  # a first cell that is a unit or a figure
_MOST_LEADING = 1.45
"""In ems. The lines of one cell are never further apart."""
_HALF_A_LINE = 0.8
_TIGHTER = 0.4
"""In points. Even a bare ruling sets two rows this much further apart than the lines of one cell."""


def unwrapped(lines: list[Line]) -> list[Line]:
    """Only what the spacing proves is joined. Where lines and rows are spaced alike, recognisers go by the words."""
    if all(len(line.cells) == 1 for line in lines):
        return lines
    figured = [len(line.cells) > 1 and bool(_AMOUNT.search(line.cells[-1].text)) for line in lines]
    gaps = [below.baseline - above.baseline for above, below in pairwise(lines)]
    pitch = min((gap for at, gap in enumerate(gaps) if figured[at] and figured[at + 1] and gap > 0), default=0)
    groups = [[lines[0]]]
    for at, gap in enumerate(gaps):
        above, below = lines[at : at + 2]
        tight = 0 < gap < max(min(pitch - _TIGHTER, _MOST_LEADING * above.size), _HALF_A_LINE * above.size)
        if tight and abs(above.size - below.size) < 0.1 * above.size:
            groups[-1].append(below)
        else:
            groups.append([below])
    return [line for group in groups for line in (_joined(group) if len(group) > 1 else group)]


def _joined(group: list[Line]) -> list[Line]:
    """Lines that stand close together as one, if they are one label beside one line of figures."""
    wide = [line for line in group if len(line.cells) > 1 or _NO_LABEL.match(line.cells[0].text)]
    if len(wide) != 1 or len(group) > 5 or not _AMOUNT.search(wide[0].cells[-1].text):
        return group
    main = wide[0]
    labelled = len(main.cells) > 1 and main.cells[0].left < min(
        line.cells[0].right for line in group if line is not main
    )
    figures = main.cells[labelled:]
    parts = [line.cells[0] for line in group if line is not main or labelled]
    left, right = min(part.left for part in parts), max(part.right for part in parts)
    if right > figures[0].left or any(part.left > left + 3 * main.size for part in parts):
        return group
    source = parts[0].source._replace(line=figures[0].source.line)
    label = parts[0]._replace(text=" ".join(part.text for part in parts), left=left, right=right, source=source)
    return [Line(main.baseline, main.size, [label, *figures])]
