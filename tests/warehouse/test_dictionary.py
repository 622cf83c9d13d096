"""Every view, macro, table and column is described, once."""

import runpy
import tomllib

import pytest
from harness import ROOT

from ratecheck.warehouse.connection import reading, writing
from ratecheck.warehouse.dictionary import DICTIONARY, relations


@pytest.fixture
def db(tmp_path):
    for _ in range(2):  # The second writer must not lose the first one's comments.
        with writing(tmp_path / "empty.duckdb"):
            pass
    with reading(tmp_path / "empty.duckdb") as db:
        yield db


def test_everything_in_the_warehouse_has_a_comment(db):
    query = """
        SELECT name FROM (
            SELECT table_name || '.' || column_name AS name, comment, database_name FROM duckdb_columns()
            UNION ALL SELECT table_name, comment, database_name FROM duckdb_tables()
            UNION ALL SELECT view_name, comment, database_name FROM duckdb_views()
            UNION ALL SELECT function_name, comment, database_name FROM duckdb_functions()
        ) WHERE database_name = current_database() AND comment IS NULL
    """
    assert db.execute(query).fetchall() == [], "describe these in sql/dictionary.toml"


def test_every_column_has_a_description_and_every_description_a_column(db):
    described, dictionary = list(relations(db)), tomllib.loads(DICTIONARY.read_text(encoding="utf-8"))
    assert [(each.name, column.name) for each in described for column in each.columns if not column.description] == []
    assert dictionary["columns"].keys() <= {column.name for each in described for column in each.columns}
    for each in described:
        own = dictionary[each.kind][each.name].keys() - {"about", "example", "like"}
        assert each.columns
        assert own <= {column.name for column in each.columns}


def test_the_data_dictionary_is_what_its_script_writes():
    script = runpy.run_path(str(ROOT / "docs" / "make_dictionary.py"))
    assert script["PAGE"].read_text(encoding="utf-8") == script["page"](), "run python docs/make_dictionary.py"
