"""Whole tariffs: as the OEB issues them, and as the rate model lists them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise

from ....model.accounting import Unread
from ....model.charges import charge_key
from ....model.tables.irm2 import Step
from ....model.tariff import Charge, Tariff, TariffKind
from ...layout.document import Document
from ...rows import Row
from ..classes import class_named
from .classes import class_before_charge, class_heading_at
from .doubts import doubt_block, doubt_scrambled
from .footnotes import Footnotes
from .headings import announced_kind, heading_at, is_application, is_running_head, is_title, strip_footer
from .labels import TITLES, begins, parted, section_of
from .lines import Block
from .margins import heed, set_aside
from .prices import Piece, has_unit, pieces
from .seams import name_lost_classes, parted_classes

_LISTS: dict[str | None, TariffKind] = {"current_list": "current", "proposed_list": "proposed"}
_ENDS_TARIFF = re.compile(
    r"(?:appendix|attachment|exhibit|(?:updated )?table) (?:[A-Z]\d*|[IVX]+|\d+[A-Z]?)\b"
    r"|summary of|calculation of|notes:?$",
    re.I,
)
_MOST_CELLS = 5
"""A wider row under the loss factors is another table's."""
_HEADING_WITHIN = re.compile(r"(?<!the) (?=MONTHLY RATES AND CHARGES - \w+ Component(?: [A-Z]|$))")
_SUPERSEDES = re.compile(r"^.*\bschedules of rates,? charges and loss factors ?(?:EB-\d{4}-\d{4} ?)?", re.I)


def read_tariffs(document: Document, starts: Sequence[int]) -> None:
    """`starts` are the rows at which later versions of the model begin."""
    filing, edges = document.filing, [0, *starts, len(document.rows)]
    applying, remarks = is_application(document.rows, filing), set_aside(document.rows)
    for version, (start, end) in enumerate(pairwise(edges), 1):
        reader = _Reader(document, applying, version, remarks, Footnotes(document.rows))
        for at in range(start, end):
            reader.read(at)
        reader.stop()
        doubt_scrambled(reader.blocks)
        reader.footnotes.attach([charge for block in reader.blocks for charge in block.charges])
    filing.tariffs = [tariff for tariff in filing.tariffs if tariff.charges]
    name_lost_classes(filing)


def begins_current_rates(row: Row) -> bool:
    return TITLES.key(row.text[:120]) == "current_list" or (is_title(row) and announced_kind(row) == "current")


@dataclass(slots=True)
class _Reader:
    """Walks down the rows, knowing which tariff, section and class it is in."""

    document: Document
    applying: bool
    version: int
    remarks: dict[Row, str]
    footnotes: Footnotes
    tariff: Tariff | None = None
    block: Block | None = None
    rate_class: str | None = None
    announced: TariffKind | None = None
    model_side: TariffKind = "current"
    both_sides: bool = False
    classified: bool = False
    """This tariff heads its classes "... SERVICE CLASSIFICATION", or in capitals, and describes each in prose."""
    model_tariffs: dict[TariffKind, Tariff] = field(default_factory=dict)
    priced: dict[str | None, Charge] = field(default_factory=dict)
    """Each class's service charge since the last title. A second one means that another tariff has begun."""
    in_doubt: set[Tariff] = field(default_factory=set)
    closed: bool = False
    """The loss factors, which end a tariff, have been read."""
    blocks: list[Block] = field(default_factory=list)
    steps: set[Row] = field(init=False)

    def __post_init__(self) -> None:
        fits = (fit for fit in self.document.fits if any(isinstance(sheet, Step) for sheet in fit.sheets))
        self.steps = {fit.table.lines[0].row for fit in fits}

    @property
    def rows(self) -> list[Row]:
        return self.document.rows

    @property
    def issued(self) -> bool:
        return self.tariff is not None and not self.tariff.in_model

    @property
    def _has_loss_factors(self) -> bool:
        return self.closed or bool(self.block and self.block.section == "loss_factor")

    def read(self, at: int) -> None:
        row = self.rows[at]
        begins_other = row.source.sheet != self.rows[at - 1].source.sheet or len(row.cells) > _MOST_CELLS
        if at and begins_other and self.issued and self._has_loss_factors:
            self.stop()
        if row.taken:
            self.stop()
            self.announced = None
            if row in self.steps:
                self.model_side, self.priced = "proposed", {}
        elif self._is_aside(row):
            return
        elif is_title(row):
            self._start(at)
            self.announced = announced_kind(row) or self.announced
        elif self.tariff and is_running_head(row, self.document.filing):
            return
        elif not self._model_heading(row) and not self._class_heading(at):
            self.announced = announced_kind(row) or self.announced
            section = section_of(row.text)[0] if len(row.text) < 120 else None
            if row.furniture and not section:
                if self.tariff:
                    strip_footer(row, self.tariff)
            elif len(row.text) < 120 and _ENDS_TARIFF.match(row.text):
                self.stop()
            elif self.tariff or section:
                self._read_line(row)

    def _is_aside(self, row: Row) -> bool:
        if self.document.accounting.owns(row) or self.footnotes.takes(row, self.issued, self.rate_class):
            return True
        return self.tariff is None and _is_other_prose(row.text)

    def stop(self) -> None:
        self._close_block()
        self.tariff = self.rate_class = None
        self.classified = self.closed = self.both_sides = False

    def _start(self, at: int) -> None:
        """Each page repeats the heading. The same heading goes on with the same tariff, and the same class."""
        tariff = heading_at(self.rows, at, self.announced, self.applying, self.document.filing)
        if self.tariff and not self.tariff.in_model and _same_heading(self.tariff, tariff) and not self.closed:
            self.tariff.docket = self.tariff.docket or tariff.docket
            return
        same = self.tariff if self.tariff and not self.tariff.in_model and _same_heading(self.tariff, tariff) else None
        self.stop()
        self.tariff, self.priced = same or self._new(tariff), {}

    def _new(self, tariff: Tariff) -> Tariff:
        tariff.version = self.version
        self.document.filing.tariffs.append(tariff)
        return tariff

    def _model_tariff(self, kind: TariffKind, row: Row) -> Tariff:
        if kind not in self.model_tariffs:
            self.model_tariffs[kind] = self._new(Tariff(kind, row.source, in_model=True))
        return self.model_tariffs[kind]

    def _model_heading(self, row: Row) -> bool:
        title = TITLES.find(row.text) if len(row.text) > 20 else None
        if title is None:
            return False
        if side := _LISTS.get(title.key):
            self._close_block()
            # An issued tariff may repeat the title of the list that it was made from.
            if self.tariff is None or self.tariff.in_model or (self.tariff.charges and self.tariff.kind != side):
                self.stop()
                self.model_side, self.priced = side, {}
                self.tariff, self.both_sides = self._model_tariff(side, row), False
            return True
        if title.key == "both_lists":
            self.stop()
        if title.key == "list_heading" and (self.tariff is None or self.tariff.in_model):
            if self.tariff is not self._model_tariff(self.model_side, row):
                self._close_block()
            self.tariff, self.both_sides = self._model_tariff(self.model_side, row), False
        return title.key == "list_heading" and title.start == 0 and title.end == len(row.text)

    def _class_heading(self, at: int) -> bool:
        heading = class_heading_at(self.rows, at, self.issued)
        if heading is None or (self.block and begins(heading.text)) or (self.classified and heading.reads_as_prose):
            return False
        if self.issued and self.block and self.block.section == "loss_factor" and not heading.classified:
            return False  # The loss factors end a tariff. What follows is some other table.
        if self.issued and self.classified and not heading.is_strong and not (self.block and self.block.has_ended):
            return False
        if self.tariff is None and heading.text.lower().endswith("service classification"):
            self._start(at)
        elif (self.tariff is None or self.both_sides) and self._opens_model_list(at):
            self._close_block()
            self.tariff, self.both_sides = self._model_tariff(self.model_side, self.rows[at]), False
        self._enter_class(heading.name)
        self.footnotes.mark_class(heading.name, self.rows[at])
        self.classified = self.classified or heading.classified or (heading.introduces and heading.name.isupper())
        return True

    def _opens_model_list(self, at: int) -> bool:
        """The model's list of a class's rates, with its title or its row of column headings lost."""
        below = [row for row in self.rows[at + 1 : at + 3] if not row.taken]
        announced = self.steps or self.rows[at - 1].text.lower() == "rate class"
        return bool(announced) and any(charge_key(row.text) == "service_charge" for row in below)

    def _enter_class(self, name: str) -> None:
        self._close_block()
        self.rate_class = name

    def _read_line(self, row: Row) -> None:
        found = pieces(row, strip_footer(row, self.tariff) if self.tariff else len(row.text))
        if found is None:
            is_charge = parted(row.text) or (self.issued and has_unit(row))
            if self.tariff and is_charge and (self.rate_class or self.block):
                self.block = self.block or Block("monthly", self.rate_class, self.issued)
                self.block.unread.append(Piece(row.text, row))
            return
        for piece in found:
            if len(found) > 1 and not piece.priced and (name := class_named(piece.words)):
                self._enter_class(name)
            else:
                if self.tariff and (parts := class_before_charge(piece.words)):
                    self._enter_class(parts[0])
                    piece.words = parts[1]
                self._read_piece(piece)

    def _read_piece(self, piece: Piece) -> None:
        piece.words = _SUPERSEDES.sub("", piece.words)
        if self.issued and self.block and self.block.charges and (within := _HEADING_WITHIN.search(piece.words)):
            self.block.add(Piece(piece.words[: within.start()], piece.row))
            piece.words = piece.words[within.end() :]
        section, rest = section_of(piece.words)
        in_capitals = self.issued and piece.words[:8].isupper() and rest[:1].isupper() and not rest.isupper()
        if section and (begins(rest) or (in_capitals and section != "other") if rest or piece.priced else True):
            self._enter_section(section, piece.row)
            piece.words = rest
        if self.tariff is None:
            return
        if self.block is None and self.rate_class:
            self.block = Block("monthly", self.rate_class, self.issued)
        if self.block is None and piece.figure and charge_key(piece.words) == "loss_factor":
            self.block = Block("loss_factor", None, self.issued)
        if self.block:
            self.block.add(piece)
        elif self.issued and piece.figure and piece.unit and piece.words[:1].isupper() and len(piece.words) < 160:
            self.document.accounting.expect(piece.row)

    def _enter_section(self, section: str, row: Row) -> None:
        if section == "other":
            section = self.block.section if self.block else "monthly"
        if section == "monthly":
            if self.block and self.block.section != "monthly":
                self._close_block()
            elif self.block and not self.block.charges:
                self.block = None  # All that came before was the preamble, though a line of it may read like a label.
            elif self.block:
                self.block.after_end = False
            return
        self._close_block()
        if self.tariff is None and not (self.model_tariffs or self.steps):
            return
        if self.tariff is None or self.tariff.in_model:
            # The model lists these once, for the current and the applied-for tariff alike.
            self.tariff, self.both_sides = self._model_tariff("current", row), True
        self.block, self.rate_class, self.closed = Block(section, None, self.issued), None, False

    def _close_block(self) -> None:
        block, self.block = self.block, None
        if block is None or self.tariff is None:
            return
        charges = block.close()
        doubt_block(block)
        self.blocks.append(block)
        remarks = {row.source[:3]: self.remarks[row] for row in block.rows if row in self.remarks}
        for charge in charges:
            if remark := remarks.get(charge.source[:3]):
                heed(charge, remark)
            if charge.key in ("loss_factor", "transformer_allowance", "primary_metering_allowance"):
                charge.rate_class = None
        for own in parted_classes(charges, block.headed) if block.section == "monthly" else [charges]:
            self._keep(own, self.tariff)
        self.closed = self.closed or (block.section == "loss_factor" and bool(charges))
        self._account_for(block, self.tariff)

    def _keep(self, charges: list[Charge], tariff: Tariff) -> None:
        service = next((charge for charge in charges if charge.key == "service_charge" and charge.rate_class), None)
        before = self.priced.get(service.rate_class) if service else None
        if service and before and (before.description, before.conditions) == (service.description, service.conditions):
            tariff = self._untitled(tariff, service, str(before.rate) == str(service.rate))
        if service:
            self.priced[service.rate_class] = service
        for charge in charges if tariff in self.in_doubt else ():
            charge.label_doubt = "its class comes again at other rates, so the heading of another tariff was lost"
        tariff.charges += charges
        if tariff.in_model and self.both_sides and "proposed" in self.model_tariffs:
            self.model_tariffs["proposed"].charges += [replace(charge) for charge in charges]

    def _untitled(self, last: Tariff, service: Charge, alike: bool) -> Tariff:
        """The tariff that a class's second service charge begins. Proposed rates follow current ones."""
        follows = last.kind == "current" and not alike and self.applying
        self.tariff, self.priced = self._new(replace(last, source=service.source, charges=[])), {}
        if follows:
            self.tariff.kind, self.tariff.effective_on, self.tariff.implemented_on = "proposed", None, None
            self.model_side = "proposed"
        elif not alike:
            self.in_doubt.add(self.tariff)
        if last.in_model:
            self.model_tariffs[self.tariff.kind] = self.tariff
        return self.tariff

    def _account_for(self, block: Block, tariff: Tariff) -> None:
        unread = [
            Unread(
                f"the {tariff.kind} tariff",
                piece.row.source,
                f'"{piece.row.text[-60:]}" {piece.cause}',
                "tariff",
                tariff.kind,
                figures=1,
            )
            for piece in block.unread
        ]
        if rows := sorted({*block.rows, *(piece.row for piece in block.unread)}, key=lambda row: row.at):
            caption = f"{tariff.kind.title()} tariff: {block.rate_class or block.section.replace('_', ' ')}"
            self.document.accounting.add("tariff", caption, rows, len(block.charges) + len(unread), unread)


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
