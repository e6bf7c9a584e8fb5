"""Runs for the report's tests, from the real core."""

from functools import cache

import rw_bim
from rw_bim.core.check import check_wall
from rw_bim.model.results import RunResult
from rw_bim.writers.report import render_report
from tests.walls import ROOT, make_wall

REFERENCE = "abcde"
HASHES = {"test.toml": "0123456789abcdef" * 4}


def checked(*walls):
    return RunResult(tuple(map(check_wall, walls)))


@cache
def reference_run(sheet):
    return checked(*rw_bim.read(ROOT / "samples" / "reference" / f"{sheet}.toml"))


@cache
def plain_run():
    return RunResult(tuple(rw_bim.design([make_wall(method={"global_stability": True})])))


@cache
def crowded_run():
    """A wall with everything at once. It fails."""
    wall = make_wall(
        {"heel": 4200, "stem_top_thickness": 250, "key": {"position": 3000, "depth": 500, "thickness": 400}},
        method={"global_stability": True},
        retained_soil={"layers": [{"depth": 1500, "unit_weight": 19, "friction_angle": 28, "cohesion": 3}]},
        base_soil={
            "layers": [{"depth": 1200, "unit_weight": 20, "friction_angle": 27, "undrained_strength": 90}]
        },
        ground={"slope": 12, "slope_length": 3000, "water_level": 1400, "front_slope": 8},
        seismic={"acceleration": 0.1},
        loads={
            "compaction": 40,
            "strip": [{"offset": 1500, "width": 2000, "variable": 15}],
            "line": [
                {"permanent": 20, "offset": 5000},
                {"direction": "horizontal", "variable": 2},
                {"permanent": 10},
            ],
        },
    )
    return checked(wall)


def html_of(run, **options):
    return render_report(run, "report.html", input_hashes=HASHES, **options)["report.html"].decode()


def pdf_of(run, **options):
    return render_report(run, "report.pdf", input_hashes=HASHES, **options)["report.pdf"]
