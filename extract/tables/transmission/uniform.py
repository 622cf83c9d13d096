"""The rate model's tables that move transmission rates by a uniform percentage."""

from operator import mul

from ....model.charges import charge_key
from ....model.tables.transmission import Service, Transmission, TransmissionRow
from ....model.words import respelled
from ...layout.fit import Fit
from ...layout.kinds import FINE, PERCENT, Kind, Role, Rows
from ...layout.lines import Line, split_row
from ...layout.relations import Formula, Sum
from ..classes import announces_class, class_heading


def service_of(line: Line) -> Service | None:
    key = charge_key(line.label)
    return (
        None
        if len(line.slots) < 3
        else "network"
        if key == "network"
        else "connection"
        if key == "connection"
        else None
    )


def _build_uniform(fit: Fit) -> str | None:
    """The sheet has a small table for each class."""
    uniform = fit.settings("transmission", fit.above(24)).figure("uniform")
    sheet = next((each for each in fit.document.filing.worksheets[-1:] if isinstance(each, Transmission)), None)
    named, rows = None, []
    for line, _, figures in fit.placed:
        named = _class_over(line, fit) if any(not row.furniture for row in line.above) else named
        if named and (service := service_of(line)):
            label = respelled(line.label)
            rows.append(
                (
                    service,
                    TransmissionRow(label=label, source=line.source, rate_class=named[0], applies=named[1], **figures),
                )
            )
        elif service_of(line) and rows:
            fit.lose(line.source, "nothing above it names its class", len(figures))
    for at, (service, row) in enumerate(rows):
        if sheet is None or sheet.charge != service or (uniform and not at):
            fit.add(sheet := Transmission(source=row.source, charge=service, percent=None if at else uniform))
        sheet.entries.append(row)
    return None if rows else "nothing above it names its class"


def _class_over(line: Line, fit: Fit) -> tuple[str, bool] | None:
    """The class, and whether the change applies to it. A name without its Yes or No may have strayed from elsewhere."""
    rows, near = fit.document.rows, line.above[-8:]
    near = near[max((at for at, row in enumerate(near) if announces_class(row)), default=0) :]
    named = [(name, split_row(row).answer) for row in reversed(near) if (name := class_heading(rows, row.at))]
    name, answer = next((each for each in named if each[1] is not None), named[0] if named else (None, None))
    return (name, answer is not False) if name else None


UNIFORM = Kind(
    "transmission",
    "a transmission rate",
    Rows(service_of, lambda body, line: service_of(line) is None),
    _build_uniform,
    roles=(
        Role("current", FINE, needed=True, repeats=("price",)),
        Role("percent", PERCENT, needed=True),
        Role("adjustment", FINE),
        Role("final", FINE, needed=True),
    ),
    relations=(Formula("adjustment", ("current", "percent"), mul), Sum("final", ("current", "adjustment"))),
    admits=lambda fit: any(figure.places > 4 for line in fit.table.lines for figure in line.figures),
)
