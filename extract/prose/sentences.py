"""Prose as sentences, however its lines wrap, with every figure still knowing its place."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from ...model.figure import Figure, Source
from ..layout.numbers import NUMBER, figure_in
from ..rows import Row

_ITEM = re.compile(r"(?:\d{1,2}(?:\.\d)?[.)]|[a-z]\)|[•*-]) [A-Z]")  # 10. Ontario Capital Tax | - The proposed rates
_CELL_OF_FIGURES = re.compile(NUMBER)
_RUNS_ON = re.compile(r"(?:\b[a-z]+|[,(]|[\d%]\)?)$")
_END = re.compile(r"[.?!](?<!\bInc.)(?<!\bLtd.)(?<!\bNo.)(?<!\bReg.)(?<!\bCorp.)(?<!\b[A-Z].)\"? (?=[A-Z\d\"])")
_FULL_LINE = 60
_DIGITS = r"(?:(?:\d{1,3}(?:,\d{3})+|\d+)(?:\.\d+)?|\.\d+)"
# -0.4% | (0.4)% | 1.3 per cent | -$0.002396 | ($1.59)
_AMOUNT = re.compile(
    rf"(?<![\w.,$])(?P<open>\()?(?P<minus>-|minus |negative )?\+?"
    rf"(?:\$ ?(?P<inner>[-(])?(?P<money>{_DIGITS})(?![\d,.]*\d| ?(?:million|billion|[MBK]\b))"
    rf"|(?P<percent>{_DIGITS})(?P<close>\))? ?(?:%|per ?cent\b))(?P<end>\))?"
)


@dataclass(frozen=True, slots=True)
class Amount:
    """A sum of money or a percentage in a sentence."""

    figure: Figure
    start: int
    end: int
    bracketed: bool
    """Brackets in prose may be a minus or an aside, so the figure is read without them."""


@dataclass(frozen=True, slots=True)
class Sentence:
    paragraph: Row
    start: int
    text: str

    def source_at(self, offset: int) -> Source:
        return self.paragraph.cell_at(self.start + offset).source

    def amounts(self) -> list[Amount]:
        amounts = []
        for found in _AMOUNT.finditer(self.text):
            kind = "money" if found["money"] else "percent"
            sign = "-" if found["minus"] or found["inner"] == "-" else ""
            spelling = f"{sign}${found[kind]}" if kind == "money" else f"{sign}{found[kind]}%"
            start, end = (self.start + at for at in found.span(kind))
            if figure := figure_in(self.paragraph, start, end, spelling):
                bracketed = (found["open"] or found["inner"] == "(") and (found["close"] or found["end"])
                amounts.append(Amount(figure, found.start(), found.end(), bool(bracketed)))
        return amounts


def sentences_of(rows: list[Row]) -> Iterator[Sentence]:
    for paragraph in _paragraphs(rows):
        start = 0
        for end in [*(found.end() for found in _END.finditer(paragraph.text)), len(paragraph.text)]:
            yield Sentence(paragraph, start, paragraph.text[start:end])
            start = end


def _paragraphs(rows: list[Row]) -> Iterator[Row]:
    groups: list[list[Row]] = []
    for row in rows:
        if row.taken or row.furniture:
            continue
        if groups and _wraps(groups[-1][-1], row):
            groups[-1].append(row)
        else:
            groups.append([row])
    for group in groups:
        yield Row([cell for row in group for cell in row.cells], group[0].source, ocr=any(row.ocr for row in group))


def _wraps(above: Row, below: Row) -> bool:
    if _is_tabular(above) or _is_tabular(below) or _ITEM.match(below.text):
        return False
    if below.text[0].islower():
        return True
    # A heading is short, and ends on a capitalised word.
    return len(above.text) >= _FULL_LINE or bool(_RUNS_ON.search(above.text) and " " in above.text)


def _is_tabular(row: Row) -> bool:
    """Justified lines also fall into cells, but into many."""
    return len(row.cells) > 1 and (
        row.grid or (len(row.cells) < 5 and bool(_CELL_OF_FIGURES.fullmatch(row.cells[-1].text)))
    )
