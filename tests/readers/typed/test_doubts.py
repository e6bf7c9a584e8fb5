"""Values that can be read two ways, other spellings, and the limits of one wall."""

from dataclasses import replace

import pytest

import rw_bim
from rw_bim.model.errors import InputError
from rw_bim.model.reinforcement import Bars
from rw_bim.pipeline.both_readings import check_each_reading
from rw_bim.readers.typed.layering import Layering
from rw_bim.readers.typed.project import read_toml
from rw_bim.writers.project.typed_walls import project_text
from tests.command import QUICK_SOIL, put, typed
from tests.walls import make_wall


@pytest.fixture
def read(tmp_path):
    return lambda text: rw_bim.read(put(tmp_path / "site.toml", text))[0]


@pytest.fixture
def check(read):
    return lambda more, **sizes: check_each_reading(read(QUICK_SOIL + typed(more=more, **sizes)))


@pytest.mark.parametrize(
    ("line", "heel", "as_read", "other"),
    [
        ("loads.strip = [{ width = X, variable = 150 }]", 2400, "30 mm", "30 m"),
        ("ground.water_level = X", 2400, "3 mm", "3 m"),
        ("ground.slope = 22\nground.slope_length = X", 1400, "40 mm", "40 m"),
        ("retained_soil.unit_weight = X\nloads.variable_surcharge = 0", 300, "2 kN/m³", "2 t/m³"),
    ],
)
def test_readings_that_differ_need_input(check, line, heel, as_read, other):
    values = (f'"{as_read}"', f'"{other}"', as_read.split()[0])
    written = [check(line.replace("X", value), heel=heel) for value in values]
    assert [result.status for result in written] == ["pass", "fail", "needs_input"]
    assert f'write "{as_read}" or "{other}"' in written[2].reason


def test_equal_verdicts_stand_with_an_assumption(check):
    for heel, status in ((2400, "pass"), (300, "fail")):
        result = check("loads.line = [{ offset = 1, permanent = 1 }]", heel=heel)
        assert (result.status, result.wall.settings.open_question) == (status, "")
        assert "The verdict is the same both ways" in result.assumptions[-1]


def test_doubts_that_matter_only_together(check):
    # A slope 15 mm long is nothing, and so is one of 0.4°. Their other readings are 15 m and 21.8°.
    lines = "ground.slope = {}\nground.slope_length = {}"
    values = [('"0.4°"', 15), (0.4, '"15 mm"'), (0.4, 15)]
    assert [check(lines.format(*pair), heel=1400).status for pair in values] == [
        "pass",
        "pass",
        "needs_input",
    ]


def test_another_question_stays_open(check):
    result = check("ground.freeboard = 1\nopen_question = 'Is it there?'")
    assert (result.status, result.reason.startswith("Is it there?")) == ("needs_input", True)


def test_a_dimension_and_an_impossible_reading(check):
    assert "section.heel = 2 is read as 2 mm" in check("", heel=2).reason
    assert "above the top of the wall" in check("ground.water_level = 9").reason


def test_a_doubt_is_not_lost_by_convert_or_size(read):
    wall = read(QUICK_SOIL + typed(more="ground.water_level = 3"))
    assert check_each_reading(read(project_text([wall]))).status == "needs_input"
    assert rw_bim.size([wall])[0].result.status == "needs_input"
    settled = read(typed(more='ground.water_level = "3 mm"\nretained_soil.unit_weight = "4 kN/m³"'))
    assert not read(project_text([settled])).questions


def test_a_walls_length_never_passes_as_a_few_mm(read):
    wall = read(typed().replace("3000", "24.5"))
    assert (wall.length, "length = 24.5 is taken as 24.5 m" in wall.assumptions[0]) == (24_500, True)
    result = check_each_reading(read(QUICK_SOIL + typed().replace("3000", "150")))
    assert (result.status, 'write "150 mm" or "150 m"' in result.reason) == ("needs_input", True)


@pytest.mark.parametrize(
    ("line", "source"),
    [
        ("ground.slope = 0", {"measured": {"ground.slope": 22}}),
        ('retained_side = "right"', {"soil_side": "left"}),
    ],
)
def test_a_value_for_all_walls_does_not_pass_one_that_the_source_shows_worse(read, tmp_path, line, source):
    found = replace(make_wall(), segments=read(typed(heel=1400)).segments, kind="dxf", **source)

    def status(text):
        return check_each_reading(Layering(read_toml(put(tmp_path / "p.toml", text))).apply(found)).status

    key, _, value = line.rpartition(".")[2].partition(" = ")
    top = (
        QUICK_SOIL.replace("[ground]", f"[ground]\n{key} = {value}")
        if "." in line
        else f"{line}\n{QUICK_SOIL}"
    )
    assert [status(QUICK_SOIL), status(top)] == ["fail", "needs_input"]
    assert status(f'{top}[[wall]]\nmatch = "RW1"\n{line}') == "pass"


@pytest.mark.parametrize(
    ("key", "spellings", "value"),
    [
        ("code", ["EC7", "Eurocode 7", "BS EN 1997-1:2004", "en 1997-1"], "EN1997"),
        ("code", ["BS 8002:1994"], "BS8002"),
        ("approach", ["2", "DA 2", "Design Approach 2"], "DA2"),
        ("annex", ["UK NA", "UK National Annex"], "UK"),
        ("concrete.strength_class", ["RC32/40", "32/40", "C 32-40"], "C32/40"),
        ("ground.slope", ["1:3", "1 in 3", "1V:3H", "3H:1V", "2 : 6", "33,33 %"], 18.43),
        ("ground.front_slope", ["level"], 0),
        (
            "bars.stem_rear",
            ["T16@150 c/c", "H16 at 150 crs", "Ø16/15", "16mm dia @ 150mm", "B16-150"],
            Bars(16, 150),
        ),
    ],
)
def test_spellings(read, key, spellings, value):
    for spelling in spellings:
        found = read(typed(more=f'{key} = "{spelling}"')).settings
        for name in key.split("."):
            found = getattr(found, name)
        assert found == value, spelling


def test_grades(read):
    settings = read(typed(more='steel = "B450C"\nconcrete.grade = "RC28/35"')).settings
    assert (settings.steel.grade, settings.concrete.strength_class) == ("B450C", "C28/35")


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ('ground.slope = "2:1"', 'write "2H:1V" or "2V:1H"'),
        ('code = "BS 8002:2015"', "code must be"),
        ('bars.stem_rear = "R16@150"', "not a layer of bars"),
        ("loads.line = [{ offset = -0.5 }]", 'write "-0.5 m"'),
        (f"loads.line = [{'{ variable = 1 },' * 26}]", "loads.line has 26 items, above the limit of 25"),
        (f"base_soil.layers = [{'{},' * 21}]", "base_soil.layers has 21 items"),
    ],
    ids=lambda text: text[:20],
)
def test_refusals(read, line, words):
    with pytest.raises(InputError, match=words):
        read(typed(more=line))


def test_limits_on_size(read):
    with pytest.raises(InputError, match="length is 9000 m, above the limit of 2000 m"):
        read(typed().replace("3000", '"9000 m"'))
    with pytest.raises(InputError, match="above the limit of 100 m"):
        read(typed(heel='"2400 m"'))
    with pytest.raises(InputError, match=r"section\.outline has 501 items"):
        read(f"[[wall]]\nsection.outline = [{'[0, 0],' * 501}]")
    wall = read(QUICK_SOIL + typed())
    (result,) = rw_bim.design([replace(wall, segments=(replace(wall.segments[0], end=9e6),))])
    assert (result.status, "limit of 2000 m" in result.reason) == ("unsupported", True)
