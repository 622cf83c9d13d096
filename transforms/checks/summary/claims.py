"""What the manager's summary claims, against the model. Of several summaries, the latest stands."""

from collections.abc import Iterator
from datetime import date

from ....model.comparison import Check, Comparison
from ....model.filing import Filing
from ....model.tables.summary import BillClaim, Claim, Claims, FigureClaim, RiderClaim, StructureClaim
from ...engine.rules import Rule
from ...normalise.rate_book import RateBook
from .bill_claims import BILL, bill_claim
from .factor_claims import FACTOR, STRUCTURE, factor_claim, structure_claim
from .rider_claims import RIDER, rider_claim, years_of

_CHECKS: dict[type[Claim], Check] = {BillClaim: BILL, RiderClaim: RIDER, StructureClaim: STRUCTURE, FigureClaim: FACTOR}


def check_claims(filing: Filing, book: RateBook) -> Iterator[Rule | Comparison]:
    claims = [(sheet.dated, entry) for sheet in filing.sheets(Claims) for entry in sheet.entries]
    claims = [(dated, claim) for dated, claim in claims if not _is_alternative(claim, filing, book)]
    for dated, claim in claims:
        later = [day for day, other in claims if dated and day and day > dated and _supersedes(other, claim)]
        if later:
            yield _superseded(claim, max(later))
        elif isinstance(claim, BillClaim):
            yield from bill_claim(claim, filing)
        elif isinstance(claim, RiderClaim):
            yield rider_claim(claim, filing, book)
        elif isinstance(claim, StructureClaim):
            yield from structure_claim(claim, filing)
        elif isinstance(claim, FigureClaim):
            yield factor_claim(claim, filing, book)


def _is_alternative(claim: Claim, filing: Filing, book: RateBook) -> bool:
    """It speaks of a rider that ends before these rates begin, or supposes a period that is not applied for."""
    ends_on = claim.ends_on if isinstance(claim, RiderClaim) else None
    if ends_on and filing.effective_on and ends_on <= filing.effective_on:
        return True
    return claim.supposing is not None and claim.supposing not in years_of(filing, book, "deferral")


def _supersedes(later: Claim, earlier: Claim) -> bool:
    """Any revision moves the bills, and a rider's period and end date move together."""
    if isinstance(earlier, BillClaim):
        return True
    if isinstance(earlier, RiderClaim):
        return isinstance(later, RiderClaim) and len({later.topic, earlier.topic} - {""}) < 2
    return later.label == earlier.label


def _superseded(claim: Claim, day: date) -> Comparison:
    item = f"{claim.label.replace('_', ' ')} in an earlier summary"
    message = f"superseded by the summary of {day}"
    return Comparison(_CHECKS[type(claim)], claim.rate_class, item, claim.source, "not_checked", message=message)
