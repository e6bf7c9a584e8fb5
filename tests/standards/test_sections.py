"""Section checks and coefficients against structuralcodes and against each other's closed forms."""

from itertools import product
from math import sqrt

import pytest
from structuralcodes.codes import ec2_2004 as ec2

from rw_bim.core.ground import coefficients
from rw_bim.model.formula import Working
from rw_bim.model.reinforcement import Bars
from rw_bim.standards import standard_for
from rw_bim.standards.reinforced import Strip
from tests.walls import make_settings

CLASSES = {20: "C20/25", 30: "C30/37", 45: "C45/55"}
GRID = list(product(CLASSES, (200, 400, 900), (30, 75), (Bars(10, 250), Bars(16, 150), Bars(32, 100))))


def code_for(f_ck):
    settings = make_settings(concrete={"strength_class": CLASSES[f_ck]})
    return standard_for(settings).reinforced_concrete(settings)


@pytest.mark.parametrize("axial", [0, 150])
def test_shear_agrees_with_structuralcodes(axial):
    for f_ck, h, cover, bars in GRID:
        d = h - cover - bars.diameter / 2
        expected = ec2.VRdc(f_ck, d, bars.area, 1000, axial * 1000, 1000 * h, f_ck / 1.5) / 1000
        ours = code_for(f_ck).shear(Working(), Strip(h, cover, 0, bars), 50, axial).resistance
        assert ours == pytest.approx(expected, rel=1e-6)


@pytest.mark.parametrize("stress", [80, 300])
def test_crack_width_agrees_with_structuralcodes(stress):
    for f_ck, h, cover, bars in GRID:
        d, size = h - cover - bars.diameter / 2, bars.diameter
        modular = 200_000 / ec2.Ecm(ec2.fcm(f_ck))
        steel = 3 * modular * bars.area  # 500x² = nA(d − x), with a creep factor of 2
        x = (sqrt(steel**2 + 2000 * steel * d) - steel) / 1000
        ratio = bars.area / (1000 * ec2.hc_eff(h, d, x))
        spacing = ec2.sr_max_close(cover, size, ratio, 0.8, 0.5)
        if bars.spacing > ec2.w_spacing(cover, size):
            spacing = max(spacing, ec2.sr_max_far(h, x))
        expected = ec2.wk(spacing, ec2.eps_sm_eps_cm(stress, modular, ratio, 0.4, ec2.fctm(f_ck), 200_000))
        code, strip, moment = code_for(f_ck), Strip(h, cover, 0, bars), stress * bars.area * (d - x / 3) / 1e6
        ours = code.cracking(Working(), strip, moment, code.bending(Working(), strip, moment))
        assert ours.effect == pytest.approx(expected, rel=1e-4)


def test_moment_of_resistance_by_hand():
    code = code_for(30)
    force = 3141.6 * 500 / 1.15
    heavy = code.bending(Working(), Strip(400, 50, 0, Bars(20, 100)), 100).outcome
    assert heavy.resistance == pytest.approx(force * (340 - force / 40_000) / 1e6, rel=1e-4)
    over_reinforced = code.bending(Working(), Strip(250, 50, 0, Bars(32, 100)), 100).outcome
    assert over_reinforced.resistance == pytest.approx(0.196 * 30 * 184**2 / 1000, rel=1e-3)


def test_anchorage_and_lap_of_c30_by_hand():
    """435 / (4 × 2.25 × 1.352) = 36 φ in good bond, and 51 φ in poor."""
    bond = next(bond for bond in code_for(30).bond if bond.diameter == 20)
    lengths = (bond.anchorage, bond.anchorage_poor, bond.lap / 1.5)
    assert [round(length / 20) for length in lengths] == [36, 51, 36]


@pytest.mark.parametrize(("phi", "beta"), [(25, 0), (35, 0), (30, 15), (36, 30)])
def test_the_theories_meet_where_the_wall_takes_rankines_friction(phi, beta):
    ours = [
        coefficients.active(Working(), theory, phi, beta, beta, 0).horizontal
        for theory in ("rankine", "coulomb", "annex_c")
    ]
    assert ours == pytest.approx([ours[0]] * 3)


@pytest.mark.parametrize(("delta", "beta", "lean"), list(product((10, 20), (0, 15), (0, 10))))
def test_annex_c_active_pressure_is_a_little_above_coulombs(delta, beta, lean):
    coulomb, annex = (
        coefficients.active(Working(), theory, 30, delta, beta, lean).horizontal
        for theory in ("coulomb", "annex_c")
    )
    assert coulomb * 0.999 <= annex <= coulomb * 1.05


def test_coulombs_passive_pressure_is_a_fifth_above_annex_c():
    coulomb, annex = (coefficients.passive(Working(), theory, 36, 18, 0) for theory in ("coulomb", "annex_c"))
    assert coulomb / annex == pytest.approx(1.2, abs=0.02)
