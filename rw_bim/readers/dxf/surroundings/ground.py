"""The retained side and the ground levels, from ground lines and labels. The shape is no evidence."""

import math
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely
from shapely import LineString, Polygon

from rw_bim.model.section import Point, Section
from rw_bim.model.wall import Question, Side
from rw_bim.readers.dxf.annotation.scene import Scene, leader_reach
from rw_bim.readers.dxf.drawn.sketch import Floats, Text
from rw_bim.readers.recognition.drawing_words import (
    line_named,
    names_level,
    names_slope,
    names_sloping_fill,
    side_named,
)

_OUTWARDS: dict[Side, int] = {"left": -1, "right": 1}
_OTHER: dict[Side, Side] = {"left": "right", "right": "left"}
_MEETS = 25.0  # mm between a ground line and the face, or its next stretch
_NAMED_MEETS = 400.0  # a drain or a channel may lie between
_SLOPING_MEETS = 150.0  # a line that slopes is no extension line, which stops short on purpose
_STEEPEST = math.tan(math.radians(50))
_SHORTEST = 450.0
_LEAST_STEP = 0.2  # of the wall's height, between the two grounds
_HEAVY_SOIL = 20.0  # kN/m³
_LEADER_LEGS = 3
_FLATTEST_LEADER = 0.1
_LEAST_FLOOR, _THINNEST_FLOOR, _THICKEST_FLOOR = 1500.0, 120.0, 600.0


class Profile(NamedTuple):
    """A line that leads away from the wall, as (distance from the face, level)."""

    points: tuple[Point, ...]
    named: bool  # its layer or a text says that it is the ground
    face: float  # x at which it starts

    @property
    def level(self) -> float:
        return self.points[0][1]


@dataclass
class Soil:
    side: Side | None = None
    evidence: str = ""
    shows_section: bool = False  # evidence that no plan could give by chance
    is_certain: bool = False  # a label, or the ground on both sides, shows that it holds soil
    is_level: bool = False  # the ground is as high on one side as on the other
    measured: dict[str, object] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)
    questions: list[Question] = field(default_factory=list)
    surface: list[Point] = field(default_factory=list)  # the retained ground's line
    gradient: float = 0.0  # of the slope that stands in for it
    slope_length: float = math.inf


def read_soil(scene: Scene) -> Soil:
    profiles = {side: _profiles(scene, side) for side in _OUTWARDS}
    by_ground = _higher_side(profiles, scene.section)
    labels = _labelled_sides(scene)
    soil = Soil(shows_section=bool(labels) or any(each.named for side in profiles.values() for each in side))
    soil.is_certain = bool(labels or (by_ground and profiles[_OTHER[by_ground]]))
    levels = [each.level for side in profiles.values() for each in side]
    if all(profiles.values()) and not labels and min(levels) > scene.section.base_thickness + _MEETS:
        soil.is_level = max(levels) - min(levels) < _SLOPING_MEETS
    is_firm = by_ground and (profiles[_OTHER[by_ground]] or profiles[by_ground][0].named)
    if by_ground and (is_firm or not labels or by_ground in labels):
        soil.side, soil.evidence = by_ground, f"the ground line is higher on the {by_ground}"
        _measure(profiles[by_ground], profiles[_OTHER[by_ground]], scene.section, soil)
        if contrary := labels.get(_OTHER[by_ground]):
            words = (
                f"The label {contrary!r} puts the soil on the other side than the ground lines do; "
                'write retained_side = "left" or "right" for this wall'
            )
            soil.questions.append(Question(words, ("retained_side",), may_help=True))
    elif len(labels) == 1:
        ((soil.side, label),) = labels.items()
        soil.evidence = f"the label {label!r}"
    elif labels:
        soil.warnings.append(
            f"The labels {labels['left']!r} and {labels['right']!r} disagree on the soil's side."
        )
    elif hatched := _hatched_side(scene):
        soil.side, soil.evidence = hatched, f"earth is hatched high on the {hatched} alone"
    if (above := _ground_above_the_top(scene, soil)) > _MEETS:
        keys, weight = ("loads.permanent_surcharge",), math.ceil(_HEAVY_SOIL * above / 1000)
        words = (
            f"The ground is drawn {above:.0f} mm above its top; write {keys[0]} = {weight} for this wall, "
            "or the section.stem_height that holds that soil"
        )
        soil.questions.append(Question(words, (*keys, "section.stem_height"), enough=(keys, weight)))
    elif bank := _unread_bank(scene, soil):
        words = f"{bank}; write ground.slope = … for this wall, or its weight as loads.permanent_surcharge"
        soil.questions.append(Question(words, ("ground.slope", "loads.permanent_surcharge", "loads.strip")))
    return soil


def _unread_bank(scene: Scene, soil: Soil) -> str:
    """Ground that rises behind the wall beyond what was measured: a step, a steep bank, hatched earth."""
    section = scene.section
    front, rear = section.stem_faces(section.top)
    lines = scene.lines.copy()
    falling = lines[:, 0, 1] > lines[:, 1, 1]
    lines[falling] = lines[falling, ::-1]
    runs = {"left": front - lines[:, :, 0], "right": lines[:, :, 0] - rear}
    run = runs[soil.side] if soil.side else np.maximum(*runs.values())
    taken = section.top + np.minimum(run, soil.slope_length) * soil.gradient
    height = lines[:, :, 1] - taken
    rises = (height[:, 0] < _NAMED_MEETS) & (height[:, 1] > _SLOPING_MEETS) & (run > -_MEETS).all(axis=1)
    rises &= run.min(axis=1) < section.base_width + section.top
    across, up = np.abs(lines[:, 1] - lines[:, 0]).T
    from_the_top = (run[:, 0] < _NAMED_MEETS) & (height[:, 0] > -_NAMED_MEETS) & (scene.roles == "outline")
    from_the_top &= (across > 0.3 * section.top) & (up < _STEEPEST * across)
    for index in np.flatnonzero(rises & (np.isin(scene.roles, ("ground", "soil")) | from_the_top)):
        line = lines[index]
        if not from_the_top[index] or not (_is_annotation(scene, line) or _name(scene, line) == "other"):
            return f"The ground is drawn up to {height[index, 1]:.0f} mm higher than it was read"
    note = next((text.text for text in scene.texts if names_sloping_fill(text.text)), None)
    return f"A note gives the ground a slope ({note[:60]!r})" if note and not soil.gradient else ""


def _ground_above_the_top(scene: Scene, soil: Soil) -> float:
    """How far above the top the retained ground starts, or else the lowest ground over the wall lies."""
    section = scene.section
    front, rear = section.stem_faces(section.top)
    if soil.surface:
        (x1, y1), (x2, y2) = soil.surface[:2]
        face = rear if soil.side == "right" else front
        return min(y1, y1 + (face - x1) * (y2 - y1) / (x2 - x1) if x1 != x2 else y1) - section.top
    margin = 0.25 * section.top
    over = shapely.box(-margin, section.top - _MEETS, section.base_width + margin, 2 * section.top)
    crossings = np.asarray(shapely.intersection(over, shapely.linestrings(scene.lines)))
    levels = []
    for index in np.flatnonzero(shapely.length(crossings) > 0):
        line, level = scene.lines[index], shapely.bounds(crossings[index])[1]
        if scene.roles[index] == "ground" or (
            scene.roles[index] == "outline" and _may_be_ground(scene, line, level)
        ):
            levels.append(float(level))
    return min(levels, default=section.top) - section.top


def _may_be_ground(scene: Scene, line: Floats, level: float) -> bool:
    """Of a line above the wall: it is labelled so, or it starts over the stem and runs on past the base."""
    section = scene.section
    across, up = np.abs(line[1] - line[0])
    if across < _SHORTEST or up > _STEEPEST * across:
        return False
    if name := _name(scene, line):
        return name == "ground"
    middle = sum(section.stem_faces(section.top)) / 2
    chain = line[np.argsort(np.abs(line[:, 0] - middle))]
    return bool(
        level < 1.5 * section.top
        and abs(chain[0, 0] - middle) < section.stem_top_thickness / 2 + _SLOPING_MEETS
        and not 0 <= chain[1, 0] <= section.base_width
        and across > 0.5 * section.top
        and not _is_annotation(scene, chain)
    )


def _hatched_side(scene: Scene) -> Side | None:
    section = scene.section
    points = scene.lines[scene.roles == "soil"].reshape(-1, 2)
    points = points[points[:, 1] > section.base_thickness + 0.6 * section.stem_height]
    left = points[scene.distances(points) <= _NAMED_MEETS, 0] < sum(section.stem_faces(section.top)) / 2
    return None if left.any() == (~left).any() else "left" if left.any() else "right"


def read_floors(scene: Scene) -> tuple[float, ...]:
    """Heights above the base at which two level lines, a slab's depth apart, meet the stem or lie on it."""
    section, lines = scene.section, scene.lines[scene.roles == "outline"]
    lines = lines[(np.abs(lines[:, 0, 1] - lines[:, 1, 1]) < 2) & (lines[:, 0, 1] > section.top / 2)]
    left, right, levels = lines[:, :, 0].min(axis=1), lines[:, :, 0].max(axis=1), lines[:, 0, 1].round()
    front, rear = np.reshape([section.stem_faces(level) for level in levels], (-1, 2)).T
    meets = (left < rear + _MEETS) & (right > front - _MEETS)
    floors = set()
    for reach in (front - left, right - rear):
        for low, high in pairwise(sorted(set(levels[meets & (reach > _LEAST_FLOOR)].tolist()))):
            if _THINNEST_FLOOR <= high - low <= _THICKEST_FLOOR and low < section.top + _MEETS:
                floors.add(float(round(min((low + high) / 2, section.top) - section.base_thickness)))
    return tuple(sorted(floors))


def _higher_side(profiles: dict[Side, list[Profile]], section: Section) -> Side | None:
    for side, found in profiles.items():
        if not found:
            continue
        lowest = min(profile.level for profile in found)
        if opposite := profiles[_OTHER[side]]:
            if lowest - max(profile.level for profile in opposite) >= _LEAST_STEP * section.top:
                return side
        elif lowest >= section.base_thickness + 0.6 * section.stem_height:
            end = section.base_width if side == "right" else 0
            if all(each.named or each.points[-1][0] > abs(end - each.face) + _MEETS for each in found):
                return side
    return None


def _measure(behind: list[Profile], in_front: list[Profile], section: Section, soil: Soil) -> None:
    """Uneven ground is replaced by a slope that lies above it behind the wall, and below it in front."""
    retained = max(behind, key=lambda profile: profile.level)
    outwards = 1 if soil.side == "right" else -1
    soil.surface = [(retained.face + outwards * run, level) for run, level in retained.points]
    soil.measured["ground.freeboard"] = max(round(section.top - retained.level), 0)
    rises = [(run, level - retained.level) for run, level in retained.points if run > _SHORTEST / 2]
    slope = max(rise / run for run, rise in rises)
    if slope > 0.005:
        soil.gradient = slope
        soil.measured["ground.slope"] = round(math.degrees(math.atan(slope)), 1)
        crest = max(rise for _, rise in rises)
        if any(rise >= crest - _MEETS and run < rises[-1][0] - _SHORTEST for run, rise in rises):
            soil.measured["ground.slope_length"] = soil.slope_length = round(crest / slope)
    if not in_front:
        return
    front = min(in_front, key=lambda profile: profile.level)
    toe = abs(front.face - (0 if soil.side == "right" else section.base_width))
    runs, levels = zip(*front.points, strict=True)
    level = min(
        front.level, float(np.interp(toe, runs, levels)), *(y for run, y in front.points if run < toe)
    )
    soil.measured["ground.depth_over_toe"] = max(round(level - section.base_thickness), 0)
    if (drop := round(section.base_thickness - level)) > _MEETS:
        keys = ("ground.excavation",)
        soil.measured[keys[0]] = drop + round(min(0.1 * (retained.level - level), 500))  # and the unplanned
        words = (
            f"The ground in front is drawn {drop} mm below the top of the base; write {keys[0]} = "
            f"{soil.measured[keys[0]]} for this wall"
        )
        soil.questions.append(Question(words, keys, enough=(keys, drop)))
    fall = max(((level - y) / (run - toe) for run, y in front.points if run > toe + _SHORTEST / 2), default=0)
    if fall > 0.02:
        soil.measured["ground.front_slope"] = round(math.degrees(math.atan(min(fall, _STEEPEST))), 1)


def _profiles(scene: Scene, side: Side) -> list[Profile]:
    """The ground lines on one side. Where some are named as such, the others are something else."""
    sign, section = _OUTWARDS[side], scene.section
    usable = np.isin(scene.roles, ("outline", "ground"))
    lines = scene.lines[usable]
    on_ground_layer = scene.roles[usable] == "ground"
    backwards = (lines[:, 1, 0] - lines[:, 0, 0]) * sign < 0
    lines[backwards] = lines[backwards, ::-1]
    run = (lines[:, 1, 0] - lines[:, 0, 0]) * sign
    gentle = (run > 0) & (np.abs(lines[:, 1, 1] - lines[:, 0, 1]) <= _STEEPEST * run)
    lines, on_ground_layer = lines[gentle], on_ground_layer[gentle]
    across, up = np.abs(lines[:, 1] - lines[:, 0]).T
    is_bank = (up > 0.02 * across) & (across > 0.5 * section.top)
    reach = np.where(on_ground_layer, _NAMED_MEETS, np.where(is_bank, _SLOPING_MEETS, _MEETS))
    starts = (scene.distances(lines[:, 0]) <= reach) & (lines[:, 0, 1] > 2 * _MEETS)
    starts &= ~shapely.intersects_xy(section.polygon.buffer(2), lines[:, 1, 0], lines[:, 1, 1])
    found = {}
    for index in np.flatnonzero(starts):
        face = _face(section, side, lines[index, 0, 1])
        inside = (face - lines[index, 0, 0]) * sign
        if (lines[index, 1, 0] - face) * sign <= 0 or (
            inside > _MEETS and lines[index, 0, 1] < section.top - 2
        ):
            continue
        if not on_ground_layer[index] and _comes_through_the_stem(lines, index, sign, section):
            continue
        chain = _followed(lines, index, sign)
        named = _name(scene, chain)
        is_named = bool(on_ground_layer[index]) or named == "ground"
        length = (chain[-1, 0] - face) * sign
        if named != "other" and length >= _SHORTEST and (is_named or not _is_a_mark(scene, chain, side)):
            points = tuple((max((x - face) * sign, 0.0), y) for x, y in chain.tolist())
            found[round(points[0][1])] = Profile(points, is_named, face)
    return [each for each in found.values() if each.named] or list(found.values())


def _is_a_mark(scene: Scene, chain: Floats, side: Side) -> bool:
    """An annotation, or a section's cut line or a level, which goes on beyond the other face."""
    section, level = scene.section, chain[0, 1]
    far_face = _face(section, _OTHER[side], level)
    lines = scene.lines[(np.abs(scene.lines[:, :, 1] - level) < 2).all(axis=1)]
    beyond = (lines[:, :, 0] - far_face) * -_OUTWARDS[side]
    goes_on = ((np.abs(beyond.min(axis=1)) <= _MEETS) & (beyond.max(axis=1) >= _SHORTEST)).any()
    return bool(goes_on and level > section.top / 2) or _is_annotation(scene, chain)


def _comes_through_the_stem(lines: Floats, index: np.intp, sign: int, section: Section) -> bool:
    """Whether the line only carries on a chain, such as an arc, that has crossed the stem from beyond it."""
    behind = _followed(lines[:, ::-1], index, -sign)
    return len(behind) > 2 and LineString(behind).crosses(section.polygon.buffer(-_MEETS))


def _face(section: Section, side: Side, level: float) -> float:
    """x of the concrete's outside at a level."""
    end = section.base_width if side == "right" else 0.0
    overhang = section.heel_top if side == "right" else section.toe_top
    if overhang and level <= section.base_depth(end) + 2:
        return end
    return section.stem_faces(level)[side == "right"]


def _followed(lines: Floats, index: np.intp, sign: int) -> Floats:
    """From stretch to stretch, away from the wall; at a fork, along the longest."""
    chain = [lines[index, 0], lines[index, 1]]
    while True:
        onward = (np.abs(lines[:, 0] - chain[-1]).max(axis=1) <= _MEETS) & (
            (lines[:, 1, 0] - chain[-1][0]) * sign > 0
        )
        if not onward.any():
            return np.array(chain)
        ends = lines[onward, 1]
        chain.append(ends[np.argmax(ends[:, 0] * sign)])


def _beside(scene: Scene, chain: Floats) -> list[str]:
    line = LineString(chain)
    found = []
    for text in scene.texts:
        tip = scene.pointed_at(text)
        if line.distance(shapely.Point(tip) if tip else Polygon(text.corners())) <= (
            _MEETS if tip else 1.5 * text.height
        ):
            found.append(text.text)
    return found


def _name(scene: Scene, chain: Floats) -> str | None:
    names = {line_named(text) for text in _beside(scene, chain)}
    return "ground" if "ground" in names else "other" if "other" in names else None


def _is_annotation(scene: Scene, chain: Floats) -> bool:
    """An exploded dimension's extension line, a level mark, a leader, or the edge of a slab or a pipe."""
    (start_x, _), (end_x, end_y) = chain[0], chain[-1]
    xs, ys = scene.lines[:, :, 0], scene.lines[:, :, 1]
    plumb = (np.abs(xs[:, 0] - xs[:, 1]) < 2) & (np.abs(ys[:, 0] - ys[:, 1]) > 100)
    near_end = np.abs(xs[:, 0] - end_x) <= min(0.4 * abs(end_x - start_x), 400)
    if (plumb & near_end & (ys.min(axis=1) <= end_y + 2) & (ys.max(axis=1) >= end_y - 2)).any():
        return True
    if any(names_level(text) for text in _beside(scene, chain)):
        return True
    end = shapely.Point(end_x, end_y)
    across, up = np.abs(np.diff(chain, axis=0)).T
    may_be_leader = (up > _FLATTEST_LEADER * across).any()
    return any(
        Polygon(text.corners()).distance(end)
        <= (1.5 * leader_reach(text) if may_be_leader and not names_slope(text.text) else text.height)
        for text in scene.texts
    )


def _points_across_the_stem(scene: Scene, text: Text) -> bool:
    """Whether plain lines, as of an exploded leader, run from the text to the stem's other side."""
    section = scene.section
    lines = np.concatenate([scene.lines, scene.lines[:, ::-1]])
    strokes = np.tile([id(stroke) for stroke in scene.strokes], 2)
    is_free = scene.distances(lines[:, 0]) > 2  # so that the way does not go on round the outline
    lines, strokes = lines[is_free], strokes[is_free]
    onward = shapely.distance(Polygon(text.corners()), shapely.points(lines[:, 0])) < leader_reach(text)
    onward &= shapely.distance(section.polygon, shapely.points(lines[:, 0])) > 0
    middle = sum(section.stem_faces(section.top)) / 2
    for _ in range(_LEADER_LEGS):
        onward = np.isin(strokes, strokes[onward])  # an arc or a polyline is one leg
        ends = lines[onward, 1]
        if ((ends[:, 0] - middle) * (text.centre[0] - middle) < 0).any():
            return True
        onward = np.isin((lines[:, 0] @ (1, 1j)).round(), (ends @ (1, 1j)).round())
    return False


def _labelled_sides(scene: Scene) -> dict[Side, str]:
    """Each side on which some label puts the soil, and that label."""
    section = scene.section
    sides: dict[Side, str] = {}
    for text in scene.texts:
        kind = side_named(text.text)
        if kind is None:
            continue
        tip = scene.pointed_at(text)
        if tip is None and _points_across_the_stem(scene, text):
            continue
        x, y = tip or text.centre
        front, rear = section.stem_faces(y)
        margin = 0.5 * section.top
        if kind in ("heel", "toe"):
            in_place = -margin <= y <= section.top / 2
        else:  # fill is placed over the toe as well
            in_place = section.base_thickness + 0.35 * section.stem_height <= y <= section.top + margin / 2
        if in_place and -margin <= x <= section.base_width + margin and not front + 2 < x < rear - 2:
            side: Side = "left" if x < (front + rear) / 2 else "right"
            sides.setdefault(side if kind in ("heel", "soil") else _OTHER[side], text.text)
    return sides
