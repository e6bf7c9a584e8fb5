"""Bars that lie across the wall, as a section shows them, and the room that they take."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import NamedTuple

from rw_bim.detailing.geometry.bending import Bent
from rw_bim.detailing.geometry.planar import (
    GAP,
    distance_between_legs,
    distance_to_leg,
    length_of,
    towards,
    turn_at,
)
from rw_bim.detailing.section.envelope import CoverEnvelope
from rw_bim.model.cage import Member, Role
from rw_bim.model.errors import UnsupportedError
from rw_bim.model.reinforcement import Bars
from rw_bim.model.section import Chain, Point
from rw_bim.standards.bar_shapes import LENGTH_STEP

# The box round a leg or a bend: left, right, bottom, top. Then the bar's radius, and the leg's ends.
Obstacle = tuple[float, float, float, float, float, tuple[Point, Point] | None]


class Callout(NamedTuple):
    """What a set of bars is. `name` is unique in its stretch of wall."""

    name: str
    member: Member
    role: Role
    position: str
    bars: Bars


@dataclass
class Family:
    """One bar of the section, repeated along the wall."""

    callout: Callout
    bent: Bent
    obstacles: list[Obstacle] = field(init=False)
    needed_above: float = -math.inf  # a sloping top below this level leaves no need for it
    radius: float = 0.0  # of its bends, where that is not the standard one
    halves: tuple["Family | None", ...] = ()  # where alternate bars differ: the even ones, and the odd
    under_top: Callable[[float], Bent | None] | None = None  # a U-bar's shape, from the level of the top
    lower_down: list[Obstacle] = field(default_factory=list)  # of its obstacles, those under a lower top

    def __post_init__(self) -> None:
        self.obstacles = obstacles_of(self.bent, self.callout.bars.diameter)


def alternating(even: Sequence[Family], odd: Sequence[Family]) -> list[Family]:
    """One family for each name, which takes the room of both its bars."""
    found = []
    sides = [{family.callout.name: family for family in side} for side in (even, odd)]
    for name, family in (sides[1] | sides[0]).items():
        first, second = (side.get(name) for side in sides)
        if first != second:
            callout = family.callout._replace(
                bars=Bars(family.callout.bars.diameter, 2 * family.callout.bars.spacing)
            )
            names = (name, f"{name}, staggered")
            halves = [
                each and replace(each, callout=callout._replace(name=own))
                for each, own in zip((first, second), names, strict=True)
            ]
            found.append(replace(family, halves=tuple(halves)))
            found[-1].obstacles = [each for half in halves if half for each in half.obstacles]
        else:
            found.append(family)
    return found


def obstacles_of(bent: Bent, diameter: float) -> list[Obstacle]:
    path, half = bent.path, diameter / 2
    found: list[Obstacle] = []
    for a, b in pairwise(path):
        left, right = (a[0], b[0]) if a[0] < b[0] else (b[0], a[0])
        bottom, top = (a[1], b[1]) if a[1] < b[1] else (b[1], a[1])
        found.append((left - half, right + half, bottom - half, top + half, half, (a, b)))
    for a, b, c in zip(path, path[1:], path[2:], strict=False):
        reach = (bent.shape.bend_radius + half) * math.tan(abs(turn_at(a, b, c)) / 2)
        xs, ys = zip(towards(b, a, reach), b, towards(b, c, reach), strict=True)
        found.append((min(xs) - half, max(xs) + half, min(ys) - half, max(ys) + half, half, None))
    return found


def meet(first: Iterable[Obstacle], second: list[Obstacle], gap: float) -> bool:
    """Whether two bars would come within `gap` of each other if they lay in one plane."""
    for one in first:
        left, right, bottom, top = one[0] - gap, one[1] + gap, one[2] - gap, one[3] + gap
        for other in second:
            if other[0] >= right or other[1] <= left or other[2] >= top or other[3] <= bottom:
                continue
            if _distance(one, other) < gap:
                return True
    return False


def _distance(one: Obstacle, other: Obstacle) -> float:
    """Between two obstacles whose boxes meet; never more than the true one."""
    if one[5] and other[5]:
        return distance_between_legs(*one[5], *other[5]) - one[4] - other[4]
    (*_, half, leg), (left, right, bottom, top, *_) = (one, other) if one[5] else (other, one)
    if leg is None:
        return 0.0
    middle = ((left + right) / 2, (bottom + top) / 2)
    return distance_to_leg(middle, *leg) - half - math.hypot(right - left, top - bottom) / 2


def is_clear(point: Point, radius: float, obstacles: Iterable[Obstacle]) -> bool:
    """Whether a bar can run along the wall at this point of the section."""
    x, y = point
    left_of, right_of, below, above = x - radius, x + radius, y - radius, y + radius
    for left, right, bottom, top, half, leg in obstacles:
        near = left < right_of and right > left_of and bottom < above and top > below
        if near and (not leg or distance_to_leg(point, *leg) < half + radius):
            return False
    return True


def families_of(
    envelope: CoverEnvelope, callout: Callout, path: Chain, lap: float, radius: float = 0
) -> list[Family]:
    """The bar on a path: in one piece, or lapped on its longest leg if it is longer than the stock."""
    diameter, stock = callout.bars.diameter, envelope.detailing.stock_length
    bent = envelope.bend_or_trim(path, diameter, radius)
    if bent is None:
        return []
    if bent.shape.length <= stock:
        return [Family(callout, bent, radius=radius)]
    spans = list(map(math.dist, path, path[1:]))
    index = spans.index(max(spans))
    a, b = path[index : index + 2]
    lap += 2 * LENGTH_STEP
    keep = max(12 * diameter, radius + 6 * diameter) + GAP  # a lap stays clear of the bends
    first = min(stock - length_of(path[: index + 1]) - 2 * LENGTH_STEP, spans[index] - keep)
    first = min(first, max(spans[index] - lap, (spans[index] + lap) / 2))
    if first < max(2 * lap if len(path) == 2 and spans[index] - first + lap > stock else 0, lap + keep):
        raise UnsupportedError(
            f"the {callout.member}'s {diameter} mm bars cannot be lapped from stock {stock:g} mm long; "
            "raise detailing.stock_length"
        )
    head = (*path[: index + 1], towards(a, b, first))
    tail = (towards(a, b, first - lap), *path[index + 1 :])
    rest = callout._replace(name=f"{callout.name}+")
    return [
        *families_of(envelope, callout, head, 0, radius),
        *families_of(envelope, rest, tail, lap - 2 * LENGTH_STEP, radius),
    ]
