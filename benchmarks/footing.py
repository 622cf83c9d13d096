"""Change one digit in a table of no known kind, and foot it again: `python benchmarks/footing.py FILE... [--seed 1]`.

The digit is changed after the table is read, so this measures the search, the judge and the proof, and not the reader.
"""

import argparse
import random
from collections import Counter
from collections.abc import Iterable, Iterator
from copy import deepcopy
from decimal import Decimal
from pathlib import Path

from ratecheck.extract import recognise
from ratecheck.extract.readers import read
from ratecheck.model.accounting import FiledTable
from ratecheck.model.figure import Figure, Source
from ratecheck.transforms.checks.any_table.footing import foot, printings_in, statements_of
from ratecheck.transforms.engine.rules import Rule

Printings = Counter[Decimal]


def covered(paths: Iterable[Path]) -> Iterator[tuple[Path, FiledTable, Printings, Source]]:
    """Each figure of a relation that holds, in the tables that raise nothing as they stand. A dash has no digit."""
    for path in paths:
        tables = recognise(read(path.read_bytes(), path.name)).tables
        printings = printings_in(tables)
        for table in (each for each in tables if each.grid and not _raised(deepcopy(each), printings)):
            figures = dict.fromkeys(figure for rule in _rules(table) for figure in (rule.figure, *rule.inputs))
            yield from ((path, table, printings, e.source) for e in figures if any(map(str.isdigit, e.text)))


def _rules(table: FiledTable) -> list[Rule]:
    return [each for each in statements_of(table.grid, {}) if isinstance(each, Rule)]


def _raised(table: FiledTable, printings: Printings) -> list[Source]:
    return [each.source for each in foot(table, (), printings) if each.verdict == "differs" and not each.follows]


def mistype(figure: Figure, rng: random.Random) -> None:
    """Any digit, the last included, becomes any other."""
    digits = f"{abs(figure.printed).scaleb(figure.places):.0f}"
    at = rng.randrange(len(digits))
    others = [each for each in "0123456789"[at == 0 and len(digits) > 1 :] if each != digits[at]]
    changed = Decimal(digits[:at] + rng.choice(others) + digits[at + 1 :])
    figure.value = changed.scaleb(-figure.places).copy_sign(figure.value)
    figure.text = str(figure)


def measure(paths: Iterable[Path], trials: int, seed: int) -> Iterator[tuple[Path, str, str]]:
    """Each trial's file, its outcome (`placed`, `caught`, `missed` or `within rounding`), and what was changed."""
    rng, figures = random.Random(seed), list(covered(paths))
    for path, table, printings, source in rng.sample(figures, min(trials, len(figures))):
        table = deepcopy(table)
        figure = next(each for each in table.grid.figures() if each.source == source)
        rules = [rule for rule in _rules(table) if figure in (rule.figure, *rule.inputs)]
        was, printed = figure.text, abs(figure.printed)
        mistype(figure, rng)
        raised = _raised(table, printings - Counter([printed]) + Counter([abs(figure.printed)]))
        shows = any(not rule.test({figure: figure.value}).holds for rule in rules)
        outcome = "placed" if source in raised else "caught" if raised else "missed" if shows else "within rounding"
        yield path, outcome, f"{source}: {was} as {figure.text}"


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="+", type=Path)
    parser.add_argument("--trials", type=int, default=600)
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    results = list(measure(options.files, options.trials, options.seed))
    print("| File | Changed | Within the printed rounding | Caught, of the rest | Placed on its cell, of the rest |")
    print("|---|---|---|---|---|")
    for name in ("**All**", *sorted({path.name for path, *_ in results})):
        counts = Counter(outcome for path, outcome, _ in results if name in ("**All**", path.name))
        rest = max(1, counts.total() - counts["within rounding"])
        shares = " | ".join(f"{n} ({n / rest:.1%})" for n in (counts["placed"] + counts["caught"], counts["placed"]))
        print(f"| {name} | {counts.total()} | {counts['within rounding']} | {shares} |")
    print("", *(f"{outcome}: {path.name}, {what}" for path, outcome, what in results if outcome != "placed"), sep="\n")
