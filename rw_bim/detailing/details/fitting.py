"""Bars that are fitted one by one among those already fixed, and then gathered into rows."""

import math
from collections.abc import Iterable
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from rw_bim.detailing.details.clearance import Clearance
from rw_bim.detailing.rows.run import Draft, Run
from rw_bim.detailing.section.family import Callout
from rw_bim.model.cage import Move, Shape
from rw_bim.model.wall import Point3, Solids

_STEP = 100.0  # mm between the points at which a bar is looked for in the solids


class Candidate(NamedTuple):
    shape: Shape
    path: tuple[Point3, ...]
    local_path: tuple[Point3, ...]


class Fitter:
    def __init__(self, run: Run, clearance: Clearance, solids: Solids | None = None) -> None:
        self.run, self.clearance, self._solids = run, clearance, solids
        self.missed = 0  # bars for which there was no room
        self._equal: dict[object, tuple[Callout, list[Candidate]]] = {}

    def fit(
        self, callout: Callout, candidates: Iterable[Candidate | None], *, optional: bool = False
    ) -> Candidate | None:
        """Fix the first candidate that is clear of every other bar, and within the solids."""
        diameter = callout.bars.diameter
        for candidate in filter(None, candidates):
            shape, path, _ = candidate
            is_stocked = shape.length <= self.run.envelope.detailing.stock_length
            if is_stocked and self.clearance.admits(path, shape, diameter) and self._is_in_concrete(path):
                self.clearance.add(path, shape, diameter)
                form = tuple(round(a - b, 1) for point in path for a, b in zip(point, path[0], strict=True))
                self._equal.setdefault((callout, shape.legs, form), (callout, []))[1].append(candidate)
                return candidate
        self.missed += not optional
        return None

    def _is_in_concrete(self, path: tuple[Point3, ...]) -> bool:
        if self._solids is None:
            return True
        legs = [np.linspace(a, b, 2 + int(math.dist(a, b) / _STEP)) for a, b in pairwise(path)]
        return not any(self._solids.lacks(np.concatenate(legs)))

    def drafts(self) -> list[Draft]:
        rows = []
        for callout, bars in self._equal.values():
            first = bars[0]
            moves = tuple(Move(_shift(first.path[0], bar.path[0])) for bar in bars)
            shifts = tuple(_shift(first.local_path[0], bar.local_path[0]) for bar in bars)
            placed = (first.path, moves)
            rows.append(self.run.draft(callout, first.shape, first.local_path, shifts, placed, tapers=True))
        return rows


def _shift(a: Point3, b: Point3) -> Point3:
    return b[0] - a[0], b[1] - a[1], b[2] - a[2]


def either_way(step: float, most: float) -> list[float]:
    """Offsets from nothing up to `most`, the smallest first."""
    return [0.0, *(sign * n * step for n in range(1, math.floor(most / step) + 1) for sign in (1, -1))]
