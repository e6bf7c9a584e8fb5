"""Bishop's simplified method for many circles at once: a row for each circle, a column for each slice."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rw_bim.core.stability.slip.slope import Array, Rows, Slope

SLICES = 30
_TOLERANCE = 2e-3  # of a Newton step; the error left after it is about its square
_ITERATIONS = 60
_BATCH = 256  # circles whose arrays still fit the processor's cache


class Circles(NamedTuple):
    """Centres and radii, and the x at which each arc leaves (low side) and enters (high side) the ground."""

    x: Array
    y: Array
    radius: Array
    exit: Array
    entry: Array

    def pick(self, rows: slice | Rows) -> "Circles":
        return Circles(*(values[rows] for values in self))


class Moments(NamedTuple):
    """Driving moments about each circle's centre, in kNm/m."""

    weight: Array
    variable: Array
    water: Array
    thrusts: Array
    inertia: Array

    @property
    def total(self) -> Array:
        return self.weight + self.variable + self.water + self.thrusts + self.inertia


class Slices(NamedTuple):
    width: Array
    length: Array  # along the arc
    sin: Array  # of the base's inclination, positive where the slice drives
    cos: Array
    weight: Array  # with the loads on the slice
    pore_pressure: Array | float
    cohesion: Array
    tan_friction: Array
    moments: Moments


class _Variable(NamedTuple):
    """The variable load that each slice may carry, and its driving moment, the earthquake's included."""

    weight: Array
    moment: Array


def factors_of_safety(slope: Slope, circles: Circles, slices: int = SLICES) -> Array:
    """F for each circle: infinite where nothing drives it, NaN where it cannot be found."""
    batches = [circles.pick(slice(start, start + _BATCH)) for start in range(0, len(circles.x), _BATCH)]
    return np.concatenate([np.empty(0), *(analyse(slope, batch, slices)[0] for batch in batches)])


def analyse(slope: Slope, circles: Circles, count: int = SLICES) -> tuple[Array, Slices]:
    """F and the slices of each circle, with variable load on those slices alone where it lowers F."""
    bare, variable = _cut(slope, circles, count)
    if variable is None:
        return _solve(bare, circles.radius), bare
    driving = variable.moment > 0
    slices = _loaded(bare, variable, driving)
    factor = _solve(slices, circles.radius)
    # On a nearly level slice a load adds more friction than it uses up.
    finite = np.where(np.isfinite(factor), factor, 1e9)[:, None]
    friction = circles.radius[:, None] * variable.weight * bare.tan_friction
    helping = driving & (friction > variable.moment * (finite * bare.cos + bare.sin * bare.tan_friction))
    if helping.any():
        slices = _loaded(bare, variable, driving & ~helping)
        factor = _solve(slices, circles.radius, finite[:, 0])
    return factor, slices


def _loaded(slices: Slices, variable: _Variable, where: NDArray[np.bool_]) -> Slices:
    moments = slices.moments._replace(variable=(variable.moment * where).sum(axis=1))
    return slices._replace(weight=slices.weight + variable.weight * where, moments=moments)


def _cut(slope: Slope, circles: Circles, count: int) -> tuple[Slices, _Variable | None]:
    """`count` slices of equal angle, divided again wherever the soil, the ground or a load changes."""
    x_c, y_c, radius = circles.x[:, None], circles.y[:, None], circles.radius[:, None]
    angles = _edge_angles(slope, circles, count)
    edge_sin = np.sin(angles)
    edges = x_c + radius * edge_sin
    sin = (edge_sin[:, 1:] + edge_sin[:, :-1]) / 2
    cos = np.sqrt(np.maximum(1 - sin * sin, 1e-12))
    arm, width = radius * sin, _steps(edges)
    x, y = x_c + arm, y_c - radius * cos

    column = slope.column(x, y)
    weight = column.soil * width
    if slope.permanent:
        weight += _steps(slope.permanent.load.at(edges))
    inertia = nothing = np.zeros_like(circles.x)
    if slope.k_h:
        height = (column.moment * width).sum(axis=1)
        if slope.permanent:
            height += slope.permanent.moment.at(circles.entry) - slope.permanent.moment.at(circles.exit)
        inertia = slope.k_h * (weight.sum(axis=1) * circles.y - height)
    if slope.k_v:
        weight *= 1 + slope.k_v
    if slope.water_table:
        weight += column.water * width

    variable = None
    if slope.variable:
        load = _steps(slope.variable.load.at(edges))
        pressing = load * (1 + slope.k_v)
        moment = pressing * arm
        if slope.k_h:
            moment += slope.k_h * (load * y_c - _steps(slope.variable.moment.at(edges)))
        variable = _Variable(pressing, moment)

    water, thrusts = _free_water_moment(slope, circles), _thrust_moment(slope, circles)
    moments = Moments(_row_products(weight, arm), nothing, water, thrusts, inertia)
    length, pore_pressure = radius * _steps(angles), slope.pore_pressure(x, y)
    return Slices(width, length, sin, cos, weight, pore_pressure, *slope.strength(x, y), moments), variable


def _solve(slices: Slices, radius: Array, guess: Array | None = None) -> Array:
    """The root of Σ S/(F cos α + sin α tan φ) = M/R, with S = c l cos α + (W - u b) tan φ.

    The sum falls steadily from the F at which the last m_α turns positive, so exactly one root has every
    m_α positive. The sum's reciprocal is nearly straight in F, and Newton's method on it takes about four
    steps where the usual substitution takes ten and can diverge.
    """
    effective = np.maximum(slices.weight - slices.pore_pressure * slices.width, 0)
    friction = slices.tan_friction / slices.cos
    strength = slices.cohesion * slices.length + effective * friction
    offset = np.where(strength > 0, slices.sin * friction, 1.0)
    driving = slices.moments.total / radius
    idle = driving <= 1e-9
    driving[idle] = 1.0
    lowest = np.maximum(-offset.min(axis=1), 0)
    if guess is None:
        guess = 0.9 * strength.sum(axis=1) / driving
    factor: Array = np.maximum(guess, 1.5 * lowest + _TOLERANCE)
    with np.errstate(divide="ignore", invalid="ignore"):
        for _ in range(_ITERATIONS):
            inverse = 1 / (factor[:, None] + offset)
            terms = strength * inverse
            total = terms.sum(axis=1)
            step = total * (total / driving - 1) / np.maximum(_row_products(terms, inverse), 1e-300)
            step = np.maximum(step, 0.75 * (lowest - factor))
            factor = factor + step
            unsettled = (np.abs(step) > _TOLERANCE * (factor - lowest) + 1e-9) & ~idle
            if not unsettled.any():
                break
    factor[unsettled] = np.nan
    factor[idle] = np.inf
    return factor


def _edge_angles(slope: Slope, circles: Circles, count: int) -> Array:
    x_c, y_c, radius = circles.x[:, None], circles.y[:, None], circles.radius[:, None]
    xs = np.empty((len(circles.x), 2 + len(slope.corners)))
    xs[:, 0], xs[:, 1], xs[:, 2:] = circles.exit, circles.entry, slope.corners
    upright = np.arcsin(((xs - x_c) / radius).clip(-1, 1))
    first, last = upright[:, :1], upright[:, 1:2]
    level = np.arccos(((y_c - slope.boundaries) / radius).clip(-1, 1))
    further = np.concatenate([upright[:, 2:], level, -level], axis=1).clip(first, last)
    angles = np.concatenate([first + (last - first) * (np.arange(count + 1) / count), further], axis=1)
    angles.sort(axis=1)
    return angles


def _free_water_moment(slope: Slope, circles: Circles) -> Array:
    """Water standing on a slip is part of it, and the water beyond presses on its two upright ends."""
    moment = np.zeros_like(circles.x)
    if slope.water_table:
        for x, sense in ((circles.exit, -1), (circles.entry, 1)):
            ground = slope.ground.at(x)
            depth = np.maximum(slope.water_table.at(x) - ground, 0)
            moment += sense * slope.water_unit_weight * depth**2 / 2 * (circles.y - ground - depth / 3)
    return moment


def _thrust_moment(slope: Slope, circles: Circles) -> Array:
    total = np.zeros_like(circles.x)
    for thrust in slope.thrusts:
        moment = thrust.force * (circles.y - thrust.level)
        total += np.maximum(moment, 0) if thrust.variable else moment
    return total


def _steps(values: Array) -> Array:
    return values[:, 1:] - values[:, :-1]


def _row_products(first: Array, second: Array) -> Array:
    products: Array = np.einsum("ij,ij->i", first, second)
    return products
