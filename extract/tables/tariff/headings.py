"""The heading of a tariff: whether it is current, proposed or approved, and its zone, docket and dates."""

import re

from ....model.accounting import Unread
from ....model.dates import DATE, find_date, unclear
from ....model.filing import Filing
from ....model.tariff import Tariff, TariffKind
from ...identity import EFFECTIVE, IMPLEMENTED, ISSUED, docket_in
from ...rows import Row
from .labels import TITLES

_ZONE = re.compile(r"\(?(?:for )?(?:the )?(.{2,90}?) (?:rate zone|service area|rate district)\)?$", re.I)
_COMPANY_FIRST = re.compile(r"^.*\b(?:inc|ltd|limited|corporation)\b\.? ?[-,:(] ?(?:for )?(?:the )?(?=\w)", re.I)
_RUNNING_HEAD = re.compile(
    r"-? ?\d{1,3} ?-?|this schedule supersedes and replaces all previously"
    rf"|(?:(?:effective(?: and implementation)?|implementation) date:? ?{DATE} ?)+",
    re.I,
)
_APPLICATION = re.compile(r"(?:\W*\w{1,8}\W+){0,3}manager'?s summary|application for .{0,40}\brates\b.{0,40}", re.I)
_AFTER_TITLE = re.compile(r"$|effective|implementation|EB-\d|\(|-|for .* (?:zone|area)", re.I)
_DRAFT = re.compile(r"\b(?:proposed|draft|applied[- ]for)\b.{0,20}\b(?:tariff|schedule|rate order)\b(?! sheet)", re.I)
_CURRENT = re.compile(r"\b(?:current|existing) (?:tariff|schedule)\b(?! sheet| rates| distribution)", re.I)
_APPROVED = re.compile(
    r"(?:decision and )?rate order$|decision and order$|.*\bapproved (?:\d{4} )?tariff of rates and charges$", re.I
)
_KIND_WORD = re.compile("tariff|schedule|order", re.I)
_HEADING_ROWS = 7


def is_title(row: Row) -> bool:
    """The title itself, not a sentence that mentions it."""
    text = row.text
    found = TITLES.find(text) if len(text) < 200 else None
    if found is None or found.key != "tariff" or not _AFTER_TITLE.match(text[found.end :].strip()):
        return False
    in_capitals = sum(map(str.islower, text[found.start : found.end])) < 3
    return in_capitals or found.start == 0 or (text[: found.start].istitle() and found.end == len(text))


def is_running_head(row: Row, filing: Filing) -> bool:
    """What each page repeats around its title. A label may wrap right across it."""
    text = row.text
    if len(text) > 110:
        return False
    is_zone = text[0].isupper() and _ZONE.fullmatch(text) and not text.lower().startswith(("applicable", "rate rider"))
    return bool(_RUNNING_HEAD.fullmatch(text) or is_zone) or text == filing.ldc


def is_application(rows: list[Row], filing: Filing) -> bool:
    """A filing that works its rates out, or that is headed as an application, is asking for them."""
    headed = (len(row.text) < 100 and row.text[0].isupper() and _APPLICATION.fullmatch(row.text) for row in rows)
    return bool(filing.worksheets or filing.bills) or any(headed)


def announced_kind(row: Row) -> TariffKind | None:
    """What a cover page or appendix title says of the tariff that follows it."""
    text = row.text
    if len(text) > 110 or len(row.cells) > 2 or text.endswith((".", ",", ";")) or not text[0].isupper():
        return None
    if not _KIND_WORD.search(text) or sum(word.islower() for word in text.split()) > 3:
        return None
    if _DRAFT.search(text):
        return "proposed"
    return "current" if _CURRENT.search(text) else "approved" if _APPROVED.match(text) else None


def heading_at(rows: list[Row], at: int, announced: TariffKind | None, applying: bool, filing: Filing) -> Tariff:
    page = rows[at].source.page
    near = [row for row in rows[at : at + _HEADING_ROWS] if row.source.page == page]
    text = "\n".join(row.text for row in near)
    tariff = Tariff("proposed", rows[at].source, docket=docket_in(near))
    tariff.effective_on = find_date(found[1]) if (found := EFFECTIVE.search(text)) else None
    if found and not tariff.effective_on and not any(found[1] in part.cause for part in filing.unread):
        cause = unclear(found[1], "its effective date")
        filing.unread.append(Unread("a tariff", rows[at].source, cause, "tariff", figures=1))
    tariff.implemented_on = find_date(found[1]) if (found := IMPLEMENTED.search(text)) else None
    zones = (_ZONE.fullmatch(row.text) for row in [*rows[max(0, at - 2) : at], *near[1:3]])
    tariff.rate_zone = next((_COMPANY_FIRST.sub("", zone[1]) for zone in zones if zone), None)
    earlier = (tariff.docket and filing.docket and tariff.docket < filing.docket) or (
        tariff.effective_on and filing.effective_on and tariff.effective_on < filing.effective_on
    )
    if _CURRENT.search(rows[at].source.sheet or ""):
        announced = "current"
    if own := announced_kind(rows[at]):
        tariff.kind = own
    elif earlier and announced != "current":
        tariff.kind = "approved"
    elif announced in ("proposed", "approved") or (announced and (earlier or not applying)):
        tariff.kind = announced or tariff.kind
    elif not applying:
        tariff.kind = "approved"
    return tariff


def strip_footer(row: Row, tariff: Tariff) -> int:
    """Note the date of issue, which may have run into a line of the tariff. Gives where the line's own text ends."""
    found = ISSUED.search(row.text) if row.text[-1].isdigit() else None
    if found is None or row.text[: found.start()].endswith(", "):
        return len(row.text)
    tariff.issued_on = max(filter(None, (tariff.issued_on, find_date(found[1]))), default=None)
    return len(row.text[: found.start()].rstrip())
