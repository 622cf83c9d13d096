"""Distribution rates under second-generation IRM: current, base, rebalanced, price capped, final, tariff."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from ....model.bill import Side
from ....model.comparison import Check
from ....model.figure import Figure
from ....model.filing import Filing
from ....model.tables.irm2 import Factor, InputSheet, PriceCapIndex, Stage, Step, StepRow
from ....model.worksheet import Part
from ...engine.rules import Rule, define
from ...engine.terms import ZERO, Term, exact, given, missing, rounded, rounded_product, shown, starting_rate, total
from ...normalise.rate_book import RateBook
from .hidden_percentage import implied_percentage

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

FACTORS: dict[Factor, str] = {
    "k_factor": "K-factor",
    "tax": "tax",
    "capital_tax": "capital tax",
    "price_cap": "price cap",
}
PARTS: dict[Part, tuple[str, str, int]] = {
    "fixed": ("service_charge", "service charge", 2),
    "volumetric": ("distribution_volumetric", "volumetric rate", 4),
}


@dataclass(slots=True)
class _Model:
    """The rate model's sheets, found once for all classes."""

    steps: list[Step]
    inputs: list[InputSheet]
    index: PriceCapIndex | None
    has_unread_step: bool
    """It may hold an adjustment of a kind that we do not know, which no check may then assume away."""


def check_distribution_rates(filing: Filing, book: RateBook) -> Iterator[Rule]:
    has_unread_step = any(part.kind == "step" for part in filing.unread)
    model = _Model(filing.sheets(Step), filing.sheets(InputSheet), filing.sheet(PriceCapIndex), has_unread_step)
    yield from _uniform_percentages(model)
    for row, name, original, later in reprints(model.steps):
        term = exact(original, "the first printing")
        rule = Rule(CARRIED, row.rate_class, f"{name}, printed again", later, term, unsigned=True)
        rule.places, rule.subject = original.places, f"in the model's second printing, the {_in_words(name)}"
        yield rule
    for rate_class in dict.fromkeys(row.rate_class for step in model.steps for row in step.entries):
        for part in PARTS:
            yield from _Rate(model, book, rate_class, part).rules_for_class()


def _in_words(name: str) -> str:
    """ "fixed adjustment tax base" is the "base of the service charge on the tax adjustment sheet"."""
    part, stage, *rest = name.split(" ", 2)
    factor = next((words for each in FACTORS if rest[0].startswith(f"{(words := each.replace('_', ' '))} ")), None)
    sheet = f"{factor} adjustment" if stage == "adjustment" and factor else f"{stage} rates"
    column = rest[0].removeprefix(f"{factor} ") if stage == "adjustment" else rest[0]
    charge = "service charge" if part == "fixed" else "volumetric rate"
    return f"{column} figure for the {charge} on the {sheet} sheet"


def reprints(steps: list[Step]) -> Iterator[tuple[StepRow, str, Figure, Figure]]:
    """Each figure of a step that is printed again: its row, its name, and its first and later printing."""
    first: dict[tuple[str | None, str], Figure] = {}
    for step in steps:
        for row in step.entries:
            for column, figure in row.figures():
                name = " ".join(filter(None, (step.part, step.stage, step.factor, column))).replace("_", " ")
                if (original := first.setdefault((row.rate_class, name), figure)) is not figure:
                    yield row, name, original, figure


def percentage(figure: Figure | None, factor: Factor, name: str) -> Term:
    """The model rounds each factor to 0.1%, except that for capital tax, whose display hides digits."""
    return shown(figure, name) if factor == "capital_tax" else exact(figure, name)


def _uniform_percentages(model: _Model) -> Iterator[Rule]:
    for step in model.steps:
        if step.part == "fixed" and step.factor and step.fixed:
            name = f"uniform {FACTORS[step.factor]} percentage"
            if step.factor == "price_cap" and model.index:
                yield Rule(CARRIED, None, name, step.fixed, exact(model.index.index, "price cap index"))
            if step.volumetric:
                term = percentage(step.fixed, step.factor, name)
                yield Rule(CARRIED, None, f"{name} for volumetric rates", step.volumetric, term)


@dataclass(slots=True)
class _Value:
    """A quantity two ways: from the latest filed figure that gives it, and from the model's first inputs."""

    filed: Term
    from_inputs: Term


@dataclass(slots=True)
class _Rate:
    """One rate of one class, followed through the model. A sheet that is absent is worked through, unseen."""

    model: _Model
    book: RateBook
    rate_class: str | None
    part: Part
    rules: list[Rule] = field(default_factory=list)

    def rules_for_class(self) -> list[Rule]:
        key, label, places = PARTS[self.part]
        final = self._final(self._capped(self._rebalanced(self._base(key))))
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
                charge_key=key,
            )
            self.rules += [step, replace(step, check=OVERALL, term=rounded(final.from_inputs, places), role="overall")]
        return self.rules

    def _base(self, key: str) -> _Value:
        row = self._row("base")
        if row is None:
            later = self._row("adjustment", "k_factor") or self._row("rebalanced")
            base = exact(later and later.base, "base rate")
            return _Value(base, base)
        current = self.book.rate("current", self.rate_class, key)
        first = starting_rate(current or row.current, f"current {PARTS[self.part][1]}")
        parts = [_Value(self._stated(CARRIED, row.current, "current rate", first, skip=current is None), first)]
        for printed, kind, name in (
            (row.smart_meter, "adder", "smart meter adder"),
            (row.low_voltage, "low_voltage", "low voltage rate"),
        ):
            if printed:
                # The 2009 layout prints what is embedded as a positive amount, and the 2010 layout as a negative one.
                typed, negative = self._input(kind, "current"), self._prints_negative()
                signed = -exact(typed, name) if negative else exact(typed, name)
                amount = self._stated(CARRIED, printed, f"embedded {name}", signed, skip=typed is None)
                less = amount if negative else -amount
                parts.append(_Value(less, -exact(typed, name) if typed else less))
        return self._sum(BASE, "base", row.current_base, "base rate", parts)

    def _rebalanced(self, base: _Value) -> _Value:
        row, name = self._row("rebalanced"), "rebalanced rate"
        applied = {step.factor for step in self.model.steps}
        factors: list[Factor] = [
            factor for factor in FACTORS if factor != "price_cap" and (factor in applied or (row and row.added(factor)))
        ]
        if row is None and (not factors or self.model.has_unread_step):
            return _Value(missing("the rebalancing adjustments"), missing("the rebalancing adjustments"))
        parts = [self._start(row, name, base), *(self._added(row, factor, base) for factor in factors)]
        return self._sum(REBALANCED, "rebalanced", row and row.rebalanced, name, parts)

    def _capped(self, rebalanced: _Value) -> _Value:
        row, name = self._row("capped"), "rate after the price cap"
        parts = [self._start(row, name, rebalanced), self._added(row, "price_cap", rebalanced)]
        return self._sum(CAPPED, "capped", row and row.capped, name, parts)

    def _final(self, capped: _Value) -> _Value:
        row, typed, name = self._row("final"), self._input("adder", "proposed"), "new smart meter adder"
        parts = [self._start(row, "final rate", capped)]
        if row and row.smart_meter:
            adder = self._stated(CARRIED, row.smart_meter, name, exact(typed, "smart meter adder"), skip=typed is None)
            parts.append(_Value(adder, exact(typed, name) if typed else adder))
        elif row is None and self.part == "fixed" and not self.book.charge("proposed", self.rate_class, "smart_meter"):
            # Without its own line on the tariff, any adder is in the service charge.
            adder = exact(typed, name) if typed else missing(f"the {name}")
            if typed or not self._input_sheets("adder", "proposed"):
                parts.append(_Value(adder, adder))
        return self._sum(FINAL, "final", row and row.final, "final base rate", parts)

    def _start(self, row: StepRow | None, name: str, last: _Value) -> _Value:
        filed = self._stated(CARRIED, row and row.base, f"starting point of the {name}", last.filed)
        return _Value(filed, last.from_inputs)

    def _added(self, row: StepRow | None, factor: Factor, base: _Value) -> _Value:
        adjustment, name = self._adjustment(factor, base), f"{FACTORS[factor]} adjustment carried"
        return _Value(self._stated(CARRIED, row and row.added(factor), name, adjustment.filed), adjustment.from_inputs)

    def _adjustment(self, factor: Factor, base: _Value) -> _Value:
        label, row, sheet = FACTORS[factor], self._row("adjustment", factor), self._step("adjustment", factor)
        uniform = sheet and sheet.uniform(self.part)
        if uniform is None and factor == "price_cap" and self.model.index:
            uniform = self.model.index.index
        own = row and row.percent
        first = percentage(uniform or own, factor, f"uniform {label} percentage" if uniform else f"{label} percentage")
        if row and not row.applies:
            nothing = given(ZERO, f"no {label} adjustment for this class")
            return _Value(self._stated(ADJUSTMENT, row.adjustment, f"{label} adjustment", nothing), nothing)
        if own and uniform:
            self.rules.append(
                Rule(CARRIED, self.rate_class, f"{label} percentage on the {PARTS[self.part][1]}", own, first)
            )
        start = self._stated(CARRIED, row and row.base, f"base of the {label} adjustment", base.filed)
        rate = percentage(own, factor, f"{label} percentage") if own else first
        if factor == "capital_tax" and (displayed := own or uniform):
            tables = (step for step in self.model.steps if step.factor == factor)
            others = [other for step in tables for other in step.entries if other is not row]
            if implied := implied_percentage(
                displayed, others, f"{label} percentage, as the other adjustments imply it"
            ):
                rate = first = implied
        due = rounded_product(start * rate, 6)
        filed = self._stated(ADJUSTMENT, row and row.adjustment, f"{label} adjustment", due, unsigned=True)
        return _Value(filed, rounded_product(base.from_inputs * first, 6).named(f"{label} adjustment"))

    def _sum(self, check: Check, stage: Stage, figure: Figure | None, name: str, parts: list[_Value]) -> _Value:
        """A step's result. It cannot be worked either way where the step adds a column that we do not know."""
        if (step := self._step(stage)) and not step.whole:
            unknown = missing(f"the meaning of a column that is added to the {name}")
            return _Value(self._stated(check, figure, name, unknown), unknown)
        filed = self._stated(check, figure, name, total(part.filed for part in parts))
        return _Value(filed, total(part.from_inputs for part in parts).named(name))

    def _stated(
        self, check: Check, figure: Figure | None, name: str, term: Term, skip: bool = False, unsigned: bool = False
    ) -> Term:
        """State that a figure equals a term, and go on from the figure; or from the term, if it is not printed."""
        if figure is None:
            return term
        item = f"{name} ({PARTS[self.part][1]})"
        if not skip and all(leaf.figure is not figure for leaf in term.leaves()):
            self.rules.append(Rule(check, self.rate_class, item, figure, term, unsigned=unsigned, places=6))
        return exact(figure, item) if figure.places >= 6 else shown(figure, item)

    def _step(self, stage: Stage, factor: Factor | None = None) -> Step | None:
        steps = (step for step in self.model.steps if (step.stage, step.part) == (stage, self.part))
        return next((step for step in steps if factor in (None, step.factor) and step.entry(self.rate_class)), None)

    def _row(self, stage: Stage, factor: Factor | None = None) -> StepRow | None:
        step = self._step(stage, factor)
        return step and step.entry(self.rate_class)

    def _input_sheets(self, kind: str, side: Side) -> list[InputSheet]:
        return [sheet for sheet in self.model.inputs if (sheet.kind, sheet.side) == (kind, side)]

    def _input(self, kind: str, side: Side) -> Figure | None:
        sheets = self._input_sheets(kind, side)
        rows = [row for sheet in sheets for row in sheet.entries if row.rate_class == self.rate_class]
        agree = len({str(row.amount(self.part)) for row in rows}) == 1
        return rows[0].amount(self.part) if agree and rows[0].applies else None

    def _prints_negative(self) -> bool:
        rows = (row for step in self.model.steps if step.stage == "base" for row in step.entries)
        amounts = [figure.value for row in rows for figure in (row.smart_meter, row.low_voltage) if figure]
        return sum(amount < 0 for amount in amounts) > sum(amount > 0 for amount in amounts)
