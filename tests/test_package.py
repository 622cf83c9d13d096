"""The wheel, as someone outside the checkout gets it."""

import os
import shutil
import subprocess
import sys
import zipfile

import pytest
from harness import EXAMPLES, ROOT

pytestmark = pytest.mark.xdist_group("package")

PACKAGES = ("cli", "expectations", "extract", "flows", "model", "report", "sql", "transforms", "warehouse")


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    shutil.copytree(
        ROOT, folder / "source", ignore=shutil.ignore_patterns(".*", "__pycache__", "*.egg-info", "build", "demo")
    )
    subprocess.run(
        [sys.executable, "-m", "build", "--wheel", "--outdir", folder, folder / "source"],
        check=True,
        capture_output=True,
    )
    return next(folder.glob("*.whl"))


def test_the_wheel_holds_every_source_sql_template_and_data_file(wheel):
    files = [
        *ROOT.glob("*.py"),
        ROOT / "py.typed",
        *(file for package in PACKAGES for file in (ROOT / package).rglob("*")),
    ]
    wanted = {
        f"ratecheck/{file.relative_to(ROOT).as_posix()}" for file in files if file.is_file() and file.suffix != ".pyc"
    }
    assert {name for name in zipfile.ZipFile(wheel).namelist() if name.startswith("ratecheck/")} == wanted


def test_the_wheel_runs_the_main_job_outside_the_checkout(wheel, tmp_path):
    zipfile.ZipFile(wheel).extractall(tmp_path / "site")
    program = "import ratecheck.cli as cli; print(cli.__file__); cli.main()"
    done = subprocess.run(
        [sys.executable, "-c", program, "run", EXAMPLES / "example_falls_2010_made_up.pdf"],
        env=os.environ | {"PYTHONPATH": str(tmp_path / "site")},
        cwd=tmp_path,
        capture_output=True,
        text=True,
    )
    assert done.stdout.startswith(str(tmp_path / "site")), done.stderr
    assert "3 errors" in done.stdout
    assert (tmp_path / "reports" / "index.html").is_file()
