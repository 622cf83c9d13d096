import sys
from pathlib import Path
from typing import Annotated

import typer

from ..settings import DEFAULT_OEB_URL, DEFAULT_PAUSE, DEFAULT_WAREHOUSE
from .options import Format, FormatOption, OebUrlOption, PauseOption, WarehouseOption
from .output import plain, print_table


def fetch(
    dockets: Annotated[list[str], typer.Argument(metavar="DOCKET...", help="Such as EB-2025-0012.")],
    inbox: Annotated[Path, typer.Option(metavar="DIR", help="Where to put the files.")] = Path("inbox"),
    oeb_url: OebUrlOption = DEFAULT_OEB_URL,
    pause: PauseOption = DEFAULT_PAUSE,
    warehouse: WarehouseOption = DEFAULT_WAREHOUSE,
    format: FormatOption = Format.TABLE,
) -> None:
    """Download dockets' files from the OEB's document search, for `run` to load.

    Exits 3 when a search or a download failed, or some were left for later.
    """
    from ..flows.oeb import fetch as fetching
    from ..warehouse.query import Table

    wanted = fetching.Wanted(inbox, oeb_url, pause, tuple(docket.strip().upper() for docket in dockets))
    fetched = fetching.fetch(wanted, warehouse, lambda name: print(f"Downloaded {name}", file=sys.stderr))
    rows = [
        (record.docket, record.uri, record.dated, outcome, str(inbox / record.file_name))
        for record, outcome in fetched.records
        if record.is_readable
    ]
    if rows or format is not Format.TABLE:
        print_table(Table(["docket", "record", "dated", "outcome", "path"], rows), format)
    print("\n".join(map(plain, fetched.lines())), file=sys.stdout if format is Format.TABLE else sys.stderr)
    if fetched.failed or fetched.stopped:
        raise typer.Exit(3)
