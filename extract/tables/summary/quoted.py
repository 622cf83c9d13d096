"""Tables that quote the model in any layout. Each figure is kept with its class or account, and its words."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from decimal import Decimal
from functools import partial

from ....model.bill import plan_of
from ....model.figure import Figure
from ....model.rate_classes import known_class
from ....model.tables.quoted import Quotations, Quoted, Voice
from ....model.words import Vocabulary
from ...layout.fit import Fit
from ...layout.kinds import PRICE_CAP_IR, Kind, Rows
from ...layout.lines import Line
from ...layout.runs import is_prose
from ...rows import Row
from ..classes import ANY_A_CLASS, bare_class, class_of, sum_of
from ..group_1.accounts import AN_ACCOUNT_EACH, account_on, amount_columns

_TOPICS, _SIDES = Vocabulary("quoted_topics"), Vocabulary("quoted_sides")
_LEVEL = re.compile(r"(\d[\d,]*) ?kwh", re.I)
_AFTER_CLASS = re.compile(
    r"(?: service classification)?(?: ?[-,(@] ?| )(?:at |non-? ?rpp|rpp|tou|retail|\d[\d,]* ?kwh).*", re.I
)
_LONGEST_LABEL = 130
_OF_A_TAB = {
    "bill",
    "ev",
    "class_a",
    "wholesale_market",
    "rural_protection",
    "standard_supply",
    "smart_metering_entity",
}
"""All that the model's own tabs only repeat. Any other tab that was not read as its kind is listed as unread."""


def topics_in(*texts: str) -> tuple[str, ...]:
    return tuple(dict.fromkeys(found.key for text in texts for found in _TOPICS.sequence(text)))


def _caption(fit: Fit) -> list[str]:
    rows = [row for row in fit.table.caption if not row.furniture and not is_prose(row) and row.text[-1] != "."]
    return [row.text for row in rows[-2:]]


def _class_on(line: Line) -> str | None:
    """A unit beside a label is no sign of a class here, since charges have one too."""
    name = class_of(line)
    return name if name and (known_class(name) or not _TOPICS.key(name)) else None


def _beside_class(line: Line) -> str:
    words = " ".join([line.label, *(cell.text for cell in line.words if cell.text not in line.label)])
    name = _AFTER_CLASS.sub("", _class_on(line) or "")
    return words.replace(name, "", 1) if name else f"{words} {(line.unit or '').removeprefix('$/')}"


def _entries(fit: Fit) -> list[Quoted]:
    """A series is a column; a row, where the classes run across; or the part of a column that is about one charge."""
    table, entries = fit.table, []
    caption, columns = topics_in(*_caption(fit), fit.source.sheet or ""), amount_columns(table)
    series: dict[object, int] = {}
    for line, cells in zip(table.lines, table.cells, strict=True):
        words, rate_class = _beside_class(line), _class_on(line)
        account = account_on(line) if fit.kind.rows is AN_ACCOUNT_EACH else None
        for at, figure in ((at, figure) for at in columns if (figure := (cells or {}).get(at))):
            heading = table.columns[at].full_heading
            entry = _quoted(line, words, figure, heading)
            if fit.kind.rows is AN_ACCOUNT_EACH:
                entry.account, entry.topics, key = account, ("deferral",), at
            elif fit.kind.rows is _A_CLASS_EACH:
                charges = tuple(topic for topic in topics_in(words) if topic not in ("bill", "volume"))
                entry.rate_class, key = rate_class or (None if entry.is_total else line.label), (at, charges)
                entry.topics = (*topics_in(heading), *charges, *caption)
            elif known_class(heading):
                entry.rate_class, entry.side, key = bare_class(heading), _SIDES.key(words), line
                entry.topics = (*topics_in(words), *caption)
            else:
                entry.topics, key = (*topics_in(words, heading), *caption), None
            entry.rate_class = entry.rate_class and _AFTER_CLASS.sub("", entry.rate_class)
            entry.series = None if key is None else series.setdefault(key, len(series))
            entries.append(entry)
    return entries


def _quoted(line: Line, words: str, figure: Figure, heading: str) -> Quoted:
    whole = (each.value for each in line.figures if each.value == int(each.value) and not each.percent)
    return Quoted(
        label=line.label,
        source=figure.source,
        stated=figure,
        heading=heading,
        side="percent" if figure.percent and _SIDES.key(heading) == "change" else _SIDES.key(heading),
        is_total=bool(sum_of(line)) and _TOPICS.key(line.label) != "threshold",
        levels=(*(Decimal(level.replace(",", "")) for level in _LEVEL.findall(line.row.text)), *whole),
        non_rpp={"retailer": True, "wholesale": True, None: None}.get(plan_of(words), False),
    )


def _build(voice_of: Callable[[Row], Voice], fit: Fit) -> None:
    fit.add(Quotations(source=fit.source, voice=voice_of(fit.table.lines[0].row), entries=_entries(fit)))
    fit.cells = list(fit.table.cells)


def _is_quoting(voice_of: Callable[[Row], Voice], fit: Fit) -> bool:
    known = _OF_A_TAB if voice_of(fit.table.lines[0].row) == "model" else set(_TOPICS.keys()) - {"volume"}
    about = [not known.isdisjoint(entry.topics) for entry in _entries(fit) if entry.stated.value]
    return 2 * sum(about) >= len(about) > 0


def _topic(line: Line) -> object:
    if is_prose(line.row) or line.is_of_a_sentence or len(line.label) > _LONGEST_LABEL:
        return None
    is_bare_row = not line.label and len(line.slots) > 2 and line.opens
    is_side = len(line.slots) > 2 and len(line.label.split()) < 4 and _SIDES.key(line.label)  # Classes run across.
    names_one = not _class_on(line) and not account_on(line) and _TOPICS.key(line.label)
    return is_bare_row or is_side or names_one or None


def _has_a_subject(body: Sequence[Line], line: Line) -> bool:
    return bool(_class_on(line) or account_on(line))


_A_CLASS_EACH = replace(ANY_A_CLASS, key=_class_on)
_A_TOPIC_EACH = Rows(_topic, _has_a_subject, strays=2)


def quoting(voice_of: Callable[[Row], Voice]) -> list[Kind]:
    """They are offered only what no other kind, and no tariff, has taken."""
    build, admits = partial(_build, voice_of), partial(_is_quoting, voice_of)
    return [
        Kind(
            "quoted",
            "a table of quoted figures",
            rows,
            build,
            least=0,
            years=PRICE_CAP_IR,
            admits=admits,
            is_footed=True,
        )
        for rows in (_A_CLASS_EACH, AN_ACCOUNT_EACH, _A_TOPIC_EACH)
    ]
