"""Retail transmission rates."""
