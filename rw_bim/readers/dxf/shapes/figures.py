"""Finds the figures of a sketch that may be wall sections, stands each upright, and settles overlaps."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

import numpy as np
import shapely
from shapely import Polygon, STRtree

from rw_bim.model.section import Point, Section
from rw_bim.readers.dxf.drawn.sketch import Frame, Sketch, around, lengths, size_of
from rw_bim.readers.dxf.shapes.assembly import CONTACT, Assembly
from rw_bim.readers.dxf.shapes.pieces import Piece, Source
from rw_bim.readers.dxf.shapes.upright import QUARTER, fullness, is_wall_like, tilt_of, trial_section
from rw_bim.readers.recognition.declarations import declares_retaining
from rw_bim.readers.recognition.drawing_words import view_named
from rw_bim.readers.recognition.shape import why_not_retaining

_ALIGNED = math.cos(math.radians(2))
_MOST_CORNERS = 200
_SYMBOL = 0.05  # of a wall's size: a dot, an arrowhead or a bar's hook on it
# Of a seed that is a whole section. One that is only a base ranks 2.5 lower.
_RANKS = {
    Source.POLYLINE: 0,
    Source.LOOP: 1,
    Source.HATCH: 2,
    Source.UNCLOSED: 3,
    Source.MEMBER: 3.7,
    Source.FACE: 4,
    Source.FIGURE: 9,
}


@dataclass(frozen=True, eq=False)
class Figure:
    frame: Frame  # in drawing units
    polygon: Polygon  # in that frame
    pieces: tuple[Piece, ...]
    trial: Section | None
    rank: float  # the lower, the surer
    turned_with: Literal["title", "text", "block"] | None = None  # what else is turned as it is
    notes: tuple[str, ...] = ()
    doubt: str = ""
    carried: tuple[Polygon, ...] = ()  # the shapes that rest on its stem, in its frame
    ambiguity: str = ""  # another way to read it, which the stem's height would rule out
    bed: float = 0.0  # the thickness of the shape under it that was left out

    @cached_property
    def drawn(self) -> Polygon:
        return self.frame.world_polygon(self.polygon)

    @property
    def is_shaped(self) -> bool:
        return self.trial is not None and not why_not_retaining(self.trial)

    @property
    def slenderness(self) -> float:
        left, bottom, right, top = self.polygon.bounds
        return (top - bottom) / (right - left)

    @cached_property
    def posture(self) -> tuple[int, bool, bool]:
        """The lower, the likelier that this is the right way up: an L is a section in two positions."""
        if self.turned_with == "title" or (self.turned_with and self.is_shaped and self.slenderness > 1):
            return 0, False, False
        if not self.frame.is_turned:
            return 1, False, False
        return 2 if self.turned_with else 3, not self.is_shaped, self.slenderness < 1


def find_figures(sketch: Sketch, pieces: list[Piece]) -> list[Figure]:
    if not pieces:
        return []
    finder = _Finder(sketch, pieces)
    figures = [figure for seed, is_base in finder.seeds() if (figure := finder.figure(seed, is_base))]
    return _apart(_one_in_each_place(figures))


class _Finder:
    def __init__(self, sketch: Sketch, pieces: list[Piece]) -> None:
        self.sketch, self.pieces = sketch, pieces
        self.parts = [piece for piece in pieces if piece.may_be_a_part]
        self.tree = STRtree([piece.polygon for piece in self.parts])
        self.contacts: dict[Piece, list[Piece]] = {}
        self.stems_towards: dict[Piece, list[Point]] = defaultdict(list)

    def touching(self, piece: Piece) -> list[Piece]:
        if piece not in self.contacts:
            found = self.tree.query(piece.polygon, "dwithin", CONTACT * size_of(piece.polygon))
            self.contacts[piece] = [self.parts[index] for index in sorted(found)]
        return self.contacts[piece]

    def seeds(self) -> Iterator[tuple[Piece, bool]]:
        """Pieces that may be a whole section, then slabs that may be a base. Most pieces are neither."""
        polygons = np.array([piece.polygon for piece in self.pieces])
        boxes = _boxes(polygons)
        share = shapely.area(polygons) / np.maximum(shapely.area(boxes), 1e-300)
        corners = shapely.get_num_coordinates(polygons)
        convex = shapely.area(polygons) > 0.99 * shapely.area(shapely.convex_hull(polygons))
        for index in np.flatnonzero(
            (share < 0.92) & (corners > 4) & (corners <= np.where(convex, 9, _MOST_CORNERS))
        ):
            yield self.pieces[index], False
        is_part = np.array([piece.may_be_a_part for piece in self.pieces])
        self._find_bases(polygons[is_part], boxes[is_part], share[is_part])
        for piece in self.stems_towards:
            yield piece, True

    def _find_bases(self, polygons: np.ndarray, boxes: np.ndarray, share: np.ndarray) -> None:
        """Slabs that a narrower shape touches on one of their long sides."""
        proper = shapely.get_num_coordinates(boxes) == 5
        corners = np.zeros((len(boxes), 5, 2))
        corners[proper] = shapely.get_coordinates(boxes[proper]).reshape(-1, 5, 2)
        first, second = lengths(corners[:, :2]), lengths(corners[:, 1:3])
        long, thick = np.maximum(first, second), np.minimum(first, second)
        run = np.where(
            (first > second)[:, None], corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 1]
        )
        slabs = np.flatnonzero(proper & (share > 0.25) & (long > 1.2 * thick) & (long < 40 * thick))
        pairs = self.tree.query(polygons[slabs], "dwithin", CONTACT * long[slabs])
        slab, other = slabs[pairs[0]], pairs[1]
        along = run[slab] / long[slab, None]
        across = along[:, ::-1] * (-1, 1)
        offsets = corners[other, :4] - corners[slab, :4].mean(axis=1, keepdims=True)
        width = np.ptp((offsets * along[:, None]).sum(axis=2), axis=1)
        rise = (offsets * across[:, None]).sum(axis=2).mean(axis=1)
        tall = long[other] > 1.5 * width
        stands = (np.abs(rise) > 0.52 * thick[slab]) & ((width < 0.97 * long[slab]) | tall) & proper[other]
        ups = across * np.sign(rise)[:, None]
        for index, (x, y) in zip(slab[stands].tolist(), ups[stands].tolist(), strict=True):
            self.stems_towards[self.parts[index]].append((x, y))

    def figure(self, seed: Piece, is_base: bool) -> Figure | None:
        """The figure in the likeliest of the four positions that the seed's edges allow."""
        tilt = tilt_of(seed.polygon)
        origin = seed.polygon.bounds[:2]
        found = []
        for turn in (0, 1, -1, 2):
            frame = Frame(origin, tilt + turn * QUARTER)
            if is_base and not any(_is_up(frame, up, 0.9) for up in self.stems_towards[seed]):
                continue
            if figure := self._stood_in(frame, seed, is_base):
                found.append(figure)
        best = min(found, key=lambda each: each.posture, default=None)
        if best and best.frame.is_turned and best.turned_with != "title" and _is_an_l(best.trial):
            return replace(best, ambiguity="It is drawn turned, and an L may stand on either leg")
        return best

    def _stood_in(self, frame: Frame, seed: Piece, is_base: bool) -> Figure | None:
        assembly = Assembly(frame, self.touching, seed)
        if not (assembly.add_stem() if is_base else is_wall_like(assembly.parts[0].polygon)):
            return None
        assembly.complete()
        polygon = assembly.polygon()
        if polygon is None or not is_wall_like(polygon):
            return None
        trial, turned_with = trial_section(polygon), self._turned_with(frame, polygon, seed)
        if trial is None and ((frame.is_turned and not turned_with) or fullness(polygon) > 0.6):
            return None
        rank, doubt = _RANKS[seed.source] + 2.5 * is_base, assembly.doubt
        if seed.source == Source.FIGURE:
            if self._is_hatched(seed, frame):
                rank = _RANKS[Source.HATCH]
            else:
                doubt = (
                    "lines divide it into parts, and which are concrete is unclear; draw it as one polyline"
                )
        pieces = tuple(part.piece for part in assembly.parts)
        return Figure(
            frame,
            polygon,
            pieces,
            trial,
            rank,
            turned_with,
            tuple(assembly.notes),
            doubt,
            tuple(assembly.carried),
            bed=assembly.bed,
        )

    def _is_hatched(self, seed: Piece, frame: Frame) -> bool:
        """Whether what divides it is the sloping lines of an exploded hatch, and they alone."""
        inside = self.sketch.lines_in(seed.polygon.buffer(-CONTACT * size_of(seed.polygon)))
        lines = frame.local(self.sketch.lines[inside])
        run = np.abs(lines[:, 1] - lines[:, 0])
        sloping = run.min(axis=1) > 0.3 * run.max(axis=1)
        return len(lines) >= 5 and bool(sloping.all())

    def _turned_with(
        self, frame: Frame, polygon: Polygon, seed: Piece
    ) -> Literal["title", "text", "block"] | None:
        left, bottom, right, _ = polygon.bounds
        near = self.sketch.texts_in(frame.world_polygon(around(polygon, 0.7 * size_of(polygon))))
        words = [text for text in near if any(letter.isalpha() for letter in text.text)]
        level = [text for text in words if _is_up(frame, (-text.along[1], text.along[0]))]
        for text in level:
            x, y = frame.local(text.centre)
            is_title = view_named(text.text) == "section" or declares_retaining(text.text)
            if is_title and y < bottom and left - text.width / 2 < x < right + text.width / 2:
                return "title"
        if not frame.is_turned:
            return None
        if level and max(words, key=lambda text: text.height) in level:
            return "text"
        placement = self.sketch.strokes[seed.strokes[0]].placement
        return "block" if placement.blocks and _is_up(frame, placement.up) else None


def _boxes(polygons: np.ndarray) -> np.ndarray:
    """The least rectangle round each, found near the origin: GEOS loses it at survey coordinates."""
    corners = shapely.bounds(polygons)[:, :2]

    def shifted(shapes: np.ndarray, sign: int) -> np.ndarray:
        points, owners = shapely.get_coordinates(shapes, return_index=True)
        return np.asarray(shapely.set_coordinates(shapes.copy(), points + sign * corners[owners]))

    return shifted(shapely.oriented_envelope(shifted(polygons, -1)), 1)


def _is_up(frame: Frame, direction: Point, least: float = _ALIGNED) -> bool:
    return math.cos(frame.angle) * direction[1] - math.sin(frame.angle) * direction[0] > least


def _same_way_up(one: Figure, other: Figure) -> bool:
    return math.cos(one.frame.angle - other.frame.angle) > _ALIGNED


def _is_an_l(section: Section | None) -> bool:
    return section is not None and not (section.toe and section.heel)


def _one_in_each_place(figures: list[Figure]) -> list[Figure]:
    """Of figures that overlap, the surest; but concrete rather than the bars drawn within it."""
    figures = sorted(figures, key=lambda figure: (figure.posture, figure.rank, -figure.polygon.area))
    tree = STRtree([figure.drawn for figure in figures])
    kept = dict(enumerate(figures))
    for first, figure in enumerate(figures):
        for second in sorted(tree.query(figure.drawn, "intersects").tolist()):
            if second <= first or first not in kept or second not in kept:
                continue
            ours, theirs = _settle(kept[first], kept[second])
            for index, outcome in ((first, ours), (second, theirs)):
                if outcome:
                    kept[index] = outcome
                else:
                    del kept[index]
    return list(kept.values())


def _settle(surer: Figure, other: Figure) -> tuple[Figure | None, Figure | None]:
    small, large = sorted((surer, other), key=lambda figure: figure.polygon.area)
    if (
        size_of(small.drawn) < _SYMBOL * size_of(large.drawn)
        and large.is_shaped
        and fullness(large.polygon) < 0.45
    ):
        return (None, other) if small is surer else (surer, None)
    common = surer.drawn.intersection(other.drawn).area
    if common < 0.02 * small.polygon.area:
        return surer, other
    if shapely.hausdorff_distance(surer.drawn.exterior, other.drawn.exterior) <= CONTACT * size_of(
        large.drawn
    ):
        return surer, None
    if surer.posture < other.posture and not _same_way_up(surer, other) and surer.is_shaped:
        return surer, None
    if large.drawn.contains_properly(small.drawn) and small.drawn.distance(large.drawn.exterior) > (
        CONTACT * size_of(large.drawn)
    ):
        follows = size_of(small.drawn) > 0.8 * size_of(large.drawn)
        loser = small if follows or (large.is_shaped and fullness(large.polygon) < 0.45) else large
        return (None, other) if loser is surer else (surer, None)
    if other.rank == surer.rank and _same_way_up(surer, other) and other.is_shaped:
        if not surer.is_shaped:
            return None, other
        return replace(surer, doubt="two different outlines are drawn over one another; erase one"), None
    if (
        other.is_shaped
        and Source.HATCH in (surer.pieces[0].source, other.pieces[0].source)
        and other.rank <= _RANKS[Source.UNCLOSED]
    ):
        if surer.pieces[0].source == Source.HATCH:
            return replace(surer, doubt="its hatch and its lines show different outlines; mend one"), None
        return replace(surer, ambiguity="Its hatch has another outline than its lines, which were used"), None
    return surer, None


def _apart(figures: list[Figure]) -> list[Figure]:
    """Soil drawn round a wall may have a wall's shape too; it is the bulkier of the two."""
    tree = STRtree([figure.drawn for figure in figures])
    kept = []
    for figure in figures:
        slack = CONTACT * size_of(figure.drawn)
        edge = figure.drawn.exterior
        neighbours = [
            other
            for other in (figures[index] for index in tree.query(figure.drawn, "dwithin", slack))
            if other is not figure
            and other.is_shaped
            and size_of(other.drawn) > 0.2 * size_of(figure.drawn)
            and (other.posture <= figure.posture or _same_way_up(figure, other))
            and edge.intersection(other.drawn.buffer(slack)).length > 0.15 * other.drawn.length
        ]
        if not neighbours:
            kept.append(figure)
        elif not figure.is_shaped or any(
            _bulk(figure) > 1.6 * _bulk(other) or other.posture < figure.posture for other in neighbours
        ):
            continue
        elif any(_bulk(other) <= 1.6 * _bulk(figure) for other in neighbours):
            doubt = "it shares a face with another outline, and the two may be one; draw it as one polyline"
            kept.append(replace(figure, doubt=doubt))
        else:
            kept.append(figure)
    return kept


def _bulk(figure: Figure) -> float:
    """Half its mean thickness."""
    return figure.polygon.area / figure.polygon.length
