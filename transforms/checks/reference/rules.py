"""How a filed figure is held against a reference value."""

from datetime import date, timedelta
from decimal import Decimal

from ....model.comparison import Check
from ....model.figure import Figure
from ...engine.rules import Rule
from ...engine.terms import Term, given
from ...parameters import Parameter

A_YEAR = timedelta(days=365)


def reference(parameter: Parameter, name: str, value: Decimal | None = None) -> Term:
    """A parameter, or a value that follows from it, as a term that cites its source."""
    return given(parameter.value if value is None else value, name, parameter.source)


def reference_rule(
    check: Check, rate_class: str | None, item: str, figure: Figure, term: Term, confirmed: bool
) -> Rule:
    """An unconfirmed value raises a note at most. A note has no say in which of the filing's own figures is wrong."""
    if confirmed and check.severity != "note":
        return Rule(check, rate_class, item, figure, term)
    return Rule(check._replace(severity="note"), rate_class, item, figure, term, role="overall")


def cited(parameter: Parameter) -> str:
    return f"Source: {parameter.source}{'' if parameter.confirmed else ' (unconfirmed)'}."


def lacking(name: str, day: date | None) -> str:
    return f"the parameter `{name}` for {day}" if day else "the date on which the rates take effect"
