"""Whole dockets for the accuracy benchmark: three files to a case, and faults in each tab in turn."""

import random
import re
from dataclasses import replace
from itertools import count, cycle, islice
from pathlib import Path

from cases import Case
from faults import KINDS, Fault, has_room, numbers_in, plant
from specimen.docket import EARLIER_RUNS, Docket, docket
from specimen.pages import Mistake, Sheet
from specimen.writers import FORMATS, write

DOCKET = "docket"
_EARLIER, _ONLY_SHOWN = "Summary, left from an earlier run", "Decision, other lines of its tariff (a note)"
TABS = {
    "Continuity": "continuity/",
    "Determinants and threshold": "determinants/|threshold/",
    "Allocation": "allocation/",
    "Global adjustment": "ga/",
    "Capacity based recovery": "cbr/",
    "Deferral riders": "riders/",
    "Shared tax": "tax/",
    "Tax riders": "tax riders/",
    "RTSR billing units": "units/",
    "Historical wholesale": "historical wholesale/",
    "Current wholesale": "current wholesale/",
    "Forecast wholesale": "forecast wholesale/",
    "Rates to forecast": "rtsr/",
    "Low voltage": "low voltage/",
    "Price cap": "cap/",
    "Proposed tariff": "proposed/",
    "Bill summary": "bill summary/",
    "Bills": "bill/",
    "Summary, a typo in a table": "summary/table/",
    "Summary, a typo in a sentence": "summary/text/",
    _EARLIER: "summary/",
    "Decision, its sentences and balances": "decision/(?!tariff/)",
    "Decision, price-capped rates": "decision/tariff/.*/(?:fixed|volumetric)$",
    _ONLY_SHOWN: "decision/tariff/(?!.*/(?:fixed|volumetric)$)",
}
"""Each with a pattern for the keys of its figures."""

_PROSE_FORMATS = (".pdf", ".txt")
_SOUND = 3 * len(FORMATS)
_ROUNDING = 2
"""Whole dollars are a display format, so a printed column may miss its total by this many."""


def docket_cases(folder: Path, faults: int, seed: int, first: int) -> list[Case]:
    """The sound ones come first. `first` is the number of cases that the folder already has."""
    rng, numbers, cases = random.Random(f"dockets {seed}"), count(1000 * seed + first), []

    def add(files: Docket, suffix: str, fault: Fault | None = None, wrong: tuple[str, ...] = (), tab: str = "") -> None:
        paths, places = [], set()
        for name, sheets in files.items():
            path = folder / f"{first + len(cases):04}_{name}{suffix if name == 'model' else rng.choice(_PROSE_FORMATS)}"
            here = {(path.name, place) for key, place in write(sheets, path).items() if key in wrong}
            paths.insert(0 if here else len(paths), path)
            places |= here
        cases.append(Case(tuple(paths), DOCKET, fault, places, tab=tab, only_shown=tab == _ONLY_SHOWN))

    for suffix in islice(cycle(FORMATS), _SOUND):
        add(docket(next(numbers)), suffix)
    for tab in islice(cycle(TABS), faults):
        tries = (_earlier_run(number, rng) if tab == _EARLIER else _planted(number, tab, rng) for number in numbers)
        files, fault, wrong = next(filter(None, tries))
        add(files, rng.choice(FORMATS), fault, wrong, tab)
    return cases


def _planted(number: int, tab: str, rng: random.Random) -> tuple[Docket, Fault, tuple[str, ...]] | None:
    def build(mistakes: dict[str, Mistake]) -> list[Sheet]:
        return [sheet for sheets in docket(number, mistakes).values() for sheet in sheets]

    sound = numbers_in(build({}))
    cells = [cell for key, cell in sound.items() if re.match(TABS[tab], key)]
    kinds = [kind for kind in KINDS if any(has_room(cell, kind) for cell in cells)]
    fault = plant(build, rng.choice(kinds), rng.random() < 0.5, rng, TABS[tab]) if kinds else None
    if fault is None or _within_rounding(fault):
        return None
    files = docket(number, fault.mistakes)
    planted = numbers_in([sheet for sheets in files.values() for sheet in sheets])
    reaches = any(planted.get(key) != cell for key, cell in sound.items() if key != fault.cell.key)
    return files, replace(fault, carried=reaches), (fault.cell.key,)


def _within_rounding(fault: Fault) -> bool:
    """A dollar or two in a figure that is printed whole. A count of months or connections is exact."""
    cell = fault.cell
    exact = cell.percent or cell.key.endswith(("months", "volume"))
    return not (cell.places or exact) and abs(fault.wrong - cell.shown) <= _ROUNDING


def _earlier_run(number: int, rng: random.Random) -> tuple[Docket, Fault, tuple[str, ...]] | None:
    files, sound = docket(number, earlier=rng.choice(EARLIER_RUNS)), numbers_in(docket(number)["application"])
    stale = {
        key: cell
        for key, cell in numbers_in(files["application"]).items()
        if key in sound and cell.shown != sound[key].shown
    }
    if not stale:
        return None
    key, cell = next(iter(stale.items()))
    return files, Fault("earlier run", True, sound[key], cell.value, "summary"), tuple(stale)
