"""A page's runs from its picture."""

from itertools import pairwise
from statistics import median
from typing import Any

import numpy as np
from PIL import Image, ImageOps

from .letters import Run
from .ocr_models import cropped, find_text, read_piece

_LEGIBLE = 0.85
"""The model's mean confidence. It is over 0.95 on a clean page, and under 0.7 on one that is upside down."""
_BOX_EMS = 1.4
_MOST_SKEW = 4.0
_MOST_INK_SAMPLES = 40_000
_BAND_PIXELS = 1_500_000
"""Finding text takes some 200 bytes a pixel, so a page is taken in bands."""
_OVERLAP = 64
"""In pixels: over half the height of a heading."""
_WAVER = 8
"""Two bands may place one piece this many pixels apart."""


def runs_in(picture: Image.Image, scale: float) -> list[Run] | None:
    """No runs if the picture holds no text. None if it holds some that cannot be read either way up."""
    level = levelled(picture)
    for upright in (level, level.rotate(180)):
        pixels = np.asarray(upright)
        # What is badly read is still reported, never dropped.
        found = [(box, *read_piece(cropped(pixels, box))) for box in _text_in_bands(pixels)]
        found = [each for each in found if each[1]]
        if not found:
            return []
        boxes, texts, scores = zip(*found, strict=True)
        if np.average(scores, weights=[len(text) for text in texts]) >= _LEGIBLE:
            return _runs(np.array(boxes) / scale, list(texts))
    return None


def _text_in_bands(pixels: Any) -> list[Any]:
    """Each piece of text is taken once, from the first band that has its middle."""
    edges = np.linspace(0, len(pixels), 2 + pixels.size // _BAND_PIXELS).astype(int).tolist()
    boxes = []
    for top, bottom in pairwise(edges):
        start = max(0, top - _OVERLAP)
        found = find_text(pixels[start : bottom + _OVERLAP]) + np.array([0, start])
        taken = np.reshape(boxes, (-1, 4, 2))
        lows, highs = taken.min(1), taken.max(1)
        for box, middle in zip(found, found.mean(1), strict=True):
            is_taken = ((lows < middle) & (middle < highs)).all(1).any()
            if top - _WAVER <= middle[1] < bottom + _WAVER and not is_taken:
                boxes.append(box)
    return boxes


def _runs(boxes: Any, texts: list[str]) -> list[Run]:
    """A box's height depends on which letters it holds, so all are given the page's usual size."""
    size = median(float(np.ptp(corners[:, 1])) for corners in boxes) / _BOX_EMS
    runs = []
    for corners, text in zip(boxes, texts, strict=True):
        left, right = float(corners[:, 0].min()) + size / 4, float(corners[:, 0].max()) - size / 4
        runs.append(Run(float(corners[:, 1].mean()) + 0.3 * size, left, right, size, " ".join(text.split())))
    return _on_common_lines([run for run in runs if run.text])


def _on_common_lines(runs: list[Run]) -> list[Run]:
    """OCR places a cell less exactly than type does, so those within half a line are brought level."""
    level: list[Run] = []
    for run in sorted(runs):
        near = level and run.baseline - level[-1].baseline < 0.55 * run.size
        level.append(run._replace(baseline=level[-1].baseline) if near else run)
    return level


def levelled(picture: Image.Image) -> Image.Image:
    """Turned so that its lines are level. Half a degree is enough to put a rate beside the wrong label."""
    grey = ImageOps.autocontrast(picture.convert("L"))
    y, x = np.nonzero(np.asarray(grey) < 128)
    if not len(x):
        return grey
    sample = np.random.default_rng(0).permutation(len(x))[:_MOST_INK_SAMPLES]
    x, y = x[sample], y[sample]

    def banding(degrees: float) -> float:
        """How sharply the ink falls into lines at this angle."""
        across = y * np.cos(np.radians(degrees)) - x * np.sin(np.radians(degrees))
        counts = np.bincount(((across - across.min()) / 2).astype(int)).astype(float)
        return float(np.abs(counts[3:] - counts[:-3]).sum())

    coarse = np.arange(-_MOST_SKEW, _MOST_SKEW + 0.1, 0.2)
    flat, sideways = (max(coarse + turn, key=banding) for turn in (0, 90))
    rough = sideways if banding(sideways) > 1.3 * banding(flat) else flat
    degrees = float(max(rough + np.arange(-0.2, 0.21, 0.025), key=banding))
    return grey.rotate(degrees, Image.Resampling.BICUBIC, expand=degrees > 45, fillcolor=255)
