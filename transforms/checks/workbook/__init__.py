"""A workbook is held to its own formulas, with no layout known."""

from dataclasses import replace

from ....model.comparison import Comparison
from ....model.filing import Filing
from ...workbook.engine import EngineFailed
from .audit import Audit
from .departures import check_departures
from .feeds import check_feeds
from .stale import check_stored_values


def check_workbook(filing: Filing, judged: list[Comparison]) -> list[Comparison]:
    """It comes after the judge, and adds to a finding about the same cell, so that one mistake is one finding."""
    if not filing.workbook or not any(tab.formulas for tab in filing.workbook.tabs.values()):
        return []
    try:
        return _audited(Audit(filing, filing.workbook, judged))
    except EngineFailed as error:
        return _audited(Audit(filing, replace(filing.workbook, not_recalculable=str(error)), judged))


def _audited(audit: Audit) -> list[Comparison]:
    for check in (check_stored_values, check_departures, check_feeds):
        check(audit)
    return audit.comparisons
