"""Picture pages: which are read, what is said of the rest, and that none is paid for twice."""

import io
import random

import pypdfium2
import pytest
from awkward_pdfs import pdf, plain
from harness import decimals
from specimen import pictured

from ratecheck.extract.readers.pdf import looking, read_pdf
from ratecheck.extract.readers.pdf.letters import Run
from ratecheck.extract.readers.pdf.looking import Look, Ocr
from ratecheck.flows.examine import kept_ocr
from ratecheck.flows.examine.document import examine
from ratecheck.flows.workers import examining
from ratecheck.model import limits
from ratecheck.model.errors import UnreadableFile

pytestmark = pytest.mark.skipif(not looking.ocr_is_installed(), reason="the ocr extra is not installed")


def scan_of(draw, turn=0):
    rng = random.Random(0)
    return pictured.scanned(pictured.typed(draw, rng), rng, turn=turn)


def one_rate_under_a_notice(canvas, rng):
    pictured.notice(canvas, rng)
    canvas.drawString(40, 50, "Service Charge")
    canvas.drawRightString(570, 50, "5.25")


def leaders(canvas, rng):
    pictured.declaration(canvas, rng)
    canvas.drawString(90, 100, f"Returned cheque charge {'.' * 90} 15.00")


def whole_numbers(canvas, rng):
    for row in range(5):
        canvas.drawString(60, 700 - 16 * row, "Customers")
        canvas.drawRightString(300, 700 - 16 * row, str(rng.randrange(10, 999)))


@pytest.mark.parametrize(("draw", "turn"), list(zip(pictured.WITHOUT_FIGURES, (90, 0, 0, 180), strict=True)))
def test_a_glance_passes_over_a_page_with_no_table(draw, turn):
    assert looking.look(scan_of(draw, turn), Look(1, in_full=False)) is False


@pytest.mark.parametrize(("draw", "turn"), [(one_rate_under_a_notice, 0), (leaders, 180), (whole_numbers, 270)])
def test_a_glance_finds_the_least_of_tables(draw, turn):
    assert looking.look(scan_of(draw, turn), Look(1, in_full=False)) is True


def test_a_scanned_table_is_read_with_the_page_before_it_and_the_first(tmp_path):
    class Told(Ocr):
        def work(self, content, looks):
            return {each: [Run(50, 50, 90, 10, "text")] if each.in_full else each.page == 5 for each in looks}

    scan = pictured.bind_in(tmp_path / "scan.pdf", [(0, scan_of(pictured.cover))] * 7)
    reading = read_pdf(scan.read_bytes(), ocr=Told())
    assert [row.source.page for row in reading.rows] == [1, 4, 5]
    assert [(part.what, part.kind) for part in reading.unread] == [("pages 2-3, 6-7", "pictures")]


@pytest.fixture
def looks(monkeypatch):
    """Each piece of OCR that a run does. Documents are read in this process, to count them."""
    done = []

    def look(source, asked):
        done.append(asked[:2])
        return looking.look(source, asked)

    def examine_all(jobs):
        return ((job, examine(job, job.archived.read_bytes())) for job in jobs)

    monkeypatch.setattr(kept_ocr, "look", look)
    monkeypatch.setattr(examining, "examine_all", examine_all)
    return done


def small_scan(content, crop):
    picture = pypdfium2.PdfDocument(content)[0].render(2.5, crop=crop).to_pil()
    picture.save(file := io.BytesIO(), "PDF", resolution=180)
    return file.getvalue()


def test_a_page_that_is_passed_over_is_listed_and_a_flag_reads_it(warehouse, tmp_path, looks):
    order = tmp_path / "order.pdf"
    order.write_bytes(pdf(plain))
    cover = small_scan(pictured.typed(pictured.cover, random.Random(0)), (150, 350, 150, 290))
    pictured.bind_in(order, [(0, cover)])
    assert f"Passed over: {order}: page 1: scanned" in warehouse.run(order).out
    assert warehouse.rows("SELECT status, message FROM documents") == [("loaded", None)]
    assert warehouse.rows("SELECT what, kind, may_hide_rates FROM unread_parts") == [("page 1", "pictures", False)]
    assert any("Passed over: page 1." in page.read_text() for page in warehouse.reports.rglob("*.html"))
    assert "Passed over" not in warehouse.run(order, "--all-pictures").out
    assert "0 read in this run" in warehouse.run(order, "--all-pictures").out
    assert warehouse.run("--rebuild").code == 0
    assert warehouse.rows("SELECT * FROM unread_parts") == []
    assert looks == [(1, False), (1, True)]


def test_a_scan_is_paid_for_once_and_goes_on_where_its_time_ran_out(warehouse, tmp_path, looks, monkeypatch):
    scan = tmp_path / "scan.pdf"
    scan.write_bytes(small_scan(pdf(plain), (20, 460, 180, 30)))
    with monkeypatch.context() as patch:
        patch.setattr(limits, "MOST_OCR_SECONDS", -1)
        assert "the time for OCR ran out" in warehouse.run(scan).out
    warehouse.run("--rebuild")
    first = warehouse.content()
    assert sorted(warehouse.column("SELECT rate FROM rates WHERE ocr")) == decimals("-0.0011 0.0103 0.0211 1100")
    warehouse.run("--rebuild")
    assert warehouse.column("SELECT rate FROM rates ORDER BY 1") == decimals("-0.0011 0.0103 0.0211 1100")
    assert warehouse.content()["comparisons"] == first["comparisons"]
    assert looks == [(1, False), (1, True)]


def test_cells_read_by_ocr_count_towards_the_limit(monkeypatch):
    class Known(Ocr):
        def recall(self, looks):
            return {each: [Run(20.0 * row, 10, 60, 10, "Charge") for row in range(3)] for each in looks}

    monkeypatch.setattr(limits, "MOST_CELLS", 2)
    with pytest.raises(UnreadableFile, match="cells"):
        read_pdf(scan_of(pictured.cover), ocr=Known(all_pictures=True))
