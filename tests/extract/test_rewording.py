"""A table is known by its shape and its arithmetic, so other words and another order of columns do not lose it."""

from collections import Counter

from harness import HORIZON, causes_of, filing_of
from reworded import trials

from ratecheck.extract.layout.kinds import PRICE_CAP_IR
from ratecheck.extract.tables import KINDS

SEED = 20261221
WITHOUT_HEADINGS = {"bill_levels"}
"""Its columns are levels of consumption."""
NOT_MADE_UP = {"listing", "low_voltage", "provincial_rates", "regulatory_assets"}
IN_A_DOCKET = {kind.name for kind in KINDS if kind.years == PRICE_CAP_IR}
"""Each made-up docket words and orders these in its own way, which tests/group_1 tries."""


def test_nine_reworded_tables_in_ten_are_read_and_none_vanishes():
    results = [(table.kind, heading, outcome) for table, heading, outcome, _ in trials(SEED)]
    counts = Counter(outcome for *_, outcome in results)
    assert {kind.name for kind in KINDS} - {
        kind for kind, *_ in results
    } <= WITHOUT_HEADINGS | NOT_MADE_UP | IN_A_DOCKET
    assert counts["read"] >= 0.9 * len(results), counts
    assert [result for result in results if result[2] not in ("read", "listed")] == []


def test_horizons_bills_are_read_whatever_their_volume_is_called(shared):
    text = (shared / HORIZON).read_text(encoding="utf-8")
    wanted = [(cause.source, cause.message) for cause in causes_of(text)]
    for word in ("Quantity", "Determinant"):
        reworded = text.replace("Volume", word).replace(f"{word}tric", "Volumetric")
        assert len(filing_of(reworded).bills) == 4
        assert [(cause.source, cause.message) for cause in causes_of(reworded)] == wanted != []
