"""Run every check on one filing."""

from ..model.comparison import Comparison
from ..model.filing import Filing
from .checks import CHECKS
from .checks.overtyped import note_overtyped
from .judge import Judgement, judge
from .likely_causes import add_likely_causes
from .rate_book import RateBook
from .rules import CATALOGUE as CATALOGUE
from .rules import Rule, define

READING = define(
    "reading.doubtful",
    "note",
    "A tariff line whose reading is in doubt",
    "Lists a rate or label that could not be read with confidence. It is always `doubtful`, and never a finding.",
)


def recompute(filing: Filing) -> Judgement:
    book = RateBook(filing)
    stated = [statement for check in CHECKS for statement in check(filing, book)]
    judgement = judge([rule for rule in stated if isinstance(rule, Rule)])
    add_likely_causes(judgement.comparisons, filing, book)
    judgement.comparisons += [comparison for comparison in stated if isinstance(comparison, Comparison)]
    judgement.comparisons += list(note_overtyped(filing, judgement.comparisons))
    judgement.comparisons += _doubtful_lines(filing, judgement.comparisons)
    return judgement


def _doubtful_lines(filing: Filing, comparisons: list[Comparison]) -> list[Comparison]:
    listed = {comparison.figure for comparison in comparisons if comparison.verdict == "doubtful"}
    return [
        Comparison(
            READING,
            charge.rate_class,
            charge.description,
            charge.source,
            "doubtful",
            charge.rate,
            charge.rate.value,
            message=doubt,
        )
        for tariff in filing.tariffs
        for charge in tariff.charges
        if charge.rate and charge.rate not in listed and (doubt := charge.doubt)
    ]
