"""Folders of models, on one core and on two."""

import tempfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks import inputs
from benchmarks.measure import RW_BIM, Cost, command, use_cores
from benchmarks.row import Row, scaling
from tests.readers.ifc.models import many_walls

_WALLS_A_FILE = 11


def rows() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        project = inputs.project(folder)

        def check(files: int, cores: int) -> Cost:
            models = folder / str(files)
            if not models.exists():
                models.mkdir()
                for seed in range(files):
                    many_walls(models / f"{seed}.ifc", _WALLS_A_FILE, seed)
            use_cores(cores)
            return command(*RW_BIM, "check", models, "-p", project, "-j", cores, repeats=2, statuses=(0, 1))

        on_two, few, many = check(200, 2), check(20, 1), check(200, 1)
    yield scaling(f"`check` of 200 models of {_WALLS_A_FILE} walls over 20", few, many)
    gain = many.seconds / on_two.seconds
    measured = f"{gain:.2f}: {on_two.seconds:.1f} s against {many.seconds:.1f} s"
    yield Row("Speed of two cores over one, on those 200", measured, "at least 1.7", gain >= 1.7)
