"""The force in a prop on a stem that is fixed at its foot."""

import math
from collections.abc import Sequence
from itertools import pairwise

from rw_bim.core.actions import Action
from rw_bim.core.beam import Part
from rw_bim.model.formula import Formula, Working
from rw_bim.model.section import Section

_GAUSS = ((-math.sqrt(0.6), 5 / 9), (0.0, 8 / 9), (math.sqrt(0.6), 5 / 9))
_SLICES = 4

SHARE = Formula("Its force in the prop", "P", "I_0 / I_1", "kN/m")
CENTRING = Formula(
    "Prop force that centres the base reaction", "P", "max(min((V * B / 2 - M) / y, H), 0)", "kN/m"
)


def prop_forces(w: Working, section: Section, level: float, loads: Sequence[Action]) -> list[float]:
    """For each load, the force that leaves the stem undeflected at a level in metres, by virtual work."""
    foot, forces = section.base_thickness / 1000, list[float]()
    corners = {y / 1000 for _, y in (*section.front, *section.rear)}
    corners.update(foot + (level - foot) * n / _SLICES for n in range(_SLICES))
    w.heading(
        "The prop's share of each load on the stem: M₀ is the free moment, m the distance below the prop"
    )
    for load in loads:
        part = Part("", 1.0, load.pieces, load.points)
        kinks = corners | {point[0] for point in load.points} | {piece[1] for piece in load.pieces}
        moved = unit = 0.0
        for low, high in pairwise([*sorted(y for y in kinks if foot <= y < level), level]):
            for offset, weight in _GAUSS:
                y = (low + high) / 2 + offset * (high - low) / 2
                front, rear = section.stem_faces(y * 1000)
                flexibility = weight * (high - low) * (level - y) / 2 / ((rear - front) / 1000) ** 3
                moved += flexibility * part.at(y)[1]
                unit += flexibility * (level - y)
        if not forces:
            w.state("Flexibility at the prop, ∫ m²/t³", "I_1", unit)
        w.state(f"{load.force.name}: ∫ M₀ m/t³", "I_0", moved, "kN/m")
        forces.append(w(SHARE, I_0=moved, I_1=unit))
    return forces
