"""Wall schedules as engineers keep them."""

import datetime

import openpyxl
import pytest

import rw_bim
from rw_bim.model.errors import InputError
from rw_bim.pipeline.both_readings import check_each_reading
from rw_bim.readers.typed.project import NotWallsError
from tests.command import QUICK_SOIL, put

HEAD = "name,stem_height,stem_thickness,toe,heel,base_thickness"
ROW = "A,3400,400,800,2400,450"
SIZES = (3400, 400, 800, 2400, 450)


def sizes(wall):
    section = wall.section
    return section.stem_height, section.stem_thickness, section.toe, section.heel, section.base_thickness


@pytest.fixture
def read(tmp_path):
    def walls(text, project=QUICK_SOIL):
        return rw_bim.read(put(tmp_path / "w.csv", text + "\n"), put(tmp_path / "p.toml", project))

    return walls


@pytest.fixture
def book(tmp_path):
    def walls(rows, formats=None, merged=()):
        workbook = openpyxl.Workbook()
        for row in rows:
            workbook.active.append(row)
        for cell, number_format in (formats or {}).items():
            workbook.active[cell].number_format = number_format
        for span in merged:
            workbook.active.merge_cells(span)
        workbook.save(tmp_path / "w.xlsx")
        return rw_bim.read(tmp_path / "w.xlsx")

    return walls


@pytest.mark.parametrize(
    "text",
    [
        "Ref.,H (m),Wall thk.,Toe length,Heel width,Footing depth\nA,3.4,400,800,2400,450",
        "No.,Mark,Wall height H [mm],t_stem,L_toe,B,Base thickness D\n1,A,3400,400,800,3600,450",
        "Wall,Overall height,Stem thickness at base,Toe,Base width,Slab thk\nA,3850,400,800,3600,450",
        "Type,Height above base,Thickness,Toe,Heel,Base thk\n" + ROW,
        "WallRef,StemHeight,StemWidth,ToeProjection,HeelLength,FootingThickness\n" + ROW,
        "Nr.;Höhe in m;Wandstärke (cm);Talsporn [m];Sohlbreite [m];Sohldicke [cm]\nA;3,4;40;0,8;3,6;45",
        "Bauteil;Wandhoehe;Dicke unten;Sporn luftseitig;erdseitiger Sporn;Fundamenthöhe\n"
        + ROW.replace(",", ";"),
        "Wall,Stem,,Base,,\nref,Height,Thickness,Toe,Heel,Thickness\n" + ROW,
        "Name,Stem (m),,Base (cm),,\n,Height,Thickness,Toe,Heel,Depth\nA,3.4,0.4,80,240,45",
        "Ref,Stem,Stem,Toe,Heel,Base\n,height,thickness,length,length,thickness\n,m,mm,mm,mm,mm\nA,3.4"
        + ROW[6:],
        "Ref,Stem height,Stem thickness,Toe,Heel,Base thickness\n,H,t,a,b,d\n" + ROW,
        f"Wall schedule\n{HEAD}\nA,3.4,0.4,0.8,2.4,0.45\n\nNotes:\n1. All dimensions are in metres",
    ],
    ids=lambda text: text[:24],
)
def test_everyday_headings(read, text):
    (wall,) = read(text)
    assert (wall.name, sizes(wall)) == ("A", SIZES)


@pytest.mark.parametrize(
    ("heading", "cell", "key", "value"),
    [
        ("Surcharge kPa", "12", "loads.variable_surcharge", 12),
        ("Surcharge K Pa", "12", "loads.variable_surcharge", 12),
        ("SURCHARGE KN/M2", "12", "loads.variable_surcharge", 12),
        ("q (kN/m²)", "12", "loads.variable_surcharge", 12),
        ("Dead surcharge", "12", "loads.permanent_surcharge", 12),
        ("Verkehrslast", "12", "loads.variable_surcharge", 12),
        ("φ' (°)", "33", "retained_soil.friction_angle", 33),
        ("Wichte Hinterfüllung", "20", "retained_soil.unit_weight", 20),
        ("Founding soil phi", "33", "base_soil.friction_angle", 33),
        ("Allowable bearing pressure", "150", "base_soil.allowable_pressure", 150),
        ("Einbindetiefe (m)", "0.8", "ground.depth_over_toe", 350),
        ("Backfill slope (%)", "10", "ground.slope", 5.71),
        ("Slope (1 in x)", "4", "ground.slope", 14.04),
        ("Slope (H:V)", "4:1", "ground.slope", 14.04),
        ("Geländeneigung", "1:2.5", "ground.slope", 21.8),
        ("Slope", "1 in 4", "ground.slope", 14.04),
        ("Slope", "01:04:00", "ground.slope", 14.04),
        ("Prop height (m)", "3", "prop_height", 3000),
        ("Betongüte", "C35/45", "concrete.strength_class", "C35/45"),
        ("Rebar grade", "B500C", "steel.grade", "B500C"),
        ("Vertical bars", "H20-150", "bars.stem_rear.diameter", 20),
        ("Front face vertical bars", "H12-150", "bars.stem_front.diameter", 12),
        ("Stem main bars", "H20@150 c/c", "bars.stem_rear.diameter", 20),
    ],
)
def test_other_columns(read, heading, cell, key, value):
    found = read(f"{HEAD},{heading}\n{ROW},{cell}")[0].settings
    for name in key.split("."):
        found = getattr(found, name)
    assert found == value


def test_each_heading_is_shown_and_a_description_is_left_out_with_a_warning(read):
    head = HEAD.replace("stem_thickness", "Wall thk (cm)")
    (wall,) = read(f"{head},Start chainage,Drg no.,Paint\nA,3400,40,800,2400,450,1200,7,grey")
    assert '"Wall thk (cm)" as stem_thickness [cm]' in wall.assumptions[0]
    assert wall.warnings[0].endswith('left out: "Start chainage", "Drg no.", "Paint".')
    assert not wall.questions


def test_all_that_may_hold_a_load_or_a_size_are_named_at_once(read):
    headings = [
        "Barrier height",
        "Crane",
        "X7",
        "GWL",
        "TOW level",
        "Adjacent footing",
        "Load class",
        "gamma_w",
        "Grade",
    ]
    with pytest.raises(InputError) as raised:
        read(f"{HEAD},{','.join(headings)}\n{ROW},1100,yes,4,1.5,31.2,pad,HB,10,C20/25")
    assert [f'"{heading}"' in raised.value.message for heading in headings] == [True] * len(headings)
    assert "give its load as loads.strip" in raised.value.message


@pytest.mark.parametrize(
    ("heading", "hint"),
    [
        ("Base length", "section.base_width or length"),
        ("Sporn", "section.toe or section.heel"),
        ("H2", "stem_height_end"),
    ],
)
def test_a_hint_names_what_a_heading_may_mean(read, heading, hint):
    with pytest.raises(InputError, match=hint):
        read(f"{HEAD},{heading}\n{ROW},900")


def test_a_heading_is_not_read_without_the_one_above_it(read):
    with pytest.raises(InputError, match="Upper wall Slope"):
        read(f"Name,Stem,,Base,,,Upper wall\n,Height,Thickness,Toe,Heel,Thickness,Slope\n{ROW},5")
    (wall,) = read(f"Name,Stem,,Base,,,\n,Height,Thickness,Toe,Heel,Thickness,Friction angle\n{ROW},28")
    assert wall.settings.retained_soil.friction_angle == 28


def test_a_list_of_doors_is_no_table_of_walls(read):
    with pytest.raises(NotWallsError):
        read("Mark,Height,Width,Thickness\nD1,2100,900,44")


@pytest.mark.parametrize(
    ("remark", "status"),
    [
        ("20 kPa from the crane", "needs_input"),
        ("higher wall 2 m behind", "needs_input"),
        ("Nachbarfundament", "needs_input"),
        ("with counterforts", "needs_input"),
        ("mass concrete", "needs_input"),
        ("10 kPa surcharge", "pass"),
        ("no parapet; brick facing", "pass"),
    ],
)
def test_a_remark_that_names_a_load_stops_a_pass(read, remark, status):
    for text in (f"{HEAD},q,Remarks\n{ROW},10,{remark}", f"Note: {remark}\n{HEAD},q\n{ROW},10"):
        assert check_each_reading(read(text)[0]).status == status
    assert not read(f"{HEAD},#Remarks\n{ROW},{remark}")[0].questions


def test_marks_for_nothing(read):
    head = f"{HEAD},water_level,key depth,Surcharge"
    dash, none = read(f"{head}\nA,3400,400,-,2400,450,n/a,-,-\n{ROW},dry,0,none")
    assert (dash.section.toe, dash.section.key, none.section.key) == (0, None, None)
    assert [wall.settings.loads.variable_surcharge for wall in (dash, none)] == [10, 0]
    assert [wall.settings.ground.water_level for wall in (dash, none)] == [None, None]
    (question,) = dash.questions
    assert (question.readings[0].settings.loads.variable_surcharge, none.questions) == (0, ())


def test_a_soil_that_is_not_named_may_be_the_one_below(read):
    def status(heading):
        return check_each_reading(read(f"{HEAD},{heading}\nA,3400,400,800,1500,450,27")[0]).status

    assert [status(heading) for heading in ("Backfill phi", "phi")] == ["pass", "needs_input"]


def test_a_height_may_be_the_retained_one(read):
    (question,) = read(f"{HEAD.replace('stem_height', 'H')}\n{ROW}")[0].questions
    assert question.readings[0].section.stem_height == 4000  # with 600 over the toe
    agrees, exceeds = read(f"{HEAD},Retained height\n{ROW},2800\n{ROW},3400")
    assert (agrees.questions, "2800 mm" in exceeds.settings.open_question) == ((), True)


def test_a_height_at_each_end(read):
    (wall,) = read(f"{HEAD.replace('stem_height', 'Wall height start')},Wall height end\n{ROW},1200")
    (segment,) = wall.segments
    assert (segment.start_section.stem_height, segment.end_section.stem_height) == (3400, 1200)


def test_merged_headings(book):
    rows = [["Ref", "Stem", None, "Base"], [None, "H", "t", "Toe", "Heel", "t"], ["A", *SIZES]]
    assert sizes(book(rows, merged=("A1:A2", "B1:C1", "D1:F1"))[0]) == SIZES


@pytest.mark.parametrize(
    ("number", "number_format"),
    [(24.125, '0.0 "m"'), (24.125, r"0.00\ \m;[Red]-0.00"), (24125, '0.0,"m"'), (24125, "_-* #,##0_-")],
)
def test_a_unit_in_the_number_format(book, number, number_format):
    rows = [[*HEAD.split(","), "length"], ["A", *SIZES, number]]
    assert book(rows, {"G2": number_format})[0].length == pytest.approx(24_125)


@pytest.mark.parametrize(
    ("value", "number_format"),
    [(0.25, "0%"), (25, '0"%"'), (4, '"1:"0'), (4, '"1 in "General'), (datetime.time(1, 4), "h:mm")],
)
def test_a_slope_as_a_spreadsheet_keeps_it(book, value, number_format):
    rows = [[*HEAD.split(","), "slope"], ["A", *SIZES, value]]
    assert book(rows, {"G2": number_format})[0].settings.ground.slope == 14.04
