"""Cuts a stem together with its base and key, which are found by where they lie."""

import math
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import shapely
from shapely import Polygon

from rw_bim.model.errors import UnsupportedError
from rw_bim.readers.ifc.elements.element import Element
from rw_bim.readers.ifc.geometry.mesh import fused, pieces
from rw_bim.readers.ifc.sections.axis import JOINT, Axis, Leg
from rw_bim.readers.ifc.sections.cuts import Cut, section_of
from rw_bim.readers.ifc.sections.scene import Box, Scene, View
from rw_bim.readers.ifc.sections.trimming import cores
from rw_bim.readers.recognition.model_words import hints

_BASE_ROLES = ("footing", "member", "other", "wall", "slab")  # the likeliest first
_THICKEST_BLINDING = 100.0
_DEEPEST_KEY = {False: 2500.0, True: 1500.0}  # by whether it is classed as a wall
_PLAIN_BODY = 200  # points
_PARALLEL = math.sin(math.radians(3))


class _Piece(NamedTuple):
    element: Element
    polygon: Polygon
    left: float
    bottom: float
    right: float
    top: float

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def depth(self) -> float:
        return self.top - self.bottom


class Cutter:
    """`stem` is the wall's own element, then any lifts above it. `faces` trims its finishes off."""

    def __init__(
        self,
        stem: list[Element],
        axis: Axis,
        scene: Scene,
        near: list[Element],
        faces: tuple[float, float] | None,
    ) -> None:
        self.stem, self.axis, self._scene, self.faces = stem, axis, scene, faces
        self.ceiling: float | None = None  # the height at which the stem is taken to end
        self.floors: list[tuple[float, float]] = []  # bottom and top of those that may run through it
        # A second try at each cut is too slow for the girders and barriers of a whole bridge.
        is_called = stem[0].role == "wall" or stem[0].declaration or stem[0].is_abutment
        self.is_likely = bool(is_called) or (stem[0].role != "member" and len(stem[0].points) < _PLAIN_BODY)
        self.is_split = stem[0] in scene.split
        self.is_bare = False  # a stem with no base is a section
        self.may_lop = False  # a bearing shelf with its back wall may be left off the top
        self.has_met_a_base = False
        self._doubts: list[str] = []
        self.height = max(part.high[2] for part in stem) - stem[0].low[2]
        self._notes: list[str] = []  # on the cut that is being made
        self._near = [other for other in near if other not in stem]
        self._low = [
            other
            for other in self._near
            if other.role in _BASE_ROLES
            and other.high[2] < stem[0].high[2] - 100
            and not (other.suggests("bedding") or "bedding" in hints(other.material.name))
        ]
        self._views: dict[Leg, View] = {}
        self._candidates: dict[Leg, list[Element]] = {}
        self._cuts: dict[tuple[Leg, float], Cut] = {}
        self._alike: dict[tuple[View, tuple[tuple[Element, float], ...]], Cut] = {}
        self._shares: dict[Leg, tuple[float, float]] = {}

    def take_as_bare(self) -> None:
        self.is_bare = True
        self._cuts, self._alike = {}, {}

    def cut_openings_of(self, parts: list[Element]) -> bool:
        """Takes the openings out of those parts of its base that still have them, if any."""
        holed = [part for part in parts if part.openings and not part.is_cut]
        for part in holed:
            part.cut_openings(self._scene.bodies)
        if holed:
            self._views, self._candidates, self._cuts, self._alike = {}, {}, {}, {}
        return bool(holed)

    def view(self, leg: Leg) -> View:
        if leg not in self._views:
            self._views[leg] = View(leg)
        return self._views[leg]

    def candidates(self, leg: Leg) -> list[Element]:
        """What may be a base or a key along a leg, the likeliest first."""
        if leg not in self._candidates:
            view, reach = self.view(leg), 2 * self.height
            beside = [
                other
                for other in self._low
                if view.overlap(other)[0] > -JOINT - self._overrun(leg)
                and view.box(other).left < reach
                and view.box(other).right > -reach
            ]
            beside = _in_touch(view, view.box(self.stem[0]), beside)
            beside.sort(
                key=lambda other: (other.role == "slab", -round(view.overlap(other)[0], -1), other.low[2])
            )
            self._candidates[leg] = beside
        return self._candidates[leg]

    def _overrun(self, leg: Leg) -> float:
        """How far the stem may reach past the ends of a straight axis, as a low tip does."""
        box = self.view(leg).box(self.stem[0])
        return max(-box.start, box.end - leg.length) if len(self.axis.legs) == 1 else 0

    def cut(self, leg: Leg, station: float) -> Cut:
        if (leg, station) not in self._cuts:
            view = self.view(leg)
            met = [
                other for other in self.candidates(leg) if (box := view.box(other)).start < station < box.end
            ]
            key = view, tuple((part, view.like(part, station)) for part in (*self.stem, *met))
            if key not in self._alike:
                try:
                    self._alike[key] = self._cut(view, station, met)
                except UnsupportedError as error:
                    self._alike[key] = Cut(top=math.nan, reason=str(error))
            self._cuts[leg, station] = self._alike[key]
        return self._cuts[leg, station]

    def _cut(self, view: View, station: float, met: list[Element]) -> Cut:
        own, self._notes, self._doubts = self._own(view, station), [], []
        if not own:
            return Cut()
        foot = min(
            (_Piece(self.stem[0], polygon, *polygon.bounds) for polygon in own),
            key=lambda piece: piece.bottom,
        )
        around = [
            _Piece(other, polygon, *polygon.bounds)
            for other in met
            if view.box(other).bottom < foot.bottom + self.height / 3
            for polygon in fused(view.glimpse(other, station), JOINT)
        ]
        cut = Cut(tuple(own), self._top(own), span=(foot.left, foot.right))
        try:
            base, keys = self._footing(view, foot, around) if around else ([], [])
        except UnsupportedError as error:
            self.has_met_a_base = True
            return replace(cut, reason=str(error))
        if base or keys:
            cut = self._with_base(cut, view, foot, base, keys)
        cut = self._with_section(cut, _base_top(foot, base))
        self.has_met_a_base |= bool(base) or bool(cut.section and cut.section.base_thickness)
        return cut

    def _with_section(self, cut: Cut, base_top: float | None) -> Cut:
        if len(cut.shape) > 1:
            return replace(cut, reason="its section is in several pieces")
        cut = replace(cut, notes=tuple(self._notes), doubts=tuple(self._doubts))
        try:
            section, origin = section_of(cut.shape[0], base_top, bare=self.is_bare)
        except UnsupportedError as error:
            for core in cores(cut.shape[0], may_lop=self.may_lop) if self.is_likely else ():
                with suppress(UnsupportedError):
                    section, origin = section_of(core, base_top, bare=self.is_bare)
                    break
            else:
                return replace(cut, reason=str(error))
            juts = tuple(pieces(cut.shape[0].difference(core)))
            whole = replace(cut, reason=str(error))
            cut = replace(cut, shape=(core,), top=core.bounds[3], juts=juts, untrimmed=whole)
        return replace(cut, section=section, origin=origin, reason="its stem is too low")

    def _own(self, view: View, station: float) -> list[Polygon]:
        polygons = fused([polygon for part in self.stem for polygon in view.cut(part, station)], JOINT)
        if len(polygons) > 1 and not (self.axis.alone and len(self.axis.legs) == 1):
            reach = self.axis.thickness  # the plane also passes through other legs
            polygons = [
                polygon for polygon in polygons if polygon.bounds[0] < reach and polygon.bounds[2] > -reach
            ]
        for bottom, top in self.floors if polygons[1:] else ():
            under = [each for each in polygons if abs(each.bounds[3] - bottom) < JOINT]
            above = [each for each in polygons if abs(each.bounds[1] - top) < JOINT]
            if under and above:
                left, _, right, _ = above[0].bounds
                polygons = fused([*polygons, shapely.box(left, bottom, right, top)], JOINT)
        if self.ceiling is not None:
            below = shapely.clip_by_rect(polygons, -1e13, -1e13, 1e13, self.ceiling) if polygons else ()
            polygons = [piece for polygon in below for piece in pieces(polygon)]
        if self.is_split:  # the base in its own solid may be the next wall's too
            left, right = self._other_stems(view)
            polygons = [
                piece
                for polygon in polygons
                for piece in _between(polygon, max(left / 2, -1e13), min(right / 2, 1e13))
            ]
        if self.faces:
            left, right = self.faces
            return [piece for polygon in polygons for piece in _between(polygon, left, right)]
        return polygons

    def _top(self, own: list[Polygon]) -> float:
        if len(self.axis.legs) > 1:
            reach = self.axis.thickness
            own = [piece for polygon in own for piece in _between(polygon, -reach, reach)] or own
        return max(polygon.bounds[3] for polygon in own)

    def _footing(self, view: View, foot: _Piece, around: list[_Piece]) -> tuple[list[_Piece], list[_Piece]]:
        """The pieces of the base, from the top down, and any keys."""
        under = next((piece for piece in around if self._carries(piece, foot)), None)
        if under and _has_own_base(foot):
            self._note_bed(view, foot, around)
            return [], self._keys(view, [foot], around)
        if under is None:
            # Under a doorway the stem starts well above its base.
            sill = foot._replace(bottom=self.stem[0].low[2])
            under = next((piece for piece in around if self._carries(piece, sill, touching=False)), None)
        if under and _is_stem(under):
            raise UnsupportedError(f'it stands on "{under.element.name}", not on a base')
        base = [under] if under else []
        while base and (tier := next((piece for piece in around if _is_tier(piece, base[-1])), None)):
            base.append(tier)
        core = base[-1] if base else foot
        self._doubts += [
            f'Both "{base[0].element.name}" ({base[0].element.id}) and "{piece.element.name}"'
            f" ({piece.element.id}) lie under it, and the first is taken as its base"
            for piece in around
            if base and piece not in base and self._competes(view, piece, base[0], foot)
        ]
        if base:
            self._note_bed(view, core, around)
        beside = [
            piece for piece in around if piece not in base and self._adjoins(view, piece, core, bool(base))
        ]
        base += [piece for piece in beside if self._is_overhang(piece, core, bool(base))]
        return base, self._keys(view, base or [foot], around)

    def _competes(self, view: View, piece: _Piece, base: _Piece, foot: _Piece) -> bool:
        """Whether it is another footing in the same place, for more than the lap at a step or a corner."""
        if piece.element is base.element or piece.element.role != base.element.role:
            return False
        ours, theirs = view.box(base.element), view.box(piece.element)
        lap = min(ours.end, theirs.end) - max(ours.start, theirs.start)
        is_long = lap > 0.6 * min(ours.end - ours.start, theirs.end - theirs.start)
        is_other = piece.polygon.hausdorff_distance(base.polygon) > JOINT
        runs_along = self._runs_along(view, piece) and self._runs_along(view, base)
        return is_long and is_other and runs_along and self._carries(piece, foot)

    def _note_bed(self, view: View, base: _Piece, around: list[_Piece]) -> None:
        for piece in around:
            is_under = piece.bottom < base.bottom - JOINT < piece.top and piece.depth > _THICKEST_BLINDING + 1
            is_wide = min(piece.right, base.right) - max(piece.left, base.left) > 0.6 * base.width
            if is_under and is_wide and view.overlap(piece.element)[0] > view.leg.length / 2:
                self._notes.append(
                    f'Its base lies on "{piece.element.name}", which is left out of the section.'
                )

    def _is_overhang(self, piece: _Piece, core: _Piece, is_base: bool) -> bool:
        """Paving that butts against a footing would make the base too wide, so either way it is said."""
        other = piece.element
        alike = other.role == core.element.role and piece.depth > core.depth / 2
        joins = other.role == "footing" or ((alike or not is_base) and not other.suggests("paving"))
        if not joins:
            self._notes.append(f'"{other.name}" lies against its base, and is left out of the section.')
        elif other.role != "footing":
            self._doubts.append(f'"{other.name}" lies against it, and is taken as cast with its base')
        return joins

    def _carries(self, piece: _Piece, foot: _Piece, *, touching: bool = True) -> bool:
        middle = (foot.left + foot.right) / 2
        if not (
            piece.left < middle < piece.right
            and piece.bottom < foot.bottom + JOINT
            and foot.bottom - JOINT < piece.top
        ):
            return False
        if piece.top > (foot.bottom + foot.top) / 2 or piece.width < 0.6 * min(
            foot.width, self.axis.thickness
        ):
            return False
        if (
            piece.depth <= _THICKEST_BLINDING + 1
            and piece.width < foot.width + 1000
            and piece.element.role != "footing"
        ):
            return False
        return not touching or piece.polygon.distance(foot.polygon) < JOINT

    def _adjoins(self, view: View, piece: _Piece, core: _Piece, is_base: bool) -> bool:
        """A toe or a heel that is an element of its own, beside the stem or the rest of the base."""
        level = abs(piece.bottom - core.bottom) < JOINT
        footing = piece.element.role == "footing"
        if not (level or (footing and not is_base and piece.bottom > core.bottom)) or _is_stem(piece):
            return False
        if piece.left > core.left - JOINT and piece.right < core.right + JOINT:
            return False
        if piece.top > core.top + JOINT or piece.polygon.distance(core.polygon) > JOINT:
            return False
        if not is_base:
            return footing or core.width < 0.3 * core.depth  # paving beside a gravity wall is no toe
        overlaps = min(piece.right, core.right) - max(piece.left, core.left) > JOINT
        return (
            not overlaps
            and piece.width < 1.5 * self.height
            and self._runs_along(view, piece)
            and not self._is_taken(piece)
        )

    def _keys(self, view: View, base: list[_Piece], around: list[_Piece]) -> list[_Piece]:
        left, right = min(piece.left for piece in base), max(piece.right for piece in base)
        undersides = [piece.bottom for piece in base]
        keys = [
            piece
            for piece in around
            if piece.width < 0.6 * (right - left)
            and piece.bottom < min(undersides) - JOINT < piece.top
            and piece.left > left - JOINT
            and piece.right < right + JOINT
            and piece.left < self.height
            and piece.right > -self.height
            and self._runs_along(view, piece)
        ]
        for key in keys:
            if not self._is_shallow(key) and min(abs(key.left), abs(key.right)) < self.height / 2:
                raise UnsupportedError(f'its base rests on "{key.element.name}", not on the ground')
        return [key for key in keys if self._is_shallow(key)]

    def _is_shallow(self, key: _Piece) -> bool:
        return key.depth <= min(_DEEPEST_KEY[key.element.role == "wall"], 0.7 * self.height)

    def _runs_along(self, view: View, piece: _Piece) -> bool:
        box = view.box(piece.element)
        if len(self.axis.legs) > 1:
            return box.end - box.start > 2 * piece.width
        longer = box.end - box.start > min(2 * piece.width, view.leg.length - JOINT)
        return longer and box.right - box.left < piece.width + 2 * JOINT

    def _is_taken(self, piece: _Piece) -> bool:
        """Whether another wall stands on it."""
        inside = shapely.MultiPoint(piece.element.points[:, :2]).convex_hull
        return any(
            abs(other.low[2] - piece.top) < JOINT
            and inside.contains(
                shapely.Point(axis.leg_at(axis.length / 2).at(axis.leg_at(axis.length / 2).length / 2))
            )
            for other in self._near
            for axis in self._scene.axes.get(other, ())
        )

    def _with_base(self, cut: Cut, view: View, foot: _Piece, base: list[_Piece], keys: list[_Piece]) -> Cut:
        span = min(piece.left for piece in (foot, *base)), max(piece.right for piece in (foot, *base))
        polygons = [piece.polygon for piece in (*base, *keys)]
        slab = None
        if base:
            widest = max(base, key=lambda piece: piece.width)
            longest = (
                max(3 * self.height, 5000)
                if widest.element.role == "footing"
                else max(1.5 * self.height, 3000)
            )
            others = self._other_stems(view)
            shared = span[0] < others[0] or span[1] > others[1]
            if shared or max(foot.left - span[0], span[1] - foot.right) > longest:
                slab, reach = widest.element, round(self.height / 50) * 50
                left = foot.left - min(reach, (foot.left - others[0]) / 2 if span[0] < others[0] else reach)
                right = foot.right + min(
                    reach, (others[1] - foot.right) / 2 if span[1] > others[1] else reach
                )
                polygons = [part for polygon in polygons for part in _between(polygon, left, right)]
            if 5 < (gap := foot.bottom - max(piece.top for piece in base)) < JOINT:
                self._notes.append(
                    f"A gap of about {round(gap, -1) or 5:.0f} mm between stem and base was closed."
                )
        parts = tuple(dict.fromkeys(piece.element for piece in (*base, *keys)))
        return replace(
            cut, shape=tuple(fused([*cut.shape, *polygons], JOINT)), parts=parts, span=span, slab=slab
        )

    def _other_stems(self, view: View) -> tuple[float, float]:
        """The near faces of the next walls to the left and right that run beside this one at its level."""
        leg = view.leg
        if leg not in self._shares:
            faces = []
            for other in self._near:
                if abs(other.low[2] - self.stem[0].low[2]) < 2 * JOINT and other.height > self.height / 3:
                    faces += [face for axis in self._scene.axes.get(other, ()) for face in _beside(leg, axis)]
            if self.is_split:
                faces += [face for axis in self._scene.axes[self.stem[0]] for face in _beside(leg, axis)]
            clear = self.axis.thickness / 2 + 500
            left = max((face for face in faces if face < -clear), default=-math.inf)
            self._shares[leg] = left, min((face for face in faces if face > clear), default=math.inf)
        return self._shares[leg]


def _in_touch(view: View, stem: Box, others: list[Element]) -> list[Element]:
    """Those that touch the stem in cross-section, or touch one that does. Nothing else can be its base."""
    reached, rest = [stem], others
    for box in reached:
        apart = []
        for other in rest:
            theirs = view.box(other)
            gap = max(
                theirs.left - box.right,
                box.left - theirs.right,
                theirs.bottom - box.top,
                box.bottom - theirs.top,
            )
            if gap > JOINT:
                apart.append(other)
            else:
                reached.append(theirs)
        rest = apart
    return [other for other in others if other not in rest]


def _beside(leg: Leg, axis: Axis) -> list[float]:
    faces = []
    for other in axis.legs if axis.thickness >= 150 else ():
        if abs(leg.along[0] * other.along[1] - leg.along[1] * other.along[0]) < _PARALLEL:
            ends = [(x - leg.start[0], y - leg.start[1]) for x, y in (other.start, other.at(other.length))]
            first, last = sorted(x * leg.along[0] + y * leg.along[1] for x, y in ends)
            if min(last, leg.length) - max(first, 0) > 0.4 * leg.length:
                offset = ends[0][0] * leg.along[1] - ends[0][1] * leg.along[0]
                faces.append(offset - math.copysign(axis.thickness / 2, offset))
    return faces


def _between(polygon: Polygon, left: float, right: float) -> list[Polygon]:
    return pieces(shapely.clip_by_rect(polygon, left, -1e13, right, 1e13))


def _is_stem(piece: _Piece) -> bool:
    """Whether it is a wall, where a ground beam or a plinth would be a base."""
    if piece.depth < (0 if piece.element.role == "wall" else 1500):
        return False
    upper = shapely.clip_by_rect(
        piece.polygon, piece.left - 1, piece.top - 0.4 * piece.depth, piece.right + 1, piece.top
    )
    return bool(upper.area < 0.35 * piece.depth**2) and piece.depth > 500


def _is_tier(piece: _Piece, upper: _Piece) -> bool:
    """A wider footing under a footing or a plinth."""
    beneath = piece.bottom < upper.bottom - JOINT < piece.top and piece.depth > 1.5 * _THICKEST_BLINDING
    wider = piece.left < upper.left + JOINT and piece.right > upper.right - JOINT
    # Where a footing steps, the upper length laps over the lower one, which is as wide.
    return (
        beneath
        and wider
        and piece.width > upper.width + 100
        and upper.width < 3 * upper.depth
        and not _is_stem(piece)
    )


def _has_own_base(foot: _Piece) -> bool:
    if shapely.get_num_coordinates(foot.polygon) < 7:
        return False
    try:
        section, _ = section_of(foot.polygon, None)
    except UnsupportedError:
        return False
    return section.toe + section.heel > 1.5 * section.base_thickness


def _base_top(foot: _Piece, base: list[_Piece]) -> float | None:
    """Only a hint: it decides where a base is flush with the stem, or a stem is stepped low down."""
    if not base:
        return None
    lowest = min(piece.bottom for piece in base)
    return max(piece.top for piece in base if piece.bottom < lowest + JOINT)
