"""Today's transmission rates: wholesale cost is shared by each class's revenue, then divided by its billing units."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal

from ....model.bill import Side
from ....model.conditions import naming
from ....model.filing import Filing
from ....model.tables.transmission import WholesaleCosts, WholesaleRow
from ....model.tariff import Charge
from ...engine.hidden_digits import sharpened
from ...engine.rules import Rule, define
from ...engine.terms import Term, exact, missing, rounded, shown, total, value_of
from ...normalise.payers import conditions_of
from ...normalise.rate_book import RateBook

START = define(
    "wholesale.start",
    "error",
    "The transmission rate that a table starts from",
    "It is the current tariff's, or the result of the table before.",
)
REVENUE = define(
    "wholesale.revenue",
    "error",
    "A class's transmission revenue",
    "Its rate times its billing units; its share of all classes'; and their total.",
)
COST = define("wholesale.cost", "error", "A class's wholesale cost", "Its share of revenue, times the whole cost.")
RATE = define("wholesale.rate", "error", "A transmission rate from wholesale cost", "Its cost over its billing units.")
TARIFF = define(
    "wholesale.tariff_rate",
    "error",
    "A forecast transmission rate reaches the tariff",
    "The last result, to 4 decimals.",
)


def check_wholesale_costs(filing: Filing, book: RateBook) -> Iterator[Rule]:
    for charge in ("network", "connection"):
        before: WholesaleCosts | None = None
        for sheet in (sheet for sheet in filing.sheets(WholesaleCosts) if sheet.charge == charge):
            yield from _Table(sheet, before if sheet.costs == "forecast" else None, book).rules()
            before = sheet if sheet.costs == "current" else None


@dataclass(slots=True)
class _Table:
    sheet: WholesaleCosts
    before: WholesaleCosts | None
    """The table that re-aligned the rates which this one starts from."""
    book: RateBook

    def rules(self) -> Iterator[Rule]:
        revenue = self._revenue()
        if printed := self.sheet.amount:
            yield Rule(REVENUE, None, f"total {self._name('revenue')}", printed, revenue)
            revenue = shown(printed, f"total {self._name('revenue')}")
        largest = max(self.sheet.entries, key=lambda entry: value_of(self._amount(entry)) or 0)
        for entry in self.sheet.entries:
            yield from self._links(entry)
            units = self._units(entry)
            for check, what, figure, term in (
                (REVENUE, "revenue", entry.amount, self._rate(entry) * units),
                (REVENUE, "revenue share", entry.share, self._amount(entry) / revenue),
                (COST, "cost", entry.cost, self._cost(entry, largest, revenue)),
                (RATE, "rate", entry.result, shown(entry.cost, self._item(entry, "cost")) / units),
            ):
                if figure and term:
                    yield Rule(check, entry.rate_class, self._item(entry, what), figure, term)

    def _name(self, what: str) -> str:
        return f"{self.sheet.charge} {what} at {self.sheet.costs} costs"

    def _item(self, entry: WholesaleRow, what: str) -> str:
        conditions = [name.replace("_", " ") for name in naming(conditions_of(entry.label, self.sheet.charge))]
        return " ".join([*conditions, self._name(what)])

    def _amount(self, entry: WholesaleRow) -> Term:
        return shown(entry.amount, self._item(entry, "revenue"))

    def _share(self, entry: WholesaleRow) -> Term:
        return shown(entry.share, self._item(entry, "revenue share"))

    def _rate(self, entry: WholesaleRow) -> Term:
        """A tariff's rate hides no digits. A re-aligned one does."""
        return (exact if self.sheet.costs == "current" else shown)(entry.rate, self._item(entry, "starting rate"))

    def _units(self, entry: WholesaleRow) -> Term:
        kwh, kw, unit = entry.kwh or entry.volume, entry.kw or entry.volume, entry.unit
        by_demand = unit in ("$/kW", "$/kVA") or (unit in (None, "$") and bool(kw and kw.value))
        return shown(kw, "billed kW") if by_demand else shown(kwh, "loss-adjusted billed kWh")

    def _revenue(self) -> Term:
        """All classes' revenue, unless the shares show that some rows of the table were not read."""
        entries = self.sheet.entries
        revenue = total(self._amount(entry) for entry in entries).named("all classes' revenue")
        shares = [(entry, entry.share) for entry in entries if entry.share]
        whole = sum(share.value + share.slack for _, share in shares) >= 100
        agreeing = sum(
            abs((value_of(self._amount(entry) / revenue) or Decimal(-1)) * 100 - share.value) * 1000
            <= share.value + share.slack * 1000
            for entry, share in shares
        )
        intact = not self.sheet.source.converted or not shares
        complete = self.sheet.whole and (intact or whole or 2 * agreeing > len(shares))
        return revenue if complete else missing("some of the table's rows")

    def _cost(self, entry: WholesaleRow, largest: WholesaleRow, revenue: Term) -> Term | None:
        """Where the whole cost is not printed, the largest class gives the cost of a dollar of revenue."""
        amount, share = self._amount(entry), entry.share
        if whole := self.sheet.cost:
            fraction = sharpened(self._share(entry), amount / revenue) if share else amount / revenue
            return fraction * shown(whole, f"total {self._name('cost')}")
        if entry is largest:
            return None
        cost = shown(largest.cost, "the largest class's cost")
        earned = shown(largest.amount, "the largest class's revenue")
        if share and value_of(revenue):
            amount = sharpened(self._share(entry) * revenue, amount)
        return amount * cost / earned

    def _links(self, entry: WholesaleRow) -> Iterator[Rule]:
        start, result, rate_class = entry.rate, entry.result, entry.rate_class
        current, proposed = self._on_tariff("current", entry), self._on_tariff("proposed", entry)
        if start and (source := self._start(entry, current)):
            yield Rule(START, rate_class, self._item(entry, "starting rate"), start, source, places=4)
        if result and result.value and proposed and proposed.rate and self.sheet.costs == "forecast":
            figure = (exact if result.places >= proposed.rate.places else shown)(result, self._item(entry, "rate"))
            stale = [(current.rate.value, "last year's rate")] if current and current.rate else []
            term = rounded(figure, max(4, proposed.rate.places))
            item = f"proposed {proposed.description}"
            yield Rule(TARIFF, rate_class, item, proposed.rate, term, exact=True, places=4, suspects=stale)

    def _start(self, entry: WholesaleRow, current: Charge | None) -> Term | None:
        if self.sheet.costs == "current":
            return exact(current.rate, f"current {current.description}") if current else None
        rows, earlier = _of_class(self.sheet, entry), _of_class(self.before, entry) if self.before else []
        result = earlier[rows.index(entry)].result if len(rows) == len(earlier) else None
        # Both tables show the same digits of it, so they must print alike.
        return exact(result, "re-aligned rate") if result else None

    def _on_tariff(self, side: Side, entry: WholesaleRow) -> Charge | None:
        """By the row's conditions, or by its order where clipped labels have lost them."""
        if entry.rate_class is None:
            return None
        key, rows = self.sheet.charge, _of_class(self.sheet, entry)
        charges = [charge for charge in self.book.charges(side, entry.rate_class) if charge.key == key and charge.rate]
        conditions = [naming(conditions_of(row.label, key)) for row in rows]
        if len(set(conditions)) < len(rows):
            return charges[rows.index(entry)] if len(charges) == len(rows) else None
        alike = [charge for charge in charges if naming(charge.conditions) == conditions[rows.index(entry)]]
        return alike[0] if len(alike) == 1 else None


def _of_class(sheet: WholesaleCosts, entry: WholesaleRow) -> list[WholesaleRow]:
    return [other for other in sheet.entries if other.rate_class == entry.rate_class]
