"""Cuts a wall at each end of every stretch in which none of its solids has a corner."""

import math
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from rw_bim.readers.ifc.elements.element import Element
from rw_bim.readers.ifc.sections.axis import JOINT, Leg, turn
from rw_bim.readers.ifc.sections.cuts import Cut, difference
from rw_bim.readers.ifc.sections.cutter import Cutter

_CLOSE = 20.0  # mm; corners closer than this along the axis count as one
_INSET = 0.2
_CLEAR = 100.0
_GRAZE = 500.0  # by which a base does not widen within _CLEAR, unless it meets another
_EXACT = 3.0
_GENTLE = math.radians(23)  # the largest turn between two facets of a curve
_LONGEST_FACET = 3000.0


@dataclass(frozen=True)
class Stretch:
    """Between its stations every corner of the section moves along a straight line."""

    leg: Leg
    start: float
    end: float
    first: Cut
    last: Cut
    sampled: tuple[float, float]  # the stations of the two cuts
    noise: float = _EXACT  # by how much equal sections may differ here; more on a faceted curve

    @property
    def length(self) -> float:
        return self.end - self.start

    @property
    def is_wall(self) -> bool:
        return self.first.is_wall and self.last.is_wall

    @property
    def change(self) -> float:
        return difference(self.first, self.last)

    def along(self, station: float, first: float, last: float) -> float:
        """A value at a station, from its values at the two cuts."""
        low, high = self.sampled
        return first + (last - first) * (station - low) / (high - low) if abs(last - first) > 0.01 else first


def sample(cutter: Cutter) -> list[Stretch]:
    legs = cutter.axis.legs
    turns = [abs(turn(a.along, b.along)) for a, b in pairwise(legs)]
    stretches: list[Stretch] = []
    for index, leg in enumerate(legs):
        beside = turns[max(index - 1, 0) : index + 1]
        if (
            len(legs) > 2
            and max(beside) < _GENTLE
            and leg.length < _LONGEST_FACET
            and (facet := _facet(cutter, leg, max(beside)))
        ):
            stretches.append(facet)
        else:
            stretches += _straight(cutter, leg, index == 0, index == len(legs) - 1)
    return [part for stretch in stretches for part in _to_where_it_ends(cutter, stretch)]


def _facet(cutter: Cutter, leg: Leg, angle: float) -> Stretch | None:
    """One facet of a curve, cut near its middle, where the next facets of the base are furthest."""
    stations = leg.station + 0.4 * leg.length, leg.station + 0.6 * leg.length
    first, last = (cutter.cut(leg, station) for station in stations)
    noise = _EXACT + leg.length * angle / 4
    if not (first.is_wall and last.is_wall) or difference(first, last) > noise + 0.05 * leg.length:
        return None
    return Stretch(leg, leg.station, leg.station + leg.length, first, last, stations, noise)


def _straight(cutter: Cutter, leg: Leg, is_first: bool, is_last: bool) -> list[Stretch]:
    view, axis = cutter.view(leg), cutter.axis
    start, end = leg.station, leg.station + leg.length
    if axis.alone and len(axis.legs) == 1:
        start, end = view.box(cutter.stem[0]).start, view.box(cutter.stem[0]).end
    foot = cutter.stem[0].low[2]
    parts = {*cutter.stem, *(other for other in cutter.candidates(leg) if other.low[2] < foot + JOINT)}
    while True:
        stretches = []
        for (a, low), (high, b) in _intervals(cutter, leg, parts, start, end):
            stations = _clear_of_corners(cutter, leg, low + _INSET, high - _INSET)
            first, last = (cutter.cut(leg, station) for station in stations)
            a, b = (low if is_first and a == start else a), (high if is_last and b == end else b)
            stretches.append(Stretch(leg, a, b, first, last, stations))
        met = {part for stretch in stretches for part in (*stretch.first.parts, *stretch.last.parts)}
        if met <= parts:
            return stretches
        parts |= met


def _clear_of_corners(cutter: Cutter, leg: Leg, low: float, high: float) -> tuple[float, float]:
    """Next to a sharp corner a cut grazes the base of the other leg; a little further off it is clear."""
    first, last = cutter.cut(leg, low), cutter.cut(leg, high)
    if high - low < 4 * _CLEAR or not (first.shape and last.shape) or _is_near(first, last):
        return low, high
    stations = []
    for cut, station, inner in ((first, low, low + _CLEAR), (last, high, high - _CLEAR)):
        clear = cutter.cut(leg, inner)
        grazes = (
            clear.is_wall and abs(clear.top - cut.top) < _CLEAR and _breadth(cut) > _breadth(clear) + _GRAZE
        )
        stations.append(inner if grazes else station)
    return stations[0], stations[1]


def _breadth(cut: Cut) -> float:
    return max(part.bounds[2] for part in cut.shape) - min(part.bounds[0] for part in cut.shape)


def _is_near(first: Cut, last: Cut) -> bool:
    return first.section is last.section is not None or abs(_breadth(first) - _breadth(last)) < _GRAZE


def _intervals(
    cutter: Cutter, leg: Leg, parts: set[Element], start: float, end: float
) -> list[tuple[tuple[float, float], tuple[float, float]]]:
    """For each: its start and the last corner there, then the first corner at its end, and its end."""
    points = np.concatenate([solid.points for part in parts for solid in cutter.view(leg).solids(part)])
    near = (np.abs(points[:, 1]) < 3 * cutter.height + 3000) & (points[:, 0] > start) & (points[:, 0] < end)
    corners = {*points[near, 0].round(2).tolist(), leg.station, leg.station + leg.length}
    groups = [[start, start]]
    for station in [*sorted(corner for corner in corners if start < corner < end), end]:
        if station - groups[-1][0] < _CLOSE or station - groups[-1][1] < 2:
            groups[-1][1] = station
        else:
            groups.append([station, station])
    middles = [start, *((low + high) / 2 for low, high in groups[1:-1]), end]
    return [
        ((a, before[1]), (after[0], b))
        for (before, after), (a, b) in zip(pairwise(groups), pairwise(middles), strict=False)
    ]


def _to_where_it_ends(cutter: Cutter, stretch: Stretch) -> list[Stretch]:
    """A long stretch that is a wall at one end only, as under a top that falls to nothing, in two."""
    if stretch.first.is_wall == stretch.last.is_wall or stretch.length < 1000:
        return [stretch]
    good, bad = stretch.sampled if stretch.first.is_wall else stretch.sampled[::-1]
    if abs(stretch.first.top - stretch.last.top) < JOINT:
        return [stretch]
    while abs(good - bad) > 5:
        middle = (good + bad) / 2
        good, bad = (middle, bad) if cutter.cut(stretch.leg, middle).is_wall else (good, middle)
    low, high = sorted((good, bad))
    return [
        replace(stretch, end=good, last=cutter.cut(stretch.leg, low), sampled=(stretch.sampled[0], low)),
        replace(stretch, start=good, first=cutter.cut(stretch.leg, high), sampled=(high, stretch.sampled[1])),
    ]
