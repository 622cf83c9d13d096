"""A whole made-up application from the IRM Rate Generator. No filed example is to hand."""

from collections import Counter
from dataclasses import replace

import pytest
from harness import comparisons_of, decimals
from specimen.generator import EXAMPLE_RAPIDS
from topic_cases import written_generator


@pytest.mark.parametrize("suffix", ["pdf", "xlsx", "txt", "plain"])
@pytest.mark.parametrize("wrapped", [True, False])
def test_a_sound_application_is_read_whole_and_agrees_in_every_format(tmp_path, suffix, wrapped):
    path, _ = written_generator(tmp_path, suffix, replace(EXAMPLE_RAPIDS, wrapped=wrapped, prints_totals=wrapped))
    comparisons = comparisons_of(path)
    assert {each.verdict for each in comparisons} <= {"agrees", "rounding"}
    counts = Counter(each.check.id for each in comparisons)
    assert [counts[id] for id in ("price_cap.from_inputs", "wholesale.tariff_rate", "bill.total")] == [7, 8, 10]
    # By hand: 33.47 x 1.034; (36.18 + 1.15) x 1.034; (0.0187 + 0.0006) x 1.034.
    capped = [each.recomputed for each in comparisons if each.check.id == "price_cap.from_inputs"]
    assert capped[:3] == decimals("34.61 38.60 0.0200")
