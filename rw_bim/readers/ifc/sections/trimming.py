"""Takes cornices, corbels and grooves off a cut, to leave the stem that works."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np
import shapely
from shapely import Polygon

from rw_bim.readers.ifc.elements.element import Element
from rw_bim.readers.ifc.geometry.mesh import cut, pieces
from rw_bim.readers.ifc.sections.axis import Axis

DEEPEST_GROOVE = 40.5  # mm
_THINNEST_TOP = 150.0
_MOST_LEVELS = 12
_MOST_TRIMMED = 0.35  # of the area


def cores(polygon: Polygon, *, may_lop: bool) -> Iterator[Polygon]:
    """Ever less of a cut that is no wall's section as it is."""
    if core := _without_overhangs(polygon):
        yield core
    if may_lop:
        left, bottom, right, top = polygon.bounds
        levels = {
            int(y) for _, y in shapely.get_coordinates(polygon).tolist() if y > 0.4 * bottom + 0.6 * top
        }
        for level in sorted(levels, reverse=True)[1:_MOST_LEVELS]:
            for lower in pieces(shapely.clip_by_rect(polygon, left - 1, bottom - 1, right + 1, level - 1)):
                if _foot(lower) == bottom:
                    yield _without_overhangs(lower) or lower


def _without_overhangs(polygon: Polygon) -> Polygon | None:
    """Less all that lies above a face that looks down, other than the underside. None if no wall is left."""
    _, bottom, _, top = polygon.bounds
    edges = list(pairwise(shapely.get_coordinates(shapely.orient_polygons(polygon)).tolist()))
    ledge = min((a[1] for a, b in edges if a[0] - b[0] > max(abs(a[1] - b[1]), 100)), default=top)
    shadows = []
    for (x1, y1), (x2, y2) in edges:
        low, is_short = min(y1, y2), abs(y2 - y1) < 0.4 * (top - bottom)
        is_clear = low > min(ledge, (bottom + top) / 2) or (x2 - x1 < DEEPEST_GROOVE and low > bottom + 100)
        if x2 - x1 > 0.5 and is_short and is_clear:
            shadows.append(shapely.box(x1 - 0.01, low, x2 + 0.01, top + 1))
    if not shadows or polygon.interiors:
        return None
    core = min(pieces(polygon.difference(shapely.union_all(shadows))), key=_foot, default=None)
    if core is None:
        return None
    core = _to_where_it_is_thin(core, min(shadow.bounds[1] for shadow in shadows))
    if core.area < (1 - _MOST_TRIMMED) * polygon.area:
        return None
    return core


def _foot(polygon: Polygon) -> float:
    return polygon.bounds[1]


def _to_where_it_is_thin(core: Polygon, above: float) -> Polygon:
    """A back wall that stands on a corbel leaves only a sliver over the stem."""
    left, bottom, right, _ = core.bounds
    levels = sorted({round(y, 1) for _, y in shapely.get_coordinates(core).tolist() if y > above - 1})
    for low, high in pairwise(levels):
        band = shapely.clip_by_rect(core, left - 1, low, right + 1, high)
        if high - low > 100 and band.area < _THINNEST_TOP * (high - low):
            lower = pieces(shapely.clip_by_rect(core, left - 1, bottom - 1, right + 1, low))
            return min(lower, key=_foot, default=core)
    return core


def within_reveals(stem: Element, axis: Axis) -> tuple[float, float] | None:
    """Offsets of the faces behind the upright grooves of a straight stem, if it has any."""
    if len(axis.legs) > 1 or not axis.alone or len(stem.points) < 16 or axis.thickness < _THINNEST_TOP:
        return None
    solids = [solid.placed(axis.legs[0].frame) for solid in stem.solids]
    offsets = np.concatenate([solid.points[:, 1] for solid in solids])
    left, right = float(offsets.min()), float(offsets.max())
    if right - left > axis.thickness + 2 * DEEPEST_GROOVE:
        return None
    plan = shapely.get_coordinates(cut(solids, 2, stem.low[2] + 0.45 * stem.height + 0.37))
    if not len(plan) or np.ptp(plan[:, 1]) < right - left - 1:
        return None
    inner = plan[(plan[:, 0] > axis.thickness) & (plan[:, 0] < axis.length - axis.thickness), 1]
    depths = [float(each[each < DEEPEST_GROOVE].max(initial=0)) for each in (inner - left, right - inner)]
    return (left + depths[0], right - depths[1]) if max(depths) > 5 else None
