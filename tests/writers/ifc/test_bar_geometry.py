"""Bars measured by hand, in ifcopenshell and in web-ifc."""

import math

import ifcopenshell
import ifcopenshell.util.element
import ifcopenshell.util.pset
import numpy as np
import pytest

from rw_bim.model.cage import Move
from rw_bim.writers.ifc import write_ifc
from tests.writers.ifc import readback
from tests.writers.ifc.l_bars import boxes, l_bars, result_for

pytestmark = pytest.mark.parametrize("schema", readback.SCHEMAS)


def written(tmp_path, schema, result=None, **options):
    write_ifc([result or result_for()], tmp_path / "out.ifc", schema=schema, **options)
    return ifcopenshell.open(tmp_path / "out.ifc")


def test_a_row_is_one_element_of_five_bars_with_true_bends(tmp_path, schema):
    model = written(tmp_path, schema)
    (bar,) = model.by_type("IfcReinforcingBar")
    assert readback.web_ifc_boxes(tmp_path / "out.ifc")[bar.GlobalId] == pytest.approx(
        np.array(boxes()), abs=0.5
    )

    mesh = readback.triangles(bar)
    axis_radius = 32 + 8
    length = 3000 - 2 * axis_radius + math.pi / 2 * axis_radius
    assert readback.volume(mesh) == pytest.approx(5 * length * math.pi * 8**2 / 1e9, rel=0.015)
    from_centre = mesh.reshape(-1, 3)[:, ::2] - (100 + axis_radius)
    in_bend = np.linalg.norm(from_centre[(from_centre < -1).all(axis=1)], axis=1)
    assert (in_bend.min(), in_bend.max()) == pytest.approx((32, 48), abs=0.5)


def test_bars_turn_with_a_curved_wall(tmp_path, schema):
    cage = l_bars(moves=(Move((0, 0, 0)), Move((0, 500, 20), 90)))
    model = written(tmp_path, schema, result_for(cage=cage))
    (bar,) = model.by_type("IfcReinforcingBar")
    expected = np.array([boxes()[0], [(92, 592, 112), (108, 1600, 2120)]])
    assert readback.web_ifc_boxes(tmp_path / "out.ifc")[bar.GlobalId] == pytest.approx(expected, abs=0.5)
    assert readback.extents(readback.triangles(bar)) == pytest.approx(readback.extents(expected), abs=0.5)


def test_a_bar_carries_its_schedule_line(tmp_path, schema):
    model = written(tmp_path, schema)
    (bar,) = model.by_type("IfcReinforcingBar")
    assert (bar.Tag, bar.NominalDiameter, bar.BarLength, bar.SteelGrade) == ("01", 16, 3000, "B500B")
    assert bar.CrossSectionArea == pytest.approx(201.06e-6, rel=1e-4)
    assert ifcopenshell.util.element.get_material(bar).Name == "B500B"
    quantities = readback.properties(bar, "Qto_ReinforcingElementBaseQuantities")
    assert quantities == {"Count": 5, "Length": 15_000, "Weight": pytest.approx(23.685)}
    assert readback.properties(bar, "RWBIM_Bar").items() >= {"ShapeCode": "11", "A": 2010, "B": 1010}.items()
    if schema != "IFC2X3":
        bar_type = ifcopenshell.util.element.get_type(bar)
        assert (bar_type.BendingShapeCode, bar_type.PredefinedType) == ("11", "MAIN")
        assert [size.wrappedValue for size in bar_type.BendingParameters] == [2010, 1010]


def test_standard_property_sets_follow_their_templates(tmp_path, schema):
    model = written(tmp_path, schema)
    templates = ifcopenshell.util.pset.get_template(model.schema_identifier)
    for pset in model.by_type("IfcPropertySet"):
        if not pset.Name.startswith("RWBIM_"):
            known = {
                (t.Name, t.PrimaryMeasureType) for t in templates.get_by_name(pset.Name).HasPropertyTemplates
            }
            assert {(item.Name, item.NominalValue.is_a()) for item in pset.HasProperties} <= known


def test_bars_alone_have_no_concrete(tmp_path, schema):
    model = written(tmp_path, schema, bars_only=True)
    assert {element.is_a() for element in model.by_type("IfcElement")} == {
        "IfcReinforcingBar",
        "IfcElementAssembly",
    }
    assert readback.faults(model) == []
