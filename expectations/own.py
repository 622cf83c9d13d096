"""A reviewer's own expectations: each a query, and an expectation of Great Expectations that its rows must meet."""

import re
import tomllib
from collections import Counter
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from datetime import date, datetime, time
from decimal import Decimal
from difflib import get_close_matches
from pathlib import Path
from typing import Any, NamedTuple

import polars as pl
from great_expectations.expectations.expectation import Expectation
from great_expectations.expectations.registry import get_expectation_impl, list_registered_expectation_implementations

from ..model.comparison import SEVERITIES, Check
from ..model.errors import RatecheckError
from ..model.figure import LARGEST, MOST_PLACES, round_half_up, show
from .findings import Finding, finding
from .runner import Failure, Runner

SCOPE = "own"

_ID = re.compile(r"[a-z][a-z0-9_]*")  # residential_fixed_charge
_PLACEHOLDER = re.compile(r"\{(\w+)\}")  # {rate}
_REQUIRED, _OPTIONAL = ("id", "query", "type"), ("severity", "title", "message")
_NAMING = ("tariff", "rate_zone", "effective_on", "rate_class", "description", "item", "unit", "side", "kwh", "kw")
"""The columns that tell one failing row of a document from another, where the query gives them."""

Places = Mapping[tuple[str, str | None], str]


class OwnExpectation(NamedTuple):
    path: Path
    check: Check
    query: str
    expectation: Expectation
    columns: list[str]
    message: str | None


def read_expectations(files: Mapping[Path, bytes]) -> list[OwnExpectation]:
    found: dict[str, OwnExpectation] = {}
    for path, content in files.items():
        for number, table in enumerate(_tables(path, content), 1):
            try:
                own = _expectation(path, table)
            except ValueError as error:
                raise RatecheckError(f"{path}, expectation {number}: {' '.join(str(error).split())}") from error
            if (first := found.setdefault(own.check.id, own)) is not own:
                raise RatecheckError(f"{path}, expectation {number}: its id is already used in {first.path}")
    return list(found.values())


def _tables(path: Path, content: bytes) -> list[dict[str, Any]]:
    try:
        document = tomllib.loads(content.decode("utf-8-sig"))
    except ValueError as error:
        raise RatecheckError(f"{path}: not valid TOML in UTF-8: {error}") from error
    tables = document.pop("expectation", [])
    if document or not isinstance(tables, list) or not all(isinstance(table, dict) for table in tables):
        stray = next(iter(document), "expectation")
        raise RatecheckError(f"{path}: `{stray}` must stand under an [[expectation]] heading")
    return tables


def _expectation(path: Path, table: dict[str, Any]) -> OwnExpectation:
    for name in (*_REQUIRED, *(name for name in _OPTIONAL if name in table)):
        if not isinstance(table.get(name), str) or not table[name].strip():
            raise ValueError(f"it needs `{name}`, as text in quotes")
    severity = table.get("severity", "warning")
    if not _ID.fullmatch(table["id"]):
        raise ValueError("`id` must be small letters, digits and underscores")
    if severity not in SEVERITIES:
        raise ValueError(f"`severity` must be one of {', '.join(SEVERITIES)}")
    arguments = {name: _argument(value) for name, value in table.items() if name not in _REQUIRED + _OPTIONAL}
    expectation = _kind(table["type"])(**arguments)
    columns = [arguments[name] for name in ("column", "column_A", "column_B") if name in arguments]
    title = table.get("title", table["id"].replace("_", " "))
    check = Check(f"own.{table['id']}", severity, title, f"From {path.name}: {table['type']}.")
    columns += arguments.get("column_list", [])
    return OwnExpectation(path, check, table["query"], expectation, columns, table.get("message"))


def _kind(name: str) -> type[Expectation]:
    known = list_registered_expectation_implementations()
    if name not in known:
        near = get_close_matches(name, known, n=1)
        raise ValueError(f"there is no expectation `{name}`" + (f". Did you mean `{near[0]}`?" if near else ""))
    return get_expectation_impl(name)


def _argument(value: Any) -> Any:
    """pandas has no dates, only moments."""
    if isinstance(value, list):
        return [_argument(each) for each in value]
    return datetime.combine(value, time()) if type(value) is date else value


def own_findings(
    runner: Runner,
    expectations: Sequence[OwnExpectation],
    rows_of: Callable[[str], pl.DataFrame],
    places_in: Callable[[Collection[str]], Places],
    any_document: str | None = None,
) -> list[Finding]:
    """Each query sees the whole warehouse, and none sees another's findings.

    A failure that names no row is one finding, on the first of its query's documents, or else on `any_document`.
    """
    findings: list[Finding] = []
    for own in expectations:
        try:
            rows = rows_of(own.query)
            for failure in _failures(runner, own, rows):
                whole = {"document_id": min(rows["document_id"].drop_nulls(), default=any_document)}
                failing = sorted(rows[failure.rows].to_dicts(), key=repr) if failure.rows else [whole]
                places = places_in({str(row["document_id"]) for row in failing})
                for row in failing:
                    _require_document(row["document_id"], places)
                findings += _findings(own, failing, places) if failure.rows else [_of_all_rows(own, whole, failure)]
        except RatecheckError as error:
            raise RatecheckError(f"{own.path}, `{own.check.id.partition('.')[2]}`: {error}") from error
    return findings


def _failures(runner: Runner, own: OwnExpectation, rows: pl.DataFrame) -> Iterator[Failure]:
    for name in ("document_id", *own.columns, *_PLACEHOLDER.findall(own.message or "")):
        if name not in rows.columns:
            raise RatecheckError(f"its query gives no column `{name}`, only {', '.join(rows.columns)}")
    # By way of text, so that a decimal becomes the very float that the same digits give in the file.
    frame = rows.with_columns(pl.col(pl.Decimal).cast(pl.String).cast(pl.Float64)).drop("row_number", strict=False)
    return runner.failures(own.check.id, [own.expectation], frame)


def _require_document(document_id: object, places: Places) -> None:
    if not isinstance(document_id, str) or (document_id, None) not in places:
        raise RatecheckError(f"its query gives the document_id {document_id!r}, which is not in `documents`")


def _of_all_rows(own: OwnExpectation, document: dict[str, Any], failure: Failure) -> Finding:
    where = {"rate_class": None, "class_key": None, "source": "the query as a whole", "place": "{}", "scope": SCOPE}
    observed, kind = _text(failure.observed), own.expectation.expectation_type
    return finding(
        document | where,
        own.check.id,
        check_id=own.check.id,
        severity=own.check.severity,
        item=", ".join(own.columns) or own.check.title,
        filed_text=observed or None,
        message=f"Not met: {own.check.title}. The query's rows as a whole fail {kind}"
        + (f", with {observed} observed." if observed else "."),
        expectation=kind,
    )


def _findings(own: OwnExpectation, rows: list[dict[str, Any]], places: Places) -> Iterator[Finding]:
    seen: Counter[tuple[str, str]] = Counter()
    for row in rows:
        document_id, source, value = row["document_id"], row.get("source"), row[own.columns[0]]
        cause = "|".join([own.check.id, *(_text(row.get(name)) for name in (*_NAMING, *own.columns))])
        seen[document_id, cause] += 1
        number = Decimal(str(value)) if type(value) in (Decimal, int, float) else None
        number = round_half_up(number, MOST_PLACES) if number is not None and abs(float(number)) < LARGEST else None
        where = {name: _text(row.get(name)) or None for name in ("rate_class", "class_key")}
        where |= {"document_id": document_id, "source": _text(source) or "the whole document", "scope": SCOPE}
        yield finding(
            where | {"place": places.get((document_id, _text(source)), "{}")},
            cause + (f"|{seen[document_id, cause]}" if seen[document_id, cause] > 1 else ""),
            check_id=own.check.id,
            severity=own.check.severity,
            item=_text(row.get("description") or row.get("item")) or own.columns[0],
            filed=number,
            filed_text=_text(value) if number is None else None,
            message=_message(own, row),
            expectation=own.expectation.expectation_type,
        )


def _message(own: OwnExpectation, row: dict[str, Any]) -> str:
    if own.message:
        return _PLACEHOLDER.sub(lambda found: _text(row[found[1]]), own.message)
    values = ", ".join(f"{name} is {_text(row[name]) or 'empty'}" for name in own.columns)
    subject = _text(row.get("description") or row.get("item"))
    return f"Not met: {own.check.title}. " + (f"For {subject}, {values}." if subject else f"Here {values}.")


def _text(value: object) -> str:
    if isinstance(value, Decimal):
        return show(value, 2 if value % 1 else 0)
    return "" if value is None else str(value)
