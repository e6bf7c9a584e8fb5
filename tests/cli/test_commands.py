"""The commands on typed walls, as a user calls them."""

import csv
import hashlib
import os
import re
import shutil
import subprocess
import sys
import sysconfig
import tomllib

import pytest

import rw_bim
from tests.command import QUICK_SOIL, files_in, put, run, strict_json, typed

UNSUPPORTED = '[[wall]]\nname = "U"\nsection.outline = [[0, 0], [100, 0], [100, 3000], [0, 3000]]\n'
NO_BASE_SOIL = "retained_soil = { unit_weight = 18, friction_angle = 30 }\n"


@pytest.fixture(autouse=True)
def _in_scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def site(tmp_path):
    return put(tmp_path / "in" / "site.toml", QUICK_SOIL + typed("Good") + typed("Bad", heel=300))


def test_help_imports_nothing_heavy():
    ran = run("-X", "importtime", "-m", "rw_bim", "--help", command=[sys.executable])
    assert {"list", "init", "check", "design", "convert", "size", "addin"} <= set(ran.out.split())
    assert not re.findall(r"\| +(pydantic|numpy|shapely|rich|ezdxf|ifcopenshell)\b", ran.err)


def test_a_typed_wall_needs_no_file_format_library(site):
    good = put(site, QUICK_SOIL + typed())
    ran = run("check", good, env=os.environ | {"PYTHONPROFILEIMPORTTIME": "1", "RW_BIM_DEBUG": "1"})
    imported = re.findall(r"\| +([\w.]+)$", ran.err, re.MULTILINE)
    assert (
        imported.count("rw_bim.model.project.settings") == imported.count("shapely") == 1
    )  # in the worker alone
    assert not {"ezdxf", "ifcopenshell", "openpyxl", "typst"} & set(imported)


def test_the_installed_command_tells_its_version():
    command = shutil.which("rw-bim", path=sysconfig.get_path("scripts"))
    assert subprocess.check_output([command, "--version"], text=True).split() == [
        "rw-bim",
        rw_bim.__version__,
    ]


@pytest.mark.parametrize(
    ("text", "status"),
    [
        (QUICK_SOIL + typed(), 0),
        (QUICK_SOIL + typed() + UNSUPPORTED, 3),
        (QUICK_SOIL, 3),
        (QUICK_SOIL + UNSUPPORTED + typed(heel=300), 1),
        (QUICK_SOIL + typed("A", heel=300) + typed("B", heel=-1), 2),
    ],
)
def test_the_exit_status_is_the_first_that_applies(site, text, status):
    assert run("check", put(site, text)).status == status


def test_check_shows_verdicts_then_advice_then_assumptions_and_writes_nothing(site, tmp_path):
    ran = run("check", site)
    order = [
        r"Good +pass +\S+.* 0\.\d\d",
        r"Bad +FAIL +\w+",
        "Bad fails",
        "heel",
        "Assumptions",
        "Not checked",
    ]
    assert re.search(".*".join(order) + ".*2 walls: 1 pass, 1 fail", ran.out, re.DOTALL), ran.out
    assert list(files_in(tmp_path)) == ["in/site.toml"]


def test_the_result_document(site):
    document = run("check", site, "--json").document
    assert (document["schema"], document["errors"]) == (1, [])
    good, bad = document["walls"]
    assert (good["id"], good["source"], good["status"], good["length"]) == ("Good", str(site), "pass", 3000)
    assert good["section"] == {
        "stem_height": 3400, "stem_thickness": 400, "stem_top_thickness": 400, "toe": 800, "heel": 2400,
        "base_width": 3600, "base_thickness": 450, "key": None,
        "outline": [[0, 0], [3600, 0], [3600, 450], [1200, 450], [1200, 3850], [800, 3850], [800, 450],
                    [0, 450]],
    }  # fmt: skip
    assert {"sliding", "overturning", "bearing", "stem.bending"} <= {check["id"] for check in good["checks"]}
    for check in good["checks"] + bad["checks"]:
        assert check["clause"]
        if check["utilisation"] is None:
            assert check["passed"] is False
        else:
            assert check["utilisation"] == pytest.approx(check["effect"] / check["resistance"])
            assert check["passed"] == (check["utilisation"] <= 1)
    assert re.fullmatch(r"\d+@\d+", good["bars"]["stem_rear"][0]["bars"])
    assert good["quantities"]["concrete"] == pytest.approx(3 * (3.6 * 0.45 + 3.4 * 0.4))
    assert any("lobal" in words for words in good["not_checked"])
    assert (bad["status"], bad["governing"]["passed"], bool(bad["advice"])) == ("fail", False, True)


def test_a_prop_force_is_among_the_results(site):
    (wall,) = run("check", put(site, QUICK_SOIL + typed(more="prop_height = 3400")), "--json").walls
    assert max(r["force"] for r in wall["reactions"] if r["support"] == "prop") > 10


def test_verdicts_that_differ_by_side_give_both_results_and_no_bars(site, tmp_path):
    put(site, QUICK_SOIL + typed(more="either_side = true").replace("toe = 800", "toe = 200"))
    ran = run("design", site, "-o", "out", "--formats", "bvbs,json", "--json")
    (wall,) = ran.walls
    assert (ran.status, wall["status"], wall["schedule"]) == (3, "needs_input", [])
    assert "retained_side" in wall["reason"]
    sides = {side["soil_side"]: (side["status"], side["section"]["heel"]) for side in wall["sides"]}
    assert sides == {"left": ("fail", 200), "right": ("pass", 2400)}
    assert list(files_in(tmp_path / "out")) == ["site.json"]


def test_without_soils_the_run_says_what_to_write(site):
    ran = run("check", put(site, NO_BASE_SOIL + typed()))
    assert ran.status == 3
    assert all(words in ran.out for words in ("base_soil.unit_weight", "base_soil.friction_angle", "init"))


def test_too_steep_a_slope_is_one_message_and_spares_the_other_walls(site):
    ran = run("check", put(site, QUICK_SOIL + typed("Steep", more="ground.slope = 29") + typed("Level")))
    assert ran.status == 2
    assert re.fullmatch(r"error: \S*site.toml: .*Steep.*ground.slope.*\n", ran.err)
    assert re.search("Level +pass", ran.out)


@pytest.mark.parametrize("suffix", [".ifc", ".ifczip", ".dxf", ".toml", ".csv", ".xlsx", ".rvt"])
def test_missing_empty_and_foreign_files_are_each_named(site, tmp_path, suffix):
    put(tmp_path / f"empty{suffix}", "")
    (tmp_path / f"foreign{suffix}").write_bytes(b"\x89PNG\r\n\x1a\n" + bytes(range(256)))
    names = [name + suffix for name in ("missing", "empty", "foreign")]
    ran = run("check", *names, site, "--wall", "Good", "--json", "-j", "1")
    assert (ran.status, [wall["status"] for wall in ran.walls]) == (2, ["pass"])
    assert [error["source"] for error in ran.document["errors"]] == names


def test_a_fault_in_the_project_file_is_told_once(site, tmp_path):
    put(tmp_path / "in" / "more.toml", typed())
    ran = run("check", "in", "-p", put(tmp_path / "p.toml", "ground.slop = 5"), "--json")
    assert (ran.status, ran.walls, len(ran.document["errors"])) == (2, [], 1)
    assert "ground.slope" in ran.err


@pytest.mark.parametrize(
    "arguments",
    [
        ["check"],
        ["design", "in"],
        ["design", "in", "-o", "out", "--formats", "dwg"],
        ["check", "in", "--report", "r.docx"],
        ["convert", "in", "--to", "pdf", "-o", "out"],
        ["check", "in", "-j", "0"],
        ["check", "in", "--time-limit", "nan"],
    ],
)
def test_a_wrong_call(site, arguments):
    ran = run(*arguments)
    assert (ran.status, ran.out, "Error:" in ran.err) == (2, "", True)


def test_patterns_that_fit_no_wall_are_reported(site, tmp_path):
    project = put(tmp_path / "p.toml", '[[wall]]\nmatch = ["G*", "Typo"]\n' + typed("Own"))
    ran = run("check", site, "-p", project, "--wall", "good", "--json")
    assert (ran.status, [wall["name"] for wall in ran.walls]) == (0, ["Good"])
    unmet, own = ran.document["warnings"]
    assert ('"Typo" fits no wall' in unmet, "walls of its own" in own) == (True, True)
    assert run("check", site, "--wall", "Good", "--wall", "Typo").status == 3


def test_init_writes_no_value_until_the_user_does(site, tmp_path):
    put(site, typed())
    assert run("init", site).status == 0
    project = tmp_path / "project.toml"
    text = project.read_text(encoding="utf-8")
    assert {key: value for key, value in tomllib.loads(text).items() if value} == {"wall": [{"match": "RW1"}]}
    assert run("check", site, "-p", project).status == 3
    filled = re.sub(r"(?m)^# (\w+ = .*Required)", r"\1", text)
    put(project, filled)
    assert run("check", site, "-p", project).status in (0, 1)
    again = run("init", site)
    assert (again.status, "--force" in again.err, project.read_text(encoding="utf-8")) == (2, True, filled)


def test_every_example_that_init_shows_is_valid(tmp_path):
    run("init", "-o", "new.toml")
    text = (tmp_path / "new.toml").read_text(encoding="utf-8")
    (wall,) = rw_bim.read(put(tmp_path / "all.toml", re.sub(r"(?m)^# ([\w.]+ = |\[\[)", r"\1", text)))
    assert (wall.name, wall.settings.ground.water_level) == ("RW2", 1000)


def test_design_writes_every_format_and_no_bars_for_a_failing_wall(site, tmp_path):
    before = site.read_bytes()
    ran = run("design", site, "-o", "out")
    files = files_in(tmp_path / "out")
    endings = ".ifc .dxf -drawing.pdf -report.pdf -report.html -schedule.csv -schedule.xlsx .abs .json"
    assert set(files) == {"summary.csv", "summary.xlsx", *(f"site{ending}" for ending in endings.split())}
    assert (ran.status, site.read_bytes()) == (1, before)
    good, bad = strict_json(files["site.json"])["walls"]
    assert good["quantities"]["steel"] == pytest.approx(sum(line["mass"] for line in good["schedule"]))
    assert (bad["schedule"], bad["quantities"]["steel"]) == ([], None)
    assert b"FAIL" in files["site.dxf"]


def test_beside_its_input_design_overwrites_nothing_of_the_users(site):
    mine = {name: put(site.with_name(name), "mine") for name in ("site.ifc", "summary.csv")}
    run("design", site, "-o", site.parent, "--formats", "ifc,csv")
    run("convert", site, "--to", "toml", "-o", site.parent)
    assert {"site-rwbim.ifc", "site-rwbim.toml", "summary-rwbim.csv"} <= set(files_in(site.parent))
    assert [path.read_text() for path in mine.values()] == ["mine", "mine"]
    assert "Good" in site.read_text()


def test_a_report_covers_all_inputs_and_carries_their_hashes(site, tmp_path):
    other = put(tmp_path / "other.toml", typed("Other"))
    project = put(tmp_path / "p.toml", QUICK_SOIL)
    assert run("check", site, other, "-p", project, "--report", "calc/r.html").status == 1
    html = (tmp_path / "calc" / "r.html").read_text(encoding="utf-8")
    assert all(name in html for name in ("Good", "Bad", "Other"))
    assert all(hashlib.sha256(path.read_bytes()).hexdigest() in html for path in (site, other, project))
    run("check", site, other, "-p", project, "--report", "all.html", "--all-combinations")
    assert (tmp_path / "all.html").stat().st_size > len(html.encode())
    run("check", other, "-p", project, "--report", "r.PDF")
    assert (tmp_path / "r.pdf").read_bytes().startswith(b"%PDF")


def test_users_text_stays_text(site, tmp_path):
    name = "=1+1 [bold]Стена[/bold] \x1b[31m../x\u202e"
    put(site, QUICK_SOIL + typed(name))
    utf8 = os.environ | {"PYTHONIOENCODING": "utf-8"}
    ran = run("design", site, "-o", "out", "--formats", "csv", env=utf8)
    assert r"=1+1 [bold]Стена[/bold] \x1b[31m../x\u202e" in ran.out
    with (tmp_path / "out" / "summary.csv").open(encoding="utf-8-sig") as file:
        assert next(csv.DictReader(file))["name"].startswith("'=1+1 [bold]Стена")
    narrow = os.environ | {"PYTHONIOENCODING": "ascii"}
    assert run("check", site, env=narrow).status == 0
    assert run("check", site, "--json", env=narrow).walls[0]["name"] == name


def test_many_walls_do_not_drown_the_user(site):
    walls = [typed(f"W{n}", heel=300 + 10 * n).replace("3400", str(3000 + 20 * n)) for n in range(14)]
    lines = run("check", put(site, QUICK_SOIL + "".join(walls))).out.splitlines()
    assert sum("FAIL" in line for line in lines) == 14
    assert sum(line.endswith(" fails") for line in lines) == 8
    assert sum("unplanned excavation" in line for line in lines) == 1
