"""The model's "rate class threshold test": the bill above it, again at several levels of consumption."""

from collections.abc import Sequence

from ....model.figure import Figure
from ....model.rate_classes import known_class
from ....model.tables.summary import BillLevels, Impact, Level
from ....model.words import Vocabulary
from ...layout.fit import Fit
from ...layout.kinds import Kind, Rows
from ...layout.lines import Line
from ..classes import class_among

_LINES, _PARTS = Vocabulary("rows.bill_levels"), Vocabulary("rows.bill_parts")
_BY_UNIT = {"$/kWh": "kwh", "$/kW": "kw"}
_VOLUMES = ("adjusted", "kw", "load_factor")
_PERCENTAGES = ("percent", "share", "load_factor")
_LEAST_LEVELS = 3
_MOST_GARBLED = 0.15


def _key(line: Line) -> str | None:
    """The levels are labelled by their unit alone, or stand beside the class's name."""
    bare = line.twin or not line.is_labelled or known_class(line.label)
    whole = len(line.slots) >= _LEAST_LEVELS and all(figure.places < 3 for figure in line.figures)
    return (_BY_UNIT.get(line.unit or "") if bare and whole else None) or _LINES.key(line.label)


def _ends(body: Sequence[Line], line: Line) -> bool:
    return _key(line) == "kwh" or (line.is_labelled and _key(line) is None and len(line.slots) < 2)


def _build(fit: Fit) -> str | None:
    bills, (first, *lines) = fit.document.filing.bills, fit.table.lines
    if not bills:
        return "no bill that could be read stands above it"
    if _key(first) != "kwh" or first.damaged:
        return "its levels of consumption cannot be read"
    rate_class = class_among(fit.table.lead[:-4:-1]) or bills[-1].rate_class
    levels = [
        Level(label=f"level {at}", source=kwh.source, rate_class=rate_class, kwh=kwh)
        for at, kwh in enumerate(first.figures, 1)
    ]
    part, garbled, done = None, [], set()
    for line in lines:
        key, texts = _key(line), (line.label, *(row.text for row in line.above[::-1]))
        part = next(filter(None, map(_PARTS.key, texts)), part)
        part = None if (part, key) in done else part  # A line comes round again, so a heading was lost.
        done.add((part, key))
        figures = _figures(line, len(levels))
        shaped = all(each.percent == (key in _PERCENTAGES) for each in figures if each and each.value)
        if key and figures and shaped and (part or key in _VOLUMES):
            for level, figure in zip(levels, figures, strict=True):
                setattr(level if key in _VOLUMES else level.parts.setdefault(part or "", Impact()), key, figure)
        else:
            garbled.append(line)
    for _, figure in (each for level in levels for each in level.figures()) if garbled else ():
        figure.suspect = True
        if len(garbled) > _MOST_GARBLED * len(lines):
            figure.doubt = figure.doubt or "its table is garbled"
    if garbled:
        fit.lose(garbled[0].source, "rows are garbled", len(garbled) * len(levels))
    fit.add(BillLevels(source=fit.source, entries=levels, bill=bills[-1], number=len(bills) - 1))
    return None


def _figures(line: Line, count: int) -> list[Figure | None]:
    slots = line.fitted(count)
    return [slot.figure for slot in slots] if len(slots) == count and not line.damaged else []


BILL_LEVELS = Kind(
    "bill_levels", "a threshold table", Rows(_key, _ends, least=6, strays=12, is_form=True, tell=True), _build, least=4
)
