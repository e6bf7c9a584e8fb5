"""Basements as authoring tools export them: slabs that stop short, step or fall, and walls of layers."""

from dataclasses import replace

import pytest

from rw_bim.pipeline.checking import check, design
from rw_bim.pipeline.reading import read_project, read_walls
from rw_bim.readers.recognition.declarations import declares_retaining
from rw_bim.readers.recognition.model_words import storey_kind, substance
from tests.command import QUICK_SOIL, put
from tests.detailing import oracle
from tests.readers.ifc.measures import only_section, selected, to_2_mm
from tests.readers.ifc.models import Model
from tests.readers.ifc.test_buildings import PLANS, SIDES, box, ground, props

LENGTH = 4000


def slab(model, bottom, top, *, stops=0, start=0, end=LENGTH, kind="IfcSlab"):
    """North of a wall whose outer face is at 0, and short of that face by `stops`."""
    return model.add(kind, "Slab", model.box(start, end, -8000, -stops, bottom, top))


def wall(model, foot=-2700, top=-200, thickness=250):
    return model.add("IfcWall", "W", model.box(0, LENGTH, -thickness, 0, foot, top))


@pytest.fixture
def designed(tmp_path):
    def designed(model):
        project = read_project(put(tmp_path / "p.toml", QUICK_SOIL))
        (found,) = (w for w in read_walls(model.save(tmp_path / "m.ifc"), project)[0].walls if w.selected)
        return design(found)

    return designed


@pytest.mark.parametrize("stops", [0, 125, 250], ids=["outer face", "centre", "inner face"])
def test_a_slab_that_stops_short_gives_a_verdict_and_no_starters_in_the_air(stops, designed):
    model = Model()
    slab(model, -3000, -2700, stops=stops)
    slab(model, -200, 0)
    wall(model)
    result = designed(model)
    lowest = min(bar.points[:, 2].min() for bar in oracle.bars_of(result.cage))
    assert (result.status, lowest < -2700) == ("pass", not stops)
    checked = check(replace(result.wall, lacks_starters=False))
    assert any("taken to run on under" in each for each in checked.assumptions) == bool(stops)
    for said in (result.warnings, result.cage.notes):
        assert any("starters are NOT" in each for each in said) == bool(stops)


def test_slabs_that_leave_room_for_their_finishes_still_hold_the_wall(designed):
    model = Model()
    slab(model, -3100, -2800)
    slab(model, -100, 100)
    wall(model)
    result = designed(model)
    assert (result.status, result.wall.settings.prop_heights) == ("pass", (2600,))
    assert any("100 mm below it" in each for each in result.assumptions)
    assert any(row.role == "starter" for row in result.cage.rows)


@pytest.mark.parametrize(("end", "asks"), [(8000, False), (5000, True)])
def test_a_slab_along_only_part_of_a_wall_is_asked_about(end, asks, read):
    model = Model()
    slab(model, -3000, -2700, end=end)
    slab(model, -200, 0, end=10_000)
    model.add("IfcWall", "W", model.box(0, 10_000, -250, 0, -2700, -200))
    assert any("No slab" in each.words for each in read(model)["W"].questions) == asks


@pytest.mark.parametrize("top", [-200, 0], ids=["under the floor", "beside the floor"])
def test_starters_into_a_floor_keep_clear_of_its_well_and_of_the_other_bars(top, designed):
    model = Model()
    slab(model, -3000, -2700)
    floor = slab(model, -200, 0, stops=0 if top else 250)
    model.void(floor, model.box(1500, 2300, -1500, -400, -300, 100))
    wall(model, top=top)
    result = designed(model)
    bars = oracle.bars_of(result.cage)
    tips = [bar.points[-1] for bar in bars if bar.points[:, 1].max() > 600 and bar.points[:, 2].max() > -200]
    assert len(tips) >= (LENGTH - 800) / 400
    assert all(-100 <= z <= -50 and y >= 250 + 40 * 10 and not 1450 < x < 2350 for x, y, z in tips)
    assert oracle.clashes(bars) == oracle.wrong_lengths(bars) == {}


@pytest.mark.parametrize("material", ["Timber joists", "Precast concrete"])
def test_a_floor_that_is_not_cast_in_place_gets_no_starters(material, designed):
    model = Model()
    slab(model, -3000, -2700)
    model.made_of(slab(model, -200, 0), material)
    wall(model)
    assert max(bar.points[:, 2].max() for bar in oracle.bars_of(designed(model).cage)) < -200


def test_a_wall_on_two_levels_of_slab_spans_from_the_lower(read):
    model = Model()
    slab(model, -3000, -2700, end=1500)
    slab(model, -2900, -2500, start=1500)
    slab(model, -200, 0)
    wall(model)
    found = read(model)["W"]
    assert (only_section(found)[0], props(found)) == (2500, [2500])


@pytest.mark.parametrize("falls", [False, True], ids=["step", "fall"])
def test_a_level_floor_props_each_length_of_a_wall_whose_foot_rises(falls, designed):
    model = Model()
    foot = [(0, -2700), *([] if falls else [(2000, -2700), (2000, -2400)]), (LENGTH, -2400)]
    if falls:
        model.add("IfcSlab", "Slab", model.across([(0, -3000), (LENGTH, -2700), *foot[::-1]], -8000, 0))
    else:
        slab(model, -3000, -2700, end=2000)
        slab(model, -2700, -2400, start=2000)
    slab(model, -200, 0)
    model.add("IfcWall", "W", model.across([*foot, (LENGTH, -200), (0, -200)], -250, 0))
    result = designed(model)
    cases = [case for part in result.segments for case in part.cases]
    assert (result.status, result.wall.length) == ("pass", pytest.approx(LENGTH, abs=2))
    assert [case.section.stem_height for case in cases] == to_2_mm(2500, 2200)
    assert [max(each.height or 0 for each in case.reactions) for case in cases] == to_2_mm(2500, 2200)


def test_a_wall_that_a_floor_cuts_in_two_is_one_beam(read):
    model = Model()
    for bottom, top in ((-6400, -6000), (-3200, -3000), (-200, 0)):
        slab(model, bottom, top)
    lifts = (model.box(0, LENGTH, -300, 0, *levels) for levels in ((-6000, -3200), (-3000, -200)))
    model.add("IfcWall", "W", *lifts)
    found = read(model)["W"]
    assert (only_section(found)[:2], props(found)) == (to_2_mm(5800, 300), [2900, 5800])


@pytest.mark.parametrize(("width", "held"), [(1200, [2500]), (300, [])], ids=["planks", "beams"])
def test_hollow_core_units_are_a_floor_whatever_their_class(width, held, read):
    model = Model()
    box(model, top=-200, floor=False)
    for start in range(0, 9600, 1200):
        slab(model, -200, 0, start=start, end=start + width, kind="IfcBeam")
    assert props(read(model)["south"]) == held


def test_a_building_pad_under_the_slab_is_no_yard(read):
    model = Model()
    box(model)
    model.add("IfcSlab", "Pad", model.box(-4000, 14_000, -12_000, 4000, -3150, -3000))
    assert selected(read(model)) == SIDES


def test_the_side_of_an_excavation_is_taken_as_filled(read):
    model = Model()
    box(model)
    ground(model, [(0, -3000), (1000, -3000), (4000, 0), (12_000, 0)])
    measured = read(model)["south"].measured
    assert (measured["ground.freeboard"], measured["ground.slope"]) == (0, 0)


@pytest.mark.parametrize("kind", ["IfcRamp", "IfcSlab"])
def test_the_walls_beside_a_ramp(kind, read):
    model = Model()
    surface = [(0, -2400), (20_000, 0)]
    model.add(kind, "R", model.across([(0, -2700), (20_000, -300), *surface[::-1]], -4500, 0))
    for name, left in (("A", -250), ("B", -4500)):
        model.add("IfcWall", name, model.across([*surface, (20_000, 400), (0, 400)], left, left + 250))
    walls = read(model)
    assert [(walls[name].selected, walls[name].soil_side) for name in "AB"] == [
        (True, "right"),
        (True, "left"),
    ]
    (length,) = walls["A"].segments
    ends = length.start_section.stem_height, length.end_section.stem_height
    assert (length.end, *ends, length.end_level - length.level) == to_2_mm(20_000, 2800, 400, 2400)


def test_a_basement_of_proxies_with_no_materials(read):
    model = Model()
    for side, plan in zip(SIDES, PLANS, strict=True):
        model.add("IfcBuildingElementProxy", side, model.box(*plan, -2700, -200))
    for levels in ((-3000, -2700), (-200, 0)):
        slab(model, *levels, end=10_000, kind="IfcBuildingElementProxy")
    assert selected(read(model)) == SIDES


@pytest.mark.parametrize(
    ("sill", "count", "holds_soil"), [(-900, 3, True), (-1900, 1, True), (-1900, 3, False)]
)
def test_a_row_of_low_windows_shows_that_a_wall_is_not_buried(sill, count, holds_soil, read):
    model = Model()
    box(model)
    south = next(each for each in model.file.by_type("IfcWall") if each.Name == "south")
    for start in range(1000, 3000 * count, 3000):
        hole = model.void(south, model.box(start, start + 1400, -300, 50, sill, -400))
        window = model.add("IfcWindow", "F")
        model.rooted("IfcRelFillsElement", RelatingOpeningElement=hole, RelatedBuildingElement=window)
    found = read(model)["south"]
    assert (found.selected, found.offered) == (holds_soil, not holds_soil)


def test_a_balcony_is_no_cantilever_wall(read):
    model = Model()
    box(model, 0, 2800)
    outline = [(0, 2800), (1600, 2800), (1600, 4000), (1450, 4000), (1450, 3000), (0, 3000)]
    model.made_of(model.add("IfcBuildingElementProxy", "B", model.along(outline, 2000, 7000)), "Concrete")
    assert selected(read(model)) == []


def test_a_brick_boundary_wall_is_no_gravity_wall(read):
    model = Model()
    model.add("IfcFooting", "F", model.box(0, 9000, -200, 415, -250, 0))
    model.made_of(model.add("IfcWall", "W", model.box(0, 9000, 0, 215, 0, 1800)), "Brick")
    assert selected(read(model)) == []


def layered(model, *items):
    slab(model, -3000, -2700)
    slab(model, -200, 0)
    return model.add("IfcWall", "W", *(items or [model.box(0, LENGTH, -400, 0, -2700, -200)]))


def test_of_layers_in_an_unknown_language_the_thickest_carries_the_load(read):
    model = Model()
    sizes = ("m1", 150.0), ("m2", 240.0), ("m3", 10.0)
    layers = [model.new("IfcMaterialLayer", model.new("IfcMaterial", name), size) for name, size in sizes]
    usage = model.new(
        "IfcMaterialLayerSetUsage", model.new("IfcMaterialLayerSet", layers), "AXIS2", "POSITIVE", 0.0
    )
    model.made_of(layered(model), usage)
    assert only_section(read(model)["W"])[1] == 240


def constituents(model, element):
    parts = [
        model.new("IfcMaterialConstituent", label, None, model.new("IfcMaterial", name))
        for label, name in (("a", "Rigid insulation"), ("b", "Concrete"))
    ]
    model.made_of(element, model.new("IfcMaterialConstituentSet", "Set", None, parts))


def test_a_reference_view_gives_each_layer_as_a_solid(read):
    model = Model()
    items = [model.box(0, LENGTH, *faces, -2700, -200) for faces in ((-120, 0), (-400, -120))]
    element = layered(model, *items)
    constituents(model, element)
    body = element.Representation.Representations[0]
    for label, item in zip("ab", items, strict=True):
        shape = model.new("IfcShapeRepresentation", body.ContextOfItems, "Body", "SweptSolid", [item])
        model.new("IfcShapeAspect", [shape], label, None, True, element.Representation)
    found = read(model)["W"]
    assert (only_section(found), found.questions) == (to_2_mm(2500, 280, 280, 1000, 120, 300), ())


@pytest.mark.parametrize("has_widths", [True, False])
def test_a_reference_view_gives_its_layers_widths_as_quantities(has_widths, read):
    model = Model()
    element = layered(model)
    constituents(model, element)
    layers = [
        model.new("IfcPhysicalComplexQuantity", name, None, [width], "Layer" if has_widths else "Other")
        for name, size in (("Rigid insulation", 120.0), ("Concrete", 280.0))
        for width in [model.new("IfcQuantityLength", "Width", None, None, size)]
    ]
    quantities = model.rooted("IfcElementQuantity", Name="Qto_WallBaseQuantities", Quantities=layers)
    model.rooted("IfcRelDefinesByProperties", RelatedObjects=[element], RelatingPropertyDefinition=quantities)
    found = read(model)["W"]
    assert (only_section(found)[1], bool(found.questions)) == ((280, False) if has_widths else (400, True))


def test_words_in_other_scripts():
    assert {substance(name) for name in ("Żelbet", "钢筋混凝土", "콘크리트", "鉄筋コンクリート")} == {
        "concrete"
    }
    assert {substance(name) for name in ("Styropian", "Утеплитель", "Hőszigetelés")} == {"other"}
    assert storey_kind("지하 1층") == "basement"
    assert all(map(declares_retaining, ("옹벽", "擁壁", "挡土墙")))
