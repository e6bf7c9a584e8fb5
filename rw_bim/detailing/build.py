"""A checked wall's cage."""

import math
from itertools import pairwise

from rw_bim.detailing.details.extras import extra_bars
from rw_bim.detailing.geometry.cutback import NO_CUTBACKS, Cutbacks
from rw_bim.detailing.geometry.plan import Corner, End, Plan, corners_of, kink_at, stations_of_kinks
from rw_bim.detailing.gradient import Gradient
from rw_bim.detailing.marks import marked, schedule_of
from rw_bim.detailing.notes import NO_STARTERS, fixing_notes, floor_notes, unjoined
from rw_bim.detailing.rows.assembly import assemble
from rw_bim.detailing.rows.run import TOUCHING, Run
from rw_bim.detailing.section.envelope import CoverEnvelope
from rw_bim.model.cage import Cage
from rw_bim.model.errors import UnsupportedError
from rw_bim.model.results import SegmentResult, WallResult
from rw_bim.model.wall import Segment
from rw_bim.standards import standard_for


def build_cage(result: WallResult, cutbacks: Cutbacks = NO_CUTBACKS) -> Cage:
    """Every bar of a wall that has been checked. Raises UnsupportedError if they cannot be built."""
    steel, shapes = result.wall.settings.steel, standard_for(result.wall.settings).bar_shapes
    gradient = Gradient(result.wall.segments)
    runs = runs_of(gradient.levelled(result) if gradient.steepest else result, cutbacks)
    for run in runs:
        run.lap_spare = (math.hypot(1, gradient.steepest) - 1) * run.envelope.detailing.stock_length
    assemblies = [assemble(run) for run in runs]
    rows = marked([draft for assembly in assemblies for draft in assembly.drafts], shapes)
    warnings = [unjoined(junction) for junction in result.wall.junctions if rows]
    warnings += [NO_STARTERS] * result.wall.lacks_starters
    if len(assemblies) > 1 or result.wall.openings or result.wall.floor_edges:
        drafts, more = extra_bars(result.wall, assemblies, rows)
        rows, warnings = marked(drafts, shapes, rows), more + warnings
    notes = (*fixing_notes(assemblies, rows), *floor_notes(result.wall.settings, rows))
    if gradient.steepest:
        rows = tuple(map(gradient.lifted, rows))
        notes += ("Bars across the wall stand plumb, and bars along it follow its gradient.",)
    return Cage(
        steel.grade,
        rows,
        schedule_of(rows, steel, shapes),
        notes,
        tuple(dict.fromkeys(warnings)),
        shapes.title,
    )


def runs_of(result: WallResult, cutbacks: Cutbacks = NO_CUTBACKS) -> list[Run]:
    """The wall's reinforced segments, cut at its kinks."""
    wall, parts = result.wall, result.segments
    corners = corners_of(wall)
    runs: list[Run] = []
    for index, part in enumerate(parts):
        if part.reinforcement is None:
            continue
        segment = part.segment
        envelope = CoverEnvelope(segment.section, part.reinforcement, wall.settings, part.cases)
        envelope.has_starters = not wall.lacks_starters
        kinks = stations_of_kinks(corners, segment)
        before = parts[index - 1] if index else None
        after = parts[index + 1] if index + 1 < len(parts) else None
        ends = [
            _end(before, part, kink_at(corners, segment.start)),
            *(End("mitre", kink_at(corners, station), covered=False) for station in kinks),
            _end(part, after, kink_at(corners, segment.end)),
        ]
        _refuse_change_in_corner(corners, segment, before, after)
        for span, both in zip(pairwise((segment.start, *kinks, segment.end)), pairwise(ends), strict=True):
            name = f"{len(runs) + 1} " if runs else ""
            own = (
                cutbacks[0] if before is None and span[0] == segment.start else None,
                cutbacks[1] if after is None and span[1] == segment.end else None,
            )
            runs.append(
                Run(name, index, Plan(wall, segment, span, both, corners), envelope, wall.openings, own)
            )
    return runs


def _refuse_change_in_corner(
    corners: list[Corner], segment: Segment, before: SegmentResult | None, after: SegmentResult | None
) -> None:
    """Inside a kink the bases overlap, and only the two runs that meet there are cut at its mitre."""
    edges = (segment.offset, segment.offset + segment.direction * segment.section.base_width)
    for station, turn, is_kink in corners:
        overlap = max(-x * math.tan(turn / 2) for x in edges) if is_kink else 0
        changes = [segment.start] * (before is not None) + [segment.end] * (after is not None)
        if any(TOUCHING < abs(change - station) < overlap for change in changes):
            raise UnsupportedError(
                f"its section changes within its corner at {station / 1000:.2f} m; model it as two walls"
            )


def _end(before: SegmentResult | None, after: SegmentResult | None, turn: float) -> End:
    if before is None or after is None or after.segment.start - before.segment.end > TOUCHING:
        return End("free")
    same = _same_section(before.segment, after.segment)
    if turn:
        return End("mitre", turn, covered=not same)
    return End("joint", covered=False) if same else End("free")


def _same_section(before: Segment, after: Segment) -> bool:
    first, second = before.end_section.body, after.start_section.body
    moved = max(abs(before.offset - after.offset), abs(before.level - after.level))
    if before.direction != after.direction or len(first) != len(second) or moved > 1:
        return False
    return all(abs(a - b) <= 1 for p, q in zip(first, second, strict=True) for a, b in zip(p, q, strict=True))
