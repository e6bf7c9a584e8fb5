"""A slope as the method of slices sees it, in metres and kN. It rises towards +x and slips towards -x."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Rows = NDArray[np.intp]


class Line(NamedTuple):
    """A function of x: straight between its points, constant beyond them."""

    x: Array
    y: Array

    @classmethod
    def through(cls, *points: tuple[float, float]) -> "Line":
        x, y = np.array(points, dtype=float).T
        return cls(x.copy(), y.copy())

    def at(self, x: Array) -> Array:
        return np.interp(x, self.x, self.y)


class Layer(NamedTuple):
    """A level band of soil with its design strength, down to the next layer's top."""

    top: float
    unit_weight: float
    saturated_unit_weight: float
    cohesion: float
    tan_friction: float


class Burden(NamedTuple):
    """Vertical load on the soil. Each line is a running total from the left, so any slice can take its share.

    `moment` is load times the level at which it acts, for the earthquake's lever arm.
    """

    load: Line
    moment: Line


class Thrust(NamedTuple):
    """A horizontal force towards -x that acts on every slip."""

    force: float
    level: float
    variable: bool = False


class Column(NamedTuple):
    """Per metre of width: the soil's weight, its moment about y = 0, and the free water's weight."""

    soil: Array
    moment: Array | float
    water: Array | float


@dataclass(frozen=True)
class Slope:
    ground: Line
    layers: tuple[Layer, ...]  # downwards; everywhere that the fill is not
    fill: tuple[Layer, ...] = ()  # downwards; above y = 0 and beyond `fill_from`
    fill_from: float = math.inf
    water_table: Line | None = None  # saturates the soil below it; free water where it is above the ground
    piezometric: Line | None = None  # gives the pore pressure
    water_unit_weight: float = 9.81
    permanent: Burden | None = None
    variable: Burden | None = None
    thrusts: tuple[Thrust, ...] = ()
    breaks: tuple[float, ...] = ()  # x at which a load changes sharply
    k_h: float = 0.0
    k_v: float = 0.0

    @cached_property
    def boundaries(self) -> Array:
        """Levels at which the soil changes."""
        tops = [layer.top for layer in (*self.layers[1:], *self.fill[1:])]
        return np.array(tops + [0.0] * bool(self.fill))

    @cached_property
    def corners(self) -> Array:
        """x at which a slice should end."""
        return np.unique(np.round([*self.ground.x[1:-1], *self.breaks], 5))

    def column(self, x: Array, y: Array) -> Column:
        """What lies above the points (x, y)."""
        ground = self.ground.at(x)
        table = self.water_table.at(x) if self.water_table else None
        if self.fill:
            fill_bottom = np.where(x > self.fill_from, 0.0, ground)
            soil, moment = self._weigh(self.layers, y, fill_bottom, table)
            fill, fill_moment = self._weigh(self.fill, np.maximum(y, fill_bottom), ground, table)
            soil, moment = soil + fill, moment + fill_moment
        else:
            soil, moment = self._weigh(self.layers, y, ground, table)
        if table is None:
            return Column(soil, moment, 0.0)
        return Column(soil, moment, self.water_unit_weight * np.maximum(table - np.maximum(ground, y), 0))

    def pore_pressure(self, x: Array, y: Array) -> Array | float:
        if self.piezometric is None:
            return 0.0
        return self.water_unit_weight * np.maximum(self.piezometric.at(x) - y, 0)

    def strength(self, x: Array, y: Array) -> tuple[Array, Array]:
        """Cohesion and tan φ at the points (x, y)."""
        index = np.zeros(x.shape, dtype=np.intp)
        for layer in self.layers[1:]:
            index += y < layer.top
        if self.fill:
            in_fill = (x > self.fill_from) & (y > 0)
            index[in_fill] = len(self.layers)
            for layer in self.fill[1:]:
                index += in_fill & (y < layer.top)
        cohesion, tan_friction = self._strengths
        return cohesion.take(index), tan_friction.take(index)

    @cached_property
    def _strengths(self) -> tuple[Array, Array]:
        layers = (*self.layers, *self.fill)
        return np.array([one.cohesion for one in layers]), np.array([one.tan_friction for one in layers])

    def _weigh(
        self, layers: tuple[Layer, ...], bottom: Array, top: Array, table: Array | None
    ) -> tuple[Array, Array | float]:
        weight = np.zeros(top.shape)
        moment: Array | float = 0.0
        for index, layer in enumerate(layers):
            upper = np.minimum(top, layer.top) if index else top
            lower = np.maximum(bottom, layers[index + 1].top) if index + 1 < len(layers) else bottom
            parts = [(layer.unit_weight, upper)]
            if table is not None and layer.saturated_unit_weight != layer.unit_weight:
                parts.append((layer.saturated_unit_weight - layer.unit_weight, np.minimum(upper, table)))
            for unit_weight, level in parts:
                part = unit_weight * np.maximum(level - lower, 0)
                weight += part
                if self.k_h:
                    moment = moment + part * (level + lower) / 2
        return weight, moment
