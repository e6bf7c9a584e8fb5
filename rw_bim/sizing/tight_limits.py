"""Within tight limits no section of usual proportions passes, but an odd one may."""

from functools import cache
from itertools import product

from rw_bim.sizing.checked_points import CheckedPoints, Priced
from rw_bim.sizing.grid import Point

_EFFORT = 450
_MOVED = ("toe", "key", "base", "stem")


def passing_within_limits(checked: CheckedPoints) -> Priced | None:
    """A point that passes, found by failing less and less. Each has the longest heel that fits."""
    grid, limit = checked.grid, checked.effort + _EFFORT
    if not (grid.stems and grid.bases and grid.toes):
        return None

    def widest(row: Point) -> Point:
        return row._replace(heel=grid.longest_heel(row))

    @cache
    def shortfall(row: Point) -> tuple[int, float]:
        """Any wall that stands is nearer to passing than any that does not."""
        if not grid.has_row(row):
            return 3, 0
        if excess := checked.instability(widest(row)):
            return 2, excess
        if not checked.stands(widest(row)):
            return 2, 0
        return (0, 0) if checked.priced(widest(row)) else (1, checked.verdict(widest(row)).severity)

    stem = min(max(checked.thinnest_stem, round(0.1 * grid.height)), grid.stems[-1])
    bases = {grid.bases[len(grid.bases) // 4], grid.bases[len(grid.bases) // 2]}
    keys = [(0, False), *product(grid.keys[len(grid.keys) // 3 :][:1], (False, True))]
    starts = [Point(stem, base, grid.toes.start, 0, *key) for base, key in product(sorted(bases), keys)]
    for row in sorted(starts, key=shortfall):
        for stride in sorted({max(grid.height // 10, 1), max(grid.height // 25, 1), 1}, reverse=True):
            while shortfall(row)[0] and checked.effort < limit:
                near = (
                    row._replace(**{n: getattr(row, n) + step}) for n in _MOVED for step in (stride, -stride)
                )
                if not (better := next((each for each in near if shortfall(each) < shortfall(row)), None)):
                    break
                row = better
        if not shortfall(row)[0]:
            return checked.priced(widest(row))
    return None
