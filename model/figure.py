"""A printed number, and where it was printed."""

from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Context, Decimal
from functools import cache, lru_cache
from typing import NamedTuple

Box = tuple[float, float, float, float]
"""Left, top, right and bottom, in points from the top left corner of the page as it is read."""

MOST_PLACES = 10
LARGEST = Decimal(10) ** 15
"""The warehouse holds ten decimals, and nothing in a filing comes near this size."""

_ROOMY = Context(prec=80)


@cache
def last_place(places: int) -> Decimal:
    return Decimal(1).scaleb(-places)


@cache
def half_of_last_place(places: int) -> Decimal:
    return last_place(places) / 2


def round_half_up(value: Decimal, places: int) -> Decimal:
    """Round half away from zero, as Excel does."""
    return value.quantize(last_place(places), ROUND_HALF_UP, _ROOMY)


def places_of(value: Decimal) -> int:
    """The decimals that a value needs: 2 for 10.2500."""
    exponent = value.normalize(_ROOMY).as_tuple().exponent
    return max(0, -exponent) if isinstance(exponent, int) else 0


@lru_cache(maxsize=16384)
def show(value: Decimal, places: int = 0) -> str:
    """A value for people, with at least `places` decimals and no digit hidden: 3,914.65."""
    whole, _, fraction = f"{value + 0:,f}".partition(".")
    fraction = fraction.rstrip("0").ljust(places, "0")
    return f"{whole}.{fraction}" if fraction else whole


class Source(NamedTuple):
    """A page and box in a PDF, a sheet and cell in a workbook, or a line of text.

    In a Word file, `cell` alone names the paragraph or the row of a table.
    """

    page: int | None = None
    line: int | None = None
    sheet: str | None = None
    cell: str | None = None
    box: Box | None = None

    @property
    def converted(self) -> bool:
        """Text that another program extracted: it may have lost signs, digits or whole cells."""
        return self.sheet is None and self.box is None and self.cell is None

    def __str__(self) -> str:
        if self.sheet is not None:
            return f"'{self.sheet}'!{self.cell}" if self.cell else f"'{self.sheet}' row {self.line}"
        if self.page is None:
            return self.cell or ("" if self.line is None else f"line {self.line}")
        return f"page {self.page}" if self.line is None else f"page {self.page}, line {self.line}"


@dataclass(eq=False, slots=True)
class Figure:
    """One printing of a number. Two figures are the same only if they are the same printing."""

    text: str
    value: Decimal
    """In the printed unit, so 1.3 for 1.3%. From a workbook, the stored value with its hidden digits."""
    places: int
    """The decimals displayed."""
    source: Source
    percent: bool = False
    doubt: str | None = None
    """Why the reading cannot be trusted. Such a figure never raises a finding."""
    suspect: bool = False
    """It reads cleanly but its table shows damage, so it is blamed only where later figures repeat it."""
    ocr: bool = False
    """Read from a picture: doubtful until another figure bears it out."""
    hidden: str | None = None
    """What must be unhidden to see it: its `sheet`, `row`, `column` or `cell`."""
    red: bool = False
    """It is red and has no sign, so it may be a credit."""
    confirmed: bool = False
    """A reviewer has looked at the page, and vouches for this reading."""

    @property
    def printed(self) -> Decimal:
        value = self.value
        return value if value.same_quantum(last_place(self.places)) else round_half_up(value, self.places)

    @property
    def size(self) -> Decimal:
        """As printed, without its sign."""
        return printed.copy_abs() if (printed := self.printed).is_signed() else printed

    @property
    def slack(self) -> Decimal:
        """Half a unit in the last known place: how far the true value can be, if the display hides digits."""
        known = self.places if self.value == self.printed else min(places_of(self.value), MOST_PLACES - 2)
        return half_of_last_place(max(known, self.places))

    def __str__(self) -> str:
        return show(self.printed, self.places) + ("%" if self.percent else "")
