"""The reports."""

from pathlib import Path

from jinja2 import Environment, PackageLoader

from ..warehouse.connection import reading
from ..warehouse.documents import verdict_counts
from ..warehouse.findings import list_findings
from ..warehouse.report_data import all_documents


def write_reports(warehouse: Path, out: Path) -> Path:
    """Gives the path of the index page."""
    with reading(warehouse) as db:
        documents, verdicts, findings = all_documents(db), verdict_counts(db), list_findings(db).records()
    templates = Environment(loader=PackageLoader(__package__ or "", "templates"), autoescape=True)
    out.mkdir(parents=True, exist_ok=True)
    index = out / "index.html"
    index.write_text(
        templates.get_template("index.html").render(documents=documents, verdicts=verdicts, findings=findings),
        encoding="utf-8",
    )
    return index
