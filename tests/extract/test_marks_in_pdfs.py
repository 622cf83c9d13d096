"""What a PDF's page shows besides its letters, and the files that it carries."""

import io

import pypdfium2 as pdfium
import pytest
from awkward_pdfs import LINES, head, height, labels, pdf, plain
from harness import decimals
from PIL import Image, ImageDraw, ImageFont
from reportlab.lib.utils import ImageReader
from reportlab.pdfbase.pdfdoc import Annotation, PDFArray, PDFName

from ratecheck.extract.readers import read
from ratecheck.extract.readers.pdf import scans
from ratecheck.flows.examine.readings import judged
from ratecheck.warehouse.store.discover import contents

PRINTED = decimals("1100.00 0.0211 -0.0011 0.0103")
RIDER = "Rate Rider for Recovery of Storm Costs - effective until April 30, 2027"
BELOW = height(len(LINES))
OVER_THE_FIRST_PRICE = (460, height(0) - 3, 42, 12)


def filed(draw):
    return judged(pdf(draw), "tariff.pdf").filing


def rates(filing, doubtful=False):
    charges = (charge for tariff in filing.tariffs for charge in tariff.charges)
    return [charge.rate.value for charge in charges if bool(charge.doubt) == doubtful]


def rider(canvas, level=BELOW):
    canvas.drawString(40, level, RIDER)
    canvas.drawString(400, level, "$")
    canvas.drawRightString(500, level, "2.15")


def box(canvas, grey, place):
    canvas.saveState()
    canvas.setFillGray(grey)
    canvas.rect(*place, stroke=0, fill=1)
    canvas.restoreState()


def annotate(canvas, kind, place):
    left, bottom, width, tall = place
    right, top = left + width, bottom + tall

    class Added(Annotation):
        permitted = (*Annotation.permitted, "QuadPoints")

        def Dict(self):
            corners = PDFArray([left, top, right, top, left, bottom, right, bottom])
            return self.AnnotationDict(
                Subtype=PDFName(kind), Rect=(left, bottom, right, top), Contents="1,250.00", QuadPoints=corners
            )

    canvas._addAnnotation(Added())


def struck(canvas):
    rider(canvas)
    canvas.line(40, BELOW + 3, 500, BELOW + 3)


def struck_by_a_thin_box(canvas):
    rider(canvas)
    box(canvas, 0, (40, BELOW + 2.6, 460, 0.6))


def struck_by_an_annotation(canvas):
    rider(canvas)
    annotate(canvas, "StrikeOut", (40, BELOW - 2, 460, 10))


def white(canvas):
    canvas.setFillGray(1)
    rider(canvas)


def transparent(canvas):
    canvas.setFillAlpha(0)
    rider(canvas)


def painted_out(canvas):
    rider(canvas)
    box(canvas, 1, (38, BELOW - 3, 470, 12))


def cropped_off(canvas):
    canvas.setCropBox((0, 300, 700, 650))
    rider(canvas, 200)


@pytest.mark.parametrize(
    "draw", [struck, struck_by_a_thin_box, struck_by_an_annotation, white, transparent, painted_out, cropped_off]
)
def test_a_line_that_is_struck_or_cannot_be_seen_is_no_rate(draw):
    filing = filed(lambda canvas: (plain(canvas), draw(canvas)))
    assert (filing.status, rates(filing), rates(filing, doubtful=True)) == ("loaded", PRINTED, [])


def underlined(canvas):
    rider(canvas)
    canvas.line(40, BELOW - 1.5, 500, BELOW - 1.5)


def white_on_black(canvas):
    box(canvas, 0, (38, BELOW - 3, 470, 12))
    white(canvas)


def shaded(canvas):
    box(canvas, 0.8, (38, BELOW - 3, 470, 12))
    rider(canvas)


def highlighted(canvas):
    rider(canvas)
    canvas.highlightAnnotation("", (40, BELOW - 3, 502, BELOW + 9), Color=(1, 1, 0))


@pytest.mark.parametrize("draw", [underlined, white_on_black, shaded, highlighted])
def test_a_line_that_is_only_emphasised_is_a_rate(draw):
    filing = filed(lambda canvas: (plain(canvas), draw(canvas)))
    assert (filing.status, rates(filing)) == ("loaded", [*PRINTED, *decimals("2.15")])


def test_struck_digits_give_way_to_the_red_ones_beside_them():
    def draw(canvas):
        plain(canvas)
        canvas.drawString(40, BELOW, RIDER)
        canvas.drawString(400, BELOW, "$")
        canvas.drawString(470, BELOW, "2.")
        canvas.setFillColorRGB(1, 0, 0)
        canvas.drawString(477.5, BELOW, "4715")
        canvas.line(477.5, BELOW + 3, 487.5, BELOW + 3)

    assert rates(filed(draw)) == [*PRINTED, *decimals("2.15")]


def test_an_amount_that_is_painted_out_and_typed_again_is_the_new_one():
    def draw(canvas):
        plain(canvas)
        box(canvas, 1, OVER_THE_FIRST_PRICE)
        canvas.drawRightString(500, height(0), "1,250.00")

    assert rates(filed(draw)) == [*decimals("1250.00"), *PRINTED[1:]]


@pytest.mark.parametrize(
    "draw",
    [
        lambda canvas: (plain(canvas), box(canvas, 0, OVER_THE_FIRST_PRICE)),
        lambda canvas: (box(canvas, 0, OVER_THE_FIRST_PRICE), plain(canvas)),
        lambda canvas: (plain(canvas), annotate(canvas, "Redact", OVER_THE_FIRST_PRICE)),
    ],
    ids=["box over it", "box under it", "marked for redaction"],
)
def test_an_amount_that_is_blacked_out_is_missing_and_is_never_quoted(draw):
    content = pdf(draw)
    outcome = judged(content, "tariff.pdf")
    assert (outcome.filing.status, rates(outcome.filing)) == ("partial", PRINTED[1:])
    assert "Service Charge" in outcome.filing.unread[0].cause
    kept = repr((outcome, read(content, "tariff.pdf")))
    assert "1,100" not in kept and "1100.00" not in kept


def test_an_amount_with_another_typed_over_it_is_named_as_unread():
    filing = filed(lambda canvas: (plain(canvas), annotate(canvas, "FreeText", OVER_THE_FIRST_PRICE)))
    assert (filing.status, rates(filing), filing.unread[0].source.line) == ("partial", PRINTED[1:], 6)


def test_an_amount_under_a_stamp_that_cannot_be_drawn_is_doubtful():
    filing = filed(lambda canvas: (plain(canvas), annotate(canvas, "Stamp", OVER_THE_FIRST_PRICE)))
    assert (rates(filing), rates(filing, doubtful=True)) == (PRINTED[1:], PRINTED[:1])


def test_red_is_a_doubt_only_on_an_unsigned_amount_that_could_be_a_credit():
    def draw(canvas):
        head(canvas)
        labels(canvas)
        canvas.setFillColorRGB(1, 0, 0)
        for at, (_, unit, rate) in enumerate(LINES):
            canvas.drawString(400, height(at), unit)
            canvas.drawRightString(500, height(at), rate)
        rider(canvas)

    filing = filed(draw)
    assert (rates(filing), rates(filing, doubtful=True)) == (PRINTED, decimals("2.15"))


@pytest.mark.parametrize(("is_table", "status"), [(True, "partial"), (False, "loaded")])
def test_a_picture_of_a_table_is_named_and_a_logo_is_not(monkeypatch, is_table, status):
    monkeypatch.setattr(scans, "ocr_is_installed", lambda: False)
    picture = Image.new("L", (900, 150), 255)
    pen, font = ImageDraw.Draw(picture), ImageFont.load_default(18)
    for at, (label, _, rate) in enumerate(LINES if is_table else ()):
        pen.text((10, 10 + 32 * at), label, font=font)
        pen.text((800, 10 + 32 * at), rate, font=font)
    if not is_table:
        pen.ellipse((300, 10, 600, 140), fill=60)
    filing = filed(lambda canvas: (plain(canvas), canvas.drawImage(ImageReader(picture), 40, 300, 450, 75)))
    assert (filing.status, rates(filing)) == (status, PRINTED)
    assert ["a picture of a table" in part.cause for part in filing.unread] == [True] * is_table


def carrying(files):
    saved = io.BytesIO()
    with pdfium.PdfDocument(pdf(plain)) as document:
        for name, content in files.items():
            document.new_attachment(name).set_data(content)
        document.save(saved)
    return saved.getvalue()


def test_a_pdfs_attachments_are_documents_as_a_zips_members_are(tmp_path):
    inner = carrying({"notes.txt": b"Notes"})
    outer = carrying({"schedule.pdf": inner, "settings.joboptions": b"<< >>"})
    (tmp_path / "order.pdf").write_bytes(outer)
    found = {name.removeprefix(str(tmp_path))[1:]: content for name, content in contents(tmp_path / "order.pdf")}
    assert found == {"order.pdf": outer, "order.pdf/schedule.pdf": inner, "order.pdf/schedule.pdf/notes.txt": b"Notes"}
