"""The Ontario capital tax factor: the change in the tax since last year, over base revenue."""

from collections.abc import Iterator
from decimal import Decimal

from ....model.figure import Figure
from ....model.filing import Filing
from ....model.tables.irm2 import CapitalTax, CapitalTaxYear, KFactor
from ...engine.rules import Rule, define
from ...engine.terms import ZERO, Term, either, exact, missing, most, shown, value_of
from ...normalise.rate_book import RateBook
from ..figures import as_copied
from .worksheets import Lines, applied

CAPITAL_TAX = define(
    "factor.capital_tax",
    "error",
    "A line of the Ontario capital tax worksheet",
    "Taxable capital, less the exemption, times the rate; halved for 2010 in section B. The factor is the change "
    "since last year over base revenue, not rounded, from the section that gives the 2006 tax on file.",
)

_HALF_YEAR_RATE = Decimal("0.075")
"""The tax ended on July 1, 2010. A sheet that prints this rate, in percent, has halved 0.15% already."""


def check_capital_tax(filing: Filing, book: RateBook) -> Iterator[Rule]:
    for sheet in filing.sheets(CapitalTax):
        yield from _worksheet(filing, sheet, filing.sheet(KFactor))


def _worksheet(filing: Filing, sheet: CapitalTax, k_factor: KFactor | None) -> Iterator[Rule]:
    lines, sections = Lines(CAPITAL_TAX), {"A": sheet.entries[:3], "B": sheet.entries[3:]}
    on_file = [sheet.on_file, k_factor.capital_tax if k_factor else None]
    lines.repeated(on_file[0], "2006 capital tax on file", on_file[1], "capital tax on the K-factor worksheet")
    _inputs(lines, sections, k_factor)
    # Section B has the same exemptions and rates as section A, if they give its 2006 tax.
    borrows = _gives(_tax_due(sections["B"][0], sections["A"][0]), [sections["B"][0].tax, *on_file])
    stand_ins = {"A": sections["A"], "B": sections["A" if borrows else "B"]}
    derived = {name: _section(lines, columns, stand_ins[name]) for name, columns in sections.items()}
    fitting = [name for name, columns in sections.items() if _is_on_file(columns[0], stand_ins[name][0], on_file)]
    final = sheet.factor

    def chosen(copy: Figure) -> Term:
        """Where both sections give the 2006 tax, either will do."""
        options = [_factor(sections[name][-1], derived[name], copy) for name in fitting]
        near = min(options, key=lambda term: abs((value_of(term) or ZERO) * 100 - copy.value), default=None)
        return near or missing("a section that gives the 2006 capital tax on file")

    if final:
        lines.derived(final, "capital tax factor", chosen(final))
    yield from lines.rules
    name = "capital tax factor on its worksheet"
    yield from applied(filing, "capital_tax", lambda copy: as_copied(final, name, copy) if final else chosen(copy))


def _name(column: CapitalTaxYear, line: str) -> str:
    return f"{line} for {'the ' if column.label == 'rate year' else ''}{column.label} (section {column.section})"


def _inputs(lines: Lines, sections: dict[str, list[CapitalTaxYear]], k_factor: KFactor | None) -> None:
    capital, revenue = "taxable capital", "base revenue"
    for first, *later in sections.values():
        for column in later:
            lines.repeated(column.capital, _name(column, capital), first.capital, _name(first, capital))
        for column in later:
            lines.repeated(column.revenue, _name(column, revenue), first.revenue, _name(first, revenue))
        if k_factor:
            base = k_factor.entries[0].base
            lines.repeated(first.revenue, _name(first, revenue), base, "base revenue on the K-factor worksheet")


def _floored(term: Term) -> Term:
    """Capital below the exemption bears no tax, though a sheet may show the negative amount."""
    value = value_of(term)
    return either(most(term, ZERO), term) if value is not None and value < 0 else term


def _net_capital(column: CapitalTaxYear, stand_in: CapitalTaxYear) -> Term:
    exemption = column.exemption or stand_in.exemption
    capital = shown(column.capital, _name(column, "taxable capital"))
    return _floored(capital - shown(exemption, _name(column, "exemption")))


def _tax_due(column: CapitalTaxYear, stand_in: CapitalTaxYear, net: Term | None = None) -> Term:
    rate = column.rate or stand_in.rate
    tax = _floored((net or _net_capital(column, stand_in)) * exact(rate, _name(column, "capital tax rate")))
    half_year = (column.section, column.label) == ("B", "rate year")
    return tax / 2 if half_year and not (rate and rate.printed == _HALF_YEAR_RATE) else tax


def _section(lines: Lines, columns: list[CapitalTaxYear], stand_ins: list[CapitalTaxYear]) -> Term:
    """State a section's rules, and give its factor from the amounts."""
    taxes, revenue = [], missing("base revenue")
    for column, stand_in in zip(columns, stand_ins, strict=True):
        net = lines.derived(column.net, _name(column, "net taxable capital"), _net_capital(column, stand_in))
        taxes.append(lines.derived(column.tax, _name(column, "capital tax"), _tax_due(column, stand_in, net)))
        revenue = shown(column.revenue, _name(column, "base revenue"))
        lines.derived(column.share, _name(column, "capital tax as a share of revenue"), taxes[-1] / revenue, 3)
    last = columns[-1]
    name = _name(last, "change in capital tax")
    factor = lines.change(last.change, name, taxes[-1] - taxes[-2]) / revenue
    lines.derived(last.factor, _name(last, "capital tax factor"), factor, 3)
    return factor


def _factor(column: CapitalTaxYear, derived: Term, copy: Figure) -> Term:
    printed = column.factor
    return as_copied(printed, _name(column, "capital tax factor"), copy) if printed else derived


def _is_on_file(column: CapitalTaxYear, stand_in: CapitalTaxYear, on_file: list[Figure | None]) -> bool:
    """The printed tax and the worked one both count, so that a slip in either does not lose the section."""
    return _gives(shown(column.tax, "tax"), on_file) or _gives(_tax_due(column, stand_in), on_file)


def _gives(term: Term, amounts: list[Figure | None]) -> bool:
    """To the dollar, as the tax on file is typed."""
    value = value_of(term)
    return value is not None and any(amount and abs(amount.value - value) <= 1 for amount in amounts)
