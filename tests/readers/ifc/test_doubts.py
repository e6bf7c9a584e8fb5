"""Abutments, walls with no footing, and models that are not what they seem."""

import re
from dataclasses import replace

import pytest

from rw_bim.model.errors import InputError
from rw_bim.model.patterns import nearest_pattern
from rw_bim.pipeline import api, checking
from rw_bim.readers.ifc import read_ifc
from rw_bim.readers.ifc.geometry.inside import Concrete
from rw_bim.writers.ifc import write_ifc_walls
from tests.command import QUICK_SOIL, put
from tests.readers.ifc.measures import TEE, only_section, selected, to_2_mm
from tests.readers.ifc.models import Model, add_wall, outlines

STEM, BASE, WHOLE = outlines()
NAME = "Retaining wall"


@pytest.fixture
def walls(tmp_path):
    def walls(model, entry=""):
        text = f'retained_side = "right"\n{QUICK_SOIL}[[wall]]\nmatch = "{NAME}"\n{entry}'
        return api.read(model.save(tmp_path / "m.ifc"), put(tmp_path / "p.toml", text))

    return walls


def test_a_wall_with_no_footing_has_its_stem_checked_and_the_advised_base_passes(walls):
    model = Model()
    model.add("IfcWall", NAME, model.box(0, 6000, 0, 300, 0, 2000))
    (result,) = api.check(walls(model))
    assert (result.status, {check.id.split(".")[0] for check in result.checks}) == ("needs_input", {"stem"})
    assert [each.result.status for each in api.size(walls(model))] == ["pass"]
    depth, toe, heel = map(int, re.findall(r"\d+", result.advice[0]))
    model.add("IfcFooting", "F", model.box(0, 6000, -toe, 300 + heel, -depth, 0))
    assert [each.status for each in api.design(walls(model))] == ["pass"]


def abutment(name):
    model = Model()
    plan = [(0, 0), (9000, 0), (9000, 6000), (8100, 6000), (8100, 1200), (900, 1200), (900, 6000), (0, 6000)]
    cornice = model.box(-400, 0, -6000, 0, 4750, 5000)
    model.add("IfcWall", name, model.upright(plan, 0, 5000), cornice)
    model.add("IfcFooting", "F", model.box(-800, 9800, -6000, 800, -900, 0))
    model.add("IfcSlab", "Deck", model.box(1000, 8000, -700, 14_000, 5200, 6000))
    return model


@pytest.mark.parametrize("name", ["Culée C0", "x17"])
def test_an_abutment_in_one_solid_is_split_and_its_front_wall_asks_for_the_deck(name, read):
    front, *wings = (wall for wall in read(abutment(name)).values() if wall.selected)
    assert [wall.section.stem_thickness for wall in (front, *wings)] == [1200, 900, 900]
    assert [(each.settled_by, each.may_help) for each in front.questions] == [(("loads.line",), True)]
    assert [wing.questions for wing in wings] == [(), ()]
    # 0.4 m × 0.25 m at 25 kN/m³
    assert sorted("permanent = 2.5 " in wing.measured.get("loads.line", "") for wing in wings) == [
        False,
        True,
    ]
    for wall in (front, *wings):
        segment, sign = wall.segments[0], 1 if wall.soil_side == "right" else -1
        x, y, _ = wall.locate(segment, segment.section.front[0][0] + sign * 1500, 0, wall.length / 2)
        assert 900 < x < 8100 and y > 1200  # the fill lies within the U


def test_a_copings_weight_stays_when_the_project_gives_a_line_load(walls):
    model = Model()
    add_wall(model, name=NAME)
    model.add("IfcBeam", "Coping", model.box(0, 6000, -50, 350, 3400, 3600))
    (wall,) = walls(model, "loads.line = [{ variable = 3 }]")
    assert [(load.permanent, load.variable) for load in wall.settings.loads.line] == [(0, 3), (2, 0)]


def test_grooves_reduce_the_section(read):
    model = Model()
    level = [*STEM, (0, 1540), (30, 1540), (30, 1500), (0, 1500)]
    model.add("IfcWall", "Level", model.along(level, 0, 6000))
    model.add("IfcFooting", "F", model.along(BASE, 0, 6000))
    notches = [(x + dx, y) for x in (2000, 4000) for dx, y in ((0, 0), (0, -35), (40, -35), (40, 0))]
    plan = [(0, -300), (0, 0), *notches, (6000, 0), (6000, -300)]
    model.add("IfcWall", "Upright", model.upright(plan, 400, 3400), at=(0, 20_000, 0))
    model.add("IfcFooting", "F", model.along(BASE, 0, 6000), at=(0, 20_000, 0))
    found = read(model)
    assert only_section(found["Level"]) == to_2_mm(3000, 300, 270, 800, 1900, 400)
    assert only_section(found["Upright"]) == to_2_mm(3000, 265, 265, 835, 1900, 400)


def test_a_plinth_between_pads_has_no_base_and_a_pedestal_is_no_wall(read):
    model = Model()
    for x, kind in ((0, "IfcColumn"), (6000, "IfcBuildingElementProxy")):
        model.add("IfcFooting", "Pad", model.box(x - 1200, x + 1200, -1200, 1500, 0, 400))
        model.add(kind, f"Pedestal {x}", model.box(x - 350, x + 350, -100, 500, 400, 1400))
    model.add("IfcWall", "Plinth", model.box(350, 5650, 0, 300, 400, 1400))
    assert selected(read(model)) == []
    assert "it has no base" in read(model, "Plinth")["Plinth"].unsupported


def test_two_footings_in_one_place_stop_the_pass_until_one_is_demolished(walls):
    model = Model()
    add_wall(model, name=NAME, heel=2400)
    old = model.add("IfcFooting", "Old", model.box(0, 6000, -300, 600, 100, 400))
    (result,) = api.check(walls(model))
    assert (result.status, '"Old"' in result.reason) == ("needs_input", True)
    model.describe(old, "Pset_FootingCommon", {"Status": ("IfcLabel", "DEMOLISH")})
    assert [each.status for each in api.check(walls(model))] == ["pass"]


def test_a_wall_exported_twice_counts_once(tmp_path):
    model = Model()
    first, _ = add_wall(model), add_wall(model)
    one, copy = read_ifc(model.save(tmp_path / "m.ifc")).walls
    assert (one.selected, one.questions, only_section(one)) == (True, (), TEE)
    assert (copy.selected, first.GlobalId in copy.why) == (False, True)


def test_no_bar_is_written_outside_the_models_solids(walls):
    model = Model()
    add_wall(model, name=NAME, heel=2400, at=(5e8, 7e8, 0), angle=25)
    (wall,) = walls(model)
    assert checking.design(wall).cage
    stem_alone = replace(wall, solids=Concrete(wall.solids.elements[:1], wall.segments))
    refused = checking.design(stem_alone)
    assert (refused.status, refused.cage, "outside the model's solids" in refused.reason) == (
        "unsupported",
        None,
        True,
    )


def test_a_refusal_names_its_element_and_a_stringer_is_no_anchor(read):
    raking = [(-50, 2400), (9000, 0), (9000, 100), (-50, 2500)]
    found = []
    for values in ({}, {"PredefinedType": "STRINGER"}):
        model = Model()
        add_wall(model, name=NAME)
        model.add("IfcMember", "M7", model.along(raking, 1000, 1100), **values)
        found.append(read(model)[NAME].unsupported)
    assert ('anchors ("M7")' in found[0], found[1]) == (True, "")


def test_metres_under_a_unit_of_millimetres_are_named(read):
    model = Model()
    model.add("IfcWall", NAME, model.box(0, 10, 0, 0.3, 0, 3))
    assert "unit of length" in read(model)[NAME].unsupported


def test_a_second_project_in_another_unit_is_refused(read):
    model = Model()
    add_wall(model)
    model.context = model.new("IfcGeometricRepresentationContext", None, "Model", 3, 1e-5, model.axes())
    units = model.new("IfcUnitAssignment", [model.new("IfcSIUnit", None, "LENGTHUNIT", "CENTI", "METRE")])
    model.rooted("IfcProject", RepresentationContexts=[model.context], UnitsInContext=units)
    add_wall(model, name=NAME, at=(0, 20_000, 0))
    found = read(model)
    assert (found["W1"].unsupported, "unit of length is 10 mm" in found[NAME].unsupported) == ("", True)


def test_a_fault_in_the_header_is_named_by_its_line(tmp_path):
    path = Model().save(tmp_path / "m.ifc")
    path.write_text(path.read_text().replace("HEADER;", "HEADER;\n/* a; b */\nHEADER;"))
    with pytest.raises(InputError, match="line 4"):
        read_ifc(path)


def test_a_name_is_no_veto_and_a_pattern_that_fits_nothing_suggests_one(read):
    model = Model()
    add_wall(model, name="Ramp wall")
    (wall,) = read(model).values()
    assert wall.selected
    assert [nearest_pattern(each, [wall]) for each in ("ramp", "Rampwal", "pier")] == [
        "*ramp*",
        "Ramp wall",
        "",
    ]


def test_a_converted_abutment_keeps_its_questions_and_its_loads(tmp_path):
    before = api.read(abutment("Abutment").save(tmp_path / "m.ifc"))
    write_ifc_walls(before, tmp_path / "new.ifc")
    after = api.read(tmp_path / "new.ifc")
    for old, new in zip(before, after, strict=True):
        assert (new.settings.open_question, new.settings.loads) == (
            old.settings.open_question,
            old.settings.loads,
        )
