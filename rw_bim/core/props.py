"""The stem as one elastic beam on its props, by virtual work. Levels are in metres."""

from collections.abc import Sequence

import numpy as np

from rw_bim.core.actions import Action
from rw_bim.core.ground.wedges import Array
from rw_bim.model.formula import Formula, Working
from rw_bim.model.section import Section

_GAUSS = np.polynomial.legendre.leggauss(3)
_SLICES = 4  # of each span

SHARE = Formula("Its force in the prop", "P", "I_0 / I_1", "kN/m")


class ProppedStem:
    """A prop's force holds the stem against the soil. Lists run from the lowest prop up."""

    def __init__(self, section: Section, levels: Sequence[float]) -> None:
        self.levels, self.foot = levels, section.base_thickness / 1000
        self._section = section
        supports = [self.foot, *levels]
        self._kinks = {*np.linspace(supports[:-1], supports[1:], _SLICES + 1).ravel().tolist()}
        self._kinks.update(y / 1000 for _, y in (*section.front, *section.rear))
        _, weights, arms = self._points(())
        self._flexibility = (arms * weights) @ arms.T
        heights = np.array(levels) - self.foot
        turned = np.linalg.solve(self._flexibility, heights)
        self.shedding: list[float] = (turned / (turned @ heights)).tolist()
        """What each prop takes on when the foot gives up 1 kNm/m."""

    def forces(self, load: Action, w: Working | None = None) -> list[float]:
        """With the foot fixed."""
        if not load.pieces and not load.points:
            return [0.0] * len(self.levels)
        y, weights, arms = self._points(
            [*(each[0] for each in load.points), *(end for each in load.pieces for end in each[:2])]
        )
        moved = (arms * weights) @ _free_moments(load, y)
        found: list[float] = np.linalg.solve(self._flexibility, moved).tolist()
        if w is not None and len(found) == 1:
            w.state(f"{load.force.name}: ∫ M₀ m/t³", "I_0", float(moved[0]), "kN/m")
            w(SHARE, I_0=float(moved[0]), I_1=float(self._flexibility[0, 0]))
        elif w is not None:
            for level, force in zip(self.levels, found, strict=True):
                w.state(f"{load.force.name}: in the prop at y = {level:.3f} m", "P", force, "kN/m")
        return found

    def introduce(self, w: Working) -> None:
        if len(self.levels) > 1:
            w.heading(
                "The props' shares of each load on the stem: the forces that leave it undeflected at them all"
            )
            return
        w.heading(
            "The prop's share of each load on the stem: M₀ is the free moment, m the distance below the prop"
        )
        w.state("Flexibility at the prop, ∫ m²/t³", "I_1", float(self._flexibility[0, 0]))

    def _points(self, kinks: Sequence[float]) -> tuple[Array, Array, Array]:
        """Gauss's points, their weights over t³, and the moment there of a unit force at each prop."""
        edges = np.array(sorted(y for y in {*self._kinks, *kinks} if self.foot <= y <= self.levels[-1]))
        half = np.diff(edges)[:, None] / 2
        y = (edges[:-1, None] + half * (1 + _GAUSS[0])).ravel()
        front, rear = (
            np.interp(1000 * y, *np.array(chain).T[::-1])
            for chain in (self._section.front, self._section.rear)
        )
        weights = (half * _GAUSS[1]).ravel() / ((rear - front) / 1000) ** 3
        return y, weights, np.maximum(np.array(self.levels)[:, None] - y, 0)


def _free_moments(load: Action, y: Array) -> Array:
    """At each level, of all that lies above it."""
    moments = np.zeros(len(y))
    if load.pieces:
        low, high, lower, upper = np.array(load.pieces).T[:, :, None]
        start = np.clip(y, low, high)
        first, length = lower + (upper - lower) * (start - low) / np.maximum(high - low, 1e-12), high - start
        moments += (length * ((first + upper) / 2 * (start - y) + length * (first + 2 * upper) / 6)).sum(
            axis=0
        )
    for level, force, couple in load.points:
        moments += (level > y) * (force * (level - y) + couple)
    return moments
