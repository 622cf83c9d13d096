import shutil
import textwrap
from typing import Annotated, Any, Literal

import typer

from ..settings import DEFAULT_WAREHOUSE
from .options import Format, FormatOption, WarehouseOption
from .output import plain, print_table


def findings(
    severity: Annotated[Literal["error", "warning", "note"] | None, typer.Option(help="Only this severity.")] = None,
    status: Annotated[Literal["open", "accepted", "dismissed"] | None, typer.Option(help="Only this status.")] = None,
    ldc: Annotated[str | None, typer.Option(help="Only distributors with this in their name.")] = None,
    docket: Annotated[str | None, typer.Option(help="Only this docket.")] = None,
    warehouse: WarehouseOption = DEFAULT_WAREHOUSE,
    format: FormatOption = Format.TABLE,
) -> None:
    """List findings, worst first."""
    from ..warehouse.connection import reading
    from ..warehouse.findings import once_a_filing

    with reading(warehouse) as db:
        table = once_a_filing(db, severity, status, ldc, docket)
    if format is not Format.TABLE:
        print_table(table, format)
    else:
        print("\n\n".join(map(_paragraph, table.records())) or "No findings.")


def _paragraph(finding: dict[str, Any]) -> str:
    """Messages are too long for a column, so each finding gets a few lines."""
    heading = [
        finding[name] for name in ("finding_id", "severity", "status", "ldc", "docket", "rate_class") if finding[name]
    ] + ["(in a superseded file)"] * finding["superseded"]
    message = finding["message"]
    message += f" Likely cause: {finding['likely_cause']}." if finding["likely_cause"] else ""
    message += f" Effect on the sample bill: {finding['effect']:+,} dollars a month." if finding["effect"] else ""
    message += f" Why it can be trusted: {finding['proof']}" if finding["proof"] else ""
    message += f" Reviewer's reason: {finding['reason']}" if finding["reason"] else ""
    width = min(shutil.get_terminal_size().columns, 120)
    body = textwrap.fill(plain(message), width, initial_indent="    ", subsequent_indent="    ")
    places = [f"{finding['path']}: {finding['source']}  [{finding['check_id']}]"]
    places += [f"also in {finding['also_in']}"] if finding["also_in"] else []
    return "\n".join([plain("  ".join(heading)), body, *(plain(f"    {place}") for place in places)])
