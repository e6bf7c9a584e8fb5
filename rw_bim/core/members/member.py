"""A stem, toe, heel or key: a cantilever with its loadings, cut wherever its forces or depth change."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from rw_bim.core.beam import Loading, Station
from rw_bim.core.members.derivation import Derivation, Derived
from rw_bim.model.results import Chapter

FACES = {
    "stem": ("rear", "front"),
    "toe": ("bottom", "top"),
    "heel": ("bottom", "top"),
    "key": ("front", "rear"),
}
JUST_BEFORE = 1e-4  # m
_TAPER_CUTS = 6


class Cut(NamedTuple):
    position: float  # m, growing towards the free end
    depth: float  # mm
    shear: float  # its size
    moment: float  # positive stretches the first of the member's FACES
    loading: Loading


@dataclass
class Member:
    name: str
    root: float
    tip: float
    depth: Callable[[float], float]
    corners: Sequence[float]  # where its outline turns, between root and tip
    steps: Sequence[float] = ()  # the corners at which its depth jumps
    ultimate: list[Loading] = field(default_factory=list)
    service: list[Loading] = field(default_factory=list)
    unbalanced: list[str] = field(default_factory=list)  # combinations with the resultant outside the base
    props: tuple[float, ...] = ()  # rising
    fixed_foot: bool = True  # of a propped stem
    moment_setback: float = 0.0  # the design moment is taken this far behind the root
    shear_setback: float = 0.0  # the design shear is taken this far from the root
    axial: Callable[[Cut], tuple[float, float]] | None = None  # force that helps, and its moment

    @cached_property
    def even_depth(self) -> float | None:
        ends = (self.root, *self.corners, self.tip - JUST_BEFORE)
        depths = [self.depth(position) for position in ends]
        return depths[0] if max(depths) - min(depths) < 0.5 else None

    @cached_property
    def stops(self) -> list[float]:
        stops = [*self.corners, *(step - JUST_BEFORE for step in self.steps)]
        if self.even_depth is None:
            for low, high in pairwise((self.root, *self.corners, self.tip)):
                if abs(self.depth(low) - self.depth(high - JUST_BEFORE)) > 0.5:
                    stops += [low + (high - low) * n / _TAPER_CUTS for n in range(1, _TAPER_CUTS)]
        return stops

    def cuts(self, loading: Loading, stops: Iterable[float] = ()) -> list[Cut]:
        """From tip to root."""
        stations = loading.stations(self.root, self.tip, (*self.stops, *stops))
        if self.moment_setback or self.shear_setback:
            stations = self._set_back(loading, stations)
        even, depth = self.even_depth, self.depth
        return [Cut(s, even or depth(s), abs(shear), moment, loading) for s, shear, moment in stations]

    def shear_position(self, loading: Loading) -> float:
        """Where the shear at the root is taken. A point load or a step nearby keeps it at the face."""
        near = self.root + self.shear_setback
        if near == self.root or near >= min((self.tip, *self.steps)):
            return self.root
        loaded = any(self.root < point[0] <= near for part in loading.parts for point in part.points)
        return self.root if loaded else near

    def _set_back(self, loading: Loading, stations: list[Station]) -> list[Station]:
        near = self.shear_position(loading)
        if near > self.root:
            eased = loading.at(near)[0]
            stations = [(s, eased if s < near else shear, moment) for s, shear, moment in stations]
        if self.moment_setback:
            stations[-1] = (*stations[-1][:2], loading.at(self.root - self.moment_setback)[1])
        return stations

    def effective_height(self, level: float) -> float:
        """Of a stem, in mm: twice the height above for a cantilever, and the span below a prop."""
        if not self.props or level >= self.props[-1]:
            return 2000 * (self.tip - level)
        low, high = self.span_at(level)
        return 1000 * max(high - low, 2 * (self.tip - high) * (high == self.props[-1]))

    def span_at(self, level: float) -> tuple[float, float]:
        """The supports below and above a level that lies under the highest prop."""
        return next(span for span in pairwise((self.root, *self.props)) if level < span[1])

    def place(self, position: float) -> str:
        distance = round((position - self.root) * 1000)
        if self.name == "stem":
            return f"{distance} mm above the base" if distance else "at the base"
        if self.name == "key":
            return f"{distance} mm below the base" if distance else "at the base"
        return f"{distance} mm from the stem" if distance else "at the stem"

    def chapter(self, cuts: Iterable[Cut], base_width: float) -> Chapter | None:
        """How the forces at these cuts arise."""
        shown = {(cut.position, id(cut.loading)): cut for cut in cuts}
        derived = [
            Derived(self.place(s), loading, self.shear_position(loading), s - self.moment_setback)
            if s == self.root
            else Derived(self.place(s), loading, s, s)
            for s, _, _, _, loading in shown.values()
        ]
        if not derived:
            return None
        first = derived[0].loading
        return Chapter(
            f"Forces in the {self.name}",
            Derivation(derived, base_width),
            first.load_case,
            first.base_pressure,
        )
