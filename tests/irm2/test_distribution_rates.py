"""The steps from a current rate to an applied-for one in the second-generation model, in made-up filings."""

from harness import causes_of, comparisons_of, filing_of
from specimen.applications import EXAMPLE_FALLS
from specimen.rate_model import rate_model
from topic_cases import written_model


def without(*names):
    return [sheet for sheet in rate_model(EXAMPLE_FALLS) if not sheet.name.startswith(names)]


def renamed(tmp_path, old, new):
    path, _ = written_model(tmp_path, rate_model(EXAMPLE_FALLS))
    return path.read_text(encoding="utf-8").replace(old, new)


def test_rates_are_recomputed_through_sheets_that_are_missing(tmp_path):
    path, _ = written_model(tmp_path, without("E1.1", "G1.1", "K1.1"))
    tariff_rates = [each for each in comparisons_of(path) if each.check.id == "irm.tariff_rate"]
    assert [each.verdict for each in tariff_rates] == ["agrees"] * 10


def test_without_its_factors_a_rate_is_not_checked_rather_than_wrong(tmp_path):
    path, _ = written_model(tmp_path, without("D", "E1.1", "F", "G1.1", "K1.1"))
    assert {each.verdict for each in comparisons_of(path) if each.check.id == "irm.tariff_rate"} == {"not_checked"}


def test_a_class_that_an_adjustment_skips_should_have_none(tmp_path):
    sheets = rate_model(EXAMPLE_FALLS)
    row = next(row for sheet in sheets if sheet.name.startswith("D1") for row in sheet.rows if row[0] == "Large Use")
    row[row.index("Yes")] = "No"
    [cause] = causes_of(written_model(tmp_path, sheets)[0])
    assert (cause.check.id, cause.rate_class, cause.recomputed) == ("irm.adjustment", "Large Use", 0)


def test_a_list_of_rates_that_lost_its_column_headings_is_still_read(tmp_path):
    sheets = rate_model(EXAMPLE_FALLS)
    listing = next(sheet for sheet in sheets if sheet.name.startswith("N1.1"))
    listing.rows.remove(["Rate Description", "Metric", "Rate"])
    assert causes_of(written_model(tmp_path, sheets)[0]) == []


def test_an_adjustment_of_an_unknown_kind_is_not_assumed_away(tmp_path):
    text = renamed(tmp_path, "PILs", "Revenue Cost Ratio")
    assert causes_of(text, "error", "warning") == []
    assert {each.verdict for each in comparisons_of(text) if each.check.id == "irm.from_inputs"} == {"not_checked"}
    assert filing_of(text).status == "partial"


def test_a_class_of_any_name_is_followed_through_the_model(tmp_path):
    text = renamed(tmp_path, "Sentinel Lighting", "Waterworks Pumping Station")
    own = [each for each in comparisons_of(text) if each.rate_class == "Waterworks Pumping Station"]
    assert [each.verdict for each in own if each.check.id.endswith("from_inputs")] == ["agrees"] * 4
    assert causes_of(text) == []
