"""A made-up docket's summary and decision against its model, and its page in the report."""

from decimal import Decimal

import pytest
from harness import Warehouse
from made_up_reports import report_file, words_of
from specimen.docket import docket
from specimen.docket_facts import made_up_facts
from specimen.pages import Mistake
from specimen.writers import write
from topic_cases import LARGE

pytestmark = pytest.mark.xdist_group("docket as one")

SOUND, STALE, MISTYPED, UNINDEXED, DOUBLED = range(50, 55)
IN_A_SENTENCE, APPROVED, RIDER = (
    "summary/text/continuity/1589/claim",
    "decision/tariff/RESIDENTIAL/fixed",
    f"riders/{LARGE}/result",
)
DOCKETS = {
    SOUND: {},
    STALE: {"earlier": "network price"},
    MISTYPED: {"mistakes": {IN_A_SENTENCE: Mistake(lambda right: right + 9000)}},
    UNINDEXED: {"mistakes": {APPROVED: Mistake(lambda right: right + Decimal("0.17"))}},
    DOUBLED: {"mistakes": {RIDER: Mistake(lambda right: 2 * right, carried=True)}},
}


@pytest.fixture(scope="module")
def loaded(tmp_path_factory):
    folder = tmp_path_factory.mktemp("dockets")
    (folder / "in").mkdir()
    warehouse = Warehouse(folder)
    warehouse.places = {number: {} for number in DOCKETS}
    for number, faults in DOCKETS.items():
        for name, sheets in docket(number, **faults).items():
            path = folder / "in" / f"{number}_{name}.{'xlsx' if name == 'model' else 'txt'}"
            warehouse.places[number] |= write(sheets, path)
    assert warehouse.run(folder / "in").code == 0
    return warehouse


def raised(warehouse, number):
    return warehouse.sql(f"SELECT * FROM findings WHERE path LIKE '%/{number}_%' AND severity <> 'note'")


def page(warehouse, number):
    return report_file(warehouse, f"*{made_up_facts(number).model.docket.lower()}*.html")


def test_three_files_are_one_filing_and_a_sound_one_raises_nothing(loaded):
    assert loaded.rows("SELECT count(DISTINCT filing_id), count(*), min(status), max(status) FROM documents") == [
        (5, 15, "loaded", "loaded")
    ]
    assert raised(loaded, SOUND) == []


def test_a_summary_left_from_an_earlier_run_is_one_warning(loaded):
    [finding] = raised(loaded, STALE)
    assert finding["severity"] == "warning"
    assert finding["path"].endswith("application.txt")
    assert "earlier run of the model" in finding["likely_cause"]


@pytest.mark.parametrize(
    ("number", "key", "check"),
    [
        (MISTYPED, IN_A_SENTENCE, "summary.figure"),
        (UNINDEXED, APPROVED, "decision.rate"),
        (DOUBLED, RIDER, "group_1.rider"),
    ],
)
def test_a_fault_is_found_once_in_the_file_where_it_began(loaded, number, key, check):
    assert [(each["check_id"], each["source"]) for each in raised(loaded, number)] == [
        (check, loaded.places[number][key])
    ]


def test_the_page_goes_from_current_to_approved_and_from_each_rider_to_its_accounts(loaded):
    words = words_of(page(loaded, SOUND), "docket")
    assert "Current Proposed Approved" in words
    # By hand: 35.14 x 1.0325 and 35.14 x 1.0275.
    assert "$ 35.14 36.28 36.11" in words
    # -137,927 x 40.45%; and -341,066 / 163,415,120 kWh over two years.
    assert "1550 −129,577 −8,350 −137,927 −55,790" in words
    assert "To recover, in dollars −341,066 The rider, over 163,415,120 kWh a year, for 24 months −0.0010" in words
    assert "−38,723 goes directly to customers who changed between Class A and Class B" in words
    assert "Not found on the proposed tariff" not in words


def test_a_faulty_rider_on_the_page_leads_to_its_finding(loaded):
    [finding] = raised(loaded, DOUBLED)
    section = page(loaded, DOUBLED).read_text().partition('<section id="docket"')[2].partition("</section>")[0]
    assert section.count(f'href="#finding-{finding["finding_id"]}"') == 1


def test_each_riders_accounts_add_up_to_its_amount(loaded):
    gaps = loaded.column(
        "SELECT abs(sum(allocated) - any_value(amount)) FROM rider_accounts GROUP BY document_id, rate_class, rider"
    )
    assert len(gaps) > 60
    assert max(gaps) < Decimal("0.01")
