"""Charges that the IRM does not move have not moved."""

import re
from collections import Counter
from collections.abc import Iterator
from decimal import Decimal

from ....model.bill import SIDES
from ....model.charges import tariff_places
from ....model.comparison import Comparison
from ....model.figure import Figure
from ....model.filing import Filing
from ....model.tables.wholesale import LowVoltageRates
from ....model.tariff import Charge
from ...engine.rules import Rule, define
from ...engine.terms import either, exact, rounded
from ...normalise.rate_book import RateBook
from .regime import MAY_BE_REBASING, is_irm

UNMOVED = define(
    "movement.unmoved",
    "error",
    "A charge that the IRM does not move",
    "Specific and retail service charges, allowances and loss factors are proposed as they stand today.",
)
UNIFORM = define(
    "movement.province_wide",
    "error",
    "A province-wide charge is the same for every class",
    "Wholesale market, capacity recovery, rural protection, standard supply and smart metering charges are set by "
    "the OEB for all, so no class's may move alone or be left behind.",
)
RESET = define(
    "movement.reset",
    "note",
    "A charge moves outside the price cap",
    "Points out a move that may be in order: a province-wide charge that changes for all classes, a low voltage "
    "rate, a retail or pole charge that moves more than inflation explains, or any such "
    "change in what may be a cost-of-service order.",
)

_LOCAL = ("specific_service", "retail_service", "transformer_allowance", "primary_metering_allowance", "loss_factor")
_PROVINCE_WIDE = (
    "wholesale_market",
    "capacity_recovery",
    "rural_protection",
    "standard_supply",
    "smart_metering_entity",
)
_POLES = re.compile(r"power poles|pole attachment|joint use", re.I)
# Both unconfirmed, so they only ever soften a finding to a note.
INDEXED_FROM = 2018
"""From about this year the OEB resets retail and pole charges itself, and then indexes them."""
_MOST_INFLATION = Decimal("1.05")
_LEAST_CLASSES = 3


def check_unmoved_charges(filing: Filing, book: RateBook) -> Iterator[Rule | Comparison]:
    if not (book.sides["current"] and book.sides["proposed"]):
        return
    irm, worked = is_irm(filing, book), filing.sheets(LowVoltageRates)
    recent = filing.effective_on is not None and filing.effective_on.year >= INDEXED_FROM
    for rate_class in book.sides["current"]:
        for charge in book.charges("current", rate_class):
            if charge.key in _LOCAL and charge.rate and (new := _proposed_printing(charge, book)):
                indexed = recent and (charge.key == "retail_service" or bool(_POLES.search(charge.description)))
                yield _unmoved(charge, charge.rate, new, irm, indexed)
            elif (
                charge.key == "low_voltage" and charge.rate and not worked and (new := _proposed_printing(charge, book))
            ):
                yield from _low_voltage(charge, charge.rate, new)
    names = (
        charge.name
        for name in book.classes("proposed")
        for charge in book.charges("proposed", name)
        if charge.key in _PROVINCE_WIDE
    )
    for name in dict.fromkeys(names):
        yield from _province_wide(name, book)


def _proposed_printing(charge: Charge, book: RateBook) -> Figure | None:
    """The model prints these charges once for both sides. That printing cannot differ from itself."""
    current, proposed = (book.sides[side].get(charge.rate_class, {}).get(charge.name, []) for side in SIDES)
    shared = {printing.charge.rate for printing in current}
    if charge.label_doubt or any(
        name.startswith(f"{charge.name.split(' #')[0]} #") for name in book.sides["current"][charge.rate_class]
    ):
        return None  # Two lines of one wording cannot be paired with certainty.
    clean = (printing.charge for printing in proposed if not printing.charge.label_doubt)
    return next(
        (other.rate for other in clean if other.rate and other.rate not in shared and other.unit == charge.unit), None
    )


def _unmoved(charge: Charge, old: Figure, new: Figure, irm: bool, indexed: bool) -> Rule:
    item, term = f"proposed {charge.description}", exact(old, f"current {charge.description}")
    if indexed:
        term = either(term, rounded(term * _MOST_INFLATION + Decimal("0.005") * (1 if old.value > 0 else -1), 2))
        remark = "The OEB indexes this charge to inflation, which cannot explain the move. It may have reset it."
        return Rule(RESET, charge.rate_class, item, new, term, role="aside", remark=remark)
    if not irm:
        return Rule(RESET, charge.rate_class, item, new, term, role="aside", remark=MAY_BE_REBASING, cause=charge.key)
    # An allowance is a credit whether or not its minus is printed.
    term = -term if charge.key.endswith("allowance") and old.value * new.value < 0 else term
    return Rule(UNMOVED, charge.rate_class, item, new, term, exact=True, places=tariff_places(charge.unit))


def _low_voltage(charge: Charge, old: Figure, new: Figure) -> Iterator[Rule]:
    """It may be reset, so a move is only a note. But last year's rate tells a mistyped tariff from a mistyped bill."""
    if old.value:
        term, remark = exact(old, f"current {charge.description}"), "The price cap does not move it. Check its basis."
        yield Rule(
            RESET, charge.rate_class, f"proposed {charge.description}", new, term, remark=remark, cause=charge.key
        )


def _province_wide(name: str, book: RateBook) -> Iterator[Rule]:
    usual: dict[str, Charge] = {}
    for side in SIDES:
        lines = [book.charge(side, rate_class, name) for rate_class in book.classes(side)]
        rates = {line: line.rate for line in lines if line and line.rate and line.rate.value and not line.doubt}
        counts = Counter(rate.value for rate in rates.values())
        common = [line for line, rate in rates.items() if counts[rate.value] * 2 > len(rates)]
        if not common:
            continue
        usual[side] = witness = common[0]
        term = exact(witness.rate, f"{side} {witness.description} for {witness.rate_class}, as for most classes")
        for line, rate in rates.items() if len(rates) >= _LEAST_CLASSES else ():
            if line is not witness:
                item, cause = f"{side} {line.description}", f"{name}|{rate.value}"
                yield Rule(
                    UNIFORM, line.rate_class, item, rate, term, exact=True, places=tariff_places(line.unit), cause=cause
                )
    if len(usual) == len(SIDES) and (new := usual["proposed"].rate):
        label = usual["proposed"].description
        remark = "Only an OEB order moves this charge, and then for the whole province. Check that there is one."
        yield Rule(
            RESET,
            None,
            f"proposed {label}",
            new,
            exact(usual["current"].rate, f"current {label}"),
            role="aside",
            remark=remark,
        )
