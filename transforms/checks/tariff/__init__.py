"""A tariff against its other printings and against the current one: what should and should not move."""
