from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from ..settings import DEFAULT_WAREHOUSE
from .options import WarehouseOption
from .output import plain


class FileFormat(StrEnum):
    PARQUET = "parquet"
    CSV = "csv"
    XLSX = "xlsx"


def export(
    views: Annotated[
        list[str] | None,
        typer.Argument(metavar="[VIEW]...", help="By default documents, rates, bills, comparisons and findings."),
    ] = None,
    out: Annotated[Path, typer.Option(metavar="DIR", help="The folder to write to.")] = Path("exports"),
    formats: Annotated[
        list[FileFormat] | None, typer.Option("--format", help="May be repeated. By default all three.")
    ] = None,
    query: Annotated[str | None, typer.Option(metavar="SQL", help="Export this query's rows, as `query`.")] = None,
    warehouse: WarehouseOption = DEFAULT_WAREHOUSE,
) -> None:
    """Write views, or a query, as Parquet, CSV or a workbook."""
    from ..warehouse.export import export_files

    for file in export_files(warehouse, out, views or (), formats or (), query):
        print(plain(str(file)))
