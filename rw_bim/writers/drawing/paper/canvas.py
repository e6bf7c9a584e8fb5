"""A view being drawn. It knows what is on the paper, so that each text goes where nothing else is."""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray

from rw_bim.model.section import Point
from rw_bim.writers.drawing.paper.layers import Layer
from rw_bim.writers.drawing.paper.lettering import LARGE, LINE_PITCH, SMALL, text_width, wrap
from rw_bim.writers.drawing.paper.primitives import (
    Align,
    Block,
    Box,
    Figure,
    Leader,
    Line,
    Text,
    simple_figures,
)

_CLEARANCE = 0.35  # mm round every text
_LANDING = 1.5  # the level end of a leader
_GAP = 0.7  # between a leader and its text
_WIDEST_REMARK = 150.0
_BATCH = 150  # places tried at a time
# What a leader costs beside its length, in mm, for each thing that it crosses.
_CROSSING_COSTS = {Layer.BARS: 12.0, Layer.CALLOUTS: 16.0, Layer.DIMENSIONS: 2.0}
_AWKWARD_COST = 25.0


class Anchor(NamedTuple):
    """A point that a leader may start from."""

    at: Point
    cost: float = 0.0
    along: Point = (0.0, 0.0)  # the direction of the line that it lies on, which the leader should avoid
    facing: Point = (0.0, 0.0)  # the side on which the text belongs


class Fan(NamedTuple):
    """Where a leader's knee may lie from its anchor, and what each place costs."""

    shifts: NDArray[np.float64]
    costs: NDArray[np.float64]
    sides: NDArray[np.float64]  # 1 where the text runs to the right of the knee, -1 to the left

    @classmethod
    def of(
        cls, across: Iterable[float], up: Iterable[float], rates: Point, *, to_right: bool = False
    ) -> "Fan":
        """`rates` are the cost of a mm across and of a mm up. Text runs outwards, unless `to_right`."""
        shifts = np.array(np.meshgrid(list(across), list(up)), dtype=float).reshape(2, -1).T
        return cls(shifts, np.hypot(*(shifts * rates).T), np.where(to_right | (shifts[:, 0] >= 0), 1.0, -1.0))


def both_ways(distances: Sequence[float]) -> list[float]:
    return [sign * distance for distance in distances for sign in (1, -1)]


_REACHES = (4, 6, 8, 11, 14, 18, 23, 30, 38, 48, 60, 80)
ALL_ROUND = Fan.of(both_ways(_REACHES), [0, *both_ways((2, *_REACHES))], (1.0, 1.15))


def _awkwardness(anchor: Anchor, headings: NDArray[np.float64]) -> NDArray[np.float64]:
    is_grazing, is_backwards = np.abs(headings @ anchor.along) > 0.85, headings @ anchor.facing < 0
    return anchor.cost + _AWKWARD_COST * (is_grazing.astype(np.float64) + is_backwards)


class Canvas:
    def __init__(self, scale: int) -> None:
        self.scale = scale
        self.figures: list[Figure] = []
        self._taken: list[shapely.Geometry] = []
        self._crossing_costs: list[float] = []

    def paper(self, point: Point) -> Point:
        return point[0] / self.scale, point[1] / self.scale

    def add(self, *figures: Figure) -> None:
        self.figures += figures
        for figure in simple_figures(figures):
            if isinstance(figure, Text):
                self.keep_clear(shapely.box(*figure.box.grown(_CLEARANCE / 2)), math.inf)
            elif isinstance(figure, Line):
                points = [*figure.points, figure.points[0]] if figure.closed else figure.points
                self.keep_clear(shapely.LineString(points), _CROSSING_COSTS.get(figure.layer, 0.5))
            else:
                self.keep_clear(shapely.Polygon(figure.points), _CROSSING_COSTS.get(figure.layer, 0.5))

    def line(self, points: Iterable[Point], layer: Layer, *, closed: bool = False) -> None:
        """A line given at full size."""
        self.add(Line([self.paper(point) for point in points], layer, closed))

    def keep_clear(self, shape: shapely.Geometry, crossing_cost: float = 0.0) -> None:
        """No text may touch the shape."""
        self._taken.append(shape)
        self._crossing_costs.append(crossing_cost)

    @property
    def box(self) -> Box:
        return Block(self.figures).box

    def crosses_no_text(self, shape: shapely.Geometry) -> bool:
        texts = [
            taken for taken, cost in zip(self._taken, self._crossing_costs, strict=True) if cost == math.inf
        ]
        return not shapely.intersects(shape, texts).any()

    def first_free(self, texts: Sequence[Text]) -> Text | None:
        boxes = np.array([text.box.grown(_CLEARANCE) for text in texts])
        blocked = set(shapely.STRtree(self._taken).query(shapely.box(*boxes.T), "intersects")[0])
        return next((text for index, text in enumerate(texts) if index not in blocked), None)

    def nearest_free(self, texts: Sequence[Text]) -> Text:
        """The first of the texts that is free, or else the first one moved as little as will do."""
        first, (x, y), radius = texts[0], texts[0].at, 0.0
        while not (free := self.first_free(texts)):
            radius += 1.0
            angles = (math.tau * step / 16 for step in range(16))
            texts = [first._replace(at=(x + radius * math.sin(a), y + radius * math.cos(a))) for a in angles]
        return free

    def call_out(
        self,
        lines: Sequence[str],
        anchors: Sequence[Anchor],
        fan: Fan = ALL_ROUND,
        *,
        layer: Layer = Layer.CALLOUTS,
        has_arrow: bool = True,
    ) -> None:
        """Text on a leader, in the cheapest place where neither of them touches other text."""
        width = max(text_width(line, SMALL) for line in lines)
        depth = (len(lines) - 1) * LINE_PITCH * SMALL
        start, knee, side = self._leader(width, depth, anchors, fan)
        end = (knee[0] + side * _LANDING, knee[1])
        self.add(Leader((start, knee, end), layer, has_arrow))
        align: Align = "left" if side > 0 else "right"
        for number, line in enumerate(lines):
            baseline = end[1] - SMALL / 2 - number * LINE_PITCH * SMALL
            self.add(Text(line, (end[0] + side * _GAP, baseline), layer, SMALL, align))

    def _leader(
        self, width: float, depth: float, anchors: Sequence[Anchor], fan: Fan
    ) -> tuple[Point, Point, float]:
        starts = np.repeat([anchor.at for anchor in anchors], len(fan.shifts), axis=0)
        knees = starts + np.tile(fan.shifts, (len(anchors), 1))
        sides = np.tile(fan.sides, len(anchors))
        headings = fan.shifts / np.hypot(*fan.shifts.T)[:, None]
        costs = np.concatenate([fan.costs + _awkwardness(anchor, headings) for anchor in anchors])
        order = np.argsort(costs, kind="stable")
        tree = shapely.STRtree(self._taken)
        best, lowest = None, math.inf
        for first in range(0, len(order), _BATCH):
            batch = order[first : first + _BATCH]
            if costs[batch[0]] >= lowest:
                break
            totals = costs[batch] + self._clashes(
                tree, starts[batch], knees[batch], sides[batch], (width, depth)
            )
            if totals.min() < lowest:
                best, lowest = batch[totals.argmin()], totals.min()
        if best is None:  # hemmed in: the text must still be read, so it goes above everything
            return anchors[0].at, (anchors[0].at[0], self.box.top + depth + 2 * SMALL), 1
        return tuple(starts[best].tolist()), tuple(knees[best].tolist()), float(sides[best])

    def _clashes(
        self,
        tree: shapely.STRtree,
        starts: NDArray[np.float64],
        knees: NDArray[np.float64],
        sides: NDArray[np.float64],
        size: Point,
    ) -> NDArray[np.float64]:
        """What each place costs by what it crosses: infinite where text would be touched."""
        (x, y), (width, depth) = knees.T, size
        near, far = x + sides * _LANDING, x + sides * (_LANDING + _GAP + width + _CLEARANCE)
        reach = (
            0.8 * SMALL + _CLEARANCE + 0.9 * bool(depth)
        )  # so that lines of two texts are not read together
        boxes = shapely.box(np.minimum(near, far), y - depth - reach, np.maximum(near, far), y + reach)
        costs = np.zeros(len(x))
        costs[tree.query(boxes, "intersects")[0]] = math.inf
        free = np.flatnonzero(costs == 0)
        leaders = shapely.linestrings(np.stack([starts, knees, np.stack([near, y], axis=1)], axis=1)[free])
        which, crossed = tree.query(leaders, "intersects")
        np.add.at(costs, free[which], np.array(self._crossing_costs)[crossed])
        return costs

    def titled(self, title: str, remarks: Sequence[str], centre: float) -> Block:
        """The finished view, with its title under everything else."""
        y = self.box.bottom - 3.5 - LARGE
        self.add(Text(title, (centre, y), Layer.TEXT, LARGE, "centre"))
        half = text_width(title, LARGE) / 2.16
        self.add(Line(((centre - half, y - 1.6), (centre + half, y - 1.6)), Layer.TEXT))
        y -= 1.6
        for line in (line for remark in remarks for line in wrap(remark, SMALL, _WIDEST_REMARK, 2)):
            y -= LINE_PITCH * SMALL
            self.add(Text(line, (centre, y), Layer.TEXT, SMALL, "centre"))
        return Block(self.figures, self.scale)
