"""What a drawing says of a wall's sizes must agree with its lines, or the wall gets no verdict."""

import pytest

from tests.readers.dxf.drafting import Pen, Shape, checked

SHAPE = Shape(heel=2600)  # the stem stands from x = 800 to 1200, up to y = 3850; the base ends at 3800
SPANS = {  # start, end, where the dimension line lies, and whether it is plumb
    "stem_height": (450, 3850, -600, True),
    "base_thickness": (0, 450, -600, True),
    "toe": (0, 800, -400, False),
    "heel": (1200, 3800, -400, False),
    "stem_top_thickness": (800, 1100, 4200, False),
}


def drawn(unit="mm", title="RETAINING WALL RW-1"):
    pen = Pen(unit)
    pen.polyline(SHAPE.outline)
    pen.text(title, (1500, -1200), 200)
    return pen


def dimension(pen, name, text, exploded):
    start, end, across, plumb = SPANS[name]
    if exploded:
        pen.exploded_dimension(start, end, across, text, plumb)
    elif plumb:
        pen.dimension((0, start), (0, end), (across, 0), text)
    else:
        level = 3850 * (across > 0)
        pen.dimension((start, level), (end, level), (0, across), text)


@pytest.mark.parametrize("exploded", [False, True])
@pytest.mark.parametrize(
    ("unit", "name", "text", "size"),
    [
        ("mm", "stem_height", "3000", 3000),
        ("m", "stem_height", "H = 3.10", 3100),
        ("m", "stem_top_thickness", "0.25", 250),
        ("cm", "base_thickness", "60", 600),
        ("mm", "base_thickness", "500 THK", 500),
        ("in", "toe", "3'-0\"", 914),
        ("mm", "heel", "2.9 m", 2900),
    ],
)
def test_a_dimension_that_was_typed_over_is_asked_about(unit, name, text, size, exploded, tmp_path):
    pen = drawn(unit)
    for other, (start, end, *_) in SPANS.items():
        dimension(pen, other, text if other == name else f"{(end - start) / pen.scale:.5g}", exploded)
    (result,) = checked(pen, tmp_path)
    line = f"section.{name} = {size}"
    assert result.status == "needs_input"
    assert f"reads {text} where {SPANS[name][1] - SPANS[name][0]} mm is drawn; write {line}" in result.reason
    (result,) = checked(pen, tmp_path, line, f'drawing_unit = "{unit}"')
    assert (result.status, getattr(result.wall.section, name)) == ("pass", pytest.approx(size, abs=1))


def test_the_drawings_unit_does_not_settle_a_contradiction(tmp_path):
    dimension(pen := drawn(), "stem_height", "5200", exploded=False)
    assert checked(pen, tmp_path, top='drawing_unit = "mm"')[0].status == "needs_input"


@pytest.mark.parametrize("exploded", [False, True])
def test_where_no_dimension_fits_no_section_is_taken(exploded, tmp_path):
    pen = drawn()
    for name, text in (("stem_height", "10650"), ("heel", "4100"), ("toe", "2250")):
        dimension(pen, name, text, exploded)
    wall = pen.wall(tmp_path)
    assert (wall.section, "reads 10650 where" in wall.unsupported) == (None, True)


@pytest.mark.parametrize(("height", "count"), [("5200", 1), ("3400", 0), ("12", 0)])
def test_a_number_with_no_dimension_line(height, count, tmp_path):
    (pen := drawn()).text(height, (-300, 2150), turn=90)
    assert len(pen.wall(tmp_path).questions) == count


@pytest.mark.parametrize("exploded", [False, True])
@pytest.mark.parametrize(
    "text", ["H", "0.9H", "VARIES 2000 TO 5000", "3400 TO 5000", "3400-5000", "3400 MIN. (5000 MAX.)"]
)
def test_a_letter_is_no_size(text, exploded, tmp_path):
    dimension(pen := drawn(), "stem_height", text, exploded)
    assert checked(pen, tmp_path)[0].status == "needs_input"
    assert checked(pen, tmp_path, "section.stem_height = 3000")[0].status == "pass"


@pytest.mark.parametrize(
    "note",
    [
        "SCHEMATIC ONLY",
        "VERTICAL EXAGGERATION x2",
        "FOR DIMENSIONS SEE TABLE",
        "(N.T.S.)",
        "SCALE H 1:100 V 1:50",
        "1:200 HORIZ. 1:50 VERT.",
        "M 1:100/50",
        "Längen 1:100 Höhen 1:20",
    ],
)
def test_a_note_against_the_scale_holds_until_dimensions_confirm_the_lines(note, tmp_path):
    (pen := drawn()).text(note, (1500, -1600))
    assert "section.stem_height" in pen.wall(tmp_path).questions[0].settled_by
    for name in ("stem_height", "heel"):
        dimension(pen, name, "<>", exploded=False)
    assert pen.wall(tmp_path).questions == ()


@pytest.mark.parametrize("note", ["SCALE 1:20", "SLOPE 1V:2H", "SLOPE VARIES", "H 1:50 V 1:50"])
def test_other_notes_raise_no_doubt(note, tmp_path):
    (pen := drawn()).text(note, (1500, -1600))
    assert pen.wall(tmp_path).questions == ()


@pytest.mark.parametrize(
    ("note", "name"),
    [
        ("H = 6.0 m", "stem_height"),
        ("RETAINING WALL H=6.0m", "stem_height"),
        ("250 THK RC STEM", "stem_thickness"),
        ("BASE 600mm THICK", "base_thickness"),
        ("MAX. RETAINED HEIGHT 4.5m", "stem_height"),
        ("HEIGHT OF WALL 5200", "stem_height"),
        ("200 RC WALL", "stem_thickness"),
        ("Wand d = 20 cm", "stem_thickness"),
        ("MURO e=0.25", "stem_thickness"),
        ("2000 x 450 DEEP RC BASE", "base_width"),
        ('12" x 12\'-6" CONT. FOOTING', "base_thickness"),
        ("BASE 2500 WIDE", "base_width"),
        ("3800 x 450 DEEP RC BASE", None),
        ("RETAINED HEIGHT 3.0m", None),
        ("3 RETAINING WALL DETAIL", None),
        ("1. WALL TO BE 200 THK WITH H12-200. 2. 50 BLINDING UNDER BASE.", "stem_thickness"),
        ("1. WALL TO BE 400 THK. 2. 50 THK BLINDING UNDER BASE.", None),
        ("WALL 101", None),
        ("TOE 800 WIDE", None),
        ("300 DEEP SHEAR KEY TO BASE", None),
        ("150 HIGH KICKER TO WALL", None),
        ("WALL TO BE CAST IN 1.2m HIGH LIFTS", None),
        ("H = 3.5 m", None),
        ("400 THK WALL", None),
        ("75 THK BLINDING UNDER BASE", None),
        ("1100 HIGH FENCE ON WALL", None),
    ],
)
def test_a_size_in_words(note, name, tmp_path):
    (pen := drawn()).text(note, (-1200, 1200))
    assert [each.settled_by[0] for each in pen.wall(tmp_path).questions] == [f"section.{name}"] * bool(name)


@pytest.mark.parametrize(("top", "count"), [("TOW +105.200", 1), ("TOW +103.850", 0)])
def test_level_marks(top, count, tmp_path):
    (pen := drawn()).text(top, (2200, 3950))
    pen.text("+100.000", (4500, 80))
    assert len(pen.wall(tmp_path).questions) == count


@pytest.mark.parametrize(
    ("bottom", "wrong", "right"),
    [
        ("▽ 49.60", "▽ 54.50", "▽ 53.45"),
        ("100.000", "105.200", "103.850"),
        ("FORMATION LEVEL 20.00", "TOP OF WALL LEVEL 25.00", "TOP OF WALL LEVEL 23.85"),
        ("B.O. FTG. EL. 100'-0\"", "T.O. WALL EL. 117'-0\"", "T.O. WALL EL. 112'-8\""),
    ],
)
def test_level_marks_as_they_are_written(bottom, wrong, right, tmp_path):
    for top, count in ((wrong, 1), (right, 0)):
        (pen := drawn()).text(top, (2200, 3950))
        pen.text(bottom, (5200, 80))
        assert len(pen.wall(tmp_path).questions) == count


@pytest.mark.parametrize(
    ("text", "count"),
    [("H1 + 500", 1), ("H (SEE TABLE 2)", 1), ("23 H16-150", 0), ("#5 @ 12", 0), ("3400 (11'-2\")", 0)],
)
def test_a_dimension_that_cannot_be_read_is_asked_about_unless_it_gives_bars(text, count, tmp_path):
    dimension(pen := drawn(), "stem_height", text, exploded=False)
    assert len(pen.wall(tmp_path).questions) == count


@pytest.mark.parametrize(("lettering", "count"), [(100, 1), (50, 0)])
def test_views_at_two_scales_are_at_true_size_only_if_their_lettering_differs(lettering, count, tmp_path):
    (pen := drawn()).text("SCALE 1:10", (1500, -1600), lettering)
    pen.text("SCALE 1:20", (30_000, -1600), 100)
    assert len(pen.wall(tmp_path).questions) == count
    dimension(pen, "stem_height", "<>", exploded=False)
    assert pen.wall(tmp_path).questions == ()


UNTIDY = {
    "not snapped": lambda pen: pen.dimension((815, 3850), (1100, 3850), (0, 4200), "200"),
    "a size on an arrow": lambda pen: (
        pen.text("200 THK", (2400, 2400)),
        pen.space.add_leader([(SHAPE.rear_at(2000), 2000), (2000, 2400)]),
    ),
    "the most that it retains": lambda pen: pen.dimension((-900, 900), (0, 3850), (-1200, 0), "4000 MAX"),
    "an ordinate": lambda pen: pen.space.add_ordinate_y_dim((800, 3850), (-1500, 0), text="5400").render(),
    "far off": lambda pen: pen.dimension((-2500, 450), (-2500, 3850), (-2800, 0), "5200"),
    "no stubs": lambda pen: (
        pen.lines([(-50, 450), (-600, 450), (-600, 3850), (750, 3850)]),
        pen.text("5200", (-700, 2600), 100, 90),
    ),
    "text outside": lambda pen: (
        pen.line((700, 4200), (1700, 4200)),
        [pen.line((x, 3900), (x, 4260)) for x in (800, 1100)],
        pen.text("200", (1450, 4280), 100),
    ),
    "a letter alone": lambda pen: pen.text("H", (-700, 2150)),
    "a break line": lambda pen: pen.lines(
        [(600, 2000), (950, 2000), (980, 2100), (1020, 1900), (1050, 2000), (1400, 2000)]
    ),
}


@pytest.mark.parametrize("habit", UNTIDY)
def test_untidy_ways_to_give_another_size(habit, tmp_path):
    UNTIDY[habit](pen := drawn())
    (question,) = pen.wall(tmp_path).questions
    assert question.settled_by[0].startswith("section.stem_")


def test_a_stretched_block_is_asked_about(tmp_path):
    pen = Pen()
    pen.drawing.blocks.new("W").add_lwpolyline(SHAPE.outline, close=True)
    pen.space.add_blockref("W", (0, 0), {"yscale": 1.5})
    assert "a scale of 1 by 1.5" in pen.wall(tmp_path).questions[0].words


def test_a_unit_that_gives_no_round_sizes_is_asked_about(tmp_path):
    pen = Pen()
    pen.scale = 13.7
    pen.polyline(SHAPE.outline)
    assert "drawing_unit" in pen.wall(tmp_path).questions[0].words
    assert pen.wall(tmp_path, unit="cm").questions == ()


@pytest.mark.parametrize("text", ["300", "<>"])
def test_a_dimension_that_just_misses_its_corner_contradicts_nothing(text, tmp_path):
    (pen := drawn()).dimension((815, 3850), (1100, 3850), (0, 4200), text)
    assert pen.wall(tmp_path).questions == ()


def test_a_break_line_across_the_base(tmp_path):
    (pen := drawn()).lines([(2500, -150), (2500, 170), (2420, 200), (2580, 250), (2500, 280), (2500, 600)])
    assert [each.settled_by[0] for each in pen.wall(tmp_path).questions] == ["section.base_width"]


@pytest.mark.parametrize(
    ("note", "read"),
    [
        ("NOTES 1. CONCRETE C20/25. 2. 50 BLINDING UNDER BASE.", "C20/25"),
        ("BLINDING: C12/15 WALL: C25/30", "C25/30"),
        ("CONCRETE: C32/40 BLINDING: C12/15", None),
        ("1. CONCRETE C32/40. 2. BLINDING C12/15.", None),
    ],
)
def test_each_note_of_a_paragraph_counts_on_its_own(note, read, tmp_path):
    (pen := drawn()).text(note, (1500, -1600))
    assert pen.wall(tmp_path).measured.get("concrete.strength_class") == read


@pytest.mark.parametrize(
    ("note", "count"), [("W.T.", 1), ("G.W.L.", 1), ("HGW 102.50", 1), ("UNIT WT 18", 0)]
)
def test_a_water_table_by_its_initials(note, count, tmp_path):
    (pen := drawn()).text(note, (2500, 2500))
    assert len(pen.wall(tmp_path).questions) == count
