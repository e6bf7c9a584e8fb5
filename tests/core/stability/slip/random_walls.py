"""Seeded walls that mix everything a slip circle must honour."""

import random

from tests.walls import make_section, make_settings


def random_wall(seed):
    draw = random.Random(seed)

    def sometimes(value, otherwise=0, share=0.35):
        return value if draw.random() < share else otherwise

    def stratum():
        weight = draw.uniform(17, 20)
        return {
            "unit_weight": weight,
            "saturated_unit_weight": weight + 2,
            "friction_angle": draw.uniform(30, 38),
            "cohesion": sometimes(draw.uniform(1, 10)),
        }

    height = draw.randint(15, 70) * 100
    toe, heel = (round(draw.uniform(*limits) * height, -1) for limits in ((0.05, 0.4), (0.1, 0.8)))
    key = {
        "position": round(draw.uniform(0, toe + heel)),
        "depth": draw.randint(3, 12) * 100,
        "thickness": 400,
    }
    section = make_section(
        stem_height=height,
        toe=toe,
        heel=heel,
        stem_top_thickness=sometimes(250, None),
        key=sometimes(key, None),
    )
    depths = sorted(draw.uniform(0.1, 1.2) * height for _ in range(3))[: draw.choice([0, 0, 1, 2, 3])]
    below = [
        stratum()
        | {"depth": depth, "friction_angle": draw.uniform(18, 40)}
        | {"undrained_strength": sometimes(draw.uniform(30, 90), None)}
        for depth in depths
    ]
    line = {"permanent": draw.uniform(0, 60), "variable": draw.uniform(0, 60)}
    strip = {"offset": draw.uniform(0, 2) * height, "width": 2500, "permanent": 10, "variable": 40}
    settings = make_settings(
        retained_soil=stratum() | {"layers": sometimes([stratum() | {"depth": height / 2}], [])},
        base_soil=stratum() | {"layers": below},
        ground={
            "slope": sometimes(draw.uniform(5, 22)),
            "slope_length": sometimes(draw.uniform(2000, 12000), None, 0.6),
            "depth_over_toe": draw.uniform(0, 900),
            "freeboard": sometimes(200),
            "front_slope": sometimes(draw.uniform(3, 15), share=0.2),
            "water_level": sometimes(draw.uniform(0.1, 0.7) * height, None),
        },
        loads={
            "variable_surcharge": sometimes(10, share=0.7),
            "permanent_surcharge": sometimes(5),
            "line": sometimes([line | {"offset": sometimes(draw.uniform(0, 1.5) * height, None, 0.7)}], [])
            + sometimes([{"direction": "horizontal", "variable": 8}], [], 0.2),
            "strip": sometimes([strip], []),
        },
    )
    return section, settings
