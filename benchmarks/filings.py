"""The families of made-up filings that the accuracy benchmark uses. Each number gives another distributor's."""

import re
from collections.abc import Callable

from faults import Builder
from specimen.factor_sheets import full_model
from specimen.generator import EXAMPLE_RAPIDS, rate_generator
from specimen.made_up import made_up_application, made_up_name
from specimen.pages import Cell, Sheet
from specimen.rider_sheets import deferral_application, forgone_revenue_order

_NAME = re.compile(r"Example [\w ]+ Inc\.")
_CASE_NUMBER = re.compile(r"(E[BD]-\d{4}-)99\d\d")  # EB-2009-9901, and the licence


def _second_generation(year: int) -> Callable[[int], Builder]:
    return lambda number: lambda mistakes: full_model(made_up_application(number, year), mistakes)


def _renamed(build: Builder) -> Callable[[int], Builder]:
    """One filing under many names, since filings of one distributor would be checked against each other."""

    def cell_for(cell: Cell, number: int) -> Cell:
        if not isinstance(cell, str):
            return cell
        return _CASE_NUMBER.sub(rf"\g<1>{1000 + number % 9000}", _NAME.sub(made_up_name(number), cell))

    def sheets_for(sheets: list[Sheet], number: int) -> list[Sheet]:
        return [Sheet(sheet.name, [[cell_for(cell, number) for cell in row] for row in sheet.rows]) for sheet in sheets]

    return lambda number: lambda mistakes: sheets_for(build(mistakes), number)


FAMILIES: dict[str, Callable[[int], Builder]] = {
    "2009 rate model": _second_generation(2009),
    "2010 rate model": _second_generation(2010),
    "deferral workform": _renamed(deferral_application),
    "forgone revenue": _renamed(forgone_revenue_order),
    "IRM Rate Generator": _renamed(lambda mistakes: rate_generator(EXAMPLE_RAPIDS, mistakes)),
}
