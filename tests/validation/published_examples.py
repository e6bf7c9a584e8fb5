import math

from rw_bim.core.distributed_loads import resultant
from rw_bim.core.ground import coefficients
from rw_bim.core.statics import Statics
from rw_bim.model.formula import Working
from tests.core.stability.slip import published
from tests.validation.figures import Figure, each
from tests.walls import make_section, make_settings

TITLE = "Layered soil, earthquake and slip circles"
ABOUT = """Published figures, each quoted at second hand: example 7-2 of the California Trenching and
Shoring Manual (Caltrans); the Annex E calculator of eurocodeapplied.com, as XC cites it; and
Fredlund and Krahn (1977) and ACADS 1(a) (Giam and Donald, 1989) as the Slide2 verification
manual gives them. The slip circles are held to 1 %."""
FOOT, PSF, PLF = 304.8, 0.04788026, 0.01459390  # mm, kN/m², kN/m


def figures():
    yield from _layers()
    w = Working()
    angle = w(coefficients.SEISMIC_ANGLE, k_h=0.24, k_v=0.12)
    yield Figure("Annex E, φ = 30°, k_h = 0.24, k_v = 0.12: θ, rad", "0.2111", math.radians(angle))
    yield Figure("Annex E: active coefficient", "0.4856", coefficients.seismic_active(w, 30, 0, 0, 0, angle))
    yield Figure("Annex E: passive coefficient", "2.6", coefficients.seismic_passive(w, 30, 0, angle))
    for case, quantity, reference, ours in published.rows():
        yield Figure(f"{case}: {quantity}", f"{reference:.3f}", ours, share=0.01)


def _layers():
    lower = {"depth": "4 ft", "unit_weight": "102.4 pcf", "friction_angle": 30}
    settings = make_settings(
        retained_soil={"unit_weight": "130 pcf", "friction_angle": 37, "layers": [lower]},
        ground={"water_level": "20 ft", "front_water_level": 0, "water_unit_weight": "62.4 pcf"},
    )
    statics = Statics(make_section(stem_height=27 * FOOT, base_thickness=3 * FOOT), settings)
    pressures = {each.name: each.pieces for each in statics.earth(statics.combinations.sliding[0]).pressures}
    earth, water = pressures["Earth pressure"], pressures["Water behind"]
    ours = [p / PSF for p in (earth[0][2], earth[1][3], earth[1][2], earth[2][2], water[0][2])]
    places = ("above 4 ft", "below 4 ft", "at 10 ft", "at 30 ft", "water at 30 ft")
    yield from each("Caltrans: pressure, psf", "129.48 173.16 377.76 644.16 1248.0", ours, places)
    ours = [resultant(pieces)[0] / PLF for pieces in (water, [*earth, *water])]
    yield from each("Caltrans: thrust, lb/ft", "12480 24610.9", ours, ("water", "in all"))
