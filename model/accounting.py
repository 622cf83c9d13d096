"""What became of each table of a document: it was read, or it is listed as not read."""

from dataclasses import dataclass, field
from typing import Literal

from .figure import Source
from .tables.grid import Grid
from .tariff import TariffKind


@dataclass(frozen=True, slots=True)
class Unread:
    """Something that was seen and not read."""

    what: str
    """In words: "the K-factor worksheet", "pages 2-3, 5"."""
    source: Source
    """Where it begins. Empty where `what` says so itself."""
    cause: str
    kind: str | None = None
    """The kind of table that it is part of. `pages` for pages or cells whose content is unknown, and `pictures` for
    pages that were seen to hold no table of figures."""
    tariff: TariffKind | None = None
    figures: int = 0
    """About how many figures are lost with it."""

    @property
    def may_hide_rates(self) -> bool:
        """A tariff's lines may be among what was lost."""
        return self.kind in ("tariff", "pages")

    @property
    def is_loss(self) -> bool:
        return self.kind != "pictures"

    @property
    def names_its_place(self) -> bool:
        return self.kind in ("pages", "pictures")

    def __str__(self) -> str:
        place = "" if self.names_its_place else str(self.source)
        return f"{self.what}{f', {place}' if place else ''}: {self.cause}"


@dataclass(eq=False, slots=True)
class FiledTable:
    """One table of figures, whether or not it was read. A tariff has one for each class and section."""

    source: Source
    last: Source
    caption: str
    kind: str | None
    """None where it is of no known kind."""
    figures: int
    """How many it prints."""
    places: frozenset[tuple[int | None, int | None, str | None]]
    """The page, line and sheet of each of its cells, and of the settings that were read with it."""
    read: bool = True
    cause: str | None = None
    """Why it was not read."""
    has_rates: bool = True
    """It is of a known kind, or its rows name rate classes, charges or their units."""
    unread: list[Unread] = field(default_factory=list)
    version: int = 1
    amounts_at: tuple[Source, ...] = ()
    """Its lines that hold an amount, whether or not a record has them."""
    garbled_at: tuple[Source, ...] = ()
    """Those of its lines in the midst of which a figure cannot be read."""
    adds_up: bool | None = None
    """The arithmetic between its columns holds down the table. None where its kind has none."""
    grid: Grid | None = None
    """Its cells, where no kind has arithmetic for them."""

    @property
    def status(self) -> Literal["read", "partial", "not_read"]:
        return "not_read" if not self.read else "partial" if self.unread else "read"
