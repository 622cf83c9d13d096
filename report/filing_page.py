"""Gather what a filing's page shows."""

from collections import Counter
from contextlib import closing
from pathlib import Path
from typing import NamedTuple

from ..warehouse.query import Record
from ..warehouse.report_data import Compared, Details
from .bill_impact import bill_impacts
from .cards import card_of
from .docket import docket_of
from .doubts import doubts_of
from .evidence import Archive
from .filings import Filing
from .questions import questions
from .rate_changes import rate_changes
from .rendering import render
from .table_map import table_maps
from .tariff import tariff_tables
from .wording import spelt_out


class Reason(NamedTuple):
    """Why these comparisons could not be made."""

    words: str
    comparisons: list[Compared]


class Coverage(NamedTuple):
    """How one check came out."""

    title: str
    description: str
    verdicts: Counter[str]
    unchecked: list[Reason]


def filing_page(filing: Filing, details: dict[str, Details], checks: dict[str, Record], warehouse: Path) -> bytes:
    """`details` is by document, for the filing's current files, the latest first."""
    documents = details.values()
    comparisons = [comparison for document in documents for comparison in document.comparisons]
    cited = [rate for document in documents for rate in document.cited]
    with closing(Archive(warehouse, filing.documents + cited)) as archive:
        cards = [card_of(finding, details[finding.first["document_id"]], archive) for finding in filing.findings]
        doubts = doubts_of(comparisons, archive)
    coverage = _coverage(sum((each.coverage for each in documents), Counter()), comparisons, checks)
    tariffs = tariff_tables([[rate for rate in each.rates if not rate["replaced"]] for each in documents])
    return render(
        "filing.html",
        filing=filing,
        cards=cards,
        checks=checks,
        questions=questions(filing),
        doubts=doubts,
        corrections=[each for document in documents for each in document.corrections],
        coverage=coverage,
        gaps=sorted((each for each in coverage if each.unchecked), key=lambda each: -each.verdicts["not_checked"]),
        paths={document["document_id"]: document["path"] for document in filing.documents},
        rate_changes=max((rate_changes(document.worked) for document in documents), key=len),
        bills=max((bill_impacts(document.bill_lines) for document in documents), key=len),
        has_bills=any(document.bill_lines for document in documents),
        tariffs=tariffs,
        docket=docket_of(tariffs, [document.rider_accounts for document in documents], cards),
        maps=table_maps(filing.current, details),
    )


def _reasons(comparisons: list[Compared]) -> list[Reason]:
    """The commonest first."""
    reasons: dict[str, list[Compared]] = {}
    for comparison in comparisons:
        reasons.setdefault(comparison.message or "no reason was recorded", []).append(comparison)
    return sorted(
        (Reason(spelt_out(words), own) for words, own in reasons.items()), key=lambda reason: -len(reason.comparisons)
    )


def _coverage(
    counts: Counter[tuple[str, str]], comparisons: list[Compared], checks: dict[str, Record]
) -> list[Coverage]:
    by_check: dict[str, Counter[str]] = {}
    for (check_id, verdict), count in sorted(counts.items()):
        by_check.setdefault(check_id, Counter())[verdict] = count
    unchecked = [each for each in comparisons if each.verdict == "not_checked"]
    return [
        Coverage(
            checks.get(check_id, {}).get("title", check_id),
            checks.get(check_id, {}).get("description", ""),
            verdicts,
            _reasons([each for each in unchecked if each.check_id == check_id]),
        )
        for check_id, verdicts in by_check.items()
    ]
