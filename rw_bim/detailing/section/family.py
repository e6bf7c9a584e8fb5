"""Bars that lie across the wall, as a section shows them, and the room that they take."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from rw_bim.detailing.geometry.bending import LENGTH_STEP, Bent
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
    spare: Bent | None = None  # a starter with its foot turned the other way, for a corner
    under_top: Callable[[float], Bent | None] | None = None  # a U-bar's shape, from the level of the top
    lower_down: list[Obstacle] = field(default_factory=list)  # of its obstacles, those under a lower top

    def __post_init__(self) -> None:
        self.obstacles = obstacles_of(self.bent, self.callout.bars.diameter)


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
    for left, right, bottom, top, half, leg in first:
        left, right, bottom, top = left - gap, right + gap, bottom - gap, top + gap
        for other in second:
            if other[0] >= right or other[1] <= left or other[2] >= top or other[3] <= bottom:
                continue
            if not leg or not other[5] or distance_between_legs(*leg, *other[5]) < half + other[4] + gap:
                return True
    return False


def is_clear(point: Point, radius: float, obstacles: Iterable[Obstacle]) -> bool:
    """Whether a bar can run along the wall at this point of the section."""
    x, y = point
    left_of, right_of, below, above = x - radius, x + radius, y - radius, y + radius
    for left, right, bottom, top, half, leg in obstacles:
        near = left < right_of and right > left_of and bottom < above and top > below
        if near and (not leg or distance_to_leg(point, *leg) < half + radius):
            return False
    return True


def families_of(envelope: CoverEnvelope, callout: Callout, path: Chain, lap: float) -> list[Family]:
    """The bar on a path: in one piece, or lapped on its longest leg if it is longer than the stock."""
    diameter, stock = callout.bars.diameter, envelope.detailing.stock_length
    bent = envelope.bend_or_trim(path, diameter)
    if bent is None:
        return []
    if bent.shape.length <= stock:
        return [Family(callout, bent)]
    spans = list(map(math.dist, path, path[1:]))
    index = spans.index(max(spans))
    a, b = path[index : index + 2]
    lap += 2 * LENGTH_STEP
    keep = 12 * diameter + GAP  # a lap stays clear of the bends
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
    return families_of(envelope, callout, head, 0) + families_of(envelope, rest, tail, lap - 2 * LENGTH_STEP)
