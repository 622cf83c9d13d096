"""The account of a filing's tables as rows: each table, what is printed in which, and what was not read."""

from collections.abc import Iterator
from typing import Any

from ..model.accounting import FiledTable
from ..model.comparison import Comparison, sources_in
from ..model.figure import Source
from ..model.filing import Filing

_CHECKED = ("agrees", "rounding", "differs")


def table_records(filing: Filing, comparisons: list[Comparison]) -> dict[str, list[dict[str, Any]]]:
    numbers = {table: number for number, table in enumerate(filing.tables, 1)}
    tables = {str(source): table for source in _sources(filing, comparisons) if (table := filing.table_at(source))}
    workings = (each.working for each in comparisons if each.verdict in _CHECKED)
    inputs = set(map(tables.get, sources_in(*workings)))
    return {
        "filed_table": [_table(table, number, table in inputs) for table, number in numbers.items()],
        "table_source": [{"source": source, "table_number": numbers[tables[source]]} for source in sorted(tables)],
        "table_cell": [cell for table, number in numbers.items() for cell in _cells(table, number)],
        "unread_part": list(_unread_parts(filing, numbers)),
    }


def _sources(filing: Filing, comparisons: list[Comparison]) -> set[Source]:
    """Every place that a working, or a comparison of this run or a later one, can name."""
    charges = (charge for tariff in filing.tariffs for charge in tariff.charges)
    unboxed = {each.source[:-1] for each in (*filing.figures(), *charges, *comparisons)}
    return {Source(*each) for each in unboxed}


def _table(table: FiledTable, number: int, is_input: bool) -> dict[str, Any]:
    causes = [table.cause] if table.cause else dict.fromkeys(part.cause for part in table.unread)
    return {
        "table_number": number,
        "source": str(table.source),
        "last_source": str(table.last),
        "caption": table.caption,
        "kind": table.kind,
        "status": table.status,
        "cause": "; ".join(causes) or None,
        "has_rates": table.has_rates,
        "figures": table.figures,
        "version": table.version,
        "is_input": is_input,
    }


def _cells(table: FiledTable, number: int) -> Iterator[dict[str, Any]]:
    headings, rows = (table.grid.headings, table.grid.rows) if table.grid else ((), ())
    for row_number, row in enumerate(rows, 1):
        for at, figure in ((at, figure) for at, figure in sorted(row.cells.items()) if figure):
            doubt = figure.doubt or ("read by OCR, and no other figure bears it out" if figure.ocr else None)
            yield {
                "table_number": number,
                "row_number": row_number,
                "column_number": at + 1,
                "row_label": row.label,
                "heading": headings[at],
                "value": None if figure.doubt else f"{figure.value:f}",
                "printed": figure.text,
                "percent": figure.percent,
                "doubt": doubt,
                "source": str(figure.source),
            }


def _unread_parts(filing: Filing, numbers: dict[FiledTable, int]) -> Iterator[dict[str, Any]]:
    within = {part: number for table, number in numbers.items() for part in table.unread}
    lost_whole = {table.source: number for table, number in numbers.items() if not table.read}
    for position, part in enumerate(filing.unread):
        yield {
            "position": position,
            "what": part.what,
            "source": str(part.source) or None,
            "cause": part.cause,
            "kind": part.kind,
            "tariff": part.tariff,
            "figures": part.figures,
            "may_hide_rates": part.may_hide_rates,
            "table_number": within.get(part) or lost_whole.get(part.source),
        }
