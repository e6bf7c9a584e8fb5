"""What the report says, in both formats."""

import re
import subprocess
import sys
from dataclasses import replace
from xml.etree import ElementTree

import pytest

import rw_bim
from rw_bim.model.errors import InputError, OutputError
from rw_bim.model.project.settings import Settings
from rw_bim.model.results import Check, RunResult
from rw_bim.writers.report import render_report
from rw_bim.writers.report.run import MOST_WALLS
from rw_bim.writers.report.text import utilisation
from tests.walls import ROOT, make_wall
from tests.writers.report.reading import pdf_text, poppler, visible_text
from tests.writers.report.runs import (
    HASHES,
    REFERENCE,
    checked,
    crowded_run,
    html_of,
    pdf_of,
    plain_run,
    reference_run,
)

AWKWARD = [
    "<script>alert(1)</script>&amp;\"'",
    '#panic("x") $a_b$ @ref <label> *bold* \\u{41} //no ]) `raw` \\',
    "Mur de soutènement n°2 Żółć Подпорная стена Τοίχος",
]


@pytest.fixture(params=["html", "pdf"])
def words(request):
    """The words that a reader sees in a run's report."""
    if request.param == "html":
        return lambda run, **options: visible_text(html_of(run, **options))
    return lambda run, **options: pdf_text(pdf_of(run, **options))


def table_rows(html):
    return [
        [visible_text(cell) for cell in row.split("</td>")[:-1]] for row in re.findall("<tr>(.*?)</tr>", html)
    ]


def test_the_parts_come_in_order(words):
    text = words(plain_run())
    parts = [
        "The highest utilisation of each check", "Section, to scale", "Retained soil", "Assumptions",
        "Warnings", "Not checked", "Partial factors", "Horizontal pressures in",
        "Sliding (", "Overturning (", "Base pressure",
        "The critical slip circle", "Forces in the stem", "Moment, kNm/m", "Shear, kN/m", "Forces in the toe",
        "Forces in the heel", "The bars in section", "Following BS 8666", "Formwork",
        f"Calculated by rw-bim {rw_bim.__version__}", HASHES["test.toml"], "Checked by",
    ]  # fmt: skip
    place = text.index("governs, with utilisation")
    for part in parts:
        assert part in text[place:]
        place = text.index(part, place)


def test_the_report_of_sheet_c_holds_its_figures():
    """The sheet prints these to three figures: K_a, K_0, thrust, sliding resistance, moments, pressures."""
    numbers = [float(n) for n in re.findall(r"\d+\.\d+", visible_text(html_of(reference_run("c"))))]
    for printed in (0.590, 58.8, 75.3, 76.4, 66.7, 137.5, 67.2, 12.5, 126.8, 94.2, 89.3, 74.8, 92.3):
        assert any(abs(number - printed) < 0.005 * printed for number in numbers), printed


@pytest.mark.parametrize("sheet", REFERENCE)
def test_no_check_and_no_remark_is_left_out(sheet):
    run = reference_run(sheet)
    text = visible_text(html_of(run)).lower()
    for result in run.walls:
        for remark in (*result.assumptions, *result.warnings, *result.not_checked):
            assert remark.lower() in text
        for check in result.checks:
            pairs = re.findall(rf" (\d+\.?\d*) (?:[≤>] )?(\d+\.?\d*)(?= ?{check.unit.lower()}[ ;])", text)
            shown = [(float(effect), float(resistance)) for effect, resistance in pairs]
            assert (
                check.effect is None or pytest.approx((check.effect, check.resistance), 6e-4, 1e-9) in shown
            ), check


def test_force_tables_add_up():
    rows = table_rows("".join(re.findall("<caption>Forces.*?</table>", html_of(crowded_run()), re.DOTALL)))
    rows = [row for row in rows if row]
    totals, tables = [0.0] * 5, 0
    for name, *cells in rows:
        h, v, y, x, factor, *products = (float(cell.replace("−", "-") or 0) for cell in cells)
        if name == "Sum":
            assert products == pytest.approx(totals, abs=1.5)
            totals, tables = [0.0] * 5, tables + 1
            continue
        expected = [factor * part for part in (h, v, v * x, h * y, v * x - h * y)]
        assert products == pytest.approx(expected, rel=2e-3, abs=0.02)
        totals = [total + product for total, product in zip(totals, products, strict=True)]
    assert tables >= 5


def test_the_governing_combination_is_in_full_and_an_option_gives_all():
    short, long = (visible_text(html_of(plain_run(), all_combinations=flag)) for flag in (False, True))
    assert "Sliding (DA1-C2)" in short
    assert "Sliding (DA1-C1)" not in short
    assert "Sliding DA1-C1" in short
    assert "Sliding (DA1-C1)" in long


def test_each_input_says_where_it_came_from(tmp_path):
    project = tmp_path / "site.toml"
    project.write_text((ROOT / "samples" / "site.toml").read_text("utf-8"), "utf-8")
    wall = rw_bim.read(ROOT / "samples" / "site.ifc", project)[0]
    html = html_of(checked(wall))
    origins = {row[0]: row[2] for row in table_rows(html) if len(row) == 3}
    assert origins["Stem height"] == origins["Length"] == "model"
    assert origins["Friction angle φ′"] == "project file"
    assert origins["Aggregate size"] == origins["Unplanned excavation"] == "default"
    assert "In plan, to scale" in html
    assert "In plan" not in html_of(plain_run())


def test_a_wall_with_everything_has_each_figure():
    pictures = " ".join(map(visible_text, re.findall("<figure>.*?</figure>", html_of(crowded_run()))))
    for label in ("γ 19, φ′ 28°, c′ 3", "cu 90", "12°", "Water 1400", "Q 15 kN/m²", "G 20 kN/m", "Q 2 kN/m"):
        assert label in pictures
    for diagram in ("Seismic increment", "Compaction", "Passive resistance", "Water behind", "slip circle"):
        assert diagram in pictures


def captioned(run, caption):
    pictures = map(visible_text, re.findall("<figure>.*?</figure>", html_of(run)))
    return next(picture for picture in pictures if caption in picture)


def test_the_section_shows_falling_ground_and_the_earthquake():
    section = captioned(crowded_run(), "Section, to scale")
    assert "8°" in section
    assert "Earthquake: kh 0.1, kv ±0.05" in section
    assert "Earthquake" not in captioned(plain_run(), "Section, to scale")


def test_a_tension_crack_is_drawn_to_its_depth():
    """z = 2c/(γ√Ka) = 2 × 10 / (18 × √⅓) = 1925 mm below the ground at 3850."""
    run = checked(make_wall(retained_soil={"cohesion": 10}))
    text = visible_text(html_of(run, all_combinations=True))
    assert re.search(r"Tension crack to y = 1925 .{0,200}Horizontal pressures in DA1-C1", text)
    assert "Tension crack" not in visible_text(html_of(plain_run()))


@pytest.mark.parametrize(
    ("material", "caption", "clause"),
    [
        ("masonry", "The hatched stem is masonry", "EN 1996-1-1 6."),
        ("plain", "plain concrete", "EN 1992-1-1 12.6"),
    ],
)
def test_an_unreinforced_stem_is_shown_as_such(material, caption, clause):
    stem = {"stem_height": 1200, "stem_thickness": 900, "toe": 200, "heel": 200, "base_thickness": 300}
    run = checked(make_wall(stem, stem_material=material, masonry={"unit_weight": 22, "strength": 7}))
    assert caption in captioned(run, "Section, to scale")
    assert "resistance dashed" in captioned(run, "stretches the rear face")
    assert clause in visible_text(html_of(run))


def test_the_section_is_to_scale():
    figure = next(
        f
        for f in re.findall("<figure>(<svg.*?</svg>)(.*?)</figure>", html_of(plain_run()))
        if "Section" in f[1]
    )
    [concrete] = [part for part in ElementTree.fromstring(figure[0]) if part.get("fill") == "#cfcfcf"]
    xs, ys = zip(*(map(float, point.split(",")) for point in concrete.get("points").split()), strict=True)
    assert (max(xs) - min(xs)) / (max(ys) - min(ys)) == pytest.approx(3400 / 3850, rel=0.005)


def test_walls_without_a_verdict_and_unread_files_are_plain(words):
    bare = replace(make_wall(name="No soil"), settings=Settings())
    odd = replace(make_wall(name="Ribbed"), segments=(), unsupported="it has counterforts")
    text = words(replace(checked(bare, odd), errors=(InputError("bad.ifc", "it is cut off"),)))
    for part in (
        "NEEDS INPUT",
        "retained_soil.unit_weight",
        "UNSUPPORTED It has counterforts",
        "bad.ifc: it is cut off",
    ):
        assert part in text
    assert "PASS" not in text


def test_advice_on_a_failure_is_shown(words):
    [result] = rw_bim.check([make_wall({"heel": 700})])
    assert result.advice[0].lower() in words(RunResult((result,))).lower()


def test_an_empty_run_has_a_report(words):
    assert "No retaining wall was found." in words(RunResult(()))


def test_an_unknown_side_shows_both_results(words):
    wall = replace(make_wall({"toe": 2600, "heel": 100}), soil_side=None, kind="dxf")
    run = checked(wall)
    assert run.walls[0].status == "needs_input"
    cases = words(run).partition("Sections checked")[2][:300]
    assert re.search(r"right .*?FAIL", cases)
    assert re.search(r"left .*?PASS", cases)
    assert words(run, all_combinations=True).count("Partial factors") == 2


def test_a_wall_that_topples_is_a_failure_with_its_reason(words):
    text = words(checked(make_wall({"toe": 0, "heel": 200})))
    assert "the resultant lies outside the base" in text
    assert not re.search(r"\b(nan|inf)\b", text)


@pytest.mark.parametrize(
    ("effect", "printed"), [(100.004, "1.00004"), (100, "1"), (76.14, "0.761"), (None, "none")]
)
def test_a_failure_is_never_rounded_to_one(effect, printed):
    assert utilisation(Check("sliding", "", effect, 100, "kN/m", "")) == printed


@pytest.mark.parametrize("name", AWKWARD)
def test_users_text_stays_text(words, name):
    wall = replace(
        make_wall(name=name, project={"name": name}), unsupported=name, source=name.replace("/", "")
    )
    text = words(checked(wall))
    assert text.replace(" ", "").count(name.replace(" ", "")) >= 4


def test_control_codes_and_broken_file_names_do_no_harm(words):
    wall = replace(make_wall(name="A\x00\x1b\r\u202eB"), source="caf\udce9.ifc", unsupported="x")
    assert "A B" in words(checked(wall))


def test_the_pdf_is_a4_with_a_header_and_page_numbers_in_its_own_fonts():
    project = {
        "name": "Пристань",
        "job_number": 1207,
        "author": "Zoë",
        "checker": "Ίων",
        "date": "3 May",
        "revision": "P2",
    }
    pdf = pdf_of(checked(make_wall(project=project)))
    pages = poppler("pdftotext", pdf, "-raw").split("\f")[:-1]
    assert "(A4)" in poppler("pdfinfo", pdf)
    for number, page in enumerate(pages, 1):
        assert all(str(value) in page for value in project.values())
        assert f"Page {number} of {len(pages)}" in page
    listed = int(re.search(r"Stability\D*(\d+)", pages[0])[1])
    assert re.search(r"1\.5\s+Stability", pages[listed - 1])
    fonts = set(re.findall(r"\+(\w+)", poppler("pdffonts", pdf)))
    assert fonts == {"LibertinusSerif", "NewCMMath", "DejaVuSansMono"}


@pytest.mark.parametrize(
    "run", [crowded_run, *(lambda sheet=sheet: reference_run(sheet) for sheet in REFERENCE)]
)
@pytest.mark.sweep(2)
def test_nothing_in_the_pdf_runs_off_the_page(run):
    boxes = re.findall(
        r'<word xMin="(.*?)" yMin="(.*?)" xMax="(.*?)" yMax="(.*?)"',
        poppler("pdftotext", pdf_of(run()), "-bbox"),
    )
    left, top, right, bottom = ([float(box[side]) for box in boxes] for side in range(4))
    assert 50 < min(left) < max(right) < 563  # the margins are 18 and 12 mm
    assert 20 < min(top) < max(bottom) < 825


@pytest.mark.parametrize("render", [html_of, pdf_of])
def test_the_same_input_gives_the_same_bytes(render):
    assert render(checked(make_wall(project={"date": "1 May"}))) == render(
        checked(make_wall(project={"date": "1 May"}))
    )


@pytest.mark.parametrize("suffix", ["html", "pdf"])
def test_many_walls_give_an_index_and_a_file_each(suffix):
    names = ["../CON", "a:b", "A:B", *["RW"] * (MOST_WALLS - 2)]
    run = checked(*(replace(make_wall(name=name), unsupported="curved") for name in names))
    index, *others = render_report(run, f"site-report.{suffix}", input_hashes=HASHES)
    assert index == f"site-report.{suffix}"
    assert len({name.lower() for name in others}) == len(names)
    assert all(re.fullmatch(rf"site-report-[\w-]+\.{suffix}", name) for name in others)


def test_another_ending_is_refused():
    with pytest.raises(OutputError, match=r"report\.docx: .*\.html or \.pdf"):
        render_report(RunResult(()), "report.docx", input_hashes={})


def test_a_check_with_no_report_loads_none_of_it():
    script = (
        "import sys, rw_bim; rw_bim.check(rw_bim.read(sys.argv[1]));"
        "print([name for name in sys.modules if 'typst' in name or 'writers.report' in name])"
    )
    command = [sys.executable, "-c", script, ROOT / "samples" / "reference" / "c.toml"]
    assert subprocess.run(command, capture_output=True, text=True, check=True).stdout.strip() == "[]"
