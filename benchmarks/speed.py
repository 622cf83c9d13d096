"""Build a corpus, and measure ratecheck against its baselines in one run: `make speed`."""

import argparse
import os
import platform
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple
from unittest.mock import patch

import corpus
import pdfplumber

import ratecheck  # noqa: F401  (turns telemetry off for the processes that this starts)

RATECHECK = (sys.executable, "-m", "ratecheck")
LIBRARIES = "import duckdb, polars, pyarrow, pdfplumber, great_expectations, jinja2, xlsxwriter, typer, rich"
ROUNDS = 3
BASELINE_PAGES = 150
"""The baseline is slow and steady, so it reads only the first files of a corpus."""


class Cost(NamedTuple):
    seconds: float
    megabytes: float
    """The peak of the largest process."""


def cost(*command: object) -> Cost:
    start = time.perf_counter()
    process = subprocess.Popen([str(word) for word in command], stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise SystemExit(f"{command} failed with status {status}")
    return Cost(time.perf_counter() - start, usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10))


def best(times: int, measure: Callable[[], Cost]) -> float:
    return min(measure().seconds for _ in range(times))


def run(filings: Path, home: Path) -> Cost:
    return cost(*RATECHECK, "run", filings, "--warehouse", home / "w.duckdb", "--out", home / "reports")


def fresh_run(filings: Path, scratch: Path) -> Cost:
    shutil.rmtree(scratch / "fresh", ignore_errors=True)
    return run(filings, scratch / "fresh")


def baseline(folder: Path) -> float:
    """Pages a second for the script that an analyst would write."""
    pages, start = 0, time.perf_counter()
    for path in sorted(folder.iterdir()):
        with pdfplumber.open(path) as document:
            for page in document.pages:
                page.extract_text()
                page.extract_tables()
                page.close()
                pages += 1
        if pages >= BASELINE_PAGES:
            break
    return pages / (time.perf_counter() - start)


def row(measure: str, ratio: str, figures: str) -> str:
    return f"| {measure} | **{ratio}** | {figures} |"


@contextmanager
def without_ocr(scratch: Path) -> Iterator[None]:
    """For the processes that are started meanwhile, the extra fails to import."""
    (scratch / "rapidocr.py").write_text("raise ImportError")
    with patch.dict(os.environ, PYTHONPATH=str(scratch)):
        yield


def against_baseline(name: str, folder: Path, pages: int) -> tuple[str, Cost]:
    """The machine's speed drifts, so the two take turns, and the round with the middle ratio is given."""
    rounds = [(baseline(folder), fresh_run(folder, folder.parent)) for _ in range(ROUNDS)]
    ranked = sorted((pages / ours.seconds / theirs, theirs, ours) for theirs, ours in rounds)
    (ratio, theirs, ours), spread = ranked[ROUNDS // 2], f"{ranked[0][0]:.1f} to {ranked[-1][0]:.1f}×"
    peak = max(each.megabytes for _, each in rounds)
    figures = f"{pages / ours.seconds:.0f} against {theirs:.1f} pages/s; rounds {spread}; peak {peak:.0f} MB"
    return row(f"{name}, {pages:,} pages, against the baseline", f"{ratio:.1f}×", figures), ours


def evidence(scratch: Path) -> Iterator[str]:
    pages = corpus.evidence(folder := scratch / "evidence", 828)
    corpus.evidence(docketed := scratch / "docketed", pages, docketed=True)
    with without_ocr(scratch):
        yield against_baseline("Evidence, without the `ocr` extra", folder, pages)[0]
        yield against_baseline("The same, under a docket", docketed, pages)[0]
    line, small = against_baseline("Evidence, with the `ocr` extra", folder, pages)
    yield line
    more = corpus.evidence(folder := scratch / "more", 10 * pages)
    yield growth(f"{more:,} pages of evidence, against {pages}", small, fresh_run(folder, scratch))


def rate_models(scratch: Path) -> Iterator[str]:
    pages = corpus.applications(folder := scratch / "ruled", 1120, ruled=True)
    yield against_baseline("Ruled rate models", folder, pages)[0]
    pages = corpus.applications(folder := scratch / "wrong", 1120, ruled=True, wrong=True)
    yield against_baseline("The same, each with a wrong rate", folder, pages)[0]
    pages = corpus.applications(folder := scratch / "unruled", 1000)
    line, small = against_baseline("Unruled rate models", folder, pages)
    yield line
    more = corpus.applications(folder := scratch / "more", 10 * pages)
    yield growth(f"{more:,} pages of rate models, against {pages:,}", small, fresh_run(folder, scratch))


def one_filing(scratch: Path) -> Iterator[str]:
    filing = corpus.application(scratch / "one.pdf", 5000)
    ours, imports = best(3, lambda: fresh_run(filing, scratch)), best(3, lambda: cost(sys.executable, "-c", LIBRARIES))
    figures = f"{corpus.pages_in(filing)} pages; {ours:.2f} s against {imports:.2f} s"
    yield row("One filing, against importing the libraries", f"{ours / imports:.2f}×", figures)
    duckdb, warehouse = best(7, lambda: cost(sys.executable, "-c", "import duckdb")), scratch / "fresh" / "w.duckdb"
    for words in (
        ("--help",),
        ("sql", "SELECT count(*) FROM rates", "--warehouse", warehouse),
        ("findings", "--warehouse", warehouse),
    ):
        ours = best(7, lambda words=words: cost(*RATECHECK, *words))
        figures = f"{ours:.2f} s against {duckdb:.2f} s"
        yield row(f"`{words[0]}`, against `import duckdb`", f"{ours / duckdb:.1f}×", figures)


def growth(measure: str, small: Cost, large: Cost) -> str:
    figures = f"{large.seconds:.1f} s against {small.seconds:.1f} s; peak {large.megabytes:.0f} MB"
    return row(measure, f"{large.seconds / small.seconds:.1f}×", figures)


def many_filings(scratch: Path) -> Iterator[str]:
    small = fresh_run(corpus.archive(scratch / "100", 100), scratch)
    thousand, home = corpus.archive(scratch / "1000", 1000), scratch / "home"
    large = run(thousand, home)
    yield growth("1,000 filings, against 100", small, large)
    again = best(3, lambda: run(thousand, home))
    figures = f"{again:.2f} s against {large.seconds:.1f} s"
    yield row("Nothing new in 1,000 files, against the first run", f"{again / large.seconds:.1%}", figures)
    new = [corpus.application(scratch / f"new {number}.pdf", number) for number in (6000, 6001, 6002)]
    empty, full = min(fresh_run(path, scratch).seconds for path in new), min(run(path, home).seconds for path in new)
    figures = f"{full:.2f} s against {empty:.2f} s"
    yield row("One filing into 1,000, against into none", f"{full / empty:.2f}×", figures)


def long_file(scratch: Path) -> Iterator[str]:
    short, long = (corpus.application(scratch / f"{times}.pdf", 7000, prose=4, printings=times) for times in (2, 20))
    measure = f"{corpus.pages_in(long):,} pages in one file, against {corpus.pages_in(short)}"
    yield growth(measure, fresh_run(short, scratch), fresh_run(long, scratch))


PARTS = {part.__name__: part for part in (evidence, rate_models, one_filing, many_filings, long_file)}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"any of {', '.join(PARTS)}; all by default")
    print(f"{os.cpu_count()} cores, {platform.machine()}, {platform.system()}, Python {platform.python_version()}\n")
    print("| Measure | Ratio | Figures |\n|---|---|---|")
    for name in parser.parse_args().parts or PARTS:
        with tempfile.TemporaryDirectory() as folder:
            for line in PARTS[name](Path(folder)):
                print(line, flush=True)
