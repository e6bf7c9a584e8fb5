from rw_bim.core.stability import bearing_resistance
from rw_bim.model.formula import Working
from tests.validation.figures import Figure, each, listed, reference_walls, row, total, values

TITLE = "A stepped cantilever with a key, sloping fill and line loads"
ABOUT = """EN 1997-1 DA1 and EN 1992-1-1; `samples/reference/a.toml`. Its source printed its stability as
passing. **It slides.** It also has too little steel at its first step and along its stem, as
its source says. Forces in its toe, heel and key are printed with no derivation, as are the
stem's service moments, so they serve as inputs to the section checks. Our own service moments
in the stem are up to 0.2 kNm/m lower."""
BOTH = ("DA1-C1", "DA1-C2")
SIGN = "A sign error added soil that is not there."
BEYOND = "The sign error, and a line load that lies beyond the base yet held the wall down."


def figures():
    wall = reference_walls("a")[0]
    yield from _ground(wall)
    yield from _stability(wall)
    yield from _stem(wall)
    yield from _base(wall)


def _ground(wall):
    yield from listed("C1", wall.soil("DA1-C1"), "K_a=0.282 K_p=8.022")
    yield from listed("C2", wall.soil("DA1-C2"), "phi_d=30.2 delta_d=14.6 delta_b_d=19.6 K_a=0.370 K_p=4.938")
    case = wall.check("sliding", "DA1-C1").load_case
    yield Figure("Stem, kN/m", "29.1", total(case, "vertical", "Stem"))
    yield Figure("Stem's lever arm, m", "0.889", row(case, "Stem").x)
    yield Figure("Base and key, kN/m", "22.0", total(case, "vertical", "Base", "Key"))
    yield Figure("Their moment, kNm/m", "23.6", total(case, "moment", "Base", "Key"))
    yield Figure("Soil over the toe, kN/m", "1.2", total(case, "vertical", "Soil over the toe"))
    soil = row(case, "Soil over the heel")
    yield Figure("Soil over the heel, m²", "2.117", soil.vertical / 20.25, "3.877", SIGN)
    yield Figure("Its lever arm, m", "1.507", soil.x, "1.459", SIGN)
    yield Figure("Vertical force, kN/m", "95.1", case.vertical, "155.8", BEYOND)
    yield Figure("Level of the earth's thrust, m", "0.732", row(case, "Earth").y)
    yield Figure("Level of the surcharge's thrust, m", "1.297", row(case, "Surcharge").y)


def _stability(wall):
    sliding, turning, bearing = (
        [wall.check(n, c) for c in BOTH] for n in ("sliding", "overturning", "bearing")
    )
    for quantity, references, checks, part, names in (
        ("Sliding: surcharge, kN/m", "14.9 17.0", sliding, "horizontal", ("Surcharge",)),
        ("Sliding: line load, kN/m", "18.8 15.4", sliding, "horizontal", ("Line",)),
        ("Sliding: earth, kN/m", "42.3 41.8", sliding, "horizontal", ("Earth",)),
        ("Overturning: surcharge, kN/m", "13.1 15.0", turning, "horizontal", ("Surcharge",)),
        ("Overturning: earth, kN/m", "32.9 32.6", turning, "horizontal", ("Earth",)),
        ("Overturning: surcharge, kNm/m", "-19.7 -22.5", turning, "moment", ("Surcharge",)),
        ("Overturning: line load, kNm/m", "-26.3 -21.6", turning, "moment", ("Line",)),
        ("Overturning: earth, kNm/m", "-32.8 -32.5", turning, "moment", ("Earth",)),
        ("Bearing: stem, kN/m", "39.2 29.1", bearing, "vertical", ("Stem",)),
        ("Bearing: base and key, kN/m", "29.7 22.0", bearing, "vertical", ("Base", "Key")),
        ("Bearing: surcharge, kN/m", "18.0 15.4", bearing, "vertical", ("Surcharge",)),
        ("Bearing: surcharge, kNm/m", "5.5 -1", bearing, "moment", ("Surcharge",)),
        ("Bearing: soil over the toe, kN/m", "5.7 4.3", bearing, "vertical", ("Soil over the toe",)),
    ):
        yield from each(quantity, references, [total(c.load_case, part, *names) for c in checks], BOTH)
    yield from each("Sliding force, kN/m", "75.9 74.3", [c.effect for c in sliding], BOTH)
    yield from each(
        "Passive resistance, kN/m", "62.6 39.2", [values(c.working)["R_p"] for c in sliding], BOTH
    )
    corrected = zip(
        sliding + turning,
        ["1.382", "0.984", "1.453", "1.494"],
        ["1.738", "1.275", "2.866", "2.948"],
        strict=True,
    )
    for check, right, printed in corrected:
        yield Figure(
            f"Resistance over effect, {check.id}, {check.combination}",
            right,
            1 / check.utilisation,
            printed,
            BEYOND,
        )
    yield from listed(
        "Bearing, C1", values(bearing[0].working), "q=15.2 N_q=37.752 N_c=50.585 N_gamma=53.405"
    )
    yield from listed("Bearing, C2", values(bearing[1].working), "N_q=18.753 N_c=30.543 N_gamma=20.637")
    for combination, width, reference in zip(BOTH, (1.389, 1.553), ("1324.6", "609.2"), strict=True):
        ours = bearing_resistance.drained(
            Working(), vertical=1, horizontal=0, width=width, overburden=values(bearing[0].working)["q"],
            unit_weight=20.25, phi=wall.soil(combination)["phi_d"], cohesion=0, fall=0,
        )  # fmt: skip
        yield Figure(f"Bearing resistance on the printed width, {combination}, kN/m²", reference, ours)


def _stem(wall):
    materials = values(wall.chapter("Materials").working)
    yield from listed("Materials", materials, "f_cm=38 f_ctm=2.9 f_ctk=2.0 E_cm=32837 f_cd=20.0 f_yd=435")
    places = ("at the base", "750 mm", "1550 mm")
    for name, references in (("bending", "51.7 17.6 2.6"), ("shear", "53.5 38.0 7.3")):
        ours = [wall.check(f"stem.{name}", "DA1-C1", place).effect for place in places]
        yield from each(f"Stem's {name} effect, C1", references, ours, places)
    foot = wall.section_check(750, 50, "16@150", 51.7, 30.6, 53.5)
    foot |= wall.worked("stem.bending", "stem.shear", "stem.minimum_steel", "stem.maximum_steel")
    yield from listed(
        "Stem at the base",
        foot,
        (
            "d=692 K=0.004 K_prime=0.196 z=657 x=87 A_s_req=181 A_s_prov=1340 A_s_min=1042 "
            "A_s_max=30000 sigma_s=34.7 A_c_eff=145000 rho_p_eff=0.009 alpha_e=6.091 s_r_max=464 "
            "w_k=0.048 k=1.538 v_min=0.366 V_Rd_c=252.9"
        ),
    )
    yield Figure(
        "Its steel ratio for shear", "0.002", foot["rho_l"], "0.001", "Taken from the compressed face."
    )
    yield from listed(
        "Stem at 750 mm",
        wall.section_check(500, 50, "10@200", 17.6, 10.4, 38),
        (
            "d=445 K=0.003 z=423 x=56 A_s_req=96 A_s_prov=393 A_s_min=670 sigma_s=62.6 A_c_eff=137500 "
            "s_r_max=765 w_k=0.144 k=1.670 v_min=0.414 V_Rd_c=184.2"
        ),
    )
    yield from listed(
        "Stem at 1550 mm",
        wall.section_check(250, 50, "10@200", 2.62, 1.565, 7.3),
        (
            "d=195 K=0.002 z=185 x=24 A_s_req=33 A_s_min=294 sigma_s=21.5 A_c_eff=75208 s_r_max=496 "
            "w_k=0.032 k=2.000 v_min=0.542 V_Rd_c=105.7"
        ),
    )
    ours = [wall.check("stem.minimum_steel", where=f"rear face, {place}").utilisation for place in places]
    yield from each("Least steel over steel provided", "0.778 1.707 0.748", ours, places)
    span = wall.check("stem.deflection")
    yield Figure("Span over depth", "3.4", span.effect)
    yield Figure(
        "Its limit", "1046.9", span.resistance, "2617.3", "A cantilever's system factor is 0.4, not 1."
    )
    across = wall.check("stem.distribution")
    yield from each("Horizontal steel, mm²/m", "750 393", across[2:4], ("needed", "provided"))


def _base(wall):
    yield from listed(
        "Toe",
        wall.section_check(400, 75, "16@300", 19, 3.29, 23),
        (
            "d=317 K=0.006 z=301 x=40 A_s_req=145 A_s_prov=670 A_s_min=477 sigma_s=16.3 A_c_eff=120125 "
            "s_r_max=743 w_k=0.036 k=1.794 v_min=0.461 V_Rd_c=146.1"
        ),
    )
    yield from listed(
        "Key",
        wall.section_check(250, 75, "12@200", 6.14, 4.43, 28.2),
        (
            "d=169 K=0.007 z=161 x=21 A_s_req=88 A_s_prov=565 A_s_min=255 sigma_s=48.8 A_c_eff=76292 "
            "s_r_max=530 w_k=0.078 v_min=0.542 V_Rd_c=91.6"
        ),
    )
    yield from each(
        "Steel along the base, mm²/m", "134 262", wall.check("toe.distribution")[2:4], ("needed", "provided")
    )
