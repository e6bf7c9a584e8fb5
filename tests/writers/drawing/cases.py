"""Designed walls for the drawing tests."""

from dataclasses import replace
from functools import cache

import rw_bim
from rw_bim.model.wall import Opening, Segment
from tests.walls import ROOT, make_section, make_wall
from tests.writers.ifc.shapes import forms, laid_out, level

LOW = {"stem_height": 1000, "stem_thickness": 200, "toe": 200, "heel": 700, "base_thickness": 250}
MASONRY = {"stem_height": 1200, "stem_thickness": 900, "toe": 500, "heel": 500, "base_thickness": 300}
TALL = {"stem_height": 9000, "stem_thickness": 1000, "stem_top_thickness": 350, "toe": 1800, "heel": 5500}


def walls():
    wing = Segment(0, 8000, make_section(), make_section(stem_height=1000))
    steps = [
        level(3000 * n, 3000 * n + 3000, make_section(stem_height=3400 - 500 * n), level=500 * n)
        for n in range(4)
    ]
    holes = tuple(Opening(1000 + 2500 * n, 1800 + 2500 * n, 1500, 2300) for n in range(4))
    made = [
        *forms(),
        make_wall(LOW, name="1 m", ground={"depth_over_toe": 300}),
        make_wall(TALL | {"base_thickness": 1100}, 15_000, "9 m", ground={"depth_over_toe": 1200}),
        make_wall(LOW, 60_000, "Long and low", ground={"depth_over_toe": 300}),
        make_wall(
            {"heel": 3600}, name="Wet", ground={"water_level": 1500, "slope": 10, "slope_length": 2000}
        ),
        laid_out("Sloping wing", [wing]),
        laid_out("Up a hill", steps),
        laid_out("Four holes", [level(0, 11_000)], openings=holes),
        make_wall(
            MASONRY, name="Masonry", stem_material="masonry", masonry={"unit_weight": 22, "strength": 7}
        ),
        replace(make_wall({"toe": 2200}, name="Either side"), soil_side=None, kind="ifc"),
    ]
    references = [wall for x in "abcde" for wall in rw_bim.read(ROOT / "samples" / "reference" / f"{x}.toml")]
    return {wall.name: wall for wall in made + references}


WALLS = walls()


def design(wall):
    return rw_bim.design([wall])[0]


@cache
def designed(name):
    return design(WALLS[name])
