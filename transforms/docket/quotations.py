"""What a summary, a decision or a tab quotes, against the model."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from decimal import Decimal

from ...model.comparison import Check, Comparison
from ...model.docket import Quotation, Result
from ...model.figure import round_half_up, show
from ...model.history import Document
from ..checks.summary.bill_claims import BILL
from ..checks.summary.factor_claims import FACTOR
from ..engine.rules import define, skipped
from ..engine.slips import slip_between
from ..history.cross_checks import CrossChecks
from .decision import CHANGE, FACTORS
from .matching import Match, Model, agrees, as_stated

QUOTED = define(
    "summary.figure",
    "warning",
    "A figure that the manager's summary quotes from the model",
    "A rate, rider, balance, cost or volume in a table or a sentence is the model's, in whichever file of the docket "
    "that is. Three or more that differ are one finding: a summary left over from an earlier run.",
)
REPEATED = define(
    "generator.quoted",
    "warning",
    "A figure that one of the model's own tables repeats",
    "Its summary of bill impacts, its scenarios and its lists of rates give the figures of its bills and tariffs.",
)

_PRESET_THRESHOLD = Decimal("0.001")
_AN_EARLIER_RUN = 3
_WHERE = {"summary": "the manager's summary", "decision": "the decision", "model": "the model's own table"}


def check_quotations(
    book: CrossChecks, quotations: Sequence[Quotation], results: Sequence[Result], replaced: Mapping[str, str]
) -> None:
    """Of one document. `results` are those of its whole docket."""
    own = book.evidence.documents[quotations[0].document_id]
    model = Model(_in_force(own, results, book.evidence.documents, replaced))
    models = {each.document_id for each in results if each.account} or {each.document_id for each in results}
    has_gaps = all(book.evidence.documents[each].is_partial for each in models)
    differing: dict[str, list[Comparison]] = defaultdict(list)
    matches = [(column, model.best(column)) for column in _columns(quotations)]
    said = {
        (column[0].label, match.options[0][0])
        for column, match in matches
        if match and match.agreeing and not column[0].heading
        if match.options[0]
    }
    for column, match in matches:
        if match and not match.agreeing and any((column[0].label, each) in said for each in match.options[0]):
            continue  # Its sentence also gives the model's figure, so this one is something else.
        for at, quotation in enumerate(column):
            comparison = _compared(book, quotation, match, at, model, has_gaps)
            if (
                comparison
                and book.add(own.document_id, comparison).verdict == "differs"
                and not _is_footed(book, quotation, comparison)
            ):
                differing[quotation.voice].append(comparison)
    for voice, found in differing.items():
        if len(found) >= _AN_EARLIER_RUN:
            _as_one(found, voice)


def _is_footed(book: CrossChecks, quotation: Quotation, comparison: Comparison) -> bool:
    """Its own table already shows it to be wrong, so it follows from that finding."""
    for flag in book.evidence.flags.get(quotation.document_id, ()):
        if flag.check_id.startswith("table.") and (flag.source, flag.filed) == (
            str(comparison.source),
            comparison.filed,
        ):
            comparison.follows, comparison.cause = True, flag.cause
            return True
    return False


def _in_force(
    own: Document, results: Sequence[Result], documents: Mapping[str, Document], replaced: Mapping[str, str]
) -> list[Result]:
    """A document's own results come first. Others are those of the model as it stood when the document was written."""

    def is_of_its_time(document_id: str) -> bool:
        written, later = own.dated or date.max, replaced.get(document_id)
        is_replaced = later is not None and (documents[later].dated or date.min) <= written
        return not is_replaced and (documents[document_id].dated or date.min) <= written

    mine = [each for each in results if each.document_id == own.document_id]
    others = [each for each in results if each.document_id != own.document_id and each.side != "approved"]
    others = [each for each in others if not documents[each.document_id].overwritten_by]
    others = [each for each in others if is_of_its_time(each.document_id)] or others
    known = {each[:3] for each in mine}
    return mine + [each for each in others if each[:3] not in known]


def _columns(quotations: Sequence[Quotation]) -> Iterator[list[Quotation]]:
    """A total is checked within its own table, and a decision's factors against its rates."""
    columns: dict[object, list[Quotation]] = defaultdict(list)
    for at, each in enumerate(quotations):
        is_factor = each.voice == "decision" and each.percent and not FACTORS.isdisjoint(each.topics)
        is_limit = each.series is None and abs(each.value) == _PRESET_THRESHOLD
        if not (is_factor or is_limit or (each.is_total and each.series)):
            columns[each.series or at].append(each)
    return iter(columns.values())


def _check(quotation: Quotation, topic: str) -> Check:
    if quotation.voice != "summary":
        return CHANGE if quotation.voice == "decision" else REPEATED
    return BILL if topic == "bill" else FACTOR if topic in FACTORS or topic == "threshold" else QUOTED


def _compared(
    book: CrossChecks, quotation: Quotation, match: Match | None, at: int, model: Model, has_gaps: bool
) -> Comparison | None:
    """Where the model `has_gaps`, a figure that is only near one of its results may be another that was not read."""
    where, figure = _WHERE[quotation.voice], quotation.figure
    result = next(iter(match.options[at]), None) if match else None
    is_sure = bool(match and (match.is_sure or (quotation.definite and match.is_named)))
    # The model's own tables are linked by formulas, and are never left over from an earlier run.
    is_told = match and (match.is_borne_out if quotation.voice == "model" else is_sure or match.is_possible)
    if match is None or result is None or not is_told:
        if not quotation.value or "another" in quotation.topics:
            return None
        item, check = (
            f"{quotation.heading or 'a figure'} in {where}",
            _check(quotation, [*quotation.topics, ""][0]),
        )
        return skipped(
            check, quotation.rate_class, item, figure.source, "a figure of the model that it can be told to be"
        )
    places = max(figure.places, 0 if figure.value else result.places)
    expected, holds = (
        round_half_up(as_stated(quotation, result.value, match.sign), places),
        agrees(quotation, result, match.sign),
    )
    cited = f"{book.file(result.document_id)}, " * (result.document_id != quotation.document_id) + str(result.source)
    unit = "%" * result.percent
    leaf = {"name": result.name, "value": show(result.value, result.places) + unit, "source": cited}
    leaf |= {"document_id": result.document_id}
    low, high = sorted((expected, figure.printed if holds else expected))
    comparison = Comparison(
        _check(quotation, result.topic), model.class_of(quotation.rate_class), f"{result.name} in {where}",
        figure.source, "differs" if not holds else "agrees" if expected == figure.printed else "rounding", figure,
        figure.printed, expected, low, high,
        working={"name": result.name, "value": show(expected, places) + unit, "formula": result.name, "inputs": [leaf]},
    )  # fmt: skip
    if holds:
        return comparison
    comparison.message = (
        f"{where.capitalize()} gives {figure} for the {result.name}; the "
        f"{'application' if quotation.voice == 'decision' else 'model'} has {show(expected, places)}{unit} ({cited})."
    )
    comparison.cause = f"{comparison.check.id}|{result.name}|{figure}"
    comparison.likely_cause = slip_between(figure.value, expected, figure.places)
    if not is_sure or (has_gaps and not (match.is_borne_out or comparison.likely_cause or quotation.definite)):
        figure.doubt = f"its words suggest the {result.name}, which is {show(expected, places)}{unit} ({cited})"
    book.proves_on(comparison, {figure: quotation.document_id, result.figure: result.document_id})
    return comparison


def _as_one(found: list[Comparison], voice: str) -> None:
    first, *others = found
    if voice == "decision":
        first.message = f"{first.message} {len(others)} more of its figures differ too."
    else:
        first.likely_cause = "figures left over from an earlier run of the model"
        items = ", ".join(dict.fromkeys(each.item.rpartition(" in the ")[0] for each in others[:12]))
        first.message = f"{first.message} {len(others)} more of its figures differ too, among them the {items}."
    for each in others:
        each.follows, each.cause, each.message = True, first.cause, f"Follows from {first.item} at {first.source}."
