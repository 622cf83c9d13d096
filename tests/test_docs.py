"""The docs keep up with the product."""

import re
import subprocess
import sys

import pytest
from harness import ROOT

from ratecheck.cli import app

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def test_the_list_of_checks_is_the_codes():
    """In a process of its own, since other tests define checks."""
    program = "import make_checks as m, sys; sys.exit(m.PAGE.read_text(encoding='utf-8') != m.page())"
    done = subprocess.run([sys.executable, "-c", program], cwd=ROOT / "docs")
    assert done.returncode == 0, "run python docs/make_checks.py"


def test_the_readme_lists_every_command():
    listed = re.findall(r"^\| `ratecheck (\w+)", PAGES[0].read_text(encoding="utf-8"), re.M)
    assert sorted(listed) == sorted(command.callback.__name__ for command in app.registered_commands)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\(([^)#:]+)[)#]", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []
