"""Made-up filings for the tests of reports and reviews, and ways to read what is written."""

import html
import re
from dataclasses import replace
from decimal import Decimal

import openpyxl
from specimen.applications import EXAMPLE_FALLS
from specimen.pages import Mistake
from specimen.rate_model import rate_model
from specimen.writers import write

# 14.37 - 0.28 = 14.09; less 0.5%, 0.4% and 0.1834% is 13.937346; plus 0.3% is 13.979158, so 13.98.
TRANSPOSED = {"proposed/Residential/fixed": Mistake(lambda _: Decimal("13.89"), carried=True)}
# 0.0052 x 1.156 = 0.006011, so 0.0060.
STALE = {"proposed/General Service Less Than 50 kW/network": Mistake(lambda _: Decimal("0.0052"), carried=True)}


def application(path, mistakes=None, dated=None, **changes):
    """Example Falls' application for its two smallest classes, in the format that the path names."""
    sheets = rate_model(replace(EXAMPLE_FALLS, **{"classes": EXAMPLE_FALLS.classes[:2]} | changes), mistakes)
    if dated:
        sheets[0].rows.insert(0, [dated])
    path.parent.mkdir(parents=True, exist_ok=True)
    write(sheets, path)
    return path


def report_file(warehouse, pattern):
    [file] = (warehouse.reports / "filings").glob(pattern)
    return file


def words_of(page, section=None):
    """The text that a reader sees, in one line."""
    source = page.read_text(encoding="utf-8").partition("<body>")[2].partition("<script>")[0]
    if section:
        [source] = re.findall(rf'<section id="{section}".*?</section>', source, re.S) or [""]
    return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", source)).split())


def rows_of(workbook, sheet):
    headings, *rows = openpyxl.load_workbook(workbook)[sheet].values
    return [dict(zip(headings, row, strict=True)) for row in rows]
