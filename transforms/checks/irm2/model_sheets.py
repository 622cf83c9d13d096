"""Find the rate model's sheets in a filing."""

from typing import TypeVar

from ....model.bill import Side
from ....model.figure import Figure
from ....model.filing import Filing
from ....model.tables.irm2 import Factor, InputSheet, KFactorYear, Stage, Step, TaxYear
from ....model.worksheet import PARTS, Part, Worksheet


def steps(filing: Filing, stage: Stage, part: Part | None = None) -> list[Step]:
    return [step for step in filing.sheets(Step) if step.stage == stage and part in (None, step.part)]


def input_sheets(filing: Filing, kind: str, side: Side) -> list[InputSheet]:
    return [sheet for sheet in filing.sheets(InputSheet, kind) if sheet.side == side]


Year = TypeVar("Year", KFactorYear, TaxYear)


def rate_year(filing: Filing, sheet: Worksheet[Year], column: type[Year]) -> Year:
    """A worksheet's column for the year applied for. It is empty if that column is not there."""
    year = str(filing.effective_on.year) if filing.effective_on else sheet.entries[-1].label
    return next((entry for entry in sheet.entries if entry.label == year), column(label=year, source=sheet.source))


def applied_percentages(filing: Filing, factor: Factor) -> list[Figure]:
    """The uniform percentage of a step of the model or, where that was not read, each class's."""
    sheets = [step for step in steps(filing, "adjustment") if step.factor == factor]
    uniform = [figure for part in PARTS for sheet in sheets if (figure := sheet.uniform(part))]
    return uniform[:1] or [row.percent for sheet in sheets for row in sheet.entries if row.applies and row.percent]
