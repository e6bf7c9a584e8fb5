"""What a drawing says beside its outline: scale, names, ground, supports, and what is no wall."""

import math

import pytest

from tests.readers.dxf.drafting import Pen, Shape, assert_is, box, edges
from tests.readers.dxf.habits import gaps_and_overshoots, ground_lines

SHAPE = Shape()  # the stem stands from x = 800 to 1200, and its top from 800 to 1100 at y = 3850


@pytest.fixture
def pen():
    pen = Pen()
    pen.polyline(SHAPE.outline)
    return pen


def told(wall, words):
    return any(words in sentence for sentence in (*wall.assumptions, *wall.warnings))


def asked(wall, words):
    return any(words in question.words for question in wall.questions)


def at_scale(millimetres, header=4):
    pen = Pen()
    pen.scale, pen.drawing.header["$INSUNITS"] = millimetres, header
    pen.polyline(SHAPE.outline)
    return pen


@pytest.mark.parametrize("header", [0, 1, 2, 4, 5, 6])
@pytest.mark.parametrize(("scale", "unit"), [(1, "millimetres"), (10, "centimetres"), (1000, "metres")])
def test_the_header_does_not_settle_the_unit(scale, unit, header, tmp_path):
    pen = at_scale(scale, header)
    assert_is(wall := pen.wall(tmp_path), SHAPE, pen)
    assert told(wall, f"drawn in {unit}")


@pytest.mark.parametrize("scale", [0.2, 20, 25, 50])
@pytest.mark.parametrize("how", ["dimension", "typed", "exploded"])
def test_dimensions_settle_the_scale(how, scale, tmp_path):
    pen = at_scale(scale)
    if how == "exploded":
        for number, centre in (("3000", (1500, -300)), ("3400", (-300, 2150)), ("450", (-300, 225))):
            pen.text(number, centre)
    else:
        pen.dimension((0, 0), (3000, 0), (0, -500), "3.00 m" if how == "typed" else "<>", scale)
    assert_is(wall := pen.wall(tmp_path), SHAPE, pen)
    assert told(wall, "as its dimensions show")


@pytest.mark.parametrize(
    ("scale", "title"), [(20, "1:20"), (25, "M 1 : 25"), (1, "1:20"), (10, "1:50"), (1000, "1:25")]
)
def test_a_scale_in_the_title_counts_only_for_a_section_of_paper_size(scale, title, tmp_path):
    pen = at_scale(scale)
    pen.text(f"SECTION A-A {title}", (1500, -800), 4 * int(title[-2:]))
    assert_is(pen.wall(tmp_path), SHAPE, pen)


def test_the_project_file_overrides_the_unit(tmp_path):
    wall = at_scale(10).wall(tmp_path, unit="in")
    assert wall.section.stem_height == pytest.approx(340 * 25.4)
    assert told(wall, "as drawing_unit says")


@pytest.mark.parametrize("form", ["bulge", "arc", "chamfers", "splines", "uneven z"])
def test_curves_and_corners(form, tmp_path):
    pen, shape = Pen(), Shape(top_thickness=400)
    before, after = [(0, 0), (3000, 0), (3000, 450)], [(800, 450), (0, 450)]
    filleted = [(1200, 600), (1200, 3850), (800, 3850), *after, *before, (1350, 450)]
    if form == "bulge":
        bulges = [0] * (len(filleted) - 1) + [-math.tan(math.pi / 8)]
        pen.space.add_lwpolyline(
            [(*at, bulge) for at, bulge in zip(filleted, bulges, strict=True)], "xyb", close=True
        )
    elif form == "arc":
        pen.lines(filleted)
        pen.space.add_arc((1350, 600), 150, 180, 270)
    elif form == "chamfers":
        pen.lines(
            [*before, (1200, 450), (1200, 3825), (1175, 3850), (825, 3850), (800, 3825), *after], closed=True
        )
    for number, (start, end) in enumerate(edges(shape.outline)):
        if form == "splines":
            pen.space.add_open_spline([start, end], degree=1)
        elif form == "uneven z":
            pen.space.add_line((*start, 100 * number), (*end, -7))
    section = pen.wall(tmp_path).section
    sizes = section.stem_height, section.stem_thickness, section.toe, section.heel, section.base_thickness
    assert sizes == (3400, 400, 800, 1800, 450)
    extra = {"bulge": 150**2 * (1 - math.pi / 4), "arc": 150**2 * (1 - math.pi / 4), "chamfers": -625}
    assert section.polygon.area == pytest.approx(3000 * 450 + 400 * 3400 + extra.get(form, 0), abs=250)


def test_each_repair_is_listed(tmp_path):
    pen = Pen()
    gaps_and_overshoots(pen, SHAPE)
    pen.space.add_entity(pen.space[0].copy())
    wall = pen.wall(tmp_path)
    assert all(
        told(wall, words) for words in ("8 loose lines", "Gaps or overshoots closed: 8", "edges dropped: 1")
    )


def test_stem_and_base_on_the_layers_that_revit_exports(tmp_path):
    pen = Pen()
    for part, layer in ((SHAPE.stem, "A-WALL"), (box(0, 0, 3000, 450), "S-FNDN")):
        pen.lines(part, closed=True, layer=layer)
        pen.hatch(part, "AR-CONC", layer=f"{layer}-PATT")
    assert_is(pen.wall(tmp_path), SHAPE, pen)


def test_several_sections_each_take_their_own_title_and_side(tmp_path):
    pen = Pen()
    for number, height in enumerate((2000, 3000, 4000), 1):
        pen.origin, pen.mirrored = (14_000 * number, 0), number == 2
        pen.polyline(Shape(height).outline)
        ground_lines(pen, Shape(height))
        pen.text(f"SECTION RW-{number}", (1500, -700), 200)
    found = [(wall.name, wall.section.stem_height, wall.soil_side) for wall in pen.selected(tmp_path)]
    assert found == [("RW-1", 2000, "right"), ("RW-2", 3000, "left"), ("RW-3", 4000, "right")]


def test_ground_levels_and_slope(pen, tmp_path):
    pen.lines([(SHAPE.rear_at(3700), 3700), (5104, 3700 + 4000 * math.tan(math.radians(15))), (8000, 4772)])
    pen.line((-2000, 900), (800, 900))
    pen.line((-3000, 2500), (6000, 2600), layer="EXISTING GROUND")
    pen.line((SHAPE.rear_at(2000), 2000), (4000, 2000))
    pen.text("GWL", (3000, 2100))
    wall = pen.wall(tmp_path)
    expected = {"freeboard": 150, "slope": 15, "slope_length": 4000, "depth_over_toe": 450}
    assert wall.measured == pytest.approx(
        {f"ground.{key}": value for key, value in expected.items()}, rel=0.002
    )
    assert wall.soil_side == "right"
    assert asked(wall, "ground.water_level")


@pytest.mark.parametrize(
    ("label", "at", "side"),
    [
        ("HEEL", (300, -250), "left"),
        ("TOE", (300, -250), "right"),
        ("Erdseite", (2000, 2500), "right"),
        ("C30/37", (2000, 2500), None),
    ],
)
def test_a_label_names_the_side_and_the_shape_does_not(pen, label, at, side, tmp_path):
    pen.text(label, at)
    assert pen.wall(tmp_path).soil_side == side


def test_hatched_earth_shows_the_side(pen, tmp_path):
    pen.hatch(box(-2000, 450, 800, 3850), "EARTH")
    pen.hatch([(1200, 450), (4000, 450), (4000, 900), (SHAPE.rear_at(900), 900)], "EARTH")
    assert pen.wall(tmp_path).soil_side == "left"


@pytest.mark.parametrize(
    ("slab", "height"), [(box(-4000, 3600, 800, 3850), 3275), (box(-4000, 3850, 1100, 4100), 3400)]
)
def test_a_floor_is_noted_and_is_no_ground(pen, slab, height, tmp_path):
    pen.polyline(slab)
    pen.polyline(box(-4000, 450, 800, 600))
    assert_is(wall := pen.wall(tmp_path), SHAPE, pen)
    assert (wall.floors, wall.soil_side, wall.settings.prop_height) == ((height,), None, None)


SUPPORTS = {
    "counterfort line": lambda pen: pen.line((3000, 450), (1100, 3850)),
    "counterfort shape": lambda pen: pen.polyline([(1200, 450), (3000, 450), (1100, 3850)]),
    "buttress line": lambda pen: pen.line((0, 450), (800, 3000)),
    "counterfort note": lambda pen: pen.text("COUNTERFORTS AT 3000 C/C", (3000, 2500)),
    "piles shapes": lambda pen: [pen.polyline(box(x, -3000, x + 450, 75)) for x in (200, 2200)],
    "piles lines": lambda pen: [pen.line((x, 0), (x, -2000)) for x in (200, 650, 2200, 2650)],
    "anchors line": lambda pen: pen.line((700, 2800), (9000, 500)),
    "GABION title": lambda pen: pen.text("GABION RETAINING WALL", (1500, -800)),
}


@pytest.mark.parametrize("support", SUPPORTS)
def test_what_only_looks_like_a_cantilever_is_unsupported(pen, support, tmp_path):
    SUPPORTS[support](pen)
    pen.text("WALL W1", (1500, -1200))
    assert support.split()[0] in pen.wall(tmp_path).unsupported


def test_the_slope_of_an_excavation_is_no_counterfort(pen, tmp_path):
    pen.lines([(3000, 0), (3500, 0), (6000, 3850)])
    assert_is(pen.wall(tmp_path), SHAPE, pen)


@pytest.mark.parametrize(
    ("title", "material"), [("BRICK RETAINING WALL", "masonry"), ("BRICK FACED RETAINING WALL", None)]
)
def test_a_title_names_masonry(pen, title, material, tmp_path):
    pen.text(title, (1500, -800))
    assert pen.wall(tmp_path).measured.get("stem_material") == material


def test_a_stem_is_never_read_short(tmp_path):
    lifts, broken = Pen(), Pen()
    for part, layer in (
        (box(0, 0, 3000, 450), "BASE"),
        (box(800, 450, 1300, 2000), "LIFT"),
        (box(800, 2000, 1100, 3850), "WALL"),
    ):
        lifts.polyline(part, layer=layer)
    broken.lines(
        [(800, 2000), (800, 450), (0, 450), (0, 0), (3000, 0), (3000, 450), (1200, 450), (1200, 2000)]
    )
    broken.lines([(700, 2000), (950, 2000), (980, 2060), (1020, 1940), (1050, 2000), (1300, 2000)])
    for (wall,) in (lifts.read(tmp_path), broken.read(tmp_path)):
        assert wall.offered
        assert wall.unsupported
        assert wall.section is None


@pytest.mark.parametrize(
    ("caption", "outline"),
    [
        ("PAD FOOTING F1", Shape(2500, 400, 400, 1000, 1000, 500).outline),
        ("STRIP FOUNDATION", Shape(1200, 300, 300, 300, 300, 300).outline),
        ("L 150x100x10", Shape(140, 10, 10, 0, 90, 10).outline),
        ("PLAN", Shape(6000, 300, 300, 0, 4000, 300).outline),
    ],
)
def test_other_things_with_a_walls_shape_are_selected_only_by_a_pattern(caption, outline, tmp_path):
    pen, width = Pen(), max(x for x, _ in outline)
    pen.polyline(outline)
    pen.text(caption, (width / 2, -width / 4), width / 15)
    (wall,) = pen.read(tmp_path)
    assert (wall.selected, caption in wall.why) == (False, True)
    assert pen.wall(tmp_path, patterns=[wall.id]).id == wall.id


def test_a_frozen_layer_is_not_read_and_paper_space_is_read_last(tmp_path):
    pen = Pen()
    pen.drawing.layers.add("OLD").freeze()
    pen.polyline(Shape(2000).outline, layer="OLD")
    pen.space = pen.drawing.layout("Layout1")
    pen.polyline(SHAPE.outline)
    wall = pen.wall(tmp_path)
    assert (wall.section.stem_height, told(wall, "layout 'Layout1'")) == (3400, True)


@pytest.mark.parametrize(
    ("note", "is_load"),
    [
        ("SURCHARGE 20 kPa", True),
        ("q = 10 kN/m²", True),
        ("Verkehrslast", True),
        ("ALLOWABLE BEARING 150 kN/m2", False),
    ],
)
def test_a_load_on_the_drawing_is_pointed_out(note, is_load, pen, tmp_path):
    pen.text(note, (2600, 4200))
    assert asked(pen.wall(tmp_path), "speaks of a load") is is_load


def test_a_pattern_fits_the_mark_within_a_title(pen, tmp_path):
    pen.text("RETAINING WALL RW-1 (TYP.)", (1500, -800))
    assert "RW-1" in pen.wall(tmp_path).labels


@pytest.mark.parametrize("caption", ["TYPE A", "Wall type 2", "Typ B1"])
def test_a_type_under_a_section_is_its_name(caption, pen, tmp_path):
    pen.text(caption, (1500, -800))
    assert pen.wall(tmp_path).name == caption


@pytest.mark.parametrize("short", [30, 50, 100])
def test_a_level_line_that_stops_short_of_a_corner_is_no_gap(short, tmp_path):
    pen = Pen()
    pen.lines(SHAPE.outline, closed=True)
    pen.line((-1500, 3850), (800 - short, 3850))
    pen.line((-1500, 0), (-short, 0))
    assert_is(wall := pen.wall(tmp_path), SHAPE, pen)
    assert not told(wall, "Gaps")


@pytest.mark.parametrize("layer", ["0", "TEXT"])
@pytest.mark.parametrize(("tip", "side"), [((2000, 2000), None), ((400, 2000), "left")])
def test_a_label_whose_exploded_leader_crosses_the_stem_is_no_evidence(tip, side, layer, pen, tmp_path):
    pen.text("BACKFILL", (-700, 2700))
    pen.lines([(-250, 2700), (0, 2700), tip], layer=layer)
    assert pen.wall(tmp_path).soil_side == side


def test_a_bank_that_stops_short_of_the_face_is_still_the_ground(pen, tmp_path):
    pen.line((1180, 3750), (5180, 4750))
    wall = pen.wall(tmp_path)
    assert (wall.soil_side, wall.measured["ground.slope"]) == ("right", pytest.approx(14, abs=0.4))


@pytest.mark.parametrize("tip", [800, 720], ids=["on the face", "behind an arrowhead"])
@pytest.mark.parametrize(("note", "centre"), [("FAIR FACED FINISH", (-2900, 4100)), ("1", (-1950, 4150))])
def test_an_exploded_leader_to_a_face_is_no_ground_line(note, centre, tip, pen, tmp_path):
    pen.line((-1700, 4100), (tip, 3200))
    pen.text(note, centre)
    assert pen.wall(tmp_path).soil_side is None


@pytest.mark.parametrize("note", ["1:4", "1V : 4H", "SLOPE 14°"])
def test_a_gradient_by_a_bank_does_not_make_it_a_leader(note, pen, tmp_path):
    pen.line((1120, 3750), (4120, 4500))
    pen.text(note, (4120, 4750))
    assert pen.wall(tmp_path).measured["ground.slope"] == pytest.approx(14, abs=0.2)


def test_a_curved_leader_through_the_stem_is_no_ground_line(pen, tmp_path):
    pen.text("BACKFILL", (-700, 2950))
    arc = [(700 + 2150 * math.cos(a / 20), 950 + 2150 * math.sin(a / 20)) for a in range(20, 41)]
    pen.polyline(arc, closed=False)
    assert pen.wall(tmp_path).soil_side != "left"


def test_a_sections_cut_line_is_not_the_ground(tmp_path):
    pen, shape = Pen(), Shape(top_thickness=400)
    pen.polyline(shape.outline)
    pen.lines([(-1500, 3200), (-1500, 3000), (shape.toe, 3000)])
    pen.text("A", (-1500, 3350), 200)
    pen.line((shape.rear, 3000), (4500, 3000))
    assert pen.wall(tmp_path).soil_side is None
