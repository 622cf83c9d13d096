"""The tabs that work out the deferral, global adjustment and capacity riders."""

from functools import partial

from ....model.charges import rider_topic
from ....model.tables.group_1 import ClassBRider, ClassBRiders, DeferralRider, DeferralRiders, Transition
from ...layout.fit import Fit
from ...layout.kinds import FINE, MONEY, PERCENT, PRICE_CAP_IR, Kind, Role
from ...layout.relations import ANY_SCALE, Formula, Sum
from ..classes import ONE_A_CLASS, addends, recovery_months

A_YEAR = (1 / 6, 13)
"""Twelve months over any recovery period."""


def per_unit(amount: float, kwh: float, kw: float = 0) -> float:
    return amount / (kw or kwh)


def volume(name: str, needed: bool = False, repeats: str | None = None) -> Role:
    return Role(name, MONEY, needed, repeats=(f"group_1_determinants.{repeats or name}",))


def _build_deferral(fit: Fit) -> None:
    entries = addends(fit, DeferralRider)
    fit.add(DeferralRiders(source=fit.source, title=fit.kind.title, entries=entries, months=recovery_months(fit)))


def _build_class_b(topic: str, fit: Fit) -> None:
    """The transition customers' share may stand between the table and its period."""
    between = [
        e for e in fit.document.fits[-1:] if any(isinstance(s, Transition) and s.topic == topic for s in e.sheets)
    ]
    entries, months = addends(fit, ClassBRider), next(filter(None, map(recovery_months, [fit, *between])), None)
    fit.add(ClassBRiders(kind=topic, source=fit.source, title=fit.kind.title, entries=entries, months=months))


def _topic(fit: Fit) -> str | None:
    """The headings of its money decide, then the nearest words above."""
    texts = [fit.heading("rider"), fit.heading("amount"), *(row.text for row in fit.table.caption[::-1])]
    topics = map(rider_topic, [*texts, fit.source.sheet or ""])
    return next(filter(None, topics), None)


def _class_b(topic: str, title: str, by_demand: bool) -> Kind:
    in_kw = (
        Role("all_kw", MONEY, repeats=("group_1_determinants.net_kw",)),
        Role("transition_kw", MONEY),
        Role("excluded_kw", MONEY, many=True),
        Role("kw", MONEY),
    )
    return Kind(
        topic,
        title,
        ONE_A_CLASS,
        partial(_build_class_b, topic),
        roles=(
            Role("all_kwh", MONEY),
            Role("transition_kwh", MONEY),
            Role("excluded_kwh", MONEY, many=True),
            Role("kwh", MONEY, needed=True),
            *in_kw,
            Role("share", PERCENT),
            Role("amount", MONEY, needed=True),
            Role("rider", FINE, needed=True),
        ),
        relations=(
            Formula("share", ("kwh",), abs, scaled=ANY_SCALE),
            Formula("rider", ("amount", "kwh", "kw"), per_unit, optional=("kw",), scaled=A_YEAR)
            if by_demand
            else Formula("rider", ("amount", "kwh"), per_unit, scaled=A_YEAR),
            Sum("all_kwh", ("kwh",), ("transition_kwh",), "excluded_kwh"),
            Sum("all_kw", ("kw",), ("transition_kw",), "excluded_kw"),
        ),
        spelled="class_b",
        least=5,
        years=PRICE_CAP_IR,
        subject=topic,
        grouped=True,
        admits=lambda fit: _topic(fit) == topic,
    )


GLOBAL_ADJUSTMENT = _class_b("global_adjustment", "the global adjustment riders", by_demand=False)
CAPACITY = _class_b("capacity", "the capacity riders", by_demand=True)
DEFERRAL_RIDERS = Kind(
    "group_1_riders",
    "the deferral riders",
    ONE_A_CLASS,
    _build_deferral,
    roles=(
        volume("kwh", needed=True),
        *map(volume, ("kw", "net_kwh", "net_kw")),
        Role("amount", MONEY, needed=True),
        Role("non_wmp_amount", MONEY),
        Role("rider", FINE, needed=True),
        Role("non_wmp_rider", FINE),
        Role("other_rider", FINE, many=True),
    ),
    relations=(Formula("rider", ("amount", "kwh", "kw"), per_unit, optional=("kw",), scaled=A_YEAR),),
    spelled="volumes",
    least=6,
    years=PRICE_CAP_IR,
    subject="deferral",
    grouped=True,
    admits=lambda fit: (
        _topic(fit) not in ("global_adjustment", "capacity", "tax") and "group_2" not in fit.table.subjects
    ),
)
