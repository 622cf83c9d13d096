"""The reports: an index, a page and a workbook for each filing, and a page for each distributor."""

from collections.abc import Mapping
from pathlib import Path

from .manifest import BATCH as BATCH
from .manifest import INDEX, Manifest, ShareOut, stamp_of


def prepare() -> None:
    """Do what a process must before its first page."""
    from .pages import compile_templates

    compile_templates()


def write_reports(
    warehouse: Path, out: Path, unopened: Mapping[str, str] | None = None, share_out: ShareOut | None = None
) -> Path:
    """Write whatever is missing or out of date, and give the path of the index.

    `unopened` has the cause, by path, for each file that never reached the warehouse. `share_out` does some tasks,
    with the help of other processes.
    """
    unopened = dict(unopened or {})
    # Taken before the warehouse is read, so that a change made meanwhile is seen next time.
    stamp = stamp_of(warehouse, unopened)
    manifest = Manifest(out)
    if not manifest.is_current(stamp):
        from .refresh import refresh

        manifest.save(stamp, refresh(warehouse, out, manifest, unopened, share_out))
    return out / INDEX
