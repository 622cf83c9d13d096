"""Tables that list each class's riders, or add them up from their parts."""

from collections.abc import Sequence

from ....model.charges import rider_topic
from ....model.figure import Figure
from ....model.rate_classes import known_class
from ....model.tables.deferral import ListedRider, RiderList
from ....model.words import Vocabulary
from ....model.worksheet import Part
from ...layout.body import Cells
from ...layout.fit import Fit
from ...layout.kinds import BEFORE_PRICE_CAP_IR, RATE, Kind, Role, Rows
from ...layout.lines import Line
from ..classes import ONE_A_CLASS, bare_class, class_of
from ..forgone import doubt_if_clipped

_LABELS, _PARTS = Vocabulary("rows.rider_list"), Vocabulary("parts")
_OF_THE_GENERATOR = ("deferral", "global_adjustment", "capacity", "tax")
"""Today's model works these out, so a list of them is read as quoting it."""


def _listed(label: str, rate_class: str, figure: Figure, part: Part) -> ListedRider:
    doubt_if_clipped(figure, part)
    entry = ListedRider(label=label, source=figure.source, rate_class=rate_class)
    entry.fixed, entry.volumetric = (figure, None) if part == "fixed" else (None, figure)
    return entry


def _build_down(fit: Fit) -> str | None:
    """A row for each class. One rider may fill several columns: per kWh, per kW, fixed."""
    title = " ".join(row.text for row in fit.table.caption if len(row.text) < 150)
    sheets: dict[str, RiderList] = {}
    for at in sorted(fit.names):
        heading = fit.columns[at].heading
        topic = rider_topic(heading) or rider_topic(title)
        if not topic or _LABELS.key(heading) == "other":
            continue
        sheet = sheets.setdefault(topic, RiderList(source=fit.source, topic=topic))
        for line, cells, _ in fit.placed:
            if (figure := cells.get(at)) and figure.places >= 2 and (rate_class := class_of(line)):
                fixed = (_PARTS.key(heading) or ("fixed" if figure.places == 2 else None)) == "fixed"
                sheet.entries.append(_listed(line.label, rate_class, figure, "fixed" if fixed else "volumetric"))
    return _add(fit, list(sheets.values()))


def _topic(label: str) -> str:
    return rider_topic(label) or ("deferral" if _LABELS.key(label) == "deferral" else "")


def _is_rider(line: Line) -> bool | None:
    key = _LABELS.key(line.label)
    return (len(line.slots) > 1 and key not in ("other", "sum") and bool(key or _topic(line.label))) or None


def _is_sum(line: Line) -> bool:
    return not line.label or _LABELS.key(line.label) == "sum"


def _ends(body: Sequence[Line], line: Line) -> bool:
    return not _is_rider(body[-1]) or not (_is_rider(line) or _is_sum(line))


def _build_across(fit: Fit) -> str | None:
    """A column for each class. A row without a label, or called a total, is the sum of the rows above it."""
    rows = [(line, cells) for line, cells in zip(fit.table.lines, fit.table.cells, strict=True) if cells is not None]
    fit.cells = list(fit.table.cells)
    summed = bool(rows) and _is_sum(rows[-1][0]) and None not in fit.cells
    sheets = [_across(fit, *rows[-1], rows[:-1])] if summed else [_across(fit, *row, []) for row in rows]
    return _add(fit, [sheet for sheet in sheets if sheet.topic])


def _across(fit: Fit, line: Line, cells: Cells, parts: list[tuple[Line, Cells]]) -> RiderList:
    topics = {_topic(each.label) for each, _ in parts or [(line, cells)]}
    sheet = RiderList(source=line.source, topic=topics.pop() if len(topics) == 1 else "sum")
    for at, column in enumerate(fit.table.columns):
        figure = cells.get(at)
        # Whole dollars are a balance, not a rider.
        if known_class(column.heading) and figure and figure.places != 1 and (figure.places or not figure.value):
            name, part = bare_class(column.heading), "fixed" if figure.places == 2 else "volumetric"
            sheet.entries.append(entry := _listed(name, name, figure, part))
            entry.parts = [(each.label, own[at]) for each, own in parts if at in own]
            for amount in filter(None, (amount for _, amount in entry.parts)):
                doubt_if_clipped(amount, part)
    return sheet


def _add(fit: Fit, sheets: list[RiderList]) -> str | None:
    if not fit.document.is_of(BEFORE_PRICE_CAP_IR) and any(sheet.topic in _OF_THE_GENERATOR for sheet in sheets):
        return "it is neither a tab of the model nor a table of a summary"
    for sheet in (sheet for sheet in sheets if sheet.entries):
        fit.add(sheet)
    return None if fit.sheets else "nothing says that its riders are new, or what they recover"


RIDERS_DOWN = Kind(
    "rider_list",
    "a table of riders",
    ONE_A_CLASS,
    _build_down,
    roles=(Role("rider", RATE, needed=True, many=True, repeats=("forgone.rider", "rider_calculation.rider")),),
    least=0.5,
    admits=lambda fit: not fit.unsure or any(_LABELS.key(row.text) for row in fit.table.caption[-2:]),
)
RIDERS_ACROSS = Kind(
    "rider_list",
    "a table of riders",
    Rows(_is_rider, _ends),
    _build_across,
    least=0,
    admits=lambda fit: sum(bool(known_class(column.heading)) for column in fit.table.columns) > 1,
)
