"""Changes that make a wall no safer must not make it look safer."""

from math import atan2, pi, radians, sqrt, tan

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


BANK = {"slope": 40, "slope_length": 750}


def test_a_load_on_a_steep_bank_pushes_on_the_very_top_of_the_stem():
    section = {"stem_height": 2000, "stem_thickness": 400, "toe": 2500, "heel": 0, "base_thickness": 500}
    loads = {"variable_surcharge": 0, "line": [{"offset": 750, "permanent": 50}]}
    result = check_wall(make_wall(section, ground=BANK, loads=loads))
    rise = 0.75 * tan(radians(40))

    def thrust(depth):
        """The greatest of the planes that carry the load."""
        runs = (0.75 + n / 100 for n in range(300))
        weights = ((18 * (run * (depth + rise) - 0.75 * rise) / 2 + 50, run) for run in runs)
        return max(weight * tan(atan2(depth + rise, run) - radians(30)) for weight, run in weights)

    moment = 1.35 * sum(thrust((n + 0.5) / 50) for n in range(100)) / 50
    assert worst(result, "stem.bending", "at the base").effect >= 0.99 * moment


def test_a_low_bank_may_ravel_unless_a_load_stands_on_it():
    method = {"global_stability": True}
    for offset, is_searched in ((750, True), (2000, False)):
        wall = make_wall(ground=BANK, method=method, loads={"line": [{"offset": offset, "permanent": 50}]})
        assert any("bank" in check.where for check in check_wall(wall).checks) == is_searched


def test_the_bank_above_a_basement_must_stand_too():
    ground, method = {"slope": 45, "slope_length": 3000}, {"global_stability": True}
    result = check_wall(
        make_wall(
            SHORT_HEEL,
            prop_height=3000,
            on_slab=True,
            ground=ground,
            method=method,
            loads={"variable_surcharge": 0},
        )
    )
    # Sand slips in a thin skin, at F = tan φ_d / tan β.
    assert worst(result, "global").utilisation == pytest.approx(1.25 / tan(radians(30)), rel=0.02)


def test_a_line_load_at_the_rear_face_stands_on_the_ground():
    at_face, behind = (
        check_wall(make_wall(loads={"line": [{"offset": offset, "permanent": 20}]})) for offset in (0, 1)
    )
    for name in ("sliding", "bearing", "stem.bending"):
        assert worst(at_face, name).severity == pytest.approx(worst(behind, name).severity, rel=0.02)
    assert any("offset 0" in each for each in at_face.assumptions)


def test_an_approach_that_the_annex_forbids_passes_no_wall_that_its_own_fails():
    def status(heel, approach):
        section = {
            "stem_height": 3000,
            "stem_thickness": 350,
            "toe": 800,
            "heel": heel,
            "base_thickness": 400,
        }
        soil, ground = {"friction_angle": 32}, {"depth_over_toe": 0}
        return check_wall(
            make_wall(section, annex="UK", approach=approach, base_soil=soil, ground=ground)
        ).status

    assert (status(1650, "DA1"), status(1650, "DA2*")) == ("fail", "needs_input")
    assert (status(2600, "DA1"), status(2600, "DA2*")) == ("pass", "pass")


def test_no_slab_holds_a_base_that_is_dug_out():
    result = check_wall(make_wall(base_held=True, ground={"excavation": 1500}))
    assert result.status == "needs_input" and "450 mm below the underside" in result.reason
