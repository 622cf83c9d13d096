import sys
from itertools import groupby
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ..model.errors import RatecheckError
from ..settings import DEFAULT_WAREHOUSE
from .options import Format, FormatOption, WarehouseOption
from .output import plain, print_table

if TYPE_CHECKING:
    from ..transforms.workbook.versions import Change

_WORKBOOKS = (".xlsx", ".xlsm", ".xlsb", ".xls")


def diff(
    old: Annotated[
        str, typer.Argument(metavar="OLD", help="A docket, a loaded file, a year, a date, or any workbook.")
    ],
    new: Annotated[str, typer.Argument(metavar="NEW", help="Likewise.")],
    ldc: Annotated[str | None, typer.Option(metavar="NAME", help="The distributor, for a year or a date.")] = None,
    zone: Annotated[str | None, typer.Option(metavar="NAME", help="Its rate zone, if it has several.")] = None,
    everything: Annotated[bool, typer.Option("--all", help="Show a tariff's unchanged lines too.")] = False,
    cells: Annotated[bool, typer.Option("--cells", help="Compare two workbooks only cell by cell.")] = False,
    warehouse: WarehouseOption = DEFAULT_WAREHOUSE,
    format: FormatOption = Format.TABLE,
) -> None:
    """Compare two tariffs line by line, or two versions of a workbook cell by cell.

    The approved tariff is taken if there is one. Add :current, :proposed or :approved to choose, as in
    `diff EB-2009-0201:current EB-2009-0201:proposed`, or `diff 2025 2026 --ldc Kingston`.

    For two workbooks, it shows the formulas and inputs that changed, and the rates that moved. If both are loaded,
    their tariffs come first, and CSV or JSON has only those unless you add --cells.
    """
    are_workbooks = cells or all(each.lower().endswith(_WORKBOOKS) for each in (old, new))
    if not cells:
        try:
            _print_tariffs(warehouse, old, new, ldc, zone, everything, format)
        except RatecheckError:
            if not are_workbooks:
                raise
        else:
            if not are_workbooks or format is not Format.TABLE:
                return
            print()
    _print_workbooks(warehouse, old, new, format)


def _print_tariffs(
    warehouse: Path, old: str, new: str, ldc: str | None, zone: str | None, everything: bool, format: Format
) -> None:
    from ..flows.lookups.diff import diff_tariffs
    from ..transforms.history.diff import Difference
    from ..warehouse.query import Table

    found = diff_tariffs(warehouse, old, new, ldc, zone)
    print(f"Old: {plain(found.old)}\nNew: {plain(found.new)}", file=sys.stderr)
    for conflict in found.conflicts:
        print(f"Conflict: {plain(conflict)}", file=sys.stderr)
    lines = [tuple(line) for line in found.lines if everything or line.status != "same"]
    print_table(Table(list(Difference._fields), lines), format)
    if not lines:
        print("The two tariffs are the same.", file=sys.stderr)


def _print_workbooks(warehouse: Path, old: str, new: str, format: Format) -> None:
    from ..flows.lookups.workbooks import diff_workbooks
    from ..transforms.workbook.versions import Change
    from ..warehouse.query import Table

    changes, limits = diff_workbooks(warehouse, old, new)
    for limit in limits:
        print(plain(limit), file=sys.stderr)
    if format is not Format.TABLE:
        print_table(Table(list(Change._fields), list(changes)), format)
        return
    by_kind = {kind: list(own) for kind, own in groupby(changes, lambda each: each.kind)}
    for kind in ("formula", "input", "rate"):
        own = by_kind.get(kind, [])
        print(f"{kind.capitalize()}s: {len(own) or 'none'} changed")
        for change in own:
            print(plain(_described(change), keep_lines=True))


def _described(change: "Change") -> str:
    moved = f", was {change.old_cell}" if change.old_cell and change.new_cell not in (None, change.old_cell) else ""
    lines = [f"  {change.label}  [{change.new_cell or change.old_cell}{moved}]"]
    lines.append(f"      {change.change}: {' -> '.join(filter(None, (change.old, change.new)))}")
    return "\n".join(lines + [f"      because of {change.because}"] * bool(change.because))
