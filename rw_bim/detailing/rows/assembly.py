"""The bars of one run, from the section's families to rows."""

import math
from dataclasses import dataclass, field
from itertools import pairwise

from rw_bim.detailing.geometry.plan import interpolate
from rw_bim.detailing.geometry.planar import GAP, evenly
from rw_bim.detailing.rows.ends import end_bars, leg_of, sway_of
from rw_bim.detailing.rows.longitudinal import Layer, raking_rows, rows_along
from rw_bim.detailing.rows.run import Draft, Run
from rw_bim.detailing.rows.setting_out import CongestedError, Positions, set_out
from rw_bim.detailing.rows.transverse import rows_of
from rw_bim.detailing.section.base import key_bars, mats, top_lap
from rw_bim.detailing.section.distribution import (
    base_layers,
    key_layers,
    levels_in,
    stem_bands,
    stem_member,
    upright_layers,
)
from rw_bim.detailing.section.family import Callout, Family, Obstacle
from rw_bim.detailing.section.stem import TAPER_STEP, Face, capping, diagonals, faces_of, verticals
from rw_bim.model.cage import Member
from rw_bim.model.errors import UnsupportedError
from rw_bim.model.reinforcement import Bars

Pair = tuple[Layer, Layer]


@dataclass
class Assembly:
    """A run with its rows, and the layers that corner and trimmer bars lap with."""

    run: Run
    drafts: list[Draft] = field(default_factory=list)
    layers: dict[Member, Pair] = field(default_factory=dict)
    omissions: list[str] = field(default_factory=list)
    is_dodging: bool = False  # transverse bars at more than one spacing pass each other


def assemble(run: Run) -> Assembly:
    envelope, assembly = run.envelope, Assembly(run)
    faces = faces_of(envelope)
    front, rear = (verticals(envelope, face, bool(run.slope)) for face in faces)
    cap = capping(envelope, faces, _tops(run))
    if cap is None and (front or rear):
        assembly.omissions.append("The stem's top is too thin to bend U-bars for it.")
    base, key = mats(envelope), key_bars(envelope)
    stem = rear + front + diagonals(envelope) + ([cap] if cap else [])
    families = base + key + stem
    if not families:
        return assembly
    obstacles = [obstacle for family in families for obstacle in family.obstacles]
    try:
        found, closed = _set_out(run, families, closed=True), True
    except CongestedError:
        found, closed = _set_out(run, families, closed=False), False
        assembly.omissions.append("The wall is too short for U-bars at its ends.")
    assembly.is_dodging = len({family.callout.bars.spacing for family in families}) > 1
    _base_layers(assembly, obstacles)
    hairpin = cap is not None and cap.bent.shape.form == "hairpin"
    rakers = _stem_layers(assembly, faces, obstacles, hairpin) if stem else []
    if cap and cap.lower_down:
        # Bars along the wall stop short of a sloping top, so only the legs of its U-bars are in their way.
        backs = {each for each in cap.lower_down if not each[5] or each[5][0][1] == each[5][1][1]}
        obstacles = [each for each in obstacles if each not in backs]
    for member in ("base", "key", "stem"):
        for family, positions in zip(families, found, strict=True):
            if family.callout.member == member:
                assembly.drafts += rows_of(run, family, positions)
        if pair := assembly.layers.get(member):
            assembly.drafts += rows_along(run, pair[0]) + rows_along(run, pair[1])
            assembly.drafts += end_bars(run, pair, obstacles) if closed else []
    assembly.drafts += rakers
    return assembly


def _tops(run: Run) -> list[float]:
    """Levels of the top's cover, from the highest down, close enough to show where its U-bars pass."""
    high, low = sorted((run.top(run.plan.start), run.top(run.plan.end)), reverse=True)
    levels = [high]
    if run.slope:
        spare = abs(run.slope) * run.plan.reach * 2 * (run.is_mitred or not run.plan.is_straight)
        high, low = min(high + spare, run.envelope.top), low - spare - TAPER_STEP / 2
        levels = evenly(high, low, 2 + math.floor((high - low) / TAPER_STEP))
        levels += [
            step + each for step in run.envelope.section.steps for each in (-5, 5) if low < step < high - 5
        ]
    return [level - run.top_cover for level in levels]


def _set_out(run: Run, families: list[Family], *, closed: bool) -> list[Positions]:
    """`closed` keeps the outermost bars clear of the bends of U-bars at the run's free ends."""
    plan, envelope = run.plan, run.envelope
    sizes = [
        bars.diameter for bars in (envelope.steel.stem_horizontal, envelope.steel.base_distribution) if bars
    ]
    limits = []
    for end, (kind, _, _) in enumerate(plan.ends):
        keep = max(run.end_cover(end, "stem"), run.end_cover(end, "base"))
        if closed and kind == "free" and sizes:
            size = max(sizes)
            angle = sway_of(run, leg_of(envelope.lap(size, poor=True)))[1]
            keep += 2.5 * size + envelope.radius(size) + GAP + 2 * angle * envelope.section.stem_thickness
        stations = [plan.limit(end, x, keep + GAP) for x in (0.0, plan.width)]
        outermost = (end == 1) == (kind == "mitre")
        limits.append(
            interpolate(max(stations) if outermost else min(stations), plan.stations, plan.distances)
        )
    length = max(plan.distances[-1] - plan.distances[0], limits[1] - limits[0])
    # The bars that cross the most others choose first.
    order = sorted(range(len(families)), key=lambda n: families[n].callout.role != "starter")
    found = set_out(plan, [families[n] for n in order], limits[0], limits[1], length)
    return [positions for _, positions in sorted(zip(order, found, strict=True))]


def _layer(member: Member, position: str, bars: Bars) -> Callout:
    return Callout(f"{position} along", member, "distribution", position, bars)


def _base_layers(assembly: Assembly, obstacles: list[Obstacle]) -> None:
    run, envelope = assembly.run, assembly.run.envelope
    bars = envelope.steel.base_distribution
    if not bars:
        return
    lap, upper_lap = envelope.lap(bars.diameter), top_lap(envelope, bars.diameter)
    slack = run.plan.shrink * run.plan.width
    bottom, top = base_layers(envelope, obstacles, slack, 2 * sway_of(run, leg_of(upper_lap))[0])
    assembly.layers["base"] = (
        Layer(_layer("base", "bottom", bars), bottom, lap),
        Layer(_layer("base", "top", bars), top, upper_lap),
    )
    if envelope.section.key:
        front, rear = key_layers(envelope, obstacles, slack)
        assembly.layers["key"] = (
            Layer(_layer("key", "front face", bars), front, lap),
            Layer(_layer("key", "rear face", bars), rear, lap),
        )


def _stem_layers(
    assembly: Assembly, faces: tuple[Face, Face], obstacles: list[Obstacle], hairpin: bool
) -> list[Draft]:
    """Settle the horizontal bars. Returns the bars that rake with a sloping top."""
    run, envelope = assembly.run, assembly.run.envelope
    bars = envelope.steel.stem_horizontal
    if not bars:
        return []
    size, lap = bars.diameter, envelope.lap(bars.diameter, poor=True)
    bands, member = stem_bands(envelope, faces, size, under_hairpin=hairpin), stem_member(envelope, faces)
    slack = run.plan.shrink * envelope.section.stem_thickness
    levels = [level for band in bands for level in levels_in(*band, bars)]
    layers = upright_layers(member, levels, size, obstacles, slack)
    if any(rear[0] - front[0] < size + GAP / 2 for front, rear in zip(*layers, strict=True)):
        raise UnsupportedError(
            f"the stem is too thin for two layers of vertical and {size} mm horizontal bars with their cover"
        )
    drop = (envelope.top - bands[-1][1] - size) * run.secant + run.top_skew
    headroom = drop + (3 * size + 3 * GAP) * run.secant
    front, rear = (
        Layer(_layer("stem", f"{face.name} face", bars), spots, lap, headroom)
        for face, spots in zip(faces, layers, strict=True)
    )
    assembly.layers["stem"] = (front, rear)
    rakers = []
    corners = sorted({y for face in faces for lift in face.lifts for _, y in lift})
    for low, high, _ in bands if run.slope else ():
        breaks = [low, *(y for y in corners if low < y < high), high + size]
        for bottom, top in pairwise(breaks):
            if top - bottom < 4 * size:
                continue
            samples = evenly(bottom + size, top - size, 2 + int((top - bottom) / 100))
            for side, spots in enumerate(upright_layers(member, samples, size, obstacles, slack + GAP)):
                sign, lean = -1 if side else 1, spots[0][2] / spots[0][3]
                x = sign * max(sign * (spot[0] - lean * spot[1]) for spot in spots)
                ends = [(x + lean * y, y, 0.0, 0.0) for y in (samples[0], samples[-1])]
                name = faces[side].name
                callout = Callout(
                    f"{name} raking", "stem", "distribution", f"{name} face, raking", Bars(size, 0)
                )
                rakers += raking_rows(run, callout, lap, (ends[0], ends[1]), drop)
    return rakers
