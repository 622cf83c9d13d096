"""Search and download from the OEB's document search, gently, and without taking status 200 for success."""

import io
import json
import time
import zipfile
from collections.abc import Callable, Iterator
from typing import Any, TypeVar

import httpx

from ... import __version__
from ...model.errors import RatecheckError
from .records import PROPERTIES, OebRecord, record_of

PAGE_SIZE = 100  # 1,000 times out
_TIMEOUT = httpx.Timeout(120, connect=30)
_BACK_OFF = (2, 4, 8)  # in pauses
_LONGEST_RETRY_AFTER = 120
_LARGEST_FILE = 500 * 2**20
_REFUSALS = (403, 429)
_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"

Result = TypeVar("Result")


class FetchFailed(RatecheckError):
    """One search or one download."""

    exit_code = 3


class MayPass(FetchFailed):
    """A failure that is worth another try."""

    def __init__(self, message: str, retry_after: float = 0) -> None:
        super().__init__(message)
        self.retry_after = retry_after


class Unreachable(MayPass):
    pass


class Refused(FetchFailed):
    """The service wants no more requests for now."""


def web_address(address: str, what: str) -> httpx.URL:
    try:
        url = httpx.URL(address)
    except httpx.InvalidURL:
        url = httpx.URL()
    if url.scheme not in ("http", "https") or not url.host:
        raise RatecheckError(f"{what} must be an address that begins with http:// or https://")
    return url


class OebClient:
    def __init__(self, address: str, pause: float) -> None:
        self._base = web_address(address, "--oeb-url")
        self._pause = pause
        self._quiet_until = 0.0
        self._http = httpx.Client(
            base_url=self._base,
            timeout=_TIMEOUT,
            headers={"User-Agent": f"ratecheck/{__version__}"},
            follow_redirects=True,
            event_hooks={"request": [self._stay_on_host]},
        )

    def close(self) -> None:
        self._http.close()

    def pages(self, clause: str) -> Iterator[list[OebRecord]]:
        """Newest first. A record that a new arrival has pushed on to the next page is given once."""
        start, seen = 1, set()
        while True:
            records, more = self._retrying(self._page, clause, start)
            fresh = [record for record in records if record.uri not in seen]
            if more and not fresh:
                raise FetchFailed("the search says that it has more records, but gives the same ones again")
            yield fresh
            if not more:
                return
            seen.update(record.uri for record in fresh)
            start += len(records)

    def download(self, record: OebRecord) -> bytes:
        return self._retrying(self._verified, record)

    def _page(self, clause: str, start: int) -> tuple[list[OebRecord], bool]:
        query = {"q": clause, "sortBy": "recRegisteredOn-", "format": "json", "pageSize": PAGE_SIZE, "start": start}
        reply = _json(self._get("Record", query | {"properties": PROPERTIES}))
        try:
            records = [record_of(result) for result in reply["Results"]]
        except (AttributeError, KeyError, TypeError, ValueError) as error:
            raise MayPass("the reply is not a list of records") from error
        if not records and start == 1:  # A bad clause looks the same, but for its title.
            raise FetchFailed(f"the search found nothing: {reply.get('SearchTitle') or 'no reason given'}")
        return records, bool(reply.get("HasMoreItems"))

    def _verified(self, record: OebRecord) -> bytes:
        content = self._get(f"Record/{record.uri}/File/document")
        is_pdf = b"%PDF-" in content[:1024]
        if not is_pdf and content.lstrip(b"\xef\xbb\xbf \t\r\n").startswith(b"<"):
            raise FetchFailed("a web page came in place of the file")
        if record.size is not None and len(content) != record.size:
            raise MayPass(f"{len(content):,} bytes came, but the record has {record.size:,}")
        if record.extension == "csv":
            return content
        if not (is_pdf or content.startswith((_ZIP, _OLE))):
            raise FetchFailed("what came is neither a PDF nor a workbook, whatever its record says")
        if record.size is None and _is_cut_short(content, is_pdf):
            raise MayPass("the file came cut short")
        return content

    def _retrying(self, request: Callable[..., Result], *arguments: Any) -> Result:
        for pauses in _BACK_OFF:
            try:
                return request(*arguments)
            except MayPass as failure:
                time.sleep(max(pauses * self._pause, failure.retry_after))
        try:
            return request(*arguments)
        except MayPass as failure:
            if failure.retry_after:
                raise Refused(str(failure)) from failure
            raise

    def _get(self, path: str, query: dict[str, Any] | None = None) -> bytes:
        time.sleep(max(self._quiet_until - time.monotonic(), 0))
        content = bytearray()
        try:
            with self._http.stream("GET", path, params=query) as response:
                for chunk in response.iter_bytes():
                    content += chunk
                    if len(content) > _LARGEST_FILE:
                        raise FetchFailed(f"it is larger than {_LARGEST_FILE // 2**20} MiB")
        except (httpx.ConnectError, httpx.ConnectTimeout, httpx.ProxyError) as error:
            raise Unreachable(f"cannot reach {self._base.host} ({error})") from error
        except httpx.HTTPError as error:
            raise MayPass(f"the transfer broke off ({type(error).__name__}: {error})") from error
        finally:
            self._quiet_until = time.monotonic() + self._pause
        _raise_for_failure(response, bytes(content))
        return bytes(content)

    def _stay_on_host(self, request: httpx.Request) -> None:
        if request.url.host != self._base.host:
            raise FetchFailed(f"the service redirected to another host, {request.url.host}")


def _raise_for_failure(response: httpx.Response, content: bytes) -> None:
    answer = f"the service answered {response.status_code} {response.reason_phrase}".strip()
    asked = response.headers.get("Retry-After", "")
    retry_after = int(asked) if asked.isdecimal() else 0
    if response.status_code in _REFUSALS and not 0 < retry_after <= _LONGEST_RETRY_AFTER:
        raise Refused(answer)
    status = _json(content).get("ResponseStatus")
    if isinstance(status, dict) and status.get("ErrorCode"):
        answer += f": {status.get('Message') or status['ErrorCode']}"
    elif response.is_success:
        return
    if response.is_server_error or response.status_code in (408, *_REFUSALS):
        raise MayPass(answer, min(retry_after, _LONGEST_RETRY_AFTER))
    raise FetchFailed(answer)


def _json(content: bytes) -> dict[str, Any]:
    """Empty for anything but a JSON object."""
    try:
        return json.loads(content) if content.lstrip(b"\xef\xbb\xbf \t\r\n").startswith(b"{") else {}
    except ValueError:
        return {}


def _is_cut_short(content: bytes, is_pdf: bool) -> bool:
    """For a record that does not give its size. Each format shows its own end; an .xls is whole sectors."""
    if is_pdf:
        return b"%%EOF" not in content[-2048:]
    return not zipfile.is_zipfile(io.BytesIO(content)) if content.startswith(_ZIP) else len(content) % 512 > 0
