"""Find the files that a run should look at."""

from collections.abc import Iterable, Iterator
from pathlib import Path

from ..model.errors import RatecheckError, UnreadableFile

_SUFFIXES = {".pdf", ".xlsx", ".xlsm", ".xls", ".txt", ".md", ".xml"}
_PASSED_OVER = (".", "~$")  # hidden files, and the lock files of Office


def discover(paths: Iterable[Path]) -> list[Path]:
    """A file that is named is always taken. A folder gives the files in it, at any depth, that may be filings."""
    files: dict[Path, None] = {}
    for path in paths:
        if not path.exists():
            raise RatecheckError(f"{path}: no such file or folder")
        files |= dict.fromkeys(file.resolve() for file in (_in_folder(path) if path.is_dir() else [path]))
    return list(files)


def contents(file: Path) -> Iterator[tuple[str, bytes | UnreadableFile]]:
    """The documents in a file, each with its name, and its bytes or the reason that they cannot be had."""
    try:
        yield str(file), file.read_bytes()
    except OSError as error:
        yield str(file), UnreadableFile(f"it cannot be opened: {error.strerror}")


def _in_folder(folder: Path) -> Iterator[Path]:
    for path in sorted(folder.iterdir()):
        if path.name.startswith(_PASSED_OVER):
            continue
        if path.is_dir() and not path.is_symlink():
            yield from _in_folder(path)
        elif path.is_file() and path.suffix.lower() in _SUFFIXES:
            yield path
