"""From a file's bytes to the records that it holds."""

from ..model.filing import Filing
from .rows import Reading


def recognise(reading: Reading) -> Filing:
    # Imported here so that the report, which needs only the readers, does not load every kind of table.
    from . import tables
    from .identity import identify, name_from_sentences
    from .layout.document import Document
    from .layout.kinds import PRICE_CAP_IR
    from .prose.managers_summary import read_managers_summaries
    from .prose.quoted import read_quoted_amounts
    from .tables.reference.feed import is_feed, read_feed
    from .tables.summary.quoted import quoting
    from .tables.tariff import read_tariffs
    from .templates import without_templates
    from .versions import part_versions
    from .voices import voices_in

    filing = Filing(unread=list(reading.unread), workbook=reading.workbook)
    if is_feed(reading.rows):
        return read_feed(reading.rows, filing)
    rows, templates = without_templates(reading.rows)
    document = Document.of(rows, filing)
    identify(document)
    document.read(tables.KINDS)
    for step in tables.LAST_STEPS:
        step(document)
    read_managers_summaries(document)
    starts = part_versions(document)
    read_tariffs(document, starts)
    if document.is_of(PRICE_CAP_IR) and (filing.docket or filing.effective_on):
        voice_of = voices_in(document)
        document.read(quoting(voice_of))
        read_quoted_amounts(document, voice_of)
    name_from_sentences(document)
    document.accounting.close(document.lines, filing, starts)
    filing.tables += templates
    document.discard()
    return filing
