"""One wall in each form of body, anywhere and in any unit, reads back the same."""

import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rw_bim.readers.ifc import read_ifc
from tests.readers.ifc.measures import TEE, only_section, points_outside, selected, to_2_mm
from tests.readers.ifc.models import FORMS, UNITS, Model, add_wall, lofted, many_walls, outlines
from tests.sweeps import examples
from tests.walls import sizes

ANGLES = st.floats(0, 360)
PLACES = st.tuples(st.floats(-1e5, 1e5), st.floats(-1e5, 1e5), st.floats(-2e4, 2e4))
SITES = st.sampled_from([(0, 0, 0), (6.9e8, 5.3e9, 4.7e5), (-2.6e9, 1.2e9, -3e4)])


@st.composite
def shapes(draw):
    height, thickness = draw(st.integers(1500, 7000)), draw(st.integers(250, 600))
    return {
        "height": height,
        "thickness": thickness,
        "top": draw(st.sampled_from([thickness, 200])),
        "toe": draw(st.sampled_from([0, height // 4])),
        "heel": draw(st.integers(height // 2, height)),
        "base": draw(st.integers(250, 700)),
        "key": draw(st.sampled_from([None, 300, 750])),
    }


@pytest.mark.parametrize("form", FORMS)
@settings(max_examples=examples(25))
@given(
    shape=shapes(),
    length=st.integers(1000, 30_000),
    at=PLACES,
    angle=ANGLES,
    site=SITES,
    turn=ANGLES,
    data=st.data(),
)
def test_every_form_placement_and_unit(form, shape, length, at, angle, site, turn, data, tmp_path_factory):
    schemas = ["IFC4", "IFC4X3", *([] if form in ("triangles", "polygons") else ["IFC2X3"])]
    model = Model(data.draw(st.sampled_from(schemas)), data.draw(st.sampled_from(list(UNITS))), site, turn)
    if form == "boxes":
        shape |= {"top": shape["thickness"], "key": None}
    element = add_wall(model, form, "W1", length, at, angle, **shape)
    (wall,) = read_ifc(model.save(tmp_path_factory.getbasetemp() / "form.ifc")).walls

    assert (wall.id, wall.selected, wall.warnings) == (element.GlobalId, True, ())
    names = "height", "thickness", "top", "toe", "heel", "base"
    assert only_section(wall) == to_2_mm(*(shape[name] for name in names))
    assert (wall.length, wall.section.key.depth if shape["key"] else 0) == to_2_mm(length, shape["key"] or 0)
    # The element's origin is at the underside, under the start of the stem's left face.
    cos, sin = math.cos(math.radians(turn)), math.sin(math.radians(turn))
    origin = site[0] + cos * at[0] - sin * at[1], site[1] + sin * at[0] + cos * at[1], site[2] + at[2]
    assert wall.locate(wall.segments[0], shape["toe"], 0, 0) == to_2_mm(*origin)
    heading = math.radians(angle + turn)
    assert wall.frame(0)[1] == pytest.approx((math.cos(heading), math.sin(heading)), abs=1e-5)


@pytest.mark.parametrize("form", FORMS)
def test_the_sections_lie_in_the_concrete(form, read):
    model = Model(unit="ft", site=(5e6, -3e6, 1e5), site_angle=20)
    add_wall(model, form, at=(700, 900, -2000), angle=117)
    assert points_outside(read(model)["W1"], model.file, margin=3) == []


def test_many_mixed_walls_are_all_found(tmp_path):
    walls = read_ifc(many_walls(tmp_path / "many.ifc", 120)).walls
    assert [wall.name for wall in walls] == [f"RW{number}" for number in range(1, 121)]
    assert all(wall.selected and len(wall.segments) == 1 and not wall.unsupported for wall in walls)


def test_shapes_that_only_the_kernel_builds(read):
    model = Model(unit="m")
    profile = model.new("IfcLShapeProfileDef", "AREA", None, None, 3.0, 2.0, 0.3)
    for name, z, north in (("Angle", -1, 0), ("Upside down", 1, -20_000)):
        angle = model.extrusion(profile, model.axes(z=(z, 0, 0), x=(0, -1, 0)), 5000)
        model.add("IfcWall", name, angle, at=(0, north, 0))
    whole = model.box(0, 5000, 0, 2000, 0, 3000)
    less = model.new("IfcBooleanResult", "DIFFERENCE", whole, model.box(-9, 5009, 300, 2009, 300, 3009))
    model.add("IfcWall", "Boolean", less, at=(0, 20_000, 0))
    walls = read(model)
    assert (
        only_section(walls["Angle"])
        == only_section(walls["Boolean"])
        == to_2_mm(2700, 300, 300, 0, 1700, 300)
    )
    assert "overhangs" in walls["Upside down"].unsupported


def test_a_skin_in_many_items_with_faces_either_way_round(read):
    model = Model()
    points, faces = lofted([outlines()[2]] * 2, [(0, 0), (6000, 0)], triangles=True)
    items = [model.skin(points, [face[:: 1 if n % 3 else -1]], "triangles") for n, face in enumerate(faces)]
    model.add("IfcWall", "W1", *items, angle=33)
    assert only_section(read(model)["W1"]) == to_2_mm(*TEE)


def test_a_skin_with_a_face_missing_is_refused(read):
    model = Model()
    points, faces = lofted([outlines()[2]] * 2, [(0, 0), (6000, 0)])
    model.add("IfcWall", "W1", model.skin(points, faces[1:], "surface"))
    assert "not closed" in read(model, "W1")["W1"].unsupported


def test_an_arc_in_the_profile_is_a_fillet(read):
    model = Model(unit="cm")
    corners = [
        (-800, 0),
        (2200, 0),
        (2200, 400),
        (500, 400),
        (358.58, 458.58),
        (300, 600),
        (300, 3400),
        (0, 3400),
        (0, 400),
        (-800, 400),
    ]
    runs = [("IfcLineIndex", [1, 2, 3, 4]), ("IfcArcIndex", [4, 5, 6]), ("IfcLineIndex", [6, 7, 8, 9, 10, 1])]
    points = model.new("IfcCartesianPointList2D", [model.scaled(corner) for corner in corners])
    curve = model.new("IfcIndexedPolyCurve", points, [model.new(*run) for run in runs])
    profile = model.new("IfcArbitraryClosedProfileDef", "AREA", None, curve)
    model.add(
        "IfcWall", "W1", model.extrusion(profile, model.axes((6000, 0, 0), z=(-1, 0, 0), x=(0, -1, 0)), 6000)
    )
    wall = read(model)["W1"]
    assert only_section(wall) == to_2_mm(*TEE)
    assert wall.section.polygon.area == pytest.approx(2.1e6 + 200**2 * (1 - math.pi / 4), abs=200)


def test_a_row_of_precast_units_in_one_element(read):
    model = Model()
    unit = outlines(height=1850, thickness=120, toe=0, heel=1080, base=150)[2]
    model.add(
        "IfcBuildingElementProxy", "Row", *(model.along(unit, 1000 * n, 1000 * n + 990) for n in range(6))
    )
    model.add("IfcBuildingElementProxy", "Unit", model.along(unit, 0, 495), at=(0, 9000, 0))
    walls = read(model)
    assert only_section(walls["Row"]) == only_section(walls["Unit"]) == to_2_mm(1850, 120, 120, 0, 1080, 150)
    assert (walls["Row"].length, walls["Unit"].length) == to_2_mm(5990, 495)


def test_one_element_that_holds_two_walls(read):
    model = Model()
    first, second = outlines()[2], outlines(height=2000)[2]
    items = model.along(first, 0, 6000), model.loft([second] * 2, [(12_000, 3000), (12_000, 9000)])
    element = model.add("IfcBuildingElementProxy", "Walls", *items)
    walls = read(model)
    assert selected(walls) == ["Walls #1", "Walls #2"]
    assert [wall.id for wall in walls.values()] == [f"{element.GlobalId}#1", f"{element.GlobalId}#2"]
    assert [wall.section.stem_height for wall in walls.values()] == [3000, 2000]


@pytest.mark.parametrize("form", ["tapered", "revolved", "swept"])
def test_sweeps_as_civil_programs_write_them(form, read, capfd):
    model, whole = Model(), outlines()[2]

    def profile(points):
        return model.new("IfcArbitraryClosedProfileDef", "AREA", None, model.polyline(points))

    if form == "tapered":
        first, last = (profile([(-x, z) for x, z in outlines(height)[2]]) for height in (3000, 2000))
        position, along = model.axes(z=(1, 0, 0), x=(0, 1, 0)), model.direction(0, 0, 1)
        item, length = model.new("IfcExtrudedAreaSolidTapered", first, position, along, 6000.0, last), 6000
    elif form == "revolved":
        axis = model.new("IfcAxis1Placement", model.point(0, 0, 0), model.direction(0, 1, 0))
        section = profile([(15_000 + x, z) for x, z in whole])
        item, length = (
            model.new("IfcRevolvedAreaSolid", section, model.axes(z=(0, -1, 0)), axis, 40.0),
            10_577,
        )
    else:
        line = model.new("IfcPolyline", [model.point(*at, 0) for at in ((0, 0), (9000, 0), (17_000, 6000))])
        section = profile([(z, x - 150) for x, z in whole])
        item = model.new(
            "IfcFixedReferenceSweptAreaSolid",
            section,
            model.axes(),
            line,
            None,
            None,
            model.direction(0, 0, 1),
        )
        length = 19_000
    model.add("IfcWall", "W1", item)
    wall = read(model)["W1"]
    assert (*sizes(min(wall.section, wall.section.mirrored(), key=lambda s: s.toe)), wall.length) == to_2_mm(
        *TEE, length
    )
    assert wall.segments[-1].end_section.stem_height == pytest.approx(
        2000 if form == "tapered" else 3000, abs=2
    )
    assert capfd.readouterr().out == ""
