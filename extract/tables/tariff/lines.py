"""Assemble the charges of one class, or one section, from labels that wrap and prices on any of their lines."""

import re
from dataclasses import dataclass, field

from ....model.charges import charge_key
from ....model.dates import find_date
from ....model.rate_classes import known_class
from ....model.tariff import Charge
from ...layout.lines import LEADS_TO_AMOUNT
from ...marks import BLACKED_OUT, doubt_of
from ...rows import Row
from .labels import beginnings, begins, continues, mended, parted, unfinished
from .loss_factors import FactorHeadings
from .prices import Piece, with_other_terms
from .subheadings import Between, announces, settle

_OWN_KEYS = ("retail_service", "loss_factor", "transformer_allowance", "primary_metering_allowance")
_NEVER_BLANK = ("service_charge", "network", "wholesale_market", "rural_protection", "standard_supply")
_NOT_A_LABEL = re.compile(r"\*|note\b|issued|revised|page \d|application$|EB-\d{4}-\d{4}$", re.I)
_SENTENCE_END = re.compile(r"(?:[a-z)]{3}|\d\d)\.$")
_HAS_TERMS = re.compile(r"\b(?:until|applicable|only|charging|metered|kW)\b", re.I)
_SUBHEADING = re.compile(r"(?:charges|rates|riders|component|class|:)$", re.I)
_FOOTER = re.compile(r"\bpage \d|EB-\d{4}", re.I)
_STAMP = re.compile(r": (?:E[BD]-\d{4}-\d{4}|\d{1,4}[-/]\d\d?[-/]\d{1,4}|\d+(?: of \d+)?)$")  # Filed: 2026-01-15
_CENTS = re.compile(r"¢|\(cents\b|\bin cents\b", re.I)
_ENDS_TERMS = re.compile(r"(costs?|fees|expenses|materials?|labour|taxes|HST)\b ?", re.I)
_LONGEST_HEADING = 120


@dataclass(slots=True)
class Block:
    """The lines of one class or section, fed in the order of the page."""

    section: str
    rate_class: str | None
    issued: bool = False
    """It is of a tariff as issued, which has no blank rows, as the model's lists have."""
    charges: list[Charge] = field(default_factory=list)
    rows: list[Row] = field(default_factory=list)
    """Those that hold its prices."""
    unread: list[Piece] = field(default_factory=list)
    """Lines that hold a price which could not be read, or given a label."""
    apart: list[Charge] = field(default_factory=list)
    """Those whose price stands on a line without words, so that only the order of the lines gives it its label."""
    slips: int = 0
    """Labels that must have a price and have none, and prices with a unit and no label."""
    blanks: int = 0
    """Other labels with a unit and no price. By itself, one does not show a slip."""
    strays: list[Piece] = field(default_factory=list)
    """Prices that have found no label."""
    in_cents: bool = False
    """A heading has spoken of cents."""
    slipped: bool = False
    headed: set[Charge] = field(default_factory=set)
    """Those that a sub-heading tells apart from the same charge above."""
    _between: list[Between] = field(default_factory=list)
    _factors: FactorHeadings = field(default_factory=FactorHeadings)
    after_end: bool = False
    """Words have come after the class's last charge, and no heading of the tariff's own since."""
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

    def add(self, piece: Piece) -> None:
        if self.section != "monthly" and self.issued:
            piece = with_other_terms(piece)
        if self.section == "monthly" and self.issued:
            piece.words = self._without_heading(self._without_lead(piece.words))
        if piece.priced and not self._ends_a_sentence(piece):
            self._add_price(piece)
        elif BLACKED_OUT in piece.words or (
            piece.broken and (self._waiting or begins(piece.words) or self._is_line(piece))
        ):
            self.unread.append(piece)
            self._waiting, self._open = [], None
        elif piece.words and not self._goes_on_with_terms(piece):
            self.in_cents = self.in_cents or bool(_CENTS.search(piece.words))
            self._add_words(piece)

    @property
    def has_ended(self) -> bool:
        """The regulatory charges are a class's last."""
        return any(charge_key(charge.description) == "standard_supply" for charge in self.charges[-2:])

    def close(self) -> list[Charge]:
        self._abandon_waiting()
        self._finish_label(at_end=True)
        self.headed = settle(self.charges, self._between)
        for charge in self.charges:
            charge.key = self._key(charge.description)
        return self.charges

    def _ends_a_sentence(self, piece: Piece) -> bool:
        """A line of prose may happen to end in an amount: "... an increase of $1.01"."""
        prose = len(piece.row.cells) == 1 and LEADS_TO_AMOUNT.search(piece.words[-20:])
        return bool(prose and not self._waiting and not begins(piece.words))

    def _key(self, label: str) -> str:
        key = charge_key(label)
        if key in _OWN_KEYS:
            return key
        return key or "other" if self.section == "monthly" else self.section

    def _add_words(self, piece: Piece) -> None:
        words, above = piece.words, self._open
        if self.issued and self.has_ended and not (begins(words) or continues(words) or self._waiting or piece.unit):
            self.after_end = self.after_end or not _NOT_A_LABEL.match(words)
        is_heading = self.issued and not piece.unit and not self._waiting and _heads_lines(words, above)
        if self.section == "loss_factor" and not self._waiting and self._factors.takes(words):
            self._loose = None
        elif self._orphan and self._orphan.terms and self._orphan.figure and piece.unit:
            self.strays.remove(self._orphan)
            self._append(words, self._orphan)  # A price of several lines may begin above its label.
            self._orphan = None
            return
        elif is_heading:
            self._finish_label()
            self._between.append(Between(words, len(self.charges)))
            self._loose = None
        elif (
            begins(words) or (self.issued and piece.unit and not self._waiting and not continues(words))
        ) and not self._awaits_more:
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
            follows = above or self._tail or (self.issued and not self.charges)
            self._tail = [*self._tail, words] if self._loose and follows and len(piece.row.cells) == 1 else []
        self._open = None

    def _finish_label(self, at_end: bool = False) -> None:
        """A label may go on in capitals: "Accounts (2026) - effective until ...". A heading must not join it."""
        tail, self._tail = " ".join(self._tail), []
        if not tail or self.section not in ("monthly", "loss_factor") or len(tail) > 300 or _FOOTER.search(tail):
            return
        above = self.charges[-1] if self.charges else None
        if above is None:
            self._between += [Between(tail, 0)] if len(tail) < _LONGEST_HEADING else []
        else:
            same_kind = charge_key(above.description) in (None, charge_key(f"{above.description} {tail}"))
            ends_label = _HAS_TERMS.search(tail) or not (at_end or above.source.sheet or _SUBHEADING.search(tail))
            self._between.append(Between(tail, len(self.charges), "ends label" if same_kind and ends_label else None))

    def _goes_on_with_terms(self, piece: Piece) -> bool:
        """What is added to a price wraps in the price's narrow column, a word to a line."""
        owner = self._orphan or self._open
        if not (owner and _is_open(owner.terms) and " " not in piece.words and not piece.unit):
            return False
        owner.terms = f"{owner.terms} {piece.words}"
        return True

    @property
    def _awaits_more(self) -> bool:
        """The label above has stopped where the next line must be part of it, even if that could begin another."""
        return bool(self._waiting) and self._waiting[-1].words.endswith(("-", " for", " of"))

    def _add_price(self, piece: Piece) -> None:
        words = self._without_lead(piece.words)
        if self.after_end and self.section == "monthly" and charge_key(words) not in _OWN_KEYS:
            piece.cause = "stands under other words, after its class's last charge"
            self.unread += [piece] if piece.unit or self._is_line(piece) else []
            self._waiting, self._tail, self._loose, self._open = [], [], None, None
            return
        if begins(words):
            self._finish_label()
        self._tail = []
        if not words and self._waiting:
            first = self._waiting.pop(0)
            words, piece.unit = first.words, piece.unit or first.unit
        elif self._waiting and (self._awaits_more or not begins(words)):
            words = f"{self._waiting.pop().words} {words}"
        elif self._loose and (not words or continues(words) or unfinished(self._loose.words)) and not begins(words):
            wraps = words or self.section == "monthly" or (self.issued and piece.unit and len(self._loose.words) > 60)
            words = f"{self._loose.words} {words}".strip() if wraps else ""
        if piece.words:
            self._abandon_waiting()
        self._loose = None
        if not words:
            if piece.figure and piece.figure.value:
                self.slips += bool(piece.unit) and self.section == "monthly"
                self.strays.append(piece)
            elif self.apart and self.apart[-1] is self._open and (taken := self.apart[-1].rate):
                taken.doubt = taken.doubt or "the lines below it have lost their labels, and so may its price"
            self._orphan, self._open = piece, None
            return
        if self._orphan and len(labels := parted(words)) == 2:
            self._append(labels[0], self._orphan)
            self.strays = [stray for stray in self.strays if stray is not self._orphan]
            words = labels[1]
        self._orphan = None
        if self.section == "loss_factor":
            is_factor = not piece.unit and piece.figure and 0.9 < piece.figure.value < 2 and piece.figure.places > 1
            if is_factor or charge_key(words) in _OWN_KEYS:
                self._append(self._factors.label_for(words), piece)
            elif charge_key(words) or piece.unit:
                self.unread.append(piece)
        elif piece.unit or piece.terms or begins(mended(words)) or charge_key(words):
            self._append(words, piece)
        elif (
            len(piece.row.cells) > 1 and not _NOT_A_LABEL.match(words) and piece.words[:1].isalpha()
        ) or self._is_line(piece):
            self.unread.append(piece)

    def _is_line(self, piece: Piece) -> bool:
        """It stands among the charges of a tariff as issued, and is no sentence, footer or field of a stamp."""
        if _STAMP.search(piece.row.text):
            return False
        is_label = piece.words[:1].isupper() and not _NOT_A_LABEL.match(piece.words) and piece.row.text[-1] != "."
        return self.issued and bool(self.charges) and is_label and (piece.figure is None or piece.figure.places > 1)

    def _without_heading(self, words: str) -> str:
        """A sub-heading may run into the first line under it."""
        start = next(iter(beginnings(words)), 0)
        lead, label = words[:start].strip(), words[start:]
        is_apart = start and words[0].isupper() and label[0].isupper() and not unfinished(lead) and not self._waiting
        if not is_apart or continues(lead) or charge_key(lead) or charge_key(label) in (None, "low_voltage"):
            return words
        self._finish_label()
        self._between.append(Between(lead, len(self.charges), "begins label"))
        self._loose = self._open = None
        return label

    def _without_lead(self, words: str) -> str:
        """A line may start with the end of the label above it, or of a paragraph, before its own label begins."""
        if not words:
            return words
        if self._open and _is_open(self._open.terms) and (last := _ENDS_TERMS.match(words)):
            self._open.terms, words = f"{self._open.terms} {last[1]}", words[last.end() :]
        if begins(words):
            return words
        for start in beginnings(words):
            lead = words[:start].strip()
            wrapped = self._open and (
                lead.endswith(")") or self._open in self.apart or unfinished(self._open.description)
            )
            if self._open and wrapped and not self._waiting and _ends_label(lead, self._open.description):
                self._open.description += f" {lead}"
                return words[start:]
            if (self.section == "loss_factor" and not known_class(lead)) or _SENTENCE_END.search(lead):
                return words[start:]
        return words

    def _append(self, words: str, piece: Piece) -> None:
        source = piece.figure.source if piece.figure else piece.row.source
        self._open = Charge(
            self.rate_class,
            " ".join(filter(None, (mended(words), piece.remark))),
            "",
            piece.unit,
            piece.figure,
            source,
            piece.terms,
            piece.per_30_days,
            piece.row.ocr,
            label_doubt=next(filter(None, (cell.doubt or doubt_of(cell.marks) for cell in piece.row.cells)), None),
        )
        for note in (cell.note for cell in piece.row.cells if cell.note):
            self._open.add_note(note)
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
                self.blanks += 1
                if charge_key(piece.words) in _NEVER_BLANK or find_date(piece.words):
                    self.slips += 1
                    self.unread.append(piece)
                elif self.issued and piece.row.source.box:  # A redaction may leave nothing but its box.
                    self.unread.append(piece)
            elif _SENTENCE_END.search(piece.words):
                continue  # A footnote that happens to begin like a label.
            elif not any(charge.description.startswith(piece.words) for charge in self.charges):
                self.slips += 1
        self._waiting = []


def _heads_lines(words: str, above: Charge | None) -> bool:
    goes_on = above and (unfinished(above.description) or (continues(words) and not words.endswith(":")))
    return len(words) < _LONGEST_HEADING and words[0].isupper() and announces(words) and not goes_on


def _is_open(terms: str | None) -> bool:
    return bool(terms and terms.startswith(("plus", "+")) and not _ENDS_TERMS.search(terms))


def _ends_label(lead: str, label: str) -> bool:
    return (continues(lead) or unfinished(label)) and not unfinished(f"{label} {lead}")
