"""The tables that set retail transmission rates: by a uniform percentage, or so as to recover wholesale costs."""

from collections.abc import Sequence
from decimal import Decimal
from itertools import permutations
from operator import mul

from ...model.charges import charge_key
from ...model.figure import Figure
from ...model.tables.transmission import (
    ProvincialRate,
    ProvincialRates,
    Service,
    Transmission,
    TransmissionRow,
    WholesaleCosts,
    WholesaleRow,
)
from ...model.words import Vocabulary, respelled
from ..layout.fit import Fit
from ..layout.kinds import FINE, MONEY, PERCENT, Kind, Role, Rows
from ..layout.lines import Line, split_row
from ..layout.relations import ANY_SCALE, Formula, Sum
from .classes import announces_class, class_heading, class_named, class_of, sum_of

_SERVICES, _PROVINCIAL, _COSTS = Vocabulary("services"), Vocabulary("rows.provincial_rates"), Vocabulary("costs")
_DESCRIPTION = Vocabulary("transmission_labels")
_PER_KW = (Decimal("0.2"), Decimal(20))
"""Provincial rates are a few dollars a kW. Smaller figures are retail rates by the kWh, and larger ones are costs."""


def _service(line: Line) -> Service | None:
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
        if named and (service := _service(line)):
            label = respelled(line.label)
            rows.append(
                (
                    service,
                    TransmissionRow(label=label, source=line.source, rate_class=named[0], applies=named[1], **figures),
                )
            )
        elif _service(line) and rows:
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


def _build_wholesale(fit: Fit) -> str | None:
    texts = [fit.headings, *(line.label for line in fit.table.lines), *(row.text for row in fit.table.caption[-2:])]
    services = next((keys for text in texts if len(keys := {each.key for each in _SERVICES.sequence(text)}) == 1), None)
    if services is None:
        return "nothing says whether it is for network or connection rates"
    sheet = WholesaleCosts(
        source=fit.source, charge="network" if "network" in services else "connection", costs="current"
    )
    # The first table only re-aligns the rates to today's costs, though it may call its result proposed.
    before = fit.document.filing.sheets(WholesaleCosts)[-1:]
    results = {str(entry.result) for each in before if each.costs == "current" for entry in each.entries}
    carries_on = 2 * sum(str(placed.figures.get("rate")) in results for placed in fit.placed) > len(fit.placed)
    if carries_on or _COSTS.key(fit.heading("cost") or fit.headings) or _COSTS.key(fit.heading("rate")):
        sheet.costs = "forecast"
    for line, _, figures in fit.placed:
        if sum_of(line) or (not line.label and "rate" not in figures):
            sheet.amount, sheet.cost = figures.get("amount"), figures.get("cost")
            continue
        if not line.is_placed and ("kwh" in figures) != ("kw" in figures):
            figures["volume"] = figures.pop("kwh", None) or figures.pop("kw")
        described = _DESCRIPTION.find(line.label)
        name = line.label[: described.start].strip() if described else class_of(line)
        # A class with several rates is named once.
        rate_class = (
            class_named(name) or class_of(line) if name else sheet.entries[-1].rate_class if sheet.entries else None
        )
        sheet.entries.append(
            WholesaleRow(label=line.label, source=line.source, rate_class=rate_class, unit=line.unit, **figures)
        )
    sheet.whole = None not in fit.cells
    fit.add(sheet)
    return None


def _build_provincial(fit: Fit) -> str | None:
    rows = [
        (line, [each for each in line.figures if not each.percent], list(filter(PERCENT, line.figures)))
        for line in fit.table.lines
    ]
    counts = {(len(rates), len(changes)) for _, rates, changes in rows}
    if len(counts) > 1 or any(line.damaged for line, *_ in rows):
        return "its rows have different numbers of figures"
    order = max(
        permutations(range(min(len(rows[0][1]), 5)), len(rows[0][2]) + 1),
        key=lambda order: sum(_follows([rates[at] for at in order], changes) for _, rates, changes in rows),
    )
    entries = [
        ProvincialRate(
            label=_PROVINCIAL.key(line.label) or "",
            source=line.source,
            rates=[rates[at] for at in order],
            changes=changes,
        )
        for line, rates, changes in rows
    ]
    fit.add(ProvincialRates(source=entries[0].source, entries=entries))
    return None


def _follows(rates: list[Figure], changes: list[Figure]) -> int:
    """How many of the changes lead from one rate to the next."""
    steps = zip(rates, rates[1:], changes, strict=False)
    return sum(
        bool(old.value) and abs((new.value / old.value - 1) * 100 - by.value) <= 2 * by.slack for old, new, by in steps
    )


def _is_provincial(fit: Fit) -> bool:
    figures = fit.table.lines[0].figures
    rates, changes = [each for each in figures if not each.percent], list(filter(PERCENT, figures))
    plausible = any(_PER_KW[0] < rate.value < _PER_KW[1] and rate.places == 2 for rate in rates)
    return plausible and 0 < len(changes) < min(len(rates), 5)


def _is_after_costs(body: Sequence[Line], line: Line) -> bool:
    again = any(line.label == each.label for each in body) or _service(line) != _service(body[-1])
    return bool(sum_of(body[-1])) or (again and bool(line.above) and not sum_of(line))


def _is_of_transmission(fit: Fit) -> bool:
    """Any revenue is a rate times a volume, so it takes all the arithmetic, or else a word for the subject."""
    texts = (fit.headings, fit.table.lines[0].label, *(row.text for row in fit.table.caption[-3:]))
    return fit.borne_out == len(fit.kind.relations) or any(map(_DESCRIPTION.key, texts))


def _over(units: float, kwh: float, kw: float) -> float:
    return units / (kw or kwh)


KINDS = (
    Kind(
        "transmission",
        "a transmission rate",
        Rows(_service, lambda body, line: _service(line) is None),
        _build_uniform,
        roles=(
            Role("current", FINE, needed=True, repeats=("price",)),
            Role("percent", PERCENT, needed=True),
            Role("adjustment", FINE),
            Role("final", FINE, needed=True),
        ),
        relations=(Formula("adjustment", ("current", "percent"), mul), Sum("final", ("current", "adjustment"))),
        admits=lambda fit: any(figure.places > 4 for line in fit.table.lines for figure in line.figures),
    ),
    Kind(
        "wholesale_costs",
        "a table of transmission rates",
        Rows(
            lambda line: (len(line.slots) > 4 and (class_of(line) or _service(line))) or None,
            _is_after_costs,
        ),
        _build_wholesale,
        roles=(
            Role("rate", FINE, needed=True, repeats=("price", "wholesale_costs.result")),
            Role("kwh", MONEY),
            Role("kw", MONEY),
            Role("amount", MONEY, needed=True),
            Role("share", PERCENT),
            Role("cost", MONEY, needed=True),
            Role("result", FINE, needed=True, spelled="rate"),
        ),
        relations=(
            Formula("amount", ("rate", "kwh", "kw"), lambda rate, kwh, kw: rate * (kw or kwh), optional=("kwh", "kw")),
            Formula("result", ("cost", "kwh", "kw"), _over, optional=("kwh", "kw")),
            Formula("share", ("amount",), abs, scaled=ANY_SCALE),
            Formula("cost", ("amount",), abs, scaled=(0.5, 2)),
        ),
        blanks=(("kwh",), ("kw",), ("rate", "kwh", "kw", "result"), ("share",)),
        least=7,
        admits=_is_of_transmission,
    ),
    Kind(
        "provincial_rates",
        "the provincial transmission rates",
        Rows(
            lambda line: _PROVINCIAL.key(line.label),
            lambda body, line: _PROVINCIAL.key(line.label) in {None, *(_PROVINCIAL.key(each.label) for each in body)},
            least=2,
            tell=True,
        ),
        _build_provincial,
        caption="provincial_rates",
        admits=_is_provincial,
    ),
)
