"""Words that a tariff is free to choose: units, classes, conditions, sub-headings and footnotes."""

from decimal import Decimal as D

import pytest
from harness import decimals, filing_of

HEAD = """Example Falls Hydro Inc.
TARIFF OF RATES AND CHARGES
Effective and Implementation Date January 1, 2026
EB-2025-9901
"""
DELIVERY = "MONTHLY RATES AND CHARGES - Delivery Component"
NETWORK = "Retail Transmission Rate - Network Service Rate"
RIDER = "Rate Rider for Recovery of Storm Costs - effective until December 31, 2026"
REGULATORY = """MONTHLY RATES AND CHARGES - Regulatory Component
Wholesale Market Service Rate (WMS) - not including CBR $/kWh 0.0041
Standard Supply Service - Administrative Charge (if applicable) $ 0.25
"""


def page(lines, heading="LARGE USE SERVICE CLASSIFICATION"):
    return f"{heading}\n{DELIVERY}\n{lines}\n{REGULATORY}"


def charges_of(*pages):
    """Without the regulatory charges. Nothing may be lost or in doubt."""
    filing = filing_of(HEAD + "".join(pages))
    (tariff,) = filing.tariffs
    assert (filing.unread, [charge.doubt for charge in tariff.charges if charge.doubt]) == ([], [])
    return [charge for charge in tariff.charges if charge.key not in ("wholesale_market", "standard_supply")]


def among_others(line):
    lines = f"Distribution Volumetric Rate $/kW 2.0000\nService Charge $ 900.00\n{line}\n{NETWORK} $/kW 4.0000"
    _, first, charge, last = charges_of(page(lines))
    assert [(each.description, each.rate.value, each.conditions) for each in (first, last)] == [
        ("Service Charge", 900, ()),
        (NETWORK, 4, ()),
    ]
    return charge


@pytest.mark.parametrize(
    ("price", "unit", "rate", "terms"),
    [
        ("$/km 626.09", "$/km", "626.09", None),
        ("$/feeder 12.50", "$/feeder", "12.50", None),
        ("$/pole/year 39.14", "$/pole/year", "39.14", None),
        ("¢/kWh 1.21", "$/kWh", "0.0121", None),
        ("$/MWh 4.10", "$/kWh", "0.0041", None),
        ("$ 4,965.66 plus costs", "$", "4965.66", "plus costs"),
    ],
)
def test_a_line_of_any_name_and_unit_is_kept_with_its_neighbours(price, unit, rate, terms):
    charge = among_others(f"Dedicated Line Facility {price}")
    assert (charge.description, charge.unit, charge.rate.value) == ("Dedicated Line Facility", unit, D(rate))
    assert charge.terms == terms


@pytest.mark.parametrize(
    ("heading", "name"),
    [
        ("GRAIN DRYERS SERVICE CLASSIFICATION", "GRAIN DRYERS"),
        ("GRAIN DRYERS - GD", "GRAIN DRYERS - GD"),
        ("GRAIN DRYERS - GD This classification applies to farms that dry grain.", "GRAIN DRYERS - GD"),
    ],
)
def test_a_class_of_any_name_is_kept_apart_from_the_one_above(heading, name):
    charges = charges_of(page("Service Charge $ 900.00"), page("Service Charge $ 55.00", heading))
    assert [(charge.rate_class, charge.rate.value) for charge in charges] == [("LARGE USE", 900), (name, 55)]


@pytest.mark.parametrize(
    ("words", "conditions"),
    [
        ("- Applicable only for Greenhouse Customers", ("only Greenhouse",)),
        ("- Not applicable to Greenhouse Customers", ("not Greenhouse",)),
        ("(Applicable to former Millbrook Hydro customers only)", ("within former Millbrook Hydro",)),
        ("(Not applicable to former Millbrook Hydro customers)", ("outside former Millbrook Hydro",)),
        (
            "- Applicable only for Non-RPP Customers in the former Millbrook service area",
            ("non_rpp", "within former Millbrook"),
        ),
        ("- Applicable only for Seasonal Customers", ("seasonal",)),
        ("(less than 1,000 kW)", ("under 1000 kW",)),
        ("(1,000 to 4,999 kW)", ("1000 to 4999 kW",)),
        ("(see Note 4)", ()),
    ],
)
def test_a_condition_is_kept_whether_or_not_it_is_known(words, conditions):
    assert among_others(f"{RIDER} {words} $/kW 0.2500").conditions == conditions


@pytest.mark.parametrize("heading", ["Facility Charges", "Retail Transmission Service Rates (see Note 3)", "Wheeling"])
def test_a_sub_heading_is_no_class_and_changes_no_rate(heading):
    charges = charges_of(page(f"Service Charge $ 900.00\n{heading}\n{NETWORK} $/kW 4.0000"))
    assert [(each.rate_class, each.key, each.rate.value, each.conditions) for each in charges] == [
        ("LARGE USE", "service_charge", 900, ()),
        ("LARGE USE", "network", 4, ()),
    ]


def test_sub_headings_say_who_pays_each_of_two_lines_that_read_alike():
    lines = "For year-round customers:\nService Charge $ 40.00\nFor seasonal customers:\nService Charge $ 55.00"
    charges = charges_of(page(f"{lines}\n{NETWORK} $/kW 4.0000"))
    assert [each.conditions for each in charges] == [("year_round",), ("seasonal",), ()]


@pytest.mark.parametrize("layout", ["{label} {price}\n{end}", "{label}\n{end} {price}"])
@pytest.mark.parametrize(
    ("ends", "conditions"),
    [
        (
            ("Interval Metered", "Interval Metered - EV CHARGING"),
            [("interval_metered",), ("interval_metered", "ev_charging")],
        ),
        (("(less than 1,000 kW)", "(1,000 to 4,999 kW)"), [("under 1000 kW",), ("1000 to 4999 kW",)]),
        (
            ("Applicable only to Harbour customers", "Applicable only to Airport customers"),
            [("only Harbour",), ("only Airport",)],
        ),
    ],
)
def test_alternatives_that_differ_only_in_their_last_lines_are_kept_apart(layout, ends, conditions):
    prices = ("$/kW 4.0000", "$/kW 0.6800")
    lines = [layout.format(label=NETWORK, price=price, end=end) for price, end in zip(prices, ends, strict=True)]
    _, *charges = charges_of(page("\n".join(["Service Charge $ 900.00", *lines])))
    assert [each.description for each in charges] == [f"{NETWORK} {end}" for end in ends]
    assert [each.conditions for each in charges] == conditions
    assert [each.rate.value for each in charges] == decimals("4 0.68")


@pytest.mark.parametrize(
    ("footnote", "credit"),
    [
        ("The service charge will be reduced by the RRRP credit, currently at\n$60.50.", D("60.50")),
        ("Customers who take their bills by e-mail receive a credit of $1.00 a month.", None),
        ("The RRRP credit was raised from $31.50 to $60.50.", None),
    ],
)
def test_a_footnote_goes_with_its_line_and_only_the_rural_credit_is_taken(footnote, credit):
    service, network = charges_of(page(f"Service Charge* $ 150.00\n{NETWORK} $/kW 4.0000\n*{footnote}"))
    assert (service.rate.value, service.note, service.credit) == (150, footnote.replace("\n", " "), credit)
    assert (network.description, network.note) == (NETWORK, None)


@pytest.mark.parametrize("mark", ["*", "**", "***", "†"])
def test_a_footnote_is_found_by_any_mark(mark):
    service, _ = charges_of(page(f"Service Charge{mark} $ 150.00\n{NETWORK} $/kW 4.0000\n{mark}Halved in winter."))
    assert (service.rate.value, service.note) == (150, "Halved in winter.")


def test_markdowns_bold_marks_no_footnote():
    lines = f"**Service Charge** $ **150.00**\n**{NETWORK}\n- Interval Metered** $/kW 4.0000"
    assert [(each.rate.value, each.note) for each in charges_of(page(lines))] == [(150, None), (4, None)]


@pytest.mark.parametrize("field", ["File Number:\tEB-2025-9901", "Filed:\t2026-01-15", "Schedule:\t2"])
def test_a_field_of_a_stamp_is_not_a_line_that_was_lost(field):
    charges = charges_of(page(f"Service Charge $ 150.00\n{field}\n{NETWORK} $/kW 4.0000"))
    assert [(each.description, each.rate.value) for each in charges] == [("Service Charge", 150), (NETWORK, 4)]


@pytest.mark.parametrize(
    "merged",
    ["{0} {1}\t$/kW $/kW\t4,0000 3.0000", "{0} {1}\t$/kW $/kW\t4.O000 3.0000", "{0} $/kW 4,0000 {1} $/kW 3.0000"],
)
def test_a_line_whose_price_is_broken_does_not_take_that_of_the_line_merged_with_it(merged):
    row = merged.format(NETWORK, "Retail Transmission Rate - Line and Transformation Connection Service Rate")
    filing = filing_of(HEAD + page(f"Service Charge $ 150.00\n{row}"))
    assert (filing.status, [each.rate.value for each in filing.tariffs[0].charges]) == (
        "partial",
        decimals("150 0.0041 0.25"),
    )
