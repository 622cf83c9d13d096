"""The second-generation rate model: distribution rates, and the worksheets that derive its factors."""
