import math

from rw_bim.core.actions import Pattern
from rw_bim.core.members.structure import Structure
from rw_bim.core.stability.bearing import against_ultimate
from rw_bim.core.statics import Statics
from tests.validation.figures import Figure, each, listed, reference_walls, row, values

TITLE = "A cantilever with a long toe, on a given ultimate pressure"
ABOUT = """EN 1997-1 DA1 and EQU, and EN 1992-1-1 with anchorage; `samples/reference/d.toml`. It passes
the checks that its source makes. Those leave out crack widths and the least horizontal steel
of a wall, and its bars fail both: the file's further walls show it. Its source takes shear at
0.9d and at h − c from the face, so its shear forces are compared at those places."""
ANGLE = "φ was divided by 1.25, not tan φ, and the thrust resolved at the unfactored δ."
ROUNDED = "Worked from a self weight of 12.5 kN/m² rounded to 13, and from rounded pressures."
PARTS = ("effect", "resistance")


def figures():
    wall = reference_walls("d")[0]
    statics = Statics(wall.case.section, wall.settings)
    yield from _stability(wall, statics)
    yield from _members(wall, Structure(statics, wall.result.segments[0].reinforcement.covers))


def _stability(wall, statics):
    weights = wall.case.weights.load_case
    concrete = [force for force, _ in weights.rows if force.name in ("Stem", "Base")]
    yield Figure("Wall, kN/m", "56.50", weight := sum(force.vertical for force in concrete))
    yield Figure("Its lever arm, m", "1.201", sum(force.moment for force in concrete) / weight)
    yield Figure("Soil over the heel, kN/m", "12.24", row(weights, "Soil").vertical)
    yield from listed("C1", wall.soil("DA1-C1"), "K_a=0.299 K_p=3.000")
    thrust = row(wall.check("sliding").load_case, "Earth")
    ours = (math.hypot(thrust.horizontal, thrust.vertical), thrust.horizontal, thrust.vertical, thrust.y)
    yield from each("Thrust", "40.93 39.04 12.31 1.300", ours, ("whole", "horizontal", "vertical", "level"))
    yield from listed(
        "Sliding, C1", wall.worked("sliding"), "H_d=52.70 V_d=85.36 R_f=39.80 R_p=60.75 R_d=100.55"
    )
    yield from each("Overturning, C1", "68.51 115.27", wall.check("overturning")[2:4], PARTS)
    for heavy, references in (
        (False, "85.36 46.75 0.352 1.095 197.10"),
        (True, "109.42 77.78 0.189 1.422 255.96"),
    ):
        check = against_ultimate(statics, statics.combinations.bearing[0], Pattern(heavy))
        found = values(check.working)
        ours = (check.effect, check.load_case.moment, found["e"], found["B_eff"], check.resistance)
        yield from each(f"Bearing, C1, {check.where}", references, ours, ("V", "M", "e", "B′", "R"))
    yield Figure("C2: `K_a`", "0.367", wall.soil("DA1-C2")["K_a"], "0.378", ANGLE)
    yield Figure("C2: `K_p`", "2.444", wall.soil("DA1-C2")["K_p"], "2.371", ANGLE)
    for name, combination, right, printed in (
        ("sliding", "DA1-C2", "48.74 79.72", "49.35 79.46"),
        ("overturning", "DA1-C2", "63.37 108.33", "64.15 113.57"),
        ("bearing", "DA1-C2", "81.03 142.68", "84.30 150.69"),
        ("sliding", "EQU", "53.62 72.67", "54.29 72.68"),
        ("overturning", "EQU", "69.70 101.43", "70.57 107.19"),
        ("bearing", "EQU", "75.39 108.22", "78.99 119.19"),
    ):
        found = each(f"{name.capitalize()}, {combination}", right, wall.check(name, combination)[2:4], PARTS)
        for figure, wrong in zip(found, printed.split(), strict=True):
            yield figure._replace(printed=wrong, reason=ANGLE)
    yield Figure("Concrete in 10 m, m³", "22.600", wall.result.quantities.concrete)


def _members(wall, structure):
    stem, toe = structure.members[:2]
    first = stem.ultimate[0]
    for depth, references in (
        (1.0, "3.47 11.09 0.94"),
        (2.0, "13.85 24.37 8.36"),
        (3.4, "40.05 46.62 42.86"),
    ):
        level = round(stem.tip - depth, 6)
        cut = next(cut for cut in stem.cuts(first, [level]) if cut.position == level)
        axial, couple = stem.axial(cut)
        ours = (first.at(level)[0], axial, cut.moment + couple)
        yield from each(f"Stem {depth} m down", references, ours, ("shear", "axial force", "moment"))
    found = wall.worked("stem.bending", "stem.shear", "stem.anchorage", "stem.minimum_steel")
    found["x/d"] = found["x"] / found["d"]
    symbols = (
        "d=370 x/d=0.06 A_s_req=215 A_s_min=500 A_s_prov=506 sigma_sd=185 f_bd=1.61 l_b_rqd=287 "
        "l_b_min=100 l_bd=287"
    )
    yield from listed("Stem", found, symbols + " k=1.74 rho_l=0.0014 v_min=0.40 sigma_cp=0.10 V_Rd_c=153.55")
    yield Figure("Stem's shear, 338 mm up", "32.49", first.at(stem.root + 0.3375)[0])
    found = wall.worked("toe.bending", "toe.shear", "toe.minimum_steel")
    heavy = toe.ultimate[0]
    yield from each(
        "Pressure under the base, N/mm²",
        "0.099 0.022",
        [q / 1000 for q in heavy.base_pressure[0][2:]],
        ("toe", "heel"),
    )
    # (2 × 99.1 + 48.0) × 1.2² / 6 − 12.5 × 1.2² / 2, and likewise the shears.
    yield Figure("Toe's moment", "50.09", found["M_Ed"], "49.74", ROUNDED)
    yield Figure("Toe's shear at the face", "73.26", heavy.at(toe.root)[0], "72.68", ROUNDED)
    yield Figure("Toe's shear 425 mm out", "54.33", heavy.at(toe.root + 0.425)[0], "53.97", ROUNDED)
    yield from listed("Toe", found, "d=417 A_s_min=564 A_s_prov=566 k=1.69")
    yield from listed(
        "Toe, printed moment", wall.section_check(500, 75, "16@355", 49.74, None, 0), "A_s_req=279"
    )
    # 0.035 × 1.6925^1.5 × √25 × 2 × 417
    yield Figure(
        "Toe's shear resistance", "321.4", found["V_Rd_c"], "316.92", "Worked from v_min = 0.385 cut to 0.38."
    )
    found = wall.worked("toe.anchorage", where="at the end")
    yield from listed(
        "Toe's end",
        found,
        "R=24.75 z_e=1135 F_s=74.85 sigma_sd=132 f_bd=2.30 l_b_rqd=230 l_bd=161 l_b_min=160 l_1=175",
    )
