"""The user's folders of .toml files. They are read afresh for each run, so that a server sees a changed file."""

import hashlib
import os
from pathlib import Path

from ..model.errors import RatecheckError


def own_files(setting: str) -> dict[Path, bytes]:
    """`setting` is `expectations` or `spellings`."""
    variable = f"RATECHECK_{setting.upper()}"
    folder = os.environ.get(variable)
    try:
        paths = sorted(Path(folder).expanduser().iterdir()) if folder else []
        return {path: path.read_bytes() for path in paths if path.suffix.lower() == ".toml" and path.name[0] != "."}
    except OSError as error:
        raise RatecheckError(
            f"{error.filename}: {error.strerror}. --{setting} or {variable} must name a folder of .toml files"
        ) from error


def fingerprint(files: dict[Path, bytes]) -> str | None:
    """Moving the folder does not change it."""
    named = [(path.name, content) for path, content in files.items()]
    return hashlib.sha256(repr(named).encode()).hexdigest()[:16] if named else None
