"""Release 0.1.0 wrote the files in the folder of that name. They are never written again."""

import json
import shutil
from collections import Counter
from pathlib import Path

import ezdxf
import ifcopenshell
import pytest

import rw_bim
from tests.command import put, run
from tests.release.interface import interface
from tests.walls import ROOT

STORED = Path(__file__).with_name("0.1.0")
SOIL = STORED / "soil.toml"
DIMENSIONS = ("stem_height", "stem_thickness", "toe", "heel", "base_thickness")
RW1 = (2000, 300, 700, 1400, 400)  # as it was typed, 3 m long


def dimensions(wall):
    return tuple(round(getattr(wall.section, name)) for name in DIMENSIONS)


def stored_json(name):
    return json.loads((STORED / name).read_text("utf-8"))


def key_paths(value, path=""):
    """Each key of a document, with the JSON type of its value. A bar's letters follow its shape."""
    if isinstance(value, list):
        return {found for item in value for found in key_paths(item, f"{path}[]")}
    if isinstance(value, dict) and not path.endswith("dimensions"):
        return {found for key, item in value.items() for found in key_paths(item, f"{path}.{key}")}
    if value is None:
        return {(path, "")}
    return {(path, ""), (path, "number" if type(value) in (int, float) else type(value).__name__)}


def test_nothing_of_its_interface_is_gone():
    released = (STORED / "interface.txt").read_text("utf-8").splitlines()
    assert len(released) > 500
    assert sorted(set(released) - set(interface())) == []


def test_the_file_from_init_opens_once_its_soils_are_filled_in(tmp_path):
    lines = (STORED / "init.toml").read_text("utf-8").splitlines()
    filled = [line.removeprefix("# ") if "Required." in line else line for line in lines]
    walls = rw_bim.read(ROOT / "samples" / "site.ifc", put(tmp_path / "site.toml", "\n".join(filled)))
    assert sorted(wall.name[:3] for wall in walls) == ["RW1", "RW2", "RW3", "RW4", "RW5"]
    assert {wall.settings.base_soil.friction_angle for wall in walls} == {32}


def test_every_line_that_init_offered_can_be_switched_on(tmp_path):
    lines = (STORED / "init.toml").read_text("utf-8").splitlines()
    settings = [line[2:] if line.startswith("# ") and line.split()[2:3] == ["="] else line for line in lines]
    walls = rw_bim.read(ROOT / "samples" / "site.ifc", put(tmp_path / "site.toml", "\n".join(settings)))
    assert {(wall.settings.ground.water_level, wall.settings.concrete.cover) for wall in walls} == {
        (1000, 50)
    }


def test_the_file_from_size_opens_whole():
    (wall,) = rw_bim.read(STORED / "sized.toml")
    assert (wall.name, wall.length, dimensions(wall)) == ("RW1", 3000, (2000, 200, 350, 550, 250))
    assert (wall.settings.project.name, wall.settings.loads.variable_surcharge) == ("Depot", 5)


def test_the_file_from_convert_opens_whole():
    walls = {wall.name: wall for wall in rw_bim.read(STORED / "converted.toml")}
    assert [wall.length for wall in walls.values()] == [12000, 10000, 8000, 8000, 2500, 2500]
    embankment, bay = walls["RW2 Embankment"], walls["RW4 Loading bay"]
    assert (embankment.section.stem_top_thickness, embankment.settings.ground.slope_length) == (300, 6000)
    assert (bay.section.steps, bay.section.key.depth) == ((450 + 1800,), 400)


@pytest.mark.parametrize("name", ["converted.ifc", "reinforced.ifc", "sheet.dxf", "marked.dxf"])
def test_its_models_and_drawings_read_back_as_the_wall(name):
    (wall,) = rw_bim.read(STORED / name, SOIL)
    assert (wall.name, wall.length, dimensions(wall), wall.retained_side) == ("RW1", 3000, RW1, "right")


@pytest.fixture(scope="module")
def designed(tmp_path_factory):
    """Its files designed again, with other bars than those that they hold."""
    folder = tmp_path_factory.mktemp("designed")
    project = put(folder / "p.toml", SOIL.read_text("utf-8") + "[detailing]\ndiameters = [14]\n")
    for name in ("converted.ifc", "reinforced.ifc", "marked.dxf"):
        shutil.copy(STORED / name, folder)
    formats = "ifc,dxf,json,bars-json"
    inputs = ("converted.ifc", "reinforced.ifc", "marked.dxf")
    assert run("design", *inputs, "-p", project, "-o", "out", "--formats", formats, cwd=folder).status == 0
    return folder / "out"


def test_designing_its_model_again_replaces_its_bars(designed):
    old, again, fresh = map(
        ifcopenshell.open,
        (STORED / "reinforced.ifc", designed / "reinforced.ifc", designed / "converted.ifc"),
    )
    assert 14 not in {bar.NominalDiameter for bar in old.by_type("IfcReinforcingBar")}
    assert {bar.NominalDiameter for bar in again.by_type("IfcReinforcingBar")} == {14}
    assert Counter(e.is_a() for e in again.by_type("IfcRoot")) == Counter(
        e.is_a() for e in fresh.by_type("IfcRoot")
    )
    assert [wall.GlobalId for wall in again.by_type("IfcWall")] == [old.by_type("IfcWall")[0].GlobalId]


def test_designing_its_marked_drawing_again_replaces_its_bars(designed):
    def sizes(path):
        texts = (
            e.dxf.text if e.dxftype() == "TEXT" else e.text for e in ezdxf.readfile(path).query("TEXT MTEXT")
        )
        return {size for text in texts for size in (10, 12, 14) if f"H{size}" in text}

    assert sizes(STORED / "marked.dxf") >= {12}
    assert sizes(designed / "marked-marked.dxf") == {14}


@pytest.mark.parametrize(
    ("stored", "new"), [("result.json", "converted.json"), ("bars.json", "converted-bars.json")]
)
def test_its_documents_keep_every_key(designed, stored, new):
    old, now = stored_json(stored), json.loads((designed / new).read_text("utf-8"))
    assert old["schema"] == now["schema"] == 1
    assert sorted(key_paths(old) - key_paths(now)) == []
