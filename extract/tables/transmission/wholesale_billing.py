"""The tabs behind the wholesale cost: billing units, suppliers' rates, and each month's billing."""

import calendar
from operator import mul

from ....model.figure import Figure
from ....model.rate_classes import known_class
from ....model.tables.wholesale import (
    SERVICES,
    STAGES,
    BilledUnits,
    BillingUnits,
    Stage,
    SupplierRate,
    SupplierRates,
    WholesaleBilling,
    WholesaleMonth,
)
from ....model.words import Vocabulary
from ...layout.fit import Fit
from ...layout.kinds import FINE, MONEY, PRICE_CAP_IR, RATE, Kind, Role, Rows
from ...layout.lines import Line
from ...layout.numbers import YEARS
from ...layout.relations import Formula, Sum
from ..classes import ANY_A_CLASS, class_of, sum_of

_SERVICES, _STAGES, _CHARGES = Vocabulary("wholesale_services"), Vocabulary("stages"), Vocabulary("services")
_MONTHS = {name.lower() for name in calendar.month_abbr[1:]}
_MEASURES = ("units", "rate", "amount")


def _build_units(fit: Fit) -> str | None:
    sheet = BillingUnits(source=fit.source)
    for line, _, figures in fit.placed:
        rate_class = class_of(line) or next((entry.rate_class for entry in sheet.entries[-1:]), None)
        charge = _CHARGES.key(line.row.text) or ""
        entry = BilledUnits(label=line.label, source=line.source, rate_class=rate_class, charge=charge, **figures)
        sheet.entries += [] if sum_of(line) else [entry]
    fit.add(sheet)
    return None


def _service(line: Line) -> str | None:
    return _SERVICES.key(line.label) if not known_class(line.label) and all(map(RATE, line.figures)) else None


def _stage(text: str) -> Stage | None:
    return next((stage for stage in STAGES if stage == _STAGES.key(text)), None)


def _stages(headings: list[str]) -> list[Stage | None]:
    """By their words, or else by their years: the last is the forecast."""
    years = [max(YEARS.findall(heading), default="") for heading in headings]
    latest = sorted(set(years), reverse=True)
    by_year: dict[str, Stage] = dict(zip(latest, STAGES[::-1], strict=False)) if len(latest) > 2 and all(years) else {}
    said: list[Stage | None] = [_stage(heading) for heading in headings]
    return said if all(said) else [by_year.get(year) for year in years]


def _build_rates(fit: Fit) -> str | None:
    table, sheet = fit.table, SupplierRates(source=fit.source)
    filled = [at for at, column in enumerate(table.columns) if column.filled]
    headings = [
        " ".join(cell.text for row in table.lead[-3:] for cell in row.cells[1:] if table.columns[at].overlap(cell) > 0)
        or table.columns[at].heading
        for at in filled
    ]
    stages = _stages(headings)
    if not {"current", "forecast"} <= set(stages):
        return "nothing says which of its rates are current and which forecast"
    for line, cells in zip(table.lines, table.cells, strict=True):
        sheet.entries.append(entry := SupplierRate(label=_service(line) or line.label, source=line.source))
        for at, heading, stage in zip(filled, headings, stages, strict=True):
            if stage and cells and (figure := cells.get(at)):
                getattr(entry, stage)[heading] = figure
    fit.cells = list(table.cells)
    fit.add(sheet)
    return None


def _month(line: Line) -> str | None:
    name = line.label[:3].lower()
    return name if name in _MONTHS and len(line.label) < 16 else None


def _services(fit: Fit) -> dict[str, str]:
    """The service of each group of three columns, which is the usual one unless the headings give another order."""
    groups = {role.partition("_")[0]: fit.columns[at].group for at, role in fit.names.items() if "_" in role}
    said = {usual: _SERVICES.key(group) or "" for usual, group in groups.items()}
    return said if sorted(said.values()) == sorted(said) else {each: each for each in SERVICES}


def _build_billing(fit: Fit) -> str | None:
    services, entries = _services(fit), []
    for line, cells in zip(fit.table.lines, fit.cells, strict=True):
        entry = WholesaleMonth(label=line.label, source=line.source, is_total=not _month(line))
        entry.whole = cells is not None and None not in cells.values()
        for at, role in fit.names.items():
            service, _, measure = role.partition("_")
            if (figure := (cells or {}).get(at)) and measure:
                getattr(entry, measure)[services[service]] = figure
            elif figure:
                entry.connection = figure
        entries.append(entry)
    stage, supplier = _place(fit, entries)
    if stage is None:
        return "nothing says whether it is at historical, current or forecast rates"
    title = f"the {stage} wholesale billing" + (
        " in all" if supplier is None else f" of host {supplier}" * bool(supplier)
    )
    sheet = WholesaleBilling(source=fit.source, title=title, entries=entries, stage=stage, supplier=supplier)
    costs = fit.labelled_below("rows.wholesale_costs", 5)
    sheet.network_cost, sheet.credit, sheet.connection_cost = map(costs.get, ("network", "credit", "connection"))
    fit.add(sheet)
    return None


def _demand(entries: list[WholesaleMonth]) -> list[Figure | None]:
    return [entry.units.get("network") for entry in entries if not entry.is_total]


def _place(fit: Fit, entries: list[WholesaleMonth]) -> tuple[Stage | None, int | None]:
    """A stage begins where the first supplier's demand comes again. Words name it, or else the usual order does."""
    earlier = fit.document.filing.sheets(WholesaleBilling)
    own = [figure.value if figure else 0 for figure in _demand(entries)]

    def is_like(sheets: list[WholesaleBilling]) -> bool:
        months = zip(*(_demand(sheet.entries) for sheet in sheets), strict=False)
        sums = [sum(figure.value for figure in month if figure) for month in months]
        return 2 * sum(abs(one - other) < 2 for one, other in zip(own, sums, strict=False)) > len(own)

    start = max((at for at, sheet in enumerate(earlier) if sheet.supplier == 0), default=0)
    stage_so_far = earlier[start:]
    suppliers = [sheet for sheet in stage_so_far if sheet.supplier is not None]
    # Over the months, since "Total" also heads the last column, where it may wrap onto a line of its own.
    corners = (row.cells[0] for row in fit.table.lead[-3:] if row.cells[0].left < fit.table.lines[0].slots[0].left)
    says_total = any(Vocabulary("rows.sums").key(cell.text) for cell in corners)
    if suppliers == stage_so_far != [] and (says_total or (len(suppliers) > 1 and is_like(suppliers))):
        return suppliers[0].stage, None
    if suppliers and not is_like(suppliers[:1]) and suppliers == stage_so_far:
        return suppliers[0].stage, len(suppliers)
    texts = [fit.source.sheet or "", *(row.text for row in fit.table.caption[::-1])]
    said = _stage(next((text for text in texts if _stage(text)), ""))
    return said or (STAGES[(STAGES.index(earlier[-1].stage) + 1) % 3] if earlier else STAGES[0]), 0


BILLING_UNITS = Kind(
    "billing_units",
    "the transmission billing units",
    Rows(lambda line: ANY_A_CLASS.key(line) or _CHARGES.key(line.label), ANY_A_CLASS.ends, least=2),
    _build_units,
    roles=(
        Role("rate", FINE),
        Role("metered_kwh", MONEY, needed=True),
        Role("kw", MONEY),
        Role("loss_factor", FINE, needed=True),
        Role("kwh", MONEY, needed=True),
    ),
    relations=(Formula("kwh", ("metered_kwh", "loss_factor"), lambda kwh, factor: kwh * factor),),
    least=6,
    years=PRICE_CAP_IR,
    subject="losses",
)
SUPPLIER_RATES = Kind(
    "supplier_rates",
    "the wholesale transmission rates",
    Rows(_service, lambda body, line: _service(line) in map(_service, body), least=3, strays=0, tell=True),
    _build_rates,
    years=PRICE_CAP_IR,
    admits=lambda fit: len(fit.table.lines[0].figures) > 1 and not any(e.percent for e in fit.table.lines[0].figures),
)
WHOLESALE_BILLING = Kind(
    "wholesale_billing",
    "the wholesale billing",
    Rows(_month, lambda body, line: not _month(body[-1]) or _month(line) in map(_month, body), least=6, strays=1),
    _build_billing,
    roles=(
        *(
            Role(f"{service}_{measure}", RATE if measure == "rate" else MONEY, measure == "amount", spelled=measure)
            for service in SERVICES
            for measure in _MEASURES
        ),
        Role("connection", MONEY, spelled="amount"),
    ),
    relations=(
        *(Formula(f"{each}_amount", (f"{each}_units", f"{each}_rate"), mul) for each in SERVICES),
        Sum("connection", ("line_amount", "transformation_amount")),
    ),
    least=9,
    years=PRICE_CAP_IR,
)
