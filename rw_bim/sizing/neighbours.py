"""Looking beyond the end of a descent: at all of a small grid, or at what lies nearest in a large one."""

import heapq
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from itertools import product

from rw_bim.sizing.checked_points import CheckedPoints, Priced
from rw_bim.sizing.grid import Point

_EFFORT = 520  # at which the wider search ends, counting the descent's
_REACH = 6  # steps of the stem or the base
_LEAST_STEEL = 0.9  # of the least seen with the same stem, base and key
_RIVAL = 1.05  # times the best price


def sweep_all(
    checked: CheckedPoints, best: Priced | None, is_confirmed: Callable[[Point], bool]
) -> Priced | None:
    """The cheapest point of all. Only those that cost more even without steel are left unchecked."""
    weak_stems = set()
    for floor, point in sorted((checked.bare_price(point), point) for point in checked.grid):
        if best and floor >= best.price:
            break
        if point.stem in weak_stems or not checked.stands(point):
            continue
        priced = checked.priced(point)
        if priced and (best is None or priced < best) and is_confirmed(point):
            best = priced
        elif "stem" in checked.verdict(point).failing:
            weak_stems.add(point.stem)  # nothing but its own thickness changes the forces in a stem
    return best


def sweep_round(checked: CheckedPoints, found: Sequence[Priced]) -> Priced:
    """Bars come in sizes, so price is rugged: try the rows round these points, the nearest first."""
    best = min(found)
    centres = [each for each in found if each.price < _RIVAL * best.price]
    seen: set[Point] = set()
    least_steel: dict[Point, float] = {}
    while True:
        for _, row in heapq.merge(*(_rows(checked, centre, best.price) for centre in centres)):
            if checked.effort > _EFFORT:
                return best
            if (bare := row._replace(heel=0)) in seen:
                continue
            seen.add(bare)
            if better := _cheaper_in_row(checked, row, best, least_steel):
                best = better
                centres = [best, *(c for c in centres if bool(c.point.key) != bool(best.point.key))]
                break
        else:
            return best


def _cheaper_in_row(
    checked: CheckedPoints, row: Point, best: Priced, least_steel: dict[Point, float]
) -> Priced | None:
    kind, better = row._replace(toe=0, heel=0), None

    def longest() -> int:
        steel = _LEAST_STEEL * least_steel.get(kind, _LEAST_STEEL * best.steel)
        return checked.affordable_heel(row, (better or best).price - steel)

    point = checked.shortest_heel(row, longest(), longest())
    while point and point.heel <= longest() and checked.stands(point):
        steel = checked.steel_price(point)
        least_steel[kind] = min(least_steel.get(kind, steel), steel)
        priced = checked.relieved(point, longest())
        if priced is None:
            break
        if priced.price < (better or best).price:
            better = priced
        point = point._replace(heel=priced.point.heel + 1)
    return better


def _rows(checked: CheckedPoints, centre: Priced, best_price: float) -> Iterator[tuple[float, Point]]:
    """Each with its distance, to which every per cent that the centre costs more adds a step."""
    grid, at = checked.grid, centre.point
    behind = 100 * (centre.price / best_price - 1)
    for distance, stem, base, toe, key, moved in _offsets(max(grid.height // 6, 6), bool(at.key)):
        row = Point(at.stem + stem, at.base + base, at.toe + toe, 0, at.key + key, at.key_at_heel != moved)
        if row.stem >= checked.thinnest_stem and grid.has_row(row):
            yield distance + behind, row


@cache
def _offsets(toe_scale: int, keyed: bool) -> list[tuple[float, int, int, int, int, bool]]:
    """Price changes slowly along the toe, so `toe_scale` steps count as one, and every third comes early."""
    thicknesses = range(-_REACH // 2, _REACH // 2 + 1)
    keys = list(product(range(-3, 4), (False, True))) if keyed else [(0, False)]
    offsets = []
    for stem, base, (key, moved) in product(thicknesses, thicknesses, keys):
        across = abs(stem) + abs(base) + abs(key) / 2 + moved
        reach = int((_REACH - across) * toe_scale)
        offsets += [
            (across + abs(toe) / toe_scale + bool(toe % 3), stem, base, toe, key, moved)
            for toe in range(-reach, reach + 1)
        ]
    return sorted(offsets)
