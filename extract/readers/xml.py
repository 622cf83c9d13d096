"""The OEB's bill feed. Each element is a row: its name, then its text if it has any."""

from xml.parsers import expat

from ...model.errors import UnreadableFile
from ...model.figure import Source
from ..rows import Cell, Reading, Row, clean

FEED_ROOT = "BillDataTable"


def read_feed(text: str) -> Reading:
    parser = expat.ParserCreate()
    elements: list[tuple[str, int, list[str]]] = []
    parser.StartElementHandler = lambda name, _: elements.append((name, parser.CurrentLineNumber, []))
    parser.CharacterDataHandler = lambda part: elements[-1][2].append(part)
    parser.EntityDeclHandler = _refuse_entities
    try:
        parser.Parse(text, True)
    except expat.ExpatError as error:
        raise UnreadableFile(f"the XML is damaged or cut short ({error})") from error
    return Reading([_row(name, clean("".join(parts)), Source(line=line)) for name, line, parts in elements])


def _refuse_entities(*_: object) -> None:
    raise UnreadableFile("the XML declares entities, which the OEB's bill feed never does")


def _row(name: str, value: str, source: Source) -> Row:
    return Row([Cell(text, at, at + 1, source) for at, text in enumerate((name, value)) if text], source, grid=True)
