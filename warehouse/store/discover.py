"""Find the files that a run should look at, and the documents in each."""

import io
import os
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path, PurePosixPath

from ...model import limits
from ...model.errors import RatecheckError, UnreadableFile
from .attachments import Member, attachments

SUFFIXES = frozenset(
    {".pdf", ".xlsx", ".xlsm", ".xlsb", ".xls", ".docx", ".csv", ".tsv", ".txt", ".md", ".xml", ".zip"}
)
_PASSED_OVER = (".", "~$", "__MACOSX")  # hidden files, the lock files of Office, and what macOS adds to a zip
_WAREHOUSE_STORE = ".store"
_PACKAGE_PARTS = {"[content_types].xml", "mimetype"}
"""A zip that has one of these is a single document, such as a workbook."""

Document = tuple[str, bytes | UnreadableFile]


def discover(paths: Iterable[Path]) -> list[Path]:
    """A file that is named is taken, whatever its suffix. A folder gives those, at any depth, that may be filings."""
    files: dict[Path, None] = {}
    for path in paths:
        if not path.exists():
            raise RatecheckError(f"{path}: no such file or folder")
        if path.is_dir():
            files |= dict.fromkeys(_in_folder(path.resolve()))
        elif not path.name.startswith(("~$", ".~lock.")):  # A wildcard takes lock files too.
            files[path.resolve()] = None
    return list(files)


def _in_folder(folder: Path) -> Iterator[Path]:
    try:
        entries = sorted(os.scandir(folder), key=lambda entry: entry.name)
    except OSError:
        yield folder  # It fails by itself when it is opened, and the rest of the run goes on.
        return
    for entry in entries:
        if entry.name.startswith(_PASSED_OVER):
            continue
        path = folder / entry.name
        if entry.is_dir(follow_symlinks=False):
            yield from () if entry.name.endswith(_WAREHOUSE_STORE) else _in_folder(path)
        elif path.suffix.lower() in SUFFIXES and entry.is_file():
            yield path.resolve() if entry.is_symlink() else path


def contents(file: Path) -> Iterator[Document]:
    """The documents in a file, each with its name, and its bytes or the reason that they cannot be had."""
    try:
        limits.within(file.stat().st_size, limits.MOST_BYTES, "bytes")
        content = file.read_bytes()
    except OSError as error:
        yield str(file), UnreadableFile(f"it cannot be opened: {error.strerror}")
    except UnreadableFile as error:
        yield str(file), error
    else:
        yield from _Unpacking().documents(str(file), content)


@dataclass(slots=True)
class _Unpacking:
    """Reads a zip like a folder, in memory, and a PDF's attachments too. All within count against the same limits."""

    size: int = 0
    count: int = 0

    def documents(self, name: str, content: bytes, depth: int = 0) -> Iterator[Document]:
        archive = _as_archive(content)
        listed = _zipped(archive) if archive else attachments(content)
        members = [member for member in listed if _may_be_filing(member.name)]
        if archive is None or not members:
            yield name, content
        if not members:
            return
        self.size += sum(member.size for member in members)
        self.count += len(members)
        try:
            limits.within(self.size, limits.MOST_UNPACKED_BYTES, "bytes unpacked")
            limits.within(self.count, limits.MOST_MEMBERS, "files")
            limits.within(depth + 1, limits.MOST_NESTED_ZIPS, "zips within each other")
        except UnreadableFile as error:
            yield name if archive else f"{name}/attachments", error
            return
        seen: dict[str, int] = {}
        for member in sorted(members, key=lambda member: member.name):
            seen[member.name] = copy = seen.get(member.name, 0) + 1
            inner = f"{name}/{member.name}{f' ({copy})' * (copy > 1)}"
            try:
                limits.within(member.size, limits.MOST_BYTES, "bytes")
                yield from self.documents(inner, member.read(), depth + 1)
            except UnreadableFile as error:
                yield inner, error


def _zipped(archive: zipfile.ZipFile) -> list[Member]:
    files = (member for member in archive.infolist() if not member.is_dir())
    return [Member(member.filename, member.file_size, partial(_unpacked, archive, member)) for member in files]


def _as_archive(content: bytes) -> zipfile.ZipFile | None:
    """None for any other file. A damaged zip is left to the reader, which names the damage."""
    try:
        archive = zipfile.ZipFile(io.BytesIO(content)) if content.startswith(b"PK") else None
    except (zipfile.BadZipFile, NotImplementedError, ValueError):
        return None
    return archive if archive and _PACKAGE_PARTS.isdisjoint(map(str.lower, archive.namelist())) else None


def _may_be_filing(name: str) -> bool:
    path = PurePosixPath(name.replace("\\", "/"))
    hidden = any(part.startswith(_PASSED_OVER) and part != ".." for part in path.parts)
    return path.suffix.lower() in SUFFIXES and not hidden


def _unpacked(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> bytes:
    if member.flag_bits & 1:
        raise UnreadableFile("its zip needs a password; unpack it first")
    try:
        with archive.open(member) as stream:
            return stream.read(member.file_size + 1)
    except NotImplementedError as error:
        raise UnreadableFile("its zip is packed in a way that cannot be read here; unpack it first") from error
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, ValueError) as error:
        raise UnreadableFile("its zip is damaged or cut short; download it again") from error
