"""Whether points lie within solids."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from rw_bim.model.wall import Segment
from rw_bim.readers.ifc.geometry.mesh import Floats, Solid

_ASKEW = np.array([0.0137, 0.0291, 0.0173])  # mm, so that no ray meets an edge
_ACROSS_A_JOINT = 26.0
_MOST_PAIRS = 500_000


@dataclass(frozen=True, eq=False)
class Concrete:
    """The solids of a wall and of all that it touches, element by element."""

    elements: Sequence[Sequence[Solid]]
    segments: tuple[Segment, ...]
    gap: tuple[float, float] | None = None  # the heights of one between slab and stem that was closed

    def lacks(self, points: ArrayLike) -> list[bool]:
        """For each point, whether it is in the air. One in a narrow joint between two solids is not."""
        at = np.array(points, dtype=float).reshape(-1, 3) + _ASKEW
        held = self._holds(at)
        for step in _ACROSS_A_JOINT * np.eye(3):
            rest = np.flatnonzero(~held)
            held[rest] = self._holds(at[rest] + step) & self._holds(at[rest] - step)
        if self.gap:
            rest = np.flatnonzero(~held & (at[:, 2] > self.gap[0] - 1) & (at[:, 2] < self.gap[1] + 1))
            above = at[rest]
            above[:, 2] = self.gap[1] + _ACROSS_A_JOINT
            held[rest] = self._holds(above)
        return list((~held).tolist())

    def _holds(self, points: Floats) -> NDArray[np.bool_]:
        held = np.zeros(len(points), dtype=bool)
        for solids in self.elements:
            rest = np.flatnonzero(~held)
            if not len(rest):
                break
            # Solids may overlap, or be the faces of one skin.
            odd = np.array([_under_odd_faces(solid, points[rest]) for solid in solids])
            above = np.array([points[rest, 2] > solid.points[:, 2].min() for solid in solids])
            held[rest] = (odd & above).any(axis=0) | (odd.sum(axis=0) % 2 == 1)
        return held


def _under_odd_faces(solid: Solid, points: Floats) -> NDArray[np.bool_]:
    """A face is a fan of triangles from one of its corners; where those overlap they cancel."""
    odd = np.zeros(len(points), dtype=bool)
    low, high = solid.points.min(axis=0), solid.points.max(axis=0)
    near = np.flatnonzero((points < high).all(axis=1) & (points[:, :2] > low[:2]).all(axis=1))
    if not len(near):
        return odd
    _, first, face = np.unique(solid.edges[:, 2], return_index=True, return_inverse=True)
    apex = solid.points[solid.edges[first, 0][face]]
    u, v = solid.points[solid.edges[:, 0]] - apex, solid.points[solid.edges[:, 1]] - apex
    area = u[:, 0] * v[:, 1] - u[:, 1] * v[:, 0]
    apex, u, v, area = (each[np.abs(area) > 1e-3] for each in (apex, u, v, area))
    for some in np.array_split(near, 1 + len(near) * len(area) // _MOST_PAIRS):
        x, y, z = (points[some, axis, None] - apex[:, axis] for axis in range(3))
        s, t = (x * v[:, 1] - y * v[:, 0]) / area, (y * u[:, 0] - x * u[:, 1]) / area
        odd[some] = ((s > 0) & (t > 0) & (s + t < 1) & (s * u[:, 2] + t * v[:, 2] > z)).sum(axis=1) % 2
    return odd
