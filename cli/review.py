from typing import Annotated

import typer

from ..model.errors import RatecheckError
from ..settings import DEFAULT_WAREHOUSE
from .options import WarehouseOption
from .output import plain, storable


def review(
    finding_id: Annotated[str, typer.Argument(metavar="ID", help="A finding's id, or enough of its start.")],
    accept: Annotated[bool, typer.Option("--accept", help="The finding is right, and is being dealt with.")] = False,
    dismiss: Annotated[bool, typer.Option("--dismiss", help="The finding needs no action.")] = False,
    reopen: Annotated[bool, typer.Option("--reopen", help="Take back the last decision.")] = False,
    reason: Annotated[str, typer.Option(metavar="TEXT", help="Why. Needed to accept or dismiss.")] = "",
    warehouse: WarehouseOption = DEFAULT_WAREHOUSE,
) -> None:
    """Accept or dismiss a finding, with a reason.

    The decision also holds for the same finding in the filing's other files and later revisions.
    """
    from ..warehouse.connection import reading, writing
    from ..warehouse.findings import decide, one_finding

    if accept + dismiss + reopen != 1:
        raise RatecheckError("give one of --accept, --dismiss and --reopen")
    if not reopen and not reason.strip():
        raise RatecheckError("give the reason for the decision with --reason TEXT")
    status = "accepted" if accept else "dismissed" if dismiss else "open"
    # A mistyped id or warehouse should neither wait for a run to end nor make a new warehouse.
    with reading(warehouse) as db:
        finding_id = one_finding(db, finding_id)["finding_id"]
    with writing(warehouse) as db:
        finding = one_finding(db, finding_id)
        files = decide(db, finding, status, storable(reason))
    everywhere = f", in all {files} files that have it" if files > 1 else ""
    print(plain(f"{finding_id} is now {status}{everywhere}: {finding['message']}"))
    print("The next `ratecheck run` brings the reports up to date.")
