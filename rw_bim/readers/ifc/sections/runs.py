"""Tells a wall's own sections from what corners, openings and ribs make of a cut."""

import math
from dataclasses import dataclass, field, replace
from itertools import groupby, pairwise

import shapely

from rw_bim.model.errors import UnsupportedError
from rw_bim.model.wall import Opening
from rw_bim.readers.ifc.sections.axis import JOINT, Axis, turn
from rw_bim.readers.ifc.sections.cuts import LOWEST_STEM, Cut, difference
from rw_bim.readers.ifc.sections.sampling import Stretch

STEADY = 25.0  # mm by which a section may drift along a segment
SHORTEST = 300.0  # of a segment
_STEEPEST_CHANGE = 0.35  # mm a mm; a section that changes faster is cut through a mitre
_LOCAL = 1200.0  # the longest rib, pier or lap of a stepped footing
_RIB = 200.0  # a pier that stands out further is a counterfort


@dataclass
class Piece:
    """A length of wall with one section below its top, which may slope."""

    start: float
    end: float
    cut: Cut
    heights: tuple[float, float]  # of the whole section, at the start and the end
    stretches: list[Stretch] = field(default_factory=list)  # empty where the section is a neighbour's
    levels: tuple[float, float] | None = None  # of the section's origin at each end, on a gradient


@dataclass
class Findings:
    pieces: list[Piece] = field(default_factory=list)
    openings: list[Opening] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    support: str = ""  # "counterforts or buttresses" or "piles", where the wall's own solids have them
    bridged: float = 0.0  # the length within the wall that has no section of its own


def sort_out(stretches: list[Stretch], axis: Axis, joined: tuple[bool, bool]) -> Findings:
    """`joined` says whether another wall meets each end. Raises UnsupportedError with the reason."""
    if not stretches:
        raise UnsupportedError("it is too short to cut")
    stretches = _with_pockets(stretches)
    runs = _runs([stretch for stretch in stretches if _is_regular(stretch)])
    if not runs:
        longest = max(stretches, key=lambda stretch: stretch.length)
        faulty = next((cut for cut in (longest.first, longest.last) if not cut.is_wall), None)
        raise UnsupportedError(
            faulty.reason if faulty else "its section changes too quickly along its length"
        )
    corners = [leg.station for a, leg in pairwise(axis.legs) if abs(turn(a.along, leg.along)) > 0.01]
    corners += [station for station, met in zip((0, axis.length), joined, strict=True) if met]
    own = (
        {id(stretch) for run in _own_runs(runs, corners) for stretch in run}
        if len(stretches) > 1
        else {id(stretches[0])}
    )
    groups = [
        (is_own, list(group)) for is_own, group in groupby(stretches, lambda stretch: id(stretch) in own)
    ]
    findings = Findings()
    for index, (is_own, group) in enumerate(groups):
        if is_own:
            findings.pieces += map(_own_piece, group)
        else:
            before = groups[index - 1][1][-1].last if index else None
            after = groups[index + 1][1][0].first if index + 1 < len(groups) else None
            _Gap(group, before, after, corners, findings).bridge()
    return findings


def _with_pockets(stretches: list[Stretch]) -> list[Stretch]:
    """In a wall that is plain for the most part, what overhangs for a short way is the roof of a pocket."""
    plain = sum(each.length for each in stretches if each.is_wall and not (each.first.juts or each.last.juts))
    if 2 * plain < stretches[-1].end - stretches[0].start:
        return stretches
    return [
        replace(each, first=each.first.untrimmed or each.first, last=each.last.untrimmed or each.last)
        if each.length < _LOCAL
        else each
        for each in stretches
    ]


def whole_lengths(stretches: list[Stretch]) -> Findings:
    """The runs of an irregular wall that have a section of their own."""
    runs = [run for run in _runs(list(filter(_is_regular, stretches))) if _length(run) >= 2 * SHORTEST]
    runs = [run for run in runs if not _is_crossed(run, runs)]
    based = [run for run in runs if run[0].first.found.base_thickness > 0]
    return Findings([_own_piece(stretch) for run in based or runs for stretch in run])


def _is_regular(stretch: Stretch) -> bool:
    if not stretch.is_wall:
        return False
    if stretch.length < _LOCAL and len(stretch.first.found.steps) != len(stretch.last.found.steps):
        return False
    low, high = stretch.sampled
    if abs(stretch.first.found.stem_thickness - stretch.last.found.stem_thickness) > stretch.noise + 0.1 * (
        high - low
    ):
        return False
    return stretch.change <= stretch.noise + _STEEPEST_CHANGE * (high - low)


def _own_piece(stretch: Stretch) -> Piece:
    tops = stretch.first.found.top, stretch.last.found.top
    heights = stretch.along(stretch.start, *tops), stretch.along(stretch.end, *tops)
    return Piece(stretch.start, stretch.end, stretch.first, heights, [stretch])


def _runs(stretches: list[Stretch]) -> list[list[Stretch]]:
    """Stretches that follow on from each other without a jump, whatever their tops do."""
    runs: list[list[Stretch]] = []
    for stretch in stretches:
        if runs and runs[-1][-1].end == stretch.start and follows(runs[-1][-1], stretch):
            runs[-1].append(stretch)
        else:
            runs.append([stretch])
    return runs


def follows(a: Stretch, b: Stretch) -> bool:
    unseen = b.sampled[0] - a.sampled[1]
    rate = min(stretch.change / (stretch.sampled[1] - stretch.sampled[0]) for stretch in (a, b))
    return difference(a.last, b.first) <= max(a.noise, b.noise) + 1.5 * rate * unseen


def _length(run: list[Stretch]) -> float:
    return run[-1].end - run[0].start


def _own_runs(runs: list[list[Stretch]], corners: list[float]) -> list[list[Stretch]]:
    runs = [run for run in runs if not _is_crossed(run, runs)] or runs
    main = max(runs, key=lambda run: (run[0].first.found.base_thickness > 0, _length(run)))
    section = main[0].first.found
    kept = []
    for run in (part for whole in runs for part in _without_mitres(whole, corners, section.base_width)):
        short = _length(run) < _length(main)
        at_corner = any(
            max(abs(run[0].start - at), abs(run[-1].end - at)) < section.base_width for at in corners
        )
        baseless = run[0].first.found.base_thickness == 0 < section.base_thickness
        if not (
            (short and (at_corner or _length(run) < SHORTEST or _is_thickening(run, runs)))
            or (baseless and not _reaches(run, main))
        ):
            kept.append(run)
    return kept or [main]


def _reaches(run: list[Stretch], main: list[Stretch]) -> bool:
    """Whether a length with no base is a gravity wall on the ground, not a lintel or a stem in the air."""
    return _length(run) > _LOCAL and run[0].first.origin[1] < main[0].first.base_top - JOINT


def _without_mitres(run: list[Stretch], corners: list[float], width: float) -> list[list[Stretch]]:
    """At a sharp corner a mitre is long enough to look like a taper, and at a gentle one gentle enough."""

    def is_mitre(stretch: Stretch) -> bool:
        near = any(max(abs(stretch.start - at), abs(stretch.end - at)) < 4 * width for at in corners)
        sideways = max(abs(a - b) for a, b in zip(_widths(stretch.first), _widths(stretch.last), strict=True))
        return near and sideways > stretch.noise + 0.1 * stretch.length

    if not corners:
        return [run]
    groups = [(mitred, list(group)) for mitred, group in groupby(run, is_mitre)]
    kept: list[list[Stretch]] = [[]]
    for index, (mitred, group) in enumerate(groups):
        turns = _length(group) < width and any(group[0].start <= at <= group[-1].end for at in corners)
        if mitred and (turns or index in (0, len(groups) - 1)):
            kept.append([])
        else:
            kept[-1] += group
    return [part for part in kept if part]


def _widths(cut: Cut) -> tuple[float, ...]:
    return (*cut.span, cut.found.stem_thickness)


def _is_crossed(run: list[Stretch], runs: list[list[Stretch]]) -> bool:
    """Whether the cut runs along another wall's footing: the base is wider by more than the run is long."""
    left = min(cut.span[0] for stretch in run for cut in (stretch.first, stretch.last))
    right = max(cut.span[1] for stretch in run for cut in (stretch.first, stretch.last))
    return any(
        max(other[0].first.span[0] - left, right - other[0].first.span[1]) > max(_length(run), JOINT)
        and other[0].first.found.base_thickness > 0
        and abs(other[0].first.origin[1] - run[0].first.origin[1]) < SHORTEST
        for other in runs
        if _length(other) > max(SHORTEST, _length(run) / 4) and other[0].change < STEADY
    )


def _is_thickening(run: list[Stretch], runs: list[list[Stretch]]) -> bool:
    """A short length that holds all of a neighbour's section and more, at no other height."""
    if _length(run) > _LOCAL:
        return False
    cut = run[0].first
    beside = [
        other[-1].last for other in runs if other[-1].end <= run[0].start and _length(other) > _length(run)
    ][-1:]
    beside += [
        other[0].first for other in runs if other[0].start >= run[-1].end and _length(other) > _length(run)
    ][:1]
    return any(
        cut.top < other.top + SHORTEST
        and difference(cut, other) > STEADY
        and _missing(other.polygon, cut, -math.inf, cut.top) is None
        for other in beside
    )


def _missing(expected: shapely.Geometry, cut: Cut, low: float, high: float) -> tuple[float, ...] | None:
    """The bounds of what a cut lacks between two heights, slivers aside."""
    return _bulk(shapely.difference(expected, shapely.union_all(cut.shape)), low, high)


def _bulk(shape: shapely.Geometry, low: float, high: float) -> tuple[float, ...] | None:
    if shapely.is_empty(shape) or high <= low:
        return None
    band = shapely.intersection(shape, shapely.box(-1e9, max(low, -1e13), 1e9, min(high, 1e13)))
    core = band.buffer(-JOINT / 2, join_style="mitre")
    return None if core.is_empty else core.buffer(JOINT / 2, join_style="mitre").bounds


class _Gap:
    """Stretches whose cuts are not the wall's own section. Each takes a neighbour's, or is left out."""

    def __init__(
        self,
        group: list[Stretch],
        before: Cut | None,
        after: Cut | None,
        corners: list[float],
        findings: Findings,
    ) -> None:
        self._group, self._findings = group, findings
        self._before, self._after = before, after
        self._neighbours = [cut for cut in (before, after) if cut]
        self._start, self._end = group[0].start, group[-1].end
        self._corners = [at for at in corners if self._start - JOINT <= at <= self._end + JOINT]
        self._width = max(cut.found.base_width for cut in self._neighbours)

    def bridge(self) -> None:
        """A free end stops at the last stretch that has the whole section."""
        unexplained: list[Stretch] = []
        is_end = len(self._neighbours) == 1
        whole = [
            stretch for stretch in self._group if is_end and not self._corners and self._is_whole(stretch)
        ]
        for stretch in self._group:
            donor = self._donor(stretch)
            cuts = [
                cut for cut in (stretch.first, stretch.last) if not cut.top < donor.base_top + LOWEST_STEM - 2
            ]
            if not cuts and (stretch.length > 2 * JOINT or is_end):
                continue  # a base that runs on past its stem, the tip of a sloping top, or a gap
            beyond = is_end and not any(
                s.start <= stretch.start if self._after else s.end >= stretch.end for s in whole
            )
            if self._corners:
                self._borrow(stretch, donor)
            elif beyond or not self._explains(stretch, donor, cuts):
                unexplained.append(stretch)
        if self._corners and self._end - self._start > max(5 * self._width, 2 * _LOCAL) * len(self._corners):
            unexplained = self._group
        floating = [stretch for stretch in self._group if self._floats(stretch)]
        if sum(stretch.length for stretch in floating) > (
            _LOCAL if self._corners or is_end else 2 * SHORTEST
        ):
            where = f"{floating[0].start / 1000:.2f} m and {floating[-1].end / 1000:.2f} m"
            raise UnsupportedError(f"between {where} along it, it has no base")
        if unexplained:
            self._report(unexplained)

    def _floats(self, stretch: Stretch) -> bool:
        """Whether it is a stem with nothing under it, beside a length that has a base."""
        donor = self._neighbours[0]
        return donor.found.base_thickness > 0 and all(
            cut.shape
            and not cut.parts
            and cut.top > donor.base_top + LOWEST_STEM
            and min(part.bounds[1] for part in cut.shape) > donor.base_top - JOINT
            for cut in (stretch.first, stretch.last)
        )

    def _is_whole(self, stretch: Stretch) -> bool:
        """Whether it has all of its neighbour's section, up to its own top."""
        donor = self._neighbours[0]
        return all(
            cut.top > donor.base_top + LOWEST_STEM - 2
            and not _missing(donor.polygon, cut, -math.inf, cut.top)
            for cut in (stretch.first, stretch.last)
        )

    def _donor(self, stretch: Stretch) -> Cut:
        """At a corner, the neighbour on the same side of it; otherwise the one that fits the cut best."""
        if self._before and self._after and self._corners:
            return self._before if stretch.end <= self._corners[0] + JOINT else self._after
        if len(self._neighbours) == 1 or difference(*self._neighbours) < STEADY:
            return self._neighbours[0]
        shape = shapely.union_all(stretch.first.shape)
        return min(self._neighbours, key=lambda cut: round(cut.polygon.difference(shape).area, -4))

    def _borrow(self, stretch: Stretch, donor: Cut) -> None:
        tops = [
            cut.top for cut in (stretch.first, stretch.last) if cut.top > donor.base_top + LOWEST_STEM - 2
        ] or [donor.top]
        start, end = stretch.start, stretch.end
        if self._corners and not self._before:  # a mitre ends where the axis does
            start = max(start, self._corners[0])
        if self._corners and not self._after:
            end = min(end, self._corners[-1])
        if end - start > 1:
            first, last = (stretch.along(at, tops[0], tops[-1]) - donor.origin[1] for at in (start, end))
            self._findings.pieces.append(Piece(start, end, donor, (first, last)))

    def _explains(self, stretch: Stretch, donor: Cut, cuts: list[Cut]) -> bool:
        """Borrows the section, and says whether what differs is an opening, a rib or extra concrete."""
        if any(not cut.shape for cut in cuts):
            return False
        base_top = donor.base_top
        holes = [
            found
            for cut in cuts
            if (found := _missing(donor.polygon, cut, base_top, min(cut.top, donor.top)))
        ]
        baseless = any(_missing(donor.polygon, cut, -math.inf, base_top) for cut in cuts)
        self._borrow(stretch, donor)
        if holes:
            self._add_opening(
                Opening(stretch.start, stretch.end, min(h[1] for h in holes), max(h[3] for h in holes))
            )
        extras = [shapely.union_all(cut.shape).difference(donor.polygon) for cut in cuts]
        ribs = [
            found
            for extra in extras
            if (found := _bulk(extra, base_top + 0.2 * donor.found.stem_height, donor.top))
        ]
        if stretch.length <= _LOCAL and any(_stands_out(rib, donor) for rib in ribs):
            self._findings.support = "counterforts or buttresses"
        deepest = min(cut.polygon.bounds[1] for cut in self._neighbours)
        if any(_bulk(extra, -math.inf, deepest - 1000) for extra in extras):
            self._findings.support = "piles"
        return not baseless and not (ribs and stretch.length > _LOCAL)

    def _add_opening(self, opening: Opening) -> None:
        openings = self._findings.openings
        if openings and opening.start - openings[-1].end < 1:
            last = openings.pop()
            opening = Opening(
                last.start, opening.end, min(last.bottom, opening.bottom), max(last.top, opening.top)
            )
        openings.append(opening)

    def _report(self, stretches: list[Stretch]) -> None:
        length = sum(stretch.length for stretch in stretches)
        longest = max(stretches, key=lambda stretch: stretch.length)
        faulty = next((cut for cut in (longest.first, longest.last) if not cut.is_wall), None)
        reason = faulty.reason if faulty else "its section is irregular"
        where = f"{stretches[0].start / 1000:.2f} m and {stretches[-1].end / 1000:.2f} m along it"
        within = len(self._neighbours) == 2
        if within and length < JOINT:
            return  # a movement joint
        self._findings.bridged += length * within
        if max(length, self._findings.bridged) > min(max(_LOCAL, 0.6 * self._width), 2 * _LOCAL):
            raise UnsupportedError(f"between {where}, {reason}")
        if within:
            self._findings.warnings.append(
                f"Between {where}, {reason}; the section beside it is taken there."
            )
        elif length > 2 * JOINT:
            end = "start" if self._after else "end"
            self._findings.warnings.append(
                f"{length:.0f} mm at its {end} lack the whole section,"
                " and are neither checked nor reinforced."
            )


def _stands_out(rib: tuple[float, ...], donor: Cut) -> bool:
    front, rear = (x + donor.origin[0] for x in donor.found.stem_faces(rib[1] - donor.origin[1]))
    return max(front - rib[0], rib[2] - rear) > _RIB and rib[3] - rib[1] > 0.2 * donor.found.stem_height
