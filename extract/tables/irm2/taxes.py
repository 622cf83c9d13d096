"""The tax (PILs) and Ontario capital tax worksheets. Each has a column a year, and some lines have their change."""

from collections.abc import Sequence
from typing import Any

from ....model.figure import Figure
from ....model.tables.irm2 import CapitalTax, CapitalTaxYear, Tax, TaxYear
from ....model.words import Vocabulary
from ...layout.fit import Fit
from ...layout.kinds import Kind, Rows
from ...layout.lines import Line
from ...layout.numbers import YEAR

_TAX, _CAPITAL_TAX, _SECTIONS = (Vocabulary(f"rows.{name}") for name in ("tax", "capital_tax", "tax_sections"))
_CHANGES = {"tax": "change", "share": "factor"}
_TAX_LINES = ("taxable_income", "rate", "provision", "tax", "revenue", "share")
_CAPITAL_LINES = ("capital", "exemption", "net", "rate", "tax", "revenue", "share")
_CAPITAL_YEARS = ("2006", "last year", "rate year")


def _label(labels: Vocabulary, line: Line) -> str | None:
    """A label may wrap, and leave its figures to the next row."""
    return labels.key(line.label) or next((labels.key(row.text) for row in line.above[-1:] if not row.furniture), None)


def _year_columns(fit: Fit) -> dict[str, list[int]]:
    """For each year that heads a column: that column, and that of its change, which the first line leaves blank."""
    columns, first = fit.table.columns, fit.table.cells[0] or {}
    dated = {at: years[0] for at, column in enumerate(columns) if (years := YEAR.findall(column.heading))}
    found = {year: [at] for at, year in sorted(dated.items(), key=lambda each: each[1]) if first.get(at)}
    for at in (at for at, column in enumerate(columns) if at not in first and column.filled and found):
        found.get(dated.get(at) or dated.get(at - 1, ""), found[max(found)]).append(at)
    return found


def _placed(fit: Fit, line: Line, columns: Sequence[int], count: int) -> list[Figure | None]:
    """A line's figures in the order of the years: by their columns if it fills them, or else as they come."""
    cells = fit.table.cells[fit.table.lines.index(line)] or {}
    return (
        [cells[at] for at in columns] if len(columns) == count and cells.keys() >= set(columns) else line.amounts(count)
    )


def _build_tax(fit: Fit) -> str | None:
    columns = _year_columns(fit)
    years = list(columns) or sorted(
        set(YEAR.findall(" ".join(row.text for row in fit.table.lead[-5:] if row.text[0].isdigit())))
    )
    if len(years) < 2:
        return "its columns have no years above them"
    read: dict[str, dict[str, Any]] = {year: {} for year in years}
    for line in fit.table.lines:
        name = _label(_TAX, line)
        names = (name, _CHANGES[name]) if name in _CHANGES else (name,)
        wanted = [(years[0], name), *((year, each) for year in years[1:] for each in names)]
        places = [at for year in columns for at in columns[year][: len(names) if year != years[0] else 1]]
        figures = _placed(fit, line, places, len(wanted))
        for (year, key), figure in zip(wanted, figures, strict=True) if len(figures) == len(wanted) else ():
            if name and key and figure and key not in read[year]:
                read[year][key] = figure
                if figure.value and figure.source.converted and figure.percent != (name in ("rate", "share")):
                    figure.doubt = "its percent sign is lost or misplaced"
    fit.add(
        Tax(
            source=fit.table.lines[0].source,
            entries=[TaxYear(label=year, source=fit.source, **read[year]) for year in years],
        )
    )
    if fit.table.lines[0].slots[-1].figure is None:
        fit.lose(fit.source, f"the columns after {years[-1]} are cut off", len(_TAX_LINES))
    if lacking := [name.replace("_", " ") for name in _TAX_LINES if name not in read[years[0]]]:
        fit.lose(fit.source, f"{', '.join(lacking)} cannot be read", len(lacking) * len(years))
    return None


def _capital_key(line: Line) -> str | None:
    return _label(_CAPITAL_TAX, line) or (
        "share" if not line.is_labelled and any(each.percent for each in line.figures) else None
    )


def _build_capital_tax(fit: Fit) -> str | None:
    read: dict[str, list[dict[str, Any]]] = {section: [{} for _ in _CAPITAL_YEARS] for section in "AB"}
    sheet, section, last = CapitalTax(source=fit.source), "A", None
    for line in fit.table.lines:
        names = [found.key for found in _CAPITAL_TAX.sequence(line.label)] if not line.is_labelled else []
        names = names or [name for name in [_capital_key(line)] if name and (name != "share" or last == "revenue")]
        first = next(iter(names), None)
        if first in ("capital_b", "tax_b") or (first == "capital" and read["A"][0].keys() - {"capital"}):
            section = "B"
        said = [key for row in line.above if (key := _SECTIONS.key(row.text))] if line is not fit.table.lines[0] else []
        section, names = said[-1].upper() if said else section, [name.removesuffix("_b") for name in names]
        if names == ["on_file"]:
            for figure in filter(None, line.amounts(2)):
                sheet.factor, sheet.on_file = (
                    (figure, sheet.on_file) if figure.percent else (sheet.factor, sheet.on_file or figure)
                )
        elif names and names[0] not in read[section][1]:
            _read_across(fit, line, names, read[section])
        last = names[-1] if names else last
    for section, years in read.items():
        sheet.entries += [
            CapitalTaxYear(label=label, source=fit.source, section=section, **figures)
            for label, figures in zip(_CAPITAL_YEARS, years, strict=True)
        ]
        if lacking := [name for name in _CAPITAL_LINES if name not in years[0]]:
            fit.lose(fit.source, f"in section {section}, {', '.join(lacking)} cannot be read", 3 * len(lacking))
    fit.add(sheet)
    return None


def _read_across(fit: Fit, line: Line, names: list[str], years: list[dict[str, Any]]) -> None:
    """Several lines may have run into one, each cell holding all their figures."""
    wanted = [(year, name) for year in years for name in names]
    change = [(years[-1], _CHANGES[names[0]])] if names[0] in _CHANGES else []
    columns = list(_year_columns(fit).values())
    places = [own[0] for own in columns] + [at for own in columns for at in own[1:] if change][-1:]
    figures = _placed(fit, line, places, len(wanted + change))
    figures = [
        each for each in figures if not each or not each.value or each.percent == (names[0] in ("rate", "share"))
    ]
    # Without its change, a line may as well have lost any other of its cells.
    damaged = len(names) > 1 or len(figures) < len(wanted + change) or None in figures
    if len(figures) in (len(wanted), len(wanted + change)):
        for (year, name), figure in zip(wanted + change, figures, strict=False):
            if figure:
                year[name], figure.suspect = figure, damaged


TAX = Kind(
    "tax",
    "the tax worksheet",
    Rows(
        lambda line: _label(_TAX, line),
        lambda body, line: _label(_TAX, body[-1]) == "share",
        least=3,
        is_form=True,
        tell=True,
    ),
    _build_tax,
    caption="tax",
    least=4,
    admits=lambda fit: all(len(line.slots) > 1 for line in fit.table.lines[:2]),
)
CAPITAL_TAX = Kind(
    "capital_tax",
    "the capital tax worksheet",
    Rows(
        _capital_key, lambda body, line: _capital_key(body[-1]) == "on_file", least=4, strays=8, is_form=True, tell=True
    ),
    _build_capital_tax,
    caption="capital_tax",
    least=6,
    admits=lambda fit: (
        len(fit.table.lines[0].slots) > 2 and any(_SECTIONS.key(row.text) for row in [*fit.above(30), *fit.table.rows])
    ),
)
