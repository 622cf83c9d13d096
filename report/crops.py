"""A picture of part of a PDF's page, with a figure boxed. Only that part is drawn."""

import base64
import io
from pathlib import Path
from typing import NamedTuple

import pypdfium2
from PIL import Image, ImageDraw, ImageOps

from ..model.errors import UnreadableFile
from ..model.figure import Box

_LINES_AROUND = {"filed": (18, 5), "doubt": (8, 3), "input": (5, 3)}
"""In heights of the figure's line: above it, far enough to reach most tables' headings, and below it."""
_TYPE_PIXELS = 17
"""How tall a line of type is drawn, however small the page prints it."""
_MOST_PIXELS = 2400
_MARGIN = 10
_INK = {"filed": (200, 30, 30), "doubt": (109, 79, 179), "input": (20, 110, 70)}
_GREYS = 13
"""Enough for smooth type, and with the box's colour few enough for a picture of four bits a pixel."""
_TO_PALETTE = [round(level * (_GREYS - 1) / 255) for level in range(256)]
_DARK = [level < 160 for level in range(256)]
_PALETTE = [round(index * 255 / (_GREYS - 1)) for index in range(_GREYS) for _ in "rgb"]


class Crop(NamedTuple):
    png: str
    """In base 64."""
    width: int
    height: int
    boxed: bool


class PdfPages:
    def __init__(self, path: Path) -> None:
        try:
            self._document = pypdfium2.PdfDocument(path)
        except pypdfium2.PdfiumError as error:
            raise UnreadableFile(str(error)) from error

    def close(self) -> None:
        self._document.close()

    def crop(self, number: int, box: Box | None, role: str) -> Crop:
        """The whole page, if there is no box or it lies off the page."""
        try:
            page = self._document[number - 1]
        except pypdfium2.PdfiumError as error:
            raise UnreadableFile(str(error)) from error
        width, height = page.get_size()
        if not box or not (0 <= box[0] < min(box[2], width) and 0 <= box[1] < min(box[3], height)):
            return _encoded(_drawn(page, 0, height, _MOST_PIXELS / 2 / max(width, height)), None, role)
        line = min(max(box[3] - box[1], 4), 12)
        above, below = _LINES_AROUND[role]
        top, bottom = max(0, box[1] - above * line), min(height, box[3] + below * line)
        scale = min(_TYPE_PIXELS / line, _MOST_PIXELS / max(width, bottom - top))
        within = (box[0] * scale - 5, (box[1] - top) * scale - 3, box[2] * scale + 5, (box[3] - top) * scale + 3)
        return _encoded(_drawn(page, top, bottom, scale), within, role)


def _drawn(page: pypdfium2.PdfPage, top: float, bottom: float, scale: float) -> Image.Image:
    """A band across the page."""
    margins = (0, page.get_height() - bottom, 0, top)
    return page.render(scale=scale, crop=margins, grayscale=True).to_pil().convert("L")  # pyright: ignore[reportArgumentType]


def _encoded(grey: Image.Image, box: Box | None, role: str) -> Crop:
    left, top, right, bottom = ImageOps.invert(grey).getbbox() or (0, 0, *grey.size)
    if box:
        top, bottom = _between_lines(grey, top, box[1], 1), _between_lines(grey, bottom - 1, box[3], -1) + 1
    picture = grey.point(_TO_PALETTE)
    picture.putpalette([*_PALETTE, *_INK[role]])
    if box:
        ImageDraw.Draw(picture).rectangle(box, outline=_GREYS, width=3)
        left, top, right, bottom = min(left, box[0]), min(top, box[1]), max(right, box[2]), max(bottom, box[3])
    picture = ImageOps.expand(picture.crop((left, top, right, bottom)), _MARGIN, fill=_GREYS - 1)
    png = io.BytesIO()
    picture.save(png, "PNG", bits=4, compress_level=3)
    return Crop(base64.b64encode(png.getvalue()).decode(), *picture.size, boxed=box is not None)


def _between_lines(grey: Image.Image, edge: int, figure: float, step: int) -> int:
    """The row of pixels near an edge that cuts through the least type, so that no line is shown by half."""
    rows = range(edge, int(figure), step)[: 2 * _TYPE_PIXELS]
    bands = {row: grey.crop((0, row, grey.width, row + 1)).point(_DARK).tobytes() for row in rows}
    return min(bands, key=lambda row: bands[row].count(b"\0\1"), default=edge)
