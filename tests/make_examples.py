"""Write the example filings: `python tests/make_examples.py [FOLDER]`.

Errors are planted under a made-up name only.
"""

import sys
from decimal import Decimal
from pathlib import Path

from specimen.applications import EXAMPLE_FALLS, KINGSTON_2010, OAKVILLE_2009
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


def make_examples(folder: Path) -> None:
    write(rate_model(KINGSTON_2010), folder / "kingston_2010_retypeset.xlsx")
    write(rate_model(OAKVILLE_2009), folder / "oakville_2009_retypeset.pdf")
    write(rate_order(PUC_2026), folder / "puc_2026_retypeset.pdf")
    write(rate_model(EXAMPLE_FALLS, PLANTED), folder / "example_falls_2010_made_up.pdf")


if __name__ == "__main__":
    make_examples(Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).parent.parent / "examples")
