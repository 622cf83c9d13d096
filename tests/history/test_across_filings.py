"""The checks across filings, on made-up histories.

Each year, Example Lakes moves its distribution rates by 3.3%, network by 6.1% and connection by -2.4%. Most cases share
one warehouse, each as a distributor of its own, so that the expectations are set up once.
"""

import random
from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest
from harness import Warehouse, decimals
from specimen.generator import EXAMPLE_RAPIDS, rate_generator
from specimen.histories import (
    CONNECTION,
    FIXED,
    LARGE,
    LIGHTS,
    NETWORK,
    RESIDENTIAL,
    SMALL,
    VOLUMETRIC,
    first_year,
    rider,
)
from specimen.pages import Mistake, Sheet
from specimen.writers import write

pytestmark = pytest.mark.xdist_group("across filings")

CASES = {}


def case(build):
    """Register a function that gives a distributor's files, by name, from its first year."""
    CASES[build.__name__] = build
    return build


def orders(*years):
    return {f"order_{year.year}.txt": year.order() for year in years}


def applications(*years):
    return {f"application_{year.year}.txt": year.application() for year in years}


def written(files, folder):
    folder.mkdir()
    for name, sheets in files.items():
        if isinstance(sheets, str):
            (folder / name).write_text(sheets)
        else:
            write(sheets, folder / name)
    return [folder / name for name in files]


def overstay(year, last):
    for name in year.tariff:
        year = year.with_rate(name, rider(last.year), last.rate(name, rider(last.year)))
    return year


@case
def sound(one):
    two = one.next()
    return orders(one, two, two.next()) | applications(two, two.next())


@case
def planted_in_orders(one):
    two = overstay(one.next(), one).with_rate(SMALL, FIXED, "34.55")
    return orders(one, two, two.next())


@case
def planted_in_applications(one):
    two = overstay(one.next(), one)
    three = two.next(current=(LARGE, VOLUMETRIC, one.rate(LARGE, VOLUMETRIC)))
    return orders(one, two, three) | applications(two, three) | {"application_2025.xlsx": three.application()}


@case
def stale_order_put_right(one):
    two = one.next()
    stale = two.with_rate(LARGE, NETWORK, "3.5218")
    return orders(one, stale, two.next()) | applications(two, two.next())


@case
def redated_rider(one):
    return orders(one, one.next().with_rate(SMALL, rider(2023, until=2024), one.rate(SMALL, rider(2023))))


@case
def whole_tariff_stale(one):
    return orders(one, one.next()) | applications(replace(one.next().next(), current=one.tariff))


@case
def missing_year(one):
    three = one.next().next()
    return orders(one, three.with_rate(SMALL, FIXED, "50.00")) | applications(three)


@case
def going_fixed(one):
    one = replace(one, year=2017).with_rate(RESIDENTIAL, FIXED, "20.00").with_rate(RESIDENTIAL, VOLUMETRIC, "0.0100")
    two = one.next().with_rate(RESIDENTIAL, FIXED, "24.53").with_rate(RESIDENTIAL, VOLUMETRIC, "0.0052")
    return orders(one, two, two.next().with_rate(RESIDENTIAL, FIXED, "29.37").with_rate(RESIDENTIAL, VOLUMETRIC, None))


@case
def rebased(one):
    two = replace(one.next(), loss_factor="1.0391")
    return orders(one, two.with_rate(LARGE, FIXED, "212.40").with_rate(LARGE, VOLUMETRIC, "4.6017"))


@case
def class_moved(one):
    return orders(one, one.next().with_rate(LIGHTS, FIXED, "1.94").with_rate(LIGHTS, VOLUMETRIC, "8.0142"))


@case
def slipped_point(one):
    return orders(one, one.next().with_rate(RESIDENTIAL, NETWORK, "0.1000"))


@case
def far_from_peers(one):
    return orders(one.with_rate(RESIDENTIAL, FIXED, "312.00"))


@case
def workbook_differs(one):
    two = one.next()
    typo = two.with_rate(LARGE, CONNECTION, "2.4826")
    return {"application.pdf": typo.application(), "application.xlsx": two.application()}


@case
def rider_dropped(one):
    return {"order.txt": one.with_rate(SMALL, rider(2023), None).order(), "order.xlsx": one.order()}


@case
def revised(one):
    wrong, right = one.next(current=(SMALL, FIXED, Decimal("35.45"))), one.next()
    return orders(one, right.with_rate(SMALL, rider(2024), "0.0019")) | {
        "first.txt": wrong.application(date(2023, 8, 14)),
        "first.xlsx": wrong.application(),
        "second.txt": right.application(date(2023, 10, 2)),
        "second.xlsx": right.application(date(2023, 10, 3)),
    }


@case
def one_class_corrected(one):
    corrected = one.with_rate(SMALL, FIXED, "34.65")
    page = replace(corrected, tariff={SMALL: corrected.tariff[SMALL]})
    return orders(one) | {"correction.txt": page.order(date(2022, 12, 20))}


@case
def two_zones(one):
    north, south = replace(one, zone="North"), replace(one, zone="South").with_rate(SMALL, FIXED, "41.00")
    return {f"{year.zone}_{year.year}.txt": year.order() for each in (north, south) for year in (each, each.next())}


def modelled(one, key, change):
    """An application with its rate model, a clean workbook of it, and the orders before and after it."""
    levies = ("capacity", Decimal("0.0004")), ("rural", Decimal("0.0015"))
    model = replace(EXAMPLE_RAPIDS, ldc=one.ldc, docket=f"EB-2025-{one.case}", last_years_levies=levies)
    clean, filed = rate_generator(model), rate_generator(model, {key: Mistake(change, carried=True)})

    def order(sheets, name, docket):
        effective, *lines = next(sheet for sheet in sheets if sheet.name == name).rows[1:]
        return [Sheet(name, [[one.ldc], ["TARIFF OF RATES AND CHARGES"], effective, [docket], *lines])]

    return {
        "order_2025.txt": order(clean, "Current Tariff", f"EB-2024-{one.case}"),
        "application.txt": filed,
        "application.xlsx": clean,
        "order_2026.txt": order(filed, "Proposed Tariff", model.docket),
    }


@case
def model_starts_wrong(one):
    return modelled(one, f"current/{LARGE}/network", lambda _: Decimal("4.0011"))


@case
def model_ends_stale(one):
    return modelled(one, f"proposed/{LARGE}/network", lambda _: Decimal("4.1736"))


def name_of(case_name):
    return f"{case_name.replace('_', ' ').title()} Hydro Inc."


def with_feed(first, **figures):
    """An order whose customers differ, and the feed's row for it."""
    until = "effective until December 31, 2023"
    order = f"""{first.ldc}
TARIFF OF RATES AND CHARGES
Effective and Implementation Date January 1, 2023
{first.docket}
RESIDENTIAL SERVICE CLASSIFICATION
Service Charge* - applicable to year-round customers $ 100.00
Service Charge - applicable to Seasonal customers $ 70.00
Rate Rider for Storm Costs (Not applicable to former Millbrook customers) - {until} $/kWh 0.0020
Rate Rider for Account 1595 (Applicable to former Millbrook customers only) - {until} $/kWh 0.0005
*The service charge will be reduced by the applicable RRRP credit, currently at $60.50.
"""
    fields = {"Dist": first.ldc, "Class": "RESIDENTIAL", "YEAR": 2023} | figures
    row = "".join(f"<{tag}>{value}</{tag}>\n" for tag, value in fields.items())
    return {"order.txt": order, "feed.xml": f"<BillDataTable>\n<BillDataRow>\n{row}</BillDataRow>\n</BillDataTable>"}


@case
def feed_of_the_usual_customer(first):
    return with_feed(first, SC="39.50", DC="0.0020")  # 100.00 - 60.50


@case
def feed_of_another_customer(first):
    return with_feed(first, SC="70.00", DC="0.0005")


@case
def feed_adds_alternatives(first):
    return with_feed(first, SC="170.00", DC="0.0025")


@case
def feed_out_of_step(first):
    return with_feed(first, SC="100.00", DC="0")


@pytest.fixture(scope="module")
def cases(tmp_path_factory):
    folder = tmp_path_factory.mktemp("cases")
    for number, (name, build) in enumerate(CASES.items()):
        written(build(first_year(ldc=name_of(name), case=9000 + number)), folder / name)
    warehouse = Warehouse(tmp_path_factory.mktemp("warehouse"))
    assert warehouse.run(folder).code == 0
    return warehouse


def found(warehouse, build, columns="check_id, severity, filed, expected"):
    """Apart from the notes of what a decision changed, which tests/docket covers."""
    own = f"{of(build)} AND NOT superseded AND check_id <> 'decision.change'"
    return warehouse.rows(f"SELECT {columns} FROM findings WHERE {own} ORDER BY check_id")


def of(build):
    return f"ldc = '{name_of(build.__name__)}'"


@pytest.mark.parametrize("build", [sound, missing_year, going_fixed, rebased, two_zones, one_class_corrected, revised])
def test_a_sound_history_raises_nothing(cases, build):
    assert found(cases, build, "message") == []


@pytest.mark.parametrize(
    ("build", "fixed", "volumetric"),
    [
        (feed_of_the_usual_customer, ("agrees", "39.50"), ("agrees", "0.0020")),
        (feed_of_another_customer, ("agrees", "70.00"), ("agrees", "0.0005")),
        (feed_adds_alternatives, ("differs", "100.00"), ("differs", "0.0020")),
        (feed_out_of_step, ("agrees", "100.00"), ("differs", "0.0020")),
    ],
)
def test_the_feed_must_give_what_some_one_customer_pays(cases, build, fixed, volumetric):
    own = f"check_id = 'history.feed' AND contains(item, '{name_of(build.__name__)}')"
    rows = cases.rows(f"SELECT verdict, recomputed FROM comparisons WHERE {own} ORDER BY item")
    assert rows == [(verdict, Decimal(value)) for verdict, value in (fixed, volumetric)]


def test_a_feed_that_adds_alternatives_is_said_to(cases):
    [message] = cases.column("SELECT message FROM findings WHERE likely_cause LIKE '%alternatives%'")
    assert "100.00 (year_round) + 70.00 (seasonal)" in message


def test_a_sound_history_is_checked_and_not_passed_over(cases):
    query = f"SELECT check_id, count(*) FROM comparisons JOIN documents USING (document_id) WHERE {of(sound)}"
    agreeing = dict(cases.rows(f"{query} AND verdict IN ('agrees', 'rounding') GROUP BY ALL"))
    # Two years of 15 moving rates; and as current rates, those with 4 riders and a loss factor.
    assert (agreeing["history.movement"], agreeing["history.current"]) == (30, 40)


def test_orders_alone_show_a_stale_rate_and_an_overstayed_rider(cases):
    expired, stale = found(cases, planted_in_orders, "check_id, severity, filed, expected, likely_cause, effect")
    assert expired[:2] == ("history.expired_rider", "warning")
    # 34.55 x 1.033 = 35.69
    assert stale == ("history.movement", "warning", *decimals("34.55 35.69"), "last year's rate", Decimal("-1.14"))


def test_a_fault_that_applications_and_orders_all_repeat_is_found_once(cases):
    stale, expired = found(cases, planted_in_applications, "check_id, severity, filed, expected, likely_cause, path")
    # 4.3125 x 1.033 = 4.4548
    assert stale[:5] == ("history.current", "error", *decimals("4.3125 4.4548"), "the rate approved from 2023-01-01")
    assert (expired[0], expired[5].endswith("application_2024.txt")) == ("history.expired_rider", True)


def test_a_fault_that_runs_through_a_rate_model_into_the_order_is_found_once(cases):
    """The model also moves one class by a revenue-to-cost adjustment, which the orders alone would not explain."""
    levies = [("movement.reset", Decimal("0.0006"))] * 4  # Two changed in 2026, and two files say so.
    assert found(cases, model_starts_wrong)[0] == ("history.current", "error", *decimals("4.0011 4.1736"))
    assert found(cases, model_starts_wrong, "check_id, filed")[1:] == levies
    assert found(cases, model_ends_stale, "check_id, filed") == [*levies, ("wholesale.tariff_rate", Decimal("4.1736"))]


def test_next_years_application_is_not_blamed_for_putting_an_orders_mistake_right(cases):
    assert found(cases, stale_order_put_right) == [("history.movement", "warning", *decimals("3.5218 3.7366"))]


def test_a_rider_that_comes_back_with_a_later_date_has_overstayed(cases):
    assert found(cases, redated_rider, "check_id, severity, filed_text") == [
        ("history.expired_rider", "warning", "ended 2023-12-31")
    ]


def test_starting_from_the_tariff_of_two_years_ago_is_one_error(cases):
    assert found(cases, whole_tariff_stale, "check_id, severity") == [("history.current", "error")]


def test_a_missing_year_is_said_to_be_missing(cases):
    query = f"SELECT check_id FROM comparisons JOIN documents USING (document_id) WHERE {of(missing_year)}"
    skipped = cases.column(f"{query} AND verdict = 'not_checked' AND check_id LIKE 'history.%' ORDER BY 1")
    assert skipped == ["history.current", "history.movement"]


def test_a_class_that_moved_as_a_whole_is_one_note_and_has_its_own_adjustment(cases):
    assert found(cases, class_moved, "check_id, severity, class_key") == [
        ("history.movement", "note", "street_lighting")
    ]
    query = f"SELECT adjustment FROM implied_adjustments WHERE {of(class_moved)} AND component = 'distribution'"
    assert cases.column(f"{query} ORDER BY class_key") == decimals("0.033 0.033 0.033 -0.1")


def test_a_slipped_point_is_one_finding_though_three_checks_would_see_it(cases):
    assert found(cases, slipped_point, "check_id, likely_cause") == [("history.movement", "a slipped decimal point")]


def test_a_rate_far_from_its_peers_is_a_note(cases):
    assert found(cases, far_from_peers) == [("history.peers", "note", *decimals("312 31.20"))]


def test_a_pdf_is_held_against_its_workbook(cases):
    # 2.5473 x 0.976 = 2.4862
    assert found(cases, workbook_differs) == [("history.files", "warning", *decimals("2.4826 2.4862"))]
    assert cases.rows(
        f"SELECT count(DISTINCT filing_id), count(superseded_by) FROM documents WHERE {of(workbook_differs)}"
    ) == [(1, 0)]


def test_a_rider_that_one_file_lacks_is_a_note(cases):
    assert found(cases, rider_dropped, "check_id, severity, filed_text") == [("history.files", "note", "absent")]


def test_a_revision_supersedes_without_erasing_and_an_order_supersedes_no_application(cases):
    replaced = cases.rows(f"""
        SELECT parse_filename(old.path), parse_filename(new.path) FROM documents AS old
        JOIN documents AS new ON old.superseded_by = new.document_id WHERE old.{of(revised)} ORDER BY 1
    """)
    assert replaced == [("first.txt", "second.xlsx"), ("first.xlsx", "second.xlsx")]
    assert cases.column(f"SELECT DISTINCT filed FROM findings WHERE {of(revised)} AND superseded") == decimals("35.45")
    query = (
        f"SELECT proposed, approved FROM proposed_and_approved WHERE {of(revised)} AND difference IS DISTINCT FROM 0"
    )
    assert cases.rows(query) == [tuple(decimals("0.0021 0.0019"))]


def test_a_corrected_page_replaces_only_its_class(cases):
    query = f"SELECT rate FROM rates_on('2023-06-01') WHERE {of(one_class_corrected)} AND charge_key = 'service_charge'"
    assert cases.column(f"{query} ORDER BY 1") == decimals("2.15 31.20 34.65 212.40")
    query = f"SELECT DISTINCT class_key FROM rates WHERE {of(one_class_corrected)} AND superseded"
    assert cases.column(f"{query} AND class_key IS NOT NULL") == ["gs_under_50"]


def test_the_rates_in_force_change_on_the_day_and_leave_out_a_rider_that_has_ended(cases):
    def on(day):
        lines = f"{of(sound)} AND class_key = 'residential' AND charge_key IN ('service_charge', 'rider')"
        return cases.rows(f"SELECT rate, outdated FROM rates_on('{day}') WHERE {lines} ORDER BY 1 DESC")

    assert on("2022-12-31") == []
    assert on("2023-12-31") == [(Decimal("31.20"), False), (Decimal("0.0014"), False)]
    assert on("2024-01-01")[0] == (Decimal("32.23"), False)
    assert on("2026-01-01") == [(Decimal("33.29"), True)]


def test_explain_shows_the_other_documents_figure(cases):
    [(finding_id,), _] = found(cases, planted_in_applications, "finding_id")
    assert "4.4548  [order_2024.txt, line" in cases.command("explain", finding_id).out


def test_the_order_of_arrival_does_not_change_the_warehouse(cases, warehouse):
    files = cases.column("SELECT path FROM documents ORDER BY path")
    odd = [file for file in files if far_from_peers.__name__ in file]
    rest = [file for file in files if file not in odd]
    random.Random(5).shuffle(rest)
    warehouse.run(*odd)
    assert warehouse.column("SELECT check_id FROM findings") == []
    for start in range(3):
        warehouse.run(*rest[start::3])
    assert warehouse.content() == cases.content()
