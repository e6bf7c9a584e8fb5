"""Basements, tanks and pits: which walls hold soil, on which side, and what holds them."""

from pathlib import Path

import pytest
import shapely

from rw_bim.pipeline.reading import read_project, read_walls
from rw_bim.readers.ifc import read_ifc
from tests.command import QUICK_SOIL, put
from tests.readers.ifc.buildings import Building
from tests.readers.ifc.measures import only_section, selected, to_2_mm
from tests.readers.ifc.models import Model
from tests.sweeps import examples

SIDES = ["east", "north", "south", "west"]
PLANS = (
    (9750, 10_000, -7750, -250),
    (0, 10_000, -8000, -7750),
    (0, 10_000, -250, 0),
    (0, 250, -7750, -250),
)


def props(wall):
    given = wall.measured.get("prop_height", [])
    return [float(each.removesuffix(" mm")) for each in given] if isinstance(given, list) else [given]


@pytest.mark.parametrize("seed", range(examples(40)))
def test_every_outer_basement_wall_is_found_with_its_side_and_props_and_nothing_else(seed, tmp_path):
    building = Building(seed)
    walls = {w.id: w for w in read_ifc(building.model.save(tmp_path / "b.ifc")).walls if w.selected}
    assert walls.keys() == {truth.id for truth in building.outer}
    for truth in building.outer:
        wall = walls[truth.id]
        assert (wall.soil_side, wall.questions, wall.measured["on_slab"]) == (truth.soil_side, (), True)
        assert props(wall) == pytest.approx(truth.props, abs=2)
        assert only_section(wall)[:2] == to_2_mm(truth.props[-1], truth.thickness)


def box(model, foot=-2700, top=0, *, floor=True, name="", size=(10_000, 8000), thickness=250):
    """Four walls on a slab 300 thick, under a floor 200 thick."""
    (x, y), t = size, thickness
    model.add("IfcSlab", "Slab", model.box(0, x, -y, 0, foot - 300, foot))
    plans = (x - t, x, -y + t, -t), (0, x, -y, -y + t), (0, x, -t, 0), (0, t, -y + t, -t)
    for side, plan in zip(SIDES, plans, strict=True):
        model.made_of(model.add("IfcWall", name + side, model.box(*plan, foot, top)), "Concrete")
    return model.add("IfcSlab", "Floor", model.box(0, x, -y, 0, top, top + 200)) if floor else None


def ground(model, profile):
    """South of the box, as (distance, level)."""
    model.add(
        "IfcGeographicElement",
        "Terrain",
        model.along([*profile, (profile[-1][0], -9000), (0, -9000)], -5000, 15_000),
    )


def test_a_prop_from_the_model_is_an_assumption_that_can_be_taken_away(tmp_path):
    model = Model()
    box(model)
    project = put(tmp_path / "p.toml", QUICK_SOIL + '[[wall]]\nmatch = "south"\nprop_height = []')
    walls = {w.name: w for w in read_walls(model.save(tmp_path / "m.ifc"), read_project(project))[0].walls}
    assert (walls["north"].settings.prop_heights, walls["south"].settings.prop_heights) == ((2700,), ())
    assert any("prop_height = [2700]" in each for each in walls["north"].assumptions)
    assert walls["north"].settings.ground.depth_over_toe == 0  # the project's 600 are for walls outdoors


def test_a_light_well_is_no_slope(read):
    model = Model()
    box(model)
    ground(model, [(0, -1800), (1200, -1800), (1200, -300), (12_000, -300)])
    measured = read(model)["south"].measured
    assert (measured["ground.freeboard"], measured["ground.slope"]) == (300, 0)


def test_ground_above_the_top_adds_to_the_projects_surcharge(tmp_path):
    model = Model()
    box(model)
    ground(model, [(0, 1000), (12_000, 1000)])
    project = put(tmp_path / "p.toml", QUICK_SOIL.replace("[loads]", "[loads]\npermanent_surcharge = 4"))
    walls = {w.name: w for w in read_walls(model.save(tmp_path / "m.ifc"), read_project(project))[0].walls}
    assert walls["south"].settings.loads.permanent_surcharge == 4 + 21  # 1 m at 21 kN/m³


def test_a_wall_with_the_ground_at_its_foot_is_only_offered(read):
    model = Model()
    box(model)
    ground(model, [(0, -2700), (12_000, -2700)])
    walls = read(model)
    assert (selected(walls), walls["south"].offered) == (["east", "north", "west"], True)


def test_a_floor_with_a_long_well_beside_the_wall_is_no_prop(read):
    model = Model()
    model.void(box(model), model.box(1500, 8500, -1500, -250, -100, 300))
    walls = read(model)
    assert (props(walls["south"]), props(walls["north"])) == ([], [2700])


def test_a_wall_that_runs_past_its_slab_and_on_above_the_ground_floor(read):
    model = Model()
    model.add("IfcSlab", "Slab", model.box(0, 10_000, -8000, -250, -3000, -2700))
    model.add("IfcSlab", "Floor", model.box(0, 10_000, -8000, -250, -200, 0))
    model.add("IfcWall", "W", model.box(0, 10_000, -250, 0, -3400, 6000))
    wall = read(model)["W"]
    assert (wall.selected, wall.soil_side, props(wall)) == (True, "right", [2600])
    assert only_section(wall) == to_2_mm(2700, 250, 250, 1000, 0, 300)


def test_a_wall_on_its_own_strip_footing_keeps_it(read):
    model = Model()
    model.add("IfcFooting", "Strip", model.box(0, 10_000, -575, 325, -3100, -2800))
    model.add("IfcSlab", "Slab", model.box(0, 10_000, -8000, -250, -2800, -2700))
    model.add("IfcSlab", "Floor", model.box(0, 10_000, -8000, 0, -200, 0))
    model.add("IfcWall", "W", model.box(0, 10_000, -250, 0, -2800, -200))
    wall = read(model)["W"]
    assert (wall.selected, wall.measured["base_held"], "on_slab" in wall.measured) == (True, True, False)
    assert only_section(wall) == to_2_mm(2600, 250, 250, 325, 325, 300)


@pytest.mark.parametrize(("depth", "chosen"), [(1400, SIDES), (700, [])])
def test_a_pits_walls_are_not_each_others_counterforts(depth, chosen, read):
    model = Model()
    box(model, -depth, floor=False, size=(2200, 2400))
    walls = read(model)
    assert selected(walls) == chosen
    assert all((wall.selected or wall.offered) and not wall.unsupported for wall in walls.values())


def test_the_walls_of_a_basement_in_one_solid_with_its_inner_wall(read):
    model = Model()
    rooms = [shapely.box(250, 250, 5000, 7750), shapely.box(5250, 250, 9750, 7750)]
    loops = [model.polyline(each.exterior.coords[:-1]) for each in (shapely.box(0, 0, 10_000, 8000), *rooms)]
    profile = model.new("IfcArbitraryProfileDefWithVoids", "AREA", None, loops[0], loops[1:])
    model.add("IfcWall", "W", model.upright(profile, -2700, 0))
    model.add("IfcSlab", "Slab", model.box(0, 10_000, -8000, 0, -3000, -2700))
    model.add("IfcSlab", "Floor", model.box(0, 10_000, -8000, 0, 0, 200))
    walls = [wall for wall in read(model).values() if wall.selected]
    assert sorted(round(wall.length) for wall in walls) == [4500, 4500, 4750, 4750, 7500, 7500]


@pytest.mark.parametrize(("names", "chosen"), [(("Keller", "1"), SIDES), (("A", "B"), [])])
def test_storeys_names_put_the_ground_where_their_elevations_do_not(names, chosen, read):
    model = Model()
    box(model, 50_000, 52_700)
    for name, level in zip(names, (50_000, 52_900), strict=True):
        placement = model.new("IfcLocalPlacement", None, model.axes((0, 0, level)))
        model.rooted("IfcBuildingStorey", Name=name, ObjectPlacement=placement, Elevation=float(level))
    walls = read(model)
    assert selected(walls) == chosen
    assert all(wall.selected or wall.offered for wall in walls.values())


def test_a_retaining_type_upstairs_or_indoors_is_only_offered(read):
    model = Model()
    box(model)
    model.add("IfcWall", "Retaining up", model.box(0, 10_000, -250, 0, 200, 3000))
    model.add("IfcWall", "Retaining in", model.box(250, 9750, -4250, -4000, -2700, 0))
    walls = read(model)
    assert (selected(walls), walls["Retaining up"].offered, walls["Retaining in"].offered) == (
        SIDES,
        True,
        True,
    )


def test_a_lining_is_no_second_wall(read):
    model = Model()
    box(model)
    model.made_of(model.add("IfcWall", "Lining", model.box(250, 9750, -450, -300, -2700, 0)), "Blockwork")
    assert selected(read(model)) == SIDES


def test_the_sample_basement():
    walls = [
        wall for wall in read_ifc(Path(__file__).parents[3] / "samples/basement.ifc").walls if wall.selected
    ]
    assert [(wall.name, props(wall), wall.measured["ground.freeboard"]) for wall in walls] == [
        (f"W{number}", [2875, 5750], 150) for number in range(1, 5)
    ]


@pytest.mark.parametrize(("size", "is_pit"), [(3000, True), (1500, False)])
def test_a_pit_in_one_piece_is_selected_and_a_columns_socket_is_not(size, is_pit, read):
    model = Model()
    outer, inner = (shapely.box(d, d, size - d, size - d).exterior.coords[:-1] for d in (0, 250))
    profile = model.new(
        "IfcArbitraryProfileDefWithVoids", "AREA", None, model.polyline(outer), [model.polyline(inner)]
    )
    model.add("IfcFooting", "P", model.upright(profile, -1500, 0), model.upright(outer, -1800, -1500))
    assert selected(read(model)) == ["P"] * is_pit


@pytest.mark.parametrize(("depth", "chosen"), [(2700, SIDES), (1250, [])], ids=["basement", "frost walls"])
def test_walls_on_strip_footings_with_no_slab_between_them(depth, chosen, read):
    model = Model()
    for side, (start, end, left, right) in zip(SIDES, PLANS, strict=True):
        model.add("IfcWall", side, model.box(start, end, left, right, -depth, 0))
        model.add(
            "IfcFooting",
            "F",
            model.box(start - 300, end + 300, left - 300, right + 300, -depth - 300, -depth),
        )
    model.add("IfcSlab", "Floor", model.box(0, 10_000, -8000, 0, 0, 200))
    assert selected(read(model)) == chosen


def test_a_short_notch_at_the_end_of_a_top_is_an_opening(read):
    model = Model()
    model.add("IfcSlab", "Slab", model.box(0, 10_000, -8000, 0, -3000, -2700))
    model.add("IfcSlab", "Floor", model.box(0, 10_000, -8000, 0, 0, 200))
    elevation = [(0, -2700), (10_000, -2700), (10_000, -800), (9800, -800), (9800, 0), (0, 0)]
    model.add("IfcWall", "W", model.across(elevation, -250, 0))
    (notch,) = read(model)["W"].openings
    assert (notch.start, notch.end, notch.bottom, notch.top) == to_2_mm(9800, 10_000, -800, 0)
