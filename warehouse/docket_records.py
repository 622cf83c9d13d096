"""A document's results and quotations as rows, for the checks across its docket."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import Any

from ..model.docket import Result
from ..model.filing import Filing
from ..model.history import place_of
from ..model.tables.quoted import Quotations


def docket_records(filing: Filing, results: Sequence[Result]) -> dict[str, list[dict[str, Any]]]:
    rows = [
        {name: f"{value:f}" if isinstance(value, Decimal) else value for name, value in result._asdict().items()}
        | {"position": position, "source": str(result.source)}
        for position, result in enumerate(results)
    ]
    return {"result": rows, "quotation": [row | {"position": at} for at, row in enumerate(_quotations(filing))]}


def _quotations(filing: Filing) -> Iterator[dict[str, Any]]:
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
