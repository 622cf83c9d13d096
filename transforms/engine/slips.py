"""The ways in which people get a number wrong."""

from decimal import Decimal

from ...model.figure import places_of


def slip_between(filed: Decimal, right: Decimal, places: int) -> str | None:
    """The single slip of the hand that turns the right value into the filed one, if there is one."""
    if filed == right:
        return None
    if filed == -right:
        return "a dropped sign" if right < 0 else "a wrong sign"
    if right and filed and any(filed == right.scaleb(shift) for shift in (-3, -2, -1, 1, 2, 3)):
        return "a slipped decimal point"
    if filed * right < 0:
        return None
    places = max(places, places_of(filed), places_of(right))
    one, other = (f"{abs(value).scaleb(places):.0f}".zfill(40) for value in (filed, right))
    apart = [at for at, (a, b) in enumerate(zip(one, other, strict=False)) if a != b]
    if len(apart) == 1:
        return "one wrong digit"
    if len(apart) == 2 and apart[1] == apart[0] + 1 and sorted(one) == sorted(other):
        return "transposed digits"
    return None
