"""The steps from current rates to final ones. Each has a table of fixed charges and one of volumetric rates."""

from functools import partial
from operator import mul

from ....model.charges import VOLUMETRIC_UNITS
from ....model.tables.irm2 import FACTORS, Factor, Stage, Step, StepRow
from ....model.words import Vocabulary
from ....model.worksheet import Part
from ...layout.document import Document
from ...layout.fit import Fit
from ...layout.kinds import FINE, PERCENT, Kind, Role
from ...layout.relations import Formula, Relation, Sum
from ..classes import ONE_A_CLASS, class_of

_FACTORS, _PARTS = Vocabulary("factors"), Vocabulary("parts")


def _build(stage: Stage, fit: Fit) -> str | None:
    sheet = Step(source=fit.source, stage=stage, part=_part(stage, fit), whole=not fit.has("unknown"))
    for line, _, figures in fit.placed:
        if rate_class := class_of(line):
            figures.pop("unknown", None)
            applies = line.answer is not False
            sheet.entries.append(
                StepRow(label=line.label, source=line.source, rate_class=rate_class, applies=applies, **figures)
            )
        elif any(figure.value for figure in figures.values()) and not line.damaged:
            fit.lose(line.source, "the row names no class", len(figures))
    if stage == "adjustment":
        _name_factor(sheet, fit)
    fit.used += [row for row in fit.table.caption[-3:] if _PARTS.key(row.text)]  # It reads like a tariff's label.
    fit.add(sheet)
    return None


def _part(stage: Stage, fit: Fit) -> Part:
    """By the rows' own units, or else by the words above, or else as the twin of the table before."""
    metered = [line for line in fit.table.lines if line.metered]
    if 2 * len(metered) >= len(fit.table.lines):
        return "volumetric" if 2 * sum(line.unit in VOLUMETRIC_UNITS for line in metered) > len(metered) else "fixed"
    said = next(filter(None, (_PARTS.key(row.text) for row in fit.table.caption[-1:])), None)
    last = _step_before(fit)
    is_twin = said is None and last is not None and (last.stage, last.part) == (stage, "fixed")
    return "volumetric" if said == "volumetric" or is_twin else "fixed"


def _step_before(fit: Fit) -> Step | None:
    return next((sheet for sheet in fit.document.filing.worksheets[-1:] if isinstance(sheet, Step)), None)


def _name_factor(sheet: Step, fit: Fit) -> None:
    """Which factor an adjustment applies, and at what percentage, from the rows above it or above its twin."""
    settings, last = fit.settings("step"), _step_before(fit)
    named = (_FACTORS.key(row.text) for row in fit.above() if len(row.text) < 100 and row not in fit.table.head)
    sheet.factor = next((factor for key in named for factor in FACTORS if factor == key), None)
    sheet.fixed, sheet.volumetric = settings.figure("fixed"), settings.figure("volumetric")
    is_twin = last and (last.stage, last.part, sheet.part) == ("adjustment", "fixed", "volumetric")
    if (
        last
        and is_twin
        and sheet.factor in (None, last.factor)
        and (sheet.factor or _percents(last) & _percents(sheet))
    ):
        sheet.factor, sheet.fixed, sheet.volumetric = last.factor, last.fixed, sheet.volumetric or last.volumetric
    fit.document.seen[f"adjustment.{sheet.factor}"].update(
        abs(e.adjustment.printed) for e in sheet.entries if e.adjustment
    )


def _percents(sheet: Step) -> set[str]:
    figures = (sheet.volumetric, *(entry.percent for entry in sheet.entries))
    return {str(figure).lstrip("-") for figure in figures if figure}


def settle_factors(document: Document) -> None:
    """A later step adds each adjustment under its factor's name, which outweighs a title that may be another's."""
    steps = document.filing.sheets(Step)
    for fit in document.fits:
        for sheet in (sheet for sheet in fit.sheets if isinstance(sheet, Step) and sheet.stage == "adjustment"):
            carried: list[Factor] = [factor for factor in FACTORS if _is_carried(sheet, factor, steps)]
            sheet.factor = carried[0] if len(carried) == 1 else sheet.factor
            if sheet.factor is None:
                document.withdraw(fit, "nothing says which factor it applies")


def _is_carried(sheet: Step, factor: Factor, steps: list[Step]) -> bool:
    own = {abs(entry.adjustment.printed) for entry in sheet.entries if entry.adjustment and entry.adjustment.value}
    added = (entry.added(factor) for step in steps if step.part == sheet.part for entry in step.entries)
    return 2 * len(own & {abs(figure.printed) for figure in added if figure}) > len(own)


def _step(stage: Stage, title: str, roles: tuple[Role, ...], relation: Relation) -> Kind:
    return Kind(
        "step", title, ONE_A_CLASS, partial(_build, stage), roles, (relation,), caption=stage, admits=_is_to_six_places
    )


def _is_to_six_places(fit: Fit) -> bool:
    """An applicant's own table of rates may add up in the same way, but it lacks the model's words and digits."""
    return any(figure.places > 4 for line in fit.table.lines for figure in line.figures) or fit.score > 5


def _factor(factor: Factor, needed: bool = False) -> Role:
    return Role(factor, FINE, needed, repeats=(f"adjustment.{factor}",))


_SMART_METER = Role("smart_meter", FINE, repeats=("amounts.fixed",))

STEPS = (
    _step(
        "base",
        "the base rates",
        (
            Role("current", FINE, needed=True, repeats=("price",)),
            _SMART_METER,
            Role("low_voltage", FINE, repeats=("low_voltage.volumetric",)),
            Role("current_base", FINE, needed=True),
        ),
        Formula(
            "current_base",
            ("current", "smart_meter", "low_voltage"),
            lambda current, *embedded: current - sum(map(abs, embedded)),
            optional=("smart_meter", "low_voltage"),
        ),
    ),
    _step(
        "adjustment",
        "an adjustment to rates",
        (Role("base", FINE, needed=True), Role("percent", PERCENT), Role("adjustment", FINE, needed=True)),
        Formula("adjustment", ("base", "percent"), mul),
    ),
    _step(
        "rebalanced",
        "the rebalanced rates",
        (
            Role("base", FINE, needed=True, repeats=("step.current_base",)),
            *map(_factor, FACTORS[:3]),
            Role("unknown", FINE, many=True),
            Role("rebalanced", FINE),
        ),
        Sum("rebalanced", ("base",), optional=FACTORS[:3], others="unknown"),
    ),
    _step(
        "capped",
        "the rates after the price cap",
        (
            Role("base", FINE, needed=True, repeats=("step.rebalanced",)),
            _factor("price_cap", needed=True),
            Role("capped", FINE, needed=True),
        ),
        Sum("capped", ("base", "price_cap")),
    ),
    _step(
        "final",
        "the final rates",
        (Role("base", FINE, needed=True, repeats=("step.capped",)), _SMART_METER, Role("final", FINE, needed=True)),
        Sum("final", ("base",), optional=("smart_meter",)),
    ),
)
