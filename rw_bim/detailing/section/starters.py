"""The foot that anchors a stem's bar in the base."""

import math

from rw_bim.detailing.geometry.bending import LENGTH_STEP, Bent
from rw_bim.detailing.geometry.planar import GAP, clipped, length_of, portion, value_at
from rw_bim.detailing.section.envelope import CoverEnvelope
from rw_bim.model.errors import UnsupportedError
from rw_bim.model.reinforcement import Bars
from rw_bim.model.section import Chain


def thickness_of(*layers: Bars | None) -> float:
    return sum(bars.diameter + GAP for bars in layers if bars)


def feet_on_mat(envelope: CoverEnvelope) -> bool:
    """Feet stand on the bottom mat. In a base too thin for that they lie between its main bars."""
    steel, section = envelope.steel, envelope.section
    largest = max((zone.bars.diameter for zone in steel.stem_rear + steel.stem_front), default=0)
    mats = thickness_of(steel.base_bottom, steel.base_distribution, steel.base_top, steel.base_distribution)
    depth = min(
        chain[end][1]
        for chain, end in ((section.toe_top, -1), (section.heel_top, 0), (section.front, 0))
        if chain
    )
    return depth - envelope.covers.top - envelope.covers.bottom - mats >= largest + 30


def foot_level(envelope: CoverEnvelope, diameter: int) -> float:
    mat = (
        thickness_of(envelope.steel.base_bottom, envelope.steel.base_distribution)
        if feet_on_mat(envelope)
        else 0
    )
    return envelope.covers.bottom + mat + diameter / 2


def starter(envelope: CoverEnvelope, line: Chain, top: float, diameter: int, inwards: int) -> Bent:
    """A bar from level `top` down a face's `line`, with its foot turned under the opposite face.

    Where the base ends too soon the foot turns up again. Failing that it points the other way.
    """
    needed, developed = envelope.least_anchorage(diameter, "stem", "front" if inwards > 0 else "rear"), 0.0
    for way in (inwards, -inwards):
        if bent := with_foot(envelope, line, top, diameter, way, needed):
            developed = max(developed, developed_length(envelope, bent, diameter))
            if developed >= needed:
                return bent
    raise UnsupportedError(
        f"the base has room for {developed:.0f} mm of the {needed:.0f} mm that anchor the stem's "
        f"{diameter} mm bars; thicken or widen the base, or use smaller bars"
    )


def developed_length(envelope: CoverEnvelope, bent: Bent, diameter: int) -> float:
    """The length of a starter from the top of the base onwards."""
    (first, corner, *_), level = bent.path, envelope.section.base_thickness
    above = clipped(bent.path, 1, level, math.inf)
    bends = (len(bent.path) - 2) * 0.43 * (bent.shape.bend_radius + diameter / 2)
    return length_of(bent.path) - (length_of(above[0]) if above and first[1] > corner[1] else 0) - bends


def with_foot(
    envelope: CoverEnvelope, line: Chain, top: float, diameter: int, way: int, needed: float = 0
) -> Bent | None:
    steel, radius = envelope.steel, envelope.radius(diameter)
    anchorage = max(envelope.bond[diameter].anchorage, needed)
    down = _down_to_foot(envelope, line, top, diameter)
    x, y = down[-1]
    headroom = thickness_of(steel.base_top, steel.base_distribution) + 5 if feet_on_mat(envelope) else 0
    space = min(
        envelope.reach((x, y), (way, 0), diameter, headroom),
        (envelope.right - x if way > 0 else x - envelope.left) - diameter / 2,
    )
    if way < 0 and steel.front_horizontal_outside and envelope.section.toe < envelope.covers.front:
        space -= thickness_of(steel.stem_horizontal)
    shortest = envelope.shortest_end(diameter)
    if space < shortest - diameter / 2:
        return None
    wanted = max(anchorage, min(envelope.section.stem_thickness, 2 * anchorage)) + LENGTH_STEP
    # The foot is the free dimension: it may come out longer by what the bar's length is rounded up.
    foot = min(
        wanted, max(space - LENGTH_STEP, shortest - diameter / 2), envelope.shapes.widest_load - 2 * diameter
    )
    plain = envelope.bend((*down, (x + way * foot, y)), diameter)
    if plain is None or (missing := anchorage - developed_length(envelope, plain, diameter)) <= 0:
        return plain
    corner = (x + way * space, y)
    rise = envelope.reach(corner, (0, 1), diameter) - LENGTH_STEP
    rise = min(rise, max(missing + radius + LENGTH_STEP, shortest))
    looped = rise > 0 and envelope.bend((*down, corner, (corner[0], y + rise)), diameter)
    return looped or plain


def _down_to_foot(envelope: CoverEnvelope, line: Chain, top: float, diameter: int) -> Chain:
    section, covers = envelope.section, envelope.covers
    level = foot_level(envelope, diameter)
    x, lean = value_at(line, 1, level)
    left = (envelope.left if section.toe_top else covers.front) + diameter / 2
    right = (envelope.right if section.heel_top else section.base_width - covers.rear) - diameter / 2
    if abs(lean) < 1e-3 or left - 0.5 <= x <= right + 0.5:
        return portion(line, 1, level, top)[::-1]
    # A battered face would carry the bar out through the end of the base, so it drops straight.
    upper = portion(line, 1, section.base_thickness, top)
    while len(upper) > 2 and upper[1][1] < section.base_thickness + 10 * diameter:
        upper = upper[1:]  # two bends so close cannot be made
    return (*upper[::-1], (upper[0][0], level))
