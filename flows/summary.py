"""What a run did."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import groupby
from pathlib import Path

from ..model.comparison import SEVERITIES
from ..model.figure import show
from ..report.manifest import Manifest
from ..transforms.parameters import KINDS
from ..warehouse.connection import reading
from ..warehouse.decisions import unapplied
from ..warehouse.documents import (
    known_documents,
    largest_loss_first,
    missing_parameters,
    open_findings,
    passed_over,
    verdict_counts,
)
from ..warehouse.query import Record
from .plan import Plan

_MOST_LISTED = 10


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
    """The cause for each file, by path. The largest loss is first."""
    passed_over: dict[str, str] = field(default_factory=dict)
    """The picture pages that were only glanced at, by path."""
    arriving: list[str] = field(default_factory=list)
    """Files that were still being written."""
    lost: list[str] = field(default_factory=list)
    """Documents that could not be read again, for want of their stored source."""
    new: list[Record] = field(default_factory=list)
    resolved: list[Record] = field(default_factory=list)
    """Rows of `findings` that this run raised, and that it put an end to."""
    is_first: bool = False
    """The warehouse held nothing before, so that every finding is new."""
    withdrawn: list[str] = field(default_factory=list)
    held: list[Path] = field(default_factory=list)
    """Reports that could not be brought up to date, since another program has them open."""
    unapplied: list[Record] = field(default_factory=list)
    """Rows of `corrections`."""
    missing: list[Record] = field(default_factory=list)
    """The parameters that the documents read in this run lacked, by year."""

    def changes(self) -> list[str]:
        """What a decision brought about."""
        return [
            *_some("New", _worst_first(self.new)),
            *_some("Resolved", _worst_first(self.resolved)),
            *self._left_undone(),
            f"Changes:   {len(self.new)} new, {len(self.resolved)} resolved",
            f"Report:    {self.report}",
        ]

    def _left_undone(self) -> list[str]:
        corrections = [
            f"{e['correction_id']}: {e['path']} has no such figure now at {e['source']}" for e in self.unapplied
        ]
        return [
            *_some("Not read again", [f"{path}: its stored source is missing or damaged" for path in self.lost]),
            *_some("Correction not applied", corrections),
            *(f"Not updated: {path} is open in another program. Close it, and run again" for path in self.held),
        ]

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
            *_some("Passed over", [f"{path}: {pages}" for path, pages in self.passed_over.items()]),
            *(f"Still being copied: {path}" for path in self.arriving),
            *_some("Withdrawn, so passed over", self.withdrawn),
            *self._left_undone(),
            *_to_add(self.missing),
            *_some("New", [] if self.is_first else _worst_first(self.new)),
            *_some("Resolved", _worst_first(self.resolved)),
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

    def counts(self) -> dict[str, int]:
        """For the log of runs."""
        files = {"files": self.files.total(), "read": self.read, "failed": len(self.failed)}
        return files | {"new_findings": len(self.new), "resolved_findings": len(self.resolved)}


def _worst_first(findings: list[Record]) -> list[str]:
    return [
        f"{finding['finding_id']} {finding['severity']}, {finding['ldc'] or finding['path']}: {finding['message']}"
        for finding in sorted(findings, key=lambda finding: SEVERITIES.index(finding["severity"]))
    ]


def _to_add(missing: list[Record]) -> Iterator[str]:
    """The lines to add are given for the latest year."""
    years = {year: [each["parameter"] for each in own] for year, own in groupby(missing, lambda each: each["year"])}
    yield from (f"Missing parameters for {year}: {', '.join(names)}" for year, names in years.items())
    if missing:
        year = max(years)
        yield "To have them checked, put these lines in a .toml file, in a folder that --parameters names:"
        yield from (
            "  [[period]]",
            f"  from = {year}-01-01",
            f"  to = {year}-12-31",
            '  source = "..."',
            "  confirmed = true",
        )
        for each in (each for each in missing if each["year"] == year):
            unit = KINDS[each["parameter"]].unit
            if each["last_value"] is not None:  # An example beside it could be taken for the value.
                unit = f"{unit.partition(', such as')[0]}; last known {show(each['last_value'])}"
            yield f"  {each['parameter']} = ...  # {unit}"


def _some(heading: str, lines: list[str]) -> list[str]:
    more = [f"and {len(lines) - _MOST_LISTED} more"] if len(lines) > _MOST_LISTED else []
    return [f"{heading}: {line}" for line in lines[:_MOST_LISTED] + more]


def summarise(planned: Plan, warehouse: Path, report: Path, new: list[Record], resolved: list[Record]) -> Summary:
    summary = Summary(warehouse, report, Counter(failed=len(planned.failed)), len(planned.jobs))
    summary.failed, summary.arriving, summary.lost = dict(planned.failed), planned.arriving, planned.lost
    summary.new, summary.resolved, summary.is_first = new, resolved, not planned.known
    summary.withdrawn, summary.held = planned.withdrawn, Manifest(report.parent).held()
    given = set(planned.given.values())
    with reading(warehouse) as db:
        documents, verdicts = known_documents(db), verdict_counts(db)
        summary.unapplied, pictures = unapplied(db), passed_over(db)
        summary.passed_over = {path: pictures[key] for path, key in planned.given.items() if key in pictures}
        summary.missing = missing_parameters(db, [job.document_id for job in planned.jobs])
        summary.findings = open_findings(db, given)
        ranks = {document_id: rank for rank, document_id in enumerate(largest_loss_first(db))}
    for path, document_id in sorted(planned.given.items(), key=lambda file: ranks.get(file[1], 0)):
        if path in planned.failed:
            continue
        status = documents[document_id]["status"]
        summary.files[status] += 1
        if status in ("failed", "partial"):
            (summary.failed if status == "failed" else summary.partial)[path] = documents[document_id]["message"]
    for document_id in given:
        summary.verdicts.update(verdicts.get(document_id, {}))
    return summary
