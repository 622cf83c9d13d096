"""Write docs/data-dictionary.md from sql/dictionary.toml and the schema: `python docs/make_dictionary.py`."""

from pathlib import Path

import duckdb

from ratecheck.warehouse.dictionary import Relation, relations
from ratecheck.warehouse.schema import migrate

PAGE = Path(__file__).with_name("data-dictionary.md")
INTRODUCTION = """\
# Data dictionary

Generated from `sql/dictionary.toml` by `python docs/make_dictionary.py`. The same descriptions are DuckDB's comments:
`SELECT column_name, comment FROM duckdb_columns() WHERE table_name = 'rates'`.
"""
SECTIONS = {
    "views": "## Views\n\nLater releases keep these views and columns, and may add others.\n",
    "macros": "## Macros\n\nUse one as a table: `FROM rates_on('2026-07-01')`. Named arguments are optional.\n",
    "tables": "## Stored tables\n\nThey are in the schema `stored`, and may change in any release.\n",
}


def _section(relation: Relation) -> str:
    rows = (f"| `{column.name}` | {column.type} | {column.description} |\n" for column in relation.columns)
    name = f"stored.{relation.name}" if relation.kind == "tables" else relation.name
    call = f"`{relation.example}`\n\n" if relation.example else ""
    return f"### {name}\n\n{call}{relation.about}.\n\n| Column | Type | Meaning |\n|---|---|---|\n{''.join(rows)}"


def page() -> str:
    with duckdb.connect() as db:
        migrate(db, Path("an empty warehouse"))
        described = list(relations(db))
    parts = [INTRODUCTION]
    for kind, heading in SECTIONS.items():
        parts += [heading, *(_section(relation) for relation in described if relation.kind == kind)]
    return "\n".join(parts)


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
