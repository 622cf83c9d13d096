"""Nothing in the released views changes unnoticed."""

import pytest
from snapshot import FILES, kept, loaded, snapshot

pytestmark = pytest.mark.xdist_group("snapshot")


@pytest.fixture(scope="module")
def everything(shared, tmp_path_factory):
    return loaded(shared, tmp_path_factory.mktemp("snapshot"))


@pytest.mark.parametrize("name", FILES)
def test_the_views_give_what_was_pinned(everything, name):
    pinned = kept(name).read_text(encoding="utf-8")
    assert snapshot(everything, name).splitlines() == pinned.splitlines(), "if that is right, run `make snapshot`"
