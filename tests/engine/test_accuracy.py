"""A quick slice of the accuracy benchmark."""

from decimal import Decimal

import pytest
from accuracy import measure
from filings import FAMILIES
from harness import causes_of
from specimen.pages import Mistake
from specimen.writers import write


def test_planted_faults_are_caught_and_placed_and_sound_filings_are_left_alone(tmp_path):
    cases = measure(tmp_path, faults=30, seed=2)
    assert [case.findings for case in cases if not case.fault and case.findings] == []
    missed = [case.fault for case in cases if case.fault and not case.placed]
    assert len(missed) <= 1, missed


@pytest.mark.parametrize(
    ("family", "key", "wrong", "carried"),
    [
        ("IRM Rate Generator", "proposed/RESIDENTIAL/capacity_rider", "0", False),
        ("IRM Rate Generator", "proposed/STREET LIGHTING/low_voltage", "0.4766", False),
        ("IRM Rate Generator", "current/STREET LIGHTING/low_voltage", "0.4766", False),
        ("forgone revenue", "forgone/revenue/General Service Less Than 50 kW/fixed/difference", "-4.36", True),
        ("forgone revenue", "forgone/revenue/Large Use/fixed/rider", "239.11", True),
    ],
)
def test_where_two_figures_could_be_the_wrong_one_the_likelier_is_blamed(tmp_path, family, key, wrong, carried):
    places = write(FAMILIES[family](7)({key: Mistake(lambda _: Decimal(wrong), carried)}), tmp_path / "filing.xlsx")
    assert [str(cause.source) for cause in causes_of(tmp_path / "filing.xlsx", "error")] == [places[key]]
