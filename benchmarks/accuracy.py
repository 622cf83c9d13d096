"""How many planted faults are caught and placed: `make accuracy ARGS="--faults 600 --seed 5"`."""

import argparse
import random
import tempfile
from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path

from faults import KINDS, Fault, plant
from filings import FAMILIES
from specimen.writers import FORMATS, write

from ratecheck.flows.pipeline import Request, run
from ratecheck.model.collector import collect_seldom
from ratecheck.warehouse.connection import reading
from ratecheck.warehouse.query import Record, fetch


@dataclass
class Case:
    path: Path
    family: str
    fault: Fault | None
    """None for a sound filing."""
    place: str | None = None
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


def make_cases(folder: Path, faults: int, seed: int) -> list[Case]:
    """Each case is another distributor's filing. The sound ones come first: every family in every format."""
    rng, cases = random.Random(seed), []

    def add(family: str, suffix: str, kind: str | None = None, carried: bool = False) -> None:
        build = FAMILIES[family](1000 * seed + len(cases))
        fault = plant(build, kind, carried, rng) if kind else None
        if fault or not kind:
            path = folder / f"{len(cases):04}{suffix}"
            places = write(build(fault.mistakes if fault else {}), path)
            cases.append(Case(path, family, fault, places.get(fault.cell.key) if fault else None))

    for family in FAMILIES:
        for suffix in FORMATS:
            add(family, suffix)
    sound = len(cases)
    while len(cases) < sound + faults:
        add(rng.choice(list(FAMILIES)), rng.choice(FORMATS), rng.choice(KINDS), rng.random() < 0.5)
    return cases


def measure(folder: Path, faults: int, seed: int) -> list[Case]:
    """Through the whole main job, so that what is counted is rows of `findings`."""
    (folder / "filings").mkdir()
    cases, warehouse = make_cases(folder / "filings", faults, seed), folder / "accuracy.duckdb"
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
    yield f"\nErrors and warnings on {len(sound)} sound filings: {sum(len(case.findings) for case in sound)}\n"
    for case in faulty:
        if not case.alone:
            fault = case.fault
            yield f"{case.path.name}: {fault.cell.key}, {fault.cell.value} as {fault.wrong}, carried={fault.carried}"
            yield f"    at {case.place}; found {_found(case)}"
    yield from (f"{case.path.name}: sound; found {_found(case)}" for case in sound if case.findings)


def _found(case: Case) -> str:
    return "; ".join(f"{finding['check_id']} at {finding['source']}" for finding in case.findings) or "nothing"


if __name__ == "__main__":
    collect_seldom()
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--faults", type=int, default=600)
    parser.add_argument("--seed", type=int, default=5)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        print("\n".join(report(measure(Path(scratch), options.faults, options.seed))))
