"""How a filed figure is held against a reference value."""

from datetime import date, timedelta
from decimal import Decimal

from ....model.comparison import Check, Comparison, Wanting
from ....model.figure import Figure
from ...engine.rules import Rule, skipped
from ...engine.terms import Term, given
from ...parameters import Parameter, Parameters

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


def unknown(
    check: Check, rate_class: str | None, item: str, figure: Figure, name: str, day: date | None, known: Parameters,
    is_final: bool = False,
) -> Comparison:  # fmt: skip
    """Not checked here. The checks across filings hold it against the last known value and its peers."""
    comparison = skipped(check, rate_class, item, figure.source, lacking(name, day))
    comparison.figure, comparison.filed = figure, None if figure.doubt else figure.value
    if day:
        last = known.last_before(name, day)
        comparison.wanting = Wanting(name, day, last and last.value, last and last.end, is_final)
    return comparison
