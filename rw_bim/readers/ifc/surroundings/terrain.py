"""The ground on either side of a wall, from the model's terrain."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import shapely

from rw_bim.model.wall import Segment, Side
from rw_bim.readers.ifc.elements.element import Element
from rw_bim.readers.ifc.geometry.mesh import Floats, Solid, cut_lines
from rw_bim.readers.ifc.sections.axis import Axis
from rw_bim.readers.ifc.surroundings.notes import Notes

_CLEAR = 300.0  # mm from the face, beyond the steep triangles by which a surface steps at a wall
_LEAST_STEP = 300.0
_SAMPLES = 25
_LIGHT_WELL = 2000.0  # the widest
_STEEPEST_BANK = math.tan(math.radians(20))  # a steeper one is taken as a higher level
_LEAST_HILLSIDE = 5.0  # degrees


@dataclass
class Ground:
    side: Side | None = None
    evidence: str = ""
    step: float = 0.0  # the most by which it is higher on one side of the stem


class Bank(NamedTuple):
    """The terrain outside a building, as a straight line that it nowhere rises above."""

    level: float  # of the line, at the wall
    gradient: float
    near: float  # the highest level close to the wall


class _Flank(NamedTuple):
    """One side's ground, going away from the face of the stem's top. Heights are the section's."""

    distances: Floats
    heights: Floats

    @property
    def at_face(self) -> float:
        run = self.distances[1] - self.distances[0]
        gradient = np.clip((self.heights[1] - self.heights[0]) / run, -1, 1)
        return float(self.heights[0] - gradient * self.distances[0])


class _Station(NamedTuple):
    segment: Segment
    top: float
    side: Side
    rear: _Flank
    front: _Flank | None


class Terrain:
    def __init__(self, elements: list[Element]) -> None:
        terrain = [element for element in elements if element.role == "terrain"]
        finished = [element for element in terrain if not element.suggests("former")]
        self._solids = [solid for element in finished or terrain for solid in element.solids]
        self._indices: dict[Solid, shapely.STRtree] = {}
        lows = np.array([solid.points.min(axis=0) for solid in self._solids]).reshape(-1, 3)
        highs = np.array([solid.points.max(axis=0) for solid in self._solids]).reshape(-1, 3)
        self._index = shapely.STRtree(shapely.box(lows[:, 0], lows[:, 1], highs[:, 0], highs[:, 1]))
        self.highest = float(highs[:, 2].max(initial=-math.inf))

    def bank(self, axis: Axis, station: float, side: int, reach: float) -> Bank | None:
        """A light well or a trench by the wall lies under the line, and so is no slope."""
        if not self._solids:
            return None
        lines = self._lines(axis, station, reach + axis.thickness)
        flank = _flank(
            lines, side * axis.thickness / 2, side, np.linspace(_CLEAR, reach, _SAMPLES), _LIGHT_WELL
        )
        if flank is None:
            return None
        distances, heights = flank
        # A bank that levels off, as the side of an excavation does, is taken as a higher level.
        inner = [(len(distances) - 1) * quarters // 4 for quarters in (2, 3)]
        rises = (heights[-1] - heights[inner]) / (distances[-1] - distances[inner])
        gradient = float(np.clip(rises.min(), 0, _STEEPEST_BANK))
        levels = heights - gradient * distances
        return Bank(
            float(levels.max()), gradient, float(levels[distances < distances[0] + _LIGHT_WELL / 2].max())
        )

    def ground(self, axis: Axis, segments: list[Segment], notes: Notes) -> Ground:
        """The worst along the wall. Ground that runs through the wall without a step says nothing."""
        if not self._solids:
            return Ground()
        places = [(segment, share) for segment in segments for share in (0.15, 0.5, 0.85)]
        stations = [found for segment, share in places if (found := self._station(axis, segment, share))]
        if len(stations) < len(places) / 3:
            self._hillside(axis, segments[len(segments) // 2], notes)
            return Ground()
        if len({station.side for station in stations}) > 1:
            notes.ask(
                "The terrain is higher now on one side, now on the other, and is not used. Give its"
                " retained_side, with ground.slope",
                "retained_side",
            )
            return Ground()
        return _worst(stations, notes)

    def _hillside(self, axis: Axis, segment: Segment, notes: Notes) -> None:
        """Terrain that was never graded to the wall gives no levels, but shows that the site is not flat."""
        reach = segment.section.base_width + 2 * segment.section.top
        lines = self._lines(axis, (segment.start + segment.end) / 2 + 0.37, reach)
        flank = _flank(lines, -reach, 1, np.linspace(_CLEAR, 2 * reach, _SAMPLES), reach)
        if flank is None:
            return
        angle = angle_of(
            abs(flank.heights[-1] - flank.heights[0]) / (flank.distances[-1] - flank.distances[0])
        )
        if angle > angle_of(_STEEPEST_BANK):
            notes.ask(
                f"The terrain slopes at {angle:g}° across it, and is not graded to it. Give the finished"
                " ground.slope and ground.front_slope",
                "ground.slope",
            )
        elif angle >= _LEAST_HILLSIDE:
            notes.values |= {"ground.slope": angle, "ground.front_slope": angle}
            notes.assumptions.append(
                f"The terrain slopes at {angle:g}° across it and is not graded to it; the ground is taken to"
                " rise so behind, and to fall so in front (ground.slope, ground.front_slope)."
            )

    def _station(self, axis: Axis, segment: Segment, share: float) -> _Station | None:
        section, station = segment.section, segment.start + share * (segment.end - segment.start) + 0.37
        top = segment.start_section.top + share * (segment.end_section.top - segment.start_section.top)
        reach = section.base_width + 2 * top
        lines = self._lines(axis, station, abs(segment.offset) + section.base_width + reach)
        lines = lines - (segment.offset, segment.level_at(station))
        distances = np.linspace(_CLEAR, reach, _SAMPLES)
        left = _flank(lines, section.front[-1][0], -1, distances, section.front[-1][0] - section.front[0][0])
        right = _flank(lines, section.rear[-1][0], 1, distances, section.rear[0][0] - section.rear[-1][0])
        if left and right:
            step = right.at_face - left.at_face
            is_buried = min(left.at_face, right.at_face) > top - _LEAST_STEP
            if is_buried or abs(step) < _LEAST_STEP + abs(right.heights[0] - right.at_face):
                return None
            return (
                _Station(segment, top, "right", right, left)
                if step > 0
                else _Station(segment, top, "left", left, right)
            )
        only = left or right  # fill that is modelled behind the wall alone
        if only and only.at_face > (section.base_thickness + top) / 2:
            return _Station(segment, top, "left" if left else "right", only, None)
        return None

    def _lines(self, axis: Axis, station: float, reach: float) -> Floats:
        leg = axis.leg_at(station)
        (x, y), (east, north) = leg.at(station - leg.station), leg.along
        across = shapely.linestrings(
            [(x - reach * north, y + reach * east), (x + reach * north, y - reach * east)]
        )
        lines = []
        for index in self._index.query(across):
            near = self._near(self._solids[index], across)
            lines += cut_lines(near.placed(leg.frame), 0, station)
        return np.array(lines).reshape(-1, 2, 2)

    def _near(self, solid: Solid, across: shapely.Geometry) -> Solid:
        """Only the faces by a line, as a site's surface may have a million."""
        if len(solid.edges) < 3000:
            return solid
        starts = np.flatnonzero(np.diff(solid.edges[:, 2], prepend=-1, append=-1))
        if solid not in self._indices:
            plan = solid.points[solid.edges[:, 0], :2]
            low, high = np.minimum.reduceat(plan, starts[:-1]), np.maximum.reduceat(plan, starts[:-1])
            self._indices[solid] = shapely.STRtree(np.asarray(shapely.box(*low.T, *high.T)))
        rows = [
            row
            for face in self._indices[solid].query(across)
            for row in range(starts[face], starts[face + 1])
        ]
        used, renumbered = np.unique(solid.edges[rows, :2], return_inverse=True)
        return Solid(solid.points[used], np.column_stack([renumbered.reshape(-1, 2), solid.edges[rows, 2]]))


def _flank(lines: Floats, face: float, sign: int, distances: Floats, batter: float) -> _Flank | None:
    """The highest surface at each distance. The ground may begin only at the foot of a battered face."""
    (x1, y1), (x2, y2) = lines[:, 0].T, lines[:, 1].T
    with np.errstate(divide="ignore", invalid="ignore"):
        shares = ((face + sign * distances)[:, None] - x1) / (x2 - x1)
        heights = np.where((shares >= 0) & (shares <= 1), y1 + shares * (y2 - y1), -np.inf).max(
            axis=1, initial=-np.inf
        )
    known = np.isfinite(heights)
    if known.sum() < 2 or distances[known][0] > batter + 3 * _CLEAR:
        return None
    return _Flank(distances[known], heights[known])


def _worst(stations: list[_Station], notes: Notes) -> Ground:
    side = stations[0].side
    freeboard = min(station.top - station.rear.at_face for station in stations)
    gradients = [(s.rear.heights - s.rear.at_face) / s.rear.distances for s in stations]
    notes.values |= {
        "ground.freeboard": max(round(freeboard), 0),
        "ground.slope": angle_of(max(gradient.max() for gradient in gradients)),
    }
    notes.soil_above(-freeboard)
    fronts = [_in_front(station, station.front) for station in stations if station.front]
    if fronts:
        cover = min(depth for depth, _ in fronts)
        notes.values |= {
            "ground.depth_over_toe": max(round(cover), 0),
            "ground.front_slope": angle_of(max(fall for _, fall in fronts)),
        }
        if cover < -50:  # the ground in front cannot be given below the top of the base
            retained = max(s.rear.at_face - s.segment.section.base_thickness for s in stations) - cover
            notes.values["ground.excavation"] = round(min(0.1 * retained, 500) - cover)
            notes.warnings.append(
                f"The terrain in front lies {-cover:.0f} mm below the top of the base; that is added to the"
                " unplanned excavation."
            )
    step = max(
        min(s.rear.at_face, s.top) - max(s.front.at_face if s.front else 0, s.segment.section.base_thickness)
        for s in stations
    )
    return Ground(side, f"the terrain is higher on the {side}", step)


def _in_front(station: _Station, flank: _Flank) -> tuple[float, float]:
    """The lowest ground over the toe, above the base, and the gradient at which it falls beyond."""
    section = station.segment.section
    toe_end = section.front[-1][0] if station.side == "right" else section.base_width - section.rear[-1][0]
    over = flank.heights[flank.distances <= toe_end]
    level = min(float(np.interp(toe_end, flank.distances, flank.heights)), over.min(initial=math.inf))
    beyond = flank.distances > toe_end + _CLEAR
    falls = (level - flank.heights[beyond]) / (flank.distances[beyond] - toe_end)
    return level - section.base_thickness, float(falls.max(initial=0))


def angle_of(gradient: float) -> float:
    return min(round(math.degrees(math.atan(max(gradient, 0))), 1), 55.0)
