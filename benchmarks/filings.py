"""The families of made-up filings that the benchmarks use. Each gives a distinct filing for each number."""

from collections.abc import Callable

from faults import Builder
from specimen.factor_sheets import full_model
from specimen.made_up import made_up_application


def _second_generation(year: int) -> Callable[[int], Builder]:
    return lambda number: lambda mistakes: full_model(made_up_application(number, year), mistakes)


FAMILIES: dict[str, Callable[[int], Builder]] = {
    "2009 rate model": _second_generation(2009),
    "2010 rate model": _second_generation(2010),
}
