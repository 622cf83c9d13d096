"""A workbook by its own rules: what its formulas read, what they give, and how two versions differ."""
