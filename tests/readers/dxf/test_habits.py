"""One wall in each drafter's habit, anywhere, at any angle and in any unit, reads back the same."""

import random

import pytest

from tests.readers.dxf.drafting import assert_is, random_pen, random_shape
from tests.readers.dxf.habits import CLUTTER, OUTLINES, closed_polyline, loose_lines


def drawn(seed, *habits):
    rng = random.Random(f"{seed} {[habit.__name__ for habit in habits]}")
    pen = random_pen(rng)
    shape = random_shape(rng, 25.4 if pen.unit in ("in", "ft") else 25)
    for habit in habits:
        habit(pen, shape)
    pen.text("SECTION A-A", (shape.width / 2, -shape.key - 1000), 200)
    return pen, shape


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("outline", OUTLINES)
def test_every_outline(outline, seed, tmp_path):
    pen, shape = drawn(seed, outline)
    assert_is(pen.wall(tmp_path), shape, pen)


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("outline", [closed_polyline, loose_lines])
@pytest.mark.parametrize("clutter", CLUTTER)
def test_whatever_is_drawn_round_it(clutter, outline, seed, tmp_path):
    pen, shape = drawn(seed, outline, clutter)
    assert_is(pen.wall(tmp_path), shape, pen)
