"""From a file's bytes to the records that it holds."""

from ..model.filing import Filing
from .rows import Reading


def recognise(reading: Reading) -> Filing:
    # Imported here so that the report, which needs only the readers, does not load every kind of table.
    from . import tables
    from .identity import identify, name_from_sentences
    from .layout.document import Document
    from .prose.managers_summary import read_managers_summaries
    from .tables.reference.feed import is_feed, read_feed
    from .tables.tariff import read_tariffs
    from .templates import without_templates
    from .versions import part_versions

    filing = Filing(unread=list(reading.unread))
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
    name_from_sentences(document)
    document.accounting.close(document.lines, filing, starts)
    filing.tables += templates
    return filing
