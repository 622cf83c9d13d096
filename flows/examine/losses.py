"""What a file lost, in one short line."""

from dataclasses import replace
from textwrap import shorten

from ...model.accounting import Unread
from ...model.filing import Filing

_LONGEST_NAME = 60
"""A caption, or a list of scattered pages, can fill a screen. A cause is never cut, since it ends with its remedy."""


def loss_line(filing: Filing) -> str:
    """As "38 of 41 rate tables read in full. Not read: ... 2 more in filed_tables and unread_parts"."""
    largest, *others = (part for part in filing.unread if part.is_loss)
    # Lost pages are of unknown size, and only the user can bring them back, so each remedy for them is named.
    named = {largest.cause: largest}
    for part in others:
        if part.kind == "pages":
            named.setdefault(part.cause, part)
    tables = [table for table in filing.tables if table.has_rates]
    whole, more = sum(table.status == "read" for table in tables), len(filing.unread) - len(named)
    sentences = (
        f"{whole} of {len(tables)} rate table{'s' * (len(tables) != 1)} read in full" if tables else "",
        "Not read: " + ". Also ".join(map(_briefly, named.values())),
        f"{more} more in filed_tables and unread_parts" if more else "",
    )
    return ". ".join(sentence for sentence in sentences if sentence)


def _briefly(part: Unread) -> str:
    ending = ' ..."' if part.what.endswith('"') else " ..."
    return str(replace(part, what=shorten(part.what, _LONGEST_NAME, placeholder=ending)))
