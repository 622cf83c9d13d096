"""Join a table that was too wide for its page to the pages that hold the rest of its columns."""

import re

from .layout import Line

_FIGURE = re.compile(r"[-$( ]*(?:\d[\d,.]*[)% ]*)+[-$ ]*")  # (1,234.50) | $ 3 | 2.2% -
_WORD = re.compile(r"[A-Za-z]{4}")
_NUMBERS = re.compile(r"\d+")
_PAGE_NUMBER = re.compile(r"\bpage \d|^\W*\d+(?: of \d+)?\W*$", re.I)  # Page 2 | - 2 - | 2 of 9
_FURTHEST_PAGE = 4
_LEAST_ROWS = 3
_LEVEL = 0.75
"""In points. A spreadsheet prints a row at the same height on every page that it crosses."""
_GUTTER = 20


def stitched(pages: list[list[Line]]) -> list[list[Line]]:
    """A spreadsheet prints across and then down, or all the way down and then across. Cells keep their own page."""
    at = 1
    while at < len(pages):
        count = 0
        while at + count < len(pages) and _has_lost_its_labels(pages[at + count]):
            count += 1
        for depth in range(min(count, at), 0, -1):
            pairs = [(at - depth + step % depth, at + step) for step in range(count)]
            if count % depth == 0 and all(_continues(pages[left], pages[right]) for left, right in pairs):
                for left, right in pairs:
                    pages[right] = _attach(pages[left], pages[right])
                break
        at += count + 1
    _join_under_repeated_labels(pages)
    return pages


def _join_under_repeated_labels(pages: list[list[Line]]) -> None:
    """A spreadsheet can print its first column again on each page. The same labels then stand under new headings."""
    latest: dict[tuple[tuple[int, str], ...], int] = {}
    for at, lines in enumerate(pages):
        body = [line for line in lines if len(line.cells) > 1 or not _is_page_number(line.cells[0].text)]
        labels = tuple((round(line.baseline), line.cells[0].text) for line in body)
        left = latest.get(labels)
        if left is not None and at - left <= _FURTHEST_PAGE and _has_other_columns(pages[left], lines):
            pages[at] = _attach(pages[left], lines, repeated=1)
        else:
            latest[labels] = at


def _is_page_number(text: str) -> bool:
    return (not text[:1].isalpha() or "page " in text.lower()) and bool(_PAGE_NUMBER.search(text))


def _has_other_columns(left: list[Line], right: list[Line]) -> bool:
    """The same table for another class or year has the same headings, but for their numbers."""
    rows = _with_figures(right)
    if len(rows) < _LEAST_ROWS or not _WORD.search(rows[0].cells[0].text):
        return False
    wide = [line for line in right if len(line.cells) > 2 and not any(_FIGURE.fullmatch(c.text) for c in line.cells)]
    if wide and all((partner := _beside(line, left)) and _wording(line) == _wording(partner) for line in wide):
        return False  # What differs is a setting above it, such as its class.
    headings = [line for line in right if line.baseline < rows[0].baseline and len(line.cells) > 1]
    partner = _beside(headings[-1], left) if headings else None
    return partner is not None and not set(_wording(headings[-1])) <= set(_wording(partner))


def _with_figures(lines: list[Line]) -> list[Line]:
    """A lone whole number is the page's."""
    figured = (line for line in lines if _FIGURE.fullmatch(line.cells[-1].text))
    return [line for line in figured if len(line.cells) > 1 or not line.cells[0].text.strip("- ").isdigit()]


def _has_lost_its_labels(lines: list[Line]) -> bool:
    bare = [line for line in lines if not _WORD.search(line.cells[0].text)]
    return len(bare) >= _LEAST_ROWS and len(_with_figures(bare)) >= max(_LEAST_ROWS, 0.9 * len(_with_figures(lines)))


def _beside(line: Line, lines: list[Line]) -> Line | None:
    return next((other for other in lines if abs(other.baseline - line.baseline) < _LEVEL), None)


def _continues(left: list[Line], right: list[Line]) -> bool:
    """Every row of figures lies level with a row of the other page, and nearly all of those have labels."""
    rows = _with_figures(right)
    partners = [partner for line in rows if (partner := _beside(line, left))]
    labelled = sum(bool(_WORD.search(partner.cells[0].text)) for partner in partners)
    if len(partners) < len(rows) or labelled < 0.8 * len(rows):
        return False
    own = _with_figures(left)
    return sum(_beside(line, right) is not None for line in own) >= 0.7 * len(own) and not _same_columns(own, rows)


def _same_columns(above: list[Line], below: list[Line]) -> bool:
    """A table that goes on downwards keeps its columns, and leaves empty the place of its labels."""
    edges = {round(cell.right) for line in above for cell in line.cells[1:]}
    return all(round(cell.right) in edges for line in below for cell in line.cells)


def _attach(left: list[Line], right: list[Line], repeated: int = 0) -> list[Line]:
    """Move the right page's cells to the left page's lines. Gives what is left over, such as its header."""
    start = min(cell.left for line in right for cell in line.cells[repeated:])
    shift = max(line.cells[-1].right for line in left) + _GUTTER - start
    rest = []
    for line in right:
        partner = _beside(line, left)
        if partner is None or _is_running_head(line, partner):
            rest.append(line)
        else:
            moved = line.cells[repeated:]
            partner.cells += [cell._replace(left=cell.left + shift, right=cell.right + shift) for cell in moved]
    return rest


def _is_running_head(line: Line, partner: Line) -> bool:
    """The same words in the same place, but for the page's number."""
    same = _wording(line) == _wording(partner) and abs(line.cells[0].left - partner.cells[0].left) < line.size
    return same and not _with_figures([line])


def _wording(line: Line) -> list[str]:
    return [_NUMBERS.sub("", cell.text) for cell in line.cells]
