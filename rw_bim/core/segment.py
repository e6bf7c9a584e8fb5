"""One segment of a wall: both ends, and both ways round where the soil's side is unknown."""

from collections.abc import Sequence
from functools import partial

from rw_bim.core.actions import summed
from rw_bim.core.analysis import Analysis
from rw_bim.core.ground.site import prop_levels
from rw_bim.core.members.covers import covers_for
from rw_bim.core.members.force_diagrams import member_diagrams
from rw_bim.core.members.reinforce import Reinforcer
from rw_bim.core.members.stem_forces import stem_reactions
from rw_bim.core.members.structure import Structure
from rw_bim.core.stability.rigid_body import base_reactions, relieving_reactions
from rw_bim.model.errors import UnsupportedError
from rw_bim.model.project.settings import Settings
from rw_bim.model.reinforcement import Reinforcement
from rw_bim.model.results import Case, Chapter
from rw_bim.model.wall import Segment, Side

_LOWEST_PROP = 200.0  # mm; a lower floor holds the base, not the stem
_MEMBER_ORDER = {"stem": 0, "toe": 1, "heel": 2, "key": 3, "base": 4, "joint": 5}


def facing(segment: Segment, side: Side) -> Segment:
    """The segment described with its soil towards +x."""
    return segment if side == "right" else segment.mirrored()


def analyse(segment: Segment, side: Side, settings: Settings) -> list[Analysis]:
    """Its taller end, then the other if they differ."""
    segment = facing(segment, side)
    first, last = (_with_props_lower(settings, rise) for rise in segment.base_rises)
    if segment.start_section == segment.end_section and first == last:
        return [Analysis(segment.section, (segment.start + segment.end) / 2, side, first)]
    if len(prop_levels(segment.start_section, first)) != len(prop_levels(segment.end_section, last)):
        raise UnsupportedError("its top slopes down past the prop; split the wall where the prop ends")
    ends = [(segment.start_section, segment.start, first), (segment.end_section, segment.end, last)]
    ends.sort(key=lambda end: -end[0].top)
    return [Analysis(section, station, side, own) for section, station, own in ends]


def _with_props_lower(settings: Settings, rise: float) -> Settings:
    """Where a base steps or climbs under level floors, they lie so much nearer to it."""
    if not rise:
        return settings
    heights = tuple(height - rise for height in settings.prop_heights if height > rise + _LOWEST_PROP)
    return settings.model_copy(update={"prop_height": heights})


def design(analyses: Sequence[Analysis], settings: Settings) -> tuple[tuple[Case, ...], Reinforcement | None]:
    """One set of bars for all these cases. Where they lie both ways round, it is the same on both faces."""
    either_side = len({analysis.side for analysis in analyses}) > 1
    covers = covers_for(analyses[0].section, settings, either_side=either_side)
    structures = [Structure(analysis.statics, covers) for analysis in analyses]
    reinforcer = Reinforcer(
        structures, settings, covers, [each.side != analyses[0].side for each in analyses]
    )
    bars = reinforcer.reinforce()
    cases = []
    for analysis, structure, checks in zip(analyses, structures, reinforcer.checks, strict=True):
        statics = analysis.statics
        members = sorted(
            (*checks, *structure.checks), key=lambda check: _MEMBER_ORDER[check.id.partition(".")[0]]
        )
        chapters = [Chapter("Materials", reinforcer.code.materials)] if bars else []
        chapters += structure.materials
        chapters += filter(
            None,
            (member.chapter(structure.shown[member.name], statics.width) for member in structure.members),
        )
        weights = summed("Characteristic", [(action.force, 1.0) for action in statics.weights.bearing])
        cases.append(
            Case(
                section=analysis.section,
                station=analysis.station,
                soil_side=analysis.side,
                site=statics.site,
                checks=(*analysis.stability, *members),
                weights=Chapter("Weights", statics.weights.working, weights),
                reactions=(
                    *stem_reactions(structure.stem, statics),
                    *relieving_reactions(statics),
                    *base_reactions(statics),
                ),
                situations=statics.situations(),
                members=tuple(chapters),
                diagrams=partial(member_diagrams, analysis.section, analysis.settings, bars),
                fixity=statics.fixity,
            )
        )
    return tuple(cases), bars
