from typing import Annotated

import typer

from ..settings import DEFAULT_WAREHOUSE
from .options import Format, FormatOption, WarehouseOption
from .output import print_table


def sql(
    query: Annotated[
        str, typer.Argument(help="DuckDB SQL. Start from documents, rates, bills, comparisons or findings.")
    ],
    warehouse: WarehouseOption = DEFAULT_WAREHOUSE,
    format: FormatOption = Format.TABLE,
) -> None:
    """Query the warehouse, read-only."""
    from ..warehouse.connection import reading
    from ..warehouse.query import users_query

    with reading(warehouse) as db:
        print_table(users_query(db, query), format)
