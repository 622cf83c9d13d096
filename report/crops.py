"""A picture of part of a PDF's page, with a figure boxed. Only that part is drawn."""

import base64
import io
from pathlib import Path
from typing import NamedTuple

import pypdfium2
from PIL import Image, ImageDraw

from ..extract.readers.pdf import rotation_of
from ..model.errors import UnreadableFile
from ..model.figure import Box

_LINES_AROUND = {"filed": (18, 5), "doubt": (8, 3), "input": (5, 3)}
"""In heights of the figure's line: above it, far enough to reach most tables' headings, and below it."""
_TYPE_PIXELS = 17
"""How tall a line of type is drawn, however small the page prints it."""
_MOST_PIXELS = 2400
_WHOLE_PAGE_PIXELS = 1300
_MARGIN = 10
_INK = {"filed": (200, 30, 30), "doubt": (109, 79, 179), "input": (20, 110, 70)}
_GREYS = 13
"""Enough for smooth type, and with the box's colour few enough for a picture of four bits a pixel."""
_DARKNESS = [round((255 - level) * (_GREYS - 1) / 255) for level in range(256)]
_PALETTE = [255 - round(darkness * 255 / (_GREYS - 1)) for darkness in range(_GREYS) for _ in "rgb"]
_IS_TYPE = bytes(darkness > _GREYS // 3 for darkness in range(256))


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
        try:
            page = self._document[number - 1]
        except pypdfium2.PdfiumError as error:
            raise UnreadableFile(str(error)) from error
        try:
            return _encoded(*_band(page, box, role), role)
        finally:
            page.close()


def _band(page: pypdfium2.PdfPage, box: Box | None, role: str) -> tuple[Image.Image, Box | None]:
    """A band across the page, and the box within it. Without a box that can be trusted, the whole page.

    A scan is straightened before it is read, so on the page as it stands a box might point at the wrong line.
    """
    rotation = rotation_of(page)
    width, height = page.get_size()[:: -1 if rotation in (90, 270) else 1]
    if rotation is None or not box or not (0 <= box[0] < min(box[2], width) and 0 <= box[1] < min(box[3], height)):
        return _drawn(page, rotation or 0, _WHOLE_PAGE_PIXELS / max(width, height)), None
    line = min(max(box[3] - box[1], 4), 12)
    above, below = _LINES_AROUND[role]
    top, bottom = max(0, box[1] - above * line), min(height, box[3] + below * line)
    scale = min(_TYPE_PIXELS / line, _MOST_PIXELS / max(width, bottom - top))
    within = (box[0] * scale - 6, (box[1] - top) * scale - 6, box[2] * scale + 6, (box[3] - top) * scale + 3)
    return _drawn(page, rotation, scale, top, height - bottom), within


def _drawn(
    page: pypdfium2.PdfPage, rotation: int, scale: float, off_top: float = 0, off_foot: float = 0
) -> Image.Image:
    """Each pixel is its darkness, so that blank paper is zero."""
    bitmap = page.render(scale, rotation, (0, off_foot, 0, off_top), grayscale=True)  # pyright: ignore[reportArgumentType]
    return bitmap.to_pil().convert("L").point(_DARKNESS)


def _encoded(picture: Image.Image, box: Box | None, role: str) -> Crop:
    if box:
        top, bottom = _between_lines(picture, box)
        ImageDraw.Draw(picture).rectangle(box, outline=_GREYS, width=3)
        picture = picture.crop((0, top, picture.width, bottom + 1))
    left, top, right, bottom = picture.getbbox() or (0, 0, *picture.size)
    picture = picture.crop((left - _MARGIN, top - _MARGIN, right + _MARGIN, bottom + _MARGIN))
    picture.putpalette([*_PALETTE, *_INK[role]])
    png = io.BytesIO()
    picture.save(png, "PNG", bits=4, compress_level=3)
    return Crop(base64.b64encode(png.getvalue()).decode(), *picture.size, boxed=box is not None)


def _between_lines(picture: Image.Image, box: Box) -> tuple[int, int]:
    """The rows of pixels near the top and the foot that cross the fewest strokes, so that no line is shown by half."""
    pixels, (width, height), reach = picture.tobytes(), picture.size, 2 * _TYPE_PIXELS

    def strokes(row: int) -> int:
        return pixels[row * width : (row + 1) * width].translate(_IS_TYPE).count(b"\0\1")

    above, below = range(int(box[1]))[:reach], range(height - 1, int(box[3]), -1)[:reach]
    return min(above, key=strokes, default=0), min(below, key=strokes, default=height - 1)
