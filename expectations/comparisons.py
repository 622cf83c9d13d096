"""Every filed figure lies in the range that its inputs allow, and every filed word is the expected one."""

from typing import Any

import polars as pl
from great_expectations.expectations import ExpectColumnPairValuesAToBeGreaterThanB, ExpectColumnPairValuesToBeEqual

from ..model.comparison import SEVERITIES
from .findings import Finding, finding
from .runner import Runner, scaled

_MOST_LISTED = 6
_PLACE = ("document_id", "source")


def comparison_findings(runner: Runner, comparisons: pl.DataFrame) -> list[Finding]:
    figures = comparisons.filter(pl.col("low").is_not_null())
    words = comparisons.filter(pl.col("low").is_null())
    # Measured from the low end, so that a figure of any size fits in an integer.
    ranges = figures.select(
        *_PLACE,
        filed=scaled(pl.col("filed") - pl.col("low")),
        low=pl.lit(0, pl.Int64),
        high=scaled(pl.col("high") - pl.col("low"), limit=800_000_000),
    )
    in_range = [
        ExpectColumnPairValuesAToBeGreaterThanB(column_A="filed", column_B="low", or_equal=True),
        ExpectColumnPairValuesAToBeGreaterThanB(column_A="high", column_B="filed", or_equal=True),
    ]
    same = [ExpectColumnPairValuesToBeEqual(column_A="filed_text", column_B="expected_text")]
    causes: dict[tuple[str, str], list[dict[str, Any]]] = {}
    for name, suite, source, frame in (
        ("figures", in_range, figures, ranges),
        ("words", same, words, words.select(*_PLACE, "filed_text", "expected_text")),
    ):
        for expectation, rows, _ in runner.failing_rows(name, suite, frame):
            for row in source[rows].iter_rows(named=True):
                cause = row["cause"] or f"{row['check_id']}|{row['rate_class']}|{row['item']}"
                causes.setdefault((row["document_id"], cause), []).append(
                    row | {"expectation": expectation.expectation_type}
                )
    return [_one_finding(cause, rows) for (_, cause), rows in causes.items()]


def _one_finding(cause: str, rows: list[dict[str, Any]]) -> Finding:
    """The first place names the finding. Its message tells of the other figures and places with the same cause."""
    rows.sort(key=lambda row: (row["follows"], row["position"]))
    first = rows[0]
    own = [row for row in rows if not row["follows"]] or [first]
    distinct: dict[object, str] = {}
    for row in own:
        distinct.setdefault(
            (row["filed"], row["recomputed"], row["filed_text"]), row["message"] or f"{row['item']} differs."
        )
    message = " ".join(list(distinct.values())[:_MOST_LISTED])
    if others := list(dict.fromkeys(row["source"] for row in own if row["source"] != first["source"])):
        more = f" and {len(others) - _MOST_LISTED} more places" if len(others) > _MOST_LISTED else ""
        message += f" Also at {'; '.join(others[:_MOST_LISTED])}{more}."
    several_classes = len({row["rate_class"] for row in own}) > 1
    return finding(
        first | ({"rate_class": None, "class_key": None} if several_classes else {}),
        cause,
        comparison=first["position"],
        severity=min((row["severity"] for row in own), key=SEVERITIES.index),
        expected=first["recomputed"],
        message=message,
        **{
            name: first[name]
            for name in (
                "check_id",
                "item",
                "filed",
                "filed_text",
                "expected_text",
                "likely_cause",
                "effect",
                "proof",
                "expectation",
            )
        },
    )
