"""The stem's vertical bars, and the bars that close its top and its ledges."""

import math
from functools import partial
from itertools import pairwise
from typing import NamedTuple

from rw_bim.detailing.geometry.bending import Bent
from rw_bim.detailing.geometry.planar import (
    GAP,
    ceil_to,
    direction,
    offset,
    portion,
    split_at_hollows,
    value_at,
)
from rw_bim.detailing.section.envelope import CoverEnvelope
from rw_bim.detailing.section.family import Callout, Family, alternating, families_of, obstacles_of
from rw_bim.detailing.section.starters import foot_level, starter, upper_starter
from rw_bim.model.errors import UnsupportedError
from rw_bim.model.reinforcement import Bars, Zone
from rw_bim.model.section import Chain
from rw_bim.standards.bar_shapes import DIMENSION_STEP, LENGTH_STEP

TAPER_STEP = 200.0  # between the lengths of a tapering set; the lap below takes up the difference
_WORTH_A_LAP = 600.0  # a starter runs on rather than lap with a bar that would add less than this
_NARROWEST_LEDGE = 100.0  # that gets a bar of its own


class Face(NamedTuple):
    name: str
    inwards: int  # along x
    cover: float  # to the vertical bars
    zones: tuple[Zone, ...]
    lifts: list[Chain]  # the face between its ledges and re-entrant corners, rising

    def lift_at(self, level: float) -> Chain:
        return next((lift for lift in reversed(self.lifts) if lift[0][1] <= level), self.lifts[0])

    def line(self, lift: Chain, diameter: int) -> Chain:
        return offset(lift, -self.inwards * (self.cover + diameter / 2))

    def bars_at(self, level: float) -> Bars:
        return next((zone for zone in reversed(self.zones) if zone.level <= level + 1), self.zones[0]).bars


def faces_of(envelope: CoverEnvelope) -> tuple[Face, Face]:
    """Front and rear."""
    steel, section = envelope.steel, envelope.section
    outside = (
        steel.stem_horizontal.diameter if steel.front_horizontal_outside and steel.stem_horizontal else 0
    )
    return (
        Face("front", 1, envelope.covers.front + outside, steel.stem_front, _lifts(section.front, 1)),
        Face("rear", -1, envelope.covers.rear, steel.stem_rear, _lifts(section.rear, -1)),
    )


def _lifts(chain: Chain, hollow: int) -> list[Chain]:
    parts = [[chain[0]]]
    for a, b in pairwise(chain):
        if abs(b[0] - a[0]) > b[1] - a[1]:
            parts.append([])
        parts[-1].append(b)
    return [lift for part in parts if len(part) > 1 for lift in split_at_hollows(tuple(part), hollow)]


class _Stretch(NamedTuple):
    """One size of bar on one lift, sufficient from `level` up."""

    lift: Chain
    level: float
    bars: Bars


class Verticals:
    """The vertical bars of one face. Under a sloping top every lap is longer by a taper's step."""

    def __init__(
        self, envelope: CoverEnvelope, face: Face, sloping: bool, *, staggered: bool = False
    ) -> None:
        """`staggered` gives the alternate bars, whose laps lie higher where the bars are large."""
        self.envelope, self.face, self._staggered = envelope, face, staggered
        self.spare = LENGTH_STEP + sloping * TAPER_STEP
        self.families: list[Family] = []
        stretches = self._stretches()
        reached = -math.inf
        for number, (below, stretch, above) in enumerate(
            zip([None, *stretches], stretches, [*stretches[1:], None], strict=False), 1
        ):
            top = self._top(stretch, above)
            if below is None:
                self._from_base(stretch, top)
            elif below.lift != stretch.lift or top > reached + 1 or stretch.bars.area > below.bars.area:
                self._upper(str(number), below, stretch, top, reached)
            reached = top
            if above and above.lift != stretch.lift:
                self._ledge(number, stretch, above)

    def _stretches(self) -> list[_Stretch]:
        found: list[_Stretch] = []
        for lift in self.face.lifts if self.face.zones else ():
            found.append(_Stretch(lift, lift[0][1], self.face.bars_at(lift[0][1])))
            for zone in self.face.zones:
                if lift[0][1] + 1 < zone.level < lift[-1][1] and zone.bars != found[-1].bars:
                    # Heavier bars may run on past the need for them, and may start before it.
                    way = 1 if zone.bars.area < found[-1].bars.area else -1
                    level = zone.level + way * self._stagger(zone.bars, found[-1].bars)
                    if level < lift[-1][1]:
                        found.append(_Stretch(lift, max(level, found[-1].level + 1), zone.bars))
        return found

    def _lap(self, *layers: Bars) -> float:
        return max(self.envelope.lap(bars.diameter) for bars in layers)

    def _stagger(self, *layers: Bars) -> float:
        laps = self.envelope.laps
        if not self._staggered or min(bars.diameter for bars in layers) < laps.large:
            return 0.0
        return ceil_to(laps.stagger * self._lap(*layers), LENGTH_STEP)

    def _at_step(self, level: float) -> bool:
        return any(abs(level - step) < 1 for step in self.envelope.section.steps)

    def _top(self, stretch: _Stretch, above: _Stretch | None) -> float:
        wanted = math.inf
        if above:
            runs_on = 0 if self._at_step(above.level) else self._lap(stretch.bars, above.bars)
            wanted = above.level + runs_on + self.spare
        line = self.face.line(stretch.lift, stretch.bars.diameter)
        way = direction(*line[-2:])
        ceiling = line[-2][1] + way[1] * self.envelope.reach(line[-2], way, stretch.bars.diameter)
        return min(wanted, ceiling, self.envelope.top - self.envelope.top_cover - stretch.bars.diameter / 2)

    def _callout(self, name: str, bars: Bars, *, is_starter: bool = False) -> Callout:
        face = self.face.name
        return Callout(f"{face} {name}", "stem", "starter" if is_starter else "main", f"{face} face", bars)

    def _straight(self, name: str, stretch: _Stretch, bottom: float, top: float, needed_above: float) -> None:
        path = portion(self.face.line(stretch.lift, stretch.bars.diameter), 1, bottom, top)
        lap = self._lap(stretch.bars) + self.spare - LENGTH_STEP
        for family in families_of(self.envelope, self._callout(name, stretch.bars), path, lap):
            family.needed_above = needed_above
            needed_above = family.bent.path[-1][1]
            self.families.append(family)

    def _starter(self, name: str, stretch: _Stretch, top: float) -> Family:
        envelope, diameter = self.envelope, stretch.bars.diameter
        line = self.face.line(stretch.lift, diameter)
        way, hook = self.face.inwards, envelope.joint.feet[self.face.inwards > 0]
        if hook and name == "starter":
            bent, radius = starter(envelope, line, top, diameter, way, hook), hook.radius
        else:
            bent, radius = upper_starter(envelope, line, top, diameter, way), 0.0
        if bent.shape.length > envelope.detailing.stock_length:
            raise UnsupportedError(
                f"the stem's starters are {bent.shape.length:g} mm long, which is more than "
                "detailing.stock_length"
            )
        family = Family(self._callout(name, stretch.bars, is_starter=True), bent, radius=radius)
        self.families.append(family)
        return family

    def _from_base(self, stretch: _Stretch, top: float) -> None:
        envelope = self.envelope
        if envelope.section.base_thickness == 0:
            self._straight("1", stretch, envelope.key_cover + stretch.bars.diameter / 2, top, -math.inf)
            return
        kicker = envelope.section.base_thickness + envelope.detailing.kicker + self._stagger(stretch.bars)
        if not envelope.has_starters:
            self._straight("1", stretch, kicker, top, -math.inf)
            return
        lapped = kicker + self._lap(stretch.bars) + self.spare
        long_stock = (
            envelope.detailing.stock_length > top + 2 * envelope.bond[stretch.bars.diameter].anchorage
        )
        if top < lapped + _WORTH_A_LAP * long_stock:
            self._starter("starter", stretch, top)
        else:
            family = self._starter("starter", stretch, lapped)
            self._straight("1", stretch, kicker, top, family.bent.path[0][1])

    def _upper(self, name: str, below: _Stretch, stretch: _Stretch, top: float, reached: float) -> None:
        envelope, diameter = self.envelope, stretch.bars.diameter
        lap = self._lap(below.bars, stretch.bars)
        needed_above = reached
        if below.lift != stretch.lift:
            # The bars are a ledge apart, and the lap grows by that much (EN 1992-1-1 8.7.2).
            ledge = abs(stretch.lift[0][0] - below.lift[-1][0])
            lapped = min(reached, stretch.level) - self._lap(stretch.bars) - self.spare
            bottom = lapped - min(ledge, lap)
            needed_above = min(reached, stretch.level + LENGTH_STEP)
        elif self._at_step(stretch.level) or stretch.bars.area > below.bars.area:
            bottom = min(stretch.level, reached) - lap - self.spare
            needed_above = stretch.level if stretch.bars.area > below.bars.area else reached
        else:
            bottom = min(stretch.level, reached - lap - self.spare)
        line = self.face.line(stretch.lift, diameter)
        way = direction(line[1], line[0])
        lowest = line[1][1] + way[1] * envelope.reach(line[1], way, diameter)
        floor = foot_level(envelope, diameter) if envelope.section.base_thickness else lowest
        if bottom >= max(lowest, floor):
            self._straight(name, stretch, bottom, top, needed_above)
        elif lowest <= floor < envelope.section.base_thickness:
            self._starter(name, stretch, top).needed_above = needed_above
        elif stretch.level - lowest >= envelope.bond[diameter].anchorage:
            self._straight(name, stretch, lowest, top, needed_above)
        else:
            height = stretch.level - envelope.section.base_thickness
            raise UnsupportedError(
                f"there is no room to anchor the {self.face.name} face's {diameter} mm bars below the change "
                f"in the stem {height:.0f} mm above the base"
            )

    def _ledge(self, number: int, stretch: _Stretch, above: _Stretch) -> None:
        """An L-bar over the edge of a wide ledge, anchored under the stem above."""
        envelope, face = self.envelope, self.face
        (outer, edge), inner = stretch.lift[-1], above.lift[0][0]
        if abs(inner - outer) < _NARROWEST_LEDGE:
            return
        diameter = min(stretch.bars.diameter, closer_size(envelope))
        bond, level = envelope.bond[diameter], edge - envelope.top_cover - diameter / 2
        bottom = max(
            level - envelope.lap(diameter) - 2 * LENGTH_STEP,
            stretch.level,
            envelope.section.base_thickness + 50,
        )
        if bottom > level - envelope.shortest_end(diameter):
            return
        leg = portion(face.line(stretch.lift, diameter), 1, bottom, level)
        space = envelope.reach(leg[-1], (face.inwards, 0), diameter) - 4 * LENGTH_STEP
        across = min(abs(inner - outer) + bond.anchorage_poor, space)
        path = (*leg, (leg[-1][0] + face.inwards * across, level))
        if across > 0 and (bent := envelope.bend(path, diameter)):
            name, bars = f"{face.name} ledge {number}", Bars(diameter, stretch.bars.spacing)
            callout = Callout(name, "stem", "edge", f"{face.name} ledge", bars)
            if bent.shape.length <= envelope.detailing.stock_length:
                self.families.append(Family(callout, bent, needed_above=level + diameter))


def verticals(envelope: CoverEnvelope, face: Face, sloping: bool) -> list[Family]:
    """Large bars lap by halves: all lapped at one level, they would need links (EN 1992-1-1 8.7.4.1)."""
    families = Verticals(envelope, face, sloping).families
    if all(zone.bars.diameter < envelope.laps.large for zone in face.zones):
        return families
    return alternating(families, Verticals(envelope, face, sloping, staggered=True).families)


def diagonals(envelope: CoverEnvelope) -> list[Family]:
    """The bars across each corner of the joint that opens."""
    found = []
    for number, diagonal in enumerate(envelope.joint.diagonals if envelope.has_starters else (), 1):
        bent = envelope.bend(diagonal.path, diagonal.bars.diameter)
        if bent is None:
            raise UnsupportedError(f"the joint has no room for its diagonal bars ({diagonal.bars})")
        found.append(
            Family(Callout(f"diagonal {number}", "stem", "starter", "diagonal", diagonal.bars), bent)
        )
    return found


def closer_size(envelope: CoverEnvelope) -> int:
    """The size of the bars that close edges: the smallest vertical bar in the stem."""
    return min(zone.bars.diameter for zone in envelope.steel.stem_front + envelope.steel.stem_rear)


def capping(envelope: CoverEnvelope, faces: tuple[Face, Face], tops: list[float]) -> Family | None:
    """U-bars over the top, where it is wide enough to bend them. `tops` are levels of the top's cover."""
    if not all(face.zones for face in faces):
        return None
    largest = closer_size(envelope)
    for diameter in sorted(
        {largest, *(d for d in envelope.detailing.diameters if d < largest)}, reverse=True
    ):
        under_top = partial(_cap, envelope, faces, diameter)
        if bent := under_top(tops[0]):
            bars = Bars(diameter, max(face.zones[-1].bars.spacing for face in faces))
            family = Family(Callout("top", "stem", "edge", "top", bars), bent, under_top=under_top)
            for lower in filter(None, map(under_top, tops[1:])):
                family.lower_down += obstacles_of(lower, diameter + 2 * DIMENSION_STEP - GAP)
            family.obstacles += family.lower_down
            return family
    return None


def _cap(envelope: CoverEnvelope, faces: tuple[Face, Face], diameter: int, top: float) -> Bent | None:
    level = top - diameter / 2
    lowest = envelope.section.base_thickness or envelope.key_cover
    bottom = max(level - envelope.lap(diameter) - 2 * LENGTH_STEP, lowest + LENGTH_STEP)
    if bottom > level - LENGTH_STEP:
        return None
    # Just under a ledge the concrete above is still the narrower stem.
    front, rear = (face.line(face.lift_at(top + envelope.top_cover), diameter) for face in faces)
    if value_at(rear, 1, level)[0] - value_at(front, 1, level)[0] < diameter:
        return None
    path = (*portion(front, 1, bottom, level), *portion(rear, 1, bottom, level)[::-1])
    bent = envelope.bend(path, diameter)
    return bent if bent and bent.shape.length <= envelope.detailing.stock_length else None
