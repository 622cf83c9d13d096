"""Two tariffs, line by line."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from datetime import date
from decimal import Decimal
from pathlib import PurePath
from typing import NamedTuple

from ...model.errors import RatecheckError
from ...model.figure import round_half_up
from ...model.history import Rate
from .schedules import KINDS, Lines, Schedule, in_order, same_classes, same_lines

_DOCKET = re.compile(r"EB-\d{4}-\d{4}", re.I)  # EB-2009-0201
_YEAR = re.compile(r"\d{4}")  # 2026
_DOCUMENT_ID = re.compile(r"[0-9a-f]{6,16}")  # 16bed3e0
_MOST_NAMED = 6


class Difference(NamedTuple):
    rate_class: str | None
    description: str
    unit: str | None
    old: Decimal | None
    new: Decimal | None
    change: Decimal | None
    percent: Decimal | None
    status: str
    """same, changed, old only, new only, or doubtful where the reading of either is."""


class Choice(NamedTuple):
    """A tariff as a user names it: `2026`, `2026-07-01`, `EB-2009-0201:current` or `order.pdf`."""

    text: str
    kind: str | None = None
    docket: str | None = None
    year: int | None = None
    day: date | None = None
    file: str | None = None

    @classmethod
    def parse(cls, text: str) -> "Choice":
        name, colon, kind = text.rpartition(":")
        choice, name = (cls(text, kind.lower()), name) if colon and kind.lower() in KINDS else (cls(text), text)
        if _DOCKET.fullmatch(name):
            return choice._replace(docket=name.upper())
        if _YEAR.fullmatch(name):
            return choice._replace(year=int(name))
        with suppress(ValueError):
            return choice._replace(day=date.fromisoformat(name))
        return choice._replace(file=name)

    def names(self, document_id: str, path: str) -> bool:
        if not self.file:
            return False
        parts = PurePath(self.file).parts
        is_id = bool(_DOCUMENT_ID.fullmatch(self.file)) and document_id.startswith(self.file)
        return is_id or PurePath(path).parts[-len(parts) :] == parts

    def fits(self, tariff: Schedule) -> bool:
        if self.kind not in (None, tariff.kind):
            return False
        if self.day:
            return tariff.kind == (self.kind or "approved") and bool(tariff.starts_on and tariff.starts_on <= self.day)
        if self.file:
            return self.names(tariff.document.document_id, tariff.document.path)
        return tariff.docket == self.docket if self.docket else tariff.year == self.year


def chosen(choice: Choice, tariffs: Sequence[Schedule]) -> Schedule:
    """Of those that fit, the latest; and of its kinds, the approved before the proposed."""
    fits = [tariff for tariff in tariffs if choice.fits(tariff)]
    if not fits:
        held = list(dict.fromkeys(map(title, tariffs)))[-_MOST_NAMED:]
        hint = f"The latest are: {'; '.join(held)}" if held else "Name a docket, a file, a year or a date"
        raise RatecheckError(f"no tariff in the warehouse fits {choice.text!r}. {hint}")
    if len(territories := sorted({tariff.territory for tariff in fits})) > 1:
        some = "; ".join(territories[:_MOST_NAMED])
        raise RatecheckError(f"{choice.text!r} fits the tariffs of {some}. Choose with --ldc or --zone")
    if choice.file and len(files := {tariff.document.document_id: tariff.document.path for tariff in fits}) > 1:
        some = "; ".join(f"{document_id} ({path})" for document_id, path in list(files.items())[:_MOST_NAMED])
        raise RatecheckError(f"{choice.text!r} fits several documents. Give one's id: {some}")
    return max(fits, key=in_order)


def title(tariff: Schedule) -> str:
    when = tariff.effective_on and f"effective {tariff.effective_on}"
    return ", ".join(filter(None, (tariff.territory, tariff.docket, tariff.kind, when)))


def differences(old: Schedule, new: Schedule) -> Iterator[Difference]:
    """In the order of the new tariff. What only the old one has comes after the rest of its class."""
    classes = same_classes(new.classes, old.classes)
    for name, lines in new.classes.items():
        yield from _in_class(name, old.classes[classes[name]] if name in classes else {}, lines)
    for name, lines in old.classes.items():
        if name not in classes.values():
            yield from _in_class(name, lines, {})


def _in_class(name: str | None, old: Lines, new: Lines) -> Iterator[Difference]:
    pairs = {now: then for now, then in same_lines(new, old) if now.unit == then.unit}
    pairs |= {now: old[key] for key, now in new.items() if key in old and (now.doubt or old[key].doubt)}
    for now in new.values():
        if now.rate is not None or now.doubt:
            yield _difference(name, pairs.get(now), now)
    for then in old.values():
        if (then.rate is not None or then.doubt) and then not in pairs.values():
            yield _difference(name, then, None)


def _difference(name: str | None, old: Rate | None, new: Rate | None) -> Difference:
    lines = [line for line in (new, old) if line]
    change = new.value - old.value if old and new and None not in (old.rate, new.rate) else None
    percent = round_half_up(100 * change / abs(old.value), 2) if change is not None and old and old.rate else None
    status = "old only" if not new else "new only" if not old else "changed" if change else "same"
    status = "doubtful" if any(line.doubt for line in lines) else status
    return Difference(
        name, lines[0].description, lines[0].unit, old and old.rate, new and new.rate, change, percent, status
    )
