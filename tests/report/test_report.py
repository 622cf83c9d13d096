"""What a run writes for a reviewer."""

import base64
import io
import re
import shutil
import subprocess
import sys
from contextlib import closing
from dataclasses import replace
from datetime import date
from decimal import Decimal

import openpyxl
import pytest
from harness import Warehouse
from made_up_reports import STALE, TRANSPOSED, application, report_file, rows_of, words_of
from PIL import Image
from specimen.applications import EXAMPLE_FALLS

from ratecheck.flows.workers.pool import Helpers
from ratecheck.report import manifest, refresh, write_reports
from ratecheck.warehouse.store.archive import archived

pytestmark = pytest.mark.xdist_group("report")

MARKUP = "<img src=x onerror=alert(1)>&"


@pytest.fixture(scope="module")
def loaded(tmp_path_factory):
    folder = tmp_path_factory.mktemp("report")
    inbox = folder / "inbox"
    for suffix in ("pdf", "xlsx"):
        application(inbox / f"falls.{suffix}", TRANSPOSED | STALE)
    application(inbox / "brook.xlsx", TRANSPOSED, ldc="Sample Brook Power Inc.", docket="EB-2009-9902", licence="")
    application(inbox / "creek.txt", ldc="Clean Creek Hydro Ltd.", docket="EB-2009-9903", licence="")
    renamed = (replace(EXAMPLE_FALLS.classes[0], name=f"Residential {MARKUP}"),)
    odd = {f"proposed/{renamed[0].name}/fixed": TRANSPOSED["proposed/Residential/fixed"]}
    application(inbox / "=2+5.txt", odd, ldc="Odd Lake Hydro Inc.", docket="EB-2009-9904", licence="", classes=renamed)
    (inbox / "empty.pdf").touch()
    warehouse = Warehouse(folder)
    assert warehouse.run(inbox).code == 3
    return warehouse


@pytest.fixture
def copy(loaded, tmp_path):
    shutil.copytree(loaded.path.parent, tmp_path / "copy")
    return Warehouse(tmp_path / "copy")


def written(warehouse):
    files = (file for file in warehouse.reports.rglob("*") if file.suffix in (".html", ".xlsx"))
    return {
        file.relative_to(warehouse.reports).as_posix(): (file.stat().st_ino, file.stat().st_mtime_ns) for file in files
    }


def rewritten_by(action, warehouse):
    before = written(warehouse)
    action()
    return {re.sub(r"-hydro.*\.", ".", name) for name, _ in written(warehouse).items() - before.items()}


def test_the_index_lists_filings_worst_first_and_names_the_file_that_failed(loaded):
    index = words_of(loaded.reports / "index.html")
    listed = index.partition("Largest effect")[2]
    assert listed.index("Example Falls") < listed.index("Sample Brook") < listed.index("Clean Creek")
    assert "Failed empty.pdf The file is empty" in index


def test_every_link_leads_to_a_file_and_a_place_that_exist(loaded):
    links = [
        (page, link)
        for page in loaded.reports.rglob("*.html")
        for link in re.findall(r'<a [^>]*href="([^"]*)"', page.read_text())
    ]
    assert len(links) > 30
    for page, link in links:
        name, _, place = link.partition("#")
        target = page.parent / name if name else page
        assert target.is_file() and (not place or f'id="{place}"' in target.read_text()), (page, link)


def test_the_verdict_counts_the_comparisons_of_all_the_filings_files(loaded):
    [(checked, agree)] = loaded.rows(
        "SELECT count(*) FILTER (verdict IN ('agrees', 'rounding', 'differs')), count(*) FILTER (verdict = 'agrees') "
        "FROM comparisons JOIN documents USING (document_id) WHERE docket = 'EB-2009-9901'"
    )
    verdict = words_of(report_file(loaded, "example*.html"), "verdict")
    assert verdict.startswith(f"2 rate or bill figures do not add up {checked:,} figures recomputed")
    assert f"agree exactly {agree:,}" in verdict
    assert words_of(report_file(loaded, "clean*.html"), "verdict").startswith("No errors or warnings")


def test_a_finding_in_a_pdf_and_its_workbook_is_shown_once_with_both_places(loaded):
    findings = words_of(report_file(loaded, "example*.html"), "findings")
    assert findings.count("Filed 13.89 Expected 13.98 Sample bill, before tax $0.09 a month less") == 1
    for path, source in loaded.rows("SELECT path, source FROM findings WHERE docket = 'EB-2009-9901'"):
        assert f"{path.rpartition('/')[2]}, {source}" in findings
    # On 2,093 kWh, 12.56 - 10.88 = 1.68, which is the larger effect.
    assert findings.index("1. General Service Less Than 50 kW") < findings.index("2. Residential")


def test_a_finding_shows_the_whole_calculation_with_the_source_of_each_input(loaded):
    findings = words_of(report_file(loaded, "example*.html"), "findings")
    assert re.search(r"Current service charge 14\.37 page \d+, line \d+", findings)
    assert "13.937346" in findings


def test_a_pdf_is_pictured_and_a_workbook_is_quoted(loaded):
    pictures = re.findall(r'base64,([^"]+)"', report_file(loaded, "example*.html").read_text())
    colours = {colour for _, colour in Image.open(io.BytesIO(base64.b64decode(pictures[0]))).convert("RGB").getcolors()}
    assert {(200, 30, 30), (255, 255, 255)} <= colours
    quoted = report_file(loaded, "sample*.html").read_text()
    assert "<mark>13.89</mark>" in quoted and "<mark>13.979158</mark>" in quoted and "base64" not in quoted


def test_the_chart_leads_from_the_current_rate_to_the_filed_one_and_shows_what_is_unexplained(loaded):
    rate = words_of(report_file(loaded, "sample*.html"), "rate-changes")
    steps = r"Current 14\.37 .*adder −0\.280000 K-factor adjustment, −0\.500% −0\.070450 .*? \+0\.041812 "
    assert re.search(steps + r"Rounding \+0\.000842 Not explained −0\.090000 Proposed, as filed 13\.89", rate)


def test_the_tariff_sets_current_beside_proposed(loaded):
    assert "Service Charge $ 14.37 13.98 −0.39 −2.7%" in words_of(report_file(loaded, "clean*.html"), "tariff")


def test_each_open_finding_has_a_numbered_question_with_its_reference(loaded):
    [source] = loaded.column("SELECT source FROM findings WHERE docket = 'EB-2009-9902'")
    [question] = rows_of(report_file(loaded, "sample*.xlsx"), "Questions")
    assert question["Question"].startswith(f"1. Reference: EB-2009-9902, brook.xlsx, {source}\nResidential: ")
    assert "is shown as 13.89, where 13.98 would be expected." in question["Question"]
    assert not re.search("error|wrong|mistake|transposed", question["Question"])
    assert " ".join(question["Question"].split()) in words_of(report_file(loaded, "sample*.html"), "questions")


def test_a_filings_workbook_holds_its_findings_and_all_its_comparisons_as_numbers(loaded):
    file = report_file(loaded, "sample*.xlsx")
    [finding] = rows_of(file, "Findings")
    assert [finding[name] for name in ("Year", "Filed", "Expected", "Effect, $ a month")] == [2010, 13.89, 13.98, -0.09]
    stored = loaded.column(
        "SELECT filed FROM comparisons JOIN documents USING (document_id) "
        "WHERE docket = 'EB-2009-9902' ORDER BY position"
    )
    assert [row["Filed"] for row in rows_of(file, "Comparisons")] == [each and float(each) for each in stored]
    for sheet in openpyxl.load_workbook(file):
        assert (sheet.freeze_panes, sheet.auto_filter.ref) == ("A2", sheet.dimensions)
    assert len(rows_of(loaded.reports / "findings.xlsx", "Findings")) == 4


def test_text_from_a_filing_stays_text(loaded):
    page = report_file(loaded, "odd*.html")
    assert MARKUP in words_of(page, "findings") and MARKUP in words_of(page, "tariff")
    assert not any("<img src=x" in each.read_text() for each in loaded.reports.rglob("*.html"))
    cells = [cell for row in openpyxl.load_workbook(page.with_suffix(".xlsx"))["Comparisons"] for cell in row]
    assert {cell.data_type for cell in cells if cell.value == "=2+5.txt"} == {"s"}


def test_with_nothing_changed_nothing_is_written_and_no_heavy_library_is_imported(copy):
    code = (
        "import sys, pathlib; from ratecheck.report import write_reports;"
        "write_reports(*map(pathlib.Path, sys.argv[1:]));"
        "assert not {'jinja2', 'polars', 'pandas', 'pypdfium2', 'PIL'} & set(sys.modules)"
    )
    # The first call finds a warehouse file that it has not seen, and has to look inside.
    for _ in range(2):
        assert not rewritten_by(
            lambda: subprocess.run([sys.executable, "-c", code, copy.path, copy.reports], check=True), copy
        )


def test_a_new_year_leaves_other_filings_alone_and_joins_the_distributors_history(copy, tmp_path):
    later = application(
        tmp_path / "later.txt",
        ldc="Clean Creek Hydro Ltd.",
        docket="EB-2013-9903",
        licence="",
        effective_on=date(2014, 5, 1),
    )
    kept = {name: stamp for name, stamp in written(copy).items() if "/" in name and "distributors/clean" not in name}
    copy.run(later)
    assert kept.items() <= written(copy).items()
    [history] = (copy.reports / "distributors").glob("clean*")
    assert re.search(r"Residential Service charge \$ .*?13\.98 2010 ··· .*?13\.98 2014", words_of(history, "history"))


def test_a_finding_between_two_files_shows_the_evidence_of_both(warehouse, tmp_path):
    application(tmp_path / "inbox" / "model.xlsx")
    dearer = (replace(EXAMPLE_FALLS.classes[0], service_charge=Decimal("15.37")), EXAMPLE_FALLS.classes[1])
    application(tmp_path / "inbox" / "printed.txt", classes=dearer)
    warehouse.run(tmp_path / "inbox")
    page = report_file(warehouse, "*.html")
    assert "<mark>14.37</mark>" in page.read_text() and "<mark>15.37</mark>" in page.read_text()
    assert set(re.findall(r"(?:As filed|Compared with) (\S+),", words_of(page))) == {"model.xlsx", "printed.txt"}


def test_a_deleted_page_is_written_again_and_a_users_own_file_is_kept(copy):
    report_file(copy, "clean*.html").unlink()
    (mine := copy.reports / "filings" / "my notes.html").write_text("mine")
    rewritten = rewritten_by(lambda: write_reports(copy.path, copy.reports), copy)
    assert rewritten == {"filings/clean-creek.html"} and mine.read_text() == "mine"


def test_an_upgrade_writes_everything_again_and_workers_write_what_one_process_does(copy, monkeypatch):
    before = {name: (copy.reports / name).read_bytes() for name in written(copy)}
    monkeypatch.setattr(manifest, "_edition", lambda: "next")
    monkeypatch.setattr(refresh, "BATCH", 2)
    with closing(Helpers()) as helpers:
        rewritten = rewritten_by(lambda: write_reports(copy.path, copy.reports, None, helpers.share_out), copy)
    assert len(rewritten) == len(before)
    assert {name: (copy.reports / name).read_bytes() for name in written(copy)} == before


@pytest.mark.parametrize("damage", [lambda file: file.unlink(), lambda file: file.write_bytes(b"%PDF-1.4 cut")])
def test_a_finding_is_still_reported_when_its_archived_file_is_lost(copy, damage):
    for sha256 in copy.column("SELECT sha256 FROM documents WHERE docket = 'EB-2009-9901'"):
        damage(archived(copy.path, sha256))
    report_file(copy, "example*.html").unlink()
    write_reports(copy.path, copy.reports)
    findings = words_of(report_file(copy, "example*.html"), "findings")
    assert "Filed 13.89" in findings and "The archived copy of this file is missing or damaged" in findings


def test_a_file_that_could_not_be_opened_is_on_the_index(copy):
    index = write_reports(copy.path, copy.reports, {"inbox/locked.pdf": "permission denied"})
    assert "Failed locked.pdf Permission denied" in words_of(index)
