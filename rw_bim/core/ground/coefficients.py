"""Earth pressure coefficients. θ is the lean of the wall's back, positive where the soil overhangs it."""

from typing import NamedTuple

from rw_bim.model.formula import Formula, Working

DESIGN_FRICTION = Formula("Design angle of shearing resistance", "phi_d", "atan(tan(phi_k) / gamma_phi)", "°")
DESIGN_WALL_FRICTION = Formula("Design wall friction angle", "delta_d", "atan(tan(delta_k) / gamma_phi)", "°")
DESIGN_COHESION = Formula("Design effective cohesion", "c_d", "c_k / gamma_c", "kN/m²")

_ROOT = "sqrt(cos(beta) ** 2 - cos(phi_d) ** 2)"
RANKINE_LEVEL = Formula("Active coefficient, Rankine", "K_a", "(1 - sin(phi_d)) / (1 + sin(phi_d))")
RANKINE = Formula(
    "Active coefficient, Rankine", "K_a", f"cos(beta) * (cos(beta) - {_ROOT}) / (cos(beta) + {_ROOT})"
)
COULOMB = Formula(
    "Active coefficient, Coulomb",
    "K_a",
    "cos(phi_d - theta) ** 2 / (cos(theta) ** 2 * cos(delta_d + theta) * (1 + sqrt(sin(phi_d + delta_d)"
    " * sin(phi_d - beta) / (cos(delta_d + theta) * cos(theta - beta)))) ** 2)",
)
AT_REST = Formula(
    "At-rest coefficient, horizontal", "K_0", "(1 - sin(phi_d)) * (1 + sin(beta))", "", "EN 1997-1 9.5.2"
)
HORIZONTAL = Formula("Its horizontal part", "K_h", "K * cos(i)")

RANKINE_PASSIVE_LEVEL = Formula("Passive coefficient, Rankine", "K_p", "(1 + sin(phi_d)) / (1 - sin(phi_d))")
RANKINE_PASSIVE = Formula(
    "Passive coefficient, Rankine", "K_p", f"cos(beta) * (cos(beta) + {_ROOT}) / (cos(beta) - {_ROOT})"
)
COULOMB_PASSIVE = Formula(
    "Passive coefficient, Coulomb",
    "K_p",
    "cos(phi_d) ** 2 / (cos(delta_d) * (1 - sqrt(sin(phi_d + delta_d) * sin(phi_d + beta)"
    " / (cos(delta_d) * cos(beta)))) ** 2)",
)

# For active pressure Annex C takes φ and δ as negative.
_ANNEX_C = "EN 1997-1 C.2"
SURFACE_ANGLE = Formula(
    "Slip line at the ground", "m_t", "(acos(-sin(beta) / sin(phi)) - phi - beta) / 2", "°", _ANNEX_C
)
WALL_ANGLE = Formula(
    "Slip line at the wall", "m_w", "(acos(sin(delta) / sin(phi)) - phi - delta) / 2", "°", _ANNEX_C
)
ROTATION = Formula(
    "Rotation of the slip line", "nu", "(m_t + beta - m_w - theta) * pi / 180", "rad", _ANNEX_C
)
NORMAL = Formula(
    "Coefficient for normal load",
    "K_n",
    "(1 + sin(phi) * sin(2 * m_w + phi)) / (1 - sin(phi) * sin(2 * m_t + phi)) * exp(2 * nu * tan(phi))",
    "",
    _ANNEX_C,
)
ANNEX_C_VERTICAL = Formula("Horizontal coefficient", "K_h", "K_n * cos(beta) ** 2", "", _ANNEX_C)
ANNEX_C_LEANING = Formula(
    "Horizontal coefficient",
    "K_h",
    "K_n * cos(beta) * cos(beta - theta) * cos(delta_d + theta) / (cos(delta_d) * cos(theta) ** 2)",
    "",
    _ANNEX_C,
)

_ANNEX_E = "EN 1998-5 E.4"
SEISMIC_ANGLE = Formula("Seismic angle", "theta_e", "atan(k_h / (1 + k_v))", "°", "EN 1998-5 E.5")
SUBMERGED_SEISMIC_ANGLE = Formula(
    "Seismic angle below the water",
    "theta_e",
    "atan(gamma / gamma_sub * k_h / (1 + k_v))",
    "°",
    "EN 1998-5 E.6, E.7",
)
_WEDGE = "sin(psi + phi_d - theta_e) ** 2 / (cos(theta_e) * sin(psi) ** 2 * sin(psi - theta_e - delta_d)"
MONONOBE_OKABE = Formula(
    "Seismic active coefficient, Mononobe-Okabe",
    "K_ae",
    _WEDGE + " * (1 + sqrt(sin(phi_d + delta_d) * sin(phi_d - beta - theta_e)"
    " / (sin(psi - theta_e - delta_d) * sin(psi + beta)))) ** 2)",
    "",
    _ANNEX_E,
)
MONONOBE_OKABE_STEEP = Formula("Seismic active coefficient, β > φ − θ", "K_ae", _WEDGE + ")", "", _ANNEX_E)
MONONOBE_OKABE_PASSIVE = Formula(
    "Seismic passive coefficient, no wall friction",
    "K_pe",
    "cos(phi_d - theta_e) ** 2 / (cos(theta_e) ** 2 * (1 - sqrt(sin(phi_d) * sin(phi_d + beta - theta_e)"
    " / (cos(beta) * cos(theta_e)))) ** 2)",
    "",
    _ANNEX_E,
)


class Coefficient(NamedTuple):
    horizontal: float  # times the vertical effective stress
    inclination: float  # of the thrust below the horizontal, in degrees


def active(w: Working, theory: str, phi: float, delta: float, beta: float, theta: float) -> Coefficient:
    if theory == "at_rest":
        return Coefficient(w(AT_REST, phi_d=phi, beta=beta), beta)
    if theory == "annex_c":
        return Coefficient(_annex_c(w, -phi, -delta, beta, theta), delta + theta)
    if theory == "coulomb":
        whole, inclination = w(COULOMB, phi_d=phi, theta=theta, delta_d=delta, beta=beta), delta + theta
    else:
        whole = w(RANKINE, beta=beta, phi_d=phi) if beta else w(RANKINE_LEVEL, phi_d=phi)
        inclination = beta
    return Coefficient(_horizontal(w, whole, inclination), inclination)


def passive(w: Working, theory: str, phi: float, delta: float, beta: float) -> float:
    """The horizontal coefficient. β is negative where the ground falls away."""
    if theory == "annex_c":
        return _annex_c(w, phi, delta, beta, 0.0)
    if theory == "coulomb":
        return _horizontal(w, w(COULOMB_PASSIVE, phi_d=phi, delta_d=delta, beta=beta), delta)
    if not beta:
        return w(RANKINE_PASSIVE_LEVEL, phi_d=phi)
    return _horizontal(w, w(RANKINE_PASSIVE, beta=beta, phi_d=phi), beta)


def seismic_active(w: Working, phi: float, delta: float, beta: float, theta: float, angle: float) -> float:
    """The whole coefficient, without the factor (1 ± k_v). `angle` is the seismic one."""
    if beta > phi - angle:
        return w(MONONOBE_OKABE_STEEP, psi=90 - theta, phi_d=phi, theta_e=angle, delta_d=delta)
    return w(MONONOBE_OKABE, psi=90 - theta, phi_d=phi, theta_e=angle, delta_d=delta, beta=beta)


def seismic_passive(w: Working, phi: float, beta: float, angle: float) -> float:
    if angle > phi + beta:
        return w.state("The soil in front cannot stand the earthquake", "K_pe", 0.0, "", _ANNEX_E)
    return w(MONONOBE_OKABE_PASSIVE, phi_d=phi, theta_e=angle, beta=beta)


def _horizontal(w: Working, whole: float, inclination: float) -> float:
    return w(HORIZONTAL, K=whole, i=inclination) if inclination else whole


def _annex_c(w: Working, phi: float, delta: float, beta: float, theta: float) -> float:
    m_t = w(SURFACE_ANGLE, beta=beta, phi=phi)
    m_w = w(WALL_ANGLE, delta=delta, phi=phi)
    nu = w(ROTATION, m_t=m_t, beta=beta, m_w=m_w, theta=theta)
    normal = w(NORMAL, phi=phi, m_w=m_w, m_t=m_t, nu=nu)
    if theta:
        return w(ANNEX_C_LEANING, K_n=normal, beta=beta, theta=theta, delta_d=abs(delta))
    return w(ANNEX_C_VERTICAL, K_n=normal, beta=beta)
