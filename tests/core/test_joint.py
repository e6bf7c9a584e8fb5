"""The joint of stem and base, second-order moments and durability, against hand calculations."""

import math
import random

import pytest

import rw_bim
from rw_bim.core.check import check_wall
from tests.detailing.forms import FORMS, SECTIONS, random_wall
from tests.sweeps import examples
from tests.walls import make_wall

F_YD, F_CD, F_CTD = 500 / 1.15, 20.0, 0.7 * 0.3 * 30 ** (2 / 3) / 1.5
ELL = {"stem_height": 3000, "stem_thickness": 300, "toe": 0, "heel": 2700, "base_thickness": 400}
BARS = {"stem_rear": "12@150", "stem_front": "10@150", "base_top": "12@150", "base_bottom": "10@150"}
GIVEN = BARS | {"base_distribution": "10@250"}
# DA1-C2 governs the shear and DA1-C1 the moment.
MOMENT = 1.35 * 18 * 3**3 / 18 + 1.5 * 10 * 3**2 / 6
LEVER_ARM = 0.95 * 244
PULL = 1000 * MOMENT / LEVER_ARM
PANEL = 400 - 50 - 75 - (12 + 12) - 12  # from the feet, on the bottom mat, to the top bars


def found(result, name, where=""):
    return max((c for c in result.checks if c.id == name and where in c.where), key=lambda c: c.severity)


def failed(result):
    return {check.id for check in result.checks if not check.passed}


def test_the_joint_of_an_l_wall_by_hand():
    result = check_wall(make_wall(ELL, bars=GIVEN))
    assert result.status == "pass"
    length = math.hypot(LEVER_ARM, PANEL)
    assert found(result, "joint.strut").effect == pytest.approx(PULL * length / PANEL)
    tension = found(result, "joint.tension")  # with no toe, the heel takes the whole moment
    assert (tension.effect, tension.resistance) == pytest.approx((PULL * length / PANEL / 2, F_CTD * length))
    assert found(result, "joint.diagonal").effect == pytest.approx(PULL / 2)


def test_an_l_wall_gets_two_loops_and_a_diagonal():
    (result,) = rw_bim.design([make_wall(ELL, bars=GIVEN)])
    rows = {row.group: [point[:2] for point in row.local_path] for row in result.cage.rows}
    top, down, across, up = rows["stem rear starter"]
    assert across[0] < 100 < down[0] == top[0] and up[1] > 400
    back, lower, upper = rows["base top 1"][:3]
    assert lower[0] == upper[0] < 100 and lower[1] == back[1] < 100 and back[0] >= 300
    (x1, y1), (x2, y2) = rows["stem diagonal 1"][1:3]
    assert x1 < 100 and y1 > 400 and x2 > 300 and y2 < 150 and x2 - x1 == pytest.approx(y1 - y2)


def test_a_long_toe_needs_no_diagonal():
    assert not check_wall(make_wall()).segments[0].reinforcement.joint.diagonals


def test_a_corner_that_closes_carries_the_whole_force_round_its_bend():
    shape = ELL | {"toe": 2700, "heel": 0}
    result = check_wall(make_wall(shape, bars={"stem_rear": "12@150"}, on_slab=True))
    force = PULL * 150  # N in each bar
    assert found(result, "joint.mandrel").effect == pytest.approx(force * (1 / 75 + 1 / 24) / F_CD, rel=0.01)


def test_the_british_bend_and_construction_joint_by_hand():
    shape, british = (
        ELL | {"toe": 2700, "heel": 0},
        {"code": "BS8002", "base_soil": {"allowable_pressure": 300}},
    )
    result = check_wall(make_wall(shape, bars={"stem_rear": "16@150"}, on_slab=True, **british))
    mandrel = found(result, "joint.mandrel")
    force = 1000 * mandrel.working[-1].inputs["F_bt"]
    # 3.12.8.25.2: at the least mandrel the bearing stress is 2 f_cu / (1 + 2φ / a_b).
    assert force / (mandrel.effect / 2 * 16) == pytest.approx(2 * 37 / (1 + 32 / 150))
    assert found(result, "joint.shear").clause == "BS 8110-1 5.3.7"


def test_shear_at_the_construction_joint_by_hand():
    thick = ELL | {"base_thickness": 900}  # which anchors both faces' bars in full
    check = found(check_wall(make_wall(thick, bars=BARS)), "joint.shear")
    arm, steel = 0.9 * 244, math.pi * (36 + 25) / 150
    assert check.effect == pytest.approx((1.35 * 18 * 9 / 6 + 1.5 * 10) / arm)
    assert check.resistance == pytest.approx(0.2 * F_CTD + 0.6 * steel * F_YD / arm)


def test_a_joint_too_shallow_for_its_moment_splits():
    result = check_wall(make_wall(ELL | {"stem_height": 3400, "heel": 3000, "base_thickness": 275}))
    assert "joint.tension" in failed(result)


def test_a_stem_too_thin_for_its_loops_fails():
    thin = ELL | {"stem_height": 2500, "stem_thickness": 200}
    assert {"joint.mandrel", "stem.anchorage"} & failed(
        check_wall(make_wall(thin, bars={"stem_rear": "20@250"}))
    )


def test_large_bars_lap_by_halves_and_are_held_by_bars_across():
    (result,) = rw_bim.design([make_wall(bars={"stem_rear": "20@150", "stem_horizontal": "12@150"})])
    lap = 1.5 * 20 / 4 * F_YD / (2.25 * F_CTD)
    check = found(result, "joint.laps")
    assert (check.effect, check.resistance) == pytest.approx(
        (100 * math.pi, 36 * math.pi / 150 * lap * 2 / 3)
    )
    tops = sorted(
        row.local_path[0][1] for row in result.cage.rows if row.group.startswith("stem rear starter")
    )
    assert len(tops) == 2 and tops[1] - tops[0] >= 1.3 * lap
    light = make_wall(bars={"stem_rear": "32@250", "stem_horizontal": "10@250"})
    assert "joint.laps" in failed(check_wall(light))


def test_a_wall_that_passes_check_is_built_by_design():
    passed = 0
    for seed in range(examples(160)):
        rng = random.Random(seed)
        forms = (rng.choice(FORMS), rng.choice(list(SECTIONS)[:9]))
        try:
            wall = random_wall(forms, seed)
            if check_wall(wall).status != "pass":
                continue
        except (ValueError, rw_bim.InputError):
            continue  # the two forms make no wall
        (checked,), (designed,) = rw_bim.check([wall]), rw_bim.design([wall])
        assert (checked.status, checked.reason) == (designed.status, designed.reason), (forms, seed)
        passed += designed.cage is not None
    assert passed > 0.6 * examples(160)


def test_check_finds_bars_that_cannot_be_built():
    shape = {"stem_height": 8000, "stem_thickness": 900, "toe": 2200, "heel": 5500, "base_thickness": 1000}
    (result,) = rw_bim.check([make_wall(shape, detailing={"stock_length": 3000})])
    assert result.status == "unsupported" and "stock_length" in result.reason


def test_second_order_moments_by_nominal_curvature():
    shape = ELL | {"toe": 1000}
    result = check_wall(make_wall(shape, bars=BARS, loads={"line": [{"permanent": 100}]}))
    force, slenderness = 1.35 * (100 + 25 * 0.3 * 3), 6000 * math.sqrt(12) / 300
    assert slenderness > 10.78 / math.sqrt(force / 300 / F_CD)
    bow = (1 + 2 * (0.5 - slenderness / 150)) * F_YD / 200_000 / (0.45 * 244) * 6000**2 / 10
    assert found(result, "stem.bending").effect == pytest.approx(MOMENT + force * (15 + bow) / 1000)


def test_a_stocky_stem_has_no_second_order_moment_but_may_crush():
    low = {"stem_height": 1000, "stem_thickness": 300}
    result = check_wall(make_wall(low, loads={"line": [{"permanent": 50}]}))
    assert found(result, "stem.slenderness").passed
    assert found(result, "stem.bending").effect == pytest.approx(1.35 * 18 / 18 + 1.5 * 10 / 6, rel=0.06)
    assert "stem.compression" in failed(check_wall(make_wall(low, loads={"line": [{"permanent": 3500}]})))


@pytest.mark.parametrize("code", ["EN1997", "BS8002", "CP2"])
@pytest.mark.parametrize(
    ("concrete", "name", "needed"),
    [
        ({"cover_front": 50, "exposure": "XS3", "strength_class": "C35/45"}, "stem.cover", 55),
        ({"cover_rear": 35}, "stem.cover", 40),
        ({"cover_bottom": 30, "exposure": "XC1"}, "base.cover", 40),
        ({"exposure": "XD3"}, "stem.concrete", 35),
    ],
)
def test_cover_and_concrete_must_suit_the_exposure(code, concrete, name, needed):
    values = {"code": code, "concrete": concrete, "base_soil": {"allowable_pressure": 300}}
    result = check_wall(make_wall(**values))
    assert name in failed(result)
    assert found(result, name).effect == needed
    assert name not in failed(check_wall(make_wall(**values, method={"durability": False})))
