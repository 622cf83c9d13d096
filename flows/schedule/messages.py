"""A run's news, in the form that the service behind a webhook can show."""

from collections.abc import Mapping, Sequence
from html import escape
from typing import Any
from urllib.parse import urlsplit

_SLACK = (".slack.com", ".slack-gov.com")
_TEAMS = (".webhook.office.com", ".logic.azure.com", ".powerplatform.com")
_MOST_SHOWN, _LONGEST = 15, 500
"""Teams refuses a message of over 28 KB."""

News = Mapping[str, Sequence[Mapping[str, Any]]]
"""`new_errors` and `failed_files`."""


def message_for(address: str, headline: str, news: News, report: str | None = None) -> dict[str, object]:
    """An address that is not known to be either's gets both forms, and the records as well."""
    lines = [*_lines(news), *([f"Report: {report}"] if report else [])]
    slack = {"text": escape("\n".join([headline, *lines]), quote=False)}
    teams = {"type": "message", "attachments": [_card(headline, lines)]}
    host = urlsplit(address).hostname or ""
    if host.endswith(_SLACK):
        return dict(slack)
    return (
        dict(teams) if host.endswith(_TEAMS) else {**slack, **teams, **({"report": report} if report else {}), **news}
    )


def _lines(news: News) -> list[str]:
    lines = [f"{each['finding_id']} {_whose(each)}: {each['message']}" for each in news["new_errors"]]
    lines += [f"Failed: {each['path']}: {each['cause']}" for each in news["failed_files"]]
    shown = [line if len(line) <= _LONGEST else f"{line[:_LONGEST]}..." for line in lines[:_MOST_SHOWN]]
    return shown + ["The rest are in the report."] * (len(lines) > _MOST_SHOWN)


def _whose(finding: Mapping[str, Any]) -> str:
    return " ".join(filter(None, (finding["ldc"], finding["docket"]))) or finding["path"]


def _card(headline: str, lines: list[str]) -> dict[str, object]:
    """A run of text is shown as it stands, where a block would take a filing's words for Markdown."""
    body: list[object] = [{"type": "TextBlock", "text": headline, "weight": "Bolder", "wrap": True}]
    body += [{"type": "RichTextBlock", "inlines": [{"type": "TextRun", "text": line}]} for line in lines]
    content = {"type": "AdaptiveCard", "version": "1.2", "body": body}
    return {"contentType": "application/vnd.microsoft.card.adaptive", "content": content}
