"""The bars of a section, per metre of wall: as the design settles them."""

import math
from dataclasses import dataclass, replace

from rw_bim.model.section import Chain, Section

DIAMETERS = (6, 8, 10, 12, 16, 20, 25, 32, 40, 50, 14, 28)


@dataclass(frozen=True)
class Bars:
    """One layer of bars."""

    diameter: int
    spacing: float

    @property
    def area(self) -> float:
        """mm²/m."""
        return 250 * math.pi * self.diameter**2 / self.spacing

    def __str__(self) -> str:
        return f"{self.diameter}@{self.spacing:g}"


@dataclass(frozen=True)
class Covers:
    """Nominal cover in mm. `bottom` holds for the ends of the base and for the key too."""

    front: float
    rear: float
    top: float
    bottom: float


@dataclass(frozen=True)
class Zone:
    """Vertical bars of one face of the stem, sufficient from `level` (the section's y) upwards.

    At a step the bars are anchored below `level`. Elsewhere the shift rule is already in `level`: the
    bars of the zone below run on one lap length past it.
    """

    level: float
    bars: Bars


@dataclass(frozen=True)
class Bond:
    """Lengths in mm that develop one size of bar in full, in good and in poor bond conditions."""

    diameter: int
    anchorage: float
    anchorage_poor: float
    lap: float
    lap_poor: float
    mandrel: float


@dataclass(frozen=True)
class Hook:
    """How a bar ends in the base: outside lengths in mm, as they are scheduled."""

    radius: float  # inner; a loop too narrow for two such bends is one half circle
    leg: float  # after the first bend; zero for a straight end
    tail: float = 0.0  # after a second bend, which makes a loop
    away: bool = False  # the foot of a starter that nothing stretches may point away from the joint


@dataclass(frozen=True)
class Diagonal:
    """Bars across a corner that opens. `path` is their axis, from the top down."""

    bars: Bars
    path: Chain


Hooks = tuple[Hook | None, Hook | None]  # of the bars that run to the left, and to the right


@dataclass(frozen=True)
class Joint:
    """The ends of the bars that meet in the base of `section`, where a check counts on them."""

    section: Section
    under_feet: float  # thickness of the bars on which the starters stand; zero where they lie between them
    feet: Hooks
    top: Hooks
    bottom: Hooks
    diagonals: tuple[Diagonal, ...] = ()

    def seen_in(self, section: Section) -> "Joint":
        """For that section, or its mirror image."""
        if section == self.section:
            return self
        width = section.base_width
        turned = tuple(replace(d, path=tuple((width - x, y) for x, y in d.path)) for d in self.diagonals)
        return Joint(section, self.under_feet, self.feet[::-1], self.top[::-1], self.bottom[::-1], turned)


@dataclass(frozen=True)
class Reinforcement:
    """The checked bars of a segment. A part that has none (masonry, plain concrete, no key) is empty.

    Main bars lie outermost, their axis at cover + diameter/2, with the horizontal and distribution bars
    inside them; but see `front_horizontal_outside`.
    """

    covers: Covers
    stem_rear: tuple[Zone, ...] = ()
    stem_front: tuple[Zone, ...] = ()
    stem_horizontal: Bars | None = None
    base_top: Bars | None = None
    base_bottom: Bars | None = None
    base_distribution: Bars | None = None
    key: Bars | None = None
    front_horizontal_outside: bool = False
    bond: tuple[Bond, ...] = ()  # for every size in DIAMETERS
    joint: Joint | None = None

    def bond_of(self, diameter: int) -> Bond:
        return next(bond for bond in self.bond if bond.diameter == diameter)
