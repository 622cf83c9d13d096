"""Price Cap IR: a class's two distribution rates move by inflation, less productivity and a stretch factor."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from ....model.comparison import Comparison
from ....model.figure import Figure
from ....model.filing import Filing
from ....model.rate_classes import class_key
from ....model.tables.price_cap import PriceCap, PriceCapRow
from ....model.worksheet import Part
from ...engine.rules import Rule, define, skipped
from ...engine.terms import ZERO, Term, exact, given, rounded, rounded_product, shown, starting_rate, value_of
from ...normalise.rate_book import RateBook

INDEX = define(
    "price_cap.index", "error", "The Price Cap IR index", "Inflation, less productivity and the stretch factor."
)
APPLIED = define(
    "price_cap.applied",
    "warning",
    "The index applied to a class",
    "It is the sheet's index, unless the class is left out of the price cap.",
)
CURRENT = define("price_cap.current", "error", "A rate that the price cap starts from", "It is the current tariff's.")
RATE = define(
    "price_cap.rate",
    "error",
    "A price-capped rate",
    "The current rate and its revenue-to-cost adjustment, times one plus the index, to 2 decimals (fixed) or 4.",
)
TARIFF = define("price_cap.tariff_rate", "error", "A price-capped rate reaches the tariff", "It is the sheet's result.")
OVERALL = define(
    "price_cap.from_inputs",
    "error",
    "A price-capped rate, from the sheet's inputs",
    "The whole calculation, from the current rate, its adjustment and the three factors alone.",
)

_PARTS: dict[Part, tuple[str, str, int]] = {
    "fixed": ("service_charge", "service charge", 2),
    "volumetric": ("distribution_volumetric", "volumetric rate", 4),
}
_ALL_FIXED_FROM = 2016


def check_price_cap(filing: Filing, book: RateBook) -> Iterator[Rule | Comparison]:
    for sheet in filing.sheets(PriceCap):
        if sheet.index:
            yield Rule(INDEX, None, "price cap index", sheet.index, _index_from_factors(sheet))
        for entry in sheet.entries:
            row = _Row(sheet, entry, book)
            yield from row.index_rules()
            redesigned = row.moves_to_fixed() and (
                not filing.effective_on or filing.effective_on.year >= _ALL_FIXED_FROM
            )
            for part in _PARTS:
                yield from row.rate_rules(part, redesigned)


def _index_from_factors(sheet: PriceCap) -> Term:
    inflation = _percentage(sheet.inflation, "price escalator")
    productivity = _percentage(sheet.productivity, "productivity factor")
    return inflation - productivity - _percentage(sheet.stretch, "stretch factor")


def _percentage(figure: Figure | None, name: str) -> Term:
    """The OEB sets these to two decimals, so only a shorter display can hide anything."""
    if figure and not figure.value and name == "productivity factor":  # Zero since 2014, so never the one to blame.
        return given(ZERO, name, str(figure.source))
    return (shown if figure and figure.places < 2 and figure.value else exact)(figure, name)


@dataclass(slots=True)
class _Row:
    sheet: PriceCap
    entry: PriceCapRow
    book: RateBook

    @property
    def index(self) -> Term:
        return _percentage(self.entry.index, "index applied to the class")

    def index_rules(self) -> Iterator[Rule]:
        if (applied := self.entry.index) and applied.value:
            uniform = self.sheet.index
            term = _percentage(uniform, "price cap index") if uniform else _index_from_factors(self.sheet)
            yield Rule(APPLIED, self.entry.rate_class, "index applied to the class", applied, term)

    def moves_to_fixed(self) -> bool:
        """A step towards an all-fixed residential rate: more than the index on one part, and a cut in the other."""
        row = self.entry
        if class_key(row.rate_class) != "residential" or not (row.current_volumetric and row.proposed_fixed):
            return False
        capped = value_of(self._capped("fixed", self._start("fixed"), self.index))
        volumetric = row.proposed_volumetric.value if row.proposed_volumetric else ZERO
        return capped is not None and row.proposed_fixed.printed > capped and volumetric < row.current_volumetric.value

    def rate_rules(self, part: Part, redesigned: bool) -> Iterator[Rule | Comparison]:
        (key, label, places), rate_class = _PARTS[part], self.entry.rate_class
        start, result = self.entry.current(part), self.entry.proposed(part)
        current, proposed = self.book.rate("current", rate_class, key), self.book.rate("proposed", rate_class, key)
        if start and current:
            yield Rule(
                CURRENT, rate_class, f"starting {label}", start, exact(current, f"current {label}"), places=places
            )
        if result is None or not (start or result.value):
            return
        item, stale = f"price-capped {label}", [(start.value, "last year's rate")] if start else []
        if redesigned:
            yield skipped(RATE, rate_class, item, result.source, "the step towards an all-fixed residential rate")
        else:
            term = self._capped(part, self._start(part), self.index)
            yield Rule(RATE, rate_class, item, result, term, places=places, suspects=stale)
        if proposed:
            term = rounded(exact(result, item), self._places(part))
            step = Rule(
                TARIFF,
                rate_class,
                f"proposed {label}",
                proposed,
                term,
                exact=True,
                places=places,
                suspects=stale,
                charge_key=key,
            )
            yield step
            if not redesigned and value_of(self.index):
                first = starting_rate(current or start, f"current {label}")
                yield replace(step, check=OVERALL, role="overall", term=self._capped(part, first, self._first_index()))

    def _first_index(self) -> Term:
        """From the factors, unless the class has an index of its own, which `price_cap.applied` points out."""
        factors = _index_from_factors(self.sheet)
        return factors.named("price cap index") if value_of(factors) == value_of(self.index) else self.index

    def _start(self, part: Part) -> Term:
        return exact(self.entry.current(part), f"starting {_PARTS[part][1]}")

    def _places(self, part: Part) -> int:
        """A tariff's decimals, or more where the distributor's own tariff has more."""
        key, _, places = _PARTS[part]
        rate = self.book.rate("proposed", self.entry.rate_class, key) or self.entry.proposed(part)
        return max(places, rate.places) if rate else places

    def _capped(self, part: Part, start: Term, index: Term) -> Term:
        adjustment = self.entry.adjustment(part)
        if adjustment and adjustment.value:
            start += exact(adjustment, f"revenue-to-cost adjustment to the {_PARTS[part][1]}")
        return rounded_product(start * (1 + index), self._places(part))
