"""Tables that have a row for each account."""

import re
from collections.abc import Sequence

from ....model.accounts import NUMBER, account_of
from ....model.rate_classes import known_class
from ...layout.body import Cells
from ...layout.kinds import Rows
from ...layout.lines import Line
from ...layout.runs import is_prose
from ...layout.table import Table
from ..classes import sum_of

_ADDS = re.compile(r"\b(?:sub-?)?totals?\b|\bsum of\b|\ball\b.*\baccounts\b", re.I)  # Group 1 Total excluding 1589


def is_total(line: Line) -> bool:
    """No account has such a word in its name, wherever it stands."""
    return bool(sum_of(line) or _ADDS.search(line.label))


def account_on(line: Line) -> str | None:
    if is_total(line) or not line.is_labelled or known_class(line.label) or is_prose(line.row):
        return None
    first = line.slots[0].figure
    return account_of(line.label, first.text if first and NUMBER.fullmatch(first.text) else None)


def amount_columns(table: Table) -> list[int]:
    """All but that of the accounts' numbers, and those of words."""

    def has_amounts(at: int, rows: Sequence[Cells | None]) -> bool:
        texts = [figure.text for cells in rows if cells and (figure := cells.get(at))]
        return bool(texts) and not all(map(NUMBER.fullmatch, texts))

    return [at for at in range(len(table.columns)) if has_amounts(at, table.cells)]


def _key(line: Line) -> object:
    return account_on(line) or (len(line.slots) > 1 and is_total(line)) or None


AN_ACCOUNT_EACH = Rows(_key, least=3, strays=2)
