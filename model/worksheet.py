"""Any other table of a filing: a step of the rate model, a tax worksheet, a summary."""

from dataclasses import dataclass, field

from .figure import Figure, Source


@dataclass(eq=False, slots=True)
class Entry:
    """One row. Its recogniser names the columns, and the check of that kind of worksheet knows the names."""

    label: str
    source: Source
    rate_class: str | None = None
    figures: dict[str, Figure] = field(default_factory=dict)
    words: dict[str, str] = field(default_factory=dict)


@dataclass(eq=False, slots=True)
class Worksheet:
    kind: str
    source: Source
    entries: list[Entry] = field(default_factory=list)
    figures: dict[str, Figure] = field(default_factory=dict)
    """Figures that belong to the whole sheet, such as a uniform percentage."""
    words: dict[str, str] = field(default_factory=dict)
