"""The user's folders of .toml files. They are read afresh for each run, so that a server sees a changed file."""

import hashlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path, PurePath
from typing import NamedTuple

from ..model import words
from ..model.errors import RatecheckError
from ..model.own_files import Files
from ..transforms.parameters import all_parameters


class OwnFiles(NamedTuple):
    """As they stood when a run began. A file that changes meanwhile is the next run's business."""

    parameters: Files = ()
    expectations: Files = ()
    spellings: Files = ()


@dataclass(frozen=True, slots=True)
class OwnFolders:
    parameters: Path | None = None
    expectations: Path | None = None
    spellings: Path | None = None

    @contextmanager
    def in_force(self) -> Iterator[OwnFiles]:
        """A faulty file raises at once, and does not fail every document. A notebook's next run may name others."""
        own = OwnFiles(*(files_in(getattr(self, setting), setting) for setting in OwnFiles._fields))
        all_parameters(own.parameters)
        try:
            words.use(own.spellings)
            yield own
        finally:
            words.use(())


def files_in(folder: Path | None, setting: str) -> Files:
    try:
        paths = sorted(folder.expanduser().resolve().iterdir()) if folder else []
        wanted = (path for path in paths if path.suffix.lower() == ".toml" and path.name[0] != ".")
        return tuple((str(path), path.read_bytes()) for path in wanted)
    except OSError as error:
        raise RatecheckError(
            f"{error.filename}: {error.strerror}. "
            f"--{setting} or RATECHECK_{setting.upper()} must name a folder of .toml files"
        ) from error


def fingerprint(files: Files) -> str | None:
    """Moving the folder does not change it."""
    named = [(PurePath(path).name, content) for path, content in files]
    return hashlib.sha256(repr(named).encode()).hexdigest()[:16] if named else None
