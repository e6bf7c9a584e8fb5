"""The search against an exhaustive one, which types each section and checks it as a user would."""

import pytest

import rw_bim
from rw_bim.sizing import search
from rw_bim.sizing.amounts import amounts
from tests.sizing.grids import GRIDS, OLD_BRITISH, searched
from tests.walls import make_section, make_wall


@pytest.mark.parametrize("name", GRIDS)
@pytest.mark.sweep(2)
def test_an_exhaustive_search_finds_nothing_cheaper(name, monkeypatch):
    wall, rates, prices, failures = searched(name)
    assert failures and len(prices) > 3
    assert name != "slip governs" or {"global"} in failures

    (sized,) = rw_bim.size([wall])
    assert sized.exhaustive
    assert sized.after.amounts.priced(rates) == pytest.approx(min(prices), rel=1e-9)

    monkeypatch.setattr(search, "SMALL_GRID", 0)
    (by_descent,) = rw_bim.size([wall])
    assert by_descent.after.amounts.priced(rates) == pytest.approx(min(prices), rel=1e-9)


@pytest.mark.parametrize(
    ("values", "known"),
    [
        (OLD_BRITISH, {"stem_height": 1500, "stem_thickness": 250, "toe": 500, "heel": 600}),
        (
            {"base_soil": {"base_friction_angle": 18}},
            {"stem_height": 2700, "stem_thickness": 250, "toe": 900, "heel": 1000}
            | {"key": {"position": 900, "depth": 1100, "thickness": 300}},
        ),
    ],
    ids=["resultant off the base under load factors", "deep key"],
)
def test_without_limits_it_is_no_dearer_than_a_section_known_to_pass(values, known):
    (before,) = rw_bim.size([make_wall(known | {"base_thickness": 300}, **values)])
    (sized,) = rw_bim.size([make_wall({"stem_height": known["stem_height"]}, **values)])
    assert before.before.result.status == "pass"
    assert sized.after.cost <= before.before.cost


def test_cost_and_carbon_each_win_on_their_own_measure():
    rates = {"cost": {"concrete": 100, "steel": 6}, "carbon": {"concrete": 500, "steel": 0.3}}
    walls = [
        make_wall({"stem_height": 5000}, sizing=rates | {"objective": objective})
        for objective in ("cost", "carbon")
    ]
    cheap, lean = (sized.after for sized in rw_bim.size(walls))
    assert cheap.cost < lean.cost and lean.carbon < cheap.carbon
    assert cheap.amounts.steel < lean.amounts.steel and lean.amounts.concrete < cheap.amounts.concrete


def test_amounts_by_hand():
    section = make_section(key={"position": 800, "depth": 500, "thickness": 400})
    found = amounts(section, make_wall().settings, None)
    assert found.concrete == pytest.approx(3.4 * 0.4 + 3.4 * 0.45 + 0.5 * 0.4)
    assert found.formwork == pytest.approx(2 * 3.4 + 2 * 0.45)
    assert found.earthworks == pytest.approx(1.2 * 1.05 + 2.2 * 3.85 + 0.5 * 0.4)
    rates = make_wall(
        sizing={"cost": {"concrete": 100, "formwork": 10, "earthworks": 1}}
    ).settings.sizing.cost
    assert found._replace(steel=20).priced(rates) == pytest.approx(309 + 77 + 9.93 + 30)


@pytest.mark.parametrize("height", [1800, 3400, 6000])
def test_the_estimate_of_steel_is_near_the_cages_mass(height):
    section = {"stem_height": height, "stem_thickness": height / 10 + 100, "heel": 0.7 * height}
    (result,) = rw_bim.design([make_wall(section | {"base_thickness": height / 10 + 100}, length=24000)])
    estimate = amounts(result.section, result.wall.settings, result.segments[0].reinforcement).steel
    assert estimate == pytest.approx(result.cage.mass / 24, rel=0.1)
