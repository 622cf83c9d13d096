"""Everything read from one document."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Any, TypeVar

from .accounting import FiledTable, Unread
from .bill import Bill
from .corrections import Applied
from .figure import Figure, Source
from .tariff import Tariff
from .workbook import Workbook
from .worksheet import Worksheet

W = TypeVar("W", bound=Worksheet[Any])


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
    worksheets: list[Worksheet[Any]] = field(default_factory=list)
    """In the order of the document."""
    tables: list[FiledTable] = field(default_factory=list)
    """Every table of figures, in the order of the document."""
    unread: list[Unread] = field(default_factory=list)
    """Every loss of rates, within a table or not, the largest first."""
    versions: int = 1
    """How many versions of its rate model the document holds."""
    workbook: Workbook | None = None
    corrected: list[Applied] = field(default_factory=list)
    misplaced: dict[str, str] = field(default_factory=dict)
    """Why each other correction fits nothing, by its id."""
    _table_at: dict[object, FiledTable] = field(default_factory=dict, repr=False)

    def sheets(self, record: type[W], kind: str | None = None) -> list[W]:
        return [sheet for sheet in self.worksheets if isinstance(sheet, record) and kind in (None, sheet.kind)]

    def sheet(self, record: type[W], kind: str | None = None) -> W | None:
        return next(iter(self.sheets(record, kind)), None)

    def feeding(self, sheet: Worksheet[Any], record: type[W], kind: str | None = None) -> W | None:
        """The one that a sheet takes its figures from: the last before it, or else the first after it."""
        earlier = self.worksheets[: self.worksheets.index(sheet)]
        alike = self.sheets(record, kind)
        return next((each for each in reversed(alike) if each in earlier), next(iter(alike), None))

    def figures(self) -> Iterator[Figure]:
        """Of its tariffs, bills, worksheets and other tables."""
        yield from (charge.rate for tariff in self.tariffs for charge in tariff.charges if charge.rate)
        for bill in self.bills:
            yield from filter(None, (bill.kwh, bill.kw, bill.kva, bill.first_tier, bill.load_factor))
            yield from bill.loss_factors.values()
            for line in (*bill.lines, *bill.quoted, *bill.periods):
                yield from filter(None, (line.change, line.percent, line.share))
                for pricing in line.sides.values():
                    yield from filter(None, (pricing.volume, pricing.rate, pricing.charge))
        for sheet in self.worksheets:
            yield from (figure for record in (sheet, *sheet.entries) for _, figure in record.figures())
        yield from (figure for table in self.tables if table.grid for figure in table.grid.figures())

    def table_at(self, source: Source) -> FiledTable | None:
        if not self._table_at:
            self._table_at = {place: table for table in reversed(self.tables) for place in table.places}
        return self._table_at.get(source[:3])

    def version(self, number: int) -> "Filing":
        """One version of the model, with what all versions share: approved tariffs and the manager's summaries."""
        return replace(
            self,
            tariffs=[each for each in self.tariffs if each.version == number or each.kind == "approved"],
            bills=[each for each in self.bills if each.version == number],
            worksheets=[each for each in self.worksheets if each.version == number or each.kind == "claims"],
        )

    @property
    def status(self) -> str:
        if any(part.is_loss for part in self.unread):
            return "partial"
        return "loaded" if self.tariffs or self.bills or self.worksheets else "no_rates"
