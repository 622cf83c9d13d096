"""The checks on the shape of what was loaded. They need no arithmetic, so the expectations make them directly."""

from ...engine.rules import define

KEYS = define(
    "shape.keys",
    "note",
    "Keys are sound",
    "Each charge appears once in `rates`, with a known tariff kind and class key.",
)
UNITS = define(
    "shape.unit", "note", "A rate has a unit", "Every priced line but a loss factor has a unit, in dollars or percent."
)
RANGE = define(
    "shape.range", "note", "A rate is plausible", "It lies in a range far wider than any seen for that charge and unit."
)
COMPLETE = define(
    "shape.class_complete",
    "note",
    "A class is complete",
    "It has a distribution charge, and the transmission and regulatory charges that most classes of its tariff have.",
)
