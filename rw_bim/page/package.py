"""Writing the whole package. It is `rw-bim design` itself, in a process that can be stopped."""

import json
import os
import subprocess
import sys
import tempfile
import threading
from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path

from rw_bim.page.sources import Reader
from rw_bim.pipeline.progress import PROGRESS_VARIABLE, last_told

_START = "import sys; sys.path[:] = sys.argv.pop(1).split('\\n'); from rw_bim.cli import main; main()"


class Package:
    def __init__(self, arguments: Sequence[str], folder: Path, reader: Reader) -> None:
        self.folder = folder
        self.files: list[Path] = []
        self.faults: list[str] = []
        self.statuses: list[str] = []
        self.is_running, self.is_cancelled = True, False
        self._scratch = tempfile.TemporaryDirectory(prefix="rw-bim-", ignore_cleanup_errors=True)
        self._progress = Path(self._scratch.name, "progress")
        limits = asdict(reader.limits) | {"time_limit": reader.time_limit}
        options = [f"--{name.replace('_', '-')}={value}" for name, value in limits.items()]
        # A file's name may start with a dash.
        named = [f"./{each}" if each.startswith("-") and each != "-p" else each for each in arguments]
        command = ["design", *named, f"--output={folder}", "--json", "--jobs=1", *options]
        self._process = subprocess.Popen(
            [sys.executable, "-c", _START, "\n".join(map(os.path.abspath, sys.path)), *command],
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            env=os.environ | {PROGRESS_VARIABLE: str(self._progress)},
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
        threading.Thread(target=self._wait, daemon=True).start()

    @property
    def progress(self) -> tuple[str, float]:
        """The step in hand, and the share that is done. Checking is the first third."""
        words, share = last_told(self._progress) or ("Reading", 0)
        return words, share / 3 if words.startswith(("Reading", "Checking")) else (1 + 2 * share) / 3

    def cancel(self) -> None:
        """Its worker ends with it. An input's files appear together or not at all."""
        if self.is_running:
            self.is_cancelled = True
            self._process.kill()

    def _wait(self) -> None:
        out, err = self._process.communicate()
        try:
            document = json.loads(out)
            self.files = list(map(Path, document["outputs"]))
            self.statuses = [wall["status"] for wall in document["walls"]]
            self.faults = [f"{each['source']}: {each['message']}" for each in document["errors"]]
        except (ValueError, LookupError):
            said = err.decode(errors="replace").strip().rpartition("\n")[2]
            self.faults = [] if self.is_cancelled else [said or "The run ended without a result."]
        self._scratch.cleanup()
        self.is_running = False
