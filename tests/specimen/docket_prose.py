"""The manager's summary and the decision of a made-up docket. Both quote a run of the model."""

from dataclasses import dataclass
from decimal import Decimal as D

from .docket_facts import RESIDENTIAL, SMALL, regulatory_rates
from .docket_tables import CLASS_HEADING, Author, Table
from .docket_tariffs import SUBTOTALS, Tariff, bills_of, long_date, print_tariff
from .pages import Cell, Number, Sheet, Worded, to_places

MADE_UP = "A made-up distributor. Its figures are invented, and may hold planted errors."
_PLAIN, _BRACKETS, _DOLLARS = ("{}", "-{}"), ("{}", "({})"), ("${}", "(${})")
_BALANCE, _CHANGE = ("a debit of ${}", "a credit of ${}"), ("an increase of ${}", "a decrease of ${}")


@dataclass
class Reporter(Author):
    run: dict[str, Number]
    """The model's figures, by key."""
    file: str
    """The first part of every key."""

    def put(self, key: str, value: D, places: int, percent: bool = False, forms: tuple[str, str] = _PLAIN) -> Number:
        cell = self.draft.cell(f"{self.file}/{key}", to_places(value, places + 2 * percent), places, percent)
        return Worded(cell.key, cell.value, places, percent, forms)

    def quote(self, where: str, key: str, forms: tuple[str, str] = _PLAIN) -> Number:
        source = self.run[key]
        return self.put(f"{where}/{key}", source.value, source.places, source.percent, forms)

    def say(self, sheet: Sheet, wordings: str, **quoted: Number | str | tuple[str, tuple[str, str]]) -> None:
        """A name in braces stands for a number, or for the key of a figure of the model, with or without its forms."""
        text = self.words(wordings, wordings)
        names = sorted((name for name in quoted if f"{{{name}}}" in text), key=lambda name: text.index(f"{{{name}}}"))
        numbers = [
            each if isinstance(each, Number) else self.quote("text", *([each] if isinstance(each, str) else each))
            for each in map(quoted.get, names)
        ]
        sheet.say(text.format(**dict.fromkeys(names, "{}")), *numbers)

    def section(self, titles: str) -> Sheet:
        title = self.words(titles, titles)
        sheet = self.draft.sheet(title)
        sheet.add(f"{len(self.draft.sheets) - 1}. {title}")
        return sheet

    def cover(self, title: str) -> Sheet:
        model, sheet = self.facts.model, self.draft.sheet("Cover")
        for line in (title, model.ldc, model.docket):
            sheet.add(line)
        sheet.add(f"Application for electricity distribution rates effective {long_date(model.effective_on)}")
        sheet.say(MADE_UP)
        return sheet

    def column(self, table: Table, name: str, heading: str, key: str, forms: tuple[str, str] = _BRACKETS) -> None:
        """Quotes `key` for each row, whose own key goes in the braces. It is left out if the model has none."""
        cells: dict[str, Cell] = {
            row: self.quote("table", key.format(row), forms) for row in table.labels if key.format(row) in self.run
        }
        if cells:
            table.text(name, heading, dict.fromkeys(table.labels, "-") | cells)


def summary(author: Reporter) -> None:
    facts = author.facts
    cover = author.cover(author.words("title", "Manager's Summary|MANAGER'S SUMMARY"))
    cover.say(f"{facts.model.ldc} applies under the Price Cap IR method for its {facts.year} distribution rates.")
    for part in (_distribution_rates, _transmission_rates, _group_1, _riders, _bill_impacts):
        part(author)


def _by_class(author: Reporter, key: str) -> Table:
    table = author.by_class(f"summary/{key}", short=True)
    table.text("unit", "Unit|Billed Per", {name: f"$/{unit}" for name, unit in author.facts.units.items()})
    return table


def _current_and_proposed(author: Reporter, table: Table, line: str, wordings: str) -> None:
    year, name = author.facts.year, author.words(table.key, wordings)
    for side, heading in (
        ("current", f"Current {name}|{year - 1} {name}|Existing {name}"),
        ("proposed", f"Proposed {name}|{year} {name}|Requested {name}"),
    ):
        author.column(table, f"{side}_{line}", heading, f"{side}/{{}}/{line}", _DOLLARS if line == "fixed" else _PLAIN)


def _distribution_rates(author: Reporter) -> None:
    sheet = author.section("Price Cap Adjustment|Annual Rate Adjustment|Distribution Rates")
    author.say(
        sheet,
        "Until the OEB issues its own, the model uses an inflation factor of {inflation}. Taking off a productivity "
        "factor of {productivity} and a stretch factor of {stretch} leaves a price cap index of {index}."
        "|Base rates are adjusted by {index}: inflation of {inflation}, which is a placeholder, less productivity of "
        "{productivity} and the stretch factor of {stretch}."
        "|The price escalator is {inflation} for now. The productivity factor is {productivity} and the assigned "
        "stretch factor {stretch}, so that the price cap adjustment comes to {index}.",
        index="cap/index",
        **{name: f"cap/{name} factor" for name in ("inflation", "productivity", "stretch")},
    )
    table = _by_class(author, "rates")
    _current_and_proposed(author, table, "fixed", "Service Charge|Fixed Charge")
    _current_and_proposed(author, table, "volumetric", "Volumetric Rate|Variable Rate")
    sheet.add("Table 1: Distribution Rates")
    table.print(sheet, "current_fixed proposed_fixed unit", "unit current_fixed current_volumetric")
    author.say(
        sheet,
        "The monthly service charge of a residential customer goes from {old} to {new}."
        "|Residential customers would pay a fixed charge of {new} a month, in place of {old}.",
        old=(f"current/{RESIDENTIAL}/fixed", _DOLLARS),
        new=(f"proposed/{RESIDENTIAL}/fixed", _DOLLARS),
    )


def _transmission_rates(author: Reporter) -> None:
    sheet = author.section("Retail Transmission Service Rates|Transmission Rates")
    author.say(
        sheet,
        "The proposed rates recover forecast wholesale network costs of {network} and connection costs of {connection}."
        "|At forecast wholesale prices, network service will cost {network} and connection service {connection}.",
        **{charge: (f"rtsr/{charge}/forecast/wholesale", _DOLLARS) for charge in ("network", "connection")},
    )
    table = _by_class(author, "rtsr")
    _current_and_proposed(author, table, "network", "Network|Network RTSR")
    _current_and_proposed(author, table, "connection", "Connection|Connection RTSR")
    sheet.add("Table 2: Retail Transmission Rates")
    table.print(sheet, "unit current_network current_connection", "unit proposed_network current_network")


def _balances(author: Reporter, sheet: Sheet) -> None:
    accounts = [each for each in author.facts.accounts if each.claimed]
    table = Table(author, f"{author.file}/balances", "Account|Account Name", author.account_names(author.file, True))
    table.text("number", "Number|Account Number|USoA", {each.key: each.number for each in accounts})
    for name, heading in (
        ("principal", "Principal ($)|Principal Balance|Principal"),
        ("interest", "Interest ($)|Interest Balance|Carrying Charges"),
        ("claim", "Total Claim ($)|Total|Amount for Disposition"),
    ):
        author.column(table, name, heading, f"continuity/{{}}/{name}")
        total = sum(author.run[f"continuity/{each.key}/{name}"].value for each in accounts)
        total = author.run["continuity/claim/total"].value if name == "claim" else total
        table.cells[name]["total"] = author.put(f"table/continuity/{name}/total", total, 0, forms=_BRACKETS)
    table.print(sheet, "number claim", "number")


def _group_1(author: Reporter) -> None:
    sheet, year = author.section("Group 1 Deferral and Variance Accounts|Disposition of Group 1"), author.facts.year
    author.say(
        sheet,
        "The Group 1 accounts come to {claim}, which the applicant asks to clear over {months} months."
        f"|Disposition is sought of the Group 1 balances at December 31, {year - 2}, with interest: {{claim}} in all. "
        "The recovery period is {months} months.",
        claim=("continuity/claim/total", _BALANCE),
        months="riders/months",
    )
    author.say(sheet, "Interest is projected at the prescribed rate of {rate}.", rate="continuity/prescribed")
    sheet.add("Table 3: Group 1 Balances")
    _balances(author, sheet)
    result = author.run["threshold/result"].value
    verdict = "is beyond" if abs(result) > D("0.001") else "is within"
    author.say(
        sheet,
        f"Over {{kwh}} metered kWh the claim is {{result}} per kWh, which {verdict} the threshold of $0.001 per kWh."
        f"|The threshold test gives {{result}} per kWh. That {verdict} the limit of $0.001, debit or credit.",
        kwh="determinants/kWh/total",
        result=("threshold/result", _DOLLARS),
    )
    if abs(result) <= D("0.001"):
        sheet.say("The applicant elects to dispose of the balances nonetheless.")


def _riders(author: Reporter) -> None:
    sheet, table = author.section("Rate Riders|Proposed Riders"), _by_class(author, "riders")
    for name, heading in (
        ("deferral_rider", "Deferral/Variance Rider|DVA Rider|Group 1 Rider"),
        ("non_wmp_rider", "Non-WMP Rider|DVA Rider, Non-WMP|Group 1 Rider (Non-WMP)"),
        ("capacity_rider", "CBR Class B Rider|CBR Rider|Capacity Based Recovery Rider"),
        ("global_rider", "GA Rider ($/kWh)|Global Adjustment Rider per kWh"),
    ):
        author.column(table, name, heading, f"proposed/{{}}/{name}")
    sheet.add("Table 4: Rate Riders")
    table.print(sheet, "unit global_rider", "unit deferral_rider non_wmp_rider global_rider")
    author.say(
        sheet,
        "Account 1589, Global Adjustment, holds {claim}. Non-RPP Class B customers get a rider of {rider} per kWh."
        "|A Global Adjustment rider of {rider} per kWh applies to Class B customers outside the RPP. The balance of "
        "that account is {claim}.",
        claim=("continuity/1589/claim", _BALANCE),
        rider=(f"ga/{RESIDENTIAL}/result", _DOLLARS),
    )
    author.say(
        sheet,
        "The tax rate was {old} at rebasing and is now {new}. The customers' half of the tax change is {shared}."
        "|The shared tax amount is {shared}, as the combined tax rate has moved from {old} to {new}.",
        old="tax/rebased/rate",
        new="tax/now/rate",
        shared=("tax/now/result", _BALANCE),
    )


def _bill_impacts(author: Reporter) -> None:
    sheet, bills = author.section("Bill Impacts|Effect on Customers' Bills"), bills_of(author.facts)
    for name, who in ((RESIDENTIAL, "residential"), (SMALL, "General Service less than 50 kW")):
        author.say(
            sheet,
            f"For a {who} customer who uses {{kwh}} kWh a month, the total bill shows {{change}}, or {{percent}}."
            f"|At {{kwh}} kWh a month, a typical {who} customer sees {{change}} ({{percent}}) in the total bill.",
            kwh=f"bill summary/{name}/kWh",
            change=(f"bill summary/{name}/bill_change", _CHANGE),
            percent=f"bill summary/{name}/bill_percent",
        )
    labels = {row: f"{author.class_name(name, True)} - {customer.supply}" for row, (name, customer) in bills.items()}
    table = Table(author, "summary/bills", CLASS_HEADING, labels)
    author.column(table, "kWh", "kWh|Usage (kWh)", "bill summary/{}/kWh")
    for name in ("A", "B", "C", "bill") if author.choice("every subtotal", 2) else ("A", "bill"):
        words = author.words(table.key, SUBTOTALS[name][1])
        for part, sign in (("change", "$"), ("percent", "%")):
            heading = f"{words} ({sign})|{words} {sign} Impact"
            author.column(table, f"{name}_{part}", heading, f"bill summary/{{}}/{name}_{part}")
    sheet.add("Table 5: Monthly Bill Impacts")
    table.print(sheet, "kWh bill_change bill_percent")


def decision(author: Reporter, proposed: Tariff) -> None:
    """Approves what was proposed, with the final inflation factor and the year's regulatory charges."""
    facts = author.facts
    author.cover(author.words("title", "Decision and Rate Order|DECISION AND RATE ORDER")).add("Ontario Energy Board")
    adjustment = _adjustment(author)
    sheet = author.section("Group 1 Accounts|Deferral and Variance Accounts")
    author.say(
        sheet,
        "The OEB approves disposition of the Group 1 accounts, {claim} in total, over {months} months."
        "|The Group 1 balances below amount to {claim}. They are approved, and are to be cleared in {months} months.",
        claim=("continuity/claim/total", _BALANCE),
        months="riders/months",
    )
    sheet.add("Table 1: Approved Group 1 Balances")
    _balances(author, sheet)
    order = author.section("Order")
    order.say(f"The tariff in Schedule A is approved, and takes effect on {long_date(facts.model.effective_on)}.")
    approved = {}
    for each in facts.model.classes:
        capped = {
            name: (each.rates[name] + change) * (1 + adjustment)
            for name, change in zip(("fixed", "volumetric"), each.adjustments, strict=True)
            if name in each.rates
        }
        approved[each.name] = proposed[each.name] | capped | regulatory_rates(facts.year)
    sheet = author.draft.sheet("Schedule A")
    sheet.add("Schedule A")
    sheet.add("TARIFF OF RATES AND CHARGES")
    print_tariff(author, sheet, "decision/tariff", approved)


def _adjustment(author: Reporter) -> D:
    facts, cells, values = author.facts, {}, {}
    factors = {
        "inflation": facts.final_inflation,
        "productivity": facts.model.productivity,
        "stretch": facts.model.stretch,
    }
    for name, value in factors.items():
        cells[name], values[name] = author.draft.figure(f"decision/{name} factor", value, 2, percent=True)
    index = values["inflation"] - values["productivity"] - values["stretch"]
    cells["index"], index = author.draft.figure("decision/index", index, 2, percent=True)
    author.say(
        author.section("Annual Adjustment|Price Cap Adjustment"),
        f"The OEB has set the inflation factor for {facts.year} at {{inflation}}. With a productivity factor of "
        "{productivity} and a stretch factor of {stretch}, the rate adjustment is {index}, and it is approved."
        "|The OEB approves an adjustment of {index} to service charges and volumetric rates. It is the final "
        "inflation factor of {inflation}, less a productivity factor of {productivity} and a stretch factor of "
        "{stretch}."
        "|The application assumed inflation of {assumed}. The final inflation factor is {inflation}. Productivity is "
        "{productivity} and the distributor's stretch factor is {stretch}. Rates are therefore adjusted by {index}.",
        assumed="cap/inflation factor",
        **cells,
    )
    return index
