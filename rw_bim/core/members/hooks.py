"""The bends that anchor a bar where it runs out of concrete, in dimensions that can be scheduled."""

import math
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from rw_bim.model.reinforcement import Hook
from rw_bim.standards.bar_shapes import DIMENSION_STEP, LENGTH_STEP, BarShapes

_SHORTER_BY = 2 - math.pi / 2  # an arc than its square corner, in radii
_LONG = 2000.0  # mm; stands for the rest of the bar, before its first bend


class Turn(NamedTuple):
    """A place for a second bend: the outside width of the loop, and the most that its tail can be."""

    width: float
    tail: float
    least_tail: float = 0.0


class Room(NamedTuple):
    """In mm. `straight` is on the bar's axis from the support to the first corner; the rest are outside."""

    straight: float
    leg: float
    turns: Sequence[Turn] = ()
    half_circle: bool = False  # the bar is otherwise straight, so a narrow loop may be one half circle


class Wanted(NamedTuple):
    length: float  # that anchors the bar
    leg: float  # after a single bend, if there is room
    loop: bool  # two bends are better than one
    radius: Callable[[float], float]  # the least inner radius, given the straight length before the bend


class Hooked(NamedTuple):
    hook: Hook
    length: float  # on the axis, from the support to the bar's end
    radius: float  # inner, as bent
    straight: float  # before the bend


def floored(value: float, step: float) -> float:
    return step * math.floor(value / step + 1e-6)


def raised(value: float, step: float) -> float:
    return step * math.ceil(value / step - 1e-6)


def least_radius(shapes: BarShapes, size: int, room: Room, wanted: Wanted) -> float:
    """A wider bend starts sooner, where the bar still carries more."""
    radius = shapes.radius(size)
    while (needed := wanted.radius(room.straight - radius - size / 2)) > radius and radius < room.straight:
        radius = raised(needed, DIMENSION_STEP)
    return radius


def best_hook(shapes: BarShapes, size: int, room: Room, wanted: Wanted) -> Hooked | None:
    """The first that serves, or else that which comes nearest. None if no bend fits."""
    best, worst, standard = None, math.inf, shapes.radius(size)
    radius = min(least_radius(shapes, size, room, wanted), floored(room.straight - size / 2, DIMENSION_STEP))
    while True:
        radius = max(radius, standard)
        for each in hooks_at(shapes, size, room, wanted, radius):
            short = max(wanted.length / each.length, wanted.radius(each.straight) / each.radius)
            if short <= 1:
                return each
            if short < worst:
                best, worst = each, short
        if radius == standard or best:
            return best
        radius -= DIMENSION_STEP


def hooks_at(shapes: BarShapes, size: int, room: Room, wanted: Wanted, radius: float) -> Iterator[Hooked]:
    """With bends of one radius, the best first."""
    if not wanted.loop:
        yield from _single(shapes, size, room, wanted, radius)
    for turn in room.turns:
        yield from _looped(shapes, size, room, wanted, radius, turn)
    if wanted.loop:
        yield from _single(shapes, size, room, wanted, radius)


def _end_leg(wanted: float, shortest: float, most: float) -> float:
    """Room is left for it to come out longer, as a bar's length is rounded up. Zero if none fits."""
    leg = min(raised(max(wanted, shortest), LENGTH_STEP), floored(most - LENGTH_STEP, LENGTH_STEP))
    return leg if leg >= shortest else shortest if shortest <= most else 0.0


def _single(shapes: BarShapes, size: int, room: Room, wanted: Wanted, radius: float) -> Iterator[Hooked]:
    axis = radius + size / 2
    before = room.straight - size / 2 - _SHORTER_BY * axis
    leg = _end_leg(max(wanted.leg, wanted.length - before), shapes.shortest_end(size, radius), room.leg)
    if leg and axis <= room.straight:
        yield Hooked(Hook(radius, leg), before + leg, radius, room.straight - axis)


def _looped(
    shapes: BarShapes, size: int, room: Room, wanted: Wanted, radius: float, turn: Turn
) -> Iterator[Hooked]:
    width = floored(turn.width, DIMENSION_STEP)
    for asked in (radius, (width - 3 * size) / 2) if room.half_circle else (radius,):
        if asked < shapes.radius(size):
            continue
        shape = shapes.shape(((_LONG, 90.0), (width, 90.0), (_LONG, 0.0)), size, asked)
        if shape is None or (shape.form == "hairpin" and not room.half_circle):
            continue
        axis = shape.bend_radius + size / 2
        before = room.straight + width - 1.5 * size - 2 * _SHORTER_BY * axis
        shortest = shapes.shortest_end(size, shape.bend_radius)
        tail = _end_leg(max(turn.least_tail, wanted.length - before), shortest, turn.tail)
        if tail and axis <= room.straight:
            yield Hooked(Hook(asked, width, tail), before + tail, shape.bend_radius, room.straight - axis)
