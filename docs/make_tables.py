"""Write docs/tables.md from the declarations of the kinds of table: `python docs/make_tables.py`."""

from pathlib import Path

from ratecheck.extract import tables
from ratecheck.extract.layout.kinds import Kind

PAGE = Path(__file__).with_name("tables.md")
INTRODUCTION = """\
# Kinds of table

Generated from the code by `python docs/make_tables.py`. These are the tables that `ratecheck run` recognises. `kind` is
the name in the view `filed_tables`, which also lists the tables that [were not read](warehouse.md#what-was-read).

A table is known by its caption, headings, row labels and arithmetic. It needs the columns in **bold**; a kind with a
dash has no fixed set of columns. You can add [spellings](reading.md#spellings) for a heading, or a
[new kind](design.md). [Rules](rules.md) says which layouts have been tried on a filed example.
"""
TOPICS = {
    "Bills": tables.bill.KINDS,
    "Second-generation rate model": tables.irm2.KINDS,
    "Price Cap IR": tables.price_cap.KINDS,
    "Transmission rates": tables.transmission.KINDS,
    "Deferral accounts and riders": tables.deferral.KINDS,
    "Forgone revenue": tables.forgone.KINDS,
    "Summaries": tables.summary.KINDS,
}
OWN_READERS = """\
## Tariffs, sentences and the bill feed

These have readers of their own.

| `kind` | What | Read from it |
|---|---|---|
| `tariff` | A [tariff of rates and charges](reading.md#tariffs), or a rate model's list of rates | \
Each charge with its class, unit, end date and who pays it; loss factors |
| None | The sentences of a manager's summary | The factors, smart meter adder, capital structure, riders' terms and \
bill impacts that they quote |
| `bill_feed` | The OEB's bill feed, `BillData.xml` | The summed rates of each distributor and class |
"""
WORDS = {"kwh": "kWh", "kw": "kW", "non_rpp": "non-RPP", "k_factor": "K-factor", "_": " "}
"""How the parts of a column's name are written, in the order in which they are replaced."""


def _row(kind: Kind) -> str:
    columns = ", ".join(f"**{role.name}**" if role.needed else role.name for role in kind.roles)
    for part, word in WORDS.items():
        columns = columns.replace(part, word)
    return f"| `{kind.name}` | {kind.title[0].upper()}{kind.title[1:]} | {columns or '–'} |\n"


def page() -> str:
    topic_of = {id(kind): topic for topic, kinds in TOPICS.items() for kind in kinds}
    rows: dict[str, str] = {}
    for kind in tables.KINDS:
        topic = topic_of.get(id(kind), "Other tables")
        rows[topic] = rows.get(topic, "") + _row(kind)
    sections = (f"## {topic}\n\n| `kind` | Table | Columns |\n|---|---|---|\n{text}" for topic, text in rows.items())
    return "\n".join([INTRODUCTION, *sections, OWN_READERS])


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
