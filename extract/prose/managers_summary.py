"""The manager's summary: where each one starts and ends, when it was written, and what it claims."""

import re
from collections.abc import Iterator
from datetime import date

from ...model.dates import DATE, find_date
from ...model.tables.summary import BillClaim, Claim, Claims
from ..layout.document import Document
from ..rows import Row
from .bill_claims import bill_claims, levels_in
from .claims import claims_in
from .sentences import sentences_of

# Manager's Summary | 2010 IRM Application - Managers Summary | MANAGER'S SUMMARY (REVISED)
_TITLE = re.compile(r"(?:manager'?s?'?|management|application|executive) summary(?: ?[-:(].{0,40})?$", re.I)
_IN_A_SENTENCE = re.compile(r"\b(?:the|this|its|attached)\b", re.I)
_AFTER_IT = re.compile(
    r"name of ldc|applicant name|sheet name|(?:\w+ )?tariff of rates and charges$|decision and (?:rate )?order$"
    r"|(?:\S+ ){0,4}rate generator(?: model)?(?: for .{0,30})?$",
    re.I,
)
_DATELINE = re.compile(rf"(?:(?:filed|dated?|updated|revised|submitted)(?: on)?:? )?{DATE}\)?$", re.I)
_LONGEST_TITLE = 100
_ROWS_ABOVE, _ROWS_BELOW = 15, 4


def summaries_in(rows: list[Row]) -> Iterator[tuple[int, int]]:
    """Where each begins and ends."""
    starts = [at for at, row in enumerate(rows) if _is_title(row)]
    for start, end in zip(starts, [*starts[1:], len(rows)], strict=False):
        yield start, next((at for at in range(start + _ROWS_BELOW + 1, end) if _AFTER_IT.match(rows[at].text)), end)


def read_managers_summaries(document: Document) -> None:
    rows, last, dated = document.rows, -1, None
    for start, end in summaries_in(rows):
        # A title with no date near it is a running head, and goes on with the summary before.
        above = rows[max(last + 1, start - _ROWS_ABOVE) : start]
        dated = _date(rows[start], rows[start + 1 : start + 1 + _ROWS_BELOW] + above[::-1]) or dated
        _read_summary(document, rows[start], rows[start + 1 : end], dated)
        last = start


def _read_summary(document: Document, title: Row, body: list[Row], dated: date | None) -> None:
    said: list[Claim] = [
        *bill_claims(body),
        *(claim for sentence in sentences_of(body) for claim in claims_in(sentence)),
    ]
    inside = (fit for fit in document.fits if title.at < fit.table.lines[0].row.at <= title.at + len(body))
    sheets = [sheet for fit in inside for sheet in fit.sheets if isinstance(sheet, Claims)]
    if said:
        sheets.append(Claims(source=title.source, entries=said))
        document.filing.worksheets.append(sheets[-1])
        document.accounting.quote({claim.source[:3] for claim in said}, body)
    elsewhere = levels_in(" ".join(row.text for row in body)) if sheets else ()
    for sheet in sheets:
        sheet.dated = dated
        for claim in (claim for claim in sheet.entries if isinstance(claim, BillClaim)):
            claim.kwh_elsewhere = elsewhere


def _is_title(row: Row) -> bool:
    text = row.text
    may_be = len(text) < _LONGEST_TITLE and "summary" in text.lower()
    return may_be and bool(_TITLE.search(text)) and not _IN_A_SENTENCE.search(text)


def _date(title: Row, near: list[Row]) -> date | None:
    return find_date(title.text) or next((find_date(row.text) for row in near if _DATELINE.match(row.text)), None)
