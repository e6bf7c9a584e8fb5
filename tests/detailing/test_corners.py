"""Walls that meet, read from a model and measured against the concrete that the test made."""

from collections import Counter

import ifcopenshell
import numpy as np
import pytest
import shapely

import rw_bim
from tests.command import QUICK_SOIL, put, run
from tests.detailing import oracle
from tests.detailing.meeting import BASE, meeting
from tests.detailing.outputs import schedule_rows
from tests.readers.ifc.models import Model
from tests.writers.ifc.readback import properties, steel_mass


def files_of(corner, folder):
    soil = put(folder / "soil.toml", 'retained_side = "long"\n' + QUICK_SOIL)
    return corner.model.save(folder / "corner.ifc"), soil


def least_cover_in_plan(bars, corner):
    points, radii = (np.concatenate(each) for each in zip(*map(oracle.sampled, bars), strict=True))
    first, second = (stem.buffer(0.1, join_style="mitre") for stem in corner.stems)
    low = BASE + min(corner.heights)
    taller = first if corner.heights[0] > corner.heights[1] else second
    covers = []
    for plan, bottom, top in ((corner.base, 0, BASE), (first | second, BASE, low), (taller, low, 1e9)):
        here = (bottom <= points[:, 2]) & (points[:, 2] < top)
        spots = shapely.points(points[here, :2])
        covers.append(shapely.distance(plan.boundary, spots) * shapely.contains(plan, spots) - radii[here])
    return np.concatenate(covers).min()


@pytest.mark.parametrize(
    ("turn", "joint", "seed"),
    [
        (90, "butted", 0),
        (-90, "butted", 1),
        (-90, "mitred", 0),
        (20, "mitred", 2),
        (-45, "mitred", 1),
        (60, "butted", 2),
        (-30, "butted", 0),
        (120, "butted", 2),
        (-115, "mitred", 0),
    ],
)
@pytest.mark.sweep(3)
def test_two_walls_give_way_to_each_other_and_are_tied(turn, joint, seed, tmp_path):
    corner = meeting(turn, joint, seed)
    results = rw_bim.design(rw_bim.read(*files_of(corner, tmp_path), walls="*"))
    bars = [bar for result in results for bar in oracle.bars_of(result.cage)]

    assert oracle.clashes(bars) == {}
    assert oracle.wrong_lengths(bars) == {}
    assert least_cover_in_plan(bars, corner) >= 40 - oracle.TOLERANCE
    for result in results:
        own = [bar for bar in oracle.bars_of(result.cage) if bar.row.role != "corner"]
        assert oracle.short_of_cover(own, result) == {}
        assert result.quantities.steel == result.cage.mass
        (warning,) = [each for each in result.warnings if "corner" in each or "meets" in each]
        assert "detailed, not designed" in warning
        assert "pass through" not in warning
    ties = [bar.row for bar in bars if bar.row.role == "corner"]
    levels = min(corner.heights) // 250
    assert sum(row.position == "outer face" for row in ties) >= levels
    assert sum(row.position == "inner face" for row in ties) >= 2 * levels
    assert {row.position for row in ties if row.member == "base"} == {"top", "bottom"}


@pytest.mark.parametrize("elements", [1, 4])
def test_a_closed_box_is_tied_at_every_corner(elements, tmp_path):
    model = Model()

    def ring(outside, inside):
        squares = [[(-n, -n), (n, -n), (n, n), (-n, n)] for n in (outside, inside)]
        outer, inner = map(model.polyline, squares)
        return model.new("IfcArbitraryProfileDefWithVoids", "AREA", None, outer, [inner])

    model.add("IfcSlab", "Base", model.upright(ring(4500, 2200), 0, BASE))
    if elements == 1:
        model.add("IfcWall", "Box", model.upright(ring(4000, 3700), BASE, 2200))
    for n in range(4) if elements == 4 else ():
        model.add("IfcWall", f"Side {n}", model.box(-3700, 4000, 3700, 4000, BASE, 2200), angle=90 * n)
    soil = put(tmp_path / "soil.toml", 'retained_side = "long"\n' + QUICK_SOIL)
    results = rw_bim.design(rw_bim.read(model.save(tmp_path / "box.ifc"), soil, walls="*"))
    bars = [bar for result in results for bar in oracle.bars_of(result.cage)]

    assert oracle.clashes(bars) == {}
    ties = [bar.points.mean(axis=0) for bar in bars if bar.row.position == "outer face"]
    assert Counter((x > 0, y > 0) for x, y, _ in ties).most_common()[3][1] >= 1800 // 250
    assert not any(each.startswith("No bars cross") for result in results for each in result.warnings)


def test_bars_that_cannot_give_way_are_said_to_clash(tmp_path, monkeypatch):
    monkeypatch.setattr("rw_bim.detailing.junctions._cutbacks", lambda *_: (None, None))
    results = rw_bim.design(rw_bim.read(*files_of(meeting(-90, "butted"), tmp_path), walls="*"))
    assert oracle.clashes([bar for result in results for bar in oracle.bars_of(result.cage)])
    assert all("pass through each other" in result.warnings[-1] for result in results)


def test_the_command_writes_corner_bars_only_where_both_walls_have_bars(tmp_path):
    model, soil = files_of(meeting(90, "butted"), tmp_path)
    options = ("-p", soil, "--formats", "ifc,csv", "--json")

    both = run("design", model, "--wall", "*", "-o", tmp_path / "both", *options)
    written = ifcopenshell.open(tmp_path / "both" / "corner.ifc")
    positions = {properties(bar, "RWBIM_Bar")["Position"] for bar in written.by_type("IfcReinforcingBar")}
    (schedule,) = (tmp_path / "both").glob("corner*.csv")
    assert both.status == 0
    assert {"outer face", "inner face"} <= positions
    assert steel_mass(written) == pytest.approx(float(schedule_rows(schedule)[-1]["Mass (kg)"]))

    (alone,) = run("design", model, "--wall", "First", "-o", tmp_path / "one", *options).walls
    assert any(warning.startswith("No bars cross") for warning in alone["warnings"])


@pytest.mark.sweep(0)
def test_corner_bars_that_would_leave_a_real_tank_cost_no_wall_its_cage(shared):
    walls = rw_bim.read(shared / "cases/real/revit2026_buried_tank.ifc", shared / "cases/site.toml")
    results = rw_bim.design(walls)
    assert [result.status for result in results] == ["pass"] * 4
    assert not [each for result in results for each in result.warnings if " meets " in each]
    for result in results:
        assert not any(
            result.wall.solids.lacks(
                [at for bar in oracle.bars_of(result.cage) for at in oracle.sampled(bar)[0]]
            )
        )
