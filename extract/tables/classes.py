"""Rate classes as tables name them: in a heading, or as the label of a row."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import fields

from ...model.charges import charge_key, tariff_places
from ...model.figure import Figure
from ...model.rate_classes import known_class
from ...model.words import Vocabulary, remembered, respelled
from ...model.worksheet import A
from ..layout.fit import Fit
from ..layout.kinds import Rows
from ..layout.lines import Line
from ..layout.numbers import figure_in
from ..layout.runs import is_prose
from ..rows import Row

_AROUND, _SUMS = Vocabulary("around_classes"), Vocabulary("rows.sums")
_SENTENCE = re.compile(
    r"\b(?:is|are|was|will|shall|has|have|the|this|charges?|rates?|riders?|bills?)\b|[.,;]$|\d\.\d", re.I
)
_PERIODS = Vocabulary("recovery_periods")
_MONTHS = re.compile(r"(?<![\d.,])[1-9]\d?(?![\d.,]*\d)(?= months?|$| [A-Z])")  # over 12 months | (in months) 24
_LONGEST = 120


@remembered
def bare_class(text: str) -> str:
    """Without the words around it: "Rate Class Large Use Yes" gives "Large Use"."""
    while (found := _AROUND.find(text)) and found.key != "template":
        text = (text[found.end :] if found.start == 0 else text[: found.start]).strip(" *:")
    return respelled(text.strip(" *:"), surely=True)


@remembered
def class_named(text: str) -> str | None:
    """The class that a heading names. One that is headed as a service classification may have any name."""
    if len(text) > _LONGEST:
        return None
    around = _AROUND.sequence(text)
    announced = any(found.key == "classification" and found.end >= len(text.rstrip("* ")) for found in around)
    name = bare_class(text) if around or known_class(text) else ""
    return name if name and not _SENTENCE.search(name) and (announced or known_class(name)) else None


def class_heading(rows: Sequence[Row], at: int) -> str | None:
    """As `class_named`, and also a class of any name that the model announces with "Rate Class"."""
    text = rows[at].text
    if len(text) > _LONGEST or (name := class_named(text)):
        return class_named(text)
    announced = _AROUND.key(text) == "field" or (at > 0 and _is_only_field(rows[at - 1].text))
    name = bare_class(text) if announced else ""
    return name if name[:1].isupper() and not _SENTENCE.search(name) and _AROUND.key(name) is None else None


def announces_class(row: Row) -> bool:
    """As "Rate Class" does. A name that stands above it is another table's."""
    return _AROUND.key(row.cells[0].text) == "field"


def _is_only_field(text: str) -> bool:
    return len(text) < 40 and _AROUND.key(text) == "field" and not bare_class(text)


def class_among(rows: Iterable[Row]) -> str | None:
    """The first that a row, or one of its cells, names."""
    texts = (text for row in rows for text in (row.text, *(cell.text for cell in row.cells)))
    return next(filter(None, map(class_named, texts)), None)


def class_of(line: Line) -> str | None:
    """The class whose row it is, without the codes and metrics beside its name. A metric shows one of any name."""
    own = line.twin is None and bool(line.words) and line.label.startswith(line.words[0].text)
    texts = [cell.text for cell in line.words] if own else [line.label]
    if known := [text for text in texts if known_class(text)]:
        return bare_class(max(known, key=len))
    any_name = line.is_labelled and (_has_metric(line) or line.answer is not None or _AROUND.key(line.label))
    if any_name and not charge_key(line.label) and not is_template(line) and not sum_of(line) and len(line.label) < 80:
        return bare_class(max(texts, key=len))
    return None


def _has_metric(line: Line) -> bool:
    """A charge has a unit too, but with a dollar sign and a single price."""
    return line.metered and (len(line.slots) > 1 or "$" not in line.row.text)


def is_template(line: Line) -> bool:
    """A row that the model keeps for a class that the distributor does not have."""
    return _AROUND.key(line.label) == "template"


def sum_of(line: Line) -> str | None:
    """`subtotal` or `total`, where its label says so."""
    return _SUMS.key(line.label)


def _key(line: Line) -> object:
    return class_of(line) or is_template(line) or None


def _is_after_total(body: Sequence[Line], line: Line) -> bool:
    """A row without a label is the total, unless more classes follow."""
    return sum_of(body[-1]) == "total" or (not body[-1].label and bool(line.label) and _key(line) is None)


def _begins_again(body: Sequence[Line], line: Line) -> bool:
    again = line.is_labelled and any(other.label == line.label for other in body)
    return again or _is_after_total(body, line)


ONE_A_CLASS = Rows(_key, _begins_again)
ANY_A_CLASS = Rows(_key, _is_after_total)


def addends(fit: Fit, record: type[A], keys: Mapping[int, str] | None = None) -> list[A]:
    """A record for each class, and for the total. Columns that share a role are kept by their `keys`, or in turn."""
    entries, fields_of = [], {each.name for each in fields(record)}
    for line, cells in zip(fit.table.lines, fit.cells, strict=True):
        whole = cells is not None and None not in cells.values()
        entry = record(label=line.label, source=line.source, unit=line.unit, whole=whole)
        entry.is_total = bool(sum_of(line)) or (not line.is_labelled and line is fit.table.lines[-1])
        entry.rate_class = None if entry.is_total else class_of(line) or line.label
        for at, role in sorted(fit.names.items()):
            if role in fields_of and (figure := (cells or {}).get(at)):
                if not figure.value and not fit.kind.role(role).shape(figure) and not figure.percent:
                    figure.places = tariff_places(None)  # A dash for a rate is nothing, not anything under a half.
                if fit.kind.role(role).many:
                    turn = sum(name == role and other <= at for other, name in fit.names.items())
                    getattr(entry, role)[(keys or {}).get(at, str(turn))] = figure
                else:
                    setattr(entry, role, figure)
        entries += [] if is_template(line) else [entry]
    return entries


def recovery_months(fit: Fit) -> Figure | None:
    """The period above a table of riders. The one that is proposed comes before the default."""
    rows = [row for row in fit.above() if len(row.text) < 150 and _PERIODS.key(row.text) and not is_prose(row)]
    for row in sorted(rows, key=lambda row: _PERIODS.key(row.text) == "default"):
        if found := _MONTHS.search(row.text):
            fit.used += rows
            return figure_in(row, *found.span())
    return None
