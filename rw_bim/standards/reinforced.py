"""What every standard for reinforced concrete supplies, for a strip 1 m wide."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterable
from typing import Literal, NamedTuple

from rw_bim.model.formula import Formula, Working
from rw_bim.model.project.bars import GivenBars
from rw_bim.model.reinforcement import Bars, Bond

WIDTH = 1000.0  # mm
Support = Literal["cantilever", "simple", "continuous"]  # of a span; continuous at one end at least

DEPTH = Formula("Effective depth", "d", "h - c - phi / 2", "mm")
INNER_DEPTH = Formula("Effective depth, inside the horizontal bars", "d", "h - c - phi_h - phi / 2", "mm")
PROVIDED = Formula("Steel provided", "A_s_prov", "pi * phi ** 2 / 4 * b / s", "mm²/m")
MOST = Formula("Most steel allowed", "A_s_max", "0.04 * b * h", "mm²/m")
SLENDERNESS = Formula("Span over effective depth", "lambda_Ed", "l / d")
CLEAR = Formula("Clear gap between lapped bars", "a", "s - 2 * phi", "mm")


class Strip(NamedTuple):
    """A section with the bars of one face, in mm."""

    depth: float
    cover: float
    outer: float  # size of any bars that lie outside these
    bars: Bars

    @property
    def effective_depth(self) -> float:
        return self.depth - self.cover - self.outer - self.bars.diameter / 2

    def record(self, w: Working) -> tuple[float, float]:
        """Its effective depth and its steel."""
        size = self.bars.diameter
        if self.outer:
            d = w(INNER_DEPTH, h=self.depth, c=self.cover, phi_h=self.outer, phi=size)
        else:
            d = w(DEPTH, h=self.depth, c=self.cover, phi=size)
        return d, w(PROVIDED, phi=size, b=WIDTH, s=self.bars.spacing)


class Outcome(NamedTuple):
    effect: float
    resistance: float
    unit: str
    clause: str


class Flexure(NamedTuple):
    """The section under its design moment."""

    outcome: Outcome
    required: float  # mm²/m
    lever_arm: float
    neutral_axis: float


class Distribution(NamedTuple):
    area: float  # needed in each face
    spacing: float  # the widest allowed
    clause: str


class Footing(NamedTuple):
    """What pulls on the bars near the end of a toe: kN/m² and mm."""

    pressure: float
    overhang: float
    stem: float


class NominalCovers(NamedTuple):
    """In mm, with the strength that they presume."""

    durable: float  # for the concrete's exposure class
    on_blinding: float
    on_soil: float
    strength: int  # the least cylinder strength for the exposure class


class LapRules(NamedTuple):
    stagger: float  # between neighbouring laps, in lap lengths
    deepest_good_bond: float  # mm; the top bars of a deeper pour have poor bond
    shortest_anchorage: float  # mm, of a bar that nothing stretches
    shortest_in_diameters: float
    large: int  # vertical bars of this size or more lap by halves, and need bars across their laps
    across_large: float  # mm; the widest spacing of those


class Panel(NamedTuple):
    """The joint between its ties and its compression zones, in mm."""

    width: float
    height: float


class JointRules(ABC):
    """The joint of stem and base. One strut crosses it, from the starters' bend to the opposite corner."""

    clause: str

    @abstractmethod
    def cracking_moment(self, depth: float) -> float: ...

    @abstractmethod
    def strut(self, w: Working, panel: Panel, force: float, radius: float, diameter: int) -> Outcome:
        """`force` is that in the starters, which are bent to an inner `radius`."""

    @abstractmethod
    def splitting(self, w: Working, panel: Panel, force: float) -> Outcome:
        """`force` is the part of that in the starters which opens the joint."""

    @abstractmethod
    def diagonal_force(self, w: Working, opening: float) -> float: ...

    @abstractmethod
    def interface(self, w: Working, shear: float, lever_arm: float, clamping: float) -> Outcome:
        """`clamping` is the force that the bars across the construction joint can anchor."""

    @abstractmethod
    def mandrel(self, w: Working, bars: Bars, force: float, there: float) -> Outcome:
        """`force` is in one bar, in kN, at the start of a bend round a mandrel of diameter `there`."""

    @abstractmethod
    def across_lap(self, w: Working, diameter: int, lap: float, across: Bars) -> Outcome: ...


class ReinforcedCode(ABC):
    """Forces are in kN and kNm per metre of wall."""

    materials: Working
    bond: tuple[Bond, ...]
    laps: LapRules
    joint: JointRules
    covers: NominalCovers
    design_yield: float
    alpha_cc: float
    spacing_clause: str
    steel_clause: str
    cover_clause: str
    bond_clause: str

    def bond_of(self, diameter: int) -> Bond:
        return next(bond for bond in self.bond if bond.diameter == diameter)

    def area_at_least(self, moment: float, effective_depth: float) -> float:
        """No less steel than this can carry the moment: a bound for the choice of bars."""
        return moment * 1e6 / (self.design_yield * effective_depth) if effective_depth > 0 else math.inf

    def warnings(self, given: GivenBars) -> Iterable[str]:
        return ()

    @abstractmethod
    def bending(self, w: Working, strip: Strip, moment: float, axial: float = 0.0) -> Flexure: ...

    @abstractmethod
    def shear(
        self, w: Working, strip: Strip, force: float, axial: float = 0.0, *, eased: bool = False
    ) -> Outcome:
        """`eased` means that the force is taken at d from a support that bears on the member."""

    @abstractmethod
    def cracking(self, w: Working, strip: Strip, moment: float | None, flexure: Flexure) -> Outcome | None:
        """`moment` is the service one; None where the face is not stretched in service."""

    @abstractmethod
    def deflection(
        self, w: Working, strip: Strip, flexure: Flexure, span: float, support: Support
    ) -> Outcome: ...

    @abstractmethod
    def anchorage(self, w: Working, strip: Strip, required: float, *, poor: bool) -> float:
        """The length that anchors the steel that a section requires."""

    def end_anchorage(self, w: Working, strip: Strip, footing: Footing) -> tuple[float, float] | None:
        """The straight length needed at the end of a toe, and the length there is; None if no rule asks."""
        return None

    @abstractmethod
    def least_steel(
        self, w: Working, depth: float, effective_depth: float, *, stretched: bool, wall: bool
    ) -> float: ...

    @abstractmethod
    def least_distribution(self, w: Working, depth: float, main: float, *, wall: bool) -> Distribution: ...

    @abstractmethod
    def widest_spacing(self, w: Working, strip: Strip) -> float: ...

    @abstractmethod
    def least_gap(self, w: Working, diameter: float) -> float: ...

    @abstractmethod
    def least_cover(self, w: Working, diameter: float) -> float: ...
