"""The schedule as CSV and as a workbook."""

import io
import os

import openpyxl
import pytest
from PIL import Image

import rw_bim
from rw_bim.detailing import build_cage
from rw_bim.writers.schedule.tables import write_csv, write_xlsx
from tests.command import QUICK_SOIL, files_in, put, run, typed
from tests.detailing.forms import passing_wall
from tests.detailing.outputs import schedule_rows
from tests.walls import make_wall

KG_PER_METRE = {"H10": 0.616, "H12": 0.888, "H16": 1.579, "H20": 2.466}


@pytest.fixture(scope="module")
def results():
    walls = [make_wall(project={"revision": "B"}), make_wall({"heel": 300}, name="Fails")]
    return rw_bim.design([*walls, make_wall({"stem_height": 2500}, 14_000, "RW2")])


def test_the_csv_has_a_row_for_each_mark_and_adds_up(results, tmp_path):
    write_csv(results, tmp_path / "s.csv")
    rows = schedule_rows(tmp_path / "s.csv")
    bars, totals = ([row for row in rows if (row["Member"] == "total") == kind] for kind in (False, True))

    assert len({(row["Wall"], row["Bar mark"]) for row in bars}) == len(bars)
    assert {(row["Wall"], row["Revision"]) for row in bars if row["Wall"] != "RW2"} == {("RW1", "B")}
    for row in bars:
        count, length = int(row["Total no."]), int(row["Length of each bar (mm)"])
        assert count == int(row["No. of members"]) * int(row["No. of bars in each"])
        assert length % 25 == 0
        assert all(int(row[f"{letter} (mm)"] or 0) % 5 == 0 for letter in "ABCDE")
        kg = KG_PER_METRE[row["Type and size"]] * length / 1000
        assert float(row["Mass (kg)"]) == pytest.approx(count * kg, abs=count * 0.00051)
    sizes = sorted({row["Type and size"] for row in bars})
    assert [row["Type and size"] for row in totals] == [*sizes, "all"]
    for total in totals:
        own = [row for row in bars if total["Type and size"] in ("all", row["Type and size"])]
        for column in ("Total no.", "Mass (kg)"):
            assert float(total[column]) == pytest.approx(sum(float(row[column]) for row in own))
    assert int(totals[-1]["Total no."]) == sum(row.count for r in results[::2] for row in r.cage.rows)


def test_the_workbook_holds_the_same_with_a_sketch_for_each_mark(results, tmp_path):
    write_csv(results, tmp_path / "s.csv")
    write_xlsx(results, tmp_path / "s.xlsx")
    book, rows = openpyxl.load_workbook(tmp_path / "s.xlsx"), schedule_rows(tmp_path / "s.csv")
    headings, *cells = book["Schedule"].values

    assert headings == (*rows[0], "Sketch")
    for row, values in zip(rows, cells, strict=True):
        for (heading, text), value in zip(row.items(), values, strict=False):
            is_figure = text and ("(" in heading or "no." in heading.lower())
            assert value == (float(text) if is_figure else text or None)  # so marks and codes stay text
    sketches = {}
    for picture in book["Schedule"]._images:
        data = picture._data()
        assert Image.open(io.BytesIO(data)).getbbox()
        sketches[picture.anchor._from.row - 1] = data
    assert sorted(sketches) == [n for n, row in enumerate(rows) if row["Bar mark"]]
    codes = {}
    for n, data in sketches.items():
        assert codes.setdefault(data, rows[n]["Shape code"]) == rows[n]["Shape code"]
    assert list(book["Mass"].values)[-1][::4] == ("All walls", float(rows[-1]["Mass (kg)"]))
    notes = list(book["Notes"].values)
    assert ("Fails", "no bars", "Status: fail.") in notes
    assert {note for _, kind, note in notes if kind == "not checked"} >= set(results[0].not_checked)


@pytest.mark.parametrize("name", ["=1+1", "+A1", "-2", "@SUM(A1)", 'Mur, "é"\nsud'])
def test_a_name_stays_text(name, tmp_path):
    designed = rw_bim.design([make_wall(name=name, length=2000)])
    write_csv(designed, tmp_path / "s.csv")
    write_xlsx(designed, tmp_path / "s.xlsx")

    assert schedule_rows(tmp_path / "s.csv")[0]["Wall"] == (name if name[0] == "M" else f"'{name}")
    for sheet in openpyxl.load_workbook(tmp_path / "s.xlsx"):
        assert (sheet["A2"].value, sheet["A2"].data_type) == (name, "s")


def test_a_tapering_set_has_one_number_and_letters_by_falling_length():
    cage = build_cage(passing_wall(("sloping top", "longer than stock"), 1))
    lettered = [line for line in cage.schedule if not line.mark.isdigit()]
    assert len(lettered) > 10
    assert not set("ilo") & set("".join(line.mark for line in lettered))
    for number in {line.mark[:2] for line in lettered}:
        lines = [line for line in lettered if line.mark[:2] == number]
        lengths = [line.shape.length for line in lines]
        assert lengths == sorted(lengths, reverse=True)
        assert len({(line.member, line.diameter) for line in lines}) == 1


def test_marks_depend_neither_on_the_run_nor_on_the_other_walls(tmp_path):
    def designed(folder, walls, seed):
        project = put(tmp_path / folder / "site.toml", QUICK_SOIL + walls)
        arguments = ("design", project, "-o", tmp_path / folder / "out", "--formats", "csv,xlsx,bvbs")
        assert run(*arguments, env=os.environ | {"PYTHONHASHSEED": seed}).status == 0
        return {n: text for n, text in files_in(tmp_path / folder / "out").items() if n.startswith("site")}

    first = designed("a", typed(), "1")
    assert len(first) == 3
    assert designed("b", typed(), "2") == first
    more = designed("c", typed("RW0", heel=3000) + typed(), "3")
    (name,) = [name for name in first if name.endswith(".abs")]
    assert more[name].endswith(first[name])
