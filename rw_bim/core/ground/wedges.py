"""Trial wedges: the greatest thrust that any slip plane asks for, at every depth at once.

In metres and kN, with effective stresses. A row of an array is a depth, and a column a slip plane. A wedge
of weight W on a plane at α, held up by V, pushes with H = (W − V) tan(α − φ) + k_h W − C.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

_DEPTHS = np.linspace(0, 1, 33) ** 1.5  # crowded at the top, where a near load is first felt
_RUNS = np.tan(np.radians(np.linspace(0, 88, 45)))  # of an outer plane, over its depth
_SHARES = np.linspace(0, 1, 25)
_HAIR = 1e-7
_FLAT = 1e-4  # the least tan(α − φ) with which a plane enters the balance of two wedges


class Band(NamedTuple):
    """Level soil, from the bottom of the band above down to `bottom`. The unit weight is effective."""

    bottom: float
    unit_weight: float
    phi: float
    cohesion: float


class GroundLine(NamedTuple):
    """From where it meets the wall it rises at `rise` as far as x = `crest`, and is then level."""

    x: float
    y: float
    rise: float
    crest: float

    def at(self, x: Array) -> Array:
        return self.y + self.rise * (np.minimum(x, self.crest) - self.x)

    def mean(self, start: Array, end: Array) -> Array:
        past = np.maximum(end - self.crest, 0) ** 2 - np.maximum(start - self.crest, 0) ** 2
        mean: Array = self.y + self.rise * (
            (start + end - past / np.maximum(end - start, _HAIR)) / 2 - self.x
        )
        return mean


class Loading(NamedTuple):
    """A pressure on all the ground, and the whole of each local load."""

    surcharge: float
    sizes: tuple[float, ...] = ()


class Profile(NamedTuple):
    """The thrust down to each level, and the ends of the slip planes that give it."""

    levels: Array  # falling
    horizontal: Array
    vertical: Array  # downwards on the wall
    planes: Array  # for each level: the inner plane's upper end, their common foot, the outer one's upper end
    weight: Array  # of the soil and loads on the outer plane


@dataclass
class _Planes:
    """Slip planes, with the upright prism of soil on each."""

    x: Array  # of the upper end
    y: Array
    soil: Array
    width: Array
    covered: Array  # the share of each local load that stands on it
    slip: Array  # tan(α − φ)
    held: Array  # C, by cohesion

    def weight(self, loading: Loading) -> Array:
        loads = self.covered @ np.array(loading.sizes) if loading.sizes else 0.0
        return self.soil + loading.surcharge * self.width + loads


@dataclass(frozen=True)
class WedgeSearch:
    """The wall's back is a straight face from the start of the ground line down to `bottom`."""

    ground: GroundLine
    bands: Sequence[Band]  # downwards
    bottom: float
    lean: float  # the face's run over its rise
    wall_friction: float  # degrees
    heel_end: float  # x
    loads: Sequence[tuple[float, float]] = ()  # the two ends of each; they are one for a line load
    k_h: float = 0.0
    k_v: float = 0.0

    def on_face(self, loading: Loading, inclination: Array | None = None) -> Profile:
        """One plane from each point of the face. `inclination` is tan i, if it is not the face's own."""
        levels, feet = self._face_levels, self._face_x(self._face_levels)
        if inclination is None:
            inclination = np.full(len(levels), self._inclination)
        planes = self._behind_face
        weight = planes.weight(loading) + self._over_face.weight(loading)
        needed = (weight * ((1 + self.k_v) * planes.slip + self.k_h) - planes.held) / (
            1 + np.maximum(planes.slip, 0) * inclination[:, None]
        )
        worst = np.arange(len(levels)), needed.argmax(axis=1)
        thrust = np.maximum(needed[worst], 0)
        top = np.broadcast_to(self.ground[:2], (len(levels), 2))
        ends = np.stack([top, np.c_[feet, levels], np.c_[planes.x[worst], planes.y[worst]]], axis=1)
        return Profile(levels, thrust, thrust * inclination, ends, weight[worst])

    def on_plane(self, loading: Loading, *, lowest_only: bool = False) -> Profile:
        """Two planes from each point of the vertical through the heel's end: the forces on that vertical.

        The outer wedge pushes less, the more that vertical holds it up. The inner one, which then hangs on
        it, pushes more. The thrust is where the worst of each are in balance.
        """
        levels = self._plane_levels[-1:] if lowest_only else self._plane_levels
        outer, inner = self._lowest_pair if lowest_only else self._pairs
        weight, inside = outer.weight(loading), inner.weight(loading)
        across, upwards = self._from_face(loading, inner)
        outer_slip, inner_slip = np.maximum(outer.slip, _FLAT), np.maximum(inner.slip, _FLAT)
        from_outer = weight * ((1 + self.k_v) * outer.slip + self.k_h) - outer.held
        from_inner = (
            across + ((1 + self.k_v) * inside - upwards) * inner_slip - self.k_h * inside - inner.held
        )
        t_o, t_i = outer_slip[:, :, None], inner_slip[:, None, :]
        pairs = (from_outer[:, :, None] * t_i + from_inner[:, None, :] * t_o) / (t_o + t_i)
        rows, best = np.arange(len(levels)), pairs.reshape(len(levels), -1).argmax(axis=1)
        out, within = ((rows, column) for column in np.divmod(best, pairs.shape[2]))
        thrust = np.maximum(pairs[rows, out[1], within[1]], 0)
        # These differ only where cohesion leaves no thrust.
        least = ((from_outer - thrust[:, None]) / outer_slip).max(axis=1)
        most = ((thrust[:, None] - from_inner) / inner_slip).min(axis=1)
        feet = np.c_[np.full(len(levels), self.heel_end), levels]
        ends = np.stack(
            [np.c_[inner.x[within], inner.y[within]], feet, np.c_[outer.x[out], outer.y[out]]], axis=1
        )
        return Profile(levels, thrust, np.minimum(np.maximum(least, 0), most), ends, weight[out])

    def _from_face(self, loading: Loading, inner: _Planes) -> tuple[Array, Array]:
        """What the face, above the end of each inner plane, gives the soil on that plane."""
        face, over = self.on_face(loading), self._over_face.weight(loading)[:, 0]
        depths, down = self.ground.y - face.levels, self.ground.y - inner.y
        # Thrusts grow about as the square of the depth, so their roots are interpolated.
        thrust = np.interp(down, depths, np.sqrt(face.horizontal)) ** 2
        carried = np.interp(down, depths, np.sqrt(np.maximum(over, 0))) ** 2
        on_face = inner.y < self.ground.at(inner.x) - 10 * _HAIR
        across, upwards = thrust - self.k_h * carried, thrust * self._inclination - (1 + self.k_v) * carried
        return across * on_face, upwards * on_face

    @property
    def _inclination(self) -> float:
        """tan i of the thrust on the face."""
        return math.tan(math.radians(self.wall_friction) + math.atan(self.lean))

    def _face_x(self, levels: Array) -> Array:
        return self.ground.x + self.lean * (self.ground.y - levels)

    @cached_property
    def _face_levels(self) -> Array:
        return self.ground.y - (self.ground.y - self.bottom) * _DEPTHS

    @cached_property
    def _plane_levels(self) -> Array:
        top = float(self.ground.at(np.array(self.heel_end)))
        return top - (top - self.bottom) * _DEPTHS

    @cached_property
    def _behind_face(self) -> _Planes:
        return self._outer(self._face_x(self._face_levels), self._face_levels)

    @cached_property
    def _over_face(self) -> _Planes:
        levels = self._face_levels[:, None]
        top = np.full(levels.shape, self.ground.x), np.full(levels.shape, self.ground.y)
        return self._planes(self._face_x(levels), levels, *top)

    @cached_property
    def _pairs(self) -> tuple[_Planes, _Planes]:
        levels = self._plane_levels
        return self._outer(np.full(len(levels), self.heel_end), levels), self._inner(levels)

    @cached_property
    def _lowest_pair(self) -> tuple[_Planes, _Planes]:
        levels = self._plane_levels[-1:]
        return self._outer(np.full(1, self.heel_end), levels), self._inner(levels)

    @cached_property
    def _edges(self) -> Array:
        return np.unique([edge for load in self.loads for edge in load])

    def _outer(self, x: Array, y: Array) -> _Planes:
        """To the ground at every angle, and just past each load and the crest."""
        ground, x, y = self.ground, x[:, None], y[:, None]
        crest = [ground.crest] * (ground.rise > 0 and math.isfinite(ground.crest))
        marks = np.maximum(np.r_[self._edges, crest] + _HAIR, x)
        ends = np.concatenate([x + (ground.at(x) - y) * _RUNS, marks], axis=1)
        levels = ground.at(ends)
        if cohesion := self.bands[0].cohesion:  # each plane may also end at the foot of a tension crack
            crack = (
                2 * cohesion / self.bands[0].unit_weight * math.tan(math.radians(45 + self.bands[0].phi / 2))
            )
            ends, levels = np.tile(ends, 2), np.concatenate([levels, levels - crack], axis=1)
        return self._planes(x, y, ends, np.maximum(levels, y))

    def _inner(self, levels: Array) -> _Planes:
        """To the face at every angle; to the ground over the heel; and just short of each load there."""
        ground, foot, y = self.ground, self.heel_end, levels[:, None]
        flattest = math.radians(min(band.phi for band in self.bands))
        wanted = flattest + (math.pi / 2 - flattest) * _SHARES
        gap, headroom = np.maximum(foot - self._face_x(y), 0), np.maximum(ground.y - y, 0)
        closing = 1 / np.tan(wanted) - self.lean
        rise = np.where(closing > _HAIR, gap / np.maximum(closing, _HAIR), np.inf)
        met = np.minimum(y + np.minimum(rise, headroom), ground.y)
        marks = np.r_[ground.x + (foot - ground.x) * _SHARES, np.clip(self._edges - _HAIR, ground.x, foot)]
        open_ends = np.broadcast_to(marks, (len(levels), len(marks)))
        ends = np.concatenate([self._face_x(met), open_ends], axis=1)
        tops = np.maximum(np.concatenate([met, ground.at(open_ends)], axis=1), y)
        angles = np.arctan2(tops - y, foot - ends)
        # With no heel a plane has no length, and only the angle that was asked for.
        angles[:, : len(wanted)] = np.where(rise <= headroom, wanted, angles[:, : len(wanted)])
        return self._planes(np.full(y.shape, foot), y, ends, tops, angles)

    def _planes(self, x_0: Array, y_0: Array, x_1: Array, y_1: Array, angle: Array | None = None) -> _Planes:
        """Each plane rises from (x_0, y_0). Across layers, each counts by the weight that stands on it."""
        run, rise = x_1 - x_0, np.maximum(y_1 - y_0, _HAIR)
        angle = np.arctan2(rise, np.abs(run)) if angle is None else angle
        length, top = np.hypot(run, rise), np.inf
        stress, say, slip, held = (np.zeros(length.shape) for _ in range(4))
        for index, band in enumerate(self.bands):
            bottom = band.bottom if index + 1 < len(self.bands) else -np.inf
            low, high = (np.clip((level - y_0) / rise, 0, 1) for level in (bottom, top))
            first, last = x_0 + run * low, x_0 + run * high
            surface = self.ground.mean(np.minimum(first, last), np.maximum(first, last))
            part = (high - low) * np.maximum(
                self._stress(y_0 + rise * (low + high) / 2) - self._stress(surface), 0
            )
            share, tilt = part + _HAIR * (high - low), angle - math.radians(band.phi)
            stress, say, slip, top = stress + part, say + share, slip + share * np.tan(tilt), band.bottom
            if band.cohesion:
                held += (
                    band.cohesion * length * (high - low) * math.cos(math.radians(band.phi)) / np.cos(tilt)
                )
        covered = np.abs(self._share_within(x_1) - self._share_within(x_0))
        return _Planes(x_1, y_1, stress * np.abs(run), np.abs(run), covered, slip / say, held)

    def _stress(self, levels: Array) -> Array:
        """Less a constant: only differences are used."""
        heights, stresses = self._stresses
        found: Array = np.interp(levels, heights, stresses)
        return found

    @cached_property
    def _stresses(self) -> tuple[Array, Array]:
        heights = np.array([1e4, *(band.bottom for band in self.bands[:-1]), -1e4])
        stresses = np.r_[0, np.cumsum(-np.diff(heights) * [band.unit_weight for band in self.bands])]
        return heights[::-1], stresses[::-1] - stresses[1]

    def _share_within(self, x: Array) -> Array:
        """Of each local load, the share that stands no further back than x."""
        start, end = np.reshape(self.loads, (-1, 2)).T
        spread = np.clip((x[..., None] - start) / np.maximum(end - start, _HAIR), 0, 1)
        shares: Array = np.where(end > start, spread, x[..., None] >= start)
        return shares
