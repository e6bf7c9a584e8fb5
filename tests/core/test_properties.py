import math
import pickle
from dataclasses import replace

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from rw_bim.core.check import check_wall
from rw_bim.core.distributed_loads import resultant
from rw_bim.core.members.covers import covers_for
from rw_bim.core.members.structure import Structure
from rw_bim.core.stability.fixity import statics_of
from rw_bim.core.statics import Statics
from rw_bim.model.formula import Step, Value
from tests.core.strategies import descriptions, dry_values, merged, sections, walls
from tests.sweeps import examples
from tests.walls import make_section, make_settings, make_wall


def figures(result):
    return [(c.id, c.combination, c.effect, c.resistance) for c in result.checks]


def worst(result):
    found = {}
    for check in result.checks:
        found[check.id] = max(found.get(check.id, 0), check.severity)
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
    assume(section["toe"] and section["heel"])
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
    expected, found = (worst(check_wall(make_wall(section, **each))) for each in (values, stripped))
    # The strip is tried by wedges too. A search is exact only where Rankine's state is.
    is_rankines = not values["ground"]["slope"] and "stem_top_thickness" not in section
    # A wall that leans back is not allowed to lean on a strip, as it is on a permanent surcharge.
    statics = statics_of(make_section(**section), make_settings(**stripped))
    leans_back = any(each.backwards for c in statics.combinations.members for each in statics.patterns(c))
    for name, utilisation in expected.items():
        # A short heel's δ counts the surcharge but no strip. That shows more as the resistance runs out.
        assert found[name] >= utilisation * (
            1 - 1e-6 if is_rankines else 0.995 ** min(max(utilisation, 1), 20)
        ), name
        assert leans_back or utilisation > 1 or found[name] <= utilisation * (1.01 if is_rankines else 1.1), (
            name
        )
