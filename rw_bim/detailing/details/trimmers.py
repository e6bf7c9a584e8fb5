"""Bars round an opening: trimmers that replace the bars it cuts, and U-bars that close its edges."""

import math

from rw_bim.detailing.details.fitting import Candidate, Fitter, either_way
from rw_bim.detailing.geometry.bending import Bent
from rw_bim.detailing.geometry.planar import GAP, direction, evenly, portion, value_at, without
from rw_bim.detailing.rows.assembly import Assembly
from rw_bim.detailing.rows.longitudinal import Layer, bar_along, spans_at
from rw_bim.detailing.rows.transverse import fanned
from rw_bim.detailing.section.family import Callout
from rw_bim.detailing.section.starters import foot_level
from rw_bim.detailing.section.stem import Face, closer_size, faces_of
from rw_bim.model.reinforcement import Bars
from rw_bim.model.section import Chain
from rw_bim.model.wall import Opening
from rw_bim.standards.bar_shapes import LENGTH_STEP

_MOST = 8  # trimmers along one edge of one face
_LEAST_SIZE = 12
_CLEAR = 20.0  # mm between two trimmers
_CLOSED_FROM = 300.0  # mm; the edges of a smaller opening get no U-bars


class Trimming:
    """One opening in one run."""

    def __init__(self, assembly: Assembly, number: int, hole: Opening, fitter: Fitter) -> None:
        self.run, self.envelope, self.plan = assembly.run, assembly.run.envelope, assembly.run.plan
        self.layers, self.name, self.hole, self.fitter = (
            assembly.layers["stem"],
            f"opening {number}",
            hole,
            fitter,
        )
        self.faces = faces_of(self.envelope)
        self.bottom = max(hole.bottom, self.envelope.section.base_thickness)
        self.top = min(hole.top, self.envelope.top)
        self.cover = self.envelope.stem_cover

    def fix(self) -> None:
        if self.top <= self.bottom:
            return
        if self.top - self.bottom >= _CLOSED_FROM:
            for sign in (-1, 1):
                self._close_jamb(sign)
        for side, sign in ((1, -1), (1, 1), (0, -1), (0, 1)):
            self._beside(self.faces[side], sign)
            self._across(self.layers[side], side, sign)
        if self.hole.end - self.hole.start >= _CLOSED_FROM:
            for sign in (-1, 1):
                self._close_sill_or_head(sign)

    def _callout(self, name: str, bars: Bars, *, edge: bool = False) -> Callout:
        position = f"{self.name}, {name}"
        return Callout(position, "stem", "edge" if edge else "trimmer", position, bars)

    def _stands_at(self, station: float, xs: list[float], diameter: int) -> bool:
        keep = self.cover + diameter / 2 + self.plan.reach * math.tan(self.plan.skew)
        return all(self.plan.limit(0, x, keep) < station < self.plan.limit(1, x, keep) for x in xs)

    def _free_levels(self, station: float, level: float, diameter: int) -> tuple[float, float] | None:
        """Between which levels a vertical bar through a point has its cover to the top and to openings."""
        keep = self.cover + diameter / 2
        aside = self.run.sideways(keep)
        holes = [
            (o.bottom - keep, o.top + keep)
            for o in self.run.openings
            if o.start - aside < station < o.end + aside
        ]
        top = self.run.top_at_bar(station, diameter) - diameter / 2
        return next((span for span in without((-math.inf, top), holes) if span[0] <= level <= span[1]), None)

    def _upright(
        self, bent: Bent | None, station: float, diameter: int, pivot: float | None = None
    ) -> Candidate | None:
        xs = [x for x, _ in bent.path] if bent else []
        if bent is None or not self._stands_at(station, xs, diameter):
            return None
        path = fanned(self.run, bent.path, station, (min(xs) + max(xs)) / 2 if pivot is None else pivot)[0]
        return Candidate(bent.shape, path, tuple((x, y, station) for x, y in bent.path))

    def _beside(self, face: Face, sign: int) -> None:
        """Vertical trimmers on one side: half the area that the opening cuts, a lap beyond it each way."""
        cut, jamb = face.bars_at(self.bottom), self.hole.end if sign > 0 else self.hole.start
        size = max(cut.diameter, _LEAST_SIZE)
        width = self.hole.end - self.hole.start + 2 * self.cover + cut.diameter
        count = math.ceil(math.ceil(width / cut.spacing) * (cut.diameter / size) ** 2 / 2)
        first = self.run.sideways(self.cover + size / 2) + 1
        if not self._stands_at(jamb + sign * first, [face.lift_at(self.bottom)[0][0]], size):
            return
        callout, start = self._callout(f"{face.name} face, vertical", Bars(size, 0)), first
        self.fitter.missed += max(count - _MOST, 0)
        for _ in range(min(count, _MOST)):
            stations = [jamb + sign * (start + 8 * n) for n in range(math.ceil(cut.spacing / 6))]
            bars = (self._vertical(face, size, s, inset) for inset in self._insets(cut) for s in stations)
            if fixed := self.fitter.fit(callout, bars):
                # One trimmer to each space between the wall's own bars leaves room for the concrete.
                start = abs(fixed.local_path[0][2] - jamb) + max(cut.spacing / 2, size + _CLEAR)

    def _insets(self, cut: Bars) -> tuple[float, ...]:
        """In the main bars' layer, or else inside the horizontal bars."""
        inside = cut.diameter + self.layers[0].callout.bars.diameter + 3 * GAP
        return 0.0, inside, inside + 25

    def _vertical(self, face: Face, size: int, station: float, inset: float) -> Candidate | None:
        envelope, lap = self.envelope, self.envelope.lap(size) + LENGTH_STEP
        free = self._free_levels(station, self.bottom, size)
        if free is None:
            return None
        line = face._replace(cover=face.cover + inset).line(face.lift_at(self.top - 1), size)
        up, down = direction(*line[-2:]), direction(line[1], line[0])
        highest = line[-2][1] + up[1] * envelope.reach(line[-2], up, size)
        lowest = line[1][1] + down[1] * envelope.reach(line[1], down, size)
        floor = foot_level(envelope, size) + 2 * size + 40 if envelope.section.base_thickness else lowest
        under_cap = closer_size(envelope) + GAP if inset else 0
        low, high = (
            max(self.bottom - lap, lowest, floor, free[0]),
            min(self.top + lap, highest, free[1] - under_cap),
        )
        if high - low < _CLOSED_FROM:
            return None
        path = portion(line, 1, low, high)
        return self._upright(envelope.bend_or_trim(path, size), station, size, path[-1][0])

    def _across(self, layer: Layer, side: int, sign: int) -> None:
        """Horizontal trimmers above or below: half the area that the opening cuts."""
        own = layer.callout.bars
        size, keep = max(own.diameter, _LEAST_SIZE), self.cover + 1.5 * own.diameter + GAP
        cut = sum(self.hole.bottom - keep < spot[1] < self.hole.top + keep for spot in layer.spots)
        count = max(math.ceil(cut * (own.diameter / size) ** 2 / 2), 1)
        edge, first = self.hole.top if sign > 0 else self.hole.bottom, self.cover + 1.5 * size + GAP + 1
        spots = [spot for spot in layer.spots if sign * (spot[1] - edge) > first]
        if not spots or not (self.top - self.bottom >= _CLOSED_FROM or cut):
            return
        callout = self._callout(f"{self.faces[side].name} face, horizontal", Bars(size, 0))
        wide = layer._replace(callout=callout._replace(bars=Bars(size, own.spacing)))
        for _ in range(min(count, _MOST, 2 * len(spots))):
            levels = [edge + sign * (first + 10 * n) for n in range(math.ceil(own.spacing / 5))]
            bars = (
                self._horizontal(wide, side, y, (size - own.diameter) / 2 + inset)
                for inset in (0, 15, 35)
                for y in levels
            )
            if fixed := self.fitter.fit(callout, bars):
                first = abs(fixed.local_path[0][1] - edge) + size + _CLEAR

    def _horizontal(self, layer: Layer, side: int, y: float, inset: float) -> Candidate | None:
        below = [spot for spot in layer.spots if spot[1] <= y]
        x, level, step_x, step_y = next((spot for spot in layer.spots if spot[1] >= y), (0, math.inf, 0, 0))
        if not below or level - below[-1][1] > layer.callout.bars.spacing + 1 or not step_y:
            return None
        if any(below[-1][1] < step < level for step in self.envelope.section.steps):
            return None
        x += step_x / step_y * (y - level) + (-inset if side else inset)
        lap = self.envelope.lap(layer.callout.bars.diameter, poor=True) + 2 * self.cover
        middle = (max(self.hole.start, self.plan.start) + min(self.hole.end, self.plan.end)) / 2
        for start, end in spans_at(self.run, layer, x, y):
            if start < middle < end:
                span = max(start, self.hole.start - lap), min(end, self.hole.end + lap)
                return Candidate(*bar_along(self.run, layer.callout.bars.diameter, (x, y), span))
        return None

    def _close_jamb(self, sign: int) -> None:
        front, rear = self.layers
        bars, jamb = front.callout.bars, self.hole.end if sign > 0 else self.hole.start
        callout = self._callout("U at the jambs", bars, edge=True)
        station = jamb + sign * self.run.sideways(self.cover + bars.diameter / 2)
        for a, b in zip(front.spots, rear.spots, strict=True):
            spans = [
                span
                for span in spans_at(self.run, front, (a[0] + b[0]) / 2, a[1])
                if abs(span[sign < 0] - station) < 1
            ]
            if spans and (space := spans[0][1] - spans[0][0]) > 300:
                legs = (min(front.lap + 2 * LENGTH_STEP, space - 50), min(front.lap, space / 2 - 50))
                places = [(leg, inset, n) for leg in legs for inset in (0, 10, 25) for n in (1, -1, 2, -2)]
                self.fitter.fit(
                    callout,
                    (
                        self._flat_u(
                            (a[0] + n * a[2] + inset, b[0] + n * b[2] - inset),
                            a[1] + n * a[3],
                            station + sign * back,
                            sign * leg,
                        )
                        for leg, inset, n in places
                        for back in (0, 20, 40)
                    ),
                    optional=True,
                )

    def _flat_u(self, xs: tuple[float, float], y: float, station: float, leg: float) -> Candidate | None:
        size, width = self.layers[0].callout.bars.diameter, xs[1] - xs[0]
        bent = width > size and self.envelope.bend(((leg, 0), (0, 0), (0, width), (leg, width)), size)
        spans = spans_at(self.run, self.layers[0], xs[0], y)
        if not bent or not self.plan.is_straight or not any(a <= station + leg <= b for a, b in spans):
            return None
        if not self.layers[0].spots[0][1] - size < y < self.layers[0].spots[-1][1] + size + GAP + 1:
            return None
        faces = [
            self.envelope.section.stem_faces(y + rise) for rise in (0, self.envelope.top_cover + size / 2)
        ]
        if faces[1][0] - faces[0][0] > self.cover or faces[0][1] - faces[1][1] > self.cover:
            return None
        local = tuple((xs[0] + across, y, station + along) for along, across in bent.path)
        return Candidate(bent.shape, tuple(self.run.world(*point) for point in local), local)

    def _close_sill_or_head(self, sign: int) -> None:
        size, spacing = closer_size(self.envelope), self.faces[1].bars_at(self.bottom).spacing
        level = (self.hole.top if sign > 0 else self.hole.bottom) + sign * (self.cover + size / 2 + 1)
        start, end = max(self.hole.start, self.plan.start) + 50, min(self.hole.end, self.plan.end) - 50
        if end <= start or not self.envelope.section.base_thickness + 200 < level < self.envelope.top - 200:
            return
        callout = self._callout(
            "U at the head" if sign > 0 else "U at the sill", Bars(size, spacing), edge=True
        )
        for station in evenly(start, end, math.ceil((end - start) / spacing) + 1):
            bars = (
                self._upright_u(size, level, sign, station + shift) for shift in either_way(12, spacing / 2)
            )
            self.fitter.fit(callout, bars, optional=True)

    def _upright_u(self, size: int, level: float, sign: int, station: float) -> Candidate | None:
        free = self._free_levels(station, level, size)
        if free is None:
            return None
        lines = [face.line(face.lift_at(level + self.envelope.top_cover + size), size) for face in self.faces]
        ceiling = min(*(line[-1][1] for line in lines), self.envelope.top) - self.envelope.top_cover - size
        far = level + sign * (self.envelope.lap(size) + 2 * LENGTH_STEP)
        far = min(max(far, free[0], self.envelope.section.base_thickness + LENGTH_STEP), free[1], ceiling)
        if (
            sign * (far - level) < 100
            or value_at(lines[1], 1, level)[0] - value_at(lines[0], 1, level)[0] < size
        ):
            return None
        legs: list[Chain] = [portion(line, 1, *sorted((level, far)))[::-sign] for line in lines]
        return self._upright(self.envelope.bend((*legs[0], *legs[1][::-1]), size), station, size)
