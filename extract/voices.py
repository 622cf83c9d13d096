"""Whose words a row is: the applicant's summary, the OEB's decision, or the model's."""

import re
from collections.abc import Callable

from ..model.tables.quoted import Voice
from .identity import TARIFF_TITLE
from .layout.document import Document
from .prose.managers_summary import summaries_in
from .rows import Row

_DECISION = re.compile(
    r"(?:partial |interim |final )?decision (?:and|&) (?:interim |final )?(?:rate )?order\b.{0,40}", re.I
)
_APPLICATION = re.compile(r"\bapplication\b", re.I)
_NOT_THE_APPLICATION = re.compile(r"interrogator|submission|procedural order|notice of|staff question", re.I)
_MODEL = re.compile(r"rate generator(?: model)?(?: for .{0,40})?$", re.I)
_COVER_ROWS = 25


def voices_in(document: Document) -> Callable[[Row], Voice]:
    """An application with no summary by that name has one all the same, as far as its first tariff or tab."""
    rows = document.rows
    cover = [cell.text for row in rows[:_COVER_ROWS] if row.source.sheet is None for cell in row.cells]
    first_tab = next((fit.table.lines[0].row.at for fit in document.fits if fit.kind.subject), len(rows))
    opening = range(next((row.at for row in rows[_COVER_ROWS:first_tab] if _ends_prose(row)), first_tab))
    if any(map(_DECISION.fullmatch, cover)):
        return lambda row: "decision" if row.at in opening else "model"
    spans = [range(start, end) for start, end in summaries_in(rows)]
    if not spans and any(map(_APPLICATION.search, cover)) and not any(map(_NOT_THE_APPLICATION.search, cover)):
        spans = [opening]
    return lambda row: "summary" if any(row.at in span for span in spans) else "model"


def _ends_prose(row: Row) -> bool:
    return len(row.text) < 80 and row.text[0].isupper() and bool(_is_tariff(row.text) or _MODEL.search(row.text))


def _is_tariff(text: str) -> bool:
    return text.isupper() and bool(TARIFF_TITLE.search(text))
