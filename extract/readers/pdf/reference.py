"""A page's runs from pdfplumber: the reference, and the reader of the pages that PDFium cannot be trusted with."""

from collections import defaultdict
from typing import Any

import numpy as np

from .letters import Frame, Letters, Run, quarter_turns, runs_of
from .plumbing import Plumbed

_DESCENT = 0.21
"""How far a letter's box hangs below its baseline, in ems."""


class Reference:
    def __init__(self, content: bytes) -> None:
        self._document = Plumbed(content)

    def runs(self, index: int) -> list[list[Run]]:
        """The text in each direction, the main one first. Text that is aslant is a watermark, and is left out."""
        page = self._document.page(index + 1)
        directions: dict[int, list[dict[str, Any]]] = defaultdict(list)
        for char in page.chars:
            if char["text"] and (turns := quarter_turns(*char["matrix"][:2])) is not None:
                directions[turns].append(char)
        left, top, right, bottom = map(float, page.cropbox)
        box = (left, -bottom, right, -top)  # pdfplumber counts downwards.
        page.close()
        by_size = sorted(directions, key=lambda turns: -len(directions[turns]))
        return [runs_of(_letters(directions[turns], Frame(box, turns))) for turns in by_size]


def _letters(chars: list[dict[str, Any]], frame: Frame) -> Letters:
    texts = ["\ufffd" if char["text"].startswith("(cid:") else char["text"] for char in chars]
    boxes = np.array([(char["x0"], -char["bottom"], char["x1"], -char["top"]) for char in chars], float)
    # A ligature is several letters in one box, which they share out.
    counts = np.array([len(text) for text in texts])
    left, top, right, bottom = (np.repeat(edge, counts) for edge in frame.edges(boxes))
    width = (right - left) / np.repeat(counts, counts)
    left = left + width * np.array([at for text in texts for at in range(len(text))])
    text = "".join(texts)
    codes = np.array([ord(letter) if letter >= " " else 0xFFFD for letter in text], np.uint32)
    inked = np.array([not letter.isspace() for letter in text])
    size = np.where(bottom - top > 1.01, bottom - top, max(2 * float(np.median(width)), 1.0))
    unmarked = np.zeros(len(codes), np.uint16)
    letters = Letters(codes, ~np.roll(inked, 1), left, left + width, bottom - _DESCENT * size, size, unmarked)
    return Letters._make(column[inked] for column in letters)
