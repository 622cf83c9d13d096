"""Score the kinds that a table is offered to, and give their readings, the best first."""

import math
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from .body import Body
from .fit import Fit, titles_above
from .kinds import Kind
from .naming import Naming, most_evidence
from .placing import by_count, orders, suits
from .table import Column, Table

if TYPE_CHECKING:
    from .document import Document

_CAPTION = 3
_MOST_TELLING = 8


def best_first(offers: Sequence[tuple[Kind, Table]], document: "Document") -> Iterator[list[Fit]]:
    """Those of one score together, in the order of the offers.

    Naming columns is slow, so a kind waits until the most that it could score is no less than the best so far.
    """
    offers = [(kind, table) for kind, table in offers if not kind.subject or kind.subject in table.subjects]
    titles = {table: titles_above(table, document) for table in {table for _, table in offers}}
    ceilings = [_ceiling(kind, table, kind.caption in titles[table]) for kind, table in offers]
    waiting = sorted(range(len(offers)), key=ceilings.__getitem__)
    fits: dict[int, Fit] = {}
    while waiting or fits:
        best = max((fit.score for fit in fits.values()), default=-math.inf)
        if waiting and ceilings[at := waiting[-1]] >= best:
            kind, table = offers[waiting.pop()]
            if _is_enough(ceilings[at], kind) and (fit := _fit_of(kind, table, document)):
                fits[at] = fit
        else:
            yield [fits.pop(at) for at in sorted(fits) if fits[at].score == best]


def _ceiling(kind: Kind, table: Table, has_caption: bool) -> float:
    if kind.roles and not table.is_headed:
        return math.inf
    by_columns = most_evidence(kind, table.columns, table.body) if kind.roles else 0
    return by_columns + _by_rows(kind, table) + _CAPTION * has_caption


def _by_rows(kind: Kind, table: Table) -> int:
    keys = {kind.rows.key(line) for line in table.lines} - {None} if kind.rows.tell else ()
    return min(len(keys), _MOST_TELLING) + bool(kind.subject)


def _is_enough(score: float, kind: Kind) -> bool:
    return score >= kind.least - 0.5


def _fit_of(kind: Kind, table: Table, document: "Document") -> Fit | None:
    """None where the table lacks a column that the kind needs, or shows too little sign of being one."""
    fits = [*_fits(kind, table, document)] if kind.roles else [Fit(kind, table, document)]
    fit = max(fits, key=lambda fit: fit.score, default=None)
    if fit is None:
        return None
    fit.score += _by_rows(kind, table)
    if caption := fit.caption:
        fit.score += _CAPTION - (table.lines[0].row.at - caption.at) / 1000  # Of two titles, the nearer is its own.
    return fit if _is_enough(fit.score, kind) and kind.admits(fit) else None


def _fits(kind: Kind, table: Table, document: "Document") -> Iterator[Fit]:
    naming = Naming(kind, table.columns, table.body, document.seen)
    if naming.body.lines and naming.decide() and naming.explains:
        fit = Fit(kind, table, document, table.columns, naming.names, list(table.cells), naming.evidence)
        fit.borne_out = naming.borne_out
        fit.unsure = [figure for cells in naming.body.lines for at in naming.guessed if (figure := cells.get(at))]
        if any(figure.value for figure in fit.unsure):
            fit.lose(fit.source, "only their order tells some of its columns apart", len(fit.unsure))
        yield _placed(fit)
    for order, told in orders(kind, table) if not table.is_headed else ():
        columns = [Column(-1, -1) for _ in order]
        fit = _placed(Fit(kind, table, document, columns, dict(enumerate(order)), [None] * len(table.lines)))
        naming = Naming(kind, columns, Body(len(order), fit.cells), document.seen, fit.names)
        if 2 * len(naming.body.lines) >= len(table.lines) and naming.is_plausible and (told or naming.borne_out):
            fit.borne_out = naming.borne_out
            fit.score += naming.evidence + (told or len(order) / 2)
            yield fit


def _placed(fit: Fit) -> Fit:
    """Place by count the lines that their positions did not place, or put where they cannot belong."""
    for at, (line, cells) in enumerate(zip(fit.table.lines, fit.cells, strict=True)):
        if cells is None or not suits(fit.kind, fit.names, cells):
            fit.cells[at], unsure = by_count(fit.kind, fit.names, line)
            fit.unsure += unsure
    fit.score -= 3 * fit.cells.count(None) / len(fit.cells)
    return fit
