"""Bars added to other programs' files, whatever their schema, units and placements."""

import re
import zipfile
from dataclasses import replace

import ifcopenshell.api.layer
import ifcopenshell.api.pset
import ifcopenshell.api.root
import ifcopenshell.util.element
import numpy as np
import pytest

from rw_bim.formats.ifc import open_ifc
from rw_bim.model.errors import InputError
from rw_bim.writers.ifc import write_ifc, write_ifc_walls
from tests.walls import make_wall
from tests.writers.ifc import readback
from tests.writers.ifc.l_bars import MASS, boxes, l_bars, result_for

EXPORTS = (
    "revit2021_concrete_walls_strip_footings",  # IFC2X3, mm, degrees
    "revit2014_basement_feet",
    "tekla2020_bridge_abutments",
    "bonsai_house_clipped_footings",  # IFC4, metres
    "allplan2018_abutments_wingwalls_proxy",  # survey coordinates
    "geometrygym_abutments_ifc4x3rc3_tessellated",
    "revit2023_ifc4x3_plain_walls",
)


def census(path):
    model = open_ifc(path)
    return sorted(entity.is_a() for entity in model)


def bar_ids(path):
    model = open_ifc(path)
    return sorted(bar.GlobalId for bar in model.by_type("IfcReinforcingBar"))


def failed(result):
    return replace(result, status="fail", cage=None)


def result_in(source):
    """L-bars at a corner of the file's first wall, on an axis that is askew."""
    model = open_ifc(source)
    host = next(e for kind in ("IfcWall", "IfcElement") for e in model.by_type(kind) if e.Representation)
    corner = tuple(readback.extents(readback.triangles(host))[0].tolist())
    axis = (corner[:2], (corner[0] + 3000, corner[1] + 4000))
    return result_for(host.GlobalId, l_bars(corner), kind="ifc", axis=axis), corner


@pytest.fixture(params=readback.SCHEMAS)
def two_walls(request, tmp_path):
    """A source, and a result for each of its walls."""
    source = tmp_path / "source.ifc"
    write_ifc_walls([make_wall(name="A"), make_wall(name="B")], source, schema=request.param)
    model = open_ifc(source)
    return source, [result_for(wall.GlobalId, kind="ifc") for wall in model.by_type("IfcWall")]


@pytest.mark.parametrize("name", EXPORTS)
@pytest.mark.sweep(3)
def test_an_export_keeps_every_byte_and_gains_bars_in_the_right_place(shared, tmp_path, name):
    source, written = shared / "corpus" / "ifc" / f"{name}.ifc", tmp_path / "out.ifc"
    result, corner = result_in(source)
    write_ifc([result], written, source=source)

    before, end, after = source.read_bytes().rpartition(b"ENDSEC")
    assert written.read_bytes().startswith(before)
    assert written.read_bytes().endswith(end + after)
    model = open_ifc(written)
    (bar,) = model.by_type("IfcReinforcingBar")
    assert readback.extents(readback.triangles(bar)) == pytest.approx(
        readback.extents(boxes(corner)), abs=0.5
    )
    assert readback.steel_mass(model) == pytest.approx(MASS)
    assembly = ifcopenshell.util.element.get_aggregate(bar)
    host = assembly.HasAssignments[0].RelatingProduct
    assert host.GlobalId == result.wall.id
    assert ifcopenshell.util.element.get_container(assembly) == ifcopenshell.util.element.get_container(host)
    assert readback.web_ifc_boxes(written)[bar.GlobalId] == pytest.approx(np.array(boxes(corner)), abs=1)


@pytest.mark.parametrize("name", EXPORTS[1:4])
def test_a_second_run_on_an_export_leaves_nothing_of_the_first(shared, tmp_path, name):
    source = shared / "corpus" / "ifc" / f"{name}.ifc"
    result, _ = result_in(source)
    write_ifc([result], tmp_path / "first.ifc", source=source)
    write_ifc([failed(result)], tmp_path / "second.ifc", source=tmp_path / "first.ifc")
    write_ifc([failed(result)], tmp_path / "direct.ifc", source=source)

    assert (tmp_path / "second.ifc").read_bytes().startswith(source.read_bytes().rpartition(b"ENDSEC")[0])
    assert census(tmp_path / "second.ifc") == census(tmp_path / "direct.ifc")


@pytest.mark.parametrize("name", EXPORTS)
def test_bars_alone_lie_where_they_do_in_the_whole_model(shared, tmp_path, name):
    source, written = shared / "corpus" / "ifc" / f"{name}.ifc", tmp_path / "bars.ifc"
    result, corner = result_in(source)
    write_ifc([result], written, source=source, bars_only=True)

    model, original = open_ifc(written), open_ifc(source)
    assert {element.is_a() for element in model.by_type("IfcElement")} == {
        "IfcReinforcingBar",
        "IfcElementAssembly",
    }
    (bar,) = (product for product in model.by_type("IfcProduct") if product.Representation)
    assert readback.extents(readback.triangles(bar)) == pytest.approx(
        readback.extents(boxes(corner)), abs=0.5
    )
    label = re.compile(rb"FILE_SCHEMA.*")
    assert label.search(written.read_bytes())[0] == label.search(source.read_bytes())[0]
    for kind in ("IfcProject", "IfcMapConversion")[: 1 if model.schema == "IFC2X3" else 2]:
        assert list(map(str, model.by_type(kind))) == list(map(str, original.by_type(kind)))
    inherited = tuple(f"#{entity.id()}=" for entity in original)
    assert [fault for fault in readback.faults(model) if not fault.startswith(inherited)] == []


def test_a_second_run_replaces_our_bars(two_walls, tmp_path):
    source, results = two_walls
    write_ifc(results, tmp_path / "first.ifc", source=source)
    moved = [replace(result, cage=l_bars((300, 100, 100))) for result in results]
    write_ifc(moved, tmp_path / "second.ifc", source=tmp_path / "first.ifc")
    write_ifc(moved, tmp_path / "direct.ifc", source=source)

    assert bar_ids(tmp_path / "second.ifc") == bar_ids(tmp_path / "first.ifc")
    assert census(tmp_path / "second.ifc") == census(tmp_path / "direct.ifc")
    model = open_ifc(tmp_path / "second.ifc")
    for bar in model.by_type("IfcReinforcingBar"):
        assert readback.extents(readback.triangles(bar))[0, 0] == pytest.approx(292, abs=0.5)


def test_a_wall_that_now_fails_loses_its_bars_and_a_wall_left_out_keeps_them(two_walls, tmp_path):
    source, (first, second) = two_walls
    write_ifc([first, second], tmp_path / "first.ifc", source=source)
    write_ifc([failed(first)], tmp_path / "second.ifc", source=tmp_path / "first.ifc")

    model = open_ifc(tmp_path / "second.ifc")
    (bar,) = model.by_type("IfcReinforcingBar")
    assert readback.properties(bar, "RWBIM_Bar")["Wall"] == second.wall.id
    assert readback.extents(readback.triangles(bar)) == pytest.approx(readback.extents(boxes()), abs=0.5)
    assert [readback.properties(wall, "RWBIM_Result")["Status"] for wall in model.by_type("IfcWall")] == [
        "fail",
        "pass",
    ]
    assert [item.Name for item in model.by_type("IfcPropertySet")].count("RWBIM_Result") == 2
    assert len(model.by_type("IfcElementAssembly")) == len(model.by_type("IfcStyledItem")) == 1
    assert len(model.by_type("IfcApplication")) <= 1
    assert readback.faults(model) == []


def test_a_bar_that_someone_copied_from_ours_stays_whole(tmp_path):
    write_ifc([result_for()], tmp_path / "first.ifc")
    model = ifcopenshell.open(tmp_path / "first.ifc")
    (ours,), (wall,) = model.by_type("IfcReinforcingBar"), model.by_type("IfcWall")
    theirs = ifcopenshell.api.root.copy_class(model, ours)  # joins our assembly, type and material
    theirs.Representation = ifcopenshell.util.element.copy_deep(
        model, ours.Representation, exclude=["IfcRepresentationMap", "IfcGeometricRepresentationContext"]
    )
    layer = ifcopenshell.api.layer.add_layer(model, "Rebar")
    layer.AssignedItems = [bar.Representation.Representations[0] for bar in (theirs, ours)]
    ifcopenshell.api.pset.edit_pset(
        model, ifcopenshell.api.pset.add_pset(model, wall, "Site"), properties={"Pour": "a; #1"}
    )
    model.write(tmp_path / "edited.ifc")

    result = result_for(wall.GlobalId, kind="ifc")
    write_ifc([result], tmp_path / "second.ifc", source=tmp_path / "edited.ifc")
    write_ifc([failed(result)], tmp_path / "third.ifc", source=tmp_path / "second.ifc")

    assert bar_ids(tmp_path / "second.ifc") == sorted([ours.GlobalId, theirs.GlobalId])
    assert bar_ids(tmp_path / "third.ifc") == [theirs.GlobalId]
    for name in ("second.ifc", "third.ifc"):
        after = open_ifc(tmp_path / name)
        kept = after.by_guid(theirs.GlobalId)
        assert readback.extents(readback.triangles(kept)) == pytest.approx(readback.extents(boxes()), abs=0.5)
        assert ifcopenshell.util.element.get_type(kept).BendingShapeCode == "11"
        assert ifcopenshell.util.element.get_material(kept).Name == "B500B"
        assert ifcopenshell.util.element.get_container(kept).is_a("IfcBuildingStorey")
        assert (
            after.by_type("IfcPresentationLayerAssignment")[0].AssignedItems
            == kept.Representation.Representations
        )
        assert readback.properties(after.by_guid(wall.GlobalId), "Site") == {"Pour": "a; #1"}
        assert readback.faults(after) == []
        assert len({entity.GlobalId for entity in after.by_type("IfcRoot")}) == len(after.by_type("IfcRoot"))


def test_a_zipped_source_with_comments_and_wrapped_lines(two_walls, tmp_path):
    source, results = two_walls
    write_ifc(results, tmp_path / "first.ifc", source=source)
    text = (tmp_path / "first.ifc").read_text("ascii")
    text = text.replace(",#", ",\r\n  #").replace("=IFC", " = /* it's #7; */ IFC")
    with zipfile.ZipFile(tmp_path / "first.ifczip", "w") as archive:
        archive.writestr("first.ifc", text)
    write_ifc([failed(results[0])], tmp_path / "wrapped.ifc", source=tmp_path / "first.ifczip")
    write_ifc([failed(results[0])], tmp_path / "plain.ifc", source=tmp_path / "first.ifc")

    assert census(tmp_path / "wrapped.ifc") == census(tmp_path / "plain.ifc")
    assert readback.faults(open_ifc(tmp_path / "wrapped.ifc")) == []


def test_each_wall_of_one_element_has_its_own_results(two_walls, tmp_path):
    source, (whole, _) = two_walls
    first, second = (result_for(f"{whole.wall.id}#{number}", kind="ifc") for number in (1, 2))
    write_ifc([whole], tmp_path / "whole.ifc", source=source)
    write_ifc([first, second], tmp_path / "parts.ifc", source=tmp_path / "whole.ifc")
    write_ifc([failed(second)], tmp_path / "again.ifc", source=tmp_path / "parts.ifc")

    model = open_ifc(tmp_path / "again.ifc")
    sets = ifcopenshell.util.element.get_psets(model.by_guid(whole.wall.id))
    statuses = {name: values["Status"] for name, values in sets.items() if "Status" in values}
    assert statuses == {"RWBIM_Result#1": "pass", "RWBIM_Result#2": "fail"}
    assert len(model.by_type("IfcReinforcingBar")) == 1


def test_another_model_than_the_walls_came_from_is_refused(two_walls, tmp_path):
    with pytest.raises(InputError, match="has no element 0NWseyvsH7_gBW225aGtuD"):
        write_ifc([result_for("0NWseyvsH7_gBW225aGtuD")], tmp_path / "out.ifc", source=two_walls[0])
