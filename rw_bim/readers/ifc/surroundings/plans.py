"""The outline that a building's walls draw at a level."""

from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from rw_bim.readers.ifc.elements.element import Element
from rw_bim.readers.ifc.geometry.mesh import pieces
from rw_bim.readers.ifc.sections.scene import Scene

_CLOSED = 250.0  # mm; walls that come within twice this of each other meet
_STOUTEST_COLUMN = 2000.0


class Plan(NamedTuple):
    """Of walls that hang together."""

    outline: BaseGeometry  # all that they enclose, themselves included
    axes: BaseGeometry


class Plans:
    def __init__(self, elements: list[Element], scene: Scene) -> None:
        self._scene = scene
        self._members = [each for each in elements if _is_wall(each, scene) or _is_column(each)]
        boxes = np.array([each.low[:2] + each.high[:2] for each in self._members]).reshape(-1, 4)
        self._index = shapely.STRtree(shapely.box(*(boxes + _CLOSED * np.array([-1, -1, 1, 1])).T))
        self._footprints: dict[Element, BaseGeometry] = {}
        self._neighbours: dict[Element, list[Element]] = {}
        self._plans: dict[frozenset[Element], Plan] = {}

    def at(self, element: Element, level: float) -> Plan:
        group, seen = [element], {element}
        for member in group:
            met = [o for o in self.neighbours(member) if o not in seen and o.low[2] < level < o.high[2]]
            group += met
            seen.update(met)
        if (key := frozenset(seen)) not in self._plans:
            whole = shapely.union_all([self._footprint(member) for member in group])
            filled = shapely.union_all([shapely.Polygon(part.exterior) for part in pieces(whole)])
            outline = filled.buffer(-_CLOSED, join_style="mitre")
            shapely.prepare(outline)
            lines = [axis.points for member in group for axis in self._scene.axes.get(member, ())]
            self._plans[key] = Plan(outline, shapely.MultiLineString(lines))
        return self._plans[key]

    def neighbours(self, element: Element) -> list[Element]:
        """The walls and columns that touch it in plan, at any level."""
        if element not in self._neighbours:
            own = self._footprint(element)
            near = (self._members[index] for index in sorted(self._index.query(own).tolist()))
            self._neighbours[element] = [
                other for other in near if other is not element and own.intersects(self._footprint(other))
            ]
        return self._neighbours[element]

    def _footprint(self, element: Element) -> BaseGeometry:
        if element not in self._footprints:
            strips = [
                shapely.LineString(axis.points).buffer(
                    axis.thickness / 2 + _CLOSED, cap_style="square", join_style="mitre"
                )
                for axis in self._scene.axes.get(element, ())
            ] or [shapely.MultiPoint(element.points[:, :2]).convex_hull.buffer(_CLOSED, join_style="mitre")]
            self._footprints[element] = shapely.union_all(strips)
        return self._footprints[element]


def _is_wall(element: Element, scene: Scene) -> bool:
    """A block of fill is not."""
    return any(element.role == "wall" or axis.thickness < 1000 for axis in scene.axes.get(element, ()))


def _is_column(element: Element) -> bool:
    if element.role not in ("member", "wall") or not element.solids:
        return False
    breadth = max(element.high[0] - element.low[0], element.high[1] - element.low[1])
    return breadth < min(_STOUTEST_COLUMN, element.height)
