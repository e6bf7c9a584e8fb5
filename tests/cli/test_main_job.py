"""The main job on the samples and on real files, through the real command."""

import re
import tomllib

import ezdxf
import ifcopenshell
import ifcopenshell.geom
import numpy as np
import pytest
from ifcopenshell.util.element import get_psets

import rw_bim
from tests.command import SOIL, files_in, put, run, strict_json
from tests.walls import ROOT

SAMPLES = ROOT / "samples"


@pytest.fixture(autouse=True)
def _in_scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    put(tmp_path / "soil.toml", SOIL)


def triangles(element):
    settings = ifcopenshell.geom.settings()
    settings.set("use-world-coords", True)
    shape = ifcopenshell.geom.create_shape(settings, element)
    return np.reshape(shape.geometry.verts, (-1, 3))[np.reshape(shape.geometry.faces, (-1, 3))]


def are_inside(points, solid):
    """By the winding number: the solid angle that a closed mesh subtends is 4π inside it and 0 outside."""
    angle = np.zeros(len(points))
    for corners in solid:
        a, b, c = (corner - points for corner in corners)
        la, lb, lc = (np.linalg.norm(arm, axis=1) for arm in (a, b, c))
        below = la * lb * lc + (a * b).sum(1) * lc + (b * c).sum(1) * la + (c * a).sum(1) * lb
        angle += 2 * np.arctan2((a * np.cross(b, c)).sum(1), below)
    return np.abs(angle) > 2 * np.pi


def results_on(model, wall_id):
    sets = get_psets(model.by_guid(wall_id))
    return str({name: values for name, values in sets.items() if name.startswith("RWBIM_")}).lower()


def drawn_text(path):
    drawing = ezdxf.readfile(path)
    return " ".join(e.plain_text() for block in drawing.blocks for e in block.query("TEXT MTEXT"))


def test_the_readmes_command(tmp_path):
    ran = run("design", SAMPLES / "site.ifc", "-p", SAMPLES / "site.toml", "-o", "out")
    files = files_in(tmp_path / "out")
    walls = strict_json(files["site.json"])["walls"]
    assert (ran.status, ran.err) == (0, "")
    assert len(walls) > 2 and all(wall["status"] == "pass" and wall["schedule"] for wall in walls)
    assert {name.rpartition(".")[2] for name in files} == {
        "ifc",
        "dxf",
        "pdf",
        "html",
        "xlsx",
        "csv",
        "abs",
        "json",
    }
    assert ifcopenshell.open(tmp_path / "out" / "site.ifc").by_type("IfcReinforcingBar")


def test_the_python_api_does_the_same(tmp_path):
    assert all(hasattr(rw_bim, name) for name in rw_bim.__all__)
    walls = rw_bim.read(SAMPLES / "sections.dxf", SAMPLES / "site.toml")
    assert [result.cage for result in rw_bim.check(walls)] == [None] * len(walls)
    formats = "json,bvbs,dxf,bars-ifc,bars-json"
    paths = rw_bim.write(rw_bim.design(walls), "api", formats=formats)
    run("design", SAMPLES / "sections.dxf", "-p", SAMPLES / "site.toml", "-o", "cli", "--formats", formats)
    api, cli = files_in(tmp_path / "api"), files_in(tmp_path / "cli")
    assert {path.name for path in paths} == set(api) == set(cli)
    assert {"sections-marked.dxf", "sections-bars.ifc", "sections-bars.json"} < set(api)
    assert all(api[name] == cli[name] for name in ("sections.json", "sections.abs"))


def test_init_gives_each_wall_an_entry_that_fits_it_alone(tmp_path):
    assert run("init", SAMPLES / "site.ifc").status == 0
    entries = tomllib.loads((tmp_path / "site.toml").read_text(encoding="utf-8"))["wall"]
    fitted = [[w.id for w in rw_bim.read(SAMPLES / "site.ifc", walls=entry["match"])] for entry in entries]
    assert fitted == [[wall.id] for wall in rw_bim.read(SAMPLES / "site.ifc")]


def test_an_abutment_passes_once_its_decks_load_is_given_with_its_bars_in_its_concrete(shared, tmp_path):
    source, wall_id = shared / "corpus/ifc/tekla2020_bridge_abutments.ifc", "1y5xSkPOn4uBtmmmVMAim_"
    assert [
        wall["status"] for wall in run("check", source, "--wall", wall_id, "-p", "soil.toml", "--json").walls
    ] == ["needs_input"]
    put(tmp_path / "soil.toml", f'{SOIL}[[wall]]\nmatch = "{wall_id}"\nloads.line = [{{ permanent = 100 }}]')
    ran = run(
        "design", source, "--wall", wall_id, "-p", "soil.toml", "-o", "out", "--formats", "ifc", "--json"
    )
    (wall,) = ran.walls
    assert (ran.status, wall["status"]) == (0, "pass")
    model = ifcopenshell.open(f"out/{source.name}")
    theirs = {bar.GlobalId for bar in ifcopenshell.open(source).by_type("IfcReinforcingBar")}
    ours = [bar for bar in model.by_type("IfcReinforcingBar") if bar.GlobalId not in theirs]
    assert len(ours) >= 6
    points = np.concatenate([triangles(bar).reshape(-1, 3)[::37] for bar in ours])
    concrete = [triangles(model.by_guid(guid)) for guid in (wall_id, *wall["base_ids"])]
    assert np.any([are_inside(points, solid) for solid in concrete], axis=0).all()
    assert "pass" in results_on(model, wall_id)


def test_a_wall_on_a_strip_footing_fails_says_why_and_gets_no_bars(shared, tmp_path):
    source = shared / "corpus/ifc/revit2021_concrete_walls_strip_footings.ifc"
    wall_id = "0NWseyvsH7_gBW225aGtuD"
    put(tmp_path / "soil.toml", "prop_height = []\n" + SOIL)  # without the floor that props it
    ran = run(
        "design", source, "--wall", wall_id, "-p", "soil.toml", "-o", "out", "--formats", "ifc,dxf,json"
    )
    (wall,) = strict_json(files_in(tmp_path / "out")[f"{source.stem}.json"])["walls"]
    sizes = [
        wall["section"][key] for key in ("stem_height", "stem_thickness", "base_width", "base_thickness")
    ]
    assert sizes == pytest.approx([4700, 280, 900, 300], abs=5)
    assert (ran.status, wall["status"]) == (1, "fail")
    assert "overturning" in ran.out
    assert wall["advice"][0] in ran.out
    before, after = ifcopenshell.open(source), ifcopenshell.open(f"out/{source.name}")
    assert len(after.by_type("IfcReinforcingBar")) == len(before.by_type("IfcReinforcingBar"))
    assert "fail" in results_on(after, wall_id)
    assert "FAIL" in drawn_text(f"out/{source.stem}.dxf")


def test_both_wing_walls_and_neither_elevation_are_checked_and_drawn(shared, tmp_path):
    expected = strict_json((shared / "corpus/expected.json").read_text(encoding="utf-8"))
    truth = expected["dxf/wingwalls_metres.dxf"]["walls"]
    project = put(tmp_path / "long.toml", 'retained_side = "long"\n' + SOIL)
    source = shared / "corpus/dxf/wingwalls_metres.dxf"
    ran = run("design", source, "-p", project, "-o", "out", "--formats", "dxf", "--json")
    assert ran.status in (0, 1)
    assert all(wall["checks"] for wall in ran.walls)
    read = sorted([w["section"]["toe"], w["section"]["heel"]] for w in ran.walls)
    assert np.array(read) == pytest.approx(np.array(sorted(w["projections"] for w in truth)), abs=5)
    drawn = rw_bim.read(f"out/{source.name}")
    assert sorted(w.section.base_width for w in drawn) == sorted(
        w["section"]["base_width"] for w in ran.walls
    )
    assert (tmp_path / "out" / f"{source.stem}-marked.dxf").exists()


def test_a_house_has_no_retaining_wall_and_list_says_why(shared):
    house = shared / "corpus/ifc/archicad20_fzk_house_no_retaining.ifc"
    checked, listed = run("check", house, "-p", "soil.toml"), run("list", house, "--json")
    assert (checked.status, "--wall" in checked.out) == (3, True)
    assert listed.walls and all(wall["why"] and not wall["selected"] for wall in listed.walls)


def test_init_offers_a_floor_as_a_prop_and_never_assumes_it(shared, tmp_path):
    source = shared / "corpus/ifc/revit2014_basement_feet.ifc"
    run("init", source, "--wall", "*", "-o", "basement.toml")
    text = (tmp_path / "basement.toml").read_text(encoding="utf-8")
    assert re.search(r"(?m)^# prop_height = \d+", text)
    assert not any("prop_height" in entry for entry in tomllib.loads(text)["wall"])


@pytest.mark.parametrize("name", ["site.ifc", "sections.dxf"])
def test_a_cut_off_file_is_refused(tmp_path, name):
    content = (SAMPLES / name).read_bytes()
    (tmp_path / name).write_bytes(content[: content.rindex(b"\n", 0, len(content) * 9 // 10) + 1])
    ran = run("design", name, "-p", "soil.toml", "-o", "out", "--json")
    assert (ran.status, ran.walls, files_in(tmp_path / "out")) == (2, [], {})
    assert "cut off" in ran.document["errors"][0]["message"]
