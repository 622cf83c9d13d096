"""A price cap sheet's inflation and stretch factor, against the OEB's for the year."""

from decimal import Decimal as D

from harness import causes_of
from topic_cases import price_cap_sheet


def test_last_years_inflation_is_a_placeholder_and_another_figure_is_only_a_note():
    assert (
        causes_of(price_cap_sheet(2026, "3.60% 0.00% 0.30% 3.30%", "Large Use|100.00||2.0000||3.30%|103.30|2.0660"))
        == []
    )
    odd = causes_of(price_cap_sheet(2026, "6.30% 0.00% 0.20% 6.10%", "Large Use|100.00||2.0000||6.10%|106.10|2.1220"))
    assert [(each.item, each.check.severity) for each in odd] == [
        ("price escalator", "note"),
        ("stretch factor", "note"),
    ]


def test_a_confirmed_inflation_factor_that_is_not_the_years_is_a_warning():
    [cause] = causes_of(
        price_cap_sheet(2013, "6.10% 0.72% 0.40% 4.98%", "Large Use|100.00||2.0000||4.98%|104.98|2.0996")
    )
    assert (cause.check.severity, cause.filed, cause.recomputed) == ("warning", D("6.1"), D("1.6"))
