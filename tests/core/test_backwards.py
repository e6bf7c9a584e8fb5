"""Walls that the thrust holds up, and loads that act towards the soil. Figures are by hand."""

import random
from math import radians, tan

import pytest

from rw_bim.core.check import check_wall
from tests.sweeps import examples
from tests.walls import make_wall

UNDERPIN = {"stem_height": 3000, "stem_thickness": 350, "toe": 2200, "heel": 0, "base_thickness": 450}


def worst(result, name):
    return max((check for check in result.checks if check.id == name), key=lambda check: check.severity)


def underpin(section=UNDERPIN, ground=None, allowable=150, **loads):
    return check_wall(
        make_wall(
            section,
            base_held=True,
            base_soil={"allowable_pressure": allowable},
            ground={"depth_over_toe": 0} | (ground or {}),
            loads={"variable_surcharge": 0} | loads | {"line": [{"permanent": 100}, *loads.get("line", ())]},
        )
    )


@pytest.mark.parametrize(
    "more",
    [
        {},
        {"variable_surcharge": 10},
        {"strip": [{"offset": 500, "width": 2000, "variable": 20}]},
        {"line": [{"direction": "horizontal", "variable": 5}]},
        {"ground": {"water_level": 2000}},
    ],
)
def test_a_load_that_may_be_absent_does_not_keep_an_underpin_upright(more):
    stem, base = 100 + 3 * 0.35 * 25, 2.55 * 0.45 * 25
    from_rear = (stem * 0.175 + base * 1.275 + 18 * 3.45**3 / 18) / (stem + base)
    result = underpin(**more)
    assert worst(result, "bearing").effect == pytest.approx(2 * (stem + base) / (3 * from_rear))
    assert result.status == "fail"


@pytest.mark.parametrize("seed", range(examples(20)))
def test_no_variable_load_and_no_water_helps_bearing(seed):
    pick = random.Random(seed)
    section = UNDERPIN | {"toe": pick.randrange(800, 3000), "heel": pick.choice([0, 200, 900])}
    allowable, size = pick.choice([150, None]), pick.uniform(1, 20)
    more = pick.choice(
        [
            {"variable_surcharge": size},
            {"strip": [{"offset": pick.randrange(2000), "width": 1000, "variable": size}]},
            {
                "line": [
                    {"direction": "horizontal", "variable": size, "towards": pick.choice(["front", "rear"])}
                ]
            },
            {"ground": {"water_level": 150 * size}, "allowable": 150},
        ]
    )
    more = {"allowable": allowable} | more
    plain, loaded = (underpin(section, **each) for each in ({"allowable": more["allowable"]}, more))
    assert worst(loaded, "bearing").severity >= 0.995 * worst(plain, "bearing").severity


def test_a_wall_may_slide_towards_the_soil():
    section = {"stem_height": 1000, "stem_thickness": 350, "toe": 1200, "heel": 1200, "base_thickness": 400}
    push = {"direction": "horizontal", "variable": 35, "towards": "rear", "height": 200}
    wall = make_wall(section, ground={"freeboard": 800, "depth_over_toe": 0}, loads={"line": [push]})
    check = next(c for c in check_wall(wall).checks if (c.id, c.combination) == ("sliding", "DA1-C1"))
    weight = 25 * (0.35 + 2.75 * 0.4) + 18 * 1.2 * 0.2
    assert check.effect == pytest.approx(1.5 * 35 - 18 * 0.6**2 / 6)
    assert check.resistance == pytest.approx(weight * tan(radians(30)))
    assert check.where == "towards the soil" and not check.passed


def test_a_wall_may_tip_over_its_rear_edge():
    section = {"stem_height": 3000, "stem_thickness": 300, "toe": 1500, "heel": 0, "base_thickness": 400}
    wall = make_wall(
        section,
        code="CP2",
        base_soil={"allowable_pressure": 200},
        ground={"freeboard": 2500, "depth_over_toe": 0},
        loads={"line": [{"direction": "horizontal", "variable": 4.2, "towards": "rear"}]},
    )
    check = worst(check_wall(wall), "overturning")
    assert check.factor_of_safety == pytest.approx((22.5 * 0.15 + 18 * 0.9) / (4.2 * 3.4 - 0.9**3))
    assert check.where == "towards the soil" and not check.passed
