"""The figures that a manager's summary, a decision or a tab of the model quotes from elsewhere in the docket."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from typing import Literal

from ..figure import Figure
from ..worksheet import Entry, Worksheet

Voice = Literal["summary", "decision", "model"]


@dataclass(eq=False, kw_only=True)
class Quoted(Entry):
    stated: Figure
    heading: str = ""
    topics: tuple[str, ...] = ()
    """What its words say that it is about, as keys of the spellings under `quoted_topics`."""
    side: str | None = None
    account: str | None = None
    series: int | None = None
    """Its column, or its row where the classes run across. None for a figure that stands alone."""
    is_total: bool = False
    levels: tuple[Decimal, ...] = ()
    """Numbers beside it that may be a bill's consumption."""
    non_rpp: bool | None = None
    sign: Literal["printed", "positive", "negative", "unknown"] = "printed"
    """In a sentence, words carry it."""
    definite: bool = False
    """Its words alone say what it is, however far it is from the model's figure."""

    def figures(self) -> Iterator[tuple[str, Figure]]:
        yield self.heading or "stated", self.stated


@dataclass(eq=False, kw_only=True)
class Quotations(Worksheet[Quoted]):
    kind: str = "quoted"
    voice: Voice

    def about(self) -> dict[str, object]:
        return {"in": self.voice}
