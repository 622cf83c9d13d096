"""The relations that one row or column might have with the others. Each is then tried at every place."""

import math
import re
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from itertools import product

from .axes import Axis, Form, Operand, Relation, Series

_PROBES = 2
"""One of them may hold the mistake."""
_LONGEST_UNSTATED, _MOST_SIGNED = 40, 5
_NIL = range(4)
_SCALES = (1, 0.001, 1000, 100, 12)
"""Thousands, cents and months."""
_REFERENCE = r"(?:lines? |ln\.? ?|cols?\.? ?)?[(\[]?(?:[a-z]|\d{1,3})[)\]]?"
# (C) = (B) - (A) | (c)=(b-a) | (Line 1 + Line 4 + Line 5)
_FORMULA = re.compile(rf"(?:=|\((?=line))[ (]*({_REFERENCE}(?: ?[-+−–x×*/] ?{_REFERENCE})+)[ )]*$", re.I)
_PART = re.compile(r"([-+−–x×*/]?) ?(?:lines? |ln\.? ?|cols?\.? ?)?[(\[]?([a-z]|\d{1,3})[)\]]? ?", re.I)
_OWN_LETTER = re.compile(r"(?:^| )[(\[]?([A-Za-z])[)\]]? ?=|[(\[]([A-Za-z])[)\]]$|(?:^| )([A-Z])$")


def by_formula(result: Series, axis: Axis) -> Iterator[Relation]:
    if not (found := _FORMULA.search(result.label)):
        return
    named = {_name(each): each for each in axis.series if each is not result}
    parts = [(sign, named.get(name.lower())) for sign, name in _PART.findall(found[1])]
    signs, operands = {sign.lower() for sign, _ in parts[1:]}, [(sign, each) for sign, each in parts if each]
    if len(operands) < len(parts):
        return
    if signs <= set("-+−–"):
        yield Relation("sum", result, [Operand(each, 1 if sign in "+" else -1) for sign, each in operands], stated=True)
    elif len(operands) == 2:
        form = "quotient" if signs == {"/"} else "product"
        yield from (Relation(form, result, [Operand(e) for _, e in operands], scale, True, 2) for scale in _SCALES)


def _name(series: Series) -> str | None:
    letter = _OWN_LETTER.search(series.label)
    return series.number or (letter and next(filter(None, letter.groups())).lower())


def as_total(result: Series, before: Sequence[Series]) -> Iterator[Relation]:
    """Of the last few of those `before` it, in which a sub-total stands for its parts. The longest comes first."""
    stated = result.says in ("total", "net")
    if not stated and result.label:
        before = before[-_LONGEST_UNSTATED:]
    rivals = math.log2(len(before) + 1)
    for signs in _signings(before, stated):
        for start in sorted(_starts(result, before, signs)):
            operands = [Operand(each, sign) for each, sign in zip(before[start:], signs[start:], strict=True)]
            is_plain = -1 not in signs[start:]
            is_stated = stated or (result.says == "unlabelled" and is_plain and len(operands) > 1)
            yield Relation("sum", result, operands, stated=is_stated, rivals=rivals + 3 * (not is_plain))
    for start in _starts_less_the_rest(result, before):
        operands = [Operand(before[start]), *(Operand(each, -1) for each in before[start + 1 :])]
        yield Relation("sum", result, operands, stated=result.says in ("net", "difference"), rivals=rivals + 2)


def _signings(before: Sequence[Series], stated: bool) -> Iterator[list[int]]:
    yield [1] * len(before)
    if any(each.says == "less" for each in before):
        yield [-1 if each.says == "less" else 1 for each in before]
    count = min(len(before), _MOST_SIGNED) - 1
    for signs in product((1, -1), repeat=count) if stated and count > 1 else ():
        if -1 in signs:
            yield [1] * (len(before) - count) + list(signs)


def _starts(result: Series, before: Sequence[Series], signs: list[int]) -> set[int]:
    starts = set()
    for at in result.probes(_PROBES):
        gap, room = result.amounts[at].value, result.amounts[at].slack + 1e-9
        for start in reversed(range(len(before))):
            if amount := before[start].amounts.get(at):
                gap, room = gap - signs[start] * amount.value, room + amount.slack
            if abs(gap) <= room:
                starts.add(start)
    return starts


def _starts_less_the_rest(result: Series, before: Sequence[Series]) -> set[int]:
    starts = set()
    for at in result.probes(_PROBES):
        rest, room = result.amounts[at].value, result.amounts[at].slack + 1e-9
        for start in reversed(range(max(0, len(before) - _LONGEST_UNSTATED), len(before))):
            if amount := before[start].amounts.get(at):
                room += amount.slack
                if abs(rest - amount.value) <= room and start < len(before) - 1:
                    starts.add(start)
                rest += amount.value
    return starts


def as_span(result: Series, others: Sequence[Series]) -> Iterator[Relation]:
    """Of any run of three or more of the others, as a column headed "2008-2012" is of five years."""
    spans: set[tuple[int, int]] = set()
    for at in result.probes(_PROBES):
        amounts, due = [each.amounts.get(at) for each in others], result.amounts[at]
        for start in (start for start, each in enumerate(amounts) if each and each.value):
            gap, room = due.value, due.slack + 1e-9
            for end, amount in enumerate(amounts[start:], start + 1):
                gap, room = (gap - amount.value, room + amount.slack) if amount else (gap, room)
                if amount and amount.value and end - start > 2 and abs(gap) <= room:
                    spans.add((start, end))
    # At the places that were probed, its first or last parts may be nil.
    ends = {
        (max(0, start - early), end + late) for start, end in spans for early in _NIL for late in (*_NIL, len(others))
    }
    for start, end in sorted(ends):
        yield Relation("sum", result, [*map(Operand, others[start:end])], rivals=2 * math.log2(len(others)))


def of_two(result: Series, others: Sequence[Series]) -> Iterator[Relation]:
    """A sum, difference, product, quotient or percent change of any two."""
    found: dict[tuple[Form, Series, Series, int, float], None] = {}
    probes = result.probes(_PROBES)
    # A difference of nil says nothing of its own size, so any place will do.
    for at in probes or [*result.amounts][:_PROBES] * (result.says == "difference"):
        present = sorted(((each.amounts[at].value, each) for each in others if at in each.amounts), key=lambda e: e[0])
        values, target = [value for value, _ in present], result.amounts[at]
        widest = max((each.amounts[at].slack for _, each in present if not each.is_percent), default=0)
        for value, one in (each for each in present if each[0]):
            slack = one.amounts[at].slack
            blur = slack / abs(value) + (target.slack / abs(target.value) if target.value else 0)
            for form, sign, scale, due in _wanted(target.value, value, result.is_percent):
                room = widest + 1e-9 + (slack + target.slack if form == "sum" else 2 * blur * abs(due))
                place = bisect_left(values, due - room)
                while place < len(values) and values[place] < due + room:
                    if (other := present[place][1]) is not one:
                        found[form, one, other, sign, scale] = None
                    place += 1
    rivals = math.log2(len(others) ** 2 + 1)
    for form, one, other, sign, scale in found:
        if sign < 0 or form in ("quotient", "change") or others.index(one) < others.index(other):
            stated = form == "sum" and result.says == ("difference" if sign < 0 else "total")
            cost = rivals + 2 + 2 * (abs(scale) != 1)
            relation = Relation(form, result, [Operand(one), Operand(other, sign)], scale, stated, cost)
            if not probes or any((trial := relation.trial(at)) and trial.holds for at in probes):
                yield relation


def _wanted(target: float, one: float, is_percent: bool) -> Iterator[tuple[Form, int, float, float]]:
    """For each form, sign and scale, what the other operand would have to be."""
    if not is_percent:
        yield "sum", 1, 1, target - one
        yield "sum", -1, 1, one - target
    for scale in (_SCALES[:1] if is_percent else _SCALES) if target else ():
        yield "product", 1, scale, target / one / scale
        yield "quotient", 1, scale, one * scale / target
    for scale in ((1, -1) if is_percent else (100,)) if target else ():
        if target != -scale:
            yield "change", 1, scale, one / (1 + target / scale)


def as_share(result: Series, others: Sequence[Series], totals: Sequence[int]) -> Iterator[Relation]:
    """`totals` are the places at which the others may have theirs."""
    rivals = math.log2(len(others) * len(totals) + 1)
    for other, at in product(others, totals) if result.is_percent else ():
        relation = Relation("quotient", result, [Operand(other), Operand(other, fixed_at=at)], rivals=rivals)
        if any((trial := relation.trial(probe)) and trial.holds for probe in result.probes(_PROBES + 1)):
            yield relation


def by_period(result: Series, others: Sequence[Series]) -> Iterator[Relation]:
    """It opens at what closed the period before, or is the change since then, or runs on from it."""
    rivals, probes = math.log2(3 * len(others) + 1), [at for at in result.probes(_PROBES + 1) if at]
    for other in (each for each in others if any(at in each.amounts or at - 1 in each.amounts for at in probes)):
        now, before, cases = Operand(other), Operand(other, back=True), []
        if result.is_percent:
            cases.append(Relation("change", result, [now, before], rivals=rivals))
        elif result.says == "opening":
            cases.append(Relation("sum", result, [before], stated=other.says == "net", rivals=rivals))
        elif result.says == "difference":
            cases.append(Relation("sum", result, [now, before._replace(sign=-1)], rivals=rivals))
        elif result.says in ("total", "net", "cumulative"):
            cases.append(Relation("sum", result, [now, Operand(result, back=True)], rivals=rivals))
        yield from (each for each in cases if any((trial := each.trial(at)) and trial.holds for at in probes))
