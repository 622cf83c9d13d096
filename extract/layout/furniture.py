"""Running heads, stamps, page numbers and margin numbers, known by their repetition, position and shape."""

import re
from collections import Counter
from itertools import groupby, pairwise

from ...model.charges import charge_key
from ...model.dates import DATE
from ...model.rate_classes import known_class
from ..rows import Row

_PAGE_NUMBER = re.compile(r"\bpage:? \d+(?: of \d+)?$|^\d+ of \d+$|^- \d+ -$", re.I)  # Page 2 of 9
_BARE_NUMBER = re.compile(r"[1-9]\d{0,2}(?: ?/ ?\d{1,3})?")  # 7 | 7/12
# Exhibit B | Filed: 2009-11-13 | EB-2009-0201
_STAMP_FIELD = re.compile(rf"(?:[a-z.]+ ){{0,1}}[a-z.]+:? (?:{DATE}|\d{{1,2}}(?:[.-]\d+)*|[a-z]\d?|[ivx]+)", re.I)
_CASE_NUMBER = re.compile(r"\bEB ?- ?\d{4} ?- ?\d{4}\b")
_AMOUNT = re.compile(r"\d\.\d\d|\d,\d{3}|\d%")
_DIGITS = re.compile(r"\d+")
_TOP_ROWS, _BOTTOM_ROWS = 9, 4
_NEARBY_PAGES = 2
_LEAST_NUMBERED = 6
_LONGEST = 120


def mark_furniture(rows: list[Row]) -> list[Row]:
    """Gives the rows without their margin numbers."""
    pages = [_unnumbered(list(page)) for _, page in groupby(rows, lambda row: (row.source.page, row.source.sheet))]
    rows = [row for page in pages for row in page]
    printed = [page for page in pages if page and page[0].source.page]
    for page in printed:
        for row in (page[0], page[-1]):
            row.furniture = not row.grid and bool(_BARE_NUMBER.fullmatch(row.cells[-1].text)) and _is_short(row)
    _mark_repeated([page[:_TOP_ROWS] for page in printed], at_foot=False)
    _mark_repeated([page[: -_BOTTOM_ROWS - 1 : -1] for page in printed], at_foot=True)
    _mark_stamps(rows)
    return rows


def _has_page_number(text: str) -> bool:
    """The pattern is tried at every letter, so most rows are ruled out without it."""
    may_have = "page" in text.lower() or not text[:1].isalpha()
    return may_have and bool(_PAGE_NUMBER.search(text))


def _is_short(row: Row) -> bool:
    return len(row.cells) < 3 and len(row.text) < _LONGEST and not _AMOUNT.search(row.text) and not _has_content(row)


def _has_content(row: Row) -> bool:
    """A class or a charge may well head page after page."""
    return bool(known_class(row.text) or charge_key(row.text))


def _mark_repeated(edges: list[list[Row]], at_foot: bool) -> None:
    """Rows that stand at the same place on neighbouring pages, from the page's edge inwards."""

    def place(rank: int, row: Row) -> tuple[str, int]:
        box = row.cells[0].source.box
        return row.text, round(box[1] / 3) if box else rank

    places = [{place(rank, row) for rank, row in enumerate(edge)} for edge in edges]
    pages_with = Counter(each for page in places for each in page)
    for at, edge in enumerate(edges):
        near = set().union(*places[max(0, at - _NEARBY_PAGES) : at], *places[at + 1 : at + 1 + _NEARBY_PAGES])
        for rank, row in enumerate(edge):
            # The last line of a page's last label may come round again by chance, but not on most pages.
            often = not at_foot or pages_with[place(rank, row)] > max(2, len(edges) // 2)
            numbered = row.furniture or _has_page_number(row.text)
            if not numbered and not (often and place(rank, row) in near and _is_short(row)):
                break
            row.furniture = row.furniture or _is_short(row)


def _mark_stamps(rows: list[Row]) -> None:
    """A page number and the short fields around it. Text without page breaks has them in the midst of its tables."""
    for at, row in enumerate(rows):
        if len(row.text) > _LONGEST or (not row.text[-1].isalnum() and row.text[-1] != "-"):
            continue
        if _has_page_number(row.text) and not _AMOUNT.search(row.cells[-1].text) and _is_caption_like(row):
            row.furniture = True
            for side in (rows[max(0, at - _TOP_ROWS) : at][::-1], rows[at + 1 : at + _TOP_ROWS]):
                for other in side:
                    if not (_is_case_number(other) or (_STAMP_FIELD.fullmatch(other.text) and _is_short(other))):
                        break
                    other.furniture = True
        elif _is_case_number(row):
            row.furniture = True


def _is_caption_like(row: Row) -> bool:
    """A footer may name its sheet, charge and all."""
    return len(row.cells) < 4 and not _AMOUNT.search(row.text) and (len(row.cells) > 1 or not _has_content(row))


def _is_case_number(row: Row) -> bool:
    return "EB" in row.text and bool(_CASE_NUMBER.fullmatch(row.text))


def _unnumbered(page: list[Row]) -> list[Row]:
    """Lines numbered 1, 2, 3 down a margin, outside all else on the page."""
    for side in (0, -1) if page[0].source.page else ():
        numbered = [row for row in page if len(row.cells[side].text) < 3 and _DIGITS.fullmatch(row.cells[side].text)]
        if len(numbered) < _LEAST_NUMBERED:
            continue
        first = numbered[0].cells[side]
        numbered = [
            row for row in numbered if row.cells[side].left < first.right and first.left < row.cells[side].right
        ]
        numbers = [int(row.cells[side].text) for row in numbered]
        if len(numbers) >= _LEAST_NUMBERED and all(b == a + 1 for a, b in pairwise(numbers)):
            for row in numbered:
                row.rewrite(row.cells[1:] if side == 0 else row.cells[:-1])
            page = [row for row in page if row.cells]
    return page
