"""What has been fetched into an inbox. It is kept in the inbox, where a run passes over it as a hidden file."""

import json
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from ...model.errors import RatecheckError
from ...warehouse.store.files import write_whole
from .records import DOCKET

_NAME = ".fetched.json"


@dataclass(slots=True)
class Downloads:
    files: dict[str, str] = field(default_factory=dict)
    """The file of each record, from the inbox, by the record's number."""
    newest: list[int] = field(default_factory=list)
    """The first page of the last search for new filings, at which the next one stops."""
    due: list[list[Any]] = field(default_factory=list)
    """The records that that search found, and that have yet to be downloaded."""

    @classmethod
    def of(cls, inbox: Path) -> "Downloads":
        try:
            return cls(**json.loads((inbox / _NAME).read_bytes()))
        except FileNotFoundError:
            return cls()
        except (OSError, TypeError, ValueError) as error:
            raise RatecheckError(
                f"cannot read {inbox / _NAME} ({error}). If you remove it, files that are still there are kept"
            ) from error

    def save(self, inbox: Path) -> None:
        write_whole(inbox / _NAME, json.dumps(asdict(self)).encode())


def fetched_docket(path: str) -> str | None:
    """The docket of a file in one of the folders that a fetch has made."""
    folder = Path(path).parent
    return folder.name if DOCKET.fullmatch(folder.name) and (folder.parent / _NAME).exists() else None
