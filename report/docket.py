"""A docket at a glance: each class's own rates from current to approved, and its riders back to their accounts."""

from itertools import groupby
from typing import NamedTuple

from ..model.charges import rider_topic
from ..model.figure import round_half_up
from ..warehouse.query import Record
from .cards import Card
from .tariff import Line, Table

_SET_BY_THE_MODEL = ("service_charge", "distribution_volumetric", "low_voltage", "network", "connection")
_RIDERS = {
    "deferral": "Deferral and variance accounts",
    "non_wmp": "Deferral and variance accounts, not for wholesale market participants",
    "global_adjustment": "Global adjustment",
    "capacity": "Capacity based recovery",
    "tax": "Shared tax",
}


class Rider(NamedTuple):
    title: str
    accounts: list[Record]
    """Of `rider_accounts`. Each repeats the rider's own figures."""
    line: Line | None
    """On the tariffs."""


class RateClass(NamedTuple):
    name: str
    rates: list[Line]
    riders: list[Rider]


class Docket(NamedTuple):
    tariffs: Table
    classes: list[RateClass]
    traced_in: str
    """The document whose model the riders are from."""
    findings: dict[str, Card]
    """By their places in that document."""


def docket_of(tariffs: list[Table], documents: list[list[Record]], cards: list[Card]) -> Docket | None:
    """`documents` has each file's rider accounts, the latest first. A model names no rate zone, so one is needed."""
    accounts = max(documents, key=lambda own: sum(each["claim"] is not None and not each["doubt"] for each in own))
    accounts = accounts or next(filter(None, documents), [])
    if not accounts or len(tariffs) > 1:
        return None
    table, traced_in = tariffs[0] if tariffs else Table(None, [], {}), accounts[0]["document_id"]
    lines = {rate["rate_class"]: own for own in table.classes.values() for line in own for rate in line.rates if rate}
    riders: dict[str, list[Rider]] = {}
    for (name, rider), rows in groupby(accounts, lambda each: (each["rate_class"], each["rider"])):
        own = list(rows)
        riders.setdefault(name, []).append(Rider(_RIDERS[rider], own, _line_of(own[0], lines.get(name, []), table)))
    classes = [
        RateClass(name, [each for each in lines.get(name, []) if each.latest["charge_key"] in _SET_BY_THE_MODEL], own)
        for name, own in riders.items()
    ]
    found = {row["source"]: card for card in cards for row in card.finding.rows if row["document_id"] == traced_in}
    return Docket(table, classes, traced_in, found)


def _line_of(rider: Record, lines: list[Line], table: Table) -> Line | None:
    """Last year's rider may run on beside this year's, so its figure decides where its words do not."""
    is_second, proposed = rider["rider"] == "non_wmp", [column.kind == "proposed" for column in table.columns]
    alike = [
        (line, rate)
        for line in lines
        for rate, is_proposed in zip(line.rates, proposed, strict=True)
        if rate and is_proposed and rate["charge_key"] == "rider"
        if rider_topic(rate["description"]) == ("deferral" if is_second else rider["rider"])
        if rider["rider"] not in ("deferral", "non_wmp") or ("non_wmp" in rate["applies_to"]) == is_second
    ]
    same = [line for line, rate in alike if rate["rate"] == round_half_up(rider["rate"], rate["places"] or 0)]
    return same[0] if same else alike[0][0] if len(alike) == 1 else None
