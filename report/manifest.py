"""A record, kept among the reports, of what each file was made from. It spares a run from writing them again."""

import hashlib
import json
import os
from collections.abc import Callable, Sequence
from functools import cache
from pathlib import Path

from ..warehouse.store.files import signature, write_whole

INDEX = "index.html"
ALL_FINDINGS = "findings.xlsx"
FILINGS = "filings"
DISTRIBUTORS = "distributors"

BATCH = 12
"""Filings whose pages are written at once: a query costs much the same for one as for a dozen, which fit in memory."""

ShareOut = Callable[[Sequence[Callable[[], None]]], None]
Fingerprints = dict[str, str]
"""By a file's path within the reports' folder."""

_HERE = Path(__file__).parent


@cache
def _edition() -> str:
    """Changes with the code and templates that make the reports."""
    files = [*_HERE.glob("*.py"), *_HERE.glob("templates/*"), *_HERE.parent.glob("sql/queries/**/*.sql")]
    files += [_HERE.parent / "warehouse" / name for name in ("report_data.py", "sheets.py")]
    return hashlib.sha256(b"".join(file.read_bytes() for file in sorted(files))).hexdigest()


def fingerprint(*parts: object) -> str:
    return hashlib.sha256(ascii((_edition(), parts)).encode()).hexdigest()[:16]


def stamp_of(warehouse: Path, unopened: dict[str, str]) -> str:
    """A writer replaces the warehouse's file, so the file's identity says whether anything in it may have changed."""
    return fingerprint(signature(warehouse), unopened)


class Manifest:
    def __init__(self, out: Path) -> None:
        self._out, self._path = out, out / ".manifest.json"
        try:
            saved = json.loads(self._path.read_bytes())
            self._stamp, listed = saved["stamp"], dict(saved["files"])
        except (OSError, ValueError, KeyError, TypeError):
            self._stamp, listed = None, {}
        present = self._present()
        self._before: dict[str, list[int] | None] = {}
        self._whole = present.issuperset(listed)
        self._files: Fingerprints = {name: made_from for name, made_from in listed.items() if name in present}

    def is_current(self, stamp: str) -> bool:
        return self._whole and self._stamp == stamp

    def outdated(self, wanted: Fingerprints) -> set[str]:
        """The files to write. They are struck from the record first, in case the run dies while writing them."""
        names = {name for name, made_from in wanted.items() if self._files.get(name) != made_from}
        self._before = {name: signature(self._out / name) for name in names if name.endswith(".xlsx")}
        if names:
            self._write(None, self._files | dict.fromkeys(names, ""))
        return names

    def save(self, stamp: str, files: Fingerprints) -> None:
        """Our own files that are no longer wanted are removed. Any others in the folder are left alone."""
        held = [name for name, before in self._before.items() if before and signature(self._out / name) == before]
        for name in self._files.keys() - files.keys():
            try:
                (self._out / name).unlink(missing_ok=True)
            except PermissionError:
                held.append(name)
        self._write(None if held else stamp, files | dict.fromkeys(held, ""))

    def held(self) -> list[Path]:
        """After a run, the files that are out of date because another program had them open."""
        return [self._out / name for name, made_from in self._files.items() if not made_from]

    def _write(self, stamp: str | None, files: Fingerprints) -> None:
        write_whole(self._path, json.dumps({"stamp": stamp, "files": files}).encode())

    def _present(self) -> set[str]:
        folders = [folder for folder in ("", f"{FILINGS}/", f"{DISTRIBUTORS}/") if (self._out / folder).is_dir()]
        return {folder + name for folder in folders for name in os.listdir(self._out / folder)}  # noqa: PTH208 (speed)
