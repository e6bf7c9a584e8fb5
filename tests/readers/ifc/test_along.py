"""Walls that slope, step, kink, curve, turn corners or have openings."""

import math
from itertools import pairwise

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rw_bim.model.wall import Opening
from rw_bim.readers.ifc import read_ifc
from tests.readers.ifc.measures import TEE, only_section, points_outside, stations, to_2_mm
from tests.readers.ifc.models import Model, add_wall, outlines
from tests.sweeps import examples
from tests.walls import sizes

STEM, BASE, WHOLE = outlines()


def heights(wall):
    assert wall.unsupported == ""
    return [s.stem_height for segment in wall.segments for s in (segment.start_section, segment.end_section)]


def on_a_base(model, stem, length=6000, **place):
    model.add("IfcFooting", "Base", model.along(BASE, 0, length), **place)
    return model.add("IfcWall", "W1", stem, **place)


@pytest.mark.parametrize("form", ["brep", "triangles", "clipping", "elevation", "opening"])
def test_a_sloping_top(form, read):
    model = Model()
    if form == "clipping":
        on_a_base(model, model.clip(model.along(STEM, 0, 6000), (0, 0, 3400), (1, 0, 4)), angle=70)
    elif form == "elevation":
        on_a_base(model, model.across([(0, 400), (6000, 400), (6000, 1900), (0, 3400)], 0, 300), angle=70)
    elif form == "opening":
        wall = on_a_base(model, model.along(STEM, 0, 6000), angle=70)
        model.void(wall, model.across([(0, 3400), (6000, 1900), (6000, 3400)], -50, 350), angle=70)
    else:
        model.add(
            "IfcWall",
            "W1",
            model.loft([WHOLE, outlines(height=1500)[2]], [(0, 0), (6000, 0)], form),
            angle=70,
        )
    wall = read(model)["W1"]
    assert (*heights(wall), *stations(wall)) == to_2_mm(3000, 1500, 0, 6000)
    assert (sizes(wall.section), wall.openings, wall.warnings) == (to_2_mm(*TEE), (), ())
    assert points_outside(wall, model.file) == []


@pytest.mark.parametrize(("form", "top"), [("brep", 350), ("brep", 200), ("triangles", 200)])
def test_a_battered_stem_under_a_sloping_top(form, top, read):
    model = Model()
    ends = outlines(thickness=500, top=200)[2], outlines(thickness=500, top=top, height=1500)[2]
    model.add("IfcWall", "W1", model.loft(ends, [(0, 0), (6000, 0)], form))
    (segment,) = read(model)["W1"].segments
    assert sizes(segment.start_section) == to_2_mm(3000, 500, 200, 800, 1900, 400)
    assert sizes(segment.end_section) == to_2_mm(1500, 500, top, 800, 1900, 400)


def test_a_top_that_falls_to_nothing(read):
    model = Model()
    on_a_base(model, model.across([(0, 400), (6000, 400), (0, 3400)], 0, 300))
    wall = read(model)["W1"]
    assert (*heights(wall), wall.length) == pytest.approx((3000, 300, 5400), abs=10)


def test_a_top_that_rises_runs_level_and_steps(read):
    model = Model()
    top = [(12_000, 2400), (8000, 2400), (8000, 3400), (3000, 3400), (0, 1400)]
    on_a_base(model, model.across([(0, 400), (12_000, 400), *top], 0, 300), 12_000, angle=200)
    wall = read(model)["W1"]
    assert tuple(heights(wall)) == to_2_mm(1000, 3000, 3000, 3000, 2000, 2000)
    assert tuple(stations(wall)) == to_2_mm(0, 3000, 3000, 8000, 8000, 12_000)


@pytest.mark.parametrize("lap", [0, 400])
def test_a_stem_on_stepped_footings(lap, read):
    model = Model()
    elevation = [(0, 400), (5000, 400), (5000, 1000), (9000, 1000), (9000, 3400), (0, 3400)]
    model.add("IfcWall", "W1", model.across(elevation, 0, 300))
    low = model.add("IfcFooting", "Low", model.box(0, 5000 + lap, -800, 2200, 0, 400))
    riser = [model.box(5000, 5000 + lap, -600, 1700, 400, 600)] if lap else []
    high = model.add("IfcFooting", "High", model.box(5000, 9000, -600, 1700, 600, 1000), *riser)
    wall = read(model)["W1"]
    assert [sizes(segment.section) for segment in wall.segments] == [TEE, (2400, 300, 300, 600, 1400, 400)]
    assert [segment.level for segment in wall.segments] == [0, 600]
    assert wall.base_ids == (low.GlobalId, high.GlobalId)
    assert (wall.length, points_outside(wall, model.file)) == (9000, [])


def test_panels_of_different_sections_in_one_element(read):
    model = Model()
    shapes = [
        {"height": 2000, "heel": 1200},
        {"height": 3000},
        {"height": 4000, "heel": 2600, "thickness": 450},
    ]
    model.add(
        "IfcWall",
        "W1",
        *(model.along(outlines(**shape)[2], 2500 * n, 2500 * (n + 1)) for n, shape in enumerate(shapes)),
    )
    wall = read(model)["W1"]
    assert [sizes(segment.section) for segment in wall.segments] == [
        (2000, 300, 300, 800, 1200, 400),
        TEE,
        (4000, 450, 450, 800, 2600, 400),
    ]
    assert points_outside(wall, model.file, margin=3) == []


def test_a_wall_that_follows_a_gradient_keeps_its_section(read):
    model = Model()
    model.add("IfcWall", "W1", model.loft([WHOLE, [(x, z + 400) for x, z in WHOLE]], [(0, 0), (10_000, 0)]))
    wall = read(model)["W1"]
    assert {sizes(segment.section) for segment in wall.segments} == {TEE}
    assert [(s.level, s.end_level) for s in wall.segments] == [to_2_mm(0, 400)]
    assert (wall.length, points_outside(wall, model.file)) == (10_000, [])
    assert wall.warnings == ()


def test_a_tapering_base_is_never_taken_wider_than_it_is(read):
    model = Model()
    model.add("IfcWall", "W1", model.loft([WHOLE, outlines(height=1500, heel=1000)[2]], [(0, 0), (6000, 0)]))
    wall = read(model)["W1"]
    assert (heights(wall)[0], heights(wall)[-1], wall.length) == to_2_mm(3000, 1500, 6000)
    assert wall.section.heel > 1750
    assert points_outside(wall, model.file) == []


@settings(max_examples=examples(30))
@given(
    turns=st.lists(st.integers(3, 110) | st.integers(-110, -3), min_size=1, max_size=2),
    form=st.sampled_from(["brep", "triangles", "pair"]),
    angle=st.floats(0, 360),
)
def test_a_kinked_wall(turns, form, angle, tmp_path_factory):
    path, heading = [(0, 0), (9000, 0)], 0
    for turn in turns:
        heading += math.radians(turn)
        path.append((path[-1][0] + 14_000 * math.cos(heading), path[-1][1] + 14_000 * math.sin(heading)))
    if len(path) == 4:
        path[3] = ((path[2][0] + path[3][0]) / 2, (path[2][1] + path[3][1]) / 2)
    model, centred = Model(), [[(x - 150, z) for x, z in outline] for outline in (STEM, BASE, WHOLE)]
    if form == "pair":
        model.add("IfcFooting", "Base", model.loft([centred[1]] * len(path), path), angle=angle)
    stem = model.loft([centred[0 if form == "pair" else 2]] * len(path), path, form.replace("pair", "brep"))
    model.add("IfcWall", "W1", stem, angle=angle)
    (wall,) = read_ifc(model.save(tmp_path_factory.getbasetemp() / "kinked.ifc")).walls
    assert only_section(wall) == to_2_mm(*TEE)
    assert (len(wall.axis), wall.warnings, wall.openings) == (len(path), (), ())
    assert (wall.length, *wall.axis[0]) == to_2_mm(sum(map(math.dist, path, path[1:])), 0, 0)


def arc(radius, sweep, facets):
    return [
        (radius * math.sin(a), radius - radius * math.cos(a))
        for a in (math.radians(sweep) * n / facets for n in range(facets + 1))
    ]


@pytest.mark.parametrize(
    ("radius", "sweep", "facets"), [(8000, 90, 6), (20_000, 40, 30), (5000, 200, 24), (200_000, 6, 20)]
)
def test_a_faceted_curve_under_a_sloping_top(radius, sweep, facets, read):
    model, path = Model(), arc(radius, sweep, facets)
    rings = [
        [(x - 150, z) for x, z in outlines(height=3000 - 1000 * n / facets)[2]] for n in range(facets + 1)
    ]
    model.add("IfcWall", "W1", model.loft(rings, path, "triangles"), angle=15)
    wall = read(model)["W1"]
    assert tuple(heights(wall)) == pytest.approx((3000, 2000), abs=5)
    assert sizes(wall.section)[1:] == to_2_mm(*TEE[1:])
    assert wall.length == pytest.approx(sum(map(math.dist, path, path[1:])), abs=5)
    assert points_outside(wall, model.file) == []


@pytest.mark.parametrize("radius", [6000, 15_000, 90_000])
def test_a_curve_of_true_arcs(radius, read):
    model, sweep = Model(unit="m"), math.degrees(9000 / radius)

    def band(left, right):
        centre = model.new("IfcAxis2Placement2D", model.point(0, radius), model.direction(0, -1))
        ends = [[model.new("IfcParameterValue", value)] for value in (0.0, sweep)]
        inner, outer = (model.new("IfcCircle", centre, (radius + side) / 1000) for side in (left, right))
        last = [
            model.point(
                (radius + side) * math.sin(9000 / radius), radius - (radius + side) * math.cos(9000 / radius)
            )
            for side in (right, left)
        ]
        curves = [
            model.new("IfcTrimmedCurve", outer, *ends, True, "PARAMETER"),
            model.new("IfcPolyline", last),
            model.new("IfcTrimmedCurve", inner, *ends[::-1], False, "PARAMETER"),
            model.new("IfcPolyline", [model.point(0, -left), model.point(0, -right)]),
        ]
        curve = model.new(
            "IfcCompositeCurve",
            [model.new("IfcCompositeCurveSegment", "CONTINUOUS", True, c) for c in curves],
            False,
        )
        return model.new("IfcArbitraryClosedProfileDef", "AREA", None, curve)

    model.add("IfcWall", "W1", model.upright(band(-150, 150), 400, 3400))
    model.add("IfcFooting", "Base", model.upright(band(-950, 2050), 0, 400))
    wall = read(model)["W1"]
    assert only_section(wall) == to_2_mm(*TEE)
    assert (wall.length, wall.warnings) == (pytest.approx(9000, abs=10), ())
    assert all(abs(math.dist(point, (0, radius)) - radius) < 2 for point in wall.axis)


def test_a_closed_ring_in_one_element(read):
    model = Model()

    def ring(out, inside):
        loops = [
            model.polyline([(-d, -d), (12_000 + d, -d), (12_000 + d, 9000 + d), (-d, 9000 + d)])
            for d in (out, -inside)
        ]
        return model.new("IfcArbitraryProfileDefWithVoids", "AREA", None, loops[0], loops[1:])

    model.add("IfcWall", "W1", model.upright(ring(150, 150), 400, 3400))
    model.add("IfcFooting", "Base", model.upright(ring(2050, 950), 0, 400))
    wall = read(model, "W1")["W1"]
    assert (*only_section(wall), wall.length) == to_2_mm(*TEE, 42_000)


@pytest.mark.parametrize("footings", ["one", "butted", "overlapping"])
@pytest.mark.parametrize("stems", ["butted", "mitred"])
def test_a_corner_gives_no_false_base(stems, footings, read):
    model = Model()
    plans = {
        "butted": (
            [(0, 0), (0, -300), (9300, -300), (9300, 0)],
            [(0, 0), (0, -300), (7000, -300), (7000, 0)],
        ),
        "mitred": (
            [(0, 0), (0, -300), (9300, -300), (9000, 0)],
            [(0, 0), (-300, -300), (7000, -300), (7000, 0)],
        ),
    }[stems]
    first = model.add("IfcWall", "First", model.upright(plans[0], 400, 3400))
    second = model.add("IfcWall", "Second", model.upright(plans[1], 400, 3400), at=(9000, 0, 0), angle=90)
    if footings == "one":
        plan = [(0, 800), (0, -2200), (11_200, -2200), (11_200, 7000), (8200, 7000), (8200, 800)]
        model.add("IfcSlab", "Base", model.upright(plan, 0, 400))
    else:
        model.add("IfcFooting", "A", model.along(BASE, 0, 11_200))
        model.add(
            "IfcFooting",
            "B",
            model.along(BASE, 800 if footings == "butted" else -2200, 7000),
            at=(9000, 0, 0),
            angle=90,
        )
    walls = read(model)
    for wall in walls.values():
        assert only_section(wall) == to_2_mm(*TEE)
        assert (wall.selected, wall.warnings, wall.measured, points_outside(wall, model.file)) == (
            True,
            (),
            {},
            [],
        )
    assert [(j.at, j.wall_id, j.turn) for j in walls["First"].junctions] == [("end", second.GlobalId, 90)]
    assert [(j.at, j.wall_id, j.turn) for j in walls["Second"].junctions] == [("start", first.GlobalId, -90)]
    assert (walls["First"].length, walls["Second"].length) == (
        (9300, 7000) if stems == "butted" else (9150, 7150)
    )


def test_a_skew_free_end_is_left_out_and_said(read):
    model = Model()
    model.add("IfcWall", "W1", model.upright([(0, 0), (0, -300), (6200, -300), (6000, 0)], 400, 3400))
    model.add("IfcFooting", "Base", model.along(BASE, 0, 5700))
    wall = read(model)["W1"]
    assert (*only_section(wall), wall.length) == to_2_mm(*TEE, 5700)
    assert wall.warnings == (
        "500 mm at its end lack the whole section, and are neither checked nor reinforced.",
    )


def test_a_stem_that_runs_far_past_its_base_is_refused(read):
    model = Model()
    on_a_base(model, model.along(STEM, 0, 9000))
    wall = read(model, "W1")["W1"]
    assert wall.segments == ()
    assert wall.unsupported.startswith("between 6.00 m and 9.00 m along it, it has no base")


HOLES = {
    "window": [(2000, 1400), (4000, 1400), (4000, 2400), (2000, 2400)],
    "door": [(2000, 400), (4000, 400), (4000, 2400), (2000, 2400)],
    "notch": [(2500, 2900), (3500, 2900), (3500, 3400), (2500, 3400)],
    "pipe": [
        (3000 + 150 * math.cos(n * math.pi / 12), 900 + 150 * math.sin(n * math.pi / 12)) for n in range(24)
    ],
}


@pytest.mark.parametrize("how", ["opening element", "in the solid"])
@pytest.mark.parametrize("hole", HOLES)
def test_an_opening_is_reported_and_is_not_the_section(hole, how, read):
    model = Model()
    stem, void = model.along(STEM, 0, 6000), model.across(HOLES[hole], -50, 350)
    if how == "opening element":
        model.void(on_a_base(model, stem, angle=25), void, angle=25)
    else:
        on_a_base(model, model.new("IfcBooleanResult", "DIFFERENCE", stem, void), angle=25)
    wall = read(model)["W1"]
    assert (*only_section(wall), wall.length) == to_2_mm(*TEE, 6000)
    along, up = zip(*HOLES[hole], strict=True)
    (opening,) = wall.openings
    assert vars(opening) == pytest.approx(vars(Opening(min(along), max(along), min(up), max(up))), abs=12)
    assert wall.warnings == ()


def test_a_ledge_cut_by_an_opening_is_the_section(read):
    model = Model()
    model.void(add_wall(model, thickness=500), model.box(0, 6000, 300, 600, 1900, 3500))
    wall = read(model)["W1"]
    assert (only_section(wall), wall.openings) == (to_2_mm(3000, 500, 300, 800, 1900, 400), ())


@settings(max_examples=examples(60))
@given(
    turns=st.lists(st.sampled_from([0, 90, -90]) | st.integers(-70, 70), min_size=1, max_size=2),
    footings=st.sampled_from(["mitred", "overlapping", "square"]),
    step=st.sampled_from([0, 300, 600]),
    fall=st.sampled_from([0, 600]),
    heading=st.floats(0, 360),
)
def test_a_chain_of_mitred_walls_on_stepped_footings(turns, footings, step, fall, heading, tmp_path_factory):
    model, (x, y), length = Model(unit="ft"), (0, 0), 8000
    for number, bends in enumerate(pairwise([0, *turns, 0])):
        start, end = (math.tan(math.radians(bend) / 2) for bend in bends)

        def plan(left, right, start=start, end=end):
            return [
                (-left * start, -left),
                (-right * start, -right),
                (length + right * end, -right),
                (length + left * end, -left),
            ]

        base = plan(-950, 2050)
        first, last = (0, length) if footings == "square" else (min(base)[0], max(base)[0])
        place = {"at": (x, y, number * step), "angle": heading}
        stem = model.clip(model.upright(plan(-150, 150), 400, 3500), (0, 0, 3400), (fall / length, 0, 1))
        model.add("IfcWall", f"Retaining {number}", stem, **place)
        footing = (
            model.upright(base, 0, 400)
            if footings == "mitred"
            else model.box(first, last, -950, 2050, 0, 400)
        )
        model.add("IfcFooting", "Base", footing, **place)
        x, y = x + length * math.cos(math.radians(heading)), y + length * math.sin(math.radians(heading))
        heading += bends[1]
    walls = read_ifc(model.save(tmp_path_factory.getbasetemp() / "chain.ifc")).walls
    assert len(walls) == len(turns) + 1
    for wall in walls:
        assert {sizes(segment.section)[1:] == to_2_mm(*TEE[1:]) for segment in wall.segments} == {True}
        assert (wall.unsupported, wall.measured) == ("", {})
        assert (wall.section.stem_height, wall.length) == pytest.approx((3000, length), rel=0.02)
