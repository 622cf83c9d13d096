"""The Price Cap IR sheet of the third- and fourth-generation rate generators."""

from ....model.tables.price_cap import PriceCap, PriceCapRow
from ....model.worksheet import Part
from ...layout.fit import Fit
from ...layout.kinds import CENTS, PERCENT, RATE, Kind, Role, decimals
from ...layout.relations import Formula
from ..classes import ONE_A_CLASS, class_of


def _build(fit: Fit) -> str | None:
    settings = fit.settings("price_cap")
    sheet = PriceCap(source=fit.source)
    sheet.inflation, sheet.productivity = settings.figure("inflation"), settings.figure("productivity")
    sheet.stretch, sheet.index = settings.figure("stretch"), settings.figure("index")
    sheet.entries = [
        PriceCapRow(label=line.label, source=line.source, rate_class=rate_class, **figures)
        for line, _, figures in fit.placed
        if (rate_class := class_of(line))
    ]
    fit.add(sheet)
    return None


def _capped(part: Part) -> Formula:
    inputs = (f"current_{part}", f"{part}_adjustment", "index")
    return Formula(
        f"proposed_{part}", inputs, lambda rate, more, index: (rate + more) * (1 + index), optional=inputs[1:2]
    )


KINDS = (
    Kind(
        "price_cap",
        "the price cap sheet",
        ONE_A_CLASS,
        _build,
        roles=(
            Role("current_fixed", CENTS, needed=True, repeats=("price",)),
            Role("fixed_adjustment", CENTS),
            Role("current_volumetric", decimals(3), needed=True, repeats=("price",)),
            Role("volumetric_adjustment", RATE),
            Role("index", PERCENT, needed=True),
            Role("proposed_fixed", CENTS, needed=True),
            Role("proposed_volumetric", decimals(3), needed=True),
        ),
        relations=(_capped("fixed"), _capped("volumetric")),
        blanks=(
            ("fixed_adjustment",),
            ("volumetric_adjustment",),
            ("current_volumetric", "volumetric_adjustment"),
            ("current_volumetric", "volumetric_adjustment", "proposed_volumetric"),
            ("current_fixed", "fixed_adjustment", "proposed_fixed"),
        ),
        caption="price_cap",
        least=5,
    ),
)
