"""The charges that the OEB sets for the whole province are the year's."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from ....model.charges import CHARGE_UNITS, tariff_places
from ....model.comparison import Comparison
from ....model.figure import Figure, round_half_up
from ....model.filing import Filing
from ....model.tariff import Charge
from ...engine.rules import Rule, define, state
from ...engine.terms import Term, exact
from ...normalise.rate_book import RateBook
from ...parameters import Parameter, Parameters
from .dated_tariffs import DatedTariff, dated_tariffs
from .rules import A_YEAR, cited, reference, reference_rule, unknown

CHARGE = define(
    "province.charge",
    "warning",
    "A province-wide charge is the year's",
    "Wholesale market, capacity recovery, rural protection, standard supply and smart metering charges are those in "
    "force when the tariff takes effect. A proposed tariff may carry last year's.",
)
END_DATE = define(
    "province.end_date",
    "note",
    "The smart metering charge's end date",
    "It ends on the day that the OEB set for every distributor.",
)

_NAMES = {
    "wholesale_market": "wholesale market service rate",
    "capacity_recovery": "capacity based recovery rate",
    "rural_protection": "rural rate protection charge",
    "standard_supply": "standard supply charge",
    "smart_metering_entity": "smart metering entity charge",
}


def check_province_wide(filing: Filing, book: RateBook) -> Iterator[Rule | Comparison]:
    for tariff in dated_tariffs(filing):
        year = _Year(tariff, book.parameters, book)
        for key in _NAMES:
            yield from year.statements(key)


@dataclass(slots=True)
class _Year:
    tariff: DatedTariff
    parameters: Parameters
    book: RateBook

    def statements(self, key: str) -> Iterator[Rule | Comparison]:
        tariff, day = self.tariff, self.tariff.effective_on
        item, set_at = f"{tariff.kind} {_NAMES[key]}", self.parameters.on(key, day)
        charges = [
            charge
            for charge in tariff.charges
            if charge.key == key and charge.unit in CHARGE_UNITS[key] and not charge.label_doubt
        ]
        if set_at is None or day is None:
            rates = {
                e.rate.value: e.rate for e in reversed(charges) if e.rate and not (e.per_30_days and e.unit == "$")
            }
            is_final = tariff.kind == "approved"
            for rate in reversed(rates.values()):
                yield unknown(CHARGE, None, item, rate, key, day, self.parameters, is_final)
            return
        for charge in charges:
            if charge.rate:
                yield self._rate(charge, charge.rate, item, set_at, day)
            if key == "smart_metering_entity" and charge.ends_on and set_at.confirmed:
                yield self._end_date(charge, charge.ends_on, item, set_at, day)

    def _rate(self, charge: Charge, rate: Figure, item: str, set_at: Parameter, day: date) -> Rule:
        name, places = f"{day.year}'s {_NAMES[charge.key]}", tariff_places(charge.unit)
        due = self._as_charged(charge, rate, set_at, day)
        term, confirmed = reference(set_at, name, due), set_at.confirmed
        last_year = self.parameters.on(charge.key, day - A_YEAR)
        remark = f"That is {name}. {cited(set_at)}"
        if self.tariff.kind == "proposed" and rate.value != due:
            current = self.book.rate("current", charge.rate_class, charge.name)
            term = self._placeholder(charge, rate, current, last_year) or term
            if not (current or last_year):
                confirmed, remark = False, f"{remark} It may be last year's, which an application may carry."
        rule = reference_rule(CHARGE, charge.rate_class, item, rate, term, confirmed)
        rule.exact, rule.places, rule.cause = True, places, f"{self.tariff.name}|{confirmed}"
        rule.remark = remark
        rule.suspects = [(last_year.value, "last year's rate")] if last_year else []
        return rule

    def _placeholder(
        self, charge: Charge, rate: Figure, current: Figure | None, last_year: Parameter | None
    ) -> Term | None:
        """An application is filed before the year's charges are set, and carries last year's meanwhile."""
        name = "last year's rate, as a placeholder"
        if current and current.value == rate.value:
            return exact(current, name)
        if last_year and self._as_charged(charge, rate, last_year, last_year.end) == rate.value:
            return reference(last_year, name, rate.value)
        return None

    def _as_charged(self, charge: Charge, rate: Figure, set_at: Parameter, day: date) -> Decimal:
        """A monthly charge may be restated for 30 days, and capacity recovery folded into the wholesale rate."""
        if charge.per_30_days and charge.unit == "$" and rate.value != set_at.value:
            return round_half_up(set_at.value * 12 * 30 / 365, 2)
        capacity = self.parameters.on("capacity_recovery", day) if charge.key == "wholesale_market" else None
        if capacity and rate.value == set_at.value + capacity.value:
            own_class = (other for other in self.tariff.charges if other.rate_class == charge.rate_class)
            if all(other.key != "capacity_recovery" for other in own_class):
                return rate.value
        return set_at.value

    def _end_date(self, charge: Charge, ends_on: date, item: str, set_at: Parameter, day: date) -> Comparison:
        since = day - A_YEAR if self.tariff.kind == "proposed" else day
        ends = {
            other.end for other in self.parameters.named(charge.key) if other.confirmed and other.overlaps(since, day)
        }
        expected = ends_on if ends_on in ends else set_at.end
        message = f"The {item} ends on {ends_on}; for other distributors it ends on {expected}."
        return state(
            END_DATE, charge.rate_class, f"end of the {item}", charge.source, str(ends_on), str(expected), message,
            cause=self.tariff.name,
        )  # fmt: skip
