"""Transmission rates that move by one percentage, which should follow the provincial rates."""

from decimal import Decimal

from harness import causes_of
from specimen.factor_sheets import full_model
from specimen.writers import write
from topic_cases import ONE_CLASS


def with_provincial_rates(tmp_path, network, sentence=""):
    """The made-up model applies 15.6% and 5.2%."""
    write(full_model(ONE_CLASS)[1:], tmp_path / "model.txt")
    return f"""Manager's Summary
{sentence}
Uniform Transmission Rates	July 2009	January 2010	Change
Network Service Rate	{network}
Line Connection	$0.70	$0.73	4.3%
Transformation Connection	$1.62	$1.71	5.6%
{(tmp_path / "model.txt").read_text()}"""


def test_transmission_percentages_follow_the_provincial_rates(tmp_path):
    assert causes_of(with_provincial_rates(tmp_path, "$2.57\t$2.97\t15.6%"), "error", "warning") == []
    [cause] = causes_of(with_provincial_rates(tmp_path, "$2.66\t$2.97\t11.7%"), "error", "warning")
    assert (cause.check.id, cause.filed, cause.recomputed) == ("factor.applied", Decimal("15.6"), 12)


def test_a_departure_that_the_summary_asks_for_is_only_a_warning(tmp_path):
    text = with_provincial_rates(tmp_path, "$2.66\t$2.97\t11.7%", "We propose to raise RTSR network rates by 15.6%.")
    assert [cause.check.id for cause in causes_of(text, "error", "warning")] == ["factor.transmission_departs"]
