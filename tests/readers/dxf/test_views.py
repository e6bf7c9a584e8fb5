"""A drawing is read as a person sees it: which title is whose, what is masked, and what is one body."""

import pytest

from tests.readers.dxf.drafting import Pen, Shape, assert_is, box

SHAPE = Shape()  # 3000 wide and 3850 high


@pytest.mark.parametrize("title", ["CROSS SECTION", "SECTIONAL ELEVATION"])
def test_titles_above_their_views(title, tmp_path):
    pen = Pen()
    pen.polyline(SHAPE.outline)
    pen.text(title, (1500, 4500), 150)
    pen.text("PLAN OF BASE", (1500, -600), 150)
    pen.polyline(box(0, -3000, 3000, -800))
    assert pen.wall(tmp_path).name == title


@pytest.mark.parametrize("twist", [0, 90])
def test_titles_and_dimensions_in_a_layout(twist, tmp_path):
    pen = Pen(turn=-twist)
    paper = pen.drawing.layout("Layout1")
    for number, title in enumerate(("RETAINING WALL RW-1", "RETAINING WALL RW-2 ON PILES")):
        pen.polyline([(x + 6000 * number, y) for x, y in SHAPE.outline])
        viewport = paper.add_viewport(
            (100 + 200 * number, 150), (180, 240), (1500 + 6000 * number, 2000), 6000
        )
        viewport.dxf.view_twist_angle = twist
        paper.add_text(title, height=4).set_placement((40 + 200 * number, 15))
    paper.add_linear_dim((0, 60), (40, 70), (160, 70), text="3000").render()
    paper.add_linear_dim((30, 0), (40, 88), (72, 224), angle=90, text="4000").render()
    first, second = pen.selected(tmp_path)
    assert (first.name, "piles" in second.unsupported) == ("RETAINING WALL RW-1", True)
    assert [each.words[:43] for each in first.questions] == ["A dimension reads 4000 where 3400 mm is dra"]


@pytest.mark.parametrize(("is_sent_back", "count"), [(False, 0), (True, 1)])
def test_a_wipeout_hides_only_what_lies_under_it(is_sent_back, count, tmp_path):
    pen = Pen()
    pen.polyline(SHAPE.outline)
    wipeout = pen.space.add_wipeout([(-500, -500), (4000, 4500)])
    if is_sent_back:
        pen.space.set_redraw_order({wipeout.dxf.handle: "1"})
    assert len(pen.read(tmp_path)) == count


def test_a_heel_that_is_partly_masked_is_not_read_short(tmp_path):
    pen = Pen()
    pen.polyline(SHAPE.outline)
    pen.space.add_wipeout([(2500, -500), (4000, 1000)])
    assert pen.selected(tmp_path) == []


@pytest.mark.parametrize("loose", [False, True])
@pytest.mark.parametrize(
    ("footing", "width", "top"),
    [
        ([box(-400, -500, 2300, 0)], 2700, 3500),
        ([box(-400, -400, 2300, 0), box(-800, -800, 2700, -400)], 3500, 3800),
        ([box(-100, -100, 1900, 0)], 1800, 3000),  # blinding
    ],
)
def test_a_gravity_wall_keeps_its_footing(footing, width, top, loose, tmp_path):
    pen = Pen()
    for part in ([(0, 0), (1800, 0), (1800, 3000), (1100, 3000)], *footing):
        pen.lines(part, closed=True) if loose else pen.polyline(part)
    pen.text("RETAINING WALL", (900, -1500))
    section = pen.wall(tmp_path).section
    assert (section.base_width, section.top) == (width, top)


def test_a_gap_in_the_stem_that_nothing_explains_is_asked_about(tmp_path):
    pen, shape = Pen(), Shape(top_thickness=400)
    pen.polyline(Shape(1000, top_thickness=400).outline)
    pen.polyline(box(800, 1550, 1200, 3850))
    assert_is(wall := pen.wall(tmp_path), shape, pen)
    assert "may be a break" in wall.questions[0].words


@pytest.mark.parametrize(("foot", "head"), [((3000, 450), (1070, 3910)), ((3080, 310), (1100, 3850))])
def test_a_counterfort_whose_line_overshoots(foot, head, tmp_path):
    pen = Pen()
    pen.polyline(SHAPE.outline)
    pen.line(foot, head)
    assert "counterfort" in pen.wall(tmp_path).unsupported


@pytest.mark.parametrize(("title", "is_selected"), [("SECTION A-A", False), ("WING WALL, SECTION A-A", True)])
def test_a_symmetrical_tee_is_offered_unless_it_is_called_a_wall(title, is_selected, tmp_path):
    pen = Pen()
    pen.polyline(Shape(3000, 400, 400, 1200, 1200).outline)
    pen.text(title, (1400, -800))
    (wall,) = pen.read(tmp_path)
    assert (wall.selected, wall.offered) == (is_selected, not is_selected)


@pytest.mark.parametrize(
    "title",
    [
        "ZAPATA MEDIANERA Z-2",
        "GROUND FLOOR",
        "SHEAR WALL SW1",
        "COMPOUND WALL SECTION",
        "BOLLARD SOCKET",
        "SECTION THROUGH DRAIN",
    ],
)
def test_a_title_of_something_else_leaves_it_offered_until_soil_is_shown(title, tmp_path):
    pen = Pen()
    pen.polyline(SHAPE.outline)
    pen.text(title, (1500, -800), 200)
    assert [(wall.selected, wall.offered) for wall in pen.read(tmp_path)] == [(False, True)]
    pen.text("BACKFILL", (2200, 2500))
    assert_is(pen.wall(tmp_path), SHAPE, pen)


@pytest.mark.parametrize(
    "title",
    [
        "DETAIL A",
        "SCALE 1:20",
        "TYPE B",
        "75 BLINDING",
        "Schnitt 1-1",
        "Mauer Nord",
        "SECTION - NORTH FACE",
        "TYPICAL CROSS SECTION AT CH. 0+120",
        "COUPE TRANSVERSALE AA",
        "도로 옹벽",
        "挡土墙",
    ],
)
def test_a_caption_that_names_nothing_else_does_not(title, tmp_path):
    pen = Pen()
    pen.polyline(SHAPE.outline)
    pen.text(title, (1500, -800), 200)
    assert_is(pen.wall(tmp_path), SHAPE, pen)


@pytest.mark.parametrize("title", ["RETAINING WALL CORNER DETAIL", "Stützwand Ansicht"])
def test_another_view_of_a_retaining_wall_is_no_section(title, tmp_path):
    pen = Pen()
    pen.polyline(Shape(1500, 300, 300, 0, 1500, 300).outline)
    pen.text(title, (900, -500))
    assert pen.selected(tmp_path) == []


def test_a_wall_with_the_ground_at_one_level_is_offered(tmp_path):
    pen = Pen()
    pen.polyline(SHAPE.outline)
    pen.line((-2000, 1000), (800, 1000), layer="GROUND")
    pen.line((SHAPE.rear_at(1000), 1000), (4000, 1000), layer="GROUND")
    pen.text("WALL SECTION", (1500, -800))
    (wall,) = pen.read(tmp_path)
    assert (wall.offered, "one level" in wall.why) == (True, True)


def test_a_label_of_another_member_leaves_a_plain_section_offered(tmp_path):
    pen = Pen()
    pen.polyline(SHAPE.outline)
    pen.text("SECTION 3-3", (1500, -800), 200)
    pen.text("COLUMN 400x400", (2200, 2000))
    assert [(wall.selected, wall.offered) for wall in pen.read(tmp_path)] == [(False, True)]


def test_dry_stone_is_no_solid_wall(tmp_path):
    pen = Pen()
    pen.polyline([(0, 0), (2000, 0), (2000, 3000), (1400, 3000)])
    pen.text("DRY STONE RETAINING WALL", (1000, -800))
    assert "no cantilever or gravity wall" in pen.wall(tmp_path).unsupported


def test_the_cells_of_a_title_block_are_no_wall_though_they_name_one(tmp_path):
    pen = Pen()
    pen.polyline(SHAPE.outline)
    pen.lines(box(6000, 0, 9000, 3500), closed=True)
    pen.line((6000, 500), (9000, 500))
    pen.line((6400, 500), (6400, 3500))
    for words, centre in (("RETAINING WALL", (7700, 2000)), ("Sheet 1", (7500, 250)), ("A", (6200, 2000))):
        pen.text(words, centre)
    assert pen.wall(tmp_path).section.toe == SHAPE.toe


def test_a_section_of_the_stem_is_a_walls(tmp_path):
    pen = Pen()
    pen.polyline(SHAPE.outline)
    pen.text("CROSS SECTION OF STEM", (1500, -600), 150)
    assert_is(pen.wall(tmp_path), SHAPE, pen)
