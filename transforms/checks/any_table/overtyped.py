"""A number typed over a workbook's formula is worth knowing, even where it is right today."""

from collections.abc import Iterator

from ....model.cell_notes import OVERTYPED
from ....model.comparison import Comparison
from ....model.figure import Figure, Source
from ....model.filing import Filing
from ...engine.rules import define, state

TYPED_OVER = define(
    "workbook.overtyped",
    "note",
    "A number is typed over a formula",
    "A cell holds a typed number where the cells beside it share a formula, so it will not follow its inputs. "
    "Where the number is also wrong, the finding about it says so instead.",
)


def note_overtyped(filing: Filing, judged: list[Comparison]) -> Iterator[Comparison]:
    """It comes after the judge, so that a wrong number makes one finding and not two."""
    told: set[Source] = {
        comparison.source for comparison in judged if comparison.verdict == "differs" and not comparison.follows
    }
    for rate_class, label, figure in _figures(filing):
        if figure and figure.note == OVERTYPED and figure.source not in told:
            told.add(figure.source)
            message = f"{label}: {figure} will not follow its inputs. {OVERTYPED}"
            yield state(TYPED_OVER, rate_class, label, figure.source, f"{figure}, typed", "a formula", message)


def _figures(filing: Filing) -> Iterator[tuple[str | None, str, Figure | None]]:
    for charge in (charge for tariff in filing.tariffs for charge in tariff.charges):
        yield charge.rate_class, charge.description, charge.rate
    for sheet in filing.worksheets:
        yield from ((None, name, figure) for name, figure in sheet.figures())
        for entry in sheet.entries:
            yield from ((entry.rate_class, f"{entry.label} {name}", figure) for name, figure in entry.figures())
    for bill in filing.bills:
        for line in (*bill.quoted, *bill.lines):
            priced = (figure for side in line.sides.values() for figure in (side.volume, side.rate, side.charge))
            yield from (
                (bill.rate_class, line.label, each) for each in (*priced, line.change, line.percent, line.share)
            )
