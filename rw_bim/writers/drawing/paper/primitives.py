"""What a drawing is made of, in mm on paper. The DXF and the PDF are both written from these."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, NamedTuple

from rw_bim.model.section import Point
from rw_bim.writers.drawing.paper.layers import Layer
from rw_bim.writers.drawing.paper.lettering import SMALL, text_width

ARROW_LENGTH = 1.6
Align = Literal["left", "centre", "right"]
_LEFT_SHARE = {"left": 0.0, "centre": 0.5, "right": 1.0}


class Box(NamedTuple):
    left: float
    bottom: float
    right: float
    top: float

    @classmethod
    def around(cls, points: Iterable[Point]) -> "Box":
        xs, ys = zip(*points, strict=True)
        return cls(min(xs), min(ys), max(xs), max(ys))

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.top - self.bottom

    @property
    def centre(self) -> Point:
        return (self.left + self.right) / 2, (self.bottom + self.top) / 2

    @property
    def points(self) -> tuple[Point, ...]:
        left, bottom, right, top = self
        return (left, bottom), (right, bottom), (right, top), (left, top)

    def grown(self, margin: float) -> "Box":
        return Box(self.left - margin, self.bottom - margin, self.right + margin, self.top + margin)


class Line(NamedTuple):
    points: Sequence[Point]
    layer: Layer
    closed: bool = False
    width: float = 0.0  # where the layer's pen will not do
    facts: Mapping[str, str] | None = None  # stored with a section's outline, for reading it back

    def moved(self, dx: float, dy: float) -> "Line":
        return self._replace(points=[(x + dx, y + dy) for x, y in self.points])


class Dot(NamedTuple):
    centre: Point
    radius: float
    layer: Layer

    @property
    def points(self) -> Sequence[Point]:
        return Box(*self.centre, *self.centre).grown(self.radius).points


class Triangle(NamedTuple):
    points: Sequence[Point]
    layer: Layer


class Text(NamedTuple):
    """One line of text. `at` is on its baseline."""

    text: str
    at: Point
    layer: Layer
    height: float = SMALL
    align: Align = "left"
    upwards: bool = False

    @property
    def box(self) -> Box:
        """With room for accents and descenders."""
        width = text_width(self.text, self.height)
        start = -width * _LEFT_SHARE[self.align]
        above, below = 1.2 * self.height, 0.3 * self.height
        x, y = self.at
        if self.upwards:
            return Box(x - above, y + start, x + below, y + start + width)
        return Box(x + start, y - below, x + start + width, y + above)

    @property
    def points(self) -> Sequence[Point]:
        return self.box.points

    def moved(self, dx: float, dy: float) -> "Text":
        return self._replace(at=(self.at[0] + dx, self.at[1] + dy))


class Leader(NamedTuple):
    points: Sequence[Point]  # from the thing named to its text
    layer: Layer
    has_arrow: bool = True

    @property
    def parts(self) -> list[Line | Triangle]:
        line = Line(self.points, self.layer)
        return [line, arrowhead(self.points[1], self.points[0], self.layer)] if self.has_arrow else [line]


class Dimension(NamedTuple):
    """The level or upright distance between two points, shown on a line through `line_at`."""

    start: Point
    end: Point
    line_at: Point
    lines: Sequence[Line]
    text: Text
    suffix: str = ""

    @property
    def layer(self) -> Layer:
        return Layer.DIMENSIONS

    @property
    def parts(self) -> list[Line | Text]:
        return [*self.lines, self.text]

    @property
    def points(self) -> Sequence[Point]:
        return [point for part in self.parts for point in part.points]


Simple = Line | Dot | Triangle | Text
Figure = Simple | Leader | Dimension


@dataclass(frozen=True)
class Block:
    """Figures that stay together on a sheet. With a `scale` it is a view, and lies in model space."""

    figures: Sequence[Figure]
    scale: int | None = None
    middle: float | None = None  # the x that belongs in the middle of a column, if not that of its box

    @cached_property
    def box(self) -> Box:
        return Box.around(point for figure in self.figures for point in figure.points)


@dataclass
class Sheet:
    """Each block with the place on the paper of its own origin."""

    blocks: list[tuple[Block, Point]] = field(default_factory=list)


def simple_figures(figures: Iterable[Figure]) -> Iterator[Simple]:
    for figure in figures:
        if isinstance(figure, Leader | Dimension):
            yield from figure.parts
        else:
            yield figure


def direction(start: Point, end: Point) -> Point:
    length = math.dist(start, end) or 1.0
    return (end[0] - start[0]) / length, (end[1] - start[1]) / length


def between(start: Point, end: Point, share: float) -> Point:
    return start[0] + share * (end[0] - start[0]), start[1] + share * (end[1] - start[1])


def arrowhead(
    tail: Point, tip: Point, layer: Layer, length: float = ARROW_LENGTH, spread: float = 1 / 6
) -> Triangle:
    dx, dy = direction(tail, tip)
    x, y, half = tip[0] - length * dx, tip[1] - length * dy, length * spread
    return Triangle((tip, (x - half * dy, y + half * dx), (x + half * dy, y - half * dx)), layer)
