import json

import pytest

from rw_bim.readers.dxf import read_dxf
from tests.walls import SHARED

_EXPECTED = SHARED / "corpus" / "expected.json"
_ENTRIES = json.loads(_EXPECTED.read_text(encoding="utf-8")) if _EXPECTED.exists() else {"dxf/absent": {}}


def _measured(wall):
    section = wall.section
    sizes = ("stem_height", "stem_thickness", "stem_top_thickness", "base_width", "base_thickness")
    found = {name: getattr(section, name) for name in sizes}
    found["short"], found["long"] = sorted((section.toe, section.heel))
    if wall.soil_side:
        facing = section if wall.soil_side == "right" else section.mirrored()
        found |= {"toe": facing.toe, "heel": facing.heel}
    return found


@pytest.mark.parametrize("name", [name for name in _ENTRIES if name.startswith("dxf/")])
def test_corpus_drawing(shared, name):
    """`toe` and `heel` are expected only where the drawing shows the side, so none may be invented."""
    selected = [wall for wall in read_dxf(shared / "corpus" / name).walls if wall.selected]
    expected = [dict(wall) for wall in _ENTRIES[name].get("walls", ())]
    assert len(selected) == _ENTRIES[name].get("retaining_walls", len(expected))
    for wall, truth in zip(selected, expected, strict=True):
        truth["short"], truth["long"] = truth.pop("projections")
        assert not wall.unsupported
        assert _measured(wall) == pytest.approx(truth, abs=2)


def test_elevations_are_not_even_candidates(shared):
    assert len(read_dxf(shared / "corpus/dxf/wingwalls_metres.dxf", ["*"]).walls) == 2


def test_code_page_title_names_the_wall(shared):
    (wall,) = read_dxf(shared / "corpus/dxf/says_inches_cp1252.dxf").walls
    assert wall.name == "Stützwand Süd"
    assert any("header says inches" in warning for warning in wall.warnings)


_REAL = {  # model-labelled: each selected wall's stem height and base width, or why it has no verdict
    "korea_standard_inverted_t_8m.dxf": [(7100, 5200)] * 2,
    "student_cantilever_titles_above.dwg": [(6000, 3500)],
    "student_counterfort_dashed_edge.dwg": ["counterforts"],
    "wing_wall_typed_dimensions.dwg": ["reads 10650"],
    "gravity_abutment_stepped_footing.dwg": [(4800, 4620)],
    "no_wall_pad_footing_inches.dwg": [],
    "no_wall_steel_joint_hatch.dwg": [],
    "no_wall_stair_a.dwg": [],
    "no_wall_pad_footing_sloped.dwg": [],
    "no_wall_tank_rectangular_a.dwg": [],
    "no_wall_box_culvert_inches.dwg": [],
}


@pytest.mark.sweep(3)
@pytest.mark.parametrize("name", list(_REAL)[::-1])
def test_real_drawing(shared, name, monkeypatch):
    pytest.importorskip("ezdwg")
    monkeypatch.setenv("PATH", "")
    selected = [wall for wall in read_dxf(shared / "cases" / "real" / name).walls if wall.selected]
    for wall, truth in zip(selected, _REAL[name], strict=True):
        if isinstance(truth, str):
            assert truth in wall.unsupported
        else:
            assert (wall.section.stem_height, wall.section.base_width) == pytest.approx(truth, abs=5)
