"""Price a bill from the warehouse: find the tariff, choose its lines, and price them."""

from collections import Counter
from collections.abc import Mapping, Sequence
from datetime import date, datetime
from decimal import Decimal, InvalidOperation
from pathlib import Path

from ...model.conditions import split
from ...model.errors import RatecheckError
from ...transforms.billing.customer import TARIFF_RATES, Customer, Item, References, TariffLine
from ...transforms.billing.names import find_class, find_territory
from ...transforms.billing.payable import loss_factor_line, payable, require_complete, with_given
from ...transforms.billing.pricing import price
from ...transforms.parameters import all_parameters, parse_value
from ...warehouse.connection import reading
from ...warehouse.query import Record
from ...warehouse.tariff_in_force import schedules, tariff_lines, unread_parts
from ..own_files import files_in

Number = Decimal | int | float | str


def price_bill(
    warehouse: Path | str, ldc: str, rate_class: str, kwh: Number, *,
    kw: Number | None = None, kva: Number | None = None, on: date | str | None = None, zone: str | None = None,
    plan: str | None = None, price: Number | None = None, conditions: Sequence[str] = (), connections: int = 1,
    days: int = 30, loss_factor: Number | None = None, drp: bool = False, rebate: bool | None = None,
    proposed: bool = False, values: Mapping[str, Number] | None = None, accept_doubtful: bool = False,
    parameters: Path | None = None,
) -> list[Record]:  # fmt: skip
    """One month's bill, itemised. The arguments are the options of `ratecheck bill`; `values` is its `--set`.

    Each row has section, kind, description, volume, unit, rate, amount, source and note. The last is the total.
    """
    optional = {"kw": kw, "kva": kva, "price": price, "loss_factor": loss_factor}
    numbers = {
        name: _number(f"--{name.replace('_', '-')}", value) for name, value in optional.items() if value is not None
    }
    customer = Customer(
        _number("--kwh", kwh), _day(on), numbers.get("kw"), numbers.get("kva"),
        plan or ("tou" if price is None else "non-rpp"), numbers.get("price"),
        (conditions,) if isinstance(conditions, str) else tuple(conditions),
        connections, days, numbers.get("loss_factor"), drp, rebate, accept_doubtful,
    )  # fmt: skip
    references = References(all_parameters(files_in(parameters, "parameters")), customer.day, _given(values or {}))
    kind = "proposed" if proposed else "approved"
    territory, records, unread = _tariff(Path(warehouse), ldc, zone, customer.day, kind)
    return [item._asdict() for item in _itemised(territory, records, unread, rate_class, customer, references)]


def _number(option: str, value: Number) -> Decimal:
    try:
        number = Decimal(str(value))
    except InvalidOperation:
        number = None
    if number is None or not number.is_finite():
        raise RatecheckError(f"{option} must be a number, such as 1250.5, not {value!r}")
    return number


def _day(on: date | str | None) -> date:
    if isinstance(on, str):
        try:
            return date.fromisoformat(on)
        except ValueError as error:
            raise RatecheckError(f"--on must be a date, such as 2026-05-01, not {on!r}") from error
    return on.date() if isinstance(on, datetime) else on or date.today()


def _given(values: Mapping[str, Number]) -> dict[str, Decimal]:
    numbers = {name: _number(f"--set {name}", value) for name, value in values.items()}
    for name, number in numbers.items():
        try:
            if name not in TARIFF_RATES:
                parse_value(name, number)
            elif not 0 <= number < 10**6:
                raise ValueError(f"`{name}` is {number}; it must be from 0 to a million.")
        except ValueError as error:
            raise RatecheckError(f"--set: {error}") from error
    return numbers


def _tariff(
    warehouse: Path, ldc: str, zone: str | None, day: date, kind: str
) -> tuple[str, list[Record], list[Record]]:
    """Its territory, its lines, and what was not read of the documents that print them."""
    with reading(warehouse) as db:
        stored, territories = schedules(db), {}
        for schedule in stored:
            territories.setdefault(schedule["ldc"], set()).add(schedule["territory"])
        territory = find_territory(ldc, zone, territories)
        records = tariff_lines(db, territory, day, kind == "proposed")
        unread = unread_parts(db, {record["document_id"] for record in records})
    if not any(record["rate_class"] for record in records):
        own = [each for each in stored if each["territory"] == territory]
        held = ", ".join(
            dict.fromkeys(f"{each['tariff']} from {each['starts_on'] or 'an unknown date'}" for each in own)
        )
        raise RatecheckError(
            f"{territory} has no {kind} tariff in force on {day}. It has: {held}. See --on and --proposed"
        )
    return territory, records, unread


def _itemised(
    territory: str, records: list[Record], unread: list[Record], typed: str, customer: Customer, references: References
) -> list[Item]:
    rate_class = _class_named(typed, records)
    own = [record for record in records if record["rate_class"] == rate_class]
    printed_in = {record["document_id"] for record in own}
    notes = _provenance(territory, own[0], customer)
    notes += _losses([part for part in unread if part["document_id"] in printed_in], customer)
    lines = [_line(record) for record in own if record["rate"] is not None or not record["terms"]]
    factors = [_line(record) for record in records if record["charge_key"] == "loss_factor"]
    paid = with_given(payable(lines, factors, customer, notes), references.given, customer)
    require_complete(paid, {line.key for line in lines}, _usual_charges(records, rate_class), rate_class)
    if not any(line.key == "connection" for line in paid):
        notes.append("The stored tariff has no transmission connection rate.")
    loss_factor = loss_factor_line(factors, rate_class, customer)
    footnotes = dict.fromkeys(line.footnote for line in (*paid, loss_factor) if line.footnote)
    notes += [f'The tariff notes: "{footnote}"' for footnote in footnotes]
    return price(paid, loss_factor, rate_class, customer, references, notes)


def _class_named(typed: str, records: list[Record]) -> str:
    """The stored key is tried first, since it may have come from the user's own spellings, which only a run has."""
    keys = {each["rate_class"]: each["class_key"] for each in records if each["rate_class"]}
    keyed = [name for name, key in keys.items() if key == typed.lower()]
    return keyed[0] if len(keyed) == 1 else find_class(typed, list(keys))


def _provenance(territory: str, record: Record, customer: Customer) -> list[str]:
    """Which tariff it is, and why it may not be the latest."""
    docket = f" ({record['docket']})" if record["docket"] else ""
    notes = [
        f"{territory}: {record['rate_class']} on {customer.day}, from the tariff of {record['starts_on']}{docket}."
    ]
    if record["outdated"]:
        notes.append("That tariff is at least a year old on that day, and may have been replaced.")
    return notes


def _losses(unread: list[Record], customer: Customer) -> list[str]:
    """A note for each file that was partly read. One that may have lost lines of a tariff stops the bill."""
    hiding = [part for part in unread if part["may_hide_rates"]]
    if hiding and not customer.accept_doubtful:
        part = hiding[0]
        place = f", {part['source']}" if part["source"] and part["kind"] != "pages" else ""
        more = f" (and {len(hiding) - 1} more in unread_parts)" if hiding[1:] else ""
        raise RatecheckError(
            f"a charge may be missing, since part of {part['path']} was not read: "
            f"{part['what']}{place}: {part['cause']}{more}. If that is not in this class, give --accept-doubtful"
        )
    return [f"Part of {Path(path).name} was not read." for path in dict.fromkeys(part["path"] for part in unread)]


def _line(record: Record) -> TariffLine:
    return TariffLine(
        record["description"], record["charge_key"], record["unit"], record["rate"],
        f"{Path(record['path']).name}, {record['source']}", split(record["applies_to"]), record["per_30_days"],
        record["doubt"], _caveats(record), record["note"], record["credit"],
    )  # fmt: skip


def _caveats(record: Record) -> str | None:
    conflict = record["conflict"] and f"{record['description']} is in conflict: {record['conflict']}."
    correction = record["correction"] and f"{record['description']} was {record['correction']}"
    return " ".join(filter(None, (conflict or record["disputed"], correction))) or None


def _usual_charges(records: list[Record], rate_class: str) -> set[str]:
    """The kinds of charge that at least half of the tariff's other classes have."""
    pairs = {
        (each["rate_class"], each["charge_key"]) for each in records if each["rate_class"] not in (None, rate_class)
    }
    classes = len({name for name, _ in pairs})
    return {key for key, count in Counter(key for _, key in pairs).items() if 2 * count >= classes}
