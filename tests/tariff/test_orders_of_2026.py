"""Pages of real orders against the model-labelled lists of their lines, and Hydro One's bills."""

import csv
import json
import shlex
from decimal import Decimal as D

import pytest
from harness import Warehouse, filing_of

from ratecheck.model.rate_classes import class_key

pytestmark = pytest.mark.xdist_group("orders of 2026")

HYDRO_ONE = "hydro_one_more_2026_EB-2025-0030"
LINES = {
    "enova_2026_EB-2025-0045": 19,
    HYDRO_ONE: 386,
    "newmarket_tay_2026_EB-2025-0021": 24,
    "north_bay_2026_EB-2025-0018": 12,
}
SPELLED = {
    "chapleau": "within former Chapleau PUC",
    "not_chapleau": "outside former Chapleau PUC",
    "thermal_meter": "non_interval_metered",
    "under_1000kW": "under 1000 kW",
    "from_1000kW": "1000 to 4999 kW",
}


@pytest.mark.parametrize("name", LINES)
def test_every_priced_line_is_read_as_it_is_listed_and_no_other(shared, name):
    path = shared / "cases/tariffs_2026" / f"{name}.txt"
    with path.with_suffix(".csv").open(encoding="utf-8") as file:
        listed = list(csv.DictReader(file))
    filing, pages = filing_of(path), path.read_text(encoding="utf-8").split("\f")
    priced = [(tariff, charge) for tariff in filing.tariffs for charge in tariff.charges if charge.rate]
    assert (filing.status, len(priced), len(listed)) == ("loaded", LINES[name], LINES[name])
    for line, (tariff, charge) in zip(listed, priced, strict=True):
        page = int(line["page"])
        above = sum(text.count("\n") for text in pages[: page - 1])  # The list counts lines within a page.
        assert (charge.source.page, charge.source.line) == (page, above + int(line["line"])), line
        assert (charge.unit or "", charge.rate.value, charge.doubt) == (line["unit"], D(line["rate"]), None), line
        assert (str(charge.ends_on or ""), tariff.kind) == (line["ends_on"], line["tariff"]), line
        assert set(charge.conditions) == {SPELLED.get(word, word) for word in line["applies_to"].split()}, line
        assert (class_key(charge.rate_class) or "") == line["class_key"], line
        assert line["class"] in (charge.rate_class or ""), line
        assert line["zone"] in tariff.rate_zone if line["zone"] else tariff.rate_zone is None, line


@pytest.fixture(scope="module")
def hydro_one(shared, tmp_path_factory):
    """With a copy under another name, which has lost the loss factor of R1."""
    folder, path = tmp_path_factory.mktemp("hydro_one"), shared / "cases/tariffs_2026" / f"{HYDRO_ONE}.txt"
    lines = path.read_text(encoding="utf-8").split("\n")
    kept = [line for line in lines if not line.startswith("Residential - R1 1.")]
    assert len(kept) == len(lines) - 1
    copy = "\n".join(kept).replace("Hydro One Networks", "Example Wires").replace("EB-2025-0030", "EB-2025-9930")
    (folder / "copy.txt").write_text(copy, encoding="utf-8")
    warehouse = Warehouse(folder)
    assert warehouse.run(path, folder / "copy.txt").code == 0
    return warehouse


def bill(warehouse, options, ldc="Hydro One Networks Inc."):
    return warehouse.command("bill", "--ldc", ldc, "--on", "2026-06-01", "--format", "json", *shlex.split(options))


@pytest.mark.parametrize(
    ("options", "total"),
    [
        ("--class UR --kwh 750", "146.01"),
        ("--class AUR --kwh 750", "138.46"),
        ("--class R1 --kwh 750 --drp", "145.18"),
        ("--class R2 --kwh 750", "195.26"),
        ("--class R2 --kwh 750 --drp", "144.66"),
        ("--class R2 --kwh 750 --condition seasonal", "196.86"),
        ("--class GSe --kwh 2000", "456.81"),
        ("--class UGe --kwh 2000", "372.11"),
        ("--class GSd --kwh 40000 --kw 100 --price 0.11", "9084.28"),
    ],
)
def test_hydro_ones_bills_are_right_to_the_cent(hydro_one, options, total):
    result = bill(hydro_one, options)
    assert result.code == 0, result.err
    assert json.loads(result.out, parse_float=D)[-1]["amount"] == D(total)


def test_a_class_with_no_loss_factor_does_not_borrow_anothers(hydro_one):
    refused = bill(hydro_one, "--class R1 --kwh 750 --drp", "Example Wires Inc.")
    assert (refused.code, refused.out) == (2, "")
    assert "no one loss factor for this customer. Give --loss-factor" in refused.err
    given = bill(hydro_one, "--class R1 --kwh 750 --drp --loss-factor 1.076", "Example Wires Inc.")
    assert json.loads(given.out, parse_float=D)[-1]["amount"] == D("145.18")


def test_the_rural_credit_is_stored_with_the_year_round_charge_alone(hydro_one):
    query = "SELECT applies_to, credit, note LIKE '%$60.50%' FROM rates WHERE credit NOT NULL AND ldc LIKE 'Hydro%'"
    assert hydro_one.rows(query) == [("year_round", D("60.50"), True)]
