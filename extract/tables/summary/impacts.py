"""A table of bill impacts: a row for each class, and columns for its bills and their change."""

import re
from decimal import Decimal
from operator import truediv

from ....model.tables.summary import BillClaim, Claims
from ...layout.fit import Fit
from ...layout.kinds import ANY, CENTS, WHOLE, Kind, Role
from ...layout.relations import Formula, Sum
from ...prose.wording import is_of_a_part, is_of_a_year
from ..classes import ANY_A_CLASS, class_of

_LEVEL = re.compile(r" ?[-(,@]? ?(?:at )?(\d[\d,]*) ?kwh.*|,$", re.I)  # Residential (800 kWh)
_ROLES = ("current", "proposed", "change", "percent")


def _about(fit: Fit) -> str:
    return " ".join([*(row.text for row in fit.table.caption[-3:] if len(row.text) < 200), fit.headings])


def _build(fit: Fit) -> str | None:
    if is_of_a_year(fit.headings):
        return "its bills are for a year"
    sheet = Claims(source=fit.source)
    for line, _, figures in fit.placed:
        in_label, rate_class = _LEVEL.search(line.row.text), class_of(line)
        kwh = (
            [figures["kwh"].printed]
            if "kwh" in figures
            else [Decimal(in_label[1].replace(",", ""))]
            if in_label and in_label[1]
            else []
        )
        for role in _ROLES if rate_class else ():
            if (figure := figures.get(role)) is None:
                continue
            figure.percent = role == "percent"
            claim = BillClaim(label=f"bill {role}", source=figure.source, stated=figure, role=role, kwh=tuple(kwh))
            claim.rate_class, claim.of_a_part = _LEVEL.sub("", rate_class or ""), is_of_a_part(_about(fit))
            sheet.entries.append(claim)
    fit.add(sheet)
    return None


BILL_IMPACTS = Kind(
    "bill_impacts",
    "a table of bill impacts",
    ANY_A_CLASS,
    _build,
    roles=(
        Role("kwh", WHOLE),
        Role("kw", WHOLE),
        Role("current", CENTS, repeats=("bill.current_charge",)),
        Role("proposed", CENTS),
        Role("change", CENTS),
        Role("percent", ANY),
    ),
    relations=(Sum("proposed", ("current", "change")), Formula("percent", ("change", "current"), truediv)),
    blanks=(("kw",), ("kwh", "kw")),
    least=2,
    admits=lambda fit: (
        "bill" in _about(fit).lower()
        and (fit.has("change") or fit.has("percent"))
        and len(fit.columns) < len(fit.names) + 4
    ),
)
