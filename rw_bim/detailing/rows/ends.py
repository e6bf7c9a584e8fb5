"""U-bars that close the free ends of stem, base and key, lapped with the bars along the wall."""

import math
from collections.abc import Sequence

from rw_bim.detailing.geometry.bending import Bent
from rw_bim.detailing.geometry.plan import interpolate
from rw_bim.detailing.geometry.planar import GAP, direction, distance_to_leg, floor_to
from rw_bim.detailing.rows.longitudinal import Layer, spans_at
from rw_bim.detailing.rows.run import Draft, Run
from rw_bim.detailing.section.family import Callout, Obstacle, is_clear
from rw_bim.model.cage import Move
from rw_bim.model.section import Point
from rw_bim.model.wall import Point3
from rw_bim.standards.bar_shapes import DIMENSION_STEP, LENGTH_STEP

_WIDTH_STEP = 50.0  # between the widths of U-bars in a member that tapers


def leg_of(lap: float) -> float:
    """A lap, and what rounding may take from the U-bar and from the straight bar."""
    return lap + 2 * LENGTH_STEP


def sway_of(run: Run, leg: float) -> tuple[float, float]:
    """In a curved run: how far the wall strays from a U-bar's straight legs, and their angle to its end."""
    plan, sway, angle = run.plan, 0.0, 0.0
    for end in () if plan.is_straight else (0, 1):
        for x in (0.0, plan.width):
            line = plan.line(x)
            far = interpolate(line[-end] + (-1 if end else 1) * (leg + 150), line, plan.stations)
            path = plan.path(x, *sorted((plan.stations[-end], far)))
            sway = max(sway, *(distance_to_leg(point, path[0], path[-1]) for point in path))
            chord, way = direction(path[0], path[-1]), plan.way(end)
            angle = max(angle, abs(chord[0] * way[1] - chord[1] * way[0]))
    return 1.3 * sway, 1.5 * angle


def end_bars(run: Run, layers: tuple[Layer, Layer], obstacles: Sequence[Obstacle]) -> list[Draft]:
    first, second = layers
    member, bars = first.callout.member, first.callout.bars
    wanted = leg_of(max(first.lap, second.lap))
    sway, angle = sway_of(run, wanted)
    pairs = _legs_in_section(run, layers, obstacles, sway)
    varies = (
        run.is_mitred or not run.plan.is_straight or (member == "stem" and bool(run.slope or run.openings))
    )

    def place(end: int, a: Point, b: Point, width: float, level: float) -> tuple[float, float]:
        """The station of a U-bar's back, and its legs' length."""
        skew = angle * (width if member != "base" else 0)
        station, space = _room_at_end(run, first, end, (a[0], b[0]), level, skew)
        return station, floor_to(min(wanted, space) + bars.diameter / 2, DIMENSION_STEP) - bars.diameter / 2

    rows = []
    for end, name in enumerate(("start", "end")):
        if run.plan.ends[end].kind != "free" or not pairs:
            continue
        callout = Callout(f"U {name}", member, "edge", name, bars)
        equal: dict[object, list[tuple[Point, Point, float, float]]] = {}
        station, leg = place(end, *pairs[0])
        for a, b, width, level in pairs:
            if varies:
                station, leg = place(end, a, b, width, level)
            key = (width, leg) if run.plan.is_straight else (width, leg, a[0], b[0])
            equal.setdefault(key, []).append((a, b, station, leg))
        rows += [row for each in equal.values() if (row := _row(run, callout, end, each))]
    return rows


def _legs_in_section(
    run: Run, layers: tuple[Layer, Layer], obstacles: Sequence[Obstacle], sway: float
) -> list[tuple[Point, Point, float, float]]:
    """Each U-bar's two legs, its outside width, and the level of the bar that it laps with."""
    diameter, upright = layers[0].callout.bars.diameter, layers[0].callout.member != "base"
    pairs = []
    for (x1, y1, dx1, dy1), (x2, y2, dx2, dy2) in zip(layers[0].spots, layers[1].spots, strict=False):
        if upright:
            pairs.append(((x1 + dx1 + sway, y1 + dy1), x2 + dx2 - x1 - dx1 - 2 * sway + diameter, y1))
        else:
            slope = dy2 / dx2
            pairs.append(((x1 + dx1 + sway, y1), y2 + dy2 - y1 + (slope - abs(slope)) * sway + diameter, y1))
    narrowest = floor_to(min([width for _, width, _ in pairs], default=0), DIMENSION_STEP)
    choices = {full: _widths(full, narrowest) for full in {round(width, 6) for _, width, _ in pairs}}
    found = []
    for a, full, level in pairs:
        for width in choices[round(full, 6)]:
            b = (a[0] + width - diameter, a[1]) if upright else (a[0], a[1] + width - diameter)
            if sway:
                fits = all(
                    is_clear((x + sway * n / 4, y), diameter / 2 + GAP / 4, obstacles)
                    for x, y in (a, b)
                    for n in range(-4, 5)
                )
            else:  # the layer's own places are known to be clear
                fits = full - width <= GAP / 2 or is_clear(b, diameter / 2 + GAP / 4, obstacles)
            if fits:
                found.append((a, b, width, level))
                break
    return found


def _widths(full: float, narrowest: float) -> tuple[float, float]:
    """One of a few widths, to save marks; or failing that the widest that fits."""
    exact = floor_to(full, DIMENSION_STEP)
    return narrowest + floor_to(exact - narrowest, _WIDTH_STEP), exact


def _room_at_end(
    run: Run, layer: Layer, end: int, xs: Point, level: float, skew: float
) -> tuple[float, float]:
    """The station of a U-bar's back, and how long its legs can be."""
    plan, sign, diameter = run.plan, -1 if end else 1, layer.callout.bars.diameter
    x = sum(xs) / 2
    station = plan.limit(end, x, run.end_cover(end, layer.callout.member) + diameter / 2 + skew)
    spans = [spans_at(run, layer, each, level) for each in xs]
    if not all(spans) or any(sign * (each[-end][end] - station) > LENGTH_STEP for each in spans):
        return station, 0.0
    far = min(sign * (each[-end][1 - end] - station) for each in spans)
    if plan.ends[1 - end].kind == "free":
        far = min(far, sign * ((plan.start + plan.end) / 2 - station) - diameter)
    else:
        far -= diameter
    return station, far * plan.crowding(*xs) - LENGTH_STEP


def _row(run: Run, callout: Callout, end: int, bars: list[tuple[Point, Point, float, float]]) -> Draft | None:
    (a, b, station, leg), diameter, sign = bars[0], callout.bars.diameter, -1 if end else 1
    width = math.dist(a, b)
    if min(leg, b[0] - a[0] + b[1] - a[1]) < diameter:
        return None
    bent = run.envelope.bend(((leg, 0), (0, 0), (0, width), (leg, width)), diameter)
    if bent is None:
        return None
    local = tuple((*(b if across else a), station + sign * along) for along, across in bent.path)
    shifts = tuple([(each[0][0] - a[0], each[0][1] - a[1], each[2] - station) for each in bars])
    placed = None if run.plan.is_straight else _on_chord(run, bent, (a, b), station, sign, shifts)
    return run.draft(callout, bent.shape, local, shifts, placed, tapers=True)


def _on_chord(
    run: Run, bent: Bent, legs: tuple[Point, Point], station: float, sign: int, shifts: Sequence[Point3]
) -> tuple[tuple[Point3, ...], tuple[Move, ...]]:
    """A U-bar in a curved run, with its middle on the chord of the wall."""
    plan, x = run.plan, (legs[0][0] + legs[1][0]) / 2
    line = plan.line(x)
    far = interpolate(interpolate(station, plan.stations, line) + sign * bent.path[0][0], line, plan.stations)
    east, north = plan.point(x, station)
    dx, dy = direction((east, north), plan.point(x, far))
    hand = sign * plan.segment.direction
    points = []
    for along, across in bent.path:
        aside, level = legs[across > 0][0] - x, run.level + legs[across > 0][1]
        points.append((east + along * dx + hand * aside * dy, north + along * dy - hand * aside * dx, level))
    return tuple(points), tuple(Move((0.0, 0.0, y)) for _, y, _ in shifts)
