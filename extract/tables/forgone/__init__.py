"""Revenue forgone between the effective and the implementation date, and the riders that recover it."""

import re
from decimal import Decimal
from operator import mul, truediv

from ....model.charges import tariff_places
from ....model.figure import Figure
from ....model.rate_classes import known_class
from ....model.tables.forgone import Forgone, ForgoneRow
from ....model.words import Vocabulary, remembered
from ....model.worksheet import Part
from ...layout.fit import Fit
from ...layout.kinds import MONEY, RATE, Kind, Role, Rows
from ...layout.lines import Line
from ...layout.numbers import as_displayed
from ...layout.relations import Formula, Sum
from ..classes import bare_class, class_among, sum_of

_PARTS = Vocabulary("parts")
_MONTHS_FORGONE = re.compile(r"(\d+)\W*month", re.I)  # 3 Month Total (B)
_MONTHS_OF_RECOVERY = re.compile(r"(?:/ ?(?=\d+ ?\))|\b(?=\d+\W*month))(\d+)", re.I)  # (F/A/5) | over 5 months
_METRICS = re.compile(r"(?: (?:customers|connections|fixed|variable|volumetric))+(?: k(?:wh?|va))?$", re.I)


def doubt_if_clipped(rate: Figure, part: Part) -> None:
    """Extracted text loses the digits that a narrow column cuts off."""
    if rate.source.converted and 0 < rate.places < tariff_places("$" if part == "fixed" else None):
        rate.doubt = rate.doubt or "its last digits are clipped"


@remembered
def _without_metrics(label: str) -> str:
    return _METRICS.sub("", label)


def _class(line: Line) -> str | None:
    name = _without_metrics(line.label)
    return bare_class(name) if known_class(name) else class_among(line.above[-1:])


def _key(line: Line) -> object:
    return (len(line.slots) > 4 and (_class(line) or _PARTS.key(line.row.text))) or None


def _build(fit: Fit) -> str | None:
    sheet, rate_class = Forgone(source=fit.source), None
    for line, _, figures in fit.placed:
        rate_class = _class(line) or rate_class
        figures |= {role: as_displayed(figure) for role, figure in figures.items() if not figure.places}
        row = ForgoneRow(label=line.label, source=line.source, **figures)
        if figures.keys() == {"revenue"}:
            row.role = "total" if line.label and line is fit.table.lines[-1] else "subtotal"
        else:
            row.part = _part(line, row)
            for rate in filter(None, (row.current, row.proposed, row.difference, row.rider)):
                doubt_if_clipped(rate, row.part)
            if any((other.rate_class, other.part) == (rate_class, row.part) for other in sheet.entries):
                rate_class = _without_metrics(line.label) or None  # a class of a name that is not known
        row.rate_class = None if row.role == "total" else rate_class
        sheet.entries.append(row)
    sheet.months_forgone, sheet.months = (
        _months(fit, "volume", _MONTHS_FORGONE),
        _months(fit, "rider", _MONTHS_OF_RECOVERY),
    )
    fit.add(sheet)
    return None


def _months(fit: Fit, role: str, pattern: re.Pattern[str]) -> Figure | None:
    for column in (fit.columns[at] for at, name in fit.names.items() if name == role):
        if found := pattern.search(column.heading):
            source = next(part.source for part in reversed(column.parts) if found[1] in part.text)
            return Figure(found[1], Decimal(found[1]), 0, source, ocr=fit.table.lines[0].row.ocr)
    return None


def _part(line: Line, row: ForgoneRow) -> Part:
    said = next(filter(None, (_PARTS.key(cell.text) for cell in line.words[::-1])), None)
    is_fixed = said == "fixed" if said else row.proposed.places == 2 if row.proposed else line.unit is None
    return "fixed" if is_fixed else "volumetric"


KINDS = (
    Kind(
        "forgone",
        "the forgone revenue",
        Rows(
            _key,
            lambda body, line: sum_of(body[-1]) == "total" and len(body[-1].label.split()) < 3 and _key(line) is None,
        ),
        _build,
        roles=(
            Role("twelfth", MONEY, needed=True),
            Role("volume", MONEY),
            Role("current", RATE),
            Role("proposed", RATE),
            Role("difference", RATE),
            Role("revenue", MONEY, needed=True),
            Role("rider", RATE),
        ),
        relations=(
            Formula("revenue", ("volume", "difference"), mul),
            Sum("proposed", ("current", "difference")),
            Formula("volume", ("twelfth",), abs, scaled=(0.9, 13)),
            Formula("rider", ("revenue", "twelfth"), truediv, scaled=(1 / 61, 1.1)),
        ),
        blanks=(("twelfth", "volume", "current", "proposed", "difference", "rider"),),
        caption="forgone",
        least=9,
    ),
)
