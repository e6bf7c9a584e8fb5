"""The thrust against a plain wedge search and against closed forms, and how it moves with the wall."""

import random
from math import atan, cos, degrees, radians, sin, sqrt, tan

import pytest

from rw_bim.core.check import check_wall
from rw_bim.core.ground.wedges import Band, GroundLine, Loading, WedgeSearch
from rw_bim.core.stability.checks import footing_checks
from rw_bim.core.stability.fixity import statics_of
from tests.core.ground.plain_wedges import Fill
from tests.sweeps import examples
from tests.walls import make_section, make_settings, make_wall


def design_angle(angle):
    return degrees(atan(tan(radians(angle)) / 1.25))


def stability(section, values):
    checks = footing_checks(statics_of(make_section(**section), make_settings(**values)))
    return {(check.id, check.combination, "undrained" in check.where): check for check in checks}


def loaded_wall(seed):
    """An upright stem in one dry sand, with loads anywhere."""
    draw = random.Random(seed)
    height = draw.randrange(1500, 6000, 50)
    section = {
        "stem_height": height,
        "toe": draw.randrange(300, height // 2),
        "heel": draw.choice([0, 30, draw.randrange(100, height), draw.randrange(height // 2, height)]),
    }
    heel, phi = section["heel"], draw.randint(28, 38)
    offset = draw.choice([draw.randrange(50, 2 * height), heel or 500])
    loads = {"variable_surcharge": draw.choice([0, 10])}
    if draw.random() < 0.7:
        loads["line"] = [{draw.choice(["permanent", "variable"]): draw.randint(5, 40), "offset": offset}]
    if draw.random() < 0.5:
        place = {"offset": draw.randrange(0, height), "width": draw.randrange(300, 3000)}
        loads["strip"] = [place | {draw.choice(["permanent", "variable"]): draw.randint(5, 40)}]
    ground = {"slope": draw.choice([0, 0, 10, 20]), "excavation": 0}
    if ground["slope"] and draw.random() < 0.5:
        ground |= {"slope": draw.choice([15, 30, 40]), "slope_length": draw.randrange(300, 3000)}
    soil = {"friction_angle": phi, "wall_friction_angle": draw.choice([0, 15, 2 * phi // 3])}
    return section, {"retained_soil": soil, "ground": ground, "loads": loads}


def plain_fill(values):
    """Under DA1-C2."""
    soil, ground, loads = values["retained_soil"], values["ground"], values["loads"]

    def size(load):
        return load.get("permanent", 0) + 1.3 * load.get("variable", 0)

    return Fill(
        18,
        design_angle(soil["friction_angle"]),
        design_angle(soil["wall_friction_angle"]),
        ground["slope"],
        ground.get("slope_length", 1e9) / 1000,
        1.3 * loads["variable_surcharge"],
        [(each["offset"] / 1000, size(each)) for each in loads.get("line", ())],
        [(s["offset"] / 1000, (s["offset"] + s["width"]) / 1000, size(s)) for s in loads.get("strip", ())],
    )


def greatest_thrust(statics, combination):
    cases = (
        statics.unpropped((), combination, pattern, sliding=True)
        for pattern in statics.light_patterns(combination)
    )
    return max(case.horizontal for case in cases)


@pytest.mark.parametrize("seed", range(examples(80)))
def test_thrust_and_stem_moment_are_never_below_a_plain_search(seed):
    section, values = loaded_wall(seed)
    fill, heel, stem = plain_fill(values), section["heel"] / 1000, section["stem_height"] / 1000
    wall = make_wall(section, **values)
    statics = statics_of(wall.section, wall.settings)
    second = statics.combinations.sliding[1]
    least = fill.on_heel(heel, stem + 0.45) if heel else fill.on_stem(stem + 0.45)
    assert greatest_thrust(statics, second) >= 0.99 * least
    if heel:  # the soil on a heel gives the stem the friction of Rankine's state
        fill.delta = max(fill.delta, min(fill.slope, fill.phi))
    root = next(each for each in check_wall(wall).case.diagrams() if each.member == "stem")
    assert root.moment_max[0] >= 0.99 * fill.stem_moment(stem)


def any_wall(seed):
    """The same, with other forms, water, layers, props and earthquake."""
    (section, values), draw = loaded_wall(seed), random.Random(-seed)
    height = section["stem_height"]
    extras = [
        lambda: section.update(stem_top_thickness=draw.choice([200, 300])),
        lambda: section.update(key={"position": 200, "depth": draw.randrange(200, 800), "thickness": 300}),
        lambda: values["ground"].update(water_level=draw.choice([-1, 0, -500, draw.randrange(height)])),
        lambda: values["ground"].update(excavation=draw.choice([1050, 1100])),
        lambda: values["retained_soil"].update(cohesion=4),
        lambda: values["retained_soil"].update(
            layers=[{"depth": 900, "unit_weight": 20, "friction_angle": 27}]
        ),
        lambda: values.update(prop_height=draw.choice([height - 200, [height // 2, height - 200]])),
        lambda: values.update(seismic={"acceleration": 0.08}),
    ]
    for add in draw.sample(extras, draw.randint(0, 3)):
        add()
    return section, values


def one_mm_more(section, values):
    yield from ((name, section | {name: size + 1}, values) for name, size in section.items() if name != "key")
    for name in {"slope_length", "water_level", "excavation"} & set(values["ground"]):
        yield name, section, values | {"ground": values["ground"] | {name: values["ground"][name] + 1}}
    for kind in {"line", "strip"} & set(values["loads"]):
        (load,) = values["loads"][kind]
        yield (
            kind,
            section,
            values | {"loads": values["loads"] | {kind: [load | {"offset": load["offset"] + 1}]}},
        )


@pytest.mark.parametrize("seed", range(examples(60)))
def test_one_mm_moves_no_utilisation_by_over_two_per_cent(seed):
    """A base that has all but tipped over is left out: its bearing grows without bound."""
    section, values = any_wall(seed)
    before = stability(section, values)
    for name, *changed in one_mm_more(section, values):
        for key, check in stability(*changed).items():
            if key in before and before[key].severity < 2:
                assert check.severity == pytest.approx(before[key].severity, rel=0.02, abs=0.002), (name, key)


@pytest.mark.parametrize("seed", range(examples(60)))
def test_more_driving_load_never_helps(seed):
    section, values = any_wall(seed)
    values.pop("prop_height", None)
    loads, beyond = values["loads"], section["heel"] + 200 + seed * 60
    more = [
        loads | {"variable_surcharge": loads["variable_surcharge"] + 5},
        loads | {"line": [*loads.get("line", ()), {"variable": 15, "offset": seed * 70 + 50}]},
        loads | {"line": [*loads.get("line", ()), {"permanent": 15, "offset": beyond}]},
        loads | {"strip": [*loads.get("strip", ()), {"variable": 15, "offset": seed * 50, "width": 1000}]},
    ]
    before = stability(section, values)
    for each in more:
        for key, check in stability(section, values | {"loads": each}).items():
            assert check.severity >= min(0.99 * before[key].severity, 2), (each, key)


def coulomb(phi, delta, slope=0):
    """The horizontal coefficient on an upright face."""
    phi, delta, slope = map(radians, (phi, delta, slope))
    return cos(phi) ** 2 / (1 + sqrt(sin(phi + delta) * sin(phi - slope) / (cos(delta) * cos(slope)))) ** 2


@pytest.mark.parametrize(("delta", "slope"), [(20, 0), (0, 20), (20, 10)])
def test_a_heel_leads_from_coulombs_thrust_to_rankines(delta, slope):
    values = {"retained_soil": {"wall_friction_angle": delta}, "ground": {"slope": slope}}
    values["loads"] = {"variable_surcharge": 0}
    coefficients = []
    for heel in (0, 1, 300, 900, 1500, 2400):
        height = 3.85 + heel / 1000 * tan(radians(slope))
        thrust = stability({"heel": heel}, values)["sliding", "DA1-C1", False].effect
        coefficients.append(thrust / (1.35 * 9 * height**2))
    assert coefficients[:2] == pytest.approx([coulomb(30, delta, slope)] * 2, rel=1e-3)
    assert coefficients[-1] == pytest.approx(coulomb(30, slope, slope), rel=1e-9)
    assert coefficients == sorted(coefficients, reverse=delta < slope)


def test_a_strip_over_all_the_ground_is_a_surcharge():
    strip = {"variable_surcharge": 0, "strip": [{"permanent": 20, "width": 50_000}]}
    spread = {"variable_surcharge": 0, "permanent_surcharge": 20}
    found = [stability({}, {"loads": loads})["sliding", "DA1-C2", False] for loads in (strip, spread)]
    assert found[0].severity == pytest.approx(found[1].severity, rel=0.005)


def test_a_load_over_the_heel_pushes_and_its_wedge_is_recorded():
    loads = {"variable_surcharge": 0, "strip": [{"offset": 300, "width": 900, "variable": 80}]}
    sliding = stability({"heel": 1300}, {"loads": loads})["sliding", "DA1-C2", False]
    least = Fill(18, design_angle(30), strips=[(0.3, 1.2, 104)]).on_heel(1.3, 3.85)
    assert not sliding.passed and sliding.effect >= least
    assert sliding.load_case.wedge.horizontal == pytest.approx(sliding.effect, rel=0.002)


def test_under_an_earthquake_the_search_gives_mononobe_and_okabe():
    search = WedgeSearch(GroundLine(0, 5, 0, 1e9), [Band(0, 20, 35, 0)], 0, 0, 17.5, 0, k_h=0.2)
    # For φ = 35°, δ = φ/2 and k_h = 0.2, by hand: K_ae = 0.3797.
    assert search.on_face(Loading(0)).horizontal[-1] == pytest.approx(
        250 * 0.3797 * cos(radians(17.5)), rel=0.002
    )


def test_with_cohesion_the_search_gives_bells_thrust_below_the_crack():
    search = WedgeSearch(GroundLine(0, 5, 0, 1e9), [Band(0, 20, 30, 8)], 0, 0, 0, 0)
    crack = 2 * 8 / 20 * sqrt(3)
    assert search.on_face(Loading(0)).horizontal[-1] == pytest.approx(10 / 3 * (5 - crack) ** 2, rel=0.002)
