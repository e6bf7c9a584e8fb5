from tests.validation.recomputed import checked, compared

TITLE = "A cantilever recomputed in each design approach"
ABOUT = """The references are model-labelled: a model recomputed them from [Method](method.md) with a
program of its own, without reading rw-bim's calculations. They show that rw-bim does what that
page says, not that the method is right. Where the page proved unclear, it was completed from
rw-bim's reports and the program follows it. A row is the design effect unless it says otherwise:
bearing in kN/m², cracks and anchorage in mm, deflection as span over depth.

The stem is 4000 × 400, the toe 1200, the heel 2800 and the base 500 thick. A key 600 deep and 400
thick lies under the stem. The fill has γ = 18 (20 saturated) and φ′ = 30°, rises at 10°, and carries
5 kN/m² permanent and 10 variable. Water stands 1500 above the underside. The base soil has γ = 19
(21), φ′ = 32° and δ = 16°, and lies 600 over the toe. Concrete is C30/37 with 50 cover; bars are
20@150 in the stem's rear and the base's top, and 16@150 in the base's bottom and the key."""
WALL = {
    "section": {
        "stem_height": 4000,
        "stem_thickness": 400,
        "toe": 1200,
        "heel": 2800,
        "base_thickness": 500,
        "key": {"position": 1200, "depth": 600, "thickness": 400},
    },
    "retained_soil": {"unit_weight": 18, "saturated_unit_weight": 20, "friction_angle": 30},
    "base_soil": {
        "unit_weight": 19,
        "saturated_unit_weight": 21,
        "friction_angle": 32,
        "wall_friction_angle": 16,
    },
    "ground": {"slope": 10, "water_level": 1500, "depth_over_toe": 600},
    "loads": {"permanent_surcharge": 5, "variable_surcharge": 10},
    "concrete": {"cover": 50},
    "bars": {"stem_rear": "20@150", "base_top": "20@150", "base_bottom": "16@150", "key": "16@150"},
}
REFERENCES = {
    "DA1": """
        sliding, DA1-C1: 179.8 225.9
        sliding, DA1-C2: 167.6 182.7
        overturning, DA1-C1: 308.9 904.2
        overturning, DA1-C2: 259.2 896.1
        overturning, EQU: 286.5 811.1
        flotation, UPL: 51.13 308.1
        bearing, DA1-C1: 77.83 179.7
        bearing, DA1-C2: 79.05 89.00
        stem.bending, DA1-C1: 150.7 288.9
        stem.bending, DA1-C2: 144.9
        stem.shear, DA1-C1: 101.7 190.6
        stem.cracking, SLS: 0.1576
        stem.deflection, DA1-C1: 11.76 21.78
        stem.anchorage, DA1-C1: 523.2
        toe.bending, DA1-C1: 64.65
        toe.shear, DA1-C1: 108.6
        toe.cracking, SLS: 0.1046
        heel.bending, DA1-C1: 176.8
        heel.shear, DA1-C1: 88.74
        heel.cracking, SLS: 0.1456
        heel.deflection, DA1-C1: 6.364 37.69
        heel.anchorage, DA1-C1: 474.3
        key.bending, DA1-C1: 22.89
        key.shear, DA1-C1: 71.91
    """,
    "DA2": """
        sliding, DA2: 179.8 195.6
        overturning, DA2: 306.8
        bearing, DA2: 77.56 102.7
        heel.bending, DA2: 175.3
    """,
    "DA2*": """
        sliding, DA2*: 179.8 199.0
        bearing, DA2*: 101.1 269.8
    """,
    "DA3": """
        sliding, DA3: 167.6 182.7
        bearing, DA3: 79.05 89.00
        stem.bending, DA3: 144.9
        toe.bending, DA3: 61.64
    """,
}


def figures():
    for approach, rows in REFERENCES.items():
        yield from compared(approach, checked(WALL, approach=approach), rows)
