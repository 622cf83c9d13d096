"""A page's runs from its picture. Only this module needs the ocr extra, whose models come in its package."""

from functools import cache
from statistics import median
from typing import Any

import numpy as np
from PIL import Image, ImageOps

from .letters import Run

_LEGIBLE = 0.85
"""The model's mean confidence. It is over 0.95 on a clean page, and under 0.7 on one that is upside down."""
_BOX_EMS = 1.4
_MOST_SKEW = 4.0
_MOST_INK_SAMPLES = 40_000
_SETTINGS = {
    "Global.log_level": "critical",
    "Global.use_cls": False,  # It turns short cells over, and reads 6 as 9.
    "Global.text_score": 0.0,  # What is badly read is still reported, never dropped.
    "Global.max_side_len": 3000,
    "Rec.rec_batch_num": 1,
    "EngineConfig.onnxruntime.intra_op_num_threads": 1,  # There is a worker on every core.
}


@cache
def _engine() -> Any:
    from rapidocr import RapidOCR  # pyright: ignore[reportMissingImports]

    return RapidOCR(params=_SETTINGS)


def runs_in(picture: Image.Image, scale: float) -> list[Run] | None:
    """No runs if the picture holds no text. None if it holds some that cannot be read either way up."""
    level = levelled(picture)
    for upright in (level, level.rotate(180)):
        found = _engine()(np.asarray(upright.convert("RGB")))
        if not getattr(found, "txts", None):
            return []
        if np.average(found.scores, weights=[len(text) for text in found.txts]) >= _LEGIBLE:
            return _runs(found.boxes / scale, found.txts)
    return None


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
