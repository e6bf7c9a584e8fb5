"""The bars of a whole wall in space. Every output that shows bars reads them from here."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise
from typing import Literal, NamedTuple

from rw_bim.model.section import Point
from rw_bim.model.wall import Point3

STEEL_DENSITY = 0.00785  # kg/m for each mm² of section

Member = Literal["stem", "base", "key"]
Role = Literal["main", "starter", "distribution", "edge", "corner", "trimmer"]
Form = Literal["straight", "standard", "hairpin", "arc", "special"]  # "special": no code describes it
Curve = tuple[Point3, ...]  # two points are a line; three are an arc's start, middle and end


class Label(NamedTuple):
    """Text beside a sketch: `at` is a leg's middle or a bend, `side` the unit vector to the clear side."""

    text: str
    at: Point
    side: Point


class Sketch(NamedTuple):
    points: tuple[Point, ...]
    labels: tuple[Label, ...]


@dataclass(frozen=True)
class Shape:
    """A bar as it is scheduled and bent."""

    code: str  # "00", "11", "21" ...
    dimensions: Mapping[str, float]  # "A" to "E" and "R", to the outside of the bar, as scheduled
    length: float  # as scheduled: rounded up to 25 mm
    bend_radius: float  # inner
    legs: tuple[tuple[float, float], ...]  # each leg's outside length and the turn after it, in degrees
    form: Form = "standard"
    letters: str = "ABCDE"  # the dimensions that give the lengths of the legs, in order

    def sketch(self, width: float, height: float) -> Sketch:
        """The shape, not to scale, centred in a box from (0, 0) with y upwards. Labels lie outside the box.

        Angles are true, and the longest leg lies level. Each leg is labelled with its letter, and each
        bend of a special shape that is not square with the angle through which it turns.
        """
        if self.is_curved:
            arc = [(width * n / 12, height * (0.25 + 0.5 * math.sin(math.pi * n / 12))) for n in range(13)]
            return Sketch(tuple(arc), (Label("A", arc[6], (0.0, 1.0)),))
        longest = max(length for length, _ in self.legs)
        level = next(index for index, (length, _) in enumerate(self.legs) if length == longest)
        hand = -1 if self.legs[0][1] < 0 else 1
        heading = -hand * sum(turn for _, turn in self.legs[:level])
        points = [(0.0, 0.0)]
        for length, turn in self.legs:
            drawn = 1.0 if length == longest else 0.22 + 0.18 * length / longest
            x, y = points[-1]
            angle = math.radians(heading)
            points.append((x + drawn * math.cos(angle), y + drawn * math.sin(angle)))
            heading += hand * turn
        points = _fitted(points, width, height)
        labels = []
        for letter, (a, b) in zip(self.leg_letters, pairwise(points), strict=True):
            span = math.dist(a, b)
            side = ((b[1] - a[1]) / span, (a[0] - b[0]) / span)
            labels.append(Label(letter, ((a[0] + b[0]) / 2, (a[1] + b[1]) / 2), side))
        if self.form == "special":
            labels += _angle_labels(points, labels, [turn for _, turn in self.legs])
        return Sketch(tuple(points), tuple(labels))

    @property
    def is_curved(self) -> bool:
        """An arc, or more legs than a schedule has letters for: A is then the length along the bar."""
        return self.form == "arc" or len(self.legs) > 5

    @property
    def note(self) -> str:
        """What a special shape's dimensions leave unsaid: its legs in order, and the turn at each bend."""
        if self.form != "special":
            return ""
        if not self.is_curved:
            return "bends " + ", ".join(f"{turn:g}°" for _, turn in self.legs[:-1])
        parts = []
        for (length, turn), same in groupby(self.legs):
            leg, count = f"{length:g}, {turn:g}°" if turn else f"{length:g}", len(list(same))
            parts.append(f"{count} × ({leg})" if count > 1 else leg)
        return "legs and bends " + "; ".join(parts)

    @property
    def leg_letters(self) -> str:
        """The dimension that gives the length of each leg."""
        return self.letters[: len(self.legs)]


def _angle_labels(points: list[Point], legs: list[Label], turns: list[float]) -> list[Label]:
    labels = []
    for corner, (before, after), turn in zip(points[1:], pairwise(legs), turns, strict=False):
        if abs(turn) != 90:
            x, y = before.side[0] + after.side[0], before.side[1] + after.side[1]
            labels.append(Label(f"{abs(turn):g}°", corner, (x / math.hypot(x, y), y / math.hypot(x, y))))
    return labels


def _fitted(points: list[Point], width: float, height: float) -> list[Point]:
    xs, ys = [x for x, _ in points], [y for _, y in points]
    scale = min(width / (max(xs) - min(xs)), height / max(max(ys) - min(ys), 1e-9))
    middle = ((max(xs) + min(xs)) / 2, (max(ys) + min(ys)) / 2)
    return [(width / 2 + scale * (x - middle[0]), height / 2 + scale * (y - middle[1])) for x, y in points]


class Move(NamedTuple):
    """A turn about the vertical through the first point of a row's path, in degrees, then a shift."""

    shift: Point3
    turn: float = 0.0

    def apply(self, points: Sequence[Point3], pivot: Point3) -> tuple[Point3, ...]:
        """Points of a row's first bar, carried to this bar. `pivot` is the first point of the row's path."""
        cos, sin = math.cos(math.radians(self.turn)), math.sin(math.radians(self.turn))
        east, north = pivot[0] + self.shift[0], pivot[1] + self.shift[1]
        return tuple(
            (
                east + cos * (x - pivot[0]) - sin * (y - pivot[1]),
                north + sin * (x - pivot[0]) + cos * (y - pivot[1]),
                z + self.shift[2],
            )
            for x, y, z in points
        )


@dataclass(frozen=True)
class BarRow:
    """Equal bars side by side. Rows of equal bars in one wall share a mark.

    A path is the bar's axis with sharp corners; each corner is bent to `shape.bend_radius`.
    """

    id: str  # unique in the wall, and the same in every run
    mark: str
    member: Member
    role: Role
    position: str  # for a call-out: "rear face", "top" ...
    diameter: int
    spacing: float  # nominal; 0 for a single bar
    shape: Shape
    mass: float  # kg of one bar, from its scheduled length
    path: tuple[Point3, ...]  # of the first bar, in mm in the model's world coordinates
    moves: tuple[Move, ...]  # from the first bar to each bar, itself included
    segment: int  # index into WallResult.segments
    local_path: tuple[Point3, ...]  # of the first bar, as (x, y, station) of that segment
    local_shifts: tuple[Point3, ...]  # from the first bar to each bar, in the same terms
    group: str = ""  # the same for all rows that are called out together, such as a tapering set

    @property
    def count(self) -> int:
        return len(self.moves)

    def centre_line(self, *, local: bool = False) -> tuple[Curve, ...]:
        """The first bar's axis with its true bends, as lines and arcs end to end."""
        return centre_line(
            self.local_path if local else self.path, self.shape.bend_radius + self.diameter / 2
        )

    def polyline(self, *, local: bool = False) -> tuple[Point3, ...]:
        """The centre line with each bend as eight chords, for drawing."""
        curves = self.centre_line(local=local)
        points = [curves[0][0]]
        for curve in curves:
            points += _chords(*curve, depth=2) if len(curve) == 3 else [curve[1]]
        return tuple(points)


def centre_line(path: Sequence[Point3], radius: float) -> tuple[Curve, ...]:
    """A path with its corners rounded to a radius."""
    curves: list[Curve] = []
    start = path[0]
    for before, corner, after in zip(path, path[1:], path[2:], strict=False):
        arc = _bend(before, corner, after, radius)
        curves += [(start, arc[0]), arc] if len(arc) == 3 else [(start, corner)]
        start = arc[-1]
    curves.append((start, path[-1]))
    return tuple(curve for curve in curves if math.dist(curve[0], curve[-1]) > 0.01)


def _towards(a: Point3, b: Point3, distance: float) -> Point3:
    share = distance / math.dist(a, b)
    return a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1]), a[2] + share * (b[2] - a[2])


def _middle(a: Point3, b: Point3) -> Point3:
    return (a[0] + b[0]) / 2, (a[1] + b[1]) / 2, (a[2] + b[2]) / 2


def _bend(before: Point3, corner: Point3, after: Point3, radius: float) -> Curve:
    """The arc that rounds a corner, or the corner alone where the arc would be under 2 mm long."""
    chord = math.dist(_towards(corner, before, 1), _towards(corner, after, 1))
    half_turn = math.acos(min(chord / 2, 1))
    reach = radius * math.tan(half_turn)
    if reach < 1:
        return (corner,)
    start, end = _towards(corner, before, reach), _towards(corner, after, reach)
    return start, _towards(corner, _middle(start, end), radius / math.cos(half_turn) - radius), end


def _chords(start: Point3, middle: Point3, end: Point3, depth: int) -> list[Point3]:
    """Points along an arc after its start, halving it `depth` more times."""
    if depth == 0:
        return [middle, end]
    half = math.dist(start, middle) / 2
    radius = 2 * half**2 / math.dist(middle, _middle(start, end))
    centre = _towards(middle, _middle(start, end), radius)
    first, second = (_towards(centre, _middle(point, middle), radius) for point in (start, end))
    return _chords(start, first, middle, depth - 1) + _chords(middle, second, end, depth - 1)


@dataclass(frozen=True)
class ScheduleLine:
    member: str
    mark: str
    diameter: int
    count: int
    shape: Shape
    mass: float  # kg of all its bars
    size: str = ""  # type and size, as "H16"


@dataclass(frozen=True)
class Cage:
    grade: str
    rows: tuple[BarRow, ...]
    schedule: tuple[ScheduleLine, ...]  # a line a mark
    notes: tuple[str, ...] = ()  # for the fixer: laps, kicker, staggers
    warnings: tuple[str, ...] = ()  # for the engineer: what is detailed but not designed
    scheduled_to: str = ""  # the standard for its shapes

    @property
    def mass(self) -> float:
        return sum(line.mass for line in self.schedule)

    @property
    def mass_by_size(self) -> dict[int, float]:
        sizes = sorted({line.diameter for line in self.schedule})
        return {size: sum(line.mass for line in self.schedule if line.diameter == size) for size in sizes}
