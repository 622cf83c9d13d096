"""ratecheck from a notebook or a script. Tables come back as polars frames, with money as exact decimals."""

import os
from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import Any, NamedTuple

import polars as pl

from .model.comparison import SEVERITIES
from .model.errors import RatecheckError
from .settings import DEFAULT_WAREHOUSE, named_path
from .warehouse.connection import reading
from .warehouse.findings import list_findings
from .warehouse.query import users_frame

PathLike = str | os.PathLike[str]
_MONEY = pl.Decimal(28, 10)


class Run(NamedTuple):
    findings: pl.DataFrame
    """All those in the warehouse, worst first."""
    failed: dict[str, str]
    partial: dict[str, str]
    """The cause for each file that was not read, or not in full, by path."""
    report: Path


def run(
    *paths: PathLike,
    warehouse: PathLike | None = None,
    out: PathLike = "reports",
    ldc: str | None = None,
    docket: str | None = None,
    expectations: PathLike | None = None,
    parameters: PathLike | None = None,
    spellings: PathLike | None = None,
    all_pictures: bool = False,
) -> Run:
    """Load filings, or folders of them, check them and write the report. A file that fails does not stop the rest."""
    from .flows import pipeline
    from .flows.own_files import OwnFolders

    if not paths:
        raise RatecheckError("name at least one filing, or a folder of them")
    own = OwnFolders(
        named_path("parameters", parameters),
        named_path("expectations", expectations),
        named_path("spellings", spellings),
    )
    places = tuple(map(Path, paths)), _path(warehouse), Path(out)
    summary = pipeline.run(pipeline.Request(*places, ldc, docket, own=own, all_pictures=all_pictures))
    return Run(findings(warehouse=warehouse), summary.failed, summary.partial, summary.report)


def query(sql: str, parameters: Sequence[object] = (), *, warehouse: PathLike | None = None) -> pl.DataFrame:
    """Run a read-only query. Each `?` in it takes one of the parameters."""
    with reading(_path(warehouse)) as db:
        return users_frame(db, sql, parameters)


def findings(
    *,
    severity: str | None = None,
    status: str | None = None,
    ldc: str | None = None,
    docket: str | None = None,
    warehouse: PathLike | None = None,
) -> pl.DataFrame:
    """Rows of the view `findings`, worst first. `ldc` may be any part of a name."""
    for value, allowed in ((severity, SEVERITIES), (status, ("open", "accepted", "dismissed"))):
        if value not in (None, *allowed):
            raise RatecheckError(f"{value!r} is not one of {', '.join(allowed)}")
    with reading(_path(warehouse)) as db:
        schema = users_frame(db, "SELECT * FROM findings LIMIT 0").schema
        return pl.DataFrame(list_findings(db, severity, status, ldc, docket).rows, schema=schema, orient="row")


def rates_on(day: date | str, *, warehouse: PathLike | None = None) -> pl.DataFrame:
    """The approved rates in force on a day, as the macro `rates_on` gives them."""
    return query("FROM rates_on(?) ORDER BY territory, document_id, position", [day], warehouse=warehouse)


def bill(
    ldc: str, rate_class: str, kwh: Decimal | float | str, *, warehouse: PathLike | None = None, **options: Any
) -> pl.DataFrame:
    """One month's bill, a line a row. The options are those of `ratecheck bill`, such as `on`, `kw` and `plan`."""
    from .flows.lookups.bill import price_bill

    options["parameters"] = named_path("parameters", options.get("parameters"))
    rows = price_bill(_path(warehouse), ldc, rate_class, kwh, **options)
    return _frame([tuple(row.values()) for row in rows], list(rows[0]), money=("volume", "rate", "amount"))


def diff(
    old: PathLike | int | date,
    new: PathLike | int | date,
    *,
    ldc: str | None = None,
    zone: str | None = None,
    warehouse: PathLike | None = None,
) -> pl.DataFrame:
    """Every line of two tariffs, each named by a docket, a loaded file, a year or a date."""
    from .flows.lookups.diff import diff_tariffs
    from .transforms.history.diff import Difference

    lines = diff_tariffs(_path(warehouse), str(old), str(new), ldc, zone).lines
    return _frame(lines, Difference._fields, money=("old", "new", "change", "percent"))


def export(
    *views: str,
    out: PathLike = "exports",
    format: str | None = None,
    query: str | None = None,
    warehouse: PathLike | None = None,
) -> list[Path]:
    """Write views, or a query, as "parquet", "csv" or "xlsx". By default the five main views, in all three."""
    from .warehouse.export import export_files

    return export_files(_path(warehouse), Path(out), views, [format] if format else [], query)


def _path(warehouse: PathLike | None) -> Path:
    return named_path("warehouse", warehouse) or DEFAULT_WAREHOUSE


def _frame(rows: Sequence[tuple[Any, ...]], columns: Sequence[str], money: Sequence[str]) -> pl.DataFrame:
    schema = {name: _MONEY if name in money else pl.String for name in columns}
    return pl.DataFrame([tuple(row) for row in rows], schema=schema, orient="row")
