"""The arithmetic of one side of a bill: volumes, lines, sub-totals, tax and total."""

from collections.abc import Iterator

from ....model.bill import SUBTOTALS, BillLine, Side
from ....model.figure import Figure, places_of
from ...billing.matching import Matching, added
from ...billing.volumes import Volumes, is_fixed
from ...engine.hidden_digits import sharpened
from ...engine.rules import Rule, define
from ...engine.terms import Term, either, exact, is_whole, missing, rounded, shown, total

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
TOTAL = define(
    "bill.total",
    "error",
    "A bill's total, from its inputs",
    "The whole bill, from its consumption, loss factor and rates alone. This is `bills.recomputed_total`.",
)


class WorkedSide:
    """The rules of one side of one bill, line by line."""

    def __init__(self, volumes: Volumes, matching: Matching) -> None:
        self.volumes, self.matching = volumes, matching
        self.bill = matching.bill
        self.side: Side = matching.side
        self.amounts: dict[BillLine, Term] = {}
        """Each line's amount as filed."""
        self._priced: dict[BillLine, Term] = {}
        """Each line's amount from the bill's inputs."""
        self._unsummed: list[BillLine] = []
        self.rules = list(self._rules())

    def _rules(self) -> Iterator[Rule]:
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
            is_round = is_fixed(line, self.side) if term is None else is_whole(term, pricing.charge.places)
            whole = self.bill.rounds_lines or is_round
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
        if pricing.rate is None or (pricing.volume is None and (pricing.rate.percent or not is_fixed(line, self.side))):
            self._stated(line, None, exact(pricing.charge, self._name(line)))
            return
        term = priced = rate = self._rate(line, pricing.rate)
        if pricing.volume:
            units = {charge.unit for charge in self.matching.charges_of(line)}
            due = self.volumes.of(line, units.pop() if len(units) == 1 else None) if pricing.rate.value else None
            if due is not None:
                rule = Rule(VOLUME, rate_class, self._name(line, "volume of "), pricing.volume, due)
                # What one block of energy is due depends on there being no other.
                rule.sought_in = (line.source,) if line.key in ("energy", "line_losses") else ()
                yield rule
            filed, worked = self._volume(line, pricing.volume, due)
            term, priced = filed * rate, worked * rate
        if figure := self._stated(line, term, self.volumes.month.to_the_cent(priced)):
            subject = self._name(line, "amount for ")
            yield Rule(LINE, rate_class, self._name(line), figure, term, places=2, subject=subject)

    def _rate(self, line: BillLine, rate: Figure) -> Term:
        """A rate with a tariff's decimals hides none, unless the tariff has more or it is an average price."""
        name = self._name(line, "rate of ")
        if not rate.value:
            return exact(rate, name)
        if line.key == "line_losses" and (average := self.volumes.average_price()):
            return sharpened(shown(rate, name), either(average, rounded(average, rate.places)))
        on_tariff = added(self.matching.charges_of(line))
        if places_of(on_tariff) > rate.places and not self.bill.rounds_lines:
            charges = self.matching.charges_of(line)
            precise = total(exact(each.rate, f"{self.side} {each.description} on the tariff") for each in charges)
            return sharpened(shown(rate, name), either(precise, rounded(precise, rate.places)))
        hides = rate.places < (2 if is_fixed(line, self.side) else 4) or (
            line.key in ("energy", "line_losses") and self.bill.plan in ("wholesale", "retailer")
        )
        return (shown if hides else exact)(rate, name)

    def _volume(self, line: BillLine, volume: Figure, due: Term | None) -> tuple[Term, Term]:
        """A line's volume as filed, and as worked from the bill's inputs. Either may be rounded, or only shown so."""
        name = self._name(line, "volume of ")
        if self.bill.rounds_lines or is_fixed(line, self.side) or (due and is_whole(due, volume.places)):
            return exact(volume, name), due or exact(volume, name)
        if due is None:
            own = self.volumes.block(line) if line.key == "energy" else shown(volume, name)
            return own, own
        worked = either(due, rounded(due, volume.places))
        return sharpened(shown(volume, name), worked), worked

    def _percentage(self, line: BillLine) -> Iterator[Rule]:
        pricing, parts = line.sides[self.side], self._base(line)
        base, priced_base = total(self.amounts[part] for part in parts), total(self._priced[part] for part in parts)
        if pricing.volume:
            yield Rule(VOLUME, self.bill.rate_class, self._name(line, "base of "), pricing.volume, base, places=2)
            base = sharpened(
                (exact if self.bill.rounds_lines else shown)(pricing.volume, self._name(line, "base of ")), base
            )
        if line.key == "rebate" and not self._is_rebated(line):
            self._stated(line, None, exact(pricing.charge, self._name(line)))
            return
        rate = exact(pricing.rate, self._name(line, "rate of "))
        if line.key == "rebate" and pricing.rate and pricing.rate.value > 0:
            rate = -rate
        term = base * rate
        priced = (
            self.volumes.month.to_the_cent(priced_base * rate)
            if pricing.rate
            else shown(pricing.charge, self._name(line))
        )
        if figure := self._stated(line, term, priced):
            yield Rule(LINE, self.bill.rate_class, self._name(line), figure, term, places=2)

    def _base(self, line: BillLine) -> list[BillLine]:
        if line.is_on_taxed_total:
            return list(self._unsummed)
        if (before := self.bill.line("before_tax")) and before in self.amounts:
            return [before]
        return [other for other in self._unsummed if other.key not in ("tax", "rebate", "after_tax")]

    def _is_rebated(self, line: BillLine) -> bool:
        """The sheet prints the rebate's rate for every class, and no amount for a customer too large to get it."""
        charge = line.sides[self.side].charge
        return bool(charge and (charge.value or self.matching.is_small))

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
            rule = Rule(SUBTOTAL, self.bill.rate_class, self._name(line), figure, term, places=2)
            rule.measures_bill, rule.adds_rows = line.key == "before_tax", True
            rule.absent_amounts = self.matching.absent_amounts()
            yield rule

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
