"""What a standard for the scheduling and bending of bars supplies. Sizes are in mm."""

import math
from abc import ABC, abstractmethod

from rw_bim.model.cage import Shape
from rw_bim.model.project.materials import Steel

# Bars are cut, and their legs bent, to these steps. A standard may round a length up by no more.
LENGTH_STEP = 25.0
DIMENSION_STEP = 5.0

Legs = tuple[tuple[float, float], ...]  # outside length, and the turn after it in degrees


def corner_reach(turn: float) -> float:
    """From a bend's start to its outside corner, in outer radii. Past 90° that is its outer tangent."""
    return math.tan(math.radians(min(abs(turn), 90)) / 2)


def axis_length(legs: Legs, diameter: int, radius: float) -> float:
    return sum(
        length
        - 2 * (radius + diameter) * corner_reach(turn)
        + math.radians(abs(turn)) * (radius + diameter / 2)
        for length, turn in legs
    )


class BarShapes(ABC):
    title: str
    widest_load: float  # the short side of a bar's bounding rectangle, for transport

    @abstractmethod
    def radius(self, diameter: int) -> float:
        """The inner radius of a standard bend."""

    @abstractmethod
    def shortest_end(self, diameter: int, radius: float) -> float:
        """Of a bar's last leg, to the outside of the bend."""

    @abstractmethod
    def shape(self, legs: Legs, diameter: int, radius: float) -> Shape | None:
        """The shape with these legs, or None if it cannot be bent. The first turn is to the left."""

    @abstractmethod
    def arc(self, length: float, diameter: int, inner_radius: float) -> Shape: ...

    @abstractmethod
    def faceted(self, legs: Legs, length: float, diameter: int) -> Shape:
        """A bar that follows a wall round slight corners."""

    @abstractmethod
    def mass(self, diameter: int, length: float) -> float:
        """kg, to the gram, so that every output can print the same figure."""

    @abstractmethod
    def type_letter(self, steel: Steel) -> str:
        """What stands before the size in a call-out."""

    def straight(self, length: float, diameter: int) -> Shape:
        shape = self.shape(((length, 0.0),), diameter, self.radius(diameter))
        assert shape is not None
        return shape
