import codecs
from dataclasses import replace

import pytest

import rw_bim
from rw_bim.model.errors import InputError
from rw_bim.model.wall import NOMINAL_LENGTH, Segment
from rw_bim.readers.typed.layering import Layering
from rw_bim.readers.typed.project import read_toml
from tests.command import SOIL, put, typed
from tests.walls import make_wall


@pytest.fixture
def read(tmp_path):
    return lambda text: rw_bim.read(put(tmp_path / "site.toml", text))


@pytest.fixture
def layered(tmp_path):
    """A wall from a model, or from what `changes` say, under a project file."""

    def apply(text="# no values", **changes):
        wall = replace(make_wall(name="RW-1a"), **{"kind": "ifc", "source": "site.ifc"} | changes)
        return Layering(read_toml(put(tmp_path / "site.toml", text))).apply(wall)

    return apply


def test_later_layers_win_key_by_key(layered):
    wall = layered(
        "[ground]\nfreeboard = 102\ndepth_over_toe = 202\nexcavation = 302\n"
        '[[wall]]\nmatch = "rw-1*"\nground.excavation = 304\n'
        '[[wall]]\nmatch = "other"\nground.excavation = 999\n',
        measured={"ground.slope": 1, "ground.freeboard": 101, "ground.depth_over_toe": 201},
        stated={"ground.depth_over_toe": 203, "ground.excavation": 303},
    )
    ground = wall.settings.ground
    assert (ground.slope, ground.freeboard, ground.depth_over_toe, ground.excavation) == (1, 102, 203, 304)
    assert wall.origins == {
        "ground.slope": "model",
        "ground.freeboard": "project file",
        "ground.depth_over_toe": "model",
        "ground.excavation": "project file",
    }
    assert wall.project_source.endswith("site.toml")


def test_the_later_of_two_matches_wins_and_a_list_is_replaced_whole(layered):
    wall = layered(
        "loads.line = [{ permanent = 5 }, { variable = 6 }]\n"
        '[[wall]]\nmatch = ["none", "RW*"]\nground.slope = 5\nground.freeboard = 100\n'
        '[[wall]]\nmatch = "*a"\nground.slope = 10\nloads.line = [{ permanent = 7 }]\n'
    )
    assert (wall.settings.ground.slope, wall.settings.ground.freeboard) == (10, 100)
    assert [load.permanent for load in wall.settings.loads.line] == [7]


def test_a_models_properties_may_be_spelt_freely(layered):
    stated = {"Retained_Soil_Unit_Weight": "20 kN/m3", "Base held": "Yes", "CODE": "bs 8002", "slope": 5}
    settings = layered(stated=stated).settings
    assert (settings.retained_soil.unit_weight, settings.base_held) == (20, True)
    assert (settings.code, settings.ground.slope) == ("BS8002", 5)


def test_an_unknown_property_is_refused(layered):
    with pytest.raises(InputError, match=r'site.ifc: RW-1a: RWBIM_Input: .*"ground.slope"'):
        layered(stated={"ground.slop": 5})


def test_a_tiny_measured_length_is_not_mistaken_for_metres(layered):
    wall = layered(measured={"ground.freeboard": 1.5})
    assert (wall.settings.ground.freeboard, wall.warnings) == (1.5, ())


def test_ground_measured_for_the_other_side_is_not_used(layered):
    measured = {"ground.depth_over_toe": 900, "concrete.strength_class": "C35/45"}
    assert layered('retained_side = "right"', measured=measured).settings.ground.depth_over_toe == 900
    wall = layered('retained_side = "left"', measured=measured)
    assert (wall.settings.ground.depth_over_toe, wall.settings.concrete.strength_class) == (0, "C35/45")
    assert "ground levels are not used" in wall.warnings[0]


def test_length_stretches_a_drawn_wall_but_not_a_models(layered):
    assert layered("length = 2500").length == 6000
    assert layered("length = 2500", kind="dxf").length == 2500
    section = make_wall().section
    unknown = layered(kind="dxf", segments=(Segment(0, NOMINAL_LENGTH, section, section),))
    assert "10 m long" in unknown.assumptions[0]


def test_a_typed_wall_names_its_own_toe_unless_it_says_otherwise(read):
    own, either = read('retained_side = "short"\n' + typed("A") + typed("B", more="either_side = true"))
    assert (own.retained_side, own.settings.retained_side) == ("right", None)
    assert either.retained_side == "left"
    assert read(typed(more="either_side = true"))[0].retained_side is None


def test_a_file_of_walls_overrides_the_project_and_is_overridden_by_its_matches(tmp_path):
    project = put(tmp_path / "p.toml", SOIL + '[[wall]]\nmatch = "A"\nground.freeboard = 300\n')
    walls = put(
        tmp_path / "w.toml", "ground.depth_over_toe = 50\n" + typed("A", more="ground.freeboard = 100")
    )
    settings = rw_bim.read(walls, project)[0].settings
    assert settings.base_soil.unit_weight == 19
    assert (settings.ground.depth_over_toe, settings.ground.freeboard) == (50, 300)


def test_strings_carry_units(read):
    (wall,) = read(typed(more='ground.water_level = "1.2 m"\nloads.variable_surcharge = "0.01 MPa"'))
    assert (wall.settings.ground.water_level, wall.settings.loads.variable_surcharge) == (1200, 10)


def test_walls_of_one_name_get_distinct_ids(read):
    assert [wall.id for wall in read(typed("A") + typed("A") + typed("A (2)"))] == ["A", "A (2)", "A (2) (2)"]


def test_a_length_that_looks_like_metres_is_not_taken_in_silence(read):
    (wall,) = read(
        typed(more='ground.water_level = 2\nloads.line = [{ offset = 1 }]\nground.freeboard = "2 mm"')
    )
    assert [each.words.split()[0] for each in wall.questions] == ["ground.water_level", "loads.line.offset"]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("[retained_soil]\nfriction_angel = 30", 'the nearest known one is "retained_soil.friction_angle"'),
        ("[retaind_soil]\nunit_weight = 18", 'the nearest known one is "retained_soil"'),
        ("[grund]\n[loads]", 'the nearest known one is "ground"'),
        ("[loads]\nslope = 5", 'the nearest known one is "ground.slope"'),
        ("[[walls]]\nname = 'A'", 'the nearest known one is "wall"'),
        ("match = 'A'", "belongs in a [[wall]]"),
        (typed().replace("heel", "heal"), 'the nearest known one is "section.heel"'),
        (typed(more="loads.line = [{ permanant = 1 }]"), '"loads.line.permanent"'),
        (typed(heel=-5), "[[wall]] 1 (RW1): section.heel must be at least 0, not -5"),
        (typed(heel="nan"), "section.heel must be a finite number"),
        (typed(heel='"2 kN"'), "section.heel: the unit 'kN' does not fit"),
        (typed(heel=2.4), 'write "2.4 m"'),
        (typed().replace("toe = 800, ", ""), "section.toe is missing"),
        (typed(more="loads.line = [{}, { variable = -1 }]"), "loads.line.2.variable must be at least 0"),
        (typed(more='retained_side = "long"'), "names its own toe and heel"),
        (typed(more='match = "A"'), "with a match it may not have a name"),
        ("[[wall]]\nname = 'A'", "needs a section"),
        ("[[wall]]\nmatch = 'A'\nground.slope = 80", "(A): ground.slope must be at most 55"),
        ("ground.water_level = inf", "ground.water_level must be a finite number"),
        ("ground.slope = true", "a number is needed"),
        ("ground = 5", "ground is a table"),
        ("code.name = 5", "code takes a value"),
        ("code = 'ACI'", "code must be 'EN1997', 'BS8002' or 'CP2', not 'ACI'"),
        ("base_held = 'perhaps'", "base_held must be true or false"),
        ("code = 'CP2'\nCODE = 'CP2'", "code is given twice"),
        ("wall = 3", "start each with [[wall]]"),
        ("[ground]\nslope = 7,5", "line 2, column 10): slope = 7,5; write decimals with a point"),
        ("length = 3.4 m", "in quotes"),
        ("code = “CP2”", "straight quotes"),
        (typed()[:-20], "not valid TOML"),
        (" \n", "the file is empty"),
    ],
)
def test_a_fault_is_named(read, text, words):
    with pytest.raises(InputError) as raised:
        read(text)
    assert raised.value.source.endswith("site.toml")
    assert words in raised.value.message


def test_a_fault_in_one_typed_wall_spares_the_others(tmp_path):
    errors = []
    path = put(tmp_path / "w.toml", typed("A", heel=-1) + typed("B") + typed("C", more="ground.slope = 70"))
    assert [wall.name for wall in rw_bim.read(path, on_error=errors.append)] == ["B"]
    assert ["(A)" in errors[0].message, "(C)" in errors[1].message] == [True, True]


TEXT = 'annex = "UK"\n' + SOIL + typed("RW", more='concrete.unit_weight = "24 kN/m³"')


@pytest.mark.parametrize(
    "content",
    [
        codecs.BOM_UTF8 + TEXT.encode(),
        TEXT.encode("utf-16"),
        TEXT.encode("utf-16-be"),
        TEXT.encode("cp1252"),
        TEXT.replace("\n", "\r\n").encode(),
        TEXT.replace("\n", "\r").encode() + b"\x1a",
        TEXT.replace(" = ", "\xa0= ").encode(),
        TEXT.upper().encode(),
        TEXT.replace('"UK"', '"uk"').replace("[[wall]]", "[Wall]").encode(),
    ],
    ids=["bom", "utf16", "bare-utf16", "cp1252", "crlf", "cr", "nbsp", "capitals", "one-bracket"],
)
def test_a_file_as_people_save_it(tmp_path, content):
    (tmp_path / "w.toml").write_bytes(content)
    (wall,) = rw_bim.read(tmp_path / "w.toml")
    assert (wall.name, wall.section.heel, wall.warnings) == ("RW", 2400, ())
    assert (wall.settings.annex, wall.settings.concrete.unit_weight) == ("UK", 24)


@pytest.mark.parametrize(("name", "code_page"), [("Stützwand Süd", "cp1252"), ("Подпорная стена", "cp1251")])
def test_a_guessed_code_page_is_shown(tmp_path, name, code_page):
    (tmp_path / "w.toml").write_bytes(typed("NAME").replace("NAME", name).encode(code_page))
    (wall,) = rw_bim.read(tmp_path / "w.toml")
    assert wall.name == name
    assert code_page in wall.warnings[0]
