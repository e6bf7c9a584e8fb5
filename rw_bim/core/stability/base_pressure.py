"""The ground's pressure on the base: linear, and without tension. Widths are in metres."""

import math

from rw_bim.model.forces import LoadCase, Piece
from rw_bim.model.formula import Formula, Working

UNDERMINED = Formula("Width that the cut at the toe leaves with ground under it", "B", "B_0 - u", "m")
ABOUT_EDGE = Formula("Moment about the edge of that ground", "M", "M_0 - V * u", "kNm/m")
ECCENTRICITY = Formula("Eccentricity, towards the toe", "e", "B / 2 - M / V", "m")
PEAK = Formula("Greatest pressure", "q_max", "V / B * (1 + 6 * abs(e) / B)", "kN/m²")
LEAST = Formula("Least pressure", "q_min", "V / B * (1 - 6 * abs(e) / B)", "kN/m²")
LIFTED_PEAK = Formula(
    "Greatest pressure; part of the base lifts", "q_max", "2 * V / (3 * (B / 2 - abs(e)))", "kN/m²"
)


def bearing_width(case: LoadCase, width: float) -> float:
    """The part of the base that has ground under it."""
    return width - case.undermined


def eccentricity_of(w: Working, case: LoadCase, width: float) -> float | None:
    """From the centre of the bearing width. None where the resultant misses it."""
    if case.vertical <= 0:
        return None
    moment = case.moment
    if case.undermined:
        width = w(UNDERMINED, B_0=width, u=case.undermined)
        moment = w(ABOUT_EDGE, M_0=moment, V=case.vertical, u=case.undermined)
    eccentricity = w(ECCENTRICITY, B=width, M=moment, V=case.vertical)
    return eccentricity if abs(eccentricity) < width / 2 - 1e-9 else None


def peak_pressure(w: Working, case: LoadCase, width: float) -> float | None:
    eccentricity, width = eccentricity_of(w, case, width), bearing_width(case, width)
    if eccentricity is None:
        return None
    if abs(eccentricity) > width / 6:
        return w(LIFTED_PEAK, V=case.vertical, B=width, e=eccentricity)
    peak = w(PEAK, V=case.vertical, B=width, e=eccentricity)
    w(LEAST, V=case.vertical, B=width, e=eccentricity)
    return peak


def off_centre(case: LoadCase, width: float) -> float:
    """The resultant's distance from the centre, over the bearing width."""
    if case.vertical <= 0 or bearing_width(case, width) <= 0:
        return math.inf
    return abs((case.moment / case.vertical - case.undermined) / bearing_width(case, width) - 0.5)


def pressure_pieces(case: LoadCase, width: float) -> list[Piece]:
    """Empty where the resultant misses the base."""
    load, edge, end = case.vertical, case.undermined, width
    width = bearing_width(case, width)
    if load <= 0 or not 0 < (x := case.moment / load - edge) < width:
        return []
    if x < width / 3:
        return [(edge, edge + 3 * x, 2 * load / (3 * x), 0.0)]
    if x > 2 * width / 3:
        return [(edge + 3 * x - 2 * width, end, 0.0, 2 * load / (3 * (width - x)))]
    tilt = 6 * load * (width / 2 - x) / width**2
    return [(edge, end, load / width + tilt, load / width - tilt)]
