"""The last guard: no bar is written that lies outside the source's own solids."""

import math
from itertools import pairwise

import numpy as np

from rw_bim.model.cage import BarRow, Cage
from rw_bim.model.errors import UnsupportedError
from rw_bim.model.wall import Point3, Wall

_STEP = 600.0  # mm between the points at which a bar is tested


class BarsInTheAirError(UnsupportedError):
    """A cage could be built, but not within the model."""


def refuse_bars_in_the_air(wall: Wall, cage: Cage) -> None:
    """Raises BarsInTheAirError, with the marks and a place."""
    from rw_bim.detailing.details.clearance import on_every_bar

    if not (solids := wall.own_solids) or not cage.rows:
        return
    tested = [on_every_bar(row, _points(row)) for row in cage.rows]
    points = np.concatenate([each.reshape(-1, 3) for each in tested])
    lacking = np.array(solids.lacks(points))
    if not lacking.any():
        return
    by_row = np.split(lacking, np.cumsum([each.size // 3 for each in tested[:-1]], dtype=int))
    stray = [
        int(own.reshape(row.count, -1).any(axis=1).sum()) for row, own in zip(cage.rows, by_row, strict=True)
    ]
    marks = ", ".join(sorted({row.mark for row, count in zip(cage.rows, stray, strict=True) if count}))
    place = ", ".join(f"{value / 1000:.2f}" for value in points[lacking.argmax()])
    raise BarsInTheAirError(
        f"{sum(stray)} of marks {marks} would lie outside the model's solids, as at ({place}) m"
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
