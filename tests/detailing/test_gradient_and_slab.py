"""A wall that climbs, and a wall that stands on a building's slab."""

from dataclasses import replace

import numpy as np
import pytest

from rw_bim.model.wall import Opening
from rw_bim.pipeline.checking import design
from tests.detailing import joints, oracle
from tests.detailing.forms import with_segments
from tests.walls import make_wall

LOW = {"stem_height": 1800, "stem_thickness": 250, "toe": 500, "heel": 1400, "base_thickness": 300}


def climbing(wall, gradient):
    segment = wall.segments[0]
    return with_segments(wall, replace(segment, end_level=segment.level + gradient * segment.end))


@pytest.mark.parametrize("gradient", [0.03, -0.1])
def test_a_cage_follows_a_gradient_with_its_cover(gradient):
    wall = make_wall(LOW, 5000, detailing={"stock_length": 4000})
    level, sloping = design(wall), design(climbing(wall, gradient))
    assert sloping.cage.mass == pytest.approx(level.cage.mass, rel=0.01)
    bars = oracle.bars_of(sloping.cage)
    assert oracle.clashes(bars) == oracle.wrong_lengths(bars) == {}
    # A typed wall runs along y. Shorn back to the level, the bars must lie in the level wall.
    shorn = [replace(bar, points=bar.points - np.outer(bar.points[:, 1], (0, 0, gradient))) for bar in bars]
    assert oracle.short_of_cover(shorn, level) == {}


def test_an_opening_keeps_its_cover_on_a_gradient():
    wall = replace(climbing(make_wall(LOW, 3000), 0.1), openings=(Opening(1200, 1800, 1000, 1400),))
    points = np.concatenate([oracle.sampled(bar, 20)[0] for bar in oracle.bars_of(design(wall).cage)])
    aside, above = abs(points[:, 1] - 1500) - 300, abs(points[:, 2] - 1200) - 200
    assert np.hypot(np.maximum(aside, 0), np.maximum(above, 0)).min() >= 40


def test_a_gradient_too_steep_for_its_cover_is_refused():
    result = design(climbing(make_wall(LOW, 2000), 0.3))
    assert result.status == "unsupported" and "gradient" in result.reason


def test_a_wall_on_a_slab_has_starters_in_it_and_no_mats():
    shape = {"stem_height": 2800, "stem_thickness": 250, "toe": 1500, "heel": 0, "base_thickness": 300}
    soil = {"allowable_pressure": 500}
    result = design(make_wall(shape, 2000, on_slab=True, prop_height=2700, base_soil=soil))
    assert (result.status, {row.member for row in result.cage.rows}) == ("pass", {"stem"})
    bars = oracle.bars_of(result.cage)
    assert oracle.short_of_cover(bars, result) == oracle.clashes(bars) == {}
    assert joints.faults(result, bars) == []
    assert any("2700 mm above the slab" in note for note in result.cage.notes)
