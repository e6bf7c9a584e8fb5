"""What a drawing shows that could turn a pass into a fail stops the pass, and one line settles it."""

import pytest

from tests.readers.dxf.drafting import Pen, Shape, box, checked

SHAPE = Shape(heel=2600)  # the stem's top runs from x = 800 to 1100 at y = 3850; the base ends at 3800


@pytest.fixture
def pen():
    pen = Pen()
    pen.polyline(SHAPE.outline)
    pen.text("RETAINING WALL RW-1", (1500, -800), 200)
    return pen


def ground(pen, to=9000):
    pen.line((1100, 3850), (to, 3850), layer="GROUND")


def upper_wall(pen, x=4500, y=3300):
    pen.polyline([(x + a, y + b) for a, b in Shape(2000).outline])


DOUBTS = {
    "ground above": (
        lambda pen: pen.line((1100, 4650), (6000, 4650), layer="GROUND"),
        "loads.permanent_surcharge = 16",
    ),
    "ground just above": (
        lambda pen: pen.line((1100, 3950), (6000, 3950), layer="GROUND"),
        "loads.permanent_surcharge = 2",
    ),
    "unnamed ground above": (
        lambda pen: pen.line((1100, 4350), (6000, 4350)),
        "loads.permanent_surcharge = 10",
    ),
    "labelled ground above": (
        lambda pen: (pen.line((2000, 4350), (6000, 4350)), pen.text("F.G.L.", (4000, 4450))),
        "loads.permanent_surcharge = 10",
    ),
    "a step in the ground": (
        lambda pen: pen.lines([(1100, 3850), (3000, 3850), (3000, 5500), (9000, 5500)], layer="GROUND"),
        "ground.slope = …",
    ),
    "a short bank": (lambda pen: pen.line((1100, 3850), (2800, 4700)), "ground.slope = …"),
    "hatched earth": (
        lambda pen: pen.hatch([(1200, 450), (5000, 450), (5000, 6000), (1100, 3850)], "EARTH"),
        "ground.slope = …",
    ),
    "a slope in words": (lambda pen: pen.text("BACKFILL SLOPE 1:2", (2500, 4200)), "ground.slope = …"),
    "rubble": (lambda pen: pen.text("RANDOM RUBBLE MASONRY", (-900, 2500)), '"reinforced"'),
    "gabions": (lambda pen: pen.text("GABION BASKETS", (-900, 2500)), 'open_question = ""'),
    "upper wall": (upper_wall, "loads.strip = []"),
    "footing": (lambda pen: (ground(pen), pen.polyline(box(4500, 2800, 5400, 3200))), "loads.strip = []"),
    "building": (lambda pen: pen.text("EXISTING BUILDING", (5000, 4500)), "loads.strip = []"),
    "parapet": (lambda pen: pen.polyline(box(870, 3850, 920, 4950)), "loads.line = []"),
    "surcharge": (lambda pen: pen.text("q = 10 kN/m²", (2600, 4200)), "loads.variable_surcharge = 10"),
    "general note": (
        lambda pen: pen.text("3. DESIGN SURCHARGE 250 psf", (30_000, 0)),
        "loads.variable_surcharge = 12",
    ),
    "water": (lambda pen: pen.text("WATER TABLE", (5000, 500)), 'open_question = ""'),
    "masonry": (lambda pen: pen.text("215 BLOCKWORK STEM", (3000, 2000)), '"reinforced"'),
    "piles elsewhere": (lambda pen: pen.text("ALL BASES ON PILES", (30_000, 0)), 'open_question = ""'),
}


@pytest.mark.parametrize("doubt", DOUBTS)
def test_it_stops_the_pass_until_its_line_is_written(doubt, pen, tmp_path):
    draw, line = DOUBTS[doubt]
    draw(pen)
    result = checked(pen, tmp_path)[0]
    assert (result.status, line in result.reason) == ("needs_input", True)
    line = line.replace("…", "5")
    assert checked(pen, tmp_path, line if "=" in line else f"stem_material = {line}")[0].status == "pass"


HARMLESS = {
    "ground at the top": ground,
    "a bank from the top": lambda pen: pen.line((1180, 3870), (5180, 4870), layer="GROUND"),
    "a wall beside it": lambda pen: upper_wall(pen, y=0),
    "a wall far behind": lambda pen: upper_wall(pen, x=12_000),
    "a footing in front": lambda pen: (ground(pen), pen.polyline(box(-2000, 2800, -1100, 3200))),
    "a coping": lambda pen: pen.polyline(box(750, 3850, 1150, 3950)),
    "no water": lambda pen: pen.text("NO GROUND WATER WAS MET", (5000, 500)),
    "a facing": lambda pen: pen.text("BRICK FACING TO STEM", (3000, 2000)),
}


@pytest.mark.parametrize("thing", HARMLESS)
def test_what_does_not_load_it_is_not_asked_about(thing, pen, tmp_path):
    HARMLESS[thing](pen)
    assert pen.selected(tmp_path)[0].questions == ()


@pytest.mark.parametrize(("given", "status"), [(5, "needs_input"), (10, "pass")])
def test_a_surcharge_for_all_walls_must_reach_the_drawings(given, status, pen, tmp_path):
    pen.text("SURCHARGE 10 kPa", (2600, 4200))
    assert checked(pen, tmp_path, top=f"loads.variable_surcharge = {given}")[0].status == status


@pytest.mark.parametrize(
    ("note", "strength"),
    [
        ("CONCRETE GRADE C20/25", "C20/25"),
        ("ALL CONCRETE SHALL BE M25", "C20/25"),
        ("M20 BOLTS", None),
        ("C12/15 BLINDING", None),
        ("CONCRETE C35/45", None),
    ],
)
def test_a_weaker_concrete_is_used(note, strength, pen, tmp_path):
    pen.text(note, (3000, 2000))
    assert pen.wall(tmp_path).measured.get("concrete.strength_class") == strength


def test_ground_below_the_top_of_the_toe_is_an_excavation(pen, tmp_path):
    ground(pen)
    pen.line((-2000, 250), (0, 250), layer="GROUND")
    assert pen.wall(tmp_path).measured["ground.excavation"] == 200 + (3850 - 250) / 10
