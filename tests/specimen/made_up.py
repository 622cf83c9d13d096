"""Any number of distinct, sound filings from distributors that do not exist."""

import random
from dataclasses import replace
from datetime import date
from decimal import Decimal

from .applications import EXAMPLE_FALLS, Application, RateClass
from .pages import to_places

_SYLLABLES = ("ba", "de", "fi", "go", "ku", "la", "me", "ni", "po", "ru", "sa", "te", "vi", "wo", "zu", "ha", "jo")


def made_up_name(number: int) -> str:
    syllables = [_SYLLABLES[number // len(_SYLLABLES) ** place % len(_SYLLABLES)] for place in range(4)]
    return f"Example {''.join(syllables).title()} Hydro Inc."


def made_up_docket(number: int, year: int) -> str:
    return f"EB-{year - 1}-{1000 + number % 9000}"


def varied(rng: random.Random, value: Decimal, places: int) -> Decimal:
    """Within a fifth of a value."""
    return to_places(value * rng.randint(800, 1200) / 1000, places)


def made_up_application(number: int, year: int) -> Application:
    """The same number and year always give the same application."""
    rng = random.Random(f"{number} {year}")
    loss = varied(rng, Decimal("0.046"), 4)
    losses = (1 + loss, Decimal("1.0145"), Decimal("0.99") + loss, Decimal("1.0045"))
    factors = {"K-Factor": Decimal(rng.randint(-6, -3)) / 1000}
    factors["Federal Tax" if year <= 2009 else "PILs"] = Decimal(rng.randint(-5, -1)) / 1000
    if year > 2009:
        factors["OCT"] = varied(rng, EXAMPLE_FALLS.factors["OCT"] * 1000, 8) / 1000
    return replace(
        EXAMPLE_FALLS,
        ldc=made_up_name(number),
        docket=made_up_docket(number, year),
        licence=f"ED-2003-{1000 + number % 9000}",
        effective_on=date(year, 5, 1),
        classes=tuple(_varied_class(rng, each, year, losses) for each in EXAMPLE_FALLS.classes),
        factors=factors,
        inflation=Decimal("0.023" if year <= 2009 else "0.013"),
        network_change=varied(rng, Decimal("0.09"), 3),
        connection_change=varied(rng, Decimal("-0.022"), 3),
        loss_factors=losses,
    )


def _varied_class(rng: random.Random, like: RateClass, year: int, losses: tuple[Decimal, ...]) -> RateClass:
    assert like.bill is not None
    kwh, kw, _ = like.bill
    rates = {name: varied(rng, getattr(like, name), 4) for name in ("volumetric", "network", "connection")}
    return replace(
        like,
        service_charge=varied(rng, like.service_charge, 2),
        low_voltage=varied(rng, like.low_voltage, 4) if year > 2009 else Decimal(0),
        rider=varied(rng, like.rider, 5) if year > 2009 else Decimal(0),
        bill=(kwh, kw, losses[1] if kw > 5000 else losses[0]),
        **rates,
    )
