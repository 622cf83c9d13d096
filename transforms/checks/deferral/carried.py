"""A rider is the sum of its parts, and the same from its calculation to the tariff."""

from collections import Counter
from collections.abc import Iterator

from ....model.charges import rider_topic, tariff_places
from ....model.figure import Figure
from ....model.filing import Filing
from ....model.tables.deferral import RiderList
from ....model.tariff import Charge, Tariff
from ...engine.rules import Rule, define, skipped
from ...engine.terms import Term, exact, rounded, shown, total
from ...normalise.rate_book import RateBook
from ..figures import Statement, down_the_table
from ..tariff.absence import absent, lines_of, proposed_tariffs
from .end_dates import Dated, check_end_dates
from .rider_tables import Part, RiderTable, alike, mostly, riders_of

SUM = define(
    "rider.sum",
    "error",
    "A class's riders summed",
    "The rider is the sum of its parts, such as RSVA and non-RSVA, allowing for digits that they do not show.",
)
CARRIED = define(
    "rider.carried",
    "error",
    "A rider carried from table to table",
    "Each table that lists a rider, and the rate model's rider sheet, gives it as it was calculated.",
)
TO_TARIFF = define(
    "rider.to_tariff",
    "error",
    "A calculated rider reaches the tariff",
    "The proposed tariff has a line for each class's rider, at the rate that was calculated.",
)

Lines = dict[tuple[Tariff, Part], list[Charge]]


def check_riders_carried(filing: Filing, book: RateBook) -> Iterator[Statement]:
    for sheet in filing.sheets(RiderList):
        yield from _sums(sheet)
    riders = riders_of(filing)
    for tables in riders:
        name = tables[-1].name or f"the {tables[0].topic.replace('_', ' ')} rider".replace("  ", " ")
        yield from _between_tables(name, tables)
        alone = sum(rider[0].topic == tables[0].topic for rider in riders) == 1
        yield from _to_tariff(name, tables, alone and not all(table.is_list for table in tables), filing, book)


def _sums(sheet: RiderList) -> list[Statement]:
    rules = []
    for entry in sheet.entries:
        parts = [shown(amount, label) for label, amount in entry.parts]
        if parts and (figure := entry.fixed or entry.volumetric):
            rules.append(Rule(SUM, entry.rate_class, "sum of the class's riders", figure, total(parts)))
    return [*down_the_table(rules)]


def _as_carried(source: Figure, name: str, places: int, hides_digits: bool) -> Term:
    """A rider is carried as it is shown. Rounding it further may turn on digits that it hides."""
    if places >= source.places and not (hides_digits and places > source.places):
        return rounded(exact(source, name), source.places)
    return rounded(shown(source, name), places)


def _between_tables(name: str, tables: list[RiderTable]) -> Iterator[Rule]:
    """Each table is held against all before it, so that the odd one out is the one blamed."""
    pairs = [(source, copy) for at, copy in enumerate(tables) for source in reversed(tables[:at])]
    for source, copy in pairs:
        for (rate_class, part), figure in copy.amounts.items():
            if earlier := source.amounts.get((rate_class, part)):
                term = _as_carried(earlier, f"{name} in {source.place}", figure.places, source.is_list)
                item = f"{part} rate of {name} in {copy.place}"
                yield Rule(CARRIED, rate_class, item, figure, term, cause=_cause(source, copy.amounts))


def _cause(source: RiderTable, copies: dict[Part, Figure]) -> str | None:
    """A table that differs throughout was not brought up to date: that is one finding."""
    pairs = [(source.amounts[part], copy) for part, copy in copies.items() if part in source.amounts and copy.value]
    return None if mostly([alike(*pair) for pair in pairs]) else f"{source.topic} out of date"


def _to_tariff(name: str, tables: list[RiderTable], due: bool, filing: Filing, book: RateBook) -> Iterator[Statement]:
    """A rider is `due` on the tariff where nothing suggests that its tables are about something else."""
    last, tariffs = tables[-1], proposed_tariffs(book)
    amounts = {part: (table, figure) for table in tables for part, figure in table.amounts.items()}
    lines = _tariff_lines(last, {part: figure for part, (_, figure) in amounts.items()}, tariffs, due, book)
    if lines is None:
        lacking = "a rider on the proposed tariff that can be told to be this one" if tariffs else "the proposed tariff"
        yield skipped(TO_TARIFF, None, f"{name} on the proposed tariff", last.source, lacking)
    first: dict[Part, Charge] = {}
    dates = [dated for table in tables for dated in table.dates]
    for (tariff, part), charges in (lines or {}).items():
        table, figure = amounts[part]
        if len(charges) > 1:
            yield skipped(TO_TARIFF, part[0], f"{name} on the proposed tariff", figure.source, "a single line for it")
        elif charges:
            place = "the model's proposed rates" if tariff.in_model else "the proposed tariff"
            dates += [Dated(charges[0].ends_on, charges[0].source, place, part[0])] if charges[0].ends_on else []
            if part not in first or tariff.in_model:
                first[part] = charges[0]
        elif figure.value and not figure.doubt and not (tariff.in_model and part in first):
            yield absent(TO_TARIFF, tariff, part[0], name, figure, f"{table.place} ({figure.source})")
    yield from _rates(name, tables, first)
    yield from check_end_dates(name, dates, next(filter(None, (table.period for table in tables)), None), filing)


def _rates(name: str, tables: list[RiderTable], lines: dict[Part, Charge]) -> Iterator[Rule]:
    rates = {part: charge.rate for part, charge in lines.items() if charge.rate}
    for table in reversed(tables):
        for part, rate in rates.items():
            charge, figure = lines[part], table.amounts.get(part)
            # The model's own check follows its sheet to a line that bears the sheet's name.
            if figure and not (table.name and table.name.lower() in charge.description.lower()):
                places = max(rate.places, tariff_places(charge.unit))
                term = _as_carried(figure, f"{name} in {table.place}", places, table.is_list)
                item = f"proposed {charge.description}"
                yield Rule(TO_TARIFF, part[0], item, rate, term, exact=True, places=places, cause=_cause(table, rates))


def _tariff_lines(
    table: RiderTable, amounts: dict[Part, Figure], tariffs: list[Tariff], due: bool, book: RateBook
) -> Lines | None:
    """The lines that may be this rider's. A tariff can have two of a kind, last year's and this year's."""
    riders: Lines = {
        (tariff, part): [line for line in lines if line.key == "rider" and (line.unit == "$") == (part[1] == "fixed")]
        for tariff in tariffs
        for part in amounts
        if (lines := lines_of(tariff, part[0]))
    }

    def agrees(line: Charge, part: Part) -> bool:
        return bool(line.rate and line.rate.value and alike(line.rate, amounts[part]))

    def is_named(line: Charge) -> bool:
        return table.topic == rider_topic(line.description) or table.topic in line.description.lower()

    named = {key: [line for line in lines if table.topic and is_named(line)] for key, lines in riders.items()}
    if not any(agrees(line, key[1]) for key, lines in named.items() for line in lines):
        reworded = {key: [line for line in lines if agrees(line, key[1])] for key, lines in riders.items()}
        if mostly([bool(lines) for key, lines in reworded.items() if amounts[key[1]].value]):
            topics = Counter(rider_topic(line.description) for lines in reworded.values() for line in lines)
            [(topic, _)] = topics.most_common(1)
            named = {
                key: [line for line in lines if rider_topic(line.description) == topic] for key, lines in riders.items()
            }
    votes = Counter(line.ends_on for key, lines in named.items() for line in lines if agrees(line, key[1]))
    new = Counter(
        line.ends_on
        for lines in named.values()
        for line in lines
        if not book.charge("current", line.rate_class, line.name)
    )
    if votes and votes.most_common(1)[0][1] * 2 >= sum(
        bool(lines and amounts[key[1]].value) for key, lines in named.items()
    ):
        ends_on = votes.most_common(1)[0][0]
    elif due and len(new) <= 1 and riders:
        ends_on = next(iter(new), None)
    else:
        return None
    return {
        key: [line for line in lines if line.ends_on == ends_on and agrees(line, key[1])]
        or [line for line in lines if line.ends_on == ends_on]
        or [line for line in lines if agrees(line, key[1]) and new[line.ends_on] <= len(tariffs)]
        for key, lines in named.items()
    }
