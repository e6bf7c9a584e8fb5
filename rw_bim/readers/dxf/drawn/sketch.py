"""A drawing reduced to what the reader needs: straight lines, texts and dimensions in one plane."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely import Polygon, STRtree

from rw_bim.model.section import Point
from rw_bim.model.wall import Affine
from rw_bim.readers.recognition.drawing_words import Role

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]


class Placement(NamedTuple):
    """Where an entity was found: the block references round it, outermost first."""

    handles: tuple[str, ...] = ()
    blocks: tuple[str, ...] = ()
    up: Point = (0.0, 1.0)  # the innermost block's own y axis
    scales: Point = (1.0, 1.0)


class Stroke(NamedTuple):
    """One entity, or one boundary of a hatch. Its lines are `Sketch.lines[first : first + edges]`."""

    handle: str
    layer: str
    role: Role
    first: int
    edges: int
    closed: bool
    placement: Placement
    data: Mapping[str, str] | None = None  # on an outline that we drew ourselves
    is_cut: bool = False  # a wipeout or a clip hides the rest of it

    @property
    def id(self) -> str:
        return "/".join((*self.placement.handles, self.handle))


class Text(NamedTuple):
    text: str
    centre: Point
    along: Point  # unit direction of reading
    height: float
    width: float  # estimated, as fonts differ

    def corners(self, margin: float = 0.0) -> list[Point]:
        (x, y), (dx, dy) = self.centre, self.along
        long, high = self.width / 2 + margin, self.height / 2 + margin
        signs = ((-1, -1), (1, -1), (1, 1), (-1, 1))
        return [(x + a * long * dx - b * high * dy, y + a * long * dy + b * high * dx) for a, b in signs]


class Dimension(NamedTuple):
    """A linear dimension, with its text as the drawing shows it."""

    text: str
    start: Point
    end: Point
    along: Point


class Leader(NamedTuple):
    tip: Point
    tail: Point


class Caption(NamedTuple):
    """A layout's text beside a viewport, and the part of model space that the viewport shows."""

    text: Text
    window: Polygon


@dataclass(frozen=True)
class Sketch:
    lines: Floats  # line, end, coordinate
    strokes: list[Stroke]
    texts: list[Text]
    dimensions: list[Dimension]
    leaders: list[Leader]
    unread: tuple[str, ...]  # what the drawing shows and we cannot see
    captions: list[Caption] = field(default_factory=list)
    sheet_notes: list[str] = field(default_factory=list)  # a layout's other texts

    @cached_property
    def stroke_of(self) -> Indices:
        return np.repeat(np.arange(len(self.strokes)), [stroke.edges for stroke in self.strokes])

    def points(self, stroke: Stroke) -> Floats:
        lines = self.lines[stroke.first : stroke.first + stroke.edges]
        return np.concatenate([lines[:, 0], lines[-1:, 1]])

    def lines_in(self, area: Polygon) -> Indices:
        return np.sort(self._line_tree.query(area, "intersects"))

    def texts_in(self, area: Polygon) -> list[Text]:
        return [self.texts[index] for index in sorted(self._text_tree.query(area, "intersects"))]

    def dimensions_in(self, area: Polygon) -> list[Dimension]:
        return [self.dimensions[index] for index in sorted(self._dimension_tree.query(area, "contains"))]

    def leaders_in(self, area: Polygon) -> list[Leader]:
        return [self.leaders[index] for index in sorted(self._leader_tree.query(area, "intersects"))]

    @cached_property
    def _line_tree(self) -> STRtree:
        return line_tree(self.lines)

    @cached_property
    def _text_tree(self) -> STRtree:
        return line_tree(np.reshape([text.corners()[::2] for text in self.texts], (-1, 2, 2)))

    @cached_property
    def _dimension_tree(self) -> STRtree:
        return line_tree(np.reshape([(each.start, each.end) for each in self.dimensions], (-1, 2, 2)))

    @cached_property
    def _leader_tree(self) -> STRtree:
        return line_tree(np.reshape(self.leaders, (-1, 2, 2)))


def line_tree(lines: Floats) -> STRtree:
    return STRtree(np.asarray(shapely.linestrings(lines)) if len(lines) else [])


def lengths(lines: Floats) -> Floats:
    return np.hypot(lines[:, 1, 0] - lines[:, 0, 0], lines[:, 1, 1] - lines[:, 0, 1])


def edges_of(polygon: Polygon) -> Floats:
    ring = shapely.get_coordinates(polygon.exterior)
    return np.stack([ring[:-1], ring[1:]], axis=1)


def around(polygon: Polygon, margin: float) -> Polygon:
    left, bottom, right, top = polygon.bounds
    return shapely.box(left - margin, bottom - margin, right + margin, top + margin)


def size_of(polygon: Polygon) -> float:
    left, bottom, right, top = polygon.bounds
    return max(right - left, top - bottom)


class Frame(NamedTuple):
    """Axes in which a section stands upright: their origin and angle in the drawing, and their scale."""

    origin: Point
    angle: float  # radians, anticlockwise from the drawing's x axis
    scale: float = 1.0  # units of the frame to one of the drawing

    @property
    def is_turned(self) -> bool:
        """By more than careless lines would explain."""
        return abs(self.angle) > math.radians(0.2)

    @property
    def _axes(self) -> Floats:
        cos, sin = round(math.cos(self.angle), 15), round(math.sin(self.angle), 15)
        return np.array([[cos, -sin], [sin, cos]])

    def local(self, points: Floats | Point | list[Point]) -> Floats:
        return np.asarray((np.asarray(points) - self.origin) @ self._axes * self.scale)

    def world(self, points: Floats | Point) -> Floats:
        return np.asarray(np.asarray(points) / self.scale @ self._axes.T + self.origin)

    def moved_to(self, origin: Point) -> "Frame":
        """The same axes from a point given in them."""
        x, y = self.world(origin).tolist()
        return self._replace(origin=(x, y))

    @property
    def affine(self) -> Affine:
        (a, b), (d, e) = (self._axes / self.scale).tolist()
        return a, b, d, e, *self.origin

    def local_polygon(self, polygon: Polygon) -> Polygon:
        return shapely.transform(polygon, self.local)

    def world_polygon(self, polygon: Polygon) -> Polygon:
        return shapely.transform(polygon, self.world)


def local_text(text: Text, frame: Frame) -> Text:
    x, y = frame.local(text.centre).tolist()
    dx, dy = Frame((0, 0), frame.angle).local(text.along).tolist()
    return Text(text.text, (x, y), (dx, dy), text.height * frame.scale, text.width * frame.scale)
