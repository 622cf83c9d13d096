"""The main job on the real filings of 2009 to 2015. Every expected figure is printed in its filing."""

from decimal import Decimal

import pytest
from harness import HORIZON, KINGSTON, OAKVILLE, SAMPLE_BILL, TYPESET, Warehouse, causes_of, decimals, edited

pytestmark = pytest.mark.xdist_group("real filings")

KINGSTON_BILLS = "93.44 91.90 230.09 227.59 100,314.91 99,877.17 2,766,670.20 2,771,424.50 221.67 218.36 4.75 4.69"
BILLS = dict.fromkeys([KINGSTON, *TYPESET], KINGSTON_BILLS) | {
    OAKVILLE: "121.82 123.41",
    HORIZON: "106.68 114.56 252.24 269.62 3,371.66 3,575.00 488,590.68 529,558.19",
    SAMPLE_BILL: "140.55",
}


@pytest.fixture(scope="module")
def loaded(shared, tmp_path_factory):
    warehouse = Warehouse(tmp_path_factory.mktemp("real"))
    assert warehouse.run(*(shared / name for name in BILLS)).code == 0
    return warehouse


def of(name):
    return f"document_id = (SELECT document_id FROM documents WHERE path LIKE '%{name.split('/')[1]}')"


def proposed(warehouse, name, key):
    where = f"{of(name)} AND tariff = 'proposed' AND charge_key = '{key}' AND rate > 0"
    return sorted(warehouse.column(f"SELECT rate FROM rates WHERE {where}"))


@pytest.mark.parametrize("name", [KINGSTON, *TYPESET])
def test_kingstons_proposed_rates_are_the_same_in_every_format(loaded, name):
    assert proposed(loaded, name, "service_charge") == sorted(decimals("10.25 23.69 237.16 3,914.65 9.83 0.87"))
    volumetric = decimals("0.0125 0.0098 1.7111 0.8480 0.0119 3.9637")
    assert proposed(loaded, name, "distribution_volumetric") == sorted(volumetric)


def test_oakvilles_eight_classes_are_read(loaded):
    charges = decimals("14.75 31.17 200.20 3,168.61 14,833.72 15.08 0.04 0.31")
    assert proposed(loaded, OAKVILLE, "service_charge") == sorted(charges)


def test_last_years_attached_tariff_keeps_its_own_docket_and_date(loaded):
    query = f"SELECT DISTINCT docket, effective_on FROM rates WHERE {of(KINGSTON)} AND tariff = 'approved'"
    assert loaded.rows(query) == [("EB-2008-0191", "2009-05-01")]


def test_repeated_printings_of_a_tariff_are_merged(loaded):
    query = f"SELECT tariff, count(*) FROM rates WHERE {of(KINGSTON)} AND class_key = 'residential' GROUP BY ALL"
    assert dict(loaded.rows(query)) == {"approved": 7, "current": 7, "proposed": 10}


@pytest.mark.parametrize(
    ("name", "identity"),
    [
        (KINGSTON, ("EB-2009-0201", "ED-2003-0057", "2010-05-01", None)),
        (OAKVILLE, ("EB-2008-0203", "ED-2003-0135", "2009-05-01", None)),
        (HORIZON, ("EB-2010-0131", None, "2011-05-01", "2011-08-01")),
        (SAMPLE_BILL, (None, None, "2015-11-01", None)),
    ],
)
def test_each_filing_is_identified(loaded, name, identity):
    [(ldc, *rest)] = loaded.rows(
        f"SELECT ldc, docket, licence, effective_on, implemented_on FROM documents WHERE {of(name)}"
    )
    assert tuple(rest) == identity
    assert ldc.lower().startswith(name.split("/")[1].split("_")[0])


def test_riders_keep_their_end_dates_and_who_pays_them(loaded):
    where = f"{of(HORIZON)} AND class_key = 'large_use' AND description LIKE '%Global Adjustment%'"
    assert loaded.rows(f"SELECT rate, ends_on, applies_to FROM rates WHERE {where} ORDER BY 1") == [
        (Decimal("0.0543"), "2012-04-30", "non_rpp"),
        (Decimal("0.3387"), "2012-12-31", "non_rpp"),
    ]
    assert loaded.column(f"SELECT count(DISTINCT rate_class) FROM rates WHERE {of(HORIZON)}") == [9]


@pytest.mark.parametrize("name", BILLS)
def test_every_bill_total_is_recomputed_to_the_cent(loaded, name):
    totals = loaded.rows(f"SELECT filed_total, recomputed_total FROM bills WHERE {of(name)} ORDER BY 1")
    assert totals == [(total, total) for total in sorted(decimals(BILLS[name]))]


@pytest.mark.parametrize(("name", "count"), [(KINGSTON, 24), (OAKVILLE, 34), *((name, 24) for name in TYPESET)])
def test_every_applied_for_rate_is_recomputed_from_the_inputs(loaded, name, count):
    where = f"{of(name)} AND check_id IN ('irm.from_inputs', 'rtsr.from_inputs')"
    assert (
        loaded.rows(f"SELECT verdict, filed = recomputed FROM comparisons WHERE {where}") == [("agrees", True)] * count
    )


def test_no_real_filing_is_accused_of_an_error(loaded):
    assert loaded.column("SELECT message FROM findings WHERE severity = 'error'") == []


def test_each_known_fault_is_found_once_and_nothing_else_is(loaded):
    """Model-labelled, by redoing the filings' arithmetic."""
    kingston = [("bill.loss_factor", "warning"), ("bill.unit", "note")]
    known = dict.fromkeys(TYPESET, kingston) | {
        KINGSTON: [*kingston, ("summary.changes", "warning")],
        OAKVILLE: [("factor.tax_rounding", "note"), ("summary.capital_structure", "note")],
        HORIZON: [("bill.loss_factor", "warning"), ("bill.other_charges", "warning"), ("bill.riders", "warning")],
        SAMPLE_BILL: [],
    }
    query = "SELECT check_id, severity FROM findings WHERE {} ORDER BY 1"
    assert {name: loaded.rows(query.format(of(name))) for name in BILLS} == known


def test_the_riders_left_out_of_horizons_large_user_bill_are_priced(loaded):
    # (0.0543 + 0.3387) $/kW x 13,900 kW
    assert loaded.column("SELECT effect FROM findings WHERE check_id = 'bill.riders'") == [Decimal("-5462.70")]


def test_a_misread_that_a_clean_printing_contradicts_is_doubtful(loaded):
    where = f"{of(KINGSTON)} AND source IN ('line 1853', 'line 1862') AND filed IN (0.07, 0.0032)"
    assert set(loaded.column(f"SELECT verdict FROM comparisons WHERE {where}")) == {"doubtful"}


@pytest.mark.parametrize(
    ("name", "right", "wrong", "line"),
    [(HORIZON, "14.45", "14.55", 212), (HORIZON, "2.0341", "2.0841", 312), (OAKVILLE, "200.20", "200.70", 1558)],
)
def test_a_rate_that_is_wrong_in_every_printing_is_one_error_at_the_first(shared, name, right, wrong, line):
    [cause] = causes_of((shared / name).read_text(encoding="utf-8").replace(right, wrong), "error")
    assert (cause.source.line, cause.filed, cause.recomputed) == (line, *decimals(f"{wrong} {right}"))


@pytest.mark.parametrize(
    ("name", "line", "right", "wrong"),
    [
        (OAKVILLE, 1532, "14.75", "14.85"),
        (OAKVILLE, 1561, "1.9112", "1.9113"),
        (OAKVILLE, 1876, "5.58", "5.68"),
        (KINGSTON, 1013, "3,914.65", "3,914.66"),
        (KINGSTON, 2313, "3.9637", "3.9687"),
        (KINGSTON, 1562, "4,243.53", "4,248.53"),
        (HORIZON, 754, "203.41", "203.42"),
        (SAMPLE_BILL, 21, "12.32", "12.52"),
    ],
)
def test_one_changed_digit_raises_one_finding_with_its_place_and_right_value(
    shared, loaded, warehouse, tmp_path, name, line, right, wrong
):
    copy = tmp_path / "copy.txt"
    copy.write_text(edited(shared / name, line, right, wrong), encoding="utf-8")
    warehouse.run(copy)
    query = "SELECT source, filed, expected FROM findings WHERE {}"
    new = set(warehouse.rows(query.format("true"))) - set(loaded.rows(query.format(of(name))))
    assert new == {(f"line {line}", *decimals(f"{wrong} {right}"))}
