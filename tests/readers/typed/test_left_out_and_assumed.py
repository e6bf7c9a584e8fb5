"""Walls that the project file drops, and soils that it marks as typical."""

import pytest

import rw_bim
from tests.command import QUICK_SOIL, put, typed
from tests.walls import ROOT

DRAWING = ROOT / "samples" / "sections.dxf"


def test_a_wall_is_left_out_until_a_later_entry_or_a_pattern_asks_for_it(tmp_path):
    first, *others = (wall.id for wall in rw_bim.read(DRAWING))

    def selected(entries, **more):
        text = "".join(f'[[wall]]\nmatch = "{match}"\nleave_out = {out}\n' for match, out in entries)
        return [wall.id for wall in rw_bim.read(DRAWING, put(tmp_path / "site.toml", text), **more)]

    assert others
    assert selected([(first, "true")]) == others
    assert selected([("*", "true"), (first, "false")]) == [first]
    assert selected([(first, "true")], walls=first) == [first]


@pytest.mark.parametrize("entry", [typed(more="leave_out = true"), '[[wall]]\nmatch = "A"\nleave_out = 3'])
def test_leave_out_is_a_flag_beside_a_match(tmp_path, entry):
    with pytest.raises(rw_bim.InputError, match="leave_out is true or false, and goes with a match"):
        rw_bim.read(put(tmp_path / "site.toml", entry))


def test_a_typical_soil_is_an_assumption_until_it_is_confirmed(tmp_path):
    soil = QUICK_SOIL.replace("[base_soil]", '[base_soil]\ntypical_of = "dense sand"')
    text = soil + typed("A") + typed("B", more='base_soil.typical_of = ""')
    assumed, confirmed = rw_bim.check(rw_bim.read(put(tmp_path / "site.toml", text)))
    assert "The base soil is assumed: its values are typical of dense sand" in " ".join(assumed.assumptions)
    assert "dense sand" not in " ".join(confirmed.assumptions)
