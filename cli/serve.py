import re
from datetime import timedelta
from pathlib import Path
from typing import Annotated

import typer

from ..model.errors import RatecheckError
from ..settings import DEFAULT_OEB_URL, DEFAULT_PAUSE, DEFAULT_WAREHOUSE
from .options import (
    AllPicturesOption,
    DaskOption,
    ExpectationsOption,
    OebUrlOption,
    OutOption,
    ParametersOption,
    PauseOption,
    SpellingsOption,
    WarehouseOption,
)

_INTERVAL = re.compile(r"(\d{1,6}) ?([smhd]?)", re.ASCII)  # 15m
_SECONDS_IN = {"": 1, "s": 1, "m": 60, "h": 3600, "d": 86400}


def serve(
    context: typer.Context,
    inbox: Annotated[Path, typer.Option(metavar="DIR", help="The folder to load filings from.")],
    cron: Annotated[str | None, typer.Option(metavar="EXPRESSION", help="When to run, such as '0 6 * * *'.")] = None,
    timezone: Annotated[str, typer.Option(metavar="ZONE", help="The time zone of --cron.")] = "America/Toronto",
    every: Annotated[str | None, typer.Option(metavar="INTERVAL", help="How often to run: 30s, 15m, 6h, 1d.")] = None,
    out: OutOption = Path("reports"),
    settle: Annotated[
        float, typer.Option(min=0, metavar="SECONDS", help="How long a new file must stay unchanged to be taken.")
    ] = 5,
    follow: Annotated[
        list[str] | None, typer.Option(metavar="DOCKET", help="Fetch this docket before each run. May be repeated.")
    ] = None,
    follow_new: Annotated[bool, typer.Option(help="Fetch all new electricity rate filings before each run.")] = False,
    oeb_url: OebUrlOption = DEFAULT_OEB_URL,
    pause: PauseOption = DEFAULT_PAUSE,
    webhook: Annotated[
        str | None,
        typer.Option(envvar="RATECHECK_WEBHOOK", metavar="URL", help="Where to post new errors and failed files."),
    ] = None,
    port: Annotated[
        int | None,
        typer.Option(min=1, max=65535, metavar="N", help="For the Prefect server that it starts. Default: a free one."),
    ] = None,
    parameters: ParametersOption = None,
    expectations: ExpectationsOption = None,
    spellings: SpellingsOption = None,
    all_pictures: AllPicturesOption = False,
    dask: DaskOption = None,
    warehouse: WarehouseOption = DEFAULT_WAREHOUSE,
) -> None:
    """Load an inbox on a schedule, until stopped.

    Uses the Prefect server in PREFECT_API_URL, or starts one on loopback.
    """
    when = _when(context, cron, every)
    from ..flows.oeb.fetch import Wanted
    from ..flows.own_files import OwnFolders
    from ..flows.pipeline import Request
    from ..flows.schedule.service import serve_on_schedule

    inbox, dockets = inbox.resolve(), tuple(docket.strip().upper() for docket in follow or ())
    folders = OwnFolders(*(each and each.expanduser().absolute() for each in (parameters, expectations, spellings)))
    request = Request(
        (inbox,), warehouse.absolute(), out.absolute(), settle=settle, dask=dask, own=folders, all_pictures=all_pictures
    )
    wanted = Wanted(inbox, oeb_url, pause, dockets, follow_new) if dockets or follow_new else None
    serve_on_schedule(request, wanted, when, timezone, webhook, port)


def _when(context: typer.Context, cron: str | None, every: str | None) -> str | timedelta:
    """Either flag wins over either setting."""
    given = {name: text for name, text in (("cron", cron), ("every", every)) if text}
    flagged = {name: text for name, text in given.items() if _is_flag(context, name)}
    if len(flagged or given) != 1:
        raise RatecheckError("give one of --cron and --every")
    [(name, text)] = (flagged or given).items()
    if name == "cron":
        return text
    interval = _INTERVAL.fullmatch(text.strip().lower())
    if not interval or not int(interval[1]):
        raise RatecheckError(f"--every {text}: write it as 30s, 15m, 6h or 1d")
    return timedelta(seconds=int(interval[1]) * _SECONDS_IN[interval[2]])


def _is_flag(context: typer.Context, name: str) -> bool:
    source = context.get_parameter_source(name)
    return source is not None and source.name == "COMMANDLINE"
