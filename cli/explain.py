import re
import sys
import textwrap
from collections.abc import Iterator
from pathlib import Path
from typing import Annotated, Any

import typer

from ..model.errors import RatecheckError
from ..settings import DEFAULT_WAREHOUSE
from .options import WarehouseOption
from .output import number, plain

_DEPTH = 4
_CELL = re.compile(r"'![A-Z]+\d+$")


def explain(
    finding_id: Annotated[
        str, typer.Argument(metavar="ID", help="A finding's id, or the start of it. With --file, a cell.")
    ],
    depth: Annotated[
        int | None,
        typer.Option(min=1, help="How many steps back to follow. By default 4, and a formula to its inputs."),
    ] = None,
    file: Annotated[
        str | None, typer.Option(metavar="WORKBOOK", help="A workbook's path, or its name or id if it is loaded.")
    ] = None,
    warehouse: WarehouseOption = DEFAULT_WAREHOUSE,
) -> None:
    """Show a finding's working as a tree: formula, inputs with their sources, and rounding.

    A workbook's cell is also followed back through its own formulas. For any cell, give it in place of the id:
    `explain "'Tariff'!D12" --file model.xlsx`.
    """
    for line in _of_cell(warehouse, file, finding_id, depth) if file else _of_finding(warehouse, finding_id, depth):
        print(plain(line))


def _of_cell(warehouse: Path, file: str, cell: str, depth: int | None) -> Iterator[str]:
    from ..flows.lookups.workbooks import traced

    return _tree(traced(warehouse, file, cell, depth), sys.maxsize)


def _of_finding(warehouse: Path, finding_id: str, depth: int | None) -> Iterator[str]:
    from ..warehouse.connection import reading
    from ..warehouse.workings import finding_in_full, working_of

    with reading(warehouse) as db:
        finding = finding_in_full(db, finding_id)
        working = working_of(db, finding) or {}
    yield from _heading(finding)
    if working and not finding["check_id"].startswith("workbook."):
        yield from ("", *_tree(working, depth or _DEPTH))
    if _CELL.search(finding["source"] or ""):
        try:
            cell = list(_of_cell(warehouse, finding["document_id"], finding["source"], depth))
        except RatecheckError as error:
            cell = ["Its formulas cannot be shown:", str(error)]
        yield from (
            ("", "In the workbook:", *cell) if len(cell) > 1 or finding["check_id"].startswith("workbook.") else ()
        )
    if rates := working.get("rates"):
        yield from ("", "Tariff rates that depend on it:", *(f"  {each}" for each in rates))


def _heading(finding: dict[str, Any]) -> Iterator[str]:
    def value(name: str) -> str | None:
        return finding[f"{name}_text"] if finding[name] is None else number(finding[name])

    facts = {
        "Finding": f"{finding['finding_id']} ({finding['severity']}, {finding['status']})",
        "Filing": " ".join(filter(None, (finding["ldc"], finding["docket"]))),
        "Place": f"{finding['path']}: {finding['source']}",
        "Class": finding["rate_class"],
        "Check": f"{finding['check_id']}: {finding['title']}. {finding['description']}"
        if finding["title"]
        else finding["check_id"],
        "Filed": value("filed"),
        "Expected": value("expected"),
        "Message": finding["message"],
        "Likely cause": finding["likely_cause"],
        "Effect": finding["effect"] and f"{finding['effect']:+,} dollars a month on the sample bill, before tax",
    }
    for name, fact in facts.items():
        if fact:
            yield from textwrap.wrap(
                fact,
                118,
                initial_indent=f"{name + ':':<14}",
                subsequent_indent=" " * 14,
                break_long_words=False,
                break_on_hyphens=False,
            )


def _tree(node: dict[str, Any], depth: int, first: str = "", rest: str = "") -> Iterator[str]:
    remarks = [
        node.get("source"),
        node.get("remark"),
        node.get("verdict", "").replace("_", " "),
        node.get("hides_digits") and "the display may hide digits",
        node.get("filed") and f"put right: filed as {node['filed']}",
    ]
    said = "; ".join(filter(None, remarks))
    yield f"{first}{node['name']} = {node['value'] or 'missing'}" + (f"  [{said}]" if said else "")
    inputs = node.get("inputs", []) if depth else []
    if node.get("formula") != inputs[0]["name"] if inputs else node.get("source") and node.get("formula") and depth:
        yield f"{rest}|   = {node['formula']}"
    for at, part in enumerate(inputs, start=1):
        last = at == len(inputs)
        yield from _tree(part, depth - 1, rest + ("`-- " if last else "|-- "), rest + ("    " if last else "|   "))
