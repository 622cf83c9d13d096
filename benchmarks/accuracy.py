"""How many planted faults are caught and placed: `make accuracy ARGS="--faults 600 --seed 5 [--damaged]"`."""

import argparse
import random
import tempfile
from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path

from damages import damage
from faults import KINDS, Fault, plant
from filings import FAMILIES
from specimen.writers import FORMATS, write

from ratecheck.flows.pipeline import Request, run
from ratecheck.model.collector import collect_seldom
from ratecheck.warehouse.connection import reading
from ratecheck.warehouse.query import Record, fetch

_DAMAGES_A_COPY = 3


@dataclass
class Case:
    path: Path
    family: str
    fault: Fault | None
    """None for a sound filing."""
    place: str | None = None
    damages: tuple[str, ...] = ()
    findings: tuple[Record, ...] = ()
    """Its errors and warnings."""

    @property
    def placed(self) -> bool:
        """A finding's own place is the faulty cell or line. A rider that is printed nowhere can only be named."""
        if self.place is None:
            return any("rider" in finding["message"].lower() for finding in self.findings)
        return any(finding["source"] == self.place for finding in self.findings)

    @property
    def alone(self) -> bool:
        return self.placed and len(self.findings) == 1


def make_cases(folder: Path, faults: int, seed: int, damaged: bool = False) -> list[Case]:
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
            cases.append(Case(path, family, fault, places.get(fault.cell.key) if fault else None, tuple(damages)))

    for family in FAMILIES:
        for suffix in formats * (faults // (3 * len(FAMILIES)) if damaged else 1):
            add(family, suffix)
    sound = len(cases)
    while len(cases) < sound + faults:
        add(rng.choice(list(FAMILIES)), rng.choice(formats), rng.choice(KINDS), rng.random() < 0.5)
    return cases


def measure(folder: Path, faults: int, seed: int, damaged: bool = False) -> list[Case]:
    """Through the whole main job, so that what is counted is rows of `findings`."""
    (folder / "filings").mkdir()
    cases, warehouse = make_cases(folder / "filings", faults, seed, damaged), folder / "accuracy.duckdb"
    run(Request((folder / "filings",), warehouse, folder / "reports"))
    with reading(warehouse) as db:
        findings = fetch(db, "SELECT * FROM findings WHERE severity <> 'note'").records()
    for case in cases:
        case.findings = tuple(finding for finding in findings if Path(finding["path"]).name == case.path.name)
    return cases


def _rows(cases: list[Case], group: Callable[[Case], str]) -> Iterable[str]:
    for name in sorted(Counter(map(group, cases))):
        members = [case for case in cases if group(case) == name]
        counts = [
            sum(map(test, members))
            for test in (lambda case: bool(case.findings), lambda case: case.placed, lambda case: case.alone)
        ]
        yield (
            f"| {name} | {len(members)} | "
            + " | ".join(f"{count} ({count / len(members):.1%})" for count in counts)
            + " |"
        )


def report(cases: list[Case]) -> Iterable[str]:
    faulty, sound = [case for case in cases if case.fault], [case for case in cases if not case.fault]
    yield "| Faults | Planted | Caught | Caught and placed | Placed, and the only finding |\n|---|---|---|---|---|"
    yield from _rows(faulty, lambda _: "**All**")
    yield from _rows(faulty, lambda case: case.fault.kind)
    yield from _rows(faulty, lambda case: "carried through" if case.fault.carried else "lone typo")
    yield from _rows(faulty, lambda case: case.path.suffix)
    yield from _rows(faulty, lambda case: case.family)
    yield f"\nSound filings with an error or a warning: {sum(bool(case.findings) for case in sound)} of {len(sound)}\n"
    for case in faulty:
        if not case.alone:
            fault = case.fault
            yield f"{case.path.name}: {fault.cell.key}, {fault.cell.value} as {fault.wrong}, carried={fault.carried}"
            yield f"    at {case.place}; found {_found(case)}"
    yield from (f"{case.path.name}: sound; found {_found(case)}" for case in sound if case.findings)


def _found(case: Case) -> str:
    found = "; ".join(f"{finding['check_id']} at {finding['source']}" for finding in case.findings) or "nothing"
    return f"{found} ({'; '.join(case.damages)})" if case.damages else found


if __name__ == "__main__":
    collect_seldom()
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--faults", type=int, default=600)
    parser.add_argument("--seed", type=int, default=5)
    parser.add_argument("--damaged", action="store_true", help="damage three other sheets of each filing")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        print("\n".join(report(measure(Path(scratch), options.faults, options.seed, options.damaged))))
