"""What a model or a drawing shows of the ground is told to the user, and outlives a conversion."""

import pytest

import rw_bim
from tests.command import QUICK_SOIL, put, run, typed
from tests.readers.dxf.drafting import Pen, Shape
from tests.readers.ifc.models import Model, add_wall

NO_GROUND = QUICK_SOIL.replace("depth_over_toe = 600\n", "")


@pytest.fixture(autouse=True)
def _in_scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def bank(tmp_path):
    """Ground 100 below the top, rising at 1 in 4, which is 14.0°; 250 over the toe."""
    pen, shape = Pen(), Shape()
    pen.polyline(shape.outline)
    face = shape.rear_at(3750)
    pen.line((face, 3750), (face + 4000, 4750), layer="GROUND")
    pen.line((-2000, 700), (800, 700), layer="GROUND")
    return pen.save(tmp_path)


def converted(source, kind, tmp_path):
    run("convert", source, "--to", kind, "-o", tmp_path / kind)
    (path,) = (tmp_path / kind).glob(f"*.{kind}")
    return path


def test_measured_values_are_among_the_assumptions(bank, tmp_path):
    (wall,) = run("check", bank, "-p", put(tmp_path / "p.toml", NO_GROUND), "--json").walls
    (told,) = (each for each in wall["assumptions"] if each.startswith("Read from the drawing"))
    for value in ("ground.slope = 14°", "ground.freeboard = 100 mm", "ground.depth_over_toe = 250 mm"):
        assert value in told


@pytest.mark.parametrize(
    ("line", "shown"),
    [("slope = 0", "14°"), ("depth_over_toe = 600", "250 mm"), ("slope = 20", ""), ("freeboard = 0", "")],
)
def test_a_project_value_that_is_kinder_than_the_source_draws_a_warning(line, shown, bank, tmp_path):
    project = put(tmp_path / "p.toml", NO_GROUND.replace("[ground]", f"[ground]\n{line}"))
    (wall,) = rw_bim.read(bank, project)
    found = [each.partition("but the drawing shows ")[2] for each in wall.warnings]
    assert found == ([f"{shown}."] if shown else [])


@pytest.mark.parametrize("kinds", [("ifc", "dxf"), ("dxf", "ifc")])
def test_the_ground_outlives_conversions(kinds, bank, tmp_path):
    for kind in kinds:
        bank = converted(bank, kind, tmp_path)
        ground = rw_bim.read(bank)[0].settings.ground
        assert (ground.slope, ground.freeboard, ground.depth_over_toe) == (14.0, 100, 250)
        project = put(tmp_path / "p.toml", "ground.slope = 20")
        assert rw_bim.read(bank, project)[0].settings.ground.slope == 20


@pytest.mark.parametrize("kind", ["ifc", "dxf"])
def test_a_wall_with_counterforts_does_not_pass_once_converted(kind, tmp_path):
    model = Model()
    add_wall(model, name="Retaining wall", length=9000)
    for start in (1000, 4000, 7000):
        model.add("IfcColumn", "Rib", model.box(start, start + 300, 300, 1500, 400, 3400))
    model.save(source := tmp_path / "ribs.ifc")
    project = put(tmp_path / "p.toml", QUICK_SOIL)
    (wall,) = run("check", converted(source, kind, tmp_path), "-p", project, "--json").walls
    assert (wall["status"], "counterforts" in wall["reason"]) == ("unsupported", True)


@pytest.mark.parametrize("kind", ["ifc", "dxf"])
def test_stated_values_outlive_a_conversion_however_they_are_spelt(kind, tmp_path):
    model = Model()
    add_wall(model, name="W1")
    (stem,) = model.file.by_type("IfcWall")
    values = {"Retained side": "long", "Prop height": "2.5 m", "Slope": "12"}
    model.describe(stem, "RWBIM_Input", {key: ("IfcLabel", value) for key, value in values.items()})
    model.save(source := tmp_path / "stated.ifc")
    (wall,) = rw_bim.read(converted(source, kind, tmp_path))
    assert (wall.settings.prop_height, wall.settings.ground.slope) == (2500, 12)
    assert wall.retained_side == rw_bim.read(source)[0].retained_side


def test_masonry_stays_masonry_in_a_drawing(tmp_path):
    source = put(tmp_path / "w.toml", typed(more='stem_material = "masonry"'))
    assert rw_bim.read(converted(source, "dxf", tmp_path))[0].settings.stem_material == "masonry"


def test_a_wall_that_cannot_be_checked_still_has_its_toe_named_rightly(tmp_path):
    pen = Pen()
    pen.polyline(Shape().outline)  # 800 on the left, 1800 on the right
    project = put(tmp_path / "p.toml", 'retained_side = "left"')
    (wall,) = run("check", pen.save(tmp_path), "-p", project, "--json").walls
    assert (wall["status"], wall["section"]["toe"], wall["section"]["heel"]) == ("needs_input", 1800, 800)
