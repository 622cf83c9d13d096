"""How much of each real filing is checked: `python benchmarks/coverage_of_filings.py FILE...`."""

import sys
from pathlib import Path

from ratecheck.extract import recognise
from ratecheck.extract.layout.lines import split_row
from ratecheck.extract.readers import read
from ratecheck.model.comparison import Working
from ratecheck.transforms.normalise import normalise
from ratecheck.transforms.recompute import recompute

_CHECKED = ("agrees", "rounding", "differs")


def _sources(node: Working) -> set[str]:
    return {node.get("source", ""), *(source for part in node.get("inputs", ()) for source in _sources(part))}


def row_for(path: Path) -> str:
    """Derived figures count only what was read. Rows of figures count all that is printed, read or not."""
    reading = read(path.read_bytes(), path.name)
    filing = recognise(reading)
    normalise(filing)
    comparisons = recompute(filing).comparisons
    derived = {comparison.figure for comparison in comparisons if comparison.figure}
    made = [comparison for comparison in comparisons if comparison.verdict in _CHECKED]
    checked = {comparison.figure for comparison in made if comparison.figure}
    used = {source for comparison in made for source in (str(comparison.source), *_sources(comparison.working))}
    rows = [
        row
        for row in reading.rows
        if any(figure.value and (figure.places or "," in figure.text) for figure in split_row(row).figures)
    ]
    touched = sum(any(str(cell.source) in used for cell in row.cells) for row in rows)

    def share(part: int, whole: int) -> str:
        return f"{part:,} of {whole:,} ({part / whole:.0%})" if whole else "none"

    return f"| {path.name} | {share(len(checked), len(derived))} | {share(touched, len(rows))} |"


if __name__ == "__main__":
    print("| Filing | Derived figures read and checked | Rows of figures that a check uses |\n|---|---|---|")
    for name in sys.argv[1:]:
        print(row_for(Path(name)))
