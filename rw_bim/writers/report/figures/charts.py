"""The bar chart of utilisations, and moment and shear along a member."""

import math
from collections.abc import Sequence

from rw_bim.model.forces import MemberDiagram
from rw_bim.model.results import Check
from rw_bim.writers.report.document import Picture
from rw_bim.writers.report.figures.canvas import DASHED, DOTTED, GREY, INK, PALE_RED, RED, Canvas
from rw_bim.writers.report.text import figure, utilisation

_PITCH, _UNIT, _LONGEST = 10.5, 85, 1.3  # points a row and for a utilisation of 1; where a bar is cut off
_CHART = 205, 62


def utilisation_chart(checks: Sequence[tuple[str, Check]]) -> Picture:
    canvas = Canvas()
    rows = len(checks) if len(checks) < 7 else -(-len(checks) // 2)
    for index, (name, check) in enumerate(checks):
        x, y = 255 * (index // rows), -_PITCH * (index % rows)
        length = _UNIT * max(0, min(check.severity, _LONGEST))
        fails = not check.passed
        fill = RED if fails else "#d9d9d9" if check.is_detailing_rule else "#9db7cf"
        canvas.box((x, y - 3.5), (x + length, y + 3.5), fill)
        canvas.text((x - 4, y), name, "end", bold=fails)
        label = "FAIL" if check.utilisation is None else utilisation(check) + " FAIL" * fails
        canvas.text((x + max(length, _UNIT) + 3, y), label, "start", bold=fails)
    for column in range(-(-len(checks) // rows)):
        for x, text in ((255 * column, "0"), (255 * column + _UNIT, "1")):
            canvas.line([(x, 6), (x, 4 - _PITCH * rows)], INK, 0.5)
            canvas.text((x, 11), text, colour=GREY)
    return canvas.picture("The highest utilisation of each check: effect over resistance. Above 1 it fails.")


def member_figures(diagram: MemberDiagram) -> list[Picture]:
    positive = {"stem": "the rear face", "key": "the front face"}.get(diagram.member, "the underside")
    axis = "y" if diagram.member in ("stem", "key") else "x"
    moment = _envelope(
        diagram.positions,
        (diagram.moment_max, diagram.moment_min),
        (diagram.moment_resistance_max, [-value for value in diagram.moment_resistance_min]),
        axis,
    )
    shear = _envelope(
        diagram.positions, ([abs(v) for v in diagram.shear],), (diagram.shear_resistance,), axis
    )
    return [
        moment.picture(f"Moment, kNm/m (+ stretches {positive}); resistance dashed."),
        shear.picture("Shear, kN/m; resistance dashed."),
    ]


def _envelope(
    positions: Sequence[float],
    effects: Sequence[Sequence[float]],
    resistances: Sequence[Sequence[float]],
    axis: str,
) -> Canvas:
    canvas, (width, height) = Canvas(), _CHART
    values = [0.0, *(value for curve in (*effects, *resistances) for value in curve if math.isfinite(value))]
    low, high = min(values), max(values)
    rise = height / max(high - low, 1e-9)
    first, last = min(positions), max(positions)
    xs = [width * (position - first) / max(last - first, 1e-9) for position in positions]
    for curve in effects:
        points = [(x, rise * value) for x, value in zip(xs, curve, strict=True) if math.isfinite(value)]
        canvas.area([(xs[0], 0), *points, (xs[-1], 0)], PALE_RED, RED, 0.7)
    for curve in resistances:
        points = [(x, rise * value) for x, value in zip(xs, curve, strict=True) if math.isfinite(value)]
        canvas.line(points, INK, 0.8, DASHED)
    canvas.line([(0, 0), (width, 0)], INK, 0.5)
    canvas.line([(0, rise * high), (0, rise * low)], GREY, 0.4)
    # The effects' peaks are labelled on the axis, with a leader, and the resistances' where they are.
    finite = [value for curve in effects for value in curve if math.isfinite(value)]
    top, foot = max([0, *finite]), min([0, *finite])
    apart = max(0, 9 - rise * (top - foot)) / 2 if min(top, -foot) > 1e-3 else 0
    for value, shift in ((top, apart), (foot, -apart)):
        if abs(value) > 1e-3:
            canvas.text((-3, rise * value), figure(value), "end", (0, shift), RED)
            x = next(x for curve in effects for x, each in zip(xs, curve, strict=True) if each == value)
            if x > 1:
                canvas.line([(0, rise * value), (x, rise * value)], GREY, 0.7, DOTTED)
    for curve in resistances:
        held = [(x, value) for x, value in zip(xs, curve, strict=True) if math.isfinite(value)]
        x, peak = max(held, key=lambda point: abs(point[1]), default=(0, 0))
        if abs(peak) > 1e-3:
            clear = max(peak, top) if peak > 0 else min(peak, foot)  # of an effect that exceeds it
            at = (min(max(x, 14), width - 14), rise * clear)
            canvas.text(at, figure(peak), shift=(0, math.copysign(6, peak)))
    low -= 9 / rise if low < 0 else 0
    canvas.text((0, rise * low), f"{axis} = {figure(round(first))}", "start", (0, -8), GREY)
    canvas.text((width, rise * low), f"{figure(round(last))} mm", "end", (0, -8), GREY)
    return canvas
