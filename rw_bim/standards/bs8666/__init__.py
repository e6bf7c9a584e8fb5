"""BS 8666:2020: bar shapes, their limits and their lengths."""

import math
from collections.abc import Mapping
from functools import lru_cache

from rw_bim.model.cage import STEEL_DENSITY, Form, Shape
from rw_bim.model.project.materials import Steel
from rw_bim.standards.bar_shapes import BarShapes, Legs, axis_length, corner_reach

_LENGTH_STEP, _DIMENSION_STEP = 25.0, 5.0

# Table 2: the inner radius r, and the end projection P, the larger of the 2005 and the 2020 value.
_RADIUS = {6: 12, 8: 16, 10: 20, 12: 24, 14: 28, 16: 32, 20: 70, 25: 87, 28: 98, 32: 112, 40: 140, 50: 175}
_END = {6: 110, 8: 115, 10: 120, 12: 125, 16: 140, 20: 190, 25: 240, 32: 305, 40: 380, 50: 475}
_MASS = {8: 0.395, 10: 0.616, 12: 0.888, 16: 1.579, 20: 2.466, 25: 3.854, 32: 6.313, 40: 9.864, 50: 15.413}
_SQUARE: dict[tuple[float, ...], str] = {
    (): "00",
    (90,): "11",
    (90, 90): "21",
    (90, -90): "23",
    (90, 90, 90): "31",
    (90,) * 4: "41",
}


class BS8666(BarShapes):
    title = "BS 8666"
    widest_load = 2750.0  # 7.9

    def radius(self, diameter: int) -> float:
        return _RADIUS[diameter]

    def shortest_end(self, diameter: int, radius: float) -> float:
        return _shortest_end(diameter, radius)

    def shape(self, legs: Legs, diameter: int, radius: float) -> Shape | None:
        return _shape(legs, diameter, radius)

    def arc(self, length: float, diameter: int, inner_radius: float) -> Shape:
        return Shape(
            "67", {"A": length, "R": inner_radius}, length, _RADIUS[diameter], ((length, 0.0),), "arc"
        )

    def faceted(self, legs: Legs, length: float, diameter: int) -> Shape:
        dimensions = dict(zip("ABCDE", (each for each, _ in legs), strict=False))
        return Shape(
            "99", dimensions if len(legs) <= 5 else {"A": length}, length, _RADIUS[diameter], legs, "special"
        )

    def mass(self, diameter: int, length: float) -> float:
        per_metre = _MASS.get(diameter) or round(STEEL_DENSITY * math.pi * diameter**2 / 4, 3)
        return round(per_metre * length / 1000, 3)

    def type_letter(self, steel: Steel) -> str:
        """H is any grade 500 bar. Class C must be named, and X stands for a grade that BS 4449 lacks."""
        if steel.yield_strength != 500:
            return "X"
        return "C" if steel.ductility == "C" else "H"


def _round_up(value: float, step: float) -> float:
    return step * math.ceil(value / step - 1e-6)


def _shortest_end(diameter: int, radius: float) -> float:
    """P, to the outside of the bend."""
    if radius == _RADIUS[diameter] and diameter in _END:
        return _END[diameter]
    return _round_up(radius + diameter + max(5 * diameter, 90), _DIMENSION_STEP)


def formula_length(code: str, dimensions: Mapping[str, float], d: int, r: float) -> float:
    """The length on the centre line, before rounding."""
    a, b, c, fourth, e = (dimensions.get(letter, 0.0) for letter in "ABCDE")
    return {
        "00": a,
        "11": a + b - 0.5 * r - d,
        "12": a + b - 0.43 * r - 1.2 * d,
        "13": a + 0.57 * b + c - 1.6 * d,
        "15": a + c,
        "21": a + b + c - r - 2 * d,
        "22": a + b + 0.57 * c + fourth - 0.5 * r - 2.6 * d,
        "23": a + b + c - r - 2 * d,
        "31": a + b + c + fourth - 1.5 * r - 3 * d,
        "41": a + b + c + fourth + e - 2 * r - 4 * d,
        "51": 2 * a + 2 * b + max(16 * d, 160),  # with the shortest tails
    }[code]


@lru_cache(maxsize=4096)
def _shape(legs: Legs, diameter: int, radius: float) -> Shape | None:
    lengths, turns = [length for length, _ in legs], tuple(turn for _, turn in legs[:-1])
    if not turns:
        return Shape("00", {"A": lengths[0]}, _round_up(lengths[0], _LENGTH_STEP), radius, legs, "straight")
    if len(legs) > 5 or min(lengths[0], lengths[-1]) < _shortest_end(diameter, radius):
        return None
    dimensions = dict(zip("ABCDE", lengths, strict=False))
    for length, before, after in zip(lengths[1:], turns, turns[1:], strict=False):
        bends = (radius + diameter) * (corner_reach(before) + corner_reach(after))
        if length < max(bends + 4 * diameter, 75) - 0.01:  # 8.4
            return _hairpin(legs, dimensions, diameter, radius) if turns == (90, 90) else None
    code = _SQUARE.get(turns, "99")
    if radius != _RADIUS[diameter]:
        code = "12" if code == "11" else "99"
        dimensions["R"] = radius
    elif len(turns) == 1 and turns[0] <= 45 and sum(lengths) - axis_length(legs, diameter, radius) < 5:
        code, angle = "15", math.radians(turns[0])
        rise, run = (5.0 * round(lengths[0] * part / 5) for part in (math.sin(angle), math.cos(angle)))
        dimensions = {"A": lengths[0], "B": rise, "C": lengths[1], "D": run}
    if code == "99":
        exact = axis_length(legs, diameter, radius)
    else:
        exact = formula_length(code, dimensions, diameter, radius)
    form: Form = "special" if code == "99" else "standard"
    letters = "AC" if code == "15" else "ABCDE"
    return Shape(code, dimensions, _round_up(exact, _LENGTH_STEP), radius, legs, form, letters)


def _hairpin(legs: Legs, dimensions: dict[str, float], diameter: int, radius: float) -> Shape | None:
    """A U too narrow for two bends is one half circle."""
    width = dimensions["B"]
    too_short = min(dimensions["A"], dimensions["C"]) < width / 2 + max(5 * diameter, 90)
    if too_short or not 3 * diameter + 2 * radius <= width <= 400 + 2 * diameter:
        return None
    length = _round_up(formula_length("13", dimensions, diameter, radius), _LENGTH_STEP)
    return Shape("13", dimensions, length, width / 2 - diameter, legs, "hairpin")
