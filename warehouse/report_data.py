"""What the reports show."""

from .connection import Database
from .query import Record, fetch


def all_documents(db: Database) -> list[Record]:
    return fetch(db, "SELECT * FROM documents ORDER BY ldc, effective_on, path").records()
