"""How much one file may hold. Each limit is far above any real filing, and keeps one file from stalling a batch."""

from .errors import UnreadableFile

MOST_BYTES = 500_000_000
MOST_UNPACKED_BYTES = 2_000_000_000
MOST_MEMBERS = 10_000
MOST_NESTED_ZIPS = 3
MOST_PAGES = 10_000
MOST_CELLS = 1_500_000
"""At some 650 bytes each, as many as a gigabyte holds."""
MOST_SECONDS = 900
MOST_OCR_SECONDS = 600
"""No picture is begun after this. It is less than a file's time, so that a long scan gives the pages that were read."""
MOST_RECALCULATION_SECONDS = 60
"""Past this, a workbook's formulas are `not_checked`, and the rest of it stands."""


def within(count: int, limit: int, what: str) -> None:
    if count > limit:
        raise UnreadableFile(f"it holds more than {limit:,} {what}, which is the limit; split it into smaller files")
