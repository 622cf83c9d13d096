"""The workbooks: one for each filing, and one of all findings."""

from ..warehouse.query import Record
from ..warehouse.report_data import Details
from .filings import Filing, Finding
from .questions import questions
from .wording import VERDICTS, capitalised, file_name
from .xlsx import Column, Sheet, Value, workbook

_FINDINGS = (
    Column("Finding", 15),
    Column("Distributor", 30, "prose"),
    Column("Year", 8, "count"),
    Column("Docket", 15),
    Column("Severity", 11),
    Column("Status", 12),
    Column("Class", 24, "prose"),
    Column("Item", 34, "prose"),
    Column("Filed", 15, "figure"),
    Column("Expected", 15, "figure"),
    Column("Effect, $ a month", 15, "dollars"),
    Column("Filed, in words", 16, "prose"),
    Column("Expected, in words", 16, "prose"),
    Column("What was found", 80, "prose"),
    Column("Likely cause", 22, "prose"),
    Column("Where", 56, "prose"),
    Column("Check", 34, "prose"),
    Column("Reviewer's reason", 40, "prose"),
)
_QUESTIONS = (Column("Number", 10, "count"), Column("Finding", 15), Column("Question", 130, "prose"))
_COMPARISONS = (
    Column("Result", 17),
    Column("Class", 32),
    Column("Item", 60),
    Column("Filed", 17, "figure"),
    Column("Recomputed", 17, "figure"),
    Column("Difference", 15, "figure"),
    Column("As printed", 15),
    Column("Expected, in words", 20),
    Column("File", 32),
    Column("Where", 28),
    Column("Check", 46),
    Column("Remark", 80),
)


def filing_workbook(filing: Filing, details: dict[str, Details], checks: dict[str, Record]) -> bytes:
    asked = [(each.number, each.finding.first["finding_id"], each.text) for each in questions(filing)]
    files = {document["document_id"]: file_name(document["path"]) for document in filing.documents}
    titles = {check_id: check["title"] for check_id, check in checks.items()}
    comparisons = [
        (
            VERDICTS[each.verdict],
            each.rate_class,
            each.item,
            each.filed,
            each.recomputed,
            each.difference,
            each.printed or each.filed_text,
            each.expected_text,
            files[each.document_id],
            each.source,
            titles.get(each.check_id, each.check_id),
            each.message,
        )
        for document in details.values()
        for each in document.comparisons
    ]
    return workbook(
        [
            _findings([filing], checks),
            Sheet("Questions", _QUESTIONS, asked),
            Sheet("Comparisons", _COMPARISONS, comparisons),
        ]
    )


def all_findings_workbook(filings: list[Filing], checks: dict[str, Record]) -> bytes:
    return workbook([_findings(filings, checks)])


def _findings(filings: list[Filing], checks: dict[str, Record]) -> Sheet:
    rows = [_row(filing, finding, checks) for filing in filings for finding in (*filing.findings, *filing.resolved)]
    return Sheet("Findings", _FINDINGS, rows)


def _row(filing: Filing, finding: Finding, checks: dict[str, Record]) -> list[Value]:
    row = finding.first
    return [
        row["finding_id"],
        filing.name,
        filing.year,
        filing.docket,
        capitalised(row["severity"]),
        "Resolved" if row["superseded"] else capitalised(row["status"]),
        *(row[name] for name in ("rate_class", "item", "filed", "expected", "effect", "filed_text", "expected_text")),
        row["message"],
        row["likely_cause"],
        "\n".join(f"{file_name(twin['path'])}, {twin['source']}" for twin in finding.rows),
        checks.get(row["check_id"], {}).get("title", row["check_id"]),
        row["reason"],
    ]
