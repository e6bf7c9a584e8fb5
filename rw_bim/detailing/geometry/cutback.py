"""How a wall's bars give way at an end where another wall meets it."""

import math
from typing import NamedTuple


class Cutback(NamedTuple):
    """Inside a corner the two bases overlap. They share that concrete along a line from the stems' inner
    corner, and each wall's bars stop at it.
    """

    x: float  # of the stem's inner face
    inwards: int  # along x, towards the inside of the corner
    overshoot: float  # from the inner corner on to the wall's end
    angle: float  # radians, between the dividing line and the wall's cross-section
    setback: float  # by which all its bars stop short of its end, to clear the other stem

    def from_end(self, x: float, clearance: float) -> float:
        """How far from the wall's end a bar along it must stop."""
        overhang = (x - self.x) * self.inwards
        if overhang <= 0:
            return 0.0
        return self.overshoot + (clearance + overhang * math.sin(self.angle)) / max(
            math.cos(self.angle), 0.05
        )

    def furthest(self, from_end: float, clearance: float) -> float:
        """The x up to which a transverse bar can run into the inside of the corner."""
        spare = (from_end - self.overshoot) * math.cos(self.angle) - clearance
        return self.x + self.inwards * max(spare / max(math.sin(self.angle), 1e-6), 0.0)


Cutbacks = tuple[Cutback | None, Cutback | None]  # at the start and at the end
NO_CUTBACKS: Cutbacks = (None, None)
