"""Pages with no usable text layer: read by OCR if the extra is installed, and named if not."""

import time
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache
from importlib import import_module
from itertools import groupby

import pypdfium2 as pdfium
import pypdfium2.raw as raw
from PIL import Image

from ....model import limits
from ....model.accounting import Unread
from ....model.figure import Box, Source
from ...marks import Mark
from .letters import Frame, Run
from .pictures import rendered

_MOST_STAMPED_LETTERS = 400
"""A scan may carry a header that was typed on later."""
_LEAST_PICTURE = 0.25
"""Of the page. Anything smaller is a logo or a signature."""
_LEAST_OUTLINES = 200
_OCR_SCALE = 200 / 72
_MOST_PIXELS = 3000
_FIGURES_A_PAGE = 30
"""A guess at what a page holds, for ranking its loss beside a table's."""


@cache
def ocr_is_installed() -> bool:
    try:
        return all(import_module(name) for name in ("onnxruntime", "cv2", "rapidocr"))
    except ImportError:  # also where it is there and broken, as OpenCV is on a server with no libGL
        return False


def is_picture(page: pdfium.PdfPage, letters: int) -> bool:
    """Whether what the page shows is in pictures, or in letters that were turned into outlines."""
    if letters > _MOST_STAMPED_LETTERS:
        return False
    covered = outlines = 0.0
    for drawn in page.get_objects(filter=(raw.FPDF_PAGEOBJ_IMAGE, raw.FPDF_PAGEOBJ_PATH)):
        if not isinstance(drawn, pdfium.PdfImage):
            outlines += raw.FPDFPath_CountSegments(drawn.raw) // 8  # A ruling or a box has fewer.
            continue
        while drawn.container is not None:  # An image in a form is measured in the form's own units.
            drawn = drawn.container
        left, bottom, right, top = drawn.get_bounds()
        covered += (right - left) * (top - bottom)
    least = _LEAST_PICTURE * page.get_width() * page.get_height() if letters else 0
    return covered > least or outlines > _LEAST_OUTLINES


@dataclass(slots=True)
class Scans:
    """Reads a document's pictures, and remembers the pages that were left unread."""

    damaged: list[int] = field(default_factory=list)
    _lost: dict[str, list[int]] = field(default_factory=lambda: defaultdict(list))
    """The pages, by cause."""
    _seconds: float = 0

    def read(self, page: pdfium.PdfPage, number: int) -> list[Run]:
        scale = min(_OCR_SCALE, _MOST_PIXELS / max(page.get_size()))
        return self._read(
            lambda: page.render(scale, grayscale=True).to_pil(),  # pyright: ignore[reportArgumentType]
            scale,
            number,
            "no usable text layer",
        )

    def read_table(self, page: pdfium.PdfPage, number: int, frame: Frame, box: Box) -> list[Run]:
        scale = min(_OCR_SCALE, _MOST_PIXELS / max(page.get_size()))
        picture, (left, top) = rendered(page, frame, (box[0] - 4, box[1] - 1, box[2] + 4, box[3] + 1), scale)
        runs = self._read(lambda: picture, scale, number, "a picture of a table")
        return [run._replace(baseline=run.baseline + top, left=run.left + left, right=run.right + left) for run in runs]

    def _read(self, draw: Callable[[], Image.Image], scale: float, number: int, what: str) -> list[Run]:
        if not ocr_is_installed():
            self._lost[f"{what}; install ratecheck's ocr extra and run again"].append(number)
            return []
        if self._seconds > limits.MOST_OCR_SECONDS:
            self._lost[f"{what}, and the time for OCR ran out; give them as a smaller file"].append(number)
            return []
        from .ocr import runs_in

        started = time.monotonic()
        runs = runs_in(draw(), scale)
        self._seconds += time.monotonic() - started
        if runs is None:
            self._lost[f"{what}, and OCR could not read it; get a clearer copy"].append(number)
        return [run._replace(marks=Mark.PICTURE) for run in runs or []]

    def unread(self) -> list[Unread]:
        causes = self._lost | {"too damaged to open; download the file again": self.damaged}
        return [
            Unread(_named(sorted(set(pages))), Source(pages[0]), cause, "pages", figures=_FIGURES_A_PAGE * len(pages))
            for cause, pages in causes.items()
            if pages
        ]


def _named(pages: list[int]) -> str:
    """As "pages 1-3, 7"."""
    stretches = [[page for _, page in group] for _, group in groupby(enumerate(pages), lambda pair: pair[1] - pair[0])]
    names = [f"{stretch[0]}-{stretch[-1]}" if len(stretch) > 1 else str(stretch[0]) for stretch in stretches]
    return f"{'pages' if len(pages) > 1 else 'page'} {', '.join(names)}"
