"""Published slip circles. docs/validation.md prints `rows()`.

Fredlund and Krahn (1977) and ACADS 1(a) (Giam and Donald, 1989), with the values of the Slide2 verification
manual (problems 21 and 1), quoted at second hand.
"""

import math

import numpy as np

from rw_bim.core.stability.slip.bishop import Circles, analyse
from rw_bim.core.stability.slip.search import Search, Span
from rw_bim.core.stability.slip.slope import Layer, Line, Slope


def soil(unit_weight, cohesion, friction_angle, top=math.inf):
    return Layer(top, unit_weight, unit_weight, cohesion, math.tan(math.radians(friction_angle)))


class WithPoreRatio(Slope):
    """Pore pressure as a quarter of the overburden, which no wall needs."""

    def pore_pressure(self, x, y):
        return 0.25 * self.column(x, y).soil


def fredlund_krahn(kind):
    """Bishop's factor and the ordinary method's, from our slices. In feet and pounds, and mirrored."""
    slope = kind(Line.through((-180, 20), (-140, 20), (-60, 60), (0, 60)), (soil(120, 600, 20),))
    values = (-120, 90, 80, -120 - math.sqrt(80**2 - 70**2), -120 + math.sqrt(80**2 - 30**2))
    circle = Circles(*(np.array([value], dtype=float) for value in values))
    factor, slices = analyse(slope, circle)
    normal = slices.weight * slices.cos - slices.pore_pressure * slices.length
    strength = (slices.cohesion * slices.length + normal * slices.tan_friction).sum()
    return float(factor[0]), float(strength * 80 / slices.moments.total[0])


def acads():
    slope = Slope(Line.through((20, 25), (30, 25), (50, 35), (70, 35)), (soil(20, 3, 19.6),))
    return Search(slope, Span(29.999, 20), Span(41, 70, 0.1), ((30, 25),)).worst().factor


def rows() -> list[tuple[str, str, float, float]]:
    """Case, quantity, the published value, ours."""
    dry, wet = fredlund_krahn(Slope), fredlund_krahn(WithPoreRatio)
    return [
        ("Fredlund and Krahn (1977), dry", "F, Bishop", 2.080, dry[0]),
        ("Fredlund and Krahn (1977), dry", "F, ordinary method on the same slices", 1.928, dry[1]),
        ("Fredlund and Krahn (1977), r_u = 0.25", "F, Bishop", 1.766, wet[0]),
        ("Fredlund and Krahn (1977), r_u = 0.25", "F, ordinary method on the same slices", 1.607, wet[1]),
        ("ACADS 1(a)", "lowest F, Bishop", 0.987, acads()),
    ]
