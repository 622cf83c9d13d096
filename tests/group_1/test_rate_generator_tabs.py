"""The IRM Rate Generator's tabs, in made-up dockets whose arithmetic shares no code with the checks."""

import calendar
from collections import Counter
from decimal import Decimal

import pytest
from harness import causes_of, comparisons_of, filing_of
from specimen.docket import docket
from specimen.pages import Mistake
from specimen.writers import write
from topic_cases import LARGE

WHOLE = 50
"""A docket with a host, a wholesale market participant, and Class A and transition customers."""


def model(folder, suffix=".txt", number=WHOLE, mistakes=None):
    path = folder / f"model{suffix}"
    return path, write(docket(number, mistakes)["model"], path)


@pytest.mark.parametrize(
    ("number", "suffix"),
    [(1000, ".txt"), (1002, ".xls"), (1013, ".xlsx"), (1015, ".pdf"), (1019, ".pdf"), (2008, ".txt")],
)
def test_a_sound_model_is_read_whole_and_agrees_however_it_is_worded(tmp_path, number, suffix):
    path, _ = model(tmp_path, suffix, number)
    comparisons = comparisons_of(path)
    assert [each.message for each in comparisons if each.verdict in ("differs", "doubtful")] == []
    made = Counter(each.check.id for each in comparisons if each.verdict != "not_checked")
    tabs = ("group_1.claim", "group_1.allocation", "group_1.rider", "shared_tax.change", "wholesale.billing")
    assert [tab for tab in tabs if not made[tab]] == []
    assert filing_of(path).unread == []


@pytest.mark.parametrize(
    ("key", "check"),
    [
        ("continuity/1584/projected", "group_1.projected_interest"),
        ("continuity/1584/claim", "group_1.claim"),
        ("continuity/1584/principal", "group_1.balance"),
        ("threshold/result", "group_1.threshold"),
        (f"allocation/{LARGE}/1588", "group_1.allocation"),
        ("ga/direct", "group_1.transition"),
        (f"ga/{LARGE}/class_b_kWh", "group_1.volume"),
        (f"cbr/{LARGE}/result", "group_1.rider"),
        (f"riders/{LARGE}/non_wmp_result", "group_1.rider"),
        ("tax/now/grossed up", "shared_tax.change"),
        ("tax riders/RESIDENTIAL/result", "shared_tax.rider"),
        ("units/RESIDENTIAL/network/billed", "wholesale.billing_units"),
        ("forecast wholesale/Host/May/line_amount", "wholesale.billing"),
        (f"low voltage/{LARGE}/result", "low_voltage.rate"),
    ],
)
def test_a_fault_that_is_carried_to_the_bills_is_one_error_where_it_began(tmp_path, key, check):
    path, places = model(tmp_path, mistakes={key: Mistake(lambda right: right * Decimal("1.25"), carried=True)})
    assert [(each.check.id, str(each.source)) for each in causes_of(path, "error", "warning")] == [(check, places[key])]


@pytest.mark.parametrize("key", ["units/RESIDENTIAL/connection/loss_factor", f"units/{LARGE}/connection/kWh"])
def test_a_class_has_one_loss_factor_and_one_volume_for_both_services(tmp_path, key):
    path, places = model(tmp_path, mistakes={key: Mistake(lambda right: right + 1, carried=True)})
    found = [(each.check.id, str(each.source)) for each in causes_of(path, "error", "warning")]
    assert found == [("wholesale.same_units", places[key])]


def test_a_rider_that_misses_the_tariff_is_an_error(tmp_path):
    path, _ = model(tmp_path, mistakes={f"proposed/{LARGE}/non_wmp_rider": Mistake(lambda _: Decimal(0), carried=True)})
    assert [each.check.id for each in causes_of(path, "error", "warning")] == ["rider.to_tariff"]


ALLOCATED_BY_ALL_KWH = """Effective Date: May 1, 2026
Billing Determinants
Rate Class|Total kWh|Non-RPP kWh|WMP kWh|kWh less WMP
Residential|50,000,000|1,000,000|0|50,000,000
General Service Less Than 50 kW|20,000,000|3,000,000|0|20,000,000
General Service 50 to 4,999 kW|30,000,000|15,000,000|10,000,000|20,000,000
Total|100,000,000|19,000,000|10,000,000|90,000,000

Allocation of Group 1 Accounts
Rate Class|Account 1580|Account 1584|Account 1588
Residential|45,000|10,000|{}
General Service Less Than 50 kW|18,000|4,000|{}
General Service 50 to 4,999 kW|27,000|6,000|{}
Total|90,000|20,000|180,000
""".replace("|", "\t")


def test_a_whole_table_that_departs_from_an_unconfirmed_rule_is_one_note():
    causes = causes_of(ALLOCATED_BY_ALL_KWH.format("90,000", "36,000", "54,000"))
    assert [(each.check.id, each.check.severity) for each in causes] == [("method.differs", "note")]
    assert "is worked by kWh, and not by kWh less wholesale market participants" in causes[0].message


def test_losses_under_a_label_that_is_not_known_are_told_by_their_volume(tmp_path):
    path, _ = model(tmp_path, number=1013)
    text = path.read_text()
    assert "Losses on Cost of Power" in text
    assert causes_of(text.replace("Losses on Cost of Power", "Unbilled Supply"), "error", "warning") == []


def test_a_last_heading_that_wraps_does_not_make_a_lone_suppliers_next_year_a_total():
    def year(stage, rate):
        head = [
            f"{stage} Wholesale",
            "\t" * 10 + "Total",
            "Month" + "\tUnits Billed\tRate\tAmount" * 3 + "\tConnection",
        ]
        rows = []
        for at, month in enumerate(calendar.month_name[1:]):
            billed = (5003 + 71 * at, rate), (4001 + 53 * at, rate - 4), (4507 + 37 * at, rate - 2)
            parts = [(units, price, units * price) for units, price in billed]
            cells = [f"{units:,}\t{price}.00\t{amount:,}" for units, price, amount in parts]
            rows.append("\t".join([month, *cells, f"{parts[1][2] + parts[2][2]:,}"]))
        return [*head, *rows, ""]

    text = "\n".join(["EB-2025-9901", *year("Historical", 5), *year("Current", 6), *year("Forecast", 7)])
    sheets = [(sheet.stage, sheet.supplier) for sheet in filing_of(text).worksheets]
    assert sheets == [("historical", 0), ("current", 0), ("forecast", 0)]
    assert causes_of(text) == []
