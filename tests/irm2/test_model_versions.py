"""A rate model that one document prints twice, unchanged or revised."""

from dataclasses import replace
from decimal import Decimal

from harness import causes_of, filing_of
from specimen.applications import EXAMPLE_FALLS
from specimen.pages import Mistake
from specimen.rate_model import rate_model
from topic_cases import written_model


def test_a_model_printed_twice_raises_nothing(tmp_path):
    path, _ = written_model(tmp_path, rate_model(EXAMPLE_FALLS) + rate_model(EXAMPLE_FALLS))
    assert causes_of(path) == []
    assert filing_of(path).status == "loaded"


def test_a_typo_in_the_second_printing_is_found(tmp_path):
    key = "rebalanced/Residential/fixed/result"
    second = rate_model(EXAMPLE_FALLS, {key: Mistake(lambda right: right + 1)})
    path, places = written_model(tmp_path, rate_model(EXAMPLE_FALLS) + second)
    assert [str(cause.source) for cause in causes_of(path)] == [places[key]]


def test_a_second_version_is_read_as_one_and_accuses_nobody(tmp_path):
    revised = replace(EXAMPLE_FALLS, inflation=Decimal("0.023"))
    path, _ = written_model(tmp_path, rate_model(EXAMPLE_FALLS) + rate_model(revised))
    assert causes_of(path, "error", "warning") == []
    filing = filing_of(path)
    assert (filing.versions, filing.unread) == (2, [])
    for version, case in enumerate((EXAMPLE_FALLS, revised), 1):
        alone = filing_of(written_model(tmp_path, rate_model(case))[0])
        assert rates_of(filing.version(version)) == rates_of(alone)
        assert len(filing.version(version).bills) == len(alone.bills)


def rates_of(filing):
    return [(tariff.kind, str(charge.rate)) for tariff in filing.tariffs for charge in tariff.charges]
