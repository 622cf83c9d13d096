"""`ratecheck.toml` gives the options their defaults, so that a flag or an environment variable wins over it."""

import os
import tomllib
from collections.abc import Iterator
from contextlib import contextmanager
from difflib import get_close_matches
from pathlib import Path
from typing import Annotated, Any

import typer

from ..model.errors import RatecheckError

_RUNS = ("run", "serve")
_DOWNLOADS = ("fetch", "serve")
_EVERY_COMMAND = None
SETTINGS: dict[str, tuple[type, tuple[str, ...] | None]] = {
    "warehouse": (Path, _EVERY_COMMAND),
    "parameters": (Path, _EVERY_COMMAND),
    "expectations": (Path, _RUNS),
    "spellings": (Path, _RUNS),
    "out": (Path, _RUNS),
    "dask": (str, _RUNS),
    "fail_on": (str, ("run",)),
    "inbox": (Path, _DOWNLOADS),
    "oeb_url": (str, _DOWNLOADS),
    "pause": (float, _DOWNLOADS),
    "cron": (str, ("serve",)),
    "timezone": (str, ("serve",)),
    "every": (str, ("serve",)),
    "settle": (float, ("serve",)),
    "follow": (list, ("serve",)),
    "follow_new": (bool, ("serve",)),
    "webhook": (str, ("serve",)),
    "port": (int, ("serve",)),
}
"""Each setting's type, and the commands that take it."""
_TYPE_NAMES = {
    Path: "a path in quotes",
    str: "text in quotes",
    float: "a number",
    int: "a whole number",
    bool: "true or false",
    list: "a list of text in quotes",
}

DEFAULT_OEB_URL = "https://www.rds.oeb.ca/CMWebDrawer"
DEFAULT_PAUSE = 1.0

OebUrlOption = Annotated[
    str, typer.Option(envvar="RATECHECK_OEB_URL", metavar="URL", help="The base address of the document search.")
]
PauseOption = Annotated[float, typer.Option(min=0, metavar="SECONDS", help="The pause between requests to it.")]
OutOption = Annotated[Path, typer.Option(metavar="DIR", help="Where to write the report.")]
DaskOption = Annotated[
    str | None, typer.Option(metavar="ADDRESS", help="Read the documents on the Dask cluster with this scheduler.")
]
ParametersOption = Annotated[
    Path | None, typer.Option(envvar="RATECHECK_PARAMETERS", metavar="DIR", help="A folder of your own parameters.")
]
ExpectationsOption = Annotated[
    Path | None, typer.Option(envvar="RATECHECK_EXPECTATIONS", metavar="DIR", help="A folder of your own expectations.")
]
SpellingsOption = Annotated[
    Path | None, typer.Option(envvar="RATECHECK_SPELLINGS", metavar="DIR", help="A folder of your own spellings.")
]


def apply_settings(context: typer.Context) -> None:
    named = os.environ.get("RATECHECK_SETTINGS")
    file, command = Path(named or "ratecheck.toml"), context.invoked_subcommand or ""
    if named or file.exists():
        defaults = {name: value for name, value in _read(file).items() if command in (SETTINGS[name][1] or [command])}
        context.default_map = {command: defaults}
        if not os.environ.get("RATECHECK_PARAMETERS"):
            context.with_resource(own_folders(parameters=defaults.get("parameters")))


@contextmanager
def own_folders(**folders: Path | None) -> Iterator[None]:
    """Name the user's folders in the environment, which is how they reach the steps and their workers."""
    named = {f"RATECHECK_{name.upper()}": str(folder.resolve()) for name, folder in folders.items() if folder}
    before = {name: os.environ[name] for name in named if name in os.environ}
    os.environ.update(named)
    try:
        yield
    finally:
        for name in named:
            os.environ.pop(name, None)
        os.environ.update(before)


def _read(file: Path) -> dict[str, Any]:
    try:
        settings = tomllib.loads(file.read_text(encoding="utf-8-sig"))
    except OSError as error:
        raise RatecheckError(f"cannot read the settings in {file}: {error.strerror}") from error
    except ValueError as error:
        raise RatecheckError(f"{file} is not valid TOML: {error}") from error
    return {name: _checked(name, value, file) for name, value in settings.items()}


def _checked(name: str, value: Any, file: Path) -> Any:
    """A path is taken from the file's own folder."""
    if name not in SETTINGS:
        near = get_close_matches(name, SETTINGS, n=1)
        advice = f"Did you mean `{near[0]}`?" if near else f"Use {', '.join(SETTINGS)}."
        raise RatecheckError(f"{file}: `{name}` is not a setting. {advice}")
    kind = SETTINGS[name][0]
    written_as = {Path: (str,), float: (int, float)}.get(kind, (kind,))
    if type(value) not in written_as or (kind is list and not all(isinstance(item, str) for item in value)):
        raise RatecheckError(f"{file}: `{name}` must be {_TYPE_NAMES[kind]}")
    return file.parent / Path(value).expanduser() if kind is Path else value
