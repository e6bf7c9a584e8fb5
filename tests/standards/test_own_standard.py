"""A standard from outside the package, and an annex that is only a file."""

import math
import re

import pytest

import rw_bim
from rw_bim.model.forces import Combination
from rw_bim.model.project.standards import LISTED
from rw_bim.standards import Standard, register
from rw_bim.standards.bs8666 import BS8666
from rw_bim.standards.combinations import Combinations, combination
from rw_bim.standards.en1992.materials import NationalValues
from rw_bim.standards.en1992.reinforced import EN1992
from rw_bim.standards.en1997 import EN1997, annex
from rw_bim.standards.standard import Clauses
from tests.command import put
from tests.walls import ROOT

WALL = """
retained_soil = { unit_weight = 18, friction_angle = 30 }
base_soil = { unit_weight = 19, friction_angle = 35, base_friction_angle = 30 }
method = { passive_resistance = false }
ground = { depth_over_toe = 600, excavation = 600 }
[[wall]]
name = "RW1"
length = 3000
section = { stem_height = 3400, stem_thickness = 400, toe = 800, heel = 2200, base_thickness = 450 }
"""
THRUST = 18 * 3.85**2 / 6  # K_a = 1/3
WEIGHT = 25 * (3.4 * 0.4 + 3.4 * 0.45) + 18 * 2.2 * 3.4
STEM_MOMENT = 18 * 3.4**3 / 18


class WideBends(BS8666):
    title = "Utopian Shapes"

    def type_letter(self, steel):
        return "U"


class Utopian(Standard):
    name = "UTOPIA"
    clauses = Clauses("UT 1", "UT 2", "UT 3", "UT 4", "UT 5")
    bar_shapes = WideBends()

    def title(self, settings):
        return "Utopian Standard 1516"

    def static_combinations(self, settings):
        stable = (
            Combination("U1", "UT 0", sliding=1.5, overturning=2, bearing=2, slip=1.3, safety_factors=True),
        )
        members = (combination("U2", "UT 6", {"permanent": 1.6, "variable": 1.6}),)
        return Combinations(stable, stable, stable, stable, stable, stable[0], members)

    def reinforced_concrete(self, settings):
        return EN1992(settings.concrete, settings.steel, settings.method, NationalValues(0.9, 0.7, 0.7))

    def warnings(self, settings, retained_height):
        return ["Utopia is nowhere."]


@pytest.fixture
def standards():
    before = dict(LISTED)
    yield
    LISTED.clear()
    LISTED.update(before)


def designed(tmp_path, head):
    (result,) = rw_bim.design(rw_bim.read(put(tmp_path / "wall.toml", head + WALL)))
    return result, {(check.id, check.combination): check for check in reversed(result.checks)}


def test_a_wall_is_checked_and_scheduled_to_a_new_standard(standards, tmp_path):
    with pytest.raises(rw_bim.InputError, match="code must be 'EN1997', 'BS8002' or 'CP2', not 'UTOPIA'"):
        designed(tmp_path, 'code = "UTOPIA"')
    register(Utopian())
    result, checks = designed(tmp_path, 'code = "utopia"')
    sliding = checks["sliding", "U1"]
    assert (result.status, result.wall.settings.standard, sliding.clause) == (
        "pass",
        "Utopian Standard 1516",
        "UT 1",
    )
    assert sliding.factor_of_safety == pytest.approx(WEIGHT * math.tan(math.radians(30)) / THRUST)
    assert checks["stem.bending", "U2"].effect == pytest.approx(1.6 * STEM_MOMENT)
    assert "Utopia is nowhere." in result.warnings
    assert {line.size[0] for line in result.cage.schedule} == {"U"}
    (report,) = rw_bim.write([result], tmp_path / "out", formats="html")
    assert "Following Utopian Shapes" in report.read_text("utf-8")


def test_what_a_standard_leaves_out_is_unsupported(standards, tmp_path):
    register(Utopian())
    result, _ = designed(tmp_path, 'code = "UTOPIA"\nstem_material = "plain"')
    assert (result.status, result.reason) == (
        "unsupported",
        "UTOPIA has no rules for a stem of plain concrete",
    )


def test_an_annex_is_a_file(standards, tmp_path, monkeypatch, request):
    put(tmp_path / "annexes" / "recommended.toml", (annex.FOLDER / "recommended.toml").read_text("utf-8"))
    put(tmp_path / "annexes" / "XX.toml", 'title = "XX annex"\nfactors.A1.permanent = 1.45')
    monkeypatch.setattr(annex, "FOLDER", tmp_path / "annexes")
    annex.annexes.cache_clear()
    request.addfinalizer(annex.annexes.cache_clear)
    register(EN1997())
    result, checks = designed(tmp_path, 'annex = "XX"')
    assert result.wall.settings.standard.endswith("(XX annex)")
    assert checks["stem.bending", "DA1-C1"].effect == pytest.approx(1.45 * STEM_MOMENT)


def test_nothing_else_asks_which_standard_is_in_force():
    asks = re.compile(r"""(settings\.(code|annex|approach)|combination\.name) (==|!=|in|not in) [("']""")
    sources = (path for path in (ROOT / "rw_bim").rglob("*.py") if "standards" not in path.parts)
    assert [path.name for path in sources if asks.search(path.read_text("utf-8"))] == []
