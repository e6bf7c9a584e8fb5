"""Makes site.ifc, site.toml and sections.dxf: `python samples/make_samples.py [FOLDER]`."""

import math
import sys
from pathlib import Path

import ezdxf

from rw_bim.model.project.dimensions import Dimensions
from rw_bim.model.section import Point, Section
from rw_bim.model.wall import Segment, Wall
from rw_bim.writers.ifc import write_ifc_walls

PROJECT = """\
# Soil and loads for site.ifc and sections.dxf, in mm, kN/m², kN/m³ and degrees.
code = "EN1997"

[project]
name = "Sample site"

[retained_soil]
unit_weight = 18
friction_angle = 32

[base_soil]
unit_weight = 19
friction_angle = 34
base_friction_angle = 30

[ground]
depth_over_toe = 600

[loads]
variable_surcharge = 10

[concrete]
strength_class = "C30/37"

# What differs for one wall.
[[wall]]
match = "RW2*"
ground.slope = 10
ground.slope_length = 6000
loads.variable_surcharge = 5
"""
RW2_SLOPE = 10


def section(height: float, thickness: float, toe: float, heel: float, base: float, **more: object) -> Section:
    sizes = {
        "stem_height": height,
        "stem_thickness": thickness,
        "toe": toe,
        "heel": heel,
        "base_thickness": base,
    }
    return Dimensions.model_validate(sizes | more).section()


SECTIONS = {
    "RW1 Car park": section(3000, 300, 700, 1400, 400),
    "RW2 Embankment": section(4200, 450, 1000, 2050, 500, stem_top_thickness=300),
    "RW3 Boundary": section(1600, 250, 0, 1150, 300),
    "RW4 Loading bay": section(
        3600, 400, 800, 1500, 450,
        steps=[{"height": 1800, "thickness": 250}],
        key={"position": 800, "depth": 400, "thickness": 400},
    ),
}  # fmt: skip


def wall(name: str, start: Point, end: Point, first: Section, last: Section | None = None) -> Wall:
    """Its front face is on the line, and the soil on the right."""
    segment = Segment(0, math.dist(start, end), first, last or first, offset=-first.toe)
    return Wall(name, name, "site.ifc", "typed", (segment,), (start, end), soil_side="right")


def make_model(path: Path) -> None:
    lines = (
        ((0, 0), (12_000, 0)),
        ((20_000, 0), (28_000, 6000)),
        ((0, 18_000), (0, 10_000)),
        ((20_000, 20_000), (12_000, 20_000)),
    )
    walls = [wall(name, *line, shape) for (name, shape), line in zip(SECTIONS.items(), lines, strict=True)]
    tall, low = (section(height, 300, 600, 1200, 350) for height in (2600, 1400))
    write_ifc_walls([*walls, wall("RW5 Ramp", (32_000, 12_000), (32_000, 17_000), tall, low)], path)


def make_drawing(path: Path) -> None:
    """As a drafter would draw them: outlines, ground lines and titles."""
    drawing = ezdxf.new(units=4)
    for name, colour in (("RETAINING-WALL", 7), ("GROUND", 3), ("TEXT", 2)):
        drawing.layers.add(name, color=colour)
    space = drawing.modelspace()
    for number, (name, shape) in enumerate(SECTIONS.items()):
        left = number * 10_000
        front, rear, end = left + shape.front[0][0], left + shape.rear[-1][0], left + shape.base_width + 1500
        rise = (end - rear) * math.tan(math.radians(RW2_SLOPE)) if name.startswith("RW2") else 0
        in_front = shape.base_thickness + 600
        outline = [(left + x, y) for x, y in shape.outline]
        space.add_lwpolyline(outline, close=True, dxfattribs={"layer": "RETAINING-WALL"})
        space.add_line((rear, shape.top), (end, shape.top + rise), {"layer": "GROUND"})
        space.add_line((left - 1500, in_front), (front, in_front), {"layer": "GROUND"})
        space.add_text(name, height=200, dxfattribs={"layer": "TEXT", "insert": (left, -900)})
    drawing.saveas(path)


def main(folder: Path) -> None:
    (folder / "site.toml").write_text(PROJECT, encoding="utf-8", newline="\n")
    make_model(folder / "site.ifc")
    make_drawing(folder / "sections.dxf")


if __name__ == "__main__":
    main(Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).parent)
