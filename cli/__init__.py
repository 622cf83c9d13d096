"""Thin commands. Each imports what it needs only when it is called, so that the quick ones start quickly."""

import sys

import typer

from ..model.collector import collect_seldom
from ..model.errors import RatecheckError
from ..settings import defaults_for
from . import bill, correct, diff, explain, export, fetch, findings, review, run, serve, sql, status, withdraw
from .output import plain, write_any_text

app = typer.Typer(
    help="Recompute Ontario electricity distributors' rate filings and report what does not add up.",
    no_args_is_help=True,
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
)


@app.callback()
def _apply_settings(context: typer.Context) -> None:
    command = context.invoked_subcommand or ""
    context.default_map = {command: defaults_for(command)}


for command in (
    run.run,
    findings.findings,
    explain.explain,
    review.review,
    correct.correct,
    withdraw.withdraw,
    sql.sql,
    bill.bill,
    diff.diff,
    export.export,
    fetch.fetch,
    serve.serve,
    status.status,
):
    app.command()(command)


def main() -> None:
    collect_seldom()
    write_any_text()
    try:
        app(prog_name="ratecheck")
    except RatecheckError as error:
        print(f"ratecheck: {plain(str(error), keep_lines=True)}", file=sys.stderr)
        sys.exit(error.exit_code)
