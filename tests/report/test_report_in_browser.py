"""The report as a reviewer meets it: opened from disk, in headless Chromium."""

import io
import os
import shutil
from contextlib import contextmanager

import pdfplumber
import pytest
from harness import Warehouse
from made_up_reports import STALE, TRANSPOSED, application, report_file
from playwright.sync_api import expect, sync_playwright
from specimen.applications import OAKVILLE_2009

pytestmark = pytest.mark.xdist_group("browser")

QUIET = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"]


@pytest.fixture(scope="module")
def chromium():
    found = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    if not found:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("there is no chromium on PATH")
    return found


@pytest.fixture(scope="module")
def loaded(chromium, tmp_path_factory):
    folder = tmp_path_factory.mktemp("browser")
    application(folder / "inbox" / "falls.pdf", TRANSPOSED | STALE)
    clean = {"ldc": "Clean Creek Hydro Ltd.", "docket": "EB-2008-9903", "licence": ""}
    application(folder / "inbox" / "creek.txt", effective_on=OAKVILLE_2009.effective_on, **clean)
    (folder / "inbox" / "<img src=x onerror=alert(1)>.pdf").touch()
    warehouse = Warehouse(folder)
    assert warehouse.run(folder / "inbox").code == 3
    return warehouse


@pytest.fixture(scope="module")
def browser(chromium, loaded):
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=QUIET)


@contextmanager
def opened(browser, file, **settings):
    """Fails on any console message, script error, dialog, or request for more than the page itself."""
    troubles = []
    with browser.new_context(**settings) as context:
        page = context.new_page()
        for event in ("console", "pageerror", "dialog", "requestfailed"):
            page.on(event, lambda trouble: troubles.append(trouble))
        requests = []
        page.on("request", lambda request: requests.append((request.url.partition(":")[0], request.resource_type)))
        page.goto(file.as_uri())
        yield page
    assert troubles == [] and set(requests) == {("file", "document")}


def test_a_reviewer_filters_the_index_and_opens_a_finding(browser, loaded):
    with opened(browser, loaded.reports / "index.html") as page:
        names = page.locator("#filings tr:visible .name")
        expect(names).to_have_text(["Example Falls Hydro Inc.", "Clean Creek Hydro Ltd."])
        expect(page.locator("#unread")).to_contain_text("<img src=x onerror=alert(1)>.pdf")
        page.get_by_label("Year").select_option("2009")
        expect(names).to_have_text(["Clean Creek Hydro Ltd."])
        page.get_by_label("Result").select_option("Errors")
        expect(page.locator("#shown")).to_have_text("0 of 2 shown")
        page.get_by_label("Year").select_option("")
        page.get_by_label("Result").select_option("")
        page.get_by_label("Distributor").select_option("Clean Creek Hydro Ltd.")
        expect(names).to_have_text(["Clean Creek Hydro Ltd."])
        page.get_by_label("Distributor").select_option("")
        page.get_by_label("Search").fill("SERVICE charge")
        expect(names).to_have_text(["Example Falls Hydro Inc."])

        names.click()
        page.get_by_text("Expand all").click()
        page.get_by_text("Collapse all").click()
        finding = page.locator(".finding", has_text="Residential: Proposed service charge")
        crop = finding.locator("img").first
        expect(crop).to_be_hidden()
        finding.locator("summary").first.click()
        expect(crop).to_be_visible()
        assert crop.evaluate("picture => picture.naturalWidth") > 300
        expect(finding.locator(".values dd")).to_contain_text(["13.89", "13.98", "$0.09"])

        page.get_by_text("Rates over time").click()
        expect(page.locator("#history")).to_be_visible()


def test_a_sign_on_the_map_unfolds_the_list_at_its_table(browser, loaded):
    with opened(browser, report_file(loaded, "example*.html")) as page:
        page.get_by_text("Expand all").click()
        page.get_by_text("Collapse all").click()
        third = page.locator(".mapped li").nth(2)
        expect(third).to_be_hidden()
        page.locator(".strip a").nth(2).click()
        expect(third).to_be_in_viewport()


def test_the_questions_are_copied_with_their_numbers(browser, loaded):
    permissions = ["clipboard-read", "clipboard-write"]
    with opened(browser, report_file(loaded, "example*.html"), permissions=permissions) as page:
        page.get_by_text("Copy all").click()
        expect(page.locator("#copy")).to_have_text("Copied")
        copied = page.evaluate("navigator.clipboard.readText()")
    assert copied.startswith("1. Reference: EB-2009-9901, falls.pdf, page ") and "\n2. Reference: " in copied


def test_the_pages_read_with_scripts_off_and_on_a_phone(browser, loaded):
    settings = {"java_script_enabled": False, "viewport": {"width": 390, "height": 800}}
    with opened(browser, loaded.reports / "index.html", **settings) as page:
        assert page.locator("#filters").is_hidden()
        page.get_by_role("link", name="Example Falls").click()
        page.wait_for_load_state()
        assert page.locator(".finding img").first.is_visible() and page.locator("#copy").is_hidden()
        assert page.evaluate("document.documentElement.scrollWidth") == 390


def test_printing_unfolds_everything_and_drops_the_controls(browser, loaded):
    with opened(browser, report_file(loaded, "example*.html")) as page, pdfplumber.open(io.BytesIO(page.pdf())) as pdf:
        printed = " ".join(each.extract_text() for each in pdf.pages)
    assert "Service Charge $ 31.82" in printed and "Expand all" not in printed
