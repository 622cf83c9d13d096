"""The workform's tables that have a row for each account."""

import re
from collections import Counter
from collections.abc import Sequence
from functools import partial
from operator import neg

from ....model.charges import rider_topic
from ....model.figure import Figure
from ....model.tables.deferral import AccountTable, Column, Holds
from ....model.words import Vocabulary
from ...layout.fit import Fit
from ...layout.kinds import MONEY, Kind, Role, Rows
from ...layout.lines import Line
from ...layout.numbers import YEAR
from ...layout.relations import Formula, Relation, Sum
from ..classes import sum_of
from .workform import adds_up, workform_rows

_HEADINGS = Vocabulary("headings.accounts")
_ACCOUNT = re.compile(r"\b(?:1[4-9]|2[34])\d\d$")  # 1580
_DATED = {
    Holds.OPENING_PRINCIPAL: re.compile(r"jan\w*\W*1\W+(?:20)?(\d\d)", re.I),  # as of Jan-1- 08
    Holds.CLOSING_PRINCIPAL: re.compile(r"dec\w*\W*31\W+(?:20)?(\d\d)", re.I),  # as of Dec- 31-08
}
_NUMBERED = (Holds.PRINCIPAL_MOVEMENT, Holds.INTEREST_MOVEMENT, Holds.PROJECTED_INTEREST)


def _account(line: Line) -> str | None:
    if line.twin:
        return _account(line.twin)
    if rider_topic(line.label) == "global_adjustment":
        return "global adjustment"
    texts = [*(slot.figure.text for slot in line.slots if slot.figure and slot.is_code), line.label]
    return next((found[0] for text in texts if line.label and (found := _ACCOUNT.search(text))), None)


def _ends(body: Sequence[Line], line: Line) -> bool:
    return sum_of(body[-1]) == "total"


def _amount(figure: Figure) -> bool:
    return MONEY(figure) and not _ACCOUNT.fullmatch(figure.text)


def _build(kind: str, lacks: tuple[Holds, ...], fit: Fit) -> str | None:
    year = next(iter(YEAR.findall(fit.caption.text)), None) if fit.caption else None
    columns = _columns(kind, fit)
    if sum(_HEADINGS.key(column.heading) == "opening_principal" for column in fit.columns) > 1 and kind == "continuity":
        return "it runs over several years"
    if kind == "clearance" and fit.caption is None and any(each.value for each in fit.table.lines[-1].figures):
        return "nothing says whether it claims these balances or clears them"
    sheet = AccountTable(
        source=fit.caption.source if fit.caption else fit.source,
        kind=kind,
        title=fit.kind.title,
        columns=list(columns.values()),
    )
    if kind == "continuity":
        sheet.opens, sheet.closes = (_year(fit, columns, holds, year) for holds in _DATED)
        named = year or sheet.closes or sheet.opens
        fit.title = sheet.title = f"the {named} continuity schedule" if named else "a continuity schedule"
    for line, row in workform_rows(fit, columns):
        row.account = _account(line)
        if sheet.entries or line.is_labelled:
            sheet.entries.append(row)
    if not adds_up(sheet):
        return "its total is not the sum of its rows, so some of them may be parts of others"
    if lacking := [holds for holds in lacks if Column(holds) not in sheet.columns]:
        fit.lose(
            sheet.source, f"it is cut off, and lacks the {' and '.join(lacking)}", len(lacking) * len(sheet.entries)
        )
    fit.add(sheet)
    return None


def _columns(kind: str, fit: Fit) -> dict[int, Column]:
    """Between a balance's opening and its closing, a column that nothing else names is a movement."""
    columns, counts = {}, Counter[Holds]()
    movement: Holds | None = None if kind == "clearance" else Holds.PRINCIPAL_MOVEMENT
    for at, column in enumerate(fit.columns):
        figures = [figure for cells in fit.cells if cells and (figure := cells.get(at)) and figure.value]
        role = fit.names.get(at, "")
        holds = Holds[role.upper().removesuffix("_OUT")] if role else None
        closing = {Holds.PRINCIPAL_MOVEMENT: "closing_principal", Holds.INTEREST_MOVEMENT: "closing_interest"}.get(
            movement or Holds.TOTAL
        )
        is_free = not figures or (kind == "continuity" and not fit.has(closing or "")) or not fit.borne_out
        if (
            holds is None
            and column.parts
            and is_free
            and all(map(_amount, figures))
            and _HEADINGS.key(column.heading) != "account"
        ):
            holds = movement
        movement = _AFTER.get(holds, movement) if holds else movement
        if holds:
            counts[holds] += 1
            columns[at] = Column(holds, counts[holds] if holds in _NUMBERED else None, role.endswith("_out"))
    return columns


_AFTER: dict[Holds | None, Holds | None] = {
    Holds.OPENING_PRINCIPAL: Holds.PRINCIPAL_MOVEMENT,
    Holds.CLOSING_PRINCIPAL: Holds.INTEREST_MOVEMENT,
    Holds.OPENING_INTEREST: Holds.INTEREST_MOVEMENT,
    Holds.PRINCIPAL: None,
    Holds.CLOSING_INTEREST: None,
    Holds.TOTAL_CLAIM: None,
}


def _year(fit: Fit, columns: dict[int, Column], holds: Holds, titled: str | None) -> int | None:
    """A schedule that ends in May closes no year."""
    edge = holds.split()[0]
    headings = " ".join(fit.columns[at].heading for at, column in columns.items() if column.holds.startswith(edge))
    if dated := _DATED[holds].search(headings):
        return 2000 + int(dated[1])
    has_column = any(column.holds.startswith(edge) for column in columns.values())
    return int(titled) if titled and has_column and "as of" not in headings.lower() else None


def _role(name: str, needed: bool = False, spelled: str | None = None, repeats: str | None = None) -> Role:
    many = Holds[name.upper().removesuffix("_OUT")] in _NUMBERED
    return Role(name, _amount, needed, many, spelled, (repeats,) if repeats else ())


def _table(
    kind: str, title: str, roles: tuple[Role, ...], relations: tuple[Relation, ...], lacks: tuple[Holds, ...]
) -> Kind:
    return Kind(
        kind,
        title,
        _ROWS,
        partial(_build, kind, lacks),
        roles,
        relations,
        spelled="accounts",
        caption=kind,
        least=2,
        spare=8,
        admits=_is_told,
    )


def _is_told(fit: Fit) -> bool:
    """These tables share most of their words, so it takes a title, a sum, or a column of the kind's own."""
    accounts = sum(bool(_account(line)) for line in fit.table.lines)
    return (
        accounts > 1
        and bool(fit.names)
        and (fit.borne_out > 1 or fit.score - 3 * fit.borne_out > 0.5)
        and (fit.caption is not None or fit.borne_out > 0 or fit.has("opening_principal"))
    )


_ROWS = Rows(lambda line: _account(line) or (sum_of(line) == "subtotal") or None, _ends, least=2)


def _balance(name: str) -> Sum:
    return Sum(f"closing_{name}", (f"opening_{name}",), others=f"{name}_movement", less=f"{name}_movement_out")


ACCOUNT_TABLES = (
    _table(
        "regulatory_assets",
        "the earlier regulatory asset claim",
        (
            _role("opening_principal", needed=True),
            _role("principal_movement"),
            _role("principal", needed=True),
            _role("opening_interest", spelled="interest"),
            _role("later_interest", needed=True, spelled="interest"),
            _role("total_claim", needed=True),
            _role("principal_transferred", spelled="transfer"),
            _role("interest_transferred", spelled="interest_transfer"),
        ),
        (
            Sum("principal", ("opening_principal",), others="principal_movement"),
            Sum("total_claim", ("principal", "opening_interest", "later_interest")),
            Formula("principal_transferred", ("principal",), neg),
        ),
        (),
    ),
    _table(
        "continuity",
        "a continuity schedule",
        (
            _role("opening_principal", repeats="continuity.closing_principal"),
            _role("principal_movement"),
            _role("principal_movement_out", spelled="disposition"),
            _role("closing_principal"),
            _role("opening_interest", repeats="continuity.closing_interest"),
            _role("interest_movement"),
            _role("interest_movement_out", spelled="interest_disposition"),
            _role("closing_interest"),
        ),
        (_balance("principal"), _balance("interest")),
        (Holds.CLOSING_PRINCIPAL, Holds.CLOSING_INTEREST),
    ),
    _table(
        "claim",
        "the final continuity schedule",
        (
            _role("opening_principal", repeats="continuity.closing_principal"),
            _role("principal_movement"),
            _role("principal"),
            _role("opening_interest", needed=True, repeats="continuity.closing_interest"),
            _role("interest_movement", spelled="interest"),
            _role("projected_interest", needed=True),
            _role("total_claim", needed=True),
        ),
        (
            Sum("principal", ("opening_principal",), others="principal_movement"),
            Formula("projected_interest", ("opening_principal",), abs, scaled=(0, 0.15)),
            Sum(
                "total_claim",
                ("opening_principal", "opening_interest"),
                ("principal_movement", "projected_interest"),
                "interest_movement",
            ),
        ),
        (Holds.OPENING_PRINCIPAL,),
    ),
    _table(
        "clearance",
        "the request for clearance",
        (
            _role("principal", needed=True, repeats="claim.opening_principal"),
            _role("interest", needed=True),
            _role("total_claim", needed=True, repeats="claim.total_claim"),
        ),
        (Sum("total_claim", ("principal", "interest")),),
        (),
    ),
)
