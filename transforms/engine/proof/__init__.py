"""No accusation without proof. A mismatch is a finding only when every proof holds; otherwise it is `doubtful`."""

from collections.abc import Callable

from ....model.comparison import Proof
from ....model.figure import Figure
from .borne_out import is_one_input, many_like, not_borne_out
from .case import Case, Record
from .clean import unclean
from .rivals import misplaced, misprinted
from .trust import caution_about, hidden_in, why_trusted
from .whole import not_whole

__all__ = ["Case", "Record", "prove"]


def prove(record: Record) -> None:
    """Cases come inputs first, so that doubt on a figure reaches those that use it."""
    for case in record.cases:
        case.misprint = misprinted(case, record)
    shared = {case: alike[0].cause for case in record.cases if (alike := many_like(case, record))}
    for case in record.cases:
        if lack := _lack(case, record):
            _acquit(case, record, *lack)
            continue
        comparison = case.comparison
        comparison.proof = why_trusted(case, record, _on_pages(case, record))
        if _is_vouched_for(case):
            comparison.proof = "A reviewer has looked at the page, and vouches for its reading."
        elif caution := caution_about(case, record):
            comparison.severity = "warning" if comparison.check.severity == "error" else comparison.severity
            comparison.message = f"{comparison.message} {caution}"
        if hidden := hidden_in(case, record):
            comparison.message = f"{comparison.message} {hidden}"
        if case in shared and is_one_input(case, record):
            for each in (comparison, *case.followers):
                each.cause = shared[case]


def _on_pages(case: Case, record: Record) -> list[Figure]:
    """The figures of a PDF that it rests on, with the rest of their rows."""
    sought = (
        figure for table in filter(None, map(record.table, case.sought_in)) for figure in record.figures_in(table)
    )
    beside = record.beside([case.comparison.source, *(figure.source for figure in case.figures)])
    figures = dict.fromkeys((*case.figures, *beside, *sought))
    return [figure for figure in figures if figure.source.box and record.again and not figure.confirmed]


def _read_otherwise(case: Case, record: Record) -> str | None:
    figures = _on_pages(case, record)
    return record.again(figures) if record.again and figures else None


_PROOFS: tuple[tuple[Proof, Callable[[Case, Record], str | None], bool], ...] = (
    ("clean", unclean, True),
    ("no rival reading", lambda case, record: case.misprint, True),
    ("no rival reading", misplaced, False),
    ("whole", not_whole, False),
    ("borne out", not_borne_out, False),
    ("read twice", _read_otherwise, True),
)
"""Each with whether its failure says that the figure itself is misread."""


_BEYOND_A_LOOK: tuple[Proof, ...] = ("clean", "whole")
"""A look at one figure does not lift the marks on others, or bring back a lost row."""


def _is_vouched_for(case: Case) -> bool:
    return any(figure.confirmed for figure in case.figures[:1])


def _lack(case: Case, record: Record) -> tuple[Proof, str, bool] | None:
    """The second reader sees every page, so that a doubt too can say what it found there."""
    disputed = _read_otherwise(case, record)
    for name, test, is_misread in _PROOFS:
        if _is_vouched_for(case) and name not in _BEYOND_A_LOOK:
            continue
        if why := test(case, record):
            return name, f"{why}; {disputed}" if disputed and why != disputed else why, is_misread
    return None


def _acquit(case: Case, record: Record, lacks: Proof, why: str, is_misread: bool) -> None:
    comparison = case.comparison
    for each in (comparison, *case.followers):
        each.verdict, each.lacks, each.cause, each.likely_cause = "doubtful", lacks, None, None
    comparison.message = why
    if case.blame is None or case.blame.rule.role != "step" or case.blame.figure.confirmed:
        return
    figure = case.blame.figure
    if is_misread and not any(other.doubt or other.suspect for other in case.figures[1:]) and not case.is_carried:
        figure.doubt = figure.doubt or why
    elif (charge := record.charge_of.get(figure)) and not record.is_confirmed(figure):
        charge.label_doubt = charge.label_doubt or why
