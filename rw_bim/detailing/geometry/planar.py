"""Geometry on a line and in a plane, in plain floats."""

import math
from collections.abc import Iterable, Sequence
from itertools import pairwise

from rw_bim.model.section import Chain, Point

Interval = tuple[float, float]

GAP = 2.0  # mm between bars that are tied together: room for their ribs


def floor_to(value: float, step: float) -> float:
    return step * math.floor(value / step + 1e-6)


def ceil_to(value: float, step: float) -> float:
    return step * math.ceil(value / step - 1e-6)


def length_of(path: Sequence[Sequence[float]]) -> float:
    return sum(map(math.dist, path, path[1:]))


def turn_at(a: Point, b: Point, c: Point) -> float:
    """Radians; to the left is positive."""
    x1, y1, x2, y2 = b[0] - a[0], b[1] - a[1], c[0] - b[0], c[1] - b[1]
    return math.atan2(x1 * y2 - y1 * x2, x1 * x2 + y1 * y2)


def direction(a: Point, b: Point) -> Point:
    span = math.dist(a, b)
    return (b[0] - a[0]) / span, (b[1] - a[1]) / span


def towards(a: Point, b: Point, distance: float) -> Point:
    share = distance / math.dist(a, b)
    return a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1])


def mitre(before: Point, after: Point) -> Point:
    """From a corner between two unit directions to that corner of the parallel line 1 to the left."""
    scale = 1 + before[0] * after[0] + before[1] * after[1]
    return -(before[1] + after[1]) / scale, (before[0] + after[0]) / scale


def offset(chain: Chain, left: float) -> Chain:
    ways = list(map(direction, chain, chain[1:]))
    mitres = map(mitre, [ways[0], *ways], [*ways, ways[-1]])
    return tuple((x + left * dx, y + left * dy) for (x, y), (dx, dy) in zip(chain, mitres, strict=True))


def value_at(chain: Chain, axis: int, position: float) -> tuple[float, float]:
    """The other coordinate of a chain that rises on `axis`, and its slope. The chain runs on straight."""
    index = 1
    while index < len(chain) - 1 and position >= chain[index][axis]:
        index += 1
    a, b = chain[index - 1], chain[index]
    slope = (b[1 - axis] - a[1 - axis]) / (b[axis] - a[axis])
    return a[1 - axis] + slope * (position - a[axis]), slope


def portion(chain: Chain, axis: int, low: float, high: float) -> Chain:
    """The part between two positions of a chain that rises on `axis`, run on straight where need be."""
    ends = [(position, value_at(chain, axis, position)[0]) for position in (low, high)]
    first, last = [(b, a) for a, b in ends] if axis else ends
    return (first, *(point for point in chain[1:-1] if low + 1 < point[axis] < high - 1), last)


def clipped(path: Chain, axis: int, low: float, high: float) -> list[Chain]:
    """The pieces of any path that lie between two positions."""
    pieces: list[list[Point]] = []
    for a, b in pairwise(path):
        rise = b[axis] - a[axis]
        if abs(rise) < 1e-9:
            enter, leave = (0.0, 1.0) if low <= a[axis] <= high else (1.0, 0.0)
        else:
            enter, leave = sorted(((low - a[axis]) / rise, (high - a[axis]) / rise))
        if low > high or min(leave, 1) - max(enter, 0) < 1e-6:
            continue
        span = math.dist(a, b)
        start = a if enter <= 0 else towards(a, b, enter * span)
        if not pieces or pieces[-1][-1] != start:
            pieces.append([start])
        pieces[-1].append(b if leave >= 1 else towards(a, b, leave * span))
    return [tuple(piece) for piece in pieces]


def split_at_hollows(chain: Chain, hollow: int) -> list[Chain]:
    """Cut a face at its re-entrant corners: a bar bent round one would burst the cover.

    `hollow` is the sign of the turn at such a corner.
    """
    parts = [[chain[0], chain[1]]]
    for a, b, c in zip(chain, chain[1:], chain[2:], strict=False):
        turn = turn_at(a, b, c)
        if abs(turn) < 1e-4:
            parts[-1].pop()
        elif hollow * turn > 0:
            parts.append([b])
        parts[-1].append(c)
    return [tuple(part) for part in parts]


def distance_to_leg(point: Point, a: Point, b: Point) -> float:
    dx, dy = b[0] - a[0], b[1] - a[1]
    share = min(max(((point[0] - a[0]) * dx + (point[1] - a[1]) * dy) / (dx * dx + dy * dy), 0), 1)
    return math.hypot(a[0] + share * dx - point[0], a[1] + share * dy - point[1])


def distance_between_legs(a: Point, b: Point, c: Point, d: Point) -> float:
    if turn_at(a, b, c) * turn_at(a, b, d) < 0 and turn_at(c, d, a) * turn_at(c, d, b) < 0:
        return 0.0
    return min(
        distance_to_leg(a, c, d), distance_to_leg(b, c, d), distance_to_leg(c, a, b), distance_to_leg(d, a, b)
    )


def without(whole: Interval, holes: Iterable[Interval]) -> list[Interval]:
    """What is left of an interval, in order."""
    left, (start, end) = [], whole
    for low, high in sorted(holes):
        if start <= low and start <= end:
            left.append((start, min(low, end)))
        start = max(start, high)
    return [*left, (start, end)] if start <= end else left


def merged(intervals: Iterable[Interval]) -> list[Interval]:
    """Their union, in order."""
    union: list[Interval] = []
    for low, high in sorted(intervals):
        if union and low <= union[-1][1]:
            union[-1] = (union[-1][0], max(high, union[-1][1]))
        else:
            union.append((low, high))
    return union


def evenly(low: float, high: float, count: int) -> list[float]:
    if count == 1:
        return [(low + high) / 2]
    pitch = (high - low) / (count - 1)
    return [low + n * pitch for n in range(count)]


def bar_count(width: float, between_outermost: float, spacing: float) -> int:
    """Enough bars to give a whole width its steel per metre, none further apart than `spacing`."""
    return max(math.ceil(width / spacing - 1e-6), math.ceil(between_outermost / spacing - 1e-6) + 1)


def nudged(
    wanted: Iterable[float], free: Sequence[Interval], apart: float, most: float
) -> list[float] | None:
    """Each position moved the least way into a free interval, or None if one would move more than `most`."""
    placed: list[float] = []
    floor, first = -math.inf, 0
    for position in wanted:
        while first < len(free) and free[first][1] < max(floor, position - most):
            first += 1
        best = math.inf
        for index in range(first, len(free)):
            low, high = free[index]
            nearest = min(max(position, low, floor), high)
            if abs(nearest - position) >= abs(best - position):
                break
            best = nearest
        if abs(best - position) > most:
            return None
        placed.append(best)
        floor = best + apart
    return placed
