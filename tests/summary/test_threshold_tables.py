"""The tables that price a bill at five levels of consumption."""

from decimal import Decimal

from harness import causes_of
from specimen.factor_sheets import full_model
from specimen.pages import Mistake
from specimen.writers import write
from topic_cases import ONE_CLASS


def test_a_rider_dropped_from_a_bill_is_not_blamed_on_the_threshold_table_too(tmp_path):
    key, path = "bill/Residential/proposed/Distribution Volumetric Rate Rider(s)/rate", tmp_path / "filing.txt"
    places = write(full_model(ONE_CLASS, {key: Mistake(lambda _: Decimal(0))}), path)
    assert [str(cause.source) for cause in causes_of(path, "error", "warning")] == [places[key]]
