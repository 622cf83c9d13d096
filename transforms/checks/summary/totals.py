"""A table of quoted figures adds up, whatever it quotes."""

from collections.abc import Iterator

from ....model.accounts import GLOBAL_ADJUSTMENT
from ....model.filing import Filing
from ....model.tables.quoted import Quotations, Quoted
from ...engine.rules import Rule, define
from ...engine.terms import shown, total
from ...normalise.rate_book import RateBook
from ..method import likeliest

TOTAL = define(
    "summary.total",
    "warning",
    "A total in a table of a summary or a decision",
    "It is the sum of the accounts or classes above it, with or without account 1589.",
)


def check_quoted_totals(filing: Filing, book: RateBook) -> Iterator[Rule]:
    for sheet in filing.sheets(Quotations):
        for at, entry in enumerate(sheet.entries):
            figure = entry.stated
            if entry.is_total and entry.series is not None and figure.places <= 2 and not figure.percent:
                above = [each for each in sheet.entries[:at] if each.series == entry.series]
                lines = [each for each in above if not each.is_total]
                since = above[max((at + 1 for at, each in enumerate(above) if each.is_total), default=0) :]
                parts = (lines, [each for each in lines if each.account != GLOBAL_ADJUSTMENT], since)
                yield from likeliest([_rule(entry, each)] for each in parts if len(each) > 1)


def _rule(entry: Quoted, lines: list[Quoted]) -> Rule:
    term = total(shown(each.stated, each.label) for each in lines)
    return Rule(TOTAL, None, f'total under "{entry.heading}"', entry.stated, term, adds_rows=True)
