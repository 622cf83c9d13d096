"""Whole tariffs: as the OEB issues them, and as the rate model lists them."""

import re
from dataclasses import dataclass, field, replace

from ...model.charges import charge_key
from ...model.filing import Filing
from ...model.tariff import Tariff, TariffKind
from ..rows import Row
from .class_rows import class_named
from .tariff_classes import class_heading_at
from .tariff_headings import announced_kind, heading_at, is_application, is_running_head, is_title, strip_footer
from .tariff_labels import SECTIONS, begins, parted
from .tariff_lines import Block
from .tariff_prices import Piece, pieces

_MODEL_HEADING = re.compile(r"rate description metr\w* ?c? rate", re.I)
_MODEL_TITLES: dict[TariffKind, re.Pattern[str]] = {
    "current": re.compile(r"current rates (?:and|&) charges(?: general| unique)?$", re.I),
    "proposed": re.compile(r"applied for monthly rates (?:and|&) charges(?: general| unique)?$", re.I),
}
_BOTH_SIDES = re.compile(r"current and applied for (?:loss|allow|specific|retail)", re.I)
_ENDS_TARIFF = re.compile(
    r"(?:appendix|attachment|exhibit|(?:updated )?table) (?:[A-Z]\d*|[IVX]+|\d+[A-Z]?)\b"
    r"|summary of|calculation of|notes:?$",
    re.I,
)
_SUPERSEDES = re.compile(r"^.*\bschedules of rates,? charges and loss factors ?(?:EB-\d{4}-\d{4} ?)?", re.I)


def read_tariffs(rows: list[Row], filing: Filing) -> None:
    reader = _Reader(rows, filing)
    for at in range(len(rows)):
        reader.read(at)
    reader.stop()
    filing.tariffs = [tariff for tariff in filing.tariffs if tariff.charges]


@dataclass(slots=True)
class _Reader:
    """Walks down the rows, knowing which tariff, section and class it is in."""

    rows: list[Row]
    filing: Filing
    tariff: Tariff | None = None
    block: Block | None = None
    rate_class: str | None = None
    announced: TariffKind | None = None
    model_side: TariffKind = "current"
    both_sides: bool = False
    classified: bool = False
    """This tariff heads its classes "... SERVICE CLASSIFICATION", and describes each in prose."""
    model_tariffs: dict[TariffKind, Tariff] = field(default_factory=dict)
    steps: set[object] = field(init=False)
    applying: bool = field(init=False)

    def __post_init__(self) -> None:
        self.steps = {sheet.source for sheet in self.filing.sheets("step")}
        self.applying = is_application(self.rows, self.filing)

    def read(self, at: int) -> None:
        row = self.rows[at]
        if row.taken:
            self.stop()
            self.announced = None
            if row.source in self.steps:
                self.model_side = "proposed"
        elif self.tariff is None and _is_other_prose(row.text):
            return
        elif is_title(row):
            self._start(at)
            self.announced = announced_kind(row) or self.announced
        elif self.tariff and is_running_head(row, self.filing):
            return
        elif not self._model_heading(row) and not self._class_heading(at):
            self.announced = announced_kind(row) or self.announced
            if len(row.text) < 120 and _ENDS_TARIFF.match(row.text):
                self.stop()
            elif self.tariff or (len(row.text) < 120 and SECTIONS.match(row.text)):
                self._read_line(row)

    def stop(self) -> None:
        self._close_block()
        self.tariff = self.rate_class = None
        self.classified = False

    def _start(self, at: int) -> None:
        """Each page repeats the heading. The same heading goes on with the same tariff, and the same class."""
        tariff = heading_at(self.rows, at, self.announced, self.applying, self.filing)
        if self.tariff and not self.tariff.in_model and _same_heading(self.tariff, tariff):
            self.tariff.docket = self.tariff.docket or tariff.docket
            return
        self.stop()
        self.tariff = tariff
        self.filing.tariffs.append(tariff)

    def _model_tariff(self, kind: TariffKind, row: Row) -> Tariff:
        if kind not in self.model_tariffs:
            self.model_tariffs[kind] = Tariff(kind, row.source, in_model=True)
            self.filing.tariffs.append(self.model_tariffs[kind])
        return self.model_tariffs[kind]

    def _model_heading(self, row: Row) -> bool:
        for side, title in _MODEL_TITLES.items():
            if title.match(row.text):
                if self.tariff is None or self.tariff.in_model:
                    self.stop()
                    self.model_side = side
                return True
        if _BOTH_SIDES.match(row.text):
            self.stop()
        heading = _MODEL_HEADING.search(row.text) if len(row.text) > 20 else None
        if heading and (self.tariff is None or self.tariff.in_model):
            if self.tariff is not self._model_tariff(self.model_side, row):
                self._close_block()
            self.tariff, self.both_sides = self._model_tariff(self.model_side, row), False
        return bool(heading and heading.start() == 0 and heading.end() == len(row.text))

    def _class_heading(self, at: int) -> bool:
        heading = class_heading_at(self.rows, at)
        if heading is None or (self.block and begins(heading.text)) or (self.classified and heading.reads_as_prose):
            return False
        issued = self.tariff is not None and not self.tariff.in_model
        if issued and self.block and self.block.section == "loss_factor" and not heading.classified:
            return False  # The loss factors end a tariff. What follows is some other table.
        if self.tariff is None and heading.text.lower().endswith("service classification"):
            self._start(at)
        elif self.tariff is None and self._opens_model_list(at):
            self.tariff, self.both_sides = self._model_tariff(self.model_side, self.rows[at]), False
        self._enter_class(heading.name)
        self.classified = self.classified or heading.classified
        return True

    def _opens_model_list(self, at: int) -> bool:
        """The model's list of a class's rates, with its row of column headings lost."""
        above, below = self.rows[at - 1].text, self.rows[at + 1].text if at + 1 < len(self.rows) else ""
        return above.lower() == "rate class" and below.lower().startswith("service charge")

    def _enter_class(self, name: str) -> None:
        self._close_block()
        self.rate_class = name

    def _read_line(self, row: Row) -> None:
        found = pieces(row, strip_footer(row, self.tariff) if self.tariff else len(row.text))
        if found is None:
            if self.tariff and parted(row.text) and (self.rate_class or self.block):
                self._leave_unread(row, "its labels and prices cannot be matched")
            return
        for piece in found:
            if len(found) > 1 and not piece.priced and (name := class_named(piece.words)):
                self._enter_class(name)
            else:
                self._read_piece(piece)

    def _read_piece(self, piece: Piece) -> None:
        piece.words = _SUPERSEDES.sub("", piece.words)
        heading = SECTIONS.match(piece.words)
        rest = piece.words[heading.end() :] if heading else ""
        if heading and (not rest or begins(rest)):
            self._enter_section(heading.lastgroup or "", piece.row)
            piece.words = rest
        if self.tariff is None:
            return
        if self.block is None and self.rate_class:
            self.block = Block("monthly", self.rate_class)
        if self.block is None and piece.figure and charge_key(piece.words) == "loss_factor":
            self.block = Block("loss_factor", None)
        if self.block:
            self.block.add(piece)
        elif piece.figure and piece.unit and begins(piece.words):
            self._leave_unread(piece.row, "a charge stands under no rate class")

    def _leave_unread(self, row: Row, cause: str) -> None:
        if self.tariff:
            self.filing.unread.append(f"the {self.tariff.kind} tariff, {row.source}: {cause}")

    def _enter_section(self, section: str, row: Row) -> None:
        if section == "other":
            section = self.block.section if self.block else "monthly"
        if section == "monthly":
            if self.block and self.block.section != "monthly":
                self._close_block()
            elif self.block and not self.block.charges:
                self.block = None  # All that came before was the preamble, though a line of it may read like a label.
            return
        self._close_block()
        if self.tariff is None and not (self.model_tariffs or self.steps):
            return
        if self.tariff is None or self.tariff.in_model:
            # The model lists these once, for the current and the applied-for tariff alike.
            self.tariff, self.both_sides = self._model_tariff("current", row), True
        self.block, self.rate_class = Block(section, None), None

    def _close_block(self) -> None:
        if self.block and self.tariff:
            charges = self.block.close()
            for piece in self.block.unread:
                self._leave_unread(piece.row, f'"{piece.row.text[-60:]}" cannot be read as a charge and its price')
            for charge in charges:
                if charge.key in ("loss_factor", "transformer_allowance", "primary_metering_allowance"):
                    charge.rate_class = None
            self.tariff.charges += charges
            if self.tariff.in_model and self.both_sides and "proposed" in self.model_tariffs:
                self.model_tariffs["proposed"].charges += [replace(charge) for charge in charges]
        self.block = None


def _is_other_prose(text: str) -> bool:
    """Most of an application is sentences that can neither start a tariff nor name a class."""
    if len(text) < 50 or sum(map(str.islower, text.split())) < 5:
        return False
    lowered = text.lower()
    return not ("tariff of" in lowered or "rate description" in lowered or "classification" in lowered)


def _same_heading(one: Tariff, other: Tariff) -> bool:
    dockets = {one.docket, other.docket} - {None}
    return (one.kind, one.rate_zone, one.effective_on) == (other.kind, other.rate_zone, other.effective_on) and len(
        dockets
    ) < 2
