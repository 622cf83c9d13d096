"""What the manager's summary claims, against the model. Of several summaries, the latest stands."""

from collections.abc import Iterator
from datetime import date

from ....model.comparison import Comparison
from ....model.filing import Filing
from ....model.worksheet import Entry
from ...rate_book import RateBook
from ...rules import Rule
from .bill_claims import BILL, bill_claim
from .factor_claims import FACTOR, STRUCTURE, factor_claim, structure_claim
from .rider_claims import RIDER, rider_claim, years_of


def check_claims(filing: Filing, book: RateBook) -> Iterator[Rule | Comparison]:
    claims = [(sheet.words.get("dated", ""), entry) for sheet in filing.sheets("claims") for entry in sheet.entries]
    claims = [(dated, claim) for dated, claim in claims if not _is_alternative(claim, filing, book)]
    for dated, claim in claims:
        later = [day for day, other in claims if dated and day > dated and _supersedes(other, claim)]
        if later:
            yield _superseded(claim, date.fromisoformat(max(later)))
        elif claim.label.startswith("bill"):
            yield from bill_claim(claim, filing)
        elif claim.label.startswith("rider"):
            yield rider_claim(claim, filing, book)
        elif claim.label == "capital_structure":
            yield from structure_claim(claim, filing)
        else:
            yield factor_claim(claim, filing, book)


def _is_alternative(claim: Entry, filing: Filing, book: RateBook) -> bool:
    """It speaks of a rider that ends before these rates begin, or supposes a period that is not applied for."""
    if claim.label == "rider_end" and filing.effective_on and claim.words["stated"] <= filing.effective_on.isoformat():
        return True
    return "supposing" in claim.words and claim.words["supposing"] not in years_of(filing, book, "deferral")


def _supersedes(later: Entry, earlier: Entry) -> bool:
    """Any revision moves the bills, and a rider's period and end date move together."""
    if earlier.label.startswith("bill"):
        return True
    if earlier.label.startswith("rider"):
        topics = {later.words.get("topic"), earlier.words["topic"]} - {""}
        return later.label.startswith("rider") and len(topics) < 2
    return later.label == earlier.label


def _superseded(claim: Entry, day: date) -> Comparison:
    kind = claim.label.replace("_", " ").split()[0]
    check = STRUCTURE if claim.label == "capital_structure" else {"bill": BILL, "rider": RIDER}.get(kind, FACTOR)
    item = f"{claim.label.replace('_', ' ')} in an earlier summary"
    message = f"superseded by the summary of {day}"
    return Comparison(check, claim.rate_class, item, claim.source, "not_checked", message=message)
