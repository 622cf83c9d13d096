"""A user's own spellings: how they are named, and how they reach whatever reads a document."""

import pytest
from harness import filing_of

import ratecheck

TARIFF = """TARIFF OF RATES AND CHARGES
Effective and Implementation Date January 1, 2026
HEARTHSIDE SERVICE CLASSIFICATION
Monthly Membership Dues $ 30.00
Retail Transmission Rate - Network Service Rate $/kWh 0.0126
Wholesale Market Service Rate (WMS) - not including CBR $/kWh 0.0041
"""
CLASS = '[classes]\nresidential = ["Hearthside"]\n'
CHARGE = '[charges]\nservice_charge = ["Monthly Membership Dues"]\n'
KEYS = "SELECT class_key, charge_key FROM rates WHERE rate = 30"
SPELT = [("residential", "service_charge")]


@pytest.fixture
def tariff(tmp_path):
    (tmp_path / "tariff.txt").write_text(TARIFF)
    return tmp_path / "tariff.txt"


@pytest.fixture
def spellings(tmp_path):
    folder = tmp_path / "spellings"
    folder.mkdir()
    (folder / "own.toml").write_text(CLASS + CHARGE)
    (folder / "notes.txt").write_text("not a file of spellings")
    return folder


def test_documents_are_read_again_when_the_spellings_change_and_only_then(warehouse, tariff, spellings):
    def is_read(*words):
        return "1 read in this run" in warehouse.run(tariff, *words).out

    assert is_read() and warehouse.rows(KEYS) != SPELT
    assert is_read("--spellings", spellings) and warehouse.rows(KEYS) == SPELT
    moved = spellings.rename(spellings.with_name("moved"))
    assert not is_read("--spellings", moved)
    (moved / "own.toml").write_text(CHARGE)
    assert is_read("--spellings", moved) and warehouse.rows(KEYS) == [("other", "service_charge")]
    assert is_read()


def test_the_environment_names_them(warehouse, tariff, spellings, monkeypatch):
    monkeypatch.setenv("RATECHECK_SPELLINGS", str(spellings))
    assert (warehouse.run(tariff).code, warehouse.rows(KEYS)) == (0, SPELT)


def test_a_bill_finds_the_class_by_the_key_that_they_gave_it(warehouse, tariff, spellings):
    lines = [
        "Capacity Based Recovery (CBR) - Applicable for Class B Customers $/kWh 0.0006",
        "Rural or Remote Electricity Rate Protection Charge (RRRP) $/kWh 0.0006",
        "Standard Supply Service - Administrative Charge (if applicable) $ 0.25",
    ]
    tariff.write_text(TARIFF + "\n".join(lines))
    warehouse.run(tariff, "--spellings", spellings, "--ldc", "Example Hydro")
    words = ["--ldc", "Example", "--class", "residential", "--kwh", 750, "--on", "2026-02-01", "--loss-factor", 1.04]
    result = warehouse.command("bill", *words)
    assert (result.code, "Monthly Membership Dues" in result.out) == (0, True), result.err


def test_the_settings_name_them(warehouse, tariff, spellings, monkeypatch):
    monkeypatch.chdir(spellings.parent)
    (spellings.parent / "ratecheck.toml").write_text('spellings = "spellings"')
    assert (warehouse.run(tariff).code, warehouse.rows(KEYS)) == (0, SPELT)


def test_the_api_takes_them_for_one_run_only(warehouse, tariff, spellings):
    ratecheck.run(tariff, warehouse=warehouse.path, out=warehouse.reports, spellings=spellings)
    assert warehouse.rows(KEYS) == SPELT
    assert "service_charge" not in [charge.key for each in filing_of(tariff).tariffs for charge in each.charges]


@pytest.mark.parametrize("text", ["[classes", '[classes]\nresidental = ["Hearthside"]'])
def test_a_faulty_file_stops_a_run_before_anything_is_read(warehouse, tariff, spellings, text):
    (spellings / "own.toml").write_text(text)
    result = warehouse.run(tariff, "--spellings", spellings)
    assert (result.code, "own.toml" in result.err, warehouse.path.exists()) == (2, True, False)


def test_a_faulty_file_stops_serve_before_it_starts(warehouse, spellings, tmp_path):
    (spellings / "own.toml").write_text("[classes")
    words = ["--inbox", tmp_path, "--every", "1h", "--out", warehouse.reports, "--spellings", spellings]
    result = warehouse.command("serve", *words)
    assert (result.code, "own.toml" in result.err) == (2, True)


def test_a_missing_folder_is_named(warehouse, tariff, tmp_path):
    result = warehouse.run(tariff, "--spellings", tmp_path / "absent")
    assert (result.code, "absent" in result.err, "--spellings" in result.err) == (2, True, True)
