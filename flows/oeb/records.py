"""A record of the OEB's document search, read from its reply."""

import re
import unicodedata
from typing import Any, NamedTuple

DOCKET = re.compile(r"EB-\d{4}-\d{4}", re.ASCII)  # EB-2025-0012
PROPERTIES = (
    "RecordTitle,RecordNumber,RecordExtension,RecordDateRegistered,RecordDocumentSize,RecordMimeType,CaseNumber,"
    "SIDocumentType,Applicant,EnergyType,PrimaryApplicationType,DateIssued,fDateReceived"
)
"""Those known to be open to the public. One that is not, such as RecordContainer, fails the whole search."""

_READABLE = ("pdf", "xls", "xlsx", "xlsm", "xlsb", "docx", "zip", "csv")
_HOLD_RATES = re.compile(r"application and evidence|decision(?!.* cost)|response.* applicant|settlement", re.I)
_RATES = re.compile(r"\brates?\b", re.IGNORECASE)  # Draft Rate Order
_UNSAFE = re.compile(r"[^A-Za-z0-9-]+")  # the "/../" and spaces of a title
_UNSET_DATE = "0001-01-01"
_LONGEST_TITLE = 100


class OebRecord(NamedTuple):
    uri: int
    title: str
    extension: str
    size: int | None
    docket: str | None
    dated: str | None
    document_types: list[str]
    application_type: str

    @property
    def is_readable(self) -> bool:
        return self.extension in _READABLE

    @property
    def is_rate_filing(self) -> bool:
        """A rate order of any case, or a rate case's application, applicant's responses, settlement or decision."""
        in_rate_case = _RATES.search(self.application_type) and any(map(_HOLD_RATES.search, self.document_types))
        return bool(in_rate_case) or any(map(_RATES.search, self.document_types))

    @property
    def file_name(self) -> str:
        """Safe on any system, whatever the title. The record's number keeps two of one title apart."""
        letters = "".join(part for part in unicodedata.normalize("NFKD", self.title) if not unicodedata.combining(part))
        title = _UNSAFE.sub("_", letters)[:_LONGEST_TITLE].strip("_") or "untitled"
        return f"{self.docket or 'no-docket'}/{self.uri}_{title}.{self.extension}"


def record_of(result: dict[str, Any]) -> OebRecord:
    """The search's own properties stand at the top of a result, and the OEB's under `Fields`. Any may be absent."""
    properties = result | (result.get("Fields") or {})

    def text(name: str, part: str = "Value") -> str:
        return str((properties.get(name) or {}).get(part) or "").strip()

    days = (text(name, "DateTime")[:10] for name in ("DateIssued", "fDateReceived", "RecordDateRegistered"))
    docket, size = DOCKET.search(text("CaseNumber")), text("RecordDocumentSize")
    return OebRecord(
        uri=int(result["Uri"]),
        title=text("RecordTitle"),
        extension=text("RecordExtension").lower(),
        size=int(size) if size.isdecimal() else None,
        docket=docket[0] if docket else None,
        dated=next((day for day in days if day not in ("", _UNSET_DATE)), None),
        document_types=[kind.strip() for kind in text("SIDocumentType").split(";") if kind.strip()],
        application_type=text("PrimaryApplicationType"),
    )
