import math
import pickle
from dataclasses import replace

import pytest
from hypothesis import assume, example, given, settings
from hypothesis import strategies as st

from rw_bim.core.check import check_wall
from rw_bim.core.distributed_loads import resultant
from rw_bim.core.members.covers import covers_for
from rw_bim.core.members.structure import Structure
from rw_bim.core.statics import Statics
from rw_bim.model.formula import Step, Value
from tests.core.strategies import descriptions, dry_values, merged, sections, walls
from tests.sweeps import examples
from tests.walls import make_wall

NO_HEEL = {"stem_height": 1500, "stem_thickness": 300, "toe": 650, "heel": 0, "base_thickness": 300}
UNDER_A_SLOPE = {
    "retained_soil": {"unit_weight": 16, "friction_angle": 28},
    "base_soil": {"friction_angle": 30},
    "ground": {"slope": 15, "depth_over_toe": 0},
    "loads": {"variable_surcharge": 0},
}


def figures(result):
    return [(c.id, c.combination, c.effect, c.resistance) for c in result.checks]


def worst(result):
    found = {}
    for check in result.checks:
        found[check.id] = max(found.get(check.id, 0), check.severity)
    return found


def demands(result):
    """What does not jump with the choice of bars: the utilisations of stability, and the members' forces."""
    found = {
        name: most for name, most in worst(result).items() if name in ("sliding", "overturning", "bearing")
    }
    for check in result.checks:
        if check.id.endswith((".bending", "stem.shear")):
            found[check.id] = max(found.get(check.id, 0), math.inf if check.effect is None else check.effect)
    return found


@settings(max_examples=examples(150))
@given(walls())
def test_every_wall_gets_a_verdict_with_no_nan(wall):
    result = check_wall(wall)
    assert result.status == ("pass" if all(c.passed for c in result.checks) else "fail")
    assert {"overturning", "bearing", "stem.bending", "stem.shear"} <= {c.id for c in result.checks}
    for check in result.checks:
        assert math.isfinite(check.resistance) and (check.effect is None or math.isfinite(check.effect))
        assert all(math.isfinite(e.value) for e in check.working if isinstance(e, Step | Value))
    for diagram in pickle.loads(pickle.dumps(result)).case.diagrams():
        assert all(map(math.isfinite, (*diagram.moment_max, *diagram.shear, *diagram.moment_resistance_max)))


@given(walls())
def test_the_ground_pressure_balances_forces_and_moments(wall):
    for check in check_wall(wall).checks:
        if check.base_pressure:
            rows = check.load_case.rows
            force, moment = resultant(check.base_pressure)
            assert force == pytest.approx(sum(f.vertical * k for f, k in rows))
            assert moment == pytest.approx(sum((f.vertical * f.x - f.horizontal * f.y) * k for f, k in rows))


@given(sections(), dry_values())
def test_weights_are_those_of_the_polygons(section, values):
    from shapely import Polygon, box

    case = check_wall(make_wall(section, **values)).case
    shape, site, width = case.section.polygon, case.site, case.section.base_width
    rows = [force for force, _ in case.weights.load_case.rows]
    concrete = [force for force in rows if force.name in ("Stem", "Base", "Key")]
    assert sum(force.vertical for force in concrete) == pytest.approx(25 * shape.area / 1e6)
    assert sum(force.moment for force in concrete) == pytest.approx(25 * shape.area * shape.centroid.x / 1e9)
    start = site.retained_from
    fill = Polygon(
        [(start, 0), (width, 0), (width, site.retained_level_at(width)), (start, site.retained_level)]
    )
    soil = sum(force.vertical for force in rows if force.name == "Soil over the heel")
    if section["heel"]:
        assert soil == pytest.approx(
            values["retained_soil"]["unit_weight"] * fill.difference(shape).area / 1e6
        )
    front = box(0, 0, case.section.front[-1][0], max(site.excavated_level, 0)).difference(shape)
    assert sum(f.vertical for f in rows if f.name == "Soil over the toe") == pytest.approx(
        19 * front.area / 1e6, abs=1e-6
    )


@given(sections(), dry_values(), st.sampled_from([None, 0.6]))
def test_the_members_balance_the_joint(section, values, prop):
    """Cut out the block under the stem: the three members' forces and its own loads must cancel."""
    section = {k: v for k, v in section.items() if k not in ("key", "steps", "stem_top_thickness")}
    section |= {"toe": section["toe"] or 600, "heel": section["heel"] or section["stem_height"] // 2}
    values = merged(
        values, {"ground": {"slope": 0}, "method": {"passive_resistance": False, "load_cases": "all_loads"}}
    )
    wall = make_wall(section, **values, prop_height=prop and prop * section["stem_height"])
    statics = Statics(wall.section, wall.settings)
    stem, toe, heel = Structure(statics, covers_for(wall.section, wall.settings)).members
    assume(not toe.unbalanced)
    (stem_v, stem_m), (toe_v, toe_m), (heel_v, heel_m) = (m.ultimate[0].at(m.root) for m in (stem, toe, heel))
    front, rear, depth = -toe.root, heel.root, stem.root
    pressure = toe.ultimate[0].base_pressure

    def ground(x):
        return sum(p + (q - p) * (x - a) / (b - a) for a, b, p, q in pressure if a <= x <= b)

    slices = [front + (rear - front) * (n + 0.5) / 400 for n in range(400)]
    under = [(ground(x) * (rear - front) / 400, x) for x in slices]
    block = 1.35 * 25 * (rear - front) * (depth + section["stem_height"] / 1000)
    assert toe_v + heel_v + sum(force for force, _ in under) == pytest.approx(block, rel=1e-3)

    phi, gamma = (
        math.radians(values["retained_soil"]["friction_angle"]),
        values["retained_soil"]["unit_weight"],
    )
    k = 1 - math.sin(phi) if prop else math.tan(math.pi / 4 - phi / 2) ** 2
    loads = values["loads"]
    on_top = (
        1.35 * (gamma * section["stem_height"] / 1000 + loads["permanent_surcharge"])
        + 1.5 * loads["variable_surcharge"]
    )
    on_base_end = k * (on_top * depth**2 / 2 + 1.35 * gamma * depth**3 / 6)
    middle = (front + rear) / 2
    anticlockwise = stem_m + stem_v * depth + on_base_end + sum(force * (x - middle) for force, x in under)
    clockwise = toe_m - heel_m + (toe_v - heel_v) * (rear - front) / 2
    assert anticlockwise == pytest.approx(clockwise, rel=1e-3, abs=0.02)


@given(walls())
def test_a_mirrored_wall_gives_the_same_result(wall):
    mirrored = replace(wall, segments=(wall.segments[0].mirrored(),), soil_side="left")
    assert worst(check_wall(mirrored)) == pytest.approx(worst(check_wall(wall)))


def sliding(section, values):
    return worst(check_wall(make_wall(section, **values)))["sliding"]


@given(sections(), dry_values(), st.integers(1, 30))
def test_more_surcharge_never_helps_sliding(section, values, more):
    heavier = merged(values, {"loads": {"variable_surcharge": values["loads"]["variable_surcharge"] + more}})
    assert sliding(section, heavier) >= sliding(section, values)


@given(sections(), dry_values(), st.lists(st.floats(0, 1), min_size=2, max_size=2).map(sorted))
def test_more_water_behind_never_helps_sliding(section, values, shares):
    values = merged(
        values, {"retained_soil": {"saturated_unit_weight": values["retained_soil"]["unit_weight"] + 2}}
    )
    low, high = (
        merged(values, {"ground": {"water_level": share * section["stem_height"]}}) for share in shares
    )
    assert sliding(section, values) - 1e-9 <= sliding(section, low) <= sliding(section, high) + 1e-9


@example((NO_HEEL | {"toe": 1500, "stem_top_thickness": 200, "face": "rear"}, UNDER_A_SLOPE))
@given(descriptions())
def test_equal_layers_give_the_plain_result(description):
    section, values = description
    assume("layers" not in values["retained_soil"])
    plain = make_wall(section, **values)
    layered = {}
    for name, keys in (("retained_soil", ()), ("base_soil", ("undrained_strength",))):
        soil = getattr(plain.settings, name)
        same = {key: getattr(soil, key) for key in ("unit_weight", "friction_angle", "cohesion", *keys)}
        layered[name] = {"layers": [same | {"depth": 250}, same | {"depth": 1200}]}
    split = make_wall(section, **merged(values, layered))
    assert worst(check_wall(split)) == pytest.approx(worst(check_wall(plain)), rel=2e-3)


@given(sections(), dry_values())
def test_no_acceleration_gives_the_plain_result(section, values):
    plain = check_wall(make_wall(section, **values))
    assert figures(check_wall(make_wall(section, **values, seismic={"acceleration": 0}))) == figures(plain)


@example(NO_HEEL | {"key": {"position": 0, "depth": 300, "thickness": 300}}, UNDER_A_SLOPE)
@given(sections(), dry_values())
def test_a_faint_earthquake_tends_to_the_static_forces(section, values):
    values = merged(values, {"loads": {"variable_surcharge": 0}, "seismic": {"acceleration": 1e-7}})
    checks = {(c.id, c.combination): c for c in check_wall(make_wall(section, **values)).checks}
    for name in ("sliding", "overturning"):
        for shaken in ("EQ+kv", "EQ-kv"):
            assert checks[name, shaken].severity == pytest.approx(
                checks[name, "DA1-C2"].severity, rel=1e-3, abs=1e-4
            )


@given(sections(), dry_values())
def test_a_strip_of_great_width_is_a_surcharge(section, values):
    loads = values["loads"]
    strip = {"width": 1e6, "permanent": loads["permanent_surcharge"], "variable": loads["variable_surcharge"]}
    stripped = merged(
        values, {"loads": {"permanent_surcharge": 0, "variable_surcharge": 0, "strip": [strip]}}
    )
    expected, found = (demands(check_wall(make_wall(section, **each))) for each in (values, stripped))
    if not values["ground"]["slope"] and not {"stem_top_thickness", "steps"} & section.keys():
        # Rankine's state, which the wedges find too. A wall may lean back on a surcharge, but not on a strip.
        assert all(found[name] >= demand * (1 - 1e-6) for name, demand in expected.items())
        assert found["stem.bending"] == pytest.approx(expected["stem.bending"], rel=1e-3)
    # Elsewhere the wedges on the stem find more, and a short heel's δ counts the surcharge but no strip.
    for name in ("stem.bending", "stem.shear"):
        assert 1 - 1e-6 <= found[name] / expected[name] <= 1.15
    assert expected["sliding"] > 1.5 or found["sliding"] == pytest.approx(expected["sliding"], rel=0.03)
