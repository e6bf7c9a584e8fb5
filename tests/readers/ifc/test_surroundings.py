"""What lies under, against and round a wall: bases, floors, supports and terrain."""

import math
from itertools import product

import pytest

from tests.readers.ifc.measures import TEE, only_section, selected, to_2_mm
from tests.readers.ifc.models import Model, add_wall, outlines

NAME = "Basic Wall:Retaining - 300mm Concrete:4711"
STEM, BASE, WHOLE = outlines()


@pytest.fixture
def model():
    model = Model()
    add_wall(model, name=NAME, length=12_000)
    return model


@pytest.mark.parametrize(
    ("kind", "name", "section", "warning"),
    [
        ("IfcSlab", "Floor:75mm", (-900, 2300, -75, 0), None),
        ("IfcFooting", "Mass fill", (-1000, 2400, -300, 0), "Its base lies on"),
        ("IfcSlab", "Floor on the toe", (-6000, 0, 400, 550), None),
        ("IfcSlab", "Floor by the toe", (-3000, -800, 0, 400), "lies against its base, and is left out"),
        ("IfcBuildingElementProxy", "Wall Sweep", (-50, 350, 3400, 3500), "adds 1 kN/m"),
        ("IfcWall", "Parapet", (0, 215, 3400, 4500), "adds 5.91 kN/m"),
        ("IfcSlab", "Shelf", (300, 1200, 1800, 2050), "adds 5.62 kN/m"),
    ],
)
def test_what_touches_a_wall_is_no_part_of_it(model, kind, name, section, warning, read):
    model.add(kind, name, model.box(0, 12_000, *section))
    walls = read(model)
    assert (selected(walls), only_section(walls[NAME])) == ([NAME], to_2_mm(*TEE))
    said = walls[NAME].warnings + walls[NAME].assumptions  # the weights are at 25 kN/m³
    assert [warning in sentence and name in sentence for sentence in said] == [True] * bool(warning)


@pytest.mark.parametrize(("name", "toe"), [("Toe", 800), ("Paving", 0)])
def test_a_slab_against_a_slab_is_told_either_way(name, toe, read):
    model = Model()
    model.add("IfcWall", NAME, model.along(STEM, 0, 6000))
    model.add("IfcSlab", "Heel", model.box(0, 6000, 0, 2200, 0, 400))
    model.add("IfcSlab", name, model.box(0, 6000, -800, 0, 0, 400))
    wall = read(model)[NAME]
    assert only_section(wall) == to_2_mm(3000, 300, 300, toe, 1900, 400)
    assert name in (wall.questions[0].words if toe else wall.warnings[0])


@pytest.mark.parametrize("kind", ["IfcWall", "IfcBeam", "IfcFooting"])
def test_a_key_that_is_an_element_of_its_own(model, kind, read):
    model.add(kind, "Key", model.box(0, 12_000, 1800, 2200, -600, 0))
    walls = read(model)
    key = walls[NAME].section.key
    assert (selected(walls), key.position, key.depth, key.thickness) == ([NAME], 2600, 600, 400)


def test_a_stem_in_lifts_on_a_kicker_that_overlaps_its_footing(read):
    model = Model()
    model.add("IfcFooting", "Base", model.along(BASE, 0, 6000))
    model.add("IfcWall", NAME, model.box(0, 6000, 0, 500, 0, 1900))
    model.add("IfcWall", "Upper", model.box(0, 6000, 0, 300, 1900, 3400))
    walls = read(model)
    assert (selected(walls), only_section(walls[NAME])) == ([NAME], to_2_mm(3000, 500, 300, 800, 1700, 400))
    assert '"Upper" stands on it' in walls[NAME].assumptions[0]


def test_one_footing_under_many_walls_and_one_wall_on_many_footings(read):
    model = Model()
    model.add("IfcFooting", "Long", model.along(BASE, -500, 12_500))
    for number in range(3):
        model.add("IfcWall", f"P{number}", model.along(STEM, 4000 * number, 4000 * number + 3980))
        model.add(
            "IfcFooting", "Short", model.along(BASE, 4000 * number, 4000 * number + 3980), at=(0, 20_000, 0)
        )
    model.add("IfcWall", "Whole", model.along(STEM, 0, 11_980), at=(0, 20_000, 0))
    walls = read(model).values()
    assert [(only_section(wall), wall.warnings) for wall in walls] == [(TEE, ())] * 4
    assert [wall.length for wall in walls] == [3980, 3980, 3980, 11_980]


def test_a_wall_on_pads_has_no_continuous_base(read):
    model = Model()
    model.add("IfcWall", NAME, model.along(STEM, 0, 8000))
    for start in (0, 3000, 6000):
        model.add("IfcFooting", "Pad", model.along(BASE, start, start + 2000))
    assert "it has no base" in read(model)[NAME].unsupported


@pytest.mark.parametrize("foot", [300, 0], ids=["on the slab", "beside the slab"])
def test_a_basement_wall_stands_on_its_slab_and_is_propped_by_its_floor(foot, read):
    model = Model()
    model.add("IfcSlab", "Raft", model.box(0, 12_000, 300 - foot, 9000, 0, 300))
    model.add("IfcWall", NAME, model.box(0, 12_000, 0, 300, foot, 3300))
    model.add("IfcWall", "Far", model.box(0, 12_000, 8700, 9000, 300, 3300))
    model.add("IfcSlab", "Ground floor", model.box(0, 12_000, 300, 8700, 3050, 3300))
    walls = read(model)
    wall, section = walls[NAME], walls[NAME].section
    assert (selected(walls), wall.measured) == ([NAME], {"on_slab": True, "prop_height": 2875})
    assert (section.stem_height, section.stem_thickness, section.base_thickness) == (3000, 300, 300)
    assert 'The slab "Raft"' in wall.assumptions[0]


SUPPORTS = {
    "counterforts": lambda model, x: [model.along([(300, 400), (2200, 400), (300, 2800)], x, x + 300)],
    "buttresses": lambda model, x: [model.box(x, x + 400, -600, 0, 400, 3400)],
    "piles": lambda model, x: [model.box(x, x + 400, left, left + 400, -8000, 0) for left in (-600, 1500)],
    "anchors": lambda model, x: [model.along([(-50, 2400), (9000, 0), (9000, 100), (-50, 2500)], x, x + 100)],
}


@pytest.mark.parametrize(
    ("support", "held_by"),
    [
        *product(SUPPORTS, ["elements", "one element", "the wall"]),
        *product(["counterforts", "buttresses", "piles"], ["the footing"]),
    ],
)
def test_supports_make_it_unsupported(support, held_by, read):
    model, place = Model(), {"at": (5000, 7000, 300), "angle": 40}
    items = [item for x in (1000, 4000, 7000, 10_000) for item in SUPPORTS[support](model, x)]
    model.add("IfcWall", NAME, model.along(STEM, 0, 12_000), *items * (held_by == "the wall"), **place)
    model.add(
        "IfcFooting", "Base", model.along(BASE, 0, 12_000), *items * (held_by == "the footing"), **place
    )
    for group in {"elements": [[item] for item in items], "one element": [items]}.get(held_by, ()):
        model.add("IfcBuildingElementProxy", "Generic", *group, **place)
    walls = [wall for wall in read(model).values() if wall.selected]
    assert walls
    assert all(wall.unsupported for wall in walls)
    assert held_by in ("the wall", "the footing") or support in walls[0].unsupported


def test_a_cross_wall_is_no_buttress(model, read):
    model.add("IfcWall", "Cross", model.box(5000, 5300, -7000, 0, 400, 3400))
    model.add("IfcFooting", "Its base", model.box(4700, 5600, -7000, -800, 0, 400))
    assert only_section(read(model)[NAME]) == to_2_mm(*TEE)


def surface(model, profile):
    points, count = [(x, -offset, z) for x in (-5000, 17_000) for offset, z in profile], len(profile)
    faces = [
        face for a in range(count - 1) for face in ((a, a + 1, count + a), (a + 1, count + a + 1, count + a))
    ]
    return model.skin(points, faces, "triangles")


GROUND = [(-9000, 900), (0, 900), (300, 3300), (9300, 3300 + 9000 * math.tan(math.radians(10)))]
LEVELS = {"ground.freeboard": 100, "ground.slope": 10, "ground.depth_over_toe": 500, "ground.front_slope": 0}


@pytest.mark.parametrize("side", ["right", "left"])
@pytest.mark.parametrize("holder", ["site", "Toposolid", "Surface 1", "with existing ground"])
def test_terrain_gives_the_side_the_levels_and_the_slope(model, holder, side, read):
    skin = surface(model, GROUND if side == "right" else [(300 - offset, z) for offset, z in GROUND[::-1]])
    if holder == "site":
        model.site.Representation = model.new("IfcProductDefinitionShape", None, None, [model.shape([skin])])
    else:
        model.add("IfcGeographicElement", "Surface 1" if "existing" in holder else holder, skin)
    if "existing" in holder:
        model.add("IfcGeographicElement", "Existing ground", surface(model, [(-9000, 2000), (9000, 2000)]))
    wall = read(model)[NAME]
    assert (wall.soil_side, wall.measured) == (side, pytest.approx(LEVELS, abs=0.1))


@pytest.mark.parametrize(("name", "material"), [("Backfill", None), ("Floor:Generic", "Earth")])
def test_fill_behind_the_wall_gives_the_side(model, name, material, read):
    fill = model.add("IfcSlab", name, model.box(0, 12_000, 300, 6000, 400, 3300))
    if material:
        model.made_of(fill, material)
    wall = read(model)[NAME]
    assert (wall.soil_side, wall.measured, wall.floors) == (
        "right",
        {"ground.freeboard": 100, "ground.slope": 0},
        (),
    )


def test_terrain_that_runs_through_the_wall_gives_its_slope_both_ways(model, read):
    model.add("IfcGeographicElement", "Toposolid", surface(model, [(-9000, 500), (9000, 3500)]))
    wall = read(model)[NAME]
    assert (wall.soil_side, wall.measured) == (
        None,
        {"ground.slope": 9.5, "ground.front_slope": 9.5},
    )  # 1 in 6


@pytest.mark.parametrize(
    ("section", "presses"),
    [
        ((2500, 4500, 2400, 2700), True),  # an upper tier's base
        ((900, 1700, 3000, 3300), True),  # a building's strip, over the heel
        ((2500, 4500, 0, 400), False),  # level with its own base
        ((9000, 9900, 2400, 2700), False),
    ],
)
def test_a_foundation_in_the_ground_beside_it_stops_the_pass(model, section, presses, read):
    model.add("IfcFooting", "Neighbour", model.box(0, 12_000, *section))
    questions = read(model)[NAME].questions
    assert any('"Neighbour" is founded higher up' in each.words for each in questions) is presses
