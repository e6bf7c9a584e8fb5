"""The page in Chromium, by clicks and typing alone. No test may log an error or ask another host."""

import json
import re
import shutil
import tomllib

import pytest
from playwright.sync_api import expect

from benchmarks.inputs import typed_walls
from tests.command import QUICK_SOIL, put, run, typed
from tests.page.driving import opened, served
from tests.walls import ROOT

SAMPLES = ROOT / "samples"
MARKUP = '<img src="x.png" onerror="console.error(1)"> {{ 1 + 1 }} `${console.error(2)}` </script>'
UNCHECKED = ("offered", "left_out", "other")

only_in_full = pytest.mark.sweep(0)  # each starts a server, so the default run has just one


def assert_package(user, folder, stem, *arguments):
    """The package has the page's verdicts, and so has `check` on the saved file."""
    shown = sorted((name, state) for name, state in user.listed() if state not in UNCHECKED)
    user.write_package()
    out = folder / f"{stem}-out"
    for ending in (".ifc", ".dxf", "-report.pdf", "-schedule.xlsx"):
        assert (out / f"{stem}{ending}").stat().st_size
    written = json.loads((out / f"{stem}.json").read_text())["walls"]
    for walls in (written, run("check", *arguments, "--json", cwd=folder).walls):
        assert sorted((wall["name"], wall["status"]) for wall in walls) == shown
    return written


def test_from_a_typed_wall_to_the_package(browser, tmp_path):
    with served(tmp_path) as address, opened(browser, address) as user:
        user.click("Start from a typed wall")
        user.field("Name", user.dialog).fill("RW1")
        user.type("Length", "3 m", user.dialog)
        user.pick_soils()
        expect(user.verdict).to_contain_text(re.compile("Passes.*on assumed soil"))
        user.type("Variable surcharge", "30")
        user.sees("Fails")
        user.click("Try it")
        user.sees("Passes")
        user.click("Keep")
        user.click("Confirm the retained soil")
        (wall,) = assert_package(user, tmp_path, "project", "project.toml")
    assert wall["section"]["heel"] > 1900
    assert [line[:24] for line in wall["assumptions"] if "typical of" in line] == ["The base soil is assumed"]


@only_in_full
def test_from_a_real_basement_to_the_package(browser, tmp_path, shared):
    model = shutil.copy(shared / "corpus" / "ifc" / "revit2014_basement_feet.ifc", tmp_path / "house.ifc")
    with served(tmp_path, model.name) as address, opened(browser, address) as user:
        user.pick_soils()
        user.type("Masonry: Unit weight", "20", user.wall)
        user.waits()
        user.type("Masonry: Strength", "6", user.wall)
        user.choose("172188")
        user.wall.get_by_role("button", name="Remove the prop").click()
        expect(user.group("Props")).to_contain_text("No prop")
        user.waits()
        user.page.locator(".mark[title*='172549']").click()
        user.sees("172549")
        user.click("Leave out")
        user.sees("Left out")
        walls = assert_package(user, tmp_path, "house", "house.ifc", "-p", "house.toml")
    assert len(walls) == 6
    propless, dropped = tomllib.loads((tmp_path / "house.toml").read_text("utf-8"))["wall"]
    assert (propless["prop_height"], dropped["leave_out"]) == ([], True)


@only_in_full
def test_from_a_dropped_drawing_to_the_package(browser, tmp_path):
    with served(tmp_path, "-p", "sections.toml") as address, opened(browser, address) as user:
        with user.page.expect_file_chooser() as asked:
            user.click("Choose a file")
        asked.value.set_files(SAMPLES / "sections.dxf")
        for soil in ("Retained soil", "Base soil"):
            user.type(f"{soil}: Unit weight", "19")
            user.type(f"{soil}: Friction angle", "33")
        user.choose("RW2")
        user.sees("Passes")
        user.click("left", user.group("Side of the soil"))
        user.sees("Fails")
        expect(user.page.locator(".side", has_text="soil")).to_have_text("soil, left")
        user.click("mm", user.group("Unit of the drawing"))
        expect(user.wall).to_contain_text("as drawing_unit says")
        assert_package(user, tmp_path, "sections", "sections-out/inputs/sections.dxf", "-p", "sections.toml")


@only_in_full
def test_a_wall_of_a_model_is_clicked_and_shows_its_bars_its_report_and_its_cheapest_section(
    browser, tmp_path
):
    project = shutil.copy(SAMPLES / "site.toml", tmp_path)
    with served(tmp_path, SAMPLES / "site.ifc", "-p", project) as address, opened(browser, address) as user:
        user.waits()
        user.choose("RW2")
        user.click("Zoom to wall")
        user.choose("RW1")
        user.page.add_style_tag(content=".labels { display: none }")
        user.page.locator("canvas").click()
        user.sees("RW2")
        user.click("Bars")
        expect(user.page.locator(".hint")).to_contain_text("starter")
        with user.page.context.expect_page() as report:
            user.wall.get_by_role("link", name="Report").click()
        expect(report.value.get_by_role("heading", name="RW2").first).to_be_visible()
        expect(report.value.get_by_role("heading", name="RW1")).to_have_count(0)
        report.value.close()
        user.click("Cheapest section")
        expect(user.verdict).to_contain_text(re.compile(r"Passes.*\(proposed\)"))
        user.click("Undo", user.group("Trial"))
        expect(user.walls.filter(has_text="proposed")).to_have_count(0)
        user.sees("RW2")
    assert (tmp_path / "site.toml").read_bytes() == (SAMPLES / "site.toml").read_bytes()


@only_in_full
def test_an_offered_wall_is_taken(browser, tmp_path, shared):
    model = shared / "corpus" / "ifc" / "revit2021_concrete_walls_strip_footings.ifc"
    with served(tmp_path, model, "-p", put(tmp_path / "job.toml", QUICK_SOIL)) as address:
        with opened(browser, address) as user:
            name = next(name for name, state in user.listed() if state == "offered")
            user.choose(name)
            user.click("Check this wall")
            expect(user.verdict).not_to_contain_text("Offered")
            shown = dict(user.listed())[name]
        assert (
            shown
            == {
                w["name"]: w["status"]
                for w in run("check", model, "-p", tmp_path / "job.toml", "--json").walls
            }[name]
        )


@only_in_full
def test_questions_faults_and_names(browser, tmp_path):
    doubtful = typed(MARKUP, more="either_side = true").replace("toe = 800", "toe = 200")
    job = put(tmp_path / "job.toml", QUICK_SOIL + doubtful)
    with served(tmp_path, job, "--max-file-mb", "0.1") as address, opened(browser, address) as user:
        user.sees("Needs input")
        user.click(re.compile("Soil on the right"), user.group("Question"))
        user.sees("Passes")
        for place in (user.verdict, user.walls):
            expect(place).to_contain_text(MARKUP)

        angle = user.field("Retained soil: Friction angle")
        angle.fill("70")
        user.sees("Press Enter")
        angle.press("Enter")
        expect(user.values.get_by_role("alert").filter(has_text="must be at most 55")).to_be_visible()
        expect(user.verdict).not_to_contain_text("Passes")
        expect(user.walls).to_have_attribute("data-state", "checking")
        angle.press("Escape")
        user.sees("Passes")

        user.values.get_by_text("Loads", exact=True).click()
        user.click("Loads: Line")
        user.field("Permanent", user.dialog).fill("much")
        user.click("Apply")
        expect(user.dialog).to_contain_text("is not a number")
        user.field("Permanent", user.dialog).fill("12")
        user.click("Apply")
        expect(user.wall.locator("figure")).to_contain_text("G 12")

        files = user.page.locator("input[type=file]")
        files.set_input_files({"name": "large.ifc", "mimeType": "text/plain", "buffer": b"x" * 200_000})
        expect(user.page.get_by_text("above the limit of 0.1 MB")).to_be_visible()
        dropped = (
            "() => { const all = new DataTransfer(); all.items.add(new File(['x'], 'cut.ifc')); return all }"
        )
        user.page.dispatch_event("main", "drop", {"dataTransfer": user.page.evaluate_handle(dropped)})
        expect(user.page.locator(".banner")).to_contain_text("cut.ifc")
        user.click("Close this file")

        put(job, job.read_text("utf-8").replace("heel = 2400", "heel = 300"))
        user.sees("Fails")
        user.page.reload()
        user.sees(MARKUP)


@only_in_full
def test_three_hundred_walls_by_keyboard_and_a_cancelled_package(browser, tmp_path):
    job = typed_walls(tmp_path / "job.toml", 300)
    with served(tmp_path, job) as address, opened(browser, address) as user:
        keys = user.page.keyboard
        expect(user.walls).to_have_count(300)
        user.page.get_by_role("searchbox").focus()
        keys.type("RW29")
        expect(user.walls).to_have_count(11)
        for key in ["Tab"] * 6 + ["End", "ArrowUp", "Shift+ArrowUp"]:
            keys.press(key)
        user.sees("RW297")
        user.values.get_by_role("tab", name="2 chosen walls").press("Enter")
        expect(user.values).to_contain_text("Only for 2 walls")
        user.field("Variable surcharge").focus()
        keys.type("200\n")
        user.sees("Fails")
        entries = tomllib.loads(job.read_text("utf-8"))["wall"]
        assert [each["name"] for each in entries if "loads" in each] == ["RW297", "RW298"]
        assert user.page.evaluate("[document.body.scrollWidth, document.body.scrollHeight]") == [1366, 768]
        user.page.get_by_role("button", name="Write the package").press("Enter")
        expect(user.dialog).to_contain_text("Checking wall")
        user.click("Cancel")
        expect(user.dialog).to_contain_text("Cancelled")
    assert not list((tmp_path / "job-out").glob("job*"))
