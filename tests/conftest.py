import os

import pytest
from harness import SHARED, Warehouse

import ratecheck  # noqa: F401  (turns the libraries' telemetry off before any test imports them)

for name in [name for name in os.environ if name.startswith("RATECHECK_") or name == "PREFECT_API_URL"]:
    del os.environ[name]
os.environ["RATECHECK_OEB_URL"] = "none"  # Not an address, so that no test can reach the live service.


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


@pytest.fixture(scope="session")
def prefect_settings(tmp_path_factory):
    """The environment in which a process uses a Prefect server of the tests' own."""
    from ratecheck.flows.prefect.server import own_server

    home = tmp_path_factory.mktemp("prefect")
    with own_server(home, None) as address:
        yield os.environ | {"PREFECT_HOME": str(home), "PREFECT_API_URL": address}
