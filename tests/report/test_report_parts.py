"""The pieces of a report, each on its own."""

import base64
import io
import json
import tempfile
from collections import Counter
from decimal import Decimal as D

import openpyxl
import pytest
from made_up_reports import rows_of
from PIL import Image, ImageChops
from python_calamine import CalamineWorkbook
from reportlab.pdfgen.canvas import Canvas

from ratecheck.extract.readers import read
from ratecheck.model.errors import RatecheckError
from ratecheck.report import xlsx
from ratecheck.report.bill_impact import bill_impacts
from ratecheck.report.evidence import SourceFile
from ratecheck.report.filings import Filing
from ratecheck.report.manifest import Manifest
from ratecheck.report.rate_changes import rate_changes
from ratecheck.report.wording import class_title, safe_name
from ratecheck.warehouse import sheets


@pytest.mark.parametrize(
    "text", ["=1+1", "+1", "-2+3", "@SUM(A1)", "{=A1}", "a < b & c", "<r>a</r>", "http://example.test"]
)
def test_a_workbook_cell_keeps_text_as_text(text):
    content = xlsx.workbook([xlsx.Sheet("S", [xlsx.Column("A", 9)], [[text]])])
    cell = openpyxl.load_workbook(io.BytesIO(content))["S"]["A2"]
    assert (cell.value, cell.data_type, cell.quotePrefix) == (text, "s", text[0] in "=+-@")


def test_a_second_reader_agrees_on_awkward_values():
    columns = [xlsx.Column("Text", 9), xlsx.Column("Figure", 9, "figure")]
    rows = [["a\x00b\x1b", D("0E-10")], ["_x0041_", "-0.0029000000"], [None, 5], ["x" * 40_000, None]]
    book = CalamineWorkbook.from_filelike(io.BytesIO(xlsx.workbook([xlsx.Sheet("S", columns, rows)])))
    assert book.get_sheet_by_name("S").to_python()[1:] == [
        ["a b ", 0],
        ["_x0041_", -0.0029],
        ["", 5],
        ["x" * 32_767, ""],
    ]


def test_a_table_too_long_for_a_sheet_goes_on_over_another(monkeypatch):
    monkeypatch.setattr(sheets, "SHEET_ROWS", 2)
    content = xlsx.workbook([xlsx.Sheet("S", [xlsx.Column("N", 9, "count")], [[1], [2], [3]])])
    assert [rows_of(io.BytesIO(content), name) for name in ("S", "S 2")] == [[{"N": 1}, {"N": 2}], [{"N": 3}]]


def test_a_workbook_says_plainly_when_it_cannot_use_the_temporary_folder(monkeypatch, tmp_path):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "gone"))
    with pytest.raises(RatecheckError, match=r"cannot write .*gone"):
        xlsx.workbook([xlsx.Sheet("S", [xlsx.Column("A", 9)], [])])


def test_a_file_name_is_safe_whatever_a_filing_calls_itself():
    assert safe_name("../Hydro Électrique: <A>\\B", "x")[:-8] == "hydro-electrique-a-b-"
    assert safe_name("水", "one") != safe_name("水", "two") and len(safe_name("x" * 900, "x")) < 80


def test_the_manifest_removes_only_files_that_it_wrote_in_its_own_folder(tmp_path):
    out = tmp_path / "reports"
    (out / "filings").mkdir(parents=True)
    files = [out / "filings" / "ours.html", out / "filings" / "theirs.html", tmp_path / "outside.html"]
    for file in files:
        file.touch()
    listed = {"filings/ours.html": "1", "../outside.html": "1"}
    (out / ".manifest.json").write_text(json.dumps({"stamp": "s", "files": listed}))
    Manifest(out).save("t", {})
    assert [file.exists() for file in files] == [False, True, True]


@pytest.mark.parametrize("content", ["", "[]", '{"stamp": "s", "files": 3}'])
def test_a_damaged_manifest_makes_everything_out_of_date(tmp_path, content):
    (tmp_path / ".manifest.json").write_text(content)
    assert not Manifest(tmp_path).is_current("s")


@pytest.mark.parametrize(
    ("printed", "title"),
    [
        ("GENERAL SERVICE 50 TO 4,999 KW", "General Service 50 to 4,999 kW"),
        ("URBAN DENSITY - UR", "Urban Density - UR"),
        ("microFIT", "microFIT"),
    ],
)
def test_a_class_in_capitals_is_given_as_a_title(printed, title):
    assert class_title(printed) == title


def page_with_a_figure(path, text_turned, page_rotation):
    canvas = Canvas(str(path), pagesize=(600, 600))
    canvas.setPageRotation(page_rotation)
    canvas.translate(300, 300)
    canvas.rotate(text_turned)
    for row, (label, rate) in enumerate([("Service Charge", "13.89"), ("Network", "0.0060"), ("Connection", "0.0052")]):
        canvas.drawString(-250, 200 - 20 * row, label)
        canvas.drawString(100, 200 - 20 * row, rate)
    canvas.save()
    return next(
        cell.source for row in read(path.read_bytes(), "a.pdf").rows for cell in row.cells if cell.text == "13.89"
    )


def crop_at(path, **place):
    source = SourceFile(path, "a.pdf")
    crop = source.evidence("page 1", json.dumps(place), None, "filed").crop
    source.close()
    return crop, Image.open(io.BytesIO(base64.b64decode(crop.png))).convert("RGB")


@pytest.mark.parametrize(("text_turned", "page_rotation"), [(0, 0), (90, 90), (90, 0), (0, 270), (180, 0)])
def test_the_box_is_drawn_round_the_figure_however_the_page_is_turned(tmp_path, text_turned, page_rotation):
    at = page_with_a_figure(tmp_path / "a.pdf", text_turned, page_rotation)
    _, picture = crop_at(tmp_path / "a.pdf", page=1, box=at.box)
    red, green, _ = picture.split()
    left, top, right, bottom = ImageChops.difference(red, green).getbbox()
    assert green.crop((left + 4, top + 4, right - 4, bottom - 4)).getextrema()[0] < 80, "the box holds type"
    assert left > picture.width * 0.8 and bottom < picture.height / 2, "it is the top right figure"


@pytest.mark.parametrize("place", [{}, {"box": [900, 900, 950, 910]}])
def test_without_a_usable_box_the_page_is_shown_unmarked(tmp_path, place):
    page_with_a_figure(tmp_path / "a.pdf", 0, 0)
    crop, picture = crop_at(tmp_path / "a.pdf", page=1, **place)
    assert not crop.boxed and picture.convert("L").getextrema()[0] < 80


def excerpt_at(tmp_path, line, text):
    lines = [
        "Item\tVolume\tRate\tCharge",
        *(f"Line {n}\t800\t0.0{n}\t{8 * n}.00" for n in range(1, 10)),
        "Notes follow",
    ]
    (tmp_path / "a.txt").write_text("\n".join(lines))
    return SourceFile(tmp_path / "a.txt", "a.txt").evidence("", json.dumps({"line": line}), text, "filed").excerpt


def test_lines_of_text_are_quoted_under_their_headings(tmp_path):
    lines = excerpt_at(tmp_path, 9, "64.00").lines
    assert [line.number for line in lines] == [1, None, 5, 6, 7, 8, 9, 10, 11]
    assert [cell.text for line in lines for cell in line.cells if cell.marked] == ["64.00"]


def test_a_finding_about_a_whole_table_quotes_the_table(tmp_path):
    assert [line.number for line in excerpt_at(tmp_path, 1, None).lines] == list(range(1, 11))


def bill_side(side, total, bill=0, **amounts):
    head = {"bill": bill, "side": side, "rate_class": "Residential", "kwh": D(800), "kw": None, "filed_total": D(total)}
    return [
        head
        | {"source": "page 1", "line_key": key, "amount": amount and D(amount), "doubt": None if amount else "unread"}
        for key, amount in amounts.items()
    ]


def test_a_bills_components_add_up_to_its_change_without_its_subtotals():
    current = bill_side("current", "103.00", service_charge="20", energy="80", before_tax="100", tax="13", rebate="10")
    proposed = bill_side(
        "proposed", "113.31", 1, service_charge="30", energy="80", before_tax="110", tax="14.3", rebate="11"
    )
    [impact] = bill_impacts(current + proposed)
    moved = {component: amount for component, amount in impact.changes.items() if amount}
    assert moved == {"distribution": 10, "tax": D("0.3"), "rest": D("0.01")}


def test_a_bill_line_that_was_not_read_is_not_charted_as_a_fall():
    [impact] = bill_impacts(bill_side("current", "100", energy="80") + bill_side("proposed", "101", energy=None))
    assert (impact.changes["energy"], impact.changes["rest"]) == (0, 1)


def test_a_rate_that_is_multiplied_moves_in_one_step_named_for_its_factor():
    inputs = [
        {"name": "current service charge", "value": "30.00", "start": True},
        {"name": "price cap index", "value": "3.40%"},
    ]
    working = {"name": "proposed service charge", "value": "31.02", "formula": "a × (1 + b)", "inputs": inputs}
    derivation = {"rate_class": "R", "item": "proposed service charge", "filed": D("31.02"), "printed": "31.02"}
    [rate] = rate_changes(
        [derivation | {"verdict": "agrees", "charge_key": "service_charge", "working": json.dumps(working)}]
    )["R"]
    assert [(move.label, move.amount) for move in rate.moves] == [("Price cap index, 3.40%", D("1.02"))]


@pytest.mark.parametrize(
    ("status", "verdicts", "result", "headline"),
    [
        ("loaded", {"agrees": 99, "not_checked": 1}, "clean", "No errors or warnings"),
        ("loaded", {"agrees": 21, "doubtful": 26}, "thin", "26 of 47 figures could not be checked"),
        ("loaded", {}, "unchecked", "Nothing in this filing could be checked"),
        ("partial", {"agrees": 99}, "partial", "part of this filing could not be read"),
    ],
)
def test_a_filing_is_called_clean_only_if_it_was_read_and_checked(status, verdicts, result, headline):
    document = {"status": status, "superseded_by": None, "dated": None, "path": "a.pdf"}
    filing = Filing("f", [document], verdicts=Counter(verdicts))
    assert filing.result == result and headline in filing.headline
