"""Which elements are selected as retaining walls, and what `list` says of the others."""

import pytest

from tests.readers.ifc.measures import TEE, only_section, selected, to_2_mm
from tests.readers.ifc.models import Model, add_wall

NARROW = {"toe": 300, "heel": 300}  # on a building's strip footing, which its shape does not select


def by_type(model, wall):
    kind = model.rooted("IfcWallType", Name="Mur de soutènement 30", PredefinedType="STANDARD")
    model.rooted("IfcRelDefinesByType", RelatedObjects=[wall], RelatingType=kind)


def by_type_enum(model, wall):
    kind = model.rooted("IfcWallType", Name="300", PredefinedType="RETAININGWALL")
    model.rooted("IfcRelDefinesByType", RelatedObjects=[wall], RelatingType=kind)


def by_classification(code, name):
    def classify(model, wall):
        reference = model.new("IfcClassificationReference", None, code, name)
        model.rooted(
            "IfcRelAssociatesClassification", RelatedObjects=[wall], RelatingClassification=reference
        )

    return classify


def by_layer(model, wall):
    model.new("IfcPresentationLayerAssignment", "A_Stützwände", None, wall.Representation.Representations)


DECLARATIONS = {
    "RETAININGWALL": lambda model, wall: setattr(wall, "PredefinedType", "RETAININGWALL"),
    "declared RETAININGWALL": by_type_enum,
    "name is": lambda model, wall: setattr(wall, "Name", 'Basic Wall:Retaining - 12" Concrete:4711'),
    "type is": by_type,
    '"Keerwand"': lambda model, wall: setattr(wall, "ObjectType", "Keerwand"),
    "classification is": by_classification("7.2", "Muro de contención"),
    "Ss_20_60": by_classification("Ss_20_60_35", None),
    "layer is": by_layer,
    "assembly is": lambda model, wall: model.whole("IfcElementAssembly", "Støttemur 4", [wall]),
    "RWBIM_Input": lambda model, wall: model.describe(wall, "RWBIM_Input", {"code": ("IfcLabel", "EN1997")}),
}


@pytest.mark.parametrize("words", DECLARATIONS)
def test_a_declared_wall_is_selected_whatever_its_shape(words, read):
    model = Model("IFC4X3")
    DECLARATIONS[words](model, add_wall(model, **NARROW))
    add_wall(model, name="Other", at=(0, 20_000, 0), **NARROW)
    declared, other = read(model).values()
    assert (declared.selected, words in declared.why) == (True, True)
    assert only_section(declared) == to_2_mm(3000, 300, 300, 300, 300, 400)
    assert (other.selected, other.offered, other.why) == (
        False,
        True,
        "it stands free, but its base is narrow for its height, as a building's footing is",
    )


@pytest.mark.parametrize(
    "kind", ["IfcWall", "IfcSlab", "IfcBeam", "IfcFooting", "IfcBuildingElementProxy", "IfcCivilElement"]
)
def test_a_free_standing_wall_is_selected_whatever_its_class(kind, read):
    model = Model()
    model.add(
        kind,
        "Cantilever",
        model.along([(0, 0), (2000, 0), (2000, 300), (300, 300), (300, 3000), (0, 3000)], 0, 6000),
    )
    model.add(
        kind, "Gravity", model.along([(0, 0), (1800, 0), (500, 3000), (0, 3000)], 0, 6000), at=(0, 9000, 0)
    )
    assert selected(read(model)) == ["Cantilever", "Gravity"]


@pytest.mark.parametrize("pattern", ["w1", "W?", "Generic*", "S-WALL", "id"])
def test_a_pattern_selects_by_name_type_layer_or_id(pattern, read):
    model = Model()
    wall = add_wall(model, **NARROW)
    wall.ObjectType = "Generic 300"
    model.new("IfcPresentationLayerAssignment", "S-WALL", None, wall.Representation.Representations)
    add_wall(model, name="Other", at=(0, 20_000, 0), **NARROW)
    assert selected(read(model, wall.GlobalId if pattern == "id" else pattern)) == ["W1"]


def test_what_speaks_against_a_wall_is_said(read):
    model = Model()
    places = ((0, 30_000 * number, 0) for number in range(9))
    add_wall(model, name="Under a roof", at=(at := next(places)))
    model.add("IfcRoof", "Roof", model.box(0, 6000, 0, 8000, 3400, 3600), at=at)
    wall = add_wall(model, name="With a door", at=(at := next(places)))
    opening = model.void(wall, model.box(2000, 3000, -50, 350, 400, 2500), at=at)
    model.rooted(
        "IfcRelFillsElement", RelatingOpeningElement=opening, RelatedBuildingElement=model.add("IfcDoor", "D")
    )
    model.made_of(add_wall(model, name="Timber", at=next(places)), "Softwood timber")
    add_wall(model, name="Non-retaining", at=next(places), **NARROW)
    model.add("IfcWall", "Partition", model.box(0, 6000, 0, 100, 0, 2700), at=next(places))
    model.add("IfcWall", "Bodiless")
    walls = read(model)
    reasons = [
        'carries "Roof"',
        "door",
        "made of Softwood",
        "narrow",
        "2700 mm high, 100 mm thick",
        "no body",
    ]
    assert selected(walls) == []
    assert all(reason in wall.why for reason, wall in zip(reasons, walls.values(), strict=True))


@pytest.mark.parametrize(
    ("kind", "name", "left", "right", "top"),
    [
        ("IfcWall", "Facing", -152, -50, 3400),
        ("IfcWall", "Drain", 300, 600, 3200),
        ("IfcBuildingElementProxy", "Mass 1", 300, 2200, 3400),
    ],
)
def test_what_stands_beside_a_wall_on_its_base_is_no_second_wall(kind, name, left, right, top, read):
    model = Model()
    model.made_of(add_wall(model), "Concrete")
    model.add(kind, name, model.box(0, 6000, left, right, 400, top))
    walls = read(model)
    assert (selected(walls), only_section(walls["W1"])) == (["W1"], to_2_mm(*TEE))
    assert walls["W1"].warnings == (f'What else stands on its base ("{name}") is left out of the section.',)
    assert walls[name].why == 'it stands on the base of "W1", beside it'


def test_an_input_set_with_nothing_filled_in_declares_nothing(read):
    model = Model()
    model.describe(add_wall(model, **NARROW), "RWBIM_Input", {"retained_side": ("IfcText", "")})
    assert selected(read(model)) == []


def test_a_word_for_terrain_hides_no_wall(read):
    model = Model()
    add_wall(model, "proxy", "Stützmauer Gelände Nord")
    model.made_of(add_wall(model, "proxy", "Terrain wall", at=(0, 20_000, 0)), "Concrete")
    model.add("IfcBuildingElementProxy", "Retaining wall backfill", model.box(0, 6000, 300, 2200, 400, 3400))
    assert selected(read(model)) == ["Stützmauer Gelände Nord", "Terrain wall"]
