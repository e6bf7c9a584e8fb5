"""One stem, with all that the model says of it, as a Wall."""

from dataclasses import replace
from typing import NamedTuple

from rw_bim.model.errors import UnsupportedError
from rw_bim.model.wall import Opening, Segment, Wall
from rw_bim.readers.ifc.elements.element import Element, some_names
from rw_bim.readers.ifc.evidence import gather_evidence
from rw_bim.readers.ifc.sections.axis import Axis
from rw_bim.readers.ifc.sections.build_up import (
    concrete_core,
    grade_notes,
    material_notes,
    material_values,
    unfit_material,
)
from rw_bim.readers.ifc.sections.coverage import check_coverage
from rw_bim.readers.ifc.sections.cuts import Cut
from rw_bim.readers.ifc.sections.cutter import Cutter
from rw_bim.readers.ifc.sections.openings import shapes_the_wall, voids, within
from rw_bim.readers.ifc.sections.runs import Findings, sort_out
from rw_bim.readers.ifc.sections.sampling import sample
from rw_bim.readers.ifc.sections.scene import Scene
from rw_bim.readers.ifc.sections.segments import make_segments
from rw_bim.readers.ifc.surroundings.contacts import (
    Contacts,
    find_contacts,
    find_junctions,
    founded_higher,
    has_doors_or_windows,
    lifts_on,
    stems_beside,
)
from rw_bim.readers.ifc.surroundings.supports import RIBS, find_supports
from rw_bim.readers.ifc.surroundings.terrain import Terrain
from rw_bim.readers.recognition.evidence import Evidence

_HIGHEST = 50_000.0  # mm


class Found(NamedTuple):
    wall: Wall
    stem: list[Element]
    others: dict[Element, str]  # each element that belongs to it, and as what
    evidence: list[Evidence]


class WallReader:
    def __init__(self, blank: Wall, element: Element, axis: Axis, scene: Scene, terrain: Terrain) -> None:
        self._element, self._axis, self._scene, self._terrain = element, axis, scene, terrain
        self._near = scene.near(element)
        junctions = find_junctions(element, axis, self._near, scene)
        self._wall = replace(blank, axis=axis.points, junctions=junctions)

    def read(self) -> Found:
        """Raises one of bodies.DAMAGE where an opening cannot be built."""
        cutter = self._cutter([self._element])
        contacts = find_contacts(cutter, self._near, self._scene)
        if contacts.on_top and not (contacts.floors or contacts.carried) and len(stem := self._lifts()) > 1:
            cutter = self._cutter(stem)
            contacts = find_contacts(cutter, self._near, self._scene)
        others = dict.fromkeys(cutter.stem[1:], "the upper part")
        try:
            wall = self._measured(cutter, contacts, others)
        except UnsupportedError as error:
            axis = self._axis
            size = f"{cutter.height:.0f} mm high, {axis.thickness:.0f} mm thick and {axis.length:.0f} mm long"
            wall = replace(self._wall, unsupported=f"{error} (it is {size})")
        has_windows = any(has_doors_or_windows(part, self._scene) for part in cutter.stem)
        evidence = gather_evidence(wall, self._element, contacts, has_windows=has_windows)
        return Found(wall, cutter.stem, others, evidence)

    def _cutter(self, stem: list[Element]) -> Cutter:
        for part in stem:
            if not part.is_cut and any(shapes_the_wall(void, part, self._axis) for void in self._voids(part)):
                part.cut_openings(self._scene.bodies)
        return Cutter(stem, self._axis, self._scene, self._near, concrete_core(self._element, self._axis))

    def _voids(self, part: Element) -> list[Opening]:
        return voids(part, self._axis, self._scene.bodies) if part.openings else []

    def _lifts(self) -> list[Element]:
        stem = [self._element]
        for lower in stem:
            stem += [lift for lift in lifts_on(lower, self._axis, self._scene) if lift not in stem]
        if any(has_doors_or_windows(part, self._scene) for part in stem):
            return stem[:1]
        beside = dict.fromkeys(other for part in stem for other in self._scene.near(part))
        self._near = [other for other in beside if other is not self._element]
        return stem

    def _sections(self, cutter: Cutter) -> tuple[list[tuple[Segment, Cut]], Findings, list[Element]]:
        ends = {junction.at for junction in self._wall.junctions}
        findings = sort_out(sample(cutter), self._axis, ("start" in ends, "end" in ends))
        cuts = [cut for piece in findings.pieces for s in piece.stretches for cut in (s.first, s.last)]
        parts = list(dict.fromkeys(part for cut in cuts for part in cut.parts))
        if holed := [part for part in parts if part.openings and not part.is_cut]:
            for part in holed:
                part.cut_openings(self._scene.bodies)
            return self._sections(self._cutter(cutter.stem))
        return make_segments(cutter, findings), findings, parts

    def _measured(self, cutter: Cutter, contacts: Contacts, others: dict[Element, str]) -> Wall:
        if cutter.height > _HIGHEST:
            raise UnsupportedError("no wall is so high: check the model's unit of length")
        made, findings, parts = self._sections(cutter)
        segments = [segment for segment, _ in made]
        if not findings.support:
            check_coverage(cutter, segments)
        others |= dict.fromkeys(parts, "part of the base")
        rest = [other for other in self._near if other not in others]
        supports = find_supports(cutter, segments, rest, parts)
        others |= {other: "a counterfort or buttress" for other in rest if supports.get(other) == RIBS}
        kinds = sorted({findings.support, *supports.values()} - {""})
        ground = self._terrain.ground(self._axis, segments)
        slab = next((cut.slab for _, cut in made if cut.slab), None)
        if not slab:
            contacts.beside = stems_beside(
                cutter, segments, [o for o in rest if o not in supports], self._scene
            )
        contacts.higher = founded_higher(cutter, segments, rest, self._scene)
        tallest = max(segments, key=lambda segment: segment.section.top)
        base_top = tallest.level + tallest.section.base_thickness
        openings = [
            *findings.openings,
            *(void for part in cutter.stem if not part.is_cut for void in self._voids(part)),
        ]
        wall = replace(
            self._wall,
            segments=tuple(segments),
            unsupported=_supported_by(kinds) or unfit_material(self._element),
            soil_side=ground.side,
            soil_side_evidence=ground.evidence,
            openings=within(openings, segments) if openings else (),
            floors=tuple(
                sorted({float(round(height - base_top)) for height in contacts.floors if height > base_top})
            ),
            base_ids=tuple(part.id for part in (*parts, *cutter.stem[1:])),
            measured=material_values(self._element, parts)
            | ground.values
            | ({"base_held": True} if slab else {}),
            assumptions=_assumptions(cutter, slab, segments),
            warnings=tuple(
                dict.fromkeys(
                    (
                        *material_notes(self._element, self._axis),
                        *grade_notes([self._element, *parts]),
                        *(note for _, cut in made for note in cut.notes),
                        *findings.warnings,
                        *ground.warnings,
                        *_left_out(contacts),
                    )
                )
            ),
        )
        return _from_zero(wall)


def _supported_by(kinds: list[str]) -> str:
    return f"it has {' and '.join(kinds)}, so it does not work as a cantilever" if kinds else ""


def _assumptions(cutter: Cutter, slab: Element | None, segments: list[Segment]) -> tuple[str, ...]:
    assumptions = [
        f'"{lift.name}" stands on it, and is taken as the upper part of its stem.' for lift in cutter.stem[1:]
    ]
    if slab:
        width = max(segment.section.base_width for segment in segments)
        assumptions.append(
            f'It stands on the slab "{slab.name}", which is taken to hold its base against sliding unless'
            f" base_held is false. {width:.0f} mm of the slab count as its base: on each side at most"
            " the wall's height, or half the way to the next wall."
        )
    return tuple(assumptions)


def _left_out(contacts: Contacts) -> list[str]:
    kinds = (
        (
            "The load of what it carries ({}) counts only if given in loads.line.",
            contacts.carried + contacts.on_top,
        ),
        ("What juts out from its stem ({}) is left out of the section.", contacts.attached),
        ("What else stands on its base ({}) is left out of the section.", contacts.beside),
        (
            "The load of what is founded higher up beside it ({}) counts only if given in loads.",
            contacts.higher,
        ),
    )
    return [sentence.format(some_names(elements)) for sentence, elements in kinds if elements]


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
            )
            for s in wall.segments
        ),
        openings=tuple(
            replace(o, start=round(o.start - start, 1), end=round(o.end - start, 1)) for o in wall.openings
        ),
    )
