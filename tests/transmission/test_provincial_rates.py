"""The table of provincial transmission rates, in a real filing."""

from decimal import Decimal

from harness import OAKVILLE, causes_of, edited


def test_a_changed_digit_in_a_provincial_rate_raises_one_finding_there(shared):
    [cause] = causes_of(edited(shared / OAKVILLE, 121, "2.57", "3.57"), "error", "warning")
    assert (cause.source.line, abs(cause.recomputed)) == (121, Decimal("2.57"))
