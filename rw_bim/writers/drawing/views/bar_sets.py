"""The cage as a detailer sees it: sets of bars, each with one call-out."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from typing import NamedTuple

from rw_bim.model.cage import BarRow, Cage
from rw_bim.model.results import WallResult
from rw_bim.model.wall import Point3

_FACES = ("rear face", "front face", "top", "bottom")


class Bar(NamedTuple):
    row: BarRow
    number: int  # in its row
    path: Sequence[Point3]  # as (x, y, station)

    @property
    def stations(self) -> tuple[float, float]:
        stations = [station for _, _, station in self.path]
        return min(stations), max(stations)

    @property
    def station(self) -> float:
        return sum(self.stations) / 2

    @property
    def is_transverse(self) -> bool:
        """It lies in the plane of a section."""
        start, end = self.stations
        return end - start < 1

    def bent_path(self) -> list[Point3]:
        return _shifted(self.row.polyline(local=True), self.row.local_shifts[self.number])

    def world_path(self) -> Sequence[Point3]:
        return self.row.moves[self.number].apply(self.row.path, self.row.path[0])


@dataclass(frozen=True)
class BarSet:
    bars: Sequence[Bar]
    size: str  # "H16"
    lines: Mapping[str, int]  # each mark's place in the schedule
    alternates: bool = False  # two lengths, for staggered laps

    @property
    def row(self) -> BarRow:
        return self.bars[0].row

    def only(self, bars: Iterable[Bar]) -> "BarSet":
        return replace(self, bars=list(bars))

    @property
    def position(self) -> str:
        """Enough to find the bars by: "rear starter", "key, front face"."""
        row = self.row
        words = "end" if row.position == "start" else row.position
        words = words.replace("U at the", "U-bar at the")
        kind = "U-bar" if row.role == "edge" and len(row.shape.legs) == 3 else row.role
        if kind == "starter":
            words = words.removesuffix(" face")
        if kind in ("U-bar", "starter", "corner", "trimmer") and kind not in words:
            words += f" {kind}"
        return f"key, {words}" if row.member == "key" else words

    @property
    def face(self) -> str:
        """The layer that the bars lie in, where a view cannot show them all."""
        words = self.row.position if self.row.role != "edge" else ""
        return next((face for face in _FACES if face in words), "edges and corners")

    @property
    def name(self) -> str:
        """Type and size, mark, spacing: "H16-03-150", or "H16-(03, 07a to 07k)-150" for a tapering set."""
        marks = sorted({bar.row.mark for bar in self.bars}, key=self.lines.__getitem__)
        runs = [
            [mark for _, mark in run]
            for _, run in groupby(enumerate(marks), key=lambda item: self.lines[item[1]] - item[0])
        ]
        listed = ", ".join(f"{run[0]} to {run[-1]}" if len(run) > 2 else ", ".join(run) for run in runs)
        spacing = max(bar.row.spacing for bar in self.bars)
        return f"{self.size}-{listed if len(marks) == 1 else f'({listed})'}" + f"-{spacing:g}" * bool(spacing)


def cage_of(result: WallResult) -> Cage | None:
    """The bars to draw. Only a wall that passes has any."""
    return result.cage if result.status == "pass" and result.cage and result.cage.rows else None


def bar_sets(result: WallResult, segment: int) -> list[BarSet]:
    cage = cage_of(result)
    if not cage:
        return []
    sizes = {line.mark: line.size for line in cage.schedule}
    lines = {line.mark: number for number, line in enumerate(cage.schedule)}
    groups: dict[tuple[str, str], list[Bar]] = defaultdict(list)
    for row in cage.rows:
        if row.segment == segment:
            groups[row.group, sizes[row.mark]] += [
                Bar(row, number, _shifted(row.local_path, shift))
                for number, shift in enumerate(row.local_shifts)
            ]
    return [BarSet(bars, size, lines) for (_, size), bars in groups.items()]


def _shifted(points: Sequence[Point3], shift: Point3) -> list[Point3]:
    return [(x + shift[0], y + shift[1], station + shift[2]) for x, y, station in points]
