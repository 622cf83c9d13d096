"""`ratecheck bill`, on made-up tariffs. Expected amounts are worked by hand, but for the OEB calculator's 138.18."""

import json
import shlex
from datetime import date
from decimal import Decimal as D

import pytest
from harness import Warehouse

from ratecheck.flows.lookups.bill import price_bill

pytestmark = pytest.mark.xdist_group("bill command")

NETWORK = "Retail Transmission Rate - Network Service Rate"
CONNECTION = "Retail Transmission Rate - Line and Transformation Connection Service Rate"
REGULATORY = """Wholesale Market Service Rate (WMS) - not including CBR $/kWh 0.0041
Capacity Based Recovery (CBR) - Applicable for Class B Customers $/kWh 0.0006
Rural or Remote Electricity Rate Protection Charge (RRRP) $/kWh 0.0006
Standard Supply Service - Administrative Charge (if applicable) $ 0.25"""
BY_ENERGY = f"{NETWORK} $/kWh 0.0130\n{CONNECTION} $/kWh 0.0099"
LOSSES = """LOSS FACTORS
Total Loss Factor - Secondary Metered Customer < 5,000 kW 1.0383
Total Loss Factor - Secondary Metered Customer > 5,000 kW 1.0145
Total Loss Factor - Primary Metered Customer < 5,000 kW 1.0279"""
CLASSES = {
    "RESIDENTIAL": f"""Service Charge $ 38.24
Distribution Volumetric Rate $/kWh 0.0039
Rate Rider for Recovery of Storm Costs - effective until January 31, 2026 $ 2.00
Rate Rider for Disposition of Global Adjustment Account - effective until December 31, 2026 $/kWh 0.0050
{BY_ENERGY}""",
    "RESIDENTIAL R1": f"""Service Charge - Applicable only to customers that meet criteria (i) above $ 70.00
Service Charge - Applicable only to customers that meet criteria (ii) above $ 30.00
Distribution Volumetric Rate - Applicable only to customers that meet criteria (ii) above $/kWh 0.0400
Rate Rider for Earnings (Not applicable to former Millbrook customers) - effective until December 31, 2026 $ (2.50)
Rate Rider for Account 1595 (Applicable to former Millbrook customers only) - effective until December 31, 2026 $ 1.25
{BY_ENERGY}""",
    "GENERAL SERVICE 50 TO 4,999 KW": f"""Service Charge $ 60.00 (per 30 days)
Distribution Volumetric Rate $/kVA 10.0000 (per 30 days)
{NETWORK} $/kW 4.0000
{NETWORK} - Interval Metered $/kW 5.0000
{NETWORK} - EV CHARGING $/kW 0.6800
{CONNECTION} $/kW 3.0000""",
    "STREET LIGHTING": f"Service Charge (per connection) $ 2.00\n{BY_ENERGY}",
    "SENTINEL LIGHTING": f"Service Charge $ 2.00\n{NETWORK} $/kWh 0.0130",
    "UNMETERED SCATTERED LOAD": f"""Service Charge $ 9.00
Rate Rider for Recovery of Storm Costs - effective until February 31, 2027 $ 2.00
{BY_ENERGY}""",
}
HILLS = {
    "RESIDENTIAL": f"""Service Charge* - applicable to year-round customers $ 150.00
Service Charge - applicable to Seasonal customers $ 92.00
Rate Rider for Wharf Repairs** - effective until December 31, 2026 - Applicable only for Harbour Customers $ 3.00
{BY_ENERGY}
*The service charge will be reduced by the applicable RRRP credit, currently at $60.50.
**This rider is halved for customers who own no boat.""",
    "GENERAL SERVICE 50 TO 4,999 KW": f"""Service Charge $ 60.00
Distribution Volumetric Rate $/kW 5.0000
{NETWORK} (less than 1,000 kW) $/kW 4.0000
{NETWORK} (1,000 to 4,999 kW) $/kW 3.0000
{CONNECTION} $/kW 2.0000""",
    "GENERAL SERVICE LESS THAN 50 KW": f"""Service Charge $ 30.00
Distribution Volumetric Rate - first 250 kWh $/kWh 0.0300
Distribution Volumetric Rate - over 250 kWh $/kWh 0.0200
{BY_ENERGY}""",
    "STREET LIGHTING": f"Service Charge $ 2.00\n{BY_ENERGY}",
    "SENTINEL LIGHTING": f"Service Charge $ 2.00\nDedicated Line Facility $/km 6.00\n{BY_ENERGY}",
}
LOSSES_BY_CLASS = "LOSS FACTORS\nResidential 1.105\nGeneral Service 50 to 4,999 kW 1.061\nSentinel Lights 1.092"
IN_HILLS = "--ldc 'Example Hills'"
BANDED = f"{IN_HILLS} --class gs_over_50 --kwh 50000 --price 0.10"
DEMAND = "--class 'GS > 50' --kwh 50000 --kw 100 --kva 120 --price 0.10"


def order(ldc, docket, classes, losses=LOSSES, zone=None):
    heading = [ldc, *([f"{zone} Rate Zone"] if zone else []), "TARIFF OF RATES AND CHARGES"]
    heading += ["Effective and Implementation Date January 1, 2026", docket]
    pages = [f"{name} SERVICE CLASSIFICATION\n{lines}\n{REGULATORY}" for name, lines in classes.items()]
    return "\n".join([*heading, *pages, losses, ""])


@pytest.fixture(scope="module")
def loaded(tmp_path_factory):
    folder = tmp_path_factory.mktemp("tariffs")
    (folder / "falls.txt").write_text(order("Example Falls Hydro Inc.", "EB-2025-9901", CLASSES))
    (folder / "hills.txt").write_text(order("Example Hills Power Inc.", "EB-2025-9903", HILLS, LOSSES_BY_CLASS))
    for zone, charge in (("North", "30.00"), ("South", "40.00")):
        classes = {"RESIDENTIAL": f"Service Charge $ {charge}\n{BY_ENERGY}"}
        (folder / f"{zone}.txt").write_text(order("Example Lakes Power Inc.", "EB-2025-9902", classes, "", zone))
    warehouse = Warehouse(tmp_path_factory.mktemp("priced"))
    assert warehouse.run(folder).code == 0
    return warehouse


def ask(warehouse, options):
    """Later options override these."""
    usual = "--ldc 'Example Falls' --class residential --kwh 700 --on 2026-06-01 --format json"
    return warehouse.command("bill", *shlex.split(f"{usual} {options}"))


def amounts(warehouse, options, start):
    result = ask(warehouse, options)
    assert result.code == 0, result.err
    return [str(row["amount"]) for row in json.loads(result.out, parse_float=D) if row["description"].startswith(start)]


def test_the_reference_bill_comes_to_138_18(loaded):
    rows = price_bill(loaded.path, "example falls hydro", "Residential", 700, on=date(2026, 6, 1))
    closing = [row["amount"] for row in rows if row["section"] == "total"]
    assert closing == [D("154.39"), D("20.07"), D("-36.28"), D("138.18")]
    table = ask(loaded, "--format table")
    assert table.out.split()[-1] == "138.18"
    assert "from the tariff of 2026-01-01 (EB-2025-9901)" in table.err


@pytest.mark.parametrize(
    ("options", "start", "expected"),
    [
        ("--plan tiered", "Tier", "72 14.20"),  # 600 x 0.120, 100 x 0.142
        ("--plan tiered --on 2026-02-01", "Tier", "84 0"),
        ("--plan tiered", "Line losses", "3.807"),  # 26.81 x 0.142
        ("--plan ulo", "Electricity", "89.89"),  # 700 x 0.12842
        ("--price 0.11", "Electricity", "77"),
        ("--price 0.11", "Rate Rider", "3.50"),
        ("--price 0.11 --condition class-a", ("Rate Rider", "Capacity"), ""),
        ("--on 2026-01-31", "Rate Rider", "2"),
        ("--on 2026-02-01", "Rate Rider", ""),
        ("--on 2026-11-01", ("Electricity", "Ontario"), "82.98 -23.22"),  # 15.7% of 82.98 + 60.79 + 4.10
        ("--set rebate=0.1", "Ontario", "-15.44"),
        ("--no-rebate", "Total", "154.39 174.46"),
        ("--class R1 --condition i", ("Service", "Distribution", "Rate Rider"), "70 -2.50"),
        ("--class R1 --condition ii --condition millbrook", ("Service", "Distribution", "Rate Rider"), "30 28 1.25"),
        ("--class R1 --condition ii --drp", "Distribution rate protection", "-15.12"),  # 42.88 - 58.00
        ("--drp", "Distribution rate protection", "0"),
        (DEMAND, ("Service", "Distribution", NETWORK, "Ontario"), "60 1200 400"),
        (f"{DEMAND} --days 31", ("Service", "Distribution", NETWORK), "62 1240 400"),
        (f"{DEMAND} --condition interval", NETWORK, "500"),
        (f"{DEMAND} --condition ev", NETWORK, "68"),
        (f"{DEMAND} --condition primary", "Line losses", "139.50"),  # 50,000 x 0.0279 x 0.10
        (f"{DEMAND} --kw 6000", "Line losses", "72.50"),  # 50,000 x 0.0145 x 0.10
        ("--class street_lighting --connections 50", ("Service", "Standard"), "100 0.25"),
        ("--class sentinel --set connection=0.01", "Connection", "7.2681"),
        ("--class unmetered --accept-doubtful", "Rate Rider", "2"),
        ("--ldc 'Example Lakes' --zone south --loss-factor 1.04", "Service", "40"),
        ("--ldc 'Example Lakes Power Inc. - North Rate Zone' --loss-factor 1.04", "Service", "30"),
        (IN_HILLS, ("Service", "Rural or remote", "Rate Rider"), "150 -60.50"),
        (f"{IN_HILLS} --condition no-credit", ("Service", "Rural or remote"), "150"),
        (f"{IN_HILLS} --condition seasonal", ("Service", "Rural or remote"), "92"),
        (f"{IN_HILLS} --condition harbour", "Rate Rider", "3"),
        (f"{IN_HILLS} --price 0.10", "Line losses", "7.35"),  # 700 x 0.105 x 0.10
        (f"{BANDED} --kw 100", "Line losses", "305"),  # 50,000 x 0.061 x 0.10
        (f"{BANDED} --kw 999.5", NETWORK, "3998"),
        (f"{BANDED} --kw 1000", NETWORK, "3000"),
    ],
)
def test_a_customer_pays_the_lines_that_apply_on_the_day(loaded, options, start, expected):
    assert amounts(loaded, options, start) == expected.split()


@pytest.mark.parametrize(
    ("options", "advice"),
    [
        ("--ldc 'Exampel Falls'", "Did you mean Example Falls Hydro Inc."),
        ("--ldc Example", "Example Lakes Power Inc."),
        ("--class residental", "Did you mean 'RESIDENTIAL'"),
        ("--class lighting", "several classes"),
        ("--ldc 'Example Lakes'", "Give --zone. It has 'North', 'South'"),
        ("--ldc 'Example Lakes' --zone North", "no loss factor. Give --loss-factor"),
        ("--on 2025-12-31", "approved from 2026-01-01"),
        ("--proposed", "no proposed tariff"),
        ("--on 2028-01-01", "`tou_off_peak` is not known for 2028-01-01"),
        ("--plan non-rpp", "needs --price"),
        ("--plan tiered --price 0.1", "--price is for --plan non-rpp"),
        ("--class R1", "--condition 'criteria (i)' or"),
        ("--condition interval", "does not name one of this class's"),
        ("--class 'GS > 50' --kva 120", "with --kw"),
        ("--class 'GS > 50' --kw 100", "with --kva"),
        ("--class sentinel", "--set connection=RATE"),
        ("--class unmetered", "is in doubt"),
        (BANDED, "Give the peak demand with --kw"),
        (f"{BANDED} --kw 6000", "has no network rate for this customer"),
        (f"{IN_HILLS} --condition seasonal --condition year-round", "cannot be both"),
        (f"{IN_HILLS} --class street_lighting", "no one loss factor for this customer"),
        (f"{IN_HILLS} --class sentinel", "has no unit that a bill can be priced in"),
        (f"{IN_HILLS} --class gs_under_50", "prices a block of kWh"),
        ("--kwh -1", "--kwh must be from 0"),
        ("--kwh nan", "--kwh must be a number"),
        ("--loss-factor 3.83", "--loss-factor must be from 1"),
        ("--on 2026-02-30", "--on must be a date"),
        ("--set tax=13", "from 0 to 1"),
        ("--set tax", "NAME=VALUE"),
        ("--set tou_on_peak_share=0.5", "add up to 1.32"),
    ],
)
def test_what_is_missing_or_unclear_is_refused_with_advice(loaded, options, advice):
    result = ask(loaded, options)
    assert (result.code, result.out) == (2, "")
    assert advice in result.err


def test_an_old_tariff_and_unconfirmed_prices_are_pointed_out(loaded):
    notes = ask(loaded, "--on 2027-01-01").err
    assert "at least a year old" in notes
    assert "No source confirms these values for 2027-01-01: tax." in notes


def test_footnotes_and_other_choices_are_named_beside_the_bill(loaded):
    usual, harbour = ask(loaded, IN_HILLS).err, ask(loaded, f"{IN_HILLS} --condition harbour").err
    assert "The credit of 60.50 is taken" in usual
    assert "other rates for: only Harbour, seasonal" in usual
    assert ["halved for customers who own no boat" in notes for notes in (usual, harbour)] == [False, True]
