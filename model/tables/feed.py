"""The OEB's bill feed."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from ..figure import Figure
from ..worksheet import Entry, Worksheet


@dataclass(eq=False, kw_only=True)
class FeedEntry(Entry):
    """The summed rates of one distributor, which is its label, and one class."""

    tags: dict[str, Figure] = field(default_factory=dict)
    """The feed's own elements, whichever it has."""

    def figures(self) -> Iterator[tuple[str, Figure]]:
        return iter(self.tags.items())


@dataclass(eq=False, kw_only=True)
class BillFeed(Worksheet[FeedEntry]):
    kind: str = "bill_feed"
