"""One wall in each drafter's habit, anywhere, at any angle and in any unit, reads back the same.

What is no wall is not selected, however it is drawn.
"""

import random

import pytest

from tests.readers.dxf.drafting import assert_is, random_pen, random_shape
from tests.readers.dxf.habits import CLUTTER, OUTLINES, closed_polyline, loose_lines
from tests.readers.dxf.no_walls import NO_WALLS


def drawn(seed, *habits):
    rng = random.Random(f"{seed} {[habit.__name__ for habit in habits]}")
    pen = random_pen(rng)
    shape = random_shape(rng, 25.4 if pen.unit in ("in", "ft") else 25)
    for habit in habits:
        habit(pen, shape)
    pen.text("SECTION A-A", (shape.width / 2, -shape.key - 1000), 200)
    return pen, shape


@pytest.mark.sweep(75)
@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("outline", OUTLINES)
def test_every_outline(outline, seed, tmp_path):
    pen, shape = drawn(seed, outline)
    assert_is(pen.wall(tmp_path), shape, pen)


@pytest.mark.sweep(67)
@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("outline", [closed_polyline, loose_lines])
@pytest.mark.parametrize("clutter", CLUTTER)
def test_whatever_is_drawn_round_it(clutter, outline, seed, tmp_path):
    pen, shape = drawn(seed, outline, clutter)
    assert_is(wall := pen.wall(tmp_path), shape, pen)
    assert not [each for each in wall.questions if each.settled_by[0].startswith("section.")]


@pytest.mark.sweep(37)
@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize("thing", NO_WALLS)
def test_what_is_no_wall_is_never_selected(thing, seed, tmp_path):
    rng = random.Random(f"{seed} {thing.__name__}")
    pen = random_pen(rng, turned=False)
    outlines = thing(pen, rng)
    for outline in outlines:
        rng.choice([pen.polyline, lambda points: pen.lines(points, closed=True)])(outline)
    if rng.random() < 0.6:
        width = max(x for outline in outlines for x, _ in outline)
        pen.text("SECTION A-A", (width / 2, -0.2 * width), width / 20)
    assert [(wall.why, wall.section) for wall in pen.selected(tmp_path)] == []
