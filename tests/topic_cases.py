"""Set-up that the tests of several topics share: sheets to read, and ways to pick out comparisons."""

import re
from dataclasses import replace
from decimal import Decimal

from harness import causes_of, comparisons_of
from specimen.applications import EXAMPLE_FALLS
from specimen.generator import EXAMPLE_RAPIDS, rate_generator
from specimen.writers import write

ONE_CLASS = replace(EXAMPLE_FALLS, classes=EXAMPLE_FALLS.classes[:1])
SMALL, LARGE = "GENERAL SERVICE LESS THAN 50 KW", "GENERAL SERVICE 50 TO 4,999 KW"
_CAP = """Price Escalator\t{}\tProductivity Factor\t{}
Associated Stretch Factor Value\t{}\tPrice Cap Index\t{}
Rate Class\tCurrent MFC\tMFC Adjustment from R/C Model\tCurrent Volumetric Charge\tDVR Adjustment from R/C Model\t\
Price Cap Index to be Applied to MFC and DVR\tProposed MFC\tProposed Volumetric Charge
"""
_REFERENCE_CHECKS = ("ev.", "province.", "reference.")
_RIDER_CHECKS = ("deferral.", "rider.", "forgone.", "movement.")


def written_model(tmp_path, sheets):
    places = write(sheets, tmp_path / "model.txt")
    return tmp_path / "model.txt", places


def written_generator(folder, suffix, model=EXAMPLE_RAPIDS, mistakes=None):
    """`plain` is text whose cells have run together, so that blanks leave no trace."""
    path = folder / f"application.{'txt' if suffix == 'plain' else suffix}"
    places = write(rate_generator(model, mistakes), path)
    if suffix == "plain":
        path.write_text(re.sub(r"[\t ]+", " ", path.read_text()))
    return path, places


def price_cap_sheet(year, factors, row):
    return f"Effective Date: May 1, {year}\n" + _CAP.format(*factors.split()) + row.replace("|", "\t")


def written_sheets(sheets, path, only=""):
    return write([sheet for sheet in sheets if sheet.name.startswith(only)], path)


def tariff(*lines, title="TARIFF OF RATES AND CHARGES", year=2026):
    heading = [title, f"Effective and Implementation Date January 1, {year}", "LARGE USE SERVICE CLASSIFICATION"]
    return "\n".join(["Example Falls Hydro Inc.", *heading, "Service Charge $ 9,000.00", *lines, ""])


def of_reference_values(comparisons, verdict="differs"):
    return [each for each in comparisons if each.check.id.startswith(_REFERENCE_CHECKS) and each.verdict == verdict]


def raised(source, parameters=()):
    """The check and severity of each finding that a reference value raises."""
    return [
        (each.check.id, each.severity or each.check.severity)
        for each in of_reference_values(causes_of(source, parameters=parameters))
    ]


def of_riders(comparisons):
    return [each for each in comparisons if each.check.id.startswith(_RIDER_CHECKS)]


def number(text):
    return Decimal(text.replace(",", ""))


def unsettled_and_unchecked(path, places):
    """Of a filing of riders: the first words of the items that do not agree, and the derived figures left unchecked."""
    comparisons = of_riders(comparisons_of(path))
    unsettled = {each.item.split()[0] for each in comparisons if each.verdict not in ("agrees", "rounding")}
    derived = ("/closing", "/claim", "/rider", "/total", "/subtotal", "/revenue", "/deferral")
    keys = [key for key in places if key.startswith(("deferral/", "forgone/")) and key.endswith(derived)]
    assert keys
    unchecked = {places[key] for key in keys if "earlier" not in key} - {str(each.source) for each in comparisons}
    return unsettled, unchecked
