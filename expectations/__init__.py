"""Great Expectations suites. They turn the judge's ranges, the shape of the rates and a user's rules into findings."""

from . import quick_import as quick_import
from .comparisons import comparison_findings
from .runner import Runner
from .shape import shape_findings

__all__ = ["Runner", "comparison_findings", "shape_findings"]
