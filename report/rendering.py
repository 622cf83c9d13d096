"""Fill the templates. Every value is escaped, and a page may load nothing and run no script but its own."""

import base64
import hashlib
import re
from functools import cache
from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

from ..model.comparison import SEVERITIES
from ..model.figure import round_half_up
from . import wording
from .filings import RESULTS
from .manifest import ALL_FINDINGS, INDEX
from .table_map import MARKS

_TEMPLATES = Path(__file__).parent / "templates"
_UNPRINTABLE = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")  # controls, and turns of direction
_FILTERS = (
    "spelt_out",
    "capitalised",
    "class_title",
    "counted",
    "dollars",
    "expected",
    "figure",
    "file_name",
    "long_date",
    "percent",
    "shortened",
)


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=FileSystemLoader(_TEMPLATES),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
    style, script = ((_TEMPLATES / name).read_text(encoding="utf-8") for name in ("report.css", "report.js"))
    environment.filters |= {name: getattr(wording, name) for name in _FILTERS} | {
        "commas": "{:,}".format,
        "rounded": round_half_up,
    }
    constants = {
        "STYLE": Markup(style),
        "SCRIPT": Markup(script),
        "SCRIPT_DIGEST": base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
        "MARKS": MARKS,
        "RESULTS": RESULTS,
        "SEVERITIES": SEVERITIES,
        "VERDICTS": wording.VERDICTS,
        "INDEX": INDEX,
        "ALL_FINDINGS": ALL_FINDINGS,
    }
    environment.globals.update(constants)
    return environment


def render(template: str, **values: object) -> bytes:
    return _UNPRINTABLE.sub(" ", _environment().get_template(template).render(values)).encode(errors="replace")


def compile_templates() -> None:
    for template in _TEMPLATES.glob("*.html"):
        _environment().get_template(template.name)
