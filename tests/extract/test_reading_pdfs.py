import dataclasses
import io
from datetime import date

import pytest
from awkward_pdfs import AWKWARD, LINES, PITCH, TOP, head, height, labels, pdf, plain, prices, prose
from harness import EXAMPLES, decimals, filing_of
from PIL import Image
from reportlab.lib.utils import ImageReader

from ratecheck.extract import recognise
from ratecheck.extract.readers import read
from ratecheck.extract.readers.pdf import read_pdf, scans
from ratecheck.extract.readers.pdf.reference import Reference
from ratecheck.model import limits
from ratecheck.model.errors import UnreadableFile
from ratecheck.model.figure import Source
from ratecheck.transforms.normalise import normalise

needs_ocr = pytest.mark.skipif(not scans.ocr_is_installed(), reason="the ocr extra is not installed")


def charges_of(reading):
    filing = recognise(reading)
    normalise(filing)
    return [charge for tariff in filing.tariffs for charge in tariff.charges]


def cells_of(content, **options):
    return [[cell.text for cell in row.cells] for row in read_pdf(content, **options).rows]


def records(thing):
    """Everything that was recognised, but for boxes, which the two libraries measure a hair apart."""
    if isinstance(thing, Source):
        return thing[:4]
    if dataclasses.is_dataclass(thing):
        return records({field.name: getattr(thing, field.name) for field in dataclasses.fields(thing)})
    if isinstance(thing, dict):
        return {key: records(value) for key, value in thing.items()}
    return [records(each) for each in thing] if isinstance(thing, list) else thing


def table(*rows, left=40):
    def draw(canvas):
        for at, row in enumerate(rows):
            for column, text in enumerate(row):
                canvas.drawString(left + 130 * column, TOP - PITCH * at, text)

    return draw


def picture(canvas):
    canvas.drawImage(ImageReader(Image.new("L", (8, 8), 200)), 0, 0, 700, 650)


@pytest.fixture
def without_ocr(monkeypatch):
    monkeypatch.setattr(scans, "ocr_is_installed", lambda: False)


@pytest.mark.parametrize("reference_only", [False, True], ids=["fast", "reference"])
@pytest.mark.parametrize("fault", AWKWARD)
def test_an_awkward_page_gives_the_rates_of_the_plain_one(fault, reference_only):
    charges = charges_of(read_pdf(pdf(*AWKWARD[fault]), reference_only))
    assert [(charge.description, charge.unit, charge.doubt) for charge in charges] == [
        (*line[:2], None) for line in LINES
    ]
    assert [charge.rate.value for charge in charges] == decimals("1100.00 0.0211 -0.0011 0.0103")
    assert charges[2].ends_on == date(2027, 4, 30)


@pytest.mark.parametrize("fault", ["plain", "cropped", "turned 90", "rotated 90", "rotated 180", "rotated 270"])
def test_both_libraries_put_a_cell_in_the_same_place(fault):
    fast, reference = (read_pdf(pdf(*AWKWARD[fault]), only).rows[-1].cells[-1].source.box for only in (False, True))
    assert fast == pytest.approx(reference, abs=0.5)


def assert_same_records(file):
    fast, reference = (read_pdf(file.read_bytes(), only) for only in (False, True))
    assert [row.text for row in fast.rows] == [row.text for row in reference.rows]
    assert records(recognise(fast)) == records(recognise(reference))


@pytest.mark.parametrize("file", sorted(EXAMPLES.glob("*.pdf")), ids=lambda file: file.name)
def test_the_fast_path_gives_the_records_of_pdfplumber_on_the_examples(file):
    assert_same_records(file)


def test_the_fast_path_gives_the_records_of_pdfplumber_on_every_other_pdf_with_text(shared):
    files = [file for file in shared.glob("*/*.pdf") if "scan" not in file.name and "password" not in file.name]
    assert len(files) >= 3
    for file in files:
        assert_same_records(file)


def test_only_the_pages_that_need_it_go_to_pdfplumber(monkeypatch):
    asked, runs = [], Reference.runs
    monkeypatch.setattr(Reference, "runs", lambda self, index: asked.append(index + 1) or runs(self, index))
    pages = [*AWKWARD["watermarked"], prose, *AWKWARD["stamped up the margin"], *AWKWARD["rotated 90"]]
    read_pdf(pdf(plain, *pages, lambda canvas: (plain(canvas), canvas.drawRightString(500, height(0), "2,345.67"))))
    assert asked == [6]


def test_a_tariff_on_page_300_of_an_application_is_found():
    charges = charges_of(read_pdf(pdf(*[prose] * 299, plain, prose)))
    assert [(charge.source.page, charge.description) for charge in charges] == [(300, line[0]) for line in LINES]


def test_a_figure_printed_over_another_is_doubtful():
    charges = charges_of(
        read_pdf(pdf(lambda canvas: (plain(canvas), canvas.drawRightString(500, height(0), "2,345.67"))))
    )
    assert [charge.description for charge in charges if not charge.doubt and charge.key == "service_charge"] == []


def test_a_label_printed_over_another_keeps_its_rate_and_is_doubtful():
    def draw(canvas):
        plain(canvas)
        canvas.drawString(42, height(2), "Applicable only for Class B Customers")

    charges = charges_of(read_pdf(pdf(draw)))
    assert [charge.rate.value for charge in charges] == decimals("1100.00 0.0211 -0.0011 0.0103")
    assert [bool(charge.doubt) for charge in charges] == [False, False, True, False]


def test_a_label_centred_on_its_figures_is_one_cell():
    def draw(canvas):
        canvas.drawString(40, 505, "General Service")
        canvas.drawString(40, 495, "50 to 4,999 kW")
        canvas.drawString(140, 500, "236.42")

    assert cells_of(pdf(draw)) == [["General Service 50 to 4,999 kW", "236.42"]]


def test_a_heading_set_close_over_a_row_is_not_part_of_its_label():
    def draw(canvas):
        canvas.drawString(40, height(0) + 11, "General Service Less Than 50 kW, in Town and Out of It Alike")
        labels(canvas)
        prices(canvas)

    assert cells_of(pdf(draw))[1] == list(LINES[0])


LEFT = [["Class", "Base"], ["Residential", "10.22"], ["Large Use", "3,902.49"], ["Street Lighting", "0.87"]]
RIGHT = [["Change", "Final"], ["0.03", "10.25"], ["12.16", "3,914.65"], ["0.00", "0.87"]]
LOWER_LEFT = [["Sentinel", "1.10"], ["Unmetered", "9.80"], ["Standby", "2.20"]]
LOWER_RIGHT = [["0.01", "1.11"], ["0.03", "9.83"], ["0.02", "2.22"]]


@pytest.mark.parametrize(
    "order", [(LEFT, RIGHT, LOWER_LEFT, LOWER_RIGHT), (LEFT, LOWER_LEFT, RIGHT, LOWER_RIGHT)], ids=["across", "down"]
)
def test_a_wide_table_is_stitched_whichever_way_it_was_printed(order):
    content = pdf(*(table(*rows) for rows in order))
    whole = [left + right for left, right in zip(LEFT + LOWER_LEFT, RIGHT + LOWER_RIGHT, strict=True)]
    assert cells_of(content) == whole
    assert [cell.source.page for cell in read_pdf(content).rows[1].cells] == [1, 1, *[order.index(RIGHT) + 1] * 2]


def test_a_wide_table_whose_labels_are_printed_on_each_page_is_stitched():
    again = [[left[0], *right] for left, right in zip(LEFT, RIGHT, strict=True)]
    assert cells_of(pdf(table(*LEFT), table(*again))) == [left + right for left, right in zip(LEFT, RIGHT, strict=True)]


def test_the_same_table_for_another_year_is_not_stitched():
    years = [[["Class", f"Base {year}", "Final"], *([*row, "1.00"] for row in LEFT[1:])] for year in (2009, 2010)]
    assert cells_of(pdf(*(table(*rows) for rows in years))) == years[0] + years[1]


def test_the_same_table_for_another_customer_is_not_stitched():
    def bill(name, demand):
        settings = [["Class", name], ["Demand", demand], ["Loss Factor", "1.0468"], ["Line", "Rate", "Charge"]]
        return settings + [[*row, "1.00"] for row in LEFT[1:]]

    bills = bill("Residential", "- kW"), bill("Sentinel", "0.3 kW")
    assert cells_of(pdf(*(table(*rows) for rows in bills))) == bills[0] + bills[1]


@pytest.mark.parametrize("figures_on", [0, 1])
def test_a_row_in_which_two_cells_of_words_wrap_is_one_row(figures_on):
    rows = [
        [("Residential",), ("Network Service Rate",)],
        [("Large Use",), ("Network Service Rate",)],
        [
            ("General Service 1,000 to 4,999 kW", "Classification"),
            ("Line and Transformation Connection", "Service Rate"),
        ],
        [("Street Lighting",), ("Line and Transformation Connection", "Service Rate")],
    ]

    def draw(canvas):
        for at, row in enumerate(rows):
            top = TOP - 14 * at - 10 * (at > 2)
            level = figures_on * (max(map(len, row)) - 1)
            for left, cell in zip((40, 200), row, strict=True):
                for line, text in enumerate(cell):
                    canvas.drawString(left, top - 10 * (line if cell[1:] else level), text)
            canvas.drawString(370, top - 10 * level, "$/kW")
            canvas.drawRightString(460, top - 10 * level, f"2.417{at}")

    assert cells_of(pdf(draw)) == [[*map(" ".join, row), "$/kW", f"2.417{at}"] for at, row in enumerate(rows)]


def test_prose_with_numbered_lines_is_read_as_pdfplumber_reads_it():
    def draw(canvas):
        for at in range(12):
            canvas.drawRightString(40, TOP - PITCH * at, str(at + 1))
            canvas.drawString(60, TOP - PITCH * at, "the plan for station breakers follows from the condition of each")
        canvas.drawString(60, 300, "12 months of the plan for station breakers follow from the condition of each")

    cells = cells_of(pdf(draw))
    assert cells == cells_of(pdf(draw), reference_only=True)
    assert (cells[9][0], len(cells[-1])) == ("10", 1)


def test_a_page_whose_font_names_no_letters_is_named(without_ocr):
    glyph_numbers = b"/Encoding << /Differences [32 %s] >>" % b" ".join(b"/uniE0%02X" % code for code in range(95))
    content = pdf(plain, pageCompression=0).replace(b"/Encoding /WinAnsiEncoding", glyph_numbers)
    content = content.replace(b"/BaseFont /Helvetica", b"/BaseFont /Subset /FirstChar 32 /Widths [%s]" % (b"500 " * 95))
    assert str(read_pdf(content).unread[0]).startswith("page 1: no usable text layer")


def test_figures_that_do_not_lie_level_with_the_page_before_are_not_stitched():
    assert cells_of(pdf(table(*LEFT), table([], [], *RIGHT))) == LEFT + RIGHT


def test_pages_with_no_text_are_named_with_the_remedy(without_ocr):
    def stamped(canvas):
        picture(canvas)
        canvas.drawString(40, 630, "Filed: 2026-01-15, Page 3")

    filing = recognise(read_pdf(pdf(plain, picture, stamped, lambda canvas: None, picture)))
    assert filing.status == "partial"
    assert list(map(str, filing.unread)) == [
        "pages 2-3, 5: no usable text layer; install ratecheck's ocr extra and run again"
    ]
    assert len(filing.tariffs[0].charges) == len(LINES)


def test_text_that_a_scanner_laid_over_its_picture_is_marked_as_ocr():
    def draw(canvas):
        canvas.drawImage(ImageReader(Image.new("L", (60, 80), 235)), 0, 0, 612, 792)
        text = canvas.beginText()
        text.setTextRenderMode(3)
        text.textOut("")
        canvas.drawText(text)
        plain(canvas)

    assert [charge.rate.ocr for charge in charges_of(read_pdf(pdf(draw)))] == [True] * 4


@needs_ocr
def test_the_scan_gives_the_rates_of_its_two_pages_all_marked(shared):
    scanned = filing_of(shared / "typeset/puc_2026_scan.pdf").tariffs[0].charges
    typed = filing_of(shared / "filings/puc_2026_EB-2025-0012.txt").tariffs[0].charges[:26]

    def facts(charge):
        return charge.rate_class, charge.key, charge.unit, charge.rate.value, charge.ends_on, charge.conditions

    assert [facts(charge) for charge in scanned] == [facts(charge) for charge in typed]
    assert all(charge.ocr and "OCR" in charge.doubt for charge in scanned)


@needs_ocr
def test_a_scan_that_lies_sideways_and_askew_is_read():
    import pypdfium2

    scan = pypdfium2.PdfDocument(pdf(plain))[0].render(2.5, crop=(20, 460, 180, 30)).to_pil()
    file = io.BytesIO()
    scan.rotate(-88.5, Image.Resampling.BICUBIC, expand=True, fillcolor="white").save(file, "PDF", resolution=180)
    assert [charge.rate.value for charge in charges_of(read_pdf(file.getvalue()))] == decimals(
        "1100 0.0211 -0.0011 0.0103"
    )


def test_a_pdf_that_needs_a_password_says_so():
    with pytest.raises(UnreadableFile, match="needs a password"):
        read(pdf(plain, encrypt="secret"), "order.pdf")


def test_a_pdf_that_is_cut_short_is_not_read_in_part():
    with pytest.raises(UnreadableFile, match="cut short"):
        read(pdf(plain, head)[:-200], "order.pdf")


def test_a_pdf_with_too_many_pages_is_refused(monkeypatch):
    monkeypatch.setattr(limits, "MOST_PAGES", 2)
    with pytest.raises(UnreadableFile, match="more than 2 pages"):
        read(pdf(head, head, head), "order.pdf")
