"""What workbooks and Word files show besides their letters, in each format that they come in."""

import io
import struct
import zipfile
from xml.sax.saxutils import escape

import pytest
import xlsxwriter
import xlwt
from awkward_pdfs import HEAD, LINES
from harness import decimals

from ratecheck.extract.readers import read
from ratecheck.flows.examine.readings import judged
from ratecheck.model.errors import UnreadableFile

PRINTED = decimals("1100.00 0.0211 -0.0011 0.0103")
RIDER = ("Rate Rider for Recovery of Storm Costs - effective until April 30, 2027", "$", "2.15")
WITH_RIDER = [*PRINTED, *decimals("2.15")]
TARIFF = [*((text,) for text in HEAD), *LINES]
BELOW = len(TARIFF)


def rates(filing, doubtful=False):
    charges = (charge for tariff in filing.tariffs for charge in tariff.charges)
    return [charge.rate.value for charge in charges if bool(charge.doubt) == doubtful]


def xlsx(fill):
    """The tariff, and whatever `fill` adds."""
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        sheet = book.add_worksheet("Tariff")
        for at, row in enumerate(TARIFF):
            sheet.write_row(at, 0, row)
        fill(book, sheet)
    return file.getvalue()


def rider_in_xlsx(look):
    styles = {"struck": {"font_strikeout": True}, "red": {"font_color": "red"}, "white": {"font_color": "white"}}

    def fill(book, sheet):
        sheet.write_row(BELOW, 0, [*RIDER[:2], 2.15], book.add_format(styles.get(look, {})))
        sheet.set_row(BELOW, options={"hidden": look == "hidden"})

    return xlsx(fill)


def rider_in_xls(look):
    styles = {"struck": "font: struck_out on", "red": "font: colour red", "white": "font: colour white"}
    book, file = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("Tariff")
    for at, row in enumerate([*TARIFF, (*RIDER[:2], 2.15)]):
        for column, value in enumerate(row):
            sheet.write(at, column, value, xlwt.easyxf(styles.get(look, "") if at == BELOW else ""))
    sheet.row(BELOW).hidden = look == "hidden"
    book.save(file)
    return file.getvalue()


def rider_in_html(look):
    styles = {"struck": "text-decoration: line-through", "red": "color: #F00", "hidden": "display: none"}
    rows = ["".join(f"<td>{text}" for text in row) for row in (*TARIFF, RIDER)]
    table = "".join(f"<tr>{row}" for row in rows[:-1]) + f'<tr class="last">{rows[-1]}'
    return f"<html><style>.last {{{styles.get(look, '')}}}</style><table>{table}</table></html>".encode()


def rider_in_spreadsheetml(look):
    font = {"struck": 'ss:StrikeThrough="1"', "red": 'ss:Color="#FF0000"', "white": 'ss:Color="#FFFFFF"'}.get(look, "")
    rows = ["".join(f'<Cell><Data ss:Type="String">{text}</Data></Cell>' for text in row) for row in (*TARIFF, RIDER)]
    space = "urn:schemas-microsoft-com:office:spreadsheet"
    return (
        f'<?xml version="1.0"?><Workbook xmlns="{space}" xmlns:ss="{space}">'
        f'<Styles><Style ss:ID="last"><Font {font}/></Style></Styles><Worksheet ss:Name="Tariff"><Table>'
        + "".join(f"<Row>{row}</Row>" for row in rows[:-1])
        + f'<Row ss:StyleID="last" ss:Hidden="{int(look == "hidden")}">{rows[-1]}</Row></Table></Worksheet></Workbook>'
    ).encode()


def package(parts, links):
    """`links` gives, for each part, the kinds and paths of those that it refers to."""
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as zipped:
        for name, content in parts.items():
            zipped.writestr(name, content)
        for name, targets in links.items():
            listed = (f'<Relationship Id="{kind}" Type="types/{kind}" Target="{to}"/>' for kind, to in targets.items())
            zipped.writestr(name, f"<Relationships>{''.join(listed)}</Relationships>")
    return file.getvalue()


def record(kind, body=b""):
    def varint(number):
        return bytes([number]) if number < 128 else bytes([number & 127 | 128, number >> 7])

    return varint(kind) + varint(len(body)) + body


def wide(text):
    return struct.pack("<I", len(text)) + text.encode("utf-16-le")


def rider_in_xlsb(look, more=b""):
    """Record numbers are from Microsoft's [MS-XLSB]."""
    colour = {"red": b"\5\0\0\0\xff\0\0\xff", "white": b"\5\0\0\0\xff\xff\xff\xff"}.get(look, bytes(8))
    styles = record(43, bytes(21)) + record(43, struct.pack("<HH8x", 220, 8 * (look == "struck")) + colour)
    styles += record(617) + b"".join(record(47, struct.pack("<4H8x", 0, 0, font, 0)) for font in (0, 1))
    sheet = b""
    for at, row in enumerate([*TARIFF, RIDER]):
        sheet += record(0, struct.pack("<I7xB5x", at, 0x10 * (at == BELOW and look == "hidden")))
        sheet += b"".join(record(6, struct.pack("<II", n, at == BELOW) + wide(text)) for n, text in enumerate(row))
    book = record(156, bytes(8) + wide("worksheet") + wide("Tariff"))
    return package(
        {"xl/workbook.bin": book, "xl/styles.bin": styles, "xl/sheet.bin": sheet + more},
        {
            "_rels/.rels": {"officeDocument": "xl/workbook.bin"},
            "xl/_rels/workbook.bin.rels": {"worksheet": "sheet.bin", "styles": "styles.bin"},
        },
    )


WORKBOOKS = [rider_in_xlsx, rider_in_xls, rider_in_xlsb, rider_in_spreadsheetml]


@pytest.mark.parametrize("write", [*WORKBOOKS, rider_in_html])
@pytest.mark.parametrize(
    ("look", "sure", "doubt"),
    [("plain", WITH_RIDER, None), ("struck", PRINTED, None), ("red", PRINTED, "in red"), ("hidden", PRINTED, "hidden")],
)
def test_a_mark_means_the_same_in_every_workbook_format(write, look, sure, doubt):
    filing = judged(write(look), "tariff.xls").filing
    assert (filing.status, rates(filing)) == ("loaded", sure)
    doubts = [charge.doubt for charge in filing.tariffs[0].charges if charge.doubt]
    assert [doubt in each for each in doubts] == ([True] if doubt else [])


@pytest.mark.parametrize("write", WORKBOOKS)
def test_a_white_cell_is_kept_as_doubtful(write):
    filing = judged(write("white"), "tariff.xls").filing
    assert (rates(filing), rates(filing, doubtful=True)) == (PRINTED, decimals("2.15"))


def test_a_stray_cell_in_the_far_corner_of_an_xlsb_is_one_cell():
    stray = record(0, struct.pack("<I13x", 1_048_575)) + record(6, struct.pack("<II", 16_383, 0) + wide("x"))
    content = rider_in_xlsb("plain", stray)
    assert str(read(content, "tariff.xlsb").rows[-1].cells[0].source) == "'Tariff'!XFD1048576"
    assert rates(judged(content, "tariff.xlsb").filing) == WITH_RIDER


@pytest.mark.parametrize(
    ("value", "style", "sure", "doubtful"),
    [
        (2150, {"num_format": "0.00,"}, "2.15", ""),
        (2.15, {"num_format": "(0.00)"}, "-2.15", ""),
        (-2.15, {"num_format": "0.00;[Red]0.00"}, "-2.15", ""),
        (2.15, {"num_format": ";;;"}, "", "2.15"),
        (2.15, {"font_color": "white", "bg_color": "navy"}, "2.15", ""),
        (2.15, {"bg_color": "black"}, "", ""),
    ],
)
def test_a_cell_is_read_as_it_is_displayed(value, style, sure, doubtful):
    content = xlsx(
        lambda book, sheet: (sheet.write_row(BELOW, 0, RIDER[:2]), sheet.write(BELOW, 2, value, book.add_format(style)))
    )
    filing = judged(content, "tariff.xlsx").filing
    assert (rates(filing), rates(filing, doubtful=True)) == (PRINTED + decimals(sure), decimals(doubtful))
    assert filing.status == ("loaded" if sure or doubtful else "partial")


def test_struck_digits_within_a_cell_are_left_out():
    def fill(book, sheet):
        sheet.write_row(BELOW, 0, RIDER[:2])
        sheet.write_rich_string(BELOW, 2, "2.", book.add_format({"font_strikeout": True}), "47", "15")

    assert rates(judged(xlsx(fill), "tariff.xlsx").filing) == WITH_RIDER


def test_a_hidden_sheet_that_is_another_distributors_is_listed_and_not_read():
    def fill(book, _):
        template = book.add_worksheet("Template")
        for at, row in enumerate([("Sample Valley Power Inc.",), *TARIFF[1:], RIDER]):
            template.write_row(at, 0, row)
        template.hide()
        book.worksheets_objs.reverse()
        template.index, book.worksheets_objs[1].index = 0, 1
        book.worksheets_objs[1].activate()

    filing = judged(xlsx(fill), "tariff.xlsx").filing
    assert (filing.status, filing.ldc, rates(filing)) == ("loaded", "Example Falls Hydro Inc.", PRINTED)
    assert [table.caption for table in filing.tables if not table.read] == ["Template"]


def test_an_error_page_under_a_workbooks_name_is_still_refused():
    with pytest.raises(UnreadableFile, match="download the file again"):
        read(b"<html><table><tr><td>404</td><td>Not found</td></tr></table></html>", "model.xls")


def run(text, look=""):
    return f"<w:r><w:rPr>{look}</w:rPr><w:t>{escape(text)}</w:t></w:r>"


def deleted(text):
    return f"<w:del><w:r><w:delText>{text}</w:delText></w:r></w:del>"


def table_row(cells, properties=""):
    return f"<w:tr><w:trPr>{properties}</w:trPr>{''.join(f'<w:tc><w:p>{cell}</w:p></w:tc>' for cell in cells)}</w:tr>"


def docx(last_row="", after="", embedded=None):
    body = "".join(f"<w:p>{run(text)}</w:p>" for text in HEAD)
    body += f"<w:tbl>{''.join(table_row(map(run, line)) for line in LINES)}{last_row}</w:tbl>{after}"
    spaces = 'xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main" xmlns:r="relationships"'
    return package(
        {"word/document.xml": f"<w:document {spaces}><w:body>{body}</w:body></w:document>"},
        {"_rels/.rels": {"officeDocument": "word/document.xml"}, "word/_rels/document.xml.rels": embedded or {}},
    )


def priced(amount):
    return table_row([run(RIDER[0]), run("$"), amount])


RED = '<w:color w:val="FF0000"/>'
CHANGES = {
    "digits changed": (priced(f"{run('2.')}{deleted('47')}<w:ins>{run('15')}</w:ins>"), WITH_RIDER),
    "changed in red": (priced(run("2.47", "<w:strike/>") + run("2.15", RED)), WITH_RIDER),
    "row inserted": (table_row((f"<w:ins>{run(text)}</w:ins>" for text in RIDER), "<w:ins/>"), WITH_RIDER),
    "row deleted": (table_row(map(deleted, RIDER), "<w:del/>"), PRINTED),
    "row moved away": (table_row(f"<w:moveFrom>{run(text)}</w:moveFrom>" for text in RIDER), PRINTED),
    "row struck": (table_row(run(text, "<w:strike/>") for text in RIDER), PRINTED),
    "strike turned off": (table_row(run(text, '<w:strike w:val="0"/>') for text in RIDER), WITH_RIDER),
    "hidden text": (table_row(run(text, "<w:vanish/>") for text in RIDER), PRINTED),
    "footnote mark": (priced(run("2.15") + run("3", '<w:vertAlign w:val="superscript"/>')), WITH_RIDER),
}


@pytest.mark.parametrize("change", CHANGES)
def test_a_word_file_is_read_with_its_changes_accepted(change):
    row, expected = CHANGES[change]
    filing = judged(docx(row), "tariff.docx").filing
    assert (filing.status, rates(filing), rates(filing, doubtful=True)) == ("loaded", expected, [])
    assert str(filing.tariffs[0].charges[1].source) == "table 1, row 2"


def test_an_amount_that_is_highlighted_in_black_is_missing_and_is_never_quoted():
    outcome = judged(docx(priced(run("2.15", '<w:highlight w:val="black"/>'))), "tariff.docx")
    assert (outcome.filing.status, rates(outcome.filing), "2.15" in repr(outcome)) == ("partial", PRINTED, False)


def test_a_sheet_that_is_embedded_in_a_word_file_is_named():
    content = docx(after='<w:p><w:r><w:object r:id="package"/></w:r></w:p>', embedded={"package": "sheet.xlsx"})
    filing = judged(content, "tariff.docx").filing
    assert (filing.status, rates(filing)) == ("partial", PRINTED)
    assert str(filing.unread[0]).startswith("paragraph 6: a picture or an embedded sheet")
