"""The whole way: real cages in IFC, checked by the schema's rules and by a second reader."""

import csv
from functools import cache

import ifcopenshell
import numpy as np
import pytest

import rw_bim
from rw_bim.writers.global_ids import bar_id
from rw_bim.writers.ifc import write_ifc, write_ifc_walls
from rw_bim.writers.schedule.tables import write_csv
from tests.walls import make_wall
from tests.writers.ifc import readback
from tests.writers.ifc.shapes import forms

ABUTMENT = "1y5xSkPOn4uBtmmmVMAim_"
SOIL = """
retained_soil = { unit_weight = 18, friction_angle = 30 }
base_soil = { unit_weight = 19, friction_angle = 35 }
ground.depth_over_toe = 600
loads.variable_surcharge = 10
"""


@cache
def designed():
    results = rw_bim.design(forms())
    assert [(result.status, result.reason) for result in results] == [("pass", "")] * len(results)
    return results


def axis_boxes(row):
    return np.array([readback.extents(move.apply(row.polyline(), row.path[0])) for move in row.moves])


@pytest.mark.parametrize("schema", readback.SCHEMAS)
@pytest.mark.sweep(1)
def test_a_model_redone_in_place_is_valid_by_the_express_rules(tmp_path, schema):
    """Small, since the rules are slow: each kind of solid, and one short wall with its bars."""
    shapes = [wall for wall in forms() if wall.name in ("Wing", "With a hole")]
    low = make_wall({"stem_height": 900, "heel": 1000}, 800, "Low")
    write_ifc_walls([low, *shapes], tmp_path / "0.ifc", schema=schema)
    (tmp_path / "soil.toml").write_text(SOIL)
    for run in (0, 1):
        source = tmp_path / f"{run}.ifc"
        results = rw_bim.design(rw_bim.read(source, tmp_path / "soil.toml", walls="Low"))
        write_ifc(results, tmp_path / f"{run + 1}.ifc", source=source)

    model = ifcopenshell.open(tmp_path / "2.ifc")
    assert len(model.by_type("IfcReinforcingBar")) == len(results[0].cage.rows) > 5
    assert readback.faults(model, express_rules=True) == []


@pytest.mark.parametrize("schema", readback.SCHEMAS)
@pytest.mark.sweep(1)
def test_web_ifc_meshes_every_bar_of_every_form_and_the_mass_is_the_schedules(tmp_path, schema):
    write_ifc(designed(), tmp_path / "out.ifc", schema=schema)
    model, meshed = ifcopenshell.open(tmp_path / "out.ifc"), readback.web_ifc_boxes(tmp_path / "out.ifc")
    assert len(meshed) == sum(len(result.cage.rows) for result in designed())
    for result, wall in zip(designed(), model.by_type("IfcWall"), strict=True):
        shift = np.subtract(
            wall.ObjectPlacement.RelativePlacement.Location.Coordinates[:2], result.wall.frame(0)[0]
        )
        for row in result.cage.rows:
            beyond_axis = (
                meshed[bar_id(wall.GlobalId, row.mark, row.id)] - [*shift, 0] - axis_boxes(row)
            ) * [[-1], [1]]
            assert -1 < beyond_axis.min() <= beyond_axis.max() < row.diameter / 2 + 1, (wall.Name, row.id)
            assert beyond_axis.max() > 0.4 * row.diameter

    write_csv(designed(), tmp_path / "schedule.csv")
    with (tmp_path / "schedule.csv").open(encoding="utf-8-sig", newline="") as file:
        lines = list(csv.DictReader(file))
    scheduled = sum(float(line["Mass (kg)"]) for line in lines if line["Bar mark"] and line["Shape code"])
    assert readback.steel_mass(model) == pytest.approx(scheduled, rel=1e-4)


@pytest.mark.parametrize("schema", readback.SCHEMAS)
def test_what_is_written_is_read_back_the_same(tmp_path, schema):
    write_ifc_walls(forms(), tmp_path / "walls.ifc", schema=schema)
    for wall, found in zip(forms(), rw_bim.read(tmp_path / "walls.ifc"), strict=True):
        assert (found.name, found.unsupported) == (wall.name, "")
        assert found.length == pytest.approx(wall.length, abs=2)
        assert (len(found.segments), len(found.openings)) == (len(wall.segments), len(wall.openings))
        assert found.retained_side is not None
        assert toe_on_the_left(found).hausdorff_distance(toe_on_the_left(wall)) <= 2


def toe_on_the_left(wall):
    return (wall.section if wall.retained_side == "right" else wall.section.mirrored()).polygon


def test_the_bars_of_a_tekla_abutment_lie_inside_its_concrete(shared, tmp_path):
    source = shared / "corpus" / "ifc" / "tekla2020_bridge_abutments.ifc"
    deck = f'\n[[wall]]\nmatch = "{ABUTMENT}"\nloads.line = [{{ permanent = 100 }}]'
    (tmp_path / "soil.toml").write_text(SOIL + deck)
    (result,) = rw_bim.design(rw_bim.read(source, tmp_path / "soil.toml", walls=ABUTMENT))
    write_ifc([result], tmp_path / "out.ifc", source=source)

    model = ifcopenshell.open(tmp_path / "out.ifc")
    concrete = [readback.triangles(model.by_guid(each)) for each in (ABUTMENT, *result.wall.base_ids)]
    ours = [bar for bar in model.by_type("IfcReinforcingBar") if readback.properties(bar, "RWBIM_Bar")]
    assert len(ours) == len(result.cage.rows) > 5
    for bar in ours:
        surface = np.unique(readback.triangles(bar).reshape(-1, 3), axis=0)
        assert readback.inside(surface[:: 1 + len(surface) // 1500], concrete).all(), bar.Name


def test_the_results_are_on_the_wall_with_their_measures(tmp_path):
    passing, failing = results = rw_bim.design([make_wall(), make_wall({"heel": 300}, name="RW2")])
    write_ifc(results, tmp_path / "out.ifc")

    model = ifcopenshell.open(tmp_path / "out.ifc")
    for result, wall in zip(results, model.by_type("IfcWall"), strict=True):
        values = readback.properties(wall, "RWBIM_Result")
        assert (values["Status"], values["GoverningCheck"]) == (result.status, result.governing.id)
        assert values["Standard"].startswith("EN 1997-1 DA1")
        assert values["Assumptions"].split("\n") == list(result.assumptions)
        assert values["NotChecked"].split("\n") == list(result.not_checked)
        each = readback.properties(wall, "RWBIM_Utilisation")
        assert each.keys() == {check.id for check in result.checks}
        assert each["sliding"] == pytest.approx(
            max(c.utilisation for c in result.checks if c.id == "sliding")
        )
    assert (passing.status, failing.status) == ("pass", "fail")
    assert len(model.by_type("IfcElementAssembly")) == 1
    measures = {item.Name: item.NominalValue.is_a() for item in model.by_type("IfcPropertySingleValue")}
    assert (measures["Utilisation"], measures["SteelMass"]) == ("IfcRatioMeasure", "IfcMassMeasure")


@pytest.mark.parametrize("second_name", ["A", "B"])
def test_walls_that_share_a_global_id_each_get_their_own_result(tmp_path, second_name):
    write_ifc_walls([make_wall({"heel": 300}, name="A"), make_wall(name="B")], tmp_path / "0.ifc")
    model = ifcopenshell.open(tmp_path / "0.ifc")
    first, second = model.by_type("IfcWall")
    second.GlobalId, second.Name = first.GlobalId, second_name
    model.write(tmp_path / "0.ifc")
    (tmp_path / "soil.toml").write_text(SOIL)
    results = rw_bim.design(rw_bim.read(tmp_path / "0.ifc", tmp_path / "soil.toml"))
    write_ifc(results, tmp_path / "1.ifc", source=tmp_path / "0.ifc")
    write_ifc(results[:1], tmp_path / "2.ifc", source=tmp_path / "1.ifc")

    written = ifcopenshell.open(tmp_path / "2.ifc")
    walls = [written.by_id(wall.id()) for wall in (first, second)]
    assert [readback.properties(wall, "RWBIM_Result")["Status"] for wall in walls] == ["fail", "pass"]
    assert [len(wall.ReferencedBy) for wall in walls] == [0, 1]
