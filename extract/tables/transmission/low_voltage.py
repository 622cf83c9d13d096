"""The tab that shares a host's low voltage charges among the classes."""

from ....model.tables.wholesale import LowVoltageRates, LowVoltageShare
from ...layout.fit import Fit
from ...layout.kinds import FINE, MONEY, PERCENT, PRICE_CAP_IR, Kind, Role
from ...layout.relations import ANY_SCALE, Formula
from ..classes import ONE_A_CLASS, addends


def _build(fit: Fit) -> None:
    sheet = LowVoltageRates(source=fit.source, title=fit.kind.title, entries=addends(fit, LowVoltageShare))
    sheet.cost = fit.settings("low_voltage").figure("cost")
    fit.add(sheet)


LOW_VOLTAGE_RATES = Kind(
    "low_voltage_rates",
    "the low voltage rates",
    ONE_A_CLASS,
    _build,
    roles=(
        Role("connection_rate", FINE),
        Role("kwh", MONEY, many=True),
        Role("kw", MONEY, many=True),
        Role("units", MONEY, many=True),
        Role("revenue", MONEY),
        Role("share", PERCENT),
        Role("cost", MONEY, needed=True),
        Role("current_rate", FINE),
        Role("rate", FINE),
    ),
    relations=(
        Formula("share", ("revenue",), abs, scaled=ANY_SCALE),
        Formula("cost", ("share",), abs, scaled=ANY_SCALE),
    ),
    least=4,
    years=PRICE_CAP_IR,
    subject="low_voltage",
    admits=lambda fit: fit.has("kwh") or fit.has("share"),
)
