"""Where in the section the bars that run along the wall lie.

Each takes three places side by side: its own, one for the bar that laps with it, one for a U-bar.
"""

import math
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import NamedTuple

from rw_bim.detailing.geometry.planar import (
    GAP,
    Interval,
    bar_count,
    evenly,
    merged,
    nudged,
    offset,
    value_at,
    without,
)
from rw_bim.detailing.section.base import key_faces, key_turns_in_top_mat, top_faces
from rw_bim.detailing.section.envelope import CoverEnvelope
from rw_bim.detailing.section.family import Obstacle
from rw_bim.detailing.section.starters import feet_on_mat
from rw_bim.detailing.section.stem import Face, closer_size
from rw_bim.model.errors import UnsupportedError
from rw_bim.model.reinforcement import Bars
from rw_bim.model.section import Chain

# A bar's x and y, and the step from it to the U-bar's place. The lapping bar lies that step the other way.
Spot = tuple[float, float, float, float]

# Ways to place the base's distribution bars, the best first: how far the top ones may lie below their mat,
# how far the bottom ones lie above theirs, and whether the two layers are staggered.
_ATTEMPTS = (
    ((0,), 0, False),
    ((8,), 0, False),
    ((0,), 8, False),
    ((0, 20, 45, 70, 100), 0, False),
    ((0, 20, 45, 70, 100), 20, False),
    ((0, 20, 45, 70, 100), 45, False),
    ((0, 8), 0, True),
)


class Layers(NamedTuple):
    """The bars of two opposite faces, in pairs: front and rear, or bottom and top."""

    first: list[Spot]
    second: list[Spot]


class Upright(NamedTuple):
    """An upright member, to place horizontal bars in."""

    member: str
    faces: Callable[[float], tuple[Chain, Chain]]  # front and rear at a level
    covers: tuple[float, float]
    front_outside: bool


def stem_bands(
    envelope: CoverEnvelope, faces: tuple[Face, Face], diameter: int, *, under_hairpin: bool
) -> list[tuple[float, float, float]]:
    """The lowest and the highest bar's level, and the height that they serve, between the stem's ledges."""
    section, size = envelope.section, closer_size(envelope)
    radius = envelope.radius(size) + 2 * size * under_hairpin  # a half circle is up to that much rounder
    under_closer = envelope.top_cover + size + max(radius, diameter / 2) + diameter + 2 * GAP
    ledges = [
        (below[-1][1], above[0][1])
        for face in faces
        for below, above in pairwise(face.lifts)
        if below[-1] != above[0]
    ]
    foot = 0 if section.base_thickness else envelope.key_cover
    return [
        (low + max(50, 2 * diameter) + (foot if low == 0 else 0), high - under_closer, high - low)
        for low, high in without((section.base_thickness, envelope.top), ledges)
    ]


def levels_in(low: float, high: float, height: float, bars: Bars) -> list[float]:
    if high < low:
        return []
    most = 1 + math.floor((high - low) / (3 * (bars.diameter + GAP) + 1))
    return evenly(low, high, min(bar_count(height, high - low, bars.spacing), most))


def stem_member(envelope: CoverEnvelope, faces: tuple[Face, Face]) -> Upright:
    front, rear = faces
    plain = (front.lifts[0], rear.lifts[0]) if len(front.lifts) == len(rear.lifts) == 1 else None
    return Upright(
        "stem",
        lambda level: plain or (front.lift_at(level), rear.lift_at(level)),
        (envelope.covers.front, envelope.covers.rear),
        envelope.steel.front_horizontal_outside,
    )


def key_layers(envelope: CoverEnvelope, obstacles: Sequence[Obstacle], slack: float) -> Layers:
    key, main, bars = envelope.section.key, envelope.steel.key, envelope.steel.base_distribution
    if not key or not main or not bars:
        return Layers([], [])
    bend = max(
        (
            top
            for _, _, bottom, top, _, leg in obstacles
            if not leg and bottom < envelope.key_cover - key.depth + 1
        ),
        default=envelope.key_cover - key.depth + main.diameter,
    )
    levels = levels_in(bend + 1.5 * bars.diameter + 2 * GAP, -bars.diameter, key.depth, bars)
    faces = key_faces(key)
    member = Upright("key", lambda _: faces, (envelope.covers.bottom, envelope.covers.bottom), False)
    layers = upright_layers(member, levels, bars.diameter, obstacles, slack)
    # A key too thin for two rows of bars inside its own needs none: it spans nowhere.
    fits = [n for n, (a, b) in enumerate(zip(*layers, strict=True)) if b[0] - a[0] >= bars.diameter + GAP]
    return Layers([layers.first[n] for n in fits], [layers.second[n] for n in fits])


def upright_layers(
    member: Upright, levels: Sequence[float], diameter: int, obstacles: Sequence[Obstacle], slack: float
) -> Layers:
    """Horizontal bars at each level, tied inside whichever vertical bars lie at the face."""
    step, legs = diameter + GAP, []
    for _, _, bottom, top, half, leg in obstacles:
        if leg and (rise := leg[1][1] - leg[0][1]) and abs(lean := (leg[1][0] - leg[0][0]) / rise) <= 1.01:
            keep = (half + diameter / 2 + GAP / 2) * math.hypot(1, lean) + GAP / 2 + slack
            legs.append((bottom - 2 * step, top + 2 * step, leg[0][0] - lean * leg[0][1], lean, keep))
    layers, before = Layers([], []), None
    for y in levels:
        here = sorted([(x + lean * y, lean, keep) for low, high, x, lean, keep in legs if low < y < high])
        faces = member.faces(y)
        if (here, faces) == before:  # the same plumb bars at the same plumb faces
            layers.first.append((layers.first[-1][0], y, 0.0, step))
            layers.second.append((layers.second[-1][0], y, 0.0, step))
            continue
        before = (here, faces) if all(len(face) == 2 and face[0][0] == face[1][0] for face in faces) else None
        for side, chain in enumerate(faces):
            inwards = -1 if side else 1
            x, lean = value_at(chain, 1, y)
            x += inwards * (member.covers[side] + diameter / 2) * math.hypot(1, lean)
            if side or not member.front_outside:
                for other, its_lean, keep in reversed(here) if side else here:
                    keep += step * abs(its_lean - lean)
                    if abs(x - other) < keep:
                        x = other + inwards * keep
            layers[side].append((x, y, lean * step, step))
    return layers


def base_layers(envelope: CoverEnvelope, obstacles: Sequence[Obstacle], slack: float, sway: float) -> Layers:
    """Distribution bars inside the two mats, moved aside where starters, key bars and bends are."""
    steel = envelope.steel
    bars = steel.base_distribution
    if not bars or not (steel.base_bottom or steel.base_top):
        return Layers([], [])
    size, step = bars.diameter, bars.diameter + GAP
    lowest = [steel.base_bottom.diameter if steel.base_bottom else 0]
    if not feet_on_mat(envelope):
        lowest += [zone.bars.diameter for zone in steel.stem_front[:1] + steel.stem_rear[:1]]
    floor = envelope.covers.bottom + max(lowest) + GAP + size / 2
    highest = [steel.base_top, steel.key if key_turns_in_top_mat(envelope) else None]
    under = envelope.covers.top + max(each.diameter if each else 0 for each in highest) + GAP + size / 2
    faces = top_faces(envelope.section)
    under += slack / 2 * (len(faces[0]) > 2 or len(faces) > 1)
    for depths, higher, staggered in _ATTEMPTS:
        # Staggered, the two layers lie side by side, and may share a level.
        level, aside = floor + higher, 1.5 * step * staggered
        whole = (envelope.left + 1.5 * step + sway + aside, envelope.right - 1.5 * step - sway - aside)
        beside = step + slack + sway + aside
        below = _blocked(((envelope.left, level), (envelope.right, level)), obstacles, size, beside)
        options = []
        for deeper in depths:
            top = _top_legs(envelope, faces, under + deeper)
            taken = [each for leg in top for each in _blocked(leg, obstacles, size, beside)]
            taken += [each for leg in top for each in _too_thin(leg, level + 2 * step * (not staggered))]
            options.append((top, without(whole, below + taken)))
        free = merged([each for _, own in options for each in own])
        if places := _spread(free, envelope.section.base_width, bars, sway + 2 * aside):
            layers = Layers([(x - aside, level, step, 0.0) for x in places], [])
            for x in places:
                if len(options) > 1:
                    top = next(top for top, own in options if any(a <= x <= b for a, b in own))
                y, slope = value_at(next((leg for leg in top if x < leg[1][0]), top[-1]), 0, x + aside)
                layers.second.append((x + aside, y, step, slope * step))
            return layers
    raise UnsupportedError(
        f"the base has no room for its distribution bars ({bars}) inside its main bars; "
        "thicken it or use smaller bars"
    )


def _spread(free: list[Interval], width: float, bars: Bars, sway: float) -> list[float] | None:
    if not free:
        return None
    low, high = free[0][0], free[-1][1]
    wanted = evenly(low, high, bar_count(width, high - low, bars.spacing))
    return nudged(wanted, free, 3 * (bars.diameter + GAP) + sway, max(bars.spacing, 200))


def _top_legs(envelope: CoverEnvelope, faces: list[Chain], depth: float) -> list[Chain]:
    """The line of the top distribution bars, in straight pieces from left to right."""
    middle = (envelope.section.front[0][0] + envelope.section.rear[0][0]) / 2
    legs: list[Chain] = [
        leg for face in faces for leg in pairwise(offset(face, -depth)) if leg[1][0] > leg[0][0]
    ]
    pieces: list[Chain] = []
    start = envelope.left
    for leg, following in zip(legs, [*legs[1:], None], strict=True):
        end = envelope.right if following is None else min((leg[1][0] + following[0][0]) / 2, envelope.right)
        if following and following[0][0] < middle < leg[1][0]:
            end = middle
        if end > start:
            pieces.append(((start, value_at(leg, 0, start)[0]), (end, value_at(leg, 0, end)[0])))
            start = end
    return pieces


def _too_thin(leg: Chain, floor: float) -> list[Interval]:
    (x1, y1), (x2, y2) = leg
    if min(y1, y2) >= floor:
        return []
    if max(y1, y2) <= floor:
        return [(x1, x2)]
    x = x1 + (floor - y1) / (y2 - y1) * (x2 - x1)
    return [(x1, x) if y1 < y2 else (x, x2)]


def _blocked(line: Chain, obstacles: Sequence[Obstacle], diameter: int, beside: float) -> list[Interval]:
    """The values of x at which a bar on a line, or one `beside` it, would touch an obstacle."""
    (x1, y1), (x2, y2) = line
    slope, radius = (y2 - y1) / (x2 - x1), diameter / 2 + GAP / 2
    secant, taken = math.hypot(1, slope), []
    lowest, highest = min(y1, y2) - radius - abs(slope) * beside, max(y1, y2) + radius + abs(slope) * beside
    for left, right, bottom, top, half, leg in obstacles:
        if bottom > highest or top < lowest:
            continue
        if leg:
            (a, b), keep = leg, (half + radius) * secant
            above = a[1] - y1 - slope * (a[0] - x1), b[1] - y1 - slope * (b[0] - x1)
            if min(above) >= keep or max(above) <= -keep:
                continue
            if abs(rise := above[1] - above[0]) > 1e-6:
                shares = [min(max((level - above[0]) / rise, 0), 1) for level in (-keep, keep)]
                left, right = sorted(a[0] + share * (b[0] - a[0]) for share in shares)
                left, right = left - half, right + half
        else:
            levels = y1 + slope * (left - radius - x1), y1 + slope * (right + radius - x1)
            if min(levels) - radius > top or max(levels) + radius < bottom:
                continue
        low, high = max(left - radius - beside, x1), min(right + radius + beside, x2)
        if low < high:
            taken.append((low - 1e-6, high + 1e-6))
    return taken
