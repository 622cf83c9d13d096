"""Deferral and variance accounts, and the riders that clear them."""
