"""Materials and RWBIM_Input properties."""

import pytest

from tests.command import QUICK_SOIL, put, run
from tests.readers.ifc.measures import TEE, only_section, to_2_mm
from tests.readers.ifc.models import Model, add_wall, outlines


@pytest.mark.parametrize(
    ("material", "values"),
    [
        ("Concrete - Cast-in-Place Concrete - C35/45", {"concrete.strength_class": "C35/45"}),
        ("CONCRETE/C30/37", {"concrete.strength_class": "C30/37"}),
        ("Stahlbeton C 25/30", {"concrete.strength_class": "C25/30"}),
        ("Concrete RC28/35", {"concrete.strength_class": "C28/35"}),
        ("Concrete - 3,000 psi", {"concrete.strength_class": "C20/25"}),  # 20.7 N/mm²
        ("Concrete - Cast-in-Place Concrete - 28 MPa", {"concrete.strength_class": "C28/35"}),
        ("HA-25/B/20/IIa", {"concrete.strength_class": "C25/30"}),
        ("Concrete C25", {"concrete.strength_class": "C20/25"}),  # as a cube's strength
        ("Concrete 40 MPa", {}),  # a guess never raises the class
        ("Timber C24", {}),
        ("Concrete, Cast-in-Place gray", {}),
        ("Mass concrete", {"stem_material": "plain"}),
        ("Concrete Masonry Units", {"stem_material": "masonry"}),
        ("Kalksandstein", {"stem_material": "masonry"}),
    ],
)
def test_materials(material, values, read):
    model = Model()
    model.made_of(add_wall(model), material)
    assert read(model)["W1"].measured == values


def test_the_weaker_of_stem_and_base_counts_and_a_property_overrules_a_name(read):
    model = Model()
    wall = add_wall(model)
    model.made_of(wall, "C20/25")
    model.describe(wall, "Pset_ConcreteElementGeneral", {"StrengthClass": ("IfcLabel", "C40/50")})
    model.made_of(model.file.by_type("IfcFooting")[0], "C30/37")
    assert read(model)["W1"].measured == {"concrete.strength_class": "C30/37"}


def test_a_name_tells_the_kind_where_no_material_does(read):
    model = Model()
    add_wall(model, name="Brick retaining wall")
    add_wall(model, name="Gabion retaining wall", at=(0, 20_000, 0))
    brick, gabion = read(model).values()
    assert (brick.measured, "Gabion" in gabion.unsupported) == ({"stem_material": "masonry"}, True)


@pytest.mark.parametrize(("sense", "toe", "heel"), [("POSITIVE", 800, 2000), ("NEGATIVE", 900, 1900)])
def test_only_the_concrete_layer_is_the_stem(sense, toe, heel, read):
    model = Model(unit="m")
    layers = [
        model.new("IfcMaterialLayer", model.new("IfcMaterial", name), size)
        for name, size in (("XPS insulation", 0.1), ("Concrete", 0.3))
    ]
    usage = model.new(
        "IfcMaterialLayerSetUsage", model.new("IfcMaterialLayerSet", layers), "AXIS2", sense, 0.0
    )
    model.made_of(add_wall(model, thickness=400), usage)
    wall = read(model)["W1"]
    assert only_section(wall) == to_2_mm(3000, 300, 300, toe, heel, 400)
    assert "XPS insulation" in wall.warnings[0]


def test_only_the_concrete_part_is_the_stem(read):
    model = Model()
    parts = [
        model.add("IfcBuildingElementPart", "Part", model.box(0, 6000, *faces, 400, 3400))
        for faces in ((0, 300), (300, 400))
    ]
    model.made_of(parts[0], "Stahlbeton")
    model.made_of(parts[1], "Perimeterdämmung")
    model.whole("IfcWall", "W1", parts)
    model.add("IfcFooting", "Base", model.along(outlines()[1], 0, 6000))
    assert only_section(read(model)["W1"]) == to_2_mm(*TEE)


def test_properties_come_in_the_models_units_and_the_element_overrules_its_type(read):
    model = Model(unit="ft")
    wall = add_wall(model)
    of_type = {"ground.slope": ("IfcPlaneAngleMeasure", 5.0), "annex": ("IfcLabel", "UK")}
    kind = model.rooted(
        "IfcWallType", Name="T", HasPropertySets=[model.property_set("RWBIM_Input(Type)", of_type)]
    )
    model.rooted("IfcRelDefinesByType", RelatedObjects=[wall], RelatingType=kind)
    own = {
        "ground.slope": ("IfcPlaneAngleMeasure", 15.0),
        "ground.depth_over_toe": ("IfcLengthMeasure", 2.0),
        "loads.variable_surcharge": ("IfcPressureMeasure", 12_000.0),
        "retained_soil.friction_angle": ("IfcReal", 33.0),
        "retained_side": ("IfcText", ""),
    }
    model.describe(wall, "RWBIM_Input", own)
    assert read(model)["W1"].stated == {
        "annex": "UK",
        "ground.slope": "15 deg",
        "ground.depth_over_toe": "609.6 mm",
        "loads.variable_surcharge": "12 kPa",
        "retained_soil.friction_angle": 33,
    }


def test_what_the_model_states_reaches_the_check(tmp_path):
    model = Model()
    for number, surcharge in enumerate((10.0, 150.0)):
        wall = add_wall(model, name=f"W{number}", at=(0, 20_000 * number, 0))
        values = {"retained_side": ("IfcLabel", "long"), "loads.variable_surcharge": ("IfcReal", surcharge)}
        model.describe(wall, "RWBIM_Input", values)
    ran = run("check", model.save(tmp_path / "m.ifc"), "-p", put(tmp_path / "p.toml", QUICK_SOIL), "--json")
    assert [wall["status"] for wall in ran.walls] == ["pass", "fail"]


@pytest.mark.parametrize(("material", "is_guess"), [("Beton B25", True), ("Beton C20/25", False)])
def test_a_class_that_is_inferred_from_a_grade_is_pointed_out(material, is_guess, read):
    model = Model()
    model.made_of(add_wall(model), material)
    assert any("is taken as C20/25" in each for each in read(model)["W1"].warnings) is is_guess
