"""The second-generation rate model, in made-up filings."""

from dataclasses import replace
from decimal import Decimal

from harness import causes_of, comparisons_of, filing_of
from specimen.applications import EXAMPLE_FALLS
from specimen.pages import Mistake
from specimen.rate_model import rate_model
from specimen.writers import write


def written(tmp_path, sheets):
    places = write(sheets, tmp_path / "model.txt")
    return tmp_path / "model.txt", places


def without(*names):
    return [sheet for sheet in rate_model(EXAMPLE_FALLS) if not sheet.name.startswith(names)]


def test_a_model_printed_twice_raises_nothing(tmp_path):
    path, _ = written(tmp_path, rate_model(EXAMPLE_FALLS) + rate_model(EXAMPLE_FALLS))
    assert causes_of(path) == []
    assert filing_of(path).status == "loaded"


def test_a_typo_in_the_second_printing_is_found(tmp_path):
    key = "rebalanced/Residential/fixed/result"
    second = rate_model(EXAMPLE_FALLS, {key: Mistake(lambda right: right + 1)})
    path, places = written(tmp_path, rate_model(EXAMPLE_FALLS) + second)
    assert [str(cause.source) for cause in causes_of(path)] == [places[key]]


def test_a_second_version_is_read_as_one_and_accuses_nobody(tmp_path):
    revised = replace(EXAMPLE_FALLS, inflation=Decimal("0.023"))
    path, _ = written(tmp_path, rate_model(EXAMPLE_FALLS) + rate_model(revised))
    assert causes_of(path, "error", "warning") == []
    filing = filing_of(path)
    assert (filing.versions, filing.unread) == (2, [])
    for version, case in enumerate((EXAMPLE_FALLS, revised), 1):
        alone = filing_of(written(tmp_path, rate_model(case))[0])
        assert rates_of(filing.version(version)) == rates_of(alone)
        assert len(filing.version(version).bills) == len(alone.bills)


def rates_of(filing):
    return [(tariff.kind, str(charge.rate)) for tariff in filing.tariffs for charge in tariff.charges]


def test_rates_are_recomputed_through_sheets_that_are_missing(tmp_path):
    path, _ = written(tmp_path, without("E1.1", "G1.1", "K1.1"))
    tariff_rates = [each for each in comparisons_of(path) if each.check.id == "irm.tariff_rate"]
    assert [each.verdict for each in tariff_rates] == ["agrees"] * 10


def test_without_its_factors_a_rate_is_not_checked_rather_than_wrong(tmp_path):
    path, _ = written(tmp_path, without("D", "E1.1", "F", "G1.1", "K1.1"))
    assert {each.verdict for each in comparisons_of(path) if each.check.id == "irm.tariff_rate"} == {"not_checked"}


def test_a_class_that_an_adjustment_skips_should_have_none(tmp_path):
    sheets = rate_model(EXAMPLE_FALLS)
    row = next(row for sheet in sheets if sheet.name.startswith("D1") for row in sheet.rows if row[0] == "Large Use")
    row[row.index("Yes")] = "No"
    [cause] = causes_of(written(tmp_path, sheets)[0])
    assert (cause.check.id, cause.rate_class, cause.recomputed) == ("irm.adjustment", "Large Use", 0)


def test_a_list_of_rates_that_lost_its_column_headings_is_still_read(tmp_path):
    sheets = rate_model(EXAMPLE_FALLS)
    listing = next(sheet for sheet in sheets if sheet.name.startswith("N1.1"))
    listing.rows.remove(["Rate Description", "Metric", "Rate"])
    assert causes_of(written(tmp_path, sheets)[0]) == []


def renamed(tmp_path, old, new):
    path, _ = written(tmp_path, rate_model(EXAMPLE_FALLS))
    return path.read_text(encoding="utf-8").replace(old, new)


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
