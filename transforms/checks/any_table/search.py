"""Find the relations that a table bears out: each needs figures that chance cannot explain, or words that state it."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain

from .axes import Axis, Operand, Relation, Series
from .candidates import as_share, as_span, as_total, by_formula, by_period, of_two

_BY_FIGURES, _BY_WORDS = 10, 1
"""The evidence that it takes, in bits. Ten is one chance in a thousand."""
_NEAR, _STRIDES = 12, (2, 3, 4)
_MOST_UNPROVED = 3
"""A total that fails in more places than this is worked in some other way."""
_WIDEST = 60
_LONG = 200
"""In a longer table, the rows are records, and only those whose words say so are worked from others."""


def relations_of(axis: Axis, totals: Sequence[int] = ()) -> list[Relation]:
    """`totals` are the places of the totals that cross it."""
    found: list[Relation] = []
    standing: list[Series] = []
    for at, result in enumerate(axis.series):
        relation = None
        if len(axis.series) <= _LONG or result.says or at == len(axis.series) - 1:
            candidates = list(filter(_is_borne_out, _candidates(axis, at, standing, totals)))
            # A total of the lines before it is that, though it may also be a product, or part of a later sum.
            sums = [each for each in candidates if each.stated and each.form == "sum" and len(each.witnesses) > 2]
            later = set(axis.series[at : at + 3 * _NEAR])
            best = _best(candidates)
            is_usual = best and best.form == "sum" and later.isdisjoint(best.series())
            relation = best if is_usual else _best(each for each in sums if later.isdisjoint(each.series())) or best
        if relation:
            # Two figures and their product are also a quotient. The one that is printed last is the result.
            members = {result, *relation.series()}
            found[-_WIDEST:] = [each for each in found[-_WIDEST:] if {each.result, *each.series()} != members]
            found.append(relation)
        if result.says == "opening" and (opening := _best(by_period(result, axis.series[at + 1 : at + 3 * _NEAR]))):
            found.append(opening)
        parts = list(relation.series()) if relation and relation.form == "sum" else []
        if parts and set(standing[-len(parts) :]) == set(parts):
            del standing[-len(parts) :]
        if not result.is_percent:
            standing.append(result)
    return found


def _candidates(axis: Axis, at: int, standing: Sequence[Series], totals: Sequence[int]) -> Iterator[Relation]:
    result, before = axis.series[at], axis.series[max(0, at - _NEAR) : at]
    near = list(dict.fromkeys((*standing[-_NEAR:], *before)))
    yield from by_formula(result, axis)
    if not result.is_percent:
        yield from as_total(result, standing)
    if result.says == "total":
        after = axis.series[at + 1 : at + 3 * _NEAR]
        yield from as_total(result, [each for each in reversed(after) if not each.is_percent])
        for stride in _STRIDES if not axis.is_down else ():
            yield from as_total(result, axis.series[at % stride : at : stride])
        sub_totals = [each for each in axis.series[max(0, at - _LONG) : at] if each.says == "total"]
        yield from as_total(result, sub_totals)
    if not (axis.is_down or result.is_percent or result.says == "total"):
        yield from as_span(result, [each for each in axis.series[at + 1 : at + _WIDEST] if not each.is_percent])
    following = axis.series[at + 1 : at + 3] if result.is_percent else []
    yield from of_two(result, [*near, *following])
    yield from chain(
        as_share(result, before[-4:], totals), by_period(result, before) if result.says != "opening" else ()
    )


def _best(candidates: Iterable[Relation]) -> Relation | None:
    return max(filter(_is_borne_out, candidates), key=_merit, default=None)


def _is_borne_out(relation: Relation) -> bool:
    """Where it holds in as few places as it fails, those must be past all doubt."""
    failing, holding = len(relation.failures), len(relation.witnesses)
    if not holding or failing > max(1, holding):
        return False
    if relation.stated:
        return relation.evidence + relation.rivals / 2 >= _BY_WORDS + 2 * failing
    if len(relation.operands) > _NEAR and 3 * failing > max(3, holding):
        return False
    return relation.evidence >= _BY_FIGURES + (2 * (failing - 1) if failing else 0)


def _merit(relation: Relation) -> tuple[float, ...]:
    """A line of nils changes no sum. It is part of one unless a sub-heading or a sub-total parts it from the rest."""
    agreeing = len(relation.witnesses) - len(relation.failures)
    series = list(relation.series())
    first = next((at for at, each in enumerate(series) if not each.is_nil), 0)
    strays = any(each.parted or each.says == "total" for each in series[1 : first + 1]) or (
        first and series[0].says == "total"
    )
    return (
        agreeing,
        relation.stated,
        -len(relation.failures),
        round(relation.evidence / 4),
        not strays,
        first,
        relation.evidence,
    )


def unproved_totals(axis: Axis, found: Sequence[Relation]) -> Iterator[Relation]:
    """For a total that holds nowhere, the lines that it seems to add: those since the last total, or sub-heading."""
    explained, start = {each.result for each in found}, 0
    for at, result in enumerate(axis.series):
        if result.says in ("total", "unlabelled") and result not in explained and not result.is_percent:
            lines = [each for each in axis.series[start:at] if not each.is_percent]
            starts = {0, *(place for place, each in enumerate(lines) if each.parted)}
            spans = [
                Relation("sum", result, [*map(Operand, lines[s:])], stated=True) for s in starts if len(lines) > s + 1
            ]
            yield from sorted(
                (each for each in spans if 0 < len(each.trials) <= _MOST_UNPROVED),
                key=lambda each: abs(each.trials[0].gap),
            )[:1]
        start = at + 1 if result.says == "total" or result in explained else start
