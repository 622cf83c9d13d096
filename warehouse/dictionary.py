"""The description of every view, macro, table and column, from sql/dictionary.toml."""

import tomllib
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import duckdb

from .query import literal, statement

DICTIONARY = Path(__file__).parent.parent / "sql" / "dictionary.toml"

_IN_DUCKDB = {"views": ("VIEW", "main"), "macros": ("MACRO TABLE", "main"), "tables": ("TABLE", "stored")}


class Column(NamedTuple):
    name: str
    type: str
    description: str | None


class Relation(NamedTuple):
    kind: str
    """views, macros or tables."""
    name: str
    about: str
    example: str | None
    columns: list[Column]


def relations(db: duckdb.DuckDBPyConnection, macros: bool = True) -> Iterator[Relation]:
    """Those that the dictionary lists, in its order, each with the columns that it has in this warehouse."""
    dictionary = tomllib.loads(DICTIONARY.read_text(encoding="utf-8"))
    found: dict[tuple[str, str], list[tuple[str, str]]] = {}
    for kind, name, column, type in db.execute(statement("catalogue/columns")).fetchall():
        found.setdefault((kind, name), []).append((column, type))
    for kind in _IN_DUCKDB:
        for name, entry in dictionary[kind].items():
            example = entry.get("example")
            columns = (
                db.execute(f"DESCRIBE FROM {example}").fetchall() if example and macros else found.get((kind, name))
            )
            words = dictionary["columns"] | dictionary["views"].get(entry.get("like"), {}) | entry
            described = [Column(column[0], column[1], words.get(column[0])) for column in columns or ()]
            yield Relation(kind, name, entry["about"], example, described)


def describe(db: duckdb.DuckDBPyConnection) -> None:
    """Set DuckDB's comments. A macro's columns cannot have any."""
    statements = []
    for relation in relations(db, macros=False):
        kind, schema = _IN_DUCKDB[relation.kind]
        name = f'{schema}."{relation.name}"'
        if relation.columns or relation.example:
            statements.append(f"COMMENT ON {kind} {name} IS {literal(relation.about)}")
        statements += [
            f'COMMENT ON COLUMN {name}."{column.name}" IS {literal(column.description)}'
            for column in relation.columns
            if column.description
        ]
    db.execute(";".join(statements))
