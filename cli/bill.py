import sys
import textwrap
from enum import StrEnum
from typing import Annotated

import typer

from ..model.errors import RatecheckError
from ..settings import DEFAULT_WAREHOUSE
from .options import Format, FormatOption, ParametersOption, WarehouseOption
from .output import plain, print_table

_TEXT_COLUMNS = ["section", "description", "volume", "unit", "rate", "amount"]
_WIDEST = 84


class Plan(StrEnum):
    TOU = "tou"
    TIERED = "tiered"
    ULO = "ulo"
    NON_RPP = "non-rpp"


def bill(
    ldc: Annotated[str, typer.Option(metavar="NAME", help="The distributor.")],
    rate_class: Annotated[str, typer.Option("--class", metavar="NAME", help="The rate class, or its class_key.")],
    kwh: Annotated[str, typer.Option(metavar="N", help="The month's metered kWh.")],
    kw: Annotated[
        str | None, typer.Option(metavar="N", help="Peak demand, for rates in $/kW and bands of size.")
    ] = None,
    kva: Annotated[str | None, typer.Option(metavar="N", help="Peak demand, for rates in $/kVA.")] = None,
    on: Annotated[str | None, typer.Option(metavar="DATE", help="The day, as 2026-05-01. Today by default.")] = None,
    zone: Annotated[str | None, typer.Option(metavar="NAME", help="The rate zone.")] = None,
    plan: Annotated[Plan | None, typer.Option(help="The price plan. Time of use, unless --price is given.")] = None,
    price: Annotated[str | None, typer.Option(metavar="N", help="Non-RPP $/kWh, with the global adjustment.")] = None,
    condition: Annotated[
        list[str] | None,
        typer.Option(
            metavar="WORDS", help="Who the customer is: seasonal, interval, ev, class-a, an area, or a line's words."
        ),
    ] = None,
    connections: Annotated[int, typer.Option(metavar="N", help="How many times fixed charges are paid.")] = 1,
    days: Annotated[int, typer.Option(metavar="N", help="Days in the month, for rates per 30 days.")] = 30,
    loss_factor: Annotated[str | None, typer.Option(metavar="N", help="In place of the tariff's.")] = None,
    drp: Annotated[bool, typer.Option("--drp", help="The customer has distribution rate protection.")] = False,
    rebate: Annotated[
        bool | None, typer.Option("--rebate/--no-rebate", help="By default, only a small customer gets it.")
    ] = None,
    proposed: Annotated[bool, typer.Option("--proposed", help="Use the proposed tariff, not the approved.")] = False,
    given: Annotated[
        list[str] | None, typer.Option("--set", metavar="NAME=N", help="A parameter or a rate, for this bill alone.")
    ] = None,
    accept_doubtful: Annotated[bool, typer.Option("--accept-doubtful", help="Use doubtful rates as read.")] = False,
    parameters: ParametersOption = None,
    format: FormatOption = Format.TABLE,
    warehouse: WarehouseOption = DEFAULT_WAREHOUSE,
) -> None:
    """Price one month's bill, line by line, from the stored tariff and that day's prices, tax and rebate."""
    from ..flows.lookups.bill import price_bill
    from ..warehouse.query import Table

    rows = price_bill(
        warehouse, ldc, rate_class, kwh, kw=kw, kva=kva, on=on, zone=zone, plan=plan and plan.value, price=price,
        conditions=condition or (), connections=connections, days=days, loss_factor=loss_factor, drp=drp,
        rebate=rebate, proposed=proposed, values=dict(map(_pair, given or ())), accept_doubtful=accept_doubtful,
        parameters=parameters,
    )  # fmt: skip
    columns = list(rows[0])
    if format is Format.TABLE:
        columns = _TEXT_COLUMNS
        rows = [
            row | {"description": textwrap.shorten(row["description"], _WIDEST, placeholder=" ...")} for row in rows
        ]
    print_table(Table(columns, [tuple(row[name] for name in columns) for row in rows]), format)
    sys.stdout.flush()
    for note in (row["note"] for row in rows if row["note"]):
        print(plain(note), file=sys.stderr)


def _pair(text: str) -> tuple[str, str]:
    name, equals, value = text.partition("=")
    if not equals:
        raise RatecheckError(f"--set takes NAME=VALUE, such as rebate=0.235, not {text!r}")
    return name.strip(), value
