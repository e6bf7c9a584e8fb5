"""Chains of dimensions. All the lines are drawn first, and each figure then finds a free place."""

import math
from collections.abc import Iterable, Iterator, Mapping
from itertools import pairwise
from typing import NamedTuple

import shapely

from rw_bim.model.section import Point
from rw_bim.writers.drawing.paper.canvas import Canvas
from rw_bim.writers.drawing.paper.layers import Layer
from rw_bim.writers.drawing.paper.lettering import SMALL, text_width
from rw_bim.writers.drawing.paper.primitives import Dimension, Line, Text

ROW_PITCH = 7.0  # mm on paper between rows of dimensions
STAND_OFF = 1.0  # between the thing measured and its extension line
OVERSHOOT = 1.0  # of an extension line beyond the dimension line
TICK = 0.7
TEXT_GAP = 1.1
_SHARES = (0, 0.3, -0.3, 0.6, -0.6, 0.85, -0.85)  # of the spare length on either side of a figure


class Chain(NamedTuple):
    """Points at full size, and where on the paper the line lies that measures between them."""

    points: Iterable[Point]
    at: float
    upright: bool = False
    suffixes: Mapping[tuple[int, int], str] = {}  # by the two positions, rounded


class _Draft(NamedTuple):
    dimension: Dimension
    middle: Point  # of its line
    places: list[Text]  # for its figure, best first: on the line, then in tiers outside the chain


def add_dimensions(canvas: Canvas, chains: Iterable[Chain]) -> None:
    drafts = [draft for chain in chains for draft in _drafts(canvas, chain)]
    for draft in drafts:
        for line in draft.dimension.lines:
            canvas.keep_clear(shapely.LineString(line.points))
    for dimension, middle, places in drafts:
        text = canvas.nearest_free(places)
        pointer = shapely.shortest_line(shapely.Point(middle), shapely.box(*text.box.grown(0.1)))
        if (
            text not in places[: len(_SHARES)]
            and pointer.length > OVERSHOOT + 1
            and canvas.crosses_no_text(pointer)
        ):
            line = Line([(x, y) for x, y in pointer.coords], Layer.DIMENSIONS)
            dimension = dimension._replace(lines=[*dimension.lines, line])
        canvas.add(dimension._replace(text=text))


def _drafts(canvas: Canvas, chain: Chain) -> Iterator[_Draft]:
    """Worked in (along, across), so that level and upright chains are one case."""

    def turned(along: float, across: float) -> Point:
        return (across, along) if chain.upright else (along, across)

    points = [turned(*point) for point in chain.points]
    points.sort(key=lambda point: -abs(point[1] / canvas.scale - chain.at))
    distinct = sorted({round(point[0]): point for point in points}.values())  # at each position, the nearest
    up = -1 if chain.upright else 1
    for first, second in pairwise(distinct):
        (a, a_across), (b, b_across) = canvas.paper(first), canvas.paper(second)
        out = math.copysign(1, chain.at - a_across)
        lines = [Line((turned(a, chain.at), turned(b, chain.at)), Layer.DIMENSIONS)]
        for along, across in ((a, a_across), (b, b_across)):
            ends = (turned(along, across + out * STAND_OFF), turned(along, chain.at + out * OVERSHOOT))
            tick = (turned(along - TICK, chain.at - TICK), turned(along + TICK, chain.at + TICK))
            lines += [Line(ends, Layer.DIMENSIONS), Line(tick, Layer.DIMENSIONS, width=0.25)]
        suffix = chain.suffixes.get((round(first[0]), round(second[0])), "")
        figure = Text(
            f"{second[0] - first[0]:.0f}{suffix}", (0, 0), Layer.DIMENSIONS, SMALL, "centre", chain.upright
        )
        spots = _spots(a, b, text_width(figure.text, SMALL), above=out == up)
        places = [figure._replace(at=turned(along, chain.at + up * rise)) for along, rise in spots]
        dimension = Dimension(
            turned(a, a_across), turned(b, b_across), turned(b, chain.at), lines, figure, suffix
        )
        yield _Draft(dimension, turned((a + b) / 2, chain.at), places)


def _spots(start: float, end: float, width: float, *, above: bool) -> list[Point]:
    """The middle of a figure's baseline, along the dimension line and above it."""
    middle, spare = (start + end) / 2, max(end - start - width, 0) / 2
    gaps = [OVERSHOOT + 0.5 + tier * 1.8 * SMALL for tier in range(2)]
    tiers = [gap + 0.3 * SMALL if above else -gap - 1.2 * SMALL for gap in gaps]
    nudges = (0, -0.15, 0.15, -0.3, 0.3, -0.5, 0.5)
    return [
        *((middle + share * spare, TEXT_GAP) for share in _SHARES),
        *((middle + nudge * width, rise) for rise in tiers for nudge in nudges),
    ]
