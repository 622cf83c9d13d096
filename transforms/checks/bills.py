"""The arithmetic of a bill table: volumes, lines, sub-totals, tax, total and impact."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from decimal import Decimal

from ...model.bill import SUBTOTALS, Bill, BillLine, Side
from ...model.comparison import Comparison
from ...model.figure import Figure
from ...model.filing import Filing
from ..bill_volumes import Volumes, is_fixed, loss_factor_term
from ..rate_book import RateBook
from ..rules import Rule, define
from ..terms import Term, either, exact, is_whole, missing, rounded_product, shown, total, value_of, within
from .bill_rates import check_bill_rates, check_loss_factor

VOLUME = define(
    "bill.volume",
    "error",
    "The volume of a bill line",
    "Energy, transmission by kWh and regulatory charges use loss-adjusted kWh; distribution, riders and debt "
    "retirement use metered kWh or kW. Tax is charged on the total before tax.",
)
LINE = define(
    "bill.line", "error", "A bill line", "Its volume times its rate. Tax and rebate are their rate times their base."
)
SUBTOTAL = define(
    "bill.subtotal", "error", "A sub-total or total of a bill", "The sum of the lines and sub-totals that it covers."
)
IMPACT = define(
    "bill.impact",
    "error",
    "A bill impact",
    "The dollar change, the percent change, and the line's share of the total bill.",
)
LOAD_FACTOR = define("bill.load_factor", "warning", "A bill's load factor", "kWh over kW times 730 hours.")
TOTAL = define(
    "bill.total",
    "error",
    "A bill's total, from its inputs",
    "The whole bill, from its consumption, loss factor and rates alone. This is `bills.recomputed_total`.",
)

_HALF_CENT = Decimal("0.005")
_HOURS_A_MONTH = 730


def check_bills(filing: Filing, book: RateBook) -> Iterator[Rule | Comparison]:
    for bill in filing.bills:
        amounts = {}
        for side in bill.sides:
            listed = (charge.rate for charge in book.charges(side, None) if charge.key == "loss_factor" and charge.rate)
            factor, implied = loss_factor_term(bill, side, filing.bills, listed)
            working = _Side(bill, side, Volumes(bill, side, factor))
            yield from working.rules()
            yield from check_bill_rates(bill, side, book)
            yield from check_loss_factor(bill, side, implied, book)
            amounts[side] = working.amounts
        if len(amounts) == 2:
            yield from _impacts(bill, amounts["current"], amounts["proposed"])
        if bill.load_factor and bill.kw:
            load = exact(bill.kwh, "consumption") / (exact(bill.kw, "demand in kW") * _HOURS_A_MONTH)
            # The model's own threshold tables round the hours differently, in the last digit shown.
            yield Rule(
                LOAD_FACTOR,
                bill.rate_class,
                "load factor",
                bill.load_factor,
                within(load, Decimal("0.0005"), Decimal("0.0005")),
            )


@dataclass(slots=True)
class _Side:
    bill: Bill
    side: Side
    volumes: Volumes
    amounts: dict[BillLine, Term] = field(default_factory=dict)
    """Each line's amount as filed."""
    _priced: dict[BillLine, Term] = field(default_factory=dict)
    """Each line's amount from the bill's inputs."""
    _unsummed: list[BillLine] = field(default_factory=list)

    def rules(self) -> Iterator[Rule]:
        for line in self.bill.lines:
            if line.is_charge:
                yield from self._charge(line)
            elif line.key in ("tax", "rebate"):
                yield from self._percentage(line)
            elif line.key == "annualised":
                yield from self._annualised(line)
            else:
                yield from self._sum(line)
        last = self.bill.line("total")
        if last and (figure := last.sides[self.side].charge):
            yield Rule(
                TOTAL, self.bill.rate_class, f"{self.side} total bill", figure, self._priced[last], role="overall"
            )

    def _name(self, line: BillLine, what: str = "") -> str:
        return f"{self.side} {what}{line.label}"

    def _stated(self, line: BillLine, term: Term | None, priced: Term) -> Figure | None:
        """Note a line's amount for the sums that follow. It is exact if the model rounds it or it needs no rounding."""
        pricing, name = line.sides[self.side], self._name(line)
        if pricing.charge:
            whole = self.bill.rounds_lines or term is None or is_whole(term, pricing.charge.places)
            self.amounts[line] = (exact if whole else shown)(pricing.charge, name)
        elif pricing.unread or term is not None:
            self.amounts[line] = missing(f"{name}, which cannot be read") if pricing.unread or term is None else term
        else:
            return None
        self._priced[line] = priced.named(name) if priced.parts else priced
        self._unsummed.append(line)
        return pricing.charge

    def _charge(self, line: BillLine) -> Iterator[Rule]:
        pricing, rate_class = line.sides[self.side], self.bill.rate_class
        if pricing.rate is None or (pricing.volume is None and not is_fixed(line, self.side)):
            amount = exact(pricing.charge, self._name(line))
            self._stated(line, None, amount)
            return
        rate = (exact if pricing.rate.places >= (2 if is_fixed(line, self.side) else 4) else shown)(
            pricing.rate, self._name(line, "rate of ")
        )
        term = priced = rate
        if pricing.volume:
            due = self.volumes.of(line) if pricing.rate.value else None
            whole = (
                self.bill.rounds_lines
                or is_fixed(line, self.side)
                or (due is not None and is_whole(due, pricing.volume.places))
            )
            volume = self.volumes.block(line) if line.key == "energy" and due is None and not whole else None
            volume = volume or (exact if whole else shown)(pricing.volume, self._name(line, "volume of "))
            if due is not None:
                yield Rule(VOLUME, rate_class, self._name(line, "volume of "), pricing.volume, due)
            term, priced = volume * rate, (volume if due is None else due) * rate
        if figure := self._stated(line, term, self._to_the_cent(priced)):
            yield Rule(LINE, rate_class, self._name(line), figure, term, places=2)

    def _to_the_cent(self, amount: Term) -> Term:
        """A table that does not follow the OEB's model may round each line or only its display."""
        if self.bill.rounds_lines:
            return rounded_product(amount, 2)
        return amount if is_whole(amount, 2) else either(amount, rounded_product(amount, 2))

    def _percentage(self, line: BillLine) -> Iterator[Rule]:
        """The clean energy benefit came off the taxed total. Today's rebate, like tax, is on the total before tax."""
        pricing, taxed = line.sides[self.side], "clean energy" in line.label.lower() or "oceb" in line.label.lower()
        parts = [other for other in self._unsummed if taxed or other.key not in ("tax", "rebate", "after_tax")]
        if not taxed and (before := self.bill.line("before_tax")) in self.amounts and before:
            parts = [before]
        base, priced_base = total(self.amounts[part] for part in parts), total(self._priced[part] for part in parts)
        if pricing.volume:
            yield Rule(VOLUME, self.bill.rate_class, self._name(line, "base of "), pricing.volume, base, places=2)
        rate = exact(pricing.rate, self._name(line, "rate of "))
        if line.key == "rebate" and pricing.rate and pricing.rate.value > 0:
            rate = -rate
        term = base * rate
        priced = self._to_the_cent(priced_base * rate) if pricing.rate else shown(pricing.charge, self._name(line))
        if figure := self._stated(line, term, priced):
            yield Rule(LINE, self.bill.rate_class, self._name(line), figure, term, places=2)

    def _sum(self, line: BillLine) -> Iterator[Rule]:
        parts = self._covered(line)
        self._unsummed = [other for other in self._unsummed if other not in parts]
        term = total(self.amounts[part] for part in parts) if parts else missing("the lines that it adds")
        priced = (
            total(self._priced[part] for part in parts)
            if parts
            else shown(line.sides[self.side].charge, self._name(line))
        )
        if figure := self._stated(line, term, priced):
            yield Rule(
                SUBTOTAL,
                self.bill.rate_class,
                self._name(line),
                figure,
                term,
                places=2,
                measures_bill=line.key == "before_tax",
            )

    def _covered(self, line: BillLine) -> list[BillLine]:
        if line.key not in SUBTOTALS or line.key == "before_tax":
            return list(self._unsummed)
        if line.key == "sub_energy":
            return [other for other in self._unsummed if other.key in ("energy", "line_losses")]
        start = max((at + 1 for at, other in enumerate(self._unsummed) if not other.is_charge), default=0)
        own = [other for other in self._unsummed[start:] if other.key != "energy"]
        return [other for other in self._unsummed[:start] if other.key in SUBTOTALS[line.key]] + own

    def _annualised(self, line: BillLine) -> Iterator[Rule]:
        monthly = self.bill.line("before_tax" if "exclu" in line.label.lower() else "total")
        if (figure := line.sides[self.side].charge) and monthly and monthly in self.amounts:
            yield Rule(SUBTOTAL, self.bill.rate_class, self._name(line), figure, self.amounts[monthly] * 12)


def _impacts(bill: Bill, current: dict[BillLine, Term], proposed: dict[BillLine, Term]) -> Iterator[Rule]:
    last = bill.line("total")
    for line in bill.lines:
        before, after = current.get(line), proposed.get(line)
        change = total(term for term in (after, -before if before else None) if term)
        if line.change and (before or after):
            yield Rule(IMPACT, bill.rate_class, f"change in {line.label}", line.change, change, places=2)
        if line.percent and before and value_of(before):
            yield Rule(IMPACT, bill.rate_class, f"percent change in {line.label}", line.percent, change / before)
        if line.share and after and last in proposed and last and line is not last:
            yield Rule(
                IMPACT, bill.rate_class, f"share of the bill of {line.label}", line.share, after / proposed[last]
            )
