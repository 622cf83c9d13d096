"""Text in a statement. The quick commands need it, because DuckDB imports pandas once a statement has a parameter."""


def literal(text: str) -> str:
    return "'" + text.replace("'", "''") + "'"
