from typing import Annotated

import typer

from ..model.errors import RatecheckError
from ..settings import DEFAULT_WAREHOUSE
from .options import (
    DocumentArgument,
    ExpectationsOption,
    LastOutOption,
    ParametersOption,
    ReasonOption,
    SpellingsOption,
    WarehouseOption,
)
from .output import plain, storable


def withdraw(
    document: DocumentArgument,
    reason: ReasonOption = "",
    restore: Annotated[bool, typer.Option("--restore", help="Bring a withdrawn document back.")] = False,
    out: LastOutOption = None,
    parameters: ParametersOption = None,
    expectations: ExpectationsOption = None,
    spellings: SpellingsOption = None,
    warehouse: WarehouseOption = DEFAULT_WAREHOUSE,
) -> None:
    """Take a document out of every view and report, or bring it back.

    Its source, reviews and corrections are kept, and later runs pass over its file.
    """
    from ..flows import decisions
    from ..flows.own_files import OwnFolders

    if not (restore or reason.strip()):
        raise RatecheckError("give the reason with --reason TEXT")
    request = decisions.request_for(warehouse, out, OwnFolders(parameters, expectations, spellings))
    found, summary = decisions.withdraw(request, document, storable(reason), restore)
    undo = "" if restore else f" To bring it back: ratecheck withdraw {found['document_id']} --restore"
    print(plain(f"{found['path']} is {'restored' if restore else 'withdrawn'}.{undo}"))
    print("\n".join(map(plain, summary.changes())))
