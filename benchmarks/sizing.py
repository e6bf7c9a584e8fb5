"""`size`, and the advice on a wall that fails."""

import tempfile
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path
from statistics import median

import rw_bim
from benchmarks.measure import RW_BIM, command, quickest
from benchmarks.row import Row
from rw_bim.model.wall import Segment, Wall
from tests.command import SOIL, put, typed
from tests.sizing.briefs import random_brief
from tests.walls import make_section

_WALLS = 20


def rows() -> Iterator[Row]:
    briefs = [random_brief(seed) for seed in range(_WALLS)]
    times = [quickest(partial(rw_bim.size, [wall]), 2) for wall in briefs]
    yield Row(
        f"`size`, {_WALLS} seeded walls 1.5 to 6.2 m high, each with its cage",
        f"median {median(times):.2f} s a wall, longest {max(times):.2f} s",
        "under 2 s",
        max(times) < 2,
    )
    with tempfile.TemporaryDirectory() as folder:
        new = put(Path(folder, "new.toml"), SOIL + "[[wall]]\nsizing.retained_height = 3000\n")
        took = command(*RW_BIM, "size", new, "-o", Path(folder, "out"), "--force", repeats=3).seconds
        yield Row("`size` from a height of 3 m, with start-up", f"{took:.2f} s", "under 2 s", took < 2)
        failing = put(Path(folder, "failing.toml"), SOIL + typed(heel=300))
        took = command(*RW_BIM, "check", failing, repeats=5, statuses=(1,)).seconds
        yield Row(
            "`check` of a failing wall, with advice and start-up", f"{took:.2f} s", "under 1 s", took < 1
        )
    short = [_without_heel(wall) for wall in briefs]
    each = quickest(partial(rw_bim.check, short), 1) / _WALLS  # once, as advice is remembered
    yield Row(
        f"`check` with advice, {_WALLS} different failing walls", f"{each * 1e3:.0f} ms a wall", "none", True
    )


def _without_heel(wall: Wall) -> Wall:
    assert wall.section
    section = make_section(stem_height=wall.section.stem_height, toe=wall.section.toe, heel=0)
    return replace(wall, segments=(Segment(0, wall.length, section, section),))
