"""The two models of the ocr extra, which come in its package: one finds text, and one reads it. Pictures are grey."""

from functools import cache
from typing import Any

import numpy as np
from rapidocr import RapidOCR  # pyright: ignore[reportMissingImports]
from rapidocr.ch_ppocr_rec import TextRecInput  # pyright: ignore[reportMissingImports]
from rapidocr.utils.process_img import get_rotate_crop_image  # pyright: ignore[reportMissingImports]

_SETTINGS = {
    "Global.log_level": "critical",
    "Det.limit_side_len": 32,  # No picture is enlarged.
    "EngineConfig.onnxruntime.intra_op_num_threads": 1,  # There is a worker on every core.
}


@cache
def _engine() -> Any:
    """Its third model, which turns pieces over, is not used: it reads a short cell's 6 as 9."""
    return RapidOCR(params=_SETTINGS)


def find_text(pixels: Any) -> Any:
    """The four corners of each piece of text, clockwise from the top left."""
    boxes = _engine()._load_det_model()(np.dstack([pixels] * 3)).boxes
    return np.empty((0, 4, 2)) if boxes is None else boxes


def cropped(pixels: Any, corners: Any) -> Any:
    return get_rotate_crop_image(pixels, corners.astype(np.float32))


def read_piece(pixels: Any, hastily: bool = False) -> tuple[str, float]:
    """Its text, and the model's confidence in it. In haste a short piece is not padded, and a comma may be misread."""
    reader = _engine()._load_rec_model()
    reader.rec_image_shape = [3, 48, 64 if hastily else 320]
    read = reader(TextRecInput(np.dstack([pixels] * 3)))
    return read.txts[0].strip(), read.scores[0]
