from typing import NamedTuple

from tests.validation.recomputed import checked, compared

WALL = {
    "section": {"stem_height": 3000, "stem_thickness": 300, "toe": 800, "heel": 1900, "base_thickness": 400},
    "retained_soil": {"unit_weight": 18, "saturated_unit_weight": 20, "friction_angle": 30},
    "base_soil": {"unit_weight": 19, "saturated_unit_weight": 21, "friction_angle": 32},
    "ground": {"depth_over_toe": 500, "excavation": 200},
    "loads": {"variable_surcharge": 10},
}
EARTHQUAKE = {"acceleration": 0.15, "soil_factor": 1.2, "displacement_factor": 1.5}


class Variant(NamedTuple):
    name: str
    description: str
    changes: dict
    references: str


VARIANTS = (
    Variant(
        "Propped",
        "A prop 2700 above the base",
        {"prop_height": 2700},
        """
        sliding, DA1-C2: 64.69 85.93
        overturning, EQU: 51.03 250.7
        bearing, DA1-C2: 54.76 172.4
        stem.bending, DA1-C1, rear: 25.89
        stem.bending, DA1-C1, front: 12.58
        stem.shear, DA1-C1, rear: 54.01
        toe.bending, DA1-C1: 16.23
        heel.bending, DA1-C1: 27.87
        """,
    ),
    Variant(
        "Loaded stem",
        "DA3; on the stem's top, 30 kN/m permanent and 20 variable downwards, and 3 variable forwards",
        {
            "approach": "DA3",
            "loads": {
                "line": [{"permanent": 30, "variable": 20}, {"direction": "horizontal", "variable": 3}]
            },
        },
        """
        sliding, DA3: 65.15 99.78
        bearing, DA3: 112.5 222.1
        stem.bending, DA3: 70.57
        """,
    ),
    Variant(
        "Layers",
        "Fill of γ = 20, φ′ = 26° from 1500 down; soil of γ = 17, φ′ = 22° from 1000 below the base",
        {
            "retained_soil": {"layers": [{"depth": 1500, "unit_weight": 20, "friction_angle": 26}]},
            "base_soil": {"layers": [{"depth": 1000, "unit_weight": 17, "friction_angle": 22}]},
        },
        """
        sliding, DA1-C2: 68.59 88.56
        overturning, EQU: 95.67 261.2
        bearing, DA1-C2, layer 2: 47.56 77.12
        stem.bending, DA1-C1: 63.63
        """,
    ),
    Variant(
        "Cohesive",
        "Fill of φ′ = 24°, c′ = 8, with water in its crack",
        {"retained_soil": {"friction_angle": 24, "cohesion": 8}},
        """
        sliding, DA1-C1: 55.05
        sliding, DA1-C2: 52.59
        overturning, EQU: 80.56
        stem.bending, DA1-C1: 61.78
        """,
    ),
    Variant(
        "Undrained",
        "Base soil of c_u = 60",
        {"base_soil": {"undrained_strength": 60}},
        """
        sliding, DA1-C2, undrained: 60.65 76.05
        bearing, DA1-C1, undrained: 84.48 298.4
        bearing, DA1-C2, undrained: 67.93 207.6
        """,
    ),
    Variant(
        "Broken slope",
        "The fill rises at 20° for 2500 in plan, then is level",
        {"ground": {"slope": 20, "slope_length": 2500}},
        """
        sliding, DA1-C2: 90.50 92.81
        overturning, EQU: 150.4 275.9
        bearing, DA1-C2: 88.65 87.20
        stem.bending, DA1-C2: 72.63
        """,
    ),
    Variant(
        "Falling ground",
        "The ground in front falls at 15°; c_u = 60",
        {"ground": {"front_slope": 15}, "base_soil": {"undrained_strength": 60}},
        """
        sliding, DA1-C2: 60.65 80.72
        bearing, DA1-C2: 63.87 82.66
        bearing, DA1-C2, undrained: 67.93 170.2
        """,
    ),
    Variant(
        "Strip",
        "40 kN/m² variable, 1500 wide, from 2400 behind the stem",
        {"loads": {"strip": [{"offset": 2400, "width": 1500, "variable": 40}]}},
        """
        sliding, DA1-C2: 110.5
        overturning, EQU: 187.6
        stem.bending, DA1-C2: 74.96
        heel.bending, DA1-C2: 105.5
        """,
    ),
    Variant(
        "Line load",
        "30 kN/m permanent and 20 variable, 2900 behind the stem",
        {"loads": {"line": [{"offset": 2900, "permanent": 30, "variable": 20}]}},
        """
        sliding, DA1-C1: 105.1 107.3
        overturning, EQU: 173.4
        stem.bending, DA1-C1: 89.16
        """,
    ),
    Variant(
        "Compaction",
        "A roller of 30 kN/m",
        {"loads": {"compaction": 30}},
        """
        stem.bending, DA1-C1: 122.7
        stem.shear, DA1-C1: 85.79
        """,
    ),
    Variant(
        "Earthquake",
        "α = 0.15, S = 1.2, r = 1.5",
        {"seismic": EARTHQUAKE},
        """
        sliding, EQ+kv: 84.65 90.14
        sliding, EQ-kv: 78.72 79.82
        overturning, EQ-kv: 109.6 261.8
        bearing, EQ-kv: 74.00 86.05
        stem.bending, EQ+kv, r = 1: 109.9
        heel.bending, EQ+kv, r = 1: 95.44
        """,
    ),
    Variant(
        "Wet earthquake",
        "The same, with water 1500 above the underside, so r = 1",
        {"seismic": EARTHQUAKE, "ground": {"water_level": 1500}},
        """
        sliding, EQ-kv: 116.9 59.14
        overturning, EQ-kv: 223.0 262.6
        bearing, EQ+kv: 130.9 5.047
        stem.bending, EQ+kv: 125.9
        heel.bending, EQ+kv: 107.8
        """,
    ),
    Variant(
        "Propped earthquake",
        "α = 0.1, S = 1.2, and a prop 2700 above the base",
        {"prop_height": 2700, "seismic": {"acceleration": 0.1, "soil_factor": 1.2}},
        """
        sliding, EQ-kv: 84.30 79.82
        bearing, EQ-kv: 56.62 81.56
        stem.bending, EQ+kv, rear: 29.84
        stem.bending, EQ+kv, front: 15.00
        """,
    ),
    Variant(
        "Short heel",
        "Toe 1500, heel 400; δ = 20° behind",
        {"section": {"toe": 1500, "heel": 400}, "retained_soil": {"wall_friction_angle": 20}},
        """
        sliding, DA1-C1: 57.39 65.01
        sliding, DA1-C2: 54.90 51.06
        overturning, EQU: 56.79 99.84
        bearing, DA1-C2: 58.67 59.45
        stem.bending, DA1-C1: 58.95
        toe.bending, DA1-C1: 50.84
        heel.shear, DA1-C1: 37.43
        """,
    ),
    Variant(
        "Strip over the heel",
        "40 kN/m² variable, 1500 wide, from 300 behind the stem",
        {"loads": {"strip": [{"offset": 300, "width": 1500, "variable": 40}]}},
        """
        sliding, DA1-C2: 93.83 104.2
        overturning, EQU: 106.9 250.7
        bearing, DA1-C2: 108.2 99.99
        stem.bending, DA1-C2: 133.1
        toe.bending, DA1-C1: 38.69
        heel.bending, DA1-C2: 84.42
        """,
    ),
    Variant(
        "Two props",
        "Props 1500 and 2900 above the base",
        {"prop_height": [1500, 2900]},
        """
        sliding, DA1-C2: 42.90 85.93
        overturning, EQU: 22.63 250.7
        bearing, DA1-C2: 69.57 285.1
        stem.bending, DA1-C1, rear: 7.387
        stem.bending, DA1-C1, front: 3.524
        stem.shear, DA1-C1, rear: 29.89
        toe.bending, DA1-C1: 11.29
        """,
    ),
    Variant(
        "Narrow footing",
        "Toe 300, heel 200, a held base and a prop 2700 above it; the footing keeps f = 0.29",
        {"section": {"toe": 300, "heel": 200}, "prop_height": 2700, "base_held": True},
        """
        overturning, EQU: 17.34 19.03
        bearing, DA1-C1: 265.3 350.9
        bearing, DA1-C2: 183.5 193.2
        stem.bending, DA1-C1, front face, 1174 mm: 26.99
        stem.shear, DA1-C1, front: 43.73
        toe.bending, DA1-C1: 8.711
        """,
    ),
    Variant(
        "Low water",
        "Water 1000 below the underside",
        {"ground": {"water_level": -1000}},
        """
        sliding, DA1-C2: 60.65 85.93
        bearing, DA1-C1: 64.85 307.1
        bearing, DA1-C2: 63.88 148.7
        """,
    ),
    Variant(
        "Undermined",
        "No soil over the toe, and an excavation to 200 below the underside",
        {"ground": {"depth_over_toe": 0, "excavation": 600}},
        """
        sliding, DA1-C2: 60.65 71.64
        overturning, EQU: 88.54 193.2
        bearing, DA1-C1: 82.90 89.99
        bearing, DA1-C2: 88.67 38.66
        heel.bending, DA1-C2: 62.03
        """,
    ),
    Variant(
        "Masonry",
        "Stem 1500 × 665 of γ = 20, f_k = 6 in mortar ii; toe and heel 300, base 350; surcharge 2.5",
        {
            "section": {
                "stem_height": 1500,
                "stem_thickness": 665,
                "toe": 300,
                "heel": 300,
                "base_thickness": 350,
            },
            "stem_material": "masonry",
            "masonry": {"unit_weight": 20, "strength": 6, "mortar": "ii"},
            "loads": {"variable_surcharge": 2.5},
        },
        """
        overturning, EQU: 11.17 26.02
        stem.bending, DA1-C1: 5.963 6.401
        stem.shear, DA1-C1: 10.99 9.245
        """,
    ),
    Variant(
        "Plain",
        "Plain concrete of γ = 24; stem 1800 high, its rear battered from 900 to 450; "
        "toe 300, no heel; δ = 20° behind; surcharge 5",
        {
            "section": {
                "stem_height": 1800,
                "stem_thickness": 900,
                "stem_top_thickness": 450,
                "toe": 300,
                "heel": 0,
            },
            "stem_material": "plain",
            "concrete": {"unit_weight": 24},
            "retained_soil": {"wall_friction_angle": 20},
            "loads": {"variable_surcharge": 5},
        },
        """
        sliding, DA1-C2: 22.88 37.13
        overturning, EQU: 8.213 23.51
        bearing, DA1-C2: 77.47 147.3
        stem.bending, DA1-C2: 11.61 17.01
        stem.shear, DA1-C2: 16.93 333.6
        toe.bending, DA1-C1: 3.824 20.83
        toe.shear, DA1-C1: 24.12 288.4
        """,
    ),
)

TITLE = "One small wall recomputed with each feature"
ABOUT = """These references are model-labelled too, and recomputed from [Method](method.md) in the same way.
The wall, under DA1, has a stem of 3000 × 300, a toe of 800, a heel of 1900 and a base 400 thick. The
fill is level and dry, with γ = 18 (20 saturated), φ′ = 30° and a variable surcharge of 10 kN/m². The
base soil has γ = 19 (21) and φ′ = 32°, and lies 500 over the toe, of which 200 is excavated. Several
variants fail.

| Variant | Changes |
|---|---|
""" + "\n".join(f"| {variant.name} | {variant.description} |" for variant in VARIANTS)


def figures():
    for variant in VARIANTS:
        yield from compared(variant.name, checked(WALL, **variant.changes), variant.references)
