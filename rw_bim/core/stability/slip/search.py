"""The search for the worst circle.

A trial is a point of the unit cube: where the circle leaves the ground, where it enters, and how deep it
goes, from the flattest arc that clears every obstacle to the deepest that does not overhang. The worst circle
usually touches the heel or a strong layer. Both are faces of a cube here, with one cube for each layer's
bottom, so the search lands on them exactly.
"""

import math
from dataclasses import dataclass
from functools import cache
from itertools import product
from typing import NamedTuple

import numpy as np

from rw_bim.core.stability.slip.bishop import Circles, factors_of_safety
from rw_bim.core.stability.slip.slope import Array, Rows, Slope

_GRID = (9, 14, 4)  # exits, entries, depths
_STARTS = (7, 6, 4, 3, 3, 2, 2, 1, 1, 1)  # how many of the best trials each round of refinement follows
_SHRINK = 0.65
_FAR_ABOVE = 1.1  # a short search will not lower F by this much
_FLATTEST = 0.02  # half the angle that an arc subtends, in radians


class Span(NamedTuple):
    """Where an end of a circle may lie. Trials crowd towards `near`, the more so the greater `crowding`."""

    near: float
    far: float
    crowding: float = 3.5
    marks: tuple[float, ...] = ()  # x that must be tried: the edges of loads

    def at(self, share: Array) -> Array:
        return self.near + (self.far - self.near) * np.expm1(self.crowding * share) / math.expm1(
            self.crowding
        )

    def share(self, x: Array) -> Array:
        along = ((x - self.near) / (self.far - self.near)).clip(0, 1)
        share: Array = np.log1p(along * math.expm1(self.crowding)) / self.crowding
        return share

    def grid(self, count: int) -> Array:
        return np.union1d(np.linspace(0, 1, count), self.share(np.array(self.marks)))


class Worst(NamedTuple):
    circle: Circles  # of one row
    factor: float
    tried: int


@dataclass(frozen=True)
class Search:
    slope: Slope
    exits: Span  # over which the ground is straight
    entries: Span
    obstacles: tuple[tuple[float, float], ...] = ()  # points that every arc passes beneath

    def worst(self, fineness: float = 1) -> Worst | None:
        """None if no circle is driven or any cannot be solved. `fineness` multiplies the number of trials."""
        exits, entries, depths = (round(count * fineness ** (1 / 3)) for count in _GRID)
        grid = self._grid(self.exits.grid(exits), self.entries.grid(entries), depths)
        trials = grid.reshape(-1, 4)
        factors = self._factors(trials)
        if np.isnan(factors).any() or np.isinf(factors).all():
            return None
        tried = _count(factors)
        best = trials[_valleys(factors.reshape(grid.shape[:4]))]
        step = 1 / np.array([exits, entries, depths])
        for turn, starts in enumerate(_STARTS):
            best, factors = self._refined(best[: round(starts * fineness)], step, turn)
            if np.isnan(factors).any():
                return None
            tried += _count(factors)
        return Worst(self._circles(best[:1])[0], float(factors.min()), tried)

    def finds_below(self, factor: float, exit_x: float, entry_x: float) -> bool:
        """Whether a short search, from circles with these ends, finds one whose F is less than `factor`."""
        ends = self.exits.share(np.array([exit_x])), self.entries.share(np.array([entry_x]))
        trials = self._grid(*ends, 8).reshape(-1, 4)
        factors = self._factors(trials)
        best = trials[[factors.argmin()]]
        for turn in (2, 4, 6):
            if factors.min() < factor or factors.min() > _FAR_ABOVE * factor:
                break
            best, factors = self._refined(best, 1 / np.array(_GRID), turn)
        return bool(factors.min() < factor)

    def _grid(self, exits: Array, entries: Array, depths: int) -> Array:
        floors = [-1e6] + [layer.top for layer in self.slope.layers[:0:-1]]
        axes = (exits, entries, np.linspace(0, 1, depths) ** 2, floors)
        return np.stack(np.meshgrid(*axes, indexing="ij"), axis=-1)

    def _refined(self, starts: Array, step: Array, turn: int) -> tuple[Array, Array]:
        """The best trial round each start, the best of all first; and every trial's factor."""
        trials = np.repeat(starts[:, None], len(_pattern(turn)), axis=1)
        trials[..., :3] = (trials[..., :3] + _pattern(turn) * step * _SHRINK**turn).clip(0, 1)
        factors = self._factors(trials.reshape(-1, 4)).reshape(len(trials), -1)
        order = factors.min(axis=1).argsort(kind="stable")
        return trials[order, factors.argmin(axis=1)[order]], factors

    def _widen(self, trials: Array) -> None:
        """Move each exit out, where need be, until an arc can clear the obstacles without overhanging."""
        x_b = self.entries.at(trials[:, 1])
        y_b = self.slope.ground.at(x_b)
        radius = np.zeros(len(trials))
        for x, y in self.obstacles:
            radius = np.maximum(radius, ((x_b - x) ** 2 + (y_b - y) ** 2) / (2 * np.maximum(x_b - x, 1e-6)))
        near, far = self.exits.near, self.exits.far
        y_near, y_far = self.slope.ground.at(np.array([near, far]))
        incline = math.atan2(y_near - y_far, near - far)
        cos, sin = math.cos(incline), math.sin(incline)
        along = (x_b - radius - near) * cos + (y_b - y_near) * sin
        above = (y_b - y_near) * cos - (x_b - radius - near) * sin
        x_a = near + (along - np.sqrt(np.maximum(radius**2 - above**2, 0))) * cos
        trials[:, 0] = np.maximum(trials[:, 0], self.exits.share(x_a - 1e-4))

    def _factors(self, trials: Array) -> Array:
        self._widen(trials)
        circles, admissible = self._circles(trials)
        factors = np.full(len(trials), np.inf)
        # Trials that are clipped to a face of the cube repeat each other.
        keys = (circles.exit + math.e * circles.entry + math.pi * circles.y)[admissible]
        _, first, again = np.unique(keys, return_index=True, return_inverse=True)
        factors[admissible] = factors_of_safety(self.slope, circles.pick(admissible[first]))[again]
        return factors

    def _circles(self, trials: Array) -> tuple[Circles, Rows]:
        x_a, x_b = self.exits.at(trials[:, 0]), self.entries.at(trials[:, 1])
        y_a, y_b = self.slope.ground.at(x_a), self.slope.ground.at(x_b)
        run, rise = (x_b - x_a) / 2, (y_b - y_a) / 2
        half_chord = np.hypot(run, rise)

        # Arcs on one chord are nested, so half the angle at the centre orders them by depth.
        flattest = np.full(len(trials), _FLATTEST)
        for x, y in self.obstacles:
            inscribed = np.arctan2(y_b - y, x_b - x) - np.arctan2(y - y_a, x - x_a)
            flattest = np.maximum(flattest, np.where((x_a < x) & (x < x_b), inscribed, 0))
        upright = np.arctan2(run, np.abs(rise))
        above_floor = np.maximum(y_a + rise - trials[:, 3], np.abs(rise))
        touching = np.arctan2(above_floor, run) + np.arctan2(np.sqrt(above_floor**2 - rise**2), half_chord)
        angle = flattest + trials[:, 2] * np.maximum(np.minimum(upright, touching) - flattest, 0)

        cot = 1 / np.tan(angle)
        circles = Circles(
            x_a + run - rise * cot, y_a + rise + run * cot, half_chord / np.sin(angle), x_a, x_b
        )
        return circles, np.flatnonzero(flattest <= upright)


def _count(factors: Array) -> int:
    return len(np.unique(factors[np.isfinite(factors)]))


def _valleys(factors: Array) -> Rows:
    """Flat indices of the grid's distinct trials, best first, but every valley's bottom before the rest."""
    lowest = np.pad(factors.min(axis=2), ((1, 1), (1, 1), (0, 0)), constant_values=np.inf)
    sides = (lowest[:-2, 1:-1], lowest[2:, 1:-1], lowest[1:-1, :-2], lowest[1:-1, 2:], lowest[1:-1, 1:-1])
    on_a_side = (factors > np.minimum.reduce(sides)[:, :, None]).ravel()
    flat = factors.ravel()
    order = np.lexsort((flat, on_a_side))
    order = order[np.isfinite(flat[order])]
    return order[np.sort(np.unique(flat[order], return_index=True)[1])]


@cache
def _pattern(turn: int) -> Array:
    """A point's 26 neighbours and itself, and a ring that turns each round to find oblique valleys."""
    ring = (np.arange(12) + 0.382 * (turn + 1)) * math.tau / 12
    oblique = 1.7 * np.column_stack([np.cos(ring), np.sin(ring), np.zeros(12)])
    # Where the flattest arc nearly overhangs, depth has little range, and only its far end is a real step.
    deepest = [(1, 0, 1e4), (0, 1, 1e4), (1, 1, 1e4)]
    larger = [(2, 2.6, 0), (4, 5.2, 0)]  # in deep clay F falls slowly as the whole circle grows
    return np.concatenate([list(product((0.0, -1.0, 1.0), repeat=3)), oblique, deepest, larger])
