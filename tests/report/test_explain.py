from decimal import Decimal

import pytest
from harness import EXAMPLES, Warehouse, causes_of
from specimen.applications import EXAMPLE_FALLS
from specimen.pages import Mistake
from specimen.rate_model import rate_model
from specimen.writers import write

pytestmark = pytest.mark.xdist_group("explain")


@pytest.fixture(scope="module")
def loaded(tmp_path_factory):
    warehouse = Warehouse(tmp_path_factory.mktemp("explain"))
    warehouse.run(EXAMPLES / "example_falls_2010_made_up.pdf")
    return warehouse


def test_the_tree_goes_back_from_the_tariff_through_the_model(loaded):
    [finding_id] = loaded.column("SELECT finding_id FROM findings WHERE filed = 2.0871")
    lines = loaded.command("explain", finding_id[:8]).out.splitlines()
    tree = "\n".join(lines[lines.index("") :])
    # 2.0871 x 15.6% = 0.325588, which makes 2.412688.
    for step in ("= 2.4127", "round(", "= 2.412688  [page 15", "= 0.325588  [page 15", "= 15.600%"):
        assert step in tree
    assert "Likely cause: last year's rate" in lines


def test_every_finding_can_be_explained(loaded):
    results = [loaded.command("explain", finding_id) for finding_id in loaded.column("SELECT finding_id FROM findings")]
    assert results
    assert all(result.code == 0 and "Expected:" in result.out for result in results)


def test_an_unknown_id_is_a_wrong_call(loaded):
    result = loaded.command("explain", "zzz")
    assert (result.code, "zzz" in result.err) == (2, True)


def test_a_total_that_leaves_out_a_rider_says_so(tmp_path):
    # The residential rider is 800 kWh x -0.0021 = -1.68.
    mistake = {
        "bill/Residential/proposed/Total: Distribution/charge": Mistake(lambda right: right + Decimal("1.68"), True)
    }
    write(rate_model(EXAMPLE_FALLS, mistake), tmp_path / "filing.txt")
    [cause] = causes_of(tmp_path / "filing.txt")
    assert cause.likely_cause == "a gap equal to one rider (Distribution Volumetric Rate Rider(s))"
    assert cause.effect == Decimal("1.68")
