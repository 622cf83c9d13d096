"""Find the rate model's sheets in a filing."""

from ...model.bill import Side
from ...model.filing import Filing
from ...model.tables.irm2 import InputSheet, Stage, Step
from ...model.worksheet import Part


def steps(filing: Filing, stage: Stage, part: Part | None = None) -> list[Step]:
    return [step for step in filing.sheets(Step) if step.stage == stage and part in (None, step.part)]


def input_sheets(filing: Filing, kind: str, side: Side) -> list[InputSheet]:
    return [sheet for sheet in filing.sheets(InputSheet, kind) if sheet.side == side]
