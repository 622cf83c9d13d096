"""A page's text with its marks."""

import re
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ...marks import GONE, Mark
from .annotations import Page
from .drawing import Drawing
from .fast import TextLayer
from .letters import Frame, Run
from .sight import marks_on

_LAYERS_OFF = re.compile(rb"/OFF\s*(?:\[\s*)?\d|/BaseState\s*/OFF")


def has_hidden_layers(content: bytes) -> bool:
    return b"/OFF" in content and bool(_LAYERS_OFF.search(content))


@dataclass(slots=True)
class SeenPage:
    layer: TextLayer
    drawing: Drawing
    marks: NDArray[np.uint16]
    is_plain: bool
    """It shows just what its text says."""

    @classmethod
    def of(cls, opened: Page, layered: bool) -> "SeenPage | None":
        """None if it has no text, or none that is level."""
        page, layer = opened.page, TextLayer(opened.page)
        if not layer.text.strip() or layer.turns is None:
            return None
        drawing = Drawing.of(page, Frame(page.get_bbox(), layer.turns))
        renamed = layer.name_by_shape(drawing.frame)
        marks = marks_on(page, layer, drawing, opened.overlays, layered)
        return cls(layer, drawing, marks, not (renamed or opened.annotated or marks.any()))

    @property
    def letters(self) -> int:
        return len(self.layer.text.strip()) - int(np.count_nonzero(self.marks & Mark.UNSEEN.value))

    def runs(self) -> list[list[Run]] | None:
        return self.layer.runs(self.drawing.frame, self.marks, insist=not self.is_plain)

    def withheld(self) -> list[tuple[str, float, float]]:
        """The letters that are not to be read, each with its middle."""
        places = np.flatnonzero(self.marks & (GONE | Mark.BLACKED).value).tolist()
        left, top, right, bottom = self.drawing.frame.edges(self.layer.ink_boxes(places))
        letters = (self.layer.text[place] for place in places)
        return list(zip(letters, ((left + right) / 2).tolist(), ((top + bottom) / 2).tolist(), strict=True))
