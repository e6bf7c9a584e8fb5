"""A wall whose footing is not drawn yet: its stem is checked, and a base is found for it."""

from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache
from typing import cast

import shapely

from rw_bim.model.errors import InputError
from rw_bim.model.outline import section_from_outline
from rw_bim.model.project.settings import Settings
from rw_bim.model.results import WallResult
from rw_bim.model.section import Section
from rw_bim.model.wall import Segment, Wall


def on_a_first_base(wall: Wall) -> Wall:
    """With a base of usual proportions under its stem, from which sizing can start."""
    assert wall.section
    overhang, depth = round(wall.section.top / 3, -2), wall.settings.sizing.min_base_thickness
    segments = tuple(
        replace(
            segment,
            start_section=_based(segment.start_section, overhang, depth),
            end_section=_based(segment.end_section, overhang, depth),
            offset=segment.offset - overhang,
            level=segment.level - depth,
            end_level=None if segment.end_level is None else segment.end_level - depth,
        )
        for segment in wall.segments
    )
    return replace(wall, segments=segments, lacks_base=False)


def _based(stem: Section, overhang: float, depth: float) -> Section:
    base = shapely.box(-overhang, -depth, stem.base_width + overhang, 0)
    return section_from_outline(cast(shapely.Polygon, base.union(stem.polygon)), base_top=0)[0]


def check_stem(wall: Wall, check: Callable[[Wall], WallResult]) -> WallResult:
    """The stem's checks alone, with its foot held. It needs input whatever they show."""
    based = on_a_first_base(wall)
    result = check(replace(based, settings=wall.settings.model_copy(update={"on_slab": True})))
    if not result.cases:
        return replace(result, wall=wall)
    segments = tuple(
        replace(
            each,
            cases=tuple(
                replace(case, checks=tuple(c for c in case.checks if c.id.startswith("stem.")))
                for case in each.cases
            ),
        )
        for each in result.segments
    )
    holds = all(case.passed for each in segments for case in each.cases)
    reason = (
        f"it has no footing, so only its stem is checked, and that {'passes' if holds else 'fails'}."
        " Model its base, or let `rw-bim size` write it as a typed wall with one"
    )
    assumption = "Its stem is checked on a stand-in base that holds it, which is not in the model."
    assert based.section
    return replace(
        result,
        wall=wall,
        status="needs_input",
        segments=segments,
        reason=". ".join(filter(None, (reason, result.reason))),
        assumptions=(assumption, *result.assumptions),
        not_checked=("Stability, the base and its joint, as it has no base", *result.not_checked),
        advice=_advice(
            based.section.mirrored() if wall.retained_side == "left" else based.section, wall.settings
        ),
        quantities=None,
    )


@lru_cache(maxsize=256)
def _advice(section: Section, settings: Settings) -> tuple[str, ...]:
    from rw_bim.sizing.size import size_wall

    sizing = settings.sizing.model_copy(update={"fixed_stem": True, "key": False})
    given = settings.model_copy(update={"sizing": sizing, "open_question": "", "retained_side": None})
    wall = Wall(
        "", "", "", "typed", (Segment(0, 10_000, section, section),), soil_side="right", settings=given
    )
    try:
        sized = size_wall(wall)
    except InputError:
        return ()
    if sized.after is None or (found := sized.result.section) is None:
        return ("No plain base makes it pass with this stem; `rw-bim size` tries other stems, and a key.",)
    overhangs = f"a toe of {found.toe:.0f} mm and a heel of {found.heel:.0f} mm under the soil"
    return (f"It passes on a base {found.base_thickness:.0f} mm thick, with {overhangs}.",)
