"""One typed wall: its design beside slipsurface-wall's, its reports, and the command's start."""

import os
import subprocess
import tempfile
import venv
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import rw_bim
from benchmarks import inputs
from benchmarks.measure import RW_BIM, command, quickest
from benchmarks.row import Row
from rw_bim.model.results import RunResult
from rw_bim.pipeline.writing import report_files

_WALLS = 20
_ROUNDS = 5
# slipsurface-wall is under the AGPL, so it runs in an environment and a process of its own.
_PEER_HOME = Path(__file__).parent / ".peer"
_PEER = f"""
import copy, timeit
from slipsurface.wall import config, engine
work = lambda: engine.RetainingWall(copy.deepcopy(config.DEFAULT_CONFIG)).run(False, False, True)
print(min(timeit.repeat(work, "import gc; gc.enable()", number={_WALLS}, repeat=5)) / {_WALLS})
"""


def _peer_python() -> Path:
    python = _PEER_HOME / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
    if not python.exists():
        venv.create(_PEER_HOME, with_pip=True)
    subprocess.run(
        [python, "-m", "pip", "install", "-q", "slipsurface-wall"], check=True, capture_output=True
    )
    return python


def rows() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        yield _against_peer(rw_bim.read(inputs.typed_walls(folder / "walls.toml", _WALLS)))
        one = inputs.typed_walls(folder / "one.toml", 1)
        yield from _reports(rw_bim.design(rw_bim.read(one)))
        seconds = command(*RW_BIM, "--help", repeats=5).seconds
        yield Row("`--help`", f"{seconds:.2f} s", "under 0.3 s", seconds < 0.3)
        seconds = command(*RW_BIM, "check", one, repeats=5).seconds
        yield Row("`check` of one typed wall", f"{seconds:.2f} s", "under 1 s", seconds < 1)


def _against_peer(walls: list[rw_bim.Wall]) -> Row:
    def design() -> None:
        for wall in walls:
            (result,) = rw_bim.design([wall])
            if not (result.cage and result.cage.schedule):
                raise RuntimeError(f"{wall.name} has no schedule")

    python, ours, theirs = _peer_python(), [], []
    for _ in range(_ROUNDS):
        theirs.append(float(subprocess.check_output([python, "-c", _PEER])))
        ours.append(quickest(design, 5) / len(walls))
    ratio = min(ours) / min(theirs)
    measured = f"{ratio:.2f}: {min(ours) * 1e3:.1f} ms against {min(theirs) * 1e3:.1f} ms"
    work = "One wall: stability, bars, cage and schedule, over slipsurface-wall's time"
    return Row(work, measured, "at most 0.5", ratio <= 0.5)


def _reports(results: list[rw_bim.WallResult]) -> Iterator[Row]:
    for kind, limit in (("HTML", 0.3), ("PDF", 2)):
        name = f"report.{kind.lower()}"
        seconds = quickest(partial(report_files, RunResult(tuple(results)), name), 3)
        yield Row(f"A wall's report as {kind}", f"{seconds:.2f} s", f"under {limit} s", seconds < limit)
