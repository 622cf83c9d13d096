"""Price one customer's month from a tariff, as the OEB's bill calculator does.

Charges are not rounded. Each section, the tax and the rebate are rounded to the cent.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal

from ...model.charges import VOLUMETRIC_UNITS
from ...model.errors import RatecheckError
from ...model.figure import round_half_up, show
from ...model.rate_classes import class_key
from ..engine.terms import value_of
from .customer import Customer, Item, References, TariffLine
from .energy import Block, energy_blocks
from .month import Month

_REGULATORY = ("wholesale_market", "capacity_recovery", "rural_protection", "standard_supply")
_BASE_DISTRIBUTION = ("service_charge", "distribution_volumetric")
_SMALL_KW, _SMALL_KWH_A_YEAR = 50, 250_000
"""A business gets the rebate, and may be on the Regulated Price Plan, if it is within either."""
_SHOWN_PLACES = 4


def price(
    lines: Sequence[TariffLine], loss_factor: TariffLine, rate_class: str, customer: Customer,
    references: References, notes: list[str],
) -> list[Item]:  # fmt: skip
    """`lines` are those that the customer pays. The last item is the total, and carries the notes."""
    month = _Bill(customer, _trusted(loss_factor, customer), rate_class, references, notes)
    charges = [*month.energy(), *map(month.charge, lines), *month.losses(loss_factor), *month.protection(lines)]
    items: list[Item] = []
    for section, own in _sections([*charges, *month.debt_retirement()]):
        items += [item._replace(amount=round_half_up(item.amount, _SHOWN_PLACES)) for item in own]
        items.append(_sum(section, "subtotal", f"{section.capitalize()} subtotal", own))
    before_tax = _sum("total", "subtotal", "Total before tax", [item for item in items if item.kind == "subtotal"])
    closing = [before_tax, *month.tax_and_rebate(before_tax.amount)]
    if references.unconfirmed:
        notes.append(f"No source confirms these values for {customer.day}: {', '.join(references.unconfirmed)}.")
    return [*items, *closing, _sum("total", "total", "Total", closing)._replace(note=" ".join(notes) or None)]


def _sections(charges: list[Item]) -> Iterator[tuple[str, list[Item]]]:
    for section in ("electricity", "delivery", "regulatory", "debt retirement"):
        if own := [item for item in charges if item.section == section]:
            yield section, own


def _sum(section: str, kind: str, description: str, items: list[Item]) -> Item:
    amount = round_half_up(sum((item.amount for item in items), Decimal(0)), 2)
    return Item(section, kind, description, None, None, None, amount)


def _trusted(line: TariffLine, customer: Customer) -> Decimal:
    """A rate that could not be read, or is in doubt, stops the bill."""
    place = f"{line.description} ({line.source})"
    if line.rate is None:
        raise RatecheckError(f"the rate of {place} could not be read. Load a cleaner copy of the tariff")
    if line.doubt and not customer.accept_doubtful:
        raise RatecheckError(
            f"{place} is in doubt: {line.doubt}. If the page does say {show(line.rate)}, give --accept-doubtful"
        )
    return line.rate


def _note(line: TariffLine) -> str | None:
    doubt = line.doubt and f"{line.description} is used as read, though in doubt: {line.doubt}."
    return " ".join(filter(None, (doubt, line.disputed))) or None


@dataclass(slots=True)
class _Bill:
    customer: Customer
    loss_factor: Decimal
    rate_class: str
    references: References
    notes: list[str]

    @property
    def residential(self) -> bool:
        return class_key(self.rate_class) == "residential"

    @property
    def is_small(self) -> bool:
        demand = self.customer.kw or self.customer.kva
        small_class = self.residential or class_key(self.rate_class) == "gs_under_50"
        return (demand <= _SMALL_KW if demand else small_class) or self.customer.kwh * 12 <= _SMALL_KWH_A_YEAR

    def _blocks(self, kwh: Decimal) -> list[Block]:
        return energy_blocks(kwh, self.customer, self.residential, self.references)

    def energy(self) -> Iterator[Item]:
        if self.customer.plan != "non-rpp" and not self.is_small:
            self.notes.append("A customer of this size is seldom on the Regulated Price Plan. If not, give --price.")
        for name, kwh, rate, source in self._blocks(self.customer.kwh):
            yield Item("electricity", "charge", name, kwh, "$/kWh", rate, kwh * rate, source)

    def losses(self, line: TariffLine) -> Iterator[Item]:
        """What the loss-adjusted kWh cost, beyond the metered ones."""
        metered, adjusted = (self._blocks(self.customer.kwh * factor) for factor in (1, self.loss_factor))
        lost = self.customer.kwh * (self.loss_factor - 1)
        amount = sum(
            ((more.kwh - less.kwh) * more.price for less, more in zip(metered, adjusted, strict=True)), Decimal(0)
        )
        rate = round_half_up(amount / lost, 6) if lost else None
        name = f"Line losses, at a loss factor of {show(self.loss_factor, 4)}"
        yield Item("delivery", "charge", name, lost, "$/kWh", rate, amount, line.source, _note(line))

    def charge(self, line: TariffLine) -> Item:
        rate, volume = _trusted(line, self.customer), self._volume(line)
        prorated = line.per_30_days and line.unit != "$/kWh"
        amount = rate * volume * self.customer.days / 30 if prorated else rate * volume
        name = f"{line.description} ({self.customer.days} days, at a rate per 30)" if prorated else line.description
        section = "regulatory" if line.key in _REGULATORY else "delivery"
        return Item(section, "charge", name, volume, line.unit, rate, amount, line.source, _note(line))

    def _volume(self, line: TariffLine) -> Decimal:
        customer = self.customer
        if line.unit not in ("$", "$/cust.", *VOLUMETRIC_UNITS):
            raise RatecheckError(f"{line.description} ({line.source}) has no unit that a bill can be priced in")
        month = Month.of(customer.kwh, self.loss_factor, customer.kw, customer.kva, customer.connections)
        per_account = line.unit == "$" and "per customer" in line.description.lower()
        if (volume := value_of(month.volume(line.key, "$/cust." if per_account else line.unit))) is None:
            option = "--kw" if line.unit == "$/kW" else "--kva"
            raise RatecheckError(f"{line.description} is in {line.unit}. Give the month's peak demand with {option}")
        return volume

    def protection(self, lines: Sequence[TariffLine]) -> Iterator[Item]:
        """The cap is on base distribution charges, without riders. A tariff does not say who is eligible."""
        base = sum((self.charge(line).amount for line in lines if line.key in _BASE_DISTRIBUTION), Decimal(0))
        known = self.references.parameters.on("distribution_cap", self.customer.day)
        if self.customer.protected:
            cap, source = self.references.get("distribution_cap")
            name = f"Distribution rate protection, capping {show(round_half_up(base, 2), 2)} at {show(cap, 2)}"
            yield Item("delivery", "charge", name, None, "$", None, min(cap - base, Decimal(0)), source)
        elif self.residential and known and base > known.value:
            self.notes.append(
                f"Some rural customers' base distribution charges are capped at {known.value}: see --drp."
            )

    def debt_retirement(self) -> Iterator[Item]:
        rate, source = self.references.get("debt_retirement")
        if rate:
            kwh = self.customer.kwh
            yield Item("debt retirement", "charge", "Debt retirement charge", kwh, "$/kWh", rate, kwh * rate, source)

    def tax_and_rebate(self, before_tax: Decimal) -> Iterator[Item]:
        """The rebate and the tax do not compound. The clean energy benefit came off the taxed total."""
        tax = self._percentage("Sales tax", "tax", before_tax, 1)
        yield tax
        if self.is_small if self.customer.rebate is None else self.customer.rebate:
            credits = (
                self._percentage("Ontario Electricity Rebate", "rebate", before_tax, -1),
                self._percentage("Ontario Clean Energy Benefit", "clean_energy_benefit", before_tax + tax.amount, -1),
            )
            yield from (credit for credit in credits if credit.rate)
        elif self.customer.rebate is None:
            self.notes.append("No rebate is taken, for the customer's size. If it is eligible, give --rebate.")

    def _percentage(self, description: str, name: str, base: Decimal, sign: int) -> Item:
        rate, source = self.references.get(name)
        amount = round_half_up(base * rate * sign, 2) + 0
        return Item("total", "charge", description, base, "%", rate * 100 * sign, amount, source)
