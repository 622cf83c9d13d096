"""A filing as the reports see it: its files together, each finding once, and a verdict."""

from collections import Counter
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from functools import cached_property

from ..model.comparison import SEVERITIES
from ..warehouse.query import Record
from ..warehouse.report_data import Overview
from .manifest import DISTRIBUTORS, FILINGS, fingerprint
from .wording import capitalised, class_title, counted, file_name, safe_name

RESULTS = {
    "error": "Errors",
    "warning": "Warnings",
    "partial": "Partly read",
    "unchecked": "Not checked",
    "thin": "Partly checked",
    "note": "Notes only",
    "clean": "Nothing found",
}
"""Worst first."""

_MAIN_CHECKS = {
    "Proposed rates from current ones": {"irm", "price_cap", "decision"},
    "Bill impacts": {"bill"},
}

_THIN = 0.25
"""With this share of its figures in doubt or unchecked, a filing is not shown as clean."""

_FORMAT_ORDER = (".pdf", ".xlsx", ".xlsm", ".xlsb", ".xls")
"""A picture of the page is the best evidence, and extracted text the worst."""


def format_rank(path: str) -> int:
    return next((rank for rank, end in enumerate(_FORMAT_ORDER) if path.lower().endswith(end)), len(_FORMAT_ORDER))


@dataclass
class Finding:
    """One cause, with its row of `findings` in each file that has it."""

    rows: list[Record]

    @cached_property
    def first(self) -> Record:
        """The row that speaks for the rest: an undecided one, the gravest, from the file with the best evidence."""
        return min(
            self.rows,
            key=lambda row: (row["status"] != "open", SEVERITIES.index(row["severity"]), format_rank(row["path"])),
        )

    @property
    def title(self) -> str:
        row = self.first
        return ": ".join(filter(None, (class_title(row["rate_class"]), capitalised(row["item"]))))


@dataclass
class Filing:
    filing_id: str
    documents: list[Record] = field(default_factory=list)
    rows: list[Record] = field(default_factory=list)
    """Of `findings`, worst first."""
    verdicts: Counter[str] = field(default_factory=Counter)
    checks: list[Record] = field(default_factory=list)
    """Both over the files that no revision has superseded."""

    @cached_property
    def current(self) -> list[Record]:
        """The files that no revision has superseded, the latest first."""
        standing = [document for document in self.documents if not document["superseded_by"]] or self.documents
        return sorted(standing, key=lambda each: (-(each["dated"] or date.min).toordinal(), format_rank(each["path"])))

    def _stated(self, column: str) -> object:
        return next((each[column] for each in (*self.current, *self.documents) if each[column]), None)

    @cached_property
    def ldc(self) -> str:
        return str(self._stated("ldc") or "")

    @cached_property
    def docket(self) -> str:
        return str(self._stated("docket") or "")

    @cached_property
    def effective_on(self) -> date | None:
        return day if isinstance(day := self._stated("effective_on"), date) else None

    @property
    def year(self) -> str:
        return str(self.effective_on.year) if self.effective_on else ""

    @property
    def name(self) -> str:
        return self.ldc or file_name(self.current[0]["path"])

    @property
    def has_page(self) -> bool:
        """It has rates, or other tables that were checked."""
        return bool(self.rows or self.checked) or any(
            each["status"] in ("loaded", "partial") for each in self.documents
        )

    @cached_property
    def stem(self) -> str:
        return f"{FILINGS}/" + safe_name(f"{self.name[:48]} {self.year} {self.docket}", self.filing_id)

    @property
    def page(self) -> str:
        return f"{self.stem}.html"

    @property
    def workbook(self) -> str | None:
        """It takes several times as long to write as the page, so only a filing with findings has one."""
        return f"{self.stem}.xlsx" if self.rows else None

    @property
    def distributor_page(self) -> str | None:
        return f"{DISTRIBUTORS}/{safe_name(self.ldc, self.ldc)}.html" if self.ldc else None

    @cached_property
    def findings(self) -> list[Finding]:
        return _by_cause([row for row in self.rows if not row["superseded"]])

    @cached_property
    def resolved(self) -> list[Finding]:
        """Found in a superseded file, and in no current one."""
        return [finding for finding in _by_cause(self.rows) if all(row["superseded"] for row in finding.rows)]

    def having(self, status: str) -> list[Finding]:
        return [finding for finding in self.findings if finding.first["status"] == status]

    @cached_property
    def open(self) -> Counter[str]:
        """By severity."""
        return Counter(finding.first["severity"] for finding in self.having("open"))

    @cached_property
    def accepted(self) -> Counter[str]:
        return Counter(finding.first["severity"] for finding in self.having("accepted"))

    @cached_property
    def largest_effect(self) -> Decimal | None:
        effects = (finding.first["effect"] for finding in self.having("open"))
        return max((effect for effect in effects if effect), key=abs, default=None)

    @property
    def checked(self) -> int:
        return self.verdicts["agrees"] + self.verdicts["rounding"] + self.verdicts["differs"]

    @property
    def unsettled(self) -> int:
        return self.verdicts["doubtful"] + self.verdicts["not_checked"]

    @cached_property
    def not_run(self) -> list[str]:
        """The kinds of check that found nothing to work on, or lacked an input."""
        met = {each["check_id"].partition(".")[0] for each in self.checks}
        absent = [kind for kind, topics in _MAIN_CHECKS.items() if met.isdisjoint(topics)]
        return list(dict.fromkeys([*absent, *(each["title"] for each in self.checks if each["skipped"])]))

    @cached_property
    def unread(self) -> list[Record]:
        return [document for document in self.current if document["status"] in ("failed", "partial")]

    @cached_property
    def result(self) -> str:
        """A key of RESULTS. An accepted finding is a confirmed one, so it still counts against the filing."""
        standing = self.open + self.accepted
        thin = self.unsettled > _THIN * self.verdicts.total()
        applies = {"partial": bool(self.unread), "unchecked": not self.checked, "thin": thin, "clean": True}
        return next(result for result in RESULTS if applies.get(result) or standing[result])

    @property
    def headline(self) -> str:
        standing = self.open + self.accepted
        if errors := standing["error"]:
            return f"{counted(errors, 'rate or bill figure')} {'does' if errors == 1 else 'do'} not add up"
        if warnings := standing["warning"]:
            return (
                f"No errors found, but {counted(warnings, 'point')} {'needs' if warnings == 1 else 'need'} explaining"
            )
        if not self.checked:
            return "Nothing in this filing could be checked"
        if self.unread:
            return "No errors in what was read, but part of this filing could not be read"
        if self.result == "thin":
            return f"No errors found, but {self.unsettled:,} of {self.verdicts.total():,} figures could not be checked"
        if any(finding.first["severity"] != "note" for finding in self.having("dismissed")):
            return "No errors or warnings remain after review"
        return "No errors or warnings in what was checked"

    def worst_first(self) -> tuple[object, ...]:
        counts = [-self.open[severity] for severity in SEVERITIES[:2]]
        result = list(RESULTS).index(self.result)
        return result, counts, -abs(self.largest_effect or 0), self.name.lower(), -int(self.year or 0), self.filing_id


def _by_cause(rows: list[Record]) -> list[Finding]:
    causes: dict[str, list[Record]] = {}
    for row in rows:
        causes.setdefault(row["cause"], []).append(row)
    return [Finding(twins) for twins in causes.values()]


def filings_of(overview: Overview) -> list[Filing]:
    """Worst first."""
    filings: dict[str, Filing] = {}
    for document in overview.documents:
        filing = filings.setdefault(document["filing_id"], Filing(document["filing_id"]))
        filing.documents.append(document)
        if not document["superseded_by"]:
            filing.verdicts.update(overview.verdicts[document["document_id"]])
            filing.checks += overview.checks[document["document_id"]]
    for row in overview.findings:
        filings[row["filing_id"]].rows.append(row)
    return sorted(filings.values(), key=Filing.worst_first)


def fingerprint_of(filing: Filing, overview: Overview) -> str:
    ids = [document["document_id"] for document in filing.documents]
    comparisons = [(sorted(overview.verdicts[each].items()), overview.digests[each]) for each in ids]
    return fingerprint([tuple(record.values()) for record in (*filing.documents, *filing.rows)], comparisons)
