"""All the elements of a model, with what lies near each and which of them may be a stem."""

import math
from bisect import bisect_left
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely
from shapely import Polygon
from shapely.errors import GEOSException

from rw_bim.model.errors import UnsupportedError
from rw_bim.readers.ifc.elements.element import Element, geometry_fault
from rw_bim.readers.ifc.elements.relations import Relations
from rw_bim.readers.ifc.geometry.bodies import DAMAGE, Bodies
from rw_bim.readers.ifc.geometry.mesh import Solid, cut
from rw_bim.readers.ifc.sections.axis import Axis, Leg, find_axes, turn
from rw_bim.readers.ifc.sections.strips import find_strips

_LOWEST_STEM = 500.0  # mm, of an element that is not classed as a wall
_THINNEST_STEM = 75.0
_LOWEST_SPLIT = 1800.0
_SHORTEST_UNIT = 380.0
_MOST_POINTS = 20_000  # more than this is a tree or a car, unless the model says otherwise
_PARALLEL = 0.01  # mm by which the ends of an edge may differ
_ABOVE, _BELOW = 1500.0, 3000.0  # how far to look for what a wall carries, and for what it stands on


class Box(NamedTuple):
    """An element's extent in a leg's frame."""

    start: float
    left: float
    bottom: float
    end: float
    right: float
    top: float


class Scene:
    def __init__(
        self, elements: list[Element], wanted: set[Element], relations: Relations, bodies: Bodies
    ) -> None:
        self.relations, self.bodies = relations, bodies
        self._built = [element for element in elements if element.solids and element.role != "terrain"]
        self._extents = np.array([element.low + element.high for element in self._built]).reshape(-1, 6)
        self._index = shapely.STRtree(shapely.box(*self._extents[:, (0, 1, 3, 4)].T))
        self.axes: dict[Element, list[Axis]] = {}
        self.shapeless: dict[Element, str] = {}  # stems that have no axis, with the reason
        self.split: set[Element] = set()  # solids that were taken apart into straight walls
        self._wells: dict[Element, shapely.Geometry] = {}
        for element in self._built:
            self._find_stems(element, element in wanted or bool(element.declaration) or element.is_abutment)

    def _find_stems(self, element: Element, wanted: bool) -> None:
        is_wall = element.role == "wall"
        if not is_wall and (element.role in ("pile", "anchor", "roof") or element.height < _LOWEST_STEM):
            return
        if not (is_wall or wanted) and len(element.points) > _MOST_POINTS:
            return
        try:
            axes = [
                axis
                for axis in self._axes(element, is_wall or wanted)
                if is_wall or _is_upright(axis, element)
            ]
        except UnsupportedError as error:
            if is_wall or wanted or (element.role == "other" and element.height > 2 * _ABOVE):
                self.shapeless[element] = f"{error} (it is {element.height:.0f} mm high)"
            return
        except (*DAMAGE, GEOSException) as error:
            element.fault = geometry_fault(error)
            return
        if axes:
            self.axes[element] = axes

    def _axes(self, element: Element, may_split: bool) -> list[Axis]:
        """A solid that branches is split into straight walls, and so is an abutment with its wings."""
        try:
            axes = find_axes(element)
        except UnsupportedError:
            if not (may_split and element.height >= _LOWEST_SPLIT and (strips := find_strips(element))):
                raise
        else:
            has_wings = any(_has_wings(axis, element) for axis in axes)
            if not (has_wings and element.height >= _LOWEST_SPLIT and (strips := find_strips(element))[1:]):
                return axes
        self.split.add(element)
        return strips

    def wells(self, slab: Element) -> shapely.Geometry:
        """Its openings in plan. Raises one of DAMAGE where one cannot be built."""
        if slab not in self._wells:
            solids = [solid for opening in slab.openings for solid in self.bodies.solids(opening)]
            hulls = [shapely.MultiPoint(solid.points[:, :2]).convex_hull for solid in solids]
            self._wells[slab] = shapely.union_all(hulls)
        return self._wells[slab]

    def near(self, element: Element) -> list[Element]:
        """Whatever lies within the reach of a base, in the file's order."""
        (x0, y0, z0), (x1, y1, z1) = element.low, element.high
        reach = min(element.height + 500, 10_000)
        found = self._index.query(shapely.box(x0 - reach, y0 - reach, x1 + reach, y1 + reach))
        extents = self._extents[found]
        found = found[(extents[:, 2] < z1 + _ABOVE) & (extents[:, 5] > z0 - _BELOW)]
        return [self._built[index] for index in sorted(found.tolist()) if self._built[index] is not element]


def _has_wings(axis: Axis, element: Element) -> bool:
    corners = sum(abs(turn(a.along, b.along)) > 0.5 for a, b in pairwise(axis.legs))
    return not axis.closed and (corners > 0 if element.is_abutment else corners > 1 and axis.thickness > 900)


def _is_upright(axis: Axis, element: Element) -> bool:
    """Not a slab, a beam, a column, a rafter or a steel plate."""
    height, thickness = element.height, axis.thickness
    if thickness < _THINNEST_STEM or axis.length < _SHORTEST_UNIT or height <= 1.1 * thickness:
        return False
    raking = axis.alone and math.dist(element.low[:2], element.high[:2]) > 2 * (axis.length + height)
    if raking or (axis.length <= 1.5 * thickness and height >= 3 * thickness):
        return False
    return not is_top_heavy(axis, element)


def is_top_heavy(axis: Axis, element: Element) -> bool:
    """Whether what looks like a stem is the key of a base, or the web of a beam."""
    plan = cut(element.solids, 2, element.high[2] - 0.15 * element.height)
    return sum(piece.area for piece in plan) > 2.5 * axis.thickness * axis.length and axis.alone


class View:
    """Elements as one leg of an axis sees them: station, offset to the right, and height."""

    def __init__(self, leg: Leg) -> None:
        self.leg = leg
        self._solids: dict[Element, list[Solid]] = {}
        self._boxes: dict[Element, Box] = {}
        self._changes: dict[Element, tuple[list[float], list[list[float]]]] = {}
        self._cuts: dict[tuple[Element, float], list[Polygon]] = {}

    def solids(self, element: Element) -> list[Solid]:
        if element not in self._solids:
            self._solids[element] = [solid.placed(self.leg.frame) for solid in element.solids]
        return self._solids[element]

    def box(self, element: Element) -> Box:
        if element not in self._boxes:
            points = self.leg.local(element.points)
            self._boxes[element] = Box(*points.min(axis=0).tolist(), *points.max(axis=0).tolist())
        return self._boxes[element]

    def overlap(self, element: Element) -> tuple[float, float]:
        """The length of the leg that an element lies beside, and the station at the middle of that."""
        box = self.box(element)
        start, end = max(box.start, self.leg.station), min(box.end, self.leg.station + self.leg.length)
        return end - start, (start + end) / 2 + 0.37  # off the middle, where a joint or a vertex often is

    def cut(self, element: Element, station: float) -> list[Polygon]:
        key = element, self.like(element, station)
        if key not in self._cuts:
            self._cuts[key] = cut(self.solids(element), 0, station)
        return self._cuts[key]

    def like(self, element: Element, station: float) -> float:
        """One station for all at which the element has this section: between corners, if no edge is askew."""
        if element not in self._changes:
            lines = np.concatenate([solid.points[solid.edges[:, :2]] for solid in self.solids(element)])
            run = np.abs(lines[:, 1] - lines[:, 0])
            askew = lines[(run[:, 0] > _PARALLEL) & (run[:, 1] + run[:, 2] > _PARALLEL), :, 0]
            self._changes[element] = sorted(set(lines[:, 0, 0].tolist())), np.sort(askew).tolist()
        corners, askew_spans = self._changes[element]
        index = bisect_left(corners, station)
        if index == len(corners) or any(start < station <= end for start, end in askew_spans):
            return station
        return corners[index]

    def glimpse(self, element: Element, station: float) -> list[Polygon]:
        """As `cut`, for an element that need not be a closed solid."""
        try:
            return self.cut(element, station)
        except UnsupportedError:
            return []
