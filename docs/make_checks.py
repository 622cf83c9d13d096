"""Write docs/checks.md from the checks' own definitions: `python docs/make_checks.py`."""

from itertools import groupby
from pathlib import Path

import ratecheck.flows.compare  # noqa: F401  (it defines the checks across filings)
from ratecheck.transforms.recompute import CATALOGUE

PAGE = Path(__file__).with_name("checks.md")
INTRODUCTION = """\
# Checks

Generated from the code by `python docs/make_checks.py`. The same list is the view `checks`. An id never changes.

| Severity | Means |
|---|---|
| `error` | A tariff rate or bill amount does not follow from its inputs |
| `warning` | A summary is at odds with the model, an input seems the wrong one, or a table does not add up |
| `note` | Worth knowing |

| Verdict | Means |
|---|---|
| `agrees` | The recomputed figure has the printed digits |
| `rounding` | It does not, but the gap is within the digits that the display hides |
| `differs` | The gap is larger. A finding names the cause; figures that only follow from it raise no other |
| `doubtful` | The gap may come from our reading. It is never a finding |
| `not_checked` | An input is missing. `message` names it |

A finding can be milder than its check: a reference value that is not confirmed raises a note at most.
"""


def page() -> str:
    parts = [INTRODUCTION]
    for prefix, checks in groupby(sorted(CATALOGUE.values()), key=lambda check: check.id.partition(".")[0]):
        rows = (f"| `{check.id}` | {check.severity} | **{check.title}.** {check.description} |\n" for check in checks)
        parts.append(f"## {prefix}\n\n| Id | Severity | What it checks |\n|---|---|---|\n{''.join(rows)}")
    return "\n".join(parts)


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
