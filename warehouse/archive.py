"""Each source file, kept under its hash so that evidence outlives the folder that it came from."""

import os
from pathlib import Path

from .connection import store_of


def archived(warehouse: Path, sha256: str) -> Path:
    return store_of(warehouse) / "sources" / sha256[:2] / sha256


def keep(warehouse: Path, sha256: str, content: bytes) -> None:
    target = archived(warehouse, sha256)
    if not target.exists():
        target.parent.mkdir(parents=True, exist_ok=True)
        partial = target.with_suffix(f".{os.getpid()}.part")
        partial.write_bytes(content)
        partial.replace(target)
