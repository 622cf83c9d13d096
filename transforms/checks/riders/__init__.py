"""Riders, from the balances that they recover."""

CHECKS = ()
