"""The lengths of wall that each have an elevation and a plan."""

import math
from bisect import bisect
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from statistics import median

from rw_bim.model.wall import Segment, Wall
from rw_bim.writers.drawing.views.axis import corners_of
from rw_bim.writers.drawing.views.bar_sets import BarSet
from rw_bim.writers.drawing.views.cuts import Cut
from rw_bim.writers.drawing.views.runs import runs_of


@dataclass(frozen=True)
class Stretch:
    """What one elevation or plan shows."""

    wall: Wall
    segments: Sequence[Segment]
    start: float
    end: float
    cuts: Sequence[Cut]
    sets: Sequence[BarSet] = ()

    @property
    def hand(self) -> int:
        """Whether stations rise to the right, for someone who stands on the toe's side."""
        return -self.segments[0].direction

    def spans(self) -> Iterator[tuple[Segment, float, float]]:
        for segment in self.segments:
            yield segment, max(segment.start, self.start), min(segment.end, self.end)

    @property
    def corners(self) -> list[tuple[float, float]]:
        return [corner for corner in corners_of(self.wall) if self.start + 1 < corner[0] < self.end - 1]

    @property
    def place(self) -> str:
        left, right = (self.start, self.end)[:: self.hand]
        return f"{left:.0f} (left) to {right:.0f} (right) along the wall"

    def parted(self, longest: float) -> Iterator["Stretch"]:
        """At each corner, and then into equal lengths. Every bar is in just one of the parts."""
        for leg in self._parted_at([station for station, _ in self.corners], by_bar=False):
            count = math.ceil((leg.end - leg.start) / longest)
            stations = [leg.start + (leg.end - leg.start) * number / count for number in range(1, count)]
            yield from replace(leg, sets=[run for bars in leg.sets for run in runs_of(bars)])._parted_at(
                stations, by_bar=True
            )

    def _parted_at(self, stations: Sequence[float], *, by_bar: bool) -> Iterator["Stretch"]:
        """A set goes where its middle is; but `by_bar`, one that is spread along the wall is shared out."""
        shares: list[list[BarSet]] = [[] for _ in range(len(stations) + 1)]
        for bars in self.sets:
            if by_bar and bars.bars[0].is_transverse:
                for number in sorted({bisect(stations, bar.station) for bar in bars.bars}):
                    shares[number].append(
                        bars.only(bar for bar in bars.bars if bisect(stations, bar.station) == number)
                    )
            else:
                shares[bisect(stations, median(bar.station for bar in bars.bars))].append(bars)
        for number, (start, end) in enumerate(pairwise((self.start, *stations, self.end))):
            cuts = [cut for cut in self.cuts if bisect(stations, cut.station) == number]
            yield replace(self, start=start, end=end, cuts=cuts, sets=shares[number])
