"""The advice on a failing wall, followed to the letter as a user would: by editing the typed section."""

import random
import re
from dataclasses import replace
from itertools import count

import pytest

import rw_bim
from rw_bim.core.check import check_wall
from rw_bim.sizing.advice import advise, remedies
from tests.walls import TEE, make_wall

EDITS = {
    "heel": r"(?:engthen the heel by \d+ mm to|dd a heel of) (\d+)",
    "toe": r"(?:engthen the toe by \d+ mm to|dd a toe of) (\d+)",
    "stem_thickness": r"hicken the stem by \d+ mm to (\d+)",
    "base_thickness": r"hicken the base downwards by \d+ mm to (\d+)",
}
KEY = r"dd a key (?P<depth>\d+) mm deep and (?P<thickness>\d+) mm thick, (?P<position>\d+) mm"


def advice(section=None, **values):
    (result,) = rw_bim.check([make_wall(section, **values)])
    assert result.status == "fail"
    return result.advice


def edits_in(line):
    edits = {name: int(found[1]) for name, pattern in EDITS.items() if (found := re.search(pattern, line))}
    key = re.search(KEY, line)
    return edits | ({"key": {name: int(size) for name, size in key.groupdict().items()}} if key else {})


def passes(section, **values):
    return check_wall(make_wall(section, **values)).status == "pass"


def area(section):
    return make_wall(section).section.polygon.area


def failing_wall(seed):
    draw = random.Random(seed)
    while True:
        height = draw.randint(15, 55) * 100
        shares = {"toe": (0, 0.3), "heel": (0.25, 0.65), "stem_thickness": (0.07, 0.13)}
        shares |= {"base_thickness": (0.06, 0.13)}
        section = {name: max(round(height * draw.uniform(*share), -1), 220) for name, share in shares.items()}
        values = {
            "base_soil": {"base_friction_angle": draw.uniform(22, 32)},
            "ground": {"slope": draw.choice([0, 0, 12])},
            "method": {"global_stability": seed % 3 == 0},
        }
        if not passes(section := section | {"stem_height": height}, **values):
            return section, values


@pytest.mark.parametrize("seed", range(30))
def test_each_advised_change_passes_and_a_single_one_fails_with_a_step_less(seed):
    section, values = failing_wall(seed)
    lines = advice(section, **values)
    assert lines
    for line in lines:
        edits = edits_in(line)
        result = check_wall(make_wall(section | edits, **values))
        assert result.status == "pass", line
        assert f"then {result.governing.id} governs" in line
    if len(edits := edits_in(lines[0])) == 1:
        ((name, value),) = edits.items()
        less = value | {"depth": value["depth"] - 50} if name == "key" else value - 50
        assert (name == "key" and less["depth"] < 300) or not passes(section | {name: less}, **values)


@pytest.mark.parametrize("seed", range(31, 34))
def test_no_other_dimension_passes_with_less_concrete(seed):
    section, values = failing_wall(seed)
    values["method"] = {"global_stability": False}
    edits = edits_in(advice(section, **values)[0])
    most = area(section | edits)
    for name in EDITS:
        for steps in count(1):
            rival = section | {name: section[name] + 50 * steps}
            if area(rival) >= most - 1:
                break
            assert not passes(rival, **values), rival


def test_a_slip_circle_is_mended():
    values = {"ground": {"front_slope": 22}, "method": {"global_stability": True}}
    values |= {"base_soil": {"friction_angle": 29, "base_friction_angle": 29, "allowable_pressure": 200}}
    section = {"stem_height": 2500, "heel": 1100, "toe": 400, "base_thickness": 300}
    assert check_wall(make_wall(section, **values)).governing.id == "global"
    assert passes(section | edits_in(advice(section, **values)[0]), **values)


def test_advice_keeps_within_the_limits():
    assert list(edits_in(advice({"heel": 700})[0])) == ["heel"]
    for line in advice({"heel": 700}, sizing={"max_heel": 700, "key": False}):
        assert not {"heel", "key"} & edits_in(line).keys()
        assert passes({"heel": 700} | edits_in(line))


def test_a_thicker_base_says_what_becomes_of_the_water_level():
    section, ground = {"base_thickness": 220, "heel": 3200}, {"water_level": 1200}
    line = advice(section, ground=ground)[0]
    more = edits_in(line)["base_thickness"] - 220
    assert f"water levels {more} mm more" in line
    assert passes(section | edits_in(line), ground={"water_level": 1200 + more})


def test_given_bars_that_fail_are_blamed_before_the_section():
    assert passes(TEE)
    assert "[bars]" in advice(bars={"stem_rear": "8@300"})[0]


@pytest.mark.parametrize(
    ("section", "alone", "held"),
    [
        ({"stem_thickness": 220}, True, None),
        ({"heel": 1000}, False, True),
        ({"heel": 300, "stem_thickness": 140}, False, False),
    ],
)
def test_a_floor_is_offered_as_a_prop_with_what_it_would_give(section, alone, held):
    wall = replace(make_wall(section), floors=(3200,))
    (result,) = rw_bim.check([wall])
    (line,) = (line for line in result.advice if "prop_height = 3200" in line)
    assert passes(section, prop_height=3200) == alone
    assert held is None or passes(section, prop_height=3200, base_held=True) == held
    said = re.findall("it (passes|still fails)", line)
    assert said == ["passes" if each else "still fails" for each in (alone, held) if each is not None]


def test_advice_that_holds_either_way_round_is_given_once():
    even, uneven = (replace(make_wall({"toe": 400, "heel": heel}), soil_side=None) for heel in (400, 600))
    once, twice = (result.advice for result in rw_bim.check([even, uneven]))
    assert [line.partition(":")[0] for line in once] == ["Either way round"]
    assert [line.partition(":")[0] for line in twice] == [
        "With the soil on the right",
        "With the soil on the left",
    ]


def test_a_wall_that_passes_gets_none():
    assert rw_bim.check([make_wall()])[0].advice == ()


def test_no_change_is_tried_under_very_many_loads():
    (line,) = advice(TEE | {"heel": 200}, loads={"line": [{"permanent": 1}] * 13})
    assert "more than 12 loads and layers" in line


def test_no_change_is_searched_for_under_many_loads_whoever_asks():
    lines = [{"permanent": 1, "offset": 100 * n} for n in range(1, 14)]
    result = check_wall(make_wall({"heel": 300}, loads={"line": lines}))
    (remedy,) = remedies(result, "right")
    assert (advise(result), remedy.settings) == ((remedy.words,), None)
    assert "more than 12 loads and layers" in remedy.words
