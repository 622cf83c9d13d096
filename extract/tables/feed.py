"""The OEB's bill feed."""

RECOGNISERS = ()
