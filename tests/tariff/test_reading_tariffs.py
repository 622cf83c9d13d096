import re
import textwrap
from collections import Counter
from datetime import date, datetime
from decimal import Decimal

import pytest
from harness import TYPESET, decimals, filing_of

HEAD = """Example Falls Hydro Inc.
TARIFF OF RATES AND CHARGES
Effective and Implementation Date May 1, 2026
EB-2025-0999
"""
CLASS = "RESIDENTIAL SERVICE CLASSIFICATION\nMONTHLY RATES AND CHARGES - Delivery Component\n"
LINES = [
    ("Service Charge", "$", "42.81"),
    ("Smart Metering Entity Charge - effective until December 31, 2027", "$", "0.42"),
    ("Distribution Volumetric Rate", "$/kWh", "0.0356"),
    ("Retail Transmission Rate - Network Service Rate", "$/kWh", "0.0103"),
]
BODY = "".join(" ".join(line) + "\n" for line in LINES)
LOSSES = "LOSS FACTORS\nTotal Loss Factor - Secondary Metered Customer < 5,000 kW 1.0462\n"
ORDERS = ("alectra", "algoma", "burlington", "hydro_one", "kingston", "midland", "ottawa", "puc", "toronto")

# A second reading of the orders, far simpler than the product's, which knows only these files.
PRICE = re.compile(
    r"(?:^| )(\$/kWh|\$/kW|\$/kVA|\$/cust\.|\$|%) (\(?\d[\d, ]*\.\d+\)?)(?: \(per 30 days\))?$"
    r"|(?:Loss Factor - .*|pole/year) (\d+\.\d+)$"
)
CLASS_HEADING = re.compile(r"(?:Factors |^)([A-Zm][^a-z]*|microFIT) SERVICE CLASSIFICATION|^(\w+ DENSITY - \w+)")
NO_CLASS = ("ALLOWANCES", "SPECIFIC SERVICE", "RETAIL SERVICE", "LOSS FACTORS")


def priced_lines(text):
    rate_class = None
    for number, line in enumerate(text.split("\n"), start=1):
        if heading := CLASS_HEADING.search(line):
            rate_class = heading[1] or heading[2]
        elif line.startswith(NO_CLASS):
            rate_class = None
        if price := PRICE.search(line):
            digits = re.sub(r"[(), ]", "", price[2] or price[3])
            unit = price[1] or ("$" if "pole" in line else None)
            yield number, rate_class, unit, Decimal(f"-{digits}" if "(" in (price[2] or "") else digits)


def charges_of(source):
    return [charge for tariff in filing_of(source).tariffs for charge in tariff.charges]


def facts(charge):
    rate = charge.rate and str(charge.rate)
    return charge.rate_class, charge.description, charge.unit, rate, charge.terms, charge.ends_on, charge.doubt


def order(shared, name):
    return next((shared / "filings").glob(f"{name}*_2026_*"))


@pytest.mark.parametrize("name", ORDERS)
def test_every_priced_line_of_a_2026_order_has_its_class_unit_and_value(shared, name):
    file = order(shared, name)
    read = [(c.source.line, c.rate_class, c.unit, c.rate.value) for c in charges_of(file) if c.rate]
    assert read == list(priced_lines(file.read_text(encoding="utf-8")))
    assert filing_of(file).status == "loaded"


@pytest.mark.parametrize("name", ORDERS)
def test_every_label_of_a_2026_order_is_whole_and_gives_its_own_end_date(shared, name):
    file = order(shared, name)
    text = " ".join(
        PRICE.sub(lambda price: price[0] if price[3] else "", line) for line in file.read_text("utf-8").split("\n")
    )
    text = " ".join(text.replace("’", "'").replace("pole/year 40.59", "pole/year").split())
    ends = re.compile(r"effective until (\w+ \d+, \d{4})")
    charges = charges_of(file)
    for charge in charges:
        assert charge.description in text
        assert charge.description[0].isupper()
        assert charge.description.count("(") == charge.description.count(")")
        assert charge.description.count("Rate Rider") <= 1
        assert not re.search(r"Issued|Page \d|\d of \d|MONTHLY|Hydro|supersedes", charge.description)
        spelled = ends.search(charge.description)
        assert charge.ends_on == (spelled and datetime.strptime(spelled[1], "%B %d, %Y").date())
    assert Counter(ends.findall(text)) == Counter(end for charge in charges for end in ends.findall(charge.description))
    assert sum(charge.until_rebasing for charge in charges) == text.count("in effect until the effective date")
    assert sum(charge.per_30_days for charge in charges) == file.read_text("utf-8").count("(per 30 days)")
    assert sum("Applicable" in charge.description for charge in charges) == text.count("Applicable")
    assert [charge.rate.value for charge in charges if charge.doubt] == decimals("0.1935" * (name == "midland"))


@pytest.mark.parametrize("price_on", ["first", "middle", "last"])
@pytest.mark.parametrize("name", ["toronto", "hydro_one", "burlington"])
def test_real_labels_wrapped_at_any_width_are_put_together_again(shared, name, price_on):
    charges = filing_of(order(shared, name)).tariffs[0].charges
    wanted = [
        (charge.description, str(charge.rate), None) for charge in charges if charge.rate_class == charges[0].rate_class
    ]
    for width in (40, 50, 60, 70, 85):
        text = HEAD + CLASS
        for (label, rate, _), charge in zip(wanted, charges, strict=False):
            lines = textwrap.wrap(label, width, break_on_hyphens=False)
            lines[{"first": 0, "middle": len(lines) // 2, "last": -1}[price_on]] += f" {charge.unit} {rate}"
            text += "\n".join(lines) + "\n"
        assert [(charge.description, str(charge.rate), charge.doubt) for charge in charges_of(text)] == wanted


def test_pucs_text_workbook_and_pdf_give_the_same_rates(shared):
    text, *others = (
        [facts(charge) for charge in charges_of(file)]
        for file in (order(shared, "puc"), *shared.glob("typeset/puc_2026_order.*"))
    )
    assert others == [text, text]
    assert sum(rate is not None for _, _, _, rate, *_ in text) == 102 + 2
    assert Counter(terms for *_, terms, _, _ in text if terms) == {"Time & Materials": 8, "no charge": 1}


def test_kingstons_three_typeset_files_give_the_same_rates(shared):
    pdf, xlsx, xls = ([facts(charge) for charge in charges_of(shared / name)] for name in TYPESET)
    assert pdf == xlsx == xls
    fixed = [rate for _, label, _, rate, *_ in pdf if label in ("Service Charge", "Service Charge (per connection)")]
    assert fixed[6:] == ["10.25", "23.69", "237.16", "3,914.65", "9.83", "0.87"]


def test_who_pays_a_rider_is_read_from_its_label(shared):
    riders = [c for c in charges_of(order(shared, "hydro_one")) if "1588" in c.description]
    assert [(str(rider.rate), rider.conditions) for rider in riders] == [
        ("-0.0032", ("non_wmp",)),
        ("-0.0032", ("non_wmp", "outside former Chapleau PUC")),
        ("-0.0010", ("non_wmp", "within former Chapleau PUC")),
    ]


def test_an_approved_and_a_proposed_tariff_in_one_file_are_kept_apart(shared):
    tariffs = filing_of(order(shared, "burlington")).tariffs
    assert [(each.kind, str(each.charges[0].rate)) for each in tariffs] == [
        ("approved", "73.36"),
        ("proposed", "73.13"),
    ]


@pytest.mark.parametrize("heading", ["Inc.\n{} Rate Zone", "Inc.\nFor the {} Service Area", "Inc. - {} Rate Zone"])
def test_each_rate_zone_has_its_own_tariff(heading):
    pages = (HEAD.replace("Inc.", heading.format(zone)) + CLASS + BODY + LOSSES for zone in ("Upper Falls", "Mill"))
    tariffs = filing_of("\f".join(pages)).tariffs
    assert [(tariff.rate_zone, len(tariff.charges)) for tariff in tariffs] == [("Upper Falls", 5), ("Mill", 5)]


@pytest.mark.parametrize(
    ("cover", "kind"),
    [
        ("", "approved"),
        ("DECISION AND RATE ORDER\n", "approved"),
        ("Appendix C - Draft Rate Order\n", "proposed"),
        ("Manager's Summary\n", "proposed"),
        ("Manager's Summary\nAppendix B\nProposed Tariff of Rates and Charges\n", "proposed"),
        ("Appendix A\nCurrent Tariff of Rates and Charges\n", "current"),
    ],
)
def test_a_cover_says_whether_a_tariff_is_approved_proposed_or_current(cover, kind):
    assert [tariff.kind for tariff in filing_of(f"{cover}\f{HEAD}{CLASS}{BODY}").tariffs] == [kind]


def test_a_label_may_wrap_across_a_pages_footer_and_heading():
    broken = "Rate Rider for Tax Change - effective until\nIssued - March 19, 2026\n\f2 of 9\n"
    rider = charges_of(f"{HEAD}{CLASS}{BODY}{broken}{HEAD}April 30, 2027 $/kWh (0.0011)\n")[-1]
    assert (rider.description, rider.doubt) == ("Rate Rider for Tax Change - effective until April 30, 2027", None)


@pytest.mark.parametrize("units_too", [False, True], ids=["values", "values and units"])
@pytest.mark.parametrize("step", [-1, 1], ids=["up", "down"])
def test_values_that_have_slipped_a_row_are_doubtful(step, units_too):
    blank = ("", "", "")
    rows, moved = [blank, *LINES, blank], [blank] * (1 + step) + LINES + [blank] * (1 - step)
    lines = (
        f"{row[0]}\t{(other if units_too else row)[1]}\t{other[2]}\n" for row, other in zip(rows, moved, strict=True)
    )
    charges = charges_of(HEAD + CLASS + "".join(lines))
    assert len(charges) >= 3
    assert all("slipped" in charge.doubt for charge in charges)


def test_a_label_that_goes_on_in_capitals_under_its_price_keeps_its_end_date():
    wrapped = (
        "Rate Rider for Disposition of Deferral/Variance $/kWh (0.0011)\nAccounts - effective until April 30, 2027\n"
    )
    for text in (wrapped + BODY, BODY + wrapped):
        assert [c.ends_on for c in charges_of(HEAD + CLASS + text) if c.key == "rider"] == [date(2027, 4, 30)]


@pytest.mark.parametrize("last_line", ["CLASSIFICATION", "SERVICE CLASSIFICATION", "4,999 KW SERVICE CLASSIFICATION"])
def test_a_class_heading_may_take_two_lines(last_line):
    heading = "GENERAL SERVICE 50 TO 4,999 KW SERVICE CLASSIFICATION".replace(f" {last_line}", f"\n{last_line}")
    assert {charge.rate_class for charge in charges_of(f"{HEAD}{heading}\n{BODY}")} == {
        "GENERAL SERVICE 50 TO 4,999 KW"
    }


@pytest.mark.parametrize(
    "line",
    ["unmetered. Such connections include bus", "rate rider for the disposition of one account is not applicable to"],
)
def test_a_line_of_a_classs_description_is_neither_a_class_nor_a_label(line):
    charges = charges_of(HEAD + CLASS.replace("\n", f"\n{line}\n", 1) + BODY)
    assert [(charge.rate_class, charge.doubt) for charge in charges] == [("RESIDENTIAL", None)] * 4


def test_a_blank_row_of_the_template_is_no_slip():
    filing = filing_of(f"{HEAD}{CLASS}{BODY}Rate Rider for Tax Change - effective until\t$/kWh\t\n")
    assert (filing.status, [charge.doubt for charge in filing.tariffs[0].charges]) == ("loaded", [None] * 4)


@pytest.mark.parametrize("price", ["$ 42,81", "$ #REF!", "$ n/a", "$", "$ 41.00 1 $ 42.81"])
def test_a_price_that_cannot_be_read_is_named_and_not_guessed(price):
    filing = filing_of(HEAD + CLASS + BODY.replace("$ 42.81", price))
    assert "service_charge" not in [charge.key for charge in filing.tariffs[0].charges]
    assert filing.status == "partial"
    assert "line 7" in str(filing.unread[0])


@pytest.mark.parametrize("price", ["(0.0011)", "-0.0011", "- 0.0011", "−0.0011", "0.0011-", "(0.0011)*", "$ (0.0011)"])
def test_a_credit_is_negative_however_it_is_spelled(price):
    rider = charges_of(f"{HEAD}{CLASS}Rate Rider for Tax Change $/kWh {price}\n")[0]
    assert (rider.description, rider.unit, str(rider.rate)) == ("Rate Rider for Tax Change", "$/kWh", "-0.0011")


def test_what_follows_a_tariff_is_not_part_of_it():
    after = "The bill will rise by $1.01\nResidential\nService Charge $ 99.00\n"
    assert [charge.rate.value for charge in charges_of(HEAD + CLASS + BODY + LOSSES + after)][4:] == decimals("1.0462")


def test_loss_factors_may_be_listed_by_class():
    factors = charges_of(f"{HEAD}{CLASS}{BODY}LOSS FACTORS\nResidential - UR 1.057\nGeneral Service - GSe 1.096\n")[4:]
    assert [(factor.key, str(factor.rate)) for factor in factors] == [
        ("loss_factor", "1.057"),
        ("loss_factor", "1.096"),
    ]


@pytest.mark.parametrize(
    "spelling",
    ["Friday, April 30, 2027", "APRIL 30TH 2027", "Apr. 30,2027", "30 April 2027", "30-Apr-27", "2027-Apr-30",
     "2027/04/30", "30/04/2027", "4/30/2027", "and including April 30, 2027"],
)  # fmt: skip
def test_an_end_date_may_be_spelled_in_many_ways(spelling):
    rider = charges_of(f"{HEAD}{CLASS}Rate Rider for Tax Change - effective until {spelling} $ 0.10\n")[0]
    assert (rider.ends_on, rider.doubt) == (date(2027, 4, 30), None)


@pytest.mark.parametrize(
    ("spelling", "doubt"),
    [
        ("01/02/2027", "01/02/2027, could be day first or month first"),
        ("April 31, 2027", "is not in the calendar"),
        ("Arpil 30, 2027", "cannot be read"),
    ],
)
def test_an_end_date_that_cannot_be_told_is_never_silently_none(spelling, doubt):
    rider = charges_of(f"{HEAD}{CLASS}Rate Rider for Tax Change - effective until {spelling} $ 0.10\n")[0]
    assert rider.ends_on is None
    assert doubt in rider.doubt


def test_an_effective_date_that_could_be_either_way_round_is_named():
    filing = filing_of(HEAD.replace("May 1, 2026", "01/05/2026") + CLASS + BODY)
    assert filing.tariffs[0].effective_on is None
    assert "01/05/2026, could be day first or month first" in str(filing.unread[0])
