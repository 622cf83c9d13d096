"""Undo what converters do to rows. A filing prints most things twice, so one printing can mend another."""

import re
from collections import Counter, defaultdict
from collections.abc import Container, Iterator
from dataclasses import replace
from decimal import Decimal
from itertools import groupby

from ...model.words import ligature_repairs, plain
from ..rows import Cell, Row
from .lines import Line, Slot, split_row

_FIGURE = re.compile(r"\d[.,]\d")
_MOST_TWINS = 40
_MOST_MERGED = 8


def mend_ligatures(rows: list[Row]) -> None:
    if repairs := ligature_repairs("\n".join([row.text for row in rows])):
        damaged = re.compile(rf"(?<!\w)(?:{'|'.join(map(re.escape, sorted(repairs, key=len, reverse=True)))})(?!\w)")
        for row in rows:
            if damaged.search(row.text):
                row.rewrite([c._replace(text=damaged.sub(lambda word: repairs[word[0]], c.text)) for c in row.cells])


def mend_echoes(rows: list[Row]) -> None:
    """Each cell of a row may begin with all that stands above it."""
    above: dict[float, str] = {}
    for row in rows if any(row.grid and row.source.converted for row in rows) else ():
        texts = {cell.left: cell.text for cell in row.cells} if row.grid and row.source.converted else {}
        echoed = [text for left, text in above.items() if f"{texts.get(left, '')} ".startswith(f"{text} ")]
        longer = sum(len(text) > len(above.get(left, "")) for left, text in texts.items())
        telling = any(map(_FIGURE.search, echoed)) or (len(echoed) > 2 and any(map(str.isdigit, "".join(echoed))))
        if longer > 1 and len(echoed) == len(above) and texts.get(0) != above.get(0) and telling:
            cells = (cell._replace(text=cell.text[len(above.get(cell.left, "")) :].strip()) for cell in row.cells)
            row.rewrite([cell for cell in cells if cell.text])
        above = texts


def doubt_repeats(lines: list[Line]) -> None:
    """A converter may give a row twice running. So may a filer, and only the page can tell."""
    for at, line in enumerate(lines):
        near = lines[max(0, at - (_MOST_MERGED if line.mended else 1)) : at] if line.source.converted else []
        for above in (above for above in near if _is_repeat(above, line)):
            for figure in (*above.figures, *line.figures):
                figure.doubt = figure.doubt or "its row is given twice running"


def _is_repeat(above: Line, line: Line) -> bool:
    if line.above or not line.is_labelled or not (above.label == line.label or above.row.text == line.row.text):
        return False
    alike = list(map(str, line.figures)) == list(map(str, above.figures))
    return alike and bool(_telling(line)) and (above.row is not line.row or above.label == line.label)


def unmerged(lines: list[Line]) -> list[Line]:
    """Part rows that have run into one, where the document prints their labels apart elsewhere."""
    whole = (line for line in lines if line.is_labelled and not any(slot.crowded for slot in line.slots))
    filled: dict[str, set[float]] = defaultdict(set)
    for line in whole:
        filled[line.label].update(slot.left for slot in line.slots)
    return [part for line in lines for part in (list(_parted(line, filled)) or [line])]


def _parted(line: Line, filled: dict[str, set[float]]) -> Iterator[Line]:
    """A cell with too few figures belongs to the rows that fill its column in their other printings."""
    if not line.row.grid or not line.words or not any(slot.crowded for slot in line.slots):
        return
    names = _split_into(line.label, filled, _MOST_MERGED) or _split_into(line.words[0].text, filled, _MOST_MERGED)
    own: list[list[Slot]] = [[] for _ in names]
    for left, cell in groupby(line.slots, lambda slot: slot.left):
        slots = list(cell)
        owners = [at for at, name in enumerate(names) if len(slots) == len(names) or left in filled[name]]
        if len(names) < 2 or len(owners) != len(slots):
            return
        for at, slot in zip(owners, slots, strict=True):
            own[at].append(slot._replace(crowded=False))
    tokens = [words for cell in line.tokens if len(words := cell.text.split()) == len(names)]
    for at, (name, slots) in enumerate(zip(names, own, strict=True) if all(own) else ()):
        alone = split_row(Row([Cell(words[at], 0, 1, line.source) for words in tokens], line.source))
        first = {} if at == 0 else {"above": [], "opens": False}
        words = [line.words[0]._replace(text=name)]
        yield replace(
            line, label=name, words=words, slots=slots, unit=alone.unit, answer=alone.answer, mended=True, **first
        )


def _split_into(text: str, labels: Container[str], most: int) -> list[str]:
    """The shortest labels that make up the whole of a text."""
    for cut in (at for at, letter in enumerate(text) if letter == " " and most > 1):
        if text[:cut] in labels and (rest := _split_into(text[cut + 1 :], labels, most - 1)):
            return [text[:cut], *rest]
    return [text] if text in labels else []


def mend_labels(lines: list[Line]) -> None:
    """Give lines that have lost their labels those of another printing, known by its figures and its order."""
    by_label: dict[str, list[int]] = defaultdict(list)
    by_value: dict[Decimal, list[int]] = defaultdict(list)
    for at, line in enumerate(lines):
        if line.is_labelled:
            by_label[line.label].append(at)
            for value in _telling(line):
                by_value[value].append(at)
    for start, end in list(_unlabelled(lines)):
        anchors = [at for at in (start - 1, end) if _is_neighbour(lines, at, start, end)]
        shifts = {other - at for at in anchors for other in by_label[lines[at].label][:_MOST_TWINS]}
        values = ((at, value) for at in range(start, min(end, start + 6)) for value in _telling(lines[at]))
        shifts |= {other - at for at, value in values for other in by_value[value][:_MOST_TWINS]}
        _mend(lines, range(start, end), anchors, shifts - {0})


def _telling(line: Line) -> set[Decimal]:
    return {figure.size for figure in line.figures if figure.value and not figure.percent and figure.text != "1"}


def _unlabelled(lines: list[Line]) -> Iterator[tuple[int, int]]:
    start = None
    for at, line in enumerate([*lines, None]):
        lost = line is not None and not line.is_labelled and not line.slots[0].is_code
        if start is not None and (not lost or (line and line.opens)):
            yield start, at
            start = None
        start = at if line and lost and start is None and not line.damaged else start


def _is_neighbour(lines: list[Line], at: int, start: int, end: int) -> bool:
    return 0 <= at < len(lines) and lines[at].is_labelled and not lines[start if at < start else end].opens


def _mend(lines: list[Line], lost: range, anchors: list[int], shifts: set[int]) -> None:
    cases: list[tuple[int, int, list[Line]]] = []
    own = _own_values(lines[lost.start : lost.stop], [lines[at] for at in anchors])
    for shift in sorted(shifts, key=abs):
        twins = lines[max(0, lost.start + shift) : max(0, lost.stop + shift)]
        if len(twins) < len(lost) or any(twin.opens for twin in twins[1:]) or not twins[0].is_labelled:
            continue
        if not _could_be(lines[lost.start : lost.stop], twins, [lines[at] for at in anchors]):
            continue
        near = [at for at in anchors if 0 <= at + shift < len(lines)]
        anchored = sum(plain(lines[at].label) == plain(lines[at + shift].label) for at in near)
        alike = sum(bool(values & _telling(twin)) for values, twin in zip(own, twins, strict=True))
        opens_alike = lines[lost.start].opens and twins[0].opens
        cases.append(
            (alike + anchored + (opens_alike and len(lost) > 1 and anchored == len(anchors) > 0), alike, twins)
        )
    votes, alike, twins = max(cases, key=lambda case: case[:2], default=(0, 0, []))
    rivals = {tuple(plain(twin.label) for twin in case[2]) for case in cases if case[:2] == (votes, alike)}
    telling = sum(map(bool, own))
    borne_out = 0 < telling <= (alike if all(len(lines[at].slots) == 1 for at in lost) else 2 * alike)
    # A lone price has no arithmetic to bear a guess out, and the last line of a table may be a total.
    is_guess = len(lines[lost.start].slots) > 1 and anchors and (len(lost) > 1 or len(anchors) == 2)
    if votes < 2 or len(rivals) > 1 or not (borne_out or is_guess):
        return
    for at, values, twin in zip(lost, own, twins, strict=True):
        is_sure = 0 < telling == alike or values & _telling(twin)
        for figure in lines[at].figures if twin.is_labelled and not is_sure else ():
            figure.doubt = figure.doubt or f"its row has lost its label, which is guessed from {twin.source}"
        if twin.is_labelled:
            _relabel(lines[at], twin, borne_out, lines[anchors[0]] if anchors else None)


def _own_values(lost: list[Line], neighbours: list[Line]) -> list[set[Decimal]]:
    """What tells each of these lines from the others. A volume that runs down them does not."""
    counts = Counter(value for line in (*lost, *neighbours) if len(line.slots) > 1 for value in _telling(line))
    return [{value for value in _telling(line) if counts[value] < 2} for line in lost]


def _could_be(lost: list[Line], twins: list[Line], neighbours: list[Line]) -> bool:
    """No line has its neighbour's label, and a lone figure is no whole row."""
    is_stray = any(len(line.slots) == 1 and len(twin.slots) > 2 for line, twin in zip(lost, twins, strict=True))
    return not is_stray and {twin.label for twin in twins}.isdisjoint(line.label for line in neighbours)


def _relabel(line: Line, twin: Line, borne_out: bool, neighbour: Line | None) -> None:
    row = line.row
    line.label, line.twin, line.mended = twin.label, twin, not borne_out
    if row.grid and neighbour and (row.cells[0].left == 0 or line.slots[-1].right < neighbour.slots[-1].right):
        # The label's cell has gone with it, and the rest have moved up.
        line.slots = [slot._replace(left=slot.left + 1, right=slot.right + 1) for slot in line.slots]
    if borne_out and len(line.slots) == 1 and line.unit:
        row.rewrite([Cell(twin.label, row.cells[0].left - 1, row.cells[0].left, row.source), *row.cells])
