"""A drafter for tests: draws a wall of known sizes, in mm, anywhere, at any angle and in any unit."""

import math
import random
from dataclasses import dataclass, field
from itertools import pairwise

import ezdxf
import pytest
import shapely
from shapely.affinity import affine_transform

import rw_bim
from rw_bim.readers.dxf import read_dxf

UNITS = {"mm": (1, 4), "cm": (10, 5), "m": (1000, 6), "in": (25.4, 1), "ft": (304.8, 2)}


@dataclass(frozen=True)
class Shape:
    """The toe is on the left, and the rear face is the battered one."""

    height: float = 3400
    thickness: float = 400
    top_thickness: float = 300
    toe: float = 800
    heel: float = 1800
    base: float = 450
    key: float = 0  # its depth; it lies under the stem

    @property
    def width(self):
        return self.toe + self.thickness + self.heel

    @property
    def top(self):
        return self.base + self.height

    @property
    def rear(self):
        return self.toe + self.thickness

    def rear_at(self, level):
        return self.rear - (self.thickness - self.top_thickness) * (level - self.base) / self.height

    @property
    def stem(self):
        return [
            (self.rear, self.base),
            (self.rear_at(self.top), self.top),
            (self.toe, self.top),
            (self.toe, self.base),
        ]

    @property
    def downstand(self):
        corners = [(self.toe, 0), (self.toe, -self.key), (self.rear, -self.key), (self.rear, 0)]
        return corners if self.key else []

    @property
    def outline(self):
        heel = [(self.width, 0), (self.width, self.base)]
        return list(dict.fromkeys([(0, 0), *self.downstand, *heel, *self.stem, (0, self.base)]))


def random_shape(rng, step=25):
    """Of usual proportions, in steps of 25 mm or of an inch."""

    def size(low, high):
        return step * round(rng.uniform(low, high) / step)

    height = size(1500, 8000)
    thickness = size(max(200, height / 14), max(250, height / 8))
    toe = rng.choice([0, size(0.1 * height, 0.3 * height), size(0.1 * height, 0.5 * height)])
    return Shape(
        height,
        thickness,
        rng.choice([thickness, size(200, thickness)]),
        toe,
        size(0.3 * height, 0.6 * height),
        size(max(250, height / 12), max(300, height / 8)),
        rng.choice([0, 0, size(0.1 * height, 0.15 * height)]) if toe else 0,
    )


def box(left, bottom, right, top):
    return [(left, bottom), (right, bottom), (right, top), (left, top)]


def edges(points):
    return list(pairwise([*points, points[0]]))


@dataclass
class Pen:
    unit: str = "mm"
    origin: tuple = (0, 0)
    turn: float = 0  # degrees
    mirrored: bool = False
    version: str = "R2018"
    rng: random.Random = field(default_factory=lambda: random.Random(1))

    def __post_init__(self):
        self.scale, code = UNITS[self.unit]
        self.drawing = ezdxf.new(self.version)
        self.drawing.header["$INSUNITS"] = code
        self.space = self.drawing.modelspace()

    def at(self, point):
        x, y = (-point[0] if self.mirrored else point[0]) / self.scale, point[1] / self.scale
        cos, sin = math.cos(math.radians(self.turn)), math.sin(math.radians(self.turn))
        return self.origin[0] + x * cos - y * sin, self.origin[1] + x * sin + y * cos

    def line(self, start, end, **attributes):
        return self.space.add_line(self.at(start), self.at(end), dxfattribs=attributes)

    def lines(self, points, closed=False, **attributes):
        for start, end in edges(points) if closed else pairwise(points):
            self.line(start, end, **attributes)

    def polyline(self, points, closed=True, **attributes):
        add = self.space.add_polyline2d if self.version == "R12" else self.space.add_lwpolyline
        return add([self.at(point) for point in points], close=closed, dxfattribs=attributes)

    def hatch(self, points, pattern="ANSI31", **attributes):
        hatch = self.space.add_hatch(dxfattribs=attributes)
        hatch.set_pattern_fill(pattern)
        hatch.paths.add_polyline_path([self.at(point) for point in points])

    def text(self, text, centre, height=120, turn=0, **attributes):
        entity = self.space.add_text(
            text, height=height / self.scale, rotation=self.turn + turn, dxfattribs=attributes
        )
        entity.set_placement(self.at(centre), align=ezdxf.enums.TextEntityAlignment.MIDDLE_CENTER)

    def dimension(self, start, end, through, text="<>", factor=1):
        """Level or plumb, whichever is the longer way."""
        angle = self.turn + 90 * (abs(end[1] - start[1]) > abs(end[0] - start[0]))
        style = {"dimlfac": factor, "dimdec": 3, "dimtxt": 100 / self.scale}
        self.space.add_linear_dim(
            self.at(through), self.at(start), self.at(end), angle=angle, text=text, override=style
        ).render()

    def exploded_dimension(self, start, end, across, text, plumb=False, dots=False):
        def at(along, aside):
            return (across - aside, along) if plumb else (along, across + aside)

        self.line(at(start, 0), at(end, 0))
        for stop in (start, end):
            self.line(at(stop, -110), at(stop, 70))
            if dots:
                ends = [(*self.at(at(stop + side, 0)), 1) for side in (-15, 15)]
                self.space.add_lwpolyline(ends, "xyb", close=True)
        self.text(text, at((start + end) / 2, 80), 90, 90 * plumb)

    def save(self, folder, **options):
        path = folder / "drawing.dxf"
        self.drawing.saveas(path, **options)
        return path

    def read(self, folder, **options):
        return read_dxf(self.save(folder), **options).walls

    def selected(self, folder, **options):
        return [wall for wall in self.read(folder, **options) if wall.selected]

    def wall(self, folder, **options):
        walls = self.selected(folder, **options)
        assert len(walls) == 1, [(wall.name, wall.why, wall.unsupported) for wall in self.read(folder)]
        return walls[0]


def random_pen(rng, turned=True):
    unit = rng.choice(list(UNITS))
    reach = rng.choice([0, 1e5, 5e9]) / UNITS[unit][0]  # up to survey coordinates
    origin = rng.uniform(-reach, reach), rng.uniform(-reach, reach)
    turn = rng.choice([0, rng.choice([90, 180, 270]), rng.uniform(0, 360)]) if turned else 0
    return Pen(unit, origin, turn, rng.random() < 0.5, rng=rng)


def assert_is(wall, shape, pen, outline=None):
    """The wall has the shape's sizes, and `in_drawing` puts it where it was drawn, to 2 mm."""
    assert not wall.unsupported
    section = wall.section.mirrored() if pen.mirrored else wall.section
    found = (
        section.stem_height,
        section.stem_thickness,
        section.stem_top_thickness,
        section.toe,
        section.heel,
        section.base_thickness,
        section.key.depth if section.key else 0,
    )
    drawn = shape.height, shape.thickness, shape.top_thickness, shape.toe, shape.heel, shape.base, shape.key
    assert found == pytest.approx(drawn, abs=2)
    placed = affine_transform(wall.section.polygon, wall.segments[0].in_drawing)
    true = shapely.Polygon([pen.at(point) for point in outline or shape.outline])
    assert shapely.hausdorff_distance(placed.exterior, true.exterior) * pen.scale < 2


def checked(pen, folder, line="", top=""):
    """The drawing's results on firm soil; `line` is written for every wall, and `top` above them."""
    soil = "{ unit_weight = 19, friction_angle = 36 }"
    project = folder / "site.toml"
    project.write_text(
        f"retained_soil = {soil}\nbase_soil = {soil}\nmethod.global_stability = false\n"
        + f'retained_side = "long"\n{top}\n'
        + (f'[[wall]]\nmatch = "*"\n{line}\n' if line else ""),
        encoding="utf-8",
    )
    return rw_bim.check(rw_bim.read(pen.save(folder), project))
