"""A finding with all that is needed to verify it."""

from collections.abc import Iterator
from typing import NamedTuple

from ..model.figure import show
from ..warehouse.query import Record
from ..warehouse.report_data import Details
from .evidence import Archive, Evidence
from .filings import Finding
from .wording import figure, places_in, value_of
from .working import Step, steps_of

_MOST_FIGURES_SHOWN = 3
_MOST_INPUTS_SHOWN = 3


class Card(NamedTuple):
    finding: Finding
    filed: str | None
    expected: str | None
    first_class: str | None
    """Of a finding in several classes, the one whose bill its effect is measured on."""
    paragraphs: list[str]
    """The message, parted where it turns to another figure."""
    working: list[Step]
    full_working: list[Step]
    """From the filing's first inputs, where a check goes back that far."""
    evidence: list[Evidence]


def card_of(finding: Finding, document: Details, archive: Archive) -> Card:
    row = finding.first
    # A run that publishes while the page is being written may have taken the finding away.
    stored = next((each for each in document.findings if each["finding_id"] == row["finding_id"]), {})
    own = next((each for each in document.worked if each["position"] == stored.get("comparison")), {})
    working, others = steps_of(own.get("working")), _other_figures(row, document)
    model = own.get("printed") or (working[0].value if working else None)
    source = archive.file(row["document_id"])
    evidence = [source.evidence(row["source"], stored.get("place", "{}"), own.get("printed") or _filed(row), "filed")]
    elsewhere = [each for each in others if each["source"] != row["source"]][: _MOST_FIGURES_SHOWN - 1]
    evidence += [
        source.evidence(each["source"], each["place"], each["printed"] or _filed(each), "filed") for each in elsewhere
    ]
    return Card(
        finding,
        _as_printed(row, "filed", model),
        _as_printed(row, "expected", model),
        None if row["rate_class"] else own.get("rate_class"),
        _paragraphs(row["message"], others),
        working,
        steps_of(_full_working(own, document)),
        evidence + _inputs(working, row, document, archive),
    )


def _filed(record: Record) -> str | None:
    return record.get("filed_text") or (None if record["filed"] is None else show(record["filed"]))


def _as_printed(row: Record, column: str, model: str | None) -> str | None:
    """The filed or the expected value, with the decimals and the percent sign of the model."""
    if row[f"{column}_text"] or row[column] is None:
        return row[f"{column}_text"]
    return figure(row[column], places_in(model)) + ("%" if (model or "").endswith("%") else "")


def _other_figures(row: Record, document: Details) -> list[Record]:
    """The other values that differ for the finding's cause, each once."""
    distinct: dict[object, Record] = {}
    for each in document.worked:
        if each["cause"] == row["cause"] and not each["follows"]:
            distinct.setdefault((each["filed"], each["recomputed"]), each)
    distinct.pop((row["filed"], row["expected"]), None)
    return list(distinct.values())


def _paragraphs(message: str, others: list[Record]) -> list[str]:
    starts = sorted({0, *(max(0, message.find(each["message"] or "")) for each in others)})
    return [message[start:end].strip() for start, end in zip(starts, [*starts[1:], None], strict=True)]


def _full_working(own: Record, document: Details) -> str | None:
    """A longer working that faults the same figure for the same cause, and reaches the same value."""
    alike = ("cause", "source", "recomputed")
    workings = [
        each["working"] or ""
        for each in document.worked
        if each["follows"] and all(each[name] == own.get(name) for name in alike)
    ]
    longest = max(workings, key=len, default="")
    return longest if len(longest) > len(own.get("working") or "") else None


def _inputs(working: list[Step], row: Record, document: Details, archive: Archive) -> list[Evidence]:
    """Where the figures that it was held against are printed. The terms of a long sum are left to the working."""
    located = {
        (step.document_id or row["document_id"], source): (place, step.filed or step.value)
        for step in working
        if step.source != row["source"]
        for source, place in _places(step, document)
    }
    if len(located) > _MOST_INPUTS_SHOWN:
        return []
    shown = (archive.file(file).evidence(source, *at, "input") for (file, source), at in located.items())
    return [evidence for evidence in shown if not evidence.missing]


def _places(step: Step, document: Details) -> Iterator[tuple[str, str]]:
    """The source and place of a step's figure, the most exact last. A source is a line: the value picks the cell."""
    value = value_of(step.filed or step.value)
    if not step.source or value is None:
        return
    if step.document_id:
        cited = (rate for rate in document.cited if (rate["document_id"], rate["rate"]) == (step.document_id, value))
        yield from ((rate["source"], rate["place"]) for rate in cited if step.source.endswith(f", {rate['source']}"))
        return
    for rate in document.rates:
        if (rate["source"], rate["rate"]) == (step.source, value):
            yield step.source, rate["place"]
    for comparison in document.comparisons:
        if comparison.source == step.source and value_of(comparison.printed) == value:
            yield step.source, comparison.place
