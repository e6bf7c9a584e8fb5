"""Where the line and strip loads stand."""

from collections.abc import Iterator
from typing import NamedTuple

from rw_bim.model.forces import Combination
from rw_bim.model.project.settings import Settings
from rw_bim.model.project.soil import LineLoad
from rw_bim.model.section import Section

_JUST_BEHIND = 1.0  # mm: a load at the rear face stands on the ground
_SPREAD = 0.25  # of the stem's height: nearer than this to the heel's end, a line load spreads beyond it


class GroundLoad(NamedTuple):
    """kN/m, spread evenly between two values of x in metres, on the retained ground."""

    name: str
    start: float
    end: float
    size: float
    variable: bool
    on_heel: float  # the share of it that can be relied on to hold the wall down

    def factor(self, combination: Combination, *, unfavourable: bool) -> float:
        if self.variable:
            return combination.variable * unfavourable
        return combination.permanent if unfavourable else combination.permanent_favourable * self.on_heel


def line_load_x(load: LineLoad, section: Section) -> float:
    """Of a vertical line load, in mm."""
    rear = section.rear[-1][0]
    if load.offset is None:
        return rear - section.stem_top_thickness / 2
    return rear + (load.offset or _JUST_BEHIND)


def is_on_stem(load: LineLoad, section: Section) -> bool:
    x = line_load_x(load, section)
    return load.direction == "vertical" and section.front[-1][0] <= x <= section.rear[-1][0]


def by_duration(permanent: float, variable: float) -> Iterator[tuple[str, float, bool]]:
    """The parts of a load that are there: a word for each, its size, and whether it is variable."""
    if permanent:
        yield "permanent", permanent, False
    if variable:
        yield "variable", variable, True


def share_on_heel(x: float, section: Section) -> float:
    """Of a line load at x in mm, by elastic theory. The rest pushes the wall."""
    inside = section.base_width - x
    if inside <= 0:
        return 0.0
    return min(inside / min(_SPREAD * section.stem_height, section.base_width - section.rear[-1][0]), 1.0)


def ground_loads(section: Section, settings: Settings) -> list[GroundLoad]:
    """From front to rear."""
    rear, loads = section.rear[-1][0], settings.loads
    found = [
        GroundLoad(
            f"Line load {number}, {word}", x / 1000, x / 1000, size, variable, share_on_heel(x, section)
        )
        for number, load in enumerate(loads.line, 1)
        if load.direction == "vertical" and (x := line_load_x(load, section)) > rear
        for word, size, variable in by_duration(load.permanent, load.variable)
    ]
    for number, strip in enumerate(loads.strip, 1):
        start, width = (rear + strip.offset) / 1000, strip.width / 1000
        over = min(max(section.base_width / 1000 - start, 0) / width, 1)
        found += [
            GroundLoad(f"Strip {number}, {word}", start, start + width, pressure * width, variable, over)
            for word, pressure, variable in by_duration(strip.permanent, strip.variable)
        ]
    return sorted(found, key=lambda load: load.start)
