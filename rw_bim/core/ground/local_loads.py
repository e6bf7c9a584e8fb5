"""Thrust from loads that cover only part of the ground: lines, strips and a roller."""

import math
from collections.abc import Iterator
from itertools import pairwise

from rw_bim.core.actions import Action
from rw_bim.core.distributed_loads import positive_part, resultant
from rw_bim.core.ground.ground_loads import by_duration, is_on_stem, line_load_x, share_on_heel
from rw_bim.core.ground.thrust import Backfill, Push, Thrust
from rw_bim.model.forces import Force, Piece
from rw_bim.model.formula import Formula
from rw_bim.model.project.settings import Settings
from rw_bim.model.section import Section

COMPACTION = "Compaction"

LINE_THRUST = Formula(
    "Thrust of a line load on an unyielding plane, by elastic theory",
    "F",
    "2 * P / pi * h ** 2 / (a ** 2 + h ** 2)",
    "kN/m",
)
STRIP_TOP = Formula("Depth at which the strip is first felt", "z_1", "a * tan(phi_d)", "m")
STRIP_BOTTOM = Formula("Depth at which it is last felt", "z_2", "(a + b) / sqrt(K_h)", "m")
STRIP_PRESSURE = Formula(
    "Load spread between them", "q", "q_s * min(b / (sqrt(K_h) * (z_2 - z_1)), 1)", "kN/m²"
)
LOCKED_IN = Formula("Pressure locked in by the roller, Ingold", "p_c", "sqrt(2 * P * gamma / pi)", "kN/m²")


def horizontal_loads(section: Section, settings: Settings) -> list[Action]:
    """Line loads on the stem. One above its top reaches it as a force and a couple."""
    actions, top = [], section.top / 1000
    for number, load in enumerate(settings.loads.line, 1):
        if load.direction != "horizontal":
            continue
        level = top if load.height is None else (section.base_thickness + load.height) / 1000
        for word, size, variable in by_duration(load.permanent, load.variable):
            push = size if load.towards == "front" else -size
            force = Force(f"Line load {number}, {word}", push, 0.0, section.rear[-1][0] / 1000, level)
            point = (min(level, top), push, push * max(level - top, 0))
            actions.append(Action(force, "drives" if push > 0 else "resists", variable, True, (), (point,)))
    return actions


def eccentric_loads(section: Section, settings: Settings) -> list[Action]:
    """The couple of each vertical load on the stem, about the centre of the section where it is greatest."""
    actions, top = [], section.top / 1000
    for number, load in enumerate(settings.loads.line, 1):
        if not is_on_stem(load, section):
            continue
        levels = (section.base_thickness, *section.steps, section.top)
        arm = (
            max(sum(section.stem_faces(level)) / 2 for level in levels) - line_load_x(load, section)
        ) / 1000
        for word, size, variable in by_duration(load.permanent, load.variable) if abs(arm) > 1e-4 else ():
            force = Force(f"Eccentricity of line load {number}, {word}", 0.0, 0.0, 0.0, top)
            couple = ((top, 0.0, size * arm),)
            actions.append(Action(force, "drives" if arm > 0 else "resists", variable, True, (), couple))
    return actions


def line_thrusts(fill: Backfill, section: Section, *, behind_heel: bool) -> Iterator[Thrust]:
    """Of the vertical line loads on the retained ground, less the share that a heel in front carries."""
    back = fill.back
    for number, load in enumerate(fill.settings.loads.line, 1):
        x = line_load_x(load, section)
        if load.direction != "vertical" or x <= section.rear[-1][0] or not fill.bands:
            continue
        share = 1 - share_on_heel(x, section) if behind_heel else 1.0
        top, lowest = fill.bands[0].top, back.facets[-1]
        distance = max(abs(x / 1000 - back.x), 0.01)
        for word, size, variable in by_duration(share * load.permanent, share * load.variable):
            fill.working.heading(f"Line load {number}, {word}")
            fill.working(LINE_THRUST, P=size, h=top - lowest.bottom, a=distance)
            pushes = [Push(piece, 0, lowest) for piece in _elastic(size, distance, top, lowest.bottom)]
            yield Thrust(f"Thrust of line load {number}, {word}", pushes, variable, "elastic")


def _elastic(load: float, distance: float, top: float, bottom: float) -> list[Piece]:
    """p = 4P·a²z / π(a² + z²)², as straight pieces that each have its true force and moment."""

    def above(depth: float) -> tuple[float, float]:
        square = distance**2 + depth**2
        about_top = distance * math.atan(depth / distance) - distance**2 * depth / square
        return 2 * load / math.pi * depth**2 / square, 2 * load / math.pi * about_top

    height = top - bottom
    depths = {height * n / 4 for n in range(5)} | {top} | {distance * 1.6**n for n in range(-3, 14)}
    pieces = []
    for upper, lower in pairwise(sorted(depth for depth in depths if depth <= height)):
        length = lower - upper
        if length > 1e-6:
            (force_1, moment_1), (force_2, moment_2) = above(upper), above(lower)
            force, moment = force_2 - force_1, moment_2 - moment_1
            tilt = 6 * (moment - force * (upper + lower) / 2) / length**2
            pieces.append((top - lower, top - upper, force / length + tilt, force / length - tilt))
    return pieces


def strip_thrusts(fill: Backfill, section: Section, beyond: float) -> Iterator[Thrust]:
    """Of the part of each strip that lies further back than `beyond`, in metres."""
    w, back = fill.working, fill.back
    for number, strip in enumerate(fill.settings.loads.strip, 1):
        edge = (section.rear[-1][0] + strip.offset) / 1000
        near, far = max(edge, beyond), edge + strip.width / 1000
        if far <= near or not fill.bands:
            continue
        w.heading(f"Strip {number}")
        distance, width = max(near - back.x, 0.0), far - near
        k = min(band.coefficient.horizontal for band in fill.bands)
        first = w(
            STRIP_TOP,
            a=distance,
            phi_d=min(strength.phi for strength in fill.soil.behind[: fill.bands[-1].layer + 1]),
        )
        last = w(STRIP_BOTTOM, a=distance, b=width, K_h=k)
        for word, size, variable in by_duration(strip.permanent, strip.variable):
            pressure = w(STRIP_PRESSURE, q_s=size, b=width, K_h=k, z_2=last, z_1=first)
            pushes = fill.spread(pressure, back.ground - first, back.ground - last)
            yield Thrust(f"Strip {number}, {word}", pushes, variable, "elastic")


def compaction_thrust(fill: Backfill) -> Iterator[Thrust]:
    """What the roller adds to the soil's own pressure. Near the top the soil holds no more than passive."""
    roller = fill.settings.loads.compaction
    if not roller:
        return
    fill.working.heading(COMPACTION)
    locked = fill.working(LOCKED_IN, P=roller, gamma=fill.site.retained_strata[0].unit_weight)
    pushes = []
    for band in fill.bands:
        k = band.coefficient.horizontal
        rate = (band.top - band.bottom) / (band.stress_bottom - band.stress_top)
        knee = min(max(locked * k, band.stress_top), band.stress_bottom)
        for upper, lower in pairwise(sorted({band.stress_top, knee, band.stress_bottom})):
            high, low = (band.top - (stress - band.stress_top) * rate for stress in (upper, lower))
            extra = (low, high, min(lower / k, locked) - k * lower, min(upper / k, locked) - k * upper)
            pushes += [Push(piece, 0, band.facet) for piece in positive_part(extra)]
    added = resultant(push.piece for push in pushes)[0]
    fill.working.state("Force that compaction adds", "F_c", added, "kN/m")
    yield Thrust(COMPACTION, pushes)
