"""No class, charge or unexpired rider has dropped out of the proposed tariff."""

import re
from collections.abc import Iterator
from difflib import SequenceMatcher

from ....model.charges import rider_topic
from ....model.comparison import Comparison
from ....model.filing import Filing
from ....model.rate_classes import class_key
from ....model.tables.irm2 import InputSheet
from ....model.tariff import Charge, Tariff
from ...engine.rules import define, skipped, state
from ...normalise.rate_book import RateBook
from ..irm2.model_sheets import input_sheets, steps
from .absence import absent, lines_of, proposed_tariffs
from .regime import MAY_BE_REBASING, is_irm
from .unmoved import INDEXED_FROM

CLASS_KEPT = define(
    "movement.class_kept",
    "warning",
    "No rate class has vanished",
    "Each class with a rate on the current tariff is on the proposed one. Not checked where that is an excerpt.",
)
CHARGE_KEPT = define(
    "movement.charge_kept",
    "warning",
    "No charge has vanished",
    "Each charge on the current tariff, and each rider that has not run out, is on the proposed one in some wording. "
    "It is only a note where the application may be for cost of service.",
)
INPUT_KEPT = define(
    "movement.input_kept",
    "error",
    "An adder or low voltage rate has its line on the tariff",
    "An amount on the model's input sheet is on the proposed tariff, unless the model adds it to the service charge.",
)

_WITHDRAWN = re.compile(r"collection of account|load control device|late payment", re.I)
"""The OEB withdrew or reworded these for all distributors, at about the time that it began to index retail charges."""
_SAME_WORDING = 0.8
_MOST_GONE = 2
"""More lines than this missing from one part of a tariff look like a lost page, not a slip."""


def check_nothing_vanished(filing: Filing, book: RateBook) -> Iterator[Comparison]:
    tariffs = proposed_tariffs(book)
    if not tariffs or not book.sides["current"]:
        return
    irm = is_irm(filing, book)
    yield from _classes(book, irm)
    for rate_class in book.sides["current"]:
        # The tariff as it would be issued, or failing that the model's list.
        if tariff := next((tariff for tariff in tariffs if lines_of(tariff, rate_class)), None):
            yield from _charges(filing, book, tariff, rate_class, irm)


def _softened(comparison: Comparison, irm: bool) -> Comparison:
    if comparison.verdict == "differs" and not irm:
        comparison.severity, comparison.message = "note", f"{comparison.message} {MAY_BE_REBASING}"
    return comparison


def _classes(book: RateBook, irm: bool) -> Iterator[Comparison]:
    priced = [
        name
        for name in book.classes("current")
        if any(line.rate and line.rate.value for line in book.charges("current", name))
    ]
    proposed = list(book.classes("proposed"))
    gone = [name for name in priced if name not in proposed]
    for name in priced:
        source, item = book.charges("current", name)[0].source, "class on the proposed tariff"
        if name in gone and (lacking := _why_class_may_be_there(name, gone, priced, book)):
            yield skipped(CLASS_KEPT, name, item, source, lacking)
        else:
            message = f"{name} is on the current tariff, and not on the proposed one."
            comparison = state(
                CLASS_KEPT, name, item, source, "absent" if name in gone else "listed", "listed", message
            )
            comparison.sought_in = tuple(line.source for tariff in proposed_tariffs(book) for line in tariff.charges)
            yield _softened(comparison, irm)


def _why_class_may_be_there(name: str, gone: list[str], priced: list[str], book: RateBook) -> str | None:
    proposed = list(book.classes("proposed"))
    if len(gone) > 1 or len(proposed) < 2 or (name in (priced[0], priced[-1]) and None not in book.sides["proposed"]):
        return "the whole of the proposed tariff, of which this may be an excerpt"
    if any(other not in book.sides["current"] and class_key(other) in (class_key(name), "other") for other in proposed):
        return "a class of this name on the proposed tariff, which may word it differently"
    return None


def _charges(filing: Filing, book: RateBook, tariff: Tariff, rate_class: str | None, irm: bool) -> Iterator[Comparison]:
    lines = lines_of(tariff, rate_class)
    current = _one_printing(book, rate_class)
    lasting = [charge for charge in current if _must_last(charge, filing)]
    new = [line for line in lines if all(line.name != charge.name for charge in current)]
    kept = {charge: next((line for line in lines if line.name == charge.name), None) for charge in lasting}
    kept = {charge: line or _reworded(charge, new) for charge, line in kept.items()}
    gone = [charge for charge, line in kept.items() if line is None]
    for charge, line in kept.items():
        item = f"{charge.description} on the proposed tariff"
        if line:
            yield state(CHARGE_KEPT, rate_class, item, line.source, "listed", "listed", "")
        elif len(gone) > _MOST_GONE or (rate_class is None and all(other.key != charge.key for other in lines)):
            yield skipped(CHARGE_KEPT, rate_class, item, charge.source, "this part of the proposed tariff, in full")
        elif charge.rate:
            origin = f"the current tariff ({charge.source})"
            comparison = absent(CHARGE_KEPT, tariff, rate_class, charge.description, charge.rate, origin)
            yield _softened(comparison, irm or charge.ends_on is not None)


def _one_printing(book: RateBook, rate_class: str | None) -> list[Charge]:
    """The current tariff's lines from its most cleanly read printing: two printings may word one charge two ways."""
    printings = [printing for named in book.sides["current"][rate_class].values() for printing in named]
    tariffs = dict.fromkeys(printing.tariff for printing in printings)
    best = max(
        tariffs,
        key=lambda tariff: len({line.source for line in lines_of(tariff, rate_class) if line.rate and line.rate.value}),
    )
    return lines_of(best, rate_class)


def _must_last(charge: Charge, filing: Filing) -> bool:
    start = filing.implemented_on or filing.effective_on
    if not charge.rate or not charge.rate.value or charge.doubt:
        return False
    if charge.ends_on:
        return start is not None and charge.ends_on > start
    if charge.key in ("rider", "smart_meter"):
        return charge.until_rebasing
    if charge.key == "low_voltage" and input_sheets(filing, "low_voltage", "proposed"):
        return False  # It is followed from its input sheet.
    if charge.key == "distribution_volumetric" and class_key(charge.rate_class) == "residential":
        return start is not None and start.year < 2016  # Residential rates then moved to a fixed charge alone.
    return not (start and start.year >= INDEXED_FROM and _WITHDRAWN.search(charge.description))


def _reworded(charge: Charge, new: list[Charge]) -> Charge | None:
    """A line that only the proposed tariff has, and that may be this charge in other words."""

    def may_be(line: Charge) -> bool:
        if line.rate and charge.rate and line.rate.value == charge.rate.value:
            return True
        if line.key != charge.key or line.key == "rider":
            return charge.description.lower() in line.description.lower()  # two lines run together
        in_a_list = charge.key in ("specific_service", "retail_service")
        return not in_a_list or SequenceMatcher(None, line.name, charge.name).ratio() >= _SAME_WORDING

    return next(filter(may_be, new), None)


def check_inputs_reach_tariff(filing: Filing, book: RateBook) -> Iterator[Comparison]:
    """The model's rider sheets are followed to the tariff with the tables that derive them."""
    tariffs = proposed_tariffs(book)
    for sheet in (*input_sheets(filing, "adder", "proposed"), *input_sheets(filing, "low_voltage", "proposed")):
        name = sheet.name or "Low voltage rate"
        if sheet.kind == "adder" and not _has_own_line(sheet, filing, tariffs):
            continue
        for entry in sheet.entries:
            amounts = filter(None, (entry.fixed, entry.volumetric))
            amount = next((amount for amount in amounts if round(amount.value, 4) and not amount.doubt), None)
            tariff = next((tariff for tariff in tariffs if lines_of(tariff, entry.rate_class)), None)
            if not amount or not tariff or not entry.applies:
                continue
            lines = lines_of(tariff, entry.rate_class)
            reworded = (
                line
                for line in lines
                if line.key in ("rider", "other") and line.rate and line.rate.value == amount.value
            )
            if line := next((line for line in lines if _is_line_of(sheet, line)), None) or next(reworded, None):
                yield state(
                    INPUT_KEPT, entry.rate_class, f"{name} on the proposed tariff", line.source, "listed", "listed", ""
                )
            else:
                origin = f"the model's input sheet ({amount.source})"
                yield absent(INPUT_KEPT, tariff, entry.rate_class, name, amount, origin)


def _is_line_of(sheet: InputSheet, line: Charge) -> bool:
    name = sheet.name or ""
    if sheet.kind == "low_voltage" or rider_topic(name) == "smart_meter":
        return line.key == ("low_voltage" if sheet.kind == "low_voltage" else "smart_meter")
    return name.lower() in line.description.lower()


def _has_own_line(sheet: InputSheet, filing: Filing, tariffs: list[Tariff]) -> bool:
    """The 2009 layout adds the adder to the service charge. The 2010 layout gives it a line."""
    finals = [entry for final in steps(filing, "final", "fixed") for entry in final.entries]
    if any(_is_line_of(sheet, line) for tariff in tariffs for line in tariff.charges):
        return True
    is_smart_meter = rider_topic(sheet.name or "") == "smart_meter"
    return is_smart_meter and bool(finals) and not any(entry.smart_meter for entry in finals)
