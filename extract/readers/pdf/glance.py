"""Whether a picture may hold a table of figures, from where its text lies and a few pieces of it. In doubt, it may."""

import re
from collections.abc import Iterator
from typing import Any

import numpy as np
from PIL import Image, ImageOps

from .ocr_models import cropped, find_text, read_piece

_LONGEST_SIDE = 800
"""In pixels, for finding the text. Its pieces are read at full size."""
_LONGEST_CELL, _LONGEST_PIECE = 8, 5
"""In heights of its own box."""
_MOST_CELLS, _MOST_ENDS = 14, 4
_LEGIBLE, _HOPELESS = 0.8, 0.65
_ENOUGH_TO_JUDGE = 12
"""Letters. Fewer are a stamp or specks, and say nothing of which way up the page is."""
_LEAST_WHOLE_NUMBERS = 4
_A_GOOD_PART = 0.2
_AMOUNT = re.compile(r"(?:(?<![\d.])\d*\.\d{2,}|\d,\d{3}|\$ ?[\d,]+|\d ?%)\)?\s*(?:[$%]\S*|CR|[*-])?$")
_WHOLE_NUMBER = re.compile(r"[(-]?\d(?:[\d .,]*\d)?\)?")


def may_hold_figures(picture: Image.Image) -> bool:
    grey = ImageOps.autocontrast(picture.convert("L"))
    boxes = _text_in(grey)
    if not len(boxes):
        return False
    widths, heights = np.ptp(boxes, axis=1).T
    sideways = heights[heights > 1.5 * widths].sum() / np.maximum(widths, heights).sum()
    answers = [_either_way_up(grey, boxes)] if sideways < 1 - _A_GOOD_PART else []
    if sideways > _A_GOOD_PART and True not in answers:  # On its side, a column of figures looks like a line.
        turned = grey.transpose(Image.Transpose.ROTATE_90)
        answers.append(_either_way_up(turned, _text_in(turned)))
    return True in answers or False not in answers


def _text_in(grey: Image.Image) -> Any:
    scale = min(1, _LONGEST_SIDE / max(grey.size))
    small = grey.resize((max(32, round(grey.width * scale)), max(32, round(grey.height * scale))), Image.Resampling.BOX)
    return find_text(np.asarray(small)) * np.divide(grey.size, small.size)


def _either_way_up(grey: Image.Image, boxes: Any) -> bool | None:
    """None if it cannot be read."""
    if not len(boxes):
        return None
    if (found := _holds_figures(np.asarray(grey), boxes)) is not None:
        return found
    return _holds_figures(np.asarray(grey.rotate(180)), np.roll(np.subtract(grey.size, boxes) - 1, 2, axis=1))


def _holds_figures(pixels: Any, boxes: Any) -> bool | None:
    """None if it cannot be read this way up."""
    whole_numbers, letters, sure = 0, 0, 0.0
    for piece, is_inset in _pieces(pixels, boxes):
        end = piece[:, -_LONGEST_PIECE * piece.shape[0] :]
        text, score = read_piece(end, hastily=True)
        whole_numbers += bool(is_inset and _WHOLE_NUMBER.fullmatch(text))
        if _AMOUNT.search(text) or whole_numbers >= _LEAST_WHOLE_NUMBERS:
            return True
        weight = max(len(text), end.shape[1] // end.shape[0])
        letters, sure = letters + weight, sure + weight * score
        if letters > 4 * _ENOUGH_TO_JUDGE and sure < _HOPELESS * letters:
            return None
    return False if letters < _ENOUGH_TO_JUDGE or sure >= _LEGIBLE * letters else None


def _pieces(pixels: Any, boxes: Any) -> Iterator[tuple[Any, bool]]:
    """Cells from every column, then the emptiest lines, which may have leaders. Each with whether it is inset.

    What has no text to its left is a label, or the number of a line or a paragraph.
    """
    boxes = boxes[np.argsort(-boxes[..., 0].max(1))]
    is_inset = boxes[..., 0].min(1) > boxes[..., 0].min() + 2 * np.median(np.ptp(boxes[..., 1], axis=1))
    cells, lines = [], []
    for box, inset in zip(boxes, is_inset, strict=True):
        crop = cropped(pixels, box)
        (cells if crop.shape[1] <= _LONGEST_CELL * crop.shape[0] else lines).append((crop, inset))
    inset_cells = [each for each in cells if each[1]]
    yield from _evenly(inset_cells, _MOST_CELLS)
    yield from sorted(lines, key=lambda each: _inked(each[0]))[:_MOST_ENDS]
    yield from _evenly([each for each in cells if not each[1]], min(_MOST_ENDS, max(0, _MOST_CELLS - len(inset_cells))))


def _evenly(pieces: list[Any], most: int) -> list[Any]:
    return [pieces[at] for at in np.linspace(0, len(pieces) - 1, min(len(pieces), most)).round().astype(int)]


def _inked(line: Any) -> float:
    """The share of its length that has ink above the level of a full stop."""
    height = line.shape[0]
    return float((line[height // 4 : height // 2 + 1] < 128).any(0).mean())
