"""Which lines of a class's tariff one customer pays, and which loss factor applies."""

import re
from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal

from ...model.charges import CHARGE_UNITS, VOLUMETRIC_UNITS, rider_topic
from ...model.conditions import OPPOSITE, ORDINARY, is_band
from ...model.errors import RatecheckError
from ...model.figure import show
from ...model.rate_classes import class_key
from .conditions import applies, choices_among, customer_who, most_particular
from .customer import Customer, TariffLine
from .listed_factors import LARGE_KW, for_class, for_size

_NOT_MONTHLY = ("loss_factor", "specific_service", "retail_service", "allowance")
_BY_AGREEMENT = ("transformer_allowance", "primary_metering_allowance", "standby")
_ALWAYS = ("service_charge", "network", "wholesale_market", "rural_protection")
_OWED_BY_ALL = ("service_charge", "distribution_volumetric", "network", "connection")
_KNOWN_FROM_PLAN = ("non_rpp", "rpp", "class_b", "non_wmp")
_NO_CREDIT = "no_credit"
_WORD = re.compile(r"[a-z0-9]+")
_BLOCK = re.compile(r"\b(?:first|next|over|above|excess of) [\d,]+ ?kWh\b", re.I)
_LIMITED = re.compile(r"\b(?:minimum|maximum|if|where|when|optional|ownership|credit|discount)\b", re.I)
_NOT_TOTAL = re.compile(r"(?:^|- )distribution loss|\bsupply\b", re.I)


def payable(
    lines: Sequence[TariffLine], factors: Sequence[TariffLine], customer: Customer, notes: list[str]
) -> list[TariffLine]:
    """Of a charge's alternatives, one is paid. They are never added. A condition may name one of the loss `factors`."""
    if agreed := [line.description for line in lines if line.key in _BY_AGREEMENT and line.rate]:
        notes.append(f"Left out, since they depend on the customer's equipment: {'; '.join(agreed)}.")
    lines = [line for line in lines if line.key not in _NOT_MONTHLY + _BY_AGREEMENT]
    if block := next((line for line in lines if _BLOCK.search(line.description)), None):
        raise RatecheckError(f"{block.description} ({block.source}) prices a block of kWh, which `bill` cannot do")
    met = _conditions_met(lines, factors, customer, notes)
    limited = [line for line in lines if line.key == "other" and _LIMITED.search(line.description)]
    if left := [line for line in limited if not any(_describes(text, line) for text in customer.conditions)]:
        named = "; ".join(line.description for line in left)
        notes.append(f"Left out, since they are due only sometimes: {named}. Give words of one as --condition.")
        lines = [line for line in lines if line not in left]
    paid, services = [], [line for line in lines if line.key == "service_charge"]
    # One of a class's kinds of customer may have no volumetric rate at all.
    others = set(choices_among(services)) - met if any(applies(line, met) for line in services) else set()
    own = [line for line in lines if others.isdisjoint(line.conditions)]
    for key in dict.fromkeys(line.key for line in own):
        alike = [line for line in own if line.key == key]
        paid += _one_of(alike, met, customer, notes) if key in CHARGE_UNITS else [e for e in alike if _owes(e, met)]
    if unknown := [line.description for line in paid if line.key == "other"]:
        notes.append(f"Charged as printed, though not every customer may pay them: {'; '.join(unknown)}.")
    return [part for line in lines if line in paid for part in (line, *_credit(line, met, notes))]


def _credit(line: TariffLine, met: set[str], notes: list[str]) -> Iterator[TariffLine]:
    if line.credit and _NO_CREDIT not in met:
        notes.append(f"The credit of {show(line.credit, 2)} is taken. If it is not due, give --condition no-credit.")
        yield TariffLine("Rural or remote rate protection credit", line.key, line.unit, -line.credit, line.source)


def _words(text: str) -> set[str]:
    return set(_WORD.findall(text.lower()))


def _conditions_met(
    lines: Sequence[TariffLine], factors: Sequence[TariffLine], customer: Customer, notes: list[str]
) -> set[str]:
    named = choices_among(lines)
    demand = customer.kw or customer.kva
    if demand is None and (bands := list(filter(is_band, named))):
        raise RatecheckError(f"this class has rates for {' and '.join(bands)}. Give the peak demand with --kw")
    named = [name for name in named if name not in _KNOWN_FROM_PLAN and not is_band(name)]
    implied = {OPPOSITE[name] for name in named if name in OPPOSITE} - set(_KNOWN_FROM_PLAN)
    offered = sorted({*named, *implied, "class_a", *(_NO_CREDIT for line in lines if line.credit)})
    chosen = {name for text in customer.conditions for name in _meant(text, offered, [*lines, *factors])}
    criteria = [name for name in offered if name.startswith("criteria")]
    if criteria and len(chosen.intersection(criteria)) != 1:
        choices = " or ".join(f"--condition '{name}'" for name in criteria)
        raise RatecheckError(f"this class has other rates for each of its criteria. Give either {choices}")
    if both := sorted(name for name in chosen if OPPOSITE.get(name) in chosen):
        raise RatecheckError(f"a customer cannot be both {both[0]} and {OPPOSITE[both[0]]}")
    if unmet := [name for name in named if name not in chosen | ORDINARY and name not in (*criteria, "class_a")]:
        notes.append(f"The class has other rates for: {', '.join(unmet)}. Choose them with --condition.")
    return customer_who({*chosen, "non_rpp" if customer.plan == "non-rpp" else "rpp"}, lines, demand)


def _meant(text: str, offered: list[str], lines: Sequence[TariffLine]) -> list[str]:
    """The condition that some words name, or those of the one line that they are from."""
    words = _words(text)
    fits = [name for name in offered if words and words <= _words(name) and ("non" in words or "non_" not in name)]
    fits = [name for name in fits if _words(name) - {"only", "within"} == words] or fits
    described = {line.conditions for line in lines if _describes(text, line)}
    if len(fits) != 1 and (fits or not described):
        raise RatecheckError(f"--condition {text!r} does not name one of this class's: {', '.join(offered)}")
    return fits or [name for name in offered if all(name in conditions for conditions in described)]


def _describes(text: str, line: TariffLine) -> bool:
    return bool(text.strip()) and text.lower() in line.description.lower()


def _owes(line: TariffLine, met: set[str]) -> bool:
    if "class_a" in met and line.key == "rider" and rider_topic(line.description) == "global_adjustment":
        return "class_a" in line.conditions
    return applies(line, met)


def _one_of(alike: list[TariffLine], met: set[str], customer: Customer, notes: list[str]) -> list[TariffLine]:
    ways, key = most_particular(alike, met), alike[0].key
    if not ways and key in _OWED_BY_ALL:
        shared = {name for name in choices_among(alike) if all(name in line.conditions for line in alike)}
        shared = {name for name in shared | {"interval_metered"} if not is_band(name) and name != "ev_charging"}
        if ways := most_particular(alike, met | shared):
            assumed = ", ".join(name.replace("_", "-") for name in ways[0][0].conditions if name not in met)
            notes.append(f"The class has only an {assumed} {key} rate, so that is used.")
        elif not any(is_band(name) or name == "ev_charging" for name in choices_among(alike)):
            ways = [[line] for line in alike]
    ways = [way for way in ways if any(line.rate != 0 for line in way)] or ways[:1]
    if len(ways) < 2:
        return ways[0] if ways else []
    chosen = [way for way in ways if any(_describes(text, line) for text in customer.conditions for line in way)]
    if len(chosen) != 1:
        listed = "".join(
            f"\n  {line.description} ({line.source})" for line in alike if any(line in way for way in ways)
        )
        raise RatecheckError(f"the class has several rates for one charge. Give words of one as --condition:{listed}")
    return chosen[0]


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
    """The total factor of this class and size, for secondary metering unless a condition says primary."""
    if customer.loss_factor is not None:
        return TariffLine("Loss factor", "loss_factor", None, customer.loss_factor, "--loss-factor")
    demand = customer.kw or customer.kva
    large = demand >= LARGE_KW if demand else class_key(rate_class) == "large_use"
    fitting = [
        line
        for line in for_size(for_class(listed, rate_class), demand, large)
        if not _NOT_TOTAL.search(line.description)
    ]
    chosen = [line for line in fitting if any(_describes(text, line) for text in customer.conditions)]
    secondary = [line for line in chosen or fitting if "primary" not in _words(line.description)]
    fitting = secondary or chosen
    if len({line.rate for line in fitting}) != 1 or fitting[0].rate is None:
        lines = "".join(f"\n  {line.description}: {show(line.rate)}" for line in fitting or listed if line.rate)
        words = ", or words of one as --condition" if fitting else ""
        found = f"no one loss factor for this customer. Give --loss-factor{words}. It lists:{lines}"
        raise RatecheckError(f"the stored tariff has {found if lines else 'no loss factor. Give --loss-factor'}")
    return fitting[0]
