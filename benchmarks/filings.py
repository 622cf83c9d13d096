"""The families of made-up filings that the benchmarks use. Each gives a distinct filing for each number."""

from collections.abc import Callable

from faults import Builder
from specimen.made_up import made_up_application
from specimen.rate_model import rate_model


def _second_generation(year: int) -> Callable[[int], Builder]:
    return lambda number: lambda mistakes: rate_model(made_up_application(number, year), mistakes)


FAMILIES: dict[str, Callable[[int], Builder]] = {
    "2009 rate model": _second_generation(2009),
    "2010 rate model": _second_generation(2010),
}
