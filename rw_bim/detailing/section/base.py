"""The main bars of the base and of the key."""

import math
from itertools import pairwise

from rw_bim.detailing.geometry.planar import (
    clipped,
    direction,
    floor_to,
    length_of,
    offset,
    portion,
    split_at_hollows,
    towards,
    value_at,
)
from rw_bim.detailing.section.anchorage import check_anchorage, is_tightest_on_right
from rw_bim.detailing.section.envelope import CoverEnvelope
from rw_bim.detailing.section.family import Callout, Family, families_of
from rw_bim.detailing.section.starters import leg_end, thickness_of
from rw_bim.model.errors import UnsupportedError
from rw_bim.model.reinforcement import Bars, Hooks
from rw_bim.model.section import Chain, Key, Section
from rw_bim.standards.bar_shapes import DIMENSION_STEP, LENGTH_STEP


def top_lap(envelope: CoverEnvelope, diameter: int) -> float:
    return envelope.lap(diameter, poor=envelope.section.base_thickness > envelope.laps.deepest_good_bond)


def top_faces(section: Section) -> list[Chain]:
    """The top of the base from left to right, run on under the stem, in parts that one bar can follow."""
    toe, heel = section.toe_top, section.heel_top
    front, rear = section.front[0][0], section.rear[0][0]
    if not toe and not heel:
        return [(section.front[0], section.rear[0])]
    # Between two slopes a bar is bent anyway, so it can follow a small difference in level too.
    ridge = toe and heel and min(toe[-1][1] - toe[0][1], heel[0][1] - heel[-1][1]) > 50
    if toe and heel and abs(toe[-1][1] - heel[0][1]) < (10 if ridge else 1):
        chains = [(*toe, *heel)]
    else:
        chains = [(*toe, (rear, toe[-1][1]))] if toe else []
        chains += [((front, heel[0][1]), *heel)] if heel else []
    if any(b[0] - a[0] < 0.9 * abs(b[1] - a[1]) for c in chains for a, b in pairwise(c)):
        raise UnsupportedError("the top of the base has a step, which its top bars cannot follow")
    return [part for chain in chains for part in split_at_hollows(chain, 1)]


def mats(envelope: CoverEnvelope) -> list[Family]:
    steel, found = envelope.steel, []
    if bars := steel.base_bottom:
        level, hooks = envelope.covers.bottom + bars.diameter / 2, envelope.joint.bottom
        ends = ((envelope.left + bars.diameter / 2, level), (envelope.right - bars.diameter / 2, level))
        # A loop of the top bars closes the edge already, unless the end of a toe is counted on.
        counted = any("at the end" in check.where for _, check, _ in envelope.anchorages)
        left, right = (bool(hook and hook.tail and not counted) for hook in envelope.joint.top)
        path = _with_bobs(envelope, ends, bars, 1, (not left, not right), hooks)
        if len(path) == 2 and is_tightest_on_right(envelope):
            # Rounding shortens a straight bar at its last point.
            path = ((envelope.right - floor_to(envelope.right - envelope.left, LENGTH_STEP), level), path[1])
        check_anchorage(envelope, "bottom", [path], bars.diameter, _radius(hooks))
        callout = Callout("bottom", "base", "main", "bottom", bars)
        found += families_of(envelope, callout, path, envelope.lap(bars.diameter), _radius(hooks))
    if bars := steel.base_top:
        faces = top_faces(envelope.section)
        paths = [
            _top_bar(envelope, face, bars, (n == 0, n == len(faces) - 1)) for n, face in enumerate(faces)
        ]
        radius = _radius(envelope.joint.top)
        check_anchorage(envelope, "top", paths, bars.diameter, radius)
        for number, path in enumerate(paths, 1):
            callout = Callout(f"top {number}", "base", "main", "top", bars)
            found += families_of(envelope, callout, path, top_lap(envelope, bars.diameter), radius)
    return found


def _top_bar(envelope: CoverEnvelope, face: Chain, bars: Bars, outermost: tuple[bool, bool]) -> Chain:
    """A bar under one part of the top. It runs to the end of the base, or a lap on into the concrete."""
    diameter = bars.diameter
    line = offset(face, -envelope.covers.top - diameter / 2)
    left, right = envelope.left + diameter / 2, envelope.right - diameter / 2
    run_on = top_lap(envelope, diameter) + LENGTH_STEP
    ends = []
    for is_outermost, limit, (end, inner) in zip(
        outermost, (left, right), (line[:2], line[:-3:-1]), strict=True
    ):
        way = direction(inner, end)
        span = math.dist(inner, end)
        reach = envelope.reach(towards(inner, end, min(span / 2, 50)), way, diameter) + min(span / 2, 50)
        far = inner[0] + way[0] * min(reach, math.inf if is_outermost else span + run_on)
        ends.append(max(far, limit) if way[0] < 0 else min(far, limit))
    if ends[1] - ends[0] < LENGTH_STEP:
        raise UnsupportedError("the base is too small for its top bars and their cover")
    for n, (is_outermost, limit) in enumerate(zip(outermost, (left, right), strict=True)):
        if is_outermost and abs(ends[n] - limit) > 100:
            raise UnsupportedError(f"the top bars have no room to reach the end of the {('toe', 'heel')[n]}")
    at_end = (abs(ends[0] - left) < 50, abs(ends[1] - right) < 50)
    stopped = (at_end[0] or ends[0] > line[0][0] - 50, at_end[1] or ends[1] < line[-1][0] + 50)
    return _with_bobs(envelope, portion(line, 0, *ends), bars, -1, stopped, _own_hooks(envelope, face))


def _radius(hooks: Hooks) -> float:
    return max((hook.radius for hook in hooks if hook), default=0.0)


def _own_hooks(envelope: CoverEnvelope, face: Chain) -> Hooks:
    """A hook belongs to the bar that passes the stem's opposite face."""
    (left, right), section = envelope.joint.top, envelope.section
    start, end, front, rear = face[0][0], face[-1][0], section.front[0][0], section.rear[0][0]
    return left if start < rear < end else None, right if start < front < end else None


def _with_bobs(
    envelope: CoverEnvelope, path: Chain, bars: Bars, up: int, wanted: tuple[bool, bool], hooks: Hooks
) -> Chain:
    """Turn the ends of a mat's bar towards the other mat: as they were checked, or to close the edge."""
    diameter = bars.diameter
    radius = _radius(envelope.joint.top if up < 0 else hooks) or envelope.radius(diameter)
    shortest = envelope.shortest_end(diameter, radius) - diameter / 2
    far_cover = envelope.covers.bottom if up < 0 else envelope.section.base_thickness - envelope.covers.top
    bobbed: list[Chain] = []
    plain: list[Chain] = []
    for (x, y), inner, side, is_wanted, hook in zip(
        (path[0], path[-1]), (path[1], path[-2]), (envelope.left, envelope.right), wanted, hooks, strict=True
    ):
        if hook:
            end: Chain = (leg_end(inner, (x, y), (0, up), diameter, hook), (x, y))
            if hook.tail:
                back, level = (
                    math.copysign(hook.tail - diameter / 2, inner[0] - x),
                    y + up * (hook.leg - diameter),
                )
                end = ((x + back, level), (x, level), (x, y))
            bobbed.append(end)
            plain.append(end)
            continue
        # An end without a bob runs on to the cover.
        plain.append(((side, y) if y == inner[1] and abs(side - x) < diameter else (x, y),))
        space = min(envelope.reach((x, y), (0, up), diameter, to_cut_end=True), up * (far_cover - y))
        # The last bob may come out longer by what the bar's length is rounded up.
        length = min(space - LENGTH_STEP, envelope.bond[diameter].anchorage_poor + radius)
        # Where the bar slopes, the outside of its bend lies less far beyond the corner.
        length = max(length, shortest + (y != inner[1]))
        bobbed.append(((x, y + up * length), (x, y)) if is_wanted and length <= space + 1 else plain[-1])
    for first, last in ((bobbed[0], bobbed[1]), (plain[0], bobbed[1]), (bobbed[0], plain[1])):
        if envelope.bend(choice := (*first, *path[1:-1], *last[::-1]), diameter, radius):
            return choice
    return (*plain[0], *path[1:-1], *plain[1])


def key_faces(key: Key) -> tuple[Chain, Chain]:
    """Front and rear, rising."""
    return (
        ((key.tip_position, -key.depth), (key.position, 0.0)),
        ((key.tip_position + key.tip_thickness, -key.depth), (key.position + key.thickness, 0.0)),
    )


def key_bars(envelope: CoverEnvelope) -> list[Family]:
    """A U-bar whose legs anchor straight in the base, or else a bar to each face, turned over at its top."""
    key, bars = envelope.section.key, envelope.steel.key
    if not key or not bars:
        return []
    diameter = bars.diameter
    bottom, inset = envelope.key_cover + diameter / 2 - key.depth, envelope.covers.bottom + diameter / 2
    faces = key_faces(key)
    lines = (offset(faces[0], -inset), offset(faces[1], inset))
    if value_at(lines[1], 1, bottom)[0] - value_at(lines[0], 1, bottom)[0] < diameter:
        raise UnsupportedError(f"the key is too thin for {diameter} mm bars and their cover")
    needed = envelope.least_anchorage(diameter, "key")
    full = max(envelope.bond[diameter].anchorage, needed)
    top = min(_key_ceiling(envelope, lines, diameter, 0) - LENGTH_STEP, full + LENGTH_STEP)
    if top - LENGTH_STEP >= needed:
        path = (*portion(lines[0], 1, bottom, top)[::-1], *portion(lines[1], 1, bottom, top))
        if (bent := envelope.bend(path, diameter)) and bent.shape.length <= envelope.detailing.stock_length:
            return [Family(Callout("key", "key", "main", "both faces", bars), bent)]
    headroom = 0 if key_turns_in_top_mat(envelope) else _top_mat(envelope) + 2 * DIMENSION_STEP
    top = min(_key_ceiling(envelope, lines, diameter, headroom), full + LENGTH_STEP)
    return [
        _turned_over(
            envelope, Callout(f"key {name}", "key", "main", f"{name} face", bars), leg, other, needed
        )
        for name, line, other in (("front", *lines), ("rear", *lines[::-1]))
        for leg in [portion(line, 1, bottom, top)]
    ]


def _top_mat(envelope: CoverEnvelope) -> float:
    return thickness_of(envelope.steel.base_top, envelope.steel.base_distribution)


def key_turns_in_top_mat(envelope: CoverEnvelope) -> bool:
    """A key's bars turn over under the top mat. In a base too thin for that, they do so between its bars."""
    steel, key = envelope.steel, envelope.section.key
    if not key or not steel.key:
        return False
    depth = (
        envelope.section.base_depth(key.position + key.thickness / 2)
        - envelope.covers.top
        - envelope.covers.bottom
    )
    mats = _top_mat(envelope) + thickness_of(steel.base_bottom, steel.base_distribution)
    return depth - mats < steel.key.diameter + 3 * DIMENSION_STEP


def _key_ceiling(
    envelope: CoverEnvelope, lines: tuple[Chain, Chain], diameter: int, headroom: float
) -> float:
    levels = [envelope.section.base_thickness - envelope.covers.top - headroom - diameter / 2]
    for low, high in lines:
        way = direction(low, high)
        levels.append(high[1] + way[1] * envelope.reach(high, way, diameter, headroom))
    return min(levels)


def _turned_over(
    envelope: CoverEnvelope, callout: Callout, leg: Chain, other: Chain, needed: float
) -> Family:
    diameter = callout.bars.diameter
    radius, (foot, head) = envelope.radius(diameter), leg
    headroom = 0 if key_turns_in_top_mat(envelope) else _top_mat(envelope) + DIMENSION_STEP
    ways = {
        way: min(envelope.reach(head, (way, 0), diameter, headroom), limit - diameter / 2) - LENGTH_STEP
        for way, limit in ((1, envelope.right - head[0]), (-1, head[0] - envelope.left))
    }
    way = max(ways, key=lambda each: ways[each])
    wanted = envelope.bond[diameter].anchorage_poor - head[1] + radius + LENGTH_STEP
    end = (head[0] + way * min(max(wanted, envelope.shortest_end(diameter)), ways[way]), head[1])
    across = (value_at(other, 1, foot[1])[0], foot[1])
    bent = envelope.bend((across, foot, head, end), diameter) or envelope.bend((foot, head, end), diameter)
    inside = sum(map(length_of, clipped(bent.path, 1, 0, math.inf))) - radius / 2 if bent else 0
    if bent is None or inside < needed or bent.shape.length > envelope.detailing.stock_length:
        raise UnsupportedError(
            f"the base has no room to anchor the key's {diameter} mm bars; thicken it or use smaller bars"
        )
    return Family(callout, bent)
