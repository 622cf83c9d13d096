"""Drive the product as a user does, or as far as a test needs."""

import contextlib
import io
import json
import sys
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path
from unittest import mock

from ratecheck.cli import main
from ratecheck.extract import recognise
from ratecheck.extract.readers import read
from ratecheck.flows.examine.readings import judged
from ratecheck.flows.workers import pool
from ratecheck.transforms.normalise import normalise

ROOT = Path(__file__).resolve().parent.parent
SHARED = ROOT.parent / "shared"
EXAMPLES = ROOT / "examples"

KINGSTON = "filings/kingston_2010_EB-2009-0201.txt"
OAKVILLE = "filings/oakville_2009_EB-2008-0203.txt"
HORIZON = "filings/horizon_2011_EB-2010-0131.txt"
SAMPLE_BILL = "filings/kingston_2015_sample_bill.txt"
TYPESET = [f"typeset/kingston_2010_irm.{suffix}" for suffix in ("pdf", "xlsx", "xls")]


@dataclass
class Result:
    code: int
    out: str
    err: str


class _LastingPool(pool.Pool):
    """Its workers serve one command after another, since each takes longer to start than a small file takes to read."""

    def close(self):
        pass


_WORKERS = _LastingPool()


def command(*words):
    """The real command line, in this process so that the libraries are imported once."""
    out, err, code = io.StringIO(), io.StringIO(), 0
    argv = mock.patch.object(sys, "argv", ["ratecheck", *map(str, words)])
    workers = mock.patch.object(pool, "Pool", lambda seconds: _WORKERS)
    with argv, workers, contextlib.redirect_stdout(out), contextlib.redirect_stderr(err):
        try:
            main()
        except SystemExit as stop:
            code = stop.code or 0
    return Result(code, out.getvalue(), err.getvalue())


class Warehouse:
    def __init__(self, folder):
        self.path, self.reports = folder / "test.duckdb", folder / "reports"

    def command(self, name, *words):
        return command(name, *words, "--warehouse", self.path)

    def run(self, *words):
        return self.command("run", *words, "--out", self.reports)

    def sql(self, query):
        result = self.command("sql", query, "--format", "json")
        assert result.code == 0, result.err
        return json.loads(result.out, parse_float=Decimal)

    def rows(self, query):
        return [tuple(record.values()) for record in self.sql(query)]

    def column(self, query):
        return [row[0] for row in self.rows(query)]

    def content(self):
        """Every row of the fixed views, for telling whether two warehouses are the same."""
        views = ("documents", "rates", "bills", "comparisons", "findings")
        return {view: self.rows(f"SELECT * FROM {view} ORDER BY ALL") for view in views}


def content_of(source, name="filing.txt"):
    return (source.read_bytes(), source.name) if isinstance(source, Path) else (source.encode(), name)


def filing_of(source, name="filing.txt"):
    """What is read from a file, or from text."""
    content, name = content_of(source, name)
    filing = recognise(read(content, name))
    normalise(filing)
    return filing


def comparisons_of(source, parameters=()):
    return judged(*content_of(source), parameters=parameters).judgement.comparisons


def causes_of(source, *severities, parameters=()):
    """The first comparison of each cause that would make a finding, without the cost of a warehouse."""
    causes = {}
    for comparison in sorted(comparisons_of(source, parameters), key=lambda comparison: comparison.follows):
        severity = comparison.severity or comparison.check.severity
        if comparison.verdict == "differs" and (not severities or severity in severities):
            causes.setdefault(comparison.cause, comparison)
    return list(causes.values())


def edited(path, line, old, new):
    """The text of a file with one change on one line, counted from 1."""
    lines = path.read_text(encoding="utf-8").split("\n")
    assert old in lines[line - 1], lines[line - 1]
    lines[line - 1] = lines[line - 1].replace(old, new, 1)
    return "\n".join(lines)


def decimals(text):
    return [Decimal(word.replace(",", "")) for word in text.split()]
