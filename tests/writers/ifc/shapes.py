"""Walls of each form that a new model must hold."""

import math
from dataclasses import replace

from rw_bim.model.wall import Opening, Segment
from tests.walls import make_section, make_wall

KEY = {"position": 800, "depth": 500, "thickness": 400}


def laid_out(name, segments, axis=(), **changes):
    return replace(make_wall(name=name), segments=tuple(segments), axis=axis, **changes)


def level(start, end, section=None, **place):
    section = section or make_section()
    return Segment(start, end, section, section, **place)


def forms():
    tee = make_section()
    arc = tuple((80_000 + 20_000 * math.cos(n / 20), 20_000 * math.sin(n / 20)) for n in range(9))
    return [
        make_wall(name="Tee"),
        make_wall({"toe": 0, "heel": 2800, "stem_top_thickness": 250}, name="Battered L"),
        make_wall({"steps": [{"height": 1500, "thickness": 250}], "key": KEY}, name="Stepped, keyed"),
        laid_out("Soil on the left", [level(0, 6000, tee.mirrored())], soil_side="left"),
        laid_out("Wing", [Segment(0, 6000, tee, make_section(stem_height=1400))]),
        laid_out("Two heights", [level(0, 4000), level(4000, 7000, make_section(stem_height=2400))]),
        laid_out("With a hole", [level(0, 6000)], openings=(Opening(2000, 3000, 1500, 2500),)),
        laid_out(
            "Kinked",
            [level(0, 10_000, offset=-1000, level=2000)],
            ((0, 50_000), (5000, 50_000), (9000, 53_000)),
        ),
        laid_out("Curved", [level(0, 8 * math.dist(*arc[:2]), offset=-1000)], arc),
    ]
