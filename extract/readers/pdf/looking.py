"""OCR of one picture in a PDF, as a task that any process can do. `Ocr` says where such tasks are done."""

import time
from dataclasses import dataclass, field
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import NamedTuple

import pypdfium2 as pdfium

from ....model import limits
from ....model.figure import Box
from .annotations import open_page
from .letters import Frame, Run
from .pictures import rendered

METHOD = 1
"""Raise it with any change to what `look` gives for a picture, so that kept results are not used."""
_SCALE = 200 / 72
_MOST_PIXELS = 3000


class Look(NamedTuple):
    page: int
    in_full: bool
    """Else it is a glance."""
    part: tuple[Frame, Box] | None = None
    """None for the whole page."""


Seen = bool | list[Run] | None
"""A glance says whether the picture may hold a table of figures. A full reading gives runs, or None if illegible."""


@cache
def ocr_is_installed() -> bool:
    try:
        return all(import_module(name) for name in ("onnxruntime", "cv2", "rapidocr"))
    except ImportError:  # also where it is there and broken, as OpenCV is on a server with no libGL
        return False


def look(source: bytes | Path, asked: Look) -> Seen:
    from .glance import may_hold_figures
    from .ocr import runs_in

    with pdfium.PdfDocument(source) as document:
        page = open_page(document, asked.page - 1).page
        scale, left, top = min(_SCALE, _MOST_PIXELS / max(page.get_size())), 0, 0
        if asked.part:
            frame, box = asked.part
            picture, (left, top) = rendered(page, frame, (box[0] - 4, box[1] - 1, box[2] + 4, box[3] + 1), scale)
        else:
            picture = page.render(scale, grayscale=True).to_pil()  # pyright: ignore[reportArgumentType]
        if not asked.in_full:
            return may_hold_figures(picture)
        runs = runs_in(picture, scale)
    return runs and [
        run._replace(baseline=run.baseline + top, left=run.left + left, right=run.right + left) for run in runs
    ]


@dataclass
class Ocr:
    """For one document. This one works in the calling process, and keeps nothing."""

    all_pictures: bool = False
    """Read every picture in full, with no glance first."""
    deadline: float = field(default_factory=lambda: time.time() + limits.MOST_OCR_SECONDS)

    def recall(self, looks: list[Look]) -> dict[Look, Seen]:
        """Those that have been done before."""
        return {}

    def work(self, content: bytes, looks: list[Look]) -> dict[Look, Seen]:
        """Those that could be begun before the deadline."""
        return {each: look(content, each) for each in looks if time.time() <= self.deadline}
