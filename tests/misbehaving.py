"""What a worker may do in place of reading. The job's path chooses."""

import os
import re
import sys
import time

from ratecheck.flows.workers.process import share_with_pool


def behave(job):
    if job.path == "crash":
        os._exit(139)
    if job.path == "hang":
        job.archived.write_text(str(os.getpid()))
        re.fullmatch("(a+)+", "a" * 99 + "b")  # It never lets go of the interpreter's lock.
    print("A library may print anything.", flush=True)
    return os.getpid()


def heavy_imports(job):
    from ratecheck.flows.workers.examining import examine_archived

    examine_archived(job)
    return {"duckdb", "great_expectations", "prefect", "pandas", "pdfplumber"} & set(sys.modules)


def meet(errand):
    """Waits until two processes are at it. One that is not the asker dies, if it is told to."""
    folder, asker, is_fatal, number = errand
    (folder / str(os.getpid())).touch()
    while len(list(folder.iterdir())) < 2:
        time.sleep(0.02)
    if is_fatal and os.getpid() != asker:
        os._exit(1)
    return number, os.getpid()


def share_errands(folder, is_fatal):
    return share_with_pool(meet, [(folder, os.getpid(), is_fatal, number) for number in range(6)])


def leave_mark(folder, caller, number, is_fatal):
    """As `meet`, for a task that the caller shares."""
    _, pid = meet((folder / "met", caller, is_fatal, number))
    (folder / f"done {number}").write_text(str(pid))
