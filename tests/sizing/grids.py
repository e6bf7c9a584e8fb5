"""Small grids of sections, each of which is typed and checked in turn."""

from functools import cache
from itertools import product

from rw_bim.core.check import check_wall
from rw_bim.sizing.amounts import amounts
from tests.walls import make_wall

SLIP = {"method": {"global_stability": True}}
FIRM = {"friction_angle": 29, "base_friction_angle": 29, "allowable_pressure": 200}
OLD_BRITISH = {"code": "BS8002", "base_soil": {"allowable_pressure": 150}}
# Stem height; ranges of stem, base, toe and heel; depths of key; other values.
GRIDS = {
    "plain": (3400, (250, 350), (250, 300), (500, 800), (1100, 1500), (), {}),
    "carbon": (
        4500,
        (350, 450),
        (300, 350),
        (600, 800),
        (1700, 2100),
        (),
        {"sizing": {"objective": "carbon"}},
    ),
    "keyed": (
        2500,
        (250, 250),
        (250, 300),
        (300, 400),
        (1100, 1500),
        (300, 350, 400),
        {"base_soil": {"base_friction_angle": 24}},
    ),
    "BS 8002": (1500, (200, 300), (250, 300), (300, 500), (400, 900), (), OLD_BRITISH),
    "slip governs": (
        2500,
        (250, 250),
        (250, 300),
        (400, 500),
        (1300, 2200),
        (),
        SLIP | {"ground": {"front_slope": 22}, "base_soil": FIRM},
    ),
}


def steps(limits):
    return range(limits[0], limits[1] + 1, 50)


def limited(height, stem, base, toe, heel, keys, values):
    ranges = {"stem_thickness": stem, "base_thickness": base, "toe": toe, "heel": heel}
    sizing = {f"{end}_{name}": ranges[name][end == "max"] for name in ranges for end in ("min", "max")}
    sizing |= {"key": bool(keys), "max_key_depth": max(keys, default=0)} | values.get("sizing", {})
    start = {"stem_height": height, "base_thickness": base[0], "toe": 0, "heel": 100}
    return make_wall(start, **values | {"sizing": sizing})


def every_section(height, stems, bases, toes, heels, keys, _):
    for stem, base, toe, heel in product(*map(steps, (stems, bases, toes, heels))):
        section = {
            "stem_height": height,
            "stem_thickness": stem,
            "base_thickness": base,
            "toe": toe,
            "heel": heel,
        }
        yield section
        thickness = max(base, 300)
        for depth, position in product(keys, (toe, toe + stem + heel - thickness)):
            yield section | {"key": {"position": position, "depth": depth, "thickness": thickness}}


@cache
def searched(name):
    """The wall to size, its rates, the price of each section that passes, and why the others fail."""
    grid, prices, failures = GRIDS[name], [], set()
    wall = limited(*grid)
    rates = getattr(wall.settings.sizing, wall.settings.sizing.objective)
    for section in every_section(*grid):
        result = check_wall(make_wall(section, **grid[-1]))
        if result.status == "pass":
            prices.append(
                amounts(result.section, wall.settings, result.segments[0].reinforcement).priced(rates)
            )
        else:
            failures.add(frozenset(check.id for check in result.checks if not check.passed))
    return wall, rates, prices, failures
