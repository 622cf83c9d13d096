"""Tariffs, whose labels wrap and whose prices stand on any of their lines. They share the layer's furniture and words."""

from .reader import begins_current_rates, read_tariffs

__all__ = ["begins_current_rates", "read_tariffs"]
