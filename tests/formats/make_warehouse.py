"""Keep a small warehouse of today's format: `python tests/formats/make_warehouse.py`.

Run it for each release that adds a migration. Never make a released format's warehouse again.
"""

import lzma
import sys
import tempfile
from pathlib import Path
from unittest import mock

HERE = Path(__file__).resolve().parent
sys.path[:0] = [str(HERE.parent)]

from harness import Warehouse  # noqa: E402
from small_filings import application, tariff  # noqa: E402

from ratecheck.warehouse.schema import migrations  # noqa: E402
from ratecheck.warehouse.store import intake  # noqa: E402


def under_a_made_up_folder(file):
    yield f"/filings/{file.name}", file.read_bytes()


def make_warehouse(folder):
    warehouse, inbox = Warehouse(folder), folder / "inbox"
    application(inbox / "application.txt")
    tariff(inbox / "tariff.txt")
    (inbox / "empty.pdf").touch()
    with mock.patch.object(intake, "contents", under_a_made_up_folder):
        assert warehouse.run(inbox, "--ldc", "Example Supplied Hydro").code == 3
    [finding] = warehouse.column("SELECT finding_id FROM findings WHERE filed = 13.89")
    assert warehouse.command("review", finding, "--accept", "--reason", "The digits are transposed").code == 0
    return warehouse.path.read_bytes()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        content = make_warehouse(Path(scratch))
    (HERE / f"format_{max(migrations()):03}.duckdb.xz").write_bytes(lzma.compress(content))
