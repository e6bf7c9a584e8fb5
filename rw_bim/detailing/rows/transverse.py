"""Rows of transverse bars: a family at each of its stations, cut to the top, the openings and the mitres."""

import math

from rw_bim.detailing.geometry.bending import Bent
from rw_bim.detailing.geometry.planar import GAP, clipped, floor_to, length_of, towards
from rw_bim.detailing.rows.run import Draft, Run
from rw_bim.detailing.rows.setting_out import Positions
from rw_bim.detailing.section.family import Family
from rw_bim.detailing.section.stem import TAPER_STEP
from rw_bim.model.cage import Move
from rw_bim.model.section import Chain
from rw_bim.model.wall import Point3
from rw_bim.standards.bar_shapes import LENGTH_STEP

_MITRE_STEP = 250.0  # between the lengths of base bars that a mitre cuts
_STARTER_STEP = 100.0  # between the heights of starters that a sloping top cuts
_SHORTEST = 200.0  # of a piece that is worth fixing


def rows_of(run: Run, family: Family, positions: Positions) -> list[Draft]:
    if family.halves:
        rows = []
        for start, half in enumerate(family.halves):
            if half and (shifts := positions.shifts[start::2]):
                first = shifts[0][2]
                own = Positions(positions.first + first, tuple((x, y, s - first) for x, y, s in shifts))
                rows += rows_of(run, half, own)
        return rows
    callout, plan = family.callout, run.plan
    is_cut = (
        run.is_mitred or (callout.member == "stem" and run.slope) or (run.openings and _rises(run, family))
    )
    if plan.is_straight and not is_cut:
        path = tuple([(x, y, positions.first) for x, y in family.bent.path])
        return [run.draft(callout, family.bent.shape, path, positions.shifts)]
    equal: dict[object, list[tuple[Bent, float]]] = {}
    for _, _, shift in positions.shifts:
        station = plan.station_at(positions.first + shift)
        for bent in _bars_at(run, family, station) if is_cut else [family.bent]:
            (x1, y1), (x2, y2) = bent.path[0], bent.path[-1]
            key = (bent.shape.legs, round(x2 - x1), round(y2 - y1))
            equal.setdefault(key, []).append((bent, station))
    return [_row(run, family, bars) for bars in equal.values()]


def _rises(run: Run, family: Family) -> bool:
    """Whether a bar reaches into the stem."""
    return max(y for _, y in family.bent.path) > run.envelope.section.base_thickness


def _row(run: Run, family: Family, bars: list[tuple[Bent, float]]) -> Draft:
    first, start = bars[0]
    path = tuple((x, y, start) for x, y in first.path)
    shifts = tuple((b.path[0][0] - path[0][0], b.path[0][1] - path[0][1], s - start) for b, s in bars)
    placed = None
    if not run.plan.is_straight:
        fan = [fanned(run, bent.path, station, _pivot(family, bent.path)) for bent, station in bars]
        (east, north, level), heading = fan[0][0][0], fan[0][1]
        moves = (
            Move((points[0][0] - east, points[0][1] - north, points[0][2] - level), angle - heading)
            for points, angle in fan
        )
        placed = (fan[0][0], tuple(moves))
    return run.draft(family.callout, first.shape, path, shifts, placed, tapers=True)


def _pivot(family: Family, path: Chain) -> float:
    """The x at which a bar is exact though its plane is skew: at the stem's face, or else its middle."""
    if family.callout.member != "stem" or family.under_top:
        return (min(x for x, _ in path) + max(x for x, _ in path)) / 2
    return path[0][0] if family.callout.role != "main" else path[-1][0]


def fanned(run: Run, path: Chain, station: float, pivot: float) -> tuple[tuple[Point3, ...], float]:
    """A transverse bar in the world, and its heading in degrees."""
    east, north, step_east, step_north = run.plan.frame(station)
    scale = math.hypot(step_east, step_north)
    steps = [pivot + (x - pivot) / scale for x, _ in path]
    points = tuple(
        (east + step * step_east, north + step * step_north, run.level + y)
        for step, (_, y) in zip(steps, path, strict=True)
    )
    return points, math.degrees(math.atan2(step_north, step_east))


def _bars_at(run: Run, family: Family, station: float) -> list[Bent]:
    bent: Bent | None = family.bent
    if family.callout.member == "stem" and run.slope:
        bent = _under_slope(run, family, family.bent, station)
    if bent and run.is_mitred:
        bent = _inside_mitres(run, family, bent, station)
    if bent is None:
        return []
    return _round_openings(run, family, bent, station) if _rises(run, family) else [bent]


def _rebent(run: Run, family: Family, path: Chain) -> Bent | None:
    diameter = family.callout.bars.diameter
    return run.envelope.bend_or_trim(path, diameter, family.radius) if length_of(path) >= _SHORTEST else None


def _under_slope(run: Run, family: Family, bent: Bent, station: float) -> Bent | None:
    envelope, diameter = run.envelope, family.callout.bars.diameter
    top = run.top_at_bar(station, diameter)
    if family.under_top:
        return family.under_top(top)
    top -= diameter / 2
    if top <= family.needed_above:
        return None
    if top >= max(y for _, y in bent.path):
        return bent
    if family.callout.role == "edge":
        return None
    if family.callout.role == "starter":
        level = envelope.section.base_thickness
        top = level + floor_to(top - level, _STARTER_STEP)
        pieces = clipped(bent.path, 1, -math.inf, top) if top > level else []
        return _rebent(run, family, pieces[0]) if pieces else None
    pieces = clipped(bent.path, 1, -math.inf, top)
    if not pieces:
        return None
    path = pieces[0]
    if len(path) == 2 and (length := floor_to(length_of(path), TAPER_STEP)):
        path = (towards(path[1], path[0], length + 1e-6), path[1])
    return _rebent(run, family, path)


def _inside_mitres(run: Run, family: Family, bent: Bent, station: float) -> Bent | None:
    """The bar cut back to this run's side of a kink. A starter's foot is cut short, but never turned."""
    callout = family.callout
    low, high = _between_mitres(run, callout.member, callout.bars.diameter, station)
    xs = [x for x, _ in bent.path]
    if low <= min(xs) and max(xs) <= high:
        return bent
    if callout.role == "edge" or (callout.member == "key" and len(bent.path) > 2):
        return None
    if callout.role != "main" or callout.member == "base":
        step = _MITRE_STEP if callout.member == "base" else LENGTH_STEP
        low, high = (
            max(xs) - floor_to(max(xs) - low, step) if low > min(xs) else -math.inf,
            min(xs) + floor_to(high - min(xs), step) if high < max(xs) else math.inf,
        )
    pieces = clipped(bent.path, 0, low, high)
    if callout.role == "starter":
        pieces = [piece for piece in pieces if piece[0][1] > run.envelope.section.base_thickness]
    return _rebent(run, family, max(pieces, key=length_of)) if pieces else None


def _between_mitres(run: Run, member: str, diameter: int, station: float) -> tuple[float, float]:
    """The values of x between which a transverse bar is clear of the run's mitres and cutbacks."""
    plan, low, high = run.plan, -math.inf, math.inf
    for end, (kind, turn, _) in enumerate(plan.ends):
        from_end = plan.end - station if end else station - plan.start
        if cutback := run.cutbacks[end]:
            x = cutback.furthest(from_end, diameter / 2 + 3 * GAP)
            low, high = (low, min(high, x)) if cutback.inwards > 0 else (max(low, x), high)
        if kind != "mitre" or from_end > 2 * plan.reach * math.tan(abs(turn) / 2) + 500:
            continue
        keep = run.end_cover(end, member) + diameter / 2 + GAP / 2 + plan.shrink * plan.width
        at_zero = plan.inside_mitre(end, plan.point(0, station)) - keep
        rate = plan.inside_mitre(end, plan.point(1, station)) - keep - at_zero
        if abs(rate) < 1e-9:
            low = low if at_zero >= 0 else 1e9
        elif rate > 0:
            low = max(low, -at_zero / rate)
        else:
            high = min(high, -at_zero / rate)
    return low, high


def _round_openings(run: Run, family: Family, bent: Bent, station: float) -> list[Bent]:
    keep = run.envelope.stem_cover + family.callout.bars.diameter / 2
    sideways = run.sideways(keep)
    pieces = [bent.path]
    for hole in run.openings:
        if hole.start - sideways < station < hole.end + sideways:
            limits = ((-math.inf, hole.bottom - keep), (hole.top + keep, math.inf))
            pieces = [part for piece in pieces for each in limits for part in clipped(piece, 1, *each)]
    if pieces == [bent.path]:
        return [bent]
    if family.callout.role == "edge":
        return []
    level = run.envelope.section.base_thickness if family.callout.member == "stem" else -math.inf
    kept = (_rebent(run, family, piece) for piece in pieces if max(y for _, y in piece) > level + 100)
    return [each for each in kept if each]
