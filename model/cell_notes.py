"""What a workbook shows about a cell besides its value. A finding about the cell repeats it."""

OVERTYPED = "The cell holds a typed number, where the cells beside it have a formula."
