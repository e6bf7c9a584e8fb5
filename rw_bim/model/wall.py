"""A wall as every reader yields it: its sections, where it lies, and what its source says of it."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import TYPE_CHECKING, Literal, Protocol

from rw_bim.model.errors import InputError
from rw_bim.model.project.settings import DEFAULT_SETTINGS, Settings
from rw_bim.model.section import Chain, Point, Section

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

Point3 = tuple[float, float, float]
Side = Literal["left", "right"]
Origin = Literal["model", "drawing", "table", "project file", "default"]
Affine = tuple[float, float, float, float, float, float]  # a, b, d, e, xoff, yoff, as shapely has it

NOMINAL_LENGTH = 10_000.0  # mm, for a typed or drawn wall whose length is not given
_EQUAL_OVERHANGS = 5.0  # mm; closer than this, "long" and "short" name no side


@dataclass(frozen=True)
class Segment:
    """A stretch of wall between two stations (mm along the axis) over which the section changes evenly.

    The two sections are equal unless the top slopes. They share an origin, which lies `offset` to the
    right of the axis and at height `level`.
    """

    start: float
    end: float
    start_section: Section
    end_section: Section
    offset: float = 0.0
    level: float = 0.0
    direction: Literal[1, -1] = 1  # the sections' x runs to the right of the axis (1) or to the left (-1)
    in_drawing: Affine | None = None  # from the section's mm to the source drawing's own coordinates
    end_level: float | None = None  # of the origin at `end`, on a gradient; sections stay upright
    # At its start and its end: how far its base lies above the one that a basement's props are measured from.
    base_rises: tuple[float, float] = (0.0, 0.0)

    def level_at(self, station: float) -> float:
        """The height of the sections' origin. A gradient runs on past the ends."""
        if self.end_level is None:
            return self.level
        return self.level + (self.end_level - self.level) * (station - self.start) / (self.end - self.start)

    @property
    def section(self) -> Section:
        """The taller end."""
        return max(self.start_section, self.end_section, key=lambda section: section.top)

    def mirrored(self) -> "Segment":
        """The same concrete in the same place, described from its other side."""
        width = self.start_section.base_width
        in_drawing = None
        if self.in_drawing:
            a, b, d, e, x, y = self.in_drawing
            in_drawing = (-a, b, -d, e, x + a * width, y + d * width)
        return replace(
            self,
            start_section=self.start_section.mirrored(),
            end_section=self.end_section.mirrored(),
            offset=self.offset + self.direction * width,
            direction=-1 if self.direction == 1 else 1,
            in_drawing=in_drawing,
        )


@dataclass(frozen=True)
class Opening:
    """The rectangle round a hole in the stem: stations, and heights as for `Segment.level`."""

    start: float
    end: float
    bottom: float
    top: float


@dataclass(frozen=True)
class FloorEdge:
    """Where a floor that is cast with the stem meets it: stations, and heights as for `Segment.level`."""

    start: float
    end: float
    bottom: float
    top: float


@dataclass(frozen=True)
class Junction:
    """Another wall that meets this one at its start or its end."""

    at: Literal["start", "end"]
    wall_id: str
    turn: float  # degrees from this wall's direction, leaving it at that end, to the other's; left is +


@dataclass(frozen=True)
class Question:
    """A doubt about the source that could turn a pass into a fail. While it is open the wall needs input."""

    words: str  # the doubt, and the line that settles it
    settled_by: tuple[str, ...]  # dotted keys, any of which settles it when given for this very wall
    may_help: bool = False  # the answer could also turn a fail into a pass
    # Keys, and a sum of their values that settles it too, wherever they were given.
    enough: tuple[tuple[str, ...], float] | None = None
    # The wall under each other answer. The question lapses if all have the verdict of the wall as read.
    readings: tuple["Wall", ...] = field(default=(), compare=False, repr=False)


class Solids(Protocol):
    """The source's own bodies in and round a wall."""

    @property
    def segments(self) -> tuple[Segment, ...]:
        """Those that were read from them."""

    def lacks(self, points: "ArrayLike") -> list[bool]:
        """For each point, whether it lies outside them."""


@dataclass(frozen=True)
class Wall:
    """A candidate wall. Left and right are as drawn, or as seen looking along the axis."""

    id: str
    name: str
    source: str  # the file's path, as the user gave it
    kind: Literal["ifc", "dxf", "typed"]
    segments: tuple[Segment, ...] = ()  # by station; empty where no section could be read
    axis: Chain = ()  # in plan, in mm in the model's world coordinates; empty means along +y from (0, 0)
    labels: tuple[str, ...] = ()  # type and layer names, which patterns match beside name and id
    selected: bool = True
    why: str = ""  # why it is or is not selected
    unsupported: str = ""  # the reason why it cannot be checked, if any
    soil_side: Side | None = None  # as the source shows it; `settings.retained_side` overrules it
    soil_side_evidence: str = ""
    openings: tuple[Opening, ...] = ()
    junctions: tuple[Junction, ...] = ()
    floors: tuple[float, ...] = ()  # heights above the top of the base at which a floor meets the stem
    base_ids: tuple[str, ...] = ()  # GlobalIds of the other elements that make up its section
    # Project keys, dotted. `measured` (materials, terrain) yields to the project file's top level;
    # `stated` (RWBIM_Input) overrules it.
    measured: Mapping[str, object] = field(default_factory=dict)
    stated: Mapping[str, object] = field(default_factory=dict)
    settings: Settings = DEFAULT_SETTINGS
    origins: Mapping[str, Origin] = field(default_factory=dict)  # by dotted key; absent means default
    project_source: str = ""  # the project file that gave the settings, if any
    assumptions: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()  # each repair made to the source among them
    questions: tuple[Question, ...] = ()  # once it has its settings, only the open ones
    offered: bool = False  # not selected, but it may be a retaining wall, and `why` says what is in doubt
    lacks_base: bool = False  # its sections are a bare stem, whose footing is not drawn yet
    lacks_starters: bool = False  # its model has no concrete where they would lie, so its cage has none
    not_checked: tuple[str, ...] = ()  # what its source shows, and no check takes in
    floor_edges: tuple[FloorEdge, ...] = ()  # that get starters
    solids: Solids | None = field(default=None, compare=False, repr=False)

    @property
    def length(self) -> float:
        return sum(segment.end - segment.start for segment in self.segments)

    @property
    def section(self) -> Section | None:
        """The tallest section, as found."""
        return max((segment.section for segment in self.segments), key=lambda s: s.top, default=None)

    @property
    def own_solids(self) -> Solids | None:
        """None for a wall that has been given another section, as that is no longer in its model."""
        return self.solids if self.solids and self.solids.segments == self.segments else None

    @property
    def retained_side(self) -> Side | None:
        """Where the soil is, from the settings or else the source. None where nothing settles it."""
        given, section = self.settings.retained_side, self.section
        if given is None or section is None or (self.kind == "typed" and self.soil_side):
            return self.soil_side
        if given == "left" or given == "right":
            return given
        if abs(section.heel - section.toe) < _EQUAL_OVERHANGS:
            return self.soil_side
        return "right" if (section.heel > section.toe) == (given == "long") else "left"

    def frame(self, station: float) -> tuple[Point, Point]:
        """The axis's point and unit direction at a station. The axis runs on straight past its ends."""
        legs = list(pairwise(self.axis or ((0.0, 0.0), (0.0, 1.0))))
        index = 0
        while index < len(legs) - 1 and station > math.dist(*legs[index]):
            station -= math.dist(*legs[index])
            index += 1
        a, b = legs[index]
        length = math.dist(a, b)
        along = ((b[0] - a[0]) / length, (b[1] - a[1]) / length)
        return (a[0] + station * along[0], a[1] + station * along[1]), along

    def locate(self, segment: Segment, x: float, y: float, station: float) -> Point3:
        """A point of a segment's section in the model's world coordinates, in mm."""
        (east, north), along = self.frame(station)
        right = segment.offset + segment.direction * x
        return east + right * along[1], north - right * along[0], segment.level_at(station) + y


@dataclass(frozen=True)
class Reading:
    """What one file held: every candidate, selected or not, and the faults that spared the rest."""

    walls: tuple[Wall, ...]
    errors: tuple[InputError, ...] = ()
