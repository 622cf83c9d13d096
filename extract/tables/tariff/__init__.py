"""Tariffs, whose labels wrap and whose prices stand on any of their lines. They have their own grammar."""

from .reader import begins_current_rates, read_tariffs

__all__ = ["begins_current_rates", "read_tariffs"]
