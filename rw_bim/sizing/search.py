"""The search for the cheapest point of a grid that passes.

A wall stands on every heel longer than some least one, and a longer heel costs more, so the search runs over
the other dimensions and gives each the shortest heel that stands. It descends from a few starts, with and
without a key, and then sweeps what lies round the best. A small grid is swept whole, which proves the answer.
"""

from collections.abc import Callable, Iterable, Iterator
from itertools import combinations, product

from rw_bim.model.project.sizing import CarbonRates, CostRates
from rw_bim.sizing.checked_points import CheckedPoints, Priced
from rw_bim.sizing.grid import Grid, Point
from rw_bim.sizing.neighbours import sweep_all, sweep_round
from rw_bim.sizing.tight_limits import passing_within_limits
from rw_bim.sizing.trial_checks import NOT_A_WALL, TrialChecker, Verdict

SMALL_GRID = 1000  # points
_LEAST_STEEL = 0.88  # of the best section's: a neighbour is not expected to need less
_HOPELESS = 1.08  # times the best price: a start that dear is not followed
_CLOSE = 1.02  # likewise: a family further behind after the long strides will not catch up
_LONGER_HEEL = 1.4  # times the shortest that stands, to relieve the toe of a start
_LESSONS = 4  # slip circles that may send the search back to its start
_MOVED = ("toe", "base", "stem", "key")


class Search:
    def __init__(
        self,
        grid: Grid,
        checker: TrialChecker,
        rates: CostRates | CarbonRates,
        accept: Callable[[Point], bool],
    ) -> None:
        """`accept` has the last word on a point that passes every check."""
        self._grid, self.checker, self._accept = grid, checker, accept
        self._checked = CheckedPoints(grid, checker, rates)

    def cheapest(self) -> Point | None:
        """The slip search is slow and seldom governs, so the descent knows only the circles that failed."""
        best, is_small = None, self._grid.size <= SMALL_GRID
        for _ in range(_LESSONS):
            self._learn(next(self._starts(keyed=False), None))
            found = self._best_of_each_family()
            if not self._learn(min(found, default=None)):
                if found and not is_small:
                    sweep_round(self._checked, found)
                best = self._first_confirmed()
                break
        if is_small:
            best = sweep_all(self._checked, best, self._is_confirmed)
        return best.point if best else self.any_passing()

    def any_passing(self) -> Point | None:
        for _ in range(_LESSONS):
            starts = (start for keyed in (False, True) for start in self._starts(keyed))
            for start in starts:
                if self._learn(start):
                    break
                if self._is_confirmed(start.point):
                    return start.point
            else:
                break
        return None

    def failure(self) -> Verdict:
        """Where nothing passes: the best verdict of the sections tried and of the largest."""
        grid, verdicts = self._grid, [NOT_A_WALL]
        if miss := self._checked.nearest_miss():
            verdicts.append(self._checked.whole_verdict(miss))
        if grid.stems and grid.bases:
            bases = {grid.bases[len(grid.bases) // 3], grid.bases[-1]}
            stem = grid.stems[len(grid.stems) // 2] if len(grid.stems) > 8 else grid.stems[-1]
            for base, key in product(bases, {0, *grid.keys[-1:]}):
                toe = max(self._toes(Point(stem, base, 0, 0)), default=0)
                point = Point(stem, base, toe, 0, key)
                point = point._replace(heel=grid.longest_heel(point))
                if grid.has_row(point):
                    verdicts.append(self._checked.whole_verdict(point))
        return min(verdicts, key=lambda verdict: (verdict.severity, verdict.governing is None))

    def _starts(self, keyed: bool) -> Iterator[Priced]:
        """Passing sections of usual proportions; or, if there are none, of heavier and heavier ones."""
        grid = self._grid
        if not (grid.stems and grid.bases) or (keyed and not grid.keys):
            return
        stems = (0.08, 0.08, 0.25) if grid.is_slender else (0.3, 0.6, 1.2)
        for stem, base, key in zip(stems, (0.08, 0.17, 9), (0.13, 0.3, 9), strict=True):
            sizes = (_nearest(grid.stems, stem * grid.height), _nearest(grid.bases, base * grid.height))
            point = Point(*sizes, 0, round(0.4 * grid.height), _nearest(grid.keys, key * grid.height) * keyed)
            found = False
            for toe in self._toes(point):
                if start := self._repaired(point._replace(toe=toe, key_at_heel=keyed and base > 0.1)):
                    point, found = start.point, True
                    yield start
            if found:
                return

    def _toes(self, point: Point) -> list[int]:
        grid = self._grid
        fitting = [toe for toe in grid.toes if grid.has_row(point._replace(toe=toe))]
        wanted = [0.04, 0.15, 0.4, 0.8] if len(fitting) == len(grid.toes) else [0.05, 0.15, 0.25, 0.4, 0.6, 9]
        if grid.heels.stop < 0.7 * grid.height:
            wanted = [0.3, 0.6, 1, 2]
        return sorted({_nearest(fitting, share * grid.height) for share in wanted}) if fitting else []

    def _repaired(self, point: Point) -> Priced | None:
        """The point with a heel that stands, and with its stem and base thickened until they pass."""
        grid, growth = self._grid, 1
        point = point._replace(stem=max(point.stem, self._checked.thinnest_stem))
        while grid.has_row(point):
            if not (standing := self._checked.shortest_heel(point, grid.longest_heel(point), point.heel)):
                break
            point = standing
            longest = min(round(_LONGER_HEEL * point.heel), grid.longest_heel(point))
            if priced := self._checked.relieved(point, longest):
                return priced
            failing = self._checked.verdict(point).failing
            stem = min(point.stem + growth * ("stem" in failing), grid.stems[-1])
            base = min(point.base + growth * ("base" in failing), grid.bases[-1])
            if ("stem" in failing and stem == point.stem) or (stem, base) == point[:2]:
                break
            point, growth = point._replace(stem=stem, base=base), growth + 1
        return None

    def _descend(self, best: Priced, strides: Iterable[int]) -> Priced:
        for stride in strides:
            moves = _moves(stride)
            untried = len(moves)
            while untried:
                better = self._neighbour(best, moves[0])
                if better:
                    best, untried = self._onwards(best.point, better), len(moves)
                else:
                    moves.append(moves.pop(0))
                    untried -= 1
        return best

    def _onwards(self, start: Point, best: Priced) -> Priced:
        """Go on the way that helped, twice as far each time."""
        while True:
            move = {name: getattr(best.point, name) - getattr(start, name) for name in _MOVED}
            if not (better := self._neighbour(best, move)):
                return best
            best = better

    def _neighbour(self, best: Priced, move: dict[str, int]) -> Priced | None:
        """The point one move away, with its shortest heel, if it passes and costs less."""
        checked, old = self._checked, best.point
        sizes = {name: getattr(old, name) + move.get(name, 0) for name in _MOVED}
        point = Point(heel=old.heel, key_at_heel=old.key_at_heel != ("key_at_heel" in move), **sizes)
        if point.stem < checked.thinnest_stem or not self._grid.has_row(point):
            return None
        longest = checked.affordable_heel(point, best.price - _LEAST_STEEL * best.steel)
        guess = old.heel - move.get("toe", 0) // 2 - move.get("stem", 0)
        standing = checked.shortest_heel(point, longest, guess)
        priced = checked.relieved(standing, longest) if standing else None
        return priced if priced and priced.price < best.price else None

    def _best_of_each_family(self) -> list[Priced]:
        """Without a key, with a shallow one and with a deep one, whose resistance grows with its square."""
        start = min(self._starts(keyed=False), default=None) or min(self._starts(keyed=True), default=None)
        if not (start := start or passing_within_limits(self._checked)):
            return []
        start = self._neighbour(start, {}) or start  # with a shorter heel
        strides = sorted({max(self._grid.height // share, 2) for share in (20, 50)}, reverse=True)
        found = [self._descend(start, strides)]
        depths = {_nearest(self._grid.keys, share * self._grid.height) for share in (0.13, 0.45)} - {0}
        keyed = (min(self._with_key(found[0].point, depth), default=None) for depth in depths)
        for start in sorted(filter(None, keyed)):
            if start.price < _HOPELESS * min(found).price:
                found.append(self._descend(start, strides))
        found.sort()
        for place, each in enumerate(found):
            if each.price <= _CLOSE * min(found).price:
                found[place] = self._descend(each, [1])
        return found

    def _with_key(self, point: Point, depth: int) -> Iterator[Priced]:
        longer_toe = _nearest(self._grid.toes, point.toe + 0.15 * self._grid.height)
        for toe, at_heel in product({point.toe, longer_toe}, (False, True)):
            if start := self._repaired(point._replace(toe=toe, key=depth, key_at_heel=at_heel)):
                yield start

    def _learn(self, found: Priced | None) -> bool:
        """Whether the point slips, so that the search must start again."""
        if found is None or not self._checked.slips(found.point):
            return False
        self._checked.doubt_all()
        return True

    def _first_confirmed(self) -> Priced | None:
        ranked = sorted(self._checked.passing)
        # Sections close to one that is refused are likely to be refused too, so the steps widen.
        places = sorted({min(n * n // 3, len(ranked) - 1) for n in range(1, 16)}) if ranked else []
        return next((ranked[place] for place in places if self._is_confirmed(ranked[place].point)), None)

    def _is_confirmed(self, point: Point) -> bool:
        return not self._checked.slips(point) and self._accept(point)


def _nearest(steps: range | list[int], wanted: float) -> int:
    return min(steps, key=lambda step: abs(step - wanted), default=0)


def _moves(stride: int) -> list[dict[str, int]]:
    """One dimension at a time; at the last stride also two, and further along the toe, which is cheap."""
    thin = max(stride // 2, 1)
    moves = [
        {name: sign * (stride if name in ("toe", "key") else thin)} for name in _MOVED for sign in (-1, 1)
    ]
    moves.append({"key_at_heel": 1})
    if stride > 1:  # a deeper key saves heel only if the toe grows with it
        moves += [{"toe": sign * stride, "key": sign * stride} for sign in (-1, 1)]
    if stride == 1:
        moves += [{"toe": sign * far} for far in (2, 3, 5) for sign in (-1, 1)]
        moves += [{name: 2} for name in ("stem", "base")]
        for pair, signs in product(combinations(_MOVED, 2), product((-1, 1), repeat=2)):
            moves.append(dict(zip(pair, signs, strict=True)))
    return moves
