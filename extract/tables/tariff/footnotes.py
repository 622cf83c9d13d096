"""A tariff's footnotes, and any other sentence of a class that names an amount. Either may change what is paid."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from ....model.figure import Source
from ....model.tariff import Charge
from ...identity import ISSUED
from ...rows import Row
from .labels import begins, section_of
from .prices import ends_in_price

_MARKED = re.compile(r"(\*{1,3}|[†‡]) ?(?=[A-Z(])|(?i:note) ?(\d{0,2}) ?[:.-] ?(?=\w)")  # *Under the ... | Note 2: The
_NUMBERED = re.compile(r"\(?(\d{1,2})[.)] (?=[A-Z])")
_HEADS_NOTES = re.compile(r"(?:foot)?notes:?", re.I)
_STARS = re.compile(r"\*{1,3}|[†‡]")
_CITED = re.compile(r"\bnotes? ((?:\d{1,2}(?:, | and | & )?)+)", re.I)  # see Notes 1, 8 and 14
_AMOUNT = re.compile(r"\$ ?\(?\d|\d ?(?:¢|cents)")
_LEADS_ON = re.compile(r"\b(?:at|of|by|is|to)$")
_MOST_ROWS = 12
_FURTHEST_STAR = 90
"""In rows."""
_LEAST_WORDS = 7


@dataclass(slots=True)
class Footnote:
    mark: str
    """Its stars or its number. Empty if it has neither."""
    rows: list[Row]
    text: str


@dataclass(slots=True)
class Footnotes:
    rows: Sequence[Row]
    _found: list[Footnote] = field(default_factory=list)
    _unmarked: list[tuple[str | None, Footnote]] = field(default_factory=list)
    _marked_classes: dict[str, tuple[int, list[str]]] = field(default_factory=dict)
    _own: set[Row] = field(default_factory=set)
    _listing: bool = False
    """A heading has announced numbered notes."""

    def takes(self, row: Row, in_tariff: bool, rate_class: str | None) -> bool:
        """Offered each row in turn. A sentence with no mark is noted, and left to be read as well."""
        if row in self._own:
            return True
        self._listing = (self._listing and not section_of(row.text[:60])[0]) or bool(_HEADS_NOTES.fullmatch(row.text))
        marked = (in_tariff and _MARKED.match(row.text)) or (self._listing and _NUMBERED.match(row.text))
        rest = row.text[marked.end() :] if marked else row.text
        if marked and not (ends_in_price(row) and (begins(rest) or len(row.cells) > 2)):
            note = self._gathered("".join(filter(None, marked.groups())), row, rest)
            self._found.append(note)
            self._own.update(note.rows)
            if not note.mark and _AMOUNT.search(note.text):
                self._unmarked.append((rate_class, note))
            return True
        if in_tariff and rate_class and _AMOUNT.search(row.text) and _is_sentence(row):
            self._unmarked.append((rate_class, self._gathered("", row, row.text)))
        return False

    def mark_class(self, name: str, row: Row) -> None:
        self._marked_classes[name] = row.at, _STARS.findall(row.text)

    def attach(self, charges: Sequence[Charge]) -> None:
        """What concerns a whole class goes with its first line."""
        rows: dict[Source, Row] = (
            {Source(*row.source[:3]): row for row in self.rows} if self._found or self._unmarked else {}
        )
        placed = [(row, charge) for charge in charges if (row := rows.get(Source(*charge.source[:3])))]
        for row, charge in placed:
            marks = _STARS.findall(f"{charge.description} {row.text[-3:]}")
            marks += [number for cited in _CITED.findall(charge.description) for number in re.findall(r"\d+", cited)]
            for note in filter(None, (self._after(row.at, mark) for mark in marks)):
                charge.add_note(note.text)
        marked = [(name, self._after(at, mark)) for name, (at, own) in self._marked_classes.items() for mark in own]
        for name, note in (*marked, *self._unmarked):
            own = [(row.at, charge) for row, charge in placed if charge.rate_class == name]
            if note:
                near = [charge for at, charge in own if abs(at - note.rows[0].at) < _FURTHEST_STAR]
                for charge in [each for each in near if each.key == "service_charge"] or near[:1]:
                    charge.add_note(note.text)

    def _after(self, at: int, mark: str) -> Footnote | None:
        later = (note for note in self._found if note.mark == mark and note.rows[0].at > at)
        return next((note for note in later if mark.isdigit() or note.rows[0].at - at < _FURTHEST_STAR), None)

    def _gathered(self, mark: str, first: Row, text: str) -> Footnote:
        note = Footnote(mark, [first], ISSUED.sub("", text).strip())
        for row in self.rows[first.at + 1 : first.at + _MOST_ROWS]:
            priced = ends_in_price(row) and not _LEADS_ON.search(note.text) and not _is_sentence(row)
            is_other = row.furniture or row.taken or row.text.isupper() or section_of(row.text[:60])[0]
            if (
                note.text.endswith(".")
                or priced
                or is_other
                or begins(row.text)
                or _MARKED.match(row.text)
                or _NUMBERED.match(row.text)
            ):
                break
            note.rows.append(row)
            note.text += f" {ISSUED.sub('', row.text)}".rstrip()
        return note


def _is_sentence(row: Row) -> bool:
    """One that ends in its amount leads up to it, as a label does not."""
    words = row.text.split()
    if len(row.cells) > 1 or sum(map(str.islower, words)) < _LEAST_WORDS or begins(row.text):
        return False
    return not ends_in_price(row) or bool(_LEADS_ON.search(row.text[: row.text.rfind("$")].rstrip()))
