"""Great Expectations suites. A finding exists because one of their expectations failed."""

import polars as pl

from .comparisons import comparison_findings
from .findings import Finding
from .runner import Runner
from .shape import shape_findings


def find(comparisons: pl.DataFrame, rates: pl.DataFrame) -> list[Finding]:
    runner = Runner()
    findings = comparison_findings(runner, comparisons)
    # A figure that a comparison has already flagged is not flagged again for its size.
    flagged = set(comparisons.filter(pl.col("verdict") == "differs").select("document_id", "source").iter_rows())
    return findings + [
        found for found in shape_findings(runner, rates) if (found["document_id"], found["source"]) not in flagged
    ]
