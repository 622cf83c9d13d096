import io
import struct
import zipfile
from datetime import date
from decimal import Decimal

import openpyxl
import pytest
import xlsxwriter
import xlwt
from harness import EXAMPLES

from ratecheck.extract import recognise
from ratecheck.extract.marks import Mark
from ratecheck.extract.readers import read
from ratecheck.model import limits
from ratecheck.model.errors import UnreadableFile

SHOWN = [
    (10.251855, "#,##0.00", "10.25", "10.251855"),
    (-0.002756, "0.000%", "-0.276%", "-0.2756"),
    (1.3, '0.0"%"', "1.3%", "1.3"),
    (-0.0029, '_-"$"* #,##0.0000_-;[Red](#,##0.0000)', "-0.0029", "-0.0029"),
    (0.00007, "General", "0.00007", "0.00007"),
    (0.1 + 0.2, "General", "0.3", "0.3"),
    (2.5, "0", "3", "2.5"),
    (41029, "dddd, mmmm dd, yyyy", "2012-04-30", None),
    ("1,234.50", "@", "1,234.50", None),
]


def xlsx(fill, **options):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, options) as book:
        fill(book, book.add_worksheet("Rates"))
    return file.getvalue()


def xls(fill):
    book, file = xlwt.Workbook(), io.BytesIO()
    fill(book, book.add_sheet("Rates"))
    book.save(file)
    return file.getvalue()


def cells_of(content, name="model.xlsx"):
    return [cell for row in read(content, name).rows for cell in row.cells]


@pytest.mark.parametrize(("value", "number_format", "shown", "stored"), SHOWN)
def test_a_cell_keeps_its_stored_value_and_its_displayed_precision(value, number_format, shown, stored):
    new = xlsx(lambda book, sheet: sheet.write(1, 27, value, book.add_format({"num_format": number_format})))
    old = xls(lambda _, sheet: sheet.write(1, 27, value, xlwt.easyxf(num_format_str=number_format)))
    for (cell,) in (cells_of(new), cells_of(old)):
        assert (cell.text, cell.stored, str(cell.source)) == (shown, stored and Decimal(stored), "'Rates'!AB2")


def test_an_xlsb_keeps_its_percentages_decimals_and_errors(shared):
    def record(kind, body=b""):
        return (bytes([kind]) if kind < 128 else bytes([kind & 127 | 128, kind >> 7])) + bytes([len(body)]) + body

    def style(number_format):
        return record(47, struct.pack("<HH12x", 0, number_format))

    parts = {
        "xl/styles.bin": record(617, struct.pack("<I", 3)) + style(0) + style(10) + style(4) + record(618),
        "xl/worksheets/sheet1.bin": record(129) + record(148, struct.pack("<4I", 0, 0, 0, 2)) + record(145)
        + record(0, bytes(17)) + record(5, struct.pack("<IId", 0, 1, 0.013))
        + record(5, struct.pack("<IId", 1, 2, 10.2))
        + record(3, struct.pack("<IIB", 2, 0, 7)) + record(146) + record(130),
    }  # fmt: skip
    file = io.BytesIO()
    with zipfile.ZipFile(shared / "not_filings/any_sheets.xlsb") as real, zipfile.ZipFile(file, "w") as changed:
        for name in real.namelist():
            changed.writestr(name, parts.get(name) or real.read(name))
    assert [cell.text for cell in cells_of(file.getvalue(), "model.xlsb")[:3]] == ["1.30%", "10.20", "#DIV/0!"]


def test_the_values_are_those_that_openpyxl_reads():
    file = EXAMPLES / "kingston_2010_retypeset.xlsx"
    book = openpyxl.load_workbook(file, data_only=True)
    numbers = [cell for cell in cells_of(file.read_bytes()) if cell.stored is not None]
    assert len(numbers) > 1000
    for cell in numbers:
        value = book[cell.source.sheet][cell.source.cell].value * (100 if "%" in cell.text else 1)
        assert float(cell.stored) == pytest.approx(value, abs=1e-6)


@pytest.mark.parametrize("name", ["MODEL.XLSX", "model.xls", "model.pdf", "model.csv", "model"])
def test_a_workbook_is_known_by_its_content(name):
    for content in (
        xlsx(lambda _, sheet: sheet.write(0, 0, "Rates")),
        xls(lambda _, sheet: sheet.write(0, 0, "Rates")),
    ):
        assert [cell.text for cell in cells_of(content, name)] == ["Rates"]


def test_hidden_sheets_merged_cells_errors_and_bare_serial_dates_are_read():
    def fill(book, sheet):
        sheet.merge_range("A1:C1", "Current")
        sheet.write_row("A3", ["Sunset Date", 41029, "Volume", 41029])
        sheet.write_formula("A4", "=1/0", None, "#DIV/0!")
        sheet.write_rich_string("A5", "April 30, 2027", book.add_format({"font_script": 1}), "3")
        hidden = book.add_worksheet("Inputs")
        hidden.hide()
        hidden.write("A1", 7)

    cells = cells_of(xlsx(fill))
    texts = ["Current", "Sunset Date", "2012-04-30", "Volume", "41029", "#DIV/0!", "April 30, 2027", "7"]
    assert [cell.text for cell in cells] == texts
    assert (cells[0].left, cells[0].right, cells[-1].marks) == (0, 3, Mark.HIDDEN_SHEET)


def test_a_mac_workbook_counts_its_dates_from_1904():
    def fill(book, sheet):
        sheet.write(0, 0, date(2012, 4, 30), book.add_format({"num_format": 14}))

    assert cells_of(xlsx(fill, date_1904=True, constant_memory=True))[0].text == "2012-04-30"


def test_a_formula_with_no_stored_value_is_not_zero_and_the_message_says_how_to_mend_it():
    book, saved = openpyxl.Workbook(), io.BytesIO()
    book.active.append([2, "=A1*2"])
    book.save(saved)
    for content in (saved.getvalue(), xlsx(lambda _, sheet: sheet.write_row("A1", [2, "=A1*2"]))):
        assert [cell.stored for cell in cells_of(content)] == [2, None]
        filing = recognise(read(content, "model.xlsx"))
        assert filing.status == "partial"
        assert "!B1): open the workbook in Excel or LibreOffice, recalculate it and save it" in str(filing.unread[0])


@pytest.mark.parametrize(("limit", "what"), [("MOST_CELLS", "cells"), ("MOST_UNPACKED_BYTES", "bytes unpacked")])
def test_a_workbook_past_a_limit_is_refused(monkeypatch, limit, what):
    monkeypatch.setattr(limits, limit, 5)
    with pytest.raises(UnreadableFile, match=f"more than 5 {what}"):
        read(xlsx(lambda _, sheet: sheet.write_column("A1", range(6))), "model.xlsx")
