"""What the checks of one workbook share, and how each of their faults is told."""

from collections import defaultdict
from collections.abc import Sequence
from decimal import Decimal
from functools import cached_property

from ....model.comparison import Check, Comparison, Severity, sources_in
from ....model.figure import LARGEST, MOST_PLACES, round_half_up
from ....model.filing import Filing
from ....model.workbook import Address, Value, Workbook
from ...workbook.labels import Labels
from ...workbook.rates import Moved, Rates
from ...workbook.recalculation import Recalculation
from ...workbook.references import References
from ...workbook.trace import Trace

_MOST_NAMED = 6


class Audit:
    def __init__(self, filing: Filing, book: Workbook, judged: list[Comparison]) -> None:
        self.filing, self.book, self.references, self.labels = filing, book, References(book), Labels(book)
        self.recalculation = None if book.not_recalculable else Recalculation(self.references)
        self.rates = Rates(filing, judged, self.references, self.labels, self.recalculation)
        self.comparisons: list[Comparison] = []
        self._judged = judged

    def fault(
        self,
        check: Check,
        address: Address,
        message: str,
        rates: Sequence[Moved],
        expected: Value | None = None,
        severity: Severity | None = None,
    ) -> Comparison:
        """`expected` is what the cell should hold, if that is known."""
        stored = self.book.value(address)
        filed, due = self.book.both_shown(address, stored, stored if expected is None else expected)
        label = self.labels.of(address)
        figures = (None, None) if self.book.is_blacked_out(address) else (_decimal(stored), _decimal(expected))
        comparison = Comparison(
            check, None, label, address.source, "differs", None, *figures,
            filed_text=filed or "blank", expected_text=due if due != filed else "the usual formula",
            message=f"{message} {self._depending(rates)}".strip(), severity=severity, cause=f"{check.id}|{address}",
            proof="It is read from the workbook's own formulas, and not from its layout.",
        )  # fmt: skip
        comparison.working = Trace(self.references, self.labels).of(address, 1) | {"rates": list(map(str, rates))}
        return comparison

    def _depending(self, rates: Sequence[Moved | str]) -> str:
        if not rates:
            return "No tariff rate depends on it." if self.rates.are_traced else ""
        more = f"; and {len(rates) - _MOST_NAMED} more" * (len(rates) > _MOST_NAMED)
        count = "One tariff rate depends" if len(rates) == 1 else f"{len(rates)} tariff rates depend"
        return f"{count} on it: {'; '.join(map(str, rates[:_MOST_NAMED]))}{more}."

    def tell(self, fault: Comparison, remark: str) -> None:
        """A check that knows the table keeps its finding, and gains the `remark`. One that only guessed gives way."""
        source, is_sure = str(fault.source), fault.verdict == "differs"
        if known := next((e for e in self._differing[source] if not e.check.id.startswith("table.")), None):
            if is_sure:
                rates = fault.working.get("rates", [])
                known.message = " ".join(filter(None, (known.message, remark, rates and self._depending(rates))))
                known.working = known.working | {"rates": rates} if known.working else known.working
            return
        self.comparisons.append(fault)
        if is_sure and (fault.severity or fault.check.severity) != "note":
            causes = {each.cause for each in self._guessed[source]}
            for each in (each for cause in causes for each in self._of_cause[cause]):
                each.follows, each.cause, each.message = True, fault.cause, f"Follows from {fault.item} at {source}."

    @cached_property
    def _differing(self) -> dict[str, list[Comparison]]:
        found = defaultdict(list)
        for each in (each for each in self._judged if each.verdict == "differs" and not each.follows):
            found[str(each.source)].append(each)
        return found

    @cached_property
    def _of_cause(self) -> dict[str | None, list[Comparison]]:
        found = defaultdict(list)
        for each in (each for each in self._judged if each.verdict == "differs" and each.check.id.startswith("table.")):
            found[each.cause].append(each)
        return found

    @cached_property
    def _guessed(self) -> dict[str, list[Comparison]]:
        """By each cell that they rest on."""
        found = defaultdict(list)
        for each in (each for own in self._of_cause.values() for each in own):
            for source in (str(each.source), *sources_in(each.working)):
                found[source].append(each)
        return found


def _decimal(value: Value | None) -> Decimal | None:
    is_number = type(value) is float and abs(value) < LARGEST
    return round_half_up(Decimal(f"{value:.15g}"), MOST_PLACES) if is_number else None
