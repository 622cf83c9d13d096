from typing import Annotated

import typer

from ..settings import DEFAULT_WAREHOUSE
from .options import Format, FormatOption, WarehouseOption
from .output import print_table


def status(
    failed: Annotated[bool, typer.Option("--failed", help="Only the failed files.")] = False,
    last: Annotated[int, typer.Option(min=1, metavar="N", help="How many runs to show.")] = 10,
    warehouse: WarehouseOption = DEFAULT_WAREHOUSE,
    format: FormatOption = Format.TABLE,
) -> None:
    """Show past runs, newest first, and the files that failed.

    CSV and JSON hold one table: the runs, or with --failed the files.
    """
    from ..flows.lookups.status import failed_files, runs

    if failed:
        print_table(failed_files(warehouse), format)
        return
    print_table(runs(warehouse, last), format)
    if format is Format.TABLE:
        failures = failed_files(warehouse)
        print("\nFailed files:" if failures.rows else "\nNo failed files.")
        if failures.rows:
            print_table(failures, format)
