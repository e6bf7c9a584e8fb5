"""The cheapest section that passes, for a wall that has a section or only a retained height."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from rw_bim.core.check import check_wall
from rw_bim.core.segment import facing
from rw_bim.model.errors import InputError
from rw_bim.model.project.bars import GivenBars
from rw_bim.model.project.settings import Settings
from rw_bim.model.project.sizing import CarbonRates, CostRates
from rw_bim.model.results import WallResult
from rw_bim.model.section import Section
from rw_bim.model.sized import Option, Sized
from rw_bim.model.wall import NOMINAL_LENGTH, Segment, Wall
from rw_bim.sizing.amounts import amounts
from rw_bim.sizing.bare_stem import on_a_first_base
from rw_bim.sizing.grid import Grid, Point
from rw_bim.sizing.limits import binding_limits, reached_limits
from rw_bim.sizing.search import SMALL_GRID, Search
from rw_bim.sizing.shape import Shape, lowered, without_bars
from rw_bim.sizing.trial_checks import TrialChecker

_WIDE, _NEVER_WIDE = 1.5, 3000  # a base's width over the wall's height, and in mm


def parts_of(wall: Wall) -> list[Wall]:
    """A straight wall of even height for each section of a wall whose section changes."""
    lengths: dict[Section, float] = {}
    for segment in sorted(wall.segments, key=lambda segment: -segment.section.top):
        lengths[segment.section] = lengths.get(segment.section, 0) + segment.end - segment.start
    if wall.unsupported or not lengths:
        return [wall]
    warnings = wall.warnings
    if any(segment.start_section != segment.end_section for segment in wall.segments):
        warnings += (
            "Where the top slopes, the wall is sized, checked and measured at its taller end alone.",
        )
    if wall.openings:
        warnings += ("It is sized without its openings; check the model again once it has the new section.",)
    parts = []
    for number, (section, length) in enumerate(lengths.items(), 1):
        suffix = f", section {number}" * (len(lengths) > 1)
        part = replace(wall, id=wall.id + suffix, name=wall.name + suffix, warnings=warnings)
        parts.append(replace(_plain(part, section, length), settings=_fitted(wall.settings, section, number)))
    return parts


def _fitted(settings: Settings, section: Section, number: int) -> Settings:
    """As in a check, a lower part does not reach a prop above it, and holds no more water than its height."""
    if number == 1:
        return settings
    levels = {name: getattr(settings.ground, name) for name in ("water_level", "front_water_level")}
    ground = settings.ground.model_copy(update={k: min(v, section.top) for k, v in levels.items() if v})
    reached = tuple(height for height in settings.prop_heights if height <= section.stem_height + 1)
    props = {} if reached == settings.prop_heights else {"prop_height": reached or None}
    return settings.model_copy(update={"ground": ground} | props)


def size_wall(wall: Wall, finish: Callable[[Wall], WallResult] = check_wall) -> Sized:
    """Size the wall's tallest section. Raises InputError for a value that cannot be right.

    `finish` gives the result for a section that passes every check; where its status is not a pass, as for
    bars that cannot be built, the section is passed over.
    """
    existing = bool(wall.segments) or wall.settings.sizing.retained_height is None
    if is_new := wall.lacks_base:
        wall = on_a_first_base(wall)
    wall = _facing(wall) if existing else _first_guess(wall)
    checked = check_wall(wall)
    if checked.status == "fail" and wall.settings.open_question:
        checked = replace(checked, status="needs_input", reason=wall.settings.open_question)
    if not checked.cases or wall.section is None or wall.settings.open_question:
        return Sized(checked if existing else replace(checked, wall=replace(wall, segments=())))
    before = _option(checked) if existing and not is_new else None
    start, settings = Shape.of(wall.section), without_bars(wall.settings)
    grid, rates = Grid(start, settings), _rates(settings)
    notes = tuple(_notes(wall))

    finished: dict[Point, WallResult] = {}

    def accept(point: Point) -> bool:
        if point not in finished:
            sized = _plain(wall, grid.shape(point).section(), wall.length)
            own = lowered(settings, grid.lowering(point))
            finished[point] = finish(replace(sized, settings=own, assumptions=(*wall.assumptions, *notes)))
        return finished[point].status == "pass"

    search = Search(grid, TrialChecker(settings), rates, accept)
    point = search.cheapest()
    after = _option(finished[point]) if point else None
    is_cheaper = before and (after is None or before.amounts.priced(rates) <= after.amounts.priced(rates))
    if is_cheaper and checked.status == "pass" and grid.holds(start):
        kept = finish(wall)
        if kept.status == "pass":
            return Sized(kept, before, _option(kept), exhaustive=grid.size <= SMALL_GRID)
    if point is None and finished:  # sections pass their checks, but none can be built
        return Sized(next(iter(finished.values())), before)
    if point is None or after is None:
        limits, reason = binding_limits(start, settings, rates, search)
        unsized = wall if existing else replace(wall, segments=())
        failed = WallResult(unsized, "fail", (), reason, wall.assumptions, wall.warnings, advice=(reason,))
        return Sized(failed, before, None, limits)
    cautions = _cautions(after.result, -grid.lowering(point) if existing else 0)
    result = replace(after.result, warnings=(*after.result.warnings, *cautions))
    return Sized(result, before, after, reached_limits(grid, point, settings), grid.size <= SMALL_GRID)


def _rates(settings: Settings) -> CostRates | CarbonRates:
    sizing = settings.sizing
    return sizing.cost if sizing.objective == "cost" else sizing.carbon


def _option(result: WallResult) -> Option:
    tallest = max(result.segments, key=lambda each: each.segment.section.top)
    return Option(result, amounts(tallest.segment.section, result.wall.settings, tallest.reinforcement))


def _plain(wall: Wall, section: Section, length: float) -> Wall:
    segments = (Segment(0, length, section, section),)
    return replace(wall, segments=segments, axis=(), openings=(), junctions=(), unsupported="")


def _facing(wall: Wall) -> Wall:
    """As a typed wall, with the soil over its heel: the longer overhang, where the side is unknown."""
    section, side = wall.section, wall.retained_side
    if section is None or wall.unsupported:
        return wall
    assumptions = wall.assumptions
    if side is None:
        side = "right" if section.heel >= section.toe else "left"
        assumptions += (
            f"Nothing shows which side holds the soil, so the existing section is taken with the soil on its "
            f"{side}. The sized section is right only with its heel under the soil (retained_side).",
        )
    has_length = wall.kind == "ifc" or wall.settings.length is not None
    settings = wall.settings.model_copy(update={"length": wall.length} if has_length else {})
    segments = tuple(facing(segment, side) for segment in wall.segments)
    typed = replace(wall, kind="typed", segments=segments, soil_side="right", soil_side_evidence="")
    return replace(typed, settings=settings, assumptions=assumptions)


def _first_guess(wall: Wall) -> Wall:
    """Any section of the right height. Water and layers are measured from its underside."""
    settings = wall.settings
    limits, ground = settings.sizing, settings.ground
    if limits.fixed_stem:
        raise InputError(wall.source, f'wall "{wall.name}": sizing.fixed_stem needs a section with a stem')
    height = (limits.retained_height or 0) + ground.freeboard + ground.depth_over_toe
    stem, face = max(height / 10, 200), ((0, 0), (0, height))
    section = Shape(face, face, stem, height / 4, height / 2, limits.min_base_thickness).section()
    assumptions = wall.assumptions
    if ground.water_level is not None or ground.front_water_level is not None or settings.base_soil.layers:
        assumptions += (
            f"Water levels and layers were given from the underside of a base {limits.min_base_thickness:g} "
            "mm thick; they stay in place as the base thickens downwards (sizing.min_base_thickness).",
        )
    if settings.length is None:
        assumptions += (
            f"The wall is taken as {NOMINAL_LENGTH / 1000:g} m long for bars and quantities; set length.",
        )
    settings = settings.model_copy(update={"sizing": limits.model_copy(update={"retained_height": None})})
    guess = _plain(wall, section, settings.length or NOMINAL_LENGTH)
    return replace(guess, settings=settings, assumptions=assumptions)


def _notes(wall: Wall) -> Iterator[str]:
    sizing = wall.settings.sizing
    if wall.settings.bars != GivenBars():
        yield "The bars that were given are left out, and chosen anew for the sized section (bars)."
    rates = _rates(wall.settings)
    if examples := [name for name in type(rates).model_fields if name not in rates.model_fields_set]:
        used = [name for name in examples if name != "masonry" or wall.settings.stem_material == "masonry"]
        listed = ", ".join(f"{name} {getattr(rates, name):g}" for name in used)
        if used:
            yield f"These {sizing.objective} rates are only examples: {listed} (sizing.{sizing.objective})."


def _cautions(result: WallResult, rise: float) -> Iterator[str]:
    if rise >= 1:
        yield (
            f"The base's underside rises by {rise:.0f} mm. If frost or the bearing stratum needs the old "
            "depth, set sizing.min_base_thickness."
        )
    section = result.section
    if section and section.base_width > max(_WIDE * section.top, _NEVER_WIDE):
        yield (
            f"The base is {section.base_width / section.top:.1f} times as wide as the wall is high. "
            "Drainage, better ground or another kind of wall is likely to cost less."
        )
