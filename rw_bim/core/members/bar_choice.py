"""The cheapest main bars that pass, all at one spacing so that they can be fixed side by side."""

import heapq
import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from rw_bim.core.members.anchorage import Anchorages
from rw_bim.core.members.bar_layers import Layer
from rw_bim.core.members.face_checks import FaceChecks, Pull, cover_of
from rw_bim.core.members.structure import Structure
from rw_bim.model.formula import Working
from rw_bim.model.project.bars import Detailing
from rw_bim.model.reinforcement import Bars, Covers
from rw_bim.model.results import Check
from rw_bim.standards.reinforced import ReinforcedCode

_FIXING = 25_000.0  # mm² × mm: fixing a bar costs about what 25 mm² of steel along it does
_FILLED = 0.75  # of a spacing; the rest goes on ribs, and on the closer pitch of a short wall
_THICKNESS_OVER_SIZE = 10.0  # larger bars cannot be bent and anchored within the member
_QUARTER_PI = 250 * math.pi  # times φ²/s gives mm²/m


class Choice(NamedTuple):
    bars: Bars
    checks: list[tuple[int, Check]]  # each with its case's index; those of the bars' ends are left out
    pulls: list[Pull]
    failed: frozenset[str] = frozenset()  # ids

    @property
    def overstressed(self) -> bool:
        return any(name.endswith(".bending") for name in self.failed)


def _cost(size: float, spacing: float) -> float:
    return (_QUARTER_PI * size**2 + _FIXING) / spacing


class Chooser:
    def __init__(
        self,
        code: ReinforcedCode,
        structures: Sequence[Structure],
        covers: Covers,
        detailing: Detailing,
        outer: float,
        anchorages: Anchorages,
    ) -> None:
        """`outer` is the size of horizontal bars that lie outside those of the front face."""
        self._code, self._structures, self._covers, self._outer = code, structures, covers, outer
        self._sizes, self._spacings = sorted(set(detailing.diameters)), sorted(set(detailing.spacings))
        self._anchorages = anchorages
        self._needed: dict[Layer, float] = {}

    def choose(self, layers: Sequence[Layer]) -> dict[Layer, Choice]:
        """Bars that are given are checked as they are, and the others follow their spacing if they can."""
        given = {layer: self.tried(layer, layer.given) for layer in layers if layer.given}
        free = [layer for layer in layers if not layer.given]
        self._needed = {layer: self._least_area(layer) for layer in free}
        matching = sorted({choice.bars.spacing for choice in given.values()})[:1]
        chosen = self._cheapest_passing(free, matching) or self._cheapest_passing(free, self._spacings)
        return given | (chosen or self._least_bad(free))

    def _cheapest_passing(self, layers: Sequence[Layer], spacings: Sequence[float]) -> dict[Layer, Choice]:
        """Best first: a spacing is given up as soon as what it needs costs more than another may."""
        by_stress = sorted(layers, key=lambda layer: -self._needed[layer])
        sizes = {
            spacing: {layer: self._candidates(layer, spacing) for layer in layers} for spacing in spacings
        }
        passed: dict[float, dict[Layer, Choice]] = {spacing: {} for spacing in spacings}

        def ranked(spacing: float) -> tuple[bool, float, float]:
            least = {layer: left[0] for layer, left in sizes[spacing].items()}
            price = sum(layer.length * _cost(size, spacing) for layer, size in least.items())
            return _crowded(least, spacing, self._anchorages.has_diagonals), price, -spacing

        queue = sorted(map(ranked, spacings))
        while queue:
            spacing = -heapq.heappop(queue)[2]
            for layer in by_stress:
                if layer in passed[spacing]:
                    continue
                left = sizes[spacing][layer]
                if not (choice := self.passing(layer, Bars(left[0], spacing))):
                    del left[0]
                    if left:
                        heapq.heappush(queue, ranked(spacing))
                    break
                passed[spacing][layer] = choice
            else:
                return passed[spacing]
        return {}

    def _least_bad(self, layers: Sequence[Layer]) -> dict[Layer, Choice]:
        """Where no bars pass: those that fail the fewest checks, so that the failures name the cause."""

        def rank(choices: Sequence[Choice]) -> tuple[int, float]:
            area = sum(choice.bars.area for choice in choices)
            overstressed = any(choice.overstressed for choice in choices)
            return sum(len(choice.failed) for choice in choices), -area if overstressed else area

        def best_at(layer: Layer, spacing: float) -> Choice:
            tried = []
            for size in self._candidates(layer, spacing):
                tried.append(self.tried(layer, Bars(size, spacing)))
                if not tried[-1].failed:
                    break
            return min(tried, key=lambda choice: rank([choice]))

        options = ([best_at(layer, spacing) for layer in layers] for spacing in self._spacings)
        return dict(zip(layers, min(options, key=rank), strict=True))

    def _candidates(self, layer: Layer, spacing: float) -> list[int]:
        """The sizes that may pass, smallest first; or the largest alone."""
        largest = max(min(max(layer.thickness / _THICKNESS_OVER_SIZE, 12), spacing / 2.5), self._sizes[0])
        smallest = math.sqrt(self._needed[layer] * spacing / _QUARTER_PI)
        sizes = [size for size in self._sizes if smallest <= size <= largest]
        return sizes or [max(size for size in self._sizes if size <= largest)]

    def _least_area(self, layer: Layer) -> float:
        """A face that nothing stretches still gets nominal steel."""
        code, w = self._code, Working()
        areas = [code.least_steel(w, layer.thickness, 0, stretched=False, wall=False)]
        for _, demand in layer.demands:
            cover, member = cover_of(demand, self._covers), demand.member
            if demand.bending:
                depth = demand.deepest - cover - self._outer - self._sizes[-1] / 2
                areas.append(code.least_steel(w, demand.deepest, depth, stretched=True, wall=False))
            if not member.axial:
                areas += [code.area_at_least(abs(cut.moment), cut.depth - cover) for cut in demand.bending]
        return max(areas)

    def _checks(self, layer: Layer, bars: Bars, pulls: list[Pull]) -> Iterator[tuple[int, Check]]:
        """Fills `pulls` as it goes."""
        for index, demand in layer.demands:
            in_stem = demand.member.name == "stem"
            outer = self._outer if in_stem and demand.face == "front" else 0.0
            load = self._structures[index].load if in_stem else None
            face = FaceChecks(self._code, self._covers, demand, bars, outer, load)
            for check in face:
                yield index, check
            if face.at_support:
                pulls.append(Pull(index, demand, *face.at_support))

    def tried(self, layer: Layer, bars: Bars) -> Choice:
        pulls: list[Pull] = []
        checks = list(self._checks(layer, bars, pulls))
        every = checks + self._anchorages.of(layer, bars, pulls).checks
        return Choice(bars, checks, pulls, frozenset(check.id for _, check in every if not check.passed))

    def passing(self, layer: Layer, bars: Bars) -> Choice | None:
        checks, pulls = [], list[Pull]()
        for pair in self._checks(layer, bars, pulls):
            if not pair[1].passed:
                return None
            checks.append(pair)
        if pulls and not all(check.passed for _, check in self._anchorages.of(layer, bars, pulls).checks):
            return None
        return Choice(bars, checks, pulls)

    def cheapest(self, area: float, widest: float) -> Bars:
        """Distribution bars of at least an area; the heaviest there are if none suffices."""
        spacings = [spacing for spacing in self._spacings if spacing <= widest] or self._spacings[:1]
        enough = []
        for spacing in spacings:
            smallest = math.sqrt(area * spacing / _QUARTER_PI)
            for size in self._sizes:
                if size >= smallest:
                    enough.append((_cost(size, spacing), size, spacing))
                    break
        return Bars(*min(enough, default=(0, self._sizes[-1], spacings[0]))[1:])


def _crowded(sizes: dict[Layer, int], spacing: float, diagonals: bool) -> bool:
    """Starters, diagonals, both mats and both faces of a key may have to pass side by side."""
    lowest = {layer.name: size for layer, size in reversed(sizes.items())}
    lowest.setdefault("stem_front", lowest.get("stem_rear", 0))
    lowest["diagonal"] = lowest.get("stem_rear", 0) * diagonals
    return sum(lowest.values()) + lowest.get("key", 0) > _FILLED * spacing
