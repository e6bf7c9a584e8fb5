"""Puts a section together from the shapes that touch it: stem, base, steps and key may be drawn apart.

Blinding, drains, fill and copings touch it too. A shape joins only by a rule below; where two could be
the stem, the section is in doubt.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

import shapely
from shapely import Polygon

from rw_bim.readers.dxf.drawn.sketch import Frame, edges_of, size_of
from rw_bim.readers.dxf.shapes.pieces import Piece, Source

CONTACT = 2e-3  # of a shape's size: a narrower gap or overlap is contact
_SLENDER = 3.0  # height over width
_MOST_COURSES = 30
_THINNEST_FOOTING = 0.085  # of a gravity wall's height


class Part(NamedTuple):
    """A piece, stood upright."""

    piece: Piece
    polygon: Polygon
    left: float
    bottom: float
    right: float
    top: float

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.top - self.bottom


@dataclass
class Assembly:
    frame: Frame
    touching: Callable[[Piece], list[Piece]]
    seed: Piece
    parts: list[Part] = field(init=False)
    notes: list[str] = field(default_factory=list)
    doubt: str = ""
    carried: list[Polygon] = field(default_factory=list)  # what rests on the stem
    bed: float = 0.0  # the thickness of what was left out under it

    def __post_init__(self) -> None:
        self.parts = [self._part(self.seed)]
        self.slack = CONTACT * size_of(self.parts[0].polygon)

    def polygon(self) -> Polygon | None:
        if len(self.parts) == 1:
            return self.parts[0].polygon
        grown = shapely.union_all(
            [part.polygon.buffer(self.slack, join_style="mitre") for part in self.parts]
        )
        whole = grown.buffer(-self.slack, join_style="mitre")
        return Polygon(whole.exterior) if isinstance(whole, Polygon) else None

    def add_stem(self) -> bool:
        """Take the seed for a base, and find what stands on it or against its end."""
        base = self.parts[0]
        near = self._near(base)
        standing = [p for p in near if self._within(p, base) and p.top > base.top + 2 * self.slack]
        if any(self._is_bed_of(base, part) for part in standing if self._same(part.bottom, base.top)):
            return False
        standing = [p for p in standing if self._same(p.bottom, base.top) or p.width < 0.6 * base.width]
        beside = [p for p in near if self._abuts(p, base) and self._same(p.bottom, base.bottom)]
        columns = [
            self._column(part)
            for part in (*standing, *beside)
            if part.width < base.width * (0.97 if part in standing else 2)
            and part.bottom > base.bottom - base.width / 2
        ]
        thickness = base.top - self._underside(base)
        columns = [c for c in columns if c[-1].top - base.top >= max(1.5 * thickness, 0.8 * c[0].width)]
        if columns:
            self.parts += self._choose(columns, base)
        return bool(columns)

    def complete(self) -> None:
        """Add further lifts of the stem, the rest of the base and a key; note what is left out."""
        if len(self.parts) == 1:
            self.parts = self._column(self.parts[0])
        summit = max(self.parts, key=lambda part: part.top)
        above = [part for part in self._near(summit) if self._rests_on(part, summit)]
        if any(self._may_be_a_lift(part, summit) for part in above):
            self.doubt = (
                "a shape on another layer may be the rest of its stem; draw the concrete as one polyline"
            )
        elif above:
            self.notes.append("A shape drawn on top of the stem was left out.")
        middle = (summit.top + min(part.bottom for part in self.parts)) / 2
        for host in (part for part in self.parts if part.top > middle):  # a deck rests on a ledge
            self.carried += [part.polygon for part in self._near(host) if self._rests_on(part, host)]
        self._add_overhangs()
        self._add_courses_below()
        self._add_key()

    def _may_be_a_lift(self, part: Part, summit: Part) -> bool:
        left, right = self._span(summit, summit.top)
        height = summit.top - min(each.bottom for each in self.parts)
        return part.height > 0.5 * height and 0.35 * (right - left) <= part.width <= right - left + self.slack

    def _part(self, piece: Piece) -> Part:
        polygon = self.frame.local_polygon(piece.polygon)
        return Part(piece, polygon, *polygon.bounds)

    def _near(self, part: Part) -> list[Part]:
        taken = {each.piece for each in self.parts}
        return [self._part(piece) for piece in self.touching(part.piece) if piece not in taken]

    def _same(self, a: float, b: float) -> bool:
        return abs(a - b) <= self.slack

    def _within(self, part: Part, host: Part) -> bool:
        return part.left >= host.left - self.slack and part.right <= host.right + self.slack

    def _abuts(self, part: Part, host: Part) -> bool:
        return self._same(part.left, host.right) or self._same(part.right, host.left)

    def _span(self, part: Part, level: float) -> tuple[float, float]:
        """From left to right of the corners at a level."""
        xs = [x for x, y in shapely.get_coordinates(part.polygon).tolist() if self._same(y, level)]
        return min(xs), max(xs)

    def _rests_on(self, part: Part, host: Part) -> bool:
        left, right = self._span(host, host.top)
        overlap = min(part.right, right) - max(part.left, left)
        return self._same(part.bottom, host.top) and overlap > self.slack

    @staticmethod
    def _is_bed_of(slab: Part, part: Part) -> bool:
        """Whether the slab is only blinding or fill under the true base."""
        is_bulky = part.polygon.area > 0.5 * part.width * part.height
        is_stem = is_bulky and part.width < 2.5 * part.height and slab.height > 0.07 * slab.width
        return part.width > 0.7 * slab.width and not is_stem

    def _column(self, foot: Part) -> list[Part]:
        """The part and the lifts that stand on it, each within the top of the one below."""
        column = [foot]
        while len(column) < _MOST_COURSES:
            below = column[-1]
            left, right = self._span(below, below.top)
            lifts = [
                [part]
                for part in self._near(below)
                if self._rests_on(part, below)
                and left - self.slack <= part.left
                and part.right <= right + self.slack
                and part.width >= 0.35 * (right - left)
                and part.height >= max(0.25 * part.width, 2 * self.slack)
                and part.piece.layers & below.piece.layers
            ]
            if not lifts:
                break
            column += self._choose(lifts, below)
        return column

    def _choose(self, columns: list[list[Part]], host: Part) -> list[Part]:
        """The stem among shapes that stand side by side: drains, facings and fill end no higher."""

        def height(column: list[Part]) -> float:
            return column[-1].top - host.top

        def is_level(column: list[Part]) -> bool:
            left, right = self._span(column[-1], column[-1].top)
            return right - left > self.slack

        tallest = max(columns, key=height)
        share = 0.995 if is_level(tallest) else 0.6
        rivals = [column for column in columns if height(column) >= share * height(tallest)]
        rivals = [c for c in rivals if c[0].piece.layers <= host.piece.layers] or rivals
        surest = min(column[0].piece.source for column in rivals)
        rivals = [c for c in rivals if c[0].piece.source == surest]
        narrowest = min(column[0].width for column in rivals)
        rivals = [c for c in rivals if c[0].width < 2.5 * narrowest or height(c) >= _SLENDER * c[0].width]
        chosen = max(rivals, key=lambda column: column[0].polygon.area)
        if any(not self._within(column[0], chosen[0]) for column in rivals):
            self.doubt = "several shapes could be its stem; draw the concrete as one closed polyline"
        elif any(self._abuts(column[0], chosen[0]) for column in columns):
            self.notes.append("A shape beside the stem was taken for fill, a drain or a facing and left out.")
        return chosen

    def _add_overhangs(self) -> None:
        """A toe or a heel drawn against the stem's foot, or the base beyond a joint."""
        for part in list(self.parts):
            if not self._same(part.bottom, self.parts[0].bottom):
                continue
            for other in self._near(part):
                if self._abuts(other, part) and self._is_overhang(other, part):
                    self.parts.append(other)

    def _is_overhang(self, other: Part, part: Part) -> bool:
        seed = self.parts[0]
        levels = shapely.get_coordinates(seed.polygon)[:, 1].tolist()
        summit = max(each.top for each in self.parts)
        if not (
            self._same(other.bottom, seed.bottom)
            and other.top < (seed.bottom + summit) / 2
            and any(self._same(other.top, level) for level in levels)
            and not any(self._within(other, each) for each in self.parts)
        ):
            return False
        edge = part.left if other.left < part.left else part.right
        corners = shapely.get_coordinates(part.polygon).tolist()
        is_flush = any(self._same(x, edge) and y > other.top + self.slack for x, y in corners)
        if other.piece.layers <= seed.piece.layers | part.piece.layers and (
            is_flush or min(seed.piece.source, other.piece.source) >= Source.MEMBER
        ):
            return True
        self.notes.append("A slab drawn against the base was left out.")
        return False

    def _add_courses_below(self) -> None:
        """A gravity wall may be drawn course by course; under any other, a slab is blinding or fill."""
        while len(self.parts) < _MOST_COURSES:
            lowest = min(self.parts, key=lambda part: (part.bottom, -part.width))
            level = self._underside(lowest)
            beds = [
                p for p in self._near(lowest) if self._same(p.top, level) and p.width > 0.6 * lowest.width
            ]
            if not beds:
                return
            bed = max(beds, key=lambda part: part.width)
            height = max(part.top for part in self.parts) - level
            is_bulky = sum(part.polygon.area for part in self.parts) > 0.45 * lowest.width * height
            if len(self.parts) == 1 or lowest.height > _SLENDER * bed.height:  # the body, over its footing
                is_course = bed.height >= _THINNEST_FOOTING * height and bed.height < height
            else:
                is_course = 0.9 * lowest.height <= bed.height <= 2 * lowest.height
            if not (is_bulky and is_course and self._within(lowest, bed) and bed.width < 2.5 * lowest.width):
                self.bed = bed.height
                self.notes.append("A shape under the base was taken for blinding or fill and left out.")
                return
            self.parts.append(bed)

    def _underside(self, part: Part) -> float:
        edges = edges_of(part.polygon).tolist()
        level = [(abs(b[0] - a[0]), -a[1]) for a, b in edges if self._same(a[1], b[1]) and a[1] < part.top]
        low = [(length, depth) for length, depth in level if -depth < part.bottom + part.height / 2]
        return -max(low)[1] if low else part.bottom

    def _add_key(self) -> None:
        base = max(self.parts, key=lambda part: part.width)
        level = self._underside(base)
        height = max(part.top for part in self.parts) - level
        below = [
            part
            for part in self._near(base)
            if self._within(part, base)
            and part.width <= base.width / 2
            and level - self.slack <= part.top <= base.top + self.slack
            and level - part.bottom >= max(0.25 * part.width, 0.04 * height)
            and part.bottom < base.bottom - self.slack
        ]
        if not below:
            return
        key = max(below, key=lambda part: part.polygon.area)
        if level - key.bottom > 4 * key.width or not all(self._within(part, key) for part in below):
            self.doubt = "the shapes under its base look like piles"
        elif key.piece.layers & base.piece.layers:
            self.parts.append(key)
        else:
            self.notes.append("A shape under the base lies on another layer and was not taken for a key.")
