"""What a run did."""

from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path

from ..model.comparison import SEVERITIES
from ..warehouse.changes import Standing, new_and_resolved, standing_findings
from ..warehouse.connection import reading
from ..warehouse.documents import known_documents, open_findings, verdict_counts
from ..warehouse.query import Record
from .plan import Plan


@dataclass(slots=True)
class Summary:
    """Its counts cover the files that the run was given, whether they were new or already known."""

    warehouse: Path
    report: Path
    files: Counter[str] = field(default_factory=Counter)
    """By status."""
    read: int = 0
    """The documents that were read in this run."""
    verdicts: Counter[str] = field(default_factory=Counter)
    findings: Counter[str] = field(default_factory=Counter)
    """Open findings, by severity."""
    failed: dict[str, str] = field(default_factory=dict)
    partial: dict[str, str] = field(default_factory=dict)
    """The cause for each file, by path."""
    new: list[Record] = field(default_factory=list)
    resolved: list[Record] = field(default_factory=list)
    """Rows of `findings` that this run raised, and that it put an end to."""

    def lines(self) -> list[str]:
        agree, rounding, differ = (self.verdicts[verdict] for verdict in ("agrees", "rounding", "differs"))
        statuses = ", ".join(
            f"{self.files[status]} {status.replace('_', ' ')}"
            for status in ("loaded", "partial", "no_rates", "failed")
            if self.files[status]
        )
        return [
            *(f"Failed: {path}: {cause}" for path, cause in self.failed.items()),
            *(f"Partly read: {path}: {cause}" for path, cause in self.partial.items()),
            f"Files:     {self.files.total()}" + (f" ({statuses}); {self.read} read in this run" if statuses else ""),
            f"Figures:   {agree + rounding + differ:,} checked ({agree:,} agree, {rounding:,} within rounding, "
            f"{differ:,} differ); {self.verdicts['doubtful']:,} doubtful, "
            f"{self.verdicts['not_checked']:,} not checked",
            "Findings:  "
            + ", ".join(
                f"{self.findings[severity]} {severity}{'s' * (self.findings[severity] != 1)}" for severity in SEVERITIES
            ),
            f"Changes:   {len(self.new)} new, {len(self.resolved)} resolved",
            f"Warehouse: {self.warehouse}",
            f"Report:    {self.report}",
        ]


def summarise(planned: Plan, warehouse: Path, report: Path, before: Standing) -> Summary:
    summary = Summary(
        warehouse, report, Counter(failed=len(planned.unopened)), len(planned.jobs), failed=dict(planned.unopened)
    )
    summary.new, summary.resolved = new_and_resolved(before, standing_findings(warehouse))
    given = set(planned.given.values())
    with reading(warehouse) as db:
        documents, verdicts = known_documents(db), verdict_counts(db)
        summary.findings = open_findings(db, given)
    for path, document_id in planned.given.items():
        status = documents[document_id]["status"]
        summary.files[status] += 1
        if status in ("failed", "partial"):
            (summary.failed if status == "failed" else summary.partial)[path] = documents[document_id]["message"]
    for document_id in given:
        summary.verdicts.update(verdicts.get(document_id, {}))
    return summary
