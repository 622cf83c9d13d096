"""The docs keep up with the product."""

import os
import re
import shlex
import shutil
import socket
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

import openpyxl
import pytest
from harness import EXAMPLES, ROOT, command

from ratecheck.cli import app

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]

FIRST_RUN = ["run", "examples"]
OFFLINE = {"run", "findings", "explain", "review", "sql", "bill", "diff", "export", "status"}
NEEDS_A_SERVER = {"serve", "fetch", "--dask", "--prefect"}
BLOCK = re.compile(r"^```(\w*)\n(.*?)^```\n(?:\n```text\n(.*?)^```\n)?", re.M | re.S)
"""A fenced block's language and text, and the `text` block straight after it, which shows its last command's output."""
FILE_CONTENT = re.compile(r"\$\(cat (\S+)\)")  # $(cat sql/examples/03_dearest_households.sql)
QUESTION = re.compile(r"\d+\. Reference: ")  # 1. Reference: EB-2009-9901


@pytest.mark.parametrize("maker", ["make_checks", "make_tables"])
def test_a_generated_list_is_the_codes(maker):
    """In a process of its own, since other tests define checks."""
    program = f"import {maker} as m, sys; sys.exit(m.PAGE.read_text(encoding='utf-8') != m.page())"
    done = subprocess.run([sys.executable, "-c", program], cwd=ROOT / "docs")
    assert done.returncode == 0, f"run python docs/{maker}.py"


def test_the_readme_lists_every_command():
    listed = re.findall(r"^\| `ratecheck (\w+)", PAGES[0].read_text(encoding="utf-8"), re.M)
    assert sorted(listed) == sorted(command.callback.__name__ for command in app.registered_commands)


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text(encoding="utf-8")
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in readme] == []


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


def commands_in(block):
    """The words after `ratecheck` on each line. Lines for other programs, or that need a server, are passed over."""
    for line in block.replace("\\\n", " ").splitlines():
        words = shlex.split(line, comments=True)
        if words[:1] == ["ratecheck"] and not NEEDS_A_SERVER & {word.partition("=")[0] for word in words}:
            assert words[1] in OFFLINE, f"add `{words[1]}` to OFFLINE or to NEEDS_A_SERVER"
            yield [FILE_CONTENT.sub(lambda cat: (ROOT / cat[1]).read_text("utf-8"), word) for word in words[1:]]


def as_shown(shown, printed):
    """Whether it is what was printed, where a line of `...` stands for any lines."""
    parts = (r"(?:.*\n)+" if line.strip() == "..." else re.escape(line) + r"\n" for line in shown.splitlines())
    return bool(re.fullmatch("".join(parts), printed))


def questions_in(reports):
    books = (openpyxl.load_workbook(path) for path in reports.glob("filings/*.xlsx"))
    return [" ".join(str(row[-1]).split()) for book in books for row in book["Questions"].values]


@contextmanager
def terminal_in(folder):
    """Eighty columns wide, and with no way to open a connection."""
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(folder)
        patch.setenv("COLUMNS", "80")
        patch.setattr(socket.socket, "connect", lambda _, address: pytest.fail(f"a command connects to {address}"))
        yield


@pytest.fixture(scope="module")
def demo(tmp_path_factory):
    """A folder in which the examples have been run once, and what that run printed."""
    folder = tmp_path_factory.mktemp("demo").resolve()
    shutil.copytree(EXAMPLES, folder / "examples")
    with terminal_in(folder):
        return folder, command(*FIRST_RUN)


@pytest.mark.xdist_group("docs")
@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_a_pages_commands_run_on_the_examples_and_print_what_it_shows(page, demo, tmp_path):
    """Each page has its own copy of the demo, so that its reviews reach no other."""
    folder, first_run = demo
    is_first = True
    with terminal_in(shutil.copytree(folder, tmp_path / "copy")):
        for language, block, shown in BLOCK.findall(page.read_text(encoding="utf-8")):
            result = None
            for words in commands_in(block) if language == "sh" else ():
                result = first_run if is_first and words == FIRST_RUN else command(*words)
                is_first = False
                assert result.code == 0, f"ratecheck {shlex.join(words)}\n{result.err}"
            if result and shown:
                printed = result.out.replace(str(folder), "...").replace(os.sep, "/")
                assert as_shown(shown, printed), f"{block}prints:\n{printed}"
            if QUESTION.match(block):
                assert " ".join(block.split()) in questions_in(Path("reports"))


def test_only_commands_that_work_offline_are_taken_from_a_block():
    block = """pip install .
ratecheck serve --inbox inbox
ratecheck fetch EB-2025-0012 && ratecheck run inbox
ratecheck run archive --dask=ADDRESS
ratecheck sql 'FROM doubts'  # a comment
"""
    assert list(commands_in(block)) == [["sql", "FROM doubts"]]


@pytest.mark.parametrize(
    ("shown", "fits"), [("a\nb\nc\n", True), ("a\n...\n", True), ("a\nb\n", False), ("a\n...\nd\n", False)]
)
def test_shown_output_must_mark_what_it_leaves_out(shown, fits):
    assert as_shown(shown, "a\nb\nc\n") == fits
