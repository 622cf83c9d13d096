"""Pages with no usable text layer: which are read by OCR, which are passed over, and which are lost."""

from collections import defaultdict
from dataclasses import dataclass, field
from itertools import groupby

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from ....model.accounting import Unread
from ....model.figure import Source
from ...marks import Mark
from .letters import Run
from .looking import Look, Ocr, Seen, ocr_is_installed

_MOST_STAMPED_LETTERS = 400
"""A scan may carry a header that was typed on later."""
_LEAST_PICTURE = 0.25
"""Of the page. Anything smaller is a logo or a signature."""
_LEAST_OUTLINES = 200
_FIGURES_A_PAGE = 30
"""A guess at what a page holds, for ranking its loss beside a table's."""
_PASSED_OVER = "scanned, and no table of figures was seen at a glance; run with --all-pictures to have it read"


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
    """Gathers a document's pictures, reads them together, and remembers the pages that were left unread."""

    content: bytes
    ocr: Ocr
    wanted: list[Look] = field(default_factory=list)
    damaged: list[int] = field(default_factory=list)
    _lost: dict[str, list[int]] = field(default_factory=lambda: defaultdict(list))
    """The pages, by cause."""
    _passed_over: list[int] = field(default_factory=list)

    def read(self) -> dict[Look, list[Run]]:
        seen = self.ocr.recall(self.wanted)
        self._passed_over = [] if self.ocr.all_pictures else self._without_figures(seen)
        worth_it = [each for each in self.wanted if each.page not in self._passed_over]
        seen |= self._work([each for each in worth_it if each not in seen])
        read = {}
        for each in worth_it:
            if isinstance(runs := seen.get(each), list):
                read[each] = [run._replace(marks=Mark.PICTURE) for run in runs]
            else:
                self._lost[_cause(each, is_illegible=each in seen)].append(each.page)
        return read

    def _without_figures(self, seen: dict[Look, Seen]) -> list[int]:
        """A scanned table needs the page before it, which may name its class, and the first, which names the filer."""
        glances = [Look(each.page, in_full=False) for each in self.wanted if not each.part]
        answers = self.ocr.recall(glances)
        answers |= self._work([each for each in glances if each not in answers and Look(each.page, True) not in seen])
        tables = {each.page for each, answer in answers.items() if answer}
        needed = {page - 1 for page in tables} | ({1} if tables else set()) | {each.page for each in seen}
        return [each.page for each in glances if answers.get(each) is False and each.page not in needed]

    def _work(self, looks: list[Look]) -> dict[Look, Seen]:
        return self.ocr.work(self.content, looks) if looks and ocr_is_installed() else {}

    def unread(self) -> list[Unread]:
        causes = self._lost | {"too damaged to open; download the file again": self.damaged}
        lost = [
            Unread(_named(sorted(set(pages))), Source(pages[0]), cause, "pages", figures=_FIGURES_A_PAGE * len(pages))
            for cause, pages in causes.items()
            if pages
        ]
        passed = self._passed_over
        return [*lost, Unread(_named(passed), Source(passed[0]), _PASSED_OVER, "pictures")] if passed else lost


def _cause(lost: Look, is_illegible: bool) -> str:
    what = "a picture of a table" if lost.part else "no usable text layer"
    if is_illegible:
        return f"{what}, and OCR could not read it; get a clearer copy"
    if ocr_is_installed():
        return f"{what}, and the time for OCR ran out; give them as a smaller file, or run with --rebuild to go on"
    return f"{what}; install ratecheck's ocr extra and run again"


def _named(pages: list[int]) -> str:
    """As "pages 1-3, 7"."""
    stretches = [[page for _, page in group] for _, group in groupby(enumerate(pages), lambda pair: pair[1] - pair[0])]
    names = [f"{stretch[0]}-{stretch[-1]}" if len(stretch) > 1 else str(stretch[0]) for stretch in stretches]
    return f"{'pages' if len(pages) > 1 else 'page'} {', '.join(names)}"
