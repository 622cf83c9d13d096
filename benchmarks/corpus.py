"""A seeded corpus of distinct, made-up filings."""

import random
from dataclasses import replace
from datetime import date
from decimal import Decimal
from functools import partial
from pathlib import Path

import pypdfium2
from specimen.factor_sheets import full_model
from specimen.made_up import made_up_application, made_up_docket, made_up_name, varied
from specimen.pages import Mistake, Sheet
from specimen.pictured import WITHOUT_FIGURES, WORDS, bind_in, scanned, typed
from specimen.rate_orders import PUC_2026, rate_order
from specimen.writers import write, write_pdf

_PAGES_A_SCAN, _PAGES_AN_EXHIBIT = 50, 92
_WRONG_RATE = {"proposed/Residential/fixed": Mistake(lambda rate: rate + Decimal("0.09"), carried=True)}


def pages_in(path: Path) -> int:
    document = pypdfium2.PdfDocument(path)
    try:
        return len(document)
    finally:
        document.close()


def prose_page(rng: random.Random) -> Sheet:
    """Forty lines of about ninety characters, with an amount here and there."""
    sheet, stop = Sheet("Evidence"), "."
    for _ in range(40):
        words = rng.choices(WORDS, k=14)
        if rng.random() < 0.1:
            words[rng.randrange(14)] = f"${rng.randrange(1000, 900000):,}"
        words[0], stop = words[0].capitalize() if stop == "." else words[0], rng.choice(("", "", ".", ","))
        sheet.add(" ".join(words) + stop)
    return sheet


def application(
    path: Path, number: int, prose: int = 0, printings: int = 1, ruled: bool = False, wrong: bool = False
) -> Path:
    """A rate model of some thirty pages of tables, with `prose` pages of prose for each, `printings` times over."""
    sheets, rng = full_model(made_up_application(number, 2010), _WRONG_RATE if wrong else {}), random.Random(number)
    if prose:
        write(sheets, path)
        count = prose * pages_in(path)
        sheets = [sheet for _ in range(printings) for sheet in (*(prose_page(rng) for _ in range(count)), *sheets)]
    (partial(write_pdf, ruled=True) if ruled else write)(sheets, path)
    return path


def cost_table(rng: random.Random, number: int) -> Sheet:
    """A page with a table of no known kind, which adds down and across."""
    sheet, years = Sheet("Costs"), range(2021, 2021 + rng.randrange(3, 7))
    sheet.rows += prose_page(rng).rows[:8]
    sheet.add(f"Table {number}: Costs by programme ($000)")
    sheet.add("Programme", *map(str, years), "Total")
    rows = [[rng.randrange(100, 90_000) for _ in years] for _ in range(rng.randrange(6, 24))]
    labels = [" ".join(rng.sample(WORDS, 3)).capitalize() for _ in rows]
    for label, amounts in zip([*labels, "Total"], [*rows, list(map(sum, zip(*rows, strict=True)))], strict=True):
        sheet.add(label, *(f"{amount:,}" for amount in (*amounts, sum(amounts))))
    return sheet


def evidence(folder: Path, pages: int, docketed: bool = False) -> int:
    """Exhibits like a rate case's: one page in five has a table, one in fifty is a scan, and the rest are prose.

    Under a docket they are a filing, in which the amounts in sentences and the rules of unread tables are read too.
    """
    folder.mkdir(parents=True)
    for start in range(0, pages, _PAGES_AN_EXHIBIT):
        rng, sheets, scans = random.Random(start), [], []
        for page in range(start + 1, min(start + _PAGES_AN_EXHIBIT, pages) + 1):
            if page % _PAGES_A_SCAN == 0:
                draw = WITHOUT_FIGURES[page // _PAGES_A_SCAN % len(WITHOUT_FIGURES)]
                scans.append((len(sheets), scanned(typed(draw, rng), rng)))
            else:
                sheets.append(cost_table(rng, page) if page % 5 == 1 else prose_page(rng))
                sheets[-1].rows[:0] = [[made_up_docket(start, 2026)]] * docketed
        write_pdf(sheets, path := folder / f"{start:05}.pdf", ruled=True)
        bind_in(path, scans)
    return sum(map(pages_in, folder.iterdir()))


def order(path: Path, number: int) -> Path:
    """A rate order of three pages."""
    rng = random.Random(number)
    classes = {
        name: [(label, unit, _varied(rng, label, rate)) for label, unit, rate in lines]
        for name, lines in PUC_2026.classes.items()
    }
    identity = {"ldc": made_up_name(number), "docket": made_up_docket(number, 2026), "issued_on": date(2026, 3, 19)}
    write(rate_order(replace(PUC_2026, classes=classes, notice="A made-up distributor.", **identity)), path)
    return path


def _varied(rng: random.Random, label: str, rate: str) -> str:
    return rate if "Entity" in label else f"{varied(rng, Decimal(rate), len(rate.partition('.')[2])):f}"


def applications(folder: Path, pages: int, ruled: bool = False, wrong: bool = False) -> int:
    """Distinct PDFs with at least this many pages in all. Gives how many they have."""
    folder.mkdir(parents=True)
    total = number = 0
    while total < pages:
        total += pages_in(application(folder / f"{number:04}.pdf", number, ruled=ruled, wrong=wrong))
        number += 1
    return total


def archive(folder: Path, files: int) -> Path:
    """Of each ten files, one is an application as a PDF, one as a workbook, and eight are rate orders."""
    folder.mkdir(parents=True)
    for number in range(files):
        path = folder / f"{number:04}{'.xlsx' if number % 10 in (1, 2) else '.pdf'}"
        (application if number % 10 < 2 else order)(path, number)
    return folder
