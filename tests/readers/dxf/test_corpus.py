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
