"""The warehouse's file: readers, writers, formats and damage."""

import os
import shutil
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import duckdb
import pytest
from local_servers import eventually

from ratecheck.model.errors import RatecheckError
from ratecheck.warehouse import schema
from ratecheck.warehouse.connection import reading, upgrade, writing
from ratecheck.warehouse.store.files import store_of

REASONS = "SELECT reason FROM stored.review ORDER BY 1"


def review(db, reason):
    columns = "finding_id, status, reason, reviewed_at"
    db.execute(f"INSERT INTO stored.review ({columns}) VALUES ('f', 'dismissed', '{reason}', now())")


def write(warehouse, reason):
    with writing(warehouse.path) as db:
        review(db, reason)


def analyst(warehouse, statement, read_only):
    """Another program, which keeps the warehouse open until it is killed."""
    program = (
        f"import duckdb, sys; db = duckdb.connect(sys.argv[1], read_only={read_only}); db.execute(sys.argv[2]); "
        "print(flush=True); sys.stdin.read()"
    )
    command = [sys.executable, "-c", program, warehouse.path, statement]
    process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
    assert process.stdout.readline()
    return process


def told(capsys, words):
    said = []
    return eventually(lambda: said.append(capsys.readouterr().err) or words in "".join(said))


@pytest.fixture
def stocked(warehouse):
    write(warehouse, "first")
    return warehouse


def test_readers_do_not_block_a_writer_and_keep_the_view_that_they_had(stocked):
    with analyst(stocked, "FROM findings", read_only=True), duckdb.connect(stocked.path, read_only=True) as own:
        write(stocked, "second")
        assert own.execute(REASONS).fetchall() == [("first",)]
        assert stocked.column(REASONS) == ["first", "second"]


def test_sql_works_during_a_write_and_sees_none_of_it(stocked):
    with writing(stocked.path) as db:
        review(db, "second")
        assert stocked.column(REASONS) == ["first"]


def test_a_write_that_fails_publishes_nothing(stocked):
    before = stocked.path.read_bytes()
    with pytest.raises(ZeroDivisionError), writing(stocked.path) as db:
        review(db, "second")
        raise ZeroDivisionError
    assert stocked.path.read_bytes() == before


def test_a_second_writer_waits_is_told_for_whom_and_loses_nothing(stocked, capsys):
    with writing(stocked.path) as db:
        second = threading.Thread(target=write, args=(stocked, "third"), daemon=True)
        second.start()
        told(capsys, f"waiting: process {os.getpid()} on")
        review(db, "second")
    second.join()
    assert stocked.column(REASONS) == ["first", "second", "third"]


def test_a_table_that_a_user_wrote_with_another_program_is_kept_even_if_that_program_died(stocked, capsys):
    with ThreadPoolExecutor(1) as thread, analyst(stocked, "CREATE TABLE notes AS SELECT 7", read_only=False) as other:
        assert f"PID {other.pid}" in stocked.command("sql", "SELECT 1").err
        waiting = thread.submit(write, stocked, "second")
        told(capsys, f"PID {other.pid}")
        other.kill()
    waiting.result()
    assert (stocked.column("FROM notes"), stocked.column(REASONS)) == ([7], ["first", "second"])


def test_another_program_cannot_write_what_a_draft_is_about_to_replace(stocked):
    program = "import duckdb, sys; duckdb.connect(sys.argv[1])"
    with writing(stocked.path):
        other = subprocess.run([sys.executable, "-c", program, stocked.path], capture_output=True, text=True)
    assert "Conflicting lock" in other.stderr


def test_a_warehouse_that_is_replaced_during_a_write_is_not_overwritten(stocked):
    with pytest.raises(RatecheckError, match="another program changed"), writing(stocked.path) as db:
        review(db, "second")
        shutil.copy(stocked.path, stocked.path.with_name("other")).replace(stocked.path)
    assert stocked.column(REASONS) == ["first"]


@pytest.mark.parametrize(
    "statement",
    [
        "DELETE FROM stored.review",
        "CREATE TEMP TABLE t (a INT)",
        "COPY findings TO 'out.csv'",
        "COPY findings TO 'test.duckdb'",
        "EXPLAIN ANALYZE COPY findings TO 'out.csv'",
        "EXPLAIN ANALYZE DELETE FROM stored.review",
        "EXPORT DATABASE 'out'",
        "ATTACH 'other.duckdb'",
        "ATTACH ':memory:' AS other",
        "INSTALL './absent.duckdb_extension'",
        "SET enable_external_access = true",
        "SELECT 1; SET threads = 1",
        "FROM enable_profiling(save_location = 'out.json')",
    ],
)
def test_sql_cannot_write(stocked, tmp_path, monkeypatch, statement):
    monkeypatch.chdir(tmp_path)
    files = {file: file.read_bytes() for file in tmp_path.rglob("*") if file.is_file()}
    assert stocked.command("sql", statement).code == 2
    assert {file: file.read_bytes() for file in tmp_path.rglob("*") if file.is_file()} == files


def test_sql_takes_every_kind_of_query(stocked):
    for query in (
        "DESCRIBE rates",
        "SUMMARIZE rates",
        "SHOW TABLES",
        "EXPLAIN FROM rates",
        "PIVOT stored.review ON status",
    ):
        assert stocked.command("sql", query).code == 0, query


def test_a_link_to_a_warehouse_stays_a_link_and_the_file_keeps_its_permissions(stocked, tmp_path):
    real, stocked.path = stocked.path, tmp_path / "analyst's link.duckdb"
    stocked.path.symlink_to(real)
    real.chmod(0o640)
    write(stocked, "second")
    assert (stocked.path.readlink(), real.stat().st_mode & 0o777) == (real, 0o640)
    assert (stocked.column(REASONS), store_of(stocked.path)) == (["first", "second"], store_of(real))


def newer(path):
    with duckdb.connect(path) as db:
        db.execute("INSERT INTO stored.migration VALUES (999, 'from the future')")


def foreign(path):
    path.unlink()
    with duckdb.connect(path) as db:
        db.execute("CREATE TABLE mine (a INT)")


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (newer, "newer ratecheck"),
        (foreign, "not a ratecheck warehouse"),
        (lambda path: path.write_text("a,b\n1,2\n"), "--rebuild"),
        (lambda path: path.write_bytes(b""), "--rebuild"),
        (lambda path: os.truncate(path, 20_000), "--rebuild"),
        (lambda path: path.write_bytes(path.read_bytes()[:12_288].ljust(path.stat().st_size, b"?")), "--rebuild"),
    ],
)
def test_a_newer_foreign_or_damaged_file_is_refused_untouched(stocked, tmp_path, spoil, words):
    shutil.rmtree(store_of(stocked.path))
    spoil(stocked.path)
    before = stocked.path.read_bytes()
    for result in (stocked.command("sql", "FROM findings"), stocked.run(tmp_path)):
        assert (result.code, words in result.err, stocked.path.name in result.err) == (2, True, True), result.err
    assert (stocked.path.read_bytes(), list(tmp_path.iterdir())) == (before, [stocked.path])


@pytest.fixture
def release(tmp_path, monkeypatch):
    """The SQL of a later release, for a test to add to."""
    monkeypatch.setattr(schema, "SQL", shutil.copytree(schema.SQL, tmp_path / "sql"))
    return schema.SQL


def test_a_warehouse_of_the_first_migration_is_read_as_it_is_and_upgraded_by_a_writer(warehouse):
    with duckdb.connect(warehouse.path) as db:
        db.execute(schema.migrations()[1].read_text() + "INSERT INTO stored.migration VALUES (1, 'filings')")
        review(db, "old")
    before = warehouse.path.read_bytes()
    assert (warehouse.column("FROM findings"), warehouse.column(REASONS)) == ([], ["old"])
    assert warehouse.path.read_bytes() == before
    upgrade(warehouse.path)
    with duckdb.connect(warehouse.path, read_only=True) as db:
        assert schema.applied(db, warehouse.path) == set(schema.migrations())
        assert db.execute(REASONS).fetchall() == [("old",)]


def test_a_migration_that_fails_leaves_the_warehouse_as_it_was(stocked, release):
    (release / "migrations" / "900_bad.sql").write_text("DELETE FROM stored.review; SELECT error('no');")
    before = stocked.path.read_bytes()
    with pytest.raises(duckdb.Error):
        upgrade(stocked.path)
    assert stocked.path.read_bytes() == before


def test_a_release_can_change_the_views_without_a_migration(stocked, release):
    (release / "views" / "99_new.sql").write_text("CREATE OR REPLACE VIEW reasons AS SELECT reason FROM stored.review;")
    with reading(stocked.path) as db:
        assert db.execute("FROM reasons").fetchall() == [("first",)]
    upgrade(stocked.path)
    with duckdb.connect(stocked.path, read_only=True) as db:
        assert db.execute("FROM reasons").fetchall() == [("first",)]
