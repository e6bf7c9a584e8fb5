"""The foot that anchors a stem's bar in the base."""

import math

from rw_bim.detailing.geometry.bending import Bent, outside_gain
from rw_bim.detailing.geometry.planar import GAP, portion, turn_at, value_at
from rw_bim.detailing.section.envelope import CoverEnvelope
from rw_bim.model.errors import UnsupportedError
from rw_bim.model.reinforcement import Bars, Hook
from rw_bim.model.section import Chain, Point
from rw_bim.standards.bar_shapes import LENGTH_STEP


def thickness_of(*layers: Bars | None) -> float:
    return sum(bars.diameter + GAP for bars in layers if bars)


def feet_on_mat(envelope: CoverEnvelope) -> bool:
    """Feet stand on the bottom mat. In a base too thin for that they lie between its main bars."""
    return envelope.joint.under_feet > 0


def foot_level(envelope: CoverEnvelope, diameter: int) -> float:
    return envelope.covers.bottom + envelope.joint.under_feet + diameter / 2


def starter(envelope: CoverEnvelope, line: Chain, top: float, diameter: int, way: int, hook: Hook) -> Bent:
    """A bar from level `top` down a face's `line`, with the foot that was checked, under the other face."""
    down = _down_to_foot(envelope, line, top, diameter)
    (x, y), way = down[-1], -way if hook.away else way
    if not hook.leg:
        bent = envelope.bend_or_trim(down, diameter)
    elif hook.tail:
        # A leaning bar's corner lies beyond that of the plumb one that the loop's width is for.
        plumb = value_at(line, 1, envelope.section.base_thickness)[0]
        corner = max(way * plumb, way * x) * way + way * (hook.leg - diameter)
        path = (*down, (corner, y), (corner, y + hook.tail - diameter / 2))
        bent = envelope.bend(path, diameter, hook.radius)
    else:
        bent = with_leg(envelope, down, (way, 0), diameter, hook)
    if bent is None:
        raise UnsupportedError(
            f"the stem's {diameter} mm starters cannot be bent to fit; thicken the base, or use smaller bars"
        )
    return bent


def with_leg(envelope: CoverEnvelope, path: Chain, way: Point, diameter: int, hook: Hook) -> Bent | None:
    end = leg_end(path[-2], path[-1], way, diameter, hook)
    return envelope.bend((*path, end), diameter, hook.radius)


def leg_end(before: Point, corner: Point, way: Point, diameter: int, hook: Hook) -> Point:
    """Where a hook's leg ends, so that its outside length is the one scheduled."""
    turn = turn_at(before, corner, (corner[0] + way[0], corner[1] + way[1]))
    length = hook.leg - outside_gain(round(math.degrees(turn), 1), diameter, hook.radius)
    return corner[0] + way[0] * length, corner[1] + way[1] * length


def upper_starter(envelope: CoverEnvelope, line: Chain, top: float, diameter: int, way: int) -> Bent:
    """A bar of the stem above a low step, whose lap reaches into the base."""
    down = _down_to_foot(envelope, line, top, diameter)
    x, y = down[-1]
    space = min(
        envelope.reach((x, y), (way, 0), diameter),
        (envelope.right - x if way > 0 else x - envelope.left) - diameter / 2,
    )
    foot = min(envelope.bond[diameter].anchorage + LENGTH_STEP, space - LENGTH_STEP)
    bent = envelope.bend_or_trim((*down, (x + way * foot, y)) if foot > 0 else down, diameter)
    assert bent
    return bent


def _down_to_foot(envelope: CoverEnvelope, line: Chain, top: float, diameter: int) -> Chain:
    section, covers = envelope.section, envelope.covers
    level = foot_level(envelope, diameter)
    x, lean = value_at(line, 1, level)
    left = (envelope.left if section.toe_top else covers.front) + diameter / 2
    right = (envelope.right if section.heel_top else section.base_width - covers.rear) - diameter / 2
    if abs(lean) < 1e-3 or left - 0.5 <= x <= right + 0.5:
        return portion(line, 1, level, top)[::-1]
    # A battered face would carry the bar out through the end of the base, so it drops straight.
    upper = portion(line, 1, section.base_thickness, top)
    while len(upper) > 2 and upper[1][1] < section.base_thickness + 10 * diameter:
        upper = upper[1:]  # two bends so close cannot be made
    return (*upper[::-1], (upper[0][0], level))
