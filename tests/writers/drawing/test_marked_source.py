"""Bars drawn into a copy of the user's own drawing."""

import math

import ezdxf
import pytest
import shapely
from ezdxf.math import Matrix44

import rw_bim
from rw_bim.writers.drawing import write_marked_source
from tests.command import QUICK_SOIL, put
from tests.walls import ROOT
from tests.writers.drawing.paper import Page, audited, on_layer

BARS = '[bars]\nstem_rear = "20@150"\nstem_front = "12@150"\n'
PLACINGS = {
    "plain": {},
    "metres": {"unit": 0.001},
    "mirrored": {"hand": -1},
    "turned": {"turn": 30},
    "metres, mirrored and upside down": {"unit": 0.001, "hand": -1, "turn": 200},
    "R12": {"version": "R12"},
}


def tee(heel):
    end = 1200 + heel
    return [(0, 0), (end, 0), (end, 450), (1200, 450), (1200, 3850), (800, 3850), (800, 450), (0, 450)]


def draw_source(path, heel=2400, unit=1, hand=1, turn=0, version="R2010"):
    """One section in a block. Returns the matrix from the drawing back to the section's mm."""
    drawing = ezdxf.new(version, units=0 if version == "R12" else 4 if unit == 1 else 6)
    block = drawing.blocks.new("RETAINING WALL")
    block.add_polyline2d([(x * unit, y * unit) for x, y in tee(heel)], close=True)
    block.add_text("Drainage blanket", height=100 * unit).set_placement((1300 * unit, 2000 * unit))
    place = (50_000 * unit, -7000 * unit)
    insert = drawing.modelspace().add_blockref(block.name, place, {"xscale": hand, "rotation": turn})
    drawing.saveas(path)
    back = insert.matrix44()
    back.inverse()
    return back @ Matrix44.scale(1 / unit)


def mark(source, copy, project):
    results = rw_bim.design(rw_bim.read(source, project))
    write_marked_source(results, source, copy)
    return results, audited(copy).modelspace()


@pytest.fixture
def project(tmp_path):
    return put(tmp_path / "project.toml", 'retained_side = "long"\n' + QUICK_SOIL + BARS)


def corners(polyline):
    return polyline.vertices_in_wcs() if polyline.dxftype() == "LWPOLYLINE" else polyline.points()


def width(polyline):
    return polyline.dxf.get("const_width" if polyline.dxftype() == "LWPOLYLINE" else "default_start_width")


@pytest.mark.parametrize("placing", PLACINGS.values(), ids=PLACINGS)
def test_the_bars_lie_in_the_section_as_it_is_drawn(tmp_path, project, placing):
    back = draw_source(tmp_path / "in.dxf", **placing)
    _, model = mark(tmp_path / "in.dxf", tmp_path / "out.dxf", project)
    bars = [
        (shapely.MultiPoint([p.vec2 for p in back.transform_vertices(corners(bar))]), width(bar))
        for bar in on_layer(model, "BARS")
    ]
    assert len(bars) > 30
    assert all(shapely.Polygon(tee(2400)).contains(points) for points, _ in bars)
    upright = {
        round(max(points.geoms, key=lambda point: point.y).x): round(size / placing.get("unit", 1))
        for points, size in bars
        if points.bounds[3] - points.bounds[1] > 2000
    }
    assert upright == {800 + 40 + 6: 12, 1200 - 50 - 10: 20}  # cover and half a bar from each face

    assert Page("model").add(model).overlaps() == []
    for text in model.query("TEXT"):
        assert math.cos(math.radians(text.dxf.rotation)) >= 0
        assert text.dxf.text_generation_flag == 0


def test_the_users_drawing_is_kept_and_our_text_has_one_size(tmp_path):
    source = ROOT / "samples" / "sections.dxf"
    results, model = mark(source, tmp_path / "out.dxf", ROOT / "samples" / "site.toml")
    theirs = {entity.dxf.handle: entity.dxfattribs() for entity in ezdxf.readfile(source).modelspace()}
    kept = {entity.dxf.handle: entity.dxfattribs() for entity in model if "RWBIM" not in entity.dxf.layer}
    assert kept == theirs
    assert len({text.dxf.height for text in on_layer(model, "CALLOUTS").query("TEXT")}) == 1
    assert Page("model").add(model).overlaps() == []
    again = rw_bim.read(tmp_path / "out.dxf", ROOT / "samples" / "site.toml")
    assert [wall.section for wall in again] == [result.wall.section for result in results]


def test_a_second_run_replaces_our_bars_and_a_failure_removes_them(tmp_path, project):
    draw_source(tmp_path / "in.dxf")
    _, first = mark(tmp_path / "in.dxf", tmp_path / "once.dxf", project)
    _, second = mark(tmp_path / "once.dxf", tmp_path / "twice.dxf", project)
    assert len(second) == len(first)
    put(project, project.read_text().replace("variable_surcharge = 10", "variable_surcharge = 150"))
    _, failed = mark(tmp_path / "twice.dxf", tmp_path / "failed.dxf", project)
    assert [entity.dxf.layer for entity in failed] == ["0", "RWBIM-STAMP"]
    assert failed[1].dxf.text == "FAILS – NOT FOR CONSTRUCTION"


def test_real_drawings_get_their_bars(shared, tmp_path):
    project = put(tmp_path / "project.toml", 'retained_side = "long"\n' + QUICK_SOIL)
    marked = 0
    for source in sorted((shared / "corpus" / "dxf").glob("*.dxf")):
        results = rw_bim.design(rw_bim.read(source, project))
        if results:
            write_marked_source(results, source, tmp_path / source.name)
            model = audited(tmp_path / source.name).modelspace()
            assert bool(on_layer(model, "BARS")) == any(each.cage and each.cage.rows for each in results)
            assert len(on_layer(model, "STAMP")) == sum(each.status != "pass" for each in results)
            marked += 1
    assert marked > 5
