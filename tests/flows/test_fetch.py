"""`fetch`, against a stand-in for the OEB's document search."""

import json
import time
from types import SimpleNamespace

import pytest
from harness import EXAMPLES
from local_servers import DOCKET, DocumentSearch, dead_port, listening, pdf, reply

from ratecheck.flows.oeb import client as oeb_client
from ratecheck.flows.oeb import fetch as fetching
from ratecheck.flows.own_files import OwnFiles
from ratecheck.flows.plan import plan
from ratecheck.warehouse.store.intake import take_in

WEB_PAGE = b"\r\n<!DOCTYPE html><html><body>Record not found</body></html>"


@pytest.fixture
def oeb(warehouse, tmp_path):
    search = DocumentSearch()
    search.inbox = tmp_path / "inbox"
    with listening(search) as address:
        address += "/CMWebDrawer"
        options = ("--oeb-url", address, "--inbox", search.inbox, "--pause", 0)
        search.fetch = lambda *words: warehouse.command("fetch", *options, *(words or [DOCKET]))
        wanted = fetching.Wanted(search.inbox, address, 0, new_filings=True)
        search.follow = lambda: fetching.fetch(wanted, warehouse.path, print, unattended=True)
        search.saved = lambda: {file.name: file.read_bytes() for file in search.inbox.glob("*/*")}
        yield search


@pytest.fixture
def sleeps(monkeypatch):
    """The client's waits, on a clock that stands still."""
    waits = []
    monkeypatch.setattr(oeb_client, "time", SimpleNamespace(sleep=waits.append, monotonic=lambda: 0))
    return waits


def test_a_dockets_pdfs_and_workbooks_are_downloaded_and_nothing_else(oeb):
    workbook = (EXAMPLES / "kingston_2010_retypeset.xlsx").read_bytes()
    oeb.register(1)
    oeb.register(2, workbook, "Model", "XLSX")
    oeb.register(3, b"mail", "Letter", "MSG")
    oeb.register(4, CaseNumber="EB-2099-0013")
    result = oeb.fetch(DOCKET.lower(), "--format", "json")
    assert result.code == 0
    assert oeb.saved() == {"1_Rate_Order.pdf": pdf(1), "2_Model.xlsx": workbook}
    assert [(row["record"], row["dated"]) for row in json.loads(result.out)] == [(2, "2099-01-28"), (1, "2099-01-28")]


def test_the_captured_replies_are_understood(oeb, shared):
    captured = {file.stem: file.read_bytes() for file in (shared / "reference" / "rds").iterdir()}
    oeb.mishaps["search"] = [(200, captured["search"]), (200, reply())]
    oeb.files[891285] = pdf(1)
    [row] = json.loads(oeb.fetch("EB-2021-0183", "--format", "json").out)
    assert (row["dated"], row["outcome"]) == ("2025-03-04", "downloaded")
    assert row["path"].endswith("EB-2021-0183/891285_dec_order_cost_awards_Green_Button_20250304_esigned.pdf")
    assert [query["start"] for query in oeb.asked("search")] == ["1", "3"]
    for status, name, words in [(200, "bad_clause_200", "NotAField"), (500, "error_500", "RecordContainer")]:
        oeb.mishaps["search"] = [(status, captured[name])] * 4
        result = oeb.fetch()
        assert (result.code, words in result.out) == (3, True)


def test_pages_are_read_for_as_long_as_there_are_more_though_the_count_is_zero(oeb):
    for uri in range(1, 231):
        oeb.register(uri, extension="PDF" if uri in (1, 130, 131, 230) else "MSG")
    assert "230 (4 downloaded" in oeb.fetch().out
    assert [query["start"] for query in oeb.asked("search")] == ["1", "101", "201"]


def test_a_record_that_slides_on_to_the_next_page_is_fetched_once(oeb):
    for uri in (1, 2, 3):
        oeb.register(uri)
    oeb.mishaps["search"] = [(200, reply(oeb.results[:2], more=True)), (200, reply(oeb.results[1:]))]
    assert oeb.fetch().code == 0
    assert oeb.downloads() == [3, 2, 1]


def test_a_search_that_never_ends_is_given_up(oeb):
    oeb.register(1)
    oeb.mishaps["search"] = [(200, reply(oeb.results, more=True))] * 9
    assert "the same ones again" in oeb.fetch().out
    assert len(oeb.asked("search")) == 2


@pytest.mark.parametrize(
    ("answer", "words"),
    [
        ((200, reply(title="Unknown search method")), "Unknown search method"),
        ((200, reply(ErrorCode="TrimException", Message="No access")), "No access"),
        ((200, WEB_PAGE), "not a list of records"),
        ((503, b""), "503"),
    ],
)
def test_a_failed_search_is_not_taken_for_an_empty_docket(oeb, answer, words):
    oeb.register(1)
    oeb.mishaps["search"] = [answer] * 4
    result = oeb.fetch()
    assert (result.code, words in result.out, DOCKET in result.out) == (3, True, True)


@pytest.mark.parametrize(
    ("answer", "sized", "words"),
    [
        ((404, b""), True, "404"),
        ((200, WEB_PAGE), True, "a web page"),
        ((200, pdf(1)[: -80 * 1024]), True, "8,098 bytes came, but the record has 90,018"),
        ((200, pdf(1)[: -80 * 1024]), False, "cut short"),
        ((200, pdf(1)[:100], {"Content-Length": 90_018}), True, "broke off"),
        ((200, b""), False, "neither a PDF nor a workbook"),
    ],
)
def test_a_bad_download_is_named_and_not_kept_and_the_next_fetch_mends_it(oeb, answer, sized, words):
    oeb.register(2)
    oeb.register(1, sized=sized)
    oeb.mishaps[1] = [answer] * 4
    result = oeb.fetch()
    assert (result.code, list(oeb.saved())) == (3, ["2_Rate_Order.pdf"])
    assert any("1_Rate_Order.pdf" in line and words in line for line in result.out.splitlines())
    oeb.mishaps.clear()
    assert (oeb.fetch().code, oeb.saved()["1_Rate_Order.pdf"]) == (0, pdf(1))


def test_requests_are_spaced_and_retries_back_off(oeb, sleeps):
    oeb.register(1)
    oeb.mishaps[1] = [(500, b""), (200, pdf(1)[:-9]), (429, b"", {"Retry-After": 30})]
    assert oeb.fetch(DOCKET, "--pause", 1).code == 0
    assert sleeps == [0, 1, 2, 1, 4, 1, 30, 1]


def test_a_record_is_never_fetched_twice_even_if_its_file_has_been_moved_away(oeb):
    oeb.register(1)
    oeb.fetch()
    (oeb.inbox / DOCKET / "1_Rate_Order.pdf").unlink()
    oeb.register(2)
    assert "1 downloaded, 1 fetched before" in oeb.fetch(DOCKET, DOCKET).out
    assert oeb.downloads() == [1, 2]


@pytest.mark.parametrize("refusal", [(403, b""), (429, b"", {"Retry-After": 3600})])
def test_a_refusal_stops_the_fetch_at_once_and_a_later_one_carries_on(oeb, refusal):
    for uri in (1, 2, 3):
        oeb.register(uri)
    oeb.mishaps[2] = [refusal]
    result = oeb.fetch()
    assert (result.code, "2 left for later" in result.out, oeb.downloads()) == (3, True, [3, 2])
    asked = len(oeb.requests)
    assert "less than an hour ago" in oeb.follow().stopped
    assert len(oeb.requests) == asked
    assert (oeb.fetch().code, oeb.downloads()) == (0, [3, 2, 2, 1])


def test_downloads_stop_short_of_the_burst_that_gets_a_client_refused(oeb, monkeypatch):
    for uri in range(280):
        oeb.register(uri, b"%PDF-")
    assert "200 downloaded, 80 left for later" in oeb.fetch().out
    assert "200 fetched before, 80 left for later" in oeb.fetch().out
    monkeypatch.setattr(fetching, "time", SimpleNamespace(time=lambda: time.time() + 3601))
    assert (oeb.fetch().code, sorted(oeb.downloads())) == (0, list(range(280)))


def test_any_title_gives_a_safe_name_of_its_own(oeb):
    for uri, title in enumerate(["../../up", "a:b*c?\x00\n", "Décision " + "x" * 400, "", "CON", "CON"]):
        oeb.register(uri, title=title)
    oeb.fetch()
    assert sorted(oeb.saved()) == [
        "0_up.pdf",
        "1_a_b_c.pdf",
        f"2_Decision_{'x' * 91}.pdf",
        "3_untitled.pdf",
        "4_CON.pdf",
        "5_CON.pdf",
    ]


def test_following_takes_rate_filings_only(oeb):
    oeb.register(1, SIDocumentType="Correspondence; Application and Evidence")
    oeb.register(2, SIDocumentType="Draft Rate Order", PrimaryApplicationType="")
    oeb.register(3, SIDocumentType="Decision and Order on Cost Awards")
    oeb.register(4, PrimaryApplicationType="Initiatives")
    oeb.register(5, EnergyType="Gas")
    oeb.follow()
    assert oeb.downloads() == [2, 1]


def test_following_takes_decisions_responses_settlements_and_zips_and_counts_the_rest(oeb):
    kinds = ("Decision", "Decision; Procedural Order", "Interrogatory Response from Applicant", "Settlement Proposal")
    for uri, kind in enumerate((*kinds, "Correspondence"), 1):
        oeb.register(uri, SIDocumentType=kind)
    oeb.register(6, (EXAMPLES / "kingston_2010_retypeset.xlsx").read_bytes(), extension="ZIP")
    oeb.register(7, b"Class,Rate\nResidential,30.00\n", extension="CSV")
    oeb.register(8, b"mail", extension="MSG")
    lines = oeb.follow().lines()
    assert len(oeb.saved()) == 6
    assert lines[-1] == "Passed over: 2 new (1 .msg file, 1 Correspondence)"


def test_following_stops_at_the_last_look_and_remembers_what_failed(oeb):
    for uri in range(1, 301):
        oeb.register(uri, extension="PDF" if uri in (1, 300) else "MSG")
    oeb.mishaps[300] = [(404, b"")]
    oeb.follow()
    assert (len(oeb.asked("search")), oeb.saved()) == (1, {})
    for uri in range(301, 451):
        oeb.register(uri, extension="PDF" if uri == 301 else "MSG")
    oeb.follow()
    oeb.follow()
    assert (len(oeb.asked("search")), oeb.downloads()) == (1 + 2 + 1, [300, 300, 301])


def test_a_fetched_file_is_given_its_docket(oeb, warehouse):
    oeb.register(1)
    oeb.fetch()
    [job] = plan(
        take_in(list(oeb.inbox.glob("*/*")), warehouse.path), warehouse.path, None, None, False, OwnFiles()
    ).jobs
    assert job.docket == DOCKET


def test_a_wrong_call_asks_for_nothing(oeb):
    for words, message in [(["EB-2099-12"], "not a docket"), ([DOCKET, "--oeb-url", "nowhere"], "http://")]:
        result = oeb.fetch(*words)
        assert (result.code, message in result.err, oeb.requests) == (2, True, [])


def test_a_service_that_is_away_is_named(oeb):
    with dead_port() as port:
        result = oeb.fetch(DOCKET, "--oeb-url", f"http://127.0.0.1:{port}")
    assert (result.code, "cannot reach 127.0.0.1" in result.out) == (3, True)
