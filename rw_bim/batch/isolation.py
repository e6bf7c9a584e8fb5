"""Jobs in a child process, which may hang or die without harm to any other.

Each thread keeps one child from job to job. The child is a fresh interpreter, never a fork, so this is the
same on every system, and inside the threads of a Dask worker too.
"""

import atexit
import os
import pickle
import shutil
import signal
import subprocess
import sys
import tempfile
import threading
from contextlib import suppress

from rw_bim.batch.job import Job, Outcome
from rw_bim.model.errors import InputError
from rw_bim.pipeline.faults import DEBUG_VARIABLE

_START = "import sys; sys.path[:] = sys.argv[2:]; from rw_bim.batch.worker import serve; serve(sys.argv[1])"
# No pools of threads, and no search of every installed package for plugins.
_QUICK_START = dict.fromkeys(
    ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS", "PYDANTIC_DISABLE_PLUGINS"), "1"
)


class _Child:
    def __init__(self) -> None:
        self._scratch = tempfile.mkdtemp(prefix="rw-bim-")
        self._process = subprocess.Popen(
            [sys.executable, "-c", _START, self._scratch, *map(os.path.abspath, sys.path)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=None if os.environ.get(DEBUG_VARIABLE) else subprocess.DEVNULL,
            env=_QUICK_START | os.environ,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
        self._timed_out = False

    @property
    def is_alive(self) -> bool:
        return self._process.poll() is None and not self._timed_out

    def do(self, job: Job) -> Outcome:
        assert self._process.stdin and self._process.stdout
        timer = threading.Timer(job.time_limit or threading.TIMEOUT_MAX, self._time_out)
        timer.daemon = True
        timer.start()
        try:
            pickle.dump(job, self._process.stdin)
            self._process.stdin.flush()
            outcome: Outcome = pickle.load(self._process.stdout)
            return outcome
        except (EOFError, OSError, ValueError, pickle.UnpicklingError):
            with suppress(subprocess.TimeoutExpired):
                self._process.wait(1)
            self.end()
            return Outcome(errors=[InputError(str(job.source), self._cause(job))])
        finally:
            timer.cancel()

    def _time_out(self) -> None:
        self._timed_out = True
        self._process.kill()

    def _cause(self, job: Job) -> str:
        if self._timed_out:
            return f"it was not done within the time limit of {job.time_limit:g} s; --time-limit raises it"
        code = self._process.returncode
        how = {-number.value: number.name for number in signal.Signals}.get(code, f"exit status {code}")
        return f"the process that worked on it died ({how}): the file may be damaged, or memory ran out"

    def end(self) -> None:
        self._process.kill()
        self._process.wait()
        for pipe in (self._process.stdin, self._process.stdout):
            with suppress(OSError):
                assert pipe
                pipe.close()
        shutil.rmtree(self._scratch, ignore_errors=True)


_children: dict[int, _Child] = {}  # by thread
_lock = threading.Lock()
_SPARE = 0  # the key of a child that no thread has taken yet


def start_early() -> None:
    """Let the first child load its libraries while this process loads its own."""
    with _lock, suppress(OSError):
        _children[_SPARE] = _Child()


def do_isolated(job: Job) -> Outcome:
    """The job's outcome, in which a hang or a crash is an error like any other."""
    with _lock:
        child = _children.pop(threading.get_ident(), None) or _children.pop(_SPARE, None)
        try:
            if child and not child.is_alive:
                child.end()
            child = _children[threading.get_ident()] = child if child and child.is_alive else _Child()
        except OSError as error:
            return Outcome(
                errors=[InputError(str(job.source), f"no process could be started for it: {error}")]
            )
    return child.do(job)


@atexit.register
def end_children() -> None:
    with _lock:
        while _children:
            _children.popitem()[1].end()
