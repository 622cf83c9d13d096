"""The tax, rebate and commodity prices in real filings' bills, against those of their time."""

import pytest
from harness import HORIZON, KINGSTON, OAKVILLE, SAMPLE_BILL, causes_of, comparisons_of, edited
from topic_cases import of_reference_values


@pytest.mark.parametrize("name", [KINGSTON, OAKVILLE, HORIZON, SAMPLE_BILL])
def test_the_older_filings_use_the_reference_values_of_their_time(shared, name):
    comparisons = comparisons_of(shared / name)
    assert "reference.tax" in {each.check.id for each in of_reference_values(comparisons, "agrees")}
    assert of_reference_values(comparisons) == []


def test_a_mistyped_tax_rate_is_one_finding_at_the_rate(shared):
    [cause] = causes_of(edited(shared / SAMPLE_BILL, 40, "13%", "15%"), "error", "warning")
    assert (cause.check.id, cause.filed, cause.recomputed) == ("reference.tax", 15, 13)
