"""What to look at by eye: each doubtful mismatch, with the proof that it lacks, the largest effect first."""

import re
from decimal import Decimal
from typing import NamedTuple

from ..warehouse.report_data import Compared
from .evidence import Archive, Evidence

MOST_PICTURED = 40
_SPECIAL = re.compile(r'["$`\\]')


class Doubt(NamedTuple):
    first: Compared
    others: list[Compared]
    """Those on the same row that are in doubt for the same reason, which one look settles."""
    evidence: Evidence | None

    @property
    def effect(self) -> Decimal | None:
        return _effect(self.first) or None

    @property
    def command(self) -> str:
        """In double quotes, which Windows' shells take too."""
        first = self.first
        place = _SPECIAL.sub(r"\\\g<0>", first.source)
        read = f" --read={first.printed}" if first.printed else ""
        return f'ratecheck correct {first.document_id} "{place}"{read} --confirm --reason "..."'


def doubts_of(comparisons: list[Compared], archive: Archive) -> list[Doubt]:
    rows: dict[object, list[Compared]] = {}
    doubtful = (each for each in comparisons if each.verdict == "doubtful" and not each.follows)
    for each in sorted(doubtful, key=lambda each: (-abs(_effect(each)), -abs(Decimal(each.difference or 0)))):
        rows.setdefault((each.document_id, each.source, each.message), []).append(each)
    return [
        Doubt(first, others, _as_read(first, archive) if at < MOST_PICTURED else None)
        for at, (first, *others) in enumerate(rows.values())
    ]


def _effect(comparison: Compared) -> Decimal:
    return Decimal(comparison.effect or 0)


def _as_read(doubtful: Compared, archive: Archive) -> Evidence:
    return archive.file(doubtful.document_id).evidence(doubtful.source, doubtful.place, doubtful.printed, "doubt")
