"""Water, the soil at a key, a cut at the toe, steep banks and what is said of them, by hand."""

from dataclasses import replace
from math import atan, radians, sin, tan

import pytest

from rw_bim.core.check import check_wall
from rw_bim.model.errors import InputError
from rw_bim.model.formula import Step
from rw_bim.model.wall import Opening
from tests.walls import make_wall

NO_LOAD = {"variable_surcharge": 0}


def check(result, name, combination):
    return next(each for each in result.checks if (each.id, each.combination) == (name, combination))


def worked(found, symbol):
    return next(
        step.value for step in found.working if isinstance(step, Step) and step.formula.symbol == symbol
    )


def rankine(phi, factor=1.0):
    sine = sin(atan(tan(radians(phi)) / factor))
    return (1 - sine) / (1 + sine)


def test_level_water_on_both_sides_only_buoys_the_wall():
    ground = {"water_level": 3850, "front_water_level": 3850, "water_unit_weight": 10}
    result = check_wall(make_wall(ground=ground, loads=NO_LOAD))
    sliding = check(result, "sliding", "DA1-C1")
    assert sliding.effect == pytest.approx(1.35 * 8 * 3.85**2 / 6)
    assert check(result, "stem.bending", "DA1-C1").effect == pytest.approx(1.35 * 8 * 3.4**3 / 18)
    concrete, soil = 3.4 * 0.4 + 3.4 * 0.45, 8 * 2.2 * 3.4 + 9 * 0.8 * 0.32
    assert sliding.load_case.vertical == pytest.approx((25 - 1.35 * 10) * concrete + soil)


@pytest.mark.parametrize(("level", "weight"), [(-1, 9.19), (-1700, 14.095), (-3400, 19), (-9000, 19)])
def test_water_below_the_base_lightens_the_ground_over_a_bases_width(level, weight):
    result = check_wall(make_wall(ground={"water_level": level}))
    assert worked(check(result, "bearing", "DA1-C2"), "gamma") == pytest.approx(weight, abs=0.005)
    assert check(result, "sliding", "DA1-C2")[2:4] == check(check_wall(make_wall()), "sliding", "DA1-C2")[2:4]


def test_a_dry_site_says_how_deep_the_water_must_lie():
    assert any("by at least 3400 mm" in words for words in check_wall(make_wall()).assumptions)


@pytest.mark.parametrize(("convention", "phi", "gamma"), [("base", 22, 19), ("retained", 30, 18)])
def test_the_thrust_on_a_key_comes_from_the_soil_that_is_there(convention, phi, gamma):
    key = {"key": {"position": 3000, "depth": 800, "thickness": 400}}
    weak = {"friction_angle": 22, "base_friction_angle": 20}
    result = check_wall(make_wall(key, base_soil=weak, loads=NO_LOAD, method={"soil_behind_key": convention}))
    thrust = 18 * 3.85**2 / 6 + rankine(phi) * (18 * 3.85 + gamma * 0.4) * 0.8
    assert check(result, "sliding", "DA1-C1").effect == pytest.approx(1.35 * thrust)


def test_bs_8002_counts_on_three_quarters_of_the_soils_strength_against_concrete():
    soil = {"friction_angle": 30, "allowable_pressure": 200, "undrained_strength": 20}
    result = check_wall(make_wall(code="BS8002", base_soil=soil, method={"passive_resistance": False}))
    drained, undrained = (each for each in result.checks if each.id == "sliding")
    forces = drained.load_case
    assert drained.resistance == pytest.approx(forces.vertical * 0.75 * tan(radians(30)) / 1.2)
    width = 2 * check(result, "overturning", "BS8002").load_case.moment / forces.vertical
    assert undrained.resistance == pytest.approx(min(width, 6.8 - width) * 0.75 * 20 / 1.5)


def test_r_lowers_the_forces_on_a_reinforced_wall_but_not_in_it():
    rigid, sliding = (
        check_wall(make_wall(seismic={"acceleration": 0.2, "displacement_factor": r})) for r in (1, 2)
    )
    assert (
        check(sliding, "stem.bending", "EQ+kv, r = 1").effect == check(rigid, "stem.bending", "EQ+kv").effect
    )
    assert check(sliding, "sliding", "EQ+kv").effect < 0.8 * check(rigid, "sliding", "EQ+kv").effect


def test_r_is_one_in_saturated_sand():
    first, second = (
        check_wall(
            make_wall(ground={"water_level": 1000}, seismic={"acceleration": 0.1, "displacement_factor": r})
        )
        for r in (1, 2)
    )
    assert check(second, "sliding", "EQ+kv").effect == check(first, "sliding", "EQ+kv").effect
    assert any(words.startswith("r = 1") for words in second.assumptions)


def test_a_cut_below_the_underside_takes_the_ground_from_under_the_toe():
    result = check_wall(make_wall(ground={"excavation": 1050 + 400}))
    lost, bearing = 0.4 * 1.25 / tan(radians(35)), check(result, "bearing", "DA1-C2")
    forces = bearing.load_case
    assert bearing.base_pressure[0][0] == pytest.approx(lost)
    assert worked(bearing, "B_eff") == pytest.approx(2 * (forces.moment / forces.vertical - lost))
    assert check_wall(make_wall(ground={"excavation": 1050 + 1200})).status == "fail"


@pytest.mark.parametrize(
    ("cohesion", "slope", "length", "bank"), [(0, 27, 1000, None), (12, 45, 1500, True), (0, 45, 1500, False)]
)
def test_a_bank_steeper_than_its_soil_gets_a_verdict(cohesion, slope, length, bank):
    wall = make_wall(
        {"heel": 3500},
        retained_soil={"cohesion": cohesion},
        ground={"slope": slope, "slope_length": length},
        method={"global_stability": True},
    )
    result = check_wall(wall)
    assert next((each.passed for each in result.checks if "bank" in each.where), None) is bank
    assert result.status == ("fail" if bank is False else "pass")


def test_an_endless_slope_steeper_than_its_soil_is_refused_with_the_line_to_write():
    with pytest.raises(InputError, match=r"would not stand; if it levels off, give ground\.slope_length"):
        check_wall(make_wall(ground={"slope": 27}))


def test_an_endless_slope_on_clay_is_not_passed_on_the_circles_that_were_tried():
    """With c_u alone, a slope that is high enough always fails."""
    values = {"base_soil": {"undrained_strength": 150}, "method": {"global_stability": True}}
    endless, level = (
        check_wall(make_wall({"heel": 3000}, ground={"slope": 15} | more, **values))
        for more in ({}, {"slope_length": 4000})
    )
    assert (endless.status, level.status) == ("needs_input", "pass")
    assert "slope_length" in endless.reason


def test_a_given_pressure_says_what_it_replaces_and_where_that_fails():
    values = {"ground": {"depth_over_toe": 0}, "base_soil": {"friction_angle": 30}}
    by_annex = check_wall(make_wall(**values))
    values["base_soil"] |= {"allowable_pressure": 150}
    given = check_wall(make_wall(**values))
    assert (by_annex.governing.id, by_annex.status, given.status) == ("bearing", "fail", "pass")
    assert any("Annex D" in w and f"{by_annex.governing.utilisation:.2f}" in w for w in given.warnings)
    assert any("Annex D" in words for words in given.assumptions)


@pytest.mark.parametrize(("surcharge", "warned"), [(0, True), (7, True), (7.7, False)])
def test_the_uk_annex_asks_for_a_least_surcharge(surcharge, warned):
    wall = make_wall({"stem_height": 3800}, annex="UK", loads={"variable_surcharge": surcharge})
    assert any("surcharge of at least 10" in words for words in check_wall(wall).warnings) is warned


def test_what_is_assumed_and_left_out_is_said():
    result = check_wall(make_wall(seismic={"acceleration": 0.05}))
    said = " ".join((*result.assumptions, *result.not_checked)).lower()
    for words in (
        "compaction",
        "cast in place",
        "settlement",
        "piping",
        "liquefaction",
        "thermal",
        "construction",
    ):
        assert words in said


@pytest.mark.parametrize(("loaded", "status"), [(None, "needs_input"), (True, "fail"), (False, "pass")])
def test_the_stem_beside_a_wide_opening_takes_its_shear(loaded, status):
    wall = replace(make_wall(loads={"on_openings": loaded}), openings=(Opening(500, 5500, 450, 2500),))
    result = check_wall(wall)
    assert result.status == status
    if loaded:
        solid = max(each.effect for each in check_wall(make_wall()).checks if each.id == "stem.shear")
        assert result.governing.effect == pytest.approx(6 * solid)
