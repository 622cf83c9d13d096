"""A document may print its rate model twice: again as it was, or as an earlier or later version."""

from collections.abc import Iterator

from ..model.figure import Figure, Source
from ..model.filing import Filing
from ..model.worksheet import Entry

_LEAST_DIFFERENCES = 3
"""One or two differing figures are typos. A changed input moves many more."""


def reprints(filing: Filing) -> Iterator[tuple[Entry, str, Figure, Figure]]:
    """Each figure of a step that is printed again: its row, its name, and its first and later printing."""
    first: dict[tuple[str | None, ...], Figure] = {}
    for sheet in filing.sheets("step"):
        for entry in sheet.entries:
            for column, figure in entry.figures.items():
                original = first.setdefault((*sheet.words.values(), entry.rate_class, column), figure)
                if original is not figure:
                    yield entry, " ".join([*sheet.words.values(), column]).replace("_", " "), original, figure


def set_aside_second_version(filing: Filing) -> None:
    """Checking one version's bills against the other's rates would accuse both, so only the first is kept."""
    again = list(reprints(filing))
    if sum(original.printed != later.printed for *_, original, later in again) < _LEAST_DIFFERENCES:
        return
    start = min((entry.source for entry, *_ in again), key=_position)
    filing.unread.append(f"another version of the rate model, from {start}: load it as a file of its own")

    def before(source: Source) -> bool:
        return source.sheet is not None or _position(source) < _position(start)

    filing.worksheets = [
        sheet for sheet in filing.worksheets if before(sheet.entries[0].source if sheet.entries else sheet.source)
    ]
    filing.bills = [bill for bill in filing.bills if before(bill.source)]
    for tariff in filing.tariffs:
        tariff.charges = [charge for charge in tariff.charges if tariff.kind == "approved" or before(charge.source)]
    filing.tariffs = [tariff for tariff in filing.tariffs if tariff.charges]


def _position(source: Source) -> tuple[int, int]:
    return source.page or 0, source.line or 0
