"""The stem as a beam on its props, and its one equilibrium with the base."""

import random
from dataclasses import replace
from math import sqrt

import pytest

from rw_bim.core.check import check_wall
from rw_bim.core.members.covers import covers_for
from rw_bim.core.members.structure import Structure
from rw_bim.core.stability.fixity import statics_of
from tests.sweeps import examples
from tests.walls import make_wall

# K_0 = 0.5, so that the pressure is 5 + 10z, and DA1-C1 is 1.35 times that.
BASEMENT = {
    "retained_soil": {"unit_weight": 20, "friction_angle": 30},
    "loads": {"variable_surcharge": 0, "permanent_surcharge": 10},
    "ground": {"depth_over_toe": 0},
    "on_slab": True,
}


def structure_of(wall):
    statics = statics_of(wall.section, wall.settings)
    return statics, Structure(statics, covers_for(wall.section, wall.settings))


def reactions(result, support, combination="DA1-C1"):
    return [
        each for each in result.case.reactions if (each.support, each.combination) == (support, combination)
    ]


@pytest.mark.parametrize(
    ("foot", "forces", "at_supports", "in_spans"),
    [
        ("fixed", (87.32, 109.71, 12.96), (43.07, 28.61), (20.42, 9.08)),
        ("pinned", (69.38, 131.25, 9.37), (0, 39.38), (39.35, 5.22)),
        ("fixed", (132.95, 197.19, 106.33, 13.53), (66.20, 49.85, 26.91), (31.99, 18.02, 9.76)),
        ("pinned", (105.0, 232.5, 97.5, 15.0), (0, 67.5, 22.5), (60.50, 12.54, 11.61)),
    ],
)
def test_storeys_of_three_metres_agree_with_the_three_moment_equation(foot, forces, at_supports, in_spans):
    floors = [3000 * (n + 1) for n in range(len(in_spans))]
    wall = make_wall({"stem_height": floors[-1]}, prop_height=floors, method={"stem_foot": foot}, **BASEMENT)
    result = check_wall(wall)
    found = [each.force / 1.35 for support in ("base", "prop") for each in reactions(result, support)]
    assert found == pytest.approx(forces, abs=0.01)
    assert [each.height for each in reactions(result, "prop")] == floors
    stem = structure_of(wall)[1].stem
    stations = stem.ultimate[0].stations(stem.root, stem.tip, ())
    for storey, (support, span) in enumerate(zip(at_supports, in_spans, strict=True)):
        low = 0.45 + 3 * storey
        assert stem.ultimate[0].at(low)[1] / 1.35 == pytest.approx(support, abs=0.01)
        assert -min(m for y, _, m in stations if low < y < low + 3) / 1.35 == pytest.approx(span, abs=0.01)


@pytest.mark.parametrize(
    ("span", "fill", "phi", "gamma", "surcharge", "moment", "prop"),
    [
        (3300, 2700, 30, 18, 15, 12.93 + 9.546, 9.524),
        (4050, 4050, 32, 20, 15, 36.74 + 14.17, 24.11),
        (4300, 4300, 35, 18, 10, 34.9 + 9.39, 18.73),
    ],
)
def test_one_storey_agrees_with_tcc61(span, fill, phi, gamma, surcharge, moment, prop):
    wall = make_wall(
        {"stem_height": span, "toe": 1500},
        prop_height=span,
        base_held=True,
        retained_soil={"unit_weight": gamma, "friction_angle": phi},
        ground={"freeboard": span - fill},
        loads={"variable_surcharge": surcharge},
        method={"earth_pressure": "rankine"},
    )
    result = check_wall(wall)
    bending = next(c for c in result.checks if (c.id, c.combination) == ("stem.bending", "DA1-C1"))
    assert (bending.effect, reactions(result, "prop")[0].force) == pytest.approx((moment, prop), rel=0.005)


STRIP = {"stem_height": 2800, "stem_thickness": 250, "toe": 320, "heel": 320, "base_thickness": 300}
HOUSE = {
    "prop_height": 2800,
    "base_held": True,
    "base_soil": {"allowable_pressure": 160},
    "ground": {"depth_over_toe": 0},
    "loads": {"line": [{"permanent": 45, "variable": 10}]},
}


def span_moment(result):
    return max(c.effect for c in result.checks if c.id == "stem.bending" and "front" in c.where)


def test_a_narrow_strip_sheds_the_fixing_moment_to_the_span():
    fixed, found = (
        check_wall(make_wall(STRIP, **HOUSE, method={"stem_foot": foot})) for foot in ("fixed", "auto")
    )
    # Simply supported, DA1-C1: 1.35 × 9 × 2.8³/(9√3) + 1.5 × 5 × 2.8²/8.
    simple = 1.35 * 9 * 2.8**3 / (9 * sqrt(3)) + 7.5 * 2.8**2 / 8
    assert (fixed.status, fixed.governing.id, found.status) == ("fail", "bearing", "pass")
    assert span_moment(fixed) < 0.6 * simple and 0.9 * simple < span_moment(found) < 1.4 * simple
    assert any("The footing can take only" in words for words in found.assumptions)


def test_a_centring_prop_force_is_the_stems_too():
    centred = check_wall(make_wall(STRIP, **HOUSE, method={"prop_force": "centred"}))
    assert span_moment(centred) > 1.35 * 9 * 2.8**3 / (9 * sqrt(3))


def test_a_fixed_stem_over_a_centred_base_must_stand_its_own_equilibrium_too():
    result = check_wall(make_wall(STRIP, **HOUSE, method={"prop_force": "centred", "stem_foot": "fixed"}))
    assert result.status == "fail" and result.governing.combination.endswith("foot fixed")


@pytest.mark.parametrize("seed", range(examples(40)))
def test_stem_props_and_base_are_in_equilibrium(seed):
    """With no heel the stem, the toe and the joint between them hold all the loads."""
    draw = random.Random(seed)
    height, toe = draw.randrange(2000, 6000, 50), draw.randrange(200, 2000, 50)
    loads = {"line": [{"permanent": draw.randrange(20, 120)}]}
    loads["line"] += [{"variable": 20, "offset": draw.randrange(200, 3000)}] * draw.randint(0, 1)
    method = draw.choice([{}, {}, {"prop_force": "centred"}, {"stem_foot": "pinned"}, {"stem_foot": "fixed"}])
    wall = make_wall(
        {"stem_height": height, "toe": toe, "heel": 0},
        prop_height=draw.choice([height, height - 500, [height // 2, height]]),
        base_held=draw.random() < 0.7,
        loads=loads,
        method=method,
        base_soil={"allowable_pressure": draw.randrange(100, 400)},
    )
    statics, structure = structure_of(wall)
    stem, base = structure.members
    for combination in statics.combinations.members:
        stems = [each for each in stem.ultimate if each.combination == combination.name]
        for pattern in statics.patterns(combination)[:1] + statics.patterns(combination)[-1:] * bool(
            statics.sources
        ):
            if pattern.eased or len(pattern.present) < len(statics.sources) * (pattern.theory == "wedges"):
                continue
            forces = statics.prop_forces(combination, pattern)
            on_stem = [[-part.points[0][1] for part in each.parts[-len(forces) :]] for each in stems]
            assert any(forces == pytest.approx(each, abs=1e-6) for each in on_stem)
    for loading in base.ultimate:
        case = loading.load_case
        (start, end, first, last), *_ = loading.base_pressure
        force, length = (first + last) / 2 * (end - start), end - start
        arm = start + length * (first + 2 * last) / (3 * (first + last))
        assert (force, force * arm) == pytest.approx((case.vertical, case.moment))
    # The stem's foot and the forces below it give the moment about the toe that the ground takes.
    second = statics.combinations.members[1]
    pattern = statics.patterns(second)[0]
    case = statics.load_case(statics.weights.bearing, second, pattern, 0)
    forces = statics.prop_forces(second, pattern)
    loading = next(
        each
        for each in stem.ultimate
        if each.combination == second.name
        and [-part.points[0][1] for part in each.parts[-len(forces) :]] == pytest.approx(forces, abs=1e-6)
    )
    shear, moment = loading.at(0.45)
    weights = sum(force.vertical * force.x * share for force, share in case.rows)
    on_base = case.horizontal - shear
    assert case.moment == pytest.approx(weights - moment - shear * 0.45 - on_base * 0.22, abs=0.02 * on_base)


def test_a_floor_that_would_pull_is_named():
    wall = make_wall(
        {"stem_height": 6000},
        prop_height=[3000, 6000],
        **BASEMENT | {"ground": {"freeboard": 3000, "depth_over_toe": 0}},
    )
    assert any(each.force < 0 and "tied" in each.basis for each in reactions(check_wall(wall), "prop"))


def test_a_slab_is_no_footing():
    result = check_wall(
        make_wall(
            {"stem_height": 3000, "toe": 900, "heel": 0, "base_thickness": 200, "stem_thickness": 250},
            prop_height=3000,
            **BASEMENT,
        )
    )
    assert result.status == "pass"
    assert {check.id.partition(".")[0] for check in result.checks} <= {"stem", "joint"}
    assert result.segments[0].reinforcement.base_bottom is None
    assert result.quantities.concrete == pytest.approx(6 * 3 * 0.25)
    # Fixed: 30 × 3²/15 + 5 × 3²/8, of which a slab 200 thick under a stem of 250 takes 0.64.
    assert reactions(result, "base")[0].moment == pytest.approx(1.35 * 0.64 * (18 + 5.625))
    assert span_moment(result) > 1.35 * 30 * 9 / (9 * sqrt(3))
    assert any("load that it carries" in words for words in result.not_checked)


def test_the_stage_before_the_props_is_checked_when_asked_for():
    waiting, early = (
        check_wall(make_wall(STRIP, **HOUSE, backfill_before_props=asked)) for asked in (False, True)
    )
    assert any("do not backfill" in words for words in waiting.not_checked)
    assert (waiting.status, early.status) == ("pass", "fail")
    free = next(
        c for c in early.checks if (c.id, c.combination) == ("stem.bending", "DA1-C1, before the props")
    )
    assert free.effect == pytest.approx(1.35 * 2.8**3 + 1.5 * 10 / 3 * 2.8**2 / 2)


def test_a_base_that_its_prop_pushes_back_is_checked_for_that():
    result = check_wall(make_wall(prop_height=500, method={"stem_foot": "fixed"}))
    sliding = next(check for check in result.checks if check.id == "sliding")
    assert sliding.load_case.horizontal < 0 and sliding.effect == -sliding.load_case.horizontal


def on_a_raised_base(*rises):
    wall = make_wall(prop_height=3000)
    return check_wall(replace(wall, segments=(replace(wall.segments[0], base_rises=rises),)))


def test_the_diagrams_of_a_stepped_basement_have_the_props_that_were_checked():
    raised, typed = on_a_raised_base(1000, 1000), check_wall(make_wall(prop_height=2000))
    assert raised.case.diagrams() == typed.case.diagrams()


@pytest.mark.parametrize("rises", [(0, 1000), (1000, 0)])
def test_a_base_that_climbs_under_a_level_floor_is_checked_at_both_ends(rises):
    reactions = [each for case in on_a_raised_base(*rises).cases for each in case.reactions]
    assert {each.height for each in reactions if each.support == "prop"} == {2000, 3000}
