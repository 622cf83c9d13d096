"""Made-up filings that are quick to read, for tests of what happens around the reading."""

from dataclasses import replace
from decimal import Decimal

from specimen.applications import EXAMPLE_FALLS
from specimen.pages import Mistake
from specimen.rate_model import rate_model
from specimen.writers import write

TRANSPOSED = {"proposed/Residential/fixed": Mistake(lambda _: Decimal("13.89"), carried=True)}


def tariff(path, charge="30.00"):
    """It names neither its distributor nor its docket."""
    path.parent.mkdir(parents=True, exist_ok=True)
    lines = [
        "TARIFF OF RATES AND CHARGES",
        "Effective and Implementation Date January 1, 2026",
        "RESIDENTIAL SERVICE CLASSIFICATION",
        f"Service Charge $ {charge}",
        "Retail Transmission Rate - Network Service Rate $/kWh 0.0126",
        "Wholesale Market Service Rate (WMS) - not including CBR $/kWh 0.0041",
    ]
    path.write_text("\n".join(lines))
    return path


def application(path, number=0):
    """Each number is another distributor's, and has one error: a service charge of 13.89 for 13.98."""
    path.parent.mkdir(parents=True, exist_ok=True)
    write(rate_model(replace(EXAMPLE_FALLS, **_identity(number)), TRANSPOSED), path)
    return path


def _identity(number):
    town = "".join(chr(ord("a") + int(digit)) * 3 for digit in str(number)).title()
    return {"ldc": f"Example {town} Hydro Inc.", "docket": f"EB-2009-9{number:03}", "licence": f"ED-2003-9{number:03}"}


def own_parameter(folder, year, wholesale_market):
    folder.mkdir(exist_ok=True)
    period = f'from = {year}-01-01\nto = {year}-12-31\nsource = "Made up"\nconfirmed = true'
    (folder / "own.toml").write_text(f"[[period]]\n{period}\nwholesale_market = {wholesale_market}\n")
    return folder
