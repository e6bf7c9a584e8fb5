"""From a bar's path to a bar that can be bent and scheduled."""

import math
from collections.abc import Sequence
from functools import lru_cache
from itertools import accumulate, pairwise
from typing import NamedTuple

from rw_bim.detailing.geometry.planar import floor_to, length_of, towards, turn_at
from rw_bim.model.cage import Shape
from rw_bim.model.section import Chain, Point
from rw_bim.standards.bar_shapes import DIMENSION_STEP, LENGTH_STEP, BarShapes, corner_reach


class Bent(NamedTuple):
    """A bar's axis with sharp corners, and the shape that it is scheduled as."""

    path: Chain
    shape: Shape


def outside_gain(turn: float, diameter: int, radius: float) -> float:
    """By how much a leg's outside length exceeds its axis, at a bend through `turn` degrees."""
    if abs(turn) == 90:
        return diameter / 2
    half = math.tan(math.radians(abs(turn)) / 2)
    return (radius + diameter) * corner_reach(turn) - (radius + diameter / 2) * half


def _legs(path: Sequence[Point], diameter: int, radius: float) -> tuple[list[float], list[float]]:
    """Each leg's outside length, and the turn after it."""
    lengths, turns, hand = list(map(math.dist, path, path[1:])), [], 0
    for index, angle in enumerate(map(turn_at, path, path[1:], path[2:])):
        turn = round(10 * math.degrees(angle)) / 10
        hand = hand or (-1 if turn < 0 else 1)
        gain = outside_gain(turn, diameter, radius)
        lengths[index] += gain
        lengths[index + 1] += gain
        turns.append(hand * turn)
    return lengths, [*turns, 0.0]


@lru_cache(maxsize=8)  # a bar is tried, then checked, then fixed
def bend(shapes: BarShapes, path: Chain, diameter: int, radius: float, fixed: int = 1) -> Bent | None:
    """Shorten a path's legs to round dimensions, so that the bar drawn is the bar scheduled.

    The bend at index `fixed` stays where it is; of a straight bar, the first point. None if it cannot
    be bent.
    """
    if len(path) == 2:
        length = floor_to(math.dist(*path), LENGTH_STEP)
        if length <= 0:
            return None
        return Bent((path[0], towards(path[0], path[1], length)), shapes.straight(length, diameter))
    lengths, turns = _legs(path, diameter, radius)
    shortest = shapes.shortest_end(diameter, radius)
    rounded = [floor_to(length, DIMENSION_STEP) for length in lengths]
    for end in (0, -1):
        if (coarse := floor_to(lengths[end], LENGTH_STEP)) >= shortest:
            rounded[end] = coarse
    shape = shapes.shape(tuple(zip(rounded, turns, strict=True)), diameter, radius)
    if shape is None:
        return None
    points = [towards(path[0], path[1], lengths[0] - rounded[0]), path[1]]
    for index in range(1, len(lengths)):
        a, b = path[index], path[index + 1]
        share = 1 - (lengths[index] - rounded[index]) / math.dist(a, b)
        points.append((points[-1][0] + share * (b[0] - a[0]), points[-1][1] + share * (b[1] - a[1])))
    if fixed > 1:
        dx, dy = path[fixed][0] - points[fixed][0], path[fixed][1] - points[fixed][1]
        points = [(x + dx, y + dy) for x, y in points]
    return Bent(tuple(points), shape)


def bend_or_trim(shapes: BarShapes, path: Chain, diameter: int, radius: float) -> Bent | None:
    """As `bend`, but leave off end legs that are too short to bend."""
    while len(path) > 2:
        highest = max(range(1, len(path) - 1), key=lambda index: round(path[index][1]))
        # Over a tapering base, fixing the highest bend keeps its depth.
        if bent := bend(shapes, path, diameter, radius, highest):
            return bent
        path = path[1:] if math.dist(*path[:2]) < math.dist(*path[-2:]) else path[:-1]
    return bend(shapes, path, diameter, radius)


def along_curve(shapes: BarShapes, path: Chain, diameter: int, nominal: float) -> Shape:
    """The shape of a bar that follows a curved wall's faces. `nominal` is its length, a round one."""
    radius = shapes.radius(diameter)
    lengths, turns = _legs(path, diameter, radius)
    # The bends' places are rounded, not the legs, whose errors would add up.
    places = (5.0 * round(place / 5) for place in accumulate(lengths, initial=0.0))
    legs = tuple(zip((max(b - a, 5.0) for a, b in pairwise(places)), turns, strict=True))
    if len(legs) == 1:
        return shapes.straight(nominal, diameter)
    arc = _arc_radius(path)
    if arc is not None:
        inner = 5.0 * round((arc - diameter / 2) / 5)
        return shapes.arc(nominal, diameter, inner)
    return shapes.faceted(legs, nominal, diameter)


def _arc_radius(path: Chain) -> float | None:
    """The radius of the circle that a path's corners lie on, if they are the chords of one."""
    turns = list(map(turn_at, path, path[1:], path[2:]))
    if len(turns) < 2:
        return None
    chord, turn = length_of(path[1:-1]) / (len(turns) - 1), sum(turns) / len(turns)
    spans = list(map(math.dist, path, path[1:]))
    # The two end legs are parts of chords. Straight runs, uneven bends and coarse facets are no arc.
    even = all(abs(span - chord) < 0.25 * chord for span in spans[1:-1]) and max(spans) < 1.5 * chord
    if not even or any(abs(each - turn) >= 0.25 * abs(turn) for each in turns) or chord * abs(turn) / 8 > 25:
        return None
    return chord / (2 * math.sin(abs(turn) / 2))
