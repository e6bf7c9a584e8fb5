"""What a source shows round its walls. It is only looked at: no check reads it."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

Points = NDArray[np.float64]  # a row a point: in mm for a model, and in its own units for a drawing

MOST_POINTS = 3_000_000  # what an office computer's browser still turns smoothly


def no_points() -> Points:
    return np.zeros((0, 3))


@dataclass(frozen=True)
class Scenery:
    lines: Points = field(default_factory=no_points)  # two points each
    faces: Points = field(default_factory=no_points)  # three each
    terrain: Points = field(default_factory=no_points)  # likewise
    elements: Mapping[str, slice] = field(default_factory=dict)  # of `faces`, by GlobalId
    is_whole: bool = True
