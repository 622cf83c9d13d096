"""Which lines of the tariff each line of a bill stands for."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from itertools import chain, combinations, product

from ...model.bill import Bill, BillLine, Side
from ...model.charges import rider_topic, tariff_places
from ...model.conditions import is_band
from ...model.figure import Figure, round_half_up
from ...model.rate_classes import class_key
from ...model.tariff import Charge
from ..normalise.rate_book import RateBook
from .conditions import customer_who, ways_to_pay
from .volumes import is_fixed, printed_unit

RIDER_KEYS = ("rider", "smart_meter")
_NOT_ON_A_TARIFF = ("energy", "line_losses", "debt_retirement", "special_purpose", "credit", "other")
BUNDLES = {
    "transmission": ("network", "connection"),
    "regulatory": ("wholesale_market", "capacity_recovery", "rural_protection"),
    "wholesale_market": ("wholesale_market", "capacity_recovery"),
}
_MOST_RIDERS = 12
"""Among more than this, some set would add up to any rate by chance."""


@dataclass(eq=False, slots=True)
class Match:
    line: BillLine
    listed: BillLine
    """Where the bill first gives this rate: in the list above its table, or else on the line itself."""
    rate: Figure
    charges: list[Charge] | None = None
    """None where they cannot be told."""


@dataclass(slots=True)
class Matching:
    """One side of a bill, against the tariff of that side."""

    bill: Bill
    side: Side
    rate_class: str | None
    tariff: list[Charge]
    matches: list[Match] = field(default_factory=list)
    unused: list[Charge] = field(default_factory=list)

    def charges_of(self, line: BillLine) -> list[Charge]:
        return next((match.charges or [] for match in self.matches if match.line is line), [])

    @property
    def is_small(self) -> bool:
        return class_key(self.rate_class) in ("residential", "gs_under_50") and self.bill.kw is None

    def must_pay(self, charge: Charge) -> bool:
        """A large user is never on the regulated price plan, and a small customer is always in Class B."""
        non_rpp = self.bill.non_rpp if self.bill.non_rpp is not None else class_key(self.rate_class) == "large_use"
        known = {"non_rpp": non_rpp, "class_b": self.is_small, "non_wmp": self.is_small}
        bands = set(filter(is_band, customer_who((), [charge], self.demand)))
        return all(known.get(condition) or condition in bands for condition in charge.conditions)

    @property
    def demand(self) -> Decimal | None:
        return self.bill.kw.value if self.bill.kw else None

    def absent_amounts(self) -> list[Decimal]:
        """What each rate that the bill should use, and has no line for, would charge on any of the bill's volumes."""
        bill = self.bill
        rates = [added([charge]) for charge in self.unused if self.must_pay(charge)]
        rates += [match.rate.value for match in self.matches if match.line not in bill.lines]
        printed = (bill.kwh, bill.kw, *(line.sides[self.side].volume for line in bill.lines if line.is_charge))
        volumes = {Decimal(1), *(figure.value for figure in printed if figure)}
        return [rate * volume for rate in rates for volume in volumes]


def match_bill(bill: Bill, side: Side, book: RateBook) -> Matching:
    """Lines whose rate some set of charges gives choose first. The rest get the usual set, from what is left."""
    rate_class = bill.rate_class or _class_by_service_charge(bill, book)
    tariff = [charge for charge in book.charges(side, rate_class) if charge.rate] if rate_class else []
    matching = Matching(bill, side, rate_class, tariff, list(_rated_lines(bill, side)), list(tariff))
    # A line for riders in general chooses after those that name their rider.
    waiting = sorted(matching.matches, key=lambda each: each.line.key == "rider" and not rider_topic(each.line.label))
    for exactly in (True, False) if tariff else ():
        for match in waiting:
            if match.charges is None:
                match.charges = _choose(match, matching, exactly)
                if match.charges and not match.rate.value:
                    # A zero on the tariff is left for a line that may contradict it.
                    match.charges = [charge for charge in match.charges if added([charge])]
                matching.unused = [charge for charge in matching.unused if charge not in (match.charges or ())]
    return matching


def rate_of(line: BillLine, side: Side) -> Figure | None:
    pricing = line.sides[side]
    return pricing.rate or (pricing.charge if pricing.volume is None and is_fixed(line, side) else None)


def added(charges: list[Charge]) -> Decimal:
    return sum((charge.rate.value for charge in charges if charge.rate), Decimal(0))


def _class_by_service_charge(bill: Bill, book: RateBook) -> str | None:
    """The one class with the service charge of a bill that does not name its class."""
    line = bill.line("service_charge")
    fits = {
        rate_class
        for side in bill.sides
        if line and (rate := rate_of(line, side))
        for rate_class in book.classes(side)
        if (listed := book.rate(side, rate_class, "service_charge")) and listed.value == rate.printed
    }
    return fits.pop() if len(fits) == 1 else None


def _rated_lines(bill: Bill, side: Side) -> Iterator[Match]:
    quoted = {_wording(line): line for line in bill.quoted}
    lines = [line for line in bill.lines if line.is_charge]
    in_table = set(map(_wording, lines))
    for line in lines + [line for wording, line in quoted.items() if wording not in in_table]:
        listed = quoted.get(_wording(line), line)
        if line.key not in _NOT_ON_A_TARIFF and (rate := rate_of(listed, side)):
            yield Match(line, listed, rate)


def _wording(line: BillLine) -> tuple[str, object]:
    return line.key, line.label.lower() if line.key in ("rider", "other") else _is_transmission(line.label)


def _is_transmission(label: str) -> bool:
    """The OEB's model has two low voltage rates: one for distribution, and one among the transmission rates."""
    return label.lower().startswith("retail transmission")


def _choose(match: Match, matching: Matching, exactly: bool) -> list[Charge] | None:
    """The first set of charges that gives the line's rate, or, failing that, the usual set."""
    if match.line.key in RIDER_KEYS:
        pool = _rider_pool(match, matching)
        usual = _usual_riders(match, matching, pool)
        charge = match.line.sides[matching.side].charge
        # A line that has no rate and yet charges something has lost its rate, not its rider.
        others = _sets_of(pool) if match.rate.value else [] if charge and charge.value else [[]]
        loosely = chain(_renamed(match, matching), _with_untold(usual, matching)) if match.rate.value else []
        options = chain([usual], others, loosely if exactly else [])
        if not exactly and len(pool) > _MOST_RIDERS:
            return None
    else:
        options = _alternatives(match.line, matching)
        usual = options[0]
    if not exactly:  # The line's own amount may still show which set was meant.
        return next(
            (chosen for chosen in options if chosen and _gives_amount(chosen, match.line, matching.side)), usual
        )
    places = max(match.rate.places, tariff_places("$" if is_fixed(match.listed, matching.side) else None))
    return next((chosen for chosen in options if round_half_up(added(chosen), places) == match.rate.printed), None)


def _gives_amount(charges: list[Charge], line: BillLine, side: Side) -> bool:
    volume, amount = line.sides[side].volume, line.sides[side].charge
    return bool(
        volume and amount and amount.value and round_half_up(added(charges) * volume.value, 2) == amount.printed
    )


def _rider_pool(match: Match, matching: Matching) -> list[Charge]:
    fixed, topic = is_fixed(match.listed, matching.side), rider_topic(match.line.label)
    return [
        charge
        for charge in matching.unused
        if charge.key in RIDER_KEYS
        and (charge.unit == "$") == fixed
        and topic in (None, "deferral", rider_topic(charge.description))
    ]


def _renamed(match: Match, matching: Matching) -> Iterator[list[Charge]]:
    """Where one of the two labels does not say what it recovers, the same rate shows the same charge."""
    for charge in matching.unused:
        untold = None in (rider_topic(match.line.label), rider_topic(charge.description))
        if untold and charge.key in (*RIDER_KEYS, "low_voltage", "other"):
            yield [charge]


def _with_untold(usual: list[Charge], matching: Matching) -> Iterator[list[Charge]]:
    """A line may name one of its riders, and also hold some that have no line of their own."""
    units = {charge.unit for charge in usual}
    pool = [e for e in matching.unused if e.key == "rider" and e.unit in units and not rider_topic(e.description)]
    return ([*usual, *more] for more in _sets_of(pool))


def _usual_riders(match: Match, matching: Matching, pool: list[Charge]) -> list[Charge]:
    label, topic = match.line.label.lower(), rider_topic(match.line.label)
    if match.line.key == "smart_meter":
        usual = [charge for charge in pool if charge.key == "smart_meter"]
    elif "adder" in label:
        usual = [charge for charge in pool if "adder" in charge.description.lower()]
    else:
        usual = [
            charge for charge in pool if charge.key == "rider" and topic in (None, rider_topic(charge.description))
        ]
    if len({charge.unit for charge in usual}) > 1:
        by_energy = printed_unit(matching.bill, match.line, matching.side) == "$/kWh"
        usual = [charge for charge in usual if (charge.unit == "$/kWh") == by_energy]
    if topic in ("global_adjustment", "capacity"):  # A line for these says that the customer pays them.
        return [
            charge for charge in usual if not any(name.startswith(("within ", "only ")) for name in charge.conditions)
        ]
    return [charge for charge in usual if matching.must_pay(charge)]


def _sets_of(pool: list[Charge]) -> Iterator[list[Charge]]:
    """Riders in different units are never added."""
    for unit in dict.fromkeys(charge.unit for charge in pool) if len(pool) <= _MOST_RIDERS else ():
        alike = [charge for charge in pool if charge.unit == unit]
        for size in range(1, len(alike) + 1):
            yield from map(list, combinations(alike, size))


def _alternatives(line: BillLine, matching: Matching) -> list[list[Charge]]:
    """Every way to take one variant of each charge that a line stands for, the plainest first."""
    keys = BUNDLES.get(line.key, (line.key,))
    if line.key == "wholesale_market" and matching.bill.line("capacity_recovery"):
        keys = (line.key,)
    pool = [
        charge
        for charge in matching.unused
        if charge.key != "low_voltage" or _is_transmission(charge.description) == _is_transmission(line.label)
    ]
    by_key = [_variants([charge for charge in pool if charge.key == key], matching.demand) for key in keys]
    if keys[1:] == ("capacity_recovery",) and not matching.is_small:  # A Class A customer does not pay it.
        by_key[1].append([])
    if line.key == "standard_supply" and matching.bill.of_retailer:  # Nor does a retailer's customer pay this.
        by_key[0].append([])
    return [list(chain(*chosen)) for chosen in product(*by_key)]


def _variants(charges: list[Charge], demand: Decimal | None) -> list[list[Charge]]:
    """A sample bill may be any kind of customer's, but of its own size. It may add lines that name no condition."""
    ways, plain = ways_to_pay(charges, demand), [charge for charge in charges if not charge.conditions]
    return sorted(ways + ([plain] if len(plain) > 1 and plain not in ways else []), key=lambda way: not added(way))
