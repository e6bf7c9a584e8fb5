"""L-bars from the soil face of a basement's wall into the top of each concrete floor that props it."""

import math
from collections.abc import Iterator

from rw_bim.detailing.details.fitting import Candidate, Fitter, either_way
from rw_bim.detailing.geometry.planar import evenly, value_at
from rw_bim.detailing.section.family import Callout
from rw_bim.detailing.section.stem import closer_size, faces_of
from rw_bim.model.reinforcement import Bars
from rw_bim.model.section import Chain
from rw_bim.model.wall import FloorEdge, Solids, Wall
from rw_bim.standards.bar_shapes import LENGTH_STEP

INTO_A_FLOOR = "floor"
_DROPS = (0.0, 15.0, 30.0)  # mm below the floor's top cover, to pass the wall's own bars
_NEAR_A_PROP = 400.0


class FloorStarters:
    """One floor along one run. They are nominal steel for the hogging that a pinned prop leaves out."""

    def __init__(self, wall: Wall, edge: FloorEdge, fitter: Fitter) -> None:
        self._wall, self._edge, self._fitter, self._run = wall, edge, fitter, fitter.run
        self._envelope = envelope = fitter.run.envelope
        self._bottom, self._top = edge.bottom - self._run.level, edge.top - self._run.level
        rear = faces_of(envelope)[1]
        self._bars = Bars(closer_size(envelope), rear.bars_at(self._bottom).spacing)
        size, self._under = self._bars.diameter, min(self._bottom, envelope.top) - LENGTH_STEP
        self._x = value_at(rear.line(rear.lift_at(self._under), size), 1, self._under)[0]
        self._tip = envelope.section.stem_faces(self._under)[0] - envelope.lap(size, poor=True)
        self._foot = self._under - envelope.top_cover - envelope.lap(size) - LENGTH_STEP

    def fix(self, solids: Solids) -> None:
        envelope, rise = self._envelope, self._run.plan.segment.base_rises[0]
        middle = (self._bottom + self._top) / 2 - envelope.section.base_thickness + rise
        is_prop = any(abs(height - middle) < _NEAR_A_PROP for height in self._wall.settings.prop_heights)
        if not is_prop or self._foot - _DROPS[-1] < envelope.section.base_thickness:
            return
        name = f"{INTO_A_FLOOR} {self._top:+.0f}"
        callout = Callout(name, "stem", "starter", name, self._bars)
        for station in self._stations(solids):
            shifts = either_way(15, self._bars.spacing / 2)
            self._fitter.fit(callout, (self._bar(drop, station + s) for drop in _DROPS for s in shifts))

    def _stations(self, solids: Solids) -> Iterator[float]:
        """Clear of the wall's openings, of the next wall's starters, and of where the floor is not."""
        plan, spacing = self._run.plan, self._bars.spacing
        play = spacing / 2 + self._envelope.stem_cover + self._bars.diameter
        corner = self._x - self._tip + self._envelope.section.stem_thickness
        joined = {each.at for each in self._wall.junctions}
        keep = [
            corner if at in joined or end.kind == "mitre" else 0
            for at, end in zip(("start", "end"), plan.ends, strict=True)
        ]
        start = max(self._edge.start, plan.start + keep[0]) + play
        end = min(self._edge.end, plan.end - keep[1]) - play
        stations = [
            station
            for station in (evenly(start, end, math.ceil((end - start) / spacing) + 1) if end > start else ())
            if not any(
                hole.start - play < station < hole.end + play
                and hole.top > self._foot - play
                and hole.bottom < self._top
                for hole in self._run.openings
            )
        ]
        points = [(x, self._path(0)[1][1]) for x in evenly(self._tip - 30, self._x, 6)]
        points += [(self._x, y) for y in evenly(self._foot, self._bottom, 4)]
        lacking = solids.lacks(
            [
                self._run.world(x, y, s + aside)
                for s in stations
                for aside in (-play, 0, play)
                for x, y in points
            ]
        )
        each = 3 * len(points)
        return (s for number, s in enumerate(stations) if not any(lacking[number * each :][:each]))

    def _path(self, drop: float) -> Chain:
        level = self._top - self._envelope.covers.top - self._bars.diameter / 2 - drop
        return (self._x, self._foot - drop), (self._x, level), (self._tip, level)

    def _bar(self, drop: float, station: float) -> Candidate | None:
        bent = self._envelope.bend(self._path(drop), self._bars.diameter)
        if bent is None:
            return None
        local = tuple((x, y, station) for x, y in bent.path)
        return Candidate(bent.shape, tuple(self._run.world(*point) for point in local), local)
