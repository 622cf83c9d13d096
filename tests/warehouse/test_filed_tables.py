"""What became of each table, from the records of a filing to the views, the terminal and the report."""

import lzma
from datetime import date
from decimal import Decimal as D

import duckdb
import pytest
from harness import ROOT
from made_up_reports import report_file, words_of

from ratecheck.flows.examine import document as examine
from ratecheck.flows.examine.losses import loss_line
from ratecheck.flows.workers import examining
from ratecheck.model.accounting import FiledTable, Unread
from ratecheck.model.bill import Bill, BillLine, Pricing
from ratecheck.model.comparison import Check, Comparison
from ratecheck.model.figure import Figure, Source
from ratecheck.model.filing import Filing
from ratecheck.model.tables.summary import Claims, FigureClaim, Listing
from ratecheck.model.tariff import Charge, Tariff
from ratecheck.model.worksheet import Amounts
from ratecheck.transforms.engine.judge import Judgement

CHECK = Check("made.up", "error", "Made up", "For these tests.")
SCANS = Unread("pages 2-3", Source(), "no usable text layer; install ratecheck's ocr extra and run again", "pages")
BAD_ROW = Unread("a summary of changes", Source(line=42), "the row cannot be read", "changes", figures=2)
RIDERS = Unread("the table of riders", Source(line=50), "its columns cannot be told apart", figures=30)
LINES = {
    "service_charge": ("Service Charge", "$"),
    "rider": ("Rate Rider for Storms", "$"),
    "network": ("Network Service Rate", "$/kWh"),
    "connection": ("Connection Service Rate", "$/kWh"),
    "wholesale_market": ("Wholesale Market Service Rate", "$/kWh"),
    "rural_protection": ("Rural Rate Protection Charge", "$/kWh"),
    "capacity_recovery": ("Capacity Based Recovery", "$/kWh"),
    "standard_supply": ("Standard Supply Service", "$"),
}
OTHER_RATES = {
    "network": "0.0130",
    "connection": "0.0099",
    "wholesale_market": "0.0041",
    "rural_protection": "0.0006",
    "capacity_recovery": "0.0006",
    "standard_supply": "0.25",
}


def figure(text, place):
    source = place if isinstance(place, Source) else Source(line=place)
    return Figure(text, D(text), len(text.partition(".")[2]), source)


def table(first, caption, kind="listing", **fields):
    """It has ten lines."""
    places = frozenset((None, line, None) for line in range(first, first + 10))
    return FiledTable(Source(line=first), Source(line=first + 9), caption, kind, 6, places, **fields)


def listing(fixed):
    entry = Amounts(source=fixed.source, label="Storms", fixed=fixed)
    return Listing(source=fixed.source, side="current", of="rider", entries=[entry])


def tariff(kind, first, version=1, **rates):
    charges = [
        Charge("RESIDENTIAL", LINES[key][0], key, LINES[key][1], figure(rate, line), Source(line=line), name=key)
        for line, (key, rate) in enumerate((rates | OTHER_RATES).items(), first)
    ]
    return Tariff(kind, Source(line=first), effective_on=date(2026, 1, 1), charges=charges, version=version)


def bill(line, version):
    total = BillLine("Total Bill", "total", Source(line=line), sides={"current": Pricing(charge=figure("99.00", line))})
    return Bill("RESIDENTIAL", Source(line=line), ("current",), [total], kwh=figure("750", line), version=version)


def compared(filed, verdict, *inputs):
    due = filed.value + (verdict == "differs")
    leaves = [{"name": "an input", "value": each.text, "source": str(each.source)} for each in inputs]
    step = {"name": "a step", "value": str(due), "formula": "an input", "inputs": leaves}
    working = {"name": "a rate", "value": str(due), "formula": "a step", "inputs": [step]}
    item = f"rate at {filed.source}"
    return Comparison(CHECK, None, item, filed.source, verdict, filed, filed.value, due, due, due, working=working)


@pytest.fixture
def load(warehouse, tmp_path, monkeypatch):
    """Run the real command on filings that are built by hand. Each is a filing, or one with its comparisons."""

    def load(**filings):
        given = {f"{name}.txt": each if isinstance(each, tuple) else (each, []) for name, each in filings.items()}
        judged = {name: (filing, Judgement(comparisons)) for name, (filing, comparisons) in given.items()}
        for name in given:
            (tmp_path / name).write_text(f"{name}\n" * 200)
        monkeypatch.setattr(examine, "judged", lambda content, *_: judged[content.decode().split()[0]])
        here = lambda jobs: ((job, examine.examine(job, job.archived.read_bytes())) for job in jobs)  # noqa: E731
        monkeypatch.setattr(examining, "examine_all", here)
        result = warehouse.run(*(tmp_path / name for name in given))
        assert result.code == 0, result.out + result.err
        return result

    return load


@pytest.fixture
def every_state(load):
    wrong, right, given, spare, smudged, beside = (figure("1.00", line) for line in (1, 2, 11, 21, 31, 41))
    tables = [
        table(0, "Results"),
        table(10, "Inputs"),
        table(20, "Spare"),
        table(30, "Smudged"),
        table(40, "Changes", "changes", unread=[BAD_ROW]),
        table(50, "Riders <b>", None, read=False, cause=RIDERS.cause),
        table(60, "Staff", None, read=False, cause="it is of no known kind", has_rates=False),
    ]
    sheets = [listing(each) for each in (wrong, right, given, spare, smudged, beside)]
    comparisons = [
        compared(wrong, "differs"),
        compared(right, "agrees", given),
        compared(smudged, "doubtful", spare),
        compared(beside, "rounding"),
    ]
    return load(one=(Filing(worksheets=sheets, tables=tables, unread=[RIDERS, BAD_ROW, SCANS]), comparisons))


def test_every_table_is_listed_with_what_became_of_it(warehouse, every_state):
    columns = "table_number, caption, status, read, state, checked, differing, doubtful, findings, cause"
    assert warehouse.rows(f"SELECT {columns} FROM filed_tables") == [
        (1, "Results", "read", True, "checked", 2, 1, 0, 1, None),
        (2, "Inputs", "read", True, "checked", 0, 0, 0, 0, None),
        (3, "Spare", "read", True, "read", 0, 0, 0, 0, None),
        (4, "Smudged", "read", True, "in doubt", 0, 0, 1, 0, None),
        (5, "Changes", "partial", True, "in doubt", 1, 0, 0, 0, "the row cannot be read"),
        (6, "Riders <b>", "not_read", False, "not read", 0, 0, 0, 0, "its columns cannot be told apart"),
        (7, "Staff", "not_read", False, "not read", 0, 0, 0, 0, "it is of no known kind"),
    ]
    assert warehouse.rows("SELECT source, last_source FROM filed_tables WHERE is_input") == [("line 10", "line 19")]
    assert warehouse.rows("SELECT what, source, figures, may_hide_rates, table_number FROM unread_parts") == [
        ("the table of riders", "line 50", 30, False, 6),
        ("a summary of changes", "line 42", 2, False, 5),
        ("pages 2-3", None, 0, True, None),
    ]


def test_the_page_maps_the_filing_in_words_and_signs(warehouse, every_state):
    page = report_file(warehouse, "*.html")
    shown = words_of(page, "map")
    assert "Not read: pages 2-3. No usable text layer; install ratecheck's ocr extra" in shown
    assert "✓ Checked: 2 ○ Read: 1 ? In doubt: 2 × Not read: 1 – Not read, no rates: 1" in shown
    assert shown.endswith(
        "1 ✓ Checked Listing: Results 1 finding line 0 "
        "2 ✓ Checked Listing: Inputs line 10 "
        "3 ○ Read Listing: Spare line 20 "
        "4 ? In doubt Listing: Smudged line 30 1 figure in doubt "
        "5 ? In doubt Changes line 40 Partly read: the row cannot be read "
        "6 × Not read Riders <b> line 50 Its columns cannot be told apart "
        "7 – Not read Staff line 60"
    )


def test_a_cell_of_a_workbook_makes_its_table_an_input(warehouse, load):
    given, result = (figure("1.00", Source(line=3, sheet=sheet, cell="C3")) for sheet in ("In", "Out"))
    tables = [
        FiledTable(each.source, each.source, "", "listing", 1, frozenset([each.source[:3]])) for each in (given, result)
    ]
    load(one=(Filing(worksheets=[listing(given), listing(result)], tables=tables), [compared(result, "agrees", given)]))
    assert warehouse.rows("SELECT source, state, checked FROM filed_tables") == [
        ("'In'!C3", "checked", 0),
        ("'Out'!C3", "checked", 1),
    ]


def test_a_worksheets_title_leaves_out_what_it_does_not_say(warehouse, load):
    claim = FigureClaim(source=Source(line=2), label="price cap", stated=figure("0.3", 2))
    load(one=Filing(worksheets=[listing(figure("1.50", 1)), Claims(source=Source(line=2), entries=[claim])]))
    assert warehouse.rows("SELECT title, row_label, column_name, value FROM worksheet_figures ORDER BY worksheet") == [
        ("side: current, of: rider", "Storms", "fixed", D("1.50")),
        ("", "price cap", "stated", D("0.3")),
    ]


def test_the_line_names_the_largest_loss_and_any_remedy_and_counts_the_rest():
    tables = [table(0, "A"), table(40, "B", unread=[BAD_ROW]), table(60, "C", read=False, has_rates=False)]
    assert loss_line(Filing(tables=tables, unread=[RIDERS, *[BAD_ROW] * 34, SCANS])) == (
        "1 of 2 rate tables read in full. Not read: the table of riders, line 50: its columns cannot be told apart. "
        "Also pages 2-3: no usable text layer; install ratecheck's ocr extra and run again. "
        "34 more in filed_tables and unread_parts"
    )


def test_a_long_list_of_pages_is_cut_and_its_remedy_is_not():
    scattered = Unread("pages " + ", ".join(map(str, range(1, 400, 2))), Source(), SCANS.cause, "pages")
    line = loss_line(Filing(unread=[scattered]))
    assert line.startswith("Not read: pages 1, 3, 5") and line.endswith(f"...: {SCANS.cause}") and len(line) < 140


def test_the_file_that_lost_most_is_listed_first(warehouse, load, tmp_path):
    result = load(a=Filing(unread=[BAD_ROW]), b=Filing(unread=[RIDERS]))
    assert [line for line in result.out.splitlines() if line.startswith("Partly")] == [
        f"Partly read: {tmp_path}/b.txt: Not read: the table of riders, line 50: its columns cannot be told apart",
        f"Partly read: {tmp_path}/a.txt: Not read: a summary of changes, line 42: the row cannot be read",
    ]
    index = words_of(warehouse.reports / "index.html", "unread")
    assert index.index("b.txt") < index.index("a.txt")


@pytest.mark.parametrize(
    ("lost", "refused"),
    [
        (Unread("a row", Source(line=9), "it has no label", "tariff", "approved"), True),
        (SCANS, True),
        (Unread("the summary of tariff changes", Source(line=9), "it has no labels", "changes"), False),
    ],
)
def test_a_bill_is_refused_by_the_kind_of_loss_and_not_by_its_words(warehouse, load, lost, refused):
    tariffs = [tariff("approved", 1, service_charge="30.00")]
    load(one=Filing("Example Hydro Inc.", tariffs=tariffs, unread=[RIDERS, lost]))
    words = ["--ldc", "Example", "--class", "residential", "--kwh", 750, "--on", "2026-02-01", "--loss-factor", 1.04]
    result = warehouse.command("bill", *words)
    assert (result.code, lost.cause in result.err) == (2 if refused else 0, refused)
    accepted = warehouse.command("bill", *words, "--accept-doubtful")
    assert (accepted.code, "Part of one.txt was not read" in accepted.out + accepted.err) == (0, True)


def test_an_older_warehouse_keeps_its_losses(warehouse):
    warehouse.path.write_bytes(lzma.decompress((ROOT / "tests" / "formats" / "format_004.duckdb.xz").read_bytes()))
    messages = {
        "application": "the bill at line 3: figures cannot be read at line 4; line 5",
        "tariff": "a summary of changes, line 2: it cannot be read; the approved tariff, line 7: it has no label",
    }
    with duckdb.connect(warehouse.path) as db:
        for name, message in messages.items():
            update = "UPDATE stored.document SET status = 'partial', message = ? WHERE path = ?"
            db.execute(update, [message, f"/filings/{name}.txt"])
    assert warehouse.rows("SELECT cause, may_hide_rates FROM unread_parts") == [
        (messages["application"], False),
        (messages["tariff"], True),
    ]
    assert warehouse.column("SELECT DISTINCT version FROM rates") == [1]
    result = warehouse.command("bill", "--ldc", "Supplied", "--class", "residential", "--kwh", 1, "--on", "2026-02-01")
    assert (result.code, "a charge may be missing" in result.err, "line 7" in result.err) == (2, True, True)


def two_versions():
    tariffs = [
        tariff("proposed", 0, service_charge="30.00", rider="7.77"),
        tariff("proposed", 20, version=2, service_charge="31.00"),
    ]
    tables = [table(0, "First", "tariff"), table(20, "Second", "tariff", version=2)]
    bills = [bill(11, 1), bill(31, 2), bill(32, 2)]
    return Filing("Example Hydro Inc.", "EB-2025-9901", tariffs=tariffs, bills=bills, tables=tables, versions=2)


def test_rates_are_the_last_versions_and_bills_are_merged_only_within_one(warehouse, load):
    load(one=two_versions())
    own = "WHERE charge_key IN ('service_charge', 'rider') ORDER BY position"
    assert warehouse.rows(f"SELECT rate, version FROM rates {own}") == [(31, 2)]
    assert warehouse.rows(f"SELECT rate, version FROM rate_printings {own}") == [(30, 1), (D("7.77"), 1), (31, 2)]
    assert warehouse.rows("SELECT source, version FROM bills ORDER BY bill") == [("line 11", 1), ("line 31", 2)]
    page = report_file(warehouse, "*.html")
    assert "31.00" in words_of(page, "tariff") and "7.77" not in words_of(page, "tariff")
    assert "Version 2 2 " in words_of(page, "map") and "holds 2 versions" in words_of(page, "verdict")


def test_an_approved_tariff_is_shared_by_all_versions(warehouse, load):
    filing = two_versions()
    filing.tariffs.append(tariff("approved", 40, service_charge="29.00"))
    load(one=filing)
    assert warehouse.column("SELECT rate FROM rates WHERE charge_key = 'service_charge' ORDER BY 1") == [29, 31]


def test_another_file_is_held_against_the_last_version_only(warehouse, load):
    twin = Filing("Example Hydro Inc.", "EB-2025-9901", tariffs=[tariff("proposed", 0, service_charge="31.00")])
    load(one=two_versions(), twin=twin)
    assert warehouse.column("SELECT DISTINCT verdict FROM comparisons WHERE check_id = 'history.files'") == ["agrees"]


def test_a_finding_across_files_is_counted_in_its_table(warehouse, load):
    def filing(charge):
        tariffs = [tariff("proposed", 0, service_charge=charge)]
        return Filing("Example Hydro Inc.", "EB-2025-9901", tariffs=tariffs, tables=[table(0, "Tariff", "tariff")])

    load(one=filing("31.00"), twin=filing("13.00"))
    assert warehouse.rows("SELECT sum(differing), sum(findings) FROM filed_tables") == [(1, 1)]
