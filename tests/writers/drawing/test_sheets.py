"""The sheets, read back from the files that are written."""

import json
import re
import shutil
import subprocess
from collections import Counter
from dataclasses import replace
from pathlib import Path

import pytest
import shapely

from rw_bim.model.project.settings import Settings
from rw_bim.writers.drawing import write_dxf, write_sheets_pdf
from tests.walls import ROOT, make_wall
from tests.writers.drawing.cases import WALLS, design, designed
from tests.writers.drawing.paper import assert_legible, audited, on_layer, pages, words_on
from tests.writers.report.reading import pdf_text, poppler

AWKWARD = [
    r"{\C1;red} \P \U+0041 50%%d %%c ^J %<\AcVar Date>%",
    "<b>&amp; #panic() $x$ \"'",
    "Mur de soutènement Żółć Подпорная стена",
]
CALL_OUT = re.compile(r"(\d+) (H\d+)-(?:(\d+[a-z]*)|\(([^)]*)\))")


def sheets_of(result, folder):
    write_dxf([result], folder / "wall.dxf")
    return pages(folder / "wall.dxf")


def pdf_of(results, folder):
    write_sheets_pdf(results, folder / "wall.pdf")
    return (folder / "wall.pdf").read_bytes()


@pytest.mark.parametrize("name", WALLS)
@pytest.mark.sweep(5)
def test_no_text_touches_anything_and_nothing_leaves_the_sheet(drawn, name):
    assert_legible(drawn(name)[1])


def test_the_guard_sees_an_overlap(drawn, tmp_path):
    drawing = audited(drawn("Tee")[0])
    layout = drawing.layouts.get(drawing.layouts.names_in_taborder()[1])
    layout.add_text("On the border", height=3).set_placement((405, 150))
    drawing.saveas(tmp_path / "spoilt.dxf")
    page = pages(tmp_path / "spoilt.dxf")[0]
    assert page.overlaps()
    assert page.off_the_sheet()


def test_dxf_parser_opens_it(drawn):
    modules, node = ROOT / "tests" / "node" / "node_modules", shutil.which("node")
    if not node or not (modules / "dxf-parser").is_dir():
        pytest.skip("dxf-parser needs node, and `npm install` in tests/node")
    command = [node, Path(__file__).with_name("read_dxf.js"), drawn("Tee")[0]]
    found = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)
    assert found["units"] == 4  # mm
    assert {"RWBIM-SECTION", "RWBIM-BARS", "RWBIM-DIMENSIONS", "RWBIM-SCHEDULE"} <= set(found["layers"])
    assert {"SECTION A–A", "ELEVATION", "BASE PLAN", "BAR SCHEDULE"} <= set(found["texts"])
    assert {800, 400, 2200, 3400, 450, 3850, 6000} <= {round(size) for size in found["dimensions"]}


@pytest.mark.parametrize("name", ["Tee", "Stepped, keyed", "Sloping wing", "Kinked", "9 m", "A"])
def test_each_dimension_prints_the_distance_between_its_points(drawn, name):
    dimensions = audited(drawn(name)[0]).modelspace().query("DIMENSION")
    assert len(dimensions) > 10
    for dimension in dimensions:
        [figure] = [part.dxf.text for part in dimension.virtual_entities() if part.dxftype() == "TEXT"]
        assert float(figure.split()[0]) == pytest.approx(dimension.get_measurement(), abs=0.51)


def test_the_dimensions_fix_a_stepped_stem_and_its_key(drawn):
    sizes = {round(each.get_measurement()) for each in audited(drawn("A")[0]).modelspace().query("DIMENSION")}
    assert sizes == {250, 400, 600, 750, 800, 1700, 1950, 2350, 3150, 10_000}  # as in its project file


def test_views_are_full_size_and_shown_at_the_scale_that_they_state(drawn):
    path, sheets = drawn("Tee")
    drawing = audited(path)
    [outline] = on_layer(drawing.modelspace(), "SECTION")
    assert shapely.Polygon(outline.get_points("xy")).area == pytest.approx(3400 * 450 + 400 * 3400)
    layout = drawing.layouts.get(sheets[0].name)
    assert (layout.dxf.paper_width, layout.dxf.paper_height) == (420, 297)
    assert not layout.dxf.layout_flags & 1  # or the viewport would scale the dashes a second time
    scales = [str(round(1 / viewport.get_scale())) for viewport in layout.viewports()[1:]]
    assert scales == re.findall(r"Scale 1:(\d+)", sheets[0].words)


def marks_in(listed, schedule):
    for part in listed.split(", "):
        first, _, last = part.partition(" to ")
        yield from schedule[schedule.index(first) : schedule.index(last or first) + 1]


@pytest.mark.parametrize("name", WALLS)
def test_the_call_outs_count_each_scheduled_bar_once(drawn, name):
    """Call-outs that share a mark are totalled together, as one may name several marks."""
    cage = designed(name).cage
    lines = {line.mark: line for line in cage.schedule} if cage else {}
    totals = {}
    found = [CALL_OUT.match(words) for page in drawn(name)[1] for words, _, _ in page.texts]
    for count, size, mark, listed in (match.groups() for match in found if match):
        marks = frozenset(marks_in(mark or listed, list(lines)))
        assert {lines[each].size for each in marks} == {size}
        joined = [other for other in totals if other & marks]
        count = int(count) + sum(map(totals.pop, joined))
        totals[marks.union(*joined)] = count
    assert set().union(*totals) == set(lines)
    assert totals == {marks: sum(lines[mark].count for mark in marks) for marks in totals}


@pytest.mark.parametrize("name", ["Tee", "Sloping wing", "Kinked"])
def test_the_schedule_on_the_sheet_is_the_cages(drawn, name):
    cage, words = designed(name).cage, words_on(drawn(name)[1])
    for line in cage.schedule:
        shape = line.shape
        cells = [line.mark, line.size, 1, line.count, line.count, round(shape.length), shape.code]
        cells += [round(size) for size in shape.dimensions.values()]
        assert " ".join(map(str, cells)) in words
    assert f"Total {cage.mass:.1f} kg" in words


@pytest.mark.parametrize("name", ["Tee", "Soil on the left", "Stepped, keyed", "Sloping wing", "9 m", "C"])
def test_the_bars_of_each_section_keep_their_cover(drawn, name):
    model = audited(drawn(name)[0]).modelspace()
    least = 30 if name == "C" else 40
    bars = [shapely.MultiPoint(bar.get_points("xy")) for bar in on_layer(model, "BARS")]
    for outline in on_layer(model, "SECTION"):
        concrete = shapely.Polygon(outline.get_points("xy"))
        # Ticks and dots are drawn larger than life, so only the bent bars are measured.
        bent = [bar for bar in bars if bar.intersects(concrete) and len(bar.geoms) > 2]
        assert len(bent) >= 4
        assert all(concrete.buffer(-least).contains(bar) for bar in bent)


def test_a_short_wall_is_cut_through_its_horizontal_bars(tmp_path):
    words = [words for words, _, _ in sheets_of(design(make_wall(length=600)), tmp_path)[0].texts]
    assert words.count("rear face") == words.count("top") == 2  # across the wall, and along it


def test_the_heavier_bars_are_called_out_on_the_soils_side(tmp_path):
    wall = make_wall(bars={"stem_rear": "20@150", "stem_front": "12@150"})
    mirrored = replace(wall, segments=(wall.segments[0].mirrored(),), soil_side="left")
    for each in (wall, mirrored):
        page = sheets_of(design(each), tmp_path)[0]
        places = {words: box.centroid.x for words, box, _ in page.texts}
        heavy = [x for words, x in places.items() if words.startswith("H20-")]
        assert heavy
        assert min(heavy) > places["Ground +1050"] + 20
        assert places["Ground +3850"] > places["rear starter"] - 20 > places["front starter"]


def test_ground_water_props_and_curves_are_shown(drawn):
    assert {"Water +1500", "Ground +3850, slope 10°"} <= {words for words, _, _ in drawn("Wet")[1][0].texts}
    assert "Prop +5000" in words_on(drawn("B with its base held")[1])
    assert "R 19800 to the front face" in words_on(drawn("Curved")[1])  # 20 m, less 1000, and a toe of 800


@pytest.mark.parametrize("name", ["Tee", "With a hole", "B"])
def test_the_notes_carry_every_remark(drawn, name):
    result, words = designed(name), words_on(drawn(name)[1])
    remarks = [*result.assumptions, *result.warnings, *result.not_checked, *result.advice]
    for remark in [*remarks, *((*result.cage.notes, *result.cage.warnings) if result.cage else ())]:
        assert remark in words
    assert "Concrete C30/37" in words
    assert ("Nominal cover: stem front 40, stem rear 50" in words) == (result.status == "pass")


@pytest.mark.parametrize(
    ("wall", "stamp"),
    [
        (make_wall({"heel": 300}), "FAILS"),
        (replace(make_wall(), settings=Settings()), "NEEDS INPUT"),
        (replace(make_wall(), unsupported="it has counterforts"), "UNSUPPORTED"),
    ],
)
def test_a_wall_that_has_not_passed_is_stamped_and_has_no_bars(tmp_path, wall, stamp):
    result = replace(design(wall), cage=designed("Tee").cage)  # even if handed some
    sheets, stamp = sheets_of(result, tmp_path), f"{stamp} – NOT FOR CONSTRUCTION"
    assert_legible(sheets)
    for page in sheets:
        assert max(page.texts, key=lambda text: text[2])[0] == stamp
    model = audited(tmp_path / "wall.dxf").modelspace()
    assert [text.dxf.text for text in on_layer(model, "STAMP")] == [stamp]
    assert not on_layer(model, "BARS")
    assert "SCHEDULE" not in words_on(sheets)
    assert stamp in pdf_text(pdf_of([result], tmp_path))


def test_a_passing_wall_has_no_stamp(drawn):
    assert "NOT FOR CONSTRUCTION" not in words_on(drawn("Tee")[1])


@pytest.mark.parametrize(("name", "base"), [("E", 200), ("Masonry", 300)])
def test_masonry_is_hatched_and_has_no_stem_bars(drawn, name, base):
    path, sheets = drawn(name)
    assert designed(name).status == "pass"
    model = audited(path).modelspace()
    concrete = shapely.Polygon(on_layer(model, "SECTION")[0].get_points("xy"))
    bars = [shapely.MultiPoint(bar.get_points("xy")) for bar in on_layer(model, "BARS")]
    heights = [bar.bounds[3] - concrete.bounds[1] for bar in bars if bar.intersects(concrete)]
    assert bool(heights) == (name == "Masonry")  # which has a toe and a heel
    assert all(height < base for height in heights)
    assert len(on_layer(model, "HATCH")) > 10
    assert "unreinforced masonry" in words_on(sheets)


@pytest.mark.parametrize("text", AWKWARD)
def test_users_text_stays_text(tmp_path, text):
    result = design(make_wall({"heel": 300}, name=text, project={"name": text}))
    sheets = sheets_of(result, tmp_path)
    assert [words for words, _, _ in sheets[0].texts].count(text) == 2
    assert pdf_text(pdf_of([result], tmp_path)).count(text) == 2 * len(sheets)


def test_long_and_unprintable_text_keeps_to_its_box(tmp_path):
    long = "Ж" * 150 + " word" * 200
    project = dict.fromkeys(("name", "job_number", "author", "checker", "date", "revision"), long)
    result = design(make_wall(name=f"A\x00\n\x1b\u202eB {long}", project=project))
    sheets = sheets_of(replace(result, warnings=(long * 6,)), tmp_path)
    assert_legible(sheets)
    assert "A B" in sheets[0].words


def test_walls_of_one_name_each_have_their_sheets(tmp_path):
    write_dxf([designed("E"), designed("E")], tmp_path / "two.dxf")
    sheets = pages(tmp_path / "two.dxf")
    assert [page.name for page in sheets] == ["1.1 E", "2.1 E"]
    assert_legible(sheets)


def test_the_pdf_is_the_same_sheets_on_a3(drawn, tmp_path):
    sheets, pdf = drawn("Tee")[1], pdf_of([designed("Tee")], tmp_path)
    assert "(A3)" in poppler("pdfinfo", pdf)
    printed = poppler("pdftotext", pdf, "-raw", "-enc", "UTF-8").split("\f")[:-1]
    for page, text in zip(sheets, printed, strict=True):
        assert Counter("".join(text.split())) == Counter("".join(page.words.split()))
