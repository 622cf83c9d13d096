"""The worksheets that derive the model's factors."""

RECOGNISERS = ()
