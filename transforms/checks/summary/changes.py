"""The model's summaries of changes, against the sheets that they summarise."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

from ....model.figure import Figure
from ....model.filing import Filing
from ....model.tables.irm2 import Stage, Step, StepRow
from ....model.tables.summary import Changes, Listing
from ....model.worksheet import Amounts, Part
from ...engine.rules import Rule, define
from ...engine.terms import ZERO, Term, given, missing, shown, total
from ...normalise.rate_book import RateBook
from ..figures import as_copied
from ..irm2.distribution import FACTORS, PARTS
from ..irm2.model_sheets import input_sheets

CHANGES = define(
    "summary.changes",
    "warning",
    "The summary of changes to distribution rates",
    "Each line restates a figure of the model: the current rate, what is embedded in it, each adjustment, their "
    "totals and the applied-for rate. One class's table makes one finding.",
)
LISTING = define(
    "summary.adders_and_riders",
    "warning",
    "The summaries of rate adders and riders",
    "Each line is the amount on the model's input sheet, and the total is the sum of the lines.",
)

_REBALANCING = ("k_factor", "tax", "capital_tax")
_NAMES = {
    "current": "current rate",
    "smart_meter": "embedded smart meter adder",
    "low_voltage": "embedded low voltage rate",
    "embedded": "total of embedded adders",
    "base": "current base rate",
    **{factor: f"{label} adjustment" for factor, label in FACTORS.items()},
    "rebalancing": "total of rebalancing adjustments",
    "price_cap_total": "total of price cap adjustments",
    "new_adder": "new smart meter adder",
    "applied_base": "applied-for base rate",
    "applied": "applied-for rate",
}
# For each line: the steps of the model that print it, each with its column.
_PRINTED_IN: dict[str, dict[Stage, Callable[[StepRow], Figure | None]]] = {
    "current": {"base": lambda row: row.current},
    "smart_meter": {"base": lambda row: row.smart_meter},
    "low_voltage": {"base": lambda row: row.low_voltage},
    "base": {"base": lambda row: row.current_base, "rebalanced": lambda row: row.base},
    "k_factor": {"rebalanced": lambda row: row.k_factor},
    "tax": {"rebalanced": lambda row: row.tax},
    "capital_tax": {"rebalanced": lambda row: row.capital_tax},
    "price_cap": {"capped": lambda row: row.price_cap},
    "new_adder": {"final": lambda row: row.smart_meter},
    "applied_base": {"final": lambda row: row.final, "capped": lambda row: row.capped},
    "applied": {"final": lambda row: row.final},
}
_TOTALS = {"embedded": ("smart_meter", "low_voltage"), "rebalancing": _REBALANCING, "price_cap_total": ("price_cap",)}


def check_changes(filing: Filing, book: RateBook) -> Iterator[Rule]:
    steps = filing.sheets(Step)
    for sheet in filing.sheets(Changes):
        for part in PARTS if sheet.entries else ():
            yield from _Column(steps, book, sheet, part).rules()


@dataclass(slots=True)
class _Column:
    """The fixed or the volumetric column of one class's summary."""

    steps: list[Step]
    book: RateBook
    sheet: Changes
    part: Part
    printed: dict[str, Figure] = field(default_factory=dict)
    rows: list[tuple[Step, StepRow]] = field(default_factory=list)
    """The class's rows in the model."""

    @property
    def rate_class(self) -> str | None:
        return self.sheet.entries[0].rate_class

    def rules(self) -> Iterator[Rule]:
        steps = (step for step in self.steps if step.part == self.part)
        self.rows = [(step, row) for step in steps for row in step.entries if row.rate_class == self.rate_class]
        self.printed = {each.line: figure for each in self.sheet.entries if (figure := each.amount(self.part))}
        _, label, places = PARTS[self.part]
        for line, figure in self.printed.items():
            yield Rule(
                CHANGES,
                self.rate_class,
                f"{_NAMES[line]} in the summary of changes ({label})",
                figure,
                self._due(line, figure),
                # The 2010 layout shows base rates to the cent, even those by the kWh.
                places=2 if line in ("base", "applied_base") else places,
                cause=str(self.rate_class),
            )

    def _due(self, line: str, figure: Figure) -> Term:
        if line in _TOTALS:
            parts = [self._amount(part, figure) for part in _TOTALS[line] if part in self.printed or self._model(part)]
            return total(parts) if parts and self.sheet.whole else missing("the lines that it adds")
        if original := self._model(line):
            due = as_copied(original, f"{_NAMES[line]} in the model", figure)
            return due if line not in _TOTALS["embedded"] else self._embedded_sign(original, due)
        return self._own_sum(line) or missing(f"the {_NAMES[line]} in the model")

    def _amount(self, line: str, total_figure: Figure) -> Term:
        """A line with all its digits, if the model has it."""
        return self._due(line, total_figure) if self._model(line) else shown(self.printed[line], _NAMES[line])

    def _embedded_sign(self, original: Figure, due: Term) -> Term:
        """What is embedded is negative in the 2010 layout, which also totals it, and positive in the 2009 layout."""
        negative = bool({"embedded", "base"} & self.printed.keys())
        return -due if original.value and (original.value < 0) != negative else due

    def _own_sum(self, line: str) -> Term | None:
        """Without the model, a rate can still be held against the lines above it."""
        amounts = {name: shown(figure, _NAMES[name]) for name, figure in self.printed.items()}
        if line == "base" and {"current", "embedded"} <= amounts.keys():
            return amounts["current"] + amounts["embedded"]
        if line == "applied_base" and {"base", "rebalancing", "price_cap"} <= amounts.keys():
            return amounts["base"] + amounts["rebalancing"] + amounts["price_cap"]
        return amounts.get("applied_base") if line == "applied" else None

    def _model(self, line: str) -> Figure | None:
        side = "current" if line == "current" else "proposed"
        on_tariff = (
            self.book.rate(side, self.rate_class, PARTS[self.part][0]) if line in ("current", "applied") else None
        )
        figures = [on_tariff]
        for stage, column in _PRINTED_IN.get(line, {}).items():
            figures += [column(row) for step, row in self.rows if step.stage == stage]
        figures += [row.adjustment for step, row in self.rows if step.factor == line]
        return min(filter(None, figures), key=lambda figure: bool(figure.doubt or figure.suspect), default=None)


def check_listings(filing: Filing, book: RateBook) -> Iterator[Rule]:
    for sheet in filing.sheets(Listing):
        *lines, last = sheet.entries
        for part in PARTS:
            for entry in lines:
                if figure := entry.amount(part):
                    typed = as_copied(_typed(filing, sheet, entry, part), f"{entry.label} on its input sheet", figure)
                    yield _listed(sheet, entry, part, figure, typed)
            if figure := last.amount(part):
                yield _listed(sheet, last, part, figure, _total(filing, sheet, part, figure))


def _total(filing: Filing, listing: Listing, part: Part, figure: Figure) -> Term:
    *lines, last = listing.entries
    if len(lines) == 1:
        return as_copied(lines[0].amount(part), lines[0].label, figure)
    if lines:
        return total(shown(entry.amount(part), entry.label) for entry in lines)
    # Lines may have been lost from a total that stands alone, unless the model has none for its class.
    sheets = input_sheets(filing, listing.of, listing.side)
    typed = [each.amount(part) for sheet in sheets for each in sheet.entries if each.rate_class == last.rate_class]
    lost = figure.value and (not sheets or any(amount and amount.value for amount in typed))
    return missing("the lines that it adds") if lost else given(ZERO, "a total of no lines")


def _listed(sheet: Listing, entry: Amounts, part: Part, figure: Figure, due: Term) -> Rule:
    item = f"{sheet.side} {entry.label} in the summary of {sheet.of}s ({part})"
    return Rule(LISTING, entry.rate_class, item, figure, due, places=PARTS[part][2])


def _typed(filing: Filing, listing: Listing, line: Amounts, part: Part) -> Figure | None:
    entries = [
        entry
        for sheet in input_sheets(filing, listing.of, listing.side)
        if (sheet.name or "").lower() == line.label.lower()
        for entry in sheet.entries
        if entry.rate_class == line.rate_class and entry.applies
    ]
    return entries[0].amount(part) if len(entries) == 1 else None
