"""What a worker may do in place of reading. The job's path chooses."""

import os
import re
import sys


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
