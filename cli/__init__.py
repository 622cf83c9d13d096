"""Thin commands. Each imports what it needs only when it is called, so that the quick ones start quickly."""

import sys
from importlib import import_module
from importlib.util import find_spec

import typer

from ..model.errors import RatecheckError
from .output import plain
from .settings import apply_settings

app = typer.Typer(
    help="Recompute Ontario electricity distributors' rate filings and report what does not add up.",
    no_args_is_help=True,
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
)
app.callback()(apply_settings)
for name in ("run", "sql", "findings", "explain", "review", "bill", "diff", "export", "fetch", "serve", "status"):
    if find_spec(f"{__name__}.{name}"):
        app.command()(getattr(import_module(f".{name}", __name__), name))


def main() -> None:
    try:
        app(prog_name="ratecheck")
    except RatecheckError as error:
        print(f"ratecheck: {plain(str(error), keep_lines=True)}", file=sys.stderr)
        sys.exit(error.exit_code)
