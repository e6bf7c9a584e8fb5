"""The detailing rules, on walls simple enough to work out by hand."""

import re
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest

import rw_bim
from rw_bim.model.wall import Junction, Opening, Segment
from rw_bim.pipeline.checking import design
from tests.detailing import oracle
from tests.detailing.forms import cut_down, with_segments
from tests.walls import make_wall

# EN 1992-1-1 8.4 and 8.7 for B500 in C30/37, in diameters: f_bd = 2.25 × 0.7 × 0.3 × 30^(2/3) / 1.5.
ANCHORAGE = 500 / 1.15 / 4 / (2.25 * 0.7 * 0.3 * 30 ** (2 / 3) / 1.5)
LAP, POOR_LAP = 1.5 * ANCHORAGE, 1.5 * ANCHORAGE / 0.7


def designed(wall):
    (result,) = rw_bim.design([wall])
    assert (result.status, result.reason) == ("pass", "")
    return result


def spans(cage, pattern, axis):
    """The low and the high end of each bar of some groups. A typed wall runs along y."""
    bars = [bar for bar in oracle.bars_of(cage) if re.fullmatch(pattern, bar.row.group)]
    return [(bar.points[:, axis].min(), bar.points[:, axis].max(), bar) for bar in bars]


@pytest.mark.parametrize("kicker", [0, 75, 150])
@pytest.mark.parametrize("face", ["rear", "front"])
def test_starters_lap_above_the_kicker_by_what_the_note_says(face, kicker):
    cage = designed(make_wall(detailing={"kicker": kicker})).cage
    (_, top, starter), (foot, _, _) = (spans(cage, f"stem {face} {name}", 2)[0] for name in ("starter", "1"))
    size = starter.row.diameter
    noted = int(re.search(rf"(\d+) mm for size {size}", " ".join(cage.notes))[1])
    assert foot == pytest.approx(450 + kicker)
    assert LAP * size <= noted <= top - foot + 1e-6 < LAP * size + 60


def test_a_tall_stem_is_curtailed_a_shift_and_a_lap_beyond_the_need():
    shape = {"stem_height": 6000, "stem_thickness": 600, "toe": 1500, "heel": 4200, "base_thickness": 700}
    cage = designed(make_wall(shape, 2000)).cage
    (_, end, lower), (start, _, upper) = (spans(cage, f"stem rear {n}", 2)[0] for n in (1, 2))
    assert upper.row.diameter < lower.row.diameter
    assert end - start >= LAP * lower.row.diameter
    depth = (6700 - start + 540) / 1000  # one effective depth below where the upper bars begin
    moment = 1.35 * 18 * depth**3 / 18 + 1.5 * 10 * depth**2 / 6  # DA1-C1, K_a = 1/3
    area = 250 * np.pi * upper.row.diameter**2 / upper.row.spacing
    assert moment <= area * 500 / 1.15 * 0.95 * 540 / 1e6


@pytest.mark.parametrize("stock", [6000, 12_000])
@pytest.mark.parametrize(
    ("layer", "across", "lap"),
    [("stem rear face", 2, POOR_LAP), ("base top", 0, POOR_LAP), ("base bottom", 0, LAP)],
)
def test_bars_along_a_long_wall_are_lapped_and_staggered(layer, across, lap, stock):
    cage = designed(make_wall(length=30_000, detailing={"stock_length": stock})).cage
    pieces = sorted(spans(cage, f"{layer} along", 1), key=lambda piece: piece[2].points[0, across])
    lap *= pieces[0][2].row.diameter
    gaps = np.diff([bar.points[0, across] for _, _, bar in pieces])
    lines = [
        sorted(pieces[n][:2] for n in own)
        for own in np.split(range(len(pieces)), np.flatnonzero(gaps > 30) + 1)
    ]

    for line in lines:
        assert line[0][0] < 100 and line[-1][1] > 29_900
        assert all(end - start <= stock + 1e-6 for start, end in line)
        assert all(before[1] - after[0] >= lap for before, after in pairwise(line))
    for one, next_to_it in pairwise(lines):
        assert min(abs(a[0] - b[0]) for a in one[1:] for b in next_to_it[1:]) >= 1.3 * lap


def test_only_the_users_sizes_and_spacings_are_used():
    cage = designed(make_wall(detailing={"diameters": [14, 20], "spacings": [180]})).cage
    assert {row.diameter for row in cage.rows} <= {14, 20}
    assert {row.spacing for row in cage.rows} == {180}


def test_u_bars_close_the_top_and_every_level_of_a_wing_walls_tall_end():
    wall = make_wall(length=8000)
    cage = designed(with_segments(wall, Segment(0, 8000, wall.section, cut_down(wall.section, 1450)))).cage
    horizontals = len(spans(cage, "stem rear face along", 2))
    assert len(spans(cage, "stem U start", 2)) >= horizontals - 1 > 10  # the highest bar is too short for one
    assert len(spans(cage, "stem top", 2)) >= 8000 / 250


def test_an_opening_gets_trimmers_for_the_bars_it_cuts_and_a_warning():
    result = designed(replace(make_wall(), openings=(Opening(2500, 3400, 1450, 2350),)))
    rear = result.segments[0].reinforcement.stem_rear[0].bars
    trimmers = spans(result.cage, "stem opening 1, rear face, vertical", 2)
    assert sum(np.pi * bar.row.diameter**2 / 4 for _, _, bar in trimmers) >= 0.9 * rear.area
    assert all(
        low <= 1450 - LAP * rear.diameter and high >= 2350 + LAP * rear.diameter for low, high, _ in trimmers
    )
    assert any("opening from 2.50 m to 3.40 m is not designed" in each for each in result.warnings)


def test_a_masonry_stem_has_no_bars():
    shape = {"stem_height": 1000, "stem_thickness": 665, "toe": 400, "heel": 600, "base_thickness": 350}
    wall = make_wall(shape, stem_material="masonry", masonry={"unit_weight": 22, "strength": 8})
    assert {row.member for row in designed(wall).cage.rows} == {"base"}


@pytest.mark.parametrize(
    ("sizes", "values"),
    [
        ((1500, 200, 200, 0, 1400), {}),
        ((1800, 250, 200, 0, 1800), {}),
        ((1600, 200, 200, 1400, 0), {"base_held": True}),
        ((900, 600, 150, 300, 900), {}),
        ((2000, 215, 150, 700, 2000), {"loads": {"variable_surcharge": 5}}),
        ((1800, 350, 200, 360, 1080), {"concrete": {"cover": 75}}),
        (
            (1800, 175, 200, 150, 1800),
            {"concrete": {"cover": 35, "cover_bottom": 40, "exposure": "XC2"}, "ground": {"slope": 10}},
        ),
        ((1800, 175, 400, 150, 1440), {"concrete": {"cover": 40}, "base_held": True}),
    ],
)
def test_a_thin_wall_that_passes_gets_a_sound_cage(sizes, values):
    shape = dict(zip(("stem_height", "stem_thickness", "base_thickness", "toe", "heel"), sizes, strict=True))
    result = designed(make_wall(shape, 2000, **values))
    bars = oracle.bars_of(result.cage)
    assert oracle.short_of_cover(bars, result) == oracle.clashes(bars) == {}
    assert oracle.shortfalls(result, bars) == []


def test_a_key_under_a_thin_base_gets_a_sound_cage():
    shape = {"stem_height": 900, "stem_thickness": 250, "base_thickness": 150, "toe": 100, "heel": 540}
    result = designed(make_wall(shape | {"key": {"position": 100, "depth": 300, "thickness": 250}}, 2000))
    bars = oracle.bars_of(result.cage)
    assert oracle.short_of_cover(bars, result) == oracle.clashes(bars) == {}
    assert oracle.shortfalls(result, bars) == []


def test_a_wall_whose_bars_cannot_be_built_does_not_pass():
    shape = {"stem_height": 8000, "stem_thickness": 900, "toe": 2200, "heel": 5500, "base_thickness": 1000}
    (result,) = rw_bim.design([make_wall(shape, detailing={"stock_length": 3000})])
    assert (result.status, result.cage) == ("unsupported", None)
    assert "stock_length" in result.reason


def test_heavy_bars_at_a_flush_foot_are_chosen_far_enough_apart_to_pass():
    tall = {"stem_height": 7700, "stem_thickness": 500, "base_thickness": 1075, "toe": 0, "heel": 3110}
    result = design(make_wall(tall, 1000, prop_height=7200, base_held=True))
    assert (result.status, result.reason) == ("pass", "")


@pytest.mark.parametrize(("turn", "is_askew"), [(90, False), (-89, False), (0, False), (45, True)])
def test_a_skew_end_that_is_detailed_square_draws_a_warning(turn, is_askew):
    result = design(replace(make_wall(), junctions=(Junction("end", "other", turn),)))
    assert any("askew" in warning for warning in result.warnings) == is_askew
