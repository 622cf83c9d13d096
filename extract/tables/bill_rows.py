"""The rows of a bill table, each with its whole label."""

import re

from ...model.bill import line_key
from ..fields import Fields
from ..rows import Row
from .class_rows import PAGE_FURNITURE, class_named
from .today.accounting import split_accounts

HEADING_ROW = re.compile(r"\bvolume\b.*\bcharge\b", re.I)
_HEAD_ROW = re.compile(r"consumption|demand\b|[\d,.]+ ?kwh?$", re.I)
_NEXT_BILL = re.compile(r"customer class\b|rpp ?/ ?non-rpp", re.I)
_UNFINISHED = re.compile(r"(?:\b(?:and|or|of|on|for|the|account|variance)|-|\([^)]*)$", re.I)  # ... (includes Sub-
_PLAN_TOTAL = re.compile(r"total bill (?:on|\(?before)", re.I)  # Total Bill on Non-RPP Avg. Price
_BETWEEN_LINES = 8


def bill_rows(rows: list[Row], heading: int) -> tuple[list[Fields], int]:
    """The rows that hold figures, down to the last total, and the index of the row after them."""
    body: list[Fields] = []
    end, above, wants_tail = heading + 1, "", False
    for at in range(heading + 1, len(rows)):
        row = rows[at]
        repeated = row.text == rows[heading].text
        if at - end > _BETWEEN_LINES or _NEXT_BILL.match(row.text) or (not repeated and HEADING_ROW.search(row.text)):
            break
        if len(body) > 1 and (_HEAD_ROW.fullmatch(row.text) or class_named(row.text)):
            break
        if repeated or PAGE_FURNITURE.match(row.text) or (not body and _HEAD_ROW.fullmatch(row.text)):
            continue
        fields = split_accounts(row)
        if not any(slot.figure and not slot.dash for slot in fields.slots):
            above = "" if fields.slots else fields.label
            if wants_tail and above and _is_tail(above, body[-1].label):
                body[-1].label, above = _joined(body[-1].label, above), ""
            wants_tail = False
            continue
        wants_tail = bool(above and not fields.label) or bool(_UNFINISHED.search(fields.label))
        if above and _continues(fields.label, above):
            fields.label = _joined(above, fields.label)
        if "loss factor" in fields.label.lower() or not _belongs(fields.label, body):
            break
        body.append(fields)
        end, above = at + 1, ""
    return body, end


def _continues(label: str, above: str) -> bool:
    """Whether the words beside a row's figures are the end of a label, and not the whole of one."""
    if not label or label[0].islower() or label[0] == "(" or label.count(")") > label.count("("):
        return True
    return bool(_UNFINISHED.search(above)) or label.lower() in ("rider", "riders", "rate riders", "charge", "price")


def _is_tail(words: str, label: str) -> bool:
    return bool(_UNFINISHED.search(label)) or _continues(words, label) or line_key(words) == "other"


def _joined(start: str, rest: str) -> str:
    return (start + rest if start[-2:-1].isalpha() and start.endswith("-") else f"{start} {rest}").strip()


def _belongs(label: str, body: list[Fields]) -> bool:
    """After a total come only a rebate, a yearly amount, or the totals of another price plan."""
    keys = [line_key(fields.label) if fields.label else "total" for fields in body[-2:]]
    key = line_key(label)
    if keys[-1:] in (["annualised"], ["rebate"]):
        return (
            key in ("tax", "rebate", "annualised", "total", "after_tax") or bool(_PLAN_TOTAL.match(label)) or not label
        )
    if keys[-1:] != ["total"] or (not body[-1].label and keys[0] != "tax"):
        return True
    return key in ("tax", "rebate", "annualised", "total") or bool(_PLAN_TOTAL.match(label))
