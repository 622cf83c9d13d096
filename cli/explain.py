import textwrap
from collections.abc import Iterator
from typing import Annotated, Any

import typer

from ..settings import DEFAULT_WAREHOUSE
from .options import WarehouseOption
from .output import number, plain


def explain(
    finding_id: Annotated[str, typer.Argument(metavar="ID", help="A finding's id, or the start of it.")],
    depth: Annotated[int, typer.Option(min=1, help="How many steps back to follow the working.")] = 4,
    warehouse: WarehouseOption = DEFAULT_WAREHOUSE,
) -> None:
    """Show a finding's working as a tree: formula, inputs with their sources, and rounding."""
    from ..warehouse.connection import reading
    from ..warehouse.workings import finding_in_full, working_of

    with reading(warehouse) as db:
        finding = finding_in_full(db, finding_id)
        working = working_of(db, finding)
    for line in [*_heading(finding), *(["", *_tree(working, depth)] if working else [])]:
        print(plain(line))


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
        node.get("verdict", "").replace("_", " "),
        node.get("hides_digits") and "the display may hide digits",
        node.get("filed") and f"put right: filed as {node['filed']}",
    ]
    said = "; ".join(filter(None, remarks))
    yield f"{first}{node['name']} = {node['value'] or 'missing'}" + (f"  [{said}]" if said else "")
    inputs = node.get("inputs", []) if depth else []
    if inputs and node.get("formula") != inputs[0]["name"]:
        yield f"{rest}|   = {node['formula']}"
    for at, part in enumerate(inputs, start=1):
        last = at == len(inputs)
        yield from _tree(part, depth - 1, rest + ("`-- " if last else "|-- "), rest + ("    " if last else "|   "))
