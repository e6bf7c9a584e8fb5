"""Walls that meet at a corner: their bars give way to each other, and corner bars tie them."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from rw_bim.detailing.build import build_cage, runs_of
from rw_bim.detailing.details.clearance import Clearance, legs_of
from rw_bim.detailing.details.corners import NEAR, Corner, Tip
from rw_bim.detailing.details.fitting import Fitter
from rw_bim.detailing.geometry.cutback import NO_CUTBACKS, Cutback, Cutbacks
from rw_bim.detailing.gradient import Gradient
from rw_bim.detailing.marks import marked, schedule_of
from rw_bim.detailing.notes import unjoined
from rw_bim.detailing.rows.assembly import assemble
from rw_bim.detailing.rows.run import TOUCHING
from rw_bim.model.cage import Cage
from rw_bim.model.errors import UnsupportedError
from rw_bim.model.results import WallResult
from rw_bim.model.section import Point
from rw_bim.model.wall import Junction

_IN_LINE = 10.0  # degrees; walls that meet more nearly in line are panels between movement joints
_MOST_ASKEW = 6.0  # the length of a cut end along the wall, over its thickness


class _WallEnd(NamedTuple):
    wall_id: str
    junction: Junction

    @property
    def end(self) -> int:
        return int(self.junction.at == "end")


def join_cages(results: Sequence[WallResult]) -> tuple[WallResult, ...]:
    """The results with corner bars wherever two walls with cages meet end to end at an angle.

    The bars go to the wall whose id sorts first, under new marks after its own.
    """
    ids = Counter(result.wall.id for result in results)  # an id that two walls share names neither
    walls = {r.wall.id: r for r in results if r.cage and r.cage.rows and ids[r.wall.id] == 1}
    walls = {name: r for name, r in walls.items() if not Gradient(r.wall.segments).steepest}
    meetings = list(_meetings(walls))
    cutbacks = dict.fromkeys(walls, NO_CUTBACKS)
    for meeting in meetings:
        first, second = (_tip(walls[each.wall_id], each.end) for each in meeting)
        for each, cutback in zip(meeting, _cutbacks(first, second), strict=True):
            start, end = cutbacks[each.wall_id]
            cutbacks[each.wall_id] = (start, cutback) if each.end else (cutback, end)
    for name, own in cutbacks.items():
        try:
            walls[name] = _with_cage(walls[name], build_cage(walls[name], own)) if any(own) else walls[name]
        except UnsupportedError:
            cutbacks[name] = NO_CUTBACKS  # too short to give way; the corner's warning tells of the clash
    for meeting in meetings:
        first, second = (_tip(walls[each.wall_id], each.end, cutbacks[each.wall_id]) for each in meeting)
        _tie(walls, meeting, first, second)
    return tuple(walls.get(result.wall.id, result) for result in results)


def cage_short_of_corners(result: WallResult) -> Cage:
    """For a wall whose end is cut askew where it meets another: its bars stop where that cut begins."""
    setbacks = {"start": 0.0, "end": 0.0}
    for junction in result.wall.junctions:
        turn = math.radians(max(abs(junction.turn), _IN_LINE))
        thickness = result.wall.segments[-(junction.at == "end")].section.stem_thickness
        butted, mitred = abs(math.cos(turn)) / math.sin(turn), math.tan(turn / 2)
        setbacks[junction.at] = thickness / 2 * min(max(butted, mitred), _MOST_ASKEW)
    start, end = (Cutback(math.inf, 1, 0, 0, each) if each else None for each in setbacks.values())
    return build_cage(result, (start, end))


def _meetings(walls: dict[str, WallResult]) -> Iterator[tuple[_WallEnd, _WallEnd]]:
    for name in sorted(walls):
        for junction in walls[name].wall.junctions:
            other = walls.get(junction.wall_id)
            own = _WallEnd(name, junction)
            if other is None or name > other.wall.id or abs(junction.turn) < _IN_LINE:
                continue
            if name == other.wall.id and own.end:
                continue
            here = _place(walls[name], own.end)
            # Two walls may meet at both ends, and a ring meets itself.
            back = [_WallEnd(other.wall.id, each) for each in other.wall.junctions if each.wall_id == name]
            back = [each for each in back if each != own]
            distances = [math.dist(_place(other, each.end), here) for each in back]
            if back:
                yield own, back[distances.index(min(distances))]


def _place(result: WallResult, end: int) -> Point:
    segments = result.wall.segments
    return result.wall.frame(segments[-1].end if end else segments[0].start)[0]


def _tip(result: WallResult, end: int, cutbacks: Cutbacks = NO_CUTBACKS) -> Tip:
    return Tip(assemble(runs_of(result, cutbacks)[-end]), end)


def _inner_face(tip: Tip, other: Tip) -> tuple[float, int, float]:
    """Its x, the way along x into the corner, and the base's overhang on that side."""
    section, step = tip.run.envelope.section, tip.plan.frame(tip.station)[2:]
    if step[0] * other.inwards[0] + step[1] * other.inwards[1] > 0:
        return section.rear[0][0], 1, section.base_width - section.rear[0][0]
    return section.front[0][0], -1, section.front[0][0]


def _cutbacks(first: Tip, second: Tip) -> Cutbacks:
    """None for curved walls, or for bases so far apart in level that each needs all its own bars."""
    tips = (first, second)
    tops = [tip.run.level + tip.run.envelope.section.base_thickness for tip in tips]
    (dx1, dy1), (dx2, dy2) = first.inwards, second.inwards
    cross, cos = dx1 * dy2 - dy1 * dx2, -(dx1 * dx2 + dy1 * dy2)
    is_plain = all(tip.plan.is_straight for tip in tips) and abs(cross) > 0.1
    if not is_plain or min(tops) <= max(tip.run.level for tip in tips):
        return NO_CUTBACKS
    faces = (_inner_face(first, second), _inner_face(second, first))
    (x1, y1), (x2, y2) = (tip.plan.point(face[0], tip.station) for tip, face in zip(tips, faces, strict=True))
    beyond = [((x2 - x1) * dy - (y2 - y1) * dx) / cross for dx, dy in (second.inwards, first.inwards)]
    # Where one wall stops short of the inner faces' crossing, its own corner takes that place.
    past = [max(own + min(other, 0) * cos, 0) for own, other in (beyond, beyond[::-1])]
    turn, through = math.acos(cos), _through(tips, past)
    # The dividing line runs to where the edges of the bases cross.
    angle = min(max(math.atan2(faces[1][2] - faces[0][2] * cos, faces[0][2] * abs(cross)), 0), turn)
    found = []
    for n, (x, inwards, _) in enumerate(faces):
        own, other = tips[n].run.envelope, tips[1 - n].run.envelope
        # One stem runs on through the corner, but neither into the other nor out through its far face.
        kept = own.stem_cover / max(cos, 1e-6) if n == through else 0
        across = other.section.stem_thickness - own.section.stem_thickness * max(cos, 0)
        to_far_face = max((across - own.stem_cover * (1 - abs(cross))) / abs(cross), 0)
        setback = max(past[n] - kept, beyond[n] - to_far_face, 0)
        found.append(Cutback(x, inwards, past[n], turn - angle if n else angle, setback))
    return found[0], found[1]


def _through(tips: tuple[Tip, Tip], past: list[float]) -> int:
    """Which stem fills the corner. Of two that are mitred, the corner is solid only up to the lower top."""
    heights = [tip.run.level + tip.run.top(tip.station) for tip in tips]
    if min(past) > TOUCHING and abs(heights[0] - heights[1]) > TOUCHING:
        return heights.index(min(heights))
    return past.index(max(past))


def _tie(walls: dict[str, WallResult], meeting: tuple[_WallEnd, _WallEnd], first: Tip, second: Tip) -> None:
    """Give the first wall the corner's bars, and both its note and its warning."""
    owner, other = (walls[each.wall_id] for each in meeting)
    assert owner.cage and other.cage
    reach = NEAR + 2 * max(first.plan.width, second.plan.width)
    legs = [legs_of(owner.cage.rows), legs_of(other.cage.rows if other is not owner else ())]
    own, theirs = (Clearance(each).near(first.point, reach) for each in legs)
    clearance = Clearance(np.concatenate(legs)).near(first.point, reach)
    fitter = Fitter(first.run, clearance, other.wall.own_solids and owner.wall.own_solids)
    corner = Corner(first, second, fitter)
    corner.join_stems()
    if first.run.cutbacks[first.end] and second.run.cutbacks[second.end]:
        corner.join_bases()
    rows = marked(fitter.drafts(), first.run.envelope.shapes, owner.cage.rows)
    marks = ", ".join(dict.fromkeys(row.mark for row in rows[len(owner.cage.rows) :]))
    where = f"The corner between {owner.wall.name} and {'itself' if other is owner else other.wall.name}"
    notes = [f"{where} is cast in one, and tied by {owner.wall.name}'s marks {marks}."] if marks else []
    warning = f"{where} is detailed, not designed. Outside the corner, the bars of each base stop at its end."
    if not own.is_clear_of(theirs):
        warning += " Bars of the two walls pass through each other: settle that by hand."
    if fitter.missed:
        warning += f" There was no room for {fitter.missed} of the corner bars."
    schedule = schedule_of(rows, owner.wall.settings.steel, first.run.envelope.shapes)
    walls[owner.wall.id] = _with_cage(owner, replace(owner.cage, rows=rows, schedule=schedule))
    for name, junction in meeting:
        cage = walls[name].cage
        assert cage
        kept = [each for each in cage.warnings if not marks or each != unjoined(junction)]
        all_notes, warnings = (
            tuple(dict.fromkeys(each)) for each in ((*cage.notes, *notes), (*kept, warning))
        )
        walls[name] = _with_cage(walls[name], replace(cage, notes=all_notes, warnings=warnings))


def _with_cage(result: WallResult, cage: Cage) -> WallResult:
    """The result with another cage, and that cage's mass and warnings in place of the old one's."""
    assert result.cage
    return replace(
        result,
        cage=cage,
        quantities=result.quantities and replace(result.quantities, steel=cage.mass),
        warnings=(*(each for each in result.warnings if each not in result.cage.warnings), *cage.warnings),
    )
