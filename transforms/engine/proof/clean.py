"""No figure in a mismatch, and no label that placed one, carries a mark of doubt."""

from ....model.figure import MOST_PLACES, round_half_up, show
from .case import Case, Record


def unclean(case: Case, record: Record) -> str | None:
    figures = case.figures or record.beside([case.comparison.source])
    for at, figure in enumerate(figures):
        charge = record.charge_of.get(figure)
        if doubt := figure.doubt or (charge and charge.label_doubt):
            return f"an input at {figure.source} is in doubt: {doubt}" if at else doubt
    if any(figure.ocr for figure in figures):
        return "it rests on OCR that no other figure bears out"
    if case.blame and case.blame.figure.suspect and not case.is_carried:
        right = show(round_half_up(case.blame.right, MOST_PLACES))
        return f"its table is damaged, and the other figures point to {right}"
    others = (each for each in figures[bool(case.blame) :] if each.suspect and not record.is_confirmed(each))
    shaky = next(others, None)
    return shaky and f"the table at {shaky.source} is damaged, and no other figure bears {shaky} out"
