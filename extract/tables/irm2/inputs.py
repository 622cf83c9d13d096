"""The rate model's input sheets: adders, riders, low voltage rates and the price cap index."""

from ....model.bill import Side
from ....model.tables.irm2 import InputRow, InputSheet, PriceCapIndex, Step
from ....model.words import Vocabulary, respelled
from ...layout.document import Document
from ...layout.fit import Fit
from ...layout.kinds import ANY, FINE, PERCENT, Kind, Role, Rows
from ...layout.relations import Formula, Sum
from ..classes import ONE_A_CLASS, class_of

_SIDES, _TITLES = Vocabulary("sides"), Vocabulary("input_titles")
_CAPTIONS = Vocabulary("captions")


def _rows(fit: Fit) -> list[InputRow]:
    return [
        InputRow(label=line.label, source=line.source, rate_class=name, applies=line.answer is not False, **figures)
        for line, _, figures in fit.placed
        if (name := class_of(line))
    ]


def _build_amounts(fit: Fit) -> str | None:
    settings = fit.settings("amounts")
    named = [(kind, name) for kind in ("adder", "rider") if (name := settings.text(kind))]
    titled = [
        (key, _without_side(row.text)) for row in fit.above() if len(row.text) < 80 and (key := _TITLES.key(row.text))
    ]
    if not named and not titled:
        return "nothing above it gives its name"
    near = {row.text: at for at, row in enumerate(fit.above())}
    kind, name = (
        min(named, key=lambda each: min(at for text, at in near.items() if each[1] in text), default=None) or titled[0]
    )
    sunset = settings.date("sunset")
    sheet = InputSheet(source=fit.source, kind=kind, side="current", name=respelled(name), entries=_rows(fit))
    sheet.ends_on, sheet.fixed = sunset and sunset[0], settings.figure("uniform")
    fit.add(sheet)
    return None


def _without_side(title: str) -> str:
    said = _SIDES.find(title)
    return title[said.end :].strip() if said and said.start == 0 else title


def _build_low_voltage(fit: Fit) -> str | None:
    fit.add(InputSheet(source=fit.source, kind="low_voltage", side="current", entries=_rows(fit)))
    return None


def settle_sides(document: Document) -> None:
    """The model takes current amounts before its base rates, and applied-for ones after, before its bills."""
    marks = [_mark(fit) for fit in document.fits]
    for at, fit in enumerate(document.fits):
        for sheet in (sheet for sheet in fit.sheets if isinstance(sheet, InputSheet)):
            follows_a_step = any(mark not in (None, "bill") for mark in marks[:at])
            placed: Side = (
                "proposed" if follows_a_step and next(filter(None, marks[at:]), None) != "base" else "current"
            )
            sheet.side = _side_said(fit) or placed


def _mark(fit: Fit) -> str | None:
    return "bill" if fit.bills else next((sheet.stage for sheet in fit.sheets if isinstance(sheet, Step)), None)


def _side_said(fit: Fit) -> Side | None:
    titles = [row.text for row in fit.table.caption if len(row.text) < 80 and len(row.cells) == 1]
    own = (text for text in reversed(titles) if _TITLES.key(text) or _CAPTIONS.key(text) == "low_voltage")
    said = next(filter(None, map(_SIDES.key, (fit.heading("volumetric"), *own))), None)
    return None if said is None else "current" if said == "current" else "proposed"


def _build_index(fit: Fit) -> str | None:
    for _, _, figures in fit.placed[:1]:
        fit.add(PriceCapIndex(source=fit.source, **figures))
    return None


AMOUNTS = Kind(
    "amounts",
    "an adder or rider",
    ONE_A_CLASS,
    _build_amounts,
    roles=(Role("fixed", FINE, needed=True), Role("volumetric", FINE, needed=True)),
    caption="amounts",
    least=2,
    admits=lambda fit: any(line.answer is not None for line in fit.table.lines) and len(fit.columns) < 5,
)

LOW_VOLTAGE = Kind(
    "low_voltage",
    "the low voltage rates",
    ONE_A_CLASS,
    _build_low_voltage,
    roles=(Role("original", FINE), Role("index", ANY), Role("volumetric", FINE, needed=True)),
    relations=(Formula("volumetric", ("original", "index"), lambda rate, index: rate * (index + (index < 0.5))),),
    caption="low_voltage",
    least=1,
    admits=lambda fit: len(fit.columns) < len(fit.names) + 2 and (fit.caption is not None or "oltage" in fit.headings),
)

PRICE_CAP_INDEX = Kind(
    "price_cap_index",
    "the price cap index",
    Rows(lambda line: (not line.is_labelled and sum(map(PERCENT, line.figures)) > 2) or None, lambda body, line: True),
    _build_index,
    roles=tuple(Role(name, PERCENT, needed=True) for name in ("inflation", "productivity", "index")),
    relations=(Sum("inflation", ("productivity", "index")),),
    caption="price_cap_index",
    least=3,
    admits=lambda fit: len(fit.placed) == 1 and len(fit.placed[0].figures) == 3 and fit.score > 3 * fit.borne_out,
)
