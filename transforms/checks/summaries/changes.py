"""The model's summaries of changes, against the sheets that they summarise."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from ....model.figure import Figure
from ....model.filing import Filing
from ....model.worksheet import Entry, Worksheet
from ...rate_book import RateBook
from ...rules import Rule, define
from ...terms import ZERO, Term, given, missing, shown, total
from ..distribution import FACTORS, PARTS
from ..factors.lines import copied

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
# For each line: its name, and the steps of the model that print it, each with its column.
_LINES: dict[str, tuple[str, list[tuple[str, str]]]] = {
    "current": ("current rate", [("base", "current")]),
    "smart_meter": ("embedded smart meter adder", [("base", "smart_meter")]),
    "low_voltage": ("embedded low voltage rate", [("base", "low_voltage")]),
    "embedded": ("total of embedded adders", []),
    "base": ("current base rate", [("base", "current_base"), ("rebalanced", "base")]),
    **{factor: (f"{FACTORS[factor]} adjustment", [("rebalanced", factor)]) for factor in _REBALANCING},
    "rebalancing": ("total of rebalancing adjustments", []),
    "price_cap": ("price cap adjustment", [("capped", "price_cap")]),
    "price_cap_total": ("total of price cap adjustments", []),
    "new_adder": ("new smart meter adder", [("final", "smart_meter")]),
    "applied_base": ("applied-for base rate", [("final", "final"), ("capped", "capped")]),
    "applied": ("applied-for rate", [("final", "final")]),
}
_TOTALS = {"embedded": ("smart_meter", "low_voltage"), "rebalancing": _REBALANCING, "price_cap_total": ("price_cap",)}


def check_changes(filing: Filing, book: RateBook) -> Iterator[Rule]:
    for sheet in filing.sheets("changes"):
        for part in PARTS if sheet.entries else ():
            yield from _Column(filing, book, sheet, part).rules()


@dataclass(slots=True)
class _Column:
    """The fixed or the volumetric column of one class's summary."""

    filing: Filing
    book: RateBook
    sheet: Worksheet
    part: str
    printed: dict[str, Figure] = field(default_factory=dict)

    @property
    def rate_class(self) -> str | None:
        return self.sheet.entries[0].rate_class

    def rules(self) -> Iterator[Rule]:
        self.printed = {
            each.words["line"]: each.figures[self.part] for each in self.sheet.entries if self.part in each.figures
        }
        _, label, places = PARTS[self.part]
        for line, figure in self.printed.items():
            yield Rule(
                CHANGES,
                self.rate_class,
                f"{_LINES[line][0]} in the summary of changes ({label})",
                figure,
                self._due(line, figure),
                # The 2010 layout shows base rates to the cent, even those by the kWh.
                places=2 if line in ("base", "applied_base") else places,
                cause=str(self.rate_class),
            )

    def _due(self, line: str, figure: Figure) -> Term:
        if line in _TOTALS:
            parts = [self._amount(part, figure) for part in _TOTALS[line] if part in self.printed or self._model(part)]
            return total(parts) if parts and self.sheet.words["whole"] == "yes" else missing("the lines that it adds")
        if original := self._model(line):
            due = copied(original, f"{_LINES[line][0]} in the model", figure)
            return due if line not in _TOTALS["embedded"] else self._embedded_sign(original, due)
        return self._own_sum(line) or missing(f"the {_LINES[line][0]} in the model")

    def _amount(self, line: str, total_figure: Figure) -> Term:
        """A line with all its digits, if the model has it."""
        return self._due(line, total_figure) if self._model(line) else shown(self.printed[line], _LINES[line][0])

    def _embedded_sign(self, original: Figure, due: Term) -> Term:
        """What is embedded is negative in the 2010 layout, which also totals it, and positive in the 2009 layout."""
        negative = bool({"embedded", "base"} & self.printed.keys())
        return -due if original.value and (original.value < 0) != negative else due

    def _own_sum(self, line: str) -> Term | None:
        """Without the model, a rate can still be held against the lines above it."""
        amounts = {name: shown(figure, _LINES[name][0]) for name, figure in self.printed.items()}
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
        sheets = [(sheet, column) for step, column in _LINES[line][1] for sheet in self._sheets(step=step)]
        sheets += [(sheet, "adjustment") for sheet in self._sheets(step="adjustment", factor=line)]
        figures = [on_tariff] + [
            entry.figures.get(column)
            for sheet, column in sheets
            for entry in sheet.entries
            if entry.rate_class == self.rate_class
        ]
        return min(filter(None, figures), key=lambda figure: bool(figure.doubt or figure.suspect), default=None)

    def _sheets(self, **words: str) -> Iterator[Worksheet]:
        return self.filing.sheets("step", part=self.part, **words)


def check_listings(filing: Filing, book: RateBook) -> Iterator[Rule]:
    for sheet in filing.sheets("listing"):
        *lines, last = sheet.entries
        for part in PARTS:
            for entry in lines:
                if figure := entry.figures.get(part):
                    typed = copied(_typed(filing, sheet, entry, part), f"{entry.label} on its input sheet", figure)
                    yield _listed(sheet, entry, part, typed)
            if figure := last.figures.get(part):
                yield _listed(sheet, last, part, _total(filing, sheet, part, figure))


def _total(filing: Filing, listing: Worksheet, part: str, figure: Figure) -> Term:
    *lines, last = listing.entries
    if len(lines) == 1:
        return copied(lines[0].figures.get(part), lines[0].label, figure)
    if lines:
        return total(shown(entry.figures.get(part), entry.label) for entry in lines)
    # Lines may have been lost from a total that stands alone, unless the model has none for its class.
    sheets = list(filing.sheets(listing.words["of"], side=listing.words["side"]))
    typed = [each.figures.get(part) for sheet in sheets for each in sheet.entries if each.rate_class == last.rate_class]
    lost = figure.value and (not sheets or any(amount and amount.value for amount in typed))
    return missing("the lines that it adds") if lost else given(ZERO, "a total of no lines")


def _listed(sheet: Worksheet, entry: Entry, part: str, due: Term) -> Rule:
    item = f"{sheet.words['side']} {entry.label} in the summary of {sheet.words['of']}s ({part})"
    return Rule(LISTING, entry.rate_class, item, entry.figures[part], due, places=PARTS[part][2])


def _typed(filing: Filing, listing: Worksheet, line: Entry, part: str) -> Figure | None:
    entries = [
        entry
        for sheet in filing.sheets(listing.words["of"], side=listing.words["side"])
        if sheet.words.get("name", "").lower() == line.label.lower()
        for entry in sheet.entries
        if entry.rate_class == line.rate_class and entry.words.get("applies") != "no"
    ]
    return entries[0].figures.get(part) if len(entries) == 1 else None
