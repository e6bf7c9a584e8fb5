"""The check of global stability, with its working."""

import math
from collections.abc import Sequence

import numpy as np

from rw_bim.core.stability.slip.bishop import Slices, analyse
from rw_bim.core.stability.slip.ground import REACH, bank_search, stands_unaided, wall_search
from rw_bim.core.stability.slip.search import Search, Worst
from rw_bim.model.forces import Combination, SlipCircle
from rw_bim.model.formula import Formula, Working
from rw_bim.model.project.settings import Settings
from rw_bim.model.results import Check
from rw_bim.model.section import Section
from rw_bim.model.site import Site
from rw_bim.standards import standard_for

BANK = "the bank above the wall"
_MOMENT = "kNm/m"
_BISHOP = "Bishop (1955)"

_FRICTION = Formula("Design angle of friction", "phi_d", "atan(tan(phi_k) / gamma_phi)", "°")
_COHESION = Formula("Design cohesion", "c_d", "c_k / gamma_c", "kN/m²")
_UNDRAINED = Formula("Design undrained strength", "c_u_d", "c_u_k / gamma_cu", "kN/m²")
_SLICE = Formula(
    "Strength along the slice's base",
    "T",
    "(c * l * cos(alpha) + max(W - u * b, 0) * tan(phi)) / (cos(alpha) + sin(alpha) * tan(phi) / F)",
    "kN/m",
)
_FRICTION_SLICE = Formula(
    _SLICE.words, "T", "W * tan(phi) / (cos(alpha) + sin(alpha) * tan(phi) / F)", "kN/m"
)
_RESISTING = Formula("Resisting moment", "M_R", "R * T_sum", _MOMENT, _BISHOP)
_DRIVING = Formula("Driving moment", "M_E", "M_W + M_Q + M_w + M_H + M_k", _MOMENT, _BISHOP)
_FACTOR = Formula("Factor on the design strengths, as assumed above", "F", "M_R / M_E", "", _BISHOP)
_EFFECT = Formula("Design driving moment", "M_Ed", "gamma_G * M_E", _MOMENT)
_RESISTANCE = Formula("Design resisting moment", "M_Rd", "M_R / gamma_R_e", _MOMENT)
_ALLOWED = Formula("Resisting moment over the required factor of safety", "M_Rd", "M_R / F_req", _MOMENT)
_DRIVERS = (
    ("Moment of soil, wall, free water and permanent loads, Σ W R sin α", "M_W"),
    ("Moment of the variable loads, where they drive", "M_Q"),
    ("Moment of the free water beyond the circle's ends", "M_w"),
    ("Moment of horizontal loads and supports", "M_H"),
    ("Moment of the earthquake's inertia forces", "M_k"),
)


def check_slip(
    section: Section,
    site: Site,
    settings: Settings,
    combination: Combination,
    held: Sequence[tuple[float, float]] = (),
) -> list[Check]:
    """The drained check, and the undrained one if a stratum under the base has c_u.

    `held` gives each support's design force against the soil, in kN/m, and its level in mm. A check that
    has a circle and a note was computed, and the note is a warning.
    """
    clay = any(stratum.undrained_strength for stratum in site.base_strata)
    clause = "EN 1998-5 4.1.3.3, 7.4.1" if combination.k_h else standard_for(settings).clauses.slip
    checks = []
    # Round a wall on a slab no circle passes that does not take the building with it.
    for undrained in () if settings.on_slab else (False, True) if clay else (False,):
        search = wall_search(section, site, settings, combination, held, undrained=undrained)
        check = Check("global", combination.name, None, 0.0, _MOMENT, clause, "undrained" * undrained)
        worst = search.worst()
        if worst is None:
            checks.append(check._replace(note="no slip circle beneath the wall could be solved"))
            continue
        working = _design_strengths(site, combination, undrained)
        checks.append(
            _worked(check, working, search, worst, combination)._replace(note=_caveat(search, worst))
        )
    if not stands_unaided(section, site, settings, combination):
        search = bank_search(wall_search(section, site, settings, combination), site)
        check = Check("global", combination.name, None, 0.0, _MOMENT, clause, BANK)
        if worst := search.worst():
            checks.append(
                _worked(check, _design_strengths(site, combination, False), search, worst, combination)
            )
        else:
            checks.append(check._replace(note="no slip circle in the bank could be solved"))
    return checks


def _design_strengths(site: Site, combination: Combination, undrained: bool) -> Working:
    working = Working()
    for name, strata in (("Retained soil", site.retained_strata), ("Base soil", site.base_strata)):
        for number, stratum in enumerate(strata, 1):
            working.heading(name if len(strata) == 1 else f"{name}, layer {number}")
            if undrained and stratum.undrained_strength and strata is site.base_strata:
                working(_UNDRAINED, c_u_k=stratum.undrained_strength, gamma_cu=combination.undrained)
                continue
            working(_FRICTION, phi_k=stratum.friction_angle, gamma_phi=combination.friction)
            if stratum.cohesion:
                working(_COHESION, c_k=stratum.cohesion, gamma_c=combination.cohesion)
    return working


def _worked(check: Check, working: Working, search: Search, worst: Worst, combination: Combination) -> Check:
    x, y, radius, exit_x, entry_x = (float(values[0]) for values in worst.circle)
    exit_y, entry_y = search.slope.ground.at(np.array([exit_x, entry_x])).tolist()
    _, slices = analyse(search.slope, worst.circle)

    working.heading("The worst circle")
    working.state("Circles tried", "n", worst.tried)
    working.state("Centre, behind the end of the toe", "x_c", x, "m")
    working.state("Centre, above the base's underside", "y_c", y, "m")
    working.state("Radius", "R", radius, "m")
    working.state("Factor on the design strengths, by iteration", "F", worst.factor)
    working.heading("Slices, from the front: weight W with its loads, width b, base length l, inclination α")
    strength = _slice_strengths(working, slices, worst.factor)
    working.heading("Moments about the centre")
    working.state("Strength of all the slices", "T_sum", strength, "kN/m")
    resisting = working(_RESISTING, R=radius, T_sum=strength)
    moments = {symbol: float(moment[0]) for (_, symbol), moment in zip(_DRIVERS, slices.moments, strict=True)}
    for words, symbol in _DRIVERS:
        if moments[symbol]:
            working.state(words, symbol, moments[symbol], _MOMENT)
    driving = working(_DRIVING, **moments)
    # Where the soil has next to no strength the slices' sum is ill-conditioned; the lower value holds.
    factor = min(working(_FACTOR, M_R=resisting, M_E=driving), worst.factor * 1.001)
    if factor < resisting / driving:
        resisting = working.state("Resisting moment at the iterated factor", "M_R", factor * driving, _MOMENT)
    effect = working(_EFFECT, gamma_G=combination.permanent, M_E=driving)
    if combination.safety_factors:
        resistance = working(_ALLOWED, M_R=resisting, F_req=combination.slip)
    else:
        resistance = working(_RESISTANCE, M_R=resisting, gamma_R_e=combination.slip)
    ends = ((entry_x * 1000, entry_y * 1000), (exit_x * 1000, exit_y * 1000))
    return check._replace(
        effect=effect,
        resistance=resistance,
        working=working,
        circle=SlipCircle(x * 1000, y * 1000, radius * 1000, *ends, factor),
        factor_of_safety=factor if combination.safety_factors else None,
    )


def _slice_strengths(working: Working, slices: Slices, factor: float) -> float:
    columns = (slices.width, slices.length, slices.sin, slices.weight, slices.pore_pressure, slices.cohesion)
    rows = np.concatenate(np.broadcast_arrays(*columns, slices.tan_friction)).T.tolist()
    total = 0.0
    for width, length, sin, weight, pore_pressure, cohesion, tan_friction in rows:
        if width > 1e-9:
            alpha, phi = math.degrees(math.asin(sin)), math.degrees(math.atan(tan_friction))
            inputs = {"W": weight, "alpha": alpha, "phi": phi, "F": factor}
            if cohesion or pore_pressure:
                total += working(_SLICE, c=cohesion, l=length, u=pore_pressure, b=width, **inputs)
            else:
                total += working(_FRICTION_SLICE, **inputs)
    return total


def _caveat(search: Search, worst: Worst) -> str:
    """A warning where sloping ground runs on past the search, and the worst circle runs to its limit."""
    levels = search.slope.ground.y
    ends = (
        (
            search.entries,
            worst.circle.entry[0],
            levels[-1] - levels[-2],
            "give ground.slope_length, or check",
        ),
        (search.exits, worst.circle.exit[0], levels[1] - levels[0], "check"),
    )
    for span, end, rise, remedy in ends:
        if rise > 0.001 and (end - span.near) / (span.far - span.near) > 0.98:
            return (
                f"the worst slip circle is as large as the search allows ({REACH} wall heights) and the "
                f"ground slopes on beyond it: {remedy} the stability of the whole slope separately"
            )
    return ""
