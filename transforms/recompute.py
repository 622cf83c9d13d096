"""Run every check on one filing."""

from collections import Counter

from ..model.comparison import Comparison, SecondReader
from ..model.filing import Filing
from ..model.own_files import Files
from .checks import CHECKS
from .checks.any_table.footing import foot_tables
from .checks.likely_causes import add_likely_causes
from .checks.workbook import check_workbook
from .engine.judge import Judgement, judge
from .engine.rules import CATALOGUE as CATALOGUE
from .engine.rules import Rule, define, state
from .engine.signs import doubt_unsettled, settle_signs
from .normalise.rate_book import RateBook

READING = define(
    "reading.doubtful",
    "note",
    "A tariff line whose reading is in doubt",
    "Lists a rate or label that could not be read with confidence. It is always `doubtful`, and never a finding.",
)
VERSIONS = define(
    "reading.versions",
    "note",
    "A document holds several versions of its model",
    "Each is checked by itself. `rates` shows the last in the document, and `rate_printings` shows all.",
)

_BEST_FIRST = ("agrees", "rounding", "not_checked", "doubtful", "differs")


def recompute(filing: Filing, again: SecondReader | None = None, own_parameters: Files = ()) -> Judgement:
    judgement = _of_all_versions(filing, again, own_parameters)
    judgement.comparisons += foot_tables(filing, judgement.comparisons, again)
    judgement.comparisons += check_workbook(filing, judgement.comparisons)
    return judgement


def _of_all_versions(filing: Filing, again: SecondReader | None, own_parameters: Files) -> Judgement:
    if filing.versions == 1:
        return _recompute(filing, again, own_parameters)
    judged = [_recompute(filing.version(number), again, own_parameters) for number in range(1, filing.versions + 1)]
    start = next(table.source for table in filing.tables if table.version == 2)
    message = f"The document holds {filing.versions} versions of its rate model. The rates shown are the last one's."
    note = state(VERSIONS, None, "versions of the rate model", start, str(filing.versions), "1", message)
    blamed = {figure for judgement in judged for figure in judgement.blamed}
    return Judgement([*_once([judgement.comparisons for judgement in judged]), note], blamed)


def _once(versions: list[list[Comparison]]) -> list[Comparison]:
    """What all versions share is compared once. A summary may describe any of them, so its best verdict stands."""
    best: dict[object, Comparison] = {}
    for comparisons in versions:
        count = Counter[object]()
        for each in comparisons:
            what = each.check.id, each.item, each.rate_class, each.source
            count[what] += 1
            kept = best.setdefault((what, count[what]), each)
            best[what, count[what]] = min(kept, each, key=lambda one: _BEST_FIRST.index(one.verdict))
    return list(best.values())


def _recompute(filing: Filing, again: SecondReader | None, own_parameters: Files) -> Judgement:
    book = RateBook(filing, own_parameters)
    stated = _stated(filing, book)
    if any(figure.red for figure in filing.figures()):
        while settle_signs([each for each in stated if isinstance(each, Rule)]):
            stated = _stated(filing, book)
        doubt_unsettled(filing.figures())
    judgement = judge(stated, filing, again)
    add_likely_causes(judgement.comparisons, filing, book)
    judgement.comparisons += _doubtful_lines(filing, judgement.comparisons)
    return judgement


def _stated(filing: Filing, book: RateBook) -> list[Rule | Comparison]:
    return [statement for check in CHECKS for statement in check(filing, book)]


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
            lacks="clean",
        )
        for tariff in filing.tariffs
        for charge in tariff.charges
        if charge.rate and charge.rate not in listed and (doubt := charge.doubt)
    ]
