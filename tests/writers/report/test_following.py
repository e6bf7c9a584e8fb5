"""A checker can follow each number back: the steps that the reference sheets show are there."""

import re
import unicodedata

import pytest

from tests.walls import make_wall
from tests.writers.report.reading import keys_of, poppler, visible_text
from tests.writers.report.runs import REFERENCE, checked, crowded_run, html_of, pdf_of, reference_run


def first_wall(sheet):
    return checked(reference_run(sheet).walls[0].wall)


def results(html, words):
    """Of the lines that start with these words."""
    lines = re.findall(r'<div class="step"><span>(.*?)</span>.*?<span class="result">(.*?)</span>', html)
    return [float(keys_of(result)) for said, result in lines if said.startswith(words)]


def load_tables(html):
    """The rows of each table that is headed by symbols, as {symbol: number}, with the name under ""."""
    for table in re.findall("<table>.*?</table>", html, re.DOTALL):
        heads = [visible_text(head).replace(" ", "") for head in re.findall("<th(?: .*?)?>(.*?)</th>", table)]
        if heads and not heads[0] and "<math" in table.partition("</thead>")[0]:
            rows = [re.findall("<td.*?>(.*?)</td>", row) for row in re.findall("<tr>(<td.*?)</tr>", table)]
            yield [
                {
                    unicodedata.normalize("NFKC", head): float(cell.replace("−", "-")) if head else cell
                    for head, cell in zip(heads, row, strict=True)
                    if cell
                }
                for row in rows[1:]
            ]


@pytest.mark.parametrize(
    ("sheet", "words", "printed"),
    [
        ("a", "Level of the ground on the pressure plane", 3.395 - 0.4),
        ("a", "Its level", 0.732),
        ("a", "Stress under the soil in front", 15.2),
        ("b", "Less the water above that ground", 6.73),
        ("c", "Ground pressure at the cut", 47.9),
        ("c", "Ground pressure at the cut", 37.3),
        ("c", "Ground pressure at the cut", 26.7),
        ("d", "Its vertical part", 12.31),
        ("e", "Design weight of the stem above", 0.9 * 1.32),
    ],
)
def test_a_step_of_the_sheets_is_worked(sheet, words, printed):
    assert pytest.approx(printed, 0.005) in results(html_of(first_wall(sheet), all_combinations=True), words)


@pytest.mark.parametrize(
    ("sheet", "name", "printed"),
    [
        ("a", "Stem", {"A": 1.163, "x": 0.889}),
        ("a", "Surcharge, variable", {"y": 1.497}),
        ("c", "Ground pressure", {"V": 113.5}),
        ("c", "Ground pressure", {"M": 105.5}),
    ],
)
def test_a_load_of_the_sheets_is_worked(sheet, name, printed):
    html = html_of(first_wall(sheet), all_combinations=True)
    rows = [row for table in load_tables(html) for row in table if row[""] == name]
    assert pytest.approx(printed, 0.005) in [
        {symbol: row.get(symbol, 0) for symbol in printed} for row in rows
    ]


@pytest.mark.parametrize("sheet", REFERENCE)
def test_the_strips_of_a_body_give_its_area_and_centroid(sheet):
    rows = next(load_tables(html_of(first_wall(sheet))))
    bodies = [row for row in rows if "A" in row and "b" not in row]
    assert bodies
    for body in bodies:
        strips = [row for row in rows if row[""].startswith(f"{body['']}, strip")]
        areas = [row["b"] * (row["h1"] + row["h2"]) / 2 for row in strips]
        assert sum(areas) == pytest.approx(body["A"], 0.002)
        moment = sum(area * row["x"] for area, row in zip(areas, strips, strict=True))
        assert moment / sum(areas) == pytest.approx(body["x"], 0.002)


@pytest.mark.parametrize("run", [crowded_run, *(lambda sheet=sheet: first_wall(sheet) for sheet in "abce")])
def test_the_loads_at_a_cut_add_up_to_its_moment(run):
    cuts = re.findall(r"(<table>(?:(?!<table>).)*?</table>)(.*?)(?=<h\d|<table>)", html_of(run()), re.DOTALL)
    totals = [(next(load_tables(table), None), results(after, "Moment, in all")) for table, after in cuts]
    totals = [([row["M"] for row in rows], total[0]) for rows, total in totals if rows and total]
    assert totals
    for moments, total in totals:
        assert sum(moments) == pytest.approx(total, abs=5e-4 * sum(map(abs, [*moments, total])))


@pytest.mark.parametrize("sheet", "abc")
def test_each_design_force_of_a_member_is_derived(sheet):
    """In A and B the key's couple acts just where the heel's underside is stretched most."""
    html = html_of(first_wall(sheet))
    for design, derived in (
        (("Design moment",), ("Moment, in all", "Moment, with")),
        (("Quasi-permanent moment",), ("Moment, in all", "Moment, with")),
        (("Design shear force",), ("Shear, in all", "Shear, with")),
    ):
        used, found = results(html.replace("Design moment of", ""), design), results(html, derived)
        # Both are printed to four figures, and a tie may round either way.
        assert [value for value in used if pytest.approx(value, 1e-3) not in map(abs, found)] == []


def test_the_service_forces_on_the_base_are_listed_once():
    """Toe and heel share them, so the heel refers to the toe."""
    html = html_of(first_wall("a"))
    assert len(results(html, "Moment about the toe, in all")) == 1
    assert re.search(r'Forces on the wall: SLS[^:]*: as under "Forces in the toe"', visible_text(html))


def test_a_propped_wall_has_its_pressures_in_full_once():
    html = html_of(first_wall("b"))
    assert len(results(html, "Active coefficient")) == len(results(html, "Passive coefficient")) == 1
    assert re.search(r"The prop under DA1-C2[^/]*/ The prop under DA1-C1", visible_text(html))
    assert re.search(r"centres the base reaction \S+ kN/m 89\.3\d 76\.3\d", visible_text(html))


def test_the_verdict_names_a_worse_failure_than_the_governing_one():
    """The sheet's horizontal steel: 750 against 393."""
    assert "Stem distribution fails too, at 1.91." in visible_text(html_of(first_wall("a")))
    assert "fails too" not in html_of(checked(make_wall({"heel": 700})))


def test_bars_are_named_where_they_are_checked():
    assert set(results(html_of(first_wall("a")), "Steel provided, 16@150")) == {1340}


def test_a_convention_stands_beside_its_default():
    assert "Passive pressure coulomb annex_c" in visible_text(html_of(first_wall("a")))


@pytest.mark.parametrize("sheet", "ade")
def test_no_page_starts_with_a_verdict_or_the_signatures(sheet):
    pages = poppler("pdftotext", pdf_of(first_wall(sheet)), "-layout").split("\f")[:-1]
    assert [page for page in pages if re.search(r"\d{4}-\d\d-\d\d\s+(PASS|FAIL|Prepared by)", page)] == []
