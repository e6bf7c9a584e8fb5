"""Bearing resistance of a strip footing: EN 1997-1 Annex D."""

from rw_bim.model.formula import Formula, Working

DRAINED_CLAUSE, UNDRAINED_CLAUSE = "EN 1997-1 D.4", "EN 1997-1 D.3"

N_Q = Formula("Bearing factor", "N_q", "exp(pi * tan(phi_d)) * tan(45 + phi_d / 2) ** 2", "", DRAINED_CLAUSE)
N_C = Formula("Bearing factor", "N_c", "(N_q - 1) / tan(phi_d)", "", DRAINED_CLAUSE)
N_GAMMA = Formula("Bearing factor", "N_gamma", "2 * (N_q - 1) * tan(phi_d)", "", DRAINED_CLAUSE)
I_Q = Formula(
    "Inclination factor, m = 2",
    "i_q",
    "max(1 - H / (V + B_eff * c_d / tan(phi_d)), 0) ** 2",
    "",
    DRAINED_CLAUSE,
)
I_GAMMA = Formula("Inclination factor", "i_gamma", "i_q ** 1.5", "", DRAINED_CLAUSE)
I_C = Formula("Inclination factor", "i_c", "max(i_q - (1 - i_q) / (N_c * tan(phi_d)), 0)", "", DRAINED_CLAUSE)
DRAINED = Formula(
    "Bearing resistance",
    "q_R",
    "c_d * N_c * i_c + q * N_q * i_q + 0.5 * gamma * B_eff * N_gamma * i_gamma",
    "kN/m²",
    DRAINED_CLAUSE,
)
I_C_UNDRAINED = Formula(
    "Inclination factor", "i_c", "0.5 * (1 + sqrt(1 - H / (B_eff * c_u_d)))", "", UNDRAINED_CLAUSE
)
UNDRAINED = Formula("Bearing resistance", "q_R", "(pi + 2) * c_u_d * i_c + q", "kN/m²", UNDRAINED_CLAUSE)
# Annex D has no factor for sloping ground. These are Vesic's.
FALLING_GROUND = Formula("With the ground falling away", "q_R", "q_R_0 * (1 - tan(omega)) ** 2", "kN/m²")
FALLING_GROUND_UNDRAINED = Formula(
    "With the ground falling away",
    "q_R",
    "q_R_0 * (1 - 2 * omega * pi / 180 / (pi + 2)) - gamma * B_eff * sin(omega)",
    "kN/m²",
)


def drained(
    w: Working,
    *,
    vertical: float,
    horizontal: float,
    width: float,
    overburden: float,
    unit_weight: float,
    phi: float,
    cohesion: float,
    fall: float,
) -> float:
    n_q = w(N_Q, phi_d=phi)
    n_c = w(N_C, N_q=n_q, phi_d=phi)
    n_gamma = w(N_GAMMA, N_q=n_q, phi_d=phi)
    i_q = w(I_Q, H=horizontal, V=vertical, B_eff=width, c_d=cohesion, phi_d=phi)
    i_gamma = w(I_GAMMA, i_q=i_q)
    i_c = w(I_C, i_q=i_q, N_c=n_c, phi_d=phi)
    level = w(
        DRAINED, c_d=cohesion, N_c=n_c, i_c=i_c, q=overburden, N_q=n_q, i_q=i_q,
        gamma=unit_weight, B_eff=width, N_gamma=n_gamma, i_gamma=i_gamma,
    )  # fmt: skip
    return w(FALLING_GROUND, q_R_0=level, omega=min(fall, 45)) if fall else level


def undrained(
    w: Working,
    *,
    horizontal: float,
    width: float,
    overburden: float,
    unit_weight: float,
    strength: float,
    fall: float,
) -> float:
    if horizontal > width * strength:
        return w.state("H is more than the clay under the base can carry", "q_R", 0.0, "kN/m²")
    i_c = w(I_C_UNDRAINED, H=horizontal, B_eff=width, c_u_d=strength)
    level = w(UNDRAINED, c_u_d=strength, i_c=i_c, q=overburden)
    if not fall:
        return level
    return w(FALLING_GROUND_UNDRAINED, q_R_0=level, omega=fall, gamma=unit_weight, B_eff=width)
