"""Rows of bars along the wall: cut to the stock length, stopped at ends, openings and a sloping top."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from rw_bim.detailing.geometry.bending import along_curve
from rw_bim.detailing.geometry.plan import interpolate
from rw_bim.detailing.geometry.planar import GAP, Interval, ceil_to, floor_to, length_of, without
from rw_bim.detailing.rows.run import ALONE, Draft, Run
from rw_bim.detailing.section.distribution import Spot
from rw_bim.detailing.section.family import Callout
from rw_bim.model.cage import Shape
from rw_bim.model.errors import UnsupportedError
from rw_bim.model.section import Point
from rw_bim.model.wall import Point3
from rw_bim.standards.bar_shapes import LENGTH_STEP

_SHORTEST = 150.0  # of a piece that is worth fixing


class Layer(NamedTuple):
    callout: Callout
    spots: Sequence[Spot]
    lap: float
    headroom: float = 0.0  # from a bar's axis up to a sloping top


def stagger_of(lap: float, stock: float, laps_apart: float) -> float:
    """Between the laps of neighbouring bars: what the standard asks, if the stock is long enough."""
    return min(ceil_to(laps_apart * lap, LENGTH_STEP), max(floor_to((stock - 2.2 * lap) / 2, LENGTH_STEP), 0))


def cut_to_stock(
    length: float, lap: float, stock: float, laps_apart: float, *, staggered: bool
) -> list[Interval]:
    """Where each piece of a line of bars starts, and its length."""
    stock = floor_to(stock, LENGTH_STEP)
    if length < stock + LENGTH_STEP:
        return [(0.0, floor_to(length, LENGTH_STEP))]
    lap = ceil_to(lap, LENGTH_STEP)
    if stock < 2 * lap + 4 * LENGTH_STEP:
        raise UnsupportedError(
            f"bars {stock:g} mm long are too short for laps of {lap:g} mm; raise detailing.stock_length"
        )
    stagger, advance = stagger_of(lap, stock, laps_apart), stock - lap
    joints = math.ceil((length + stagger - stock) / advance)
    first = min(stock, floor_to(length - (joints - 1) * advance - lap, LENGTH_STEP)) - staggered * stagger
    first = max(first, ceil_to(length - joints * advance, LENGTH_STEP))
    pieces = [(0.0, first), *((first - lap + n * advance, stock) for n in range(joints - 1))]
    last = ceil_to(length - (first - lap + (joints - 1) * advance), LENGTH_STEP)
    return [*pieces, (length - last, last)]


def spans_at(run: Run, layer: Layer, x: float, y: float) -> list[Interval]:
    """The stations between which a bar can run."""
    member, diameter = layer.callout.member, layer.callout.bars.diameter
    start, end = run.last_station(0, member, x, diameter), run.last_station(1, member, x, diameter)
    if member != "stem":
        return [(start, end)]
    if run.slope:
        low = run.station_of_top(y + layer.headroom)
        start, end = (max(start, low), end) if run.slope > 0 else (start, min(end, low))
    keep = run.envelope.stem_cover + diameter / 2
    if not run.openings:
        return [(start, end)]
    sideways = run.sideways(keep)
    keep += diameter + GAP
    holes = [
        (o.start - sideways, o.end + sideways) for o in run.openings if o.bottom - keep < y < o.top + keep
    ]
    return without((start, end), holes)


def longest_bar(run: Run, x: float) -> float:
    """The stock length, or less where a curved bar would be too wide to carry."""
    plan, stock = run.plan, run.envelope.detailing.stock_length
    while not plan.is_straight and stock > 4000:
        line = plan.line(x)
        starts = [
            line[0] + n * stock / 4 for n in range(max(math.ceil(4 * (line[-1] - line[0]) / stock) - 3, 1))
        ]
        if all(
            _rise(run, x, line, start, min(start + stock, line[-1])) < run.envelope.shapes.widest_load - 250
            for start in starts
        ):
            break
        stock -= 500
    return stock


def _rise(run: Run, x: float, line: list[float], start: float, end: float) -> float:
    path = run.plan.path(x, *(interpolate(each, line, run.plan.stations) for each in (start, end)))
    (x1, y1), (x2, y2) = path[0], path[-1]
    across = [(east - x1) * (y2 - y1) - (north - y1) * (x2 - x1) for east, north in path]
    return (max(across) - min(across)) / max(math.dist(path[0], path[-1]), 1)


def rows_along(run: Run, layer: Layer) -> list[Draft]:
    if not layer.spots:
        return []
    plan = run.plan
    varies = run.is_mitred or not plan.is_straight
    varies = varies or (layer.callout.member == "stem" and bool(run.slope or run.openings))
    stock = min(longest_bar(run, layer.spots[end][0]) for end in (0, -1))
    equal: dict[object, list[tuple[float, float, float, float]]] = {}
    pieces: list[list[tuple[int, float, float]]] = []
    for index, (x, y, step_x, step_y) in enumerate(layer.spots):
        if varies or index < 2:
            pieces.append(_pieces(run, layer, (x, y, step_x), stock, index % 2 == 1))
        for lapping, start, length in pieces[index if varies else index % 2]:
            bar = (x - lapping * step_x, y - lapping * step_y, start, length)
            equal.setdefault(length if plan.is_straight else (length, bar[0], start), []).append(bar)
    tapers = run.is_mitred or not plan.is_straight or (layer.callout.member == "stem" and bool(run.slope))
    return [_row(run, layer.callout, bars, tapers) for bars in equal.values()]


def _pieces(
    run: Run, layer: Layer, spot: tuple[float, float, float], stock: float, staggered: bool
) -> list[tuple[int, float, float]]:
    """For each piece of one line of bars: whether it lies in the lapping place, its station and length."""
    plan, (x, y, step_x) = run.plan, spot
    lines = (plan.line(x), plan.line(x - step_x))
    found = []
    for span in spans_at(run, layer, x, y):
        if plan.is_straight:
            start, end, spare = *span, 0.0
        else:
            start, end = (interpolate(station, plan.stations, lines[0]) for station in span)
            spare = abs(lines[1][-1] - lines[0][-1]) + 1  # the lapping bar's line is longer or shorter
        if end - start - spare < _SHORTEST:
            continue
        pieces = cut_to_stock(
            end - start - spare,
            layer.lap + spare + run.lap_spare,
            stock,
            run.envelope.laps.stagger,
            staggered=staggered,
        )
        for index, (at, length) in enumerate(pieces):
            station = start + at if plan.is_straight else interpolate(start + at, lines[0], plan.stations)
            found.append((index % 2, station, length))
    return found


def _row(run: Run, callout: Callout, bars: list[tuple[float, float, float, float]], tapers: bool) -> Draft:
    plan, (x, y, start, length) = run.plan, bars[0]
    shifts = tuple([(each[0] - x, each[1] - y, each[2] - start) for each in bars])
    if plan.is_straight:
        shape = run.envelope.shapes.straight(length, callout.bars.diameter)
        return run.draft(callout, shape, ((x, y, start), (x, y, start + length)), shifts, tapers=tapers)
    line = plan.line(x)
    end = interpolate(interpolate(start, plan.stations, line) + length + 1, line, plan.stations)
    shape, path, local_path = bar_along(run, callout.bars.diameter, (x, y), (start, end))
    return run.draft(callout, shape, local_path, shifts, (path, run.moves(shifts)), tapers=tapers)


def bar_along(
    run: Run, diameter: int, spot: Point, span: Interval
) -> tuple[Shape, tuple[Point3, ...], tuple[Point3, ...]]:
    """One bar that follows the wall between two stations: its shape, its path and its local path."""
    plan, line = run.plan, run.plan.line(spot[0])
    start, end = (interpolate(station, plan.stations, line) for station in span)
    length = floor_to(end - start, LENGTH_STEP)
    last = interpolate(start + length, line, plan.stations)
    path = plan.path(spot[0], span[0], last)
    if abs(excess := length_of(path) - length) > 1:  # past a mitre the line is no measure of the bar
        last = interpolate(start + length - excess, line, plan.stations)
        path = plan.path(spot[0], span[0], last)
    points = tuple((*point, run.level + spot[1]) for point in path)
    return along_curve(run.envelope.shapes, path, diameter, length), points, ((*spot, span[0]), (*spot, last))


def raking_rows(run: Run, callout: Callout, lap: float, ends: tuple[Spot, Spot], drop: float) -> list[Draft]:
    """A bar `drop` below a sloping top, between two spots of the section."""
    plan, diameter, (low, high) = run.plan, callout.bars.diameter, ends
    lean, x = (high[0] - low[0]) / (high[1] - low[1]), (low[0] + high[0]) / 2
    first, last = sorted(run.station_of_top(spot[1] + drop) for spot in ends)
    level_run = Layer(callout._replace(member="key"), (), lap)
    keep = 2 * diameter + abs(high[0] - low[0]) * run.is_mitred
    start, end = spans_at(run, level_run, x, 0)[0]
    span = (max(first, start + keep), min(last, end - keep))
    holes = []
    for hole in run.openings:
        clear = run.sideways(run.envelope.stem_cover + 3 * diameter)
        if min(run.top(hole.start - clear), run.top(hole.end + clear)) - drop < hole.top + clear * run.secant:
            holes.append((hole.start - clear, hole.end + clear))

    def point(station: float, lapping: int) -> tuple[float, float, float]:
        y = run.top(station) - drop - lapping * (diameter + GAP) * run.secant
        return low[0] + lean * (y - low[1]), y, station

    def path(start: float, end: float, lapping: int) -> tuple[tuple[float, float, float], ...]:
        return tuple(run.world(*point(station, lapping)) for station in plan.bends_between(start, end))

    rows = []
    for start, end in without(span, holes):
        if end - start < 2 * _SHORTEST:
            continue
        whole = length_of(path(start, end, 0))
        pieces = cut_to_stock(
            whole - 5,
            lap + 100,
            longest_bar(run, x),
            run.envelope.laps.stagger,
            staggered=callout.name.startswith("rear"),
        )
        for index, (at, length) in enumerate(pieces):
            a, b = (start + (end - start) * each / whole for each in (at, at + length))
            for _ in range(0 if plan.is_straight else 3):
                b = a + (b - a) * length / length_of(path(a, b, index % 2))
            points = path(a, b, index % 2)
            flat = [(east, north) for east, north, _ in points]
            stretch = length / length_of(flat)
            shape = along_curve(
                run.envelope.shapes, tuple((e * stretch, n * stretch) for e, n in flat), diameter, length
            )
            local = (point(a, index % 2), point(b, index % 2))
            rows.append(run.draft(callout, shape, local, ALONE, (points, run.moves(ALONE))))
    return rows
