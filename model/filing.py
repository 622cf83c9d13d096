"""Everything read from one document."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date

from .bill import Bill
from .tariff import Tariff
from .worksheet import Worksheet


@dataclass(slots=True)
class Filing:
    ldc: str | None = None
    docket: str | None = None
    licence: str | None = None
    effective_on: date | None = None
    implemented_on: date | None = None
    dated: date | None = None
    """When the document was filed, issued or last revised."""
    tariffs: list[Tariff] = field(default_factory=list)
    bills: list[Bill] = field(default_factory=list)
    worksheets: list[Worksheet] = field(default_factory=list)
    unread: list[str] = field(default_factory=list)
    """The pages and tables that were seen and not read, each with its place and the reason."""

    def sheets(self, kind: str, **words: str) -> Iterator[Worksheet]:
        wanted = words.items()
        return (sheet for sheet in self.worksheets if sheet.kind == kind and wanted <= sheet.words.items())

    @property
    def status(self) -> str:
        if self.unread:
            return "partial"
        return "loaded" if self.tariffs or self.bills or self.worksheets else "no_rates"
