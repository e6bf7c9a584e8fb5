"""Changes that make a wall no safer must not make it look safer."""

from math import pi, radians, sqrt, tan

import pytest

from rw_bim.core.check import check_wall
from tests.walls import make_wall

SHORT_HEEL = {"stem_height": 3000, "stem_thickness": 300, "heel": 1000, "base_thickness": 400}


def worst(result, name, where=""):
    checks = [check for check in result.checks if check.id == name and where in check.where]
    return max(checks, key=lambda check: check.severity)


@pytest.mark.parametrize(
    "load",
    [
        {"line": [{"offset": 500, "variable": 20}]},
        {"line": [{"direction": "horizontal", "variable": 15}]},
        {"line": [{"offset": -280, "variable": 60}]},
        {"strip": [{"width": 1000, "variable": 20}]},
    ],
)
@pytest.mark.parametrize("prop", [1500, 2500, 3000])
def test_a_variable_load_does_not_steady_a_propped_wall_through_its_prop(load, prop):
    plain, loaded = (check_wall(make_wall(SHORT_HEEL, prop_height=prop, loads=more)) for more in ({}, load))
    for name in ("sliding", "overturning", "bearing"):
        assert worst(loaded, name).severity >= worst(plain, name).severity - 1e-9, name


def test_clay_under_topsoil_still_cracks_and_holds_water():
    clay = {"unit_weight": 18, "friction_angle": 25, "cohesion": 40}
    wall = make_wall(SHORT_HEEL, retained_soil={"layers": [clay | {"depth": 100}]})
    forces = {force.name: force for force, _ in worst(check_wall(wall), "sliding").load_case.rows}
    # 2c/γ√K is over 5 m, so the clay is cracked through all its 3.3 m.
    assert forces["Water in the tension crack"].horizontal == pytest.approx(9.81 * 3.3**2 / 2)


def test_a_slender_stem_under_a_heavy_load_fails():
    slender = {"stem_height": 4500, "stem_thickness": 200}
    wall = make_wall(slender, loads={"line": [{"permanent": 500}]}, ground={"freeboard": 3500})
    check = worst(check_wall(wall), "stem.bending")
    # A cantilever of 4.5 m bows by at least (f_yd / E_s) / (0.45 d) × 9000² / 10, with d under 150 mm.
    assert check.effect > 1.35 * 500 * (435 / 200_000) / (0.45 * 150) * 9000**2 / 10 / 1000
    assert not check.passed


@pytest.mark.parametrize(("depth", "angle"), [(50, 18), (800, 18), (900, 30)])
def test_the_wall_slides_on_a_weak_layer_just_below_it(depth, angle):
    layer = {"depth": depth, "unit_weight": 19, "friction_angle": 18}
    result = check_wall(make_wall(base_soil={"layers": [layer]}, method={"passive_resistance": False}))
    check = next(check for check in result.checks if check.id == "sliding")
    assert check.resistance == pytest.approx(check.load_case.vertical * tan(radians(angle)))


def test_a_given_pressure_does_not_hide_the_lower_layers():
    layer = {"depth": 1000, "unit_weight": 15, "friction_angle": 15}
    result = check_wall(make_wall(base_soil={"layers": [layer], "allowable_pressure": 150}))
    assert any("lower layers" in words for words in result.not_checked)


def test_undrained_passive_resistance_is_bounded_by_the_clays_strength():
    clay = {"undrained_strength": 10, "wall_friction_angle": 20}
    wall = make_wall(base_soil=clay, ground={"depth_over_toe": 1550, "excavation": 0})
    checks = check_wall(wall).checks
    sliding = next(check for check in checks if check.id == "sliding" and check.where == "undrained")
    forces = next(check for check in checks if check.id == "overturning").load_case
    width = 3.4 - 2 * abs(1.7 - forces.moment / forces.vertical)
    assert sliding.resistance == pytest.approx(10 * width + 19 * 2**2 / 2 + 2 * 10 * 2)


def test_the_base_takes_the_moment_that_compaction_adds_to_the_stem():
    def moments(roller):
        checks = check_wall(make_wall(loads={"compaction": roller})).checks
        faces = {"stem": "rear", "toe": "bottom", "heel": "top"}
        return [
            next(c.effect for c in checks if c.id == f"{name}.bending" and c.where.startswith(face))
            for name, face in faces.items()
        ]

    stem, toe, heel = (rolled - plain for plain, rolled in zip(moments(0), moments(30), strict=True))
    # Ka = 1/3: the pressure rises as 3γz to p, then stays there, as p is felt down to 3p/γ.
    locked = sqrt(2 * 30 * 18 / pi)
    force = 1.35 * locked * (3 * locked / 18 - locked / (3 * 18)) / 2
    assert toe + heel == pytest.approx(stem + force * 0.45 / 2, rel=0.005)


def test_widely_spaced_bars_in_the_base_draw_a_warning():
    warnings = check_wall(make_wall(bars={"base_bottom": "25@300"})).warnings
    assert any("over 250 mm apart" in warning for warning in warnings)
