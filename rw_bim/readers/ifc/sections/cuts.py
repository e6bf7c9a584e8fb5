"""One cut across a wall, and how two cuts compare. Points are (offset to the right, height) in mm."""

import math
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import cast

import numpy as np
import shapely
from shapely import Polygon

from rw_bim.model.errors import UnsupportedError
from rw_bim.model.outline import section_from_outline
from rw_bim.model.section import Chain, Point, Section
from rw_bim.readers.ifc.elements.element import Element

LOWEST_STEM = 300.0  # mm; where a sloping top falls below this, the wall has ended
_CREST = 80.0  # depth of the chamfers and the crossfall at a stem's top


@dataclass(frozen=True)
class Cut:
    """`section` is None where the shape is not a wall's, and `reason` then says why."""

    shape: tuple[Polygon, ...] = ()
    top: float = -math.inf
    section: Section | None = None
    origin: Point = (0.0, 0.0)
    reason: str = "there is no wall"
    parts: tuple[Element, ...] = ()  # base and key, where they are other elements
    span: tuple[float, float] = (0.0, 0.0)  # of the whole base, before a slab is held to a width
    slab: Element | None = None
    notes: tuple[str, ...] = ()  # what was joined to it, or left out
    doubts: tuple[str, ...] = ()  # where its base could be read another way
    juts: tuple[Polygon, ...] = ()  # cornices and the like, which are not in the section
    untrimmed: "Cut | None" = None  # as it was with them

    @property
    def found(self) -> Section:
        assert self.section is not None
        return self.section

    @property
    def base_top(self) -> float:
        return self.origin[1] + self.found.base_thickness

    @property
    def is_wall(self) -> bool:
        return self.section is not None and self.section.stem_height >= LOWEST_STEM - 1

    @cached_property
    def polygon(self) -> Polygon:
        return cast(Polygon, shapely.polygons(np.add(self.found.outline, self.origin)))

    def with_height(self, height: float) -> "Cut":
        """With the stem cut down or raised until the section is so high."""
        section, (x0, y0) = self.found, self.origin
        if abs(height - section.top) < 1.5:
            return self
        if height < section.top:
            polygon = cast(Polygon, shapely.clip_by_rect(section.polygon, -1, -math.inf, math.inf, height))
        else:
            crest = min(section.front[-1][1], section.rear[-1][1]) - _CREST
            polygon = Polygon([(x, y + height - section.top if y > crest else y) for x, y in section.outline])
        lower, origin = section_of(polygon, section.base_thickness or None, bare=True)
        return replace(self, section=lower, origin=(x0 + origin[0], y0 + origin[1]), top=y0 + height)


def section_of(polygon: Polygon, base_top: float | None, *, bare: bool = False) -> tuple[Section, Point]:
    """As `section_from_outline`, but walls of one shape share the work and the Section."""
    if shapely.get_num_interior_rings(polygon):
        return section_from_outline(polygon)
    points = shapely.get_coordinates(polygon)[:-1]
    left, bottom = points.min(axis=0).tolist()
    ring = tuple(map(tuple, (points - (left, bottom)).round(1).tolist()))
    found = _section_or_reason(ring, None if base_top is None else round(base_top - bottom, 1), bare)
    if isinstance(found, str):
        raise UnsupportedError(found)
    return found[0], (found[1][0] + left, found[1][1] + bottom)


@lru_cache(maxsize=2048)
def _section_or_reason(ring: Chain, base_top: float | None, bare: bool) -> tuple[Section, Point] | str:
    try:
        return section_from_outline(Polygon(ring), base_top, bare=bare)
    except UnsupportedError as error:
        return str(error)


def difference(a: Cut, b: Cut) -> float:
    """How far apart two sections lie, in mm, below the lower of their tops."""
    if a.section is b.section:
        return math.dist(a.origin, b.origin)
    level = min(a.origin[1] + a.found.top, b.origin[1] + b.found.top) - _CREST
    apart = _apart_below(a, b, level)
    if apart < 1 or a.found.steps or b.found.steps or abs(a.found.top - b.found.top) < 1:
        return apart
    # Under a sloping top a battered face may twist, to keep the thickness at the top.
    tops = [[cut.origin[0] + x for x in cut.found.stem_faces(math.inf)] for cut in (a, b)]
    twisted = max(abs(first - second) for first, second in zip(*tops, strict=True))
    return min(apart, max(twisted, _apart_below(a, b, max(a.base_top, b.base_top) + 1)))


def _apart_below(a: Cut, b: Cut, level: float) -> float:
    first, second = shapely.clip_by_rect([a.polygon, b.polygon], -1e13, -1e13, 1e13, level)
    apart = float(shapely.hausdorff_distance(first, second))
    return math.inf if math.isnan(apart) else apart
