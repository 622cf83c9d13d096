"""Mark the letters of a page that are struck, red, or not to be seen.

Geometry picks out the few texts that may be. Whether one can be seen is then settled as an eye would: the page is drawn
with it and without it.
"""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np
import pypdfium2 as pdfium
import pypdfium2.raw as raw
from numpy.typing import NDArray

from ....model.figure import Box
from ...marks import Mark, is_red, lightness
from .calls import unchecked
from .drawing import Drawing, Shapes
from .letters import Frame, Numbers
from .pictures import rendered

if TYPE_CHECKING:
    from .fast import TextLayer

Flags = NDArray[np.bool_]

_set_active = unchecked(raw.FPDFPageObj_SetIsActive)
_THROUGH, _UNDER = (0.12, 0.56), (-0.35, 0.04)
"""In ems above the baseline."""
_OVERHANG = 3
"""In ems. A line that runs further past the text at both ends may be a rule that is out of place."""
_ALIKE = 0.2
_SCALE = 2
_LEAST_CONTRAST = 20
_LEAST_SCAN = 0.25


def marks_on(
    page: pdfium.PdfPage, layer: "TextLayer", drawing: Drawing, overlays: Sequence[tuple[Box, Mark]], layered: bool
) -> NDArray[np.uint16]:
    """For each letter of the layer's text. `layered` says that the document has layers that are turned off."""
    marks, texts, windows = np.zeros(len(layer.text), np.uint16), drawing.texts, drawing.windows()
    red, faint = _reds(texts), _may_not_show(drawing) | layered
    cut = (texts.boxes[:, :2] < windows[:, :2] - 2).any(1) | (texts.boxes[:, 2:] > windows[:, 2:] + 2).any(1)
    suspect = red | faint | cut | _may_be_struck(texts, drawing.lines) | bool(overlays)
    if not suspect.any():
        return marks
    known = {drawing.handles[order].value: at for at, order in enumerate(texts.order.tolist()) if suspect[at]}
    places, owners = layer.drawn_by(known)
    if not len(places):
        return marks
    boxes = np.column_stack(drawing.frame.edges(layer.ink_boxes(places.tolist())))
    own = np.where(red[owners], Mark.RED.value, 0) | _lined(layer, places, owners, boxes, drawing)
    own |= _cut_off(layer.text, places, owners, _within(boxes, windows[owners])) * Mark.UNSEEN.value
    if (tried := faint[owners] & (own & Mark.UNSEEN.value == 0)).any():
        own[tried] |= _unseen(page, drawing, boxes[tried], texts.order[np.unique(owners[tried])])
    for box, mark in overlays:
        own |= _within(boxes, np.column_stack(drawing.frame.edges(np.array([box])))) * mark.value
    marks[places] = own
    return marks


def _within(boxes: Numbers, areas: Numbers) -> Flags:
    """Whether the middle of each box is in its area."""
    middles = (boxes[..., :2] + boxes[..., 2:]) / 2
    return np.asarray(((areas[..., :2] <= middles) & (middles <= areas[..., 2:])).all(-1))


def _reds(shapes: Shapes) -> Flags:
    reds = shapes.colours[:, 0] > shapes.colours[:, 1]
    reds[reds] = [is_red(*colour) for colour in shapes.colours[reds, :3].tolist()]
    return reds


def _crossings(boxes: Numbers, tops: Numbers, bottoms: Numbers, lines: Numbers) -> tuple[NDArray, NDArray]:
    """Each box with each line that passes it between these heights."""
    heights = (lines[:, 1] + lines[:, 3]) / 2
    downwards = np.argsort(heights)
    first = np.searchsorted(heights[downwards], tops, "right")
    counts = np.maximum(np.searchsorted(heights[downwards], bottoms) - first, 0)
    box = np.repeat(np.arange(len(boxes)), counts)
    line = downwards[np.arange(len(box)) - (np.cumsum(counts) - counts - first)[box]]
    meet = (lines[line, 0] < boxes[box, 2]) & (boxes[box, 0] < lines[line, 2])
    return box[meet], line[meet]


def _may_be_struck(texts: Shapes, lines: Shapes) -> Flags:
    top, bottom = texts.boxes[:, 1], texts.boxes[:, 3]
    crossed = np.zeros(len(top), bool)
    if not len(lines.order):
        return crossed
    # A lone point or comma lies under the line that strikes it.
    tops = np.where(bottom - top < 3.5, bottom - 6, top + 0.1 * (bottom - top))
    crossed[_crossings(texts.boxes, tops, bottom - 0.15 * (bottom - top), lines.boxes)[0]] = True
    return crossed


def _may_not_show(drawing: Drawing) -> Flags:
    """Those that are transparent, are much the colour of what lies behind them, or have something laid over them."""
    texts, fills = drawing.texts, drawing.fills
    ink, faint = lightness(*texts.colours.T[:3]), texts.colours[:, 3] < 64
    ground = np.full(len(ink), -1.0)
    for shapes in (each for each in (fills, drawing.pictures) if len(each.order)):
        middles = (texts.boxes[:, 1] + texts.boxes[:, 3]) / 2
        text, shape = np.nonzero((shapes.boxes[:, 1] < middles[:, None]) & (middles[:, None] < shapes.boxes[:, 3]))
        left, right = shapes.boxes[shape, 0], shapes.boxes[shape, 2]
        meet = (left + 1 < texts.boxes[text, 2]) & (texts.boxes[text, 0] < right - 1)
        order, later = shapes.order[shape], shapes.order[shape] > texts.order[text]
        faint[text[meet & later]] = True
        if shapes is fills:
            behind = ~later & (left <= texts.boxes[text, 0] + 1) & (texts.boxes[text, 2] <= right + 1)
            np.maximum.at(ground, text[behind], order[behind])
            alike = np.abs(lightness(*shapes.colours[shape].T[:3]) - ink[text]) < _ALIKE
            faint[text[meet & alike & (order >= ground[text])]] = True
    return faint | ((ground < 0) & (ink > 1 - _ALIKE))


def _cut_off(text: str, places: NDArray, owners: NDArray, shown: Flags) -> Flags:
    """A label that is cut short is kept whole. A text that shows nowhere is not, nor is an amount."""
    cut = ~np.isin(owners, owners[shown])
    words = np.cumsum(np.diff(places, prepend=0) > 1)
    for word in np.setdiff1d(words[~shown & ~cut], words[shown]).tolist():
        letters = "".join(text[place] for place in places[words == word].tolist())
        if "." in letters[:-1] and not any(map(str.isalpha, letters)):
            cut |= words == word
    return cut


def _lined(layer: "TextLayer", places: NDArray, owners: NDArray, boxes: Numbers, drawing: Drawing) -> NDArray:
    """Struck where a line runs through a letter. Inserted where a page with such letters has a red line under it."""
    marks, lines = np.zeros(len(places), int), drawing.lines
    lines = lines.where(lightness(*lines.colours.T[:3]) < 0.8)
    if not len(lines.order):
        return marks
    baselines, sizes = _baselines(layer, places, owners, drawing.frame)
    middles = np.repeat((boxes[:, :1] + boxes[:, 2:3]) / 2, 4, 1)
    letter, line = _crossings(middles, baselines - _THROUGH[1] * sizes, baselines - _THROUGH[0] * sizes, lines.boxes)
    for at in np.unique(line).tolist():
        crossed, (left, _, right, _) = letter[line == at], lines.boxes[at]
        over = drawing.fills.where((drawing.fills.order > lines.order[at]) & (drawing.fills.colours[:, 3] == 255))
        crossed = crossed[~_within(boxes[crossed, None], over.boxes).any(1)]
        if len(crossed):
            overhang = min(boxes[crossed, 0].min() - left, right - boxes[crossed, 2].max())
            marks[crossed] |= (Mark.CROSSED if overhang > _OVERHANG * sizes[crossed[0]] else Mark.STRUCK).value
    if (marks & Mark.STRUCK.value).any():
        tops, bottoms = (baselines - height * sizes for height in reversed(_UNDER))
        marks[_crossings(middles, tops, bottoms, lines.boxes[_reds(lines)])[0]] |= Mark.INSERTED.value
    return marks


def _baselines(layer: "TextLayer", places: NDArray, owners: NDArray, frame: Frame) -> tuple[Numbers, Numbers]:
    """With the sizes. Where the two ends of every text are level, the letters between them need not be asked."""
    firsts = np.flatnonzero(np.diff(owners, prepend=-1))
    counts = np.diff(firsts, append=len(owners))
    start, end = (layer.baselines(places[at].tolist(), frame) for at in (firsts, firsts + counts - 1))
    if not np.array_equal(start, end):
        return layer.baselines(places.tolist(), frame)
    return np.repeat(start[0], counts), np.repeat(start[1], counts)


def _unseen(page: pdfium.PdfPage, drawing: Drawing, boxes: Numbers, orders: NDArray) -> list[int]:
    """A letter that changes nothing on the page is blacked out, is a scanner's text for its picture, or is unseen."""
    area = (*(boxes[:, :2].min(0) - 2), *(boxes[:, 2:].max(0) + 2))
    shown, (left, top) = _drawn_without(page, drawing, area, [])
    without, _ = _drawn_without(page, drawing, area, orders.tolist())
    change = np.abs(shown - without).max(2)
    margins = (boxes[:, 2:] - boxes[:, :2]) * (0.1, 0.2)
    cores = (np.hstack([boxes[:, :2] + margins, boxes[:, 2:] - margins]) - (left, top, left, top)) * _SCALE
    scanned = np.asarray(_within(boxes[:, None], _scans(drawing.pictures, drawing.frame)).any(1))
    marks = []
    for (x, y, far_x, far_y), is_scanned in zip(cores.clip(0).astype(int).tolist(), scanned, strict=True):
        core = np.s_[y : far_y + 1, x : far_x + 1]
        if not change[core].size or change[core].max() >= _LEAST_CONTRAST:
            marks.append(Mark.NONE)
        elif shown[core].max() < 90 and not is_scanned:
            marks.append(Mark.BLACKED)
        else:
            marks.append(_of_a_scan(shown, x, y, far_y - y) if is_scanned else Mark.UNSEEN)
    return [mark.value for mark in marks]


def _of_a_scan(shown: NDArray, x: int, y: int, height: int) -> Mark:
    """A letter of a scan is dark too, but not all round."""
    around = shown[max(0, y - 2) : y + height + 3, max(0, x - 2) : x + 7]
    return Mark.BLACKED if around.max() < 90 else Mark.PICTURE


def _scans(pictures: Shapes, frame: Frame) -> Numbers:
    left, bottom, right, top = frame.page
    areas = (pictures.boxes[:, 2:] - pictures.boxes[:, :2]).prod(1)
    return pictures.boxes if areas.sum() > _LEAST_SCAN * (right - left) * (top - bottom) else pictures.boxes[:0]


def _drawn_without(
    page: pdfium.PdfPage, drawing: Drawing, area: Box, orders: list[int]
) -> tuple[NDArray, tuple[float, float]]:
    handles = [drawing.handles[order] for order in orders]
    try:
        for handle in handles:
            _set_active(handle, 0)
        picture, corner = rendered(page, drawing.frame, area, _SCALE)
    finally:
        for handle in handles:
            _set_active(handle, 1)
    return np.asarray(picture.convert("RGB"), np.int16), corner
