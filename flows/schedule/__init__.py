"""Runs on a schedule, and word of what they find."""
