"""The files in sql/queries/, and how values are written into them."""

import re
from datetime import date, datetime
from decimal import Decimal as D
from pathlib import Path

import duckdb
import pytest
from harness import ROOT

from ratecheck.model.history import Document, Flag, Identity, Rate
from ratecheck.warehouse import query
from ratecheck.warehouse.query import QUERIES, fetch, literal, statement
from ratecheck.warehouse.report_data import Compared, DatedRate
from ratecheck.warehouse.schema import migrate


@pytest.fixture(scope="module")
def db():
    with duckdb.connect() as db:
        migrate(db, Path("empty"))
        yield db


@pytest.mark.parametrize(
    "value",
    [
        *("", "O'Brien's", "'; SELECT 1 --", "a\\'b\n", "a\0'b", "Hydro\u00a0Électrique", "$other ? $1"),
        *(None, True, 0, -7, D("-0.0000000029"), D("123456789012345.0123456789"), D("1E+3")),
        *(date(2026, 5, 1), datetime(2026, 5, 1, 9, 30, 0, 17)),
    ],
)
def test_a_value_comes_back_as_it_was_given(db, monkeypatch, value):
    monkeypatch.setattr(query, "_text", lambda name: "-- One's $own.\nSELECT $value, '$other', $other")
    assert fetch(db, statement("any", value=value, other="x")).rows == [(value, "$other", "x")]


def test_a_negative_number_after_a_minus_begins_no_comment(db):
    assert fetch(db, f"SELECT 1-{literal(-2)}").rows == [(3,)]


@pytest.mark.parametrize(("values", "found"), [([], False), ({"a'", "b"}, True), ({"b": "a'"}, False)])
def test_a_collection_follows_in_even_when_it_is_empty(db, values, found):
    assert fetch(db, f"SELECT 'a''' IN {literal(values)}").rows == [(found,)]


def test_bytes_of_a_command_line_that_are_not_utf8_are_spelled_out(db):
    text = b"caf\xe9".decode(errors="surrogateescape")
    assert fetch(db, f"SELECT {literal(text)}").rows == [("caf\\udce9",)]


def test_a_float_or_a_missing_value_is_refused():
    with pytest.raises(TypeError):
        literal(0.1)
    with pytest.raises(KeyError, match="document_id"):
        statement("documents/sha256")


def test_every_query_is_used_and_says_what_it_gives():
    code = "".join(file.read_text() for file in (ROOT / "warehouse").glob("*.py"))
    files = {file.relative_to(QUERIES).with_suffix("").as_posix(): file for file in QUERIES.rglob("*.sql")}
    assert files and [name for name in files if f'"{name}"' not in code] == []
    assert [name for name, file in files.items() if not re.match(r"-- .+\.\n[A-Z]", file.read_text())] == []


@pytest.mark.parametrize(
    ("name", "record"),
    [
        ("documents/as_filed", Document),
        ("documents/identities", Identity),
        ("history/approved_rates", Rate),
        ("history/flags", Flag),
        ("report/comparisons", Compared),
        ("report/distribution_rates", DatedRate),
        ("tariffs/rates", Rate),
    ],
)
def test_a_query_that_fills_a_record_gives_its_fields_in_order(db, name, record):
    text = statement(name, document_ids=[], in_full=[], years=[], chosen_charges=statement("history/chosen_charges"))
    assert tuple(fetch(db, text).columns) == record._fields
