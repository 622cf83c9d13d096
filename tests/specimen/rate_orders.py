"""A tariff in today's layout. The real ones are from public rate orders of the OEB."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from .applications import RETYPESET
from .pages import Draft, Mistake, Sheet

Line = tuple[str, str, str]
"""A label, its unit and its rate as printed."""


@dataclass(frozen=True)
class RateOrder:
    ldc: str
    docket: str
    effective_on: date
    issued_on: date
    notice: str
    classes: dict[str, list[Line]]
    regulatory: list[Line]
    loss_factors: dict[str, str]
    rate_zone: str | None = None


def rate_order(order: RateOrder, mistakes: dict[str, Mistake] | None = None) -> list[Sheet]:
    draft = Draft(mistakes or {})

    def page(name: str) -> Sheet:
        sheet = draft.sheet(f"Page {len(draft.sheets) + 1}")
        zone = [f"{order.rate_zone} Rate Zone"] if order.rate_zone else []
        effective = f"Effective and Implementation Date {order.effective_on:%B %d, %Y}"
        for text in (order.notice, order.ldc, *zone, "TARIFF OF RATES AND CHARGES", effective, order.docket, name):
            sheet.add(text)
        return sheet

    def add(sheet: Sheet, key: str, lines: list[Line]) -> None:
        for label, unit, rate in lines:
            sheet.add(
                label, unit or None, draft.cell(f"{key}/{label}/{unit}", Decimal(rate), len(rate.partition(".")[2]))
            )

    for name, lines in order.classes.items():
        sheet = page(f"{name} SERVICE CLASSIFICATION")
        sheet.add("MONTHLY RATES AND CHARGES - Delivery Component")
        add(sheet, name, lines)
        sheet.add("MONTHLY RATES AND CHARGES - Regulatory Component")
        add(sheet, name, order.regulatory)
    add(
        page("LOSS FACTORS"),
        "losses",
        [(f"Total Loss Factor - {label}", "", rate) for label, rate in order.loss_factors.items()],
    )
    for sheet in draft.sheets:
        sheet.add(f"Issued - {order.issued_on:%B %d, %Y}")
    return draft.sheets


REGULATORY_2026 = [
    ("Wholesale Market Service Rate (WMS) - not including CBR", "$/kWh", "0.0041"),
    ("Capacity Based Recovery (CBR) - Applicable for Class B Customers", "$/kWh", "0.0006"),
    ("Rural or Remote Electricity Rate Protection Charge (RRRP)", "$/kWh", "0.0006"),
    ("Standard Supply Service - Administrative Charge (if applicable)", "$", "0.25"),
]


def _puc_class(fixed: str, project: str, volumetric: list[str], deferral: str, network: str) -> list[Line]:
    until = "(2026) - effective until April 30, 2027"
    labels = ("Distribution Volumetric Rate", f"Rate Rider for Recovery of SSG Project {until}")
    return [
        ("Service Charge", "$", fixed),
        (labels[1], "$", project),
        ("Smart Metering Entity Charge - effective until December 31, 2027", "$", "0.42"),
        *((label, "$/kWh", rate) for label, rate in zip(labels, volumetric, strict=False)),
        (
            f"Rate Rider for Disposition of Global Adjustment Account {until} Applicable only for Non-RPP Customers",
            "$/kWh",
            "0.0076",
        ),
        (f"Rate Rider for Disposition of Deferral/Variance Accounts {until}", "$/kWh", deferral),
        (
            f"Rate Rider for Disposition of Capacity Based Recovery Account {until} "
            "Applicable only for Class B Customers",
            "$/kWh",
            "0.0005",
        ),
        ("Retail Transmission Rate - Network Service Rate", "$/kWh", network),
        (
            "Rate Rider for Embedded Generation Adjustment - "
            "in effect until the effective date of the next cost of service based rate order",
            "$/kWh",
            "-0.0004",
        ),
    ]


PUC_2026 = RateOrder(
    "PUC Distribution Inc.",
    "EB-2025-0012",
    date(2026, 5, 1),
    date(2026, 3, 19),
    f"{RETYPESET} Only some of its classes are shown.",
    {
        "RESIDENTIAL": _puc_class("42.81", "3.37", [], "-0.0011", "0.0103"),
        "GENERAL SERVICE LESS THAN 50 KW": _puc_class("24.91", "1.96", ["0.0356", "0.0028"], "-0.0009", "0.0097"),
    },
    REGULATORY_2026,
    {"Secondary Metered Customer < 5,000 kW": "1.0462", "Primary Metered Customer < 5,000 kW": "1.0357"},
)
