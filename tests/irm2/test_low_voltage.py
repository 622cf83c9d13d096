"""The low voltage rate that the 2010 model derives."""

from decimal import Decimal

import pytest
from harness import causes_of


@pytest.mark.parametrize("index", ["1.0350", "103.50%", "3.50%"])
def test_low_voltage_is_the_2006_rate_times_the_cumulative_index(index):
    sheet = f"""Rate Class		2006 EDR Low Voltage	Cumulative Price Cap	Current Low Voltage
Large Use	kW	0.200000	{index}	0.207000
Street Lighting	kW	0.100000	{index}	0.105300
"""
    assert [(cause.rate_class, cause.recomputed) for cause in causes_of(sheet)] == [
        ("Street Lighting", Decimal("0.1035"))
    ]
