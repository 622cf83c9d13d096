"""Take files into the archive. One that has not changed since it was last taken is not opened."""

import json
import time
from dataclasses import dataclass, field
from pathlib import Path

from ...model.errors import UnreadableFile
from .archive import keep, kept
from .discover import contents
from .files import read_note, signature, store_of, write_stored

_SEEN = "seen.json"
_COARSEST_CLOCK_NS = 2 * 10**9
"""A file system may stamp two writes this far apart with one time, so a signature so young proves nothing."""


@dataclass(slots=True)
class Intake:
    sources: dict[str, str] = field(default_factory=dict)
    """The hash of each document, by path."""
    unopened: dict[str, str] = field(default_factory=dict)
    """Why each file that could not be opened could not be, by path."""
    arriving: list[str] = field(default_factory=list)
    """Files that are still being written, and are left for a later run."""


def take_in(files: list[Path], warehouse: Path, settle: float | None = None, trusting: bool = True) -> Intake:
    """With `settle`, a new or changed file is taken only if it then stays as it is for that many seconds."""
    seen = read_note(store_of(warehouse) / _SEEN, {})
    intake, updates = Intake(), {}
    signatures = {file: signature(file) for file in files}
    archive = kept(warehouse) if trusting else set()
    unchanged = {file for file in files if _is_unchanged(seen.get(str(file)), signatures[file], archive)}
    if settle and len(unchanged) < len(files):
        time.sleep(settle)
    for file, before in signatures.items():
        if file in unchanged:
            intake.sources |= seen[str(file)]["sources"]
            continue
        is_old = before is not None and time.time_ns() - before[2] > _COARSEST_CLOCK_NS
        taken = _take(file, warehouse, before if settle is not None else None)
        intake.sources |= taken.sources
        intake.unopened |= taken.unopened
        intake.arriving += taken.arriving
        if not taken.arriving:
            trusted = before if is_old and not taken.unopened else None
            updates[str(file)] = {"signature": trusted, "sources": taken.sources, "unopened": taken.unopened}
    if updates:
        write_stored(warehouse, _SEEN, json.dumps(seen | updates).encode())
    return intake


def last_seen(warehouse: Path) -> dict[str, str]:
    """The hash of the document that was last found at each path."""
    seen = read_note(store_of(warehouse) / _SEEN, {})
    return {path: sha256 for entry in seen.values() for path, sha256 in entry["sources"].items()}


def unopened(warehouse: Path) -> dict[str, str]:
    """The files that are still there, and could not be opened when last tried: the cause, by path."""
    seen = read_note(store_of(warehouse) / _SEEN, {})
    failures = {file: entry["unopened"] for file, entry in seen.items() if entry["unopened"]}
    return {path: cause for file in failures if signature(Path(file)) for path, cause in failures[file].items()}


def _is_unchanged(entry: dict | None, now: list[int] | None, archive: set[str]) -> bool:
    return bool(entry and now and entry["signature"] == now and archive.issuperset(entry["sources"].values()))


def _take(file: Path, warehouse: Path, settled: list[int] | None) -> Intake:
    taken = Intake()
    for name, content in contents(file):
        if settled and signature(file) != settled:
            return Intake(arriving=[str(file)])
        if isinstance(content, UnreadableFile):
            taken.unopened[_printable(name)] = str(content)
        else:
            taken.sources[_printable(name)] = keep(warehouse, content)
    return taken


def _printable(name: str) -> str:
    """A file's name may hold bytes that are not text, which DuckDB would refuse."""
    return name.encode(errors="surrogateescape").decode(errors="backslashreplace")
