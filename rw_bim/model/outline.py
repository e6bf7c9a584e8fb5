"""The one step from a polygon to a section, for models, drawings and typed dimensions alike."""

import math
from itertools import pairwise

from shapely import Polygon, clip_by_rect

from rw_bim.model.errors import UnsupportedError
from rw_bim.model.section import Chain, Key, Point, Section, from_lowest_left

_SNAP = 0.6  # mm; coordinates closer than this are one
_SLACK = 5.0  # mm that a face may lean out, or a ledge fall, through rounding in the source
_LARGEST_FILLET = 320.0  # mm along each face
_LARGEST_CHAMFER = 60.0
_STEEPEST_LEDGE = 1.04  # rise over run, so that a 45° haunch belongs to the base
_THINNEST_STEM = 50.0
_SLENDEREST_BLOCK = 0.3  # width over height of a gravity wall that has no base of its own


def section_from_outline(
    polygon: Polygon, base_top: float | None = None, *, bare: bool = False
) -> tuple[Section, Point]:
    """Find stem, toe, heel and key in an upright polygon in mm.

    `base_top` is the y of the base's top, where the source knows it; it is needed only for a base that
    is flush with the stem. Returns the section and where its origin lies in the polygon's coordinates.
    With `bare`, a stem that has no base is a section too.
    Raises UnsupportedError, with the reason, for any other shape.
    """
    outline = _tidy(polygon)
    body = _without_fillets(outline)
    origin = (min(x for x, _ in body), _underside(body))
    outline, body = _moved(outline, origin), _moved(body, origin)
    left, right = _sides(body)
    level = _base_level(left, right, None if base_top is None else base_top - origin[1])
    toe_top, front = _split(left, level)
    heel_top, rear = _split(right, level)
    section = Section(
        outline=outline,
        toe_top=toe_top,
        front=front,
        rear=rear,
        heel_top=heel_top[::-1],
        body=body,
        base_width=max(x for x, _ in body),
        top=max(y for _, y in outline),
        key=_key(body),
    )
    if section.stem_top_thickness < _THINNEST_STEM:
        raise UnsupportedError(f"the stem is under {_THINNEST_STEM:.0f} mm thick at its top")
    if level == 0 and not bare and section.base_width < _SLENDEREST_BLOCK * section.top:
        raise UnsupportedError("it has no base, and is too slender for a gravity wall")
    return section, origin


def _tidy(polygon: Polygon) -> Chain:
    if polygon.is_empty or not polygon.is_valid or polygon.area < _THINNEST_STEM**2:
        raise UnsupportedError("its outline crosses itself or has no area")
    if polygon.interiors:
        raise UnsupportedError("its section has a void")
    points = [(point[0], point[1]) for point in polygon.exterior.coords[:-1]]
    xs, ys = _snapped([x for x, _ in points]), _snapped([y for _, y in points])
    ring = _corners([(xs[x], ys[y]) for x, y in points])
    if len(ring) < 4:
        raise UnsupportedError("its outline has fewer than four corners")
    return ring if polygon.exterior.is_ccw else ring[::-1]


def _snapped(values: list[float]) -> dict[float, float]:
    snapped, anchor = {}, -math.inf
    for value in sorted(values):
        if value - anchor > _SNAP:
            anchor = value
        snapped[value] = anchor
    return snapped


def _corners(points: list[Point]) -> Chain:
    """The ring without repeated points and points on a straight edge."""
    index = 0
    while index < len(points) > 2:
        before, point, after = points[index - 1], points[index], points[(index + 1) % len(points)]
        if abs(_turn(before, point, after)) <= _SNAP / 2 * math.dist(before, after):
            del points[index]
            index = max(index - 1, 0)
        else:
            index += 1
    return tuple(points)


def _turn(a: Point, b: Point, c: Point) -> float:
    return (b[0] - a[0]) * (c[1] - b[1]) - (b[1] - a[1]) * (c[0] - b[0])


def _moved(ring: Chain, origin: Point) -> Chain:
    return from_lowest_left(tuple((round(x - origin[0], 1), round(y - origin[1], 1)) for x, y in ring))


def _without_fillets(ring: Chain) -> Chain:
    """Square up each corner that short sloping edges cut off or fill in."""
    edges = list(pairwise((*ring, ring[0])))
    faces = [
        index
        for index, (a, b) in enumerate(edges)
        if a[0] == b[0] or a[1] == b[1] or math.dist(a, b) > _LARGEST_FILLET * math.sqrt(2)
    ]
    if len(faces) < 3 or len(faces) == len(edges):
        return ring
    points: list[Point] = []
    for this, following in pairwise((*faces, faces[0])):
        between = [ring[(this + 1 + n) % len(ring)] for n in range((following - this) % len(ring))]
        corner = _squared(edges[this], edges[following]) if len(between) > 1 else None
        points.extend([corner] if corner else between)
    return _corners(points)


def _squared(first: tuple[Point, Point], second: tuple[Point, Point]) -> Point | None:
    (a, b), (c, d) = first, second
    cross = (b[0] - a[0]) * (d[1] - c[1]) - (b[1] - a[1]) * (d[0] - c[0])
    if abs(cross) < 0.7 * math.dist(a, b) * math.dist(c, d):
        return None
    reach = ((c[0] - a[0]) * (d[1] - c[1]) - (c[1] - a[1]) * (d[0] - c[0])) / cross
    corner = (a[0] + reach * (b[0] - a[0]), a[1] + reach * (b[1] - a[1]))
    largest = _LARGEST_CHAMFER if cross > 0 else _LARGEST_FILLET
    beyond_both = reach >= 1 and math.dist(corner, d) >= math.dist(c, d)
    return corner if beyond_both and max(math.dist(corner, b), math.dist(corner, c)) <= largest else None


def _underside(body: Chain) -> float:
    """The highest level edge that faces down in the lower half: a key hangs below it."""
    middle = (min(y for _, y in body) + max(y for _, y in body)) / 2
    levels = [
        max(a[1], b[1])
        for a, b in pairwise((*body, body[0]))
        if b[0] - a[0] > 4 * _SLACK and abs(b[1] - a[1]) <= _SLACK and a[1] < middle
    ]
    if not levels:
        raise UnsupportedError("the underside of its base is not level")
    return max(levels)


def _part(body: Chain, low: float, high: float) -> Chain:
    part = clip_by_rect(Polygon(body), -1, low, math.inf, high)
    if not isinstance(part, Polygon):
        raise UnsupportedError("it has more than one key or more than one stem")
    ring = _corners([(point[0], point[1]) for point in part.exterior.coords[:-1]])
    return ring if part.exterior.is_ccw else ring[::-1]


def _key(body: Chain) -> Key | None:
    depth = -min(y for _, y in body)
    if depth <= _SLACK:
        return None
    ring = _part(body, -math.inf, -_SLACK if any(-_SLACK <= y < 0 for _, y in body) else 0)
    root = [x for x, y in ring if y >= -_SLACK]
    tip = [x for x, y in ring if y <= _SLACK - depth]
    if len(ring) != 4 or len(tip) != 2 or min(tip) < min(root) - _SLACK or max(tip) > max(root) + _SLACK:
        raise UnsupportedError("the underside of its base is neither level nor a plain key")
    return Key(min(root), depth, max(root) - min(root), min(tip), max(tip) - min(tip))


def _sides(body: Chain) -> tuple[Chain, Chain]:
    """The left and the right side, each from the underside to the top of the stem's face."""
    ring = body if min(y for _, y in body) == 0 else _part(body, 0, math.inf)
    start = ring.index(min(ring, key=lambda point: (point[1], point[0])))
    ring = (*ring[start + 1 :], *ring[: start + 1])
    summit = ring.index(max(ring, key=lambda point: point[1]))
    left, right = list(ring[summit:][::-1]), list(ring[: summit + 1])
    for side, inwards in ((left, 1), (right, -1)):
        for a, b in pairwise(side):
            if b[1] < a[1] - _SLACK:
                raise UnsupportedError("it has more than one stem, or a recess")
            if (b[0] - a[0]) * inwards < -_SLACK:
                cause = "part of it overhangs, or the underside of its base is not level"
                raise UnsupportedError(f"{cause}, {a[1]:.0f} mm above its underside")
        while len(side) > 1 and _is_ledge(side[-2], side[-1]):
            side.pop()
    if min(len(left), len(right)) < 2 or min(left[-1][1], right[-1][1]) < ring[summit][1] / 2:
        raise UnsupportedError("it has no stem")
    return tuple(left), tuple(right)


def _is_ledge(a: Point, b: Point) -> bool:
    return b[1] - a[1] <= _STEEPEST_LEDGE * abs(b[0] - a[0])


def _first_ledge(side: Chain) -> tuple[int, int] | None:
    """Indices of the outer and the inner end of the lowest ledge."""
    ledges = [_is_ledge(a, b) for a, b in pairwise(side)]
    if True not in ledges:
        return None
    outer = ledges.index(True)
    return outer, ledges.index(False, outer)


def _base_level(left: Chain, right: Chain, base_top: float | None) -> float:
    """Where stem and base meet. A ledge well above the other side's is a step of the stem."""
    ledges = sorted(
        (side[ends[1]][1], abs(side[ends[1]][0] - side[ends[0]][0]))
        for side in (left, right)
        if (ends := _first_ledge(side))
    )
    top = min(left[-1][1], right[-1][1])
    if base_top is not None and 0 < base_top < top:
        levels = [level for level, _ in ledges if level <= base_top + _SLACK]
        return max(levels, default=round(base_top, 1))
    if not ledges or ledges[0][0] > max(top / 2, 2 * ledges[0][1]):
        return 0.0
    (lowest, _), (highest, reach) = ledges[0], ledges[-1]
    return highest if highest < top and highest <= max(1.5 * lowest, reach) else lowest


def _split(side: Chain, level: float) -> tuple[Chain, Chain]:
    """A side as the top of its overhang, from the outer end, and the stem's face."""
    ends = _first_ledge(side)
    overhang = side[ends[0] : ends[1] + 1] if ends and side[ends[1]][1] <= level else ()
    above = next(index for index, (_, y) in enumerate(side) if y > level)
    (x1, y1), (x2, y2) = side[above - 1], side[above]
    foot = (round(x1 + (x2 - x1) * (level - y1) / (y2 - y1), 3), level)
    return overhang, (foot, *side[above:])
