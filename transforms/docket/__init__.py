"""A docket as one thing: its summary and its decision against its model, whichever file each is in."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from ...model.comparison import Comparison
from ...model.docket import Quotation, Result
from ...model.history import Evidence, Identity
from ..history.cross_checks import CrossChecks
from ..history.schedules import Schedule
from .decision import check_decision
from .quotations import check_quotations


@dataclass
class Dockets:
    identities: Mapping[str, Identity]
    _results: dict[str, list[Result]] = field(default_factory=lambda: defaultdict(list))
    """By filing."""
    _quotations: dict[str, list[Quotation]] = field(default_factory=lambda: defaultdict(list))
    """By document."""

    def add(self, results: Sequence[Result], quotations: Sequence[Quotation]) -> None:
        for result in results:
            self._results[self.identities[result.document_id].filing_id].append(result)
        for quotation in quotations:
            self._quotations[quotation.document_id].append(quotation)

    def check_decisions(self, book: CrossChecks, standing: Sequence[Schedule], tariffs: Sequence[Schedule]) -> None:
        """`standing` are one year's tariffs in documents that are not superseded, and `tariffs` has each one once."""
        for approved in (each for each in standing if each.kind == "approved" and not each.attached):
            own, filing = approved.document.document_id, approved.identity.filing_id
            asked = [each for each in tariffs if each.kind == "proposed" and each.identity.filing_id == filing]
            proposed = next((each for each in asked if each.territory == approved.territory), None)
            # Results name no rate zone.
            results = [each for each in self._results[filing] if each.document_id != own] if len(asked) < 2 else []
            in_force = {each.document.document_id for each in standing}
            results = [each for each in results if each.document_id in in_force] or results
            if proposed or results:
                stated = [each for each in self._quotations[own] if each.voice == "decision"]
                check_decision(book, approved, proposed, stated, results)

    def quoted(self, family: str, evidence: Evidence, replaced: Mapping[str, str]) -> list[tuple[str, Comparison]]:
        book = CrossChecks(evidence)
        for document_id, quotations in self._quotations.items():
            if quotations and (identity := self.identities[document_id]).family == family:
                check_quotations(book, quotations, self._results[identity.filing_id], replaced)
        return book.comparisons
