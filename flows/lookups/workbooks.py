"""Open a workbook, from its path or from the archive, to follow a cell back or to compare two versions."""

import re
from pathlib import Path

from ...extract.readers import read
from ...model.comparison import Working
from ...model.errors import RatecheckError, UnreadableFile
from ...model.formula import place_named, unquoted
from ...model.workbook import Address, Workbook
from ...transforms.workbook.engine import EngineFailed
from ...transforms.workbook.labels import Labels
from ...transforms.workbook.references import References
from ...transforms.workbook.trace import DEEPEST, Trace
from ...transforms.workbook.versions import Change, Version, changes
from ...warehouse.connection import reading
from ...warehouse.documents import document_named, known_documents
from ...warehouse.store.archive import archived
from ..examine.readings import judged

_CELL = re.compile(r"(.+)!\$?([A-Za-z]{1,3})\$?([1-9]\d{0,6})")


def _content(warehouse: Path, name: str) -> bytes:
    """`name` is a path, or else a loaded document's id or file name."""
    path = Path(name)
    if not path.is_file():
        if not warehouse.exists():
            raise RatecheckError(f"there is no file or loaded document {name}")
        with reading(warehouse) as db:
            path = archived(warehouse, document_named(known_documents(db).values(), name)["sha256"])
    try:
        return path.read_bytes()
    except OSError as error:
        raise RatecheckError(f"{name} cannot be opened: {error.strerror}") from error


def _workbook(content: bytes, name: str) -> Workbook:
    try:
        book = read(content, name).workbook
    except UnreadableFile as error:
        raise RatecheckError(f"{name} cannot be read: {error}") from error
    if book is None:
        raise RatecheckError(f"{name} is not a workbook, so it has no cells")
    return book


def traced(warehouse: Path, name: str, cell: str, depth: int | None = None) -> Working:
    if not (found := _CELL.fullmatch(cell)):
        raise RatecheckError(f"{cell!r} names no cell. Give its sheet too, as in \"'Tariff'!D12\"")
    book = _workbook(_content(warehouse, name), name)
    sheets = {each.lower(): each for each in book.tabs}
    sheet = sheets.get(unquoted(found[1]).lower()) or sheets.get(found[1][1:-1].lower())
    if sheet is None:
        raise RatecheckError(f"{name} has no sheet {found[1]}. It has: {'; '.join(book.tabs)}")
    address = Address(sheet, place_named(found[2].upper() + found[3]))
    return Trace(References(book), Labels(book)).of(address, min(depth or DEEPEST, DEEPEST))


def diff_workbooks(warehouse: Path, old: str, new: str) -> tuple[list[Change], list[str]]:
    """Gives the changes, and what could not be compared."""
    versions, limits = [], []
    for name in (old, new):
        book = _workbook(content := _content(warehouse, name), name)
        filing, judgement = judged(content, name)
        try:
            versions.append(Version(book, filing, judgement.comparisons))
        except EngineFailed as error:
            book.not_recalculable = str(error)
            versions.append(Version(book, filing, judgement.comparisons))
        if book.not_recalculable and any(book.formulas()):
            limits.append(f"{name}: {book.not_recalculable}")
    return changes(*versions), limits
