"""Fingerprints of all that a document's rows depend on, besides its bytes. When one changes, it is read again."""

import hashlib
from collections.abc import Sequence
from datetime import date
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from ...model import corrections
from ...transforms import parameters
from ..own_files import OwnFiles, fingerprint

_PACKAGE = Path(__file__).parent.parent.parent
_READ_AND_CHECK = (
    "model/**/*",
    "extract/**/*",
    "transforms/**/*",
    "flows/examine/*",
    "warehouse/*records.py",
)


@cache
def code_fingerprint() -> str:
    """Of the code and data that read and check a document."""
    digest = hashlib.sha256()
    for pattern in _READ_AND_CHECK:
        for file in sorted(_PACKAGE.glob(pattern)):
            if file.is_file() and "__pycache__" not in file.parts:
                digest.update(file.read_bytes())
    return digest.hexdigest()[:16]


def has_ocr() -> bool:
    return all(find_spec(package) for package in ("rapidocr", "onnxruntime"))


class Fingerprints:
    """As they stand for one run."""

    def __init__(self, own: OwnFiles) -> None:
        self._spellings, self._parameters = fingerprint(own.spellings), own.parameters
        self._has_ocr = has_ocr()

    def of(self, status: str, effective_on: date | None, corrected: Sequence[corrections.Correction] = ()) -> str:
        """Parameters count only for the document's own date, and OCR only for one that was not read whole."""
        ocr = "ocr" if self._has_ocr and status != "loaded" else None
        dated = parameters.fingerprint(effective_on, self._parameters)
        return " ".join(
            filter(None, (code_fingerprint(), dated, self._spellings, ocr, corrections.fingerprint(corrected)))
        )
