"""Trial wedges as a textbook has them, one plane at a time. Nothing here comes from rw-bim.

In metres and kN, for one dry sand. x runs from the stem's upright rear face, and y up from its top.
"""

from dataclasses import dataclass
from math import atan2, inf, radians, tan


@dataclass
class Fill:
    gamma: float
    phi: float  # design values, in degrees
    delta: float = 0
    slope: float = 0
    crest: float = inf
    surcharge: float = 0
    lines: tuple = ()  # x and force
    strips: tuple = ()  # from, to and pressure

    def ground(self, x):
        return min(x, self.crest) * tan(radians(self.slope))

    def weight(self, a, b, y_a, y_b):
        """Of all that stands on the straight line from (a, y_a) to (b, y_b)."""
        knee = min(max(self.crest, a), b)
        area = sum((v - u) * (self.ground(u) + self.ground(v)) / 2 for u, v in ((a, knee), (knee, b)))
        loads = sum(force for x, force in self.lines if a <= x <= b)
        loads += sum(q * max(min(b, end) - max(a, start), 0) for start, end, q in self.strips)
        return self.gamma * (area - (b - a) * (y_a + y_b) / 2) + self.surcharge * (b - a) + loads

    def outer_planes(self, x, y, count=150):
        """Each plane's weight and tan(α − φ)."""
        depth = self.ground(x) - y
        ends = [x + depth * tan(radians(85 * n / count)) for n in range(1, count)]
        ends += [each for each in (*(a for a, _ in self.lines), *(b for _, b, _ in self.strips)) if each > x]
        for end in ends:
            slip = tan(atan2(self.ground(end) - y, end - x) - radians(self.phi))
            if slip > 0:
                yield self.weight(x + 1e-9, end, y, self.ground(end)), slip

    def on_stem(self, depth):
        """Coulomb's horizontal thrust down to a depth."""
        friction = tan(radians(self.delta))
        return max((w * t / (1 + t * friction) for w, t in self.outer_planes(0, -depth)), default=0)

    def stem_moment(self, height, steps=60):
        return sum(self.on_stem(height * (n + 0.5) / steps) for n in range(steps)) * height / steps

    def on_heel(self, heel, height):
        """The horizontal thrust by two planes from the heel's end to the ground."""
        outer, greatest = list(self.outer_planes(heel, -height, 60)), 0
        for start in [heel * n / 20 for n in range(20)] + [x for x, _ in self.lines if x < heel]:
            inner = tan(atan2(self.ground(start) + height, heel - start) - radians(self.phi))
            inside = self.weight(start, heel, self.ground(start), -height)
            if inner > 0:
                greatest = max(greatest, *((w + inside) * t * inner / (t + inner) for w, t in outer))
        return greatest
