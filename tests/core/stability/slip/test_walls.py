import math
from dataclasses import replace

import numpy as np
import pytest
from shapely import LineString

from rw_bim.core.ground.site import make_site
from rw_bim.core.stability.slip import bishop, check_slip
from rw_bim.core.stability.slip.ground import wall_search
from rw_bim.model.forces import Combination
from rw_bim.model.formula import Step
from tests.core.stability.slip.polygons import factor_by_polygons
from tests.core.stability.slip.random_walls import random_wall
from tests.walls import make_section, make_settings

C2 = Combination("DA1-C2", variable=1.3, friction=1.25, cohesion=1.25, undrained=1.4)
QUAKE = Combination(
    "SEISMIC", variable=0.6, friction=1.25, cohesion=1.25, undrained=1.4, k_h=0.15, k_v=-0.075
)


def slip(section=None, combination=C2, held=(), **values):
    shape, settings = make_section(**(section or {})), make_settings(**values)
    return check_slip(shape, make_site(shape, settings), settings, combination, held)


def assert_as_polygons(section, settings, combination, held=()):
    site = make_site(section, settings)
    for check in check_slip(section, site, settings, combination, held):
        expected = factor_by_polygons(
            section, site, settings, combination, check.circle, held, bool(check.where)
        )
        assert check.utilisation == pytest.approx(1 / expected, rel=0.005)


@pytest.mark.parametrize("seed", range(24))
def test_random_walls_agree_with_slices_cut_as_polygons(seed):
    assert_as_polygons(*random_wall(seed), QUAKE if seed % 3 == 0 else C2, [(15, 1200)] * (seed % 4 == 1))


@pytest.mark.parametrize(
    ("section", "values"),
    [
        ({}, {"ground": {"water_level": 3000, "front_water_level": 2500}}),
        ({"face": "front", "stem_top_thickness": 200}, {"ground": {"depth_over_toe": 0, "excavation": 700}}),
        (
            {"stem_thickness": 1200, "heel": 0, "steps": [{"height": 1500, "thickness": 500}]},
            {"stem_material": "masonry", "masonry": {"unit_weight": 12, "strength": 5}},
        ),
        ({"stem_thickness": 1800, "stem_top_thickness": 500, "toe": 0, "heel": 0, "base_thickness": 0}, {}),
    ],
    ids=["lake", "dug below the base", "stepped masonry", "no base"],
)
def test_special_walls_agree_with_slices_cut_as_polygons(section, values):
    assert_as_polygons(make_section(**section), make_settings(**values), C2)


@pytest.mark.parametrize("seed", [*range(40), 103, 182, 193, 385, 633, 666])
def test_a_search_ten_times_finer_finds_under_one_per_cent(seed):
    section, settings = random_wall(seed)
    for undrained in (False, True):
        search = wall_search(section, make_site(section, settings), settings, C2, undrained=undrained)
        usual, finer = search.worst(), search.worst(fineness=10)
        assert usual.factor < 1.01 * finer.factor
        assert finer.tried > 5 * usual.tried


@pytest.mark.parametrize("seed", range(30))
def test_the_circle_passes_outside_the_concrete_and_ends_on_the_ground(seed):
    section, settings = random_wall(seed)
    site = make_site(section, settings)
    for check in check_slip(section, site, settings, C2):
        circle = check.circle
        x = np.linspace(circle.exit[0], circle.entry[0], 3000)
        y = circle.y - np.sqrt(np.maximum(circle.radius**2 - (x - circle.x) ** 2, 0))
        assert not LineString(np.column_stack([x, y])).intersects(section.polygon.buffer(-1))
        assert circle.exit[0] < 0 and circle.entry[0] > section.base_width
        assert y[0] == pytest.approx(site.excavated_level_at(x[0]), abs=1)
        assert y[-1] == pytest.approx(site.retained_level_at(x[-1]), abs=1)


def test_a_cut_in_deep_clay_has_taylors_stability_number():
    """With a wall as heavy as the clay, the worst circle is the deep one of any cut: F = 5.52 c_u/(γH)."""
    clay = {"unit_weight": 20, "friction_angle": 1e-6, "cohesion": 30}
    checks = slip(
        combination=Combination("plain"),
        section={"stem_height": 3550, "toe": 1000, "heel": 6000},
        retained_soil=clay,
        base_soil=clay | {"friction_angle": 30, "undrained_strength": 30},
        concrete={"unit_weight": 20},
        ground={"depth_over_toe": 0, "excavation": 0},
        loads={"variable_surcharge": 0},
    )
    assert [check.where for check in checks] == ["", "undrained"]
    assert checks[1].circle.factor == pytest.approx(5.52 * 30 / (20 * 3.55), rel=0.01)


def test_what_changes_nothing_gives_the_plain_result():
    (plain,) = slip()
    layers = {
        "retained_soil": {"layers": [{"depth": 1500, "unit_weight": 18, "friction_angle": 30}]},
        "base_soil": {"layers": [{"depth": 400, "unit_weight": 19, "friction_angle": 35}]},
    }
    wide_strip = {"variable_surcharge": 0, "strip": [{"width": 1e6, "variable": 10}]}
    for (same,) in (
        slip(**layers),
        slip(loads=wide_strip),
        slip(combination=replace(QUAKE, k_h=0, k_v=0, variable=1.3)),
    ):
        assert same.utilisation == pytest.approx(plain.utilisation, rel=1e-6)


def test_a_thin_weak_layer_is_found():
    weak = {"depth": 1500, "unit_weight": 19, "friction_angle": 8}
    (check,) = slip(base_soil={"layers": [weak, {"depth": 1800, "unit_weight": 19, "friction_angle": 35}]})
    assert check.circle.y - check.circle.radius == pytest.approx(-1800, abs=1)


def test_a_variable_load_never_holds_the_slip_back():
    (plain,) = slip()
    in_front, rearwards = {"offset": -3000}, {"direction": "horizontal", "towards": "rear", "height": 1000}
    for load in (in_front, rearwards, {"offset": -900}):
        assert slip(loads={"line": [load | {"variable": 50}]})[0].utilisation == pytest.approx(
            plain.utilisation, 2e-3
        )
    assert slip(loads={"line": [rearwards | {"permanent": 50}]})[0].utilisation < 0.97 * plain.utilisation


def test_factors_on_effect_and_resistance():
    (bare,) = slip(combination=Combination("bare", variable=1.5 / 1.35))
    (da2,) = slip(combination=Combination("DA2", permanent=1.35, variable=1.5, slip=1.1))
    assert da2.utilisation == pytest.approx(1.35 * 1.1 / bare.circle.factor)
    (cp2,) = slip(combination=Combination("CP2", variable=1.5 / 1.35, slip=1.5, safety_factors=True))
    assert cp2.factor_of_safety == pytest.approx(bare.circle.factor)
    assert cp2.utilisation == pytest.approx(1.5 / cp2.factor_of_safety)


@pytest.mark.parametrize("seed", range(10))
def test_the_working_arrives_at_the_factor_that_it_assumed(seed):
    section, settings = random_wall(seed)
    for check in check_slip(section, make_site(section, settings), settings, QUAKE):
        slices = [one for one in check.working if isinstance(one, Step) and one.formula.symbol == "T"]
        assert len(slices) >= bishop.SLICES
        resisting = sum(one.value for one in slices) * check.circle.radius / 1000
        assert resisting / check.effect == pytest.approx(slices[0].inputs["F"], rel=1e-4)
        assert resisting == pytest.approx(check.resistance)


def test_an_endless_slope_that_governs_is_named():
    clay = {"undrained_strength": 60}
    assert "slope_length" in slip(ground={"slope": 15}, base_soil=clay)[1].note
    assert not slip(ground={"slope": 15, "slope_length": 3000}, base_soil=clay)[1].note


def test_a_search_that_does_not_converge_fails(monkeypatch):
    monkeypatch.setattr(bishop, "_ITERATIONS", 1)
    (check,) = slip()
    assert not check.passed and check.utilisation is None and check.note


def test_a_search_with_no_driven_circle_fails():
    (check,) = slip(held=[(1e9, -1e6)])
    assert not check.passed and check.utilisation is None and check.note


def test_ground_with_next_to_no_strength_fails_with_a_number():
    mud = {"unit_weight": 9, "friction_angle": 0.01, "base_friction_angle": 0}
    (check,) = slip(base_soil=mud, ground={"water_level": 3850})
    assert math.isfinite(check.severity) and not check.passed
