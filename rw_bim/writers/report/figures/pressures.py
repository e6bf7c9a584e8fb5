"""Earth and water pressures on the wall, and the pressure under its base."""

import textwrap
from collections.abc import Sequence

import shapely

from rw_bim.model.forces import LoadCase, Piece, Pressure, Situation
from rw_bim.model.results import Case
from rw_bim.model.section import Section
from rw_bim.writers.report.document import Picture
from rw_bim.writers.report.figures.canvas import (
    BLUE,
    CONCRETE,
    DOTTED,
    GREY,
    INK,
    PALE_BLUE,
    PALE_RED,
    RED,
    Canvas,
    fitted,
)
from rw_bim.writers.report.figures.ground import front_ground, retained_ground
from rw_bim.writers.report.figures.section import underside
from rw_bim.writers.report.text import figure, sentence

_MM = 1000
_SLOT = 50  # points: the least room for a diagram and its name
_PER_ROW = 6


def pressure_figures(case: Case, situation: Situation) -> list[Picture]:
    """Each pressure in a diagram of its own, level with the wall; several pictures where there are many."""
    shown = [pressure for pressure in situation.pressures if _peak(pressure.pieces) > 1e-6]
    caption = (
        f"Horizontal pressures in {situation.combination.name}, kN/m², before the partial factors on actions."
    )
    rows = -(-len(shown) // _PER_ROW)
    groups = [shown[row * len(shown) // rows : (row + 1) * len(shown) // rows] for row in range(rows)]
    return [_pressure_canvas(case, group).picture(caption) for group in groups]


def _peak(pieces: Sequence[Piece]) -> float:
    return max((abs(value) for piece in pieces for value in piece[2:]), default=0)


def _pressure_canvas(case: Case, pressures: Sequence[Pressure]) -> Canvas:
    section, site = case.section, case.site
    levels = [_MM * level for pressure in pressures for piece in pressure.pieces for level in piece[:2]]
    bottom = min(underside(section), *levels)
    canvas = fitted((section.base_width, max(section.top, *levels) - bottom), (120, 125))
    pt = canvas.pt
    canvas.line(retained_ground(site, section.base_width + 6 * pt), GREY, 0.7)
    canvas.line(front_ground(section, site, -6 * pt, excavated=True), GREY, 0.7)
    canvas.area(section.outline, CONCRETE, INK, 0.8)
    peaks = [_peak(pressure.pieces) for pressure in pressures]
    stretch = min(70 / max(peaks), (350 - 36 * len(peaks)) / sum(peaks)) * pt
    edges = {"behind": section.base_width + 12 * pt, "front": -12 * pt}
    for pressure, peak in zip(pressures, peaks, strict=True):
        sign, start = (1 if pressure.side == "behind" else -1), edges[pressure.side]
        slot = max(_SLOT * pt, peak * stretch + 26 * pt)
        _draw_pressure(canvas, pressure, start, sign * stretch)
        if pressure.name == "Earth pressure" and any(stratum.cohesion for stratum in site.retained_strata):
            _draw_crack(canvas, pressure, start, site.retained_level)
            slot = max(slot, (_SLOT + 8) * pt)
        for row, words in enumerate(textwrap.wrap(sentence(pressure.name), int(slot / pt / 3.9))):
            canvas.text((start, bottom), words, "start" if sign > 0 else "end", (0, -11 - 8.5 * row), GREY)
        edges[pressure.side] += sign * (slot + 4 * pt)
    return canvas


def _draw_crack(canvas: Canvas, earth: Pressure, axis: float, ground: float) -> None:
    """Above the earth pressure, where cohesion leaves none."""
    foot = _MM * max(level for piece in earth.pieces for level in piece[:2])
    if foot < ground - 1:
        count = 2 + round((ground - foot) / canvas.pt / 4)
        zigzag = [
            (axis + 2 * canvas.pt * (n % 2), foot + (ground - foot) * n / count) for n in range(count + 1)
        ]
        canvas.line(zigzag, INK, 0.6)
        canvas.text((axis, ground), "Tension crack", "start", (5, -3))
        canvas.text((axis, ground), f"to y = {figure(round(foot))}", "start", (5, -11))


def _draw_pressure(canvas: Canvas, pressure: Pressure, axis: float, stretch: float) -> None:
    fill, edge = (PALE_BLUE, BLUE) if "water" in pressure.name.lower() else (PALE_RED, RED)
    corners = []
    for start, end, first, last in pressure.pieces:
        corners += [(_MM * start, first), (_MM * end, last)][:: 1 if start <= end else -1]
    runs = sorted(zip(corners[::2], corners[1::2], strict=True))
    outline = [(axis, runs[0][0][0])]
    for low, high in runs:
        if low[0] - outline[-1][1] > 1:  # a gap between pieces carries nothing
            outline += [(axis, outline[-1][1]), (axis, low[0])]
        outline += [(axis + stretch * abs(value), level) for level, value in (low, high)]
    canvas.area([*outline, (axis, outline[-1][1])], fill, edge)
    # The largest value first; then the ends, and each corner unless the diagram is a curve.
    wanted = [max(corners, key=lambda corner: abs(corner[1])), runs[0][0], runs[-1][1]]
    placed: list[tuple[float, str]] = []
    for level, value in wanted + (corners if len(runs) < 6 else []):
        text = figure(value, 3)
        clear = all(abs(level - at) > 8 * canvas.pt and text != other for at, other in placed)
        if clear and abs(value) > (1e-3 if len(runs) < 6 else 0.05 * abs(wanted[0][1])):
            at = (axis + stretch * abs(value), level)
            canvas.text(at, text, "start" if stretch > 0 else "end", (3 if stretch > 0 else -3, 1))
            placed.append((level, text))


def base_pressure_figure(section: Section, pieces: Sequence[Piece], load_case: LoadCase | None) -> Picture:
    width = section.base_width
    canvas = Canvas(min(210 / width, 48 / max(section.base_thickness - underside(section), 0.1 * width)))
    pt = canvas.pt
    top = section.base_thickness + 10 * pt
    canvas.shape(section.polygon.intersection(shapely.box(-1, -1e9, width + 1, top)), CONCRETE, INK, 0.8)
    datum, stretch = underside(section) - 3 * pt, 28 * pt / max(_peak(pieces), 1e-9)
    canvas.line([(0, datum), (width, datum)], GREY)
    for start, end, first, last in pieces:
        ends = [(_MM * start, datum - stretch * first), (_MM * end, datum - stretch * last)]
        canvas.area([(_MM * start, datum), *ends, (_MM * end, datum)], PALE_RED, RED)
    (start, _, first, _), (_, end, _, last) = pieces[0], pieces[-1]
    canvas.text((_MM * start, datum - stretch * first / 2), figure(first), "end", (-3, -3))
    canvas.text((_MM * end, datum - stretch * last / 2), figure(last), "start", (3, -3))
    canvas.dimensions([0, _MM * start, _MM * end, width], datum - 41 * pt)
    for third in (width / 3, 2 * width / 3):
        canvas.line([(third, datum), (third, top)], GREY, 0.5, DOTTED)
    if load_case and load_case.vertical > 0:
        x = _MM * load_case.moment / load_case.vertical
        tail = canvas.arrow((min(max(x, 0), width), 0), (0, top / pt + 6), INK, 1.3)
        canvas.text(tail, f"{figure(load_case.vertical)} kN/m at x = {figure(round(x))}", shift=(0, 6))
    lies = "inside" if _MM * (end - start) > width - 0.01 else "outside"
    return canvas.picture(f"Base pressure, kN/m². The resultant lies {lies} the middle third (dotted).")
