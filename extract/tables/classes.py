"""Rate classes as tables name them: in a heading, or as the label of a row."""

import re
from collections.abc import Iterable, Sequence

from ...model.charges import charge_key
from ...model.rate_classes import known_class
from ...model.words import Vocabulary, respelled
from ..layout.kinds import Rows
from ..layout.lines import Line
from ..rows import Row

_AROUND, _SUMS = Vocabulary("around_classes"), Vocabulary("rows.sums")
_SENTENCE = re.compile(
    r"\b(?:is|are|was|will|shall|has|have|the|this|charges?|rates?|riders?|bills?)\b|[.,;]$|\d\.\d", re.I
)
_LONGEST = 120


def bare_class(text: str) -> str:
    """Without the words around it: "Rate Class Large Use Yes" gives "Large Use"."""
    while (found := _AROUND.find(text)) and found.key != "template":
        text = (text[found.end :] if found.start == 0 else text[: found.start]).strip(" *:")
    return respelled(text.strip(" *:"), surely=True)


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
