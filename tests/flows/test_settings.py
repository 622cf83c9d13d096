"""`ratecheck.toml`."""

import pytest
from harness import command


@pytest.fixture
def settings(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return tmp_path / "ratecheck.toml"


def test_a_flag_wins_over_the_environment_which_wins_over_the_file(settings, monkeypatch):
    settings.write_text('warehouse = "file.duckdb"\nevery = "1h"')
    assert "file.duckdb" in command("findings").err
    monkeypatch.setenv("RATECHECK_WAREHOUSE", "environment.duckdb")
    assert "environment.duckdb" in command("findings").err
    assert "flag.duckdb" in command("findings", "--warehouse", "flag.duckdb").err


def test_paths_are_taken_from_the_files_own_folder(settings, monkeypatch, tmp_path):
    (tmp_path / "site").mkdir()
    (tmp_path / "site" / "own.toml").write_text('parameters = "absent"')
    monkeypatch.setenv("RATECHECK_SETTINGS", "site/own.toml")
    result = command("run", "site")
    assert (result.code, str(tmp_path / "site" / "absent") in result.err) == (2, True)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ('warehose = "a"', "Did you mean `warehouse`?"),
        ("port = true", "`port` must be a whole number"),
        ('follow = "EB-2099-0012"', "`follow` must be a list"),
        ("warehouse =", "not valid TOML"),
    ],
)
def test_a_faulty_setting_is_named(settings, text, words):
    settings.write_text(text)
    result = command("status")
    assert (result.code, "ratecheck.toml" in result.err, words in result.err) == (2, True, True)
