"""Typed dimensions: a base width, a sloping top, and corrections to a drawn wall."""

from dataclasses import replace

import pytest
from shapely import Polygon

import rw_bim
from rw_bim.model.errors import InputError
from rw_bim.model.outline import section_from_outline
from rw_bim.model.wall import Question, Segment
from rw_bim.readers.typed.layering import Layering
from rw_bim.readers.typed.project import read_toml
from rw_bim.writers.project.typed_walls import project_text
from tests.command import QUICK_SOIL, put, typed
from tests.walls import make_section, make_wall

TEE = {"stem_height": 3000, "stem_thickness": 300, "toe": 800, "heel": 1900, "base_thickness": 400}
# A front face with a kink, which no dimensions describe.
ODD = [
    (0, 0),
    (3000, 0),
    (3000, 400),
    (1100, 400),
    (1100, 3400),
    (850, 3400),
    (800, 2000),
    (800, 400),
    (0, 400),
]


def sizes(section):
    return {name: getattr(section, name) for name in TEE}


@pytest.fixture
def correct(tmp_path):
    def apply(lines, section=None, **changes):
        section = section or make_section(**TEE)
        segment = Segment(0, 5000, section, section, in_drawing=(1, 0, 0, 1, 0, 0))
        wall = replace(make_wall(name="A"), **{"kind": "dxf", "segments": (segment,)} | changes)
        project = read_toml(put(tmp_path / "p.toml", f'[[wall]]\nmatch = "A"\n{lines}'))
        return Layering(project).apply(wall)

    return apply


@pytest.mark.parametrize("odd", [False, True])
@pytest.mark.parametrize(("name", "value"), [*zip(TEE, (10600, 450, 500, 2500, 600), strict=True)])
def test_one_dimension_is_corrected_and_the_others_stay(correct, name, value, odd):
    wall = correct(f"section.{name} = {value}", section_from_outline(Polygon(ODD))[0] if odd else None)
    assert sizes(wall.section) == TEE | {name: value}
    assert f"section.{name} = {value} mm, where the source has {TEE[name]} mm" in wall.assumptions[0]
    assert wall.segments[0].in_drawing is None


def test_the_heel_is_the_overhang_under_the_soil(correct):
    wall = correct("section.heel = 1000", soil_side="left")
    assert (wall.section.toe, wall.section.heel) == (1000, 1900)
    wall = correct('section.toe = 2500\nretained_side = "long"', soil_side=None)
    assert (wall.section.toe, wall.retained_side) == (2500, "right")
    assert correct("section.base_width = 3500").section.heel == 2400
    assert "retained_side" in correct("section.heel = 1000", soil_side=None).settings.open_question
    assert not correct("section.stem_height = 4000", soil_side=None).questions


@pytest.mark.parametrize(("position", "moved"), [(0, 0), (800, 1000), (2700, 2900)])
def test_a_key_keeps_its_place_as_the_toe_grows(correct, position, moved):
    section = make_section(**TEE, key={"position": position, "depth": 400, "thickness": 300})
    key = correct("section.toe = 1000", section).section.key
    assert (key.position, key.thickness) == (moved, 300)


def test_a_correction_settles_the_question_about_it(correct):
    questions = (Question("Height?", ("section.stem_height",)), Question("Toe?", ("section.toe",)))
    assert correct("section.stem_height = 4000", questions=questions).settings.open_question == "Toe?"


def test_a_model_is_not_corrected(correct):
    with pytest.raises(InputError, match="change the model"):
        correct("section.toe = 900", kind="ifc")


def test_a_base_width_stands_for_the_heel(tmp_path):
    text = typed().replace("heel = 2400", 'base_width = "3.6 m"')
    assert rw_bim.read(put(tmp_path / "w.toml", text))[0].section.heel == 2400
    for wrong, words in (("heel = 2400, base_width = 3000", "make 3600"), ("base_width = 900", "less than")):
        with pytest.raises(InputError, match=words):
            rw_bim.read(put(tmp_path / "w.toml", typed().replace("heel = 2400", wrong)))


@pytest.mark.parametrize(("start", "end"), [(3400, 1700), (1700, 3400)])
def test_a_sloping_top_is_one_wall_and_stays_one(tmp_path, start, end):
    heights = f"stem_height = {start}, stem_height_end = {end}, stem_top_thickness = 300"
    (wall,) = rw_bim.read(
        put(tmp_path / "w.toml", QUICK_SOIL + typed().replace("stem_height = 3400", heights))
    )
    (segment,) = wall.segments
    tops = {s.stem_height: s.stem_top_thickness for s in (segment.start_section, segment.end_section)}
    assert (segment.start_section.stem_height, tops) == (start, {3400: 300, 1700: 350})
    (again,) = rw_bim.read(put(tmp_path / "again.toml", project_text([wall])))
    assert again.segments == wall.segments
    (result,) = rw_bim.design([wall])
    assert (result.status, len(result.cases), bool(result.cage)) == ("pass", 2, True)
