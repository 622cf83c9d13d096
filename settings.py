"""The settings that the command line and the Python API share. Nothing below them reads one from the environment."""

import os
import tomllib
from difflib import get_close_matches
from pathlib import Path
from typing import Any

from .model.errors import RatecheckError

DEFAULT_WAREHOUSE = Path("ratecheck.duckdb")
DEFAULT_OEB_URL = "https://www.rds.oeb.ca/CMWebDrawer"
DEFAULT_PAUSE = 1.0

_RUNS = ("run", "serve")
_CHECKS = (*_RUNS, "correct", "withdraw")
_DOWNLOADS = ("fetch", "serve")
_EVERY_COMMAND = None
SETTINGS: dict[str, tuple[type, tuple[str, ...] | None]] = {
    "warehouse": (Path, _EVERY_COMMAND),
    "parameters": (Path, _EVERY_COMMAND),
    "expectations": (Path, _CHECKS),
    "spellings": (Path, _CHECKS),
    "out": (Path, _CHECKS),
    "dask": (str, _RUNS),
    "all_pictures": (bool, _RUNS),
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


def named_path(setting: str, given: str | os.PathLike[str] | None) -> Path | None:
    """What the caller gave, or else what the setting's environment variable names."""
    named = given or os.environ.get(f"RATECHECK_{setting.upper()}")
    return Path(named) if named else None


def defaults_for(command: str) -> dict[str, Any]:
    """From `ratecheck.toml`. A flag or an environment variable wins over them."""
    named = named_path("settings", None)
    file = named or Path("ratecheck.toml")
    settings = _read(file) if named or file.exists() else {}
    return {name: value for name, value in settings.items() if command in (SETTINGS[name][1] or [command])}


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
