"""A filing's summaries, against what they summarise."""
