"""Who filed a document, under which docket, and for which dates."""

import re
from collections import Counter
from datetime import date
from itertools import islice
from typing import TypeVar

from ..model.charges import charge_key
from ..model.dates import DATE, find_date
from ..model.filing import Filing
from .layout.document import Document
from .layout.runs import is_prose
from .marks import Mark
from .rows import Row

DOCKET = re.compile(r"\bEB ?- ?(\d{4}) ?- ?(\d{4})(?!\d)", re.I)  # EB-2009-0201
TARIFF_TITLE = re.compile(r"tariff of rates and charges", re.I)
EFFECTIVE = re.compile(rf"effective(?: and implementation)?(?: date)?:? ?({DATE})", re.I)
IMPLEMENTED = re.compile(rf"implementation(?: date)?:? ?({DATE})", re.I)
ISSUED = re.compile(rf"(?:originally )?\b(?:issued|revised)\W{{1,3}}({DATE})$", re.I | re.M)

_OWN_DOCKET = re.compile(r"(?:file number|application number|board file|doc\w+ no\.?|re):? ?(EB[- \d]{10,13})", re.I)
_BEGINS = re.compile(rf"\brates\b.{{0,40}}\b(?:beginning|commencing|starting) ({DATE})", re.I)
_PRICED = re.compile(r"\$(?:/k\w+)? \(?-?[\d,]+\.\d+\)?$", re.I)
_LICENCE = re.compile(r"\bED-\d{4}-\d{4}\b", re.I)
_LONE_DATE = re.compile(DATE, re.I)
_NAME_FIELD = re.compile(
    r"^(?:name of ldc|applicant name|utility name|ldc name|distributor name):? ?(\w.{3,80})$", re.I | re.M
)
_OTHER_FIELD = re.compile(r"file number|effective date|EB-\d", re.I)
_NOT_A_NAME = r"(?!(?:The|This|That|For|And|By|Of|From|To|If|In|As|On|Dear|Re|Its|With|Ontario|Total)\b)"
# Kingston Hydro Corporation | Hydro Ottawa Limited | PUC Distribution Inc.
_COMPANY = re.compile(
    rf"\b(?:(?:{_NOT_A_NAME}[A-Z][A-Za-z.-]+ ){{1,3}}(?:Hydro|Utilities|PUC)\b|Hydro (?:One|Ottawa)\b"
    rf"|(?:{_NOT_A_NAME}[A-Z][A-Za-z.+-]+ ){{1,3}}(?:Power|Distribution|Energy)"
    r"(?=(?: [A-Z][a-z]+){0,2} (?:Inc|Ltd|Limited|Corp)))"
    r"(?:(?:[ -](?:[A-Z][a-z]+)){0,3}? (?:Inc\b\.?|Ltd\b\.?|Limited|Corporation|Corp\b\.?))?"
)
_COMPANY_CAPITAL = re.compile("Hydro|Utilities|PUC|Power|Distribution|Energy")
_COMPANY_WORD = re.compile(r"hydro|power|utilit|energy|distribution|electric|\b(?:inc|ltd|limited|corp\w*|puc)\b", re.I)
_NOT_THE_FILER = re.compile(r"energy board|rate order|schedule|appendix|page \d|rate zone|service area|[:$]", re.I)
# EXAMPLE MOOR POWERLINES CORPORATION
_WHOLE_NAME = re.compile(r"(?:[^\W\d][\w.'&+-]* ){1,7}(?:inc|ltd|limited|corporation|corp|incorporated)\.?", re.I)
_TRADE = re.compile(r"hydro|power|utilit|energy|distribution|electric|\bpuc\b|light|wires", re.I)
_NOT_IN_A_NAME = re.compile(r"\b(?:by|for|to|from|in|the|application|order|matter|and the)\b", re.I)
_FIRST_ROWS = 60
_MOST_MENTIONS = 200

T = TypeVar("T")


def docket_in(rows: list[Row]) -> str | None:
    found = DOCKET.search("\n".join(row.text for row in _uncited(rows)))
    return f"EB-{found[1]}-{found[2]}" if found else None


def _uncited(rows: list[Row]) -> list[Row]:
    """The rows that name a docket, but for the labels of charges, which cite the orders that made them."""

    def is_label(before: Row | None, row: Row) -> bool:
        wraps = (
            before is not None
            and not row.furniture
            and len(row.text) < 80
            and "(" in row.text
            and charge_key(before.text) == "rider"
        )
        return not is_prose(row) and bool(charge_key(row.text) == "rider" or wraps or _PRICED.search(row.text))

    pairs = zip([None, *rows], rows, strict=False)
    named = [(before, row) for before, row in pairs if "-" in row.text and DOCKET.search(row.text)]
    return [row for before, row in named if not is_label(before, row)]


def identify(document: Document) -> None:
    """A hidden sheet speaks only where the others are silent."""
    shown = [row for row in document.rows if not (marks := row.cells[0].marks) or not marks & Mark.HIDDEN_SHEET]
    _identify(shown, document.filing)
    if len(shown) < len(document.rows):
        _identify(document.rows, whole := Filing())
        for name in ("ldc", "docket", "licence", "effective_on", "implemented_on", "dated"):
            setattr(document.filing, name, getattr(document.filing, name) or getattr(whole, name))


def filer_of(rows: list[Row]) -> str | None:
    _identify(rows, filing := Filing())
    return filing.ldc


def _identify(rows: list[Row], filing: Filing) -> None:
    lines = [(row.text.lower(), row.text) for row in rows]

    def mentioning(word: str) -> str:
        """Searching only the lines that could match is ten times as fast, on a long application."""
        return "\n".join([text for lowered, text in lines if word in lowered])

    titles = [at for at, (lowered, _) in enumerate(lines) if "tariff of" in lowered]
    filing.ldc = _ldc(rows, mentioning("name"), titles)
    filing.docket = _docket("\n".join(row.text for row in _uncited(rows)))
    filing.licence = _commonest([licence.upper() for licence in _LICENCE.findall(mentioning("ed-"))])
    filing.effective_on = _effective(mentioning("effective")) or _commonest(_dates(_BEGINS, mentioning("ing ")))
    filing.implemented_on = _commonest(_dates(IMPLEMENTED, mentioning("implementation")))
    lone = (find_date(row.text) for row in rows[:_FIRST_ROWS] if _LONE_DATE.fullmatch(row.text))
    issues = _dates(ISSUED, f"{mentioning('issued')}\n{mentioning('revised')}")
    filing.dated = max(issues, default=None) or next(lone, None)


def _commonest(values: list[T]) -> T | None:
    return Counter(values).most_common(1)[0][0] if values else None


def _dates(pattern: re.Pattern[str], text: str) -> list[date]:
    return [day for spelling in pattern.findall(text) if (day := find_date(spelling))]


def _docket(text: str) -> str | None:
    """A filing cites other dockets, and may attach last year's tariff, so a labelled docket outranks the rest."""
    labelled = [f"EB-{found[1]}-{found[2]}" for each in _OWN_DOCKET.findall(text) if (found := DOCKET.search(each))]
    cited = [f"EB-{year}-{number}" for year, number in DOCKET.findall(text)]
    return _commonest(labelled) or _commonest(cited[:1] * 2 + cited)


def _effective(text: str) -> date | None:
    fields = [day for found in EFFECTIVE.finditer(text) if "date" in found[0].lower() and (day := find_date(found[1]))]
    return _commonest(fields) or _commonest(_dates(EFFECTIVE, text))


def _ldc(rows: list[Row], fields: str, titles: list[int]) -> str | None:
    named = [name for name in _NAME_FIELD.findall(fields) if not _OTHER_FIELD.search(name)]
    headed = [name for at in titles if (name := _name_over_tariff(rows, at))]
    return _commonest(named) or _commonest(headed) or _name_on_cover(rows[:_FIRST_ROWS])


def _name_on_cover(rows: list[Row]) -> str | None:
    """A line, or two, that is a company's name and nothing else."""
    lone = [row.text if len(row.cells) == 1 else "" for row in rows]
    for above, text in zip(["", *lone], lone, strict=False):
        wrapped = len(text.split()) < 3 and above.isupper() == text.isupper() and _TRADE.search(above)
        name = f"{above} {text}" if wrapped else text
        if _WHOLE_NAME.fullmatch(name) and _TRADE.search(name) and not _NOT_IN_A_NAME.search(name):
            return _in_title_case(name) if name.isupper() or name.islower() else name
    return None


def _in_title_case(name: str) -> str:
    """Initials stay as they are."""
    return " ".join(word.upper() if len(word) < 4 and word.lower() != "inc" else word.title() for word in name.split())


def name_from_sentences(document: Document) -> None:
    """A filing with no cover may name its filer in passing. A table's rows name all sorts of things."""
    filing = document.filing
    if filing.ldc is None and (filing.docket or filing.tariffs or filing.bills or filing.worksheets):
        tabled = {line.row for line in document.lines if not is_prose(line.row)}
        rows = (row for row in document.rows if len(row.cells) == 1 and not row.taken and row not in tabled)
        names = (name for row in rows if _COMPANY_CAPITAL.search(row.text) for name in _COMPANY.findall(row.text))
        filing.ldc = _commonest(list(islice(names, _MOST_MENTIONS)))


def _name_over_tariff(rows: list[Row], at: int) -> str | None:
    title = TARIFF_TITLE.search(rows[at].text) if len(rows[at].text) < 140 else None
    if title is None:
        return None
    before = re.sub(r"(?i)\b(?:current|proposed|draft)\s*$", "", rows[at].text[: title.start()]).strip()
    lines = [before] if before else [row.text for row in reversed(rows[max(0, at - 2) : at])]
    fits = (line for line in lines if line[0].isupper() and len(line.split()) <= 8 and not _NOT_THE_FILER.search(line))
    return next((line for line in fits if _COMPANY_WORD.search(line)), None)
