"""Which lines of a closed block cannot be trusted: slipped values, damaged labels and unclear prices."""

import re

from ....model.charges import CHARGE_UNITS, UNITS, VOLUMETRIC_UNITS
from ....model.tariff import Charge
from .labels import overprinted
from .lines import Block

_BEGINS_MIDWAY = re.compile(r"(?i:applicable)|[a-z]+\b.* [A-Z][a-z]")  # Applicable only for ... | egone Revenue
_SLIPPED = "the values of this block may have slipped a row against their labels"


def doubt_block(block: Block) -> None:
    blanks = block.blanks
    for charge in block.charges:
        if overprinted(charge.description):
            charge.label_doubt = "two lines are printed over each other"
        elif block.section == "monthly" and _BEGINS_MIDWAY.match(charge.description):
            charge.label_doubt = "its label has lost its beginning"
            blanks += 1
        _doubt_price(charge, block.in_cents)
    _doubt_slips(block, blanks)


def _doubt_slips(block: Block, blanks: int) -> None:
    charges = block.charges
    misfits = [charge for charge in charges if charge.unit in set(UNITS) - {*CHARGE_UNITS.get(charge.key, UNITS)}]
    outsized = any(charge.unit == "$/kWh" and charge.rate and abs(charge.rate.value) >= 1 for charge in charges)
    if block.section == "monthly":
        block.slipped = bool(block.slips or len(misfits) > 1 or (blanks and (misfits or outsized or block.strays)))
    else:
        block.slipped = bool(block.strays and (blanks or block.slips))
    if not block.slipped:
        block.unread += block.strays
    for rate in filter(None, (each.rate for each in charges)) if _is_wider_table(block) else ():
        rate.doubt = "most lines beside it have several prices, so it may be a row of another kind of table"
    for charge in charges if block.slipped else misfits:
        if charge.rate:
            charge.rate.doubt = _SLIPPED if block.slipped else f"{charge.unit} is not a unit of this charge"


def _is_wider_table(block: Block) -> bool:
    several_prices = sum(not piece.broken and not piece.priced and not piece.unit for piece in block.unread)
    return several_prices >= max(2, len(block.charges))


def _doubt_price(charge: Charge, in_cents: bool) -> None:
    rate = charge.rate
    if rate is None:
        return
    if charge.key in CHARGE_UNITS and not charge.key.endswith("allowance"):
        rate.red = False  # It cannot be a credit.
    if rate.hidden == "sheet":
        charge.add_note("Its sheet is hidden.")
    elif rate.hidden and rate.value:
        charge.label_doubt = charge.label_doubt or f"its {rate.hidden} is hidden"
    if in_cents and not charge.unit:
        rate.doubt = rate.doubt or "it has no unit, and a heading above it speaks of cents"
    elif charge.unit in VOLUMETRIC_UNITS and not rate.places and "," in rate.text:
        rate.doubt = rate.doubt or "its comma may be a decimal point"


def doubt_scrambled(blocks: list[Block]) -> None:
    """A converter that gives labels and prices in separate runs, and has one block out of order, may have any so."""
    in_runs = [block for block in blocks if 2 * len(block.apart) > len(block.charges)]
    if any(block.slipped or block.unread for block in in_runs):
        for rate in (charge.rate for block in blocks for charge in block.apart if charge.rate):
            rate.doubt = rate.doubt or "the text gives prices apart from their labels, and not always in their order"
