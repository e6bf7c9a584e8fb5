"""Parts a set of bars into runs: neighbours that one range line can cross, between laps and openings."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from rw_bim.writers.drawing.views.bar_sets import Bar, BarSet

_SAME = 5.0  # mm
_LARGEST_STEP = 600.0
_WIDEST_GAP = 2.4  # spacings; staggered bars repeat at two


@dataclass
class _Run:
    bars: list[Bar]
    first: float  # where its first and last bars lie, across their length
    last: float
    start: float  # the part of their length that all its bars share
    end: float
    alternates: bool = False

    def shares(self, other: "_Run") -> float:
        """How much of the shorter of the two lies beside the other."""
        common = min(self.end, other.end) - max(self.start, other.start)
        return common / max(min(self.end - self.start, other.end - other.start), 1)

    def is_beside(self, other: "_Run") -> bool:
        """Bars that follow a mitre may share little or nothing."""
        bar = self.bars[0]
        follows = bar.row.role == "corner" or (bar.row.member == "base" and bar.is_transverse)
        return follows or self.shares(other) > 0.5

    def mismatch(self, other: "_Run") -> float:
        return abs(self.start - other.start) + abs(self.end - other.end)

    def take(self, other: "_Run") -> None:
        self.bars += other.bars
        self.first, self.last = min(self.first, other.first), max(self.last, other.last)
        if other.bars[0].is_transverse:  # these may climb with a sloping top, and share nothing in the end
            self.start, self.end = other.start, other.end
        else:
            self.start, self.end = max(self.start, other.start), min(self.end, other.end)


def runs_of(bars: BarSet) -> list[BarSet]:
    """A run has one mark, unless its bars taper or two marks alternate."""
    axis = 0 if bars.row.member == "base" else 1  # of the section: the one that the set's view shows
    tapers = any(not bar.row.mark.isdigit() for bar in bars.bars)
    reach = _WIDEST_GAP * max(bar.row.spacing for bar in bars.bars) or float("inf")
    runs: list[_Run] = []
    for one in sorted((_alone(bar, axis) for bar in bars.bars), key=lambda run: run.first):
        fitting = [
            run
            for run in runs
            if one.first - run.last <= reach
            and (run.bars[-1].row.mark == one.bars[0].row.mark or (tapers and _is_next_step(run, one)))
            and (run.is_beside(one) if one.first - run.last > _SAME else run.mismatch(one) < _SAME)
        ]
        if fitting:
            min(fitting, key=one.mismatch).take(one)
        else:
            runs.append(one)
    return [replace(bars, bars=run.bars, alternates=run.alternates) for run in _paired(runs)]


def _is_next_step(run: _Run, one: _Run) -> bool:
    """A bar that an opening cuts short is no step of a taper."""
    return not one.bars[0].is_transverse or run.mismatch(one) <= _LARGEST_STEP


def _alone(bar: Bar, axis: int) -> _Run:
    places = [point[axis] for point in bar.path]
    if bar.is_transverse:
        return _Run([bar], bar.station, bar.station, min(places), max(places))
    middle = (min(places) + max(places)) / 2
    return _Run([bar], middle, middle, *bar.stations)


def _paired(runs: Sequence[_Run]) -> list[_Run]:
    """Runs with staggered laps, whose bars lie between one another's, are called out together."""
    paired: list[_Run] = []
    for run in sorted(runs, key=lambda run: run.start):
        partner = next((other for other in paired if not other.alternates and _interleave(other, run)), None)
        if partner:
            partner.take(run)
            partner.alternates = True
        else:
            paired.append(run)
    return paired


def _interleave(a: _Run, b: _Run) -> bool:
    spacing = a.bars[0].row.spacing
    is_between = _SAME < abs(a.first - b.first) < 1.5 * spacing and abs(a.last - b.last) < 1.5 * spacing
    return is_between and min(len(a.bars), len(b.bars)) > 1 and a.shares(b) > 0.3
