"""Each run's suites and results, in Great Expectations' own JSON, for a data team to read."""

import json
import shutil
from collections.abc import Mapping, Sequence
from itertools import count
from pathlib import Path
from typing import Any

from .files import store_of, write_stored

_FOLDER = "validations"
_MOST_KEPT = 100


def save_validations(warehouse: Path, run: str, suites: Mapping[str, Any], results: Sequence[Any]) -> None:
    """`run` is its start, as `status` gives it. Windows allows no colon in a folder's name."""
    folder, stem = store_of(warehouse) / _FOLDER, run.replace(":", "")
    name = next(name for at in count() if not (folder / (name := f"{stem}-{at}" if at else stem)).exists())
    for file, content in (("suites", list(suites.values())), ("results", results)):
        write_stored(warehouse, f"{_FOLDER}/{name}/{file}.json", json.dumps(content, default=str).encode())
    for old in sorted(folder.iterdir())[:-_MOST_KEPT]:
        shutil.rmtree(old, ignore_errors=True)
