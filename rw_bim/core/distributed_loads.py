"""Loads that vary linearly along a line, and the areas that make them."""

from collections.abc import Iterable, Sequence

from rw_bim.model.forces import Piece
from rw_bim.model.section import Point


def resultant(pieces: Iterable[Piece]) -> tuple[float, float]:
    """The force, and its moment about position 0. Pieces may overlap."""
    force = moment = 0.0
    for start, end, first, last in pieces:
        length = end - start
        force += (first + last) * length / 2
        moment += (first * (2 * start + end) + last * (start + 2 * end)) * length / 6
    return force, moment


def clipped(pieces: Iterable[Piece], low: float, high: float) -> list[Piece]:
    kept = []
    for piece in pieces:
        start, end, first, last = piece
        if start >= low and end <= high:
            kept.append(piece)
        elif start < high and end > low:
            rate = (last - first) / (end - start)
            a, b = max(start, low), min(end, high)
            kept.append((a, b, first + rate * (a - start), first + rate * (b - start)))
    return kept


def positive_part(piece: Piece) -> list[Piece]:
    start, end, first, last = piece
    if first <= 0 and last <= 0:
        return []
    if first >= 0 and last >= 0:
        return [piece]
    zero = start + (end - start) * first / (first - last)
    return [(start, zero, first, 0.0) if first > 0 else (zero, end, 0.0, last)]


def ring_where(ring: Sequence[Point], a: float, b: float, limit: float) -> Sequence[Point]:
    """The part of a polygon where a·x + b·y ≤ limit. It may hold edges of no area, which weigh nothing."""
    excess = [a * x + b * y - limit for x, y in ring]
    if not ring or max(excess) <= 0:
        return ring
    if min(excess) >= 0:
        return ()
    kept: list[Point] = []
    (x1, y1), before = ring[-1], excess[-1]
    for (x2, y2), here in zip(ring, excess, strict=True):
        if before * here < 0:
            share = before / (before - here)
            kept.append((x1 + share * (x2 - x1), y1 + share * (y2 - y1)))
        if here <= 0:
            kept.append((x2, y2))
        x1, y1, before = x2, y2, here
    return kept


def ring_between(ring: Sequence[Point], bottom: float, top: float) -> Sequence[Point]:
    return ring_where(ring_where(ring, 0, 1, top), 0, -1, -bottom)


def area_and_centroid(ring: Sequence[Point]) -> tuple[float, float, float]:
    """Of an anticlockwise polygon."""
    if not ring:
        return 0.0, 0.0, 0.0
    area = about_y = about_x = 0.0
    x1, y1 = ring[-1]
    for x2, y2 in ring:
        cross = x1 * y2 - x2 * y1
        area += cross
        about_y += (x1 + x2) * cross
        about_x += (y1 + y2) * cross
        x1, y1 = x2, y2
    if area < 1e-9:
        return 0.0, 0.0, 0.0
    return area / 2, about_y / (3 * area), about_x / (3 * area)


def weight_along_x(ring: Sequence[Point], unit_weight: float) -> list[Piece]:
    """An anticlockwise polygon's weight: upper edges add the column below them, lower ones take it away."""
    pieces: list[Piece] = []
    x1, y1 = ring[-1]
    datum = min(y for _, y in ring)
    for x2, y2 in ring:
        first, second = unit_weight * (y1 - datum), unit_weight * (y2 - datum)
        if abs(x2 - x1) > 1e-9 and abs(first + second) > 1e-9:
            pieces.append((x2, x1, second, first) if x2 < x1 else (x1, x2, -first, -second))
        x1, y1 = x2, y2
    return pieces
