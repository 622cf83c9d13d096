"""The figures of a filing that a summary or a decision may quote, each named for what it is."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple

from ...model.accounts import CLASS_B_ACCOUNTS, GLOBAL_ADJUSTMENT, OUTSIDE_GROUP_1
from ...model.bill import SIDES, Bill
from ...model.charges import CHARGE_UNITS, rider_topic
from ...model.comparison import Comparison
from ...model.conditions import naming
from ...model.docket import Result
from ...model.figure import MOST_PLACES, Figure, round_half_up
from ...model.filing import Filing
from ...model.history import place_of
from ...model.tables.group_1 import Allocations, ClassBRiders, Continuity, DeferralRiders, Determinants, Transition
from ...model.tables.price_cap import PriceCap
from ...model.tables.quoted import Quotations
from ...model.tables.shared_tax import TaxChange, TaxRiders
from ...model.tables.transmission import WholesaleCosts
from ...model.tables.wholesale import STAGES, LowVoltageRates, SupplierRates
from ...model.tariff import Charge
from ...model.worksheet import PARTS, Worksheet
from ..checks.totalled import in_words
from ..engine.terms import CannotCompute, Term, exact, shown, total
from ..normalise.rate_book import RateBook

_PRICE_CAP_IR_FROM = 2014
_PARTS = {"fixed": "service_charge", "volumetric": "distribution_volumetric"}
_BILL_LINES = {
    "total": "total bill",
    "before_tax": "bill before tax",
    "after_tax": "bill before the rebate",
    "sub_a": "bill's sub-total A",
    "sub_b": "bill's sub-total B",
    "sub_delivery": "bill's sub-total C",
}
_OWN_TOPIC = {account: topic for topic, account in CLASS_B_ACCOUNTS.items()}


class _Named(NamedTuple):
    topic: str
    measure: str
    amount: Figure | Term | None
    side: str | None = None
    rate_class: str | None = None
    account: str | None = None
    bill: Bill | None = None


def results_of(filing: Filing, comparisons: Sequence[Comparison]) -> list[Result]:
    """Only an application under Price Cap IR has any, or a document that quotes its own tariff."""
    filing, day = filing.version(filing.versions), filing.effective_on
    applies = filing.bills or filing.worksheets or any(tariff.kind == "proposed" for tariff in filing.tariffs)
    if not applies or (day and day.year < _PRICE_CAP_IR_FROM):
        return []
    right = {each.figure: each.recomputed for each in comparisons if each.verdict == "differs" and each.figure}
    named = [*_rates(filing), *(each for bill in filing.bills for each in _bill(bill))]
    named += [
        each for sheet in filing.worksheets if not isinstance(sheet, Quotations) for each in _sheet(sheet, filing)
    ]
    return [result for each in named if (result := _result(each, right))]


def _result(named: _Named, right: dict[Figure, Decimal | None]) -> Result | None:
    amount, bill = named.amount, named.bill
    if amount is None:
        return None
    term = shown(amount, "") if isinstance(amount, Figure) else amount
    figures = [leaf.figure for leaf in term.leaves()]
    percent = named.side == "percent" or (isinstance(amount, Figure) and amount.percent)
    put_right = {figure: value for figure in figures if (value := right.get(figure)) is not None}
    try:
        value, low, high, recomputed = (
            round_half_up(each.scaleb(2 * percent), MOST_PLACES)
            for each in (*term.evaluate({}), term.evaluate(put_right).value)
        )
    except CannotCompute:
        return None
    doubts = (each.doubt or ("it was read by OCR" if each.ocr else None) for each in figures)
    return Result(
        named.topic, named.measure, named.side, named.rate_class, named.account, value, (high - low) / 2,
        2 if named.side == "percent" else max(each.places for each in figures), percent, place_of(figures[0].source),
        next(filter(None, doubts), None), recomputed if put_right else None,
        bill.kwh.value if bill and bill.kwh else None, bill and bill.non_rpp,
    )  # fmt: skip


def _both(current: Term | None, proposed: Term | None, named: _Named) -> Iterator[_Named]:
    if current and proposed:
        yield named._replace(amount=proposed - current, side="change")
        yield named._replace(amount=(proposed - current) / current, side="percent")


def _about(charge: Charge) -> _Named | None:
    conditions = [each.replace("_", " ") for each in naming(charge.conditions) if each not in ("non_rpp", "class_b")]
    if charge.key == "rider" and (topic := rider_topic(charge.description)):
        return _Named(topic, _rider(topic, "non_wmp" in charge.conditions), charge.rate, rate_class=charge.rate_class)
    if charge.key not in CHARGE_UNITS:
        return None
    name = in_words(charge.key) + " rate" * (not charge.key.endswith("charge"))
    topic = "ev" if "ev_charging" in charge.conditions else charge.key
    return _Named(topic, " ".join([*conditions, name]), charge.rate, rate_class=charge.rate_class)


def _rider(topic: str, non_wmp: bool = False) -> str:
    return f"{'non-WMP ' * non_wmp}{in_words(topic)} rider"


def _rates(filing: Filing) -> Iterator[_Named]:
    book = RateBook(filing)
    is_order = not any(tariff.kind == "proposed" for tariff in filing.tariffs)
    for side in SIDES:
        for charge in (charge for name in book.classes(side) for charge in book.charges(side, name)):
            if charge.rate and (named := _about(charge)):
                yield named._replace(side="approved" if is_order and side == "proposed" else side)
                if side == "proposed" and (before := book.rate("current", charge.rate_class, charge.name)):
                    yield from _both(exact(before, ""), exact(charge.rate, ""), named)


def _bill(bill: Bill) -> Iterator[_Named]:
    def named(measure: str, amount: Figure | None = None, side: str | None = None) -> _Named:
        return _Named("bill", measure, amount, side, bill.rate_class, bill=bill)

    yield from (named("bill's kWh", bill.kwh), named("bill's kW", bill.kw))
    yield from (named("bill's loss factor", factor) for factor in bill.loss_factors.values())
    for line in bill.lines:
        charges = [line.sides[side].charge for side in bill.sides]
        if measure := _BILL_LINES.get(line.key):
            yield from (named(measure, charge, side) for side, charge in zip(bill.sides, charges, strict=True))
            if line.change and line.percent:
                yield from (named(measure, line.change, "change"), named(measure, line.percent, "percent"))
            elif len(charges) == 2:
                yield from _both(shown(charges[0], ""), shown(charges[1], ""), named(measure))
        elif line.key in ("energy", "tax", "rebate"):
            yield named(f"bill's rate for {line.label}", line.sides[bill.sides[-1]].rate)
        elif line.key == "service_charge":
            yield named("bill's customers", line.sides[bill.sides[-1]].volume)


def _sheet(sheet: Worksheet, filing: Filing) -> Iterator[_Named]:
    if isinstance(sheet, Continuity):
        yield from _accounts(sheet, filing)
    elif isinstance(sheet, PriceCap):
        yield from _price_cap(sheet)
    elif isinstance(sheet, (Determinants, Allocations, DeferralRiders, ClassBRiders, Transition)):
        yield from _group_1(sheet)
    elif isinstance(sheet, (TaxChange, TaxRiders)):
        yield from _tax(sheet)
    elif isinstance(sheet, (WholesaleCosts, SupplierRates, LowVoltageRates)):
        yield from _wholesale(sheet)


def _sum(*figures: Figure | None) -> Term | None:
    return total(shown(each, "") for each in figures if each) if any(figures) else None


def _accounts(sheet: Continuity, filing: Filing) -> Iterator[_Named]:
    lines = [each for each in sheet.accounts.values() if each.account not in OUTSIDE_GROUP_1]
    for entry in lines:
        closing = [entry.closing("principal"), entry.closing("interest")]
        amounts = {
            "claim": entry.claim,
            "principal": entry.principal,
            "interest to the year's end": entry.interest,
            "projected interest": _sum(*entry.projected_interest.values()),
            "total interest": entry.total_interest or _sum(entry.interest, *entry.projected_interest.values()),
            "balance before projected interest": _sum(entry.principal, entry.interest),
            "balance with projected interest": _sum(entry.principal, entry.total_interest),
            "closing principal": closing[0],
            "closing interest": closing[1],
            "closing balance": _sum(*closing),
            "disposition": _sum(entry.principal_disposed, entry.interest_disposed),
            "reported balance": entry.reported,
            "variance": entry.variance,
        }
        yield from (_Named("deferral", name, amount, account=entry.account) for name, amount in amounts.items())
        if topic := _OWN_TOPIC.get(entry.account or ""):
            yield _Named(topic, f"claim of account {entry.account}", entry.claim)
    claimed = [each for each in lines if each.claim and each.claim.value]
    claim, volumes = _sum(*(each.claim for each in claimed)), filing.feeding(sheet, Determinants)
    yield _Named("deferral", "Group 1 claim", claim)
    yield _Named("deferral", "Group 1 principal", _sum(*(each.principal for each in claimed)))
    yield _Named("deferral", "Group 1 interest", _sum(*(each.total_interest for each in claimed)))
    for name, left_out in (("1589", (GLOBAL_ADJUSTMENT,)), ("1589 and CBR", tuple(_OWN_TOPIC))):
        rest = (each.claim for each in claimed if each.account not in left_out)
        yield _Named("deferral", f"Group 1 claim without {name}", _sum(*rest))
    if claim and volumes and volumes.total and not volumes.claim_per_kwh:
        yield _Named("threshold", "claim per kWh", claim / shown(volumes.total.kwh, ""))


def _group_1(sheet: Determinants | Allocations | DeferralRiders | ClassBRiders | Transition) -> Iterator[_Named]:
    if isinstance(sheet, Transition):
        yield _Named(sheet.topic, "share of transition customers", sheet.amount)
        yield _Named(sheet.topic, "share of Class B customers", sheet.rest)
    elif isinstance(sheet, Determinants):
        yield _Named("threshold", "claim per kWh", sheet.claim_per_kwh)
        yield _Named("threshold", "claim in the threshold test", sheet.claim)
        for entry in sheet.entries:
            for column, figure in entry.figures():
                yield _Named("volume", in_words(column), figure, rate_class=entry.rate_class)
    elif isinstance(sheet, Allocations):
        for entry in sheet.lines:
            yield _Named("deferral", "whole allocation", _sum(*entry.account.values()), rate_class=entry.rate_class)
            for account, figure in entry.account.items():
                yield _Named("deferral", "allocation", figure, rate_class=entry.rate_class, account=account)
    else:
        yield from _riders(sheet, sheet.kind if isinstance(sheet, ClassBRiders) else "deferral")


def _riders(sheet: DeferralRiders | ClassBRiders | TaxRiders, topic: str) -> Iterator[_Named]:
    yield _Named(topic, f"months of the {_rider(topic)}", sheet.months)
    for entry in sheet.lines:
        for column, figure in entry.figures():
            rider, what = _rider(topic, column.startswith(("non_wmp", "net_"))), column.removeprefix("non_wmp_")
            if what == "rider":
                yield _Named(topic, rider, figure, "proposed", entry.rate_class)
            else:
                about = (
                    "class_a"
                    if column.startswith(("excluded", "transition"))
                    else topic
                    if what == "amount"
                    else "volume"
                )
                yield _Named(
                    about, f"{in_words(what.removeprefix('net_'))} of the {rider}", figure, None, entry.rate_class
                )


def _tax(sheet: TaxChange | TaxRiders) -> Iterator[_Named]:
    if isinstance(sheet, TaxRiders):
        yield from _riders(sheet, "tax")
        return
    yield from (_Named("tax", "shared tax", sheet.shared), _Named("tax", "change in grossed-up tax", sheet.change))
    for year in sheet.entries:
        for column, figure in year.figures():
            yield _Named(
                "tax_rate" if column == "rate" else "tax",
                f"tax {in_words(column)}".replace("tax tax", "tax before credits") + f" in {year.label}",
                figure,
            )


def _price_cap(sheet: PriceCap) -> Iterator[_Named]:
    for topic, figure in sheet.figures():
        yield _Named(topic, "price cap index" if topic == "index" else f"{topic} factor", figure)
    for entry in sheet.entries:
        for part in PARTS:
            topic, rate_class = _PARTS[part], entry.rate_class
            name = in_words(topic) + " rate" * (part != "fixed")
            yield _Named(topic, name, entry.current(part), "current", rate_class)
            yield _Named(topic, name, entry.proposed(part), "proposed", rate_class)
            yield _Named(topic, "revenue-to-cost adjustment", entry.adjustment(part), None, rate_class)


def _wholesale(sheet: WholesaleCosts | SupplierRates | LowVoltageRates) -> Iterator[_Named]:
    if isinstance(sheet, SupplierRates):
        for row in sheet.entries:
            for stage in STAGES:
                yield from (_Named(row.label, f"{stage} wholesale {row.label} rate", rate) for rate in row.at(stage))
    elif isinstance(sheet, LowVoltageRates):
        yield _Named("low_voltage", "low voltage cost", sheet.cost or (sheet.total and sheet.total.cost))
        yield from (_Named("low_voltage", "low voltage rate", e.rate, "proposed", e.rate_class) for e in sheet.lines)
    else:
        yield _Named(sheet.charge, f"{sheet.costs} wholesale {sheet.charge} cost", sheet.cost)
        for entry in sheet.entries if sheet.costs == "forecast" else ():
            yield _Named(sheet.charge, f"{sheet.charge} rate", entry.result, "proposed", entry.rate_class)
