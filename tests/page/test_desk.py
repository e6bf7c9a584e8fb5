"""What the page saves, and that it never shows an old verdict or overwrites another's change."""

import shutil
import tomllib

import pytest

from rw_bim import InputError
from rw_bim.model.project.keys import keys_by_name, settings_keys
from rw_bim.page import fields
from rw_bim.page.desk import Desk
from rw_bim.page.project_file import ProjectFile
from tests.command import QUICK_SOIL, put, typed
from tests.page.desks import assert_as_saved, give, rows, until
from tests.walls import ROOT

SAMPLES = ROOT / "samples"
JOB = f"# From the report of 3 May.\n{QUICK_SOIL}\n# By the gate\n{typed('A')}# By the road\n{typed('B')}"


@pytest.fixture
def job(tmp_path):
    return put(tmp_path / "job.toml", JOB)


def test_an_edit_changes_its_own_line_and_undo_restores_every_byte(desk_of, job):
    before = b"\xef\xbb\xbf" + JOB.replace("\n", "\r\n").encode()
    job.write_bytes(before)
    desk = desk_of(job)
    give(desk, {"section.heel": 300}, "B")
    head, _, tail = before.rpartition(b"heel = 2400")
    assert job.read_bytes() == head + b"heel = 300" + tail
    assert [row.state for row in rows(desk).values()] == ["pass", "fail"]
    assert_as_saved(desk)
    desk.on_file(ProjectFile.undo)
    assert job.read_bytes() == before


def test_a_new_table_goes_above_the_walls_and_a_deleted_wall_leaves_the_comments(desk_of, job):
    desk = desk_of(job)
    give(desk, {"concrete.cover": 60})
    assert job.read_text().index("[concrete]") < job.read_text().index("# By the gate")
    desk.edit("deleting", lambda editor: editor.delete([desk.file.project.walls[0]]))
    assert list(rows(desk)) == ["B"]
    assert "# By the road" in job.read_text()


def test_no_verdict_outlives_a_change(desk_of, job, monkeypatch):
    desk, seen = desk_of(job), []
    show = Desk._show

    def watched(desk, shown, doing):
        show(desk, shown, doing)
        seen.extend(row.state for row in shown.values())

    monkeypatch.setattr(Desk, "_show", watched)
    give(desk, {"loads.variable_surcharge": 200})
    rows(desk)
    assert set(seen) == {"checking", "fail"}


@pytest.mark.parametrize(
    ("key", "text", "words"),
    [
        ("retained_soil.friction_angle", "70", "must be at most 55"),
        ("retained_soil.unit_weight", "heavy", "is not a number"),
        ("ground.water_level", "1.5", 'write "1.5 m"'),
        ("section.heel", "", "is missing"),
    ],
)
def test_a_refused_value_changes_nothing(desk_of, job, key, text, words):
    desk = desk_of(job)
    with pytest.raises(InputError, match=words):
        give(desk, {key: fields.value_of(text, keys_by_name()[key])}, "A")
    assert job.read_text() == desk.file.text == JOB


def test_short_forms_and_capitals_survive_an_edit(desk_of, job):
    put(job, 'concrete = "RC32/40"\n' + JOB.replace("[loads]", "[Loads]").replace("[[wall]]", "[[Wall]]"))
    desk = desk_of(job)
    give(desk, {"concrete.cover": 60, "loads.variable_surcharge": 5})
    give(desk, {"ground.slope": 5}, "A")
    settings = rows(desk)["A"].wall.settings
    assert (settings.concrete.strength_class, settings.concrete.cover) == ("C32/40", 60)
    assert (settings.loads.variable_surcharge, settings.ground.slope) == (5, 5)


def test_a_change_on_disk_is_taken_and_a_broken_file_has_no_verdicts(desk_of, job):
    desk = desk_of(job)
    put(job, JOB + "heel =")
    until(lambda: desk.file.fault and not desk.rows)
    with pytest.raises(InputError, match="mend the project file"):
        give(desk, {"ground.slope": 5})
    put(job, JOB.replace("heel = 2400", "heel = 300"))
    until(lambda: [row.state for row in desk.rows.values()] == ["fail", "fail"])


@pytest.mark.parametrize("overwrite", [False, True])
def test_a_change_on_disk_is_overwritten_only_when_asked(desk_of, job, overwrite):
    desk = desk_of(job)

    def meanwhile(editor):
        put(job, JOB + "# theirs\n")
        editor.set_for_all({"ground.slope": 5})

    desk.edit("slope", meanwhile)
    give(desk, {"ground.slope": 6})
    assert desk.file.in_conflict
    assert job.read_text() == JOB + "# theirs\n"
    desk.on_file(lambda file: file.save(overwrite=True) if overwrite else file.load())
    assert job.read_text() == desk.file.text
    assert ("slope = 6" in job.read_text(), "theirs" in job.read_text()) == (overwrite, not overwrite)
    assert not desk.file.unsaved


def test_a_file_that_cannot_be_saved_keeps_the_changes(desk_of, tmp_path):
    blocker = put(tmp_path / "folder", "a file")
    desk = desk_of(project="folder/job.toml")
    give(desk, {"ground.slope": 5})
    assert "cannot be written" in desk.file.unsaved
    blocker.unlink()
    desk.on_file(ProjectFile.save)
    assert tomllib.loads((blocker / "job.toml").read_text()) == {"ground": {"slope": 5}}


def test_a_file_of_the_usual_name_is_not_touched_unless_it_is_named(desk_of, tmp_path):
    theirs = put(tmp_path / "project.toml", JOB)
    give(desk_of(), {"ground.slope": 5})
    assert theirs.read_text() == JOB
    assert "slope = 5" in (tmp_path / "project-2.toml").read_text()


def test_values_for_chosen_walls_of_a_drawing_win_and_can_be_cleared(desk_of, tmp_path):
    drawing = shutil.copy(SAMPLES / "sections.dxf", tmp_path)
    later = '[[wall]]\nmatch = "RW1 Car park"\n[[wall]]\nmatch = "RW*"\nloads.variable_surcharge = 7\n'
    desk = desk_of(drawing, project=put(tmp_path / "job.toml", QUICK_SOIL + later))
    one, two, three, four = rows(desk)

    def surcharges():
        return [row.wall.settings.loads.variable_surcharge for row in rows(desk).values()]

    give(desk, {"loads.variable_surcharge": 1}, one)
    assert surcharges() == [1, 7, 7, 7]
    give(desk, {"loads.variable_surcharge": 2}, one, three)
    give(desk, {"loads.variable_surcharge": 3}, three)
    assert surcharges() == [2, 7, 3, 7]
    give(desk, {"loads.variable_surcharge": None}, one, three)
    assert surcharges() == [7, 7, 7, 7]
    give(desk, {"leave_out": True}, two, four)
    give(desk, {"leave_out": False}, four)
    assert [row.is_checked for row in rows(desk).values()] == [True, False, True, True]
    assert_as_saved(desk)


@pytest.mark.sweep(0)
def test_a_new_export_is_read_and_a_broken_one_is_only_a_message(desk_of, tmp_path):
    model = shutil.copy(SAMPLES / "site.ifc", tmp_path / "model.ifc")
    desk = desk_of(model)
    before = set(rows(desk))
    model.write_bytes(model.read_bytes()[:3000])
    until(lambda: desk.sources[str(model)].fault and not desk.rows)
    shutil.copy(SAMPLES / "basement.ifc", model)
    until(lambda: desk.rows)
    assert before.isdisjoint(rows(desk))
    scenery = until(lambda: desk.sources[str(model)].scenery)
    for row in rows(desk).values():  # the building lies where its walls do
        corners = scenery.faces[scenery.elements[row.found.id.partition("#")[0]]]
        for segment in row.found.segments:
            top = row.found.locate(segment, *segment.section.rear[-1], (segment.start + segment.end) / 2)
            assert (corners.min(axis=0) - 5 <= top).all() and (top <= corners.max(axis=0) + 5).all()


def test_every_key_has_one_field():
    shown = [name for names in fields.FIRST.values() for name in names]
    shown += [key.name for keys in fields.further_groups().values() for key in keys]
    lists = tuple(f"{key.name}." for key in settings_keys().walk() if key.is_list)
    wanted = [key for key in settings_keys().walk() if key.is_list or not key.children]
    assert sorted(shown) == sorted(key.name for key in wanted if not key.name.startswith(lists))
