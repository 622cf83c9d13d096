"""The decision against the application: its own inflation factor gives its rates, and any other change is shown."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple

from ...model.charges import tariff_places
from ...model.comparison import Comparison
from ...model.docket import Quotation, Result
from ...model.figure import round_half_up, show
from ...model.history import Rate
from ..engine.rules import define, skipped, state
from ..history.copies import hold_copy
from ..history.cross_checks import CrossChecks
from ..history.schedules import Schedule, same_classes, same_lines
from ..normalise.class_names import ClassNames

INDEX = define(
    "decision.index",
    "error",
    "The adjustment that a decision states",
    "It is the decision's inflation factor, less productivity and the stretch factor.",
)
RATE = define(
    "decision.rate",
    "error",
    "An approved distribution rate",
    "The current rate, with any revenue-to-cost adjustment, moved by the decision's own inflation factor less "
    "productivity and the stretch factor.",
)
CHANGE = define(
    "decision.change",
    "note",
    "A decision changes what was proposed",
    "Shows each other line of the approved tariff, and each figure that the decision quotes, that is not the "
    "application's.",
)

FACTORS = {"placeholder", "inflation", "productivity", "stretch", "index"}
_CAPPED = ("service_charge", "distribution_volumetric")
_HAIR = Decimal("1e-9")
_MANY = 3


class _Index(NamedTuple):
    percent: Decimal
    inputs: list[Quotation | Result]
    """Inflation first, then what is taken off it."""


def check_decision(
    book: CrossChecks,
    approved: Schedule,
    proposed: Schedule | None,
    stated: Sequence[Quotation],
    results: Sequence[Result],
) -> None:
    """`stated` are the decision's own figures, and `results` the application's."""
    capped = [rate for rate in approved.rates() if _is_capped(rate)]
    starts = {rate: start for rate in capped if (start := _start(rate, results))}
    indexes = _indexes(stated, results)
    index = max(indexes, key=lambda each: _fitting(starts, each.percent), default=None)
    if index is not None:
        _check_index(book, index, stated, starts)
        _check_rates(book, approved, index, starts, results)
    elif starts and proposed:
        book.add(
            capped[0].document_id,
            skipped(RATE, None, "approved rates", capped[0].source, "the decision's inflation factor"),
        )
    if proposed:
        _show_changes(book, approved, proposed, set(starts) if index else set())


def _is_capped(rate: Rate) -> bool:
    return rate.charge_key in _CAPPED and rate.class_key not in (None, "microfit") and rate.rate is not None


def _of_line(rate: Rate, results: Sequence[Result], side: str | None) -> list[Result]:
    alike = [each for each in results if each.topic == rate.charge_key and each.side == side and each.rate_class]
    names = ClassNames([rate.rate_class or "", *(each.rate_class or "" for each in alike)])
    own = ClassNames(each.rate_class or "" for each in alike).resolve(rate.rate_class or "")
    return [each for each in alike if names.resolve(each.rate_class or "") == names.resolve(own)]


def _start(rate: Rate, results: Sequence[Result]) -> list[Result]:
    """The current rate, and any adjustment to it. A class with several such rates has none that can be told."""
    current = _of_line(rate, results, "current")
    if len({each.value if each.recomputed is None else each.recomputed for each in current}) != 1:
        return []
    return [current[0], *[each for each in _of_line(rate, results, None) if each.value][:1]]


def _indexes(stated: Sequence[Quotation], results: Sequence[Result]) -> list[_Index]:
    """A decision also recalls the application's placeholder. A factor that it does not state is the application's."""

    def said(topic: str) -> list[Quotation]:
        return [each for each in stated if each.percent and [t for t in each.topics if t in FACTORS][:1] == [topic]]

    applied = {each.topic: each for each in results if each.topic in FACTORS}
    inflation = said("inflation")
    final = [each for each in inflation if "inflation" not in applied or each.value != applied["inflation"].value]
    stretch = [each for each in said("stretch") if each.value < 1]
    is_range = len({each.value for each in stretch}) > 1 and "stretch" in applied
    stretches = [applied["stretch"]] if is_range or (not stretch and "stretch" in applied) else stretch
    productivity = [*said("productivity")[:1], *filter(None, [applied.get("productivity")])][:1]
    options: list[list[Quotation | Result]] = [[e, *productivity, s] for e in final or inflation for s in stretches]
    indexes = [_Index(each[0].value - sum(abs(less.value) for less in each[1:]), each) for each in options]
    return indexes or [_Index(each.value, [each]) for each in said("index")]


def _right(start: list[Result], percent: Decimal) -> Decimal:
    return sum(each.value if each.recomputed is None else each.recomputed for each in start) * (1 + percent / 100)


def _range(rate: Rate, start: list[Result], percent: Decimal) -> tuple[Decimal, Decimal]:
    """A spreadsheet's binary product that ends on exactly a half is printed either way."""
    places = max(rate.places or 0, tariff_places(rate.unit))
    filed = sum(each.value for each in start) * (1 + percent / 100)
    ends = [
        round_half_up(value + hair, places) for value in (filed, _right(start, percent)) for hair in (-_HAIR, _HAIR)
    ]
    return (rate.value, rate.value) if rate.value in ends else (ends[-2], ends[-1])


def _fitting(starts: dict[Rate, list[Result]], percent: Decimal) -> int:
    return sum(rate.value in _range(rate, start, percent) for rate, start in starts.items())


def _leaf(book: CrossChecks, figure: Quotation | Result, name: str) -> dict[str, object]:
    source = f"{book.file(figure.document_id)}, {figure.source}"
    return {"name": name, "value": str(figure.figure), "source": source, "document_id": figure.document_id}


def _name(figure: Quotation | Result) -> str:
    if isinstance(figure, Result):
        return figure.name
    topic = next(topic for topic in figure.topics if topic in FACTORS)
    return "adjustment" if topic == "index" else f"{topic} factor"


def _check_index(
    book: CrossChecks, index: _Index, stated: Sequence[Quotation], starts: dict[Rate, list[Result]]
) -> None:
    """Of several adjustments that a decision mentions, one may be the application's."""
    said = [each for each in stated if each.percent and each.topics[:1] == ["index"]]
    own = min(said, key=lambda each: abs(each.value - index.percent), default=None)
    if own is None or len(index.inputs) < 2:
        return
    figure, right = own.figure, round_half_up(index.percent, max(own.places, 2))
    holds = abs(index.percent - own.value) <= figure.slack
    formula = " − ".join(map(_name, index.inputs))
    inputs = [_leaf(book, each, _name(each)) | {"less": at > 0} for at, each in enumerate(index.inputs)]
    comparison = Comparison(
        INDEX, None, "adjustment in the decision", own.source, "agrees" if holds else "differs", figure, own.value,
        right, *((own.value, own.value) if holds else (right, right)),
        working={"name": "adjustment", "value": f"{right}%", "formula": formula, "inputs": inputs},
    )  # fmt: skip
    if not holds:
        parts = " − ".join(f"{_name(each)} ({each.figure})" for each in index.inputs)
        comparison.message = f"The decision's adjustment is {figure}; expected {right}%. That is its {parts}."
        if _fitting(starts, own.value) > _fitting(starts, index.percent):
            comparison.message += " The approved rates follow the stated adjustment, so a factor may be misstated."
        comparison.cause = f"{INDEX.id}|{figure}"
        book.proves_on(comparison, {figure: own.document_id} | {each.figure: each.document_id for each in index.inputs})
        book.report(own.document_id, comparison, None, (INDEX.id, own.document_id))
    book.add(own.document_id, comparison)


def _check_rates(
    book: CrossChecks, approved: Schedule, index: _Index, starts: dict[Rate, list[Result]], results: Sequence[Result]
) -> None:
    applied = next((each.value for each in results if each.topic == "index"), None)
    all_depart = len(starts) >= _MANY and 2 * _fitting(starts, index.percent) < len(starts)
    for rate, start in starts.items():
        low, high = _range(rate, start, index.percent)
        if not low <= rate.value <= high and _is_redesigned(rate, start, results, applied):
            item, lacking = (
                f"approved {rate.description}",
                "the method of a rate that was not proposed by the price cap",
            )
            book.add(rate.document_id, skipped(RATE, rate.rate_class, item, rate.source, lacking))
            continue
        inputs = [_leaf(book, each, _name(each)) for each in (*start, *index.inputs)]
        formula = f"({' + '.join(map(_name, start))}) × (1 + {' − '.join(map(_name, index.inputs))})"
        working = {
            "name": rate.description,
            "value": show(high, rate.places or 0),
            "formula": formula,
            "inputs": inputs,
        }
        comparison = book.hold(RATE, rate, high, working, (low, high))
        owners = {each.figure: each.document_id for each in (rate, *start, *index.inputs)}
        if book.proves_on(comparison, owners):
            comparison.message = (
                f"The approved {rate.description} for {rate.rate_class} is {rate.shown}; expected {working['value']}. "
                f"That is the current {start[0].figure}{' with its adjustment' * len(start[1:])}, moved by the "
                f"decision's {show(index.percent, 2)}% ({index.inputs[0].source})."
            )
            if applied is not None and rate.value in _range(rate, start, applied):
                comparison.likely_cause = "the application's placeholder for inflation"
            comparison.cause = f"{RATE.id}|another adjustment" if all_depart else comparison.cause
            origin = book.origin((INDEX.id, rate.document_id)) if all_depart else None
            keys = book.printing(approved, rate), book.line(approved, rate)
            book.report(
                rate.document_id, comparison, origin or book.known_wrong(approved, rate, by_its_model=False), *keys
            )


def _is_redesigned(rate: Rate, start: list[Result], results: Sequence[Result], applied: Decimal | None) -> bool:
    """As a step towards an all-fixed rate is. One that a finding says was miscalculated is not."""
    proposed = _of_line(rate, results, "proposed")
    if applied is None or not proposed or any(each.recomputed is not None for each in proposed):
        return False
    return all(abs(each.value - _right(start, applied)) > 2 * each.figure.slack for each in proposed)


def _show_changes(book: CrossChecks, approved: Schedule, proposed: Schedule, capped: set[Rate]) -> None:
    pairs = list(_pairs(approved, proposed))
    moved = Counter(new.charge_key for new, old in pairs if new and old and new.rate != old.rate)
    for new, old in pairs:
        if new and old and new not in capped and (held := hold_copy(book, CHANGE, new, old)).verdict == "differs":
            held.message = (
                f"{new.description} for {new.rate_class or 'all classes'} is approved at {new.shown}. "
                f"{old.shown} was proposed ({book.cite(old)})."
            )
            if (count := moved[new.charge_key]) > 1:
                held.message += f" {count - 1} more lines of this kind change too."
                held.cause, held.likely_cause = f"{CHANGE.id}|{new.charge_key}", None
        elif bool(new) != bool(old) and (line := new or old) and line.rate and not line.doubt:
            _show_presence(book, approved, line, is_new=new is not None)


def _pairs(approved: Schedule, proposed: Schedule) -> Iterator[tuple[Rate | None, Rate | None]]:
    for name, other in same_classes(approved.classes, proposed.classes).items():
        mine, theirs = approved.classes[name], proposed.classes[other]
        pairs = list(same_lines(mine, theirs))
        yield from pairs
        if name and _is_whole(theirs.values()):
            yield from ((rate, None) for rate in mine.values() if all(rate is not new for new, _ in pairs))
        if name and _is_whole(mine.values()):
            yield from ((None, rate) for rate in theirs.values() if all(rate is not old for _, old in pairs))


def _is_whole(rates: Iterable[Rate]) -> bool:
    """From the first line of a class to its last. A page of a tariff may be filed without the next."""
    return {"service_charge", "standard_supply"} <= {rate.charge_key for rate in rates}


def _show_presence(book: CrossChecks, approved: Schedule, line: Rate, is_new: bool) -> None:
    name = next(iter(same_classes([line.rate_class], approved.classes).values()), None)
    at = line if is_new else next(iter(approved.classes[name].values()), line)
    said = "is approved, and as read was not proposed" if is_new else "was proposed, and as read is not approved"
    message = f"{line.description} for {line.rate_class}, at {line.shown} ({book.cite(line)}), {said}."
    filed, due = ("present", "absent") if is_new else ("absent", "present")
    comparison = state(
        CHANGE, at.rate_class, f"approved {line.description}", at.source, filed, due, message, line.wording
    )
    comparison.working = book.leaf(line)
    book.add(at.document_id, comparison)
