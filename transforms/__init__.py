"""Pure functions: canonical names, and the regulator's arithmetic."""
