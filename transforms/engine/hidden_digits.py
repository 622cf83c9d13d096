"""Get back the digits that a display hides, from the figures that it was worked from."""

from .terms import Function, Span, Term, value_of


def sharpened(filed: Term, worked: Term) -> Term:
    """The worked value where the filed one could be its display, and otherwise the filed one.

    A later step is then checked to the cent, and a wrong figure that was carried into it is still blamed only once.
    """

    def choose(printed: Span, precise: Span) -> Span:
        return precise if printed.low <= precise.high and precise.low <= printed.high else printed

    return Function("{}", choose, filed, worked) if value_of(worked) is not None else filed
