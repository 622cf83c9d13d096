"""The Price Cap IR sheet of the third and fourth generations, made up. No filed example is to hand."""

from decimal import Decimal as D

import pytest
from harness import causes_of, comparisons_of, filing_of
from specimen.pages import Mistake
from topic_cases import LARGE, SMALL, price_cap_sheet, written_generator


@pytest.mark.parametrize("carried", [False, True])
@pytest.mark.parametrize(
    ("key", "wrong", "suffix"),
    [
        ("cap/index", "0.043", "txt"),
        (f"cap/{SMALL}/fixed/result", "37.41", "xlsx"),
        (f"cap/{LARGE}/volumetric/start", "4.6182", "plain"),
        ("proposed/RESIDENTIAL/fixed", "34.62", "txt"),
    ],
)
def test_one_planted_fault_is_one_finding_at_its_place(tmp_path, key, wrong, suffix, carried):
    path, places = written_generator(tmp_path, suffix, mistakes={key: Mistake(lambda _: D(wrong), carried)})
    assert [str(cause.source) for cause in causes_of(path, "error", "warning")] == [places[key]]


def test_the_third_generation_takes_off_productivity_and_stretch():
    # 2.00 - 0.72 - 0.40 = 0.88%. 20.00 x 1.0088 = 20.176, and 0.0150 x 1.0088 = 0.015132.
    sheet = price_cap_sheet(2012, "2.00% 0.72% 0.40% 0.88%", "Residential|20.00||0.0150||0.88%|20.17|0.0151")
    assert [(each.check.id, each.recomputed) for each in causes_of(sheet)] == [("price_cap.rate", D("20.18"))]


def test_a_step_towards_an_all_fixed_residential_rate_is_not_checked():
    sheet = price_cap_sheet(2017, "1.90% 0.00% 0.30% 1.60%", "Residential|18.00||0.0120||1.60%|21.34|0.0081")
    assert [each.verdict for each in comparisons_of(sheet) if each.check.id == "price_cap.rate"] == ["not_checked"] * 2


def test_a_row_that_cannot_be_placed_is_reported_and_not_guessed():
    sheet = price_cap_sheet(
        2026,
        "3.70% 0.00% 0.30% 3.40%",
        "Large Use|100.00||2.0000||3.40%|103.40|2.0680\nResidential 1.00 2.00 3.00 3.40% 4.00",
    )
    [unread] = filing_of(sheet).unread
    assert "the price cap sheet, line 6" in str(unread)
