"""The ground round one section, in the section's coordinates (mm)."""

import math
from dataclasses import dataclass


@dataclass(frozen=True)
class Stratum:
    """A level band of soil, down to the next stratum's top, with characteristic values."""

    top: float  # infinite for the uppermost
    unit_weight: float
    saturated_unit_weight: float
    friction_angle: float
    cohesion: float
    undrained_strength: float | None = None


@dataclass(frozen=True)
class Site:
    retained_level: float  # of the ground where it meets the stem
    retained_from: float  # x of that point
    slope: float
    crest: float  # x at which the slope turns level; infinite if it does not
    front_level: float  # as built
    excavated_level: float  # after the unplanned excavation
    front_slope: float  # falling away from x = 0
    water_level: float | None
    front_water_level: float | None  # None only where the site is dry
    retained_strata: tuple[Stratum, ...]  # behind the wall, above the base's underside, downwards
    base_strata: tuple[Stratum, ...]  # in front of the wall and below it, downwards
    strata_behind: tuple[Stratum, ...] = ()  # all that the thrust comes from, down to the bottom of any key

    def retained_level_at(self, x: float) -> float:
        run = min(max(x, self.retained_from), self.crest) - self.retained_from
        return self.retained_level + run * math.tan(math.radians(self.slope))

    def excavated_level_at(self, x: float) -> float:
        return self.excavated_level + min(x, 0) * math.tan(math.radians(self.front_slope))
