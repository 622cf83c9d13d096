"""Today's transmission rates: wholesale cost is shared by each class's revenue, then divided by its billing units."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal

from ....model.bill import Side
from ....model.figure import Figure
from ....model.filing import Filing
from ....model.tariff import Charge
from ....model.worksheet import Entry, Worksheet
from ...charge_terms import conditions_of
from ...hidden_digits import sharpened
from ...rate_book import RateBook
from ...rules import Rule, define
from ...terms import Term, exact, missing, rounded, shown, total, value_of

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
        before: Worksheet | None = None
        for sheet in filing.sheets("wholesale_costs", charge=charge):
            yield from _Table(sheet, before if sheet.words["costs"] == "forecast" else None, book).rules()
            before = sheet if sheet.words["costs"] == "current" else None


@dataclass(slots=True)
class _Table:
    sheet: Worksheet
    before: Worksheet | None
    """The table that re-aligned the rates which this one starts from."""
    book: RateBook

    def rules(self) -> Iterator[Rule]:
        revenue = self._revenue()
        if printed := self.sheet.figures.get("amount"):
            yield Rule(REVENUE, None, f"total {self._name('revenue')}", printed, revenue)
            revenue = shown(printed, f"total {self._name('revenue')}")
        largest = max(self.sheet.entries, key=lambda entry: value_of(self._shown(entry, "amount")) or 0)
        for entry in self.sheet.entries:
            yield from self._links(entry)
            units = self._units(entry)
            derived = {
                "amount": (REVENUE, self._rate(entry) * units),
                "share": (REVENUE, self._shown(entry, "amount") / revenue),
                "cost": (COST, self._cost(entry, largest, revenue)),
                "result": (RATE, self._shown(entry, "cost") / units),
            }
            for column, (check, term) in derived.items():
                if column in entry.figures and term:
                    yield Rule(check, entry.rate_class, self._item(entry, column), entry.figures[column], term)

    def _name(self, what: str) -> str:
        return f"{self.sheet.words['charge']} {what} at {self.sheet.words['costs']} costs"

    def _item(self, entry: Entry, column: str) -> str:
        names = {"rate": "starting rate", "amount": "revenue", "share": "revenue share", "result": "rate"}
        conditions = [name.replace("_", " ") for name in conditions_of(entry.label, self.sheet.words["charge"])]
        return " ".join([*conditions, self._name(names.get(column, column))])

    def _shown(self, entry: Entry, column: str) -> Term:
        return shown(entry.figures.get(column), self._item(entry, column))

    def _rate(self, entry: Entry) -> Term:
        """A tariff's rate hides no digits. A re-aligned one does."""
        if self.sheet.words["costs"] == "current":
            return exact(entry.figures.get("rate"), self._item(entry, "rate"))
        return self._shown(entry, "rate")

    def _units(self, entry: Entry) -> Term:
        kwh, kw = (entry.figures.get(name) or entry.figures.get("volume") for name in ("kwh", "kw"))
        unit = entry.words.get("unit")
        by_demand = unit in ("$/kW", "$/kVA") or (unit in (None, "$") and bool(kw and kw.value))
        return shown(kw, "billed kW") if by_demand else shown(kwh, "loss-adjusted billed kWh")

    def _revenue(self) -> Term:
        """All classes' revenue, unless the shares show that some rows of the table were not read."""
        entries = self.sheet.entries
        revenue = total(self._shown(entry, "amount") for entry in entries).named("all classes' revenue")
        shares = [(entry, entry.figures["share"]) for entry in entries if "share" in entry.figures]
        whole = abs(sum(share.value for _, share in shares) - 100) <= sum(share.slack for _, share in shares)
        agreeing = sum(
            abs((value_of(self._shown(entry, "amount") / revenue) or Decimal(-1)) * 100 - share.value) * 1000
            <= share.value + share.slack * 1000
            for entry, share in shares
        )
        intact = self.sheet.source.sheet is not None or not shares  # A workbook loses no rows.
        complete = "rows" not in self.sheet.words and (intact or whole or 2 * agreeing > len(shares))
        return revenue if complete else missing("some of the table's rows")

    def _cost(self, entry: Entry, largest: Entry, revenue: Term) -> Term | None:
        """Where the whole cost is not printed, the largest class gives the cost of a dollar of revenue."""
        amount, share = self._shown(entry, "amount"), entry.figures.get("share")
        if whole := self.sheet.figures.get("cost"):
            fraction = sharpened(self._shown(entry, "share"), amount / revenue) if share else amount / revenue
            return fraction * shown(whole, f"total {self._name('cost')}")
        if entry is largest:
            return None
        names = {"cost": "the largest class's cost", "amount": "the largest class's revenue"}
        cost, earned = (shown(largest.figures.get(column), name) for column, name in names.items())
        if share and value_of(revenue):
            amount = sharpened(self._shown(entry, "share") * revenue, amount)
        return amount * cost / earned

    def _links(self, entry: Entry) -> Iterator[Rule]:
        start, result, rate_class = entry.figures.get("rate"), entry.figures.get("result"), entry.rate_class
        current, proposed = self._on_tariff("current", entry), self._on_tariff("proposed", entry)
        if start and (source := self._start(entry, current)):
            yield Rule(START, rate_class, self._item(entry, "rate"), start, source, places=4)
        if result and result.value and proposed and proposed.rate and self.sheet.words["costs"] == "forecast":
            figure = (exact if result.places >= proposed.rate.places else shown)(result, self._item(entry, "result"))
            stale = [(current.rate.value, "last year's rate")] if current and current.rate else []
            term = rounded(figure, max(4, proposed.rate.places))
            item = f"proposed {proposed.description}"
            yield Rule(TARIFF, rate_class, item, proposed.rate, term, exact=True, places=4, suspects=stale)

    def _start(self, entry: Entry, current: Charge | None) -> Term | None:
        if self.sheet.words["costs"] == "current":
            return exact(current.rate, f"current {current.description}") if current else None
        rows, earlier = _of_class(self.sheet, entry), _of_class(self.before, entry) if self.before else []
        result: Figure | None = earlier[rows.index(entry)].figures.get("result") if len(rows) == len(earlier) else None
        # Both tables show the same digits of it, so they must print alike.
        return exact(result, "re-aligned rate") if result else None

    def _on_tariff(self, side: Side, entry: Entry) -> Charge | None:
        """By the row's conditions, or by its order where clipped labels have lost them."""
        if entry.rate_class is None:
            return None
        key, rows = self.sheet.words["charge"], _of_class(self.sheet, entry)
        charges = [charge for charge in self.book.charges(side, entry.rate_class) if charge.key == key and charge.rate]
        conditions = [conditions_of(row.label, key) for row in rows]
        if len(set(conditions)) < len(rows):
            return charges[rows.index(entry)] if len(charges) == len(rows) else None
        alike = [charge for charge in charges if charge.conditions == conditions[rows.index(entry)]]
        return alike[0] if len(alike) == 1 else None


def _of_class(sheet: Worksheet, entry: Entry) -> list[Entry]:
    return [other for other in sheet.entries if other.rate_class == entry.rate_class]
