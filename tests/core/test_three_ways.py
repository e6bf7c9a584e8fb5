"""One wall typed, drawn and modelled. The drawing and the model are made here, not by our writers."""

import json

import ezdxf
import ifcopenshell.api
import pytest
from hypothesis import assume, given, settings

import rw_bim
from tests.core.strategies import dry_values, sections
from tests.sweeps import examples
from tests.walls import SOIL, make_section, make_wall


def draw(outline, path):
    drawing = ezdxf.new(units=ezdxf.units.MM)
    drawing.modelspace().add_lwpolyline(outline, close=True, dxfattribs={"layer": "RETAINING WALL"})
    drawing.saveas(path)


def model(outline, path):
    def run(action, **arguments):
        return ifcopenshell.api.run(action, ifc, **arguments)

    ifc = ifcopenshell.file(schema="IFC4")
    run("root.create_entity", ifc_class="IfcProject", name="Site")
    run("unit.assign_unit")
    context = run("context.add_context", context_type="Model")
    body = run(
        "context.add_context",
        context_type="Model",
        context_identifier="Body",
        target_view="MODEL_VIEW",
        parent=context,
    )
    wall = run("root.create_entity", ifc_class="IfcWall", name="Retaining wall")
    points = [ifc.createIfcCartesianPoint((float(x), float(y))) for x, y in outline]
    profile = ifc.createIfcArbitraryClosedProfileDef(
        "AREA", None, ifc.createIfcPolyline([*points, points[0]])
    )
    across = ifc.createIfcAxis2Placement3D(
        ifc.createIfcCartesianPoint((0.0, 0.0, 0.0)),
        ifc.createIfcDirection((1.0, 0.0, 0.0)),
        ifc.createIfcDirection((0.0, 1.0, 0.0)),
    )
    solid = ifc.createIfcExtrudedAreaSolid(profile, across, ifc.createIfcDirection((0.0, 0.0, 1.0)), 12000.0)
    shape = ifc.createIfcShapeRepresentation(body, "Body", "SweptSolid", [solid])
    run("geometry.assign_representation", product=wall, representation=shape)
    run("geometry.edit_object_placement", product=wall)
    ifc.write(str(path))


def worst(result):
    return {c.id: max(each.severity for each in result.checks if each.id == c.id) for c in result.checks}


@settings(max_examples=examples(15))
@given(section=sections(), values=dry_values())
def test_typed_drawn_and_modelled_walls_agree(section, values, tmp_path_factory):
    assume(section["toe"] != section["heel"] and section["toe"] and section["heel"])
    folder = tmp_path_factory.mktemp("wall")
    lines = [f'retained_side = "{"long" if section["heel"] > section["toe"] else "short"}"']
    for table, keys in values.items():
        lines += [f"{table}.{key} = {json.dumps(value)}" for key, value in (SOIL[table] | keys).items()]
    (folder / "site.toml").write_text("\n".join(lines), encoding="utf-8")
    draw(make_section(**section).outline, folder / "wall.dxf")
    model(make_section(**section).outline, folder / "wall.ifc")
    (typed,) = rw_bim.check([make_wall(section, **values)])
    for name in ("wall.dxf", "wall.ifc"):
        (read,) = rw_bim.check(rw_bim.read(folder / name, folder / "site.toml"))
        assert read.status == typed.status
        assert worst(read) == pytest.approx(worst(typed), rel=1e-3)
