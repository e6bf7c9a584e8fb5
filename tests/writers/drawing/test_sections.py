"""The dimensioned sections that `convert --to dxf` writes."""

from dataclasses import replace

import pytest

import rw_bim
from rw_bim.writers.drawing import write_dxf_sections
from tests.writers.drawing.cases import WALLS
from tests.writers.drawing.paper import Page, audited, on_layer


@pytest.fixture(scope="module")
def converted(tmp_path_factory):
    path = tmp_path_factory.mktemp("sections") / "sections.dxf"
    write_dxf_sections(list(WALLS.values()), path)
    return path


def shapes(wall):
    ends = [end for segment in wall.segments for end in (segment.start_section, segment.end_section)]
    return wall.name, [[(round(x), round(y)) for x, y in end.outline] for end in ends]


def test_no_text_touches_anything_and_no_verdict_is_implied(converted):
    model = audited(converted).modelspace()
    page = Page("model").add(model)
    assert page.overlaps() == []
    assert not on_layer(model, "BARS")
    assert "Pass" not in page.words
    assert set(WALLS) <= {words for words, _, _ in page.texts}


def test_they_are_read_back_as_the_same_walls(converted):
    found = rw_bim.read(converted)
    assert [shapes(wall) for wall in found] == [shapes(wall) for wall in WALLS.values()]
    assert [wall.retained_side for wall in found] == [wall.retained_side for wall in WALLS.values()]


@pytest.mark.parametrize("name", ["Stepped, keyed", "Sloping wing", "Two heights"])
def test_a_sheet_is_read_back_as_its_wall_alone(drawn, name):
    assert [shapes(wall) for wall in rw_bim.read(drawn(name)[0])] == [shapes(WALLS[name])]


@pytest.mark.parametrize("name", [r"{\C1;red} \P \U+0041 50%%d ^J", "Стена n°2 Żółć"])
def test_a_name_survives(tmp_path, name):
    write_dxf_sections([replace(WALLS["Tee"], name=name)], tmp_path / "one.dxf")
    assert [wall.name for wall in rw_bim.read(tmp_path / "one.dxf")] == [name]
