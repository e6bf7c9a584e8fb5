"""Counterforts, buttresses, piles and anchors in elements of their own, or as solids apart in the wall's."""

import math
from dataclasses import replace

import numpy as np

from rw_bim.model.wall import Segment
from rw_bim.readers.ifc.elements.element import Element
from rw_bim.readers.ifc.geometry.mesh import Floats, Solid
from rw_bim.readers.ifc.sections.axis import JOINT
from rw_bim.readers.ifc.sections.cutter import Cutter
from rw_bim.readers.ifc.sections.scene import Box, View
from rw_bim.readers.ifc.surroundings.contacts import view_towards

RIBS = "counterforts or buttresses"
_LONGEST_RIB = 1200.0  # mm along the wall
_NO_ANCHORS = ("STRINGER", "RAFTER", "PURLIN", "JOIST", "MULLION")
_WIDEST_PILE = 2000.0


def find_supports(
    cutter: Cutter, segments: list[Segment], others: list[Element], base: list[Element]
) -> dict[Element, str]:
    """Each element that is or holds a support, with its kind. One element may hold a whole row of them."""
    deep = min(s.level + s.section.polygon.bounds[1] for s in segments) - 1000
    high = max(s.level + s.section.base_thickness + 0.3 * s.section.stem_height for s in segments)
    supports = {}
    for other in (*others, *base, *cutter.stem):
        view = view_towards(cutter, other)
        if not _lies_by(view.box(other), segments):
            continue
        is_own = other in base or other in cutter.stem
        top = math.inf if other in cutter.stem else high
        kind = "" if is_own else _kind(cutter, other, segments)
        if not kind and (other.low[2] < deep or other.high[2] > top or other.role == "anchor"):
            members = _members(other, view, (deep, top) if is_own else None)
            kind = next(filter(None, (_kind(cutter, member, segments) for member in members)), "")
        if kind:
            supports[other] = kind
    return supports


def _nearest(box: Box, segments: list[Segment]) -> Segment:
    middle = (box.start + box.end) / 2
    return min(segments, key=lambda segment: max(segment.start - middle, middle - segment.end))


def _lies_by(box: Box, segments: list[Segment]) -> bool:
    if box.end < segments[0].start + JOINT or box.start > segments[-1].end - JOINT:
        return False
    segment = _nearest(box, segments)
    return (
        segment.offset - JOINT <= box.right
        and box.left <= segment.offset + segment.section.base_width + JOINT
    )


def _kind(cutter: Cutter, other: Element, segments: list[Segment]) -> str:
    view = view_towards(cutter, other)
    box = view.box(other)
    if not _lies_by(box, segments):
        return ""
    segment = _nearest(box, segments)
    kinds = (_is_pile, "piles"), (_is_anchor, "anchors"), (_is_rib, RIBS)
    return next((kind for fits, kind in kinds if fits(other, view, box, segment)), "")


def _members(element: Element, view: View, body: tuple[float, float] | None) -> list[Element]:
    """Its parts that stand apart in plan. With `body`, only what reaches out beyond those two heights."""
    lines = np.concatenate([solid.points[solid.edges[:, :2]] for solid in element.solids])
    if body:
        lines = lines[((lines[:, :, 2] < body[0]) | (lines[:, :, 2] > body[1])).any(axis=1)]
    groups = [lines] if len(lines) else []
    for axis in (0, 1):
        groups = [part for group in groups for part in _apart(group, view.leg.local(group)[:, :, axis])]
    if len(groups) < 2 and not body:
        return []
    no_faces = np.empty((0, 3), dtype=np.intp)
    return [replace(element, solids=[Solid(group.reshape(-1, 3), no_faces)]) for group in groups]


def _apart(lines: Floats, spans: Floats) -> list[Floats]:
    order = spans.min(axis=1).argsort()
    starts, ends = spans.min(axis=1)[order], np.maximum.accumulate(spans.max(axis=1)[order])
    return np.split(lines[order], np.flatnonzero(starts[1:] > ends[:-1] + JOINT) + 1)


def _in_section(view: View, other: Element, segment: Segment) -> Floats:
    return np.subtract(view.leg.local(other.points), (0, segment.offset, segment.level))


def _is_pile(other: Element, view: View, box: Box, segment: Segment) -> bool:
    """It goes well down from the base's underside, and its head lies within the base."""
    section = segment.section
    reaches = segment.level - 200 - (section.key.depth if section.key else 0) < box.top
    if (
        not reaches
        or box.bottom > segment.level - 1000
        or box.top > segment.level + section.top / 2 + section.base_thickness
    ):
        return False
    points = _in_section(view, other, segment)
    head = points[points[:, 2] > points[:, 2].max() - 400]
    if not (head[:, 1].max() > 0 and head[:, 1].min() < section.base_width):
        return False
    named = other.role == "pile" or other.suggests("pile")
    return named or bool(np.ptp(head[:, :2], axis=0).max() < min(_WIDEST_PILE, (box.top - box.bottom) / 2))


def _is_anchor(other: Element, view: View, box: Box, segment: Segment) -> bool:
    """It starts in the stem and runs far back: named as an anchor, or slender and falling as one does."""
    section = segment.section
    if other.suggests("furniture") or getattr(other.entity, "PredefinedType", None) in _NO_ANCHORS:
        return False
    if other.role not in ("anchor", "member", "other") or box.right - box.left < (
        1500 if other.role == "anchor" else 3000
    ):
        return False
    points = _in_section(view, other, segment)
    front, rear = section.front[0][0], section.rear[0][0]
    if points[:, 1].min() > rear + 4 * JOINT or points[:, 1].max() < front - 4 * JOINT:
        return False
    distances = np.abs(points[:, 1] - (front + rear) / 2)
    head, tip = points[distances.argmin()], points[distances.argmax()]
    if not -JOINT < head[2] < section.top + 4 * JOINT:
        return False
    fall = math.degrees(math.atan2(head[2] - tip[2], abs(tip[1] - head[1])))
    return other.role == "anchor" or (box.end - box.start < 400 and fall > 9 and distances.min() < 1000)


def _is_rib(other: Element, view: View, box: Box, segment: Segment) -> bool:
    """It stands on the base, against the stem. A wall that runs on well past the base is a cross wall."""
    section = segment.section
    base_top = segment.level + section.base_thickness
    named = other.suggests("rib")
    if not 100 <= box.end - box.start <= _LONGEST_RIB or other.material.substance == "other":
        return False
    if box.bottom > base_top + 4 * JOINT or box.top < base_top + 0.3 * section.stem_height:
        return False
    left, right = box.left - segment.offset, box.right - segment.offset
    front, rear = section.front[0][0], section.rear[0][0]
    touches = left < rear + JOINT and right > front - JOINT
    stands_out = max(front - left, right - rear) > 200
    return (
        touches and stands_out and (named or (left > -4 * JOINT and right < section.base_width + 4 * JOINT))
    )
