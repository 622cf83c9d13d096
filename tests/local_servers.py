"""Stand-ins on loopback for the OEB's document search and for a webhook.

The search answers in the shape of the replies that have been captured from the real one.
"""

import json
import socket
import threading
import time
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlsplit

DOCKET = "EB-2099-0012"


@contextmanager
def listening(answer):
    """`answer(path, query, body)` gives a status, a body and perhaps headers. Gives the server's address."""

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            url, sent = urlsplit(self.path), self.rfile.read(int(self.headers.get("Content-Length", 0)))
            status, body, *more = answer(url.path, dict(parse_qsl(url.query)), sent)
            self.send_response(status)
            for name, value in ({"Content-Length": len(body)} | dict(*more)).items():
                self.send_header(name, str(value))
            self.end_headers()
            self.wfile.write(body)

        do_POST = do_GET

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=[0.02], daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}"
        finally:
            server.shutdown()


@contextmanager
def dead_port():
    """A port that is ours, and on which nothing listens."""
    with socket.socket() as held:
        held.bind(("127.0.0.1", 0))
        yield held.getsockname()[1]


def eventually(condition, seconds=400):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, "it did not happen in time"
        time.sleep(0.2)
    return result


def pdf(number):
    return b"%%PDF-1.4\n%d\n%s\n%%%%EOF\n" % (number, b"x" * 90_000)


def reply(results=(), more=False, title="Records", **status):
    body = {"Results": results, "Count": 0, "HasMoreItems": more, "SearchTitle": title, "ResponseStatus": status}
    return json.dumps(body).encode()


class DocumentSearch:
    def __init__(self):
        self.results, self.files, self.requests = [], {}, []
        self.mishaps = {}
        """The next answers to give in place of the right one, by a record's number or by "search"."""

    def register(self, uri, content=None, title="Rate Order", extension="PDF", sized=True, **fields):
        self.files[uri] = pdf(uri) if content is None else content
        usual = {"CaseNumber": DOCKET, "SIDocumentType": "Decision and Order", "EnergyType": "Electricity"}
        fields = {
            name: {"Value": value} for name, value in (usual | {"PrimaryApplicationType": "Rates"} | fields).items()
        }
        fields["DateIssued"] = {"IsClear": True, "DateTime": "0001-01-01T00:00:00.0000000Z"}
        fields["fDateReceived"] = {"IsClear": False, "DateTime": "2099-01-28T00:00:00.0000000Z"}
        result = {"Uri": uri, "RecordTitle": {"Value": title}, "RecordExtension": {"Value": extension}}
        size = {"RecordDocumentSize": {"Value": len(self.files[uri])}} if sized else {}
        self.results.insert(0, result | size | {"Fields": fields})

    def asked(self, subject):
        return [query for each, query in self.requests if each == subject]

    def downloads(self):
        return [subject for subject, _ in self.requests if subject != "search"]

    def __call__(self, path, query, _):
        subject = "search" if path == "/CMWebDrawer/Record" else int(path.split("/")[3])
        assert subject == "search" or path == f"/CMWebDrawer/Record/{subject}/File/document"
        self.requests.append((subject, query))
        if self.mishaps.get(subject):
            return self.mishaps[subject].pop(0)
        if subject == "search":
            return self._search(query)
        return (200, self.files[subject]) if subject in self.files else (404, b"")

    def _search(self, query):
        name, value = query["q"].split("=")
        start, size = int(query["start"]), int(query["pageSize"])
        if "RecordContainer" in query["properties"]:
            return 500, reply(ErrorCode="TrimException", Message="Access denied.")
        if size >= 1000 or start < 1 or (query["format"], query["sortBy"]) != ("json", "recRegisteredOn-"):
            return 504, b""
        found = [result for result in self.results if result["Fields"][name]["Value"] == value]
        title = f"Records - {query['q']} - {len(found)} records"
        return 200, reply(found[start - 1 :][:size], start - 1 + size < len(found), title)
