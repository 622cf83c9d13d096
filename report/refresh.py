"""Work out which reports are out of date, and write those."""

import math
from functools import partial
from pathlib import Path

from ..warehouse.connection import reading
from ..warehouse.report_data import overview
from .filings import Filing, filings_of, fingerprint_of
from .manifest import ALL_FINDINGS, BATCH, INDEX, Fingerprints, Manifest, ShareOut, fingerprint


def refresh(
    warehouse: Path, out: Path, manifest: Manifest, unopened: dict[str, str], share_out: ShareOut | None
) -> Fingerprints:
    """Gives what every file of the reports is now made from."""
    with reading(warehouse) as db:
        whole = overview(db)
    filings = filings_of(whole)
    prints = {filing.filing_id: fingerprint_of(filing, whole) for filing in filings}
    paged = [filing for filing in filings if filing.has_page]
    distributors: dict[str, list[Filing]] = {}
    for filing in paged:
        if page := filing.distributor_page:
            distributors.setdefault(page, []).append(filing)

    wanted = {name: prints[filing.filing_id] for filing in paged for name in (filing.page, filing.workbook) if name}
    wanted |= {page: fingerprint([prints[each.filing_id] for each in own]) for page, own in distributors.items()}
    wanted[ALL_FINDINGS] = fingerprint([prints[filing.filing_id] for filing in filings if filing.rows])
    wanted[INDEX] = fingerprint(prints, unopened)

    if outdated := manifest.outdated(wanted):
        from . import pages

        due = [each for each in paged if outdated & {each.page, each.workbook}]
        histories = {page: own for page, own in distributors.items() if page in outdated}
        count = math.ceil(len(due) / BATCH)
        tasks = [partial(pages.write_filings, warehouse, out, due[start::count]) for start in range(count)]
        tasks.append(partial(pages.write_distributors, warehouse, out, histories))
        if share_out and count > 1:
            share_out(tasks)
        else:
            for task in tasks:
                task()
        if ALL_FINDINGS in outdated:
            pages.write_all_findings(warehouse, out, filings)
        if INDEX in outdated:
            pages.write_index(out, filings, unopened, whole.losses)
    return wanted
