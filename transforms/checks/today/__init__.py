"""Today's rules."""

CHECKS = ()
