"""The bars of a section, per metre of wall: as the design settles them."""

import math
from dataclasses import dataclass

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

    def bond_of(self, diameter: int) -> Bond:
        return next(bond for bond in self.bond if bond.diameter == diameter)
