"""Shear and moment along a member with a free end. Position grows towards that end, in metres."""

import math
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

from rw_bim.core.actions import PointLoad
from rw_bim.core.distributed_loads import clipped, resultant
from rw_bim.model.forces import LoadCase, Piece

Station = tuple[float, float, float]  # position, shear, moment
_NEGLIGIBLE = 1e-6


class Part(NamedTuple):
    """One named load on a member."""

    name: str
    factor: float
    pieces: Sequence[Piece]
    points: Sequence[PointLoad] = ()

    def at(self, position: float) -> tuple[float, float]:
        """Shear and moment from all of it that lies beyond a position, with its factor."""
        shear, moment = resultant(clipped(self.pieces, position, math.inf))
        moment -= shear * position
        for place, force, couple in self.points:
            if place > position:
                shear += force
                moment += force * (place - position) + couple
        return self.factor * shear, self.factor * moment


class Loading(NamedTuple):
    """The loads on a member in one combination and pattern."""

    combination: str
    pattern: str
    parts: Sequence[Part]
    load_case: LoadCase | None = None
    base_pressure: Sequence[Piece] = ()

    def at(self, position: float) -> tuple[float, float]:
        shear = moment = 0.0
        for part in self.parts:
            part_shear, part_moment = part.at(position)
            shear += part_shear
            moment += part_moment
        return shear, moment

    def stations(self, root: float, tip: float, stops: Iterable[float]) -> list[Station]:
        """From tip to root: each stop, each change of load, and each peak and zero in between."""
        pieces = [(a, b, f * p, f * q) for _, f, own, _ in self.parts for a, b, p, q in own]
        points = [(min(s, tip), f * p, f * c) for _, f, _, own in self.parts for s, p, c in own if s > root]
        places = {*stops, *[piece[0] for piece in pieces], *[piece[1] for piece in pieces]}
        places.update(point[0] for point in points)
        nodes = [tip, *sorted((s for s in places if root < s < tip), reverse=True), root]
        found: list[Station] = []
        shear = moment = 0.0
        for high, low in pairwise(nodes):
            for place, force, couple in points:
                if place == high:
                    shear, moment = shear + force, moment + couple
                    found.append((high, shear, moment))
            load = rate = 0.0
            for start, end, first, last in pieces:
                if start < high <= end:
                    slope = (first - last) / (end - start)
                    load += last + slope * (end - high)
                    rate += slope
            found += _within(high, high - low, shear, moment, load, rate)
            _, shear, moment = found[-1]
            found[-1] = (low, shear, moment)
        return found


def _within(
    start: float, length: float, shear: float, moment: float, load: float, rate: float
) -> list[Station]:
    """The stations of one stretch of linear load, its far end last."""

    def at(t: float) -> Station:
        return (
            start - t,
            shear + t * (load + t * rate / 2),
            moment + t * (shear + t * (load / 2 + t * rate / 6)),
        )

    peaks = []
    if abs(rate) > _NEGLIGIBLE:
        peaks.append(-load / rate)
        if (square := load * load - 2 * rate * shear) > 0:
            peaks += [(-load + math.sqrt(square)) / rate, (-load - math.sqrt(square)) / rate]
    elif load:
        peaks.append(-shear / load)
    found, before, moment_before = [], 0.0, moment
    for t in (*sorted(t for t in peaks if 1e-4 < t < length - 1e-4), length):
        station = at(t)
        if station[2] * moment_before < -_NEGLIGIBLE:
            low, high = before, t
            for _ in range(14):
                middle = (low + high) / 2
                low, high = (middle, high) if at(middle)[2] * moment_before > 0 else (low, middle)
            found.append((*at(low)[:2], 0.0))
        found.append(station)
        before, moment_before = t, station[2]
    return found
