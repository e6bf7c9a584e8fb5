"""Joins the pieces of a wall into as few segments as its shape allows."""

import math
from dataclasses import replace
from itertools import pairwise

from rw_bim.model.wall import Opening, Segment
from rw_bim.readers.ifc.sections.axis import JOINT
from rw_bim.readers.ifc.sections.cuts import LOWEST_STEM, Cut, difference
from rw_bim.readers.ifc.sections.cutter import Cutter
from rw_bim.readers.ifc.sections.runs import SHORTEST, STEADY, Findings, Piece, follows
from rw_bim.readers.ifc.sections.sampling import Stretch

_STEP = 50.0  # mm between the lengths into which a tapering base is divided
_SHORTEST_STEP = 750.0
_LEVEL = 4.0  # a top that rises by no more is level
_LEAST_GRADIENT = 0.001
_WIDEST_NOTCH = 1500.0


def make_segments(cutter: Cutter, findings: Findings) -> list[tuple[Segment, Cut]]:
    """Each with the cut that it was made from. Adds to the findings' openings and warnings."""
    divided = [part for piece in findings.pieces for part in _in_steps(cutter, piece, findings)]
    pieces = _joined(_without_notches(_joined(divided), findings))
    pieces = _without_scraps(pieces, findings)
    drift = max((_drift(piece) for piece in pieces if len(cutter.axis.legs) == 1), default=0)
    if drift > 5:
        findings.warnings.append(
            f"Its parts are up to {drift:.0f} mm out of line; one section is taken along them."
        )
    return [(_segment(piece), piece.cut) for piece in pieces]


def _in_steps(cutter: Cutter, piece: Piece, findings: Findings) -> list[Piece]:
    """A segment has one base, so a base that tapers is taken in short lengths."""
    stretch = piece.stretches[0] if piece.stretches else None
    if stretch is None:
        return [piece]
    first, last = stretch.first, stretch.last
    rise = last.origin[1] - first.origin[1]
    if abs(rise) > max(_LEAST_GRADIENT * (stretch.sampled[1] - stretch.sampled[0]), 0.5) and (
        _apart_on_a_gradient(first, last) <= stretch.noise
    ):
        start, end = (stretch.along(at, first.origin[1], last.origin[1]) for at in (piece.start, piece.end))
        return [replace(piece, cut=_governing(first, last), levels=(start, end))]
    if stretch.change <= STEADY + stretch.noise:
        return [replace(piece, cut=_typical(cutter, stretch))]
    count = max(1, min(math.ceil(stretch.change / _STEP), int(stretch.length // _SHORTEST_STEP)))
    stations = [stretch.start + stretch.length * number / count for number in range(count + 1)]
    cuts = [stretch.first, *(cutter.cut(stretch.leg, station) for station in stations[1:-1]), stretch.last]
    known = [(station, cut) for station, cut in zip(stations, cuts, strict=True) if cut.is_wall]
    steps = []
    for (start, first), (end, last) in pairwise(known):
        lesser = min(
            first,
            last,
            key=lambda cut: (
                round(cut.found.base_width),
                round(cut.found.stem_thickness),
                round(cut.found.base_thickness),
                -cut.found.top,
            ),
        )
        level = replace(lesser, origin=(lesser.origin[0], (first.origin[1] + last.origin[1]) / 2))
        steps.append(Piece(start, end, level, (first.found.top, last.found.top)))
    findings.warnings.append(
        "Its base tapers or runs askew. It is taken in level lengths, each with its lesser base"
        " and its true height; they and their bars lie up to"
        f" {math.ceil(stretch.change / count / 10) * 10} mm off the model."
    )
    return steps


def _apart_on_a_gradient(a: Cut, b: Cut) -> float:
    return difference(a, replace(b, origin=(b.origin[0], a.origin[1])))


def _level(piece: Piece, station: float) -> float:
    first, last = piece.levels or (piece.cut.origin[1],) * 2
    return first + (last - first) * (station - piece.start) / (piece.end - piece.start)


def _one_gradient(a: Piece, b: Piece) -> tuple[float, float] | None:
    """The levels at the ends of both, if they lie on one gradient. A borrowed section follows it."""
    if _apart_on_a_gradient(a.cut, b.cut) > STEADY / 2:
        return None
    own = [piece for piece in (a, b) if piece.levels]
    if len(own) == 1:
        level = b if own[0] is a else a
        is_free = not level.stretches or level.end - level.start < SHORTEST
        return (_level(own[0], a.start), _level(own[0], b.end)) if is_free else None
    whole = replace(a, end=b.end, levels=(_level(a, a.start), _level(b, b.end)))
    joints = (a, a.end), (b, b.start)
    return whole.levels if all(abs(_level(whole, at) - _level(p, at)) < _LEVEL for p, at in joints) else None


def _typical(cutter: Cutter, stretch: Stretch) -> Cut:
    """Where stem and base are a little out of line, the middle is nearest to both ends."""
    first, last = stretch.first.found, stretch.last.found
    alike = abs(first.top - last.top) <= _LEVEL and abs(first.stem_thickness - last.stem_thickness) < 1
    if alike and stretch.change > 2 and (middle := cutter.cut(stretch.leg, sum(stretch.sampled) / 2)).is_wall:
        return middle
    return _governing(stretch.first, stretch.last)


def _governing(*cuts: Cut) -> Cut:
    """Of sections that hardly differ below their tops: the tallest, then the slightest."""
    tallest = max(cut.found.top for cut in cuts)
    return min(
        (cut for cut in cuts if cut.found.top > tallest - 1),
        key=lambda cut: round(cut.found.polygon.area, -3),
    )


def _prevailing(a: Piece, b: Piece) -> Cut:
    """A scrap at a gentle mitre may be the tallest, but its base is a little too wide."""
    short, long = sorted((a, b), key=lambda piece: piece.end - piece.start)
    if short.end - short.start < 2 * SHORTEST < long.end - long.start and difference(a.cut, b.cut) > 1:
        return long.cut
    return _governing(a.cut, b.cut)


def _joined(pieces: list[Piece]) -> list[Piece]:
    joined: list[Piece] = []
    bends: list[tuple[float, float]] = []  # station and height of each joint within the last piece
    for piece in pieces:
        last = joined[-1] if joined else None
        slopes = bool(last and (last.levels or piece.levels))
        levels = _one_gradient(last, piece) if last and slopes else None
        if last and piece.start - last.end < JOINT and (levels if slopes else _same_body(last, piece)):
            if levels and not piece.levels:
                piece = replace(piece, heights=(last.heights[1],) * 2)
            elif levels and not last.levels:
                last = replace(last, heights=(piece.heights[0],) * 2)
            whole = Piece(
                last.start,
                piece.end,
                _prevailing(last, piece),
                (last.heights[0], piece.heights[1]),
                last.stretches + piece.stretches,
                levels,
            )
            joints = [*bends, (last.end, last.heights[1]), (piece.start, piece.heights[0])]
            slack = _LEVEL + max((stretch.noise for stretch in whole.stretches[-2:]), default=0)
            if not (last.stretches and piece.stretches):
                slack += (
                    0.5
                    * abs(whole.heights[1] - whole.heights[0])
                    / (whole.end - whole.start)
                    * piece.cut.found.stem_thickness
                )
            if all(abs(_height(whole, station) - height) < slack for station, height in joints):
                joined[-1], bends = whole, joints
                continue
        joined.append(piece)
        bends = []
    return joined


def _same_body(a: Piece, b: Piece) -> bool:
    if len(a.cut.found.steps) != len(b.cut.found.steps):
        return False
    if not (a.stretches and b.stretches):
        owns = [
            cut for stretch in (*a.stretches[-1:], *b.stretches[:1]) for cut in (stretch.first, stretch.last)
        ]
        return (
            any(cut is own for cut in (a.cut, b.cut) for own in owns if (cut is a.cut) != bool(a.stretches))
            or difference(a.cut, b.cut) < _LEVEL
        )
    before, after = a.stretches[-1], b.stretches[0]
    drift = max(difference(a.stretches[0].first, b.stretches[-1].last), difference(a.cut, b.cut))
    return follows(before, after) and drift <= STEADY + max(before.noise, after.noise)


def _height(piece: Piece, station: float) -> float:
    share = (station - piece.start) / (piece.end - piece.start)
    return piece.heights[0] + share * (piece.heights[1] - piece.heights[0])


def _without_notches(pieces: list[Piece], findings: Findings) -> list[Piece]:
    """A short dip in a top that is otherwise straight is an opening, not another section."""
    pieces = list(pieces)
    for index in range(1, len(pieces) - 1):
        before, notch, after = pieces[index - 1 : index + 2]
        across = Piece(before.start, after.end, before.cut, (before.heights[0], after.heights[1]))
        tops = before.heights[1], after.heights[0]
        straight = all(
            abs(_height(across, at) - top) < 2 * _LEVEL
            for at, top in zip((before.end, after.start), tops, strict=True)
        )
        if (
            straight
            and after.start - before.end <= _WIDEST_NOTCH
            and max(notch.heights) < min(tops)
            and difference(before.cut, notch.cut) < STEADY
        ):
            level = notch.cut.origin[1]
            findings.openings.append(
                Opening(notch.start, notch.end, level + min(notch.heights), level + max(tops))
            )
            pieces[index] = replace(notch, heights=tops)
    return pieces


def _without_scraps(pieces: list[Piece], findings: Findings) -> list[Piece]:
    """A length too short to hold bars of its own goes to the neighbour that it touches."""
    kept = [piece for piece in pieces if piece.end - piece.start >= SHORTEST] or [
        max(pieces, key=lambda piece: piece.end - piece.start)
    ]
    for scrap in sorted(
        (piece for piece in pieces if not any(piece is other for other in kept)),
        key=lambda piece: min(max(other.start - piece.end, piece.start - other.end) for other in kept),
    ):
        touching = [other for other in kept if max(other.start - scrap.end, scrap.start - other.end) < JOINT]
        if not touching:
            continue
        host = min(touching, key=lambda other: abs(_height(other, scrap.start) - scrap.heights[0]))
        if (
            rise := max(scrap.heights) - max(_height(host, scrap.start), _height(host, scrap.end))
        ) > 2 * JOINT:
            findings.warnings.append(
                f"A short part {scrap.start / 1000:.2f} m along it is {rise:.0f} mm higher than its section."
            )
        top = max(_height(host, scrap.start), _height(host, scrap.end))
        if (
            top - max(scrap.heights) > 2 * JOINT and not host.levels
        ):  # a notch, which the bars must keep clear of
            level = host.cut.origin[1]
            findings.openings.append(Opening(scrap.start, scrap.end, level + min(scrap.heights), level + top))
        start, end = min(host.start, scrap.start), max(host.end, scrap.end)
        host.levels = host.levels and (_level(host, start), _level(host, end))
        host.heights, host.start, host.end = (_height(host, start), _height(host, end)), start, end
    return kept


def _cuts(stretches: list[Stretch]) -> list[Cut]:
    return [stretches[0].first, stretches[-1].last] if stretches else []


def _drift(piece: Piece) -> float:
    apart = _apart_on_a_gradient if piece.levels else difference
    return max((apart(piece.cut, cut) for cut in _cuts(piece.stretches) if cut is not piece.cut), default=0)


def _segment(piece: Piece) -> Segment:
    cut = piece.cut
    lowest = cut.found.base_thickness + LOWEST_STEM
    heights = [max(height, lowest) for height in piece.heights]
    if abs(heights[0] - heights[1]) <= _LEVEL:
        level = cut.found.top if abs(max(heights) - cut.found.top) <= _LEVEL else max(heights)
        first = last = cut.with_height(level).found
    else:
        first, last = (_at_height(piece, height).found for height in heights)
    level, end_level = piece.levels or (cut.origin[1], None)
    return Segment(piece.start, piece.end, first, last, cut.origin[0], level, end_level=end_level)


def _at_height(piece: Piece, height: float) -> Cut:
    """The cut itself where one was made at that height, which keeps a twisted face true."""
    exact = (
        cut
        for cut in _cuts(piece.stretches)
        if abs(cut.found.top - height) < 1.5
        and math.dist(cut.origin, piece.cut.origin) < 0.15
        and difference(cut, piece.cut) < 0.7
    )
    return next(exact, None) or piece.cut.with_height(height)
