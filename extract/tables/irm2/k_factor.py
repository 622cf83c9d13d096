"""The K-factor worksheet, which prices each year's step towards the deemed capital structure."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import permutations

from ....model.figure import Figure
from ....model.tables.irm2 import CapitalShares, CapitalTransition, KFactor, KFactorYear
from ....model.words import Vocabulary
from ...layout.fit import Fit
from ...layout.kinds import PERCENT, Kind, Rows
from ...layout.lines import Line

_LABELS = Vocabulary("rows.k_factor")
_SERIES = {
    "structure": "deemed capital structure",
    "cost": "cost of capital",
    "earned": "return on rate base",
    "before_tax": "revenue requirement before PILs",
    "net_income": "target net income",
    "interest": "interest expense",
    "taxable_income": "taxable income",
    "tax": "grossed-up tax",
    "requirement": "revenue requirement",
    "base": "base revenue requirement",
    "difference": "difference",
    "factor": "K-factor",
}
"""The lines with a figure for each year."""
_INPUTS = (
    "roe",
    "debt_rate",
    "rate_base",
    "expenses",
    "base_revenue",
    "transformer_allowance",
    "tax_rate",
    "capital_tax",
)
_PERCENTAGES = ("roe", "debt_rate", "tax_rate", "cost")
_SIZES = ("small", "medium-small", "medium-large", "large")


def _label(text: str) -> str | None:
    return None if text.startswith("(") else _LABELS.key(text)


def _is_transition(line: Line) -> bool | None:
    return (sum(map(PERCENT, line.figures)) >= 2 * len(_SIZES) and len(line.years) == 1) or None


def _build_transition(fit: Fit) -> str | None:
    """Debt and equity by year, for four sizes of rate base."""
    lines = fit.table.lines
    shares = [list(filter(PERCENT, line.figures)) for line in lines]
    if any(len(own) != 2 * len(_SIZES) or not line.years for line, own in zip(lines, shares, strict=True)):
        return "it has other columns than debt and equity for four sizes"
    if len(pairs := _paired(shares)) != len(_SIZES):
        return "its columns are not pairs of debt and equity"
    entries = [
        CapitalShares(label=line.years[0], source=line.source, size=size, debt=own[debt], equity=own[equity])
        for line, own in zip(lines, shares, strict=True)
        for size, (debt, equity) in zip(_SIZES, pairs, strict=True)
    ]
    fit.add(CapitalTransition(source=lines[0].source, entries=entries))
    return None


def _paired(rows: list[list[Figure]]) -> list[tuple[int, int]]:
    """Each size's columns. The two make 100%, debt is the larger, and a larger utility starts with more of it."""

    def whole(debt: int, equity: int) -> int:
        return sum(abs(row[debt].value + row[equity].value - 100) < 1 and row[debt].value >= 50 for row in rows)

    places = range(len(rows[0]))
    beside = list(zip(places[::2], places[1::2], strict=True))
    if all(whole(*pair) >= len(rows) - 1 for pair in beside):
        return beside
    found = [pair for pair in permutations(places, 2) if whole(*pair) == len(rows)]
    return sorted(found, key=lambda pair: rows[0][pair[0]].value)


def _key(line: Line) -> str | None:
    labels = (line.label, *(row.text for row in reversed(line.above[-3:])))
    dated = "year" if line.slots[0].is_code and len(line.slots) < 5 else None
    return (
        None
        if _is_transition(line)
        else _label(line.label) or (dated and next(filter(None, map(_label, labels)), dated))
    )


def _ends(body: Sequence[Line], line: Line) -> bool:
    return _key(line) != "year" and any(_key(each) == "factor" for each in body[-4:])


def _build(fit: Fit) -> str | None:
    reader = _Reader()
    for line in fit.table.lines:
        reader.read(line)
    if not reader.years:
        return "its figures have no years"
    if lacking := reader.finish():
        fit.lose(fit.source, f"{', '.join(lacking)} cannot be read in full", len(lacking) * len(reader.years))
    entries = [
        KFactorYear(label=year, source=next(iter(figures.values())).source, **figures)
        for year, figures in sorted(reader.years.items())
    ]
    fit.add(KFactor(source=fit.source, entries=entries, **reader.inputs))
    return None


@dataclass(slots=True)
class _Reader:
    series: str | None = None
    """The label that the lines now being read stand under."""
    inputs: dict = field(default_factory=dict)
    years: dict[str, dict] = field(default_factory=dict)
    yearless: dict[str, list[Figure]] = field(default_factory=lambda: defaultdict(list))

    def read(self, line: Line) -> None:
        label, years = _label(line.label), line.years
        self.series = label or next(filter(None, (_label(row.text) for row in line.above[::-1])), self.series)
        figures = list(filter(None, line.amounts(2 if self.series == "structure" else len(years) or 1)))
        for figure in figures:
            figure.suspect = figure.source.converted and figure.text.isdigit()
            # The model types 9.00, and the sign beside it.
            figure.percent = figure.percent or (self.series in _PERCENTAGES and figure.value > 1)
        if self.series in _INPUTS and label and len(figures) == 1:
            self.inputs.setdefault(label, figures[0])
        elif self.series not in _SERIES:
            return
        elif not years:
            self.yearless[self.series] += figures
        elif self.series == "structure" and len(years) == 1 and len(figures) == 2:
            self._put(years[0], "debt", figures[0])
            self._put(years[0], "equity", figures[1])
        elif self.series != "structure" and len(set(years)) == len(figures):
            for year, figure in zip(dict.fromkeys(years), figures, strict=True):
                figure.suspect = figure.suspect or len(years) > 1
                self._put(year, self.series, figure)

    def _put(self, year: str, name: str | None, figure: Figure) -> None:
        if name in self.years.get(year, ()):
            self.series = None  # A year comes round again, so the heading of another line was lost.
        elif name:
            self.years.setdefault(year, {})[name] = figure

    def finish(self) -> list[str]:
        """Place the figures that had no year, and name the lines that are still incomplete."""
        years = [self.years[year] for year in sorted(self.years)]
        strays = self.yearless.pop("structure", [])
        if len(strays) == 2 and not {"roe", "debt_rate"} & self.inputs.keys():
            # A converter may move the two boxed rates away from their labels, keeping their order.
            for name, figure in zip(("roe", "debt_rate"), strays, strict=True):
                self.inputs[name], figure.suspect = figure, True
        lacking = []
        for series, name in _SERIES.items():
            key, due = "debt" if series == "structure" else series, years[series in ("difference", "factor") :]
            figures = self.yearless[series]
            if len(figures) == len(due) and not any(key in year for year in due):
                for year, figure in zip(due, figures, strict=True):
                    year[key], figure.suspect = figure, True
            lacking += [] if all(key in year for year in due) else [name]
        return lacking + ([] if self.inputs.keys() >= set(_INPUTS) else ["its inputs"])


CAPITAL_TRANSITION = Kind(
    "capital_transition",
    "the capital structure's transition",
    Rows(_is_transition, least=2),
    _build_transition,
    least=0,
)
K_FACTOR = Kind(
    "k_factor",
    "the K-factor worksheet",
    Rows(_key, _ends, least=6, strays=8, is_form=True, tell=True),
    _build,
    caption="k_factor",
    least=7,
    admits=lambda fit: sum(bool(line.slots[0].is_code) for line in fit.table.lines) > 3,
)
