"""Reword one heading of a table, shuffle its columns and add one, and see what is read.

For another seed: `PYTHONPATH=examples python tests/reworded.py SEED`.

The other words in rewordings.json were written by a model that had not seen the spellings. Keep them out of those.
"""

import json
import random
import re
import sys
import tempfile
from collections import Counter
from dataclasses import dataclass
from difflib import get_close_matches
from pathlib import Path

from harness import filing_of
from specimen.applications import EXAMPLE_FALLS
from specimen.factor_sheets import full_model
from specimen.generator import rate_generator
from specimen.rider_sheets import deferral_application, forgone_revenue_order
from specimen.writers import write

from ratecheck.extract import tables
from ratecheck.extract.layout.document import Document
from ratecheck.extract.readers import read
from ratecheck.model.filing import Filing

OTHER_WORDS = json.loads(Path(__file__).with_name("rewordings.json").read_text(encoding="utf-8"))
ADDED = ("Prior Filing", "Staff Estimate", "Memo", "Budget")


@dataclass
class Printed:
    """One table of a made-up filing. Lines count from 0."""

    kind: str
    document: list[str]
    head: list[int]
    body: list[int]
    columns: list[int]

    def heading(self, column):
        return " ".join(filter(None, (cells(self.document[at], column + 1)[column] for at in self.head)))


def cells(line, least):
    found = line.split("\t")
    return found + [""] * (least - len(found))


def specimens():
    with tempfile.TemporaryDirectory() as folder:
        for sheets in (full_model(EXAMPLE_FALLS), deferral_application(), forgone_revenue_order(), rate_generator()):
            write(sheets, Path(folder) / "filing.txt")
            yield (Path(folder) / "filing.txt").read_text(encoding="utf-8")


def printed_tables():
    """The first table of each kind with each set of headings."""
    found = {}
    for text in specimens():
        document = Document.of(read(text.encode(), "filing.txt").rows, Filing())
        document.read(tables.KINDS)
        for fit in (fit for fit in document.fits if fit.table.head):
            head = [row.source.line - 1 for row in fit.table.head]
            body = [line.source.line - 1 for line in fit.table.lines]
            columns = [int(column.left) for column in fit.table.columns]
            table = Printed(fit.kind.name, text.split("\n"), head, body, columns)
            found.setdefault((table.kind, *(re.sub(r"\d", "", table.heading(at)) for at in columns)), table)
    return list(found.values())


def other_words(heading, rng):
    """An account's number or a year is no matter of wording, so it stays."""
    numbers = " ".join(re.findall(r"\b(?:15|20)\d\d\b", heading))
    known = [key for key in OTHER_WORDS if heading.lower().startswith(key.lower())]
    near = [max(known, key=len)] if known else get_close_matches(heading, OTHER_WORDS, 1)
    words = rng.choice(OTHER_WORDS[near[0]]) if near else f"{heading} (restated)"
    return words if numbers in words else f"{words} {numbers}"


def reworded(table, column, rng):
    lines, width = list(table.document), max(table.columns) + 1
    order = rng.sample(table.columns, len(table.columns))
    added, heading = rng.choice([*table.columns, width]), other_words(table.heading(column), rng)
    for at in range(table.head[0], table.body[-1] + 1):
        row = cells(lines[at], width)
        if at in table.head:
            row[column] = heading if at == table.head[-1] else ""
        moved = dict(zip(table.columns, (row[each] for each in order), strict=True))
        row = [moved.get(place, cell) for place, cell in enumerate(row)]
        extra = f"{rng.uniform(10, 900):.2f}" if at in table.body else rng.choice(ADDED) * (at == table.head[-1])
        lines[at] = "\t".join([*row[:added], extra, *row[added:]]).rstrip("\t")
    return "\n".join(lines)


def records(filing, table):
    """What each of the table's figures was read as. Columns that are only numbered may come in any order."""
    found = [
        (sheet.kind, entry.rate_class, re.sub(r" \d$", "", name), figure)
        for sheet in filing.worksheets
        for entry in sheet.entries
        for name, figure in entry.figures()
    ]
    for bill in filing.bills:
        for line in (*bill.lines, *bill.quoted):
            found += [("bill", bill.rate_class, name, getattr(line, name)) for name in ("change", "percent", "share")]
            for side, pricing in line.sides.items():
                names = ("volume", "rate", "charge")
                found += [("bill", bill.rate_class, f"{side} {name}", getattr(pricing, name)) for name in names]
    own = [
        (*what, figure) for *what, figure in found if figure and figure.value and figure.source.line - 1 in table.body
    ]
    return {(*what, figure.source.line, figure.value): figure for *what, figure in own}


def outcome(table, wanted, text):
    filing = filing_of(text)
    found = records(filing, table)
    listed = [each for each in filing.tables if any((None, at + 1, None) in each.places for at in table.body)]
    if any(not (figure.doubt or figure.suspect) for what, figure in found.items() if what not in wanted):
        return "misread"
    if found.keys() >= wanted.keys():
        return "read"
    return "listed" if any(each.status != "read" for each in listed) else "vanished"


def trials(seed):
    """Each kind, the heading that was reworded, what came of it, and the document."""
    rng = random.Random(seed)
    for table in printed_tables():
        wanted = records(filing_of("\n".join(table.document)), table)
        for column in (at for at in range(max(table.columns) + 1) if table.heading(at)):
            if column or table.kind not in ("bill", "changes"):  # There the first heading is the class's name.
                text = reworded(table, column, rng)
                yield table, table.heading(column), outcome(table, wanted, text), text


if __name__ == "__main__":
    counts = Counter((table.kind, result) for table, _, result, _ in trials(int(sys.argv[1])))
    for (kind, result), count in sorted(counts.items()):
        print(kind, result, count, sep="\t")
