"""What should and should not move from the current rates to the proposed."""

CHECKS = ()
