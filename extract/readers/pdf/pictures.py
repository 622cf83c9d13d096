"""Pictures among a page's text, and whether one looks like a table. Looking needs no OCR."""

from collections.abc import Iterator

import numpy as np
import pypdfium2 as pdfium
from PIL import Image

from ....model.figure import Box
from .letters import Frame, Numbers

_LEAST_WIDTH, _LEAST_HEIGHT = 120, 18
"""In points."""
_TOUCHING = 2
_MOST_PICTURES = 400
_LOOK_SCALE = 1.5
_LINE_HEIGHTS = (4, 30)
"""In pixels, at that scale."""
_LEAST_ROWS = 2


def rendered(page: pdfium.PdfPage, frame: Frame, area: Box, scale: float) -> tuple[Image.Image, tuple[float, float]]:
    """Part of the page as it is read, and the corner at which that part begins."""
    _, _, width, height = (float(edge[0]) for edge in frame.edges(np.array([frame.page])))
    left, top = (
        int(min(max(0, edge), most - 4) * scale) / scale for edge, most in ((area[0], width), (area[1], height))
    )
    crop = left, max(0, height - max(area[3], top + 4)), max(0, width - max(area[2], left + 4)), top
    rotation = (90 * frame.turns - page.get_rotation()) % 360
    return page.render(scale, rotation, crop).to_pil(), (left, top)  # pyright: ignore[reportArgumentType]


def pictured_tables(page: pdfium.PdfPage, frame: Frame, pictures: Numbers, texts: Numbers) -> Iterator[Box]:
    """A picture that has the page's own text over it is a background, or has been read already."""
    middles = (texts[:, :2] + texts[:, 2:]) / 2
    for box in _joined(pictures[:_MOST_PICTURES]):
        written_over = ((box[:2] < middles) & (middles < box[2:])).all(1).sum() > 2
        is_large = box[2] - box[0] >= _LEAST_WIDTH and box[3] - box[1] >= _LEAST_HEIGHT
        if is_large and not written_over and looks_like_table(rendered(page, frame, box, _LOOK_SCALE)[0]):
            yield box


def _joined(pictures: Numbers) -> list[Box]:
    """A printer's driver cuts a picture into strips."""
    boxes: list[Box] = []
    for left, top, right, bottom in sorted(pictures.tolist(), key=lambda box: box[1]):
        last = boxes[-1] if boxes else None
        if last and top <= last[3] + _TOUCHING and left <= last[2] + _TOUCHING and last[0] <= right + _TOUCHING:
            boxes[-1] = min(left, last[0]), last[1], max(right, last[2]), max(bottom, last[3])
        else:
            boxes.append((left, top, right, bottom))
    return boxes


def looks_like_table(picture: Image.Image) -> bool:
    """It has lines of type, and some of them have a wide gap with type on both sides."""
    grey = np.asarray(picture.convert("L"), np.int16)
    ink = np.abs(grey - np.median(grey, 1, keepdims=True)) > 60  # Against each row's own shade, so rules across go.
    ink[:, ink.mean(0) > 0.55] = False
    edges = np.flatnonzero(np.diff(ink.sum(1) > 3, prepend=False, append=False))
    rows = 0
    for top, bottom in zip(edges[::2].tolist(), edges[1::2].tolist(), strict=True):
        if _LINE_HEIGHTS[0] <= bottom - top <= _LINE_HEIGHTS[1]:
            steps = np.diff(np.flatnonzero(ink[top:bottom].any(0)))
            strokes = np.count_nonzero(np.diff(ink[(top + bottom) // 2]))
            rows += bool(strokes >= 24 and (steps > 2.5 * (bottom - top)).any())
    return rows >= _LEAST_ROWS
