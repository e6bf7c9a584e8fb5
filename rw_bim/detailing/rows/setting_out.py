"""Where along a run each transverse bar stands, so that bars that cross or lap lie side by side."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from rw_bim.detailing.geometry.plan import Plan
from rw_bim.detailing.geometry.planar import GAP, bar_count, nudged, without
from rw_bim.detailing.section.family import Family, meet
from rw_bim.model.errors import UnsupportedError
from rw_bim.model.wall import Point3


class Positions(NamedTuple):
    """A family's first bar, as a distance along the run, and the shift from it to each bar."""

    first: float
    shifts: tuple[Point3, ...]


class CongestedError(UnsupportedError):
    """Bars that must pass each other do not fit side by side."""


def set_out(
    plan: Plan, families: Sequence[Family], low: float, high: float, length: float
) -> list[Positions]:
    """The positions of each family, between two distances along a run that is `length` long."""
    apart = _distances_apart(plan, families)
    halves = [family.callout.bars.diameter / 2 for family in families]
    found: dict[int, Positions] = {}
    for spacing in sorted({family.callout.bars.spacing for family in families}):
        group = [n for n, family in enumerate(families) if family.callout.bars.spacing == spacing]
        offsets: dict[int, float] = {}
        for n in group:
            taken = [(offsets[m] - gap, offsets[m] + gap) for m, gap in apart[n].items() if m in offsets]
            offsets[n] = without((halves[n], math.inf), taken)[0][0]
        span = high - low - max(offsets[n] + halves[n] for n in group)
        count = bar_count(length, span, spacing) if length > spacing else 1
        pitch = span / (count - 1) if count > 1 else math.inf
        for n in group:
            gaps = [abs(offsets[n] - offsets[m]) + gap for m, gap in apart[n].items() if m in offsets]
            if span < 0 or max(gaps, default=0) > pitch + GAP / 2 or 2 * halves[n] + 20 > pitch:
                raise _congested(families, n, apart)
        shifts = tuple([(0.0, 0.0, k * pitch) for k in range(count)]) if count > 1 else ((0.0, 0.0, 0.0),)
        for n in group:
            found[n] = Positions(low + offsets[n] + (span / 2 if count == 1 else 0), shifts)
        if len(found) > len(group):
            _dodge(families, group, found, apart, (low, high))
    return [found[n] for n in range(len(families))]


def _distances_apart(plan: Plan, families: Sequence[Family]) -> list[dict[int, float]]:
    """For each family, those that it would hit in one plane, and how far from them it must stand."""
    boxes = []
    for family in families:
        lefts, rights, bottoms, tops, *_ = zip(*family.obstacles, strict=True)
        boxes.append((min(lefts), max(rights), min(bottoms), max(tops)))
    gap = GAP / 2 + plan.shrink * plan.width
    apart: list[dict[int, float]] = [{} for _ in families]
    for n, (family, box) in enumerate(zip(families, boxes, strict=True)):
        for m, other in enumerate(boxes[:n]):
            left, right = max(box[0], other[0]), min(box[1], other[1])
            near = left < right + gap and max(box[2], other[2]) < min(box[3], other[3]) + gap
            if near and meet(family.obstacles, families[m].obstacles, gap):
                distance = (family.callout.bars.diameter + families[m].callout.bars.diameter) / 2 + GAP
                apart[n][m] = apart[m][n] = distance / (1 if plan.is_straight else plan.crowding(left, right))
    return apart


def _dodge(
    families: Sequence[Family],
    group: list[int],
    found: dict[int, Positions],
    apart: list[dict[int, float]],
    limits: tuple[float, float],
) -> None:
    """Move single bars aside where they meet bars at another spacing."""
    for index, n in enumerate(group):
        bars = families[n].callout.bars
        settled = [m for m in apart[n] if m in found and m not in group[index:]]
        taken = [
            (found[m].first + s - apart[n][m], found[m].first + s + apart[n][m])
            for m in settled
            for _, _, s in found[m].shifts
        ]
        free = without((limits[0] + bars.diameter / 2, limits[1] - bars.diameter / 2), taken)
        wanted = [found[n].first + s for _, _, s in found[n].shifts]
        placed = nudged(wanted, free, bars.diameter + 20, max(bars.spacing / 2, 100))
        if placed is None:
            raise _congested(families, n, apart)
        found[n] = Positions(placed[0], tuple((0.0, 0.0, each - placed[0]) for each in placed))


def _congested(families: Sequence[Family], n: int, apart: list[dict[int, float]]) -> CongestedError:
    callouts = [families[m].callout for m in (n, *apart[n])]
    names = ", ".join(dict.fromkeys(f"{c.member} {c.position} {c.bars}" for c in callouts))
    return CongestedError(
        f"bars that must pass each other do not fit side by side ({names}); "
        "use wider spacings, a thicker section or a longer wall"
    )
