"""The process that does jobs. It reads them, pickled, from standard input and answers on standard output."""

import faulthandler
import gc
import os
import pickle
import shutil
import signal
import sys
import tempfile
import threading
from pkgutil import resolve_name
from queue import SimpleQueue

from rw_bim.batch.job import Job

_GRACE = 30  # seconds past the time limit, at which the parent should have ended us
# Python's 700 would spend a third of a large model's time in searching its working for cycles.
_OBJECTS_BETWEEN_COLLECTIONS = 100_000


def serve(scratch: str) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to handle
    tempfile.tempdir = scratch
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    requests, answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    # Native libraries print, and programs that we start may read: keep both off the pipes.
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    jobs: SimpleQueue[Job] = SimpleQueue()

    def listen() -> None:
        try:
            while True:
                jobs.put(pickle.load(requests))
        finally:  # the parent has gone
            shutil.rmtree(scratch, ignore_errors=True)
            os._exit(0)

    resolve_name(Job.runner)  # its libraries load while the parent finds the inputs

    threading.Thread(target=listen, daemon=True).start()
    while True:
        job = jobs.get()
        os.chdir(job.working_folder)
        if job.time_limit:  # this ends even an orphan that hangs in native code
            faulthandler.dump_traceback_later(job.time_limit + _GRACE, exit=True, file=sys.stderr)
        outcome = resolve_name(job.runner)(job)
        faulthandler.cancel_dump_traceback_later()
        pickle.dump(outcome, answers)
        answers.flush()
