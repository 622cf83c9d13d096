"""The IRM Rate Generator's transmission rates from wholesale costs, made up. No filed example is to hand."""

from decimal import Decimal as D

import pytest
from harness import causes_of
from specimen.pages import Mistake
from topic_cases import LARGE, SMALL, written_generator


@pytest.mark.parametrize("carried", [False, True])
@pytest.mark.parametrize(
    ("key", "wrong", "suffix"),
    [
        (f"rtsr/network/current/{LARGE}/amount", "2133641", "txt"),
        ("rtsr/network/forecast/RESIDENTIAL/share", "0.48", "plain"),
        (f"rtsr/connection/forecast/{LARGE}/result", "2.5000", "pdf"),
        ("rtsr/network/forecast/revenue total", "5644664", "xlsx"),
        (f"proposed/{LARGE}/network", "4.1736", "txt"),
    ],
)
def test_one_planted_fault_is_one_finding_at_its_place(tmp_path, key, wrong, suffix, carried):
    path, places = written_generator(tmp_path, suffix, mistakes={key: Mistake(lambda _: D(wrong), carried)})
    assert [str(cause.source) for cause in causes_of(path, "error", "warning")] == [places[key]]


def test_a_transmission_table_that_has_lost_a_row_accuses_nobody(tmp_path):
    path, places = written_generator(tmp_path, "txt")
    lines = path.read_text().split("\n")
    del lines[int(places[f"rtsr/network/forecast/{SMALL}/cost"].split()[1]) - 1]
    assert causes_of("\n".join(lines)) == []
