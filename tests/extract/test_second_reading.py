"""pdfplumber reads again every page that a finding or a doubt rests on."""

from dataclasses import replace
from decimal import Decimal

import pytest
from awkward_pdfs import pdf, plain
from harness import causes_of
from made_up_reports import TRANSPOSED, application
from specimen.pages import Sheet
from specimen.writers import write

from ratecheck.extract.layout.numbers import figure_in
from ratecheck.extract.readers import read
from ratecheck.extract.readers.pdf import second
from ratecheck.extract.readers.pdf.second import SecondReading
from ratecheck.flows.examine.readings import judged

FORGONE = [
    ("Rate Class", "1/12 of Load", "2 Month Total", "Current", "Proposed", "Difference", "Forgone Revenue"),
    ("Residential", "5,500", "11,000", "10.00", "10.50", "0.50", "5,500"),
    ("General Service Less Than 50 kW", "100", "200", "20.00", "21.25", "1.25", "250"),
    ("Large Use", "5", "10", "900.00", "930.00", "30.00", "300"),
    ("Street Lighting", "1,500", "3,000", "1.00", "1.20", "0.20", "600"),
]


@pytest.fixture
def pages_read(monkeypatch):
    pages, real = [], second._read
    monkeypatch.setattr(second, "_read", lambda page, *more: pages.append(page.page_number) or real(page, *more))
    return pages


def figures_of(content):
    return list(judged(content, "tariff.pdf").filing.figures())


def test_only_the_pages_under_a_finding_are_read_again_and_it_says_so(tmp_path, pages_read):
    [found] = causes_of(application(tmp_path / "filing.pdf", TRANSPOSED))
    assert found.source.page in pages_read and len(pages_read) < 5
    assert "by pdfplumber, found the same figures in the same rows" in found.proof


def test_a_sound_filing_is_read_once(tmp_path, pages_read):
    assert (causes_of(application(tmp_path / "filing.pdf")), pages_read) == ([], [])


def test_a_figure_that_the_second_reader_does_not_find_accuses_nobody(tmp_path, monkeypatch):
    real = second._read

    def otherwise(*page):
        read = real(*page)
        return replace(read, words=[word._replace(text=word.text.replace("13.89", "13.98")) for word in read.words])

    monkeypatch.setattr(second, "_read", otherwise)
    path = application(tmp_path / "filing.pdf", TRANSPOSED)
    comparisons = judged(path.read_bytes(), path.name).judgement.comparisons
    [doubt] = [each for each in comparisons if each.verdict in ("differs", "doubtful") and not each.follows]
    assert (doubt.verdict, doubt.lacks) == ("doubtful", "read twice")
    assert "pdfplumber reads 13.98 for 13.89" in doubt.message


def test_it_tells_other_digits_and_other_rows_from_the_first_readings():
    content = pdf(plain)
    first, other, *_ = figures_of(content)
    differs = SecondReading(content).differs
    assert differs([first, other]) is None
    assert "reads 1,100.00 for 100.00" in differs([replace(first, text="100.00", value=Decimal(100))])
    moved = replace(other, source=first.source._replace(box=other.source.box))
    assert "in different rows" in differs([first, moved])


def ruled(canvas):
    """Tall cells, in which the labels stand at the top and the figures at three other heights."""
    edges, tops = [30, 190, 270, 350, 420, 490, 570, 660], [560 - 50 * at for at in range(len(FORGONE) + 1)]
    canvas.drawString(30, 600, "File Number: EB-2011-9901")
    canvas.drawString(30, 580, "Forgone Revenue")
    canvas.grid(edges, tops)
    for at, (top, row) in enumerate(zip(tops, FORGONE, strict=False)):
        canvas.drawString(34, top - 10, row[0])
        for column, text in enumerate(row[1:]):
            canvas.drawRightString(edges[column + 2] - 4, top - 10 - (12 * (column % 3 + 1) if at else 0), text)


def test_a_ruled_table_that_adds_up_only_by_its_rules_is_taken_as_pdfplumber_reads_it():
    content = pdf(ruled)
    assert not any("10.00" in row.text and "10.50" in row.text for row in read(content, "ruled.pdf").rows)
    filing, judgement = judged(content, "ruled.pdf")
    [sheet] = filing.worksheets
    assert [str(entry.revenue) for entry in sheet.entries] == ["5,500", "250", "300", "600"]
    assert {each.verdict for each in judgement.comparisons if each.check.id == "forgone.revenue"} == {"agrees"}


def test_an_amount_before_a_comma_in_a_sentence_is_read_twice_alike(tmp_path):
    sheet = Sheet("Summary", [["The accounts come to a credit of $291,069, which is cleared over a year."]])
    write([sheet], tmp_path / "summary.pdf")
    content = (tmp_path / "summary.pdf").read_bytes()
    [row] = read(content, "summary.pdf").rows
    figure = figure_in(row, row.text.index("$"), row.text.index(", which"))
    assert (figure.value, SecondReading(content).differs([figure])) == (291069, None)


def costs(rules, apart=90):
    """A table of no known kind, in a filing. `rules` are the places of its upright ones."""

    def draw(canvas):
        canvas.drawString(30, 600, "File Number: EB-2011-9901")
        if rules:
            canvas.grid(rules, [560 - 14 * at for at in range(5)])
        for at, label in enumerate(("Poles", "Meters", "Vehicles", "Software")):
            canvas.drawString(34, 550 - 14 * at, label)
            canvas.drawRightString(288, 550 - 14 * at, f"{1203 + 311 * at:,}")
            canvas.drawRightString(288 + apart, 550 - 14 * at, f"{4507 + 173 * at:,}")

    return pdf(draw)


@pytest.mark.parametrize(
    ("rules", "apart", "pages"),
    [((), 90, []), ((30, 200, 290, 380), 90, []), ((30, 200, 290, 316), 26, [1]), ((30, 200, 380), 90, [1])],
    ids=["no rules", "rules that agree", "a rule within a cell", "two cells between rules"],
)
def test_an_unread_table_is_read_again_only_where_its_rules_part_it_otherwise(rules, apart, pages, pages_read):
    [table] = judged(costs(rules, apart), "costs.pdf").filing.tables
    assert (table.read, pages_read) == (False, pages)
