"""The tabs that share a change in tax with customers."""

from typing import Any

from ....model.tables.shared_tax import Rebased, RebasedRevenue, TaxChange, TaxedYear, TaxRider, TaxRiders
from ....model.words import Vocabulary
from ...layout.fit import Fit
from ...layout.kinds import CENTS, MONEY, PERCENT, PRICE_CAP_IR, RATE, Kind, Role, Rows, decimals
from ...layout.lines import Line
from ...layout.numbers import YEARS
from ...layout.relations import ANY_SCALE, Formula, Sum
from ..classes import ONE_A_CLASS, addends, recovery_months
from ..group_1.riders import volume

_LABELS = Vocabulary("rows.tax_change")


def _key(line: Line) -> str | None:
    key = _LABELS.key(line.label)
    in_percent = any(figure.percent for figure in line.figures[-1:])
    return key if key == "other" or (key == "rate") == in_percent else key and "other"


def _build_change(fit: Fit) -> str | None:
    """Of two lines for one thing, as a federal and a combined rate are, the last counts."""
    lines = {key: line for line in fit.table.lines if (key := _key(line)) and key != "other"}
    pairs = {key: line.amounts(2) for key, line in lines.items() if key not in ("change", "shared")}
    if any(len(pair) != 2 for key, pair in pairs.items() if key != "credits") or not pairs:
        return "its lines do not each have the year of rebasing and the rate year"
    said = YEARS.findall(" ".join(row.text for row in fit.table.lead[-1:]))
    order = (1, 0) if len(said) == 2 and said[0] > said[1] else (0, 1)
    sheet = TaxChange(source=fit.table.lines[0].source)
    for label, at in zip(("the year of rebasing", "the rate year"), order, strict=True):
        figures: dict[str, Any] = {key: pair[at] for key, pair in pairs.items() if len(pair) == 2}
        sheet.entries.append(TaxedYear(label=label, source=sheet.source, **figures))
    sheet.change, sheet.shared = (lines[key].figures[-1] if key in lines else None for key in ("change", "shared"))
    fit.add(sheet)
    return None


def _build_revenue(fit: Fit) -> None:
    fit.add(RebasedRevenue(source=fit.source, title=fit.kind.title, entries=addends(fit, Rebased)))


def _build_riders(fit: Fit) -> None:
    entries = addends(fit, TaxRider)
    fit.add(TaxRiders(source=fit.source, title=fit.kind.title, entries=entries, months=recovery_months(fit)))


KINDS = (
    Kind(
        "tax_change",
        "the change in tax",
        Rows(_key, lambda body, line: _key(body[-1]) == "shared", least=4, is_form=True, tell=True),
        _build_change,
        years=PRICE_CAP_IR,
        admits=lambda fit: {"shared", "grossed_up"} <= set(map(_key, fit.table.lines)),
    ),
    Kind(
        "rebased_revenue",
        "the rebased revenue",
        ONE_A_CLASS,
        _build_revenue,
        roles=(
            Role("customers", MONEY, needed=True),
            Role("kwh", MONEY),
            Role("kw", MONEY),
            Role("fixed_rate", CENTS, needed=True),
            Role("volumetric_rate", decimals(3), many=True),
            Role("fixed_revenue", MONEY, needed=True),
            Role("volumetric_revenue", MONEY, many=True),
            Role("revenue", MONEY, needed=True),
            Role("share", PERCENT),
        ),
        relations=(
            Formula("fixed_revenue", ("customers", "fixed_rate"), lambda customers, rate: 12 * customers * rate),
            Sum("revenue", ("fixed_revenue",), others="volumetric_revenue"),
            Formula("share", ("revenue",), abs, scaled=ANY_SCALE),
        ),
        least=8,
        spare=3,
        years=PRICE_CAP_IR,
        subject="revenue",
    ),
    Kind(
        "tax_riders",
        "the tax riders",
        ONE_A_CLASS,
        _build_riders,
        roles=(
            Role("customers", MONEY),
            volume("kwh", needed=True),
            volume("kw"),
            Role("amount", MONEY, needed=True),
            Role("share", PERCENT),
            Role("rider", RATE, needed=True),
        ),
        spelled="volumes",
        least=4,
        years=PRICE_CAP_IR,
        subject="tax",
    ),
)
