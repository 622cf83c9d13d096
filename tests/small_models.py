"""A small rate model with live formulas. Its stored values are worked here, with no help from the engine."""

import io
import re

import xlsxwriter

CLASSES = ("RESIDENTIAL", "GENERAL SERVICE LESS THAN 50 KW", "UNMETERED SCATTERED LOAD", "SENTINEL LIGHTING")
CHARGES, CUSTOMERS = (30.0, 40.0, 10.0, 5.0), (1000, 200, 30, 20)


def model(inflation=0.03, typed=None, top=0):
    """Each sheet's cells by address: a value, or a formula with its stored value.

    `typed` is a figure that stands in place of the second class's new charge, and that later cells go on from.
    `top` moves the calculation's table down.
    """
    new = [round(charge * (1 + inflation), 2) for charge in CHARGES]
    new[1] = typed or new[1]
    calc = dict(
        zip(
            (f"{column}{top + 1}" for column in "ABCDE"),
            ("Class", "Current", "New", "Customers", "Revenue"),
            strict=True,
        )
    )
    tariff = {"A1": "Example Ridge Hydro Inc.", "A2": "TARIFF OF RATES AND CHARGES", "A3": "Effective Date May 1, 2027"}
    for at, name in enumerate(CLASSES):
        row, line = top + at + 2, 5 + 4 * at
        calc |= {f"A{row}": name.title(), f"B{row}": CHARGES[at], f"D{row}": CUSTOMERS[at]}
        calc[f"C{row}"] = f"=ROUND(B{row}*(1+Inflation),2)", new[at]
        calc[f"E{row}"] = f"=C{row}*D{row}*12", new[at] * CUSTOMERS[at] * 12
        tariff |= {
            f"A{line}": f"{name} SERVICE CLASSIFICATION",
            f"A{line + 1}": "MONTHLY RATES AND CHARGES - Delivery Component",
        }
        tariff |= {
            f"A{line + 2}": "Service Charge",
            f"B{line + 2}": "$",
            f"C{line + 2}": (f"='B1.1 Calc'!C{row}", new[at]),
        }
    revenue = sum(12 * charge * count for charge, count in zip(new, CUSTOMERS, strict=True))
    calc |= {f"A{top + 6}": "Total", f"E{top + 6}": (f"=SUM(E{top + 2}:E{top + 5})", revenue)}
    return {"Inputs": {"A1": "Inflation factor", "B1": inflation}, "B1.1 Calc": calc, "Tariff": tariff}


def saved(sheets, path=None, names=(("Inflation", "=Inputs!$B$1"),), finish=lambda book: None):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file) as book:
        cents = book.add_format({"num_format": "#,##0.00"})
        for name, meaning in names:
            book.define_name(name, meaning)
        for name, cells in sheets.items():
            sheet = book.add_worksheet(name)
            for cell, content in cells.items():
                style = None if name == "Inputs" or re.match("D", cell) else cents
                if isinstance(content, tuple):
                    sheet.write_formula(cell, content[0], style, content[1])
                else:
                    sheet.write(cell, content, style)
        finish(book)
    if path:
        path.write_bytes(file.getvalue())
    return path or file.getvalue()
