"""Assemble the charges of one class, or one section, from labels that wrap and prices on any of their lines."""

import re
from dataclasses import dataclass, field

from ....model.charges import CHARGE_UNITS, UNITS, charge_key
from ....model.dates import find_date
from ....model.tariff import Charge
from ...rows import Row
from .labels import beginnings, begins, continues, mended, overprinted, parted, unfinished
from .prices import Piece

_OWN_KEYS = ("retail_service", "loss_factor", "transformer_allowance", "primary_metering_allowance")
_NEVER_BLANK = ("service_charge", "network", "wholesale_market", "rural_protection", "standard_supply")
_NOT_A_LABEL = re.compile(r"\*|note\b|issued|revised|page \d|application$|EB-\d{4}-\d{4}$", re.I)
_SENTENCE_END = re.compile(r"(?:[a-z)]{3}|\d\d)\.$")
_LEADS_TO_AMOUNT = re.compile(r"\b(?:of|is|are|was|be|by|to|at|from|and|or|than|about|approximately|section)$")
_HAS_TERMS = re.compile(r"\b(?:until|applicable|only|charging|metered|kW)\b", re.I)
_SUBHEADING = re.compile(r"(?:charges|rates|riders|component|class|:)$", re.I)
_FOOTER = re.compile(r"\bpage \d|EB-\d{4}", re.I)
_BEGINS_MIDWAY = re.compile(r"(?i:applicable)|[a-z]+\b.* [A-Z][a-z]")  # Applicable only for ... | egone Revenue
_SLIPPED = "the values of this block may have slipped a row against their labels"


@dataclass(slots=True)
class Block:
    """The lines of one class or section, fed in the order of the page."""

    section: str
    rate_class: str | None
    charges: list[Charge] = field(default_factory=list)
    rows: list[Row] = field(default_factory=list)
    """Those that hold its prices."""
    unread: list[Piece] = field(default_factory=list)
    """Lines that hold a price which could not be read, or given a label."""
    apart: list[Charge] = field(default_factory=list)
    """Those whose price stands on a line without words, so that only the order of the lines gives it its label."""
    slipped: bool = False
    _waiting: list[Piece] = field(default_factory=list)
    """Labels that have begun and have no price yet."""
    _loose: Piece | None = None
    """The line just above, which may begin a label of unknown wording."""
    _tail: list[str] = field(default_factory=list)
    """Lines under the last charge that may end its label, unless the next price turns out to need them."""
    _orphan: Piece | None = None
    """A price that came before its label."""
    _open: Charge | None = None
    """The charge on the line just above, whose label may go on."""
    _slips: int = 0
    _blanks: int = 0
    """Labels with a unit and no price, or with an end and no beginning. By itself, neither shows a slip."""
    _strays: list[Piece] = field(default_factory=list)
    """Prices that have found no label."""

    def add(self, piece: Piece) -> None:
        if piece.priced and not self._ends_a_sentence(piece):
            self._add_price(piece)
        elif piece.broken and (self._waiting or begins(piece.words)):
            self.unread.append(piece)
            self._waiting, self._open = [], None
        elif piece.words:
            self._add_words(piece)

    def close(self) -> list[Charge]:
        self._abandon_waiting()
        self._finish_label(at_end=True)
        for charge in self.charges:
            charge.key = self._key(charge.description)
            if overprinted(charge.description):
                charge.label_doubt = "two lines are printed over each other"
            elif self.section == "monthly" and _BEGINS_MIDWAY.match(charge.description):
                charge.label_doubt = "its label has lost its beginning"
                self._blanks += 1
        self._mark_slips()
        return self.charges

    def _mark_slips(self) -> None:
        misfits = [charge for charge in self.charges if charge.unit not in (None, *CHARGE_UNITS.get(charge.key, UNITS))]
        outsized = any(
            charge.unit == "$/kWh" and charge.rate and abs(charge.rate.value) >= 1 for charge in self.charges
        )
        if self.section == "monthly":
            slipped = self._slips or len(misfits) > 1 or (self._blanks and (misfits or outsized or self._strays))
        else:
            slipped = self._strays and (self._blanks or self._slips)
        self.slipped = bool(slipped)
        if not slipped:
            self.unread += self._strays
        for rate in filter(None, (each.rate for each in self.charges)) if self._is_wider_table else ():
            rate.doubt = "most lines beside it have several prices, so it may be a row of another kind of table"
        for charge in self.charges if slipped else misfits:
            if charge.rate:
                charge.rate.doubt = _SLIPPED if slipped else f"{charge.unit} is not a unit of this charge"

    @property
    def _is_wider_table(self) -> bool:
        return sum(not piece.broken and not piece.priced and not piece.unit for piece in self.unread) >= max(
            2, len(self.charges)
        )

    def _ends_a_sentence(self, piece: Piece) -> bool:
        """A line of prose may happen to end in an amount: "... an increase of $1.01"."""
        prose = len(piece.row.cells) == 1 and _LEADS_TO_AMOUNT.search(piece.words[-20:])
        return bool(prose and not self._waiting and not begins(piece.words))

    def _key(self, label: str) -> str:
        key = charge_key(label)
        if key in _OWN_KEYS:
            return key
        return key or "other" if self.section == "monthly" else self.section

    def _add_words(self, piece: Piece) -> None:
        words, above = piece.words, self._open
        if begins(words) and not self._awaits_more:
            self._finish_label()
            labels = parted(words) if self.section == "loss_factor" else [words]
            self._waiting += [Piece(label, piece.row, piece.unit) for label in labels]
        elif _NOT_A_LABEL.match(words) and words.count(")") <= words.count("("):
            pass
        elif self._waiting:
            last = self._waiting[-1]
            if len(last.words) < 400 and not _SENTENCE_END.search(last.words):
                last.words, last.unit = f"{last.words} {words}", last.unit or piece.unit
        elif above and (continues(words) or unfinished(above.description)):
            above.description += f" {words}"
            return
        else:
            if self._loose and unfinished(self._loose.words) and continues(words):
                piece = Piece(f"{self._loose.words} {words}", piece.row, piece.unit)
            self._loose = None if _SENTENCE_END.search(words) or len(words) > 160 else piece
            self._tail = (
                [*self._tail, words] if self._loose and (above or self._tail) and len(piece.row.cells) == 1 else []
            )
        self._open = None

    def _finish_label(self, at_end: bool = False) -> None:
        """A label may go on in capitals: "Accounts (2026) - effective until ...". A heading must not join it."""
        tail, self._tail = " ".join(self._tail), []
        if not tail or self.section not in ("monthly", "loss_factor") or len(tail) > 300 or _FOOTER.search(tail):
            return
        charge = self.charges[-1]
        longer = f"{charge.description} {tail}"
        same_kind = charge_key(charge.description) in (None, charge_key(longer))
        if same_kind and (_HAS_TERMS.search(tail) or not (at_end or charge.source.sheet or _SUBHEADING.search(tail))):
            charge.description = longer

    @property
    def _awaits_more(self) -> bool:
        """The label above has stopped where the next line must be part of it, even if that could begin another."""
        return bool(self._waiting) and self._waiting[-1].words.endswith(("-", " for", " of"))

    def _add_price(self, piece: Piece) -> None:
        words = self._without_lead(piece.words)
        if begins(words):
            self._finish_label()
        self._tail = []
        if not words and self._waiting:
            first = self._waiting.pop(0)
            words, piece.unit = first.words, piece.unit or first.unit
        elif self._waiting and (self._awaits_more or not begins(words)):
            words = f"{self._waiting.pop().words} {words}"
        elif self._loose and (not words or continues(words) or unfinished(self._loose.words)) and not begins(words):
            words = "" if not words and self.section != "monthly" else f"{self._loose.words} {words}".strip()
        if piece.words:
            self._abandon_waiting()
        self._loose = None
        if not words:
            if piece.figure and piece.figure.value:
                self._slips += bool(piece.unit) and self.section == "monthly"
                self._strays.append(piece)
            elif self.apart and self.apart[-1] is self._open and (taken := self.apart[-1].rate):
                taken.doubt = taken.doubt or "the lines below it have lost their labels, and so may its price"
            self._orphan, self._open = piece, None
            return
        if self._orphan and len(labels := parted(words)) == 2:
            self._append(labels[0], self._orphan)
            self._strays = [stray for stray in self._strays if stray is not self._orphan]
            words = labels[1]
        self._orphan = None
        if self.section == "loss_factor" and charge_key(words) not in _OWN_KEYS:  # Some list a factor for each class.
            if not piece.unit and piece.figure and 1 <= piece.figure.value < 2 and piece.figure.places > 2:
                self._append(words, piece)
            elif charge_key(words):
                self.unread.append(piece)
        elif piece.unit or piece.terms or begins(mended(words)) or charge_key(words):
            self._append(words, piece)
        elif len(piece.row.cells) > 1 and piece.words[:1].isalpha():
            self.unread.append(piece)

    def _without_lead(self, words: str) -> str:
        """A line may start with the end of the label above it, or of a paragraph, before its own label begins."""
        if begins(words):
            return words
        for start in beginnings(words):
            lead = words[:start].strip()
            if self._open and not self._waiting and continues(lead) and lead.endswith(")"):
                self._open.description += f" {lead}"
                return words[start:]
            if self.section == "loss_factor" or _SENTENCE_END.search(lead):
                return words[start:]
        return words

    def _append(self, words: str, piece: Piece) -> None:
        source = piece.figure.source if piece.figure else piece.row.source
        self._open = Charge(
            self.rate_class,
            mended(words),
            "",
            piece.unit,
            piece.figure,
            source,
            piece.terms,
            piece.per_30_days,
            piece.row.ocr,
            label_doubt=next((cell.doubt for cell in piece.row.cells if cell.doubt), None),
        )
        self.charges.append(self._open)
        self.rows.append(piece.row)
        if source.converted and not piece.words:
            self.apart.append(self._open)

    def _abandon_waiting(self) -> None:
        """A label should have a price, unless it is a standby charge, a blank row, or the next table's title."""
        for piece in self._waiting:
            if charge_key(piece.words) == "standby":
                self.charges.append(
                    Charge(self.rate_class, piece.words, "", piece.unit, None, piece.row.source, "as described")
                )
            elif piece.unit:
                self._blanks += 1
                if charge_key(piece.words) in _NEVER_BLANK or find_date(piece.words):
                    self._slips += 1
                    self.unread.append(piece)
            elif _SENTENCE_END.search(piece.words):
                continue  # A footnote that happens to begin like a label.
            elif not any(charge.description.startswith(piece.words) for charge in self.charges):
                self._slips += 1
        self._waiting = []


def doubt_scrambled(blocks: list[Block]) -> None:
    """A converter that gives labels and prices in separate runs, and has one block out of order, may have any so."""
    in_runs = [block for block in blocks if 2 * len(block.apart) > len(block.charges)]
    if any(block.slipped or block.unread for block in in_runs):
        for rate in (charge.rate for block in blocks for charge in block.apart if charge.rate):
            rate.doubt = rate.doubt or "the text gives prices apart from their labels, and not always in their order"
