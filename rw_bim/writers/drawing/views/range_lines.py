"""A run of bars in elevation or plan: one typical bar, a range line across the rest, and the call-out."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import shapely

from rw_bim.model.section import Point
from rw_bim.writers.drawing.paper.canvas import Anchor, Canvas, Fan, both_ways
from rw_bim.writers.drawing.paper.layers import Layer
from rw_bim.writers.drawing.paper.lettering import SMALL, wrap
from rw_bim.writers.drawing.paper.primitives import (
    ARROW_LENGTH,
    Box,
    Dot,
    Line,
    arrowhead,
    between,
    direction,
)
from rw_bim.writers.drawing.views.bar_sets import BarSet

Path = Sequence[Point]
Leg = tuple[Point, Point]

_WIDEST_CALL_OUT = 72.0  # mm on paper
_APART = 7.0  # lines further apart than this are as good as any
_WAY_OUT = 6.0  # above an upright range line, kept free for its leader
_LEAST_SHARED = 0.2  # of the longest bar, for a range line to go square across a tapering set
_MOST_LEGS = 5  # a bar with more is a curve
_SHARES = [0.5, *(0.5 + step / 26 for step in both_ways(range(1, 12)))]
_RIGHT = Fan.of((2, 4, 7, 11, 14, 18, 24), [0, *both_ways([0.6 * n for n in range(1, 80)])], (1.0, 1.0))
_ABOVE = Fan.of((0, -2, -4, 3, -7, -12), [2.5 + 0.7 * n for n in range(110)], (4.0, 1.0), to_right=True)


class CallOut(NamedTuple):
    lines: Sequence[str]
    anchor: Anchor
    fan: Fan


def draw_ranges(
    canvas: Canvas, runs: Sequence[BarSet], paths: Sequence[Sequence[Path]], box: Box, taken: Sequence[Point]
) -> list[CallOut]:
    """`paths` has each bar of each run on the paper. Range lines go on to the right or the top of `box`.

    Bars and range lines keep apart from one another, and from level and upright lines through `taken`.
    """
    points = list(taken)
    call_outs = []
    for bars, projected in sorted(zip(runs, paths, strict=True), key=lambda pair: _choice(pair[1])):
        is_upright, typical, crossing, line = _range(projected, points)
        points += (crossing, line[0], line[-1]) if _is_slanting(line) else (crossing,)
        canvas.add(*(Line(path, Layer.BARS) for path in typical[: 1 + bars.alternates]))
        x, y = line[-1]
        exit_at = (x, max(box.top, y)) if is_upright else (max(box.right, x), y)
        _draw_range(canvas, crossing, line, exit_at)
        if is_upright:
            canvas.keep_clear(shapely.LineString((exit_at, (x, exit_at[1] + _WAY_OUT))))
        words = f"{len(bars.bars)} {bars.name} {bars.position}" + ", alt." * bars.alternates
        call_outs.append(
            CallOut(wrap(words, SMALL, _WIDEST_CALL_OUT), Anchor(exit_at), _ABOVE if is_upright else _RIGHT)
        )
    # Upper texts step up from the right, so that no leader has to pass through one.
    right = sorted((each for each in call_outs if each.fan is _RIGHT), key=lambda each: each.anchor.at[1])
    return right + sorted(
        (each for each in call_outs if each.fan is _ABOVE), key=lambda each: -each.anchor.at[0]
    )


def _is_slanting(line: Sequence[Point]) -> bool:
    return min(abs(a - b) for a, b in zip(line[0], line[-1], strict=True)) > 1


def _choice(paths: Sequence[Path]) -> float:
    """Short bars leave least choice of where their range line goes."""
    return min(math.dist(*_main_leg(path)) for path in paths)


def _main_leg(path: Path) -> Leg:
    if len(path) > _MOST_LEGS + 1:
        return path[len(path) // 2 - 1], path[len(path) // 2]
    # Of equal legs, as a corner bar has, the one most nearly level: the same leg in each bar of a run.
    return max(pairwise(path), key=lambda leg: math.dist(*leg) + 0.3 * abs(leg[1][0] - leg[0][0]))


def _range(paths: Sequence[Path], taken: Sequence[Point]) -> tuple[bool, list[Path], Point, list[Point]]:
    """Whether the range line is upright, the typical bar and the next, their crossing, and the line."""
    dx, dy = direction(*_main_leg(max(paths, key=lambda path: math.dist(*_main_leg(path)))))
    is_upright = abs(dx) > abs(dy)
    across, along = int(is_upright), int(not is_upright)  # indices into a point
    sign = math.copysign(1, dx if is_upright else -dy)
    paths = sorted(
        paths,
        key=lambda p: sign * (dx * sum(y for _, y in _main_leg(p)) - dy * sum(x for x, _ in _main_leg(p))),
    )
    spines = [list(pairwise(path)) if len(path) > _MOST_LEGS + 1 else [_main_leg(path)] for path in paths]

    def crowding(point: Point, axis: int) -> float:
        return -min(_APART, *(abs(point[axis] - other[axis]) for other in taken))

    numbers = (int(share * max(len(paths) - 1, 1)) for share in _SHARES)
    number = min(numbers, key=lambda n: crowding(between(*_main_leg(paths[n]), 0.5), across))
    spans = [sorted(dx * x + dy * y for leg in spine for x, y in leg) for spine in spines]
    start, end = max(span[0] for span in spans), min(span[-1] for span in spans)
    longest = max(range(len(paths)), key=lambda n: spans[n][-1] - spans[n][0])
    legs = [sorted(_main_leg(path), key=lambda point: point[along]) for path in paths]
    first, last = legs[longest]
    share = min(_SHARES[:-8], key=lambda share: crowding(between(first, last, share), along))
    slanting = [between(a, b, share) for a, b in legs]  # through each bar at the same share of its length
    is_smooth = len(_simplified(slanting)) <= _MOST_LEGS
    if end - start > _LEAST_SHARED * is_smooth * (spans[longest][-1] - spans[longest][0]):
        middle = between(*_main_leg(paths[number]), 0.5)
        shifts = (start + share * (end - start) - dx * middle[0] - dy * middle[1] for share in _SHARES[:-4])
        spots = [
            _nearest(spines[number], (middle[0] + dx * shift, middle[1] + dy * shift)) for shift in shifts
        ]
        crossing = min(spots, key=lambda spot: crowding(spot, along))
        line = [*_across(spines[number::-1], crossing)[::-1], *_across(spines[number:], crossing)[1:]]
    else:
        crossing = slanting[number]
        line = slanting if is_smooth else [slanting[0], crossing, slanting[-1]]
    return is_upright, list(paths[number : number + 2]), crossing, line


def _nearest(spine: Sequence[Leg], point: Point) -> Point:
    spots = []
    for a, b in spine:
        reach = (point[0] - a[0]) * (b[0] - a[0]) + (point[1] - a[1]) * (b[1] - a[1])
        spots.append(between(a, b, min(max(reach / (math.dist(a, b) ** 2 or 1), 0), 1)))
    return min(spots, key=lambda spot: math.dist(spot, point))


def _across(spines: Sequence[Sequence[Leg]], start: Point) -> list[Point]:
    """From a point on the first bar, the shortest way to each next one."""
    points = [start]
    for spine in spines[1:]:
        points.append(_nearest(spine, points[-1]))
    return points


def _simplified(line: Sequence[Point]) -> Sequence[Point]:
    return [(x, y) for x, y in shapely.LineString(line).simplify(0.8).coords] if len(line) > 1 else line


def _draw_range(canvas: Canvas, crossing: Point, line: Sequence[Point], exit_at: Point) -> None:
    canvas.add(Dot(crossing, 0.45, Layer.CALLOUTS))
    line = _simplified(line)
    if math.dist(line[0], line[-1]) > 0.5:
        length = min(ARROW_LENGTH, math.dist(line[0], line[-1]) / 2)
        canvas.add(*(arrowhead(ends[1], ends[0], Layer.CALLOUTS, length, 0.3) for ends in (line, line[::-1])))
    canvas.add(Line([*line, exit_at], Layer.CALLOUTS))
