"""One stem, with all that the model says of it, as a Wall."""

from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple, TypeVar

from rw_bim.model.errors import UnsupportedError
from rw_bim.model.wall import Opening, Side, Wall
from rw_bim.readers.ifc.elements.element import Element, some_names
from rw_bim.readers.ifc.evidence import Seen, gather_evidence
from rw_bim.readers.ifc.geometry.inside import Concrete
from rw_bim.readers.ifc.sections.axis import JOINT, Axis
from rw_bim.readers.ifc.sections.build_up import (
    concrete_core,
    grade_notes,
    material_notes,
    material_values,
    unfit_material,
    unknown_layers,
)
from rw_bim.readers.ifc.sections.cutter import Cutter
from rw_bim.readers.ifc.sections.measuring import Measured, measure
from rw_bim.readers.ifc.sections.on_slab import WIDEST_GAP, SlabCutter
from rw_bim.readers.ifc.sections.openings import shapes_the_wall, voids, within
from rw_bim.readers.ifc.sections.scene import Scene, View
from rw_bim.readers.ifc.sections.trimming import within_reveals
from rw_bim.readers.ifc.surroundings.abutments import find_abutment, has_a_flying_end
from rw_bim.readers.ifc.surroundings.basement import Basement
from rw_bim.readers.ifc.surroundings.contacts import (
    Contacts,
    find_contacts,
    find_junctions,
    founded_higher,
    has_doors_or_windows,
    lifts_on,
    stems_beside,
)
from rw_bim.readers.ifc.surroundings.loads import carried_loads, neighbours_loads, own_weights
from rw_bim.readers.ifc.surroundings.notes import ACCEPT, Notes
from rw_bim.readers.ifc.surroundings.place import Place, Places
from rw_bim.readers.ifc.surroundings.supports import RIBS, find_supports
from rw_bim.readers.ifc.surroundings.terrain import Terrain
from rw_bim.readers.recognition.evidence import Evidence

AnyCutter = TypeVar("AnyCutter", bound=Cutter)

_THINNEST, _LOWEST_BARE = 100.0, 1500.0  # mm
_SIDES: dict[int, Side] = {1: "right", -1: "left"}


class Found(NamedTuple):
    wall: Wall
    stem: list[Element]
    others: dict[Element, str]  # each element that belongs to it, and as what
    evidence: list[Evidence]


class WallReader:
    def __init__(
        self, blank: Wall, element: Element, axis: Axis, scene: Scene, terrain: Terrain, places: Places
    ) -> None:
        self._element, self._axis, self._scene, self._terrain = element, axis, scene, terrain
        self._places, self._near = places, scene.near(element)
        junctions = find_junctions(element, axis, self._near, scene)
        self._wall = replace(blank, axis=axis.points, junctions=junctions)
        ends = {junction.at for junction in junctions}
        self._joined = "start" in ends, "end" in ends
        self._stem, self._notes, self._step = [element], Notes(), 0.0
        self._others: dict[Element, str] = {}
        self._gap: tuple[float, float] | None = None

    def read(self, *, is_named: bool) -> Found:
        """Raises one of bodies.DAMAGE where an opening cannot be built."""
        element, axis = self._element, self._axis
        cutter = self._cutter(Cutter)
        contacts = find_contacts(cutter, self._near, self._scene)
        place = self._places.of(element, axis, self._near, is_named=is_named or element.is_abutment)
        abutment = find_abutment(element, axis, self._scene, contacts, place)
        is_basement = place.kind == "outer" and not abutment and _is_read_as_basement(place, is_named)
        basement = Basement(place) if is_basement and axis.thickness >= _THINNEST else None
        if basement:
            self._add_lifts(basement)
        elif contacts.on_top and not (contacts.floors or contacts.carried):
            self._add_lifts(None)
        if self._stem[1:]:
            cutter = self._cutter(Cutter)
            contacts = find_contacts(cutter, self._near, self._scene)
        self._others = dict.fromkeys(self._stem[1:], "the upper part")
        cutter.may_lop = bool(abutment)
        parts: list[Element] = []
        try:
            measured = self._in_basement(basement) if basement else self._free(cutter, bool(abutment))
            parts = measured.parts
            self._others |= dict.fromkeys(parts, "part of the base")
            if basement:
                segments = basement.measured_from_one_base(measured.segments)
                made = [(each, cut) for each, (_, cut) in zip(segments, measured.made, strict=True)]
                measured = measured._replace(made=made)
                wall = self._basement_wall(measured, contacts, basement, place)
            else:
                wall = self._free_wall(measured, contacts, abutment.side if abutment else 0, bool(abutment))
                height = max(segment.section.stem_height for segment in measured.segments)
                is_front = bool(abutment and abutment.is_front)
                carried_loads(cutter, contacts, height, self._notes, is_front=is_front)
            wall = self._finished(wall, measured, contacts)
        except UnsupportedError as error:
            size = f"{cutter.height:.0f} mm high, {axis.thickness:.0f} mm thick and {axis.length:.0f} mm long"
            wall = replace(self._wall, unsupported=f"{error} (it is {size})")
        has_windows = any(has_doors_or_windows(part, self._scene) for part in self._stem)
        seen = Seen(wall, element, axis, place, contacts, parts, has_windows, self._step, bool(abutment))
        return Found(wall, self._stem, self._others, gather_evidence(seen))

    def _cutter(self, kind: type[AnyCutter]) -> AnyCutter:
        for part in self._stem:
            if not part.is_cut and any(shapes_the_wall(void, part, self._axis) for void in self._voids(part)):
                part.cut_openings(self._scene.bodies)
        faces = concrete_core(self._element, self._axis) or within_reveals(self._element, self._axis)
        return kind(self._stem, self._axis, self._scene, self._near, faces)

    def _voids(self, part: Element) -> list[Opening]:
        return voids(part, self._axis, self._scene.bodies) if part.openings else []

    def _add_lifts(self, basement: Basement | None) -> None:
        """In a basement, only up to a floor or to the ground: the next storey is a wall of its own."""
        stem = [self._element]
        for lower in stem:
            if not (basement and basement.is_held_at(lower.high[2])):
                stem += [lift for lift in lifts_on(lower, self._axis, self._scene) if lift not in stem]
        if stem[1:] and (basement or not any(has_doors_or_windows(part, self._scene) for part in stem)):
            beside = dict.fromkeys(other for part in stem for other in self._scene.near(part))
            self._stem, self._near = stem, [other for other in beside if other is not self._element]

    def _free(self, cutter: Cutter, in_part: bool) -> Measured:
        """On its base, or else as a bare stem."""
        try:
            return measure(cutter, self._joined, in_part=in_part)
        except UnsupportedError:
            if cutter.has_met_a_base or not cutter.is_likely or not self._may_be_bare():
                raise
        cutter.take_as_bare()
        return measure(cutter, self._joined, in_part=in_part)

    def _may_be_bare(self) -> bool:
        """Whether it is a whole wall, with no footing at its foot that could not be read."""
        element, axis = self._element, self._axis
        is_wall = element.role == "wall" or element.height > _LOWEST_BARE
        if not is_wall or axis.thickness < _THINNEST or axis.length < 2 * axis.thickness:
            return False
        leg = axis.leg_at(axis.length / 2)
        view, foot = View(leg), element.low[2]
        return element.is_abutment or not any(
            box.left < 0 < box.right
            and box.bottom < foot < box.top + JOINT
            and view.overlap(other)[0] > leg.length / 2
            for other in self._near
            if other.role == "footing"
            for box in [view.box(other)]
        )

    def _in_basement(self, basement: Basement) -> Measured:
        """On a footing of its own if it has a plain one, and otherwise on the slab."""
        cutter, top = self._cutter(SlabCutter), max(part.high[2] for part in self._stem)
        cutter.faces = cutter.faces or basement.faces()
        strips = basement.strips(cutter.faces)
        plain = self._cutter(Cutter)
        plain.ceiling = basement.ceiling(top, on_slab=False)
        cutter.floors = plain.floors = [(prop.bottom, prop.top) for prop in basement.props(top)]
        if not strips:
            return self._free(plain, in_part=True)
        if basement.has_a_footing():
            with suppress(UnsupportedError):
                found = measure(plain, self._joined)
                is_plain = found.parts and not found.slab and all(s.slab not in found.parts for s in strips)
                if is_plain and not (found.findings.support or set(self._supports(found).values()) - {RIBS}):
                    return found
        cutter.strips, cutter.ceiling = strips, basement.ceiling(top, on_slab=True)
        return measure(cutter, self._joined, in_part=True)

    def _supports(self, measured: Measured) -> dict[Element, str]:
        rest = [other for other in self._near if other not in self._others and other not in measured.parts]
        return find_supports(measured.cutter, measured.segments, rest, measured.parts)

    def _basement_wall(
        self, measured: Measured, contacts: Contacts, basement: Basement, place: Place
    ) -> Wall:
        cutter, notes, segments = measured.cutter, self._notes, measured.segments
        on_slab = isinstance(cutter, SlabCutter)
        if on_slab and measured.slab:
            self._on_slab(measured.slab)
        if isinstance(cutter, SlabCutter):
            slab, foot = cutter.strips[0].top, self._element.low[2]
            if JOINT < foot - slab < WIDEST_GAP:
                self._gap = slab, foot
                notes.assumptions.append(f"It is taken on down to the slab, {foot - slab:.0f} mm below it.")
        if cutter.ceiling and max(part.high[2] for part in self._stem) > cutter.ceiling + 1000:
            notes.not_checked.append("The part above the ground floor, which gets no bars")
        if place.stands_on:
            notes.assumptions.append(f'It is checked on its own, with no help from "{place.stands_on.name}".')
        basement.describe(segments, notes, on_slab=on_slab)
        # An open box on a slab, with no ground in sight, may as well be a planter.
        side = _SIDES[basement.side] if place.may_be_buried or place.is_roofed else None
        contacts.higher = founded_higher(cutter, segments, self._near, self._scene)
        contacts.higher = [other for other in contacts.higher if other.role == "footing"]
        neighbours_loads(cutter, contacts, side, notes, asks=False)
        return replace(
            self._wall,
            soil_side=side,
            soil_side_evidence="the other side is indoors" * bool(side),
            floor_edges=basement.floor_edges(max(each.level + each.section.top for each in segments)),
        )

    def _on_slab(self, slab: Element) -> None:
        self._notes.values["on_slab"] = True
        self._notes.assumptions.append(
            f'The slab "{slab.name}" is its base: it is taken to hold the wall, and is no footing (on_slab).'
        )

    def _free_wall(self, measured: Measured, contacts: Contacts, fill: int, is_abutment: bool) -> Wall:
        """`fill` is the side on which an abutment's shape puts the soil."""
        cutter, notes, segments, slab = measured.cutter, self._notes, measured.segments, measured.slab
        supports = self._supports(measured)
        if is_abutment:  # its wings
            supports = {other: kind for other, kind in supports.items() if kind != RIBS}
        rest = [other for other in self._near if other not in self._others]
        self._others |= {other: "a counterfort or buttress" for other in rest if supports.get(other) == RIBS}
        if slab and slab.role == "slab" and not is_abutment:
            self._on_slab(slab)
        elif slab:
            notes.values["base_held"] = True
            notes.assumptions.append(
                f'It shares the base "{slab.name}", which is taken to hold it against sliding (base_held).'
                " On each side it counts for at most the wall's height, or half the way to the next wall."
            )
        else:
            free = [other for other in rest if other not in supports]
            contacts.beside = stems_beside(cutter, segments, free, self._scene)
        if contacts.beside:
            names = some_names(contacts.beside)
            notes.warnings.append(f"What else stands on its base ({names}) is left out of the section.")
        ground = self._terrain.ground(self._axis, segments, notes)
        self._step = ground.step
        side, evidence = ground.side, ground.evidence
        if side is None and fill:
            side, evidence = _SIDES[fill], "an abutment holds its fill between its wings, away from its deck"
        contacts.higher = founded_higher(cutter, segments, rest, self._scene)
        neighbours_loads(cutter, contacts, side, notes, asks=True)
        own_weights(measured.made, notes)
        for doubt in dict.fromkeys(doubt for _, cut in measured.made for doubt in cut.doubts):
            notes.ask(f"{doubt}. Mend the model, or if that is right, {ACCEPT}", may_help=True)
        unsupported = _supported_by(supports, "" if is_abutment else measured.findings.support)
        return replace(self._wall, unsupported=unsupported, soil_side=side, soil_side_evidence=evidence)

    def _finished(self, wall: Wall, measured: Measured, contacts: Contacts) -> Wall:
        element, notes, segments, parts = self._element, self._notes, measured.segments, measured.parts
        if measured.irregular:
            length = sum(segment.end - segment.start for segment in segments)
            notes.ask(
                f"Only {length / 1000:.1f} m of its {self._axis.length / 1000:.1f} m have a section, as"
                f" {measured.irregular}. To have that length alone checked and reinforced, {ACCEPT}"
            )
        if layers := unknown_layers(element, self._axis):
            notes.ask(f"{layers}. Export its layers as parts, or if all of it is concrete, {ACCEPT}")
        if element in self._scene.split:
            notes.not_checked.append("The corners between the walls of its solid, which get no bars")
            if has_a_flying_end(measured.cutter, self._scene.axes[element]):
                notes.ask(
                    "Its upper part runs on past its foot, and hangs on it. Give the thrust on that part in"
                    " loads.line",
                    "loads.line",
                )
        tallest = max(segments, key=lambda segment: segment.section.top)
        base_top = tallest.level + tallest.section.base_thickness
        openings = [
            *measured.findings.openings,
            *(void for part in self._stem if not part.is_cut for void in self._voids(part)),
        ]
        lifts = [
            f'"{lift.name}" stands on it, and is taken as the upper part of its stem.'
            for lift in self._stem[1:]
        ]
        warnings = (
            *material_notes(element, self._axis),
            *grade_notes([element, *parts]),
            *(note for _, cut in measured.made for note in cut.notes),
            *measured.findings.warnings,
            *notes.warnings,
        )
        line_loads = {"loads.line": f"[{', '.join(notes.line_loads)}]"} if notes.line_loads else {}
        wall = replace(
            wall,
            segments=tuple(segments),
            unsupported=wall.unsupported or unfit_material(element),
            openings=within(openings, segments) if openings else (),
            floors=tuple(sorted({float(round(z - base_top)) for z in contacts.floors if z > base_top})),
            base_ids=tuple(part.id for part in (*parts, *self._stem[1:]) if part is not element),
            measured=material_values(element, parts) | notes.values | line_loads,
            stated=notes.fixed,
            assumptions=(*lifts, *notes.assumptions),
            warnings=tuple(dict.fromkeys(warnings)),
            questions=tuple(notes.questions),
            not_checked=tuple(notes.not_checked),
            lacks_base=measured.cutter.is_bare,
        )
        wall = _from_zero(wall)
        around = dict.fromkeys((*self._stem, *parts, *self._near))
        return replace(wall, solids=Concrete([each.solids for each in around], wall.segments, self._gap))


def _is_read_as_basement(place: Place, is_named: bool) -> bool:
    """An open box is none if the terrain outside it is low: it holds its soil within."""
    if place.buried or (place.is_roofed and (is_named or place.may_be_buried)):
        return True
    return place.is_box and (place.may_be_buried or (is_named and not any(e.by_terrain for e in place.outer)))


def _supported_by(supports: dict[Element, str], own: str) -> str:
    kinds = sorted({own, *supports.values()} - {""})
    names = f" ({some_names(list(supports))})" if supports else ""
    return f"it has {' and '.join(kinds)}{names}, so it does not work as a cantilever" if kinds else ""


def _from_zero(wall: Wall) -> Wall:
    """With the axis starting and ending where the segments do, and stations to a tenth of a millimetre."""
    start, end = wall.segments[0].start, wall.segments[-1].end
    corners = [leg.start for leg in Axis(wall.axis, 0).legs[1:] if start + 1 < leg.station < end - 1]
    return replace(
        wall,
        axis=(wall.frame(start)[0], *corners, wall.frame(end)[0]),
        segments=tuple(
            replace(
                s,
                start=round(s.start - start, 1) + 0.0,
                end=round(s.end - start, 1),
                offset=round(s.offset, 1),
                level=round(s.level, 1) + 0.0,
                end_level=None if s.end_level is None else round(s.end_level, 1) + 0.0,
            )
            for s in wall.segments
        ),
        floor_edges=tuple(replace(e, start=e.start - start, end=e.end - start) for e in wall.floor_edges),
        openings=tuple(
            replace(o, start=round(o.start - start, 1), end=round(o.end - start, 1)) for o in wall.openings
        ),
    )
