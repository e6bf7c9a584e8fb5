import pytest

from tests.command import QUICK_SOIL, SOIL, files_in, put, run, typed
from tests.walls import ROOT

NEW = '[[wall]]\nname = "New"\nlength = 6000\nsizing.retained_height = "1.5 m"\n'
BOXED_IN = typed("Boxed", more="sizing.max_base_width = 1000")


def test_the_written_project_passes_check_and_design(tmp_path):
    put(tmp_path / "job.toml", SOIL + NEW + typed("Old", heel=300))
    sized = run("size", "job.toml", "-o", "out", "--json", cwd=tmp_path)
    assert sized.status == 0 and list(files_in(tmp_path / "out")) == ["job.toml"]
    new, old = (wall["sizing"] for wall in sized.walls)
    assert new["before"] is None and new["after"]["section"]["stem_height"] == 1500 + 600
    assert (old["before"]["status"], old["before"]["section"]["heel"]) == ("fail", 300)
    assert old["before"]["per_metre"]["concrete"] == pytest.approx(3.4 * 0.4 + 1.5 * 0.45)
    assert old["after"]["section"] == sized.walls[1]["section"]

    assert run("check", "out/job.toml", cwd=tmp_path).status == 0
    designed = run("design", "out/job.toml", "-o", "bars", "--formats", "csv", "--json", cwd=tmp_path)
    assert designed.status == 0
    for ours, again in zip(sized.walls, designed.walls, strict=True):
        assert again["schedule"]
        for key in ("name", "length", "section", "checks", "schedule"):
            assert ours[key] == again[key]


@pytest.mark.parametrize(("source", "pattern"), [("site.ifc", "RW3*"), ("sections.dxf", "RW3*")])
def test_a_wall_of_a_model_or_a_drawing(source, pattern, tmp_path):
    samples = ROOT / "samples"
    arguments = (samples / source, "-p", samples / "site.toml", "--wall", pattern)
    sized = run("size", *arguments, "-o", tmp_path, "--json")
    assert sized.status == 0
    (wall,), (found,) = sized.walls, run("check", *arguments, "--json").walls
    (again,) = run("check", *sized.document["outputs"], "--json").walls
    assert wall["id"] == found["id"] and wall["sizing"]["before"]["section"] == found["section"]
    assert (again["status"], again["section"], again["length"]) == ("pass", wall["section"], found["length"])


def test_the_terminal_and_the_report_show_before_and_after(tmp_path):
    put(tmp_path / "job.toml", QUICK_SOIL + typed(heel=300))
    ran = run("size", "job.toml", "-o", "out", "--report", "sized.html", cwd=tmp_path)
    for words in ("Before", "After", "Heel, mm", "Concrete", "Steel", "Cost", "Carbon", "Governing check"):
        assert words in ran.out
    assert "only examples" in ran.out
    report = (tmp_path / "sized.html").read_text(encoding="utf-8")
    assert "Before: stem 400, toe 800, heel 300" in report and "After: stem" in report


def test_a_wall_that_cannot_be_sized_fails_and_costs_no_other(tmp_path):
    put(tmp_path / "job.toml", QUICK_SOIL + BOXED_IN + NEW)
    ran = run("size", "job.toml", "-o", "out", cwd=tmp_path)
    assert ran.status == 1 and "sizing.max_base_width" in ran.out
    assert "# Boxed is left out" in (tmp_path / "out/job.toml").read_text(encoding="utf-8")
    assert [wall["name"] for wall in run("check", "out/job.toml", "--json", cwd=tmp_path).walls] == ["New"]


def test_reruns_skip_what_is_unchanged_and_leave_no_answer_that_is_out_of_date(tmp_path):
    put(tmp_path / "in/a.toml", QUICK_SOIL + NEW)
    put(tmp_path / "in/bad.toml", "[[wall]\n")
    assert run("size", "in", "-o", "out", cwd=tmp_path).status == 2
    assert list(files_in(tmp_path / "out")) == ["a.toml"]
    again = run("size", "in", "-o", "out", cwd=tmp_path)
    assert "Skipped 1 unchanged input" in again.out and "Heel, mm" in again.out
    put(tmp_path / "in/a.toml", QUICK_SOIL + BOXED_IN)
    assert run("size", "in/a.toml", "-o", "out", cwd=tmp_path).status == 1
    assert not files_in(tmp_path / "out")


def test_the_input_is_not_overwritten(tmp_path):
    put(tmp_path / "job.toml", QUICK_SOIL + NEW)
    assert run("size", "job.toml", "-o", ".", cwd=tmp_path).status == 0
    assert files_in(tmp_path).keys() == {"job.toml", "job-rwbim.toml"}
    assert (tmp_path / "job.toml").read_text(encoding="utf-8") == QUICK_SOIL + NEW


def test_check_sends_a_bare_height_to_size_and_size_asks_for_soils(tmp_path):
    checked = run("check", put(tmp_path / "job.toml", QUICK_SOIL + NEW))
    assert checked.status == 3 and "rw-bim size" in checked.out
    bare = run("size", put(tmp_path / "bare.toml", NEW), "-o", tmp_path / "out", "--json")
    assert bare.status == 3 and not files_in(tmp_path / "out")
    assert (bare.walls[0]["status"], bare.walls[0]["section"]) == ("needs_input", None)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("[[wall]]\nmatch = 'A'\nsizing.retained_height = 2000", "may not have a match"),
        ("[sizing]\nretained_height = 2000\n" + typed(), "belongs in a [[wall]]"),
        ("[[wall]]\nretained_height = 2000\n", '"sizing.retained_height"'),
        (NEW + "sizing.fixed_stem = true", "fixed_stem needs a section"),
        (NEW + "sizing.min_toe = 500\nsizing.max_toe = 300", "max_toe = 300 is less than min_toe = 500"),
        (NEW.replace('"1.5 m"', "1.5"), 'write "1.5 m"'),
        (NEW.replace('"1.5 m"', "-1500"), "must be above 0"),
    ],
)
def test_a_wrong_brief_is_refused(text, words, tmp_path):
    ran = run("size", put(tmp_path / "job.toml", QUICK_SOIL + text), "-o", tmp_path / "out")
    assert ran.status == 2 and "job.toml" in ran.err and words in ran.err
