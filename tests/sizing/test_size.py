"""What stays, what the limits do, and that the answer passes when it is read back."""

from dataclasses import replace

import pytest

import rw_bim
from rw_bim.model.results import WallResult
from rw_bim.model.wall import Segment
from rw_bim.sizing import size_wall
from rw_bim.writers.sized import sized_project_text
from tests.sizing.briefs import random_brief
from tests.walls import make_section, make_wall

GRAVITY = {"stem_height": 2500, "stem_thickness": 1800, "stem_top_thickness": 500}
GRAVITY |= {"toe": 0, "heel": 0, "base_thickness": 0}
WET = {
    "ground": {"water_level": 1500, "freeboard": 200},
    "base_soil": {"layers": [{"depth": 900, "unit_weight": 19, "friction_angle": 30}]},
}
WALLS = {f"seed {seed}": random_brief(seed) for seed in (0, 2, 6, 7, 15, 36)} | {
    "wet and layered": make_wall(**WET),
    "earthquake": make_wall({"stem_height": 2000}, seismic={"acceleration": 0.1}),
    "masonry": make_wall(
        {"stem_height": 1800}, stem_material="masonry", masonry={"unit_weight": 20, "strength": 6}
    ),
    "gravity": make_wall(GRAVITY, stem_material="plain"),
    "battered in front": make_wall({"stem_top_thickness": 225, "face": "front"}),
}


def size(section=None, **values):
    (sized,) = rw_bim.size([make_wall(section, **values)])
    return sized


def levels(result):
    """Above the top of the base."""
    section, site = result.section, result.case.site
    found = (section.top, site.retained_level, site.front_level, site.excavated_level, site.water_level)
    found += tuple(stratum.top for stratum in (*site.base_strata[1:], *site.retained_strata[1:]))
    return [level - section.base_thickness for level in found if level is not None]


@pytest.mark.parametrize("name", WALLS)
@pytest.mark.sweep(4)
def test_the_written_wall_passes_with_its_cage_and_keeps_its_levels(name, tmp_path):
    (sized,) = rw_bim.size([WALLS[name]])
    path = tmp_path / "sized.toml"
    path.write_text(sized_project_text([sized]), encoding="utf-8")
    (again,) = rw_bim.design(rw_bim.read(path))
    assert again.status == "pass" and again.cage is not None
    assert again.section == sized.result.section
    assert again.governing.utilisation == pytest.approx(sized.result.governing.utilisation)
    assert levels(again) == pytest.approx(levels(sized.before.result))
    section = again.section
    assert all(
        d % 50 == 0 for d in (section.stem_thickness, section.toe, section.heel, section.base_thickness)
    )
    assert sized.before.result.status == "fail" or sized.after.cost < sized.before.cost


def test_a_retained_height_gives_the_stem_its_height():
    brief = make_wall(sizing={"retained_height": 2000}, ground={"freeboard": 150})
    (sized,) = rw_bim.size([replace(brief, segments=())])
    site = sized.result.case.site
    assert sized.before is None and sized.result.status == "pass"
    assert site.retained_level - site.front_level == 2000
    assert sized.result.section.stem_height == 2000 + 600 + 150


@pytest.mark.parametrize(
    ("limit", "value", "dimension"),
    [
        ("max_toe", 0, "toe"),
        ("max_heel", 620, "heel"),
        ("min_toe", 2000, "toe"),
        ("min_base_thickness", 480, "base_thickness"),
        ("min_stem_thickness", 500, "stem_thickness"),
    ],
)
def test_a_limit_holds_and_is_named(limit, value, dimension):
    sized = size({"heel": 300}, sizing={limit: value})
    inside = (getattr(sized.result.section, dimension) - value) * (1 if limit.startswith("min") else -1)
    assert sized.result.status == "pass" and 0 <= inside < 50
    assert sized.at_limits == (limit,)


def test_a_key_is_used_only_where_it_is_allowed():
    slippery = {"base_soil": {"base_friction_angle": 18}}
    free, without = size(**slippery), size(**slippery, sizing={"key": False})
    assert free.result.section.key and not without.result.section.key
    assert free.after.cost < without.after.cost


def test_a_fixed_stem_keeps_its_shape():
    stepped = {"stem_thickness": 465, "steps": [{"height": 1500, "thickness": 315}]}
    sized = size(stepped, sizing={"fixed_stem": True})
    before, after = (option.result.section for option in (sized.before, sized.after))
    assert before.heel != after.heel
    for height in (1, 1400, 1600, 3400):
        old, new = (each.stem_faces(each.base_thickness + height) for each in (before, after))
        assert new[1] - new[0] == pytest.approx(old[1] - old[0])


@pytest.mark.parametrize(
    ("section", "sizing", "binding"),
    [
        ({}, {"max_base_width": 1500, "max_base_thickness": 900}, ("max_base_width",)),
        ({}, {"max_stem_thickness": 200, "max_toe": 2000}, ("max_stem_thickness",)),
        ({}, {"max_toe": 200, "max_heel": 500}, ("max_heel", "max_toe")),
        ({"stem_thickness": 180}, {"fixed_stem": True, "key": False}, ("fixed_stem",)),
        ({}, {"max_stem_thickness": 200, "max_base_width": 1200}, ("max_base_width", "max_stem_thickness")),
    ],
)
def test_where_nothing_passes_the_binding_limit_is_named(section, sizing, binding):
    sized = size(section, sizing=sizing)
    assert sized.result.status == "fail" and sized.after is None
    assert sized.at_limits == binding
    assert {name for name in sizing if f"sizing.{name}" in sized.result.reason} == set(binding)


def test_the_limit_that_is_suggested_is_enough():
    reason = size(sizing={"max_base_width": 1500}).result.reason
    width = int(reason.partition("sizing.max_base_width = ")[2].partition(",")[0])
    sized = size(sizing={"max_base_width": width})
    assert sized.result.status == "pass" and sized.result.section.base_width <= width


def test_an_odd_section_is_found_where_no_usual_one_fits():
    sized = size({"stem_height": 2500}, sizing={"max_base_width": 1450})
    assert sized.result.status == "pass" and sized.result.section.base_width <= 1450


def test_where_the_ground_is_at_fault_no_limit_is_blamed():
    sized = size(
        base_soil={"undrained_strength": 12}, method={"global_stability": True}, sizing={"key": False}
    )
    assert sized.result.status == "fail" and sized.at_limits == ()
    assert "whatever the limits" in sized.result.reason


def test_a_wall_that_cannot_be_bettered_is_kept():
    lean = {"stem_height": 900, "stem_thickness": 160, "toe": 210, "heel": 410, "base_thickness": 200}
    sized = size(
        lean, ground={"depth_over_toe": 400}, concrete={"cover": 35, "cover_bottom": 40, "exposure": "XC2"}
    )
    assert sized.result.status == "pass" and sized.result.section == make_section(**lean)


def test_a_section_whose_bars_cannot_be_built_is_not_an_answer():
    sized = size_wall(make_wall(), lambda wall: WallResult(wall, "unsupported", reason="no room for bars"))
    assert sized.after is None
    assert (sized.result.status, sized.result.reason) == ("unsupported", "no room for bars")


def test_given_bars_are_dropped_and_that_is_said():
    sized = size(bars={"stem_rear": "8@300"})
    assert sized.before.result.status == "fail" and sized.result.status == "pass"
    assert any("chosen anew" in line for line in sized.result.assumptions)
    assert "stem_rear" not in sized_project_text([sized])


def test_each_section_of_a_stepped_wall_is_sized():
    tall, low = make_section(), make_section(stem_height=2000)
    wall = replace(make_wall(), segments=(Segment(0, 4000, low, low), Segment(4000, 9000, tall, tall)))
    parts = [sized.result for sized in rw_bim.size([wall])]
    assert [(p.status, p.section.stem_height, p.wall.length) for p in parts] == [
        ("pass", 3400, 5000),
        ("pass", 2000, 4000),
    ]


def test_soil_on_the_left_gives_the_same_wall_and_an_unknown_side_is_said():
    wall = make_wall({"stem_height": 2000}, sizing={"max_toe": 200})
    drawn = replace(wall, kind="dxf", segments=(wall.segments[0].mirrored(),), soil_side="left")
    plain, left, unknown = rw_bim.size([wall, drawn, replace(drawn, soil_side=None)])
    assert plain.result.section == left.result.section == unknown.result.section
    assert any("which side holds the soil" in line for line in unknown.result.assumptions)
