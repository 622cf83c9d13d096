"""The workform's tables that have a row for each class, from billing determinants to riders."""

import re
from decimal import Decimal

from ....model.charges import rider_topic
from ....model.figure import Figure
from ....model.tables.deferral import (
    AccountTable,
    Allocation,
    ClassTable,
    Column,
    Holds,
    RiderCalculation,
    ThresholdTest,
    WorkformRow,
)
from ...layout.fit import Fit
from ...layout.kinds import MONEY, PERCENT, RATE, Kind, Role
from ...layout.numbers import as_displayed
from ...layout.relations import ANY_SCALE, Formula, Sum
from ..classes import ONE_A_CLASS, class_of, is_template
from .workform import workform_rows

_ACCOUNT = re.compile(r"\b15\d\d\b")
_LENGTH = re.compile(
    r"\W*(?:in )?(years?|months?)?\W*(\d{1,2}(?:\.\d+)?|one|two|three|four|five)\b ?(years?|months?)?", re.I
)
_NUMBER_WORDS = ("one", "two", "three", "four", "five")
_BASES = (Holds.SHARE_1590, Holds.SHARE_1595, Holds.NON_RPP_KWH, Holds.KWH)


def _parts(fit: Fit, title: str) -> dict:
    """What every one of these tables has."""
    columns = {
        at: Column(Holds[role.upper()], _account(fit, at) if role == "account" else None)
        for at, role in sorted(fit.names.items())
    }
    columns = {at: column for at, column in columns.items() if column.number or column.holds != Holds.ACCOUNT}
    entries: list[WorkformRow] = []
    for line, row in workform_rows(fit, columns):
        if row.role == "line":
            row.rate_class = class_of(line) or (line.label if line.is_labelled else None)
            row.unit = "$" if "customers" in line.label.lower() else line.unit
        entries += [] if is_template(line) or fit.settings("threshold", [line.row]).text("claim") else [row]
    fit.title = title
    return {"source": fit.source, "title": title, "columns": list(columns.values()), "entries": entries}


def _account(fit: Fit, at: int) -> int | None:
    """By its heading, or as the account whose claim its figures add up to."""
    if said := _ACCOUNT.findall(fit.columns[at].heading):
        return int(said[0])
    figures = [figure for cells in fit.cells if cells and (figure := cells.get(at)) and figure.value]
    claims = (
        row for sheet in fit.document.filing.sheets(AccountTable, "claim") for row in sheet.entries if row.account
    )
    for row in claims if figures else ():
        if (claim := row.cells.get(Column(Holds.TOTAL_CLAIM))) and claim.printed == figures[-1].printed:
            return int(row.account) if row.account and row.account.isdigit() else 1588
    return None


def _build_earlier_shares(fit: Fit) -> None:
    fit.add(ClassTable(kind="earlier_shares", **_parts(fit, fit.kind.title)))


def _build_determinants(fit: Fit) -> None:
    fit.add(ClassTable(kind="determinants", **_parts(fit, fit.kind.title)))
    if not fit.has("non_rpp_kwh"):
        fit.lose(fit.source, "its non-RPP kWh and recovery shares are cut off", 2 * len(fit.cells))


def _build_threshold(fit: Fit) -> None:
    settings = fit.settings("threshold", [fit.table.lines[-1].row, *fit.below(4)])
    claim, per_kwh = (figure and as_displayed(figure) for figure in map(settings.figure, ("claim", "claim_per_kwh")))
    fit.add(ThresholdTest(claim=claim, claim_per_kwh=per_kwh, **_parts(fit, fit.kind.title)))


def _build_allocation(fit: Fit) -> str | None:
    said = {_account(fit, at) for at, role in fit.names.items() if role == "account"}
    if said in ({1590}, {1595}) and not fit.has("kwh") and not fit.has("non_rpp_kwh"):
        fit.names = {at: f"share_{min(said, key=str)}" if role == "share" else role for at, role in fit.names.items()}
    basis = next((holds for holds in _BASES if fit.has(holds.name.lower())), Holds.SHARE)
    sheet = Allocation(basis=basis, **_parts(fit, f"the allocation by {basis}"))
    accounts = sum(column.holds == Holds.ACCOUNT for column in sheet.columns)
    if not accounts or accounts < list(fit.names.values()).count("account"):
        return "nothing says which account a column is for"
    if accounts > 1 and not fit.has("total"):
        fit.lose(fit.source, "its last columns are cut off", len(sheet.entries))
    amounts = (placed.figures["account"] for placed in fit.placed if "account" in placed.figures)
    fit.document.seen[f"allocation.by_{basis.name.lower()}"].update(abs(each.printed) for each in amounts)
    fit.add(sheet)
    return None


def _build_calculation(fit: Fit) -> str | None:
    if not fit.has("rider"):
        return "its riders are cut off"
    if not fit.borne_out and len(fit.placed) > 2:
        return "its riders do not follow from the columns as they were read"
    named = [
        row.text
        for row in fit.above()
        if "rider" in row.text.lower() and len(row.text) < 150 and row not in fit.table.head
    ]
    topic = next(filter(None, map(rider_topic, [fit.heading("rider"), *named])), "")
    if topic not in ("deferral", "global_adjustment") and not fit.has("allocated_by_kwh"):
        return "its rider is not one for the deferral accounts"
    sheet, settings = RiderCalculation(topic=topic, **_parts(fit, fit.kind.title)), fit.settings("rider_calculation")
    sheet.ends_on = settings.date("ends")
    for setting in settings.all("period"):
        beside = (
            setting.row is setting.label and not any(map(str.isdigit, setting.text)) and len(setting.text.split()) < 3
        )
        below = fit.document.rows[setting.row.at + 1]
        text = f"{setting.text} {below.text}" if beside and not _LENGTH.match(setting.text) else setting.text
        if (length := _LENGTH.match(text)) and (unit := length[1] or length[3]):
            row, word = below if text != setting.text else setting.row, length[2].lower()
            value = Decimal(_NUMBER_WORDS.index(word) + 1 if word in _NUMBER_WORDS else word)
            figure = Figure(length[2], value, len(word.partition(".")[2]), row.cells[-1].source, ocr=row.ocr)
            sheet.years, sheet.months = (figure, None) if unit.lower().startswith("year") else (None, figure)
            fit.used.append(row)
    fit.add(sheet)
    return None


def _volume(name: str, needed: bool = False) -> Role:
    return Role(name, MONEY, needed, repeats=(f"determinants.{name}", f"threshold.{name}"))


def _rider(total: float, kwh: float, kw: float) -> float:
    return total / (kw or kwh)


_SHARES = (
    Role("share_1590", PERCENT, repeats=("earlier_shares.share", "determinants.share_1590")),
    Role("share_1595", PERCENT),
)
_VOLUMES = ("kwh", "kw", "volume", "non_rpp_kwh", "non_rpp_kw", "non_rpp_volume")

CLASS_TABLES = (
    Kind(
        "earlier_shares",
        "the shares of the earlier claim",
        ONE_A_CLASS,
        _build_earlier_shares,
        roles=(Role("total", MONEY, needed=True), Role("share", PERCENT, needed=True)),
        relations=(Formula("share", ("total",), abs, scaled=ANY_SCALE),),
        spelled="classes",
        caption="earlier_shares",
        admits=lambda fit: fit.caption is not None,
    ),
    Kind(
        "determinants",
        "the billing determinants",
        ONE_A_CLASS,
        _build_determinants,
        roles=(
            Role("customers", MONEY, needed=True),
            Role("kwh", MONEY, needed=True),
            Role("kw", MONEY),
            Role("non_rpp_kwh", MONEY),
            *_SHARES,
        ),
        spelled="classes",
        caption="determinants",
        admits=lambda fit: fit.caption is not None and len(fit.columns) < len(fit.names) + 3,
    ),
    Kind(
        "threshold",
        "the threshold test",
        ONE_A_CLASS,
        _build_threshold,
        roles=(_volume("kwh", needed=True),),
        spelled="classes",
        caption="threshold",
        least=1,
        admits=lambda fit: (
            len(fit.columns) < 3 and bool(fit.caption or fit.settings("threshold", fit.below(4)).text("claim_per_kwh"))
        ),
    ),
    Kind(
        "allocation",
        "an allocation to the classes",
        ONE_A_CLASS,
        _build_allocation,
        roles=(
            _volume("kwh"),
            _volume("non_rpp_kwh"),
            Role("share", PERCENT),
            *_SHARES,
            Role("account", MONEY, needed=True, many=True),
            Role("total", MONEY),
        ),
        relations=(
            Formula("share", ("kwh", "non_rpp_kwh"), max, optional=("kwh", "non_rpp_kwh"), scaled=ANY_SCALE),
            Sum("total", ("account",), others="account"),
        ),
        spelled="classes",
        caption="allocation",
        least=2,
        admits=lambda fit: (
            any(map(fit.has, ("share", "share_1590", "share_1595")))
            and bool(fit.caption or _ACCOUNT.search(fit.headings))
        ),
    ),
    Kind(
        "rider_calculation",
        "the rider calculation",
        ONE_A_CLASS,
        _build_calculation,
        roles=(
            *map(_volume, _VOLUMES),
            Role("customers", MONEY),
            Role("allocated_by_kwh", MONEY, repeats=("allocation.total",)),
            Role("allocated_by_non_rpp_kwh", MONEY, repeats=("allocation.by_non_rpp_kwh",)),
            Role("account", MONEY, many=True),
            Role("total", MONEY, needed=True),
            Role("rider", RATE),
        ),
        relations=(
            Sum("total", ("allocated_by_kwh",), ("allocated_by_non_rpp_kwh",), "account"),
            Formula("rider", ("total", "kwh", "kw"), _rider, optional=("kw",), scaled=(1 / 6, 13)),
        ),
        spelled="classes",
        caption="rider_calculation",
        admits=lambda fit: any(map(fit.has, _VOLUMES)) and (fit.caption is not None or "rider" in fit.headings.lower()),
    ),
)
