"""How many planted faults are caught and placed: `make accuracy ARGS="--faults 600 --seed 5 [--damaged]"`.

`--family` runs one family of filings. Without it, a third as many faults again are planted in whole dockets.
"""

import argparse
import random
import tempfile
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

from cases import Case
from damages import damage
from dockets import DOCKET, TABS, docket_cases
from faults import KINDS, plant
from filings import FAMILIES
from specimen.writers import FORMATS, write

from ratecheck.flows.pipeline import Request, run
from ratecheck.model.collector import collect_seldom
from ratecheck.warehouse.connection import reading
from ratecheck.warehouse.query import fetch

_DAMAGES_A_COPY = 3
_COLUMNS = "Planted | Caught | Caught and placed | Placed, and the only finding |\n|---|---|---|---|---|"


def make_cases(
    folder: Path, faults: int, seed: int, damaged: bool = False, families: Sequence[str] = tuple(FAMILIES)
) -> list[Case]:
    """Dockets come last, so that the other cases are the same with them or without. They are never damaged."""
    single = [family for family in families if family != DOCKET]
    cases = _single_files(folder, faults, seed, damaged, single) if single else []
    if DOCKET in families and not damaged:
        cases += docket_cases(folder, faults // 3 if single else faults, seed, first=len(cases))
    return cases


def _single_files(folder: Path, faults: int, seed: int, damaged: bool, families: list[str]) -> list[Case]:
    """Each case is another distributor's filing. The sound ones come first: every family in every format.

    Damaged copies are text, and a third as many are sound as have a fault. The fault's own sheet is spared.
    """
    rng, cases = random.Random(seed), []
    formats = (".txt",) if damaged else FORMATS

    def add(family: str, suffix: str, kind: str | None = None, carried: bool = False) -> None:
        build = FAMILIES[family](1000 * seed + len(cases))
        fault = plant(build, kind, carried, rng) if kind else None
        if fault or not kind:
            path, sheets = folder / f"{len(cases):04}{suffix}", build(fault.mistakes if fault else {})
            damages = damage(sheets, _DAMAGES_A_COPY, rng, fault and fault.table) if damaged else []
            places = write(sheets, path)
            wrong = {(path.name, places[fault.cell.key])} if fault and fault.cell.key in places else set()
            cases.append(Case((path,), family, fault, wrong, tuple(damages)))

    for family in families:
        for suffix in formats * (faults // (3 * len(families)) if damaged else 1):
            add(family, suffix)
    sound = len(cases)
    while len(cases) < sound + faults:
        add(rng.choice(families), rng.choice(formats), rng.choice(KINDS), rng.random() < 0.5)
    return cases


def measure(
    folder: Path, faults: int, seed: int, damaged: bool = False, families: Sequence[str] = tuple(FAMILIES)
) -> list[Case]:
    """Through the whole main job, so that what is counted is rows of `findings`."""
    (folder / "filings").mkdir()
    cases, warehouse = make_cases(folder / "filings", faults, seed, damaged, families), folder / "accuracy.duckdb"
    run(Request((folder / "filings",), warehouse, folder / "reports"))
    with reading(warehouse) as db:
        findings = fetch(
            db, "SELECT * FROM findings WHERE severity <> 'note' OR check_id = 'decision.change'"
        ).records()
    for case in cases:
        names = {path.name for path in case.paths}
        own = [finding for finding in findings if Path(finding["path"]).name in names]
        case.findings = tuple(finding for finding in own if finding["severity"] != "note")
        case.changes = tuple(finding for finding in own if finding["check_id"] == "decision.change")
    return cases


def _rows(cases: list[Case], group: Callable[[Case], str]) -> Iterable[str]:
    for name in sorted(Counter(map(group, cases))):
        members = [case for case in cases if group(case) == name]
        counts = [
            sum(map(test, members))
            for test in (lambda case: case.caught, lambda case: case.placed, lambda case: case.alone)
        ]
        yield (
            f"| {name} | {len(members)} | "
            + " | ".join(f"{count} ({count / len(members):.1%})" for count in counts)
            + " |"
        )


def report(cases: list[Case]) -> Iterable[str]:
    faulty, sound = [case for case in cases if case.fault], [case for case in cases if not case.fault]
    yield f"| Faults | {_COLUMNS}"
    yield from _rows(faulty, lambda _: "**All**")
    yield from _rows(faulty, lambda case: case.fault.kind)
    yield from _rows(faulty, lambda case: "carried through" if case.fault.carried else "lone typo")
    yield from _rows(faulty, lambda case: case.path.suffix)
    yield from _rows(faulty, lambda case: case.family)
    if any(case.tab for case in faulty):
        yield f"\n| Faults in a docket, by tab | {_COLUMNS}"
        for tab in TABS:
            yield from _rows([case for case in faulty if case.tab == tab], lambda case: case.tab)
    yield f"\nSound filings with an error or a warning: {sum(bool(case.findings) for case in sound)} of {len(sound)}\n"
    for case in faulty:
        if not case.alone:
            fault = case.fault
            yield f"{case.path.name}: {fault.cell.key}, {fault.cell.value} as {fault.wrong}, carried={fault.carried}"
            yield f"    at {_where(case)}; found {_found(case)}"
    yield from (f"{case.path.name}: sound; found {_found(case)}" for case in sound if case.findings)


def _named(case: Case, file: str, place: str) -> str:
    return f"{place} of {Path(file).name}" if len(case.paths) > 1 else place


def _where(case: Case) -> str:
    places = [_named(case, *place) for place in sorted(case.places)] or ["no printed place"]
    return places[0] + (f", and {len(places) - 1} more" if places[1:] else "")


def _found(case: Case) -> str:
    found = [f"{each['check_id']} at {_named(case, each['path'], each['source'])}" for each in case.findings]
    found = "; ".join(found) or "nothing"
    return f"{found} ({'; '.join(case.damages)})" if case.damages else found


if __name__ == "__main__":
    collect_seldom()
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--faults", type=int, default=600)
    parser.add_argument("--seed", type=int, default=5)
    parser.add_argument("--damaged", action="store_true", help="damage three other sheets of each filing")
    parser.add_argument("--family", choices=[*FAMILIES, DOCKET], help="plant every fault in this family")
    options = parser.parse_args()
    if options.damaged and options.family == DOCKET:
        parser.error("dockets are not damaged")
    chosen = [options.family] if options.family else [*FAMILIES, DOCKET]
    with tempfile.TemporaryDirectory() as scratch:
        print("\n".join(report(measure(Path(scratch), options.faults, options.seed, options.damaged, chosen))))
