"""The options that commands share."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

DEFAULT_WAREHOUSE = Path("ratecheck.duckdb")


class Format(StrEnum):
    TABLE = "table"
    CSV = "csv"
    JSON = "json"


WarehouseOption = Annotated[
    Path, typer.Option("--warehouse", envvar="RATECHECK_WAREHOUSE", metavar="FILE", help="The DuckDB warehouse.")
]
FormatOption = Annotated[Format, typer.Option("--format", help="How to print the table.")]
