"""The common profiles and plane curves, as loops of points in mm."""

import math

import numpy as np

from rw_bim.readers.ifc.geometry.mesh import Floats
from rw_bim.readers.ifc.geometry.placement import Entity, NeedsKernel, axis_placement, operator
from rw_bim.readers.ifc.geometry.units import Units

SAGITTA = 0.5  # mm between an arc and its chords
_MOST_CHORDS = 720


def profile_loops(profile: Entity, units: Units) -> list[Floats]:
    """The outer loop, then any inner ones."""
    kind = profile.is_a()
    if kind == "IfcArbitraryClosedProfileDef":
        return [closed_curve(profile[2], units)]
    if kind == "IfcArbitraryProfileDefWithVoids":
        return [closed_curve(curve, units) for curve in (profile[2], *profile[3])]
    if kind == "IfcDerivedProfileDef":
        matrix = operator(profile.Operator, units.length)
        return [_moved(loop, matrix) for loop in profile_loops(profile.ParentProfile, units)]
    if kind == "IfcRectangleProfileDef":
        x, y = profile[3] * units.length / 2, profile[4] * units.length / 2
        loop = np.array([(-x, -y), (x, -y), (x, y), (-x, y)])
    elif kind == "IfcCircleProfileDef":
        loop = _arc(profile[3] * units.length, 0, math.tau)[:-1]
    else:
        raise NeedsKernel
    return [_moved(loop, axis_placement(profile[2], units.length))]


def _moved(points: Floats, matrix: Floats) -> Floats:
    return points @ matrix[:2, :2].T + matrix[:2, 3]


def closed_curve(curve: Entity, units: Units) -> Floats:
    points = _curve(curve, units)
    return points[:-1] if math.dist(points[0], points[-1]) < 1e-6 else points


def _curve(curve: Entity, units: Units) -> Floats:
    kind = curve.is_a()
    if kind == "IfcPolyline":
        return np.asarray(np.array([point[0][:2] for point in curve[0]], dtype=float) * units.length)
    if kind == "IfcIndexedPolyCurve":
        return _indexed(np.array(curve[0][0], dtype=float)[:, :2] * units.length, curve[1])
    if kind == "IfcCompositeCurve":
        return _composite(curve, units)
    if kind == "IfcTrimmedCurve" and curve.BasisCurve.is_a() == "IfcCircle":
        return _trimmed_circle(curve, units)
    raise NeedsKernel


def _indexed(points: Floats, segments: Entity) -> Floats:
    if not segments:
        return points
    parts = []
    for segment in segments:
        indices = np.array(segment[0]) - 1
        if indices.min() < 0:
            raise ValueError("a curve has an index below 1")
        parts.append(_through(points[indices]) if segment.is_a() == "IfcArcIndex" else points[indices])
    return np.concatenate([parts[0][:1], *(part[1:] for part in parts)])


def _composite(curve: Entity, units: Units) -> Floats:
    parts: list[Floats] = []
    for segment in curve.Segments:
        if segment.is_a() != "IfcCompositeCurveSegment":
            raise NeedsKernel
        part = _curve(segment.ParentCurve, units)[:: 1 if segment.SameSense else -1]
        if parts and math.dist(parts[-1][-1], part[0]) > 1:
            raise NeedsKernel  # which sorts out segments that run the wrong way
        parts.append(part[1:] if parts else part)
    return np.concatenate(parts)


def _trimmed_circle(curve: Entity, units: Units) -> Floats:
    matrix = axis_placement(curve.BasisCurve.Position, units.length)

    def angle(trims: Entity) -> float:
        for trim in trims:
            if trim.is_a() == "IfcCartesianPoint":
                x, y = (np.array(trim[0][:2]) * units.length - matrix[:2, 3]) @ matrix[:2, :2]
                return math.atan2(y, x)
        return float(trims[0][0] * units.angle)

    start, end = angle(curve.Trim1), angle(curve.Trim2)
    turn = (end - start) % math.tau if curve.SenseAgreement else -((start - end) % math.tau)
    return _moved(_arc(curve.BasisCurve.Radius * units.length, start, turn or math.tau), matrix)


def _through(three: Floats) -> Floats:
    a, b, c = (complex(x, y) for x, y in three)
    ratio = (c - a) / (b - a)
    if abs(ratio.imag) < 1e-9:
        return three
    centre = a + (b - a) * (ratio - abs(ratio) ** 2) / (2j * ratio.imag)
    start, end = float(np.angle(a - centre)), float(np.angle(c - centre))
    turn = (end - start) % math.tau if ratio.imag > 0 else -((start - end) % math.tau)
    return np.add(_arc(abs(a - centre), start, turn), (centre.real, centre.imag))


def _arc(radius: float, start: float, turn: float) -> Floats:
    step = min(math.sqrt(8 * SAGITTA / radius), math.pi / 4)
    angles = start + np.linspace(0, turn, min(math.ceil(abs(turn) / step), _MOST_CHORDS) + 1)
    return np.column_stack([radius * np.cos(angles), radius * np.sin(angles)])
