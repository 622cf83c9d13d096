"""A filed figure held against what it should be."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import Any, Literal, NamedTuple

from .figure import Figure, Source

Verdict = Literal["agrees", "rounding", "differs", "doubtful", "not_checked"]
Severity = Literal["error", "warning", "note"]
Proof = Literal["clean", "borne out", "no rival reading", "whole", "read twice"]
SEVERITIES: tuple[Severity, ...] = ("error", "warning", "note")

SecondReader = Callable[[Sequence[Figure]], str | None]
"""Reads some figures of a PDF again, and says how its reading differs, if it does."""

Working = dict[str, Any]
"""A tree. Each node has `name` and `value`; a step has `formula` and `inputs`; a filed figure has `source`.

`less` marks an input that is taken off, and `start` the current rate from which a proposed one is worked.
In a workbook, `remark` says more of a cell, and `rates` lists the tariff rates that depend on the result.
"""


def sources_in(*workings: Working) -> list[str]:
    """Of the filed figures that they rest on."""
    nodes, sources = list(workings), []
    while nodes:
        if "source" in (node := nodes.pop()):
            sources.append(node["source"])
        if "inputs" in node:
            nodes += node["inputs"]
    return sources


class Check(NamedTuple):
    """One kind of comparison. Its id is stable: users filter on it, and reviews hang on it."""

    id: str
    severity: Severity
    title: str
    description: str


class Wanting(NamedTuple):
    """The parameter for want of which a figure was not checked."""

    name: str
    day: date
    last_value: Decimal | None
    last_day: date | None
    is_final: bool = False
    """The figure is approved, and so is no placeholder."""


@dataclass(slots=True)
class Comparison:
    check: Check
    rate_class: str | None
    item: str
    source: Source
    verdict: Verdict
    figure: Figure | None = None
    """The filed figure. None where words, dates or an absence are compared."""
    filed: Decimal | None = None
    recomputed: Decimal | None = None
    low: Decimal | None = None
    high: Decimal | None = None
    """The least and the most that could rightly have been filed."""
    filed_text: str | None = None
    expected_text: str | None = None
    message: str | None = None
    """What is wrong, why the reading is doubted, or which input is missing."""
    severity: Severity | None = None
    """Set where it is not the check's own."""
    cause: str | None = None
    """Comparisons of one document that differ for the same cause make one finding."""
    follows: bool = False
    """It differs only because of an earlier figure, which the finding names instead."""
    likely_cause: str | None = None
    effect: Decimal | None = None
    """Dollars a month, before tax, that the filed figure adds to the filing's sample bill."""
    rests_on: tuple[Figure, ...] = ()
    """The figures behind a comparison that no rule made."""
    sought_in: tuple[Source, ...] = ()
    """Where a line that is said to be absent was looked for."""
    proof: str | None = None
    """Why one that differs can be trusted."""
    lacks: Proof | None = None
    """The proof for want of which a mismatch is doubtful."""
    charge_key: str | None = None
    """The proposed distribution rate that its working arrives at, if it does."""
    working: Working = field(default_factory=dict)
    wanting: Wanting | None = None
