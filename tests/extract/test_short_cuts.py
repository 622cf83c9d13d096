"""What is ruled out early, to save time, could not have changed a reading."""

import math
from operator import mul, truediv

import pytest
from harness import HORIZON, KINGSTON, OAKVILLE, filing_of
from hypothesis import given, settings
from hypothesis import strategies as st
from specimen.factor_sheets import full_model
from specimen.made_up import made_up_application
from specimen.writers import write

from ratecheck.extract.layout import ranking
from ratecheck.extract.layout.relations import Formula
from ratecheck.model import words
from ratecheck.model.bill import line_key
from ratecheck.model.rate_classes import class_key


def assert_no_kind_passes_its_ceiling(path, monkeypatch):
    """Every kind is then made to score every table, and the same ones must win."""
    quickly, ceiling, fit_of, room = filing_of(path), ranking._ceiling, ranking._fit_of, []

    def measured(kind, table, document):
        if fit := fit_of(kind, table, document):
            room.append(ceiling(kind, table, fit.caption is not None) - fit.score)
        return fit

    monkeypatch.setattr(ranking, "_ceiling", lambda *_: math.inf)
    monkeypatch.setattr(ranking, "_fit_of", measured)
    tables = [
        [(each.source, each.last, each.kind, each.status) for each in f.tables] for f in (quickly, filing_of(path))
    ]
    assert tables[0] == tables[1]
    assert room and min(room) >= 0


@pytest.mark.parametrize("suffix", ["pdf", "xlsx", "txt"])
def test_no_kind_passes_its_ceiling_in_a_made_up_model(suffix, tmp_path, monkeypatch):
    write(full_model(made_up_application(7, 2010), {}), path := tmp_path / f"model.{suffix}")
    assert_no_kind_passes_its_ceiling(path, monkeypatch)


@pytest.mark.parametrize(
    "name", [HORIZON, KINGSTON, OAKVILLE, "cases/today/ExampleLake_2026-IRM-Rate-Generator-Model_20251103.xlsx"]
)
def test_no_kind_passes_its_ceiling_in_the_shared_filings(name, shared, monkeypatch):
    assert_no_kind_passes_its_ceiling(shared / name, monkeypatch)


VALUES = st.none() | st.tuples(st.sampled_from([0.0, 1.0, 2.0, -2.0, 4.0, 4.1, 8.0]), st.sampled_from([0.0, 0.05, 0.5]))


@settings(deadline=None, derandomize=True, max_examples=300)
@given(st.lists(st.dictionaries(st.integers(0, 2), VALUES, min_size=2), min_size=1, max_size=3), st.booleans())
def test_every_naming_that_bears_a_formula_out_is_among_its_completions(lines, divides):
    formula = Formula("result", ("one", "other"), truediv if divides else mul, optional=("other",))
    offered = list(formula.completions({}, lambda role: [0, 1, 2], lines, many=False))
    for result, one, other in [(0, 1, 2), (1, 0, 2), (2, 1, 0), (0, 2, 1)]:
        names = {result: "result", one: "one", other: "other"}
        assert names in offered or not formula.tally(names, lines).bears_out(len(lines))


def test_what_is_remembered_of_a_label_goes_when_the_spellings_change():
    def keys():
        return class_key("Hearthside"), line_key("Membership Dues")

    own = b'[classes]\nresidential = ["Hearthside"]\n[charges]\nservice_charge = ["Membership Dues"]'
    words.use(())
    assert keys() == ("other", "other")
    try:
        words.use((("own.toml", own),))
        assert keys() == ("residential", "service_charge")
    finally:
        words.use(())
