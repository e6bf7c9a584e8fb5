"""Forces on a wall, per metre of its length. Positions here are the section's, in metres."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from rw_bim.model.formula import Entry

Piece = tuple[float, float, float, float]  # from, to, and the pressure at each: linear between


@dataclass(frozen=True)
class Combination:
    """The partial factors that apply together."""

    name: str
    clause: str = ""
    permanent: float = 1.0
    permanent_favourable: float = 1.0
    variable: float = 1.0
    structural_permanent: float = 1.0  # on the wall's weight and loads on the stem; differs in DA3 only
    structural_variable: float = 1.0
    friction: float = 1.0
    cohesion: float = 1.0
    undrained: float = 1.0
    bearing: float = 1.0
    sliding: float = 1.0
    passive: float = 1.0
    slip: float = 1.0
    overturning: float = 1.0
    safety_factors: bool = False  # the resistance factors are required factors of safety
    at_rest: bool = False
    k_h: float = 0.0
    k_v: float = 0.0  # positive adds to the weights
    interface: float | None = None  # the most of the soil's design strength that concrete can count on
    resistance_under: "Combination | None" = None  # the forces from which resistances follow, if not its own


class Force(NamedTuple):
    """A row of a force table, before its partial factor.

    `horizontal` acts towards the toe at height `y`; `vertical` acts downwards at `x` from the toe's end.
    """

    name: str
    horizontal: float
    vertical: float
    x: float
    y: float

    @property
    def moment(self) -> float:
        """About the toe's lower edge; restoring is positive."""
        return self.vertical * self.x - self.horizontal * self.y


class Wedge(NamedTuple):
    """The soil that slides, with all the loads on it. Forces are design values."""

    name: str
    outline: tuple[tuple[float, float], ...]  # the inner plane's upper end, its foot, the outer plane's end
    weight: float  # on the outer plane
    horizontal: float  # on the stem, or on the vertical through the foot
    vertical: float


class LoadCase(NamedTuple):
    """A force table with its sums, which include the factors."""

    name: str
    rows: Sequence[tuple[Force, float]]  # each force with its partial factor
    horizontal: float
    vertical: float
    moment: float
    undermined: float = 0.0  # the length of base, from the toe, that has no ground under it
    wedge: Wedge | None = None


class Pressure(NamedTuple):
    """Horizontal pressure against level, in kN/m², before partial factors."""

    name: str
    side: Literal["behind", "front"]
    pieces: Sequence[Piece]


@dataclass(frozen=True)
class Situation:
    """One combination's design soil values, coefficients and unfactored forces, with their working."""

    combination: Combination
    working: Sequence[Entry]
    pressures: Sequence[Pressure]
    wedges: Sequence[Wedge] = ()


@dataclass(frozen=True)
class SlipCircle:
    """The worst circle, in mm like the section that it is drawn on."""

    x: float
    y: float
    radius: float
    entry: tuple[float, float]  # where it meets the retained ground
    exit: tuple[float, float]  # where it meets the ground in front
    factor: float


@dataclass(frozen=True)
class MemberDiagram:
    """Envelopes along a member. `positions` are the section's y (stem, key) or x (toe, heel), in mm.

    A positive moment stretches the stem's rear face, the underside of toe and heel, or the key's front
    face. Resistances are sizes, never negative.
    """

    member: str
    positions: Sequence[float]
    moment_max: Sequence[float]
    moment_min: Sequence[float]
    shear: Sequence[float]
    moment_resistance_max: Sequence[float]
    moment_resistance_min: Sequence[float]
    shear_resistance: Sequence[float]
