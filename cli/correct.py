from typing import Annotated, Literal

import typer

from ..model.corrections import Kind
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


def correct(
    document: DocumentArgument = "",
    source: Annotated[str, typer.Argument(metavar="PLACE", help='As the report has it: "page 3, line 25".')] = "",
    read: Annotated[str | None, typer.Option(metavar="FIGURE", help="What was read, if the line has several.")] = None,
    confirm: Annotated[bool, typer.Option("--confirm", help="The page shows what was read.")] = False,
    value: Annotated[str | None, typer.Option(metavar="FIGURE", help="What the page shows.")] = None,
    rate_class: Annotated[
        str | None, typer.Option("--class", metavar="NAME", help="The class of its line or bill.")
    ] = None,
    through: Annotated[
        str | None, typer.Option(metavar="PLACE", help="With --class, the last line of several.")
    ] = None,
    side: Annotated[
        Literal["current", "proposed", "approved"] | None,
        typer.Option(help="What its tariff, or its side of a bill, is."),
    ] = None,
    undo: Annotated[str | None, typer.Option(metavar="ID", help="Take a correction back.")] = None,
    reason: ReasonOption = "",
    out: LastOutOption = None,
    parameters: ParametersOption = None,
    expectations: ExpectationsOption = None,
    spellings: SpellingsOption = None,
    warehouse: WarehouseOption = DEFAULT_WAREHOUSE,
) -> None:
    """Confirm a doubtful figure, or give the right reading, class or side, once you have looked at the page.

    The document is checked again at once. This corrects our reading of the page, and not the applicant's mistake.
    """
    from ..flows import decisions
    from ..flows.own_files import OwnFolders

    given: dict[Kind, str | None] = {"value": value, "class": rate_class, "side": side}
    chosen: list[tuple[Kind, str | None]] = [(kind, storable(to)) for kind, to in given.items() if to and to.strip()]
    if confirm:
        chosen.append(("confirm", None))
    if len(chosen) + bool(undo) != 1:
        raise RatecheckError("give one of --confirm, --value, --class, --side and --undo")
    if through and not rate_class:
        raise RatecheckError("--through goes with --class")
    if not undo and not (document and source and reason.strip()):
        raise RatecheckError(
            'give the document, the place and a reason: correct order.pdf "page 3, line 25" --reason TEXT'
        )
    request = decisions.request_for(warehouse, out, OwnFolders(parameters, expectations, spellings))
    if undo:
        made, summary = decisions.undo(request, undo, storable(reason))
        print(plain(f"Correction {made.correction_id}, at {made.source}, is undone."))
    else:
        made, summary = decisions.correct(request, document, source, read, *chosen[0], through, storable(reason))
        change = f"corrected to {made.corrected_to}" if made.corrected_to else "confirmed"
        print(plain(f"Correction {made.correction_id}: {made.read_as or 'a blank'} at {made.source} is {change}."))
    print("\n".join(map(plain, summary.changes())))
