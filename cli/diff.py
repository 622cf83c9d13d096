import sys
from typing import Annotated

import typer

from ..settings import DEFAULT_WAREHOUSE
from .options import Format, FormatOption, WarehouseOption
from .output import plain, print_table


def diff(
    old: Annotated[str, typer.Argument(metavar="OLD", help="A docket, a loaded file, a year or a date.")],
    new: Annotated[str, typer.Argument(metavar="NEW", help="Likewise.")],
    ldc: Annotated[str | None, typer.Option(metavar="NAME", help="The distributor, for a year or a date.")] = None,
    zone: Annotated[str | None, typer.Option(metavar="NAME", help="Its rate zone, if it has several.")] = None,
    everything: Annotated[bool, typer.Option("--all", help="Show unchanged lines too.")] = False,
    warehouse: WarehouseOption = DEFAULT_WAREHOUSE,
    format: FormatOption = Format.TABLE,
) -> None:
    """Compare two tariffs, line by line.

    The approved tariff is taken if there is one. Add :current, :proposed or :approved to choose, as in
    `diff EB-2009-0201:current EB-2009-0201:proposed`, or `diff 2025 2026 --ldc Kingston`.
    """
    from ..flows.lookups.diff import diff_tariffs
    from ..transforms.history.diff import Difference
    from ..warehouse.query import Table

    found = diff_tariffs(warehouse, old, new, ldc, zone)
    print(f"Old: {plain(found.old)}\nNew: {plain(found.new)}", file=sys.stderr)
    lines = [tuple(line) for line in found.lines if everything or line.status != "same"]
    print_table(Table(list(Difference._fields), lines), format)
