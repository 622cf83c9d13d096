"""The main job on a schedule: fetch, load, tell the webhook, and leave a summary."""

import hashlib
import os
import signal
import socket
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from datetime import UTC, datetime, timedelta
from pathlib import Path
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from prefect import flow, get_client, get_run_logger
from prefect.client.schemas.filters import FlowRunFilter
from prefect.exceptions import ObjectNotFound
from prefect.runtime import deployment
from prefect.schedules import Cron, Interval, Schedule
from prefect.settings import PREFECT_API_URL, temporary_settings
from prefect.states import State
from prefect.types.entrypoint import EntrypointType

from ...model.errors import RatecheckError
from ...warehouse.connection import refuse_unknown
from ...warehouse.store.files import plain_errors, store_of
from ...warehouse.store.locks import locked
from ..oeb.client import web_address
from ..oeb.fetch import Fetched, Wanted, fetch
from ..pipeline import Request
from ..prefect.flow import as_task, leave_summary, plainly, require_server, run_in_tasks
from ..prefect.server import own_server
from .webhook import notify, notify_failure

_WEBHOOK = "RATECHECK_WEBHOOK"
"""The address often holds a secret, so it reaches a run through the environment, and not through Prefect's records."""


@flow(name="ratecheck-serve", persist_result=False)
def scheduled_run(request: Request, wanted: Wanted | None = None) -> State | None:
    _drop_overdue_runs()
    return plainly(lambda: _fetch_load_and_tell(request, wanted, os.environ.get(_WEBHOOK)))


def _fetch_load_and_tell(request: Request, wanted: Wanted | None, webhook: str | None) -> None:
    try:
        fetched = as_task(fetch_followed)(wanted, request.warehouse) if wanted else None
        summary = run_in_tasks(request)
    except Exception as error:
        if webhook:
            notify_failure(webhook, request.warehouse, str(error))
        raise
    lines = [*(fetched.lines() if fetched else []), *summary.lines()]
    if webhook:
        lines += filter(None, [as_task(notify)(webhook, summary, fetched.failed if fetched else {})])
    leave_summary(lines)
    get_run_logger().info("\n".join(filter(str.isprintable, lines)))


def fetch_followed(wanted: Wanted, warehouse: Path) -> Fetched:
    """Whatever goes wrong here, the inbox is still loaded."""
    try:
        return fetch(wanted, warehouse, get_run_logger().info, unattended=True)
    except RatecheckError as error:
        return Fetched(failed={str(wanted.inbox): str(error)})


def _drop_overdue_runs() -> None:
    """This run does the work of those that fell due during a long one, or while the service was down."""
    overdue = {
        "deployment_id": {"any_": [deployment.id]},
        "state": {"type": {"any_": ["SCHEDULED"]}},
        "expected_start_time": {"before_": datetime.now(UTC)},
        "tags": {"all_": ["auto-scheduled"]},
    }
    if deployment.id:
        with get_client(sync_client=True) as client:
            for late in client.read_flow_runs(flow_run_filter=FlowRunFilter.model_validate(overdue)):
                with suppress(ObjectNotFound):
                    client.delete_flow_run(late.id)


def serve_on_schedule(
    request: Request, wanted: Wanted | None, when: str | timedelta, timezone: str, webhook: str | None, port: int | None
) -> None:
    """Until interrupted or terminated. `when` is a cron expression or an interval."""
    schedule, store = _schedule(when, timezone), store_of(request.warehouse)
    _check_setup(request, wanted, webhook)
    if webhook:
        os.environ[_WEBHOOK] = webhook
    # Prefect's runner takes this signal over once it is up. Before then it must still stop the server.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with (
        suppress(KeyboardInterrupt),
        locked(store / "serve.lock", f"serving {request.warehouse}"),
        _server(store / "prefect", port) as address,
    ):
        print(f"Serving {request.paths[0]} through Prefect at {address}. Ctrl-C stops it.", file=sys.stderr, flush=True)
        scheduled_run.serve(
            _deployment_name(request.warehouse),
            schedule=schedule,
            parameters={"request": request, "wanted": wanted},
            limit=1,
            entrypoint_type=EntrypointType.MODULE_PATH,
            print_starting_message=False,
        )


def _schedule(when: str | timedelta, timezone: str) -> Schedule:
    if isinstance(when, timedelta):
        return Interval(when)
    try:
        ZoneInfo(timezone)
    except (ZoneInfoNotFoundError, ValueError, OSError) as error:
        raise RatecheckError(f"--timezone {timezone}: name a zone such as America/Toronto") from error
    try:
        return Cron(when, timezone=timezone)
    except ValueError as error:
        raise RatecheckError(f"--cron {when}: write five fields, such as '0 6 * * *'") from error


def _check_setup(request: Request, wanted: Wanted | None, webhook: str | None) -> None:
    """Find now what would fail every run, while someone is still watching."""
    [inbox] = request.paths
    if wanted:
        with plain_errors(inbox):
            inbox.mkdir(parents=True, exist_ok=True)
    if not inbox.is_dir():
        raise RatecheckError(f"{inbox}: no such folder")
    if webhook:
        web_address(webhook, "--webhook")
    refuse_unknown(request.warehouse)
    with request.own.in_force(), plain_errors(request.out):
        request.out.mkdir(parents=True, exist_ok=True)


@contextmanager
def _server(home: Path, port: int | None) -> Iterator[str]:
    with ExitStack() as stack:
        address = os.environ.get("PREFECT_API_URL") or stack.enter_context(own_server(home, port))
        os.environ["PREFECT_API_URL"] = address
        stack.enter_context(temporary_settings({PREFECT_API_URL: address}))
        require_server()
        try:
            yield address
        except Exception:
            require_server()  # If it has gone away, that is the cause, and is said plainly.
            raise


def _deployment_name(warehouse: Path) -> str:
    """Two warehouses on one server must not take each other's runs."""
    where = f"{socket.gethostname()}:{warehouse.resolve()}"
    return "warehouse-" + hashlib.sha256(os.fsencode(where)).hexdigest()[:8]
