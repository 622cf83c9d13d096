"""A checked filing as rows of the warehouse's tables. Decimals travel as text, so that nothing rounds them."""

from collections.abc import Container, Iterator, Mapping, Sequence
from decimal import Decimal
from functools import lru_cache
from operator import attrgetter
from typing import Any

from ..model.bill import Bill, Side
from ..model.comparison import Comparison
from ..model.conditions import joined
from ..model.figure import Figure, Source
from ..model.filing import Filing
from ..model.history import place_of, to_json
from ..model.rate_classes import class_key, folded
from ..model.tariff import Charge, Tariff
from .table_records import table_records

Record = dict[str, Any]
Columns = dict[str, list[Any]]
Records = Mapping[str, list[Record] | Columns]
"""By table, without the `document_id` that every table has."""

_AS_THEY_ARE = (
    "rate_class", "item", "filed_text", "expected_text", "verdict", "message", "cause", "follows", "likely_cause",
    "proof", "lacks", "charge_key",
)  # fmt: skip


def filing_records(filing: Filing, comparisons: list[Comparison], blamed: set[Figure]) -> Records:
    last = filing.version(filing.versions)
    replaced = set(filing.figures()).difference(last.figures()) if filing.versions > 1 else set()
    return {
        "charge": list(_charges(filing, last, blamed)),
        "bill": list(_bills(filing, last, comparisons, blamed)),
        "bill_line": list(_bill_lines(filing)),
        "worksheet_figure": list(_worksheet_figures(filing)),
        "applied_correction": [each._asdict() for each in filing.corrected],
        "unknown_parameter": list(_unknown_parameters(comparisons, replaced)),
        "comparison": comparison_columns(comparisons, replaced) if comparisons else [],
        **table_records(filing, comparisons),
    }


def _text(value: Decimal | None) -> str | None:
    """The warehouse rounds any digits past its tenth decimal."""
    if value is None:
        return None
    return f"{value:f}" if "E" in (text := str(value)) else text


def _fact(figure: Figure | None) -> str | None:
    """A figure that is known to be misread is not stored as a value."""
    return None if figure is None or figure.doubt else _text(figure.value)


@lru_cache(maxsize=4096)
def _where(source: Source) -> tuple[str, str]:
    return str(source), place_of(source)


def _charges(filing: Filing, last: Filing, blamed: set[Figure]) -> Iterator[Record]:
    """`rates` shows the last version's soundest printing: not in doubt, not a lone typo, and from the tariff proper."""

    def flaws(tariff: Tariff, charge: Charge) -> tuple[bool, ...]:
        return bool(charge.doubt), charge.rate in blamed, bool(charge.rate and charge.rate.suspect), tariff.in_model

    printings = [(tariff, charge) for tariff in filing.tariffs for charge in tariff.charges]
    standing = [(tariff, charge) for tariff in last.tariffs for charge in tariff.charges]
    best: dict[object, Charge] = {}
    for tariff, charge in sorted(standing, key=lambda printing: flaws(*printing)):
        best.setdefault((tariff.kind, tariff.rate_zone, tariff.effective_on, charge.rate_class, charge.name), charge)
    preferred = set(best.values())
    for position, (tariff, charge) in enumerate(printings):
        rate, (source, place) = charge.rate, _where(charge.source)
        yield {
            "source": source,
            "place": place,
            "position": position,
            "preferred": charge in preferred,
            "tariff": tariff.kind,
            "in_model": tariff.in_model,
            "rate_zone": tariff.rate_zone,
            "docket": tariff.docket,
            "effective_on": tariff.effective_on,
            "implemented_on": tariff.implemented_on,
            "rate_class": charge.rate_class,
            "class_key": class_key(charge.rate_class),
            "class_name": charge.rate_class and folded(charge.rate_class),
            "description": charge.description,
            "charge_key": charge.key,
            "charge_name": charge.name,
            "unit": charge.unit,
            "per_30_days": charge.per_30_days,
            "rate": _fact(rate),
            "printed": rate and rate.text,
            "places": rate and rate.places,
            "terms": charge.terms,
            "ends_on": charge.ends_on,
            "until_rebasing": charge.until_rebasing,
            "applies_to": joined(charge.conditions),
            "note": charge.note,
            "credit": _text(charge.credit),
            "correction": charge.correction,
            "ocr": charge.ocr,
            "doubt": charge.doubt,
            "version": tariff.version,
            "replaced": tariff not in last.tariffs,
        }


def _bills(filing: Filing, last: Filing, comparisons: list[Comparison], blamed: set[Figure]) -> Iterator[Record]:
    totals = {comparison.figure: comparison for comparison in comparisons if _is_worked_total(comparison)}

    def flaws(bill: Bill, side: Side) -> tuple[bool, ...]:
        figures = [
            figure for line in bill.lines for figure in (line.sides[side].rate, line.sides[side].charge) if figure
        ]
        return (
            bill.charge("total", side) is None,
            any(figure.suspect for figure in figures),
            not blamed.isdisjoint(figures),
        )

    sides: list[tuple[int, Bill, Side]] = [
        (number, bill, side) for number, bill in enumerate(filing.bills) for side in bill.sides
    ]
    shown: list[tuple[Bill, Side]] = []
    for number, bill, side in sorted(sides, key=lambda each: flaws(*each[1:])):
        preferred = not any(side == other_side and _same_bill(bill, other, side) for other, other_side in shown)
        shown.append((bill, side))
        filed = bill.charge("total", side)
        recomputed = totals.get(filed) if filed else None
        yield {
            "bill": number,
            "side": side,
            "preferred": preferred,
            "rate_class": bill.rate_class,
            "class_key": class_key(bill.rate_class),
            "kwh": _fact(bill.kwh),
            "kw": _fact(bill.kw),
            "plan": bill.plan,
            "loss_factor": _fact(bill.loss_factors.get(side)),
            "filed_total": _text(filed.printed) if filed and not filed.doubt else None,
            "recomputed_total": _text(recomputed.recomputed) if recomputed else None,
            "source": str(filed.source if filed else bill.source),
            "version": bill.version,
            "replaced": bill not in last.bills,
        }


def _is_worked_total(comparison: Comparison) -> bool:
    """A total that is worked from a table with a row missing is no total."""
    return comparison.check.id == "bill.total" and comparison.lacks not in ("whole", "no rival reading", "borne out")


def _same_bill(one: Bill, other: Bill, side: Side) -> bool:
    """The same customer and one of the same totals. Two plans, zones or versions for one customer stay two bills."""
    if one.version != other.version:
        return False
    if (one.rate_class, str(one.kwh), str(one.kw)) != (other.rate_class, str(other.kwh), str(other.kw)):
        return False
    pairs = [(one.charge(key, side), other.charge(key, side)) for key in ("before_tax", "tax", "total")]
    return any(mine and theirs and mine.printed == theirs.printed for mine, theirs in pairs)


def _bill_lines(filing: Filing) -> Iterator[Record]:
    for number, bill in enumerate(filing.bills):
        for position, line in enumerate(bill.lines):
            for side, pricing in line.sides.items():
                figures = [figure for figure in (pricing.charge, pricing.rate, pricing.volume) if figure]
                doubts = (figure.doubt for figure in figures if figure.doubt)
                yield {
                    "bill": number,
                    "side": side,
                    "position": position,
                    "description": line.label,
                    "line_key": line.key,
                    "volume": _fact(pricing.volume),
                    "rate": _fact(pricing.rate),
                    "amount": _fact(pricing.charge),
                    "doubt": "its figures cannot be read" if pricing.unread else next(doubts, None),
                    "source": str(figures[0].source if figures else line.source),
                }


def _worksheet_figures(filing: Filing) -> Iterator[Record]:
    for number, sheet in enumerate(filing.worksheets):
        rows = [
            (None, None, sheet.figures()),
            *((entry.rate_class, entry.label, entry.figures()) for entry in sheet.entries),
        ]
        title = ", ".join(f"{name}: {word}" for name, word in sheet.about().items() if word is not None)
        for rate_class, label, figures in rows:
            for column, figure in figures:
                yield {
                    "worksheet": number,
                    "kind": sheet.kind,
                    "title": title,
                    "rate_class": rate_class,
                    "class_key": class_key(rate_class),
                    "row_label": label,
                    "column_name": column,
                    "value": _text(figure.value),
                    "printed": figure.text,
                    "places": figure.places,
                    "doubt": figure.doubt,
                    "source": str(figure.source),
                    "version": sheet.version,
                }


def _unknown_parameters(comparisons: list[Comparison], replaced: set[Figure]) -> Iterator[Record]:
    for each in comparisons:
        if (wanting := each.wanting) and (figure := each.figure) and figure not in replaced:
            yield {
                "parameter": wanting.name,
                "effective_on": wanting.day,
                "item": each.item,
                "value": None if figure.doubt or figure.ocr else _text(abs(figure.printed)),
                "places": figure.places,
                "percent": figure.percent,
                "place": place_of(figure.source),
                "is_final": wanting.is_final,
                "last_value": _text(wanting.last_value),
                "last_day": wanting.last_day,
            }


def comparison_columns(comparisons: Sequence[Comparison], replaced: Container[Figure | None] = ()) -> Columns:
    """There are thousands to a filing, so they are made a column at a time."""

    def column(name: str) -> list[Any]:
        return list(map(attrgetter(name), comparisons))

    figures, places = column("figure"), list(map(_where, column("source")))
    return {
        **{name: column(name) for name in _AS_THEY_ARE},
        **{name: list(map(_text, column(name))) for name in ("filed", "recomputed", "low", "high", "effect")},
        "source": [source for source, _ in places],
        "place": [place for _, place in places],
        "position": list(range(len(comparisons))),
        "check_id": column("check.id"),
        "severity": [each.severity or each.check.severity for each in comparisons],
        "class_key": list(map(class_key, column("rate_class"))),
        "printed": [figure and str(figure) for figure in figures],
        "working": [to_json(working) if working else None for working in column("working")],
        "replaced": [figure in replaced for figure in figures],
    }
