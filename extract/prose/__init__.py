"""What a manager's summary claims in its sentences."""
