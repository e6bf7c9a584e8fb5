import csv
import datetime
import io
import random
import zipfile

import openpyxl
import pytest

import rw_bim
from rw_bim.model.errors import InputError
from tests.command import put
from tests.walls import ROOT

SAMPLE = ROOT / "samples" / "walls.csv"
TEXT = SAMPLE.read_text(encoding="utf-8")
ROWS = list(csv.reader(io.StringIO(TEXT)))
HEAD = "name,stem_height,stem_thickness,toe,heel,base_thickness"
ROW = "A,3400,400,800,2400,450"


def facts(path):
    return [(wall.name, wall.length, wall.section, wall.settings) for wall in rw_bim.read(path)]


def joined(rows, delimiter=","):
    return "".join(delimiter.join(row) + "\n" for row in rows)


def workbook(path, rows, change=lambda sheet: None):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    change(book.active)
    book.save(path)
    return path


def test_the_sample_is_read_as_typed():
    garden, car_park, bank = rw_bim.read(SAMPLE)
    assert (garden.length, car_park.length, bank.name) == (8000, 24_500, "Böschung Süd")
    assert (bank.section.stem_top_thickness, bank.section.base_width) == (300, 4750)
    assert (car_park.settings.retained_soil.unit_weight, bank.settings.ground.slope) == (18.5, 7.5)
    assert garden.origins["ground.slope"] == "table"
    assert facts(SAMPLE.with_suffix(".xlsx")) == facts(SAMPLE)


COMMAS = [ROWS[0], *([cell.replace(".", ",") for cell in row] for row in ROWS[1:])]
SAVED = {
    "bom": TEXT.encode("utf-8-sig"),
    "utf16 tabs": joined(ROWS, "\t").encode("utf-16"),
    "accents apart": TEXT.replace("ö", "o\u0308").encode(),
    "cp1252": TEXT.encode("cp1252"),
    "semicolons and decimal commas": joined(COMMAS, ";").encode(),
    "quoted decimal commas": joined([[f'"{cell}"' for cell in row] for row in COMMAS]).encode(),
    "sep line": ("sep=;\n" + joined(ROWS, ";")).encode(),
    "capitals": joined([[cell.upper() for cell in ROWS[0]], *ROWS[1:]]).encode(),
    "words": joined([[c.replace("_", " ").replace(".", ": ").title() for c in ROWS[0]], *ROWS[1:]]).encode(),
    "title": ("Retaining walls; north site\nRevision B,,\n\n" + TEXT).encode(),
    "empty rows": TEXT.replace("\n", "\r\n,,,\r\n\r\n").encode(),
    "spaces": joined(ROWS, " , ").encode(),
    "unit in the cell": TEXT.replace(" (m)", "").replace(",8,", ",8 m,").replace("24.5", "2450cm")
    .replace(",12,", ",12000,").encode(),
    "unit as a suffix": TEXT.replace("length (m)", "length_m").replace("slope", "slope [°]").encode(),
    "units row": TEXT.replace(" (m)", "").replace("\n", "\n,[m],[mm],[mm]\n", 1).encode(),
    "thousands commas": TEXT.replace("3400", '"3,400"').encode(),
    "thousands points": joined(COMMAS, ";").replace("3400", "3.400").replace("2400", "2 400").encode(),
    "remarks": joined([[*ROWS[0], "Notes"], ["# north"], *([*r, "see 4"] for r in ROWS[1:])]).encode(),
    "total": (TEXT + "Total,44.5\n").encode(),
}  # fmt: skip


@pytest.mark.parametrize("content", SAVED.values(), ids=SAVED)
def test_a_table_as_people_save_it(tmp_path, content):
    (tmp_path / "w.csv").write_bytes(content)
    assert facts(tmp_path / "w.csv") == facts(SAMPLE)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (f"{HEAD},variable_surchage\n{ROW},10", 'the nearest known one is "loads.variable_surcharge"'),
        (f"{HEAD},layers\n{ROW},18", "may mean retained_soil.layers or base_soil.layers"),
        (f"{HEAD},section.toe\n{ROW},900", "two columns mean section.toe"),
        (f"{HEAD},freeboard (%)\n{ROW},10", "the unit '%' does not fit"),
        (f"{HEAD},slope\n{ROW},7,5", "row 2: it has more cells than the header"),
        (f"{HEAD},,slope\n{ROW},5,0", "a column with no heading"),
        (f"{HEAD},slope\n{ROW},steep", "row 2 (A): ground.slope: 'steep' is not a number"),
        (f"{HEAD},variable_surcharge\n{ROW},1.500".replace(",", ";"), '"1.500" may mean 1500 or 1.500'),
        (f"{HEAD}\nA,3.4,0.4,0.8,2.4,0.45", 'write "3.4 m"'),
        (f"{HEAD}\n{ROW}\nB\n", '"B" has no dimensions'),
        (f'{HEAD},notes\n{ROW},"north\n{ROW},\n', "row 2 opens a quotation mark"),
        (f"{HEAD},slope,variable_surcharge\n{ROW},0,10\n{ROW},0", "is it cut off?"),
        ("door,width\nD1,900", "no row heads a table of walls"),
    ],
)
def test_what_is_wrong_or_ambiguous_is_named(tmp_path, text, words):
    with pytest.raises(InputError) as raised:
        rw_bim.read(put(tmp_path / "w.csv", text))
    assert words in raised.value.message


def test_lists_in_columns(tmp_path):
    text = (
        f"{HEAD},loads.line.1.permanent,loads.line.2.variable,diameters,steps,key.position,key.depth,"
        f'key.thickness\n{ROW},5,6,12 16 20,"[{{height = 1000, thickness = 300}}]",800,500,400\n'
    )
    (wall,) = rw_bim.read(put(tmp_path / "w.csv", text))
    assert [(load.permanent, load.variable) for load in wall.settings.loads.line] == [(5, 0), (0, 6)]
    assert wall.settings.detailing.diameters == (12, 16, 20)
    assert (wall.section.steps, wall.section.key.depth) == ((1450,), 500)


def test_a_table_of_matches_serves_as_the_project_file(tmp_path):
    project = put(tmp_path / "p.csv", "match;freeboard\nCar*;250\n")
    assert [wall.settings.ground.freeboard for wall in rw_bim.read(SAMPLE, project)] == [0, 250, 0]


CELLS = [[*HEAD.split(","), "variable_surcharge"], ["A", 3400, 400, 800, 2400, 450, 10]]


def test_a_merged_cell_holds_for_each_of_its_rows(tmp_path):
    rows = [*CELLS, [101, *CELLS[1][1:-1]]]
    walls = rw_bim.read(workbook(tmp_path / "w.xlsx", rows, lambda sheet: sheet.merge_cells("G2:G3")))
    assert [(wall.name, wall.settings.loads.variable_surcharge) for wall in walls] == [("A", 10), ("101", 10)]


@pytest.mark.parametrize(
    ("value", "words"),
    [("=5*2", "no saved value"), ("#REF!", "#REF!"), (datetime.date(2026, 5, 7), "into a date")],
)
def test_a_cell_without_a_number_is_never_read_as_empty(tmp_path, value, words):
    with pytest.raises(InputError, match=words):
        rw_bim.read(workbook(tmp_path / "w.xlsx", [CELLS[0], [*CELLS[1][:-1], value]]))


def test_workbook_limits(tmp_path):
    path = workbook(tmp_path / "w.xlsx", CELLS)
    with pytest.raises(InputError, match="--max-entities"):
        rw_bim.read(path, limits=rw_bim.Limits(max_entities=10))
    with zipfile.ZipFile(path, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/padding.bin", bytes(2_000_000))
    with pytest.raises(InputError, match="--max-workbook-mb"):
        rw_bim.read(path, limits=rw_bim.Limits(max_workbook_mb=1))
    assert len(rw_bim.read(path)) == 1


@pytest.mark.parametrize("name", ["walls.csv", "walls.xlsx", "reference/a.toml", "reference/e.toml"])
def test_a_mutilated_sample_ends_in_a_result_or_a_clear_error(tmp_path, name):
    sample = ROOT / "samples" / name
    chance = random.Random(name)
    path = tmp_path / sample.name
    refused = 0
    for _ in range(80):
        lines = sample.read_bytes().split(b"\n")
        a, b = chance.randrange(len(lines)), chance.randrange(len(lines))
        at = chance.randrange(len(lines[a]) + 1)
        noise = chance.choice([b"\xff", b'"', b",", b"-", b"e9", b"0", b".", b"[", b"=", b"nan"])
        match chance.choice(["cut", "swap", "drop", "corrupt", "corrupt"]):
            case "cut":
                lines[a:] = [lines[a][:at]]
            case "swap":
                lines[a], lines[b] = lines[b], lines[a]
            case "drop":
                del lines[a]
            case _:
                lines[a] = lines[a][:at] + noise + lines[a][at + chance.randrange(2) :]
        path.write_bytes(b"\n".join(lines))
        try:
            assert all(wall.segments or wall.unsupported for wall in rw_bim.read(path))
        except InputError as error:
            assert error.source == str(path)
            refused += 1
    assert refused > 10


def test_a_table_of_heights_gives_walls_to_size(tmp_path):
    table = tmp_path / "heights.csv"
    table.write_text("name,retained height (m)\nLow,1.5\nHigh,4\n", encoding="utf-8")
    assert [wall.settings.sizing.retained_height for wall in rw_bim.read(table)] == [1500, 4000]


def test_feet_and_inches(tmp_path):
    header = "name;stem_height;stem_thickness;toe;heel;base_thickness\n"
    table = put(tmp_path / "us.csv", header + """A;10'-6";1'-0 1/2";2' 6";6';14"\n""")
    section = rw_bim.read(table)[0].section
    inches = [
        size / 25.4 for size in (section.stem_height, section.stem_thickness, section.toe, section.heel)
    ]
    assert inches == pytest.approx([126, 12.5, 30, 72], abs=0.01)
