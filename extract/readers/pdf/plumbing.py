"""Open pdfplumber's pages, for the reference and the second reading."""

import io
from typing import Any

import pdfplumber
from pdfminer.layout import LTChar, LTItem
from pdfplumber.page import Page


class _Page(Page):
    def process_object(self, obj: LTItem) -> dict[str, Any]:
        """A letter without its colours, which take a third of a page's time to work out."""
        if not isinstance(obj, LTChar):
            return super().process_object(obj)
        (left, top), (right, bottom) = self.point2coord((obj.x0, obj.y1)), self.point2coord((obj.x1, obj.y0))
        return {
            "object_type": "char", "text": obj.get_text(), "matrix": obj.matrix, "upright": obj.upright,
            "fontname": str(obj.fontname), "size": obj.size,
            "x0": left, "x1": right, "top": top, "bottom": bottom, "doctop": top,
        }  # fmt: skip


class Plumbed:
    def __init__(self, content: bytes) -> None:
        self._document = pdfplumber.open(io.BytesIO(content))

    def page(self, number: int) -> Page:
        return _Page(self._document, self._document.pages[number - 1].page_obj, number)
