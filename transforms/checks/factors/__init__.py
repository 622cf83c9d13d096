"""The model's factors, from their worksheets."""

CHECKS = ()
