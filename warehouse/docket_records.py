"""A document's results, quotations and riders as rows, for the checks and the page of its docket."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

from ..model.docket import Portion, Result, TracedRider
from ..model.filing import Filing
from ..model.history import place_of
from ..model.tables.quoted import Quotations
from .records import Record, Records


def docket_records(filing: Filing, results: Sequence[Result], riders: Sequence[TracedRider]) -> Records:
    rows = [
        {name: f"{value:f}" if isinstance(value, Decimal) else value for name, value in result._asdict().items()}
        | {"position": position, "source": str(result.source)}
        for position, result in enumerate(results)
    ]
    others = {"quotation": _quotations(filing), "rider_account": _rider_accounts(riders)}
    return {"result": rows} | {
        table: [row | {"position": at} for at, row in enumerate(own)] for table, own in others.items()
    }


def _rider_accounts(riders: Sequence[TracedRider]) -> Iterator[Record]:
    for rider in riders:
        for portion in rider.portions or [Portion(None, None)]:
            figures = {name: getattr(portion, name) for name in Portion._fields[1:]}
            figures |= {name: getattr(rider, name) for name in ("amount", "units", "months", "rate")}
            yield {name: each and f"{each.value:f}" for name, each in figures.items()} | {
                "rider": rider.rider,
                "rate_class": rider.rate_class,
                "account": portion.account,
                "billed_on": rider.billed_on,
                "places": rider.rate.places,
                "source": str(rider.rate.source),
                **{
                    f"{name}_source": figures[name] and str(figures[name].source)
                    for name in ("claim", "allocated", "amount")
                },
                "doubt": next((each.doubt for each in figures.values() if each and each.doubt), None),
            }


def _quotations(filing: Filing) -> Iterator[Record]:
    for number, sheet in enumerate(filing.sheets(Quotations)):
        for entry in sheet.entries:
            figure = entry.stated
            own = ("label", "heading", "side", "rate_class", "account", "is_total", "non_rpp", "sign", "definite")
            yield {name: getattr(entry, name) for name in own} | {
                "voice": sheet.voice,
                "series": None if entry.series is None else f"{number}.{entry.series}",
                "topics": " ".join(entry.topics),
                "levels": " ".join(f"{level:f}" for level in entry.levels),
                "value": f"{figure.value:f}",
                "places": figure.places,
                "percent": figure.percent,
                "printed": figure.text,
                "place": place_of(figure.source),
                "doubt": figure.doubt or ("it was read by OCR" if figure.ocr else None),
            }
