"""A Prefect server on loopback, which lives no longer than the process that started it."""

import os
import signal
import socket
import subprocess
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import httpx

from ...model.errors import RatecheckError
from ...warehouse.store.files import plain_errors

_LOOPBACK = "127.0.0.1"
_START_SECONDS = 300
_STOP_SECONDS = 60


@contextmanager
def own_server(home: Path, port: int | None) -> Iterator[str]:
    """Gives the address of its API. Its database and its log are kept in `home`."""
    port = _free_port(port)
    address = f"http://{_LOOPBACK}:{port}/api"
    settings = {
        "PREFECT_HOME": str(home),
        "PREFECT_API_URL": address,
        "PREFECT_UI_STATIC_DIRECTORY": str(home / "ui"),
        "PREFECT_SERVER_SERVICES_DB_VACUUM_ENABLED": "events,flow_runs",  # or its history would grow for ever
    }
    with plain_errors(home):
        home.mkdir(parents=True, exist_ok=True)
        with (home / "server.log").open("wb") as log:
            # In a session of its own, so that Ctrl-C leaves it up while the schedule is being paused.
            server = subprocess.Popen(
                [sys.executable, "-m", __name__, str(port)],
                env=os.environ | settings,
                stdin=subprocess.PIPE,
                stdout=log,
                stderr=log,
                start_new_session=True,
            )
    try:
        _wait_until_up(server, address, home / "server.log")
        yield address
    finally:
        try:
            server.communicate(timeout=_STOP_SECONDS)  # which closes its input
        except subprocess.TimeoutExpired:
            server.kill()
            server.wait()


def _free_port(wanted: int | None) -> int:
    try:
        with socket.create_server((_LOOPBACK, wanted or 0)) as probe:
            return probe.getsockname()[1]
    except OSError as error:
        raise RatecheckError(f"cannot start a Prefect server on port {wanted}: {error.strerror}") from error


def _wait_until_up(server: subprocess.Popen[bytes], address: str, log: Path) -> None:
    deadline = time.monotonic() + _START_SECONDS
    with httpx.Client(trust_env=False) as http:
        while server.poll() is None and time.monotonic() < deadline:
            with suppress(httpx.HTTPError):
                if http.get(f"{address}/health").is_success:
                    return
            time.sleep(0.3)
    raise RatecheckError(f"the Prefect server did not start. See {log}")


def _stop_when_input_ends() -> None:
    """The system closes the pipe even when the parent is killed."""
    os.read(sys.stdin.fileno(), 1)
    os.kill(os.getpid(), signal.SIGTERM)


def _serve(port: int) -> None:
    threading.Thread(target=_stop_when_input_ends, daemon=True).start()
    import uvicorn
    from prefect.server.api.server import create_app

    uvicorn.run(create_app(final=True), host=_LOOPBACK, port=port, log_level="warning", timeout_graceful_shutdown=10)


if __name__ == "__main__":
    _serve(int(sys.argv[1]))
