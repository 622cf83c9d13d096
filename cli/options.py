"""The options that commands share."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer


class Format(StrEnum):
    TABLE = "table"
    CSV = "csv"
    JSON = "json"


WarehouseOption = Annotated[
    Path, typer.Option("--warehouse", envvar="RATECHECK_WAREHOUSE", metavar="FILE", help="The DuckDB warehouse.")
]
FormatOption = Annotated[Format, typer.Option("--format", help="How to print the table.")]
OebUrlOption = Annotated[
    str, typer.Option(envvar="RATECHECK_OEB_URL", metavar="URL", help="The base address of the document search.")
]
PauseOption = Annotated[float, typer.Option(min=0, metavar="SECONDS", help="The pause between requests to it.")]
OutOption = Annotated[Path, typer.Option(metavar="DIR", help="Where to write the report.")]
DaskOption = Annotated[
    str | None, typer.Option(metavar="ADDRESS", help="Read the documents on the Dask cluster with this scheduler.")
]
ParametersOption = Annotated[
    Path | None, typer.Option(envvar="RATECHECK_PARAMETERS", metavar="DIR", help="A folder of your own parameters.")
]
ExpectationsOption = Annotated[
    Path | None, typer.Option(envvar="RATECHECK_EXPECTATIONS", metavar="DIR", help="A folder of your own expectations.")
]
SpellingsOption = Annotated[
    Path | None, typer.Option(envvar="RATECHECK_SPELLINGS", metavar="DIR", help="A folder of your own spellings.")
]
DocumentArgument = Annotated[
    str, typer.Argument(metavar="DOCUMENT", help="Its id, the start of it, or its file's name.")
]
ReasonOption = Annotated[str, typer.Option(metavar="TEXT", help="Why.")]
LastOutOption = Annotated[
    Path | None, typer.Option(metavar="DIR", help="Where to write the report. By default, where the last run did.")
]
AllPicturesOption = Annotated[
    bool,
    typer.Option("--all-pictures", help="Read every scanned page, not only those that may hold a table of figures."),
]
