"""Placements and transformation operators as 4 × 4 matrices, in mm."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from rw_bim.readers.ifc.geometry.mesh import Floats

Entity = Any  # ifcopenshell gives an entity its attributes at run time
Vector = tuple[float, float, float]


class NeedsKernel(Exception):
    """A kind of geometry that is left to ifcopenshell's kernel."""


def padded(values: Sequence[float]) -> Vector:
    return values[0], values[1], values[2] if len(values) > 2 else 0.0


def direction(entity: Entity, default: Vector) -> Vector:
    return default if entity is None else _unit(padded(entity[0]))


def _unit(vector: Vector) -> Vector:
    length = math.hypot(*vector)
    return vector[0] / length, vector[1] / length, vector[2] / length


def _axes(z: Vector, reference: Entity) -> tuple[Vector, Vector, Vector]:
    near = direction(reference, (1, 0, 0) if abs(z[0]) < 1 - 1e-9 else (0, 1, 0))
    share = near[0] * z[0] + near[1] * z[1] + near[2] * z[2]
    x = _unit((near[0] - share * z[0], near[1] - share * z[1], near[2] - share * z[2]))
    return x, (z[1] * x[2] - z[2] * x[1], z[2] * x[0] - z[0] * x[2], z[0] * x[1] - z[1] * x[0]), z


def _matrix(axes: tuple[Vector, Vector, Vector], origin: Entity, scale: float) -> Floats:
    (x, y, z), at = axes, padded(origin[0])
    return np.array([*((x[row], y[row], z[row], at[row] * scale) for row in range(3)), (0, 0, 0, 1.0)])


def axis_placement(entity: Entity, scale: float) -> Floats:
    if entity is None:
        return np.eye(4)
    kind = entity.is_a()
    if kind == "IfcAxis2Placement2D":
        return _matrix(_axes((0, 0, 1), entity[1]), entity[0], scale)
    if kind == "IfcAxis2Placement3D":
        return _matrix(_axes(direction(entity[1], (0, 0, 1)), entity[2]), entity[0], scale)
    raise NeedsKernel


def operator(entity: Entity, scale: float) -> Floats:
    """A Cartesian transformation operator, which may mirror and stretch."""
    spatial = entity.is_a("IfcCartesianTransformationOperator3D")
    x, y, z = _axes(direction(entity.Axis3 if spatial else None, (0, 0, 1)), entity.Axis1)
    if np.dot(direction(entity.Axis2, (0, 1, 0)), y) < 0 and entity.Axis2 is not None:
        y = (-y[0], -y[1], -y[2])
    factors = [entity.Scale or 1.0] * 3
    if entity.is_a().endswith("nonUniform"):
        factors[1] = entity.Scale2 or factors[0]
        factors[2] = (entity.Scale3 if spatial else None) or factors[0]
    matrix = _matrix((x, y, z), entity.LocalOrigin, scale)
    matrix[:3, :3] *= factors
    return matrix
