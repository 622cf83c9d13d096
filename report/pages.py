"""Write each kind of report."""

from collections import Counter
from contextlib import suppress
from pathlib import Path

from ..warehouse.connection import reading
from ..warehouse.report_data import DatedRate, check_kinds, details, distribution_rates
from ..warehouse.store.files import Held, write_whole
from .filing_page import filing_page
from .filings import Filing
from .manifest import ALL_FINDINGS, INDEX
from .rate_history import rate_history
from .rendering import compile_templates as compile_templates
from .rendering import render
from .workbooks import all_findings_workbook, filing_workbook


def write_filings(warehouse: Path, out: Path, filings: list[Filing]) -> None:
    with reading(warehouse) as db:
        in_full = _current_ids([filing for filing in filings if filing.workbook])
        checks, found = check_kinds(db), details(db, _current_ids(filings), in_full)
    for filing in filings:
        own = {each: found[each] for each in _current_ids([filing])}
        write_whole(out / filing.page, filing_page(filing, own, checks, warehouse))
        if filing.workbook:
            _write_unless_open(out / filing.workbook, filing_workbook(filing, own, checks))


def write_distributors(warehouse: Path, out: Path, distributors: dict[str, list[Filing]]) -> None:
    """`distributors` has the filings of each, by its page."""
    pages = {each: page for page, filings in distributors.items() for each in _current_ids(filings)}
    rates: dict[str, list[DatedRate]] = {page: [] for page in distributors}
    with reading(warehouse) as db:
        for rate in distribution_rates(db, pages):
            rates[pages[rate.document_id]].append(rate)
    for page, filings in distributors.items():
        latest_first = sorted(filings, key=lambda filing: filing.year, reverse=True)
        write_whole(out / page, render("distributor.html", filings=latest_first, history=rate_history(rates[page])))


def write_all_findings(warehouse: Path, out: Path, filings: list[Filing]) -> None:
    with reading(warehouse) as db:
        _write_unless_open(out / ALL_FINDINGS, all_findings_workbook(filings, check_kinds(db)))


def write_index(out: Path, filings: list[Filing], unopened: dict[str, str], losses: list[str]) -> None:
    """`losses` gives the order of the documents that were partly read."""
    ranks = {document_id: rank for rank, document_id in enumerate(losses)}
    files = [(document, filing) for filing in filings for document in filing.current]
    files.sort(key=lambda file: ranks.get(file[0]["document_id"], 0))
    never_read = [({"path": path, "status": "failed", "message": cause}, None) for path, cause in unopened.items()]
    by_status = {
        status: [(document, filing) for document, filing in (*never_read, *files) if document["status"] == status]
        for status in ("failed", "partial", "no_rates")
    }
    paged = [filing for filing in filings if filing.has_page]
    page = render(
        "index.html",
        filings=paged,
        files=by_status,
        open=sum((filing.open for filing in paged), Counter()),
        checked=sum(filing.checked for filing in paged),
        results=Counter(filing.result for filing in paged),
        distributors=sorted({filing.ldc for filing in paged} - {""}, key=str.lower),
        years=sorted({filing.year for filing in paged} - {""}, reverse=True),
    )
    write_whole(out / INDEX, page)


def _write_unless_open(workbook: Path, content: bytes) -> None:
    """Excel lets no one replace a file that it has open. The manifest notices, and the next run tries again."""
    with suppress(Held):
        write_whole(workbook, content)


def _current_ids(filings: list[Filing]) -> list[str]:
    return [document["document_id"] for filing in filings for document in filing.current]
