"""The pressure under the base against what the ground can bear."""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import partial

from rw_bim.core.actions import Pattern
from rw_bim.core.ground.front import overburden
from rw_bim.core.stability import bearing_resistance
from rw_bim.core.stability.base_pressure import bearing_width, eccentricity_of, peak_pressure, pressure_pieces
from rw_bim.core.statics import Statics, passive_factor
from rw_bim.model.forces import Combination, LoadCase
from rw_bim.model.formula import Formula, Value, Working
from rw_bim.model.results import Check

EFFECTIVE_WIDTH = Formula("Effective width", "B_eff", "B - 2 * abs(e)", "m", "EN 1997-1 D.1")
SPREAD_WIDTH = Formula("Width at this layer, spreading at 2 to 1", "B_eff", "B_0 + z", "m")
PRESSURE = Formula("Design pressure", "q_Ed", "V_d / B_eff", "kN/m²")
NET = Formula("Less the soil between base and layer", "q_R", "q_R_0 - sigma", "kN/m²")
DESIGN_STRENGTH = Formula("Design undrained strength", "c_u_d", "c_u_k / gamma_c_u", "kN/m²")
DESIGN_RESISTANCE = Formula("Design bearing resistance", "q_Rd", "q_R / gamma_R_v", "kN/m²")
GIVEN_RESISTANCE = Formula(
    "Design bearing resistance", "R_d", "B_eff * q_u / (gamma_q_u * gamma_R_v)", "kN/m", "EN 1997-1 6.5.2"
)
PARTLY_SUBMERGED = Formula(
    "Unit weight, with water lower down",
    "gamma",
    "gamma_sub + (gamma_m - gamma_sub) * min(d_w / B, 1)",
    "kN/m³",
)
CUT = Formula("The cut at the toe, as falling ground", "omega", "atan(d / (2 * B_eff))", "°")

Checker = Callable[[Statics, Combination, Pattern], Check]
_MISSES = "the resultant lies outside the base"


def bearing_checks(statics: Statics) -> Iterator[Check]:
    """A given pressure takes the place of the drained calculation. An earthquake needs an ultimate one."""
    soil, combinations = statics.settings.base_soil, statics.combinations
    if statics.settings.on_slab:
        return
    strata = list(enumerate(statics.site.base_strata))
    if soil.allowable_pressure:
        for combination in combinations.allowable:
            yield _worst(statics, combination, [against_allowable])
    for combination in combinations.bearing:
        if soil.ultimate_pressure:
            yield _worst(statics, combination, [against_ultimate])
        elif combination.k_h or not soil.allowable_pressure:
            yield _worst(statics, combination, [partial(by_annex_d, layer=n) for n, _ in strata])
        clays: list[Checker] = [
            partial(by_annex_d, layer=n, undrained=True) for n, each in strata if each.undrained_strength
        ]
        if clays:
            yield _worst(statics, combination, clays)


def replaced_by_given_pressure(statics: Statics) -> Check | None:
    """The worst drained check that a given pressure takes the place of."""
    soil = statics.settings.base_soil
    if statics.settings.on_slab or not (soil.allowable_pressure or soil.ultimate_pressure):
        return None
    checkers = [partial(by_annex_d, layer=n) for n in range(len(statics.site.base_strata))]
    replaced = (each for each in statics.combinations.bearing if soil.ultimate_pressure or not each.k_h)
    return max((_worst(statics, each, checkers) for each in replaced), key=lambda c: c.severity, default=None)


def _worst(statics: Statics, combination: Combination, checkers: Sequence[Checker]) -> Check:
    tried = statics.patterns(combination)
    checks = [checker(statics, combination, pattern) for checker in checkers for pattern in tried]
    worst = max(checks, key=lambda check: check.severity)
    others = [
        Value(f"Utilisation, {c.where}", "u", c.severity) for c in checks if c is not worst and c.utilisation
    ]
    assert worst.load_case
    return worst._replace(
        working=[*worst.working, *others], base_pressure=pressure_pieces(worst.load_case, statics.width)
    )


def _case(statics: Statics, combination: Combination, pattern: Pattern) -> LoadCase:
    return statics.load_case(statics.weights.bearing, combination, pattern, passive_factor(combination))


def _positioning(statics: Statics, combination: Combination, pattern: Pattern, case: LoadCase) -> LoadCase:
    """The forces that give the resultant's place and inclination."""
    other = combination.resistance_under
    return _case(statics, other, pattern) if other else case


def against_allowable(statics: Statics, combination: Combination, pattern: Pattern) -> Check:
    w, case = Working(), _case(statics, combination, pattern)
    peak = peak_pressure(w, case, statics.width)
    allowable = w.state(
        "Allowable pressure", "q_a", statics.settings.base_soil.allowable_pressure or 0, "kN/m²"
    )
    clause = statics.standard.clauses.allowable_pressure
    note = _MISSES if peak is None else ""
    return Check("bearing", combination.name, peak, allowable, "kN/m²", clause, pattern.name, w, note, case)


def against_ultimate(statics: Statics, combination: Combination, pattern: Pattern) -> Check:
    w, case = Working(), _case(statics, combination, pattern)
    eccentricity = eccentricity_of(w, _positioning(statics, combination, pattern, case), statics.width)
    resistance, note = 0.0, _MISSES
    if eccentricity is not None:
        width, note = w(EFFECTIVE_WIDTH, B=bearing_width(case, statics.width), e=eccentricity), ""
        resistance = w(
            GIVEN_RESISTANCE, B_eff=width, q_u=statics.settings.base_soil.ultimate_pressure or 0,
            gamma_q_u=combination.undrained, gamma_R_v=combination.bearing,
        )  # fmt: skip
    effect, clause = max(case.vertical, 0.0), GIVEN_RESISTANCE.clause
    return Check("bearing", combination.name, effect, resistance, "kN/m", clause, pattern.name, w, note, case)


def by_annex_d(
    statics: Statics, combination: Combination, pattern: Pattern, layer: int = 0, undrained: bool = False
) -> Check:
    w, case = Working(), _case(statics, combination, pattern)
    where = "undrained, " * undrained + (f"layer {layer + 1}, " if layer else "") + pattern.name
    clause = bearing_resistance.UNDRAINED_CLAUSE if undrained else bearing_resistance.DRAINED_CLAUSE
    forces = _positioning(statics, combination, pattern, case)
    eccentricity = eccentricity_of(w, forces, statics.width)
    if eccentricity is None or case.vertical <= 0:
        return Check("bearing", combination.name, None, 0.0, "kN/m²", clause, where, w, _MISSES, case)
    width = w(EFFECTIVE_WIDTH, B=bearing_width(case, statics.width), e=eccentricity)
    if layer:
        width = w(SPREAD_WIDTH, B_0=width, z=-statics.site.base_strata[layer].top / 1000)
    effect = w(PRESSURE, V_d=case.vertical, B_eff=width)
    resistance = _resistance(w, statics, combination, forces, width, layer, undrained)
    if combination.bearing != 1:
        resistance = w(DESIGN_RESISTANCE, q_R=resistance, gamma_R_v=combination.bearing)
    note = "" if resistance > 0 else "the load is too steeply inclined for the ground to bear"
    return Check(
        "bearing", combination.name, effect, max(resistance, 0.0), "kN/m²", clause, where, w, note, case
    )


def _resistance(
    w: Working,
    statics: Statics,
    combination: Combination,
    forces: LoadCase,
    width: float,
    layer: int,
    undrained: bool,
) -> float:
    site, settings = statics.site, statics.settings
    stratum = site.base_strata[layer]
    inclined = settings.method.load_inclination and not settings.base_is_held
    horizontal = w.state("Horizontal force on the ground", "H", abs(forces.horizontal) * inclined, "kN/m")
    level = stratum.top / 1000 if layer else 0.0
    beside = w.state(
        "Effective overburden beside the base", "q", overburden(site, settings, level, w), "kN/m²"
    )
    gamma = stratum.unit_weight
    if site.water_level is not None:
        submerged = stratum.saturated_unit_weight - settings.ground.water_unit_weight
        depth = (
            level
            - max(site.water_level, -math.inf if site.front_water_level is None else site.front_water_level)
            / 1000
        )
        if depth > 0:
            gamma = w(PARTLY_SUBMERGED, gamma_sub=submerged, gamma_m=gamma, d_w=depth, B=statics.width)
        else:
            gamma = w.state("Submerged unit weight below the base", "gamma", submerged, "kN/m³")
    fall = site.front_slope
    if forces.undermined:
        fall = max(fall, w(CUT, d=-site.excavated_level / 1000, B_eff=width))
    w.state("Shape factors, for a strip", "s", 1, "", "EN 1997-1 Annex D")
    if undrained:
        strength = w(DESIGN_STRENGTH, c_u_k=stratum.undrained_strength or 0, gamma_c_u=combination.undrained)
        resistance = bearing_resistance.undrained(
            w, horizontal=horizontal, width=width, overburden=beside, unit_weight=gamma,
            strength=strength, fall=fall,
        )  # fmt: skip
    else:
        phi, _, cohesion = statics.earth(combination).soil.base[layer]
        resistance = bearing_resistance.drained(
            w, vertical=forces.vertical, horizontal=horizontal, width=width, overburden=beside,
            unit_weight=gamma, phi=phi, cohesion=cohesion, fall=fall,
        )  # fmt: skip
    if not layer:
        return resistance
    return w(NET, q_R_0=resistance, sigma=beside - overburden(site, settings, 0.0))
