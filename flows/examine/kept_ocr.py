"""OCR that keeps each picture's result in the store, so that no later run or release pays for it again."""

import contextlib
import hashlib
import json
import time
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

from ...extract.readers.pdf.letters import Run
from ...extract.readers.pdf.looking import METHOD, Look, Ocr, Seen, look
from ...model.errors import RatecheckError
from ...warehouse.store.archive import keep_picture, pictures_of
from ...warehouse.store.files import read_note

Share = Callable[[Callable[[Any], Any], Sequence[Any]], Iterable[Any]]
"""Like `map`, in any process."""


@dataclass(kw_only=True)
class KeptOcr(Ocr):
    archived: Path
    share: Share = map

    def recall(self, looks: list[Look]) -> dict[Look, Seen]:
        notes = {each: read_note(pictures_of(self.archived) / _name(each), {}) for each in looks}
        return {each: _seen(note["seen"]) for each, note in notes.items() if "seen" in note}

    def work(self, content: bytes, looks: list[Look]) -> dict[Look, Seen]:
        if not self.archived.exists():  # as on a Dask worker that does not share the disk
            return super().work(content, looks)
        done = {}
        for outcome in self.share(partial(_look_and_keep, self.archived, self.deadline), looks):
            if isinstance(outcome, Exception):
                raise outcome
            done |= outcome
        return done


def _look_and_keep(archived: Path, deadline: float, asked: Look) -> dict[Look, Seen] | Exception:
    """An error is handed back, to be raised where the document is being read."""
    if time.time() > deadline:
        return {}
    try:
        seen = look(archived, asked)
    except Exception as error:
        return error
    note = {"seen": [run[:5] for run in seen] if isinstance(seen, list) else seen}
    with contextlib.suppress(RatecheckError):  # It only saves work.
        keep_picture(archived, _name(asked), json.dumps(note).encode())
    return {asked: seen}


def _name(asked: Look) -> str:
    part = "" if asked.part is None else "-" + hashlib.sha256(json.dumps(asked.part).encode()).hexdigest()[:8]
    return f"{asked.page}{part}.{'read' if asked.in_full else 'glance'}{METHOD}.json"


def _seen(kept: Any) -> Seen:
    return [Run(*run) for run in kept] if isinstance(kept, list) else kept
