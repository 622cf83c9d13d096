import time
import zipfile

import pytest
import xlwt
from harness import causes_of, comparisons_of, filing_of
from small_models import model, saved

from ratecheck.extract.readers import read
from ratecheck.model.formula import parsed, written
from ratecheck.transforms.workbook import engine

CALC = "B1.1 Calc"
SECOND = "GENERAL SERVICE LESS THAN 50 KW, Service Charge"


@pytest.fixture
def faults(tmp_path):
    def of(sheets, **options):
        causes = causes_of(saved(sheets, tmp_path / "model.xlsx", **options))
        return [each for each in causes if each.check.id.startswith(("workbook.", "table."))]

    return of


def told(found):
    return [(each.check.id, each.severity or each.check.severity, each.source.cell) for each in found]


def unchecked(path):
    return [e.message for e in comparisons_of(path) if e.verdict == "not_checked" and e.check.id == "workbook.stale"]


def test_a_sound_model_raises_nothing(faults, tmp_path):
    assert not faults(model())
    worked = [e.item for e in comparisons_of(tmp_path / "model.xlsx") if e.check.id == "workbook.stale"]
    assert sorted(worked) == ["4 formulas", "9 formulas"]


def test_a_stale_value_is_reported_at_the_first_cell_only(faults):
    (found,) = faults(model(typed=41.7))
    assert (found.check.id, found.source.cell, str(found.filed), found.expected_text) == (
        "workbook.stale",
        "C3",
        "41.7000000000",
        "41.20",
    )
    assert f"One tariff rate depends on it: {SECOND} (41.70, which would be 41.20)." in found.message


def test_an_input_that_was_changed_without_recalculating_is_one_finding(faults):
    sheets = model()
    sheets["Inputs"]["B1"] = 0.05
    (found,) = faults(sheets)
    assert "Inflation factor ('Inputs'!B1)" in found.likely_cause
    assert len(found.working["rates"]) == 4


@pytest.mark.parametrize(("typed", "severity"), [(41.7, "warning"), (41.2, "note")])
@pytest.mark.parametrize("as_formula", [False, True])
def test_a_number_typed_over_a_formula(faults, typed, severity, as_formula):
    sheets = model(typed=typed)
    sheets[CALC]["C3"] = (f"={typed}", typed) if as_formula else typed
    assert told(found := faults(sheets)) == [("workbook.overtyped", severity, "C3")]
    assert "=ROUND(B3*(1+Inflation),2)" in found[0].message
    assert SECOND in found[0].message


@pytest.mark.parametrize(
    "formula", ["=ROUND(B3*(1+Inflation),2)+0.5", "=ROUND(0.5+B3*(1+Inflation),2)", "=ROUND(40.485*(1+Inflation),2)"]
)
def test_a_constant_in_a_shared_formula(faults, formula):
    sheets = model(typed=41.7)
    sheets[CALC]["C3"] = formula, 41.7
    assert told(found := faults(sheets)) == [("workbook.constant", "warning", "C3")]
    assert found[0].working["rates"] == [f"{SECOND} (41.70, which would be 41.20)"]


@pytest.mark.parametrize(("cells", "value"), [("E2:E4", 473_388), ("E3:E5", 103_824)])
def test_a_sum_that_stops_short(faults, cells, value):
    sheets = model()
    sheets[CALC]["E6"] = f"=SUM({cells})", value
    assert told(found := faults(sheets)) == [("workbook.short_sum", "warning", "E6")]
    assert "In full it would be =SUM(E2:E5). That would give 474,624.00" in found[0].message
    assert found[0].message.endswith("No tariff rate depends on it.")


def test_a_sum_may_leave_out_a_line_on_purpose(faults):
    sheets = model()
    sheets[CALC] |= {"A6": "Total excluding lighting", "E6": ("=SUM(E2:E4)", 473_388)}
    assert not faults(sheets)
    sheets[CALC] |= {"A6": "Metered classes", "A7": "All classes", "E7": ("=E5+E6", 474_624)}
    assert not faults(sheets)


def test_inputs_among_formulas_are_not_typed_over(faults):
    cells = {"B1": "Amount"}
    for row in range(2, 12, 2):
        cells |= {f"A{row}": f"Hours {row}", f"B{row}": row * 7, f"A{row + 1}": f"Pay {row}"}
        cells[f"B{row + 1}"] = f"=B{row}*31", row * 7 * 31
    running = {"A1": "Opening", "B1": 100} | {f"B{row}": (f"=B{row - 1}+5", 95 + 5 * row) for row in range(2, 6)}
    assert not faults({"Inputs": cells, "Balance": running})


def test_an_error_value_is_reported_only_if_it_feeds_a_rate(faults):
    sheets = model()
    sheets[CALC] |= {"A9": "Spare", "B9": ("=1/D9", "#DIV/0!")}
    assert not faults(sheets)
    sheets[CALC] |= {"B3": ("=NA()", "#N/A"), "C3": ("=ROUND(B3*(1+Inflation),2)", "#N/A")}
    sheets[CALC] |= {"E3": ("=C3*D3*12", "#N/A"), "E6": ("=SUM(E2:E5)", "#N/A")}
    sheets["Tariff"]["C11"] = f"='{CALC}'!C3", "#N/A"
    assert told(faults(sheets)) == [("workbook.error", "warning", "B3")]
    sheets["Tariff"]["C11"] = f"=IFERROR('{CALC}'!C3,0)", 0
    (found,) = faults(sheets)
    assert "A later formula hides the error" in found.message
    assert SECOND in found.message


def test_a_link_is_named_and_not_followed(faults, tmp_path):
    saved({"Sheet1": {"A1": 0.09}}, tmp_path / "other.xlsx", names=())
    sheets = model()
    sheets["Inputs"]["B1"] = "='[other.xlsx]Sheet1'!A1", 0.03
    assert told(found := faults(sheets)) == [("workbook.link", "warning", "B1")]
    assert "another workbook, other.xlsx" in found[0].message
    assert "4 tariff rates depend on it" in found[0].message


def test_a_function_that_the_engine_lacks_is_named_and_the_rest_is_checked(faults, tmp_path):
    sheets = model(typed=41.7)
    sheets["Inputs"]["B1"] = "=IFERROR(PriceIndex(2027),0)", 0.03
    assert told(faults(sheets)) == [("workbook.stale", "warning", "C3")]
    assert unchecked(tmp_path / "model.xlsx") == ["not recalculated: the engine lacks the function PRICEINDEX"]


@pytest.mark.parametrize(
    "content",
    [
        ("=IF(0.1+0.2=0.3,5,7)", 5),
        ("=YEAR(TODAY())", 2019),
        ("=DAY(EOMONTH(Z9,0))", 31),
        ("=1+", 2),
        ("=B2*0.1+1", 1.11),
    ],
)
def test_what_the_engine_works_otherwise_than_excel_is_no_finding(faults, tmp_path, content):
    sheets = model()
    sheets["Inputs"] |= {"A2": "Other", "B2": content, "A3": "Twice that", "B3": ("=B2*2", content[1] * 2)}
    assert not faults(sheets)
    assert len(unchecked(tmp_path / "model.xlsx")) == 1


def test_an_engine_that_fails_costs_only_the_recalculation(tmp_path, monkeypatch):
    class Broken:
        def __getattr__(self, name):
            return self.panic if name == "evaluate_all" else lambda *_: None

        def panic(self):
            raise BaseException("out of bounds")

    path = saved(model(), tmp_path / "model.xlsx")
    assert not unchecked(path)
    monkeypatch.setattr(engine, "_new", lambda *_: Broken())
    assert unchecked(path) == ["not recalculated: the engine could not finish (out of bounds)"]
    assert len(filing_of(path).tariffs[0].charges) == 4


def test_a_cell_that_is_blacked_out_is_worked_with_and_never_quoted(faults):
    def finish(book):
        black = book.add_format({"bg_color": "#000000", "font_color": "#000000"})
        book.get_worksheet_by_name("Inputs").write("B1", 0.0517, black)

    (found,) = faults(model(), finish=finish)
    assert "#REDACTED!" in str(found.working)
    assert "0.0517" not in str(found)


def test_a_function_that_agrees_nowhere_is_only_doubted(tmp_path):
    sheets = model()
    sheets["Inputs"] |= {"A2": "Payment", "B2": ("=PMT(0.05,10,1000)", -100)}
    amiss = [e for e in comparisons_of(saved(sheets, tmp_path / "m.xlsx")) if e.source.sheet == "Inputs"]
    assert [(each.verdict, each.lacks) for each in amiss] == [("doubtful", "borne out")]


def test_tables_and_ranges_that_stand_for_one_cell_are_worked(faults, tmp_path):
    def finish(book):
        columns = [{"header": "Count"}, {"header": "Unit cost"}]
        book.get_worksheet_by_name("Inputs").add_table(
            "A1:B3", {"name": "Poles", "data": [[2, 5], [3, 7]], "columns": columns}
        )

    cells = {
        "D1": ("=SUMPRODUCT(Poles[Count],Poles[Unit cost])", 31),
        "D2": ("=Counts*10", 20),
        "D3": ("=Counts*10", 30),
    }
    options = {"names": [("Counts", "=Inputs!$A$2:$A$3")], "finish": finish}
    assert not faults({"Inputs": cells}, **options)
    assert not unchecked(tmp_path / "model.xlsx")
    assert told(faults({"Inputs": cells | {"D1": (cells["D1"][0], 32)}}, **options)) == [
        ("workbook.stale", "warning", "D1")
    ]


@pytest.mark.parametrize("typed", [0, 2, 4])
def test_an_xls_is_not_recalculated_but_its_typed_cells_are_noted(tmp_path, typed):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Rates")
    for row in range(5):
        sheet.write(row, 0, row + 1)
        sheet.write(row, 1, 99 if row == typed else xlwt.Formula(f"A{row + 1}*2"))
        sheet.write(row, 2, xlwt.Formula(f"B{row + 1}+1"))
    book.save(tmp_path / "model.xls")
    assert told(causes_of(tmp_path / "model.xls")) == [("workbook.overtyped", "note", f"B{typed + 1}")]
    assert "the formulas of an .xls file cannot be read" in unchecked(tmp_path / "model.xls")[0]


@pytest.mark.parametrize(
    "text",
    ["SUM($A1:B$5,C:C,3:4)*-2%", "'B1.1 it''s'!A1&\"A1\"+LOG10(Z9)", "Rate_1+Sales[[#This Row],[A1]]", "{1,2;3,4}"],
)
def test_a_formula_is_written_as_it_was_read(text):
    assert written(parsed(text, (7, 3)), (7, 3)) == f"={text}"


def test_a_filled_formula_moves_only_its_relative_references():
    assert written(parsed("'B1.1'!A1+$A$1+SUM(A$1:A1)", (0, 1)), (2, 2)) == "='B1.1'!B3+$A$1+SUM(B$1:B3)"


def test_time_goes_with_the_number_of_formulas(tmp_path):
    def seconds(count):
        cells = {"A1": "Meter", "B1": "Reading", "C1": "Doubled", "D1": "So far"}
        for row in range(2, count + 2):
            cells |= {f"A{row}": f"Meter M{row}", f"B{row}": row, f"C{row}": (f"=B{row}*2", 2 * row)}
            cells[f"D{row}"] = f"=SUM(D{row - 1},B{row})", row * (row + 1) / 2 - 1
        path = saved({"Inputs": cells}, tmp_path / "large.xlsx")
        start = time.process_time()
        assert not causes_of(path)
        return time.process_time() - start

    seconds(100)
    assert seconds(4000) < 20 * seconds(400)


REAL = "typeset/kingston_2010_irm.xlsx", "cases/today/ExampleLake_2026-IRM-Rate-Generator-Model_20251103.xlsx"


@pytest.mark.parametrize("name", REAL)
def test_a_real_model_is_recalculated_whole_and_raises_nothing(shared, name):
    assert {e.verdict for e in comparisons_of(shared / name) if e.check.id.startswith("workbook.")} == {"agrees"}


@pytest.mark.parametrize(("typed", "severity"), [("3914.653718", "note"), ("3941.653718", "error")])
def test_a_typed_over_cell_makes_one_finding_that_says_so(shared, tmp_path, typed, severity):
    real = shared / REAL[0]
    reading = read(real.read_bytes(), real.name)
    cell = next(cell for row in reading.rows for cell in row.cells if str(cell.stored).startswith("3914.653718"))
    part = f"xl/worksheets/sheet{list(reading.workbook.tabs).index(cell.source.sheet) + 1}.xml"
    with zipfile.ZipFile(real) as source, zipfile.ZipFile(tmp_path / "model.xlsx", "w") as changed:
        for name in source.namelist():
            content = source.read(name)
            if name == part:
                before, _, rest = content.decode().partition(f'<c r="{cell.source.cell}"')
                attributes, after = rest[: rest.index(">")], rest[rest.index("</c>") :]
                content = f'{before}<c r="{cell.source.cell}"{attributes}><v>{typed}</v>{after}'
            changed.writestr(name, content)
    (found,) = [cause for cause in causes_of(tmp_path / "model.xlsx") if cause.source == cell.source]
    assert (found.severity or found.check.severity, "holds a typed number" in found.message) == (severity, True)
