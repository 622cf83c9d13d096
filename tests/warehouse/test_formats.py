"""A warehouse of each released format opens whole, and can be added to."""

import lzma
from collections import Counter
from decimal import Decimal

import duckdb
import pytest
from harness import ROOT
from small_filings import tariff

from ratecheck.warehouse.connection import reading, upgrade
from ratecheck.warehouse.schema import migrations

KEPT = sorted((ROOT / "tests" / "formats").glob("*.xz"))
VIEWS = ("documents", "rates", "bills", "comparisons", "findings")
REVIEWED = "SELECT filed, expected, reason FROM findings WHERE status = 'accepted'"


@pytest.fixture(params=KEPT, ids=lambda kept: kept.name)
def old(request, warehouse):
    warehouse.path.write_bytes(lzma.decompress(request.param.read_bytes()))
    return warehouse


def test_todays_format_is_among_them():
    assert KEPT[-1].name == f"format_{max(migrations()):03}.duckdb.xz", "run tests/formats/make_warehouse.py"


def test_every_row_and_column_that_its_own_views_gave_is_still_given(old):
    with duckdb.connect(old.path, read_only=True) as db:
        then = {view: (db.sql(f"FROM {view}").columns, db.sql(f"FROM {view}").fetchall()) for view in VIEWS}
    upgrade(old.path)
    with reading(old.path) as db:
        for view, (columns, rows) in then.items():
            now = db.sql(f"SELECT {', '.join(columns)} FROM {view}").fetchall()
            assert rows and Counter(map(repr, now)) == Counter(map(repr, rows)), view


def test_it_ends_with_the_tables_of_a_new_warehouse(old, tmp_path):
    """This fails if a migration is edited after a warehouse of its format has been kept."""
    columns = (
        "SELECT table_name, column_name, data_type FROM duckdb_columns() WHERE schema_name = 'stored' ORDER BY ALL"
    )
    with duckdb.connect() as new, reading(old.path) as db:
        for migration in migrations().values():
            new.execute(migration.read_text(encoding="utf-8"))
        assert db.execute(columns).fetchall() == new.execute(columns).fetchall()


def test_a_run_adds_to_it_and_keeps_its_documents_and_its_review(old, tmp_path):
    assert old.run(tariff(tmp_path / "new.txt", "31.00")).code == 0
    assert old.column("SELECT path FROM documents WHERE path LIKE '/filings/%' ORDER BY path") == [
        "/filings/application.txt",
        "/filings/empty.pdf",
        "/filings/tariff.txt",
    ]
    assert old.column("SELECT count(*) FROM rates WHERE rate = 31") == [1]
    assert old.rows(REVIEWED) == [(Decimal("13.89"), Decimal("13.98"), "The digits are transposed")]
