"""The last guard: no bar is written that lies outside the source's own solids."""

import math
from itertools import pairwise

from rw_bim.model.cage import BarRow, Cage
from rw_bim.model.errors import UnsupportedError
from rw_bim.model.wall import Point3, Wall

_STEP = 600.0  # mm between the points at which a bar is tested


class BarsInTheAirError(UnsupportedError):
    """A cage could be built, but not within the model."""


def refuse_bars_in_the_air(wall: Wall, cage: Cage) -> None:
    """Raises BarsInTheAirError, with the marks and a place."""
    if wall.solids is None or wall.solids.segments != wall.segments:
        return
    tested = [
        (row.mark, (row.id, number), point)
        for row in cage.rows
        for points in [_points(row)]
        for number, move in enumerate(row.moves)
        for point in move.apply(points, row.path[0])
    ]
    lacking = wall.solids.lacks([point for _, _, point in tested])
    if stray := [each for each, lacks in zip(tested, lacking, strict=True) if lacks]:
        marks = ", ".join(sorted({mark for mark, _, _ in stray}))
        place = ", ".join(f"{value / 1000:.2f}" for value in stray[0][2])
        count = len({bar for _, bar, _ in stray})
        raise BarsInTheAirError(
            f"{count} of marks {marks} would lie outside the model's solids, as at ({place}) m"
        )


def _points(row: BarRow) -> list[Point3]:
    """Of the first bar. A bend is tested at its middle, as its sharp corner lies further out."""
    points = [row.path[0]]
    for curve in row.centre_line():
        for a, b in pairwise(curve):
            count = max(math.ceil(math.dist(a, b) / _STEP), 1)
            shares = [number / count for number in range(1, count + 1)]
            points += [
                (a[0] + s * (b[0] - a[0]), a[1] + s * (b[1] - a[1]), a[2] + s * (b[2] - a[2])) for s in shares
            ]
    return points
