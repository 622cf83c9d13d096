"""Word files, with every tracked change accepted. The XML is read here because python-docx leaves insertions out."""

import io
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import groupby
from xml.etree.ElementTree import Element, fromstring
from zipfile import ZipFile

from ...model import limits
from ...model.accounting import Unread
from ...model.figure import Source
from ..marks import Mark, Span, as_seen, marks_of_colours
from ..rows import Cell, Reading, Row, clean
from .package import Part, part_of_kind, related

_DELETED, _INSERTED = ("del", "moveFrom"), ("ins", "moveTo")
_WRAPPERS = ("sdt", "sdtContent", "customXml", "smartTag", "hyperlink", "fldSimple", *_INSERTED)
_CHARACTERS = {"tab": "\t", "ptab": "\t", "br": "\n", "cr": "\n", "noBreakHyphen": "-"}
_SWITCHES = {"strike": Mark.STRUCK, "dstrike": Mark.STRUCK, "vanish": Mark.UNSEEN}
_HIGHLIGHTS = {"black": "000000", "white": "FFFFFF", "none": None}
_RGB = re.compile(r"[0-9A-Fa-f]{6}")
_TAB = Span("\t")
_LOOK_PIXELS = 700
_FIGURES_A_PICTURE = 30

Properties = dict[str, str]


def read_word(package: ZipFile, main: str) -> Reading:
    parts = related(package, main)
    styles = part_of_kind(parts, "styles")
    reader = _Reader(package, parts, _styles(fromstring(package.read(styles))) if styles else {})
    reader.notes = {kind: _notes(package, part_of_kind(parts, f"{kind}s")) for kind in ("footnote", "endnote")}
    reader.part("header")
    for body in fromstring(package.read(main)).iterfind("{*}body"):
        reader.blocks(body, "")
    reader.part("footer")
    return reader.reading


def _name(element: Element) -> str:
    return element.tag.rpartition("}")[2]


def _attribute(element: Element | None, name: str = "val") -> str | None:
    return (
        next((value for key, value in element.items() if key.endswith("}" + name)), None)
        if element is not None
        else None
    )


def _children(element: Element, *names: str) -> Iterator[Element]:
    for child in element:
        if _name(child) in names:
            yield child
        elif _name(child) in _WRAPPERS:
            yield from _children(child, *names)


def _properties(element: Element | None) -> Properties:
    listed = element if element is not None else ()
    return {_name(each): _attribute(each, "fill" if _name(each) == "shd" else "val") or "1" for each in listed}


def _styles(root: Element) -> dict[str, Properties]:
    """What each style says of its text, with what it takes from those that it is based on."""
    listed = {_attribute(style, "styleId") or "": style for style in root.iterfind("{*}style")}

    def of(name: str | None, depth: int = 0) -> Properties:
        style = listed.get(name or "")
        if style is None or depth > 20:
            return {}
        shading = _properties(style.find("{*}pPr")).get("shd")
        own = ({"shd": shading} if shading else {}) | _properties(style.find("{*}rPr"))
        return of(_attribute(style.find("{*}basedOn")), depth + 1) | own

    return {name: of(name) for name in listed}


def _notes(package: ZipFile, path: str | None) -> dict[str | None, str]:
    listed = fromstring(package.read(path)) if path else ()
    return {_attribute(note, "id"): clean("".join(t.text or "" for t in note.iterfind(".//{*}t"))) for note in listed}


def _marks(properties: Properties, ground: str | None) -> Mark:
    """A superscript is a footnote's mark. White text may stand on the fill of a table's style, which is not known."""
    marks = Mark.UNSEEN if properties.get("vertAlign") == "superscript" else Mark.NONE
    for name, mark in _SWITCHES.items():
        marks |= mark if properties.get(name, "0") not in ("0", "false", "off") else Mark.NONE
    highlight = _HIGHLIGHTS.get(properties.get("highlight", "none"), "FFFF00")
    ink, shading = (value if _RGB.fullmatch(value := properties.get(name, "")) else None for name in ("color", "shd"))
    ink = ink or ("000000" if highlight else None)
    return marks | marks_of_colours(ink, highlight or shading or ground, Mark.UNSEEN)


@dataclass(slots=True)
class _Reader:
    package: ZipFile
    parts: dict[str, Part]
    styles: dict[str, Properties]
    reading: Reading = field(default_factory=Reading)
    paragraphs: int = 0
    tables: int = 0
    cells: int = 0
    boxes: list[Element] = field(default_factory=list)
    """Text boxes, which are read after the paragraph that anchors them."""
    notes: dict[str, dict[str | None, str]] = field(default_factory=dict)
    cited: list[str] = field(default_factory=list)
    """The notes that the row being read refers to. They go with its first cell."""

    def part(self, kind: str) -> None:
        for part in (part for part in self.parts.values() if part.kind == kind):
            self.blocks(fromstring(self.package.read(part.path)), kind)

    def blocks(self, parent: Element, part: str) -> None:
        joined: list[Span] = []
        for block in _children(parent, "p", "tbl"):
            if _name(block) == "tbl":
                self._table(block)
                continue
            self.paragraphs += not part
            place = part or f"paragraph {self.paragraphs}"
            joined += self._spans(block, None, place)
            if not any(block.find(f"{{*}}pPr/{{*}}rPr/{{*}}{name}") is not None for name in _DELETED):
                self._paragraph(joined, place)
                joined = []
            while self.boxes:
                self.blocks(self.boxes.pop(0), f"text box at {place}")
        self._paragraph(joined, part or f"paragraph {self.paragraphs}")

    def _paragraph(self, spans: list[Span], place: str) -> None:
        for line in _split(spans, "\n"):
            parts = _split(line, "\t")
            self._add([(part, at, at + 1) for at, part in enumerate(parts)], place, grid=len(parts) > 1)

    def _table(self, table: Element) -> None:
        self.tables += 1
        number = self.tables
        for count, row in enumerate(_children(table, "tr"), 1):
            if row.find("{*}trPr/{*}del") is not None:
                continue
            place, cells = f"table {number}, row {count}", []
            column = int(_attribute(row.find("{*}trPr/{*}gridBefore")) or 0)
            for cell in _children(row, "tc"):
                properties = _properties(cell.find("{*}tcPr"))
                ground = properties.get("shd", "") if _RGB.fullmatch(properties.get("shd", "")) else None
                ground = ground or ("808080" if count == 1 and table.find("{*}tblPr/{*}tblStyle") is not None else None)
                spans = [span for each in _children(cell, "p") for span in (*self._spans(each, ground, place), _TAB)]
                width = int(properties.get("gridSpan", 1))
                cells += [] if "cellDel" in properties else [(spans, column, column + width)]
                column += width
            self._add(cells, place, grid=True)
            for inner in (inner for cell in _children(row, "tc") for inner in _children(cell, "tbl")):
                self._table(inner)

    def _add(self, parts: list[tuple[list[Span], int, int]], place: str, grid: bool) -> None:
        source, cells = Source(line=len(self.reading.rows) + 1, cell=place), []
        for spans, left, right in parts:
            text, marks = as_seen(spans)
            if text := clean(text):
                cells.append(Cell(text, left, right if grid else len(text), source, marks=marks))
        if cells:
            cells[0], self.cited = cells[0]._replace(note=" ".join(self.cited) or None), []
            self.reading.rows.append(Row(cells, source, grid))
        self.cells += len(cells)
        limits.within(self.cells, limits.MOST_CELLS, "cells")

    def _spans(self, paragraph: Element, ground: str | None, place: str) -> list[Span]:
        own = _properties(paragraph.find("{*}pPr"))
        base = self.styles.get(own.get("pStyle", ""), {}) | ({"shd": own["shd"]} if "shd" in own else {})
        return list(self._runs(paragraph, base, ground, place, Mark.NONE))

    def _runs(self, parent: Element, base: Properties, ground: str | None, place: str, change: Mark) -> Iterator[Span]:
        for child in parent:
            name = _name(child)
            if name in _DELETED:
                yield Span("", Mark.STRUCK)
            elif name in _WRAPPERS:
                yield from self._runs(child, base, ground, place, Mark.INSERTED if name in _INSERTED else change)
            elif name == "r":
                own = _properties(child.find("{*}rPr"))
                marks = change | _marks(base | self.styles.get(own.get("rStyle", ""), {}) | own, ground)
                yield from (Span(self._text(each, place), marks) for each in child if _name(each) != "rPr")

    def _text(self, element: Element, place: str) -> str:
        name = _name(element)
        if note := self.notes.get(name.removesuffix("Reference"), {}).get(_attribute(element, "id")):
            self.cited.append(note)
        if name == "sym":
            return chr(int(_attribute(element, "char") or "20", 16))
        if name in ("drawing", "pict", "object", "AlternateContent"):
            self._drawing(element[0] if name == "AlternateContent" and len(element) else element, place)
        return (element.text or "").replace("\n", " ") if name == "t" else _CHARACTERS.get(name, "")

    def _drawing(self, element: Element, place: str) -> None:
        self.boxes += element.iterfind(".//{*}txbxContent")
        links = (value for each in element.iter() for key, value in each.items() if key.endswith(("}embed", "}id")))
        if any(self._may_be_table(self.parts[link]) for link in links if link in self.parts):
            cause = "a picture or an embedded sheet that may be a table; save the document as a PDF"
            self.reading.unread.append(Unread(place, Source(cell=place), cause, "pages", figures=_FIGURES_A_PICTURE))

    def _may_be_table(self, part: Part) -> bool:
        """Excel pastes a table as a metafile, which cannot be drawn here."""
        if part.kind != "image" or part.path not in self.package.namelist():
            return part.kind in ("package", "oleObject")
        if part.path.lower().endswith((".emf", ".wmf")):
            return True
        from PIL import Image, UnidentifiedImageError

        from .pdf.pictures import looks_like_table

        try:
            picture = Image.open(io.BytesIO(self.package.read(part.path)))
        except UnidentifiedImageError:
            return False
        picture.thumbnail((_LOOK_PIXELS, 4 * _LOOK_PIXELS))
        return looks_like_table(picture)


def _split(spans: list[Span], mark: str) -> list[list[Span]]:
    """At each run of line breaks, or of tabs."""
    groups = groupby(spans, lambda span: span.text == mark)
    return [list(group) for is_mark, group in groups if not is_mark]
