"""How a cell looks, as every workbook format gives it."""

from itertools import pairwise
from typing import NamedTuple

from ...marks import Mark, Span, as_seen, marks_of_colours

_FIRST_INDEXED = ("000000", "FFFFFF", "FF0000", "00FF00", "0000FF", "FFFF00", "FF00FF", "00FFFF")
_THEMED = ("FFFFFF", "000000")


class Font(NamedTuple):
    struck: bool = False
    colour: str | None = None
    """RRGGBB. None is automatic."""


class Style(NamedTuple):
    number_format: str = ""
    font: Font = Font()
    fill: str | None = None

    def marks(self, font: Font | None = None) -> Mark:
        struck, colour = font or self.font
        marks = marks_of_colours(colour or "000000", self.fill, Mark.HIDDEN_CELL)
        return marks | Mark.STRUCK if struck else marks


class RichText(NamedTuple):
    runs: tuple[tuple[str, Font | None], ...]
    """A run with no font has the cell's."""

    @classmethod
    def of(cls, text: str, changes: list[tuple[int, Font]]) -> "RichText":
        """From the places at which the font changes."""
        starts, fonts = zip((0, None), *changes, strict=True)
        return cls(tuple(zip((text[start:end] for start, end in pairwise((*starts, len(text)))), fonts, strict=True)))

    def seen(self, style: Style) -> Span:
        """Only a whole cell can be hidden."""
        spans = [Span(text, style.marks(font)) for text, font in self.runs if text]
        if not all(marks & Mark.HIDDEN_CELL for _, marks in spans):
            spans = [Span(text, Mark.UNSEEN if marks & Mark.HIDDEN_CELL else marks) for text, marks in spans]
        return as_seen(spans)


def indexed_colour(index: int) -> str | None:
    return _FIRST_INDEXED[index % 8] if index < 16 else _other(index, 0) if index < 64 else None


def theme_colour(index: int, tint: float) -> str:
    if index >= len(_THEMED):
        return _other(index, tint)
    level = int(_THEMED[index][:2], 16)
    return f"{round(level * (1 + tint) if tint < 0 else level + (255 - level) * tint):02X}" * 3


def _other(index: int, tint: float) -> str:
    """Stands for a colour of the palette or the theme. It is not red, and is like no other index's."""
    return f"{16 * (index // 8):02X}{128 + 16 * (index % 8):02X}{int(128 + 127 * tint):02X}"
