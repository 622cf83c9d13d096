"""The released views on the real filings, as text. `make snapshot` writes it again; its diff then needs explaining."""

import tempfile
from pathlib import Path

from harness import HORIZON, KINGSTON, OAKVILLE, ROOT, SAMPLE_BILL, SHARED, TYPESET, Warehouse

FOLDER = ROOT / "tests" / "snapshots"
ORDERS = {
    "alectra_brampton": "2025-0055",
    "algoma": "2025-0054",
    "burlington": "2025-0051",
    "hydro_one": "2025-0030",
    "kingston": "2025-0026",
    "midland": "2025-0021",
    "ottawa": "2024-0115",
    "puc": "2025-0012",
    "toronto": "2025-0006",
}
FILES = [
    KINGSTON,
    OAKVILLE,
    HORIZON,
    SAMPLE_BILL,
    *(f"filings/{name}_2026_EB-{docket}.txt" for name, docket in ORDERS.items()),
    *TYPESET,
    "typeset/puc_2026_order.pdf",
    "typeset/puc_2026_order.xlsx",
]
VIEWS = {
    "documents": "status, ldc, docket, licence, effective_on, implemented_on, dated",
    "findings": "finding_id, check_id, severity, class_key, filed, expected, source, effect",
    "rates": "tariff, effective_on, rate_zone, rate_class, charge_key, unit, rate, ends_on, applies_to, doubtful, "
    "source",
    "bills": "rate_class, kwh, kw, side, plan, loss_factor, filed_total, recomputed_total, source",
    "bill_lines": "class_key, side, count(*), sum(volume), sum(rate), sum(amount), count(doubt)",
    "worksheet_figures": "kind, column_name, count(*), sum(value), count(doubt)",
    "comparisons": "check_id, verdict, count(*)",
}


def loaded(shared, folder):
    warehouse = Warehouse(folder)
    assert warehouse.run(*(shared / name for name in FILES)).code == 0
    return warehouse


def kept(name):
    return FOLDER / f"{Path(name).name}.tsv"


def snapshot(warehouse, name):
    where = f"document_id = (SELECT document_id FROM documents WHERE path LIKE '%{Path(name).name}')"
    lines = []
    for view, columns in VIEWS.items():
        lines.append(f"# {view}: {columns}")
        grouped = "GROUP BY ALL" if "count(" in columns else ""
        rows = warehouse.rows(f"SELECT {columns} FROM {view} WHERE {where} {grouped} ORDER BY ALL")
        lines += ["\t".join("-" if cell is None else str(cell) for cell in row) for row in rows]
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        warehouse = loaded(SHARED, Path(scratch))
        for name in FILES:
            kept(name).write_text(snapshot(warehouse, name), encoding="utf-8")
