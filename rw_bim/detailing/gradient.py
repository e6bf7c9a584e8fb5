"""A wall on a gradient is detailed as if it were level, and its bars are then lifted to follow it."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate, pairwise

from rw_bim.model.cage import BarRow, Move
from rw_bim.model.errors import UnsupportedError
from rw_bim.model.results import WallResult
from rw_bim.model.wall import Opening, Segment

_STEEPEST = 0.15  # at which a cover of 75 mm, measured plumb, loses under 1 mm


class Gradient:
    def __init__(self, segments: Sequence[Segment]) -> None:
        self._slopes = [
            (each.start, each.end, (each.end_level - each.level) / (each.end - each.start))
            for each in segments
            if each.end_level is not None
        ]
        self.steepest = max((abs(slope) for *_, slope in self._slopes), default=0.0)

    def rise(self, station: float) -> float:
        """Since the wall's start, without its steps."""
        return sum(slope * (min(max(station, start), end) - start) for start, end, slope in self._slopes)

    def levelled(self, result: WallResult) -> WallResult:
        if self.steepest > _STEEPEST:
            raise UnsupportedError(f"its gradient is steeper than {100 * _STEEPEST:g} %; step its base")
        parts = tuple(
            replace(part, segment=replace(own, level=own.level - self.rise(own.start), end_level=None))
            for part in result.segments
            for own in [part.segment]
        )
        openings = tuple(
            Opening(hole.start, hole.end, hole.bottom - max(rises), hole.top - min(rises))
            for hole in result.wall.openings
            for rises in [(self.rise(hole.start), self.rise(hole.end))]
        )
        return replace(result, wall=replace(result.wall, openings=openings), segments=parts)

    def lifted(self, row: BarRow) -> BarRow:
        """Bars across the wall stay plumb. A bar along it keeps its length, so its ends draw in a little."""
        stations = [station for *_, station in row.local_path]
        along = list(accumulate((math.dist(*leg) for leg in pairwise(row.path)), initial=0.0))
        if len(stations) != len(along):  # a curved bar, of which only the ends have stations
            stations = [stations[0] + (stations[-1] - stations[0]) * each / along[-1] for each in along]
        path = [(x, y, z + self.rise(s)) for (x, y, z), s in zip(row.path, stations, strict=True)]
        if len(path) == 2 or row.role == "distribution":
            scale = along[-1] / sum(math.dist(*leg) for leg in pairwise(path))
            east, north, up = path[len(path) // 2]
            path = [
                (east + scale * (x - east), north + scale * (y - north), up + scale * (z - up))
                for x, y, z in path
            ]
        middle = (min(stations) + max(stations)) / 2
        moves = tuple(
            Move((x, y, z + self.rise(middle + shift) - self.rise(middle)), turn)
            for ((x, y, z), turn), (*_, shift) in zip(row.moves, row.local_shifts, strict=True)
        )
        return replace(row, path=tuple(path), moves=moves)
