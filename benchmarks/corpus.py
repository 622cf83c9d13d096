"""A seeded corpus of distinct, made-up filings."""

import random
from dataclasses import replace
from datetime import date
from decimal import Decimal
from pathlib import Path

import pypdfium2
from specimen.factor_sheets import full_model
from specimen.made_up import made_up_application, made_up_docket, made_up_name, varied
from specimen.pages import Sheet
from specimen.rate_orders import PUC_2026, rate_order
from specimen.writers import write

_VOCABULARY = """
    the distributor board application rates customers capital forecast evidence system service of and to in for that
    is was will be with its load revenue costs plan assets year approved proposed account balance reliability
"""
_WORDS = _VOCABULARY.split()


def pages_in(path: Path) -> int:
    document = pypdfium2.PdfDocument(path)
    try:
        return len(document)
    finally:
        document.close()


def prose_page(rng: random.Random) -> Sheet:
    """Forty lines of about ninety characters, with an amount here and there."""
    sheet = Sheet("Evidence")
    for _ in range(40):
        words = rng.choices(_WORDS, k=14)
        if rng.random() < 0.1:
            words[rng.randrange(14)] = f"${rng.randrange(1000, 900000):,}"
        sheet.add(" ".join(words) + rng.choice(("", "", ".", ",")))
    return sheet


def application(path: Path, number: int, prose: int = 0, printings: int = 1) -> Path:
    """A rate model of some thirty pages of tables, with `prose` pages of prose for each, `printings` times over."""
    sheets, rng = full_model(made_up_application(number, 2010), {}), random.Random(number)
    if prose:
        write(sheets, path)
        count = prose * pages_in(path)
        sheets = [sheet for _ in range(printings) for sheet in (*(prose_page(rng) for _ in range(count)), *sheets)]
    write(sheets, path)
    return path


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


def applications(folder: Path, pages: int, prose: int = 0) -> int:
    """Distinct PDFs with at least this many pages in all. Gives how many they have."""
    folder.mkdir(parents=True)
    total = number = 0
    while total < pages:
        total += pages_in(application(folder / f"{number:04}.pdf", number, prose))
        number += 1
    return total


def archive(folder: Path, files: int) -> Path:
    """Of each ten files, one is an application as a PDF, one as a workbook, and eight are rate orders."""
    folder.mkdir(parents=True)
    for number in range(files):
        path = folder / f"{number:04}{'.xlsx' if number % 10 in (1, 2) else '.pdf'}"
        (application if number % 10 < 2 else order)(path, number)
    return folder
