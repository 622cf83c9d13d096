"""Which lines of a class's tariff one customer pays, and which loss factor applies."""

import re
from collections.abc import Mapping, Sequence
from decimal import Decimal

from ...model.charges import CHARGE_UNITS, VOLUMETRIC_UNITS, rider_topic
from ...model.errors import RatecheckError
from ...model.figure import show
from ...model.rate_classes import class_key, folded
from .customer import Customer, TariffLine
from .loss_factor import LARGE_KW, fits_size

_NOT_MONTHLY = ("loss_factor", "specific_service", "retail_service", "allowance")
_BY_AGREEMENT = ("transformer_allowance", "primary_metering_allowance", "standby")
_ALWAYS = ("service_charge", "network", "wholesale_market", "rural_protection")
_KNOWN_FROM_PLAN = ("non_rpp", "rpp", "class_b", "non_wmp")
_WORD = re.compile(r"[a-z0-9]+")
_PART_OF_CONNECTION = re.compile(r"\b(?<!and )(line|transformation) connection", re.I)  # Line Connection Service Rate


def payable(lines: Sequence[TariffLine], customer: Customer, notes: list[str]) -> list[TariffLine]:
    """Of a charge's alternatives, one is paid. They are never added."""
    if left := [line.description for line in lines if line.key in _BY_AGREEMENT and line.rate]:
        notes.append(f"Left out, since they depend on the customer's equipment: {'; '.join(left)}.")
    lines = [line for line in lines if line.key not in _NOT_MONTHLY + _BY_AGREEMENT]
    met = _conditions_met(lines, customer, notes)
    paid = []
    for key in dict.fromkeys(line.key for line in lines):
        alike = [line for line in lines if line.key == key]
        owed = [line for line in alike if _applies(line, met)]
        paid += _one_of(alike, owed, met, customer, notes) if key in CHARGE_UNITS else owed
    return [line for line in lines if line in paid]


def _words(text: str) -> set[str]:
    return set(_WORD.findall(text.lower()))


def _conditions_met(lines: Sequence[TariffLine], customer: Customer, notes: list[str]) -> set[str]:
    """`outside X` is the lack of `within X`, so a customer can choose only the second."""
    named = {name.replace("outside ", "within ", 1) for line in lines for name in line.conditions}
    offered = sorted(named.difference(_KNOWN_FROM_PLAN) | {"class_a"})
    met: set[str] = set()
    for text in customer.conditions:
        fits = [name for name in offered if _words(text) and _words(text) <= _words(name)]
        if len(fits) != 1 and (fits or not any(_describes(text, line) for line in lines)):
            raise RatecheckError(f"--condition {text!r} does not name one of this class's: {', '.join(offered)}")
        met.update(fits)
    criteria = [name for name in offered if name.startswith("criteria")]
    if criteria and len(met.intersection(criteria)) != 1:
        choices = " or ".join(f"--condition '{name}'" for name in criteria)
        raise RatecheckError(f"this class has other rates for each of its criteria. Give either {choices}")
    if unmet := [name for name in offered if name not in met and name not in (*criteria, "class_a")]:
        notes.append(f"The class has other rates for: {', '.join(unmet)}. Choose them with --condition.")
    return (
        met
        | {"non_wmp", "non_rpp" if customer.plan == "non-rpp" else "rpp"}
        | (set() if "class_a" in met else {"class_b"})
    )


def _describes(text: str, line: TariffLine) -> bool:
    return bool(text.strip()) and text.lower() in line.description.lower()


def _applies(line: TariffLine, met: set[str]) -> bool:
    if "class_a" in met and line.key == "rider" and rider_topic(line.description) == "global_adjustment":
        return "class_a" in line.conditions
    return all(
        name.replace("outside ", "within ", 1) not in met if name.startswith("outside ") else name in met
        for name in line.conditions
    )


def _one_of(
    alike: list[TariffLine], owed: list[TariffLine], met: set[str], customer: Customer, notes: list[str]
) -> list[TariffLine]:
    """The most particular rate that the customer qualifies for."""
    if not owed and (owed := [line for line in alike if _applies(line, met | {"interval_metered"})]):
        notes.append(f"The class has only an interval-metered {owed[0].key} rate, so that is used.")

    def particularity(line: TariffLine) -> tuple[bool, int]:
        return "ev_charging" in line.conditions, len(line.conditions)

    best = [line for line in owed if particularity(line) == max(map(particularity, owed))]
    best = [line for line in best if line.rate != 0] or best[:1]
    parts = [found[1].lower() for line in best if (found := _PART_OF_CONNECTION.search(line.description))]
    if len(best) < 2 or (len(best) == 2 and sorted(parts) == ["line", "transformation"]):
        return best
    chosen = [line for line in best if any(_describes(text, line) for text in customer.conditions)]
    if len(chosen) != 1:
        listed = "".join(f"\n  {line.description} ({line.source})" for line in best)
        raise RatecheckError(f"the class has several rates for one charge. Give words of one as --condition:{listed}")
    return chosen


def with_given(lines: list[TariffLine], given: Mapping[str, Decimal], customer: Customer) -> list[TariffLine]:
    """Put the user's rates in place of the tariff's, or where it has none."""
    billed_by = next(
        (line.unit for line in lines if CHARGE_UNITS.get(line.key) == VOLUMETRIC_UNITS and line.unit), None
    )
    for key, rate in given.items():
        if key in CHARGE_UNITS:
            units, old = CHARGE_UNITS[key], next((line for line in lines if line.key == key and line.unit), None)
            unit = units[0] if len(units) == 1 else billed_by or ("$/kW" if customer.kw else "$/kWh")
            new = TariffLine(key.replace("_", " ").capitalize(), key, unit, rate, "--set")
            new = new._replace(description=old.description, unit=old.unit, per_30_days=old.per_30_days) if old else new
            lines = [*(line for line in lines if line.key != key), new]
    return lines


def require_complete(paid: Sequence[TariffLine], own: set[str], usual: set[str], rate_class: str) -> None:
    """`own` are the kinds of charge that the class lists for anyone, and `usual` those that most other classes have."""
    needed = [*_ALWAYS, *sorted(usual.intersection(("connection", "capacity_recovery", "standard_supply")))]
    if class_key(rate_class) in ("gs_under_50", "gs_over_50", "large_use"):
        needed.append("distribution_volumetric")
    have = {line.key for line in paid} | own.intersection(("capacity_recovery",))  # Class A does not pay it.
    if lacking := [key for key in needed if key not in have]:
        options = " ".join(f"--set {key}=RATE" for key in lacking)
        raise RatecheckError(
            f"the stored tariff of {rate_class} has no {' or '.join(lacking)} rate for this customer. "
            f"Load the whole tariff, or give {options} (0 if there is none)"
        )


def loss_factor_line(listed: Sequence[TariffLine], rate_class: str, customer: Customer) -> TariffLine:
    """The total factor for a secondary-metered customer of this size, or the one listed for the class."""
    if customer.loss_factor is not None:
        return TariffLine("Loss factor", "loss_factor", None, customer.loss_factor, "--loss-factor")
    demand = customer.kw or customer.kva
    large = demand >= LARGE_KW if demand else class_key(rate_class) == "large_use"
    fitting = [line for line in listed if folded(line.description) == folded(rate_class)] or [
        line
        for line in listed
        if "loss factor" in line.description.lower()
        and _words(line.description).isdisjoint(("primary", "supply", "embedded"))
        and not line.description.lower().startswith("distribution")
        and fits_size(line.description, large)
    ]
    if len({line.rate for line in fitting}) != 1 or fitting[0].rate is None:
        lines = "".join(f"\n  {line.description}: {show(line.rate)}" for line in listed if line.rate)
        found = f"no one loss factor for this customer. Give --loss-factor. It lists:{lines}"
        raise RatecheckError(f"the stored tariff has {found if lines else 'no loss factor. Give --loss-factor'}")
    return fitting[0]
