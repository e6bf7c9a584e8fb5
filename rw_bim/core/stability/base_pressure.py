"""The ground's pressure on the base: linear, and without tension. Widths are in metres."""

from rw_bim.model.forces import LoadCase, Piece
from rw_bim.model.formula import Formula, Working

ECCENTRICITY = Formula("Eccentricity, towards the toe", "e", "B / 2 - M / V", "m")
PEAK = Formula("Greatest pressure", "q_max", "V / B * (1 + 6 * abs(e) / B)", "kN/m²")
LEAST = Formula("Least pressure", "q_min", "V / B * (1 - 6 * abs(e) / B)", "kN/m²")
LIFTED_PEAK = Formula(
    "Greatest pressure; part of the base lifts", "q_max", "2 * V / (3 * (B / 2 - abs(e)))", "kN/m²"
)


def eccentricity_of(w: Working, case: LoadCase, width: float) -> float | None:
    """None where the resultant misses the base."""
    if case.vertical <= 0:
        return None
    eccentricity = w(ECCENTRICITY, B=width, M=case.moment, V=case.vertical)
    return eccentricity if abs(eccentricity) < width / 2 else None


def peak_pressure(w: Working, case: LoadCase, width: float) -> float | None:
    eccentricity = eccentricity_of(w, case, width)
    if eccentricity is None:
        return None
    if abs(eccentricity) > width / 6:
        return w(LIFTED_PEAK, V=case.vertical, B=width, e=eccentricity)
    peak = w(PEAK, V=case.vertical, B=width, e=eccentricity)
    w(LEAST, V=case.vertical, B=width, e=eccentricity)
    return peak


def pressure_pieces(case: LoadCase, width: float) -> list[Piece]:
    """Empty where the resultant misses the base."""
    load = case.vertical
    if load <= 0 or not 0 < (x := case.moment / load) < width:
        return []
    if x < width / 3:
        return [(0.0, 3 * x, 2 * load / (3 * x), 0.0)]
    if x > 2 * width / 3:
        return [(3 * x - 2 * width, width, 0.0, 2 * load / (3 * (width - x)))]
    tilt = 6 * load * (width / 2 - x) / width**2
    return [(0.0, width, load / width + tilt, load / width - tilt)]
