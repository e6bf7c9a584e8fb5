"""The lengths that a drawing states of a figure: in dimensions, exploded ones, and loose numbers."""

import re
from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple

import numpy as np
import shapely

from rw_bim.readers.dxf.drawn.sketch import Floats, Sketch, Text, around, local_text, size_of
from rw_bim.readers.dxf.shapes.figures import Figure
from rw_bim.readers.dxf.shapes.upright import squared
from rw_bim.readers.recognition.drawing_words import names_bars, says_varies

UNITS = {"mm": 1.0, "m": 1000.0, "cm": 10.0, "in": 25.4, "ft": 304.8}  # the likeliest first

_ON_A_CORNER = 3e-3  # of the figure's size
_SHORTEST, _LONG = 0.012, 0.3  # likewise
_MOST_CORNERS = 30
_MOST_STOPS = 12  # to either side of a text

_REMARK = re.compile(
    r"\b(?:min|max|typ|nom|approx|ca)\b\.?|[()±~≈*]|^(?:[^\W\d]\w?|[\d.,]+ ?[@x×] ?[\d.,]+) ?=|\[.*\]",
    re.IGNORECASE,
)
_AT_LEAST = re.compile(r"min|[>≥]", re.IGNORECASE)
_AT_MOST = re.compile(r"max|[<≤]", re.IGNORECASE)
_BETWEEN_SIZES = re.compile(
    r"\b(?:to|bis|[aà]|or|min|max)\b\.?|[–~…÷()]|\.\.+|(?<!['′])(?<!['′] )-", re.IGNORECASE
)
_WORDS = re.compile(r"(?!(?:mm|cm|in|ft)\b)(?<![^\W\d])[^\W\d]{2,}\.?", re.IGNORECASE)
_SIZE_WORDS = re.compile(r"\b(?:thk|thick|wide|high|deep|clear|overall|o/a)\b\.?", re.IGNORECASE)
_METRIC = re.compile(r"(\d+|(?=\.))(?:[.,](\d+))? ?(mm|cm|m|in|ft)?\.?", re.IGNORECASE)
_IMPERIAL = re.compile(
    r"""(?:([\d.]+)['′] ?-? ?)?(?:(\d+(?:\.\d+)?)?(?:(?:^|[ -])(\d+)/([1-9]\d*))? ?(?:["″]|''))?"""
)
_HEIGHT = re.compile(r"""["']?[Hh][\dw]?["']?""")
_THOUSANDS = re.compile(r"(?<=\d)[ \u00a0\u202f](?=\d{3}\b)")
# Such as H, B1, 0.6H or H/10, whose values stand in a table.
_SYMBOL = re.compile(r"""["'(]?(?:[\d.]+ ?(?=[A-Z]))?[^\W\d]\w?(?:/\d+)?["')]?""")


class Written(NamedTuple):
    """A length as the drawing states it, and the stretch of the figure's frame that it spans."""

    text: str
    value: float  # 0 for a letter
    rounding: float = 0.0
    unit: str | None = None
    drawn: float = 0.0  # in drawing units
    axis: int | None = None  # None for one that slopes
    low: float = 0.0
    others: tuple[float, ...] = ()  # further stretches that it may mean

    def fits(self, scale: float, system: Sequence[str]) -> bool:
        return any(
            abs(self.value * UNITS[unit] - drawn * scale)
            <= max(
                min(self.rounding, 0.02 * self.value) * UNITS[unit],
                0.004 * drawn * scale,
                min(2, 0.02 * drawn * scale),
            )
            for unit in ([self.unit] if self.unit else system)
            for drawn in (self.drawn, *self.others)
        )


class Stated(NamedTuple):
    lengths: list[Written]  # that measure the figure
    letters: list[Written]  # dimensions of it that give no number
    loose: list[Written]  # numbers that only stand where a dimension of it would


def parse_length(text: str) -> Written | None:
    plain = _THOUSANDS.sub("", _REMARK.sub("", text).strip())
    if len(plain) > 24:
        return None
    if match := _METRIC.fullmatch(plain):
        value, unit = float(f"0{match[1]}.{match[2] or 0}"), match[3] and match[3].lower()
        if unit == "mm" and len(match[2] or "") == 3 and value < 100:  # 3,400 mm
            value *= 1000
        return Written(text, value, 0.5 * 10 ** -len(match[2] or ""), unit) if value else None
    match = _IMPERIAL.fullmatch(plain)
    if not match or not re.fullmatch(r"\d*(?:\.\d+)?", match[1] or ""):
        return None
    inches = 12 * float(match[1] or 0) + float(match[2] or 0) + int(match[3] or 0) / int(match[4] or 1)
    return Written(text, inches, 0.5, "in") if inches else None


def _on_a_dimension_line(text: str, words: re.Pattern[str] = _WORDS) -> Written | None:
    """There "300 THK" is a length too, and "H" or "3000 TO 4500" one with no value; "T16 @ 150" is none."""
    if says_varies(text):
        return Written(text, 0)
    if number := parse_length(text):
        return number
    sizes = [parse_length(part) for part in _BETWEEN_SIZES.split(text) if part.strip(" .,")]
    if len(sizes) == 2 and sizes[0] and sizes[1]:
        in_two_units = any(
            sizes[0]._replace(drawn=sizes[1].value).fits(UNITS[sizes[1].unit or unit], list(UNITS))
            for unit in ("mm", "in")
        )
        return sizes[0]._replace(text=text) if in_two_units else Written(text, 0)
    if number := parse_length(words.sub("", text)):
        return number._replace(text=text)
    return Written(text, 0) if _SYMBOL.fullmatch(_REMARK.sub("", text).strip()) else None


def stated_lengths(figure: Figure, sketch: Sketch, texts: list[Text]) -> Stated:
    corners = shapely.get_coordinates(squared(figure.polygon)[0])
    size = size_of(figure.polygon)
    found = list(_dimensions(figure, sketch, corners))
    lines = figure.frame.local(sketch.lines[sketch.lines_in(around(figure.drawn, size))])
    outside = lines[~shapely.intersects_xy(figure.polygon.buffer(_ON_A_CORNER * size), *lines.mean(axis=1).T)]
    straight = _straight(lines), _straight(outside)
    likely: list[Written] = []  # by lines that may be a dimension's
    alone: list[Written] = []
    elsewhere: list[Written] = []  # with a dimension line that joins no corners
    for text in (local_text(each, figure.frame) for each in texts):
        if (written := _on_a_dimension_line(text.text, _SIZE_WORDS)) is None:
            continue
        spans = dict(_between_extension_lines(text, *straight))
        own = [span for span in spans if span[2] > _SHORTEST * size and _joins_corners(span, corners, size)]
        midway = _between_corners(text, corners)
        if any(spans[span] for span in own):
            found.append(_spanning(written, own, list(spans)))
        elif own and written.value:
            likely.append(_spanning(written, own, [*spans, *midway]))
        elif midway and parse_length(text.text):
            (elsewhere if any(spans.values()) else alone).append(_spanning(written, midway, midway))
        elif _HEIGHT.fullmatch(text.text) and (
            tall := [span for span in midway if span[0] and span[2] > size / 2]
        ):
            found.append(_spanning(written, tall, tall))
    lengths = [each for each in found if each.value] or _agreeing([*likely, *alone, *elsewhere])
    loose = [each for each in alone if each.drawn > 0.4 * size and re.search(r"\d{3}|\d[.,'m]", each.text)]
    return Stated(lengths, [each for each in found if not each.value], likely + loose)


_Span = tuple[int, float, float]  # axis, start, length


def _spanning(written: Written, own: list[_Span], every: list[_Span]) -> Written:
    axis, low, drawn = max(own, key=lambda span: span[2])
    return written._replace(drawn=drawn, axis=axis, low=low, others=tuple(span[2] for span in every))


def _ends_on_corners(span: _Span, corners: Floats, size: float) -> int:
    axis, low, length = span
    return int((np.abs(corners[:, axis, None] - (low, low + length)).min(axis=0) < _ON_A_CORNER * size).sum())


def _joins_corners(span: _Span, corners: Floats, size: float) -> bool:
    return _ends_on_corners(span, corners, size) == 2


def _dimensions(figure: Figure, sketch: Sketch, corners: Floats) -> Iterator[Written]:
    """Those from one of its corners to another, and long ones from a corner to, say, the ground."""
    size = size_of(figure.polygon)
    close = set(sketch.dimensions_in(around(figure.drawn, 0.4 * size)))
    for dimension in sketch.dimensions_in(around(figure.drawn, size)):
        ends = figure.frame.local([dimension.start, dimension.end])
        along = figure.frame._replace(origin=(0, 0)).local(dimension.along)
        axis, drawn = int(np.abs(along).argmax()), float(abs((ends[1] - ends[0]) @ along))
        written = _on_a_dimension_line(dimension.text)
        if written is None and dimension.text and not names_bars(dimension.text):
            written = Written(dimension.text, 0)
        if written is None or drawn < _SHORTEST * size:
            continue
        if abs(along[axis]) < 0.9999:
            if (np.hypot(*(corners[:, None] - ends).T).min(axis=1) < _ON_A_CORNER * size).all():
                yield written._replace(drawn=drawn)
            continue
        low = float(ends[:, axis].min())
        nearest = corners[np.abs(corners[:, axis, None] - (low, low + drawn)).argmin(axis=0), axis].tolist()
        missed = max(abs(nearest[0] - low), abs(nearest[1] - low - drawn))
        if _ON_A_CORNER * size <= missed < min(_SHORTEST * size, 0.12 * drawn):  # it was not snapped
            written, low, drawn = written._replace(others=(drawn,)), nearest[0], nearest[1] - nearest[0]
        on_corners = _ends_on_corners((axis, low, drawn), corners, size)
        # The least depth of fill is seldom drawn true, and need not be. The greatest height must be.
        limit = _AT_LEAST.search(written.text) or (axis == 0 and _AT_MOST.search(written.text))
        is_a_limit = written.value and limit
        if on_corners + (dimension in close) + (drawn > _LONG * size and not is_a_limit) >= 3:
            yield written._replace(drawn=drawn, axis=axis, low=low)


def _straight(lines: Floats) -> tuple[Floats, Floats]:
    """The level lines and the plumb ones, each as its place across, its start and its end."""
    run = np.abs(lines[:, 1] - lines[:, 0])

    def along(axis: int) -> Floats:
        chosen = lines[run[:, 1 - axis] < 5e-3 * run[:, axis]]
        return np.column_stack([chosen[:, :, 1 - axis].mean(axis=1), np.sort(chosen[:, :, axis])])

    return along(0), along(1)


def _between_extension_lines(
    text: Text, every: tuple[Floats, Floats], outside: tuple[Floats, Floats]
) -> Iterator[tuple[_Span, bool]]:
    """The stretches that a text may measure, as it stands by a line that two others meet.

    One is sure where those two cross the line, and the text stands between them.
    """
    halves = np.ptp(text.corners(), axis=0) / 2
    for axis in (0, 1):
        if axis == 0 and abs(text.along[1]) > 0.5:  # upright text may stand by either; turned text may not
            continue
        at, level, slack = text.centre[axis], text.centre[1 - axis], halves[axis] + 2 * text.height
        places, starts, ends = outside[axis].T
        near = (np.abs(places - level) < halves[1 - axis] + 1.5 * text.height) & (starts < at + slack)
        near &= ends > at - slack
        stops, lows, highs = every[1 - axis].T
        for place in np.unique(places[near]).tolist():
            parts = near & (np.abs(places - place) < 0.1 * text.height)  # the text may break the line
            start, end = starts[parts].min(), ends[parts].max()
            stub = 0.05 * text.height
            by_it = (stops > start - slack) & (stops < end + slack)
            met = np.unique(stops[by_it & (lows < place + stub) & (highs > place - stub)])
            found = np.unique(stops[by_it & (lows < place - stub) & (highs > place + stub)])
            if len(met) == 2:
                yield (axis, met[0], met[1] - met[0]), False
            before, after = found[found < at][-_MOST_STOPS:], found[found > at][:_MOST_STOPS]
            for low, high in product(before.tolist(), after.tolist()):
                is_whole = len(found) == 2 and max(abs(low - start), abs(high - end)) < text.height
                if is_whole or abs((low + high) / 2 - at) < 0.12 * (high - low):
                    yield (axis, low, high - low), True


def _between_corners(text: Text, corners: Floats) -> list[_Span]:
    """The stretches from corner to corner at whose middle the text stands."""
    if len(corners) > _MOST_CORNERS:
        return []
    return [
        (axis, low, high - low)
        for axis in (0, 1)
        for low, high in product(np.unique(corners[:, axis]).tolist(), repeat=2)
        if high > low and abs((low + high) / 2 - text.centre[axis]) < 0.04 * (high - low) + text.height / 2
    ]


def _agreeing(numbers: list[Written]) -> list[Written]:
    """Of numbers that may be anything, those that agree on one scale."""
    best: list[Written] = []
    for ratio in sorted({each.value / drawn for each in numbers[:12] for drawn in each.others}):
        agreeing = {
            each.value: each._replace(drawn=drawn, others=(), axis=each.axis if drawn == each.drawn else None)
            for each in numbers
            for drawn in each.others
            if abs(each.value / drawn / ratio - 1) < 0.005
        }
        best = max(best, list(agreeing.values()), key=len)
    return best if len(best) >= 3 or len(best) == len(numbers) == 2 else []
