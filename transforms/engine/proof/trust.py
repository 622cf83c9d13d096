"""Say why a finding can be trusted, and where the original page should still be seen."""

from collections.abc import Iterable

from ....model.figure import Figure, Source
from ..rules import Rule
from .borne_out import witnesses
from .case import Case, Record, row_of

_MOST_CITED = 3


def why_trusted(case: Case, record: Record, read_twice: list[Figure]) -> str:
    source, sentences = case.comparison.source, []
    table = record.table(source)
    if table and (rows := witnesses(table, source, record)):
        count = "Another row of its table holds" if len(rows) == 1 else f"{len(rows)} other rows of its table hold"
        sentences.append(f"{count} when read in the same way ({_cited(rows)}).")
    elif table and table.adds_up:
        sentences.append("The columns of its table add up as they were read.")
    if case.blame and case.blame.breaks:
        tied = (each for rule in case.blame.breaks for each in (rule.figure, *rule.inputs))
        derived = _elsewhere((rule.figure for rule in case.blame.breaks), source)
        if places := derived or _elsewhere(tied, source):
            sentences.append(f"The filing has the same figure, or works from it, at {_cited(places)}.")
    if inputs := _elsewhere((each for each in case.figures[1:] if record.holding(each)), source):
        sentences.append(f"What it is held against agrees with other figures ({_cited(inputs)}).")
    if case.sought_in:
        sentences.append("The table that lacks it was read from end to end.")
    if not sentences:
        sentences.append("Its figures and their labels show no damage.")
    return " ".join([*sentences, _reading(source, read_twice)]).strip()


def _elsewhere(figures: Iterable[Figure], source: Source) -> list[Source]:
    return [figure.source for figure in figures if row_of(figure.source) != row_of(source)]


def _reading(source: Source, read_twice: list[Figure]) -> str:
    if pages := sorted({figure.source.page or 0 for figure in read_twice}):
        listed = f"page{'s' * (len(pages) > 1)} {', '.join(map(str, pages))}"
        return f"A second reading of {listed}, by pdfplumber, found the same figures in the same rows."
    if source.sheet is not None:
        return "These are the values that the workbook stores."
    return "The file is extracted text, so it has no page to read again." if source.converted else ""


def _cited(sources: list[Source]) -> str:
    places = list(dict.fromkeys(map(str, sources)))
    return "; ".join(places[:_MOST_CITED]) + (" and others" if places[_MOST_CITED:] else "")


def hidden_in(case: Case, record: Record) -> str | None:
    """What a reviewer must unhide to see the figures that a finding rests on."""
    figures = case.figures or record.beside([case.comparison.source])
    figure = next((figure for figure in figures if figure.hidden), None)
    if figure is None or row_of(figure.source) == row_of(case.comparison.source):
        return figure and f"Its {figure.hidden} is hidden."
    return f"It rests on {figure} at {figure.source}, whose {figure.hidden} is hidden."


def caution_about(case: Case, record: Record) -> str | None:
    """Extracted text can lose a minus, or misread one printing of a table, and show no other sign."""
    blame = case.blame
    if blame is None or not blame.figure.source.converted or blame.worked_with:
        return None
    if blame.right == -blame.figure.value < 0:
        return "Extracted text can lose a minus, so check the original page."
    table = record.table(blame.figure.source)
    for other, outcome in record.outcomes.items() if blame.figure is blame.rule.figure and table else ():
        if outcome and outcome.holds and other.figure.value == blame.right and _is_reprint(other, blame.rule):
            twin = other.figure
            if table and table.kind == "bill":
                return f"The table is printed again at {twin.source} with {twin}, so check the original page."
    return None


def _is_reprint(one: Rule, other: Rule) -> bool:
    same = (one.check, one.rate_class, one.item) == (other.check, other.rate_class, other.item)
    return same and [figure.value for figure in one.inputs] == [figure.value for figure in other.inputs]
