"""Each answer settles its question, and what is tried does what it says."""

import shutil

import pytest

from rw_bim.page import trying
from rw_bim.page.project_file import ProjectFile
from rw_bim.page.questions import asked_of
from rw_bim.page.soils import SOILS, TYPICAL
from rw_bim.sizing.advice import remedies
from tests.command import QUICK_SOIL, put, soil, typed
from tests.page.desks import assert_as_saved, give, rows
from tests.walls import ROOT

QUESTIONS = {
    "side": (
        QUICK_SOIL + typed(more="either_side = true").replace("toe = 800", "toe = 200"),
        {"Soil on the right, over 2400 mm": "pass", "Soil on the left, over 200 mm": "fail"},
    ),
    "unit": (
        soil("depth_over_toe = 600\nwater_level = 3") + typed(),
        {"Ground: Water level 3 mm": "pass", "Ground: Water level 3000 mm": "fail"},
    ),
    "length": (
        QUICK_SOIL + typed().replace("length = 3000", "length = 480"),
        {"Length 480 mm": "pass", "Length 480 m": "pass"},
    ),
    "carried over": (
        QUICK_SOIL + typed(more='open_question = "Is it solid?"'),
        {"It is right as read": "pass"},
    ),
}


@pytest.mark.parametrize(("text", "outcomes"), QUESTIONS.values(), ids=QUESTIONS)
def test_each_answer_gives_its_verdict(desk_of, tmp_path, text, outcomes):
    desk = desk_of(put(tmp_path / "job.toml", text))
    (asked,) = asked_of(rows(desk)["RW1"].current)
    found = {}
    for answer in asked.answers:
        give(desk, answer.changes, "RW1")
        found[answer.words] = rows(desk)["RW1"].state
        desk.on_file(ProjectFile.undo)
    assert found == outcomes


def test_a_typical_soil_takes_no_strength_from_the_one_before(desk_of, tmp_path):
    strong = QUICK_SOIL.replace("[base_soil]", "[base_soil]\ncohesion = 20\nbase_friction_angle = 30")
    desk = desk_of(put(tmp_path / "job.toml", strong + typed()))
    for typical in TYPICAL:
        for name in SOILS:
            give(desk, typical.changes(name))
        result = rows(desk)["RW1"].current
        assert result.wall.settings.base_soil.cohesion == 0
        assert " ".join(result.assumptions).count(f"typical of {typical.name}") == 2


def try_advice(desk, name):
    row, keys = rows(desk)[name], []
    assert row.state == "fail"
    remedy = remedies(row.current, row.wall.retained_side)[0]
    desk.edit("trial", lambda editor: keys.append(trying.try_out(editor, row, *remedy[1:])))
    rows(desk)
    return remedy, desk.rows[keys[0]]


FAILING = {
    "heel": typed(heel=1000),
    "base width": typed().replace("heel = 2400", "base_width = 2200"),
    "turned": typed(heel=1000, more='either_side = true\nretained_side = "left"'),
    "given bars": typed(more='bars.stem_rear = "10@250"'),
    "thin base in water": typed(heel=3400, more="ground.water_level = 1500").replace("= 450", "= 200"),
}


@pytest.mark.parametrize("entry", FAILING.values(), ids=FAILING)
def test_advice_that_is_tried_passes(desk_of, tmp_path, entry):
    desk = desk_of(put(tmp_path / "job.toml", QUICK_SOIL + entry))
    remedy, tried = try_advice(desk, "RW1")
    assert (tried.wall.name, tried.state) == ("RW1", "pass")
    assert f"then {tried.current.governing.id} governs" in remedy.words
    assert_as_saved(desk)


@pytest.mark.sweep(0)
@pytest.mark.parametrize("source", ["sections.dxf", "site.ifc"])
def test_a_drawn_wall_is_corrected_and_a_modelled_one_is_copied(desk_of, tmp_path, source):
    project = put(tmp_path / "job.toml", soil(surcharge=60))
    desk = desk_of(shutil.copy(ROOT / "samples" / source, tmp_path), project=project)
    name = "RW1 Car park"
    _, tried = try_advice(desk, name)
    assert (tried.wall.name, tried.state) == (name + " (proposed)" * source.endswith("ifc"), "pass")
    assert_as_saved(desk)
    desk.on_file(ProjectFile.undo)
    row, keys = rows(desk)[name], []
    found = trying.sized(row.wall)
    desk.edit("size", lambda editor: keys.append(trying.try_sized(editor, row, found)))
    rows(desk)
    result = desk.rows[keys[0]].current
    assert result.status == "pass"
    assert result.section.outline == found[0].result.section.outline
