"""Write the example filings: `python tests/make_examples.py [FOLDER]`.

Errors are planted under a made-up name only.
"""

import sys
from dataclasses import replace
from decimal import Decimal
from pathlib import Path

from specimen.applications import EXAMPLE_FALLS, KINGSTON_2010, OAKVILLE_2009
from specimen.docket import docket_from
from specimen.docket_facts import made_up_facts
from specimen.pages import Mistake
from specimen.rate_model import rate_model
from specimen.rate_orders import PUC_2026, rate_order
from specimen.writers import write

PLANTED = {
    # Transposed digits on the tariff, which the bill then repeats.
    "proposed/Residential/fixed": Mistake(lambda _: Decimal("13.89"), carried=True),
    # Last year's rate left in place.
    "proposed/General Service 50 to 4,999 kW/network": Mistake(lambda _: Decimal("2.0871"), carried=True),
    # A lone typo in one line of a bill.
    "bill/General Service Less Than 50 kW/proposed/Distribution Volumetric Rate/charge": Mistake(
        lambda right: right + 3
    ),
}

PLANTED_IN_DOCKET = {
    # A rider left at twice its size, which the tariff, the bill, the summary and the decision then repeat.
    "riders/GENERAL SERVICE 50 TO 4,999 KW/result": Mistake(lambda right: right * 2, carried=True),
    # Interest projected on twice the principal, which the claim and the riders then carry.
    "continuity/1584/projected": Mistake(lambda right: right * 2, carried=True),
    # An approved rate left at the application's placeholder for inflation.
    "decision/tariff/RESIDENTIAL/fixed": Mistake(lambda _: Decimal("36.28")),
    # A lone typo in one month's forecast cost of transmission.
    "forecast wholesale/IESO/July/network_amount": Mistake(lambda right: right + 9000),
}


def make_docket(folder: Path) -> None:
    """It has a host, a wholesale market participant, and Class A and transition customers.

    Its summary is left from a run of the model with another inflation factor.
    """
    facts = made_up_facts(50)
    facts = replace(facts, model=replace(facts.model, ldc="Example Narrows Hydro Inc.", docket="EB-2026-9903"))
    files = docket_from(facts, PLANTED_IN_DOCKET, earlier="inflation")
    folder.mkdir(exist_ok=True)
    write(files["model"], folder / "example_narrows_2027_rate_generator.xlsx")
    write(files["application"], folder / "example_narrows_2027_application.pdf")
    write(files["decision"], folder / "example_narrows_2027_decision.pdf")


def make_examples(folder: Path) -> None:
    make_docket(folder / "docket_2027_made_up")
    write(rate_model(KINGSTON_2010), folder / "kingston_2010_retypeset.xlsx")
    write(rate_model(OAKVILLE_2009), folder / "oakville_2009_retypeset.pdf")
    write(rate_order(PUC_2026), folder / "puc_2026_retypeset.pdf")
    write(rate_model(EXAMPLE_FALLS, PLANTED), folder / "example_falls_2010_made_up.pdf")


if __name__ == "__main__":
    make_examples(Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).parent.parent / "examples")
