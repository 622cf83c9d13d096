"""Published reference data: the OEB's bill feed."""
