"""The K-factor worksheet, which prices each year's step towards the deemed capital structure."""

import re
from dataclasses import dataclass, field

from ....model.figure import Figure
from ....model.filing import Filing
from ....model.worksheet import Entry, Worksheet
from ...rows import Row
from .amounts import YEAR, Labels, amounts_in, without_notes, worksheet_rows

_TITLE = re.compile(r"k-? ?factor (?:derivation|adjustment) work ?sheet$|cost of capital parameters", re.I)
_NEXT_TITLE = re.compile(r"rate rebalancing adj|k-? ?factor adjustment (?:to|-)|(?:pils|federal tax) adjustment", re.I)
_MOST_ROWS = 140
_TRANSITION_ROWS = 8

# Lines with a figure for each year: the name in a message, and the label's spelling.
_SERIES = {
    "structure": ("deemed capital structure", r"deemed capital structure"),
    "cost": ("cost of capital", r"(?:weighted average )?cost of capital(?! param)"),
    "return": ("return on rate base", r"return on rate base"),
    "before_tax": ("revenue requirement before PILs", r"revenue requirement \(?bef"),
    "net_income": ("target net income", r"target net income"),
    "interest": ("interest expense", r"interest expense"),
    "taxable_income": ("taxable income", r"taxable income"),
    "tax": ("grossed-up tax", r"(?:federal|income) tax"),
    "requirement": ("revenue requirement", r"revenue requirement \(?(?:less|incl)"),
    "base": ("base revenue requirement", r"base revenue requirement \(?plus"),
    "difference": ("difference", r"difference"),
    "factor": ("K-factor", r"k-? ?factor(?! derivation| adjustment work)"),
}
_INPUTS = {
    "roe": r"roe|return on equity",
    "debt_rate": r"debt rate",
    "rate_base": r"rate base",
    "expenses": r"distribution expenses(?! and)",
    "base_revenue": r"base revenue requirement(?! adj)",
    "transformer_allowance": r"transformer allowance",
    "tax_rate": r"(?:pils )?tax rate",
    "capital_tax": r"oct\b|ontario capital tax",
}
_OTHER = r"distribution expenses and|base revenue requirement adj|pils|large corporation|size of utility"
_LABELS = Labels({name: spelling for name, (_, spelling) in _SERIES.items()} | _INPUTS | {"other": _OTHER})
_PERCENTAGES = ("roe", "debt_rate", "tax_rate", "cost")
_SIZES = ("small", "medium-small", "medium-large", "large")


def read_k_factor(rows: list[Row], filing: Filing) -> None:
    """A worksheet of kind `k_factor` with an entry a year, and one of kind `capital_transition` for its steps."""
    for at, row in enumerate(rows):
        if row.taken or not _TITLE.match(row.text):
            continue
        body = worksheet_rows(rows, at, _MOST_ROWS, _NEXT_TITLE)
        reader = _Reader(Worksheet("k_factor", row.source))
        last = max((index for index, each in enumerate(body) if reader.read(each)), default=0)
        if lacking := reader.finish():
            filing.unread.append(f"the K-factor worksheet, {row.source}: {', '.join(lacking)} cannot be read in full")
        if reader.sheet.entries:
            filing.worksheets += [*_transition(rows[max(0, at - _TRANSITION_ROWS) : at + last]), reader.sheet]
            for each in body[: last + 1]:
                each.taken = True


def _transition(rows: list[Row]) -> list[Worksheet]:
    """The table of debt and equity by year, for four sizes of rate base."""
    entries = []
    for row in rows:
        if YEAR.match(row.text) and len(shares := amounts_in(row, 2 * len(_SIZES))) == 2 * len(_SIZES):
            entries += [
                Entry(row.text[:4], row.source, figures={"debt": debt, "equity": equity}, words={"size": size})
                for size, debt, equity in zip(_SIZES, shares[::2], shares[1::2], strict=True)
            ]
    return [Worksheet("capital_transition", entries[0].source, entries)] if entries else []


@dataclass(slots=True)
class _Reader:
    sheet: Worksheet
    line: str | None = None
    """The label that the rows now being read stand under."""
    years: dict[str, Entry] = field(default_factory=dict)
    yearless: dict[str, list[Figure]] = field(default_factory=dict)

    def read(self, row: Row) -> bool:
        """Whether the row gave a figure."""
        label = _LABELS.of(row)
        self.line = label or self.line
        if self.line in (None, "other"):
            return False
        text = without_notes(row).partition("=")[0]
        years = YEAR.findall(text)
        figures = amounts_in(row, 2 if self.line == "structure" else len(years) or 1, text)
        for figure in figures if self.line in _PERCENTAGES else ():
            figure.percent = figure.percent or figure.value > 1  # The model types 9.00, and the sign beside it.
        if self.line in _INPUTS:
            if not label or len(figures) != 1:
                return False
            self.sheet.figures.setdefault(label, figures[0])
        elif not years:
            self.yearless.setdefault(self.line, []).extend(figures)
        elif self.line == "structure":
            if len(years) == 1 and len(figures) == 2:
                self._put(years[0], "debt", figures[0])
                self._put(years[0], "equity", figures[1])
        elif len(set(years)) == len(figures):
            for year, figure in zip(dict.fromkeys(years), figures, strict=True):
                figure.suspect = figure.suspect or len(years) > 1
                self._put(year, self.line, figure)
        return bool(figures)

    def _put(self, year: str, name: str | None, figure: Figure) -> None:
        entry = self.years.setdefault(year, Entry(year, figure.source))
        if name in entry.figures:
            self.line = None  # A year comes round again, so the heading of another line was lost.
        elif name:
            entry.figures[name] = figure

    def finish(self) -> list[str]:
        """Place the figures that had no year, and name the lines that are still incomplete."""
        entries = self.sheet.entries = [self.years[year] for year in sorted(self.years)]
        if not entries:
            return []
        self._stray_rates(self.yearless.pop("structure", []))
        lacking = []
        for line, (name, _) in _SERIES.items():
            key, due = "debt" if line == "structure" else line, entries[line in ("difference", "factor") :]
            figures = self.yearless.get(line, [])
            if len(figures) == len(due) and not any(key in entry.figures for entry in due):
                for entry, figure in zip(due, figures, strict=True):
                    entry.figures[key], figure.suspect = figure, True
            lacking += [] if all(key in entry.figures for entry in due) else [name]
        return lacking + ([] if _INPUTS.keys() <= self.sheet.figures.keys() else ["its inputs"])

    def _stray_rates(self, strays: list[Figure]) -> None:
        """A converter may move the two boxed rates away from their labels, keeping their order."""
        if len(strays) == 2 and not {"roe", "debt_rate"} & self.sheet.figures.keys():
            for name, figure in zip(("roe", "debt_rate"), strays, strict=True):
                self.sheet.figures[name], figure.doubt = figure, "it stands apart from its label"
