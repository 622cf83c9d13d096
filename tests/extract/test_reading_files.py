"""Encodings, CSV, zips and bad input."""

import codecs
import contextlib
import csv
import io
import random
import zipfile
from decimal import Decimal

import pytest
from awkward_pdfs import AWKWARD, HEAD, LINES, pdf, plain
from harness import decimals
from hypothesis import given, settings
from hypothesis import strategies as st
from specimen.rate_orders import PUC_2026, rate_order
from specimen.writers import write

from ratecheck.extract import recognise
from ratecheck.extract.layout.lines import split_row
from ratecheck.extract.layout.numbers import parse_figure
from ratecheck.extract.readers import read
from ratecheck.extract.readers.pdf import scans
from ratecheck.model import limits
from ratecheck.model.errors import UnreadableFile
from ratecheck.model.figure import Source
from ratecheck.transforms.normalise import normalise
from ratecheck.warehouse.store.discover import contents, discover

ROWS = [*([text, "", ""] for text in HEAD), *map(list, LINES)]
TEXT = "".join(" ".join(row).strip() + "\n" for row in ROWS)
TYPED = TEXT.replace(" - ", " – ").replace("(0.0011)", "–0.0011").replace("$ ", "$\u00a0")
seeded = settings(derandomize=True, deadline=None, database=None, max_examples=150)


def rates_of(content, name):
    filing = recognise(read(content, name))
    normalise(filing)
    charges = filing.tariffs[0].charges
    return filing.status, [(c.key, c.unit, c.rate.value, str(c.ends_on), c.doubt) for c in charges]


def delimited(rows, **dialect):
    file = io.StringIO()
    csv.writer(file, **dialect).writerows(rows)
    return file.getvalue()


def zipped(members):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return file.getvalue()


FRENCH = [[*row[:2], row[2].replace(",", " ").replace(".", ",")] for row in ROWS]
VARIETY = {
    **{
        f"{name}.txt": TYPED.encode(name)
        for name in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252", "mac_roman")
    },
    "encoded twice.txt": TYPED.encode().decode("cp1252").encode(),
    "crlf.txt": TEXT.replace("\n", "\r\n\r\n").encode(),
    "upper.txt": TEXT.upper().encode(),
    "lower.txt": TEXT.lower().encode(),
    "doubled.txt": TEXT.replace(
        "Service Charge $ 1,100.00", "SSeerrvviiccee CChhaarrggee $$ 11,,110000..0000"
    ).encode(),
    "commas.csv": delimited(ROWS).encode(),
    "ragged.csv": delimited([cell for cell in row if cell] for row in ROWS).encode(),
    "commas.txt": delimited(ROWS).encode(),
    "commas.xls": codecs.BOM_UTF8 + delimited(ROWS, quoting=csv.QUOTE_ALL).encode(),
    "tabs.csv": delimited(ROWS, delimiter="\t").encode("utf-16"),
    "declared.csv": f"sep=;\n{delimited(ROWS, delimiter=';')}".encode(),
    "decimal commas.csv": delimited(FRENCH, delimiter=";").encode("cp1252"),
    "exponents.csv": delimited(ROWS).replace("(0.0011)", "-1.1E-03").encode(),
}


@pytest.mark.parametrize("name", VARIETY)
def test_a_file_saved_another_way_gives_the_same_rates(name):
    assert rates_of(VARIETY[name], name) == (
        "loaded",
        [
            ("service_charge", "$", Decimal(1100), "None", None),
            ("distribution_volumetric", "$/kWh", Decimal("0.0211"), "None", None),
            ("rider", "$/kWh", Decimal("-0.0011"), "2027-04-30", None),
            ("network", "$/kWh", Decimal("0.0103"), "None", None),
        ],
    )


BAD = {
    "empty.pdf": (b"", "is empty"),
    "mark alone.txt": (codecs.BOM_UTF8, "is empty"),
    "page.pdf": (b"<!DOCTYPE html>\n<html><body>Not found</body></html>", "a web page"),
    "words.pdf": (b"Access denied", "neither a PDF nor a workbook"),
    "noise.txt": (random.Random(1).randbytes(999), "not a PDF, a workbook or text"),
    "photo.pdf": (b"\xff\xd8\xff\xe0", "a picture"),
    "short.xlsx": (zipped({"a": "b"})[:30], "damaged or cut short"),
    "short.xml": (b"<BillDataTable><BillDataRow>", "damaged or cut short"),
    "quote.csv": (b'a,b,c\n"d' + b",e,f\n" * 50, "quotation mark on line 2 is never closed"),
    "slides.pptx": (
        zipped({"_rels/.rels": '<r><l Id="1" Type="t/officeDocument" Target="ppt/presentation.xml"/></r>'}),
        "PowerPoint",
    ),
}


@pytest.mark.parametrize("name", BAD)
def test_bad_input_is_refused_with_its_cause(name):
    with pytest.raises(UnreadableFile, match=BAD[name][1]):
        read(BAD[name][0], name)


def test_files_that_are_not_filings_hold_no_rates_or_need_a_password(shared):
    outcomes = {}
    for file in (shared / "not_filings").iterdir():
        try:
            outcomes[file.name] = recognise(read(file.read_bytes(), file.name)).status
        except UnreadableFile as error:
            outcomes[file.name] = "password" if "needs a password" in str(error) else str(error)
    assert outcomes == {name: "password" if name.startswith("pass") else "no_rates" for name in outcomes}
    assert len(outcomes) == 6


def test_a_folder_gives_its_filings_and_passes_over_lock_files_and_the_warehouse(tmp_path):
    for name in ("a.PDF", "b/c.xlsb", "b/~$c.xlsx", ".~lock.d.xls#", "e.jpg", "w.duckdb.store/f.pdf", "g.zip"):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).touch()
    found = discover([tmp_path, tmp_path / "b/~$c.xlsx"])
    assert [file.relative_to(tmp_path.resolve()).as_posix() for file in found] == ["a.PDF", "b/c.xlsb", "g.zip"]


def documents_in(tmp_path, content):
    (tmp_path / "all.zip").write_bytes(content)
    found = contents(tmp_path / "all.zip")
    return {name.partition("all.zip")[2]: each if isinstance(each, bytes) else str(each) for name, each in found}


def test_a_zip_is_read_like_a_folder_and_a_workbook_in_it_stays_whole(tmp_path):
    workbook = zipped({"[Content_Types].xml": "<Types/>"})
    members = {"a/order.txt": "1", "model.xlsx": workbook, "more.zip": zipped({"b.csv": "2"}), "__MACOSX/._a.pdf": "3"}
    assert documents_in(tmp_path, zipped(members)) == {
        "/a/order.txt": b"1",
        "/model.xlsx": workbook,
        "/more.zip/b.csv": b"2",
    }


def test_a_damaged_member_of_a_zip_costs_that_member_only(tmp_path):
    content = bytearray(zipped({"a.txt": TEXT, "b.txt": "2"}))
    content[60] ^= 0xFF
    assert documents_in(tmp_path, content) == {
        "/a.txt": "its zip is damaged or cut short; download it again",
        "/b.txt": b"2",
    }


@pytest.mark.parametrize("limit", ["MOST_BYTES", "MOST_UNPACKED_BYTES", "MOST_MEMBERS"])
def test_a_zip_past_a_limit_is_refused_before_it_is_unpacked(tmp_path, monkeypatch, limit):
    monkeypatch.setattr(limits, limit, 1)
    assert "more than 1 " in documents_in(tmp_path, zipped({"a.txt": "1", "b.txt": "2"}))[""]


def read_or_refuse(content, name):
    """Anything but our own error fails the test."""
    with contextlib.suppress(UnreadableFile):
        normalise(recognise(read(content, name)))


@pytest.fixture(scope="module")
def samples(tmp_path_factory):
    folder = tmp_path_factory.mktemp("samples")
    for suffix in ("xlsx", "xls"):
        write(rate_order(PUC_2026), folder / f"a.{suffix}")
    files = {file.name: file.read_bytes() for file in folder.iterdir()} | {"a.zip": zipped({"a.txt": TEXT})}
    files |= {"a.pdf": pdf(plain, *AWKWARD["watermarked"], pageCompression=0), "a.csv": VARIETY["commas.csv"]}
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(scans, "ocr_is_installed", lambda: False)
        yield files


@seeded
@given(
    st.sampled_from([b"", b"%PDF-1.7\n", b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"\xff\xfe", b"<BillDataTable>"]),
    st.binary(),
)
def test_no_bytes_raise_anything_but_our_own_error(mark, rest):
    for name in ("a.pdf", "a.csv", "a.txt"):
        read_or_refuse(mark + rest, name)


@pytest.mark.xdist_group("reading_files")
@pytest.mark.parametrize("name", ["a.pdf", "a.xlsx", "a.xls", "a.csv", "a.zip"])
@seeded
@given(st.lists(st.tuples(st.floats(0, 1), st.binary(min_size=1, max_size=4)), min_size=1, max_size=6))
def test_no_damage_raises_anything_but_our_own_error(samples, tmp_path_factory, name, edits):
    content = bytearray(samples[name])
    for share, patch in edits:
        at = int(share * (len(content) - len(patch)))
        content[at : at + len(patch)] = patch
    file = tmp_path_factory.getbasetemp() / name
    file.write_bytes(content)
    for inner, document in contents(file):
        if isinstance(document, bytes):
            read_or_refuse(document, inner)


WORDS = [*HEAD, *(cell for line in LINES for cell in line), "LOSS FACTORS", "ALLOWANCES", "Rate Class", "no charge"]
WORDS += [
    "Rate Description Metric Rate",
    "01/02/2027",
    "until",
    "-",
    "(",
    "%",
    "#REF!",
    "9" * 20,
    "\n",
    "\n",
    "\t",
    "\f",
]


@settings(seeded, max_examples=400)
@given(st.lists(st.sampled_from(WORDS) | st.text(max_size=4), max_size=40))
def test_no_jumble_of_a_tariffs_words_raises_anything_but_our_own_error(words):
    read_or_refuse((TEXT + " ".join(words)).encode(), "a.txt")


@seeded
@given(
    st.decimals(0, 10**9, places=6),
    st.integers(0, 6),
    st.sampled_from(
        ["{}", "${}", "$ {}", "{}%", "-{}", "-$ {}", "$ -{}", "({})", "($ {})", "$ ({})", "({})%", "({}%)"]
    ),
    st.sampled_from(["f", ",f"]),
)
def test_a_number_is_read_back_as_it_was_printed(value, places, spelling, digits):
    value = round(value, places)
    figure = parse_figure(spelling.format(format(value, digits)), Source())
    sign = -1 if "-" in spelling or "(" in spelling else 1
    assert (figure.value, figure.places, figure.percent) == (sign * value, places, "%" in spelling)


@settings(seeded, max_examples=500)
@given(st.text("0123456789,.$%()-+ ", max_size=12))
def test_whatever_is_read_as_a_number_keeps_every_digit_in_its_place(text):
    if figure := parse_figure(text, Source()):
        assert abs(figure.value) == round(Decimal("".join(filter("0123456789.".__contains__, text))), 10)
        assert all(len(group) == 3 for group in text.strip("$%() ").partition(".")[0].split(",")[1:])


@pytest.mark.parametrize("text", ["1,23", "1.234,56", "1.2.3", "(12", "12)", "1e5", "--1", "NaN", "1" * 16])
def test_what_is_not_plainly_a_number_is_not_read_as_one(text):
    assert parse_figure(text, Source()) is None


def test_a_footnote_mark_is_no_figure_and_a_touching_minus_belongs_to_the_next_one():
    noted, touching = (
        split_row(row) for row in read(b"Rider (2) $ 2.63\nLarge Use 10.22 -0.400%- 0.0409", "a.txt").rows
    )
    assert [figure.value for figure in noted.figures] == decimals("2.63")
    assert [slot.figure.value for slot in touching.fitted(3)] == decimals("10.22 -0.4 -0.0409")


@pytest.mark.parametrize(
    ("cell", "is_damaged"),
    [("131,482,9O6", True), ("O.0045", True), ("(l,234.50)", True), ("R1", False), ("I12.1", False)],
)
def test_a_first_figure_with_a_letter_in_it_is_unreadable_and_no_part_of_the_label(cell, is_damaged):
    line = split_row(read(f"Residential\t{cell}\t17.50\n".encode(), "table.txt").rows[0])
    assert (line.damaged, line.label) == (is_damaged, "Residential" if is_damaged else f"Residential {cell}")
