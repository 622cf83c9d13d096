"""Distribution rates under second-generation IRM: current, base, rebalanced, price capped, final, tariff."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from ...model.comparison import Check
from ...model.figure import Figure
from ...model.filing import Filing
from ...model.worksheet import Entry, Worksheet
from ..hidden_percentage import implied_percentage
from ..model_versions import reprints
from ..rate_book import RateBook
from ..rules import Rule, define
from ..terms import ZERO, Term, exact, given, missing, rounded, rounded_product, shown, total

CARRIED = define(
    "irm.carried",
    "error",
    "A figure carried between the model's sheets",
    "It equals the figure on the sheet that it comes from.",
)
BASE = define(
    "irm.base",
    "error",
    "The base rate",
    "The current rate, less the smart meter adder and low voltage rate embedded in it.",
)
ADJUSTMENT = define(
    "irm.adjustment",
    "error",
    "An adjustment to a base rate",
    "The base rate times the K-factor, tax, capital tax or price cap percentage, rounded to 6 decimals; "
    "nothing for a class that it does not apply to.",
)
REBALANCED = define(
    "irm.rebalanced", "error", "The rebalanced rate", "The base rate plus its adjustments: added, not compounded."
)
CAPPED = define(
    "irm.price_capped", "error", "The rate after the price cap", "The rebalanced rate plus its price cap adjustment."
)
FINAL = define(
    "irm.final",
    "error",
    "The final base rate",
    "The rate after the price cap, plus the new smart meter adder in the 2009 layout.",
)
TARIFF = define(
    "irm.tariff_rate",
    "error",
    "The applied-for rate",
    "The final base rate, to 2 decimals if fixed and 4 if volumetric.",
)
OVERALL = define(
    "irm.from_inputs",
    "error",
    "The applied-for rate, from the model's inputs",
    "The whole calculation, from the current rate, the adders and the factors alone.",
)

FACTORS = {"k_factor": "K-factor", "tax": "tax", "capital_tax": "capital tax", "price_cap": "price cap"}
PARTS = {
    "fixed": ("service_charge", "service charge", 2),
    "volumetric": ("distribution_volumetric", "volumetric rate", 4),
}
_EMBEDDED = {"smart_meter": "smart meter adder", "low_voltage": "low voltage rate"}


def check_distribution_rates(filing: Filing, book: RateBook) -> Iterator[Rule]:
    steps = list(filing.sheets("step"))
    yield from _uniform_percentages(filing)
    for entry, name, original, later in reprints(filing):
        term = exact(original, "the first printing")
        yield Rule(
            CARRIED, entry.rate_class, f"{name}, printed again", later, term, unsigned=True, places=original.places
        )
    for rate_class in dict.fromkeys(entry.rate_class for sheet in steps for entry in sheet.entries):
        for part in PARTS:
            yield from _Walk(filing, book, rate_class, part).rules_for_class()


def percentage(figure: Figure | None, factor: str, name: str) -> Term:
    """The model rounds each factor to 0.1%, except that for capital tax, whose display hides digits."""
    return shown(figure, name) if factor == "capital_tax" else exact(figure, name)


def _uniform_percentages(filing: Filing) -> Iterator[Rule]:
    index = next(filing.sheets("price_cap_index"), None)
    for sheet in filing.sheets("step", step="adjustment", part="fixed"):
        factor, fixed, volumetric = sheet.words["factor"], sheet.figures.get("fixed"), sheet.figures.get("volumetric")
        name = f"uniform {FACTORS[factor]} percentage"
        if fixed and factor == "price_cap" and index:
            yield Rule(CARRIED, None, name, fixed, exact(index.figures["index"], "price cap index"))
        if fixed and volumetric:
            yield Rule(CARRIED, None, f"{name} for volumetric rates", volumetric, percentage(fixed, factor, name))


@dataclass(slots=True)
class _Value:
    """A quantity two ways: from the latest filed figure that gives it, and from the model's first inputs."""

    filed: Term
    from_inputs: Term


@dataclass(slots=True)
class _Walk:
    """One rate of one class, followed through the model. A sheet that is absent is worked through, unseen."""

    filing: Filing
    book: RateBook
    rate_class: str | None
    part: str
    rules: list[Rule] = field(default_factory=list)

    def rules_for_class(self) -> list[Rule]:
        key, label, places = PARTS[self.part]
        base = self._base(key)
        rebalanced = self._added(REBALANCED, "rebalanced", "rebalanced rate", base, self._rebalancing_factors())
        capped = self._added(CAPPED, "capped", "rate after the price cap", rebalanced, ["price_cap"])
        final = self._final(capped)
        proposed, current = (self.book.rate(side, self.rate_class, key) for side in ("proposed", "current"))
        if proposed:
            stale = [(current.value, "last year's rate")] if current else []
            item = f"proposed {label}"
            step = Rule(
                TARIFF,
                self.rate_class,
                item,
                proposed,
                rounded(final.filed, places),
                exact=True,
                places=places,
                suspects=stale,
            )
            self.rules += [step, replace(step, check=OVERALL, term=rounded(final.from_inputs, places), role="overall")]
        return self.rules

    def _base(self, key: str) -> _Value:
        row = self._row("base")
        if row is None:
            later = self._row("adjustment", "k_factor") or self._row("rebalanced")
            base = exact(later.figures.get("base") if later else None, "base rate")
            return _Value(base, base)
        current = self.book.rate("current", self.rate_class, key)
        first = exact(current or row.figures.get("current"), f"current {PARTS[self.part][1]}")
        filed = [self._stated(CARRIED, row, "current", "current rate", first, skip=current is None)]
        from_inputs = [first]
        for column, name in _EMBEDDED.items():
            typed, printed = self._input(column, "current"), row.figures.get(column)
            if printed:
                # The 2009 layout prints what is embedded as a positive amount, and the 2010 layout as a negative one.
                negative = self._prints_negative()
                signed = -exact(typed, name) if negative else exact(typed, name)
                amount = self._stated(CARRIED, row, column, f"embedded {name}", signed, skip=typed is None)
                filed.append(amount if negative else -amount)
                from_inputs.append(-exact(typed, name) if typed else filed[-1])
        return _Value(
            self._stated(BASE, row, "current_base", "base rate", total(filed)), total(from_inputs).named("base rate")
        )

    def _rebalancing_factors(self) -> list[str]:
        row = self._row("rebalanced")
        printed = {sheet.words.get("factor") for sheet in self.filing.sheets("step")} | set(row.figures if row else ())
        return [factor for factor in FACTORS if factor != "price_cap" and factor in printed]

    def _added(self, check: Check, step: str, name: str, base: _Value, factors: list[str]) -> _Value:
        row = self._row(step)
        filed = [self._stated(CARRIED, row, "base", f"starting point of the {name}", base.filed)]
        from_inputs = [base.from_inputs]
        if row is None and step == "rebalanced" and (not factors or any(self.filing.sheets("unread_step"))):
            return _Value(missing("the rebalancing adjustments"), missing("the rebalancing adjustments"))
        for factor in factors:
            adjustment = self._adjustment(factor, base)
            filed.append(self._stated(CARRIED, row, factor, f"{FACTORS[factor]} adjustment carried", adjustment.filed))
            from_inputs.append(adjustment.from_inputs)
        return _Value(self._stated(check, row, step, name, total(filed)), total(from_inputs).named(name))

    def _adjustment(self, factor: str, base: _Value) -> _Value:
        label, row, sheet = FACTORS[factor], self._row("adjustment", factor), self._sheet("adjustment", factor)
        uniform = sheet.figures.get(self.part) if sheet else None
        if uniform is None and factor == "price_cap" and (index := next(self.filing.sheets("price_cap_index"), None)):
            uniform = index.figures["index"]
        own = row.figures.get("percent") if row else None
        first = percentage(uniform or own, factor, f"uniform {label} percentage" if uniform else f"{label} percentage")
        if row and row.words.get("applies") == "no":
            nothing = given(ZERO, f"no {label} adjustment for this class")
            return _Value(self._stated(ADJUSTMENT, row, "adjustment", f"{label} adjustment", nothing), nothing)
        if own and uniform:
            self.rules.append(
                Rule(CARRIED, self.rate_class, f"{label} percentage on the {PARTS[self.part][1]}", own, first)
            )
        start = self._stated(CARRIED, row, "base", f"base of the {label} adjustment", base.filed)
        rate = percentage(own, factor, f"{label} percentage") if own else first
        if factor == "capital_tax" and (displayed := own or uniform):
            others = [
                entry
                for each in self.filing.sheets("step", factor=factor)
                for entry in each.entries
                if entry is not row
            ]
            if implied := implied_percentage(
                displayed, others, f"{label} percentage, as the other adjustments imply it"
            ):
                rate = first = implied
        step = rounded_product(start * rate, 6)
        filed = self._stated(ADJUSTMENT, row, "adjustment", f"{label} adjustment", step, unsigned=True)
        return _Value(filed, rounded_product(base.from_inputs * first, 6).named(f"{label} adjustment"))

    def _final(self, capped: _Value) -> _Value:
        row = self._row("final")
        filed = [self._stated(CARRIED, row, "base", "starting point of the final rate", capped.filed)]
        from_inputs = [capped.from_inputs]
        typed = self._input("smart_meter", "proposed")
        if row and "smart_meter" in row.figures:
            filed.append(
                self._stated(
                    CARRIED,
                    row,
                    "smart_meter",
                    "new smart meter adder",
                    exact(typed, "smart meter adder"),
                    skip=typed is None,
                )
            )
            from_inputs.append(exact(typed, "new smart meter adder") if typed else filed[-1])
        elif row is None and self.part == "fixed" and not self.book.charge("proposed", self.rate_class, "smart_meter"):
            # Without its own line on the tariff, any adder is in the service charge.
            sheets = list(self.filing.sheets("adder", side="proposed"))
            adder = (
                [exact(typed, "new smart meter adder")]
                if typed
                else []
                if sheets
                else [missing("the new smart meter adder")]
            )
            filed, from_inputs = filed + adder, from_inputs + adder
        return _Value(
            self._stated(FINAL, row, "final", "final base rate", total(filed)),
            total(from_inputs).named("final base rate"),
        )

    def _stated(
        self,
        check: Check,
        row: Entry | None,
        column: str,
        name: str,
        term: Term,
        skip: bool = False,
        unsigned: bool = False,
    ) -> Term:
        """State that a figure equals a term, and go on from the figure; or from the term, if it is not printed."""
        figure = row.figures.get(column) if row else None
        if figure is None:
            return term
        item = f"{name} ({PARTS[self.part][1]})"
        if not skip and all(leaf.figure is not figure for leaf in term.leaves()):
            self.rules.append(Rule(check, self.rate_class, item, figure, term, unsigned=unsigned, places=6))
        return exact(figure, item) if figure.places >= 6 else shown(figure, item)

    def _sheet(self, step: str, factor: str | None = None) -> Worksheet | None:
        sheets = self.filing.sheets("step", step=step, part=self.part, **({"factor": factor} if factor else {}))
        return next(
            (sheet for sheet in sheets if any(entry.rate_class == self.rate_class for entry in sheet.entries)), None
        )

    def _row(self, step: str, factor: str | None = None) -> Entry | None:
        sheet = self._sheet(step, factor)
        return next(entry for entry in sheet.entries if entry.rate_class == self.rate_class) if sheet else None

    def _input(self, column: str, side: str) -> Figure | None:
        sheets = list(self.filing.sheets("adder" if column == "smart_meter" else column, side=side))
        entries = [entry for sheet in sheets for entry in sheet.entries if entry.rate_class == self.rate_class]
        return (
            entries[0].figures.get(self.part)
            if len({str(entry.figures.get(self.part)) for entry in entries}) == 1
            and entries[0].words.get("applies") != "no"
            else None
        )

    def _prints_negative(self) -> bool:
        amounts = [
            entry.figures[name].value
            for sheet in self.filing.sheets("step", step="base")
            for entry in sheet.entries
            for name in _EMBEDDED
            if name in entry.figures
        ]
        return sum(amount < 0 for amount in amounts) > sum(amount > 0 for amount in amounts)
