"""A rate is the same wherever it is printed."""

from collections.abc import Iterator
from itertools import pairwise

from ....model.charges import tariff_places
from ....model.filing import Filing
from ....model.tariff import Tariff
from ...engine.rules import Rule, define
from ...engine.terms import exact
from ...normalise.rate_book import Listing, RateBook, listing_of

PRINTINGS = define(
    "tariff.printings",
    "error",
    "A rate agrees wherever it is printed",
    "The model's lists, the generated tariffs and last year's approved tariff, where attached, give the same rate.",
)


def check_printings(filing: Filing, book: RateBook) -> Iterator[Rule]:
    for side, listing in book.sides.items():
        yield from _agree(listing, side)
    in_book = {
        printing.tariff
        for listing in book.sides.values()
        for charges in listing.values()
        for printings in charges.values()
        for printing in printings
    }
    others: dict[object, list[Tariff]] = {}
    for tariff in filing.tariffs:
        if tariff not in in_book:
            others.setdefault((tariff.kind, tariff.rate_zone, tariff.effective_on), []).append(tariff)
    for tariffs in others.values():
        yield from _agree(listing_of(tariffs), tariffs[0].kind)


def _agree(listing: Listing, side: str) -> Iterator[Rule]:
    for rate_class, charges in listing.items():
        for printings in charges.values():
            # Each printing is held against the one before it, from which it was generated.
            for source, copy in pairwise(printings):
                if source.charge.rate and copy.charge.rate and source.charge.rate is not copy.charge.rate:
                    name = f"{side} {source.charge.description}"
                    term = exact(source.charge.rate, f"{name} in {source.place}")
                    places = tariff_places(copy.charge.unit)
                    yield Rule(
                        PRINTINGS,
                        rate_class,
                        f"{name} in {copy.place}",
                        copy.charge.rate,
                        term,
                        exact=True,
                        places=places,
                    )
