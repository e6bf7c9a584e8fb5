"""Random walls of every form, most of which pass."""

import math
import random
from dataclasses import replace

from shapely import Polygon, box

from rw_bim.core.check import check_wall
from rw_bim.model.outline import section_from_outline
from rw_bim.model.wall import Opening, Segment
from tests.walls import make_section, make_wall


def proportions(rng, height):
    """A tee that is usually stable, in dimensions that are not always round."""
    step = rng.choice((50, 50, 25, 1))

    def size(value):
        return step * round(value / step)

    thickness = size(max(height * rng.uniform(0.1, 0.14), rng.uniform(220, 300)))
    return {
        "stem_height": size(height),
        "stem_thickness": thickness,
        "toe": size(height * rng.uniform(0.2, 0.35) + 150),
        "heel": size(height * rng.uniform(0.6, 0.8) + 300),
        "base_thickness": size(max(thickness * rng.uniform(1.0, 1.3), 280)),
    }


def _no_toe(rng, shape, values):
    shape.update(heel=shape["heel"] + shape["toe"], toe=0)


def _short_toe(rng, shape, values):
    toe = rng.choice((50, 100, 200))
    shape.update(heel=shape["heel"] + shape["toe"] - toe, toe=toe)


def _no_heel(rng, shape, values):
    shape.update(toe=shape["heel"] + shape["toe"], heel=0)
    values["base_held"] = True


def _battered(rng, shape, values):
    shape["stem_thickness"] = round(shape["stem_thickness"] * rng.uniform(1.1, 1.6))
    shape.update(stem_top_thickness=rng.choice((225, 240)), face=rng.choice(("rear", "front", "both")))


def _stepped(rng, shape, values):
    count, height = rng.randint(1, 3), shape["stem_height"]
    ledge = rng.choice((25, 50, 100, 150, 250))
    top = max(shape["stem_thickness"] - ledge, 250)
    shape["stem_thickness"] = top + count * ledge
    shape["steps"] = [
        {
            "height": round(height * (n + rng.uniform(0.7, 1.2)) / (count + 1)),
            "thickness": top + (count - 1 - n) * ledge,
        }
        for n in range(count)
    ]
    shape["face"] = rng.choice(("rear", "rear", "front", "both"))


def _keyed(rng, shape, values):
    thickness = max(shape["base_thickness"], rng.choice((300, 350, 450)))
    last = shape["toe"] + shape["stem_thickness"] + shape["heel"] - thickness
    position = min(rng.choice((0, shape["toe"], last, round(rng.uniform(0, last)))), last)
    shape["key"] = {"position": position, "depth": rng.choice((200, 400, 600, 900)), "thickness": thickness}


def _tapering(rng, shape, values):
    shape["base_thickness"] += 150
    for end in rng.choice((["toe"], ["heel"], ["toe", "heel"])):
        if shape[end]:
            shape[f"{end}_end_thickness"] = max(round(shape["base_thickness"] * rng.uniform(0.5, 0.8)), 270)


def _propped(rng, shape, values):
    values.update(prop_height=round(shape["stem_height"] * rng.choice((0.7, 0.9, 1))), base_held=True)


def _masonry(rng, shape, values):
    shape["stem_height"] = rng.randrange(700, 1300, 75)
    shape.update(
        stem_thickness=rng.choice((665, 890)), toe=rng.choice((150, 400)), heel=600, base_thickness=350
    )
    values.update(stem_material="masonry", masonry={"unit_weight": 22, "strength": 8})


def _given_bars(rng, shape, values):
    def layer(*sizes):
        return f"{rng.choice(sizes)}@{rng.choice((125, 150, 175, 200))}"

    values["bars"] = {"stem_rear": layer(16, 20, 25), "stem_front": layer(12, 16), "base_top": layer(16, 20)}


def _other_rules(rng, shape, values):
    values["detailing"] = {"front_horizontal_outside": rng.random() < 0.6, "kicker": rng.choice((0, 75, 150))}
    values["concrete"] = {
        "cover": rng.choice((30, 45, 60)),
        "cover_bottom": rng.choice((40, 60)),
        "exposure": "XC1",
        "strength_class": rng.choice(("C25/30", "C40/50")),
    }
    if rng.random() < 0.3:
        values["code"] = "BS8002"
        values["base_soil"] = {"allowable_pressure": 400}


def _short_stock(rng, shape, values):
    values["detailing"] = values.get("detailing", {}) | {"stock_length": rng.choice((4000, 6000))}


SECTIONS = {
    "tee": lambda rng, shape, values: None,
    "no toe": _no_toe,
    "short toe": _short_toe,
    "no heel": _no_heel,
    "battered": _battered,
    "stepped": _stepped,
    "keyed": _keyed,
    "tapering base": _tapering,
    "propped": _propped,
    "masonry stem": _masonry,
    "given bars": _given_bars,
    "other rules": _other_rules,
    "short stock": _short_stock,
}


def with_segments(wall, *segments, **changes):
    return replace(wall, segments=segments, **changes)


def cut_down(section, top):
    polygon = section.polygon.intersection(box(-1, -1e5, 1e5, top))
    return section_from_outline(polygon, section.base_thickness)[0]


def axis_of(rng, legs):
    """A plan from the length of each leg and the turn before it, far from the origin and at any bearing."""
    points, heading = [(rng.uniform(-5e5, 5e5), rng.uniform(-5e5, 5e5))], rng.uniform(0, 360)
    for length, turn in legs:
        heading += turn
        x, y = points[-1]
        points.append(
            (x + length * math.cos(math.radians(heading)), y + length * math.sin(math.radians(heading)))
        )
    return tuple(points)


def _along(rng, wall, legs):
    segment = wall.segments[0]
    offset = -rng.choice(
        (segment.section.front[0][0], segment.section.rear[0][0], segment.section.base_width / 2)
    )
    length = sum(length for length, _ in legs)
    moved = replace(segment, end=length, offset=offset, level=rng.uniform(-5000, 90_000))
    return with_segments(wall, moved, axis=axis_of(rng, legs))


def _side_unknown(rng, wall):
    return replace(wall, soil_side=None, kind="ifc")


def _soil_on_left(rng, wall):
    def seen_from_behind(segment):
        first, last = segment.start_section.mirrored(), segment.end_section.mirrored()
        return replace(segment, start_section=first, end_section=last)

    return with_segments(wall, *map(seen_from_behind, wall.segments), soil_side="left", kind="ifc")


def _sloping(rng, wall):
    segment = wall.segments[0]
    tall = segment.section
    low = cut_down(tall, tall.base_thickness + round(tall.stem_height * rng.choice((0.97, 0.7, 0.4, 0.22))))
    first, last = (tall, low) if rng.random() < 0.5 else (low, tall)
    return with_segments(wall, replace(segment, start_section=first, end_section=last))


def _kinked(rng, wall):
    reach = wall.section.base_width
    turns = [
        rng.choice((-1, 1)) * rng.choice((3, 10, 20, 45, 60, 90, 90, 110)) for _ in range(rng.randint(1, 2))
    ]
    cut = [0, *(reach * math.tan(math.radians(abs(turn)) / 2) for turn in turns), 0]
    return _along(rng, wall, [(cut[n] + cut[n + 1] + 1800, turn) for n, turn in enumerate((0, *turns))])


def _curved(rng, wall):
    radius, turn = wall.section.base_width * rng.uniform(2, 8), rng.choice((-1, 1)) * rng.choice((2, 5, 9))
    chord = radius * math.radians(abs(turn))
    legs = [(chord, turn)] * max(round(rng.uniform(2500, 5000) / chord), 3)
    return _along(rng, wall, [(1500, 0), *legs] if rng.random() < 0.3 else legs)


def _openings(rng, wall):
    segment = wall.segments[0]
    section, length = segment.section, segment.end
    lowest = min(segment.start_section.stem_height, segment.end_section.stem_height)
    width, height = rng.choice((100, 450, 900)), min(rng.choice((100, 500, 1200)), lowest / 2)
    start = rng.uniform(0.2, 0.8) * (length - width)
    bottom = segment.level + section.base_thickness + rng.choice((0, 0.2, 0.5, 1)) * (lowest - height)
    return replace(wall, openings=(Opening(start, start + width, bottom, bottom + height),))


def _two_segments(rng, wall):
    segment = wall.segments[0]
    middle, section = round(segment.end * rng.uniform(0.4, 0.6)), segment.section
    low = cut_down(section, section.base_thickness + round(section.stem_height * 0.7))
    first, drop = rng.choice(((section, 0), (low, 0), (low, -200), (low, 600)))
    second = replace(segment, start=middle, start_section=first, end_section=low, level=segment.level + drop)
    return with_segments(wall, replace(segment, end=middle), second)


def _chamfered(rng, wall):
    """25 or 40 mm off each outer corner, and a fillet in each inner one."""
    size, section = rng.choice((25, 40)), wall.section
    corners = list(section.outline)
    points = []
    for before, corner, after in zip(
        corners[-1:] + corners, corners, corners[1:] + corners[:1], strict=False
    ):
        for other in (before, after):
            share = size / math.dist(corner, other)
            points.append(
                (corner[0] + share * (other[0] - corner[0]), corner[1] + share * (other[1] - corner[1]))
            )
    shape = section_from_outline(Polygon(points), section.base_thickness)[0]
    return with_segments(wall, replace(wall.segments[0], start_section=shape, end_section=shape))


def _haunched(rng, wall):
    """A long haunch over the toe, or a toe and a heel at different levels."""
    section = wall.section
    (x, y), drop = section.front[0], rng.choice((60, 120))
    cut = [(-1, y - drop), (x - rng.choice((0, min(x - 100, 600))), y - drop), (x, y), (-1, y)]
    shape = section_from_outline(section.polygon.difference(Polygon(cut).buffer(0)), y)[0]
    return with_segments(wall, replace(wall.segments[0], start_section=shape, end_section=shape))


def _of_length(low, high):
    return lambda rng, wall: with_segments(wall, replace(wall.segments[0], end=round(rng.uniform(low, high))))


LAYOUTS = {
    "chamfered": _chamfered,
    "haunched": _haunched,
    "very short": _of_length(450, 1000),
    "longer than stock": _of_length(12_100, 14_000),
    "kinked": _kinked,
    "curved": _curved,
    "sloping top": _sloping,
    "two segments": _two_segments,
    "openings": _openings,
    "soil on the left": _soil_on_left,
    "side unknown": _side_unknown,
}
HEIGHTS = {"1 m tall": (1000, 1000), "9 m tall": (9000, 9000)}
FORMS = (*SECTIONS, *LAYOUTS, *HEIGHTS)


def random_wall(forms, seed):
    rng = random.Random(f"{forms} {seed}")
    low, high = next((HEIGHTS[form] for form in forms if form in HEIGHTS), (1300, 6000))
    shape, values = proportions(rng, rng.uniform(low, high)), {}
    if "side unknown" in forms:
        shape["toe"] = round(shape["heel"] * rng.uniform(0.9, 1.1))
    if "haunched" in forms:
        shape["base_thickness"] += 120
    for name, change in SECTIONS.items():
        if name in forms:
            change(rng, shape, values)
    make_section(**shape)
    wall = make_wall(
        shape,
        length=round(rng.uniform(*((7000, 9000) if "short stock" in forms else (2400, 4000)))),
        **values,
    )
    wall = with_segments(wall, Segment(0, wall.length, wall.section, wall.section))
    for name, lay_out in LAYOUTS.items():
        if name in forms:
            wall = lay_out(rng, wall)
    return wall


def passing_wall(forms, seed):
    """The result of the first of a seeded series that passes."""
    for attempt in range(40):
        result = check_wall(random_wall(forms, (seed, attempt)))
        if result.status == "pass":
            return result
    raise AssertionError(f"no wall of the form {forms} passes: {result.reason or result.governing[:7]}")
