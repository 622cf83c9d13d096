"""Great Expectations suites. A finding exists because one of their expectations failed."""

from .comparisons import comparison_findings
from .runner import Runner
from .shape import shape_findings

__all__ = ["Runner", "comparison_findings", "shape_findings"]
