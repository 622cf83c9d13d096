"""The docs keep up with the product."""

import os
import re
import shutil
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


def test_the_worked_example_adds_a_kind_of_table_and_its_check(tmp_path):
    page = (ROOT / "docs/design.md").read_text(encoding="utf-8").partition("## Adding a kind of table")[2]
    copy = shutil.copytree(ROOT, tmp_path / "ratecheck", ignore=shutil.ignore_patterns(".*", "tests", "demo"))
    for name, code in re.findall(r"```(?:python|toml)\n# (\S+)\n(.*?)```", page, re.S):
        with (copy / name).open("a", encoding="utf-8") as file:
            file.write(f"\n{code}")
    (tmp_path / "table.txt").write_text(re.search(r"```text\n(.*?)```", page, re.S)[1], encoding="utf-8")

    def printed(*words):
        line, variables = [sys.executable, "-m", "ratecheck", *words], os.environ | {"PYTHONPATH": str(tmp_path)}
        return subprocess.run(line, cwd=tmp_path, env=variables, capture_output=True, text=True, check=True).stdout

    assert "1 error, 0 warnings" in printed("run", "table.txt")
    query = "SELECT kind, f.rate_class, f.message FROM filed_tables JOIN findings f USING (document_id)"
    found = printed("sql", query, "--format", "csv")
    assert "allowances,Large Use," in found
    assert "filed as 27,000; expected 72,000" in found
