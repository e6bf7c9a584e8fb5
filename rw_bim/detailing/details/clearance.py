"""The bars already fixed near a corner or an opening, to find room for more among them."""

import math
from collections.abc import Iterable, Sequence
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike, NDArray

from rw_bim.detailing.geometry.planar import GAP
from rw_bim.model.cage import BarRow, Shape, centre_line
from rw_bim.model.wall import Point3

Array = NDArray[np.float64]

_ARC_BULGE = 0.08  # of its radius: how far a square bend stands out from its two chords


def _legs(path: Sequence[Point3], shape: Shape, diameter: int) -> Array:
    """A line for each straight piece of a bar: its start, its end and its radius."""
    legs, axis_radius = [], shape.bend_radius + diameter / 2
    for curve in centre_line(path, axis_radius):
        chord = math.dist(curve[0], curve[1]) if len(curve) == 3 else 0.0
        radius = diameter / 2 + min(chord**2 / (7 * axis_radius), 2 * _ARC_BULGE * axis_radius)
        legs += [(*a, *b, radius) for a, b in pairwise(curve)]
    return np.array(legs)


def on_every_bar(row: BarRow, points: ArrayLike) -> Array:
    """`Move.apply` for the whole row at once: bars by points by coordinates."""
    x, y, z = (np.array(points) - row.path[0]).T
    turns = np.radians([move.turn for move in row.moves])[:, None]
    cos, sin = np.cos(turns), np.sin(turns)
    turned = np.stack(np.broadcast_arrays(cos * x - sin * y, sin * x + cos * y, z), axis=2)
    return np.asarray(turned + row.path[0] + np.array([move.shift for move in row.moves])[:, None])


def _legs_of_row(row: BarRow) -> Array:
    first = _legs(row.path, row.shape, row.diameter)
    ends = on_every_bar(row, first[:, :6].reshape(-1, 3))
    return np.column_stack([ends.reshape(-1, 6), np.tile(first[:, 6], row.count)])


def legs_of(rows: Iterable[BarRow]) -> Array:
    return np.concatenate([np.empty((0, 7)), *map(_legs_of_row, rows)])


class Clearance:
    def __init__(self, legs: Array) -> None:
        self._legs = legs
        self._low, self._high = _boxes(legs)

    def near(self, point: Point3, reach: float) -> "Clearance":
        """The bars that come within `reach` of a point in plan."""
        centre = np.array(point[:2])
        within = (self._low[:, :2] < centre + reach) & (self._high[:, :2] > centre - reach)
        return Clearance(self._legs[within.all(axis=1)])

    def admits(self, path: Sequence[Point3], shape: Shape, diameter: int) -> bool:
        return self._is_clear(_legs(path, shape, diameter), GAP / 4)

    def is_clear_of(self, other: "Clearance") -> bool:
        batches = np.array_split(other._legs, len(other._legs) // 16 + 1)
        return all(self._is_clear(legs, -GAP) for legs in batches if len(legs))

    def _is_clear(self, legs: Array, gap: float) -> bool:
        low, high = _boxes(legs)
        within = (self._low < high.max(axis=0) + gap) & (self._high > low.min(axis=0) - gap)
        others = self._legs[within[:, 0] & within[:, 1] & within[:, 2]]
        return not (_distances(legs, others) < legs[:, None, 6] + others[None, :, 6] + gap).any()

    def add(self, path: Sequence[Point3], shape: Shape, diameter: int) -> None:
        legs = _legs(path, shape, diameter)
        low, high = _boxes(legs)
        self._legs = np.concatenate([self._legs, legs])
        self._low, self._high = np.concatenate([self._low, low]), np.concatenate([self._high, high])


def _boxes(legs: Array) -> tuple[Array, Array]:
    a, b, radius = legs[:, :3], legs[:, 3:6], legs[:, 6:]
    return np.minimum(a, b) - radius, np.maximum(a, b) + radius


def _distances(first: Array, second: Array) -> Array:
    """Between each line of `first` and each of `second`."""
    u, v = (first[:, 3:6] - first[:, :3])[:, None], (second[:, 3:6] - second[:, :3])[None]
    w = first[:, None, :3] - second[None, :, :3]
    uu, uv, vv, uw, vw = ((a * b).sum(axis=2) for a, b in ((u, u), (u, v), (v, v), (u, w), (v, w)))
    s = np.clip((uv * vw - vv * uw) / np.maximum(uu * vv - uv**2, 1e-9), 0, 1)
    t = np.clip((uv * s + vw) / vv, 0, 1)
    s = np.clip((uv * t - uw) / uu, 0, 1)
    distances: Array = np.linalg.norm(w + s[..., None] * u - t[..., None] * v, axis=2)
    return distances
