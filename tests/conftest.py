import os

import pytest
from harness import SHARED, Warehouse

import ratecheck  # noqa: F401  (turns the libraries' telemetry off before any test imports them)

for name in ("PREFECT_API_URL", "RATECHECK_WAREHOUSE"):
    os.environ.pop(name, None)


@pytest.fixture(scope="session")
def shared():
    """The folder of real filings, which is not part of the repository."""
    if SHARED.is_dir():
        return SHARED
    if os.environ.get("CI"):
        pytest.fail(f"the real filings must be at {SHARED} in CI")
    pytest.skip("the real filings are not in ../shared")


@pytest.fixture
def warehouse(tmp_path):
    return Warehouse(tmp_path)
