"""The model's summaries of changes: a small table for each class, with a fixed and a volumetric column."""

import re
from collections.abc import Sequence

from ....model.rate_classes import known_class
from ....model.tables.summary import Change, Changes, Listing
from ....model.words import Vocabulary, respelled
from ....model.worksheet import Amounts
from ...layout.fit import Fit
from ...layout.kinds import CENTS, Kind, Role, Rows, decimals
from ...layout.lines import Line
from ..classes import bare_class, class_among, sum_of

_LINES, _LISTS = Vocabulary("rows.changes"), Vocabulary("rows.listing")
_HEADINGS = Vocabulary("headings.changes")
_UNITS = re.compile(r" ?\(?\$.*")  # Large Use ($) $/kW
_ADJUSTMENTS = {"k_factor", "tax", "capital_tax", "price_cap"}
_ROLES = (Role("fixed", CENTS, needed=True), Role("volumetric", decimals(3), needed=True))


def _key(line: Line) -> str | None:
    return _LINES.key(line.label) if len(line.slots) > 1 else None


def _ends(body: Sequence[Line], line: Line) -> bool:
    return _key(body[-1]) == "applied" or _key(line) == "current"


def _class(fit: Fit) -> str | None:
    """A class of any name counts if it stands over the labels, right above them."""
    rows = [row for row in fit.above(3) if not _LISTS.key(row.text) and not _LINES.key(row.text)]
    texts = [_UNITS.sub("", row.text) for row in rows]
    stubs = (
        row.cells[0].text
        for row in rows[:1]
        if row in fit.table.head and row.cells[0].left <= fit.table.lines[0].row.cells[0].left
    )
    named = class_among(rows) or next((bare_class(text) for text in texts if known_class(text)), None)
    return named or next((text for text in stubs if text[0].isupper() and not _HEADINGS.key(text)), None)


def _build_changes(fit: Fit) -> str | None:
    if (rate_class := _class(fit)) is None:
        return "nothing above it names its class"
    entries: dict[str, Change] = {}
    sheet = Changes(source=fit.table.lines[0].source, whole=None not in fit.cells)
    for line, _, figures in fit.placed:
        key = _key(line)
        if key == "smart_meter" and _ADJUSTMENTS & entries.keys():
            key = "new_adder"  # The 2009 layout adds it back after the price cap.
        if key and key != "heading" and key not in entries and not line.damaged:
            entries[key] = Change(label=line.label, source=line.source, rate_class=rate_class, line=key, **figures)
        elif key != "heading":
            sheet.whole = False
            fit.lose(line.source, "the row cannot be read", len(figures))
    sheet.entries = list(entries.values())
    fit.add(sheet)
    return None


def _list(line: Line) -> str | None:
    """Which list a line begins, or is the total of."""
    texts = [line.label, *(row.text for row in line.above[-1:])]
    return next(filter(None, map(_LISTS.key, texts)), None) if line.is_labelled and len(line.slots) > 1 else None


def _build_listing(fit: Fit) -> str | None:
    last = fit.document.fits[-1].sheets[:1] if fit.document.fits and not fit.table.head else []
    rate_class = _class(fit) or next(
        (each.entries[0].rate_class for each in last if isinstance(each, Listing) and len(fit.above()) < 2), None
    )
    whole = (
        sum_of(fit.table.lines[-1])
        and len(fit.placed) == len(fit.cells)
        and all(line.is_labelled for line in fit.table.lines)
    )
    if rate_class is None or not whole:
        return "it has lost its class, a label or its total"
    side, _, of = (_list(fit.table.lines[0]) or "").partition("_")
    sheet = Listing(source=fit.source, side="current" if side == "current" else "proposed", of=of)
    sheet.entries = [
        Amounts(label=respelled(line.label), source=line.source, rate_class=rate_class, **figures)
        for line, _, figures in fit.placed
    ]
    fit.add(sheet)
    return None


CHANGES = Kind(
    "changes", "a summary of changes", Rows(_key, _ends, least=3, tell=True), _build_changes, _ROLES, least=5
)
LISTING = Kind(
    "listing",
    "a summary of adders or riders",
    Rows(_list, lambda body, line: bool(sum_of(body[-1])), strays=8, tell=True),
    _build_listing,
    _ROLES,
    spelled="changes",
    least=1,
)
