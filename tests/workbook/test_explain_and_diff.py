import json

from harness import command
from small_models import model, saved

CALC = "B1.1 Calc"


def changes(warehouse, tmp_path, old, new):
    files = saved(old, tmp_path / "old.xlsx"), saved(new, tmp_path / "new.xlsx")
    result = warehouse.command("diff", *files, "--format", "json")
    assert result.code == 0, result.err
    return json.loads(result.out)


def brief(found):
    return [(each["kind"], each["change"], each["label"], each["old"], each["new"]) for each in found]


def test_explain_follows_any_cell_back_to_its_inputs(tmp_path):
    result = command("explain", "Tariff!C7", "--file", saved(model(), tmp_path / "model.xlsx"))
    assert result.out.splitlines() == [
        "RESIDENTIAL SERVICE CLASSIFICATION, Service Charge = 30.90  ['Tariff'!C7]",
        "|   = 'B1.1 Calc'!C2",
        "`-- Residential, New = 30.90  ['B1.1 Calc'!C2]",
        "    |   = ROUND(B2*(1+Inflation),2)",
        "    |-- Residential, Current = 30.00  ['B1.1 Calc'!B2; input]",
        "    `-- Inflation factor = 0.03  ['Inputs'!B1; input]",
    ]


def test_explain_names_the_file_and_the_cause_of_a_wrong_call(tmp_path):
    path = saved(model(), tmp_path / "model.xlsx")
    (tmp_path / "notes.txt").write_text("No cells here.")
    for cell, file, cause in (
        ("Rates!C7", path, "model.xlsx has no sheet Rates. It has: Inputs; B1.1 Calc; Tariff"),
        ("C7", path, "'C7' names no cell"),
        ("Tariff!C7", tmp_path / "notes.txt", "notes.txt is not a workbook"),
        ("Tariff!C7", tmp_path / "gone.xlsx", "there is no file or loaded document"),
    ):
        result = command("explain", cell, "--file", file, "--warehouse", tmp_path / "none.duckdb")
        assert (result.code, cause in " ".join(result.err.split())) == (2, True)


def test_a_finding_is_explained_from_the_archive_and_loaded_tariffs_keep_their_columns(warehouse, tmp_path):
    old, new = saved(model(), tmp_path / "old.xlsx"), saved(model(typed=41.7), tmp_path / "new.xlsx")
    assert warehouse.run(old, new).code == 0
    new.unlink()
    (finding_id,) = warehouse.column("SELECT finding_id FROM findings WHERE check_id = 'workbook.stale'")
    out = warehouse.command("explain", finding_id).out
    assert "`-- Inflation factor = 0.03  ['Inputs'!B1; input]" in out
    assert out.endswith("Service Charge (41.70, which would be 41.20)\n")

    (line,) = json.loads(warehouse.command("diff", "old.xlsx", "new.xlsx", "--format", "json").out)
    assert (line["description"], line["old"], line["new"], line["status"]) == ("Service Charge", 41.2, 41.7, "changed")
    (cell,) = json.loads(warehouse.command("diff", "old.xlsx", "new.xlsx", "--cells", "--format", "json").out)
    assert (cell["kind"], cell["old"], cell["new"]) == ("rate", "41.20", "41.70")
    assert "Rates: 1 changed" in warehouse.command("diff", "old.xlsx", "new.xlsx").out


def test_an_input_that_changed_and_the_rates_that_moved(warehouse, tmp_path):
    first, *rates = changes(warehouse, tmp_path, model(), model(inflation=0.04))
    assert brief([first]) == [("input", "changed", "Inflation factor", "0.03", "0.04")]
    assert [(each["old"], each["new"]) for each in rates] == [
        ("30.90", "31.20"),
        ("41.20", "41.60"),
        ("10.30", "10.40"),
        ("5.15", "5.20"),
    ]
    assert {each["because"] for each in rates} == {"Inflation factor ('Inputs'!B1)"}


def test_rows_that_moved_and_a_sheet_that_was_renamed_are_no_change(warehouse, tmp_path):
    new = model(top=3)
    new["Schedule"] = new.pop("Tariff")
    assert changes(warehouse, tmp_path, model(), new) == []
    new[CALC]["D7"] = 33
    (found,) = changes(warehouse, tmp_path, model(), new)
    assert (found["label"], found["old_cell"], found["new_cell"]) == (
        "Unmetered Scattered Load, Customers",
        f"'{CALC}'!D4",
        f"'{CALC}'!D7",
    )


def test_against_a_blank_model_every_altered_formula_shows(warehouse, tmp_path):
    blank, filled = model(), model(typed=41.7)
    blank[CALC] = {cell: each for cell, each in blank[CALC].items() if isinstance(each, tuple) or cell[1] in "16"}
    filled[CALC] |= {"C3": 41.7, "E5": ("=C5*D5*6", 618)}
    assert brief(each for each in changes(warehouse, tmp_path, blank, filled) if each["kind"] == "formula") == [
        ("formula", "typed over", "General Service Less Than 50 Kw, New", "=ROUND(B3*(1+Inflation),2)", "41.70"),
        ("formula", "changed", "Sentinel Lighting, Revenue", "=C5*D5*12", "=C5*D5*6"),
    ]
