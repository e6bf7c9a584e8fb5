from dataclasses import replace

import pytest

from rw_bim.core.check import check_wall, is_stable
from rw_bim.model.errors import InputError
from rw_bim.model.project.settings import Settings
from rw_bim.model.results import Check
from rw_bim.model.wall import Segment
from tests.walls import make_section, make_settings, make_wall

EVEN = {"toe": 2000, "heel": 2000}
LONG_HEEL = {"toe": 300, "heel": 2400}


def drawn(section, **values):
    return replace(make_wall(section, **values), kind="dxf", soil_side=None)


def failed(result):
    return {check.id for check in result.checks if not check.passed}


def test_a_wall_that_passes_both_ways_gets_bars_for_both():
    result = check_wall(drawn(EVEN | {"toe": 2400}))
    bars, one_way = result.segments[0].reinforcement, check_wall(make_wall(EVEN)).segments[0].reinforcement
    assert result.status == "pass"
    assert {case.soil_side for case in result.cases} == {"left", "right"}
    assert (bars.stem_front, bars.covers.front) == (bars.stem_rear, bars.covers.rear)
    assert bars.stem_front[0].bars.area > one_way.stem_front[0].bars.area
    assert result.segments[0].segment.section == result.section
    assert "both ways round" in result.assumptions[0]


def test_different_verdicts_need_input_and_name_the_line():
    result = check_wall(drawn(LONG_HEEL))
    assert result.status == "needs_input"
    assert 'retained_side = "long" it passes' in result.reason
    assert 'retained_side = "short" it fails' in result.reason


def test_a_wall_that_fails_both_ways_fails():
    assert check_wall(drawn({"toe": 300, "heel": 400})).status == "fail"


@pytest.mark.parametrize(("side", "heel"), [("long", 2400), ("short", 300), ("right", 2400), ("left", 300)])
def test_the_project_file_settles_the_side(side, heel):
    wall = replace(drawn(LONG_HEEL, retained_side=side), soil_side="left")
    assert check_wall(wall).section.heel == heel


def test_long_names_no_side_of_an_even_base():
    assert len(check_wall(drawn(EVEN, retained_side="long")).cases) == 2


def test_both_ends_of_a_sloping_wall_are_checked_with_one_set_of_bars():
    wall = replace(make_wall(), segments=(Segment(0, 6000, make_section(stem_height=500), make_section()),))
    result = check_wall(wall)
    assert (result.status, result.case.station) == ("pass", 6000)
    assert [case.section.stem_height for case in result.cases] == [3400, 500]


def test_soil_has_no_default():
    result = check_wall(replace(make_wall(), settings=Settings()))
    assert result.status == "needs_input"
    assert "retained_soil.friction_angle" in result.reason


@pytest.mark.parametrize(
    ("values", "key"),
    [
        ({"ground": {"slope": 26}}, "ground.slope"),
        ({"ground": {"front_slope": 31}}, "ground.front_slope"),
        ({"prop_height": 3500}, "prop_height"),
        ({"ground": {"water_level": 4000}}, "ground.water_level"),
        ({"ground": {"water_level": 500}, "retained_soil": {"unit_weight": 9}}, "saturated_unit_weight"),
    ],
)
def test_a_value_that_cannot_be_right_is_named(values, key):
    with pytest.raises(InputError, match=key):
        check_wall(make_wall(**values))


def test_a_plain_toe_is_unsupported_under_a_standard_with_no_rule_for_it():
    result = check_wall(make_wall(code="CP2", stem_material="plain", base_soil={"allowable_pressure": 200}))
    assert result.status == "unsupported"
    assert "plain concrete" in result.reason


def test_a_resultant_outside_the_base_fails_the_ground_and_the_base():
    result = check_wall(make_wall({"toe": 200, "heel": 200}))
    for name in ("bearing", "toe.bending", "heel.bending"):
        assert any(c.id == name and c.utilisation is None and not c.passed for c in result.checks)


@pytest.mark.parametrize("number", [float("nan"), float("inf"), -float("inf")])
def test_what_is_not_a_number_never_passes(number):
    assert not Check("sliding", "", number, 1, "", "").passed
    assert not Check("sliding", "", 1, number, "", "").passed


def test_shear_beyond_the_concrete_is_a_clear_failure():
    tall = {"stem_height": 8000, "stem_thickness": 350, "toe": 2000, "heel": 5000, "base_thickness": 1000}
    result = check_wall(make_wall(tall, loads={"variable_surcharge": 30}))
    assert "links are not designed" in next(c for c in result.checks if c.id == "stem.shear").note


@pytest.mark.parametrize(
    ("values", "check"),
    [
        ({"bars": {"stem_rear": "10@250"}}, "stem.bending"),
        ({"bars": {"stem_rear": "12@175"}}, "stem.cracking"),
        ({"bars": {"stem_front": "8@300"}}, "stem.minimum_steel"),
        ({"bars": {"stem_rear": "50@100"}}, "stem.maximum_steel"),
        ({"bars": {"stem_rear": "32@450"}}, "stem.spacing"),
        ({"bars": {"stem_rear": "20@60"}}, "stem.clear_spacing"),
        ({"bars": {"stem_upper": [{"height": 500, "rear": "10@300"}]}}, "stem.bending"),
        ({"bars": {"base_top": "8@300"}}, "heel.bending"),
        ({"bars": {"base_distribution": "6@400"}}, "toe.distribution"),
        ({"concrete": {"cover": 30, "exposure": "XD3"}}, "stem.cover"),
        ({"concrete": {"cover": 420}}, "stem.cover"),
        ({"section": {"stem_thickness": 200}, "bars": {"stem_rear": "20@100"}}, "stem.deflection"),
        (
            {
                "section": {"toe": 0, "stem_thickness": 250, "base_thickness": 300},
                "bars": {"base_top": "25@250"},
            },
            "heel.anchorage",
        ),
    ],
)
def test_each_member_check_can_fail(values, check):
    assert check in failed(check_wall(make_wall(**values)))


def test_bars_come_from_the_users_lists():
    lists = {"diameters": [14, 28], "spacings": [175]}
    bars = check_wall(make_wall(detailing=lists)).segments[0].reinforcement
    assert {str(each) for each in (bars.stem_rear[0].bars, bars.base_top, bars.stem_horizontal)} == {"14@175"}


def test_a_tall_stem_is_curtailed_and_checked_one_depth_lower():
    tall = {"stem_height": 7000, "stem_thickness": 650, "toe": 1500, "heel": 4000, "base_thickness": 700}
    result = check_wall(make_wall(tall))
    lower, upper = result.segments[0].reinforcement.stem_rear
    assert result.status == "pass" and upper.bars.area < lower.bars.area
    depth = (7700 - upper.level + 600) / 1000
    moment = min(c.effect for c in result.checks if c.id == "stem.bending" and c.combination == "DA1-C1")
    assert moment == pytest.approx((1.35 * 18 * depth**3 / 6 + 15 * depth**2 / 2) / 3)


def test_values_that_are_given_are_not_called_assumptions():
    def said(**values):
        return " ".join(check_wall(make_wall(**values)).assumptions)

    assert "ground.excavation" in said() and "concrete.strength_class" in said()
    assert "ground.excavation" not in said(ground={"excavation": 280})
    assert "concrete.strength_class" not in said(concrete={"strength_class": "C30/37"})


def test_the_quick_sieve_agrees_with_the_check():
    assert is_stable(make_section(), make_settings())
    assert not is_stable(make_section(heel=300), make_settings())


def test_an_earthquake_is_unsupported_under_a_british_standard():
    values = {"code": "BS8002", "base_soil": {"allowable_pressure": 200}, "seismic": {"acceleration": 0.1}}
    assert check_wall(make_wall(**values)).status == "unsupported"


def test_a_prop_that_holds_only_part_of_a_sloping_stem_is_unsupported():
    sloping = Segment(0, 6000, make_section(stem_height=1000), make_section())
    assert check_wall(replace(make_wall(prop_height=3000), segments=(sloping,))).status == "unsupported"


def test_a_garden_wall_with_a_thin_base_anchors_its_toe():
    small = {"stem_height": 1000, "stem_thickness": 200, "base_thickness": 200, "toe": 700, "heel": 900}
    assert check_wall(make_wall(small, ground={"depth_over_toe": 300})).status == "pass"


def test_too_steep_a_slope_in_the_drawing_needs_input_and_blames_no_project_file():
    read = {"measured": {"ground.slope": 33}, "origins": {"ground.slope": "drawing"}}
    result = check_wall(replace(make_wall(ground={"slope": 33}), **read))
    assert result.status == "needs_input"
    assert "read from the drawing" in result.reason


def test_a_trace_of_water_is_as_none():
    dry, damp = (check_wall(make_wall(ground={"water_level": level})) for level in (0, 1e-240))
    assert damp.governing.utilisation == pytest.approx(dry.governing.utilisation)
