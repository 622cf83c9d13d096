"""Read and judge a document. A PDF is read again wherever a finding or a doubt rests on it."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

from ...extract import recognise
from ...extract.readers import read
from ...extract.rows import Reading
from ...model.corrections import Correction
from ...model.filing import Filing
from ...model.own_files import Files
from ...transforms.engine.judge import Judgement
from ...transforms.normalise import normalise
from ...transforms.normalise.corrections import clear_doubts, correct
from ...transforms.recompute import recompute

if TYPE_CHECKING:
    from ...extract.readers.pdf.looking import Ocr
    from ...extract.readers.pdf.second import SecondReading

_MOST_UNREAD_PAGES = 40
"""Of those that are read again only for their unread tables."""


class Judged(NamedTuple):
    filing: Filing
    judgement: Judgement

    def count(self, *verdicts: str) -> int:
        return sum(each.verdict in verdicts and not each.follows for each in self.judgement.comparisons)


def judged(
    content: bytes,
    name: str,
    ldc: str | None = None,
    docket: str | None = None,
    parameters: Files = (),
    corrections: Sequence[Correction] = (),
    ocr: "Ocr | None" = None,
) -> Judged:
    """`ldc` and `docket` stand in where the document does not say."""

    def of(reading: Reading, second: "SecondReading | None") -> Judged:
        filing = recognise(reading)
        filing.ldc, filing.docket = filing.ldc or ldc, filing.docket or docket
        correct(filing, corrections)
        normalise(filing)
        clear_doubts(filing)
        return Judged(filing, recompute(filing, second.differs if second else None, parameters))

    reading = read(content, name, ocr)
    if not any(row.source.box for row in reading.rows[:1]):
        return of(reading, None)
    from ...extract.readers.pdf.ruled import with_ruled_tables
    from ...extract.readers.pdf.second import SecondReading

    second, rows = SecondReading(content), [row.copy() for row in reading.rows]
    first = of(reading, second)
    rows, taken = with_ruled_tables(rows, second, *_pages_in_doubt(first))
    if not taken:
        return first
    second.taken = {row.source[:2] for row in taken}
    ruled = of(Reading(rows, reading.unread), second)
    adds_up = ruled.count("agrees", "rounding") > first.count("agrees", "rounding")
    adds_up = adds_up and len(ruled.filing.corrected) >= len(first.filing.corrected)
    if len(ruled.filing.corrected) > len(first.filing.corrected):
        return ruled
    return ruled if adds_up and ruled.count("differs", "doubtful") <= first.count("differs", "doubtful") else first


def _pages_in_doubt(first: Judged) -> tuple[set[int], set[int]]:
    """Those with a doubt. Then those that have lost rates, or hold a filing's other tables that were not read."""
    filing = first.filing
    doubts = {each.source.page for each in first.judgement.comparisons if each.verdict == "doubtful"}
    places = [part.source for part in filing.unread if not part.names_its_place]
    places += [table.source for table in filing.tables if filing.docket and not table.read]
    unread = list(dict.fromkeys(place.page for place in places))[:_MOST_UNREAD_PAGES]
    return set(filter(None, doubts)), set(filter(None, unread))
