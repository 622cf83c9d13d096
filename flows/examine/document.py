"""One document, from its bytes to its rows in the warehouse. It touches no database, so it can run in any process."""

from ...model import words
from ...model.errors import UnreadableFile
from ...model.filing import Filing
from ...transforms.docket.results import results_of
from ...transforms.docket.rider_accounts import traced_riders
from ...warehouse.docket_records import docket_records
from ...warehouse.frames import Frames, frames_of
from ...warehouse.records import Record, filing_records
from .job import Job
from .kept_ocr import KeptOcr, Share
from .losses import loss_line
from .readings import judged


def examine(job: Job, content: bytes, share: Share = map) -> Frames:
    try:
        words.use(job.spellings)
        ocr = KeptOcr(job.all_pictures, archived=job.archived, share=share)
        filing, judgement = judged(content, job.path, job.ldc, job.docket, job.parameters, job.corrections, ocr)
        records = {
            **filing_records(filing, judgement.comparisons, judgement.blamed),
            **docket_records(filing, results_of(filing, judgement.comparisons), traced_riders(filing)),
        }
    except UnreadableFile as error:
        return failed(job, str(error))
    except (MemoryError, OSError) as error:  # Not the file's fault.
        return failed(job.to_try_again(), f"the machine could not finish reading it ({error!r})")
    except Exception as error:  # One strange file must not stop the batch.
        return failed(
            job, f"ratecheck itself failed on it, which is a fault to report ({type(error).__name__}: {error})"
        )
    return frames_of(job.document_id, records | {"document": [_document(job, filing, filing.status, _message(filing))]})


def failed(job: Job, cause: str) -> Frames:
    return frames_of(job.document_id, {"document": [_document(job, Filing(), "failed", cause)]})


def _message(filing: Filing) -> str | None:
    if filing.status == "no_rates":
        return ". Passed over: ".join(("no tariff, rate model or bill table was found in it", *map(str, filing.unread)))
    return loss_line(filing) if filing.status == "partial" else None


def _document(job: Job, filing: Filing, status: str, message: str | None) -> Record:
    identity = ("ldc", "docket", "licence", "effective_on", "implemented_on", "dated", "versions")
    record = {"path": job.path, "sha256": job.sha256, "status": status, "message": message, "recipe": job.fingerprint}
    record |= {"supplied_ldc": job.ldc, "supplied_docket": job.docket}
    return record | {name: getattr(filing, name) for name in identity}
