"""Bring the OEB's records into an inbox, each of them once."""

import json
import time
from collections import Counter
from collections.abc import Callable
from contextlib import closing
from dataclasses import dataclass, field
from pathlib import Path

from ...model.errors import RatecheckError
from ...warehouse.store.files import read_note, store_of, write_whole
from ...warehouse.store.locks import locked
from .client import FetchFailed, OebClient, Refused, Unreachable, web_address
from .downloads import Downloads
from .records import DOCKET, OebRecord

MOST_AN_HOUR = 200
"""Downloads. A client that made some 280 in a burst was refused for about an hour."""
_HOUR = 3600
_ELECTRICITY = "EnergyType=Electricity"
_MOST_PAGES = 50


@dataclass(frozen=True, slots=True)
class Wanted:
    inbox: Path
    address: str
    pause: float
    dockets: tuple[str, ...] = ()
    new_filings: bool = False
    """Every electricity rate filing that has been registered since the last look."""

    def __post_init__(self) -> None:
        web_address(self.address, "--oeb-url")
        for docket in self.dockets:
            if not DOCKET.fullmatch(docket):
                raise RatecheckError(f"{docket} is not a docket. Write it as EB-2025-0012")


@dataclass(slots=True)
class Fetched:
    records: list[tuple[OebRecord, str]] = field(default_factory=list)
    """Each with what became of it: downloaded, known, passed_over, failed or left."""
    failed: dict[str, str] = field(default_factory=dict)
    """The cause, by file or search."""
    stopped: str | None = None
    """Why the rest was left for later."""
    not_followed: Counter[str] = field(default_factory=Counter)
    """The new records that were passed over, by their type or their format."""

    def lines(self) -> list[str]:
        outcomes = [outcome for _, outcome in self.records]
        words = {
            "downloaded": "downloaded",
            "known": "fetched before",
            "passed_over": "of a format that is not read",
            "failed": "failed",
            "left": "left for later",
        }
        counts = ", ".join(f"{outcomes.count(outcome)} {words[outcome]}" for outcome in words if outcome in outcomes)
        passed = ", ".join(f"{count} {what}" for what, count in self.not_followed.most_common())
        return [
            *(f"Not fetched: {name}: {cause}" for name, cause in self.failed.items()),
            *([f"Stopped: {self.stopped}"] if self.stopped else []),
            f"Records:   {len(outcomes)}" + (f" ({counts})" if counts else ""),
            *([f"Passed over: {self.not_followed.total()} new ({passed})"] if passed else []),
        ]


class Pace:
    """The last hour's dealings with the service. They are kept in the store, since each fetch is a new process."""

    def __init__(self, warehouse: Path) -> None:
        self._file = store_of(warehouse) / "pace.json"
        note = read_note(self._file, {})
        self._times = {name: note.get(name, []) for name in ("downloads", "refusals")}

    def in_last_hour(self, name: str) -> list[float]:
        return [then for then in self._times[name] if 0 <= time.time() - then < _HOUR]

    def note(self, name: str) -> None:
        self._times[name] = [*self.in_last_hour(name), time.time()]
        write_whole(self._file, json.dumps(self._times).encode())


def fetch(wanted: Wanted, warehouse: Path, tell: Callable[[str], object], unattended: bool = False) -> Fetched:
    """`tell` is given each file's name as it is downloaded. Unattended, it keeps away for an hour once refused."""
    fetched = Fetched()
    with (
        locked(wanted.inbox / ".fetch.lock", f"fetching into {wanted.inbox}"),
        closing(OebClient(wanted.address, wanted.pause)) as client,
    ):
        downloads, pace = Downloads.of(wanted.inbox), Pace(warehouse)
        if unattended and pace.in_last_hour("refusals"):
            return Fetched(stopped="the service refused a request less than an hour ago")
        errand = _Errand(wanted.inbox, client, downloads, pace, fetched)
        for docket in wanted.dockets:
            errand.attempt(docket, errand.look_up, docket)
        if wanted.new_filings:
            errand.attempt("new filings", errand.look_for_new)
        for record in errand.found.values():
            fetched.records.append((record, errand.bring(record, tell)))
    return fetched


@dataclass(slots=True)
class _Errand:
    inbox: Path
    client: OebClient
    downloads: Downloads
    pace: Pace
    fetched: Fetched
    found: dict[int, OebRecord] = field(default_factory=dict)

    def attempt(self, name: str, request: Callable[..., None], *arguments: object) -> bool:
        """One failure leaves the rest to be tried, unless the service is away or wants no more."""
        if self.fetched.stopped:
            return False
        try:
            request(*arguments)
        except Refused as refusal:
            self.pace.note("refusals")
            self.fetched.stopped = f"{refusal}. Try again in an hour; the fetch will carry on from here"
        except Unreachable as error:
            self.fetched.stopped = str(error)
        except FetchFailed as failure:
            self.fetched.failed[name] = str(failure)
        else:
            return True
        return False

    def look_up(self, docket: str) -> None:
        for page in self.client.pages(f"CaseNumber={docket}"):
            for record in page:
                self.found.setdefault(record.uri, record._replace(docket=docket))

    def look_for_new(self) -> None:
        """No date clause is known, so read from the newest until a page meets the last look. The first reads one."""
        pages = []
        for page in self.client.pages(_ELECTRICITY):
            pages.append(page)
            if not self.downloads.newest or any(record.uri in self.downloads.newest for record in page):
                break
            if len(pages) == _MOST_PAGES:
                self.fetched.failed["new filings"] = f"only the newest {sum(map(len, pages)):,} records were looked at"
                break
        new = [record for page in pages for record in page if record.uri not in self.downloads.newest]
        self.downloads.due += [list(record) for record in new if record.is_rate_filing and record.is_readable]
        for record in (record for record in new if not (record.is_rate_filing and record.is_readable)):
            what = f".{record.extension} file" if record.is_rate_filing else "; ".join(record.document_types)
            self.fetched.not_followed[what or "of no type"] += 1
        self.downloads.newest = [record.uri for record in pages[0]]
        self.downloads.save(self.inbox)
        self.found = {due[0]: OebRecord(*due) for due in self.downloads.due} | self.found

    def bring(self, record: OebRecord, tell: Callable[[str], object]) -> str:
        """Gives what became of the record."""
        if not record.is_readable:
            return "passed_over"
        # A file that the downloads lacks is whole: the fetch that wrote it was killed before it could say so.
        if str(record.uri) in self.downloads.files or (self.inbox / record.file_name).exists():
            self._enter(record)
            return "known"
        if not self.fetched.stopped and len(self.pace.in_last_hour("downloads")) >= MOST_AN_HOUR:
            self.fetched.stopped = f"{MOST_AN_HOUR} downloads an hour is the limit. Fetch again later for the rest"
        if self.attempt(record.file_name, self._download, record):
            tell(record.file_name)
            return "downloaded"
        return "left" if self.fetched.stopped else "failed"

    def _download(self, record: OebRecord) -> None:
        self.pace.note("downloads")
        write_whole(self.inbox / record.file_name, self.client.download(record))
        self._enter(record)

    def _enter(self, record: OebRecord) -> None:
        due = [due for due in self.downloads.due if due[0] != record.uri]
        if str(record.uri) not in self.downloads.files or due != self.downloads.due:
            self.downloads.files.setdefault(str(record.uri), record.file_name)
            self.downloads.due = due
            self.downloads.save(self.inbox)
