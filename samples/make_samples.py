"""Makes site.ifc, basement.ifc, site.toml and sections.dxf: `python samples/make_samples.py [FOLDER]`."""

import math
import sys
from pathlib import Path

import ezdxf
import ifcopenshell.guid
import numpy as np
from ifcopenshell.api import aggregate, context, geometry, material, project, root, spatial, unit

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


def make_basement(path: Path) -> None:
    """Two storeys below the terrain, with inner walls and a storey above. No name says what holds soil."""
    model = project.create_file("IFC4")
    whole = root.create_entity(model, "IfcProject", name="Sample basement")
    unit.assign_unit(model)
    body = context.add_context(
        model, "Model", "Body", "MODEL_VIEW", parent=context.add_context(model, "Model")
    )
    site, building = (root.create_entity(model, kind, name="Sample") for kind in ("IfcSite", "IfcBuilding"))
    aggregate.assign_object(model, [site], whole)
    aggregate.assign_object(model, [building], site)
    concrete = material.add_material(model, "Concrete C30/37")

    def place(product: ifcopenshell.entity_instance, *at: float) -> None:
        matrix = np.eye(4)
        matrix[:3, 3] = at
        geometry.edit_object_placement(model, product, matrix)

    def block(kind: str, name: str, holder: ifcopenshell.entity_instance, *box: float) -> None:
        """From x, y and z to x, y and z, in metres."""
        element = root.create_entity(model, kind, "TERRAIN" if holder is site else None, name)
        spatial.assign_container(model, [element], holder)
        place(element, *box[:3])
        length, width, height = (end - start for start, end in zip(box[:3], box[3:], strict=True))
        shape = geometry.add_wall_representation(model, body, length, height, thickness=width)
        geometry.assign_representation(model, element, shape)
        if holder is not site:
            material.assign_material(model, [element], material=concrete)

    storeys = []
    for number, level in enumerate((-6.0, -3.0, 0.0)):
        storeys.append(root.create_entity(model, "IfcBuildingStorey", name=f"Storey {number + 1}"))
        aggregate.assign_object(model, storeys[-1:], building)
        place(storeys[-1], 0, 0, level)
        storeys[-1].Elevation = 1000 * level
        block("IfcWall", f"P{number + 1}", storeys[-1], 6, 0.35, level, 6.2, 8.65, level + 2.75)
    block("IfcSlab", "Raft", storeys[0], -0.3, -0.3, -6.5, 14.3, 9.3, -6)
    block("IfcSlab", "Floor 1", storeys[1], 0.35, 0.35, -3.25, 13.65, 8.65, -3)
    block("IfcSlab", "Floor 2", storeys[2], 0, 0, -0.25, 14, 9, 0)
    block("IfcSlab", "Roof", storeys[2], 0, 0, 2.75, 14, 9, 3)
    plans = (0, 0, 14, 0.35), (13.65, 0.35, 14, 8.65), (0, 8.65, 14, 9), (0, 0.35, 0.35, 8.65)
    for number, (x0, y0, x1, y1) in enumerate(plans, 1):
        block("IfcWall", f"W{number}", storeys[0], x0, y0, -6, x1, y1, -0.25)
        block("IfcWall", f"W{number + 4}", storeys[2], x0, y0, 0, x1, y1, 2.75)
    for x0, y0, x1, y1 in ((-12, -12, 26, 0), (14, 0, 26, 9), (-12, 9, 26, 21), (-12, 0, 0, 9)):
        block("IfcGeographicElement", "Ground", site, x0, y0, -6, x1, y1, -0.4)
    for number, entity in enumerate(model.by_type("IfcRoot"), 1):
        entity.GlobalId = ifcopenshell.guid.compress(f"{number * 0x9E3779B97F4A7C15F39:032x}")
    model.header.file_name.time_stamp = "2026-01-01T00:00:00"
    model.write(str(path))


def main(folder: Path) -> None:
    (folder / "site.toml").write_text(PROJECT, encoding="utf-8", newline="\n")
    make_model(folder / "site.ifc")
    make_basement(folder / "basement.ifc")
    make_drawing(folder / "sections.dxf")


if __name__ == "__main__":
    main(Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).parent)
