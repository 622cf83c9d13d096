"""Gather what a filing's page shows."""

from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from ..warehouse.archive import archived
from ..warehouse.query import Record
from ..warehouse.report_data import Compared, Details
from .bill_impact import bill_impacts
from .evidence import Evidence, SourceFile
from .filings import Filing, Finding
from .questions import questions
from .rendering import render
from .tariff import tariff_tables
from .walk import walks
from .wording import figure, places_in, value_of
from .working import Step, steps_of

_MOST_INPUTS_SHOWN = 2
_MOST_DOUBTS_SHOWN = 12


class Card(NamedTuple):
    """A finding with all that is needed to verify it."""

    finding: Finding
    filed: str | None
    expected: str | None
    check: Record | None
    working: list[Step]
    full_working: list[Step]
    """From the filing's first inputs, where a check goes back that far."""
    evidence: Evidence
    inputs: list[Evidence]
    """Where the figures that it was held against are printed."""


class Gap(NamedTuple):
    """The comparisons that could not be made, for one reason."""

    reason: str
    comparisons: list[Compared]
    evidence: Evidence | None = None


def filing_page(filing: Filing, details: dict[str, Details], checks: dict[str, Record], warehouse: Path) -> bytes:
    """`details` is by document, for the filing's current files, the latest first."""
    sources = {
        each["document_id"]: SourceFile(archived(warehouse, each["sha256"]), each["path"]) for each in filing.current
    }
    comparisons = [comparison for document in details.values() for comparison in document.comparisons]
    try:
        cards = [_card(finding, details, sources, checks) for finding in filing.findings]
        doubts = _gaps(comparisons, "doubtful")
        for at, doubt in enumerate(doubts[:_MOST_DOUBTS_SHOWN]):
            first = doubt.comparisons[0]
            evidence = sources[first.document_id].evidence(first.source, first.place, first.printed, "doubt")
            doubts[at] = doubt._replace(evidence=evidence)
    finally:
        for source in sources.values():
            source.close()
    return render(
        "filing.html",
        filing=filing,
        cards=cards,
        questions=questions(filing),
        doubts=doubts,
        unchecked=_gaps(comparisons, "not_checked"),
        coverage=_coverage(comparisons, checks),
        paths={document["document_id"]: document["path"] for document in filing.documents},
        walks=max((walks(document.worked) for document in details.values()), key=len),
        bills=max((bill_impacts(document.bill_lines) for document in details.values()), key=len),
        has_bills=any(document.bill_lines for document in details.values()),
        tariffs=tariff_tables([document.rates for document in details.values()]),
    )


def _card(
    finding: Finding, details: dict[str, Details], sources: dict[str, SourceFile], checks: dict[str, Record]
) -> Card:
    row = finding.first
    document, source = details[row["document_id"]], sources[row["document_id"]]
    # A run that publishes while the page is being written may have taken the finding away.
    stored = next((each for each in document.findings if each["finding_id"] == row["finding_id"]), {})
    own = next((each for each in document.worked if each["position"] == stored.get("comparison")), {})
    printed, working = own.get("printed"), steps_of(own.get("working"))
    located = [(step, place) for step, place in _located(working, document) if step.source != row["source"]]
    inputs = [
        source.evidence(step.source or "", place, step.filed or step.value, "input")
        for step, place in (located if len(located) <= _MOST_INPUTS_SHOWN else ())
    ]
    return Card(
        finding,
        _as_printed(row, "filed", printed),
        _as_printed(row, "expected", printed),
        checks.get(row["check_id"]),
        working,
        steps_of(_full_working(own, document)),
        source.evidence(row["source"], stored.get("place", "{}"), printed or row["filed_text"], "filed"),
        [evidence for evidence in inputs if not evidence.missing],
    )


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


def _as_printed(row: Record, column: str, printed: str | None) -> str | None:
    """The filed or the expected value, with the decimals and percent sign of the filed printing."""
    if row[f"{column}_text"] or row[column] is None:
        return row[f"{column}_text"]
    return figure(row[column], places_in(printed)) + ("%" if (printed or "").endswith("%") else "")


def _located(working: list[Step], document: Details) -> Iterator[tuple[Step, str]]:
    """The place of each input. A source names only a line, so the value picks out the figure on it."""
    for step in working:
        if step.source and not step.elsewhere and (value := value_of(step.filed or step.value)) is not None:
            on_tariff = (r["place"] for r in document.rates if r["source"] == step.source and r["rate"] == value)
            checked = (
                c.place for c in document.comparisons if c.source == step.source and value_of(c.printed) == value
            )
            if place := next(checked, None) or next(on_tariff, None):
                yield step, place


def _gaps(comparisons: list[Compared], verdict: str) -> list[Gap]:
    """The commonest reason first."""
    reasons: dict[str, list[Compared]] = {}
    for comparison in comparisons:
        if comparison.verdict == verdict:
            reasons.setdefault(comparison.message or "no reason was recorded", []).append(comparison)
    return sorted((Gap(*each) for each in reasons.items()), key=lambda gap: -len(gap.comparisons))


def _coverage(comparisons: list[Compared], checks: dict[str, Record]) -> list[tuple[Record, Counter[str]]]:
    """How each check came out."""
    counts: dict[str, Counter[str]] = {}
    for (check_id, verdict), count in Counter((each.check_id, each.verdict) for each in comparisons).items():
        counts.setdefault(check_id, Counter())[verdict] = count
    return [(checks.get(each, {"title": each, "description": ""}), counts[each]) for each in sorted(counts)]
