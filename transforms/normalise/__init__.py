"""Give what was read its canonical names, units and dates."""

from collections import Counter

from ...model.charges import CHARGE_UNITS, VOLUMETRIC_UNITS, tariff_places
from ...model.filing import Filing
from ...model.rate_classes import class_key
from ...model.tariff import Charge, Tariff
from .charge_terms import name_of, read_terms
from .class_names import ClassNames
from .payers import tell_apart

_BILLED_BY_KWH = ("residential", "gs_under_50", "unmetered")


def normalise(filing: Filing) -> None:
    charges = [charge for tariff in filing.tariffs for charge in tariff.charges]
    names = ClassNames(charge.rate_class for charge in charges if charge.rate_class)
    for record in (*charges, *filing.bills, *(entry for sheet in filing.worksheets for entry in sheet.entries)):
        if record.rate_class:
            record.rate_class = names.resolve(record.rate_class)
    _fill_units(charges)
    for factor in (factor for bill in filing.bills for factor in bill.loss_factors.values() if factor.places >= 4):
        factor.value = factor.printed  # The OEB's model stores 1.0375 as 1.03750002.
    for tariff in filing.tariffs:
        _date(tariff, filing)
        _name_charges(tariff)
        tell_apart(tariff.charges)
        _doubt_strangers(tariff)
    if dated := [tariff for tariff in filing.tariffs if tariff.kind != "current" and tariff.effective_on]:
        latest = max(dated, key=lambda tariff: tariff.effective_on or "")
        filing.effective_on = latest.effective_on
        filing.implemented_on = latest.implemented_on or filing.implemented_on


def _date(tariff: Tariff, filing: Filing) -> None:
    tariff.docket = tariff.docket or filing.docket
    if tariff.kind == "proposed":
        tariff.effective_on = tariff.effective_on or filing.effective_on
        tariff.implemented_on = tariff.implemented_on or filing.implemented_on


def _name_charges(tariff: Tariff) -> None:
    """Two lines of one printing that get the same name, and are not the same, are two charges and are told apart."""
    labels: dict[tuple[str | None, str], list[tuple[str, str]]] = {}
    for charge in tariff.charges:
        read_terms(charge)
        charge.name = name_of(charge)
        seen = labels.setdefault((charge.rate_class, charge.name), [])
        line = (charge.description, str(charge.rate))
        if line not in seen:
            if charge.key in CHARGE_UNITS and any(description == charge.description for description, _ in seen):
                charge.label_doubt = "its class has this charge twice, so a class heading may have been missed"
            seen.append(line)
        if place := seen.index(line):
            charge.name += f" #{place + 1}"
        if charge.rate and charge.rate.places >= tariff_places(charge.unit):
            charge.rate.value = charge.rate.printed  # A tariff rate is what the tariff shows.


def _doubt_strangers(tariff: Tariff) -> None:
    """A line of no known label may be the charge that its class should have, and lacks."""
    keys: dict[str | None, set[str]] = {}
    for charge in (charge for charge in tariff.charges if charge.rate_class):
        keys.setdefault(charge.rate_class, set()).add(charge.key)
    counts = Counter(key for own in keys.values() for key in own if key in CHARGE_UNITS)
    usual = {key for key, count in counts.items() if 2 * count >= len(keys)} | {
        "service_charge",
        "distribution_volumetric",
    }
    strangers = [charge for charge in tariff.charges if charge.key == "other" and charge.rate_class]
    for charge in strangers:
        kind, due = class_key(charge.rate_class), usual - keys[charge.rate_class]
        if kind not in ("residential", "gs_under_50"):
            due -= {"smart_metering_entity"}
        if kind == "other" and sum((e.rate_class, e.unit) == (charge.rate_class, charge.unit) for e in strangers) > 1:
            due -= {"distribution_volumetric"}  # A special class may have several charges of its own instead.
        lacking = sorted(key for key in due if charge.unit in (None, *CHARGE_UNITS[key]))
        if lacking and charge.rate:
            name = lacking[0].replace("_", " ")
            charge.label_doubt = charge.label_doubt or f"its label is not known, and its class lacks a {name} line"


def _fill_units(charges: list[Charge]) -> None:
    """Where a unit was lost: the only one that the charge can have, or the one that its class is billed by."""
    billed_by: dict[str | None, Counter[str]] = {}
    printed: dict[tuple[str | None, str], str] = {}
    for charge in charges:
        if charge.unit:
            printed.setdefault((charge.rate_class, charge.description), charge.unit)
        if charge.unit and CHARGE_UNITS.get(charge.key) == VOLUMETRIC_UNITS:
            billed_by.setdefault(charge.rate_class, Counter())[charge.unit] += 1
    for charge in charges:
        if charge.key == "loss_factor":
            charge.unit = None
        elif charge.unit is None and charge.rate is not None:
            charge.unit = printed.get((charge.rate_class, charge.description)) or _likely_unit(charge, billed_by)
            if charge.unit is None:
                charge.label_doubt = "its unit cannot be read"


def _likely_unit(charge: Charge, billed_by: dict[str | None, Counter[str]]) -> str | None:
    units, label = CHARGE_UNITS.get(charge.key, ()), charge.description.lower()
    if len(units) == 1:
        return units[0]
    if charge.key in ("specific_service", "retail_service"):
        return "%" if label.startswith("late payment") else "$/cust." if "per customer" in label else "$"
    if units == VOLUMETRIC_UNITS or "volumetric" in label:
        if counts := billed_by.get(charge.rate_class):
            return counts.most_common(1)[0][0]
        return "$/kWh" if class_key(charge.rate_class) in _BILLED_BY_KWH else None
    return None
