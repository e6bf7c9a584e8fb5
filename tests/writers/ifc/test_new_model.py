"""Walls from drawings and tables as a model of their own."""

from dataclasses import replace
from itertools import combinations

import ifcopenshell
import ifcopenshell.util.element
import pytest

from rw_bim.model.wall import Segment
from rw_bim.writers.ifc import write_ifc, write_ifc_walls
from tests.walls import make_section, make_wall
from tests.writers.ifc import readback
from tests.writers.ifc.l_bars import result_for
from tests.writers.ifc.shapes import forms, laid_out, level

BASE = 3.4 * 0.45
STEM = 3.4 * 0.4
CURVE = 8 * 40 * 0.0249974  # chords of 1/20 rad on a radius of 20 m
# The stem of a kinked wall is on the axis. The base's centroid is 0.7 m outside each mitre.
VOLUMES = {
    "Tee": (6 * STEM, 6 * BASE),
    "Battered L": (6 * 3.4 * 0.325, 6 * 3.2 * 0.45),
    "Stepped, keyed": (6 * (1.5 * 0.4 + 1.9 * 0.25), 6 * (BASE + 0.2)),
    "Soil on the left": (6 * STEM, 6 * BASE),
    "Wing": (6 * 2.4 * 0.4, 6 * BASE),
    "Two heights": (4 * STEM + 3 * 2.4 * 0.4, 7 * BASE),
    "With a hole": (6 * STEM - 0.4, 6 * BASE),
    "Kinked": (10 * STEM, (10 + 2 * 0.7 / 3) * BASE),
    "Curved": (CURVE * STEM, (CURVE + 7 * 0.7 * 0.05001) * BASE),
}


def written(tmp_path, walls, schema="IFC4"):
    write_ifc_walls(walls, tmp_path / "walls.ifc", schema=schema)
    return ifcopenshell.open(tmp_path / "walls.ifc")


def footing_of(wall):
    return wall.ConnectedTo[0].RelatedElement


@pytest.mark.parametrize("schema", readback.SCHEMAS)
def test_each_form_has_the_volume_worked_by_hand(tmp_path, schema):
    model = written(tmp_path, forms(), schema)
    assert model.schema == schema
    assert [wall.Name for wall in model.by_type("IfcWall")] == list(VOLUMES)
    for wall in model.by_type("IfcWall"):
        volumes = [readback.volume(readback.triangles(part)) for part in (wall, footing_of(wall))]
        assert volumes == pytest.approx(VOLUMES[wall.Name], rel=1e-4), wall.Name
        for part in (wall, footing_of(wall)):
            assert ifcopenshell.util.element.get_container(part).is_a("IfcBuildingStorey")
            assert ifcopenshell.util.element.get_material(part).Name == "Concrete"


def test_a_mirrored_segment_is_the_same_concrete(tmp_path):
    wing = Segment(0, 6000, make_section(), make_section(stem_height=1400), offset=300)
    walls = [laid_out("A", [segment], ((0, 0), (1, 0))) for segment in (wing, wing.mirrored())]
    model = written(tmp_path, walls)
    for wall in model.by_type("IfcWall"):
        mesh = readback.triangles(wall)
        assert readback.extents(mesh).ravel() == pytest.approx([0, -1500, 450, 6000, -1100, 3850])
        assert readback.volume(mesh) == pytest.approx(6 * 2.4 * 0.4)


def test_a_top_that_falls_below_a_step_stays_closed(tmp_path):
    stepped = make_section(steps=[{"height": 3000, "thickness": 250}])
    model = written(tmp_path, [laid_out("A", [Segment(0, 6000, stepped, make_section(stem_height=3000))])])
    volume = readback.volume(readback.triangles(model.by_type("IfcWall")[0]))
    assert 6 * 3 * 0.4 < volume < 6 * (3 * 0.4 + 0.4 * 0.25)


def test_a_gravity_wall_has_no_footing(tmp_path):
    block = {"stem_height": 2000, "stem_thickness": 1200, "stem_top_thickness": 400, "toe": 0, "heel": 0}
    model = written(tmp_path, [make_wall(block | {"base_thickness": 0}, stem_material="plain")])
    (wall,) = model.by_type("IfcElement")
    assert readback.volume(readback.triangles(wall)) == pytest.approx(6 * 2 * 0.8)
    assert readback.properties(wall, "RWBIM_Input") == {"stem_material": "plain", "retained_side": "right"}


def test_walls_without_a_position_stand_clear_of_each_other(tmp_path):
    walls = [make_wall(), laid_out("B", [level(0, 6000).mirrored()]), make_wall()]
    model = written(tmp_path, walls)
    spans = [readback.extents(readback.triangles(base))[:, 0] for base in model.by_type("IfcFooting")]
    assert all(first[1] + 1000 < second[0] for first, second in combinations(spans, 2))
    assert len({entity.GlobalId for entity in model.by_type("IfcRoot")}) == len(model.by_type("IfcRoot"))


def test_only_a_strength_class_that_was_given_is_named(tmp_path):
    given = make_wall(concrete={"strength_class": "C35/45"}, stem_material="masonry")
    model = written(tmp_path, [replace(given, origins={"concrete.strength_class": "project file"})])
    materials = [ifcopenshell.util.element.get_material(part).Name for part in model.by_type("IfcElement")]
    assert sorted(materials) == ["Concrete C35/45", "Masonry"]


@pytest.mark.parametrize(
    "name",
    [
        "O'Neill's \\ wall",
        "Stützwand 擁壁 🧱",
        "');#1=IFCWALL(/* $",
        "\\X2\\00E4\\X0\\",
        "two\nlines",
        "#12",
        ".T.",
    ],
)
def test_a_name_stays_text(tmp_path, name):
    write_ifc([replace(result_for(name), warnings=(name,))], tmp_path / "out.ifc")
    assert (tmp_path / "out.ifc").read_bytes().isascii()
    model = ifcopenshell.open(tmp_path / "out.ifc")
    (wall,) = model.by_type("IfcWall")
    assert wall.Name == readback.properties(wall, "RWBIM_Result")["Warnings"] == name


def test_an_unknown_schema_is_refused(tmp_path):
    with pytest.raises(ValueError, match="use IFC2X3, IFC4, IFC4X3"):
        write_ifc_walls([make_wall()], tmp_path / "out.ifc", schema="IFC5")
