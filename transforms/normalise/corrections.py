"""Put a reviewer's corrections into what was read, before anything is checked."""

import re
from collections.abc import Sequence
from decimal import Decimal
from typing import get_args

from ...model.bill import SIDES, Bill
from ...model.corrections import Applied, Correction
from ...model.errors import RatecheckError
from ...model.figure import MOST_PLACES, Figure, Source
from ...model.filing import Filing
from ...model.tariff import Charge, Tariff, TariffKind

_AMOUNT = re.compile(
    rf"(\(|[-−])?\$? ?((?:\d{{1,3}}(?:,\d{{3}}){{1,4}}|\d{{1,14}})?(?:\.\d{{1,{MOST_PLACES}}})?)%?\)?%?"
)
_KINDS: dict[str, TariffKind] = {kind: kind for kind in get_args(TariffKind)}


class Misplaced(RatecheckError):
    """The document has nothing there that the correction fits."""


def amount_in(text: str) -> Decimal:
    if not (found := _AMOUNT.fullmatch(text.strip())) or not found[2]:
        raise RatecheckError(f"{text!r} is not a figure. Write it as 1,234.50 or -0.0012")
    return Decimal(found[2].replace(",", "")) * (-1 if found[1] else 1)


def correct(filing: Filing, corrections: Sequence[Correction]) -> None:
    """Each finds its place by what was first read, so that one does not hide another's."""
    places = []
    for each in corrections:
        try:
            places.append((each, _Place(filing, each)))
        except Misplaced as error:
            filing.misplaced[each.correction_id] = str(error)
    for each, place in places:
        try:
            filing.corrected.append(Applied(each.correction_id, str(place.source), place.apply()))
        except Misplaced as error:
            filing.misplaced[each.correction_id] = str(error)


def clear_doubts(filing: Filing) -> None:
    """Normalising doubts some labels afresh."""
    for charge in (charge for tariff in filing.tariffs for charge in tariff.charges):
        if charge.correction:
            charge.label_doubt = None


class _Place:
    def __init__(self, filing: Filing, correction: Correction) -> None:
        self._filing, self._correction = filing, correction
        self._lines = [(tariff, charge) for tariff in filing.tariffs for charge in tariff.charges]
        self.figures = self._figures()
        self.charges: list[tuple[Tariff, Charge]] = [
            (tariff, each)
            for tariff, each in self._lines
            if each.rate in self.figures or (not self.figures and _is_at(each, correction.source))
        ]
        if not (self.figures or self.charges):
            raise Misplaced(f"no figure was read at {correction.source}")
        self.source = self.figures[0].source if self.figures else self.charges[0][1].source
        self._read = str(self.figures[0]) if self.figures else None

    def _figures(self) -> list[Figure]:
        """One printing may have been read into several records."""
        source, read_as = self._correction.source, self._correction.read_as
        every = list(dict.fromkeys(self._filing.figures()))
        there = [each for each in every if _same_place(str(each.source), source)]
        there = there or [each.rate for _, each in self._lines if each.rate and _is_at(each, source)]
        if read_as is not None:
            value, page = amount_in(read_as), source.partition(",")[0]
            on_page = [each for each in every if each.source.page and f"page {each.source.page}" == page]
            moved = [each for each in on_page if each.printed == value]
            fitting = [each for each in there if each.printed == value]
            if not fitting and len({each.source for each in moved}) != 1:
                read = f" It has {', '.join(map(str, there))}" * bool(there)
                raise Misplaced(f"{read_as} was not read at {source}.{read}")
            return fitting or moved
        if len({each.printed for each in there}) > 1 and self._correction.kind in ("confirm", "value"):
            raise Misplaced(f"{source} has several figures. Name one with --read: {', '.join(map(str, there))}")
        return there

    def apply(self) -> str | None:
        """Gives what was read."""
        kind, to = self._correction.kind, self._correction.corrected_to or ""
        was = {"class": self._set_class, "side": self._set_side}.get(kind, self._set_figure)(to)
        change = f"read as {was or 'blank'}, and corrected to {to}" if to else f"confirmed as {was}"
        for _, charge in self.charges:
            said = f"{change}: {self._correction.reason}"
            charge.correction = "; ".join(filter(None, (charge.correction, said)))
        return was

    def _set_figure(self, to: str) -> str | None:
        if not self.figures:
            if not to:
                raise Misplaced(f"no figure was read at {self.source}, so give it with --value")
            charge = self.charges[0][1]
            charge.rate, charge.terms = Figure("", Decimal(0), 0, charge.source), None
            self.figures = [charge.rate]
        if to and len({each.source for each in self.figures}) < len(self.figures) and self.source.converted:
            raise Misplaced(f"{self.source} has {self._read} more than once, and nothing tells which is meant")
        for figure in self.figures:
            if to:
                figure.value = amount_in(to)
                figure.places = -int(figure.value.as_tuple().exponent)
            figure.doubt, figure.suspect, figure.ocr, figure.red, figure.confirmed = None, False, False, False, True
        return self._read

    def _set_class(self, name: str) -> str | None:
        if through := self._correction.through:
            start = self._lines.index(self.charges[0]) if self.charges else len(self._lines)
            ends = [at for at, (_, each) in enumerate(self._lines) if at >= start and _is_at(each, through)]
            if not ends:
                raise Misplaced(f"no line of a tariff was read at {through}, after {self.source}")
            self.charges = self._lines[start : ends[-1] + 1]
        entries = (entry for sheet in self._filing.worksheets for entry in sheet.entries)
        rows = [entry for entry in entries if any(figure in self.figures for _, figure in entry.figures())]
        if not (records := [*(charge for _, charge in self.charges), *self._bills(), *rows]):
            raise Misplaced(f"the figure at {self.source} is not one of a rate class")
        was = records[0].rate_class
        for record in records:
            record.rate_class = name
        return was

    def _set_side(self, side: str) -> str:
        """Of its whole tariff, or its whole bill."""
        for tariff, _ in self.charges[:1]:
            was, tariff.kind = tariff.kind, _KINDS[side]
            return was
        for bill in self._bills():
            pricings = (each for line in (*bill.lines, *bill.quoted) for each in line.sides.items())
            was = next((own for own, each in pricings if {each.volume, each.rate, each.charge} & {*self.figures}), None)
            if was and side in SIDES:
                if was != side:
                    _change_sides(bill)
                return was
        raise Misplaced(f"the figure at {self.source} is on no tariff, and on no side of a bill that can be {side}")

    def _bills(self) -> list[Bill]:
        return [bill for bill in self._filing.bills if not set(Filing(bills=[bill]).figures()).isdisjoint(self.figures)]


def _change_sides(bill: Bill) -> None:
    other = dict(zip(SIDES, reversed(SIDES), strict=True))
    bill.sides = tuple(side for side in SIDES if other[side] in bill.sides)
    bill.loss_factors = {other[side]: each for side, each in bill.loss_factors.items()}
    for line in {*bill.lines, *bill.quoted, *bill.periods}:
        line.sides = {side: line.sides[other[side]] for side in SIDES if other[side] in line.sides}


def _is_at(charge: Charge, source: str) -> bool:
    places: list[Source] = [charge.source, *([charge.rate.source] if charge.rate else [])]
    return any(_same_place(str(each), source) for each in places)


def _same_place(one: str, other: str) -> bool:
    """A shell takes the quotes off a sheet's name."""
    return one.replace("'", "").lower() == other.replace("'", "").strip().lower()
