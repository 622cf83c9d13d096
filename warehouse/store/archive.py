"""Each source file, kept under its hash so that evidence outlives the folder that it came from.

Beside each is a label, with what its bytes do not say. The two are enough to make the warehouse again.
"""

import hashlib
import json
from pathlib import Path
from typing import NamedTuple

from .files import SCRATCH, read_note, store_of, write_stored, write_whole


class Label(NamedTuple):
    path: str
    """Where it was first seen."""
    ldc: str | None = None
    docket: str | None = None
    """What the user supplied, for a document that does not say."""


def _name(sha256: str) -> str:
    return f"sources/{sha256[:2]}/{sha256}"


def archived(warehouse: Path, sha256: str) -> Path:
    return store_of(warehouse) / _name(sha256)


def pictures_of(source: Path) -> Path:
    """The folder for what OCR made of an archived file."""
    return source.parents[2] / "pictures" / source.parent.name / source.name


def keep_picture(source: Path, name: str, content: bytes) -> None:
    write_whole(pictures_of(source) / name, content, source.parents[2] / SCRATCH)


def is_intact(warehouse: Path, sha256: str) -> bool:
    try:
        with archived(warehouse, sha256).open("rb") as stream:
            return hashlib.file_digest(stream, "sha256").hexdigest() == sha256
    except OSError:
        return False


def keep(warehouse: Path, content: bytes) -> str:
    """Gives its hash. A stored copy that has been damaged is mended."""
    sha256 = hashlib.sha256(content).hexdigest()
    if not is_intact(warehouse, sha256):
        write_stored(warehouse, _name(sha256), content)
    return sha256


def kept(warehouse: Path) -> set[str]:
    """The hashes of all sources."""
    return {file.name for file in store_of(warehouse).glob("sources/*/*") if not file.suffix}


def label_of(warehouse: Path, sha256: str) -> Label | None:
    note = read_note(archived(warehouse, sha256).with_suffix(".json"), {})
    return Label(note["path"], note.get("ldc"), note.get("docket")) if "path" in note else None


def put_label(warehouse: Path, sha256: str, label: Label) -> None:
    if label != label_of(warehouse, sha256):
        write_stored(warehouse, _name(sha256) + ".json", json.dumps(label._asdict()).encode())
